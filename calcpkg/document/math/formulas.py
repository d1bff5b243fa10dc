"""A trace as mathematics: with its symbols, or with their values put in."""

from dataclasses import replace

from calcpkg.document.math import builders as m
from calcpkg.document.math.nodes import (
    Governing,
    Math,
    MathFraction,
    NthRoot,
    Numeral,
    Operator,
    Scripts,
    SquareRoot,
    Words,
)
from calcpkg.document.math.operators import series, solver
from calcpkg.document.math.symbols import is_word, symbol_math
from calcpkg.document.math.terms import Term, unsigned, value_term
from calcpkg.document.math.trace_view import TraceView, deciding, is_builtin, telling_digits, true_relations
from calcpkg.document.math.values import (
    MAX_LISTED,
    MAX_MATRIX_COLUMNS,
    literal_math,
    number_math,
    unit_math,
    value_math,
)
from calcpkg.language import syntax
from calcpkg.language.expressions import ATOM, CHOICE, COMPARISON, NOT, POWER, PRECEDENCE, PRODUCT, SIGN, SUM
from calcpkg.language.functions import SOLVERS, SPECIAL_FORMS
from calcpkg.language.shown import is_reference
from calcpkg.language.steps import Trace
from calcpkg.language.values import Record
from calcpkg.library import BUILTINS
from calcpkg.units.formats import format_number
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import parse_unit

_FENCES = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋"}
_SPELT = {
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "asinh": "arsinh",
    "acosh": "arcosh",
    "atanh": "artanh",
    "determinant": "det",
}
_INVERSE = m.row(m.MINUS, Numeral("1"))
_TRIGONOMETRY = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth")


def typeset(trace: Trace, view: TraceView) -> Term:
    node, parts = trace.node, trace.parts
    if view.stands_as_value(trace):
        value = view.value_of(trace)
        return value_term(value, view.style, view.figures_of(value) if isinstance(value, Quantity) else None)
    match node:
        case syntax.Number(reading=reading):
            plain = reading.value.unit is None and "e" not in reading.number.lower()
            return Term(literal_math(reading), ATOM if plain else POWER, closed=plain)
        case syntax.Constant():
            return Term(value_math(node.value, view.style))
        case syntax.BarSize():
            return Term(m.upright(node.text))
        case syntax.Name() | syntax.Field():
            return _reference(trace, node.name, view)
        case syntax.Index():
            whole = replace(view, values=False)
            return Term(
                m.group(typeset(parts[0], whole).within(ATOM), m.fenced("[", "]", typeset(parts[1], view).math))
            )
        case syntax.ListOf() if is_typed_matrix(node):
            return Term(m.matrix([[typeset(entry, view).math for entry in row.parts] for row in parts]))
        case syntax.ListOf():
            return Term(m.fenced("[", "]", *m.separated(typeset(part, view).math for part in parts)))
        case syntax.Call():
            return _call(trace, node, view)
        case syntax.Unary(op="not"):
            return Term(m.row(Words("not"), m.space(0.4), typeset(parts[0], view).within(ATOM)), NOT)
        case syntax.Unary():
            operand = typeset(parts[0], view)
            return Term(m.row(m.MINUS, unsigned(operand, PRODUCT)), SIGN, open=operand.open)
        case syntax.Binary():
            return _binary(node.op, typeset(parts[0], view), typeset(parts[1], view), view)
        case syntax.Comparison():
            sides = [typeset(part, view).within(SUM) for part in parts]
            links = (part for op, side in zip(node.ops, sides[1:], strict=True) for part in (m.relation(op), side))
            return Term(m.row(sides[0], *links), COMPARISON)
        case syntax.Choice():
            return _choice(trace, view)


