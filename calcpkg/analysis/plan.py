"""What a floor's plan gives: areas for the take-off, tributary areas, and where the mass lies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from calcpkg.analysis.members import Array
from calcpkg.structure.building import Floor, FloorMass, Pier, Spandrel, Story
from calcpkg.structure.connections import footprints
from calcpkg.structure.legs import Point, Rectangle

# Walls and beams are cut into this many pieces to find what lies nearest to each.
_PIECES = 24


@dataclass(frozen=True)
class Spread:
    """How something lies in plan: its amount, its center, and the square of its radius of gyration about that."""

    amount: float
    center: Point = (0.0, 0.0)
    radius_squared: float = 0.0

    def times(self, factor: float) -> "Spread":
        return Spread(self.amount * factor, self.center, self.radius_squared)


def together(parts: list[Spread]) -> Spread:
    """The parts as one, by the parallel-axis theorem."""
    amounts = np.array([part.amount for part in parts])
    if not amounts.sum():
        return Spread(0.0)
    centers = np.array([part.center for part in parts])
    center = amounts @ centers / amounts.sum()
    squares = np.array([part.radius_squared for part in parts]) + ((centers - center) ** 2).sum(axis=1)
    return Spread(amounts.sum(), (center[0], center[1]), amounts @ squares / amounts.sum())


def weight_spreads(stories: Sequence[Story], unit_weight: float) -> list[Spread]:
    """Where each floor's weight lies: its slab, facade and beams, and half of the walls and columns above and below.

    A center or an inertia that the story is given takes precedence. With neither that nor a plate, it lies evenly.
    """
    halves = [
        [wall_spread(story).times(unit_weight / 2), column_spread(story).times(unit_weight / 2)] for story in stories
    ]
    spreads = []
    for story, below, above in zip(stories, halves, [*halves[1:], []], strict=True):
        floor = story.floor
        slab = slab_spread(story).times(unit_weight * floor.slab + floor.superimposed)
        others = [edge_spread(floor).times(floor.facade), beam_spread(story).times(unit_weight)]
        spread = together([slab, *others, *below, *above]) if floor.has_plate else _even_spread(floor)
        spreads.append(_as_given(spread, story.mass) if story.mass else spread)
    return spreads


def _even_spread(floor: Floor) -> Spread:
    return _area_spread(shapely.Polygon(floor.outline))


def _as_given(spread: Spread, given: FloorMass) -> Spread:
    squared = given.inertia / given.mass if given.inertia else spread.radius_squared
    return Spread(spread.amount, given.center or spread.center, squared)


def slab_spread(story: Story) -> Spread:
    """The area of the slab, less openings, walls and beams."""
    return _area_spread(_slab(story.floor, story.all_walls, story.beams))


def edge_spread(floor: Floor) -> Spread:
    """The length of the floor's outer edge."""
    starts = np.array(floor.outline)
    ends = np.roll(starts, -1, axis=0)
    lengths = np.hypot(*(ends - starts).T)
    return together([Spread(n, (x, y), n**2 / 12) for n, (x, y) in zip(lengths, (starts + ends) / 2, strict=True)])


def column_spread(story: Story) -> Spread:
    """The volume of the columns under the slab."""
    floor = story.floor
    volume = floor.column_size**2 * (story.height - floor.slab)
    return together([Spread(volume, point) for point in floor.columns])


def wall_spread(story: Story) -> Spread:
    """The volume of the walls."""
    return together([_block_spread(leg, story.height) for pier in story.all_walls for leg in pier.legs])


def beam_spread(story: Story) -> Spread:
    """The volume of the coupling beams."""
    return together([_block_spread(beam.rectangle, beam.depth) for beam in story.beams])


def _block_spread(outline: Rectangle, height: float) -> Spread:
    return Spread(outline.area * height, outline.center, (outline.length**2 + outline.thickness**2) / 12)


