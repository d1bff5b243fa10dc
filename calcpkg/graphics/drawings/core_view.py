"""The core in elevation: what of each story is seen from one side."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from calcpkg.graphics.drafting.dimensions import dimension, distinct
from calcpkg.graphics.drafting.shapes import DARK, LIGHT, MEDIUM, Box, Point, around, union
from calcpkg.graphics.drafting.symbols import break_line, grid_lines, level_marks
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.zoning import Zoning
from calcpkg.graphics.plans.core import merge_boxes, outlines
from calcpkg.structure.building import Building, Story
from calcpkg.structure.wall_section import Ring
from calcpkg.structure.zones import Zone

Side = Literal["north", "south", "east", "west"]
# The plan axis that runs across the page, its sense from left to right, and the sense of the other toward the viewer.
_LOOKS = {"south": (0, 1, -1), "north": (0, -1, 1), "east": (1, 1, 1), "west": (1, -1, -1)}
_TOUCH = 1e-3


@dataclass(frozen=True)
class Face:
    """A piece of concrete as it is seen."""

    box: Box
    nearness: float
    story: int
    name: str
    is_beam: bool
    outline: Ring  # in plan


@dataclass(frozen=True)
class CoreElevation:
    building: Building
    side: Side
    units: Units
    faces: Sequence[Face]
    openings: Sequence[Box]

    @property
    def box(self) -> Box:
        return union(face.box for face in self.faces)


def project_box(box: Box, side: Side) -> tuple[float, float, float]:
    """The left and right of a box in plan, and how near its face is."""
    axis, way, toward = _LOOKS[side]
    left, right = sorted((way * box[axis], way * box[axis + 2]))
    return left, right, round(max(toward * box[1 - axis], toward * box[3 - axis]), 2)


def _nearness_at(outline: Ring, side: Side, place: float) -> float:
    """How near the front of an outline in plan is, at a place across the page that it covers."""
    axis, way, toward = _LOOKS[side]
    points = [(way * point[axis], toward * point[1 - axis]) for point in outline]
    edges = [(a, b) for a, b in pairwise([*points, points[0]]) if (a[0] - place) * (b[0] - place) <= 0 and a[0] != b[0]]
    return round(max(a[1] + (b[1] - a[1]) * (place - a[0]) / (b[0] - a[0]) for a, b in edges), 2)


def elevation_from(building: Building, side: Side, units: Units, stories: range | None = None) -> CoreElevation:
    faces, openings = [], []
    for index in stories or range(len(building.stories)):
        story = building.stories[index]
        for wall, beam in _slices(story, index, side, units):
            if beam and (wall is None or _front(beam, side) > _front(wall, side)):
                faces.append(beam)
                if beam.box[1] - (floor := story.bottom * units.per_meter) > _TOUCH:
                    openings.append((beam.box[0], floor, beam.box[2], beam.box[1]))
                wall = wall and replace(wall, box=(*wall.box[:3], beam.box[1]))
            faces += [wall] if wall else []
    return CoreElevation(
        building, side, units, faces, [_box_of(polygon[0]) for polygon in outlines(merge_boxes(openings))]
    )


def _front(face: Face, side: Side) -> float:
    return _nearness_at(face.outline, side, (face.box[0] + face.box[2]) / 2)


def _box_of(ring: Sequence[Point]) -> Box:
    return union((x, y, x, y) for x, y in ring)


def _slices(story: Story, index: int, side: Side, units: Units) -> Iterator[tuple[Face | None, Face | None]]:
    """Between each pair of vertical edges: the nearest wall and the nearest beam."""
    factor = units.per_meter
    walls = [(leg.scaled(factor), pier.name, story.height) for pier in story.all_walls for leg in pier.legs]
    beams = [(beam.rectangle.scaled(factor), beam.name, min(beam.depth, story.height)) for beam in story.beams]
    spans = {part: project_box(part.box, side) for part, _, _ in (*walls, *beams)}
    for left, right in pairwise(distinct((edge for span in spans.values() for edge in span[:2]), _TOUCH)):
        nearest: list[Face | None] = []
        for parts, is_beam in ((walls, False), (beams, True)):
            met = [
                Face(
                    (left, (story.top - depth) * factor, right, story.top * factor),
                    spans[part][2],
                    index,
                    name,
                    is_beam,
                    part.corners,
                )
                for part, name, depth in parts
                if spans[part][0] < (left + right) / 2 < spans[part][1]
            ]
            nearest.append(max(met, key=lambda face: (_front(face, side), face.name), default=None))
        yield nearest[0], nearest[1]


def zone_faces(elevation: CoreElevation, zoning: Zoning) -> Iterator[tuple[Box, Zone, Face]]:
    """The parts of the faces that a boundary zone lies just behind."""
    for face in elevation.faces:
        pier = None if face.is_beam else zoning.piers.get((face.story, face.name))
        for outline, zone in pier.zones if pier else ():
            left, right, _ = project_box(around(outline), elevation.side)
            left, right = max(left, face.box[0]), min(right, face.box[2])
            if right - left <= _TOUCH:
                continue
            own, front = (_nearness_at(one, elevation.side, (left + right) / 2) for one in (outline, face.outline))
            if own > front - elevation.units.pick(0.1, 2):
                yield (left, face.box[1], right, face.box[3]), zone, face


def draw_concrete(view: View, elevation: CoreElevation, zoning: Zoning) -> None:
    """Zones are dark where special, lighter where ordinary, and palest where they only continue."""
    shaded = defaultdict(list)
    for box, zone, face in zone_faces(elevation, zoning):
        design = zoning.piers[face.story, face.name].design
        shade = DARK if zone.special else MEDIUM
        if (face.story, face.name) in design.checked:
            shaded[shade].append(box)
            continue
        base, top = zoning.hinge or (box[1], box[1])
        low, high = max(box[1], 2 * base - top), min(box[3], top)
        shaded[LIGHT].append(box)
        shaded[shade] += [(box[0], low, box[2], high)] * (high > low)
    for shade in sorted(shaded, reverse=True):
        for polygon in outlines(merge_boxes(shaded[shade])):
            view.polygon(polygon[0], "ZONES", shade)

    planes = defaultdict(list)
    for face in elevation.faces:
        planes[face.nearness].append(face.box)
    for boxes in planes.values() if len(planes) > 1 else ():
        for ring in (ring for polygon in outlines(merge_boxes(boxes)) for ring in polygon):
            view.polygon(ring, "CONCRETE-BEYOND")
    _draw_outline(view, elevation)
    for x0, y0, x1, y1 in elevation.openings:
        view.line([(x0, y0), (x1, y1)], "CONCRETE-BEYOND", 0.2)
        view.line([(x0, y1), (x1, y0)], "CONCRETE-BEYOND", 0.2)
    view.solids.append(elevation.box)


def _draw_outline(view: View, elevation: CoreElevation) -> None:
    """With the ground, or a break line where there are more stories than are shown."""
    x0, y0, x1, y1 = elevation.box
    more_above = elevation.faces[-1].story < len(elevation.building.stories) - 1
    breaks = [y0] * (elevation.faces[0].story > 0) + [y1] * more_above
    whole = merge_boxes([face.box for face in elevation.faces]).difference(merge_boxes(elevation.openings))
    for ring in (ring for polygon in outlines(whole) for ring in polygon):
        if not any(abs(y - level) < _TOUCH for _, y in ring for level in breaks):
            view.polygon(ring, "CONCRETE")
            continue
        for start, end in pairwise([*ring, ring[0]]):
            if not any(abs(start[1] - level) + abs(end[1] - level) < _TOUCH for level in breaks):
                view.line([start, end], "CONCRETE")
    for level in breaks:
        break_line(view, (x0, level), (x1, level))
    if y0 not in breaks:
        view.line([(x0 - 2 * view.pt, y0), (x1 + 2 * view.pt, y0)], "CONCRETE")


def draw_levels(view: View, elevation: CoreElevation, *, named: bool = True) -> None:
    """Level marks on the right, and the grid above."""
    factor, (x0, y0, x1, y1), building = view.units.per_meter, elevation.box, elevation.building
    first, last = elevation.faces[0].story, elevation.faces[-1].story
    under = building.stories[first - 1].name if first else ""
    levels = [(under, y0), *((story.name, story.top * factor) for story in building.stories[first : last + 1])]
    if named:
        level_marks(
            view,
            [(name.upper(), at) for name, at in levels],
            x1 + 2 * view.pt,
            x1 + 14 * view.pt,
            building.base_elevation * factor,
        )
    for _, at in () if named else levels:
        view.line([(x0 - 10 * view.pt, at), (x0 - 2 * view.pt, at)], "GRID")
    axis, way, _ = _LOOKS[elevation.side]
    grid = [(name, way * at * factor) for name, at in (building.grid_x, building.grid_y)[axis]]
    grid_lines(view, [line for line in grid if x0 - _TOUCH <= line[1] <= x1 + _TOUCH], 0, y1, y1 + 8 * view.pt)


def dimension_heights(view: View, elevation: CoreElevation, hinge: Point | None) -> None:
    """Runs of equal stories are one dimension."""
    factor, box = view.units.per_meter, elevation.box
    stations, wording = [box[1]], {}
    for height, run in groupby(elevation.building.stories, key=lambda story: round(story.height * factor, 4)):
        count = len(stories := list(run))
        stations.append(stories[-1].top * factor)
        text = f"{count} @ {view.units.length(height)} = <>"
        if count > 1 and view.width_of(text) + view.width_of(view.units.length(count * height)) < count * height:
            wording[stations[-2], stations[-1]] = text
    strings: list[Sequence[float]] = [stations, box[1::2]]
    if hinge:
        strings.insert(0, hinge)
        wording[hinge] = "<> HINGE"
    dimension(view, "left", [box], *strings, wording=wording)


def dimension_widths(view: View, elevation: CoreElevation, more: Sequence[Box] = ()) -> None:
    """Below: the lowest openings with any other boxes, and the whole."""
    box = elevation.box
    lowest = [opening for opening in elevation.openings if opening[1] < box[1] + _TOUCH]
    dimension(view, "bottom", [box], [edge for one in (box, *lowest, *more) for edge in one[::2]], box[::2])
