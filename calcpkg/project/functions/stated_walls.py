"""The legs and edges of a wall whose section is polygons: what the engineer states, held against the section."""

from itertools import pairwise

import numpy as np

from calcpkg.codes.bars import Bar
from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Length
from calcpkg.language.values import Record, Value
from calcpkg.project.functions.walls import CageValue, Direction, Side, bare_ratio, bars_in, modulus_across
from calcpkg.project.sections.values import SectionValue
from calcpkg.section.materials import Array
from calcpkg.section.planes import Span
from calcpkg.section.section import Axis, Section
from calcpkg.units.quantity import Quantity, quantity

_SLICES = 2000  # along the wall, to find its widths
_SKIP = _SLICES // 50  # at each end, which may be chamfered
_SIZE = 0.005  # slack for rounded coordinates
_AREA = 0.03  # slack between a bar's tabulated area and that of its circle


@builtin()
def stated_legs(
    section: SectionValue,
    direction: Direction,
    *,
    count: int,
    thickness: Length,
    bar: Bar,
    spacing: Length,
    curtains: int,
    cover: Length,
    ends: Length,
) -> Record:
    """What `wall_legs` gives, for equal legs that run the whole length of any section. Zones reach `ends` inward."""
    side: Side = "+x" if direction == "x" else "+y"
    extent, step, width = section.profile(side).extent, _plain(section, spacing), _plain(section, thickness)
    if min(count, width, step, curtains) <= 0:
        raise InputError("count, thickness, spacing and curtains must be above zero")
    found = [high - low for low, high in _strips(section, side)]
    if len(found) != count or not np.allclose(found, width, rtol=_SIZE):
        sizes = " and ".join(_text(section, size) for size in found) or "no concrete"
        raise InputError(
            f"at its narrowest along {direction} the section has {sizes}, not {count} x {_text(section, width)}",
            hint="give the thickness and the number of equal legs that run its whole length in this direction",
        )

    depths, places, areas = bars_in(section, side).T
    area, reach = _area(section, bar), _plain(section, ends)
    middle = (depths > reach) & (depths < extent - reach)
    sized = middle & np.isclose(areas, area, rtol=_AREA, atol=0)
    if not sized.any() or (areas[middle] < area * (1 - _AREA)).any():
        raise InputError(f"between its ends, the section's smallest bars are not the {bar} stated")
    if _lines(places[sized], width / (4 * curtains)) < count * curtains:
        raise InputError(f"the section's {bar} bars do not stand in the {curtains} curtains stated")
    # From each bar, the distance within which every curtain of every leg has another.
    steel = np.cumsum(areas)
    passed = steel[np.searchsorted(depths, depths + _SIZE * step) - 1]
    ahead = np.searchsorted(steel, passed + count * curtains * area * (1 - _AREA))
    starts = np.flatnonzero(ahead < len(depths))
    gaps = depths[ahead[starts]] - depths[starts]
    inner = gaps[middle[starts] & middle[ahead[starts]]]
    if inner.size and not 0.9 * step <= inner.max() <= (1 + _SIZE) * step:
        message = f"the section's distributed bars are up to {_text(section, inner.max())} apart"
        raise InputError(f"{message}, not {_text(section, step)}")
    return Record(
        {
            "count": Quantity(float(count)),
            "length": section.measured(extent, "length"),
            "thickness": thickness,
            "bar": bar,
            "spacing": spacing,
            "gap": section.measured(gaps.max(initial=step), "length"),
            "curtains": Quantity(float(curtains)),
            "overhang": section.measured(_overhang(section, direction), "length"),
            "cover": cover,
        }
    )


