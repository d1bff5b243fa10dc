"""The drawing story_section: a typical story cut in plan and through its core, and the core from the north."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import BLACK, DARK, Box, grown, scaled, size_of, union
from calcpkg.graphics.drafting.symbols import cut_mark, grid_lines, north_arrow
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.blocks import notes_block
from calcpkg.graphics.drawings.core_elevation import elevation_detail
from calcpkg.graphics.drawings.core_view import Side, elevation_from
from calcpkg.graphics.drawings.layout import TITLE_SIZE, Arrangement, Detail, column, row
from calcpkg.graphics.drawings.page import DrawingContent
from calcpkg.graphics.drawings.story_cut import cutting_plane, draw_story_cut
from calcpkg.graphics.drawings.zoning import Zoning
from calcpkg.graphics.lettering import shorten
from calcpkg.graphics.options import units_of
from calcpkg.graphics.plans.core import core_box, draw_core, find_story, geometry_notes, with_piers
from calcpkg.graphics.plans.upright import oriented
from calcpkg.language.context import Context
from calcpkg.library.building.values import BuildingValue
from calcpkg.structure.building import Building, Story


def story_section(
    building: BuildingValue,
    story: str | None = None,
    side: Side = "north",
    piers: Sequence[str] = (),
    *,
    context: Context,
) -> DrawingContent:
    """`piers` are those of the section and the elevation; the plan has them all."""
    core, units = with_piers(building.building, piers), units_of(context)
    chosen = find_story(core, story)
    whole = find_story(with_piers(building.building, ()), chosen.name)
    name = shorten(chosen.name.upper(), 70, TITLE_SIZE, "sans bold")
    draw = partial(_draw_plan, building=building.building, story=whole, core=chosen)
    plan = Detail(f"PLAN SECTION: {name}", draw, size_of(_plan_box(whole, units)), 1.2)
    low, high = cutting_plane(chosen, units).ends
    extent = high - low, chosen.height * units.per_meter
    section = Detail(f"STORY SECTION: {name}", partial(draw_story_cut, building=core, story=chosen), extent, 0.6)
    elevation = elevation_detail(elevation_from(core, side, units), Zoning())
    shown = "EDGE AND BEAMS" if whole.floor.has_plate else "BEAMS"
    notes = notes_block(
        [
            f"A STORY IS NAMED AFTER THE FLOOR ABOVE IT. THE PLAN SHOWS THAT FLOOR'S {shown}.",
            "CROSSED AREAS ARE OPENINGS.",
            *geometry_notes(building.building),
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
    return DrawingContent(
        title, alt, units, [plan, section, elevation], lambda _: sheet, [row(plan, section), column(plan, section)]
    )


def _plan_box(story: Story, units: Units) -> Box:
    return union([scaled(story.floor.box, units.per_meter), core_box([story], units)])


def _draw_plan(view: View, building: Building, story: Story, core: Story) -> None:
    factor, floor = view.units.per_meter, story.floor
    outline, *openings = ([(x * factor, y * factor) for x, y in ring] for ring in (floor.outline, *floor.openings))
    for ring in (outline, *openings) if floor.has_plate else ():
        view.polygon(ring, "SLAB")
    for ring in openings:
        for diagonal in (ring[::2], ring[1::2]) if len(ring) == 4 else ():
            view.line(diagonal, "CONCRETE-BEYOND", 0.2)
    half = floor.column_size * factor / 2
    # With no slab around the walls, the dimensions stand clear of the marks of the cut.
    box = grown(_plan_box(story, view.units), half if floor.has_plate else 22 * view.pt)
    draw_grid(view, building, box, scaled(floor.box, factor))
    columns = sorted(((x * factor, y * factor) for x, y in floor.columns), reverse=True)
    for point in columns:
        view.rectangle(square := grown((*point, *point), half), "COLUMNS", BLACK)
        view.solids.append(square)
    draw_core(view, story, DARK)
    _mark_cut(view, core)
    north_arrow(view, box)
    if columns:
        note(view, f"{view.units.small(2 * half)} SQ.\nCOL., TYP.", columns[:8], half)
    edges = list(pairwise([*outline, outline[0]]))
    on_edges = [
        (x0 + (x1 - x0) * share, y0 + (y1 - y0) * share) for (x0, y0), (x1, y1) in edges for share in (0.4, 0.6)
    ]
    if floor.has_plate:
        note(view, f"{view.units.small(floor.slab * factor)} SLAB", on_edges)


def draw_grid(view: View, building: Building, box: Box, floor: Box) -> None:
    """With its dimensions and bubbles above and on the left."""
    for axis, (grid, way, start) in enumerate(((building.grid_x, 1, box[1]), (building.grid_y, -1, box[2]))):
        lines = [(name, at * view.units.per_meter) for name, at in grid]
        lines = [line for line in lines if box[axis] - 1e-3 <= line[1] <= box[axis + 2] + 1e-3]
        edges = floor[axis::2]
        reach = dimension(view, "left" if axis else "top", [box], [*edges, *(at for _, at in lines)], edges)
        grid_lines(view, lines, axis, start, reach + way * 10 * view.pt)


def _mark_cut(view: View, story: Story) -> None:
    plane = cutting_plane(story, view.units)
    reach = plane.ends[0] - 4 * view.pt, plane.ends[1] + 4 * view.pt
    ends = [oriented(plane.axis, plane.at, end) for end in reach]
    view.line(ends, "GRID")
    for end, outward in zip(ends, (180, 0) if plane.axis else (270, 90), strict=True):
        cut_mark(view, "2", end, outward, 90 if plane.axis else 180)
