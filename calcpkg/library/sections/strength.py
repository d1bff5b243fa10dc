"""The strength of sections, row by row."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

import numpy as np

from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Forces, Kind, Lengths, Moments
from calcpkg.library.sections.rows import Sections, by_section
from calcpkg.library.sections.values import SectionValue
from calcpkg.section.materials import Array
from calcpkg.section.section import Axis, Level
from calcpkg.section.sides import SIDES, Profile, SideName, elastic_stresses, level_stress
from calcpkg.structure.measures import edge_at
from calcpkg.structure.planes import thinnest_within
from calcpkg.units.quantity import Quantity, quantity

Signs = Annotated[Quantity, Kind("quantity", True)]

_ZERO = quantity(0.0, "N-m", keep_unit=False)
_NOISY_BITS = 20  # of the 52 of a float; the rest hold nine figures
_LOADS = ("section", "P", "Mx", "My")
_AT_AXIAL = ("section", "P", "sign")
_WITHIN = ("section", "depth", "sign")


@builtin(elementwise=_LOADS)
def pm_ratio(section: Sections, P: Forces, Mx: Moments = _ZERO, My: Moments = _ZERO, axis: Axis = "free") -> Quantity:
    """The load over the design strength along its ray from the origin, axial cap included."""
    return by_section(partial(_ratios, axis), "number", section, P, Mx, My, mirrors=True)


def _ratios(axis: Axis, section: SectionValue, P: Array, Mx: Array, My: Array) -> Array:
    """Loads that agree but for round-off are solved once. Combinations of every sign on mirrored piers make many."""
    loads = np.array([P, Mx, My])
    if axis == "level" and (loads[1:] != 0).all(axis=0).any():  # the error counts the loads as given
        return section.section.ratio(*loads, axis=axis)
    keys = ((loads + 0.0).view(np.int64) + 2 ** (_NOISY_BITS - 1)) >> _NOISY_BITS
    order = np.lexsort(keys)
    is_new = np.append(True, np.diff(keys[:, order]).any(axis=0))
    ratios = np.empty(len(order))
    ratios[order] = section.section.ratio(*loads[:, order[is_new]], axis=axis)[np.cumsum(is_new) - 1]
    return ratios


@builtin(elementwise=_LOADS)
def moment_ratio(
    section: Sections, P: Forces, Mx: Moments = _ZERO, My: Moments = _ZERO, axis: Axis = "free"
) -> Quantity:
    """Mu/φMn at constant Pu; an error where Pu cannot be carried with no moment, which `load_check` leaves empty."""
    return by_section(lambda s, *loads: s.section.moment_ratio(*loads, axis=axis), "number", section, P, Mx, My)


@builtin(elementwise=("section", "P", "M"))
def uniaxial_ratio(section: Sections, P: Forces, M: Moments, side: SideName, axis: Axis = "free") -> Quantity:
    """`pm_ratio` for one moment, which compresses `side` where it is positive."""
    x, y = SIDES[side]
    # A trace of moment keeps a load that has none in this plane.
    size = np.where(M.si == 0, 1e-200, M.si)
    return by_section(
        partial(_ratios, axis), "number", section, P, M.with_si(size * y), M.with_si(size * x), mirrors=True
    )


@builtin(elementwise=_AT_AXIAL, symbol="M_n")
def nominal_moment(
    section: Sections, P: Forces, side: SideName, axis: Axis = "free", sign: Signs | None = None
) -> Quantity:
    """Mn at Pn = P with `side` compressed, or the opposite side where `sign` is negative."""
    return _moment("nominal", section, P, side, axis, sign)


@builtin(elementwise=_AT_AXIAL, symbol="phiM_n")
def design_moment(
    section: Sections, P: Forces, side: SideName, axis: Axis = "free", sign: Signs | None = None
) -> Quantity:
    """φMn at φPn = P; the least, where the curve folds."""
    return _moment("design", section, P, side, axis, sign)


@builtin(elementwise=_AT_AXIAL, symbol="M_pr")
def probable_moment(
    section: Sections, P: Forces, side: SideName, axis: Axis = "free", sign: Signs | None = None
) -> Quantity:
    """Mpr at P, with the steel yielding at 1.25 fy and φ = 1."""
    return _moment("probable", section, P, side, axis, sign)


def _moment(
    level: Level, section: Sections, P: Quantity, side: SideName, axis: Axis, sign: Quantity | None
) -> Quantity:
    """Zero where no state with this P has a moment toward the side."""

    def moment(one: SectionValue, P: Array, side: SideName) -> Array:
        values, rows = np.unique(P, return_inverse=True)
        return np.fmax(one.section.capacity(values, side, strength=level, axis=axis).M, 0)[rows]

    return by_section(moment, "moment", section, P, side=side, sign=sign, mirrors=True)


@builtin(elementwise=_AT_AXIAL, symbol="c")
def neutral_axis_depth(
    section: Sections, P: Forces, side: SideName, axis: Axis = "free", sign: Signs | None = None
) -> Quantity:
    """c at Pn = P and Mn; the deepest, where there are several. It is measured square to the neutral axis."""

    def depth(one: SectionValue, P: Array, side: SideName) -> Array:
        values, rows = np.unique(P, return_inverse=True)
        c = one.section.capacity(values, side, strength="nominal", axis=axis, pick="deepest").c
        if (missing := np.isnan(c)).any():  # near the axial strength no state has the other moment zero
            level = one.section.capacity(values[missing], side, strength="nominal", axis="level", pick="deepest").c
            beyond = np.where(values[missing] > 0, one.section.state("max_compression", side).c, 0)
            c[missing] = np.where(np.isnan(level), beyond, level)
        return c[rows]

    return by_section(depth, "length", section, P, side=side, sign=sign, mirrors=True)


@builtin(elementwise=_LOADS)
def elastic_stress(section: Sections, P: Forces, Mx: Moments = _ZERO, My: Moments = _ZERO) -> Quantity:
    """The greatest compressive stress on the gross, elastic section."""

    def stress(one: SectionValue, *loads: Array) -> Array:
        return elastic_stresses(one.section.outline, one.section.properties, *loads).max(axis=0)

    return by_section(stress, "stress", section, P, Mx, My)


@builtin(elementwise=("section", "P", "M"))
def fiber_stress(section: Sections, P: Forces, M: Moments, side: SideName, axis: Axis = "free") -> Quantity:
    """The elastic stress on the gross section at the fiber that M compresses, which is `side` where M is positive."""
    x, y = SIDES[side]

    def stress(one: SectionValue, P: Array, M: Array) -> Array:
        outline, gross = one.section.outline, one.section.properties
        if axis == "level":
            return level_stress(outline, gross, P, M, side)
        return elastic_stresses(outline, gross, P, M * y, M * x).max(axis=0)

    return by_section(stress, "stress", section, P, M)


@builtin(elementwise=_WITHIN)
def steel_within(section: Sections, side: SideName, depth: Lengths, sign: Signs | None = None) -> Quantity:
    """The area of the bars whose centers are within `depth` of a side."""
    return by_section(lambda s, z, at: s.profile(at).steel_within(z), "area", section, depth, side=side, sign=sign)


@builtin(elementwise=_WITHIN)
def concrete_within(section: Sections, side: SideName, depth: Lengths, sign: Signs | None = None) -> Quantity:
    """The gross area within `depth` of a side."""
    return by_section(lambda s, z, at: s.profile(at).concrete_within(z), "area", section, depth, side=side, sign=sign)


@builtin(elementwise=_WITHIN)
def mean_width(section: Sections, side: SideName, depth: Lengths, sign: Signs | None = None) -> Quantity:
    """The width of the narrowest leg, averaged over `depth` from a side."""
    return by_section(partial(_width, Profile.mean_width), "length", section, depth, side=side, sign=sign)


@builtin(elementwise=_WITHIN)
def least_width(section: Sections, side: SideName, depth: Lengths, sign: Signs | None = None) -> Quantity:
    """The least width of any leg within `depth` of a side."""
    return by_section(partial(_width, Profile.least_width), "length", section, depth, side=side, sign=sign)


def _width(measure: Callable[[Profile, Array], Array], section: SectionValue, depths: Array, side: SideName) -> Array:
    """A slice through the corner of a skew leg is no width of a wall, so there the thinnest leg counts instead."""
    wall = (section.whole or section).model
    if not wall or all(leg.direction != "skew" for leg in wall.legs):
        return measure(section.profile(side), depths)
    edge, axis = edge_at(section.section, side), "xy".index(side[1])
    return np.array([thinnest_within(wall, axis, (edge - depth, edge + depth)) for depth in depths.tolist()])


@builtin(elementwise=("section",))
def extent(section: Sections, side: SideName) -> Quantity:
    """The overall length from a side to the opposite one."""
    return by_section(lambda s, at: s.profile(at).extent, "length", section, side=side)


@builtin(elementwise=("section", "sign"))
def steel_depth(section: Sections, side: SideName, sign: Signs | None = None) -> Quantity:
    """d_t: the depth from a side to the farthest bar."""
    return by_section(lambda s, at: s.profile(at).steel_depth, "length", section, side=side, sign=sign)
