"""A formula as plain text, in one spelling whatever spaces and brackets it was typed with."""

from calcpkg.language import syntax
from calcpkg.language.expressions import ATOM, CHOICE, COMPARISON, NOT, OR, PRECEDENCE, SIGN, SUM
from calcpkg.language.steps import Trace
from calcpkg.units.literals import PASTED


def formula_text(trace: Trace) -> str:
    """The formula that ran: of a rule with several editions, only the one that applied."""
    node, parts = trace.node, trace.parts
    match node:
        case syntax.Number(reading=reading):
            unit = "" if reading.marks or reading.value.unit is None else f" {reading.value.unit}"
            return reading.number.translate(PASTED) + unit
        case syntax.Constant(value=str() as text):
            return '"' + text.replace('"', '\\"') + '"'
        case syntax.Constant():
            return str(node.value).lower()
        case syntax.BarSize():
            return node.text
        case syntax.Name():
            return node.name
        case syntax.Field():
            return f"{_within(parts[0], ATOM)}.{node.name}"
        case syntax.Index():
            return f"{_within(parts[0], ATOM)}[{formula_text(parts[1])}]"
        case syntax.Call():
            names = [""] * len(node.args) + [f"{name}=" for name, _ in node.named]
            arguments = ", ".join(name + formula_text(part) for name, part in zip(names, parts, strict=True))
            return f"{node.function.name}({arguments})"
        case syntax.ListOf():
            return f"[{', '.join(map(formula_text, parts))}]"
        case syntax.Unary():
            return f"not {_within(parts[0], NOT)}" if node.op == "not" else f"-{_within(parts[0], SIGN)}"
        case syntax.Binary(op="^"):
            has_unit = isinstance(parts[0].node, syntax.Number) and parts[0].node.reading.value.unit
            after = _within(parts[1], SIGN)
            return f"{_within(parts[0], ATOM + 1 if has_unit else ATOM)}^{after}"
        case syntax.Binary():
            level = PRECEDENCE[node.op]
            return f"{_within(parts[0], level)} {node.op} {_within(parts[1], level + 1)}"
        case syntax.Comparison():
            links = (f" {op} {_within(part, SUM)}" for op, part in zip(node.ops, parts[1:], strict=True))
            return _within(parts[0], SUM) + "".join(links)
        case syntax.Choice():
            return f"{_within(parts[0], OR)} if {_within(parts[1], OR)} else {formula_text(parts[2])}"


def precedence(node: syntax.Expr) -> int:
    match node:
        case syntax.Binary():
            return PRECEDENCE[node.op]
        case syntax.Unary():
            return NOT if node.op == "not" else SIGN
        case syntax.Comparison():
            return COMPARISON
        case syntax.Choice():
            return CHOICE
    return ATOM


def _within(part: Trace, least: int) -> str:
    return formula_text(part) if precedence(part.node) >= least else f"({formula_text(part)})"
