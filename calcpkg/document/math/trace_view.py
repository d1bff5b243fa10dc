"""What to show of a trace: which row, which of its conditions decided, and with how many figures."""

from dataclasses import dataclass, replace
from itertools import pairwise

from calcpkg.language import syntax
from calcpkg.language.arithmetic import compare
from calcpkg.language.batch import is_vector
from calcpkg.language.functions import is_elementwise
from calcpkg.language.steps import Trace
from calcpkg.language.values import ObjectValue, Value, cells, take
from calcpkg.language.vectors import mixes_rows
from calcpkg.library import BUILTINS
from calcpkg.units.formats import NumberStyle, format_number
from calcpkg.units.quantity import Quantity

_MAX_TERMS, _MAX_OPERANDS = 8, 18  # in a sum that is written out
_NEGATION = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "in": "not in", "not in": "in"}


@dataclass(frozen=True)
class TraceView:
    """How one stage of a line prints its trace."""

    style: NumberStyle
    values: bool = False  # put values in place of symbols
    row: int | None = None  # of the vectors that have `rows` elements, show this one
    rows: int = 0
    twins: frozenset[str] = frozenset()  # names that stand for more than one value in this line
    figures: int = 0  # the fewest that a value is put in with

    def figures_of(self, value: Quantity) -> int:
        return max(value.digits or self.style.digits, self.figures)

    def value_of(self, trace: Trace) -> Value:
        value = trace.value
        picked = self.row is not None and is_vector(value) and cells(value).size == self.rows
        return take(value, self.row) if picked else value  # type: ignore[arg-type]  # a vector is a column

    def prints_value(self, trace: Trace) -> bool:
        value = self.value_of(trace)
        return self.values and trace.evaluated and not (is_vector(value) or isinstance(value, ObjectValue | tuple))

    def stands_as_value(self, trace: Trace) -> bool:
        """Whether its value tells more than its parts would: a name, an element, or a function of a table or vector."""
        node = trace.node
        if not self.prints_value(trace):
            return False
        if isinstance(node, syntax.Name):
            return node.name != "pi" or bool(trace.origin)
        if isinstance(node, syntax.Call):
            return not self.terms_of(trace) and (
                trace.body is not None
                or _takes_whole_vector(trace, node)
                or not all(map(self.prints_value, trace.parts))
            )
        return isinstance(node, syntax.Field | syntax.Index | syntax.ListOf)

    def terms_of(self, trace: Trace) -> "list[tuple[TraceView, bool]]":
        """For each term of a short sum or product: its view, and whether its formula prints or only its value."""
        if not (is_builtin(trace, "sum") or is_builtin(trace, "prod")) or not self.prints_value(trace):
            return []
        count = cells(trace.parts[0].value).size
        if not 1 < count <= _MAX_TERMS:
            return []
        views = [replace(self, row=row, rows=count) for row in range(count)]
        worked = count * _operands(trace.parts[0], views[0]) <= _MAX_OPERANDS
        return [(view, worked) for view in views]


def is_builtin(trace: Trace, name: str) -> bool:
    """Whether it calls the built-in function of that name, which a user's own function may have taken."""
    called = trace.node.function if isinstance(trace.node, syntax.Call) else None
    is_own = bool(trace.origin or trace.body or trace.parameters)
    return isinstance(called, syntax.Name) and called.name == name and not is_own


def _operands(trace: Trace, view: TraceView) -> int:
    """How many numbers its substitution has. Cases, and a sum within a sum, count as too many."""
    if isinstance(trace.node, syntax.Choice) or view.terms_of(trace) or not view.prints_value(trace):
        return _MAX_OPERANDS
    return 1 if view.stands_as_value(trace) else sum(_operands(part, view) for part in trace.parts) or 1


def _takes_whole_vector(trace: Trace, node: syntax.Call) -> bool:
    """One row of its arguments would then not give that row of its result, as with cumsum and interp."""
    name = node.function.name
    if name not in BUILTINS or BUILTINS[name].batched:
        return mixes_rows(name, len(node.args))
    keys: list[int | str] = [*range(len(node.args)), *(key for key, _ in node.named)]
    wanted_whole = (
        part for key, part in zip(keys, trace.parts, strict=True) if not is_elementwise(BUILTINS[name], key)
    )
    return any(is_vector(part.value) for part in wanted_whole) or (
        is_vector(trace.value) and not BUILTINS[name].elementwise
    )


def deciding(trace: Trace, view: TraceView) -> list[Trace]:
    """The simple conditions that gave a condition its value: of a false `and`, only the false ones."""
    node = trace.node
    if isinstance(node, syntax.Unary) and node.op == "not":
        return deciding(trace.parts[0], view)
    if isinstance(node, syntax.Binary) and not is_vector(value := view.value_of(trace)):
        parts = [part for part in trace.parts if part.evaluated and view.value_of(part) == value]
        return [simple for part in parts for simple in deciding(part, view)]
    return [trace]


def true_relations(trace: Trace, view: TraceView) -> list[str]:
    """The operators of a comparison, each turned about where it does not hold."""
    assert isinstance(trace.node, syntax.Comparison)
    if view.value_of(trace) is not False:
        return list(trace.node.ops)
    if len(trace.node.ops) == 1:
        return [_NEGATION[trace.node.ops[0]]]
    values = [view.value_of(part) for part in trace.parts]
    return [
        _NEGATION[op] if isinstance(a, Quantity) and isinstance(b, Quantity) and not compare(a, op, b) else op
        for a, op, b in zip(values, trace.node.ops, values[1:], strict=False)
    ]


def telling_digits(values: list[Value], style: NumberStyle) -> int | None:
    """More figures, if that is what it takes for compared numbers that differ not to print alike."""
    numbers = [value for value in values if isinstance(value, Quantity) and not value.is_vector]
    pairs = [(a, b) for a, b in pairwise(numbers) if a.dimension == b.dimension and not compare(a, "==", b)]
    for digits in range(style.digits, 14):
        unit_pairs = ((a, b, style.printed_unit(side)) for a, b in pairs for side in (a, b))
        if all(
            format_number(a.scalar(unit), digits) != format_number(b.scalar(unit), digits) for a, b, unit in unit_pairs
        ):
            break
    coarse = any(number.digits and number.digits < style.digits for number in numbers)
    return digits if digits > style.digits or coarse else None
