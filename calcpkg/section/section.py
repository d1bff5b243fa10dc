"""A reinforced concrete section, and what can be asked of it."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from calcpkg.section.curves import pm_curve, whole_surface
from calcpkg.section.errors import SectionError
from calcpkg.section.geometry import Properties
from calcpkg.section.integrator import Integrator
from calcpkg.section.materials import EPS_CU, PHI_TENSION, PROBABLE_FACTOR, Array, Indices, Materials
from calcpkg.section.results import Capacity, LoadCheck, StrainState
from calcpkg.section.sides import Side, direction_of
from calcpkg.section.states import strain_state
from calcpkg.section.strength import Direction, Found, Pick, Strength
from calcpkg.standards.editions import ACI_318, find_edition

Axis = Literal["free", "level"]
Level = Literal["nominal", "design", "probable"]
ControlPoint = Literal[
    "max_compression",
    "allowable_compression",
    "zero_stress",
    "half_yield",
    "balanced",
    "tension_controlled",
    "pure_bending",
    "max_tension",
]
CONTROL_POINTS: tuple[ControlPoint, ...] = get_args(ControlPoint)
MAX_LOAD = 1e30
_PURE_TENSION = 1e6  # a strain beyond which c is zero but for round-off

_Choice = TypeVar("_Choice", bound=str)


class Section:
    """Polygons of concrete, less openings, with bars given as rows of x, y and area.

    Units are in, ksi, kip and kip-in; under ACI 318M they are mm, MPa, N and N-mm. P is positive in compression, Mx
    compresses the +y side and My the +x side, about the gross centroid. Bad input raises `SectionError`.

    Each of `solids` and `openings` is an array (vertices, 2), and `bars` is an array (bars, 3). In the methods, P, Mx
    and My are numbers or arrays (n,) that broadcast together, and each result is an array (n,) unless noted.
    `side` is "+y", "-y", "+x", "-x", or degrees counterclockwise from +x. `axis` says whether the neutral axis is
    "free" to turn or held "level". docs/theory/section-solver.md explains the method.
    """

    def __init__(
        self,
        solids: Sequence[ArrayLike],
        bars: ArrayLike,
        *,
        f_c: float,
        f_y: float,
        openings: Sequence[ArrayLike] = (),
        code: str = "ACI 318-19",
        ties: Literal["tied", "spiral"] = "tied",
        _sizes: Sequence[tuple[str, float]] = (),
    ) -> None:
        from calcpkg.section import validation  # shapely is slow to import

        edition = find_edition(code, ACI_318)
        self.code, self.metric = edition.name, edition.metric
        self.ties = _one_of(ties, ("tied", "spiral"), "ties")
        self.materials = Materials(edition, f_c, f_y, ties == "spiral")
        validation.check_materials(self.materials)
        self.solids, self.openings = validation.rings_of(solids, "solids"), validation.rings_of(openings, "openings")
        concrete = validation.concrete_of(self.solids, self.openings)
        self.bars = validation.rows_of(bars, 3, ("bars",), "bars must be a list of one or more [x, y, area]")
        diameters = np.array([diameter for _, diameter in _sizes]) if _sizes else np.zeros(len(self.bars))
        validation.check_bars(self.bars, diameters, concrete, self.openings)
        self.bar_sizes = tuple(name for name, _ in _sizes) or ("",) * len(self.bars)
        self.bar_diameters: Array = np.where(diameters, diameters, np.sqrt(4 / np.pi * self.bars[:, 2]))
        self.outline = validation.outline_of(concrete)
        self.properties: Properties = self.outline.properties()

        rules = self.materials
        self.A_st = math.fsum(self.bars[:, 2])
        self.P_o = rules.block_stress * (self.properties.area - self.A_st) + rules.f_y_axial * self.A_st
        self.phiP_max = rules.axial_cap * rules.phi_compression * self.P_o
        self.phiP_t = PHI_TENSION * f_y * self.A_st

    def check(self, P: ArrayLike, Mx: ArrayLike = 0, My: ArrayLike = 0, *, axis: Axis = "free") -> LoadCheck:
        """Both ratios of each factored load, and the state that governs."""
        loads = _columns(P, Mx, My)
        found = self._on_rays(loads, axis)
        c, angle, eps_t, phi = self._describe(found.slope)
        phi[np.isnan(phi) & loads.any(axis=0)] = self.materials.phi_compression
        ratios = 1 / found.distance
        return LoadCheck(ratios, self._moment_ratios(loads, ratios, axis), found.states, c, angle, eps_t, phi)

    def ratio(self, P: ArrayLike, Mx: ArrayLike = 0, My: ArrayLike = 0, *, axis: Axis = "free") -> Array:
        """Each load over the design strength along its ray from the origin, axial cap included."""
        return 1 / self._on_rays(_columns(P, Mx, My), axis).distance

    def moment_ratio(self, P: ArrayLike, Mx: ArrayLike = 0, My: ArrayLike = 0, *, axis: Axis = "free") -> Array:
        """Mu/φMn at constant Pu, by the least φMn. NaN where Pu cannot be carried with no moment."""
        return self.check(P, Mx, My, axis=axis).moment_ratio

    def _moment_ratios(self, loads: Array, on_rays: Array, axis: Axis) -> Array:
        design, ratios = self._strength("design"), np.zeros(loads.shape[1])
        for rows, level in _planes(loads, axis):
            carried = design.carries(loads[0, rows], level)
            ratios[rows[~carried]] = np.nan
            rows = rows[carried & loads[1:, rows].any(axis=0)]
            moments = np.hypot(loads[1, rows], loads[2, rows])
            strengths = design.at_axial(loads[0, rows], loads[:0:-1, rows] / moments, level).distance
            ratios[rows] = moments / np.where(strengths > 1e-9 * abs(loads[0, rows]), strengths, np.nan)
        # A load outside the surface has crossed it on the way from no moment, though the search missed that fold.
        if len(missed := np.flatnonzero((on_rays > 1) & (ratios > 0) & (ratios < 1))):
            (P, Mx, My), inside, step = loads[:, missed], np.zeros(len(missed)), 1.0
            while (step := step / 2) > 1e-4:
                inside += step * (self.ratio(P, (inside + step) * Mx, (inside + step) * My, axis=axis) <= 1)
            ratios[missed] = 1 / (inside + step)
        return ratios

    def capacity(
        self,
        P: ArrayLike,
        side: Side = "+y",
        *,
        strength: Level = "design",
        axis: Axis = "free",
        pick: Pick | None = None,
    ) -> Capacity:
        """The moment strength at each P with `side` compressed. With a free axis, the other moment is zero.

        Of several states `pick` takes the "weakest", "strongest" or "deepest": by default the weakest, but the
        strongest for probable strength, which is a demand on something else.
        """
        (axial,), direction, surface = _columns(P), direction_of(side), self._strength(strength)
        pick = pick or ("strongest" if strength == "probable" else "weakest")
        directions = np.broadcast_to(np.array(direction)[:, None], (2, len(axial)))
        level = direction if _is_level(axis) else None
        found = surface.at_axial(axial, directions, level, _one_of(pick, get_args(Pick), "pick"))
        c, angle, eps_t, phi = self._describe(found.slope)
        phi = phi if surface.factored else phi * 0 + 1
        moments = np.outer(direction[::-1], found.distance) + 0.0
        if level:
            across = np.array([direction[0], -direction[1]])
            cross = across @ surface.integrator.to_loads(surface.integrator.forces(found.slope))[1:] * phi
            moments += np.outer(across, cross)
        return Capacity(found.distance, moments[0], moments[1], c, angle, eps_t, phi, found.states)

    def state(self, c: float | ControlPoint, side: Side = "+y", *, probable: bool = False) -> StrainState:
        """The hand calculation with the neutral axis level at depth `c`, or at a control point."""
        direction, integrator = direction_of(side), self._probable if probable else self._nominal
        if isinstance(c, str):
            if _one_of(c, CONTROL_POINTS, "the control point") == "max_compression" and not probable:
                integrator = self._integrator(self.materials.f_y_axial)
            c = self._control_depth(c, direction, probable)
        elif not 0 <= c < MAX_LOAD:
            raise SectionError(f"the depth of the neutral axis cannot be {c:g}")
        return strain_state(integrator, self.bars[:, 2], direction, float(c))

    def control_points(self, side: Side = "+y") -> dict[str, StrainState]:
        """The eight control points, from pure compression to pure tension, with the neutral axis level."""
        return {name: self.state(name, side) for name in CONTROL_POINTS}

    def curve(self, side: Side = "+y", *, strength: Level = "design", axis: Axis = "free") -> Array:
        """Rows of P, Mx, My along the P-M curve with `side` compressed, from tension to compression."""
        return pm_curve(self._strength(strength), direction_of(side), _is_level(axis))

    def contour(self, P: float, *, strength: Level = "design", points: int = 180) -> Array:
        """Rows of P, Mx, My around the surface at one P; none where P is beyond it."""
        return self._strength(strength).contour(float(_columns(P)[0, 0]), points).T

    def surface(self, *, strength: Level = "design", rings: int = 40, points: int = 72) -> Array:
        """A net over the surface, from pure tension to the greatest compression, as an array (rings, points, 3)."""
        if rings < 5 or points < 3:
            raise SectionError("a surface needs at least 5 rings of 3 points")
        return whole_surface(self._strength(strength), rings, points)

    def _on_rays(self, loads: Array, axis: Axis) -> Found:
        count = loads.shape[1]
        found = Found(np.full(count, np.inf), np.full((2, count), np.nan), np.zeros(count, np.intp))
        size = abs(loads).max(axis=0)
        for rows, level in _planes(loads, axis):
            rows = rows[size[rows] > 1 / MAX_LOAD]
            part = self._strength("design").on_rays(loads[:, rows], level)
            weaker = part.distance < found.distance[rows]
            rows = rows[weaker]
            found.distance[rows], found.states[rows] = part.distance[weaker], part.states[weaker]
            found.slope[:, rows] = part.slope[:, weaker]
        return found

    def _describe(self, slopes: Array) -> tuple[Array, Array, Array, Array]:
        x, y = self._nominal.to_image @ slopes
        eps_t = self._nominal.eps_t(slopes)
        c, angle = 1 / np.hypot(x, y), np.round(np.degrees(np.arctan2(y, x)), 7) % 360
        pulled = eps_t > _PURE_TENSION
        c[pulled], angle[pulled] = 0, np.nan
        return c, angle, np.where(pulled, np.inf, eps_t), self._nominal.phi(slopes)

    def _control_depth(self, name: ControlPoint, direction: Direction, probable: bool) -> float:
        rules, corners = self.materials, self.outline.hull @ direction
        if name in ("allowable_compression", "pure_bending"):
            axial = self.phiP_max if name == "allowable_compression" else 0.0
            surface = self._strength("probable" if probable else "design")
            found = surface.at_axial(np.array([axial]), np.array(direction)[:, None], direction)
            return float(self._describe(found.slope)[0][0])
        eps_t = {
            "max_compression": -rules.f_y_axial / rules.E_s,
            "zero_stress": 0,
            "half_yield": rules.eps_ty / 2,
            "balanced": rules.eps_ty,
            "tension_controlled": rules.eps_tension_controlled,
            "max_tension": np.inf,
        }[name]
        c = (corners.max() - (self.bars[:, :2] @ direction).min()) * EPS_CU / (EPS_CU + eps_t)
        return float(max(c, np.ptp(corners) / rules.beta_1) if name == "max_compression" else c)

    def _strength(self, level: Level) -> Strength:
        return self._strengths[_one_of(level, get_args(Level), "strength")]

    @cached_property
    def _strengths(self) -> dict[str, Strength]:
        return {
            "nominal": Strength(self._nominal, False),
            "design": Strength(self._nominal, True, self.phiP_max),
            "probable": Strength(self._probable, False),
        }

    @cached_property
    def _nominal(self) -> Integrator:
        return self._integrator(self.materials.f_y)

    @cached_property
    def _probable(self) -> Integrator:
        return self._integrator(PROBABLE_FACTOR * self.materials.f_y)

    def _integrator(self, f_y: float) -> Integrator:
        return Integrator(self.outline, self.properties, self.bars, self.materials, f_y)


def _columns(*values: ArrayLike) -> Array:
    try:
        loads = np.array(np.broadcast_arrays(*(np.atleast_1d(value) for value in values)), dtype=np.float64)
    except (TypeError, ValueError):
        raise SectionError("P, Mx and My must be numbers, or arrays of one length") from None
    if loads.ndim > 2:
        raise SectionError("P, Mx and My must be numbers, or arrays of one dimension")
    for load in np.flatnonzero(~(abs(loads) < MAX_LOAD).all(axis=0)).tolist():
        raise SectionError(f"load {load + 1} is empty, or too large to be right", ("loads", load))
    return loads


def _planes(loads: Array, axis: Axis) -> Iterator[tuple[Indices, Direction | None]]:
    """The loads that bend toward each side. A load with no moment is tried about both axes."""
    if not _is_level(axis):
        yield np.arange(loads.shape[1]), None
        return
    _, about_x, about_y = loads
    for load in np.flatnonzero((about_x != 0) & (about_y != 0)).tolist():
        raise SectionError(
            f"load {load + 1} has both Mx and My, but a level neutral axis serves one moment at a time",
            ("loads", load),
            "let the axis turn freely, or check the two moments as separate loads",
        )
    for level, rows in (
        ((0.0, 1.0), (about_y == 0) & (about_x >= 0)),
        ((0.0, -1.0), about_x < 0),
        ((1.0, 0.0), (about_x == 0) & (about_y >= 0)),
        ((-1.0, 0.0), about_y < 0),
    ):
        if rows.any():
            yield np.flatnonzero(rows), level


def _is_level(axis: Axis) -> bool:
    return _one_of(axis, get_args(Axis), "axis") == "level"


def _one_of(value: _Choice, choices: Sequence[str], name: str) -> _Choice:
    if value not in choices:
        raise SectionError(f'{name} cannot be "{value}"', (name,), f"use one of {', '.join(choices)}")
    return value
