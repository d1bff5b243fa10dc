"""The geometry that the wall sheets ask of a section: its legs, its edges and its effective flanges."""

from dataclasses import replace
from typing import Literal

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Length
from calcpkg.language.values import Record
from calcpkg.library.sections.values import SectionValue
from calcpkg.library.walls.values import lengths_of, numbers_of, size_in
from calcpkg.section.section import Axis
from calcpkg.section.sides import SideName
from calcpkg.structure import measures
from calcpkg.structure.lines import lines_of
from calcpkg.structure.planes import Edge, Plane, count_across, is_regular, plane_of, plane_of_line
from calcpkg.structure.stated_legs import find_legs
from calcpkg.structure.strips import strips_at
from calcpkg.structure.wall_section import WallSection
from calcpkg.units.quantity import Quantity

Direction = Literal["x", "y"]


@builtin()
def wall_legs(section: SectionValue, direction: Direction) -> Record:
    """The legs along an axis: count, length, thickness, web, bar, spacing, gap, curtains, overhang, cover and more."""
    wall, plane = model_of(section), _plane(section, direction)
    if plane is None or (bars := plane.leg.vertical) is None:
        return Record({"count": Quantity(0.0)})
    whole, surface, strips = section.section, measures.surface_of(section.section), plane.strips
    apart = (sum(strips[-1]) - sum(strips[0])) / 2
    lengths = {
        "length": plane.length,
        "thickness": plane.leg.thickness,
        "spacing": bars.spacing,
        "gap": plane.leg.gap,
        "overhang": plane.overhang,
        "cover": wall.cover or 0.0,
        # Each pair of legs of a box resists half of a torsion.
        "arm": 2 * apart if wall.openings and wall.shape != "general" else apart,
        "offset": measures.offset_of(whole, direction, strips),
        "perimeter": surface.perimeter,
        "bar_cover": surface.cover,
        "largest_bar": surface.largest_bar,
        "largest_bar_cover": surface.largest_bar_cover,
    }
    face_steel = min(measures.face_steel(whole, direction, strip, bars.count) for strip in strips)
    concrete, steel = measures.own_areas(whole, wall, plane, section.line)
    return Record(
        {
            "paired": _has_pair_across(section, direction),
            "planar": (len(plane.webs) == 1 or bool(section.line and len(lines_of(wall)) == 1)) and plane.overhang == 0,
            "web": plane.leg.role == "web",
            "bar": section.bar_in_meters(bars.bar),
            "face_steel": section.measured(face_steel, "area"),
            "area": section.measured(concrete, "area"),
            "A_s": section.measured(steel, "area"),
            **numbers_of({"count": len(strips), "curtains": bars.count}),
            **lengths_of(section, lengths),
        }
    )


@builtin()
def wall_edge(section: SectionValue, side: SideName, axis: Axis = "free") -> Record:
    """What lies at one edge: flanged, t_f, S_o, the zone's l_be, l_core and rho, and whether ends or corners do."""
    wall, plane, whole = model_of(section), _required_plane(section, side[1]), section.section
    edge, web = plane.edges[side[0] == "+"], plane.leg.vertical
    assert web
    if edge.zone:
        rho = edge.zone.ratio
    elif wall.has_added_bars:
        rho = max(measures.bare_ratio(whole, side, strip, web, edge.setback) for strip in edge.strips)
    else:
        rho = web.ratio(plane.leg.thickness)
    if wall.shape == "general":  # the tips of its flanges have no other check
        faces = measures.corners_at(whole, side)
    else:
        faces = np.array([*edge.strips, edge.zone.span(1 - plane.axis)] if edge.zone else edge.strips)
    flange = edge.flange.vertical if edge.flange and (edge.flange.bars or wall.shape == "general") else None
    lengths = {
        "l_be": edge.core[1] if edge.zone else 0.0,  # to the outside of the last hoop leg (ACI 318-19 Fig. R18.10.6.4a)
        "l_core": edge.core[1] - edge.core[0],
        "d_hoop": wall.hoop.diameter if wall.hoop else 0.0,
        "d_f": flange.bar.diameter if flange else 0.0,
        "s_f": flange.spacing if flange else 0.0,
        "t_cf": _compression_flange(edge, plane),
        "setback": 0.0 if edge.leads else edge.setback,  # the leg that leads answers for all of the compression zone
    }
    return Record(
        {
            "S_o": section.measured(measures.modulus_across(whole, side, faces, axis), "volume"),
            "flanged": edge.flange is not None,
            "t_f": section.measured(edge.flange_depth, "length") if edge.flange else None,
            "ends": "end" in edge.kinds,
            "corners": "corner" in edge.kinds,
            **numbers_of({"rho": rho, "rho_f": flange.ratio(edge.flange.thickness) if flange and edge.flange else 0}),
            **lengths_of(section, lengths),
        }
    )


