"""The drawing story_section: a typical story cut in plan and through its core, and the core from the north."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import shapely

from calcpkg.analysis.building import Building, Story
from calcpkg.drawings.blocks import notes_block
from calcpkg.drawings.core_elevation import elevation_detail
from calcpkg.drawings.core_view import Side, look_at
from calcpkg.drawings.layout import TITLE_SIZE, Arrangement, Detail, column, row
from calcpkg.drawings.page import Subject
from calcpkg.drawings.zones import Zoning
from calcpkg.figures.core_plan import core_box, draw_core, find_story, leg_boxes, merged, outlines, with_piers
from calcpkg.figures.drafting.dimensions import dimension
from calcpkg.figures.drafting.given import units_of
from calcpkg.figures.drafting.notes import note
from calcpkg.figures.drafting.shapes import BLACK, DARK, MEDIUM, Box, center, grown, scaled, size_of, union
from calcpkg.figures.drafting.symbols import break_line, cut_mark, grid_lines, level_marks, north_arrow
from calcpkg.figures.drafting.view import Units, View
from calcpkg.figures.lettering import shorten
from calcpkg.language.context import Context
from calcpkg.project.building.values import BuildingValue

_STUB = 0.9  # meters of slab and wall shown beyond the story's core


def story_section(
    building: BuildingValue,
    story: str | None = None,
    side: Side = "north",
    piers: Sequence[str] = (),
    *,
    context: Context,
) -> Subject:
    """`piers` are those of the section and the elevation; the plan has them all."""
    core, units = with_piers(building.building, piers), units_of(context)
    chosen = find_story(core, story)
    whole = next(one for one in building.building.stories if one.name == chosen.name)
    name = shorten(chosen.name.upper(), 70, TITLE_SIZE, "sans bold")
    draw = partial(_draw_plan, building=building.building, story=whole, core=chosen)
    plan = Detail(f"PLAN SECTION: {name}", draw, size_of(_plan_box(whole, units)), 1.2)
    axis, _ = _cut(chosen, units)
    extent = size_of(core_box([chosen], units))[1 - axis], chosen.height * units.per_meter
    section = Detail(f"STORY SECTION: {name}", partial(_draw_section, building=core, story=chosen), extent, 0.6)
    elevation = elevation_detail(look_at(core, side, units), Zoning())
    notes = notes_block(
        [
            "A STORY IS NAMED AFTER THE FLOOR ABOVE IT. THE PLAN SHOWS THAT FLOOR'S EDGE AND BEAMS.",
            "CROSSED AREAS ARE OPENINGS.",
        ],
        units,
    )
    sheet: list[Arrangement] = [
        row(column(plan, section, notes), elevation),
        row(column(plan, row(section, notes)), elevation),
        row(column(plan, section), column(elevation, notes)),
        column(plan, row(section, elevation), notes),
        row(plan, column(elevation, section, notes)),
    ]
    alt = (
        f"Plan and section of the story {chosen.name}, with its grid, {len(whole.floor.columns)} columns, the core "
        f"and a north arrow, and the core's {side} elevation."
    )
    title = f"Typical story and {side} elevation" if story is None else f"Story {story} and {side} elevation"
    return Subject(
        title, alt, units, [plan, section, elevation], lambda _: sheet, [row(plan, section), column(plan, section)]
    )


def _plan_box(story: Story, units: Units) -> Box:
    return union([scaled(story.floor.box, units.per_meter), core_box([story], units)])


def _cut(story: Story, units: Units) -> tuple[int, float]:
    """The plan axis that the section is square to, and where: through the first beam, or across the longest leg."""
    if story.beams:
        axis, box = "xy".index(story.beams[0].direction), story.beams[0].box
    else:
        leg = max((leg for pier in story.piers for leg in pier.legs), key=lambda leg: leg.length)
        axis, box = leg.axis, leg.box
    return axis, center(box)[axis] * units.per_meter


def _slab(story: Story, units: Units) -> Any:
    floor = story.floor
    slab = shapely.Polygon(floor.outline).difference(
        shapely.union_all([shapely.Polygon(one) for one in floor.openings])
    )
    return shapely.transform(slab, lambda points: points * units.per_meter)


def _draw_plan(view: View, building: Building, story: Story, core: Story) -> None:
    factor, floor, box = view.units.per_meter, story.floor, _plan_box(story, view.units)
    for ring in (floor.outline, *floor.openings):
        view.polygon([(x * factor, y * factor) for x, y in ring], "SLAB")
    for opening in floor.openings:
        for start, end in zip(opening[:2], opening[2:], strict=True) if len(opening) == 4 else ():
            view.line([(x * factor, y * factor) for x, y in (start, end)], "CONCRETE-BEYOND", 0.2)
    box = grown(box, floor.column_size * factor / 2)
    for axis, side in enumerate(("top", "left")):
        lines = [(name, at * factor) for name, at in (building.grid_x, building.grid_y)[axis]]
        lines = [line for line in lines if box[axis] - 1e-3 <= line[1] <= box[axis + 2] + 1e-3]
        edges = scaled(floor.box, factor)[axis::2]
        reach = dimension(view, "left" if axis else "top", [box], [*edges, *(at for _, at in lines)], edges)
        way = -1 if side == "left" else 1
        grid_lines(view, lines, axis, box[2] if axis else box[1], reach + way * 10 * view.pt)
    columns = [grown((x * factor, y * factor) * 2, floor.column_size * factor / 2) for x, y in floor.columns]
    for one in columns:
        view.rectangle(one, "COLUMNS", BLACK)
    draw_core(view, story, DARK)
    view.solids += columns
    axis, at = _cut(core, view.units)
    x0, y0, x1, y1 = grown(core_box([core], view.units), 4 * view.pt)
    ends = ((x0, at), (x1, at)) if axis else ((at, y0), (at, y1))
    view.line(ends, "GRID")
    for end, outward in zip(ends, (180, 0) if axis else (270, 90), strict=True):
        cut_mark(view, "2", end, outward, 90 if axis else 180)
    north_arrow(view, box)
    if columns:
        side_text = view.units.small(floor.column_size * factor)
        note(view, f"{side_text} SQ.\nCOL., TYP.", [center(one) for one in sorted(columns, key=lambda c: -c[0])[:8]])
    edge = [
        (x * factor, y * factor)
        for x, y in shapely.get_coordinates(
            shapely.segmentize(shapely.LinearRing(floor.outline), max(size_of(floor.box)) / 3)
        ).tolist()
    ]
    note(view, f"{view.units.small(floor.slab * factor)} SLAB", edge)


def _draw_section(view: View, building: Building, story: Story) -> None:
    """Looking west or north, so that the coordinate across the page rises to the right."""
    units, factor, index = view.units, view.units.per_meter, building.stories.index(story)
    axis, at = _cut(story, units)
    across, stub = 1 - axis, _STUB * factor
    left, right = core_box([story], units)[across::2]
    bottom, top = story.bottom * factor, story.top * factor
    under = building.stories[index - 1] if index else None
    low = bottom - max((part * factor for part in _depths(under)), default=0) - (0.2 * stub if under else 0)
    high = top + (0.4 * stub if index + 1 < len(building.stories) else 0)
    window = shapely.box(left - stub, low, right + stub, high)

    cut, beyond, beams = [], [], []
    for one in building.stories[max(index - 1, 0) : index + 2]:
        walls = [(box, one.height) for pier in one.piers for box in leg_boxes(pier, units)]
        for box, depth in walls + [(scaled(beam.box, factor), beam.depth) for beam in one.beams]:
            upright = (box[across], (one.top - depth) * factor, box[across + 2], one.top * factor)
            if box[axis] <= at <= box[axis + 2]:
                cut.append(upright)
                beams += [upright] * (one is story and depth < one.height)
            elif (box[axis] > at) == bool(axis):
                beyond.append(upright)
        line = shapely.LineString([(at, left - stub)[:: 1 - 2 * axis], (at, right + stub)[:: 1 - 2 * axis]])
        for piece in shapely.get_parts(_slab(one, units).intersection(line)):
            if piece.length and one.floor.slab:
                cut.append(
                    (
                        piece.bounds[across],
                        (one.top - one.floor.slab) * factor,
                        piece.bounds[across + 2],
                        one.top * factor,
                    )
                )
    solid = merged(cut)
    for box in dict.fromkeys(beyond):
        for x in box[::2]:
            for piece in shapely.get_parts(
                shapely.LineString([(x, box[1]), (x, box[3])]).intersection(window).difference(solid)
            ):
                if piece.length:
                    view.line([(px, py) for px, py in piece.coords], "CONCRETE-BEYOND")
    _draw_cut(view, solid, window)
    if under is None:
        view.line([(left - stub, bottom), (right + stub, bottom)], "CONCRETE")

    view.solids += [clipped.bounds for box in cut if (clipped := shapely.box(*box).intersection(window)).area]
    shown: Box = (left - stub, low, right + stub, high)
    levels = [(under.name.upper() if under else "", bottom), (story.name.upper(), top)]
    level_marks(view, levels, shown[2] + 5 * view.pt, shown[2] + 14 * view.pt)
    dimension(view, "left", [shown], [bottom, top, *(box[1] for box in beams)], [bottom, top])
    faces = [edge for box in cut if box[1] < top - story.floor.slab * factor - 1e-3 < box[3] for edge in box[::2]]
    dimension(view, "bottom", [shown], [left, right, *faces], [left, right])
    if beams:
        width, depth = size_of(beams[0])
        alike = [center(box) for box in beams if size_of(box) == size_of(beams[0])]
        note(view, f"{units.small(width)} × {units.small(depth)} BEAM", alike)
    if slabs := [
        box for box in view.solids if abs(size_of(box)[1] - story.floor.slab * factor) + abs(box[3] - top) < 1e-3
    ]:
        note(
            view,
            f"{units.small(story.floor.slab * factor)} SLAB",
            [(center(box)[0], y) for box in slabs for y in box[1::2]],
        )


def _depths(story: Story | None) -> list[float]:
    return [] if story is None else [story.floor.slab, *(beam.depth for beam in story.beams)]


def _draw_cut(view: View, solid: Any, window: Any) -> None:
    """Cut concrete, with a break line wherever the window ends it."""
    edge = window.boundary.buffer(1e-3)
    for polygon in outlines(solid.intersection(window)):
        view.polygon(polygon[0], "SHADING", MEDIUM)
        for ring in polygon[1:]:
            view.polygon(ring, "SHADING", 1.0)
        for start, end in (pair for ring in polygon for pair in zip(ring, [*ring[1:], ring[0]], strict=True)):
            is_level = abs(start[1] - end[1]) < 1e-6
            beyond = shapely.Point(
                (start[0] + end[0]) / 2, start[1] + (1 if start[1] > window.centroid.y else -1) * 0.01
            )
            if edge.contains(shapely.LineString([start, end])) and (not is_level or solid.contains(beyond)):
                break_line(view, start, end)
            else:
                view.line([start, end], "CONCRETE")
