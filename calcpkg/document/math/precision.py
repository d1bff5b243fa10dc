"""How many figures a substitution needs for its printed numbers to give its printed result."""

import math
from dataclasses import replace

import numpy as np

from calcpkg.document.math.trace_view import TraceView
from calcpkg.errors import InputError
from calcpkg.language import syntax
from calcpkg.language.context import Context
from calcpkg.language.functions import call_builtin
from calcpkg.language.steps import Trace
from calcpkg.language.values import Value
from calcpkg.library import BUILTINS
from calcpkg.units.formats import as_printed
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import LEVEL, parse_unit

MOST_FIGURES = 13


def with_enough_figures(trace: Trace, result: Value, digits: int | None, view: TraceView) -> TraceView:
    """The view whose numbers, worked out again, come within one unit of the result's last significant figure.

    Rounding alone seldom moves a product further than that. It does move a difference of near values, or a ceiling.
    """
    if not isinstance(result, Quantity) or result.is_vector or not math.isfinite(result.si):
        return view
    unit, digits = view.style.printed_unit(result), digits or result.digits or view.style.digits
    printed = as_printed(result.scalar(unit), digits)
    last_figure = 10.0 ** (math.floor(math.log10(abs(printed))) - digits + 1) if printed else 0.0
    for figures in (0, *range(min(view.style.digits, digits), MOST_FIGURES + 1)):
        trial = replace(view, figures=figures)
        try:
            with np.errstate(all="ignore"):
                again = _worked_again(trace, trial)
        except InputError:  # the rounded numbers have no result, as in asin(1.001)
            continue
        if not isinstance(again, Quantity) or again.is_vector:
            return view
        if abs((float(again.si) - unit.offset) / unit.size - printed) <= last_figure * (1 + 1e-9):
            return trial
    return view


def _worked_again(trace: Trace, view: TraceView) -> Value:
    """What a reader gets from the substitution. It follows `formulas.typeset`."""
    node, value = trace.node, view.value_of(trace)
    if not isinstance(value, Quantity) or value.is_vector or isinstance(node, syntax.Number):
        return value
    if view.stands_as_value(trace):
        return _rounded(value, view)
    if isinstance(node, syntax.Call) and (views := view.terms_of(trace)):
        terms = [
            _worked_again(trace.parts[0], own) if worked else own.value_of(trace.parts[0]) for own, worked in views
        ]
        numbers = [
            float((term if worked else _rounded(term, view)).si)
            for term, (_, worked) in zip(terms, views, strict=True)
            if isinstance(term, Quantity)
        ]
        if node.function.name == "prod":
            return value.with_si(math.prod(numbers))
        return value.with_si(sum(numbers) * (abs(sum(numbers)) > 1e-14 * max(map(abs, numbers))))
    if isinstance(node, syntax.Choice):
        return _worked_again(trace.parts[0 if view.value_of(trace.parts[1]) is True else 2], view)
    if isinstance(node, syntax.Call) and node.function.name in ("sqrt_psi", "sqrt_MPa"):
        stress, unit = view.value_of(trace.parts[0]), parse_unit(node.function.name.removeprefix("sqrt_"))
        assert isinstance(stress, Quantity)
        return value.with_si(math.sqrt(_rounded(replace(stress, unit=unit), view).scalar(unit)) * unit.size)
    parts = [_worked_again(part, view) for part in trace.parts]
    if isinstance(node, syntax.Call) and (entry := BUILTINS.get(node.function.name)) and entry.batched:
        named = {name: part for (name, _), part in zip(node.named, parts[len(node.args) :], strict=True)}
        return call_builtin(entry, parts[: len(node.args)], named, Context(view.style))
    match node, parts:
        case syntax.Unary(), [Quantity() as a]:
            return value if a.dimension == LEVEL else a.with_si(-a.si)
        case syntax.Binary(op="+" | "-" as op), [Quantity() as a, Quantity() as b]:
            total = float(a.si + b.si if op == "+" else a.si - b.si)
            return value.with_si(total * (abs(total) > 1e-14 * abs(float(a.si))))
        case syntax.Binary(op="^"), [Quantity() as a, Quantity() as b]:
            return value.with_si(np.power(a.si, b.si))
        case syntax.Binary(op=op), [Quantity() as a, Quantity() as b]:
            return value.with_si(a.si * b.si if op == "*" else np.divide(a.si, b.si))
    return value


def _rounded(value: Quantity, view: TraceView) -> Quantity:
    unit = view.style.printed_unit(value)
    return value.with_si(as_printed(value.scalar(unit), view.figures_of(value)) * unit.size + unit.offset)
