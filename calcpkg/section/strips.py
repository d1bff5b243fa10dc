"""Any section as the wall rules see it from one edge: the strips that its legs fill, their bars, and its flanges."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from calcpkg.section.errors import SectionError
from calcpkg.section.materials import Array
from calcpkg.section.section import Axis, Section
from calcpkg.section.sides import Profile, SideName

Span = tuple[float, float]
SLACK = 0.005  # for rounded coordinates
_SLICES = 2000  # along the wall, to find its widths
_SKIP = _SLICES // 50  # at each end, which may be chamfered


def sides_along(direction: str) -> tuple[SideName, SideName]:
    return ("+x", "-x") if direction == "x" else ("+y", "-y")


def bars_in(section: Section, side: SideName, span: Span = (-math.inf, math.inf)) -> Array:
    """The bars that lie within `span` across a wall, as rows of depth from an edge, place and area, by depth."""
    bars, along = section.bars, "xy".index(side[1])
    depths = np.abs(_edge(section, side) - bars[:, along])
    rows = np.column_stack([depths, bars[:, 1 - along], bars[:, 2]])[np.argsort(depths)]
    return rows[(rows[:, 1] >= span[0]) & (rows[:, 1] <= span[1])]


def bare_ratio(section: Section, side: SideName, strip: Span, area: float, row: float, spacing: float) -> float:
    """The steel ratio at the end of a leg with no zone, whose web has `row` of bars of `area` at `spacing`."""
    (depths, _, areas), thickness = bars_in(section, side, strip).T, strip[1] - strip[0]
    # Two spacings may hold three rows of the web. Anything more is a concentration.
    ratios = [row / spacing, (areas[depths <= 2 * spacing].sum() - row) / (2 * spacing)]
    heavy = depths[(areas > 1.1 * area) & (depths < _extent(section, side) / 4)]
    if heavy.size:  # over the length that is centered on those bars, as in ACI 318-19 Fig. R18.10.6.5
        ratios.append(areas[depths <= heavy[-1]].sum() / max(heavy[0] + heavy[-1], min(spacing, thickness)))
    return float(max(ratios) / thickness)


def modulus_across(section: Section, side: SideName, faces: ArrayLike, axis: Axis) -> float:
    """The least section modulus for bending the other way, of the points of an edge that lie at `faces` across it."""
    gross, along = section.properties, "xy".index(side[1])
    across = 1 - along
    inertia = np.array([[gross.I_y, gross.I_xy], [gross.I_xy, gross.I_x]])
    slope = np.linalg.inv(inertia if axis == "free" else np.diag(np.diag(inertia)))[across]
    to_edge = _edge(section, side) - gross.centroid[along]
    stress = slope[along] * to_edge + slope[across] * (np.asarray(faces) - gross.centroid[across])
    return float(1 / np.abs(stress).max())


def corners_at(section: Section, side: SideName) -> Array:
    """Where the corners of an edge lie across it."""
    hull, along = section.outline.hull, "xy".index(side[1])
    reach = hull[:, along] * (1 if side[0] == "+" else -1)
    return hull[reach >= reach.max() - 0.02 * np.ptp(reach), 1 - along]


def strips_at(section: Section, side: SideName) -> list[Span]:
    """Where the legs lie across the section, in the narrowest slice that is nearest to an edge."""
    widths, along = _widths(section, side)[_SKIP:-_SKIP], "xy".index(side[1])
    depth = (_SKIP + 0.5 + np.argmax(widths <= widths.min() * (1 + 1e-6) + 1e-9 * widths.max())) / _SLICES
    bounds, outline = section.properties.bounds, section.outline
    level = bounds[along] + (1 - depth if side[0] == "+" else depth) * _extent(section, side)
    cut = (outline.starts[:, along] < level) != (outline.ends[:, along] < level)
    starts, runs = outline.starts[cut], (outline.ends - outline.starts)[cut]
    faces = np.sort(starts[:, 1 - along] + runs[:, 1 - along] * (level - starts[:, along]) / runs[:, along])
    return [(low, high) for low, high in faces.reshape(-1, 2).tolist()]


def webs_along(section: Section, direction: str) -> list[Span]:
    """Where the legs lie. Those at the two edges differ in a wall that steps sideways."""
    if strips := sorted({strip for side in sides_along(direction) for strip in strips_at(section, side)}):
        return strips
    raise SectionError(f"no leg of the section runs its whole length along {direction}")


def flange_at(section: Section, side: SideName, width: float, reach: float) -> float | None:
    """The thickness of concrete wider than `width` that starts within `reach` of an edge."""
    wide, step = np.append(_widths(section, side) > width * (1 + SLACK), False), _extent(section, side) / _SLICES
    first = int(np.argmax(wide))  # a flange may stand a little back from the edge
    return (first + int(np.argmin(wide[first:]))) * step if wide[first] and first * step < reach else None


def has_flanges(section: Section, direction: str) -> bool:
    widths = _widths(section, sides_along(direction)[0])
    return bool(widths.max() > widths[_SKIP:-_SKIP].min() * (1 + SLACK))


def overhang_from(section: Section, direction: str, webs: Sequence[Span]) -> float:
    """The farthest that concrete lies from the face of a web."""
    low, high = section.properties.bounds["yx".index(direction) :: 2]
    return max(webs[0][0] - low, high - webs[-1][1], *((after[0] - before[1]) / 2 for before, after in pairwise(webs)))


def trimmed(section: Section, direction: str, webs: Sequence[Span], overhang: float) -> Section:
    """The section without the concrete and bars that lie farther than `overhang` from every web."""
    import shapely

    from calcpkg.section.validation import concrete_of

    across = "yx".index(direction)
    bands = np.tile(section.properties.bounds, (len(webs), 1))
    bands[:, [across, across + 2]] = np.add(webs, (-overhang, overhang))
    kept = shapely.union_all(shapely.box(*bands.T))
    pieces = [piece for piece in shapely.get_parts(concrete_of(section.solids, section.openings) & kept) if piece.area]
    bars = section.bars[shapely.contains_xy(kept.buffer(-1e-6 * overhang), *section.bars[:, :2].T)]  # none on the cut
    if not len(bars):
        raise SectionError(f"the section has no bars in legs along {direction}")
    return Section(
        [shapely.get_coordinates(piece.exterior)[:-1] for piece in pieces],
        bars,
        openings=[shapely.get_coordinates(ring)[:-1] for piece in pieces for ring in piece.interiors],
        f_c=section.materials.f_c,
        f_y=section.materials.f_y,
        code=section.code,
        ties=section.ties,
    )


def _edge(section: Section, side: SideName) -> float:
    return section.properties.bounds["xy".index(side[1]) + 2 * (side[0] == "+")]


def _extent(section: Section, side: SideName) -> float:
    low, high = section.properties.bounds["xy".index(side[1]) :: 2]
    return high - low


@lru_cache(maxsize=16)
def _widths(section: Section, side: SideName) -> Array:
    """The total width of the concrete in each slice, from the edge inward."""
    profile = Profile(section.outline, section.bars, side)
    return np.diff(profile.concrete_within(np.linspace(0, profile.extent, _SLICES + 1))) * _SLICES / profile.extent