def _reference(trace: Trace, name: str, view: TraceView) -> Term:
    owner = ""
    if isinstance(trace.node, syntax.Field):
        base = trace.parts[0]
        if not is_reference(base.node) and not isinstance(base.node, syntax.BarSize):
            return Term(m.group(typeset(base, replace(view, values=False)).within(ATOM), Words("."), symbol_math(name)))
        if name in view.twins or name in ("A_b", "d_b") or _is_scope(base):
            owner = getattr(base.node, "name", None) or str(base.value or "")
    math = symbol_math(name, owner.replace("_", ","), trace.origin)
    return Term(math, letters=not is_word(name), closed=not is_word(name))


def _is_scope(base: Trace) -> bool:
    """The keys of an input file are known by their own names; a value of another block needs its tag."""
    return isinstance(base.value, Record) and base.value.raw is None and bool(base.value.name)


def _binary(op: str, left: Term, right: Term, view: TraceView) -> Term:
    if op == "/":
        return Term(MathFraction(left.math, right.math), POWER)
    if op == "^":
        return Term(Scripts(left.within(ATOM), sup=_slashed(right.math)), POWER, left.letters, left.closed)
    if op in ("and", "or"):  # `and` within `or` gets brackets too, as few readers know which binds
        sides = (term.math if term.binding == PRECEDENCE[op] else term.within(NOT) for term in (left, right))
        return Term(m.row(next(sides), *m.joining(op), next(sides)), PRECEDENCE[op])
    if op != "*":
        return Term(m.row(left.within(SUM), m.operator("−" if op == "-" else "+"), unsigned(right, PRODUCT)), SUM)
    bracketed = right.binding < PRODUCT
    if left.open:
        left = Term(m.brackets(left.math), closed=True)
    between: Math
    if view.values:
        between = m.operator("×")
    else:
        adjacent = (left.closed or left.binding < PRODUCT) and (right.letters or bracketed)
        between = m.space(0.12) if adjacent else m.operator("⋅")
    math = m.row(left.within(PRODUCT), between, unsigned(right, PRODUCT))
    return Term(math, PRODUCT, left.letters, right.closed or bracketed, right.open)


def _slashed(exponent: Math) -> Math:
    """A simple fraction in an exponent is too small to read when it is stacked."""
    if isinstance(exponent, MathFraction) and all(len(part.children) <= 1 for part in exponent.children):
        return m.row(exponent.numerator, Operator("/", tight=True), exponent.denominator)
    return exponent


def _call(trace: Trace, node: syntax.Call, view: TraceView) -> Term:
    name = node.function.name
    own = not is_builtin(trace, name) or (name not in BUILTINS and name not in (*SPECIAL_FORMS, "sqrt_aci"))
    if not own and name in SOLVERS and len(node.args) == 3:
        return solver(trace, name, view, typeset)
    if not own and name in ("sum", "prod") and len(trace.parts) == 1:
        return series(trace, name, view, typeset)
    terms = [typeset(part, view) for part in trace.parts]
    if not own and name == "solve" and len(terms) == len(node.args) == 2:
        return _binary("*", _marked(terms[0], _INVERSE), terms[1], replace(view, values=False))
    if not own and len(terms) == 1 and (special := _special(name, trace.parts[0], terms[0], view)):
        return special
    arguments = [Governing(t.math) if n == trace.governs and view.values else t.math for n, t in enumerate(terms)]
    for position, (key, _) in enumerate(node.named, len(node.args)):
        arguments[position] = m.row(symbol_math(key), m.operator("="), arguments[position])
    if own or (name in BUILTINS and BUILTINS[name].symbol):
        head = symbol_math(name if own else BUILTINS[name].symbol, "", trace.origin)
    elif name == "log10":
        head = Scripts(m.upright("log"), Numeral("10"))
    else:
        head = m.upright(_SPELT.get(name, name))
    return Term(m.row(head, m.brackets(*m.separated(arguments))), letters=name in _TRIGONOMETRY, binding=POWER)


def _marked(matrix: Term, mark: Math) -> Term:
    return Term(Scripts(matrix.within(ATOM), sup=mark), POWER, matrix.letters, matrix.closed)


