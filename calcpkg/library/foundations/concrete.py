"""The forces on the critical sections of a footing's concrete."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from calcpkg.analysis.footing_loads import FORCES, LoadedFooting, cut_forces
from calcpkg.analysis.punching import Perimeter, perimeters
from calcpkg.analysis.soil_pressure import Array, rectangle
from calcpkg.language.functions import builtin, common_shape
from calcpkg.language.kinds import Conditions, Forces, Length, Moments, Numbers, Stress, Texts
from calcpkg.language.values import Column, Record, Table, Value, cells, objects
from calcpkg.library.building.values import ComputedValue, plain
from calcpkg.structure.footings import Footing, Footprint
from calcpkg.units.quantity import Quantity


@dataclass(frozen=True, eq=False)
class LoadingValue(ComputedValue):
    """A footing with the forces of what stands on it. Its vectors have a value for each combination."""

    kind: ClassVar[str] = "loading"
    footing: Footing
    forces: Array  # as a LoadedFooting's
    dead_factors: Array
    cases: tuple[str, ...]
    seismic: tuple[bool, ...]
    is_single: bool = False  # its forces were given as single values, and so are those that it gives
    _solved: dict[float, LoadedFooting] = field(default_factory=dict)

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        def total(index: int, unit: str) -> Callable[[], Value]:
            return lambda: self.vector(self.under(0).totals[:, index], unit)

        def extent(axis: int) -> Callable[[], Value]:
            return lambda: plain(np.ptp([one.box[axis::2] for one in self.footing.footprints]), "m")

        return {
            **{name: total(index, "N" if name[0] in "PV" else "N-m") for index, name in enumerate(FORCES)},
            "f_D": lambda: self.vector(self.dead_factors),
            "case": lambda: self.cases[0] if self.is_single else objects(self.cases),
            "c_x": extent(0),
            "c_y": extent(1),
            "seismic_tension": lambda: bool((self.under(0).stress_ranges[np.array(self.seismic), :, 0] < -1).any()),
        }

    def summary(self) -> str:
        names = ", ".join(one.name for one in self.footing.footprints)
        return f"forces of {names} in {len(self.cases)} combination{'s' * (len(self.cases) != 1)}"

    def under(self, weight: float) -> LoadedFooting:
        """With the unfactored weight of the footing and what lies on it, for a unit of area."""
        if weight not in self._solved:
            self._solved[weight] = LoadedFooting(self.footing, self.forces, self.dead_factors * weight)
        return self._solved[weight]

    def vector(self, values: Array, unit: str = "") -> Quantity:
        return plain(values[0] if self.is_single else values, unit)


@dataclass(frozen=True, eq=False)
class PerimeterValue(ComputedValue):
    """A critical section for two-way shear, with its forces in each combination."""

    kind: ClassVar[str] = "perimeter"
    perimeter: Perimeter
    loading: LoadingValue
    forces: Array

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        one, vector = self.perimeter, self.loading.vector
        return {
            "b_o": lambda: plain(one.length, "m"),
            "b_x": lambda: plain(np.ptp(one.outline[:, 0]), "m"),
            "b_y": lambda: plain(np.ptp(one.outline[:, 1]), "m"),
            "J_x": lambda: plain(one.inertia[1, 1], "m^4"),
            "J_y": lambda: plain(one.inertia[0, 0], "m^4"),
            "beta": lambda: plain(one.aspect_ratio),
            "position": lambda: ("interior", "edge", "corner")[len(one.free_edges)],
            "P": lambda: vector(self.loading.forces[:, one.group, 0].sum(axis=1), "N"),
            "V": lambda: vector(self.forces[:, 0], "N"),
            "M_x": lambda: vector(self.forces[:, 2], "N-m"),
            "M_y": lambda: vector(self.forces[:, 1], "N-m"),
            "case": lambda: self.loading.field("case"),
        }

    def summary(self) -> str:
        return f"around {self.perimeter.name}"


@builtin(private=True)
def rectangle_loading(
    *,
    name: str,
    L_x: Length,
    L_y: Length,
    h: Length,
    c_x: Length,
    c_y: Length,
    x: Length,
    y: Length,
    P: Forces,
    V_x: Forces,
    V_y: Forces,
    M_x: Moments,
    M_y: Moments,
    f_D: Numbers,
    seismic: Conditions,
    case: Texts | None,
) -> LoadingValue:
    """A footing under one rectangular column or wall, whose center is at `x` and `y` from its own."""
    given = (P, V_x, V_y, plain(0), M_x, M_y, f_D, seismic)
    shape = common_shape([*given, case])
    *forces, factors, is_seismic = (np.broadcast_to(cells(one), shape).ravel() for one in given)
    corners = rectangle(np.array([c_x.si, c_y.si])) + np.array([x.si, y.si])
    footprint = Footprint(f"the {name}", (tuple((float(a), float(b)) for a, b in corners),))
    footing = Footing("", (float(L_x.si), float(L_y.si)), float(h.si), (footprint,))
    numbered = [f"combination {number + 1}" for number in range(len(factors))]
    cases = numbered if case is None else np.broadcast_to(cells(case), shape).ravel().tolist()
    stacked = np.column_stack(forces)[:, None]
    return LoadingValue(footing, stacked, factors, tuple(cases), tuple(is_seismic.tolist()), not shape)


@builtin(private=True)
def section_forces(
    loading: LoadingValue, weight: Stress, axis: Literal["x", "y"], face: Literal["bottom", "top"], d: Length
) -> Record:
    """The largest moment `M` and shear `V` across the whole width, with a face in tension, and where they act.

    `l` and `M_l` are the two overhangs and their largest moments.
    """
    found = cut_forces(loading.under(float(weight.si)), "xy".index(axis), float(d.si), top=face == "top")
    fields: dict[str, Value] = {
        "M": loading.vector(found.moment, "N-m"),
        "V": loading.vector(found.shear, "N"),
        "x_M": loading.vector(found.moment_at, "m"),
        "x_V": loading.vector(found.shear_at, "m"),
        "l": plain(found.overhangs, "m"),
        "M_l": plain(found.overhang_moments, "N-m"),
    }
    return Record(fields, f"sections across {axis}")


@builtin(private=True)
def punching_sections(loading: LoadingValue, weight: Stress, d: Length) -> Table:
    """A row for each critical section for two-way shear, the outermost first."""
    loaded, found = loading.under(float(weight.si)), perimeters(loading.footing, float(d.si))
    columns: dict[str, Column] = {
        "around": objects([one.name for one in found]),
        "perimeter": objects([PerimeterValue(one, loading, one.forces(loaded)) for one in found]),
    }
    return Table(columns, "the critical sections")


@builtin(elementwise=("V", "M_x", "M_y"), private=True)
def eccentric_shear(perimeter: PerimeterValue, V: Forces, M_x: Moments, M_y: Moments) -> Quantity:
    """What moments add to the size of the mean stress of `V`, at the worst corner of a critical section."""
    one = perimeter.perimeter
    mean = cells(V) / (one.length * one.depth)
    stresses = mean[:, None] + one.moment_stresses(np.column_stack([cells(M_y), cells(M_x)]))
    return plain(np.abs(stresses).max(axis=1) - np.abs(mean), "Pa")
