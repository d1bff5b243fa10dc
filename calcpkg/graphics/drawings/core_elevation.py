"""The drawing core_elevation: the core from two sides with its openings and zones, and a schedule."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from calcpkg.graphics.drafting.callouts import spaced_label
from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import WHITE, Box, Point, center, size_of, union
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.blocks import notes_block, story_ranges, table_block
from calcpkg.graphics.drawings.core_view import (
    CoreElevation,
    Side,
    dimension_heights,
    dimension_widths,
    draw_concrete,
    draw_levels,
    elevation_from,
    zone_faces,
)
from calcpkg.graphics.drawings.layout import Arrangement, Detail, column, row
from calcpkg.graphics.drawings.page import DrawingContent
from calcpkg.graphics.drawings.zoning import Place, WallType, Zoning, zoning_of
from calcpkg.graphics.options import units_of
from calcpkg.graphics.plans.core import geometry_notes, with_piers
from calcpkg.graphics.plans.ties import (
    zone_sides,
    zone_title,
    zone_types,
)
from calcpkg.language.context import Context
from calcpkg.language.values import Value
from calcpkg.library.building.values import BuildingValue
from calcpkg.structure.building import Building
from calcpkg.structure.zones import Zone

_NEXT_SIDE: dict[Side, Side] = {"south": "east", "north": "east", "east": "south", "west": "south"}
_MOST_NOTES = 4
_UNDER_BASE = 42  # points, so that elevations side by side stand on one line whatever their dimensions take


def core_elevation(
    building: BuildingValue,
    wall: Value = None,
    side: Side | None = None,
    piers: Sequence[str] = (),
    *,
    context: Context,
) -> DrawingContent:
    """Without a `side`, the first is one that shows openings."""
    whole, units = with_piers(building.building, piers), units_of(context)
    zoning = zoning_of(whole, wall, context)
    front = elevation_from(whole, side or widest_side(whole), units)
    sides = [front, elevation_from(whole, _NEXT_SIDE[front.side], units)]
    first, second = (elevation_detail(one, zoning, heights=one is front) for one in sides)
    checked = [index for design in zoning.designs for index, _ in design.checked]
    lowest = min(checked or [index for index, story in enumerate(whole.stories) if not story.basement] or [0])
    part = elevation_from(whole, front.side, units, range(lowest, min(lowest + 2, len(whole.stories))))
    enlarged = Detail(
        "PART ELEVATION", partial(_draw_part, elevation=part, zoning=zoning), size_of(part.box), 0.6, enlarges=first
    )
    notes = notes_block([*_notes(zoning), *geometry_notes(building.building)], units)

    # The lowest stories of a whole floor's walls would be drawn no larger than all of them are.
    parts = [enlarged] if whole.has_plates or size_of(front.box)[0] < size_of(front.box)[1] else []

    def sheet(width: float) -> list[Arrangement]:
        rows = [_scheduled(design, whole, zoning, units) for design in zoning.designs]
        schedule = [table_block("WALL SCHEDULE", rows, units, width)] if rows else []
        return [
            column(row(first, second, column(*parts, notes)), *schedule),
            column(row(column(first, second), column(*parts, notes)), *schedule),
            column(row(first, second), row(*parts, notes), *schedule),
            column(first, second, row(*parts, notes), *schedule),
        ]

    alt = (
        f"Elevations of the core from the {sides[0].side} and the {sides[1].side}, {len(whole.stories)} stories, "
        f"with {len(front.openings)} openings in the first"
        + " and the boundary zones shaded" * bool(zoning.designs)
        + "."
    )
    return DrawingContent(
        "Core elevations", alt, units, [first, second, *parts], sheet, [row(first, second), column(first, second)]
    )


def widest_side(building: Building) -> Side:
    """The side that faces most beams, or without beams the longer one."""
    along_x = sum(-1 if beam.axis else 1 for story in building.stories for beam in story.beams)
    width, depth = size_of(union(pier.box for story in building.stories for pier in story.all_walls))
    return "south" if (along_x, width) >= (0, depth) else "east"


def elevation_detail(elevation: CoreElevation, zoning: Zoning, *, heights: bool = True) -> Detail:
    def draw(view: View) -> None:
        draw_concrete(view, elevation, zoning)
        _draw_marks(view, elevation, zoning)
        draw_levels(view, elevation, named=heights)
        dimension_widths(view, elevation)
        x, y = elevation.box[:2]
        view.reserved.append((x, y - _UNDER_BASE * view.pt, x, y))
        if heights:
            dimension_heights(view, elevation, zoning.hinge)

    return Detail(f"{elevation.side.upper()} ELEVATION", draw, size_of(elevation.box), 1.0, "elevations")


def _draw_marks(view: View, elevation: CoreElevation, zoning: Zoning) -> None:
    """Where a design starts in a pier: a dashed line, and its mark, between the zones or on a label over them."""
    zones: dict[int, list[Box]] = defaultdict(list)
    faces: dict[Place, list[Box]] = defaultdict(list)
    for box, _, face in zone_faces(elevation, zoning):
        zones[face.story].append(box)
    for face in elevation.faces:
        faces[face.story, face.name] += [face.box] * (not face.is_beam)
    for design in zoning.designs:
        for story, name in design.checked:
            if (story - 1, name) in design.checked or not (boxes := faces[story, name]):
                continue
            if (below := zoning.piers.get((story - 1, name))) and below.design is not design:
                x0, y0, x1, _ = union(boxes)
                view.line([(x0, y0), (x1, y0)], "CONCRETE-HIDDEN")
            gap = max((gap for box in boxes for gap in _between_zones(box, zones[story])), key=size_of)
            width, height, pier = view.width_of(design.mark) + 1.5 * view.pt, (view.size + 1) * view.pt, union(boxes)
            if size_of(pier)[0] > width and size_of(pier)[1] > height:
                x, y = center(gap if size_of(gap)[0] > width else pier)
                if size_of(gap)[0] <= width:
                    view.rectangle((x - width / 2, y - height / 2, x + width / 2, y + height / 2), "NOTES", WHITE)
                view.text((x, y), design.mark)


def _between_zones(face: Box, zones: Sequence[Box]) -> list[Box]:
    inside = sorted(box for box in zones if union([box, face]) == face)
    edges = [face[0], *(edge for box in inside for edge in box[::2]), face[2]]
    return [(left, face[1], right, face[3]) for left, right in zip(edges[::2], edges[1::2], strict=True)]


def _draw_part(view: View, elevation: CoreElevation, zoning: Zoning) -> None:
    """The lowest stories that were checked."""
    draw_concrete(view, elevation, zoning)
    _draw_marks(view, elevation, zoning)
    draw_levels(view, elevation)
    lowest, box = elevation.faces[0].story, elevation.box
    zones = [(zone_box, zone) for zone_box, zone, face in zone_faces(elevation, zoning) if face.story == lowest]
    dimension_widths(view, elevation, [zone_box for zone_box, _ in zones])
    beams = [face for face in elevation.faces if face.is_beam]
    floors = [edge for face in elevation.faces if not face.is_beam for edge in face.box[1::2]]
    dimension(view, "left", [box], [*floors, *(face.box[1] for face in beams)])
    targets: dict[str, list[Point]] = defaultdict(list)
    for zone_box, zone, _ in zone_faces(elevation, zoning):
        x, y0, y1 = center(zone_box)[0], zone_box[1], zone_box[3]
        targets[f"{zone_title(zone).upper()}\n{_zone_text(zone, view.units, brief=True)}"] += [
            (x, y0 + 0.7 * (y1 - y0))
        ]
    for face in beams:
        targets[f"BEAM {view.name(face.name.upper())}"].append(center(face.box))
    for text, points in list(targets.items())[:_MOST_NOTES]:
        note(view, text, points)


def _zone_text(zone: Zone, units: Units, *, brief: bool = False) -> str:
    bars = f"{len(zone.bars)}-{zone.bar.name}"
    hoops = f"{zone.cage.hoop.name} @ {units.small(zone.cage.spacing)}" if zone.cage else ""
    if brief:
        return ", ".join(filter(None, (bars, hoops)))
    lines = [f"{' × '.join(map(units.small, zone_sides(zone)))}, {bars}" + ", SPECIAL" * zone.special]
    if hoops and zone.cage:
        cage, tie = zone.cage.pattern, zone.cage.crosstie.name
        lines.append(f"{hoops} HOOPS" + f", {len(cage.hoops)} OVERLAPPING" * (len(cage.hoops) > 1))
        ways = ((cage.across, "ACROSS"), (cage.along, "ALONG"))
        if ties := [f"{len(places)}-{tie} {way}" for places, way in ways if places]:
            lines.append(f"TIES {', '.join(ties)}")
    return "\n".join(lines)


def _scheduled(design: WallType, building: Building, zoning: Zoning, units: Units) -> dict[str, str]:
    """A row of the schedule, by heading."""
    wall = design.wall
    beyond = [place for place, one in zoning.piers.items() if one.design is design and place not in design.checked]
    cells = {
        "MARK": design.mark,
        "CHECKED AT": _places(design.checked, building),
        "CONTINUES AT": _places(beyond, building),
    }
    for kind, heading in (("end", "BOUNDARY ELEMENTS"), ("corner", "CORNER ELEMENTS")):
        cells[heading] = "\n".join(_zone_text(zones[0], units) for zones in zone_types(wall) if zones[0].kind == kind)
    names = [(leg.name if wall.shape == "legs" else leg.role).upper() for leg in wall.legs]
    vertical, horizontal = [leg.vertical for leg in wall.legs], [leg.horizontal for leg in wall.legs]
    for heading, of_legs in (("VERTICAL BARS", vertical), ("HORIZONTAL BARS", horizontal)):
        found = {name: spaced_label(bars, units) for name, bars in zip(names, of_legs, strict=True) if bars}
        alike = len(set(found.values())) == 1
        cells[heading] = "\n".join(dict.fromkeys(text if alike else f"{leg} {text}" for leg, text in found.items()))
    cells["WEB TIES"] = spaced_label(wall.web_ties, units) if wall.web_ties else ""
    return cells


def _places(places: Sequence[Place], building: Building) -> str:
    stories = [story.name for story in building.stories]
    return story_ranges([(stories[index], name) for index, name in places], stories)


def _notes(zoning: Zoning) -> list[str]:
    notes = ["CROSSED AREAS ARE OPENINGS. SLABS ARE NOT SHOWN."]
    if not zoning.designs:
        return [*notes, "REINFORCEMENT IS NOT SHOWN."]
    notes.append("DARK ZONES ARE SPECIAL BOUNDARY ELEMENTS, AND MID-GRAY ONES ARE ORDINARY.")
    if any(place not in one.design.checked for place, one in zoning.piers.items()):
        notes.append(
            "WHERE A DESIGN CONTINUES, THAT STORY IS NOT CHECKED BY THE CALCULATIONS DRAWN HERE. "
            "ITS ZONES ARE PALE BEYOND THE HINGE HEIGHT."
        )
    notes.append("A COUNT BEFORE A SPACING IS OF BARS THROUGH THE THICKNESS.")
    has_web_ties = any(design.wall.web_ties for design in zoning.designs)
    notes.append("TIES ARE SPACED AS THEIR HOOPS." + " A WEB TIE HOLDS EACH PAIR OF VERTICAL BARS." * has_web_ties)
    return [*notes, "LAPS AND ANCHORAGE IN THE FOUNDATION ARE NOT SHOWN."]