@lru_cache(maxsize=64)
def _slab(floor: Floor, piers: tuple[Pier, ...], beams: tuple[Spandrel, ...]) -> shapely.Geometry:
    if not floor.has_plate:
        return shapely.Polygon()
    holes = [shapely.Polygon(ring) for ring in (*floor.openings, *(one.corners for one in footprints(piers, beams)))]
    return shapely.Polygon(floor.outline).difference(shapely.union_all(holes))


def _area_spread(shape: shapely.Geometry) -> Spread:
    if not shape.area:
        return Spread(0.0)
    center = shape.centroid.coords[0]
    polar = 0.0
    for polygon in shapely.get_parts(shape):
        for index, ring in enumerate(shapely.get_rings(polygon)):
            points = np.array(ring.coords) - center
            a, b = points[:-1], points[1:]
            own = abs((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) @ (a * a + a * b + b * b).sum(axis=1)) / 12
            polar += -own if index else own
    return Spread(shape.area, center, polar / shape.area)


def tributaries(story: Story) -> Array:
    """For each pier and then each beam, the area of slab and length of edge that have no nearer support."""
    if not story.floor.has_plate:
        return np.zeros((len(story.piers) + len(story.beams), 2))
    found = _tributaries(story.floor, story.all_walls, story.beams)
    return np.delete(found, np.s_[len(story.piers) : len(story.all_walls)], axis=0)


@lru_cache(maxsize=64)
def _tributaries(floor: Floor, piers: tuple[Pier, ...], beams: tuple[Spandrel, ...]) -> Array:
    count = len(piers) + len(beams)
    if not footprints(piers, beams):
        return np.zeros((count, 2))
    owners, _, shares = support_regions(floor, piers, beams)
    return np.column_stack([np.bincount(owners, part, count)[:count] for part in shares.T])


@lru_cache(maxsize=64)
def support_regions(
    floor: Floor, piers: tuple[Pier, ...], beams: tuple[Spandrel, ...]
) -> tuple[NDArray[np.intp], NDArray[np.object_], Array]:
    """The regions of the plan that are nearest to one point of support.

    For each: its owner's number among the piers, beams and columns; its outline; its area of slab and length of edge.
    """
    members = [footprints([pier], ()) for pier in piers] + [footprints((), [beam]) for beam in beams]
    sites = [(owner, point) for owner, lines in enumerate(members) for line in lines for point in _along(line)]
    sites += enumerate(floor.columns, len(members))
    points, first = np.unique(np.round([point for _, point in sites], 9), axis=0, return_index=True)
    owners, edge = np.array([owner for owner, _ in sites])[first], shapely.LinearRing(floor.outline)
    shapely.prepare(edge)
    cells = _nearest_regions(points, np.array(floor.outline))
    areas = shapely.area(shapely.intersection(cells, _slab(floor, piers, beams)))
    edges, at_edge = np.zeros(len(cells)), shapely.intersects(edge, cells)
    edges[at_edge] = shapely.length(shapely.intersection(cells[at_edge], edge))
    return owners, cells, np.column_stack([areas, edges])


def _nearest_regions(points: Array, outline: Array) -> NDArray[np.object_]:
    """Voronoi cells, by Qhull: those of GEOS break where points lie on one circle, as they do in a symmetric plan."""
    from scipy.spatial import Voronoi

    center = points.mean(axis=0)
    reach = 10 * np.abs(np.vstack([points, outline]) - center).max()
    # Four far points close the outer cells.
    diagram = Voronoi(np.vstack([points - center, reach * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])]))
    regions = [diagram.regions[index] for index in diagram.point_region[: len(points)]]
    owners = np.repeat(np.arange(len(regions)), [len(region) for region in regions])
    return shapely.convex_hull(shapely.linestrings(diagram.vertices[np.concatenate(regions)] + center, indices=owners))


def _along(line: Rectangle) -> list[Point]:
    """Points spread along a center line."""
    return [line.point(line.length * (piece + 0.5) / _PIECES, 0) for piece in range(_PIECES)]
