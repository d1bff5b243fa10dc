"""Arithmetic and comparison of quantities: dimensions are checked, and the unit to print follows the operands."""

import math
import operator
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.batch import uniform
from calcpkg.language.kinds import is_bare_zero
from calcpkg.language.temperatures import LEVEL_HINT, add_to_level, level_error
from calcpkg.units.quantity import Quantity, describe_dimension, is_degrees, is_plain, kind_of, lacks_degrees
from calcpkg.units.registry import ANGLES, FREQUENCY, LEVEL, NO_DIMENSION, Dimension, Unit, combine, parse_unit, unit_of

ROUND_OFF = 1e-12  # relative; what a conversion of units can leave, with room to spare
PASSING = 1 + ROUND_OFF  # the largest ratio that passes
MAX_UNIT_POWER = 24
EMPIRICAL_HINT = "an empirical formula takes plain numbers: divide by the unit first, as in (h_n / 1 ft)^0.75"
FREQUENCY_HINT = "they differ by 2 pi: write omega / (2 * pi) for Hz, or 2 * pi * f for rad/s"


def alike(values: Sequence[Quantity], verb: str) -> Quantity:
    """Refuses quantities of different dimensions. Gives a zero with the dimension and unit that they share."""
    first, last = values[0], values[-1]
    is_pair = len(values) == 2 and first.dimension == last.dimension and first.unit is last.unit  # as most are
    if is_pair and (first.unit is None or first.dimension not in (NO_DIMENSION, FREQUENCY)):
        return Quantity(0.0, first.dimension, first.unit)
    sized = [value for value in values if not is_bare_zero(value)] or values[:1]
    first = sized[0]
    if first.dimension == LEVEL and len(sized) < len(values):
        raise InputError(f"cannot {verb} a temperature level and a bare 0", hint="write 0 tempC or 0 tempF")
    for value in sized[1:]:
        if value.dimension != first.dimension:
            message = f"cannot {verb} {describe_dimension(first)} and {describe_dimension(value)}"
            raise InputError(message, hint=mismatch_hint(first, value))
    one_unit = all(value.unit is first.unit or value.unit == first.unit for value in sized)
    if first.dimension == FREQUENCY:
        typed = {unit.counts for value in sized if (unit := value.unit) and not unit.uncertain}
        if {"cycles", "radians"} <= typed:
            raise InputError(f"cannot {verb} a frequency in Hz and one in rad/s", hint=FREQUENCY_HINT)
    if first.dimension != NO_DIMENSION:
        return Quantity(0.0, first.dimension, first.unit if one_unit else None)
    angles = [unit for value in sized if (unit := value.unit) and unit.is_angle]
    angle = next((unit for unit in angles if unit.uncertain and unit == angles[0]), angles[0]) if angles else None
    if angle and str(angle) == "deg" and any(map(lacks_degrees, sized)):
        hint = "write the unit, as in 90 deg or pitch / 30 deg"
        raise InputError(f"cannot {verb} an angle and a plain number", hint=hint)
    return Quantity(0.0, NO_DIMENSION, angle or (first.unit if one_unit else None))


def mismatch_hint(*values: Quantity) -> str:
    if any(value.dimension == LEVEL for value in values):
        return LEVEL_HINT
    if any(power != round(power) for value in values for power in value.dimension):
        return EMPIRICAL_HINT
    return "a number may lack its unit" if any(value.dimension == NO_DIMENSION for value in values) else ""


def add(a: Quantity, b: Quantity, sign: int) -> Quantity:
    if (a.dimension[3] or b.dimension[3]) and LEVEL in (a.dimension, b.dimension):
        return add_to_level(a, b, sign)
    model = alike((a, b), "add" if sign > 0 else "subtract")
    first: Any = a.si
    total = first + sign * b.si
    # 12 in - 1 ft is zero, not the round-off of two conversions.
    return model.with_si(total * (abs(total) > 1e-15 * abs(first)) + 0.0)


def multiply(a: Quantity, b: Quantity, power: int) -> Quantity:
    """a × b, or a / b with a power of -1. A division by zero gives infinity or NaN, for the caller to refuse."""
    if (a.dimension[3] or b.dimension[3]) and LEVEL in (a.dimension, b.dimension):
        raise level_error("multiply or divide")
    dimension = a.dimension if b.dimension == NO_DIMENSION else _bounded(combine(a.dimension, b.dimension, power))
    si = a.si * b.si if power > 0 else a.si / b.si if type(b.si) is float and b.si else np.divide(a.si, b.si)
    return Quantity(0.0, dimension, _product_unit(a, b, power, dimension)).with_si(si)