@builtin()
def stated_edge(
    section: SectionValue, side: Side, legs: Record, zone: CageValue | None = None, axis: Axis = "free"
) -> Record:
    """What `wall_edge` gives, where each leg ends in `zone`. Concrete wider than the legs and zones is a flange."""
    extent, strips = section.profile(side).extent, _strips(section, side)
    thickness, spacing = (_plain(section, legs.field(name)) for name in ("thickness", "spacing"))
    length, width = (_plain(section, zone.field(name)) if zone else thickness for name in ("length", "thickness"))
    wide = np.append(_widths(section, side) > len(strips) * width * (1 + _SIZE), False)
    first = int(np.argmax(wide))  # a flange may stand a little back from the edge
    flanged = bool(wide[first]) and first * extent / _SLICES < length
    t_f = (first + int(np.argmin(wide[first:]))) * extent / _SLICES
    fields: dict[str, Value] = {
        "flanged": flanged,
        "t_f": section.measured(t_f, "length") if flanged else None,
        "S_o": modulus_across(section, side, _faces(section, side), axis),
        "ends": zone is not None,
        "corners": False,
    }
    if zone is None:
        row = _area(section, legs.field("bar")) * _plain(section, legs.field("curtains"), None)
        rho = max(bare_ratio(section, side, strip, _area(section, legs.field("bar")), row, spacing) for strip in strips)
        none = section.measured(0.0, "length")
        return Record(fields | {"rho": Quantity(rho), "l_be": none, "l_core": none, "d_hoop": none})
    for low, high in strips:
        _check_zone(section, side, zone, (high - width, low + width), flanged=flanged)
    hoop = quantity(_bar(zone.field("hoop")).diameter, "m", keep_unit=False)
    sizes = {"l_be": zone.field("length"), "l_core": zone.field("b_c1"), "d_hoop": hoop}
    return Record(fields | sizes | {"rho": zone.field("rho")})


@builtin()
def stated_ratio(section: SectionValue, side: Side, depth: Length, *, flanged: bool) -> float:
    """What `edge_ratio` gives, for the leg with the least steel. A wide end counts whole, and a flange does not."""
    size, strips = _plain(section, depth), _strips(section, side)
    if not size > 0 or not strips:
        raise InputError("depth must be above zero, and the section must have a leg along it")
    if len(strips) == 1 and not flanged:
        profile, depths = section.profile(side), np.array([size])
        return float((profile.steel_within(depths) / profile.concrete_within(depths))[0])
    legs = ((bars_in(section, side, strip), strip[1] - strip[0]) for strip in strips)
    return min(float(bars[bars[:, 0] <= size * (1 + 1e-9), 2].sum()) / (size * width) for bars, width in legs)


@builtin()
def stated_effective(section: SectionValue, direction: Direction, overhang: Length) -> SectionValue:
    """What `effective_section` gives: any section, less what lies farther than `overhang` from its legs."""
    import shapely

    from calcpkg.section.validation import concrete_of

    whole, size, across = section.section, _plain(section, overhang), "yx".index(direction)
    if not size > 0:
        raise InputError("overhang must be above zero")
    bands = np.tile(whole.properties.bounds, (len(strips := _webs(section, direction)), 1))
    bands[:, [across, across + 2]] = np.add(strips, (-size, size))
    kept = shapely.union_all(shapely.box(*bands.T))
    pieces = [piece for piece in shapely.get_parts(concrete_of(whole.solids, whole.openings) & kept) if piece.area > 0]
    bars = whole.bars[shapely.contains_xy(kept.buffer(-1e-6 * size), *whole.bars[:, :2].T)]  # not those on the cut
    if not len(bars):
        raise InputError(f"the section has no bars in legs along {direction}")
    cut = Section(
        [shapely.get_coordinates(piece.exterior)[:-1] for piece in pieces],
        bars,
        openings=[shapely.get_coordinates(ring)[:-1] for piece in pieces for ring in piece.interiors],
        f_c=whole.materials.f_c,
        f_y=whole.materials.f_y,
        code=whole.code,
        ties=whole.ties,
    )
    return SectionValue(cut, name="effective section")


def _webs(section: SectionValue, direction: Direction) -> list[Span]:
    """Where the legs lie. Those at the two edges differ in a wall that steps sideways."""
    sides: tuple[Side, Side] = ("+x", "-x") if direction == "x" else ("+y", "-y")
    if strips := sorted({strip for side in sides for strip in _strips(section, side)}):
        return strips
    raise InputError(f"no leg of the section runs its whole length along {direction}")


def _overhang(section: SectionValue, direction: Direction) -> float:
    """The farthest that a flange lies from the face of a leg."""
    widths = _widths(section, "+x" if direction == "x" else "+y")
    if widths.max() <= widths[_SKIP:-_SKIP].min() * (1 + _SIZE):
        return 0.0
    strips, bounds, across = _webs(section, direction), section.section.properties.bounds, "yx".index(direction)
    between = ((after[0] - before[1]) / 2 for before, after in pairwise(strips))
    return max(strips[0][0] - bounds[across], bounds[across + 2] - strips[-1][1], *between)


