"""Sums, products, integrals, roots and extremes, with their signs and limits."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from calcpkg.document.math import builders as m
from calcpkg.document.math.nodes import Math, Numeral, Scripts, UnderOver, Words
from calcpkg.document.math.symbols import symbol_math
from calcpkg.document.math.terms import Term, unsigned, value_term
from calcpkg.document.math.trace_view import TraceView, is_builtin
from calcpkg.document.math.values import number_math, unit_math, value_math
from calcpkg.language import syntax
from calcpkg.language.expressions import POWER, PRODUCT, SUM
from calcpkg.language.scope import Function
from calcpkg.language.steps import Trace
from calcpkg.units.quantity import Quantity

Typeset = Callable[[Trace, TraceView], Term]

_SMALLEST_RESIDUAL = 1e-10  # below this it is round-off, which differs between machines


def series(trace: Trace, name: str, view: TraceView, typeset: Typeset) -> Term:
    """`sum` or `prod`: its sign before the general term, or with values, the terms of a short one."""
    vector = trace.parts[0]
    if views := view.terms_of(trace):
        terms = [typeset(vector, own) if worked else _value(vector, own) for own, worked in views]
        between = m.operator("+" if name == "sum" else "×")
        rest = (part for term in terms[1:] for part in (between, unsigned(term, PRODUCT)))
        return Term(m.row(terms[0].within(PRODUCT), *rest), SUM if name == "sum" else PRODUCT)
    sign: Math = m.operator("∑" if name == "sum" else "∏")
    view = replace(view, row=None)
    if is_builtin(vector, "map"):
        index, over = _parameter(vector), vector.parts[1]
        term = _applied(vector, index, view, typeset)
        if is_builtin(over, "range") and len(over.parts) == 2 and not getattr(over.node, "named", ()):
            first, last = (typeset(end, view).math for end in over.parts)
            sign = UnderOver(sign, m.row(index, m.operator("="), first), last)
        else:
            sign = UnderOver(sign, m.row(index, m.relation("in"), typeset(over, view).within(SUM)))
    else:
        term = unsigned(typeset(vector, view), PRODUCT)
    return Term(m.row(sign, term), PRODUCT, letters=True, open=True)


def _value(vector: Trace, view: TraceView) -> Term:
    value = view.value_of(vector)
    return value_term(value, view.style, view.figures_of(value) if isinstance(value, Quantity) else None)


def _parameter(call: Trace) -> Math:
    """The one that `map` or a solver varies."""
    assert isinstance(call.node, syntax.Call)
    function = call.parts[0].value
    free = function.free_parameters(dict(call.node.named)) if isinstance(function, Function) else []
    return symbol_math(free[0] if free else "x")


def _applied(call: Trace, argument: Math, view: TraceView, typeset: Typeset) -> Math:
    """The function that `map` or a solver is given, at `argument`."""
    function, node = call.parts[0], call.node
    assert isinstance(function.node, syntax.Name | syntax.Field) and isinstance(node, syntax.Call)
    parts = zip(node.named, call.parts[len(node.args) :], strict=True)
    fixed = {name: typeset(part, view).math for (name, _), part in parts}
    parameters = function.value.definition.parameters if isinstance(function.value, Function) else None
    arguments = [fixed.get(name, argument) for name in parameters or ("", *fixed)]
    return m.row(symbol_math(function.node.name, "", function.origin), m.brackets(*m.separated(arguments)))


def solver(trace: Trace, name: str, view: TraceView, typeset: Typeset) -> Term:
    """`root`, `integral`, `minimize` or `maximize`."""
    function, x = trace.parts[0], _parameter(trace)
    low, high = (typeset(end, view) for end in trace.parts[1:3])
    applied = _applied(trace, x, view, typeset)
    if name == "integral":
        sign = Scripts(m.operator("∫"), low.math, high.math)
        return Term(m.row(sign, applied, m.space(), m.upright("d"), x), PRODUCT, letters=True, open=True)
    first, last = (end.value for end in trace.parts[1:3])
    if isinstance(first, Quantity) and isinstance(last, Quantity) and first.si > last.si:
        low, high = high, low
    between = m.row(low.within(SUM), m.relation("<="), x, m.relation("<="), high.within(SUM))
    if name != "root":
        word = m.upright("arg\u00a0min" if name == "minimize" else "arg\u00a0max")
        return Term(m.row(UnderOver(word, between), m.space(), applied), PRODUCT, open=True)
    formula = function.body if len(trace.parts) == 3 else None  # else it has names that only the function knows
    side = typeset(formula, TraceView(view.style)).within(SUM) if formula else applied
    equation = m.fenced("[", "]", side, m.operator("="), Numeral("0"))
    return Term(m.row(UnderOver(Words(view.style.say("math.root")), between), m.space(), equation), POWER)


def outcomes(trace: Trace, view: TraceView, typeset: Typeset) -> Iterator[Math]:
    """What follows a line that has searched: the residual of each root, and the value at each extreme."""
    for part in (*trace.parts, trace.body) if trace.body else trace.parts:
        if part.parts and part.evaluated:
            yield from outcomes(part, view, typeset)
    function = trace.parts[0] if trace.parts else None
    if not (function and function.body and isinstance(function.value, Function)) or is_builtin(trace, "integral"):
        return
    there = _applied(trace, value_math(trace.value, view.style), replace(view, values=True), typeset)
    reached = function.body.value
    assert isinstance(reached, Quantity)
    if is_builtin(trace, "root"):
        unit = view.style.printed_unit(reached)
        power = math.floor(math.log10(max(abs(reached.scalar(unit)), _SMALLEST_RESIDUAL))) + 1
        bound = m.row(Scripts(Numeral("10"), sup=number_math(str(power).replace("-", "−"))), *unit_math(unit))
        yield m.row(*m.joining(view.style.say("math.residual")), m.fenced("|", "|", there), m.relation("<"), bound)
    else:
        yield m.row(*m.joining(view.style.say("math.where")), there, m.operator("="), value_math(reached, view.style))
