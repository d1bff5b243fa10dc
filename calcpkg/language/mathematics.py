"""The built-in functions of numbers, element by element."""

import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.arithmetic import ROUND_OFF, alike, raise_to
from calcpkg.language.batch import is_vector
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin, common_shape
from calcpkg.language.kinds import Integers, Kind, Numbers, conform
from calcpkg.language.values import Value
from calcpkg.structure.bars import Bar
from calcpkg.units.formats import format_quantity
from calcpkg.units.quantity import Quantity, describe_dimension, is_plain, quantity
from calcpkg.units.registry import NO_DIMENSION, parse_unit


@builtin(batched=True)
def sqrt(x: Quantity) -> Quantity:
    """The square root."""
    return raise_to(x, Quantity(0.5))


@builtin(batched=True)
def cbrt(x: Quantity) -> Quantity:
    """The cube root."""
    return raise_to(x, Quantity(1 / 3)).with_si(np.cbrt(x.si))


@builtin("abs", batched=True)
def magnitude(x: Quantity) -> Quantity:
    """The value without its sign."""
    return x.with_si(np.abs(x.si))


@builtin(batched=True)
def sign(x: Quantity) -> Quantity:
    """-1, 0 or 1."""
    return quantity(np.sign(x.si))


@builtin(batched=True)
def atan2(y: Quantity, x: Quantity) -> Quantity:
    """The angle of the direction (x, y)."""
    alike((y, x), "take the angle of")
    common_shape((y, x))
    return _in_degrees(np.arctan2(y.si, x.si))


@builtin(batched=True)
def mod(x: Quantity, divisor: Quantity) -> Quantity:
    """What is left of `x` after whole multiples of the divisor. It has the divisor's sign."""
    model = alike((x, divisor), "take the remainder of")
    common_shape((x, divisor))
    count = np.divide(x.si, divisor.si)
    is_whole = np.abs(count - np.round(count)) <= ROUND_OFF * np.abs(count)  # 1 ft is exactly 3 times 4 in
    return model.with_si(np.where(is_whole, 0.0, x.si - np.floor(count) * divisor.si))


@builtin(batched=True)
def bar(size: Value, *, context: Context) -> Bar:
    """A bar from a text or a diameter."""
    return conform(size, Kind("bar", True), "a bar's size", context)


@builtin(elementwise=("x",))
def interp(
    x: Quantity, xs: Quantity, ys: Quantity, ends: Literal["error", "hold"] = "error", *, context: Context
) -> Quantity:
    """Linear interpolation."""
    alike((x, xs), "interpolate between")
    along, values = np.atleast_1d(xs.si), np.atleast_1d(ys.si)
    if len(along) != len(values) or len(along) < 2:
        raise InputError(f"interp needs two vectors of one length, but has {len(along)} and {len(values)} values")
    if along[0] > along[-1]:
        along, values = along[::-1], values[::-1]
    if not np.all(np.diff(along) > 0):
        raise InputError("the second argument of interp must rise, or fall, from each value to the next")
    slack = ROUND_OFF * np.abs(along).max()
    outside = np.flatnonzero((x.si < along[0] - slack) | (x.si > along[-1] + slack))
    if ends == "error" and outside.size:
        numbers = np.atleast_1d(x.si)[outside[0]], along[0], along[-1]
        at, low, high = (format_quantity(xs.with_si(number), context.style) for number in numbers)
        raise InputError(f"{at} is outside the table, {low} to {high}", hint='add ends="hold" to keep the end values')
    return Quantity(np.interp(np.atleast_1d(x.si), along, values), ys.dimension, ys.unit)


def _in_degrees(radians: Any) -> Quantity:
    return quantity(0.0, "deg").with_si(radians)


def _root_in(unit: str) -> Callable[[Quantity], Quantity]:
    def root(stress: Quantity) -> Quantity:
        if stress.dimension != parse_unit(unit).dimension:
            raise InputError(f"sqrt_{unit} takes a stress, but this is {describe_dimension(stress)}")
        return quantity(np.sqrt(stress.to(unit)), unit)

    return root


def _of_number(function: Callable[[Any], Any]) -> Callable[[Quantity], Quantity]:
    def apply(x: Numbers) -> Quantity:
        return quantity(function(x.si))

    return apply


def _of_angle(function: Callable[[Any], Any]) -> Callable[[Quantity], Quantity]:
    def apply(angle: Numbers) -> Quantity:
        if angle.unit is None and not is_vector(angle) and np.any(np.abs(angle.si) > 2 * math.pi + 1e-9):
            raise InputError("this angle has no unit, and is large for radians", hint="write deg or rad after it")
        result = function(angle.si)
        # cos(90 deg) is 0 and tan(90 deg) has no value, though π is not exact.
        tiny = (np.abs(result) < 1e-15) & (np.abs(angle.si) > 1)
        return quantity(np.where(np.abs(result) > 1e15, np.nan, np.where(tiny, 0, result)))

    return apply


