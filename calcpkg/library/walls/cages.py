"""`cage(...)`: a boundary zone with its hoops and crossties."""

import math
from dataclasses import replace
from typing import Literal

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Length
from calcpkg.language.values import Value
from calcpkg.library.sections.values import SectionValue
from calcpkg.library.walls.geometry import model_of
from calcpkg.library.walls.values import CageValue, lengths_of, numbers_of, size_in
from calcpkg.structure.bars import Bar
from calcpkg.structure.zones import Cage, Zone, lay_out_ties


@builtin()
def cage(
    section: SectionValue,
    zone: Literal["end", "tip", "corner", "column"],
    *,
    spacing: Length,
    crosstie: Bar | None = None,
    hoops: int = 1,
    ties_across: int | None = None,
    ties_along: int | None = None,
    thickness: Length | None = None,
) -> CageValue:
    """A zone with its hoops and evenly spread crossties; without a count, every free bar has a crosstie."""
    if zone == "column" and section.wall.shape == "circle":
        if ties_across or ties_along or hoops != 1:
            raise InputError("a round column has one hoop and no crossties")
        return _round_cage(section, spacing)
    wall = model_of(section)
    alike = [one for one in wall.zones if one.kind == zone.replace("tip", "end") and one.across_count]
    chosen = [one for one in alike if zone != "tip" or not math.isclose(one.thickness, alike[0].thickness)]
    if zone == "tip" and not chosen:
        chosen = [one for one in alike if one.name.endswith("tip")]
    if thickness is not None:
        chosen = [one for one in chosen if math.isclose(one.thickness, size_in(section, thickness, "thickness"))]
    if not chosen:
        raise InputError(f"the section has no rectangular {zone} zone")
    if wall.hoop is None:
        raise InputError("the section names no hoop", hint='add its size to the section: hoop = "#4"')
    found, step = chosen[0], size_in(section, spacing, "spacing")
    # Hoops share the fewest bar spaces that give the overlap of ACI 318-19 18.10.6.4(f).
    least = min(150 if section.section.metric else 6, max(one.thickness for one in alike) * 2 / 3)
    overlap = math.ceil(least / found.s_along - 1e-9)
    try:
        pattern = lay_out_ties(found.along_count, found.across_count, hoops, overlap, ties_across, ties_along)
    except ValueError as error:
        raise InputError(f"in the {found.kind} zone, {error}") from None
    laid = Cage(pattern, wall.hoop, crosstie.scaled(1 / section.meters) if crosstie else wall.hoop, step)
    fields: dict[str, Value] = {
        "kind": found.kind,
        "direction": found.direction,
        "bar": section.bar_in_meters(found.bar),
        "hoop": section.bar_in_meters(wall.hoop),
        "crosstie": crosstie or section.bar_in_meters(wall.hoop),
        "spacing": spacing,
        "f_c": section.field("f_c"),
        "f_y": section.field("f_y"),
        "A_1": section.measured(2 * hoops * laid.hoop.area + len(pattern.across) * laid.crosstie.area, "area"),
        "A_2": section.measured(2 * laid.hoop.area + len(pattern.along) * laid.crosstie.area, "area"),
        **numbers_of(_counts(found, laid)),
        **lengths_of(section, _lengths(found, laid, overlap)),
    }
    return CageValue(replace(found, cage=laid), fields)


def _round_cage(section: SectionValue, spacing: Length) -> CageValue:
    """A circular hoop or a spiral holds every bar, and crosses a crack twice."""
    (zone,), hoop = section.wall.zones, section.wall.hoop
    if hoop is None:
        raise InputError("the section names no hoop", hint='add its size to the section: hoop = "#4"')
    size_in(section, spacing, "spacing")
    lengths = {"length": zone.length, "thickness": zone.length, "b_c1": zone.core.length, "b_c2": zone.core.length}
    lengths |= {"c_c": zone.cover + hoop.diameter, "d_tie": hoop.diameter, "s_min": zone.s_along}
    fields: dict[str, Value] = {
        "kind": zone.kind,
        "direction": zone.direction,
        "bar": section.bar_in_meters(zone.bar),
        "hoop": section.bar_in_meters(hoop),
        "spacing": spacing,
        **{name: section.field(name) for name in ("f_c", "f_y")},
        **dict.fromkeys(("A_1", "A_2"), section.measured(2 * hoop.area, "area")),
        **numbers_of({"count": zone.count, "along": zone.count, "across": 0, "n_free": 0}),
        **lengths_of(section, lengths),
    }
    return CageValue(zone, fields)


def _counts(zone: Zone, laid: Cage) -> dict[str, float]:
    pattern = laid.pattern
    return {
        "count": zone.count,
        "along": zone.along_count,
        "across": zone.across_count,
        "hoops": len(pattern.hoops),
        "ties_across": len(pattern.across),
        "ties_along": len(pattern.along),
        "n_1": 2 * len(pattern.hoops) + len(pattern.across),
        "n_2": 2 + len(pattern.along),
        "n_free": max(pattern.spaces_along, pattern.spaces_across) - 1,
        "rho": zone.ratio,
    }


def _lengths(zone: Zone, laid: Cage, overlap: int) -> dict[str, float]:
    pattern, bar, hoop = laid.pattern, zone.bar.diameter, laid.hoop.diameter
    faces = ((pattern.spaces_along, zone.s_along), (pattern.spaces_across, zone.s_across))
    around = bar + 2 * hoop  # what a hoop adds to the distance between the centers of its corner bars
    return {
        "length": zone.length,
        "thickness": zone.thickness,
        "b_c1": zone.core.length,
        "b_c2": zone.core.thickness,
        "c_c": zone.cover + hoop,
        "d_tie": min(hoop, laid.crosstie.diameter) if pattern.across or pattern.along else hoop,
        "s_min": min(zone.s_along, zone.s_across),
        "h_x": max(spaces * spacing for spaces, spacing in faces),
        "s_free": max((spaces // 2 * spacing - bar for spaces, spacing in faces if spaces > 1), default=0.0),
        "l_leg": max(last - first for first, last in pattern.hoops) * zone.s_along + around,
        "l_lap": overlap * zone.s_along + around if len(pattern.hoops) > 1 else 0.0,
    }