@builtin()
def wall_zones(section: SectionValue) -> Record:
    """Whether there are ends, corners, tips (ends of a second thickness) and added bars, and whether it is regular."""
    wall = model_of(section)
    widths = {round(zone.thickness, 6) for zone in wall.zones if zone.kind == "end"}
    return Record(
        {
            "ends": bool(widths),
            "tips": len(widths) > 1,
            "corners": any(zone.kind == "corner" for zone in wall.zones),
            "added": wall.has_added_bars,
            "regular": is_regular(wall),
        }
    )


@builtin()
def edge_ratio(section: SectionValue, side: SideName, depth: Length, *, flanged: bool | None = None) -> float:
    """The vertical reinforcement ratio within `depth` of an edge, in the web that has least. No flange counts."""
    size, plane = size_in(section, depth, "depth"), _any_plane(section, side[1])
    edge = plane.edges[side[0] == "+"]
    flanged = edge.flange is not None if flanged is None else flanged
    if section.wall.shape == "general" and len(edge.strips) == 1 and not flanged:  # its end may have any outline
        profile, depths = section.profile(side), np.array([size])
        return float((profile.steel_within(depths) / profile.concrete_within(depths))[0])
    return measures.ratio_near(section.section, side, edge, size)


@builtin()
def effective_section(section: SectionValue, direction: Direction, overhang: Length) -> SectionValue:
    """The section with its flanges cut back to `overhang` from the face of each web along `direction`."""
    size, plane = size_in(section, overhang, "overhang"), _any_plane(section, direction)
    if size >= plane.overhang:
        return section
    if (key := ("effective", direction, size)) not in section.derived:
        cut = measures.trimmed(section.section, direction, plane.webs, size)
        section.derived[key] = SectionValue(cut, name="effective section", whole=section)
    return section.derived[key]


def model_of(section: SectionValue) -> WallSection:
    if section.model is None:
        hint = "describe it by a shape or by its legs, or use the sheet aci318/general_wall"
        raise InputError("a section that is typed as polygons has no legs or zones", hint=hint)
    return section.model


def _compression_flange(edge: Edge, plane: Plane) -> float:
    """How far the concrete that is wider than the leg reaches from an edge: a flange, or the column of a barbell."""
    if edge.flange:
        return edge.flange_depth
    return edge.zone.length if edge.zone and edge.zone.thickness > plane.leg.thickness * (1 + 1e-9) else 0.0


def _has_pair_across(section: SectionValue, direction: str) -> bool:
    """Whether two legs run side by side across a direction, so that they can resist a torsion."""
    if count_across(section.wall, direction) < 2:
        return False
    # The flanges of polygons are known only as bands, and those of a Z are not side by side.
    return section.wall.shape != "general" or len(strips_at(section.section, "+y" if direction == "x" else "+x")) > 1


def _plane(section: SectionValue, direction: str) -> Plane | None:
    wall = model_of(section)
    if section.line:
        return plane_of_line(wall, section.line) if direction == section.line.direction else None
    if not is_regular(wall):
        hint = "aci318/wall checks such a section leg by leg"
        raise InputError("the legs of this section are unequal or skew, so no one leg stands for the others", hint=hint)
    return plane_of(wall, direction)


def _required_plane(section: SectionValue, direction: str) -> Plane:
    if plane := _plane(section, direction):
        return plane
    raise InputError(f"no leg of the section runs along {direction}")


def _any_plane(section: SectionValue, direction: str) -> Plane:
    """Polygons whose legs were not stated have those that their outline shows."""
    found = section if section.model else replace(section, model=find_legs(section.section, direction))
    return _required_plane(found, direction)