def _to_angle(function: np.ufunc) -> Callable[[Quantity], Quantity]:
    def apply(x: Numbers) -> Quantity:
        return _in_degrees(function(np.where(np.abs(np.abs(x.si) - 1) < ROUND_OFF, np.sign(x.si), x.si)))

    return apply


def _rounding(to_whole: Callable[[Any], Any]) -> Callable[..., Quantity]:
    def apply(
        x: Quantity, multiple: Quantity | None = None, *, decimals: Integers | None = None, context: Context
    ) -> Quantity:
        if decimals is not None:
            if multiple is not None:
                raise InputError("give a multiple or a number of decimals, not both")
            multiple = _last_decimal(x, decimals, context)
        elif multiple is None and (x.dimension != NO_DIMENSION or (x.unit and x.unit.is_angle)):
            raise InputError(f"rounding {describe_dimension(x)} needs a multiple", hint="write, say, ceil(s, 0.5 in)")
        elif multiple is not None and is_plain(multiple) and (any(x.dimension) or not np.all(multiple.si > 0)):
            hint = "give it the unit of the first, as in ceil(s, 0.5 in), or write decimals=2"
            raise InputError("the second argument is a multiple above zero, not a number of decimals", hint=hint)
        step = multiple or Quantity(1.0)
        alike((x, step), "round")
        common_shape((x, step))
        if not np.all(step.si > 0):
            raise InputError("the multiple to round to must be above zero")
        count = x.si / step.si
        half = np.round(2 * count) / 2  # so that 12 in / 4 in is exactly 3, and a half is exactly a half
        count = np.where(np.abs(count - half) <= ROUND_OFF * np.abs(count), half, count)
        return Quantity(0.0, x.dimension, step.unit).with_si(to_whole(count) * step.si + 0.0)

    return apply


def _last_decimal(x: Quantity, decimals: Quantity, context: Context) -> Quantity:
    """One unit of the last decimal, in the unit that `x` prints in."""
    if np.any(np.abs(decimals.si) > 15):
        raise InputError("the number of decimals is from -15 to 15")
    unit = context.style.printed_unit(x)
    step = quantity(10.0**-decimals.si, unit)
    if x.unit is None and any(x.dimension) and np.all(np.abs(x.si) < step.si) and np.any(x.si):
        raise InputError(f"these decimals, of {unit}, leave no figure", hint="give a multiple, as in round(p, 0.1 kPa)")
    return step


def _made(name: str, function: Callable[..., Value], summary: str) -> Callable[..., Value]:
    function.__doc__ = summary
    return builtin(name, batched=True)(function)


def _half_away_from_zero(count: Any) -> Any:
    return np.sign(count) * np.floor(np.abs(count) + 0.5)


_ROUNDED = "to a whole number, to a multiple, or to decimals of the unit that `x` prints in."
sqrt_psi = _made("sqrt_psi", _root_in("psi"), "The square root of a stress in psi, as a stress in psi.")
sqrt_mpa = _made("sqrt_MPa", _root_in("MPa"), "The square root of a stress in MPa, as a stress in MPa.")
exp = _made("exp", _of_number(np.exp), "The exponential function.")
ln = _made("ln", _of_number(np.log), "The natural logarithm.")
log10 = _made("log10", _of_number(np.log10), "The logarithm to base 10.")
sin = _made("sin", _of_angle(np.sin), "The sine.")
cos = _made("cos", _of_angle(np.cos), "The cosine.")
tan = _made("tan", _of_angle(np.tan), "The tangent.")
cot = _made("cot", _of_angle(lambda angle: 1 / np.tan(angle)), "The cotangent.")
sinh = _made("sinh", _of_number(np.sinh), "The hyperbolic sine.")
cosh = _made("cosh", _of_number(np.cosh), "The hyperbolic cosine.")
tanh = _made("tanh", _of_number(np.tanh), "The hyperbolic tangent.")
coth = _made("coth", _of_number(lambda x: 1 / np.tanh(x)), "The hyperbolic cotangent.")
asinh = _made("asinh", _of_number(np.arcsinh), "The inverse hyperbolic sine.")
acosh = _made("acosh", _of_number(np.arccosh), "The inverse hyperbolic cosine.")
atanh = _made("atanh", _of_number(np.arctanh), "The inverse hyperbolic tangent.")
asin = _made("asin", _to_angle(np.arcsin), "The inverse sine, printed in degrees.")
acos = _made("acos", _to_angle(np.arccos), "The inverse cosine, printed in degrees.")
atan = _made("atan", _to_angle(np.arctan), "The inverse tangent, printed in degrees.")
ceil = _made("ceil", _rounding(np.ceil), f"`x` rounded up {_ROUNDED}")
floor = _made("floor", _rounding(np.floor), f"`x` rounded down {_ROUNDED}")
nearest = _made("round", _rounding(_half_away_from_zero), f"`x` rounded {_ROUNDED} A half goes away from zero.")
