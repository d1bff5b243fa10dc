"""A floor plate as a diaphragm: its depth along a span, and the lines on which it meets the walls. Lengths are in m."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from calcpkg.structure.building import Floor, Story
from calcpkg.structure.connections import are_parallel, center_lines, connected_groups, shared
from calcpkg.structure.legs import Leg, Point, Span

Array = NDArray[np.float64]

NEAR = 1e-4  # a section lies this far from the corner or the line of walls that it is beside
_BESIDE = 0.02  # slab that is this near to a wall's face meets it
_SQUARE = 0.035  # the sine of an angle that is only careless drafting
_EVEN_SECTIONS = 61


@dataclass(frozen=True)
class FloorWall:
    """A leg of a wall that stands under a floor or on it."""

    pier: str
    leg: Leg
    is_above: bool
    span: Span = (0.0, 0.0)  # along its line


@dataclass(frozen=True)
class CollectorLine:
    """Walls in one plane, and the concrete that joins them. Distances along it run from `origin`."""

    origin: Point
    along: Point  # a unit vector, toward +x or +y
    walls: tuple[FloorWall, ...]
    sides: tuple[tuple[Span, ...], tuple[Span, ...]]  # where the slab lies beside it: on its lower side, then its upper

    @property
    def axis(self) -> int:
        """The index of the coordinate that runs along it, or most nearly so."""
        return int(abs(self.along[1]) > abs(self.along[0]))

    @property
    def extent(self) -> Span:
        ends = [end for span in (*self.sides[0], *self.sides[1], *(wall.span for wall in self.walls)) for end in span]
        return min(ends), max(ends)

    @property
    def has_collector(self) -> bool:
        """Whether any force must travel along it to reach a wall under the floor."""
        under = merged(wall.span for wall in self.walls if not wall.is_above)
        return len(under) != 1 or math.dist(under[0], self.extent) > NEAR

    def points(self, distances: Sequence[float] | Array) -> Array:
        """With the shape (distances, 2)."""
        return np.add(self.origin, np.outer(distances, self.along))

    def anchorage(self, span: Span) -> float:
        """The lesser of the lengths that bars can run once they enter `span`, from either end."""
        return min(self.extent[1] - span[0], span[1] - self.extent[0])

    def contact(self, span: Span) -> float:
        """The length within `span` that has slab on either side."""
        return sum(high - low for low, high in _within(merged([*self.sides[0], *self.sides[1]]), span))


@dataclass(frozen=True, eq=False)
class Cuts:
    """Sections through a plate, parallel to a force. Each array has a value for each section."""

    at: Array  # the coordinate across the force
    depth: Array  # within the plate's edges
    net: Array  # less its openings
    opening: Array  # the length, across the force, of the longest opening that it cuts
    middle: Array  # the coordinate of its center along the force


def plate_of(floor: Floor) -> shapely.Geometry:
    """The outline less the openings."""
    holes = shapely.union_all([shapely.Polygon(ring) for ring in floor.openings])
    return shapely.Polygon(floor.outline).difference(holes)


def chord_lines(plate: shapely.Polygon, axis: int, inset: float) -> tuple[list[Array], list[Array]]:
    """The ends of the bars that resist a force along an axis: those along the edges, then those beside the openings.

    They lie `inset` from each edge that runs across the force, or within 60 degrees of that.
    """
    found: tuple[list[Array], list[Array]] = [], []
    for part in shapely.get_parts(plate.buffer(-inset, join_style="mitre").simplify(NEAR)):
        for index, ring in enumerate(shapely.get_rings(part)):
            edges = (np.array(pair) for pair in pairwise(ring.coords))
            found[index > 0].extend(ends for ends in edges if np.ptp(ends[:, 1 - axis]) > math.dist(*ends) / 2)
    return found


def cuts_of(plate: shapely.Polygon, axis: int, lines: Iterable[CollectorLine]) -> Cuts:
    """For a force along x (0) or y (1): at even steps, and on both sides of each corner and each line of walls."""
    across, box = 1 - axis, plate.bounds
    low, high = box[across] + NEAR, box[across + 2] - NEAR
    steps = [*shapely.get_coordinates(plate)[:, across], *(one.origin[across] for one in lines if one.axis == axis)]
    even = np.linspace(low, high, _EVEN_SECTIONS)
    even = even[np.abs(np.subtract.outer(even, steps)).min(axis=1) > 2 * NEAR]
    at = np.unique(np.clip([*even, *np.add.outer(steps, (-NEAR, NEAR)).flat], low, high).round(9))
    ends = np.empty((len(at), 2, 2))
    ends[:, :, across], ends[:, :, axis] = at[:, None], (box[axis] - 1, box[axis + 2] + 1)
    knives = shapely.linestrings(ends)
    whole = shapely.intersection(knives, shapely.Polygon(plate.exterior))
    opening = np.zeros(len(at))
    for start, end in (ring.bounds[across::2] for ring in plate.interiors):
        opening = np.maximum(opening, (end - start) * ((start < at) & (at < end)))
    middle = shapely.get_coordinates(shapely.centroid(whole))[:, axis]
    return Cuts(at, shapely.length(whole), shapely.length(shapely.intersection(knives, plate)), opening, middle)


def collector_lines(story: Story, above: Story | None) -> list[CollectorLine]:
    """The lines of the walls under a story's floor and on it. An opening that cuts a line makes two lines of it."""
    walls = [
        FloorWall(pier.name, leg, one is above)
        for one in (story, above)
        for pier in (one.all_walls if one else ())
        for leg in center_lines(pier)
    ]
    pairs = [(i, j) for i, a in enumerate(walls) for j, b in enumerate(walls[:i]) if _in_one_plane(a.leg, b.leg)]
    plate = plate_of(story.floor)
    beams = shapely.union_all([shapely.Polygon(beam.rectangle.corners) for beam in story.beams if beam.placed])
    groups = connected_groups(len(walls), pairs)
    lines = [line for group in groups for line in _lines([walls[index] for index in group], plate, beams)]
    return sorted(lines, key=lambda line: (line.axis, line.origin[1 - line.axis], line.extent))


