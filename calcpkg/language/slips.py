"""Warns of formulas that have a meaning, but probably not the one that their author had in mind.

Each message gives a spelling that settles it. None has a value in it, so the members of a schedule share one warning.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language import angles, syntax
from calcpkg.language.arithmetic import EMPIRICAL_HINT
from calcpkg.language.lexer import STAR_BEFORE_SIGN
from calcpkg.language.products import Factor, factors_of, is_product, operands_of
from calcpkg.language.references import typed
from calcpkg.language.roots import root_in_ksi
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import Trace
from calcpkg.language.values import cells
from calcpkg.units.quantity import Quantity, is_plain
from calcpkg.units.registry import Dimension, Unit

# How many of their arguments are of one kind.
_OF_LIKE_VALUES = {"min": None, "max": None, "concat": None, "linspace": 2, "interp": 2, "mod": 2}
# What a frequency, or its inverse, is multiplied by when it is taken for the other kind.
_WRONG_SCALE = {("radians", -1): 1, ("radians", 1): math.tau, ("cycles", -1): math.tau, ("cycles", 1): 1 / math.tau}


def slips_in(trace: Trace) -> list[Notice]:
    """Raises InputError for those that cannot be right."""
    found = list(_fractional_unit(trace)) if _is_fractional(trace.value) else []
    _visit(trace, found)
    return found


def _visit(trace: Trace, found: list[Notice]) -> None:
    parts: Sequence[Trace] = trace.parts
    if is_product(trace):
        factors = factors_of(trace)
        parts = [factor.trace for factor in factors]
        if any(map(_is_doubtful_operand, parts)):
            found += (*angles.in_product(trace, factors), *_in_product(trace, factors))
        if any(type(part.node) is syntax.Number and part.node.reading.value.unit for part in parts):
            found += root_in_ksi(trace, factors)
        if STAR_BEFORE_SIGN.search(trace.node.source.text):
            found += _stars_as_products(parts)
    elif type(trace.node) in (syntax.Call, syntax.ListOf) or any(map(_is_doubtful_operand, parts)):
        found += _in_operation(trace)
    for part in (*parts, trace.body) if trace.body else parts:
        if part.parts and part.evaluated:
            _visit(part, found)


def _stars_as_products(factors: Sequence[Trace]) -> Iterator[Notice]:
    for node in (one.node for one in factors if isinstance(one.node, syntax.Name | syntax.Field)):
        if STAR_BEFORE_SIGN.match(node.source.text, node.source.column - 1 + node.source.length):
            message = f"this star multiplies; write {node.name} * ... if it should, or else ({node.name}*)"
            yield Notice(message, node.source, "star_as_product")


def _is_doubtful_operand(trace: Trace) -> bool:
    """A text, or an angle, percentage, frequency or temperature. Most formulas have none, and are passed over."""
    if isinstance(value := trace.value, Quantity):
        return value.unit is not None and value.dimension[:2] == (0, 0)
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype == object)


def _in_operation(trace: Trace) -> Iterator[Notice]:
    node, parts = trace.node, trace.parts
    if isinstance(node, syntax.Call | syntax.ListOf) and node.doubtful_comma:
        message = "this comma parts two values; put a space after it, or write a decimal point for one number"
        yield Notice(message, node.doubtful_comma, "decimal_comma")
    match node:
        case syntax.Binary(op="^"):
            yield from angles.in_function("^", parts[0])
            yield from angles.in_function("exp", parts[1])
            power = parts[1].value
            if is_literal(parts[1].node) and isinstance(power, Quantity) and str(power.unit) in ("deg", "%"):
                raise InputError("this unit is read as part of the exponent", node.source, "write, say, 1.5e-2 %")
        case syntax.Comparison() if not isinstance(parts[0].value, Quantity):
            yield from _of_texts(trace, node)
        case syntax.Binary(op="+" | "-") | syntax.Comparison() | syntax.ListOf():
            yield from _among(trace, parts)
        case syntax.Choice():
            yield from _among(trace, parts[::2])
        case syntax.Call(function=syntax.Name(name=name)) if trace.body is None:
            if name in _OF_LIKE_VALUES:
                yield from _among(trace, parts[: _OF_LIKE_VALUES[name]])
            elif name in ("round", "ceil", "floor") and len(node.args) == 2:
                yield from _multiple_for_decimals(name, trace)
            elif name == "abs":
                yield from _size_of_largest(trace)
            elif name == "atan2" and len(node.args) == 2:
                yield from _x_before_y(node)
            else:
                yield from angles.in_function(name, parts[0])


def _among(trace: Trace, operands: Sequence[Trace]) -> Iterator[Notice]:
    units: list[Unit] = [unit for part in operands if (unit := getattr(part.value, "unit", None))]
    if all(unit.dimension[:2] != (0, 0) for unit in units):
        return
    yield from angles.among(trace, operands)
    if not isinstance(trace.node, syntax.Binary):
        yield from _number_as_percent(operands)
    if {"cycles", "radians"} <= {unit.counts for unit in units}:
        yield _mixed_frequencies(trace)
    if {(("degF", 1),), (("degC", 1),)} <= {unit.factors for unit in units}:
        message = (
            "degF and degC are changes of temperature, with no offset of 32; for levels write tempF and tempC, and"
        )
        yield Notice(
            f"{message} bring changes to one unit with -> on a line before", trace.node.source, "temperature_scales"
        )


def _number_as_percent(operands: Sequence[Trace]) -> Iterator[Notice]:
    """A drift of 2.4 % is below 2, which is 200 %. A ratio of 8 % is rightly held to 1, or to 1.05."""
    numbers = [(part, part.value) for part in operands if isinstance(part.value, Quantity)]
    shares = [np.max(np.abs(value.si), initial=0) for _, value in numbers if str(value.unit) == "%"]
    for part, value in numbers if shares else ():
        if is_plain(value) and is_literal(part.node) and np.any(value.si >= max(1.5, 10 * max(shares))):
            message = "this plain number stands beside a percentage, and 1 is 100 %; write it in %"
            yield Notice(message, part.node.source, "number_as_percent")


def _mixed_frequencies(trace: Trace) -> Notice:
    message = "this mixes rad/s and Hz, which differ by 2 pi; divide the first by 2 * pi, or write -> 1/s on the line"
    return Notice(f"{message} of the one whose unit is not as printed", trace.node.source, "circular_frequency")


def _in_product(trace: Trace, factors: Sequence[Factor]) -> Iterator[Notice]:
    units = [(one.value.unit, one.power) for one in factors if one.value.unit]
    in_percent = sum(power for unit, power in units if unit.factors == (("percent", 1),)) > 0
    if in_percent and any(one.power < 0 and typed(one.trace.node) in ("100", "100.0") for one in factors):
        message = "a value in % is a fraction already, so this divides it by 100 twice; write * 0.01 if that is meant"
        yield Notice(message, trace.node.source, "percent_converted_twice")
    counted = sorted((unit.counts, power) for unit, power in units if unit.counts)
    plain = [one for one in factors if is_plain(one.value)]
    if not counted or len(counted) + len(plain) < len(factors):
        return
    scale = Factor(trace, Quantity(1.0).with_si(math.prod(one.value.si**one.power for one in plain)), 1)
    if scale.is_near(1, 1e-9) and counted in ([("cycles", 1), ("radians", -1)], [("cycles", -1), ("radians", 1)]):
        yield _mixed_frequencies(trace)
    elif len(counted) == 1 and scale.is_near(_WRONG_SCALE[counted[0]]) and plain:
        message = "a period is 1 / f or 2 * pi / omega, and omega is 2 * pi * f; if this frequency's unit is not as"
        yield Notice(f"{message} printed, write -> 1/s on its line", trace.node.source, "circular_frequency")


def _of_texts(trace: Trace, node: syntax.Comparison) -> Iterator[Notice]:
    """A text that nearly matches sends an `if` down its other arm without a word."""
    for op, left, right in zip(node.ops, trace.parts, trace.parts[1:], strict=False):
        if op.endswith("in") and isinstance(right.node, syntax.Constant) and len(str(right.value)) > 1:
            message = 'in does not search within a text; write a list, as in ["C", "D"]'
            yield Notice(message, right.node.source, "text_mismatch")
        if not (is_literal(left.node) or is_literal(right.node)):
            continue
        first, second = (_texts(part) for part in (left, right))
        typed_ones, others = (first, second) if is_literal(left.node) else (second, first)
        if {text.strip().casefold() for text in others - typed_ones} & {text.strip().casefold() for text in typed_ones}:
            message = "these texts differ only in capitals or in spaces at their ends, and so are not equal"
            yield Notice(message, node.source, "text_mismatch")


def _texts(trace: Trace) -> set[str]:
    if isinstance(trace.value, np.ndarray) and trace.value.size and isinstance(trace.value.flat[0], str):
        return {cell for cell in set(trace.value.ravel().tolist()) if isinstance(cell, str)}
    return {trace.value} if isinstance(trace.value, str) else set()


def _size_of_largest(trace: Trace) -> Iterator[Notice]:
    """abs(max(V)), where a negative value is the largest in size."""
    inner = trace.parts[0]
    if not isinstance(inner.node, syntax.Call) or inner.node.function.name != "max" or inner.body:
        return
    sizes = [np.abs(cells(part.value)) for part in inner.parts]
    if any(np.any(size > cells(trace.value)) for size in sizes) and not any(is_literal(one) for one in inner.node.args):
        message = "this leaves out a negative value of greater size; write max(abs(...)), or give the max its own line"
        yield Notice(message, trace.node.source, "abs_of_max")


def _multiple_for_decimals(name: str, trace: Trace) -> Iterator[Notice]:
    """A spreadsheet's ROUND takes a number of decimals, though its CEILING and FLOOR take a multiple as ours do."""
    x, step = (part.value for part in trace.parts[:2])
    assert isinstance(x, Quantity) and isinstance(trace.value, Quantity)
    if not isinstance(step, Quantity) or not is_plain(step) or not np.any(few := np.isin(step.si, range(1, 10))):
        return
    # By member of a schedule, so that each is judged as it would be alone.
    size, result = np.atleast_2d(*np.broadcast_arrays(np.abs(x.si) * few, trace.value.si))
    fractional = (np.abs(size - np.round(size)) > 1e-9).any(axis=1)
    vanishes = fractional & ~result.any(axis=1) & np.any(step.si > 1)
    message = f"the second argument of {name} is a multiple, not a number of decimals"
    second = typed(trace.parts[1].node)
    hint = f"write decimals={second}, or multiple={second}"
    if name == "round" and vanishes.any():
        raise InputError(f"{message}, and here it leaves zero", trace.node.source, hint)
    grows = name == "ceil" and np.any(fractional & (size < 1).all(axis=1) & np.any(step.si > 1))
    if name == "round" or vanishes.any() or grows:
        yield Notice(f"{message}; {hint}", trace.node.source, "round_to_multiple")


