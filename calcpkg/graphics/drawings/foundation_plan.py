"""The drawing foundation_plan: the footings as they were checked, with their piers, the grid and a schedule."""

from collections.abc import Sequence
from functools import partial

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import LIGHT, Box, scaled, size_of, union
from calcpkg.graphics.drafting.symbols import grid_lines, north_arrow
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.blocks import notes_block, table_block
from calcpkg.graphics.drawings.layout import Arrangement, Detail, column, row
from calcpkg.graphics.drawings.page import DrawingContent
from calcpkg.graphics.options import units_of
from calcpkg.graphics.plans.footing import draw_footprint
from calcpkg.language.context import Context
from calcpkg.language.values import Record
from calcpkg.library.foundations.building import FoundationValue
from calcpkg.library.foundations.layout import PlacedFooting, plan_of
from calcpkg.structure.bars import Bar
from calcpkg.structure.building import Building
from calcpkg.units.registry import parse_unit

_MOST_NAMED = 16
_PSI, _KSF = parse_unit("psi").size, parse_unit("ksf").size  # Pa


def foundation_plan(foundation: Record, *, context: Context) -> DrawingContent:
    """`foundation` is the tag of a block that uses building/foundation."""
    checked, units = foundation.fields.get("plan"), units_of(context)
    if not isinstance(checked, FoundationValue):
        raise InputError("foundation must be the tag of a block that uses building/foundation")
    shown = [one for one in checked.placed if one.piers[0].pier.placed]
    if not shown:
        raise InputError("no footing has a known place in plan")
    draw = partial(_draw_plan, building=checked.structure.structure.building, footings=shown)
    plan = Detail("FOUNDATION PLAN", draw, size_of(union(_box(one, units) for one in shown)), 1.2)
    rows = [_schedule_row(one, units) for one in checked.placed]
    wide, narrow = (table_block("FOOTING SCHEDULE", rows, units, width) for width in (620, 440))
    notes = notes_block(
        [
            "THE BOTTOM BARS ALONG X ARE THE LOWEST. X IS TO THE RIGHT.",
            "EVERY VERTICAL BAR OF A PIER CONTINUES DOWN TO THE BOTTOM BARS, OR HAS A DOWEL OF ITS OWN SIZE.",
            "BAR SPLICES, AND THE FOOTINGS OF OTHER MEMBERS, ARE NOT SHOWN.",
            *["FOOTINGS WHOSE PLACES ARE NOT KNOWN ARE NOT DRAWN."] * (len(shown) < len(checked.placed)),
        ],
        units,
    )
    sheet: list[Arrangement] = [
        column(row(plan, notes), wide),
        row(plan, column(narrow, notes)),
        column(plan, wide, notes),
    ]
    alt = (
        f"Plan of the footings {', '.join(one.footing.name for one in shown)}, with their piers and a schedule of bars."
    )
    return DrawingContent("Foundation plan", alt, units, [plan], lambda _: sheet, [column(plan, narrow)])


def _box(placed: PlacedFooting, units: Units) -> Box:
    return scaled(plan_of(placed.footing).bounds, units.per_meter)


def _draw_plan(view: View, building: Building, footings: Sequence[PlacedFooting]) -> None:
    boxes, piers = [_box(one, view.units) for one in footings], []
    for placed, box in zip(footings, boxes, strict=True):
        view.rectangle(box, "CONCRETE", LIGHT)
        piers.append(union([draw_footprint(view, one, placed.footing.center) for one in placed.footing.footprints]))
    whole = union(boxes)
    for axis, (near, far, grid) in enumerate((("bottom", "top", building.grid_x), ("left", "right", building.grid_y))):
        edges = [box[axis + end] for box in boxes for end in (0, 2)]
        faces = [box[axis + end] for box in piers for end in (0, 2)]
        dimension(view, near, boxes, [*edges, *faces], whole[axis::2], start=whole[1 - axis])  # type: ignore[arg-type]
        lines = [(name, at * view.units.per_meter) for name, at in grid]
        if lines := [line for line in lines if whole[axis] - 1e-3 <= line[1] <= whole[axis + 2] + 1e-3]:
            reach = dimension(view, far, boxes, [*whole[axis::2], *(at for _, at in lines)], start=whole[3 - axis])  # type: ignore[arg-type]
            grid_lines(view, lines, axis, whole[1 - axis] - 4 * view.pt, reach + 10 * view.pt)
    north_arrow(view, view.box)
    for placed, box in zip(footings, boxes, strict=True):
        # Within its own outline, where it cannot be taken for a neighbor's.
        mark = view.make_label(
            (box[0] + 4 * view.pt, box[3] - 8 * view.pt), view.name(placed.footing.name.upper()), align=0, bold=True
        )
        view.shapes.append(mark)
        view.solids.append(mark.box)
    for level in [level for one in footings for level in one.piers][:_MOST_NAMED]:
        legs = [leg.scaled(view.units.per_meter).center for leg in level.pier.legs]
        note(view, f"PIER {view.name(level.pier.name.upper())}", legs)


def _schedule_row(placed: PlacedFooting, units: Units) -> dict[str, str]:
    design, factor = placed.design, units.per_meter

    def bars(bar: Bar | None, spacing: float | None, layers: int = 1, way: str = "") -> str:
        return (
            f"{bar} @ {units.small(spacing * factor)}{way}" + f"\n{layers} LAYERS" * (layers > 1)
            if bar and spacing
            else ""
        )

    def pressure(value: float) -> str:
        return f"{value / 1e3:.4g} kPa" if units.metric else f"{value / _KSF:.3g} KSF"

    return {
        "MARK": placed.footing.name.upper(),
        "X × Y × THICKNESS": " × ".join(units.length(side * factor) for side in (*placed.footing.size, design.h)),
        "BOTTOM, X": bars(design.bar_x, design.s_x, design.layers),
        "BOTTOM, Y": bars(design.bar_y, design.s_y, design.layers),
        "TOP": bars(design.bar_top, design.s_top, design.layers_top, " E.W."),
        "BAR ENDS": "HOOKED" if design.hooked else "STRAIGHT",
        "VERTICAL LEGS": bars(design.stirrup, design.s_v, way=" E.W."),
        "DOWEL ENDS": design.dowel_end.upper(),
        "JOINT": design.joint.upper(),
        "COVER": units.small((design.cover or 0) * factor),
        "CONCRETE": f"{design.f_c / 1e6:.3g} MPa" if units.metric else f"{design.f_c / _PSI:.0f} PSI",
        "ALLOWABLE BEARING": pressure(design.q_a),
    }