def _check_zone(section: SectionValue, side: Side, zone: CageValue, span: Span, *, flanged: bool) -> None:
    """The zone's bars must be there, row by row, since its hoops and crossties are laid out on them."""
    length, core, c_c, width = (_plain(section, zone.field(name)) for name in ("length", "b_c1", "c_c", "thickness"))
    along, count = (round(_plain(section, zone.field(name), None)) for name in ("along", "count"))
    bar = _bar(zone.field("bar"))
    area, d_b = _area(section, bar), _plain(section, quantity(bar.diameter, "m"))
    d_hoop = _plain(section, quantity(_bar(zone.field("hoop")).diameter, "m"))
    rows = c_c + d_b / 2 + np.linspace(0, core - 2 * d_hoop - d_b, along)
    stated = np.full(along, 2)
    stated[[0, -1]] = count // 2 - (along - 2)
    depths, _, areas = bars_in(section, side, span).T
    sized = depths[np.isclose(areas, area, rtol=_AREA, atol=0)]
    found = (np.abs(np.subtract.outer(rows, sized)) <= min(d_b, (rows[1] - rows[0]) / 2)).sum(axis=1)
    hint = "end_length, end_bar, end_along, end_across and cover must describe the section; end_at leaves an edge out"
    if (found < stated).any():
        row = int(np.argmax(found < stated))
        place = f"{_text(section, rows[row])} from the {side} edge"
        raise InputError(f"the zone has {stated[row]} {bar} bars {place}, and the section has {found[row]}", hint=hint)
    if not flanged and np.count_nonzero(depths <= rows[-1] + d_b) > count:
        raise InputError(f"at its {side} edge the section has more than the zone's {count} bars", hint=hint)
    whole = section.profile(side).concrete_within(np.array([length]))[0]
    if whole < len(_strips(section, side)) * length * width * (1 - _AREA):
        raise InputError(f"at its {side} edge the section is thinner than the zone stated")


def _widths(section: SectionValue, side: Side) -> Array:
    """The total width of the concrete in each slice, from the edge inward."""
    profile = section.profile(side)
    return np.diff(profile.concrete_within(np.linspace(0, profile.extent, _SLICES + 1))) * _SLICES / profile.extent


def _strips(section: SectionValue, side: Side) -> list[Span]:
    """Where the legs lie across the section, in the narrowest slice that is nearest to an edge."""
    widths, along = _widths(section, side)[_SKIP:-_SKIP], "xy".index(side[1])
    depth = (_SKIP + 0.5 + np.argmax(widths <= widths.min() * (1 + 1e-6) + 1e-9 * widths.max())) / _SLICES
    bounds, outline = section.section.properties.bounds, section.section.outline
    level = bounds[along] + (1 - depth if side[0] == "+" else depth) * (bounds[along + 2] - bounds[along])
    cut = (outline.starts[:, along] < level) != (outline.ends[:, along] < level)
    starts, runs = outline.starts[cut], (outline.ends - outline.starts)[cut]
    faces = np.sort(starts[:, 1 - along] + runs[:, 1 - along] * (level - starts[:, along]) / runs[:, along])
    return [(low, high) for low, high in faces.reshape(-1, 2).tolist()]


def _faces(section: SectionValue, side: Side) -> Array:
    """Where the corners of an edge lie across it."""
    hull, along = section.section.outline.hull, "xy".index(side[1])
    reach = hull[:, along] * (1 if side[0] == "+" else -1)
    return hull[reach >= reach.max() - 0.02 * np.ptp(reach), 1 - along]


def _lines(places: Array, apart: float) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(places)) > apart))


def _bar(value: Value) -> Bar:
    if not isinstance(value, Bar):
        raise InputError("the legs must come from stated_legs")
    return value


def _area(section: SectionValue, bar: Value) -> float:
    return _plain(section, quantity(_bar(bar).area, "m^2"), "area")


def _text(section: SectionValue, size: float) -> str:
    return f"{size:.4g} {'mm' if section.section.metric else 'in'}"


def _plain(section: SectionValue, value: Value, kind: str | None = "length") -> float:
    if not isinstance(value, Quantity):
        raise InputError("the legs must come from stated_legs")
    return float(section.plain(value, kind).item() if kind else value.si)
