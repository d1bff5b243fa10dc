"""The drawing collector_plan: a floor with its chords and collectors, and the schedule of all floors."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from calcpkg.errors import InputError, did_you_mean
from calcpkg.graphics.drafting.callouts import label
from calcpkg.graphics.drafting.shapes import DARK, LIGHT, Point, grown, scaled, size_of
from calcpkg.graphics.drafting.symbols import north_arrow
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.blocks import notes_block, story_ranges, table_block
from calcpkg.graphics.drawings.layout import TITLE_SIZE, Arrangement, Detail, column, row
from calcpkg.graphics.drawings.page import DrawingContent
from calcpkg.graphics.drawings.story_section import draw_grid
from calcpkg.graphics.lettering import shorten
from calcpkg.graphics.options import units_of
from calcpkg.graphics.plans.core import draw_core
from calcpkg.language.context import Context
from calcpkg.language.values import Record, Table, cells
from calcpkg.library.building.diaphragms import DiaphragmValue
from calcpkg.structure.bars import Bar
from calcpkg.structure.plates import Array, chord_lines, plate_of

_NOTES = (
    "THESE BARS ARE IN ADDITION TO THOSE FOR GRAVITY LOADS. DEVELOP OR SPLICE THEM ALL FOR THEIR YIELD STRENGTH.",
    "PLACE CHORD BARS WITHIN A TENTH OF THE FLOOR'S DEPTH FROM ITS EDGE, AND CARRY THEM PAST REENTRANT CORNERS.",
    "CENTER COLLECTORS ON THEIR WALLS, AND RUN THEIR BARS THROUGH THE WALLS FOR THE WHOLE LENGTH SHOWN.",
    "EXTEND THE BARS BESIDE AN OPENING PAST ITS CORNERS BY AT LEAST THEIR DEVELOPMENT LENGTH.",
    "FOR A FORCE ALONG X, THE SLAB BARS AND COLLECTORS RUN ALONG X. THE CHORDS AND DOWELS RUN ALONG Y.",
)


def collector_plan(diaphragms: Record, story: str | None = None, *, context: Context) -> DrawingContent:
    """`diaphragms` is the tag of a block that uses building/diaphragms. The plan is of `story`, or the lowest floor."""
    members = diaphragms.fields.get("members")
    if not (isinstance(members, Table) and "diaphragm" in members.columns):
        raise InputError("diaphragms must be the tag of a block that uses building/diaphragms")
    floors: list[DiaphragmValue] = cells(members.field("diaphragm")).tolist()
    names, units = [one.story.name for one in floors], units_of(context)
    if story is not None and story not in names:
        raise InputError(f'no diaphragm is checked at "{story}"', hint=did_you_mean(story, names))
    shown = [one for one in floors if one.story.name == (story or names[0])]
    name = shorten(shown[0].story.name.upper(), 70, TITLE_SIZE, "sans bold")
    extent = size_of(scaled(shown[0].story.floor.box, units.per_meter))
    plan = Detail(f"CHORDS AND COLLECTORS: {name}", partial(_draw_plan, floors=shown), extent)
    notes, rows = notes_block(_NOTES, units), _schedule(floors, units)

    def sheet(width: float) -> list[Arrangement]:
        narrow, wide = (table_block("DIAPHRAGM SCHEDULE", rows, units, room) for room in (0.45 * width, width))
        return [row(plan, column(narrow, notes)), column(row(plan, notes), wide), column(plan, wide, notes)]

    alt = f"Plan of the floor {shown[0].story.name} with its chords, its collectors and the bars beside its openings."
    return DrawingContent("Chords and collectors", alt, units, [plan], sheet, [plan])


def _draw_plan(view: View, floors: Sequence[DiaphragmValue]) -> None:
    story, factor = floors[0].story, view.units.per_meter
    plate, box = plate_of(story.floor), scaled(story.floor.box, factor)
    for floor in floors:
        for line in floor.collectors.values():
            strip = shapely.LineString(line.points(line.extent)).buffer(floor.design.collector_width / 2, cap_style=2)
            view.polygon(_points(shapely.get_coordinates(strip)[:-1] * factor), "SHADING", LIGHT)
    for ring in shapely.get_rings(shapely.get_parts(plate)):
        view.polygon(_points(np.array(ring.coords[:-1]) * factor), "SLAB")
    for ring in (np.array(ring) * factor for ring in story.floor.openings if len(ring) == 4):
        for diagonal in (ring[::2], ring[1::2]):
            view.line(_points(diagonal), "CONCRETE-BEYOND", 0.2)
    draw_grid(view, floors[0].building.building, grown(box, 4 * view.pt), box)
    draw_core(view, story, DARK)
    north_arrow(view, box)
    for floor in floors:
        design = floor.design
        chords, trims = chord_lines(plate, floor.axis, 4 * view.pt / factor)
        for ends in chords:
            _draw_bars(view, ends * factor, f"CHORD {label((design.chord_bars, design.chord_bar))}", 0.5, plate)
        for ends in trims:
            _draw_bars(view, ends * factor, label(design.opening), 0.5, plate)
        for name, line in floor.collectors.items():
            text = f"{name}: {label((design.collector_bars, design.collector_bar))}"
            free = np.array([min(wall.span[0] for wall in line.walls), max(wall.span[1] for wall in line.walls)])
            before, after = np.abs(free - line.extent) / np.ptp(line.extent)
            at = before / 2 if before >= after else 1 - after / 2
            _draw_bars(view, line.points(line.extent) * factor, text, at, plate, design.collector_width * factor / 2)


def _draw_bars(view: View, ends: Array, text: str, at: float, plate: shapely.Geometry, clear: float = 0.0) -> None:
    """A group of bars. Its label lies beside it on the slab, at the share `at` of its length, if there is room."""
    view.line(_points(ends), "LONGITUDINAL-BARS", 1.1)
    run = ends[1] - ends[0]
    if (length := float(np.hypot(*run))) > view.width_of(text):
        aside = np.array([-run[1], run[0]]) / length * (clear + 6 * view.pt)
        places = [ends[0] + at * run + side * aside for side in (1, -1)]
        x, y = next((one for one in places if shapely.contains_xy(plate, *one / view.units.per_meter)), places[0])
        view.text((x, y), text, angle=90 - (90 - np.degrees(np.arctan2(run[1], run[0]))) % 180)


def _points(array: Array) -> list[Point]:
    return [(x, y) for x, y in array.tolist()]


def _schedule(floors: Sequence[DiaphragmValue], units: Units) -> list[dict[str, str]]:
    """A row for each design."""
    alike: dict[tuple[tuple[str, str], ...], list[tuple[str, str]]] = {}
    for floor in floors:
        alike.setdefault(tuple(_callouts(floor, units).items()), []).append((floor.story.name, "XY"[floor.axis]))
    stories = [story.name for story in floors[0].building.building.stories]
    return [{"FORCE ALONG, AND FLOORS": story_ranges(places, stories), **dict(own)} for own, places in alike.items()]


def _callouts(floor: DiaphragmValue, units: Units) -> dict[str, str]:
    design = floor.design

    def size(meters: float) -> str:
        return units.small(meters * units.per_meter)

    def spaced(bar: Bar, spacing: float, layers: int) -> str:
        return f"{bar.name} @ {size(spacing)}{' T&B' * (layers > 1)}"

    section = f"{size(design.collector_width)} × {size(design.collector_depth or floor.story.floor.slab)}"
    place = "T&B" if design.collector_layers > 1 else "AT MIDDEPTH"
    collector = f"{label((design.collector_bars, design.collector_bar))} {place}\nIN {section}"
    if design.collector_hoop and design.collector_hoop_spacing:
        legs = f"{design.collector_legs_up} × {design.collector_legs_across} LEGS"
        collector += f"\nHOOPS {spaced(design.collector_hoop, design.collector_hoop_spacing, 1)}, {legs}"
    dowels = spaced(design.dowel_bar, design.dowel_spacing, design.dowel_layers)
    return {
        "SLAB BARS": spaced(design.slab_bar, design.slab_spacing, design.slab_layers),
        "CHORDS": label((design.chord_bars, design.chord_bar)),
        "AT OPENINGS": label(design.opening) if floor.story.floor.openings else "",
        "COLLECTORS": collector if floor.collectors else "",
        "DOWELS, EACH FACE": f"{dowels}\n{design.joint.upper()}",
    }