def is_typed_matrix(node: syntax.Expr) -> bool:
    """Whether it is a list of lists of one length, small enough to set in rows and columns."""
    rows = node.items if isinstance(node, syntax.ListOf) else ()
    lengths = {len(row.items) if isinstance(row, syntax.ListOf) else 0 for row in rows}
    return len(lengths) == 1 and 0 < min(lengths) <= MAX_MATRIX_COLUMNS and len(rows) <= MAX_LISTED


def _special(name: str, argument: Trace, term: Term, view: TraceView) -> Term | None:
    if name in _FENCES:
        return Term(m.fenced(_FENCES[name][0], _FENCES[name][1], term.math), letters=name == "abs", closed=True)
    if name in ("transpose", "inverse"):
        return _marked(term, _INVERSE if name == "inverse" else m.upright("T"))
    if name == "cbrt":
        return Term(NthRoot(term.math, Numeral("3")), POWER, closed=True)
    if not name.startswith("sqrt"):
        return None
    stress = view.value_of(argument)
    literal = isinstance(argument.node, syntax.Number)
    if name != "sqrt" and isinstance(stress, Quantity) and (view.prints_value(argument) or literal):
        # The root is of the number of psi or MPa, and the unit stands outside it.
        unit = parse_unit(name.removeprefix("sqrt_"))
        number = number_math(view.style.grouped(format_number(stress.scalar(unit), view.figures_of(stress))))
        return Term(m.row(SquareRoot((number,)), *unit_math(unit)), POWER)
    return Term(SquareRoot((term.math,)), POWER, letters=True, closed=True)


def _choice(trace: Trace, view: TraceView) -> Term:
    arms: list[tuple[Trace, Trace | None]] = []
    while isinstance(trace.node, syntax.Choice):
        arms.append((trace.parts[0], trace.parts[1]))
        trace = trace.parts[2]
    arms.append((trace, None))
    held = [view.value_of(condition) if condition else True for _, condition in arms]
    first = next(n for n, holds in enumerate(held) if holds is not False)
    taken = first if held[first] is True else None  # else it differs from row to row, or was not worked out
    if view.values and taken is not None:
        reasons = [reason(condition, view) for _, condition in arms[: taken + 1] if condition]
        return Term(m.cases((typeset(arms[taken][0], view).math, _after("since", _and(reasons))), closed=True))
    rows = []
    for number, (value, condition) in enumerate(arms):
        math = typeset(value, view).math
        when = _after("if", typeset(condition, view).math) if condition else _after("otherwise")
        # An underline here would read as a fraction bar over the next case.
        rows.append((math, m.row(when, _after("← applies")) if number == taken else when))
    return Term(m.cases(*rows), CHOICE)


def _after(word: str, *math: Math) -> Math:
    return m.row(m.space(0.6), Words(word), *[m.space(0.3)] * bool(math), *math)


def _and(statements: list[Math]) -> Math:
    return m.row(
        *(part for n, statement in enumerate(statements) for part in (*m.joining("and")[: 3 * bool(n)], statement))
    )


def reason(trace: Trace, view: TraceView) -> Math:
    """What was found of a condition, as a true statement in numbers: 14 > 6."""
    statements: list[Math] = []
    for simple in deciding(trace, view):
        if isinstance(simple.node, syntax.Comparison):
            digits = telling_digits([view.value_of(part) for part in simple.parts], view.style)
            sides = [_settled(part, view, digits) for part in simple.parts]
            links = (
                part
                for op, side in zip(true_relations(simple, view), sides[1:], strict=True)
                for part in (m.relation(op), side)
            )
            statements.append(m.row(sides[0], *links))
        else:
            named = typeset(simple, replace(view, values=False)).within(SUM)
            statements.append(m.row(named, m.operator("="), value_math(view.value_of(simple), view.style)))
    return _and(statements)


def _settled(side: Trace, view: TraceView, digits: int | None) -> Math:
    """A number as its value; a text by its name, which says more than “D” = “D”."""
    if isinstance(view.value_of(side), Quantity) and not isinstance(side.node, syntax.Number):
        return value_math(view.value_of(side), view.style, digits)
    return typeset(side, replace(view, values=False)).within(SUM)
