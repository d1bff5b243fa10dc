"""Horizontal cuts through wall panels, and the legs that they give."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from calcpkg.readers.etabs.job import PierCut, Point, WallLeg, WallPanel

NEAR = 0.004  # m: points closer than this are one. ETABS merges those within 1 mm or 0.1 in
UNKNOWN = 0.0  # the thickness of a leg whose section the files do not give
_INSIDE = 1e-5  # m: how far inside its end a wall is cut


def height_range(panels: Iterable[WallPanel]) -> tuple[float, float]:
    heights = [z for panel in panels for _, _, z in panel.corners]
    return min(heights), max(heights)


def legs_at(panels: Sequence[WallPanel], openings: Sequence[WallPanel], z: float) -> tuple[WallLeg, ...]:
    """The legs that a level plane cuts, less the openings, with collinear pieces merged."""
    legs = merged(piece for panel in panels for piece in _pieces(panel, z))
    for gap in (piece for opening in openings for piece in _pieces(opening, z)):
        legs = tuple(part for leg in legs for part in _without(leg, gap))
    return merged(legs) if openings else legs


def legs_at_ends(panels: Sequence[WallPanel], openings: Sequence[WallPanel]) -> list[tuple[WallLeg, ...]]:
    """At the bottom and the top. A wall with a sloping end is cut at the nearest level where it has a length."""
    levels = _levels([*panels, *openings], *height_range(panels))
    steps = [
        (low + _INSIDE, (low + high) / 2, high - _INSIDE) for low, high in pairwise(levels) if high - low > NEAR / 2
    ]
    heights = [z for step in steps for z in step]
    return [
        next((legs for z in order if (legs := legs_at(panels, openings, z))), ()) for order in (heights, heights[::-1])
    ]


def smallest_between(panels: Sequence[WallPanel], openings: Sequence[WallPanel]) -> tuple[WallLeg, ...]:
    """The cut that has the least length of wall."""
    levels = _levels([*panels, *openings], *height_range(panels))
    cuts = (legs_at(panels, openings, (low + high) / 2) for low, high in pairwise(levels) if high - low > 5 * NEAR)
    return min(cuts, key=total_length, default=())


def axis_angle(panels: Sequence[WallPanel]) -> float:
    """ETABS lays a pier's axis 2 along its largest panel, and along X where two are equal."""
    pieces = [
        (round(piece.length * (top - bottom), 3), -abs(piece.angle), piece.angle)
        for panel in panels
        for bottom, top in [height_range([panel])]
        for piece in _pieces(panel, (bottom + top) / 2)
    ]
    return max(pieces, default=(0.0, 0.0, 0.0))[2]


def _levels(panels: Sequence[WallPanel], bottom: float, top: float) -> list[float]:
    """The heights of the corners. Those within NEAR of an end count as that end, which moves in to meet them."""
    heights = sorted({z for panel in panels for _, _, z in panel.corners if bottom <= z <= top})
    low = max(z for z in heights if z <= bottom + NEAR)
    high = min(z for z in heights if z >= top - NEAR)
    return [z for z in heights if low <= z <= high]


def _pieces(panel: WallPanel, z: float) -> Iterator[WallLeg]:
    """The edges that cross the plane do so in pairs, and the panel lies between the two of each pair."""
    points = [
        (a[0] + (b[0] - a[0]) * (share := (z - a[2]) / (b[2] - a[2])), a[1] + (b[1] - a[1]) * share)
        for a, b in pairwise((*panel.corners, panel.corners[0]))
        if (a[2] <= z) != (b[2] <= z)
    ]
    if len(points) > 2:
        end = max(points, key=lambda point: math.dist(point, points[0]))
        points.sort(key=lambda point: math.dist(point, end))
    for start, end in zip(points[::2], points[1::2], strict=False):
        if math.dist(start, end) > NEAR / 4:
            yield WallLeg(start, end, panel.thickness or UNKNOWN, panel.material)


def merged(pieces: Iterable[WallLeg]) -> tuple[WallLeg, ...]:
    """Pieces of one section that lie on one line and touch become one leg. The longest leg comes first."""
    lines: list[list[WallLeg]] = []
    for piece in sorted(map(_directed, pieces), key=lambda one: -one.length):
        line = next((one for one in lines if _is_like(one[0], piece)), None)
        if line is None:
            lines.append([piece])
        else:
            line.append(piece)
    legs = [leg for line in lines for leg in _joined(line) if leg.length > NEAR]
    return tuple(sorted(legs, key=lambda leg: (-round(leg.length, 3), round(abs(leg.angle), 3), leg.start)))


def _is_like(leg: WallLeg, piece: WallLeg) -> bool:
    same = abs(leg.thickness - piece.thickness) < 1e-6 and leg.material == piece.material
    return same and is_on_line(leg, piece)


def is_on_line(leg: WallLeg, piece: WallLeg) -> bool:
    return all(abs(along_and_across(leg, point)[1]) <= NEAR for point in (piece.start, piece.end))


def _joined(line: Sequence[WallLeg]) -> Iterator[WallLeg]:
    def at(point: Point) -> float:
        return along_and_across(line[0], point)[0]

    first, *rest = sorted((sorted((one.start, one.end), key=at) for one in line), key=lambda ends: at(ends[0]))
    start, end = first
    for near, far in rest:
        if at(near) > at(end) + NEAR:
            yield replace(line[0], start=start, end=end)
            start, end = near, far
        end = max(end, far, key=at)
    yield replace(line[0], start=start, end=end)


def _without(leg: WallLeg, gap: WallLeg) -> Iterator[WallLeg]:
    (near, a), (far, b) = sorted((along_and_across(leg, point)[0], point) for point in (gap.start, gap.end))
    if not is_on_line(leg, gap) or far <= NEAR or near >= leg.length - NEAR:
        yield leg
        return
    if near > NEAR:
        yield replace(leg, end=a)
    if far < leg.length - NEAR:
        yield replace(leg, start=b)


def _directed(leg: WallLeg) -> WallLeg:
    """From its start toward +X, or toward +Y if it is parallel to Y."""
    run = (leg.end[0] - leg.start[0]) * math.cos(leg.angle) + (leg.end[1] - leg.start[1]) * math.sin(leg.angle)
    return leg if run > 0 else replace(leg, start=leg.end, end=leg.start)


def along_and_across(leg: WallLeg, point: Point) -> tuple[float, float]:
    """A point's place in the leg's own axes, from its start."""
    (x, y), length = leg.start, leg.length
    cos, sin = (leg.end[0] - x) / length, (leg.end[1] - y) / length
    return (point[0] - x) * cos + (point[1] - y) * sin, (point[1] - y) * cos - (point[0] - x) * sin


def total_length(legs: Iterable[WallLeg]) -> float:
    return sum(leg.length for leg in legs)


def extent(legs: Iterable[WallLeg], angle: float) -> float:
    places = [x * math.cos(angle) + y * math.sin(angle) for leg in legs for x, y in (leg.start, leg.end)]
    return max(places) - min(places)


def cut_of(legs: Sequence[WallLeg], angle: float, z: float | None) -> PierCut:
    """The properties that ETABS lists, which count each leg from end to end of its center line."""
    areas = [leg.length * leg.thickness for leg in legs]
    x, y = (
        sum(area * (leg.start[axis] + leg.end[axis]) / 2 for area, leg in zip(areas, legs, strict=True)) / sum(areas)
        for axis in (0, 1)
    )
    length = max(extent(legs, angle), NEAR)
    return PierCut(tuple(legs), length, sum(areas) / length, (x, y), z)
