"""Finds angles in degrees that a formula takes for their number of degrees. An angle's value is in radians."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language import syntax
from calcpkg.language.arithmetic import scales_degrees
from calcpkg.language.products import Factor, operands_of
from calcpkg.language.references import names_in
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import Trace
from calcpkg.units.quantity import Quantity, is_degrees, is_plain, kind_of

_SETTLE = "divide it by 1 deg for its number of degrees, or by 1 rad for its radians"
_OF_RADIANS = frozenset({"pi", "sin", "cos", "tan", "cot"})
_OF_NUMBERS = frozenset({"^", "sqrt", "cbrt", "ln", "log10", "asin", "acos", "atan"})
_SMALL_ROTATION = 0.1  # a plain number below this, beside an angle, is a drift or a rotation


def in_product(trace: Trace, factors: Sequence[Factor]) -> Iterator[Notice]:
    # A typed `1 deg` or `1 rad` gives a plain number its unit, or takes that away.
    angles = [one for one in factors if one.value.unit and one.value.unit.is_angle and not _is_one_unit(one.trace)]
    power = sum(one.power * one.value.unit.angle_power for one in factors if one.value.unit)
    if not angles or not power:
        return
    plain = [one for one in factors if is_plain(one.value)]
    if _converts(plain):
        message = "this angle has its unit already, so pi and 180 convert it twice; leave them out, and write -> deg"
        yield Notice(f"{message} or -> rad to print it in either", trace.node.source, "angle_converted_twice")
    elif degrees := [one for one in angles if is_degrees(one.value)]:
        scaled = any(
            _is_scaled(angle.value) or any(scales_degrees(angle.value, one.value, one.power) for one in plain)
            for angle in degrees
        )
        if _is_doubtful_product(trace, factors, power, scaled=scaled):
            yield _as_number(degrees[0].trace)


def _is_doubtful_product(trace: Trace, factors: Sequence[Factor], power: float, *, scaled: bool) -> bool:
    result = trace.value
    assert isinstance(result, Quantity)
    if power == 1 and result.unit and result.unit.is_angle:
        return False
    has_dimensions = any(any(one.value.dimension) for one in factors)
    if power == 1 and has_dimensions:  # arcs, sectors, speeds and the moments of springs do take radians
        return scaled or not (result.dimension[0] == result.dimension[3] == 0 or kind_of(result.dimension) == "moment")
    if any(_speaks_of_radians(one.trace) for one in factors if is_plain(one.value)):
        return False
    return power > 1 or not has_dimensions


def among(trace: Trace, operands: Sequence[Trace]) -> Iterator[Notice]:
    """For operands that are added, compared or listed together."""
    angles = [part for part in operands if is_degrees(part.value)]
    scaled = any(_is_scaled(part.value) for part in angles)
    for part in operands if angles else ():
        if not isinstance(part.value, Quantity) or not is_plain(part.value) or not np.any(part.value.si):
            continue
        if scaled and isinstance(trace.node, syntax.Binary) and is_literal(part.node):
            hint = "an angle over a plain number is still an angle: write the divisor's unit, as in pitch / 30 deg"
            raise InputError("cannot add an angle and a plain number", trace.node.source, hint)
        if scaled:
            yield _as_number(angles[0])
        elif np.any(np.abs(part.value.si) >= _SMALL_ROTATION) and not _speaks_of_radians(part):
            message = "this plain number stands beside an angle in degrees, and is taken as radians; give it deg or rad"
            yield Notice(message, part.node.source, "number_as_angle")


def in_function(name: str, argument: Trace) -> Iterator[Notice]:
    """`name` is that of a built-in function, or ^."""
    value = argument.value
    if (name in _OF_NUMBERS and is_degrees(value)) or (name == "exp" and _is_scaled(value)):
        yield _as_number(argument)
    elif name in ("sin", "cos", "tan", "cot") and isinstance(value, Quantity) and is_plain(value):
        # An angle in radians is seldom a round number of one or more.
        tenths = 10 * np.abs(np.atleast_2d(value.si))
        is_round = np.abs(tenths - np.round(tenths)) < 1e-9
        suspect = is_round.all(axis=1) & ((tenths > 16) | (tenths == 10)).any(axis=1)
        if suspect.any() and all(map(is_plain, operands_of(argument))):
            message = "this angle has no unit, and is taken as radians; write deg or rad after it, or * 1 deg"
            yield Notice(message, argument.node.source, "number_as_angle")


def _as_number(angle: Trace) -> Notice:
    message = f"this angle is in degrees, but counts here as its value in radians; {_SETTLE}"
    return Notice(message, angle.node.source, "angle_as_number")


def _is_scaled(value: object) -> bool:
    return isinstance(value, Quantity) and is_degrees(value) and bool(value.unit and value.unit.uncertain)


def _is_one_unit(trace: Trace) -> bool:
    return isinstance(trace.node, syntax.Number) and trace.node.reading.number in ("1", "1.0")


def _converts(plain: Sequence[Factor]) -> bool:
    pis = {one.power for one in plain if one.is_near(math.pi) or one.is_near(2 * math.pi)}
    turns = {-one.power for one in plain if one.is_near(180, 1e-9) or one.is_near(360, 1e-9)}
    return bool(pis & turns) or any(one.is_near(180 / math.pi) or one.is_near(math.pi / 180, 0.003) for one in plain)


def _speaks_of_radians(trace: Trace) -> bool:
    """As in pi - theta, or theta - sin(theta)."""
    assert isinstance(trace.value, Quantity)
    twelfths = trace.value.si * 12 / math.pi
    return not _OF_RADIANS.isdisjoint(names_in(trace.node)) or bool(
        np.all(np.abs(twelfths - np.round(twelfths)) < 1e-9)
    )