def scales_degrees(angle: Quantity, number: Quantity, power: int) -> bool:
    """Whether it shrinks an angle as pitch / 30 and 0.02 * pitch do, unlike theta / 2, 360 deg / n and 0.1 * 1 deg."""
    if not is_degrees(angle) or not is_plain(number):
        return False
    size = np.abs(number.si)
    shrinks = size >= 5 if power < 0 else (size > 0) & (size < 0.1)
    return bool(np.any(shrinks & ~np.isin(np.round(angle.si * 180 / math.pi, 9), (1, 180, 360))))


def _product_unit(a: Quantity, b: Quantity, power: int, dimension: Dimension) -> Unit | None:
    first_turns, second_turns = a.unit.angle_power if a.unit else 0, b.unit.angle_power if b.unit else 0
    if first_turns or second_turns:
        if scales_degrees(a, b, power) or (power > 0 and scales_degrees(b, a, power)):
            return replace(parse_unit("deg"), uncertain=True)
        turns = first_turns + power * second_turns
        if first_turns and second_turns and not turns:  # kN-m/deg times deg
            sized = [
                side.unit.standard or side.unit
                for side in (a, b)
                if side.unit and side.dimension == dimension != NO_DIMENSION
            ]
            return unit_of(tuple(one for one in sized[0].factors if one[0] not in ANGLES)) if sized else None
        names = {name for side in (a, b) if side.unit for name, _ in side.unit.factors}
        if turns == 1 and dimension == NO_DIMENSION != a.dimension and names & {"deg", "mrad"}:  # kN-m over kN-m/deg
            return parse_unit("rad")
    if b.dimension == NO_DIMENSION and (b.unit is None or a.dimension != NO_DIMENSION):
        return a.unit
    if a.dimension == NO_DIMENSION:
        return b.unit if power > 0 and (a.unit is None or b.dimension != NO_DIMENSION) else None
    if a.unit and b.unit and len(a.unit.factors) == len(b.unit.factors) == 1:
        (name, first), (other, second) = a.unit.factors[0], b.unit.factors[0]
        if name == other and not a.unit.standard and (total := first + power * second) > 0:
            return _power_of(name, total, dimension)
    return None


def _power_of(name: str, power: float, dimension: Dimension) -> Unit | None:
    """None where round-off in an odd power would leave the unit beside the value's dimension."""
    unit = unit_of(((name, power),))
    return unit if unit.dimension == dimension and any(dimension) else None


def raise_to(base: Quantity, exponent: Quantity) -> Quantity:
    if exponent.dimension != NO_DIMENSION:
        raise InputError(f"an exponent must be a plain number, but this is {describe_dimension(exponent)}")
    si = np.power(base.si, exponent.si)
    if base.dimension == NO_DIMENSION:
        return Quantity(0.0).with_si(si)
    if base.dimension == LEVEL:
        raise level_error("take a power of")
    power = uniform(exponent).si
    if isinstance(power, np.ndarray) or not abs(power) <= MAX_UNIT_POWER:
        raise InputError(f"a quantity with units takes one exponent, of at most {MAX_UNIT_POWER}")
    if power == 0.5 and kind_of(base.dimension) == "stress":
        raise InputError(
            "the square root of a stress depends on the unit that it is taken in",
            hint="write sqrt_psi(f'_c) or sqrt_MPa(f'_c), which give a stress",
        )
    dimension = _bounded(combine(NO_DIMENSION, base.dimension, power))
    unit = None
    if (
        base.unit
        and not base.unit.standard
        and len(base.unit.factors) == 1
        and (total := base.unit.factors[0][1] * power) > 0
    ):
        unit = _power_of(base.unit.factors[0][0], total, dimension)
    return Quantity(0.0, dimension, unit).with_si(si)


def _bounded(dimension: Dimension) -> Dimension:
    if max(map(abs, dimension)) > MAX_UNIT_POWER:
        raise InputError(f"this raises a unit to a power above {MAX_UNIT_POWER}")
    return dimension


def compare(a: Quantity, op: str, b: Quantity) -> Any:
    """True or false, or an array of them. Values that differ by round-off alone are equal."""
    if a.dimension != b.dimension or a.dimension in (NO_DIMENSION, FREQUENCY):
        alike((a, b), "compare")
    left: Any = a.si
    right: Any = b.si
    gap = abs(left - right)
    equal: Any = (gap <= ROUND_OFF * abs(left)) | (gap <= ROUND_OFF * abs(right))
    unequal = equal ^ True
    if op in ("==", "!="):
        return equal if op == "==" else unequal
    beyond = (operator.lt if op[0] == "<" else operator.gt)(a.si, b.si)
    return beyond | equal if op[-1] == "=" else beyond & unequal
