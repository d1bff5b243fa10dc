"""The part of a floor that each column carries, and the spans and edges around it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from calcpkg.analysis.members import Array
from calcpkg.analysis.plan import support_regions
from calcpkg.structure.building import Floor, Pier, Spandrel, Story
from calcpkg.structure.legs import Point
from calcpkg.structure.punching import Ring

_TOUCH = 1e-6  # m
_NEAR = 11  # slab thicknesses from a column's face, which is beyond where any edition counts an opening


@dataclass(frozen=True)
class Reach:
    """How far a column's part of the slab runs from its center, one way along an axis."""

    length: float
    end: str  # "support" if the next support's part begins there, else "edge" or "opening"

    @property
    def span(self) -> float:
        """To the next support, or zero if the slab is a cantilever."""
        return 2 * self.length if self.end == "support" else 0.0


@dataclass(frozen=True)
class Bay:
    """A bay is mirrored so that its + sides have the edge or the shorter span. Mirror images are then equal."""

    area: float
    edge_length: float  # of the floor's outline
    reaches: tuple[tuple[Reach, Reach], tuple[Reach, Reach]]  # along x and y: toward − and toward +
    mirror: tuple[int, int]  # the signs that turn the plan's axes into these


def bays_of(story: Story) -> dict[Point, Bay]:
    """For each column of a story."""
    return _bays(story.floor, story.all_walls, story.beams) if story.floor.columns else {}


@lru_cache(maxsize=64)
def _bays(floor: Floor, piers: tuple[Pier, ...], beams: tuple[Spandrel, ...]) -> dict[Point, Bay]:
    owners, regions, shares = support_regions(floor, piers, beams)
    outline = shapely.Polygon(floor.outline).buffer(_TOUCH, join_style="mitre")
    plate = outline.difference(shapely.union_all([shapely.Polygon(one).buffer(-_TOUCH) for one in floor.openings]))
    bays = {}
    for number, point in enumerate(floor.columns, len(piers) + len(beams)):
        for row in np.flatnonzero(owners == number):
            limits = {"support": regions[row], "edge": outline, "opening": plate}
            pairs = [[_reach(point, sign * way, limits) for sign in (-1, 1)] for way in np.eye(2)]
            x, y = (1 if _rank(low) >= _rank(high) else -1 for low, high in pairs)
            (west, east), (south, north) = pairs[0][::x], pairs[1][::y]
            area, edge = shares[row].round(6).tolist()
            bays[point] = Bay(area, edge, ((west, east), (south, north)), (x, y))
    return bays


def _rank(reach: Reach) -> tuple[float, float]:
    return reach.span, -reach.length


def _reach(start: Point, way: Array, limits: dict[str, shapely.Geometry]) -> Reach:
    ray, origin = shapely.LineString([start, start + 1e4 * way]), shapely.Point(start)
    lengths = {end: round(origin.distance(ray.difference(shape)), 4) for end, shape in limits.items()}
    end = min(lengths, key=lengths.__getitem__)
    return Reach(lengths[end], end)


@lru_cache(maxsize=1024)
def voids_near(floor: Floor, point: Point, bay: Bay, size: float) -> tuple[Ring, ...]:
    """The openings and the notches of the outline near a column of this size, from its center and in its bay's axes."""
    near = size / 2 + _NEAR * floor.slab
    (x0, x1), (y0, y1) = (
        [min(one.length, near) if one.end == "edge" else near for one in pair] for pair in bay.reaches
    )
    outline, *openings = (
        shapely.Polygon((np.array(ring) - point) * bay.mirror) for ring in (floor.outline, *floor.openings)
    )
    window = shapely.box(-x0, -y0, x1, y1)
    notches = [part for part in shapely.get_parts(window.difference(outline)) if part.area > 0.01]
    voids = [shapely.normalize(one) for one in (*openings, *notches) if one.intersects(window)]
    return tuple(sorted(tuple((round(x, 6), round(y, 6)) for x, y in one.exterior.coords[:-1]) for one in voids))