def _in_one_plane(a: Leg, b: Leg) -> bool:
    return are_parallel(a, b) and shared(a, b)[1] > 0


def _lines(walls: Sequence[FloorWall], plate: shapely.Geometry, beams: shapely.Geometry) -> list[CollectorLine]:
    main = max(walls, key=lambda wall: (not wall.is_above, wall.leg.length)).leg
    along = np.array(main.along) * np.sign(main.along[main.axis])
    along = np.eye(2)[main.axis] if abs(along[1 - main.axis]) < _SQUARE else along
    origin = main.center - along * (along @ main.center)
    normal = np.array([-along[1], along[0]]) * (-1 if main.axis else 1)
    faces = (np.array([corner for wall in walls for corner in wall.leg.corners]) - origin) @ normal
    sides = [_crossed(plate, origin + at * normal, along) for at in (faces.min() - _BESIDE, faces.max() + _BESIDE)]
    walls = [replace(wall, span=_span(np.array([wall.leg.start, wall.leg.end]) @ along)) for wall in walls]
    walls = [replace(wall, span=_bearing(wall, walls)) for wall in walls]
    solid = [_span(np.array(wall.leg.corners) @ along) for wall in walls]
    reach = max(wall.leg.thickness for wall in walls)  # a center line stops short of the face of a wall that it meets
    runs = merged([*sides[0], *sides[1], *solid, *_crossed(beams, origin, along)], reach)
    return [
        CollectorLine(
            (origin[0], origin[1]), (along[0], along[1]), own, (_within(sides[0], run), _within(sides[1], run))
        )
        for run in runs
        if (own := tuple(wall for wall in walls if run[0] <= sum(wall.span) / 2 <= run[1]))
    ]


def _bearing(wall: FloorWall, walls: Sequence[FloorWall]) -> Span:
    """A wall that stands wholly on another hands its shear straight to it, so it takes that one's span."""
    (start, end), slack = wall.span, wall.leg.thickness
    under = (one.span for one in walls if wall.is_above and not one.is_above)
    return next((span for span in under if span[0] - slack <= start and end <= span[1] + slack), wall.span)


def _span(distances: Array) -> Span:
    return float(distances.min()), float(distances.max())


def _crossed(shape: shapely.Geometry, origin: Array, along: Array) -> list[Span]:
    """Where a line lies within a shape."""
    if shape.is_empty:
        return []
    low, high = _span(shapely.get_coordinates(shape) @ along)
    parts = shapely.get_parts(shapely.LineString(origin + np.outer([low - 1, high + 1], along)) & shape)
    return merged([_span(shapely.get_coordinates(part) @ along) for part in parts if part.length > NEAR])


def merged(spans: Iterable[Span], gap: float = NEAR) -> list[Span]:
    """In order, with those that overlap or lie within `gap` of each other made one."""
    runs: list[Span] = []
    for low, high in sorted(spans):
        if runs and low <= runs[-1][1] + gap:
            runs[-1] = runs[-1][0], max(runs[-1][1], high)
        else:
            runs.append((low, high))
    return runs


def _within(spans: Iterable[Span], limits: Span) -> tuple[Span, ...]:
    cut = ((max(low, limits[0]), min(high, limits[1])) for low, high in spans)
    return tuple(span for span in cut if span[1] - span[0] > NEAR)
