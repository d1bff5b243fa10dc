"""A number or vector with a dimension."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcpkg.errors import InputError
from calcpkg.units.registry import LEVEL, NO_DIMENSION, Dimension, System, Unit, parse_unit, unit_of

Magnitude = float | NDArray[np.float64]

# name: the default unit in US and in SI projects
KINDS: dict[str, tuple[str, str]] = {
    "number": ("", ""),
    "length": ("in", "mm"),
    "area": ("in^2", "mm^2"),
    "volume": ("in^3", "mm^3"),
    "inertia": ("in^4", "mm^4"),
    "force": ("kip", "kN"),
    "moment": ("kip-ft", "kN-m"),
    "stress": ("ksi", "MPa"),
    "line_load": ("kip/ft", "kN/m"),
    "unit_weight": ("pcf", "kN/m^3"),
    "rigidity": ("kip-in^2", "kN-m^2"),
    "time": ("s", "s"),
    "frequency": ("Hz", "Hz"),
    "velocity": ("ft/s", "m/s"),
    "acceleration": ("g", "g"),
    "mass": ("kip-s^2/ft", "tonne"),
    "temperature": ("degF", "degC"),
    "temperature_level": ("tempF", "tempC"),
}
_BASE_UNITS = {"US": ("kip", "in", "s", "degF"), "SI": ("N", "mm", "s", "degC")}


@dataclass(slots=True, eq=False)  # not frozen, which would take four times as long to make; but never changed
class Quantity:
    """A magnitude in N, m, s and radians. `unit` is the one to print it in, where it has one.

    A table's empty cell is NaN, which the evaluator refuses to compute with.
    """

    si: Magnitude
    dimension: Dimension = NO_DIMENSION
    unit: Unit | None = None
    digits: int | None = None  # significant figures to print, where they differ from the project's
    decimals: int | None = None  # to print as a result, where its line asks for them

    @property
    def is_vector(self) -> bool:
        return isinstance(self.si, np.ndarray)

    def to(self, unit: Unit | str) -> Magnitude:
        """The magnitude in `unit`."""
        target = parse_unit(unit) if isinstance(unit, str) else unit
        if target.dimension != self.dimension:
            raise InputError(f"{describe_dimension(self)} cannot be converted to {target or 'a plain number'}")
        if target.offset:
            return _magnitude(np.round((self.si - target.offset) / target.size, 10) + 0.0)
        return self.si / target.size

    def scalar(self, unit: Unit | str = "") -> float:
        """The magnitude in `unit`, of a quantity that is known to be one number."""
        return float(self.to(unit))

    def array(self, unit: Unit | str = "") -> NDArray[np.float64]:
        """The magnitudes in `unit`; one number gives an array of one."""
        return np.atleast_1d(self.to(unit))

    def with_si(self, si: ArrayLike) -> "Quantity":
        """Other magnitudes of the same dimension and unit."""
        return Quantity(si if type(si) is float else _magnitude(si), self.dimension, self.unit, self.digits)


def quantity(magnitude: ArrayLike, unit: Unit | str = "", *, keep_unit: bool = True) -> Quantity:
    """A quantity from magnitudes in `unit`. Without `keep_unit` it prints in the project's default unit."""
    given = parse_unit(unit) if isinstance(unit, str) else unit
    si = _magnitude(magnitude) * given.size
    if given.offset:
        si = si + given.offset
    return Quantity(si, given.dimension, given if keep_unit and given.factors else None)


def negative_literal(typed: Quantity) -> Quantity:
    """A typed value with a minus sign before it. That of a temperature level counts from its scale's zero."""
    si = 2 * (typed.unit.offset if typed.unit else 0.0) - typed.si
    if typed.dimension == LEVEL and np.any(si < 0):
        raise InputError("this temperature is below absolute zero")
    return typed.with_si(si)


def _magnitude(values: ArrayLike) -> Magnitude:
    if isinstance(values, float):
        return float(values)
    array = np.asarray(values, dtype=np.float64)
    return array if array.ndim else float(array)


def is_plain(value: Quantity) -> bool:
    """A number with no unit at all: no angle, and no percentage."""
    return value.unit is None and value.dimension == NO_DIMENSION


def is_degrees(value: object) -> bool:
    """Whether it is an angle that prints in degrees. Its magnitude is in radians all the same."""
    return isinstance(value, Quantity) and value.unit is not None and value.unit.factors == (("deg", 1),)


def lacks_degrees(value: Quantity) -> bool:
    """Whether a plain number beside an angle in degrees cannot be meant as radians: it is whole, or over a turn."""
    size = np.abs(value.si)
    return is_plain(value) and bool(np.any((size > 2 * math.pi + 1e-9) | ((size == np.round(size)) & (size > 0))))


@lru_cache(maxsize=1024)
def kind_of(dimension: Dimension) -> str | None:
    """The engineer's word for a dimension, as sheets declare it."""
    return next((kind for kind, (unit, _) in KINDS.items() if parse_unit(unit).dimension == dimension), None)


@lru_cache(maxsize=1024)
def default_unit(dimension: Dimension, system: System) -> Unit:
    if kind := kind_of(dimension):
        return parse_unit(KINDS[kind][system == "SI"])
    return unit_of(tuple((name, power) for name, power in zip(_BASE_UNITS[system], dimension, strict=True) if power))


def describe_dimension(value: Quantity) -> str:
    """For messages: "a force (kip)"."""
    if value.dimension == NO_DIMENSION:
        return "an angle" if value.unit and value.unit.is_angle else "a plain number"
    unit = value.unit or default_unit(value.dimension, "US")
    kind = kind_of(value.dimension)
    return f"{with_article(kind)} ({unit})" if kind else f"a quantity in {unit}"


def with_article(kind: str) -> str:
    """For messages: an area, a line load."""
    return f"{'an' if kind[0] in 'aeio' else 'a'} {kind.replace('_', ' ')}"
