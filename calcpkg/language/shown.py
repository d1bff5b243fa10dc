"""Settles the unit and figures that a result prints with."""

import math
from dataclasses import replace

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language import syntax
from calcpkg.language.arithmetic import FREQUENCY_HINT, mismatch_hint
from calcpkg.language.kinds import is_bare_zero
from calcpkg.language.matrices import each_number, is_numeric
from calcpkg.language.printed_units import unit_of_result
from calcpkg.language.steps import Trace
from calcpkg.language.temperatures import LEVEL_HINT
from calcpkg.language.values import Value, describe_value
from calcpkg.units.formats import NumberStyle, as_typed
from calcpkg.units.quantity import Quantity, describe_dimension, is_plain, quantity
from calcpkg.units.registry import LEVEL


def in_shown_unit(value: Value, shown: syntax.ResultFormat, style: NumberStyle) -> Value:
    """`value` with what its line asks for after `->`."""
    if shown.source is None:
        return value
    if isinstance(value, tuple) and is_numeric(value):
        return _matrix_in_unit(value, shown, style)
    if not isinstance(value, Quantity):
        raise InputError(f"{describe_value(value)} has no unit to set", shown.source)
    if not shown.units:
        return _with_decimals(replace(value, digits=shown.digits, decimals=None), shown.decimals, style)
    unit = shown.units[-1 if style.system == "SI" else 0]
    if unit.dimension != value.dimension and (not is_bare_zero(value) or unit.dimension == LEVEL):
        message = (
            f"the result is {describe_dimension(value)}, but {unit} is for {describe_dimension(quantity(1.0, unit))}"
        )
        raise InputError(message, shown.source, LEVEL_HINT if unit.dimension == LEVEL else mismatch_hint(value))
    if value.unit and {value.unit.counts, unit.counts} == {"cycles", "radians"}:
        raise InputError(f"the result is in {value.unit}, not {unit}", shown.source, FREQUENCY_HINT)
    return _with_decimals(Quantity(value.si, unit.dimension, unit, shown.digits), shown.decimals, style)


def _with_decimals(value: Quantity, decimals: int | None, style: NumberStyle) -> Quantity:
    """Its figures are set to match, for the formulas that it is put into."""
    if decimals is None:
        return value
    largest = float(np.nanmax(np.abs(value.array(style.printed_unit(value))), initial=0))
    figures = decimals + 1 + math.floor(math.log10(largest or 1))
    return replace(value, digits=min(max(figures, 1), 15), decimals=decimals)


def _matrix_in_unit(matrix: Value, shown: syntax.ResultFormat, style: NumberStyle) -> Value:
    """The unit is for the entries of its kind, of which there must be one."""
    fitting: list[bool] = []

    def convert(one: Quantity) -> Value:
        fitting.append(not shown.units or one.dimension == shown.units[0].dimension)
        return in_shown_unit(one, shown if fitting[-1] else replace(shown, units=()), style)

    converted = each_number(matrix, convert)
    if not any(fitting):
        raise InputError(f"no entry of the result can be in {shown.units[0]}", shown.source)
    return converted


def result_of(trace: Trace, shown: syntax.ResultFormat, style: NumberStyle, *, in_sheet: bool = False) -> Value:
    """The value that a line assigns, with the unit that it prints in."""
    value = trace.value
    if type(value) is tuple and is_literal(trace.node):
        value = each_number(value, lambda one: as_typed(one, style))
    if shown.source is None and (type(trace.node) is syntax.Name or not isinstance(value, Quantity)):
        return with_unit(value, style)
    if isinstance(value, Quantity) and is_literal(trace.node):
        if is_plain(value) and any(str(unit) == "deg" for unit in shown.units) and np.any(np.abs(value.si) > math.tau):
            raise InputError("-> converts this number from radians", shown.source, "write the unit after it: 30 deg")
        value = as_typed(value, style)
    elif isinstance(value, Quantity) and not is_reference(trace.node):
        unit = value.unit
        # A sheet's constants do not bring their units into a project of the other system.
        foreign = in_sheet and unit and unit.system not in (None, style.system)
        value = Quantity(value.si, value.dimension, None if foreign else unit)
        if not shown.units and any(value.dimension):
            value = Quantity(value.si, value.dimension, unit_of_result(value, trace, shown.symbol, style))
        if isinstance(trace.node, syntax.Call) and trace.node.function.name in ("round", "ceil", "floor"):
            value = as_typed(value, style)  # or its figures would round it again
    return with_unit(in_shown_unit(value, shown, style), style)


def with_unit(value: Value, style: NumberStyle) -> Value:
    """A quantity that has no unit to print gets the project's default one. Anything else is unchanged."""
    if isinstance(value, Quantity) and value.unit is None and any(value.dimension):
        return Quantity(value.si, value.dimension, style.unit_for(value), value.digits, value.decimals)
    return value


def is_literal(node: syntax.Expr) -> bool:
    """Whether it is a value as typed, with nothing to work out."""
    if type(node) is syntax.ListOf or (type(node) is syntax.Unary and type(node.operand) is syntax.Number):
        return all(map(is_literal, syntax.children(node)))
    return type(node) in (syntax.Number, syntax.Constant, syntax.BarSize)


def is_reference(node: syntax.Expr) -> bool:
    """Whether it only names a value."""
    if isinstance(node, syntax.Field) or (isinstance(node, syntax.Index) and isinstance(node.index, syntax.Constant)):
        return is_reference(node.base)
    return isinstance(node, syntax.Name)
