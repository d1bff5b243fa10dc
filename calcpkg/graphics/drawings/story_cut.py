"""A vertical section through the core in one story, looking west or north."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import MEDIUM, WHITE, Box, Point, center, overlap, size_of, union
from calcpkg.graphics.drafting.symbols import break_line, level_marks
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.plans.core import core_box, merge_boxes, outlines
from calcpkg.graphics.plans.upright import oriented
from calcpkg.structure.building import Building, Story
from calcpkg.structure.connections import legs_of
from calcpkg.structure.legs import Rectangle

_BESIDE, _ABOVE, _BELOW = 0.9, 0.36, 0.18  # meters shown beyond the story's core and the beams under it
_REACH = 6.0  # meters to each side of the member that is cut


@dataclass(frozen=True)
class CuttingPlane:
    axis: int  # of the plan, square to the plane
    at: float
    ends: Point  # of what is shown along it


@dataclass(frozen=True)
class _SectionPiece:
    kind: str  # "wall", "beam", "slab", or "beyond" for what is not cut
    box: Box
    story: Story
    size: Point = (0.0, 0.0)  # of a beam: its true width and depth
    distance: float = 0.0  # behind the plane


def cutting_plane(story: Story, units: Units) -> CuttingPlane:
    """Through the first beam, or else across the longest leg. One that is not skew comes first, as it is cut square."""
    parts = [*(beam.rectangle for beam in story.beams), *sorted(legs_of(story), key=lambda leg: -leg.length)]
    part = min(parts, key=lambda part: part.direction == "skew")
    at, middle = (part.center[axis] * units.per_meter for axis in (part.axis, 1 - part.axis))
    low, high = core_box([story], units)[1 - part.axis :: 2]
    if not story.floor.has_plate:  # its walls are those of a whole floor, and too many for one section
        reach = _REACH * units.per_meter
        low = max(low, min(middle - reach, high - 2 * reach))
        high = min(high, low + 2 * reach)
    return CuttingPlane(part.axis, at, (low, high))


def draw_story_cut(view: View, building: Building, story: Story) -> None:
    units, factor, index = view.units, view.units.per_meter, building.stories.index(story)
    plane, under = cutting_plane(story, units), building.stories[index - 1] if index else None
    left, right = plane.ends
    depth = _BELOW + max([under.floor.slab, *(beam.depth for beam in under.beams)]) if under else 0
    height = story.top + _ABOVE * (index + 1 < len(building.stories))
    window = (left - _BESIDE * factor, (story.bottom - depth) * factor, right + _BESIDE * factor, height * factor)
    near = building.stories[max(index - 1, 0) : index + 2]
    pieces = [piece for one in near for piece in _pieces(one, plane, window, units) if overlap(piece.box, window)]

    cut = [piece.box for piece in pieces if piece.kind != "beyond"]
    solid, shown = merge_boxes(cut), shapely.box(*window)
    beyond = [[round(edge, 9) for edge in piece.box] for piece in _in_sight(pieces)]  # one line, not two
    edges = [[(x, box[1]), (x, box[3])] for box in beyond for x in box[::2]]
    seen = shapely.line_merge(shapely.union_all(shapely.MultiLineString(edges)).intersection(shown).difference(solid))
    for line in shapely.get_parts(seen):
        if line.length:
            view.line([line.coords[0], line.coords[-1]], "CONCRETE-BEYOND")
    _draw_cut(view, solid, shown)
    for level in () if story.floor.has_plate else (story.bottom, story.top):
        view.line([(window[0], level * factor), (window[2], level * factor)], "GRID")
    if under is None:
        view.line([window[:2], (window[2], window[1])], "CONCRETE")
    view.solids += [shapely.box(*box).intersection(shown).bounds for box in cut]

    levels = [(under.name.upper() if under else "", story.bottom * factor), (story.name.upper(), story.top * factor)]
    level_marks(view, levels, window[2] + 5 * view.pt, window[2] + 14 * view.pt, building.base_elevation * factor)
    own = [piece for piece in pieces if piece.story is story]
    _annotate(view, own, window, plane.ends if story.floor.has_plate else (), [at for _, at in levels])


def _pieces(story: Story, plane: CuttingPlane, window: Box, units: Units) -> Iterator[_SectionPiece]:
    factor, axis, across = units.per_meter, plane.axis, 1 - plane.axis
    members: list[tuple[str, Rectangle, float]] = [("wall", leg, story.height) for leg in legs_of(story)]
    members += [("beam", beam.rectangle, beam.depth) for beam in story.beams]
    line, top = Rectangle("", oriented(axis, plane.at, 0), oriented(axis, plane.at, 1), 0), story.top * factor
    for kind, member, depth in members:
        part, bottom = member.scaled(factor), (story.top - depth) * factor
        if chord := part.chord(line):
            yield _SectionPiece(kind, (chord[0], bottom, chord[1], top), story, (part.thickness, depth * factor))
        if (not chord or part.direction == "skew") and (part.box[axis + 2 * axis] > plane.at) == bool(axis):
            ends = [point[across] for point in part.corners if (point[axis] > plane.at) == bool(axis)] + list(
                chord or ()
            )
            distance = abs(part.center[axis] - plane.at)
            yield _SectionPiece("beyond", (min(ends), bottom, max(ends), top), story, distance=distance)
    for box in _slab_strips(story, plane, window, units):
        yield _SectionPiece("slab", (box[across], top - story.floor.slab * factor, box[across + 2], top), story)


def _in_sight(pieces: list[_SectionPiece]) -> list[_SectionPiece]:
    """Those beyond the plane that no nearer one hides whole."""
    beyond = [piece for piece in pieces if piece.kind == "beyond"]
    return [
        piece
        for piece in beyond
        if not any(other.distance < piece.distance and union([other.box, piece.box]) == other.box for other in beyond)
    ]


def _slab_strips(story: Story, plane: CuttingPlane, window: Box, units: Units) -> list[Box]:
    """In plan, where the plane passes through slab."""
    holes = shapely.union_all([shapely.Polygon(opening) for opening in story.floor.openings])
    slab = shapely.transform(shapely.Polygon(story.floor.outline).difference(holes), lambda xy: xy * units.per_meter)
    line = shapely.LineString([oriented(plane.axis, plane.at, end) for end in window[::2]])
    return [part.bounds for part in shapely.get_parts(slab.intersection(line)) if part.length and story.floor.slab]


def _draw_cut(view: View, solid: shapely.Geometry, window: shapely.Polygon) -> None:
    """Cut concrete, with a break line wherever it goes on beyond the window."""
    frame, outside = window.boundary.buffer(1e-3), solid.difference(window.buffer(1e-3))
    for polygon in outlines(solid.intersection(window)):
        for ring, fill in zip(polygon, [MEDIUM] + [WHITE] * len(polygon), strict=False):
            view.polygon(ring, "SHADING", fill)
        for start, end in (pair for ring in polygon for pair in pairwise([*ring, ring[0]])):
            edge = shapely.LineString([start, end])
            is_upright = abs(start[0] - end[0]) < 1e-6
            if frame.contains(edge) and (is_upright or outside.distance(edge.centroid) < 1e-2):
                break_line(view, start, end)
            else:
                view.line([start, end], "CONCRETE")


def _annotate(view: View, pieces: list[_SectionPiece], window: Box, ends: Sequence[float], floors: list[float]) -> None:
    walls, beams, slabs = ([piece.box for piece in pieces if piece.kind == kind] for kind in ("wall", "beam", "slab"))
    dimension(view, "left", [window], [*floors, *(box[1] for box in beams)], floors)
    dimension(
        view,
        "bottom",
        [window],
        [*ends, *(edge for box in walls + beams for edge in box[::2] if window[0] <= edge <= window[2])],
        ends,
    )
    sizes = [" × ".join(map(view.units.small, piece.size)) for piece in pieces if piece.kind == "beam"]
    for size in dict.fromkeys(sizes):
        note(view, f"{size} BEAM", [center(box) for box, its in zip(beams, sizes, strict=True) if its == size])
    if slabs:
        faces = [(center(box)[0], y) for box in slabs for y in box[1::2]]
        note(view, f"{view.units.small(size_of(slabs[0])[1])} SLAB", faces)