def _x_before_y(node: syntax.Call) -> Iterator[Notice]:
    """Spreadsheets and Mathcad take x first."""
    first, second = (typed(argument).lower() for argument in node.args)
    if first != second and first.replace("x", "y") == second:
        message = "atan2 takes y first, then x; name them, as in atan2(y=a, x=b)"
        yield Notice(message, node.source, "atan2_order")


def _fractional_unit(trace: Trace) -> Iterator[Notice]:
    """A result such as 2.565 MPa^0.667, from an empirical formula that was given a unit."""
    if not _is_fractional(value := trace.value) or any(map(_is_fractional, operands_of(trace))):
        return
    assert isinstance(value, Quantity)
    force, length, *others = value.dimension
    if abs(length + 2 * force) < 1e-9 and not any(others) and any(is_plain(one.value) for one in factors_of(trace)):
        hint = "an empirical formula takes plain numbers: write, say, 0.3 * (f_ck / 1 MPa)^(2/3) * 1 MPa"
        raise InputError("this power of a stress depends on the unit that it is taken in", trace.node.source, hint)
    yield Notice(
        f"the unit of this result has a fractional power; {EMPIRICAL_HINT}", trace.node.source, "fractional_unit"
    )


def _is_fractional(value: object) -> bool:
    return isinstance(value, Quantity) and _has_fraction(value.dimension)


@lru_cache(maxsize=256)
def _has_fraction(dimension: Dimension) -> bool:
    return any(power % 1 for power in dimension)
