"""One line of a calculation: symbol = formula = substitution = result."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcpkg.document.math import builders as m
from calcpkg.document.math.formulas import typeset
from calcpkg.document.math.localizing import localized
from calcpkg.document.math.nodes import (
    Equation,
    Governing,
    Math,
    MathFraction,
    MathRow,
    MathToken,
    Matrix,
    NthRoot,
    Numeral,
    Scripts,
    Space,
    SquareRoot,
    Words,
    characters,
    descendants,
    name_of,
)
from calcpkg.document.math.operators import outcomes
from calcpkg.document.math.precision import with_enough_figures
from calcpkg.document.math.symbols import symbol_math
from calcpkg.document.math.trace_view import TraceView, deciding, telling_digits, true_relations
from calcpkg.document.math.values import MIN_TABULATED, value_math
from calcpkg.language import syntax
from calcpkg.language.batch import is_vector
from calcpkg.language.expressions import SUM
from calcpkg.language.shown import is_literal, is_reference
from calcpkg.language.steps import Assigned, Branch, CheckResult, Trace
from calcpkg.language.text import formula_text
from calcpkg.language.values import ObjectValue, Value, cells
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity


def equation(step: Assigned | Branch | CheckResult, style: NumberStyle, *, tabulated: bool = False) -> Equation:
    """A Branch or a Check reads as what was found, so its relation is turned about where it does not hold.

    A `tabulated` vector has a table of its values or its loads, so the line gives at most the row that governs.
    """
    segments = localized(style, lambda plain: _segments(step, plain, tabulated))
    return Equation(segments, frozenset(map(name_of, descendants(*segments))) - {""})


def _segments(step: Assigned | Branch | CheckResult, style: NumberStyle, tabulated: bool) -> tuple[Math, ...]:
    if isinstance(step, Assigned):
        searched = outcomes(step.trace, TraceView(style), typeset) if step.trace and step.display != "brief" else ()
        return (*_chain(_assignment(step, style, tabulated)), *searched)
    if step.trace is None:
        return ()
    trace = step.trace
    view = TraceView(style, twins=_twins(trace))
    if isinstance(step, Branch):
        return _statements(deciding(trace, view), view)
    while isinstance(trace.node, syntax.Call) and trace.node.function.name == "all" and trace.body is None:
        trace = trace.parts[0]
    view = replace(view, row=step.row, rows=cells(trace.value).size)
    word = "or" if _is_choice_of_ways(trace, view) else "and"
    return (
        *_statements(list(_checked(trace, view)), view, word),
        *_other_rows(trace, view),
        *outcomes(trace, view, typeset),
    )


def _other_rows(trace: Trace, view: TraceView) -> Iterator[Math]:
    """The rows that pass in another way than the one printed, which would seem to hold for all of them."""
    if view.row is None or view.value_of(trace) is not True:
        return
    ways = [(way, np.broadcast_to(cells(way.value), view.rows)) for way in _alternatives(trace) if way.evaluated]
    left = ~np.any([holds for _, holds in ways if holds[view.row]], axis=0)
    for way, holds in ways:
        if count := np.count_nonzero(holds & left):
            left = left & ~holds
            condition = typeset(way, replace(view, row=None)).math
            yield m.row(*m.joining(view.style.say("math.or_in", rows=count, count=view.rows)), condition)


def _alternatives(trace: Trace) -> list[Trace]:
    if isinstance(trace.node, syntax.Binary) and trace.node.op == "or" and trace.evaluated:
        return [way for part in trace.parts for way in _alternatives(part)]
    return [trace]


def _is_choice_of_ways(trace: Trace, view: TraceView) -> bool:
    """Whether it passes and is nothing but alternatives, so that `and` would make each seem required."""

    def joints(part: Trace) -> Iterator[str]:
        if isinstance(part.node, syntax.Binary):
            yield from (part.node.op, *(op for side in part.parts for op in joints(side)))
        elif not isinstance(part.node, syntax.Comparison | syntax.Name | syntax.Field):
            yield "other"

    return view.value_of(trace) is True and set(joints(trace)) == {"or"}


def _assignment(step: Assigned, style: NumberStyle, tabulated: bool) -> list[Math]:
    symbol, trace = symbol_math(step.symbol), step.trace
    if trace and step.parameters is not None:
        head = m.row(symbol, m.brackets(*m.separated(map(symbol_math, step.parameters))))
        return [head, typeset(trace, TraceView(style, twins=_twins(trace))).math]
    if trace and step.unnamed:
        view = TraceView(style, twins=_twins(trace))
        return [typeset(trace, view).math] if tabulated else _worked(trace, view, step.value)
    result = value_math(step.value, style)
    if trace is None or step.display == "brief":
        return [symbol, result]
    if is_literal(trace.node):
        return [symbol, *_as_typed(trace, step.value, result, style)]
    if tabulated and step.row is None:
        return [symbol, typeset(trace, TraceView(style, twins=_twins(trace, step.symbol))).math]
    if is_reference(trace.node) and not tabulated:
        source = typeset(trace, TraceView(style)).math
        same = _bare(characters(source)) == _bare(characters(symbol))
        return [m.referring(symbol, name_of(source)), result] if same else [symbol, source, result]
    view = TraceView(style, twins=_twins(trace, step.symbol))
    if isinstance(step.value, ObjectValue):
        return [symbol, typeset(trace, view).math, result]
    if step.row is not None and (rows := cells(step.value).size) >= MIN_TABULATED:
        view = replace(view, row=step.row, rows=rows)
        *stages, one = _worked(trace, view, view.value_of(replace(trace, value=step.value)))
        one_of = style.say("math.one_of", row=step.row_label, count=style.count(rows))
        row = Words(step.row_label if tabulated else one_of)
        return _headed(symbol, [*stages, m.row(one, *m.joining(style.say("math.in")), row)])
    return _headed(symbol, _worked(trace, view, step.value))


def _headed(symbol: Math, stages: list[Math]) -> list[Math]:
    """A formula that only spells the symbol, as φ Vn does φVn, stands in its place, and keeps its links."""
    return stages if len(stages) > 1 and _spelling(stages[0]) == _spelling(symbol) else [symbol, *stages]


def _spelling(math: Math) -> list[object]:
    """Equal for two that read alike but for their spaces."""
    if isinstance(math, MathRow | Space):
        return [part for child in math.children for part in _spelling(child)]
    if isinstance(math, MathToken):
        return [math.text]
    return [(type(math), isinstance(math, Scripts) and math.sub is None, *map(_spelling, math.children))]


def _bare(text: str) -> str:
    return text.replace("′", "")


def _as_typed(trace: Trace, value: Value, result: Math, style: NumberStyle) -> list[Math]:
    number = trace.parts[0].node if isinstance(trace.node, syntax.Unary) else trace.node
    if not isinstance(number, syntax.Number) or not isinstance(value, Quantity):
        return [result]
    typed, reading = typeset(trace, TraceView(style)).math, number.reading
    decimal = not reading.marks and "/" not in reading.number
    if decimal and value.decimals is not None and value.unit == reading.value.unit:
        return [result]
    return [typed] if decimal and value.unit == reading.value.unit else [typed, result]


def _worked(trace: Trace, view: TraceView, value: Value, digits: int | None = None) -> list[Math]:
    """Formula, substitution and result, less any that would only repeat the one before."""
    formula, result = typeset(trace, view).math, value_math(value, view.style, digits)
    view = replace(view, values=True)
    if (view.stands_as_value(trace) and trace.body is None) or isinstance(value, tuple):
        return [formula, result]
    worked = trace.body or trace
    substituted = typeset(worked, with_enough_figures(worked, value, digits, view)).math
    before, after, last = map(_appearance, (formula, substituted, result))
    stages, shown = [formula], before
    if after.numbers and (after.numbers, after.governs) != (before.numbers, before.governs) and after.text != last.text:
        stages, shown = [formula, substituted], after
    return stages if shown.text == last.text else [*stages, result]


class _Appearance(NamedTuple):
    """What a reader would tell one stage from another by."""

    text: tuple[str, bool]  # its characters, and whether any stand in a fraction, root, power or underline
    numbers: list[str]
    governs: bool  # a term is underlined, outside cases


def _appearance(math: Math) -> _Appearance:
    nodes = list(descendants(math))
    tokens = [node for node in nodes if isinstance(node, MathToken)]
    kinds = set(map(type, nodes))
    shaped = not kinds.isdisjoint((MathFraction, SquareRoot, NthRoot, Governing)) or any(
        isinstance(node, Scripts) and not node.sub for node in nodes
    )
    numbers = [token.text for token in tokens if isinstance(token, Numeral)]
    return _Appearance(
        ("".join([token.text for token in tokens]), shaped), numbers, Governing in kinds and Matrix not in kinds
    )


def _chain(stages: list[Math], first: Math | None = None) -> Iterator[Math]:
    for position, stage in enumerate(stages):
        lead = m.operator("=") if position else first
        yield m.row(stage) if lead is None else m.row(lead, stage)


def _checked(trace: Trace, view: TraceView) -> Iterator[Trace]:
    """The simple conditions of a check: all that it asks, but of alternatives that pass only those."""
    node = trace.node
    if isinstance(node, syntax.Choice) and isinstance(holds := view.value_of(trace.parts[1]), bool):
        yield from deciding(trace.parts[1], view)
        yield from _checked(trace.parts[0 if holds else 2], view)
    elif isinstance(node, syntax.Binary):
        passes = node.op == "or" and view.value_of(trace) is True
        for part in trace.parts:
            if part.evaluated and not (passes and view.value_of(part) is False):
                yield from _checked(part, view)
    else:
        yield from deciding(trace.body or trace, view)


def _statements(conditions: list[Trace], view: TraceView, word: str = "and") -> tuple[Math, ...]:
    segments: list[Math] = []
    for condition in conditions:
        first, *rest = _statement(condition, view)
        segments += [m.row(*m.joining(word), first) if segments else first, *rest]
    return tuple(segments)


def _statement(trace: Trace, view: TraceView) -> Iterator[Math]:
    if not isinstance(trace.node, syntax.Comparison):
        yield from _chain([typeset(trace, view).within(SUM), value_math(view.value_of(trace), view.style)])
        return
    # What follows `in` is searched whole, whichever row is printed.
    views = [view, *(replace(view, row=None) if op.endswith("in") else view for op in trace.node.ops)]
    values = _in_one_unit(list(map(TraceView.value_of, views, trace.parts)), trace.parts, view.style)
    digits = telling_digits(values, view.style)
    relations = [None, *map(m.relation, ops := true_relations(trace, view))]
    for side, value, relation, own in zip(trace.parts, values, relations, views, strict=True):
        result = value_math(value, view.style, digits)
        if is_literal(side.node) and is_vector(side.value) and not is_vector(value):
            stages = [result]
        elif is_literal(side.node):
            same = getattr(value, "unit", None) == getattr(side.value, "unit", None)
            stages = [typeset(side, view).math] if same else [typeset(side, view).math, result]
        elif ops == ["=="] and not isinstance(value, Quantity) and any(is_literal(part.node) for part in trace.parts):
            stages = [typeset(side, view).math]  # option = “full” says it all
        else:
            stages = [typeset(side, view).math] if isinstance(value, ObjectValue) else _worked(side, own, value, digits)
        yield from _chain(stages, relation)


def _in_one_unit(values: list[Value], sides: tuple[Trace, ...], style: NumberStyle) -> list[Value]:
    """Compared quantities print in one unit: that of the first side that names a value, if one does."""
    numbers = [(not is_reference(side.node), n) for n, side in enumerate(sides) if isinstance(values[n], Quantity)]
    model = values[min(numbers)[1]] if numbers else None
    if not isinstance(model, Quantity):
        return values
    unit = style.printed_unit(model) if any(model.dimension) else model.unit
    if {"cycles", "radians"} <= {value.unit.counts for value in values if isinstance(value, Quantity) and value.unit}:
        return values  # or the page would say 3 Hz = 3 rad/s
    return [
        replace(value, unit=unit)
        if isinstance(value, Quantity) and value.dimension == model.dimension and not is_vector(value)
        else value
        for value in values
    ]


def _twins(trace: Trace, *taken: str) -> frozenset[str]:
    """The names that stand for more than one value in a line, as in `a.h + b.h`."""
    paths: dict[str, set[str]] = {name: {""} for name in taken}

    def visit(part: Trace) -> None:
        if isinstance(part.node, syntax.Name | syntax.Field) and is_reference(part.node):
            paths.setdefault(part.node.name, set()).add(formula_text(part))
        else:
            for inner in part.parts:
                visit(inner)

    visit(trace)
    return frozenset(name for name, found in paths.items() if len(found) > 1)
