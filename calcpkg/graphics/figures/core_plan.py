"""The piers and coupling beams of one story, in plan, with their dimensions."""

from collections.abc import Sequence

from calcpkg.graphics.drafting.dimensions import SIDES, dimension, distinct
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import center, scaled, size_of, union
from calcpkg.graphics.drafting.svg import view_picture
from calcpkg.graphics.drafting.symbols import grid_lines, north_arrow
from calcpkg.graphics.drafting.view import View, figure_view
from calcpkg.graphics.options import units_of
from calcpkg.graphics.picture import Picture
from calcpkg.graphics.plans.core import core_box, draw_core, find_story, with_piers
from calcpkg.language.context import Context
from calcpkg.library.building.values import BuildingValue
from calcpkg.structure.building import Building, Story
from calcpkg.structure.connections import center_lines, footprints

_MOST_NAMED = 16
_MOST_SIZES = 4


def core_plan(
    building: BuildingValue, story: str | None = None, piers: Sequence[str] = (), *, context: Context
) -> Picture:
    """A typical story unless one is named, with all of its piers unless some are."""
    whole, units = with_piers(building.building, piers), units_of(context)
    chosen = find_story(whole, story)
    box = core_box([chosen], units)
    view = figure_view(units, box, 250, 210)
    draw_core(view, chosen)
    _dimension_core(view, whole, chosen)
    north_arrow(view, view.box)
    _name_members(view, chosen)
    width, height = (units.length(side) + " mm" * units.metric for side in size_of(box))
    names = ", ".join(pier.name for pier in chosen.piers)
    beams = "".join(
        f" The beam {beam.name} joins {' and '.join(beam.piers)}." for beam in chosen.beams if all(beam.piers)
    )
    return view_picture(view, f"Plan of the core at {chosen.name}, {width} by {height}, with the piers {names}.{beams}")


def _name_members(view: View, story: Story) -> None:
    units = view.units
    for pier in story.piers[:_MOST_NAMED]:
        legs = [leg.scaled(units.per_meter) for leg in pier.legs]
        skew = [line.scaled(units.per_meter) for line in center_lines(pier) if line.direction == "skew"]
        sizes = [f"{units.length(one.length)} × {units.small(one.thickness)} at {one.angle % 180:.1f}°" for one in skew]
        lines = [f"{view.cased('Pier')} {view.name(view.cased(pier.name))}"]
        lines += sizes[:_MOST_SIZES] if pier.legs_known else ["legs not known"]
        note(view, "\n".join(lines), [leg.center for leg in legs])
    for beam in story.beams[:_MOST_NAMED]:
        size = " × ".join(units.small(side * units.per_meter) for side in (beam.width, beam.depth))
        text = f"{view.cased('Beam')} {view.name(view.cased(beam.name))}\n{size}"
        note(view, text, [center(scaled(beam.box, units.per_meter))])


def _dimension_core(view: View, building: Building, story: Story) -> None:
    """Faces below and on the left; center lines and the grid above and on the right."""
    factor, box = view.units.per_meter, core_box([story], view.units)
    members = [part.scaled(factor) for part in footprints(story.all_walls, story.beams)]
    parts = [part.box for part in members if part.direction != "skew"]
    # A skew pier is placed by the ends of its center lines, and its note has their lengths and angles.
    skew = [line.scaled(factor) for pier in story.piers for line in center_lines(pier) if line.direction == "skew"]
    parts += [(*end, *end) for line in skew for end in (line.start, line.end)]
    parts = parts or [box]
    legs = [leg for pier in story.piers for leg in pier.legs if leg.direction != "skew"]
    for axis, (near, far) in enumerate(SIDES):
        whole, faces = union(parts)[axis::2], [part[axis + end] for part in parts for end in (0, 2)]
        dimension(view, near, parts, faces, whole, start=box[1 - axis])
        middles = [leg.center[axis] * factor for leg in legs if leg.axis != axis]
        ends = [
            point[axis] * factor
            for beam in story.beams
            if beam.direction == "xy"[axis]
            for point in (beam.start, beam.end)
        ]
        grid = [
            (name, at * factor)
            for name, at in (building.grid_x, building.grid_y)[axis]
            if whole[0] - 1e-3 <= at * factor <= whole[1] + 1e-3
        ]
        reach = box[3 - axis]
        if len(distinct(middles, 1e-3)) > 1:
            reach = dimension(view, far, parts, [*middles, *ends, *(at for _, at in grid)], start=reach)
        grid_lines(view, grid, axis, box[1 - axis] - 4 * view.pt, reach + 10 * view.pt)
