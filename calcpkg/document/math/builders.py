"""Small builders of mathematics."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from calcpkg.document.math.nodes import (
    Identifier,
    Math,
    MathFraction,
    MathRow,
    MathToken,
    Matrix,
    MatrixCell,
    MatrixRow,
    Numeral,
    Operator,
    Scripts,
    Space,
    Words,
    descendants,
    is_fence,
    text_of,
)

_RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠", "in": "∈", "not in": "∉"}
_TALL = frozenset("∑∏∫")

MINUS = Operator("−", tight=True, prefix=True)  # the sign of a negative number


def row(*children: Math) -> MathRow:
    """A row, into which plain inner rows are flattened, so that a long line can break at any of its operators."""
    flat: list[Math] = []
    for child in children:
        flat += child.children if _is_plain_row(child) else (child,)
    return MathRow(tuple(flat))


def _is_plain_row(child: Math) -> bool:
    return isinstance(child, MathRow) and not child.refers_to and not (child.children and is_fence(child.children[0]))


def group(*children: Math) -> Math:
    """One node, as the part of a fraction or script must be."""
    return children[0] if len(children) == 1 else MathRow(children)


@cache
def operator(text: str) -> Operator:
    return Operator(text)


def relation(op: str) -> Operator:
    return operator(_RELATIONS[op])


def upright(text: str) -> Identifier:
    return Identifier(text, upright=True)


@cache
def space(width: float = 0.17) -> Space:
    return Space(width)


def joining(word: str) -> list[Math]:
    return [space(0.4), Words(word), space(0.4)]


def referring(symbol: Math, name: str) -> Math:
    """The symbol, marked as standing for the value of that full name."""
    return replace(symbol, refers_to=name) if name and isinstance(symbol, Identifier | MathRow | Scripts) else symbol


def fenced(opening: str, closing: str, *children: Math) -> MathRow:
    # A bracket that is stretched over a mere subscript looks heavy; it is wanted only around tall parts.
    tall = any(isinstance(inner, (MathFraction, Matrix)) or text_of(inner) in _TALL for inner in descendants(*children))
    first, *last = (_fence(mark, tall) for mark in opening + closing)
    return MathRow((first, *row(*children).children, *last))


@cache
def _fence(mark: str, stretchy: bool) -> Operator:
    return Operator(mark, fence=True, stretchy=stretchy)


def brackets(*children: Math) -> MathRow:
    return fenced("(", ")", *children)


def separated(items: Iterable[Math]) -> list[Math]:
    """With commas between, or semicolons if a number has a comma or a space of its own."""
    listed = list(items)
    digits = "".join(numerals(*listed)) if len(listed) > 1 else ""
    mark = ";" if "," in digits or "\u202f" in digits else ","
    return [part for position, item in enumerate(listed) for part in (*[operator(mark)] * bool(position), item)]


def cases(*rows: tuple[Math, Math], closed: bool = False) -> MathRow:
    lines = (MatrixRow(tuple(MatrixCell((cell,)) for cell in cells)) for cells in rows)
    return fenced("{", "}" * closed, Matrix(tuple(lines), "left"))


def matrix(rows: Iterable[Iterable[Math]]) -> MathRow:
    lines = (MatrixRow(tuple(MatrixCell((cell,)) for cell in cells)) for cells in rows)
    return fenced("[", "]", Matrix(tuple(lines), "center"))


def numerals(*roots: Math) -> list[str]:
    return [node.text for node in descendants(*roots) if isinstance(node, Numeral)]


def is_negative(node: Math) -> bool:
    """Whether it opens with a minus sign."""
    while node.children:
        node = node.children[0]
    return isinstance(node, MathToken) and node.text.startswith("−")
