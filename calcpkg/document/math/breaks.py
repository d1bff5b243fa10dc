"""Where a formula may break. An exporter asks for pieces until each is narrow enough.

A row is cut at its loosest operators. If it has none, its largest part is opened into a run of smaller ones, and the
search starts again. A fraction, root or power is opened by writing it on one line, with brackets.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from calcpkg.document.math.nodes import (
    Governing,
    Identifier,
    Math,
    MathFraction,
    MathRow,
    MathToken,
    Matrix,
    MatrixRow,
    NthRoot,
    Numeral,
    Operator,
    Scripts,
    Space,
    SquareRoot,
    UnderOver,
    Words,
    is_fence,
    leading_sign,
    text_of,
)

_AFTER = frozenset(",;")
_LOOSE = (_AFTER, frozenset("=<>≤≥≠≈⇒→∈∉"), frozenset("+−±-"), frozenset("×·⋅/÷"))
_LONG_EXPONENT = 12  # digits
_LONG_WORDS = 36  # characters, in a text or a name
_WORD = re.compile(r"[^\s,]{1,24}[\s,]*|[\s,]+")
_SIGN_SPACE = 1.3  # digits, around an operator


def starts_line(node: Math) -> bool:
    """Whether this node always begins a new line of its formula."""
    return isinstance(node, MathRow) and node.starts_line


def starts_with_word(nodes: Sequence[Math]) -> bool:
    """Such as `and`, which has a space on each side. A unit has only a thin one before it."""
    match nodes:
        case [Space(width), Words(text), Space(), *_]:
            return text.isalpha() and not 0.1 <= (width or 0) < 0.2
    return False


def pieces_within(piece: Math, wanted: float, most: float, depth: int = 0) -> list[Math]:
    """Cut at operators into pieces of `wanted` digits. Only a part longer than `most` is reshaped for that."""
    size = length(piece)
    if size <= wanted or depth > 12 or len(parts := split(piece, reshape=size > most)) == 1:
        return [piece]
    return [small for part in parts for small in pieces_within(part, wanted, most, depth + 1)]


def split(piece: Math, *, reshape: bool = True) -> list[Math]:
    """The piece cut at its loosest operators, or else with its largest part opened. One piece means it is whole.

    With `reshape`, a fraction, a root, a power or cases may be written on one line, so that it can be cut.
    """
    children = _flattened(piece)
    for _ in range(100):
        if len(pieces := _cut(children)) > 1:
            break
        for position in sorted(range(len(children)), key=lambda position: -length(children[position])):
            child = children[position]
            if (reshape or isinstance(child, MathRow | Governing)) and (opened := _opened(child, reshape)):
                children[position : position + 1] = opened
                break
        else:
            pieces = [[child] for child in children] if reshape else []
            break
    if len(pieces) < 2:
        return [piece]
    return [
        MathRow(tuple(nodes), starts_line=starts_line(nodes[0]) or (number == 0 and starts_line(piece)))
        for number, nodes in enumerate(pieces)
    ]


def length(node: Math) -> float:
    """Roughly its width, in digits."""
    if isinstance(node, MathToken):
        return len(node.text) + (_SIGN_SPACE if isinstance(node, Operator) and not node.fence else 0.2)
    if not (parts := [length(child) for child in node.children]):
        return 0.2
    if isinstance(node, MathRow):
        return sum(parts)
    if isinstance(node, Scripts):
        return parts[0] + 0.7 * max(parts[1:])
    if isinstance(node, Governing):
        return max(parts[0], 1 + _SIGN_SPACE) + 0.5
    if isinstance(node, (MathFraction, Matrix, UnderOver)):
        return max(parts) + 0.5
    return sum(parts) + 2 * isinstance(node, (SquareRoot, NthRoot, MatrixRow))


def _flattened(node: Math) -> list[Math]:
    children: list[Math] = list(node.children) if isinstance(node, MathRow) else [node]
    return _flattened(children[0]) if len(children) == 1 and isinstance(children[0], MathRow) else children


def _cut(children: list[Math]) -> list[list[Math]]:
    rank = [_rank(children, position) for position in range(len(children))]
    loosest = min((one for one in rank if one is not None), default=None)
    pieces: list[list[Math]] = [[]]
    for child, own in zip(children, rank, strict=True):
        if own is not None and own == loosest:
            pieces.append([])
        pieces[-1].append(child)
    return pieces


def _rank(children: list[Math], position: int) -> int | None:
    """How loose a break before this child is, from 0."""
    if position == 0:
        return None
    child, before = children[position], children[position - 1]
    if starts_line(child):
        return 0
    if isinstance(before, Operator) and before.text in _AFTER:
        return 1 + _LOOSE.index(_AFTER)
    if isinstance(child, Space) and starts_with_word(children[position : position + 3]):
        return 1
    if not isinstance(child, Operator) or child.fence or child.text in _AFTER:
        return None
    if child.text == "=" and position == 1 and not before.children:
        return None  # a named argument keeps its name
    if isinstance(before, Operator) and before.text not in ")]}|":
        return None  # it follows no operand
    return next((rank for rank, signs in enumerate(_LOOSE, 1) if child.text in signs), None)


def _opened(node: Math, reshape: bool) -> list[Math]:
    """The same mathematics as a run of smaller parts; nothing for one that has none."""
    match node:
        case MathRow(children, refers_to=""):
            return list(children)
        case MathFraction(above, below, bar=True):
            # The outer brackets keep whatever stands beside it out of the denominator.
            return [_fence("["), _bracketed(above), Operator("/"), _bracketed(below), _fence("]")]
        case SquareRoot(children):
            return [Words("√"), _fence("("), *children, _fence(")")]
        case NthRoot(base, index):
            return [_fence("("), base, Scripts(Words(")"), sup=_row([Numeral("1"), Words("/"), _bracketed(index)]))]
        case Scripts(base, None, exponent) if exponent:
            return _opened_power(base, exponent)
        case Identifier() | Words() | Scripts() if len(words := _words(node)) > 1:
            return words
        case Governing(term) if len(pieces := split(term, reshape=reshape)) > 1:
            return [part for piece in pieces for part in _underlined(piece)]
        case Matrix(rows, align):
            return _cases(rows, Operator(",") if align == "center" else Space(1))
    return []


def _opened_power(base: Math, exponent: Math) -> list[Math]:
    if length(exponent) > max(_LONG_EXPONENT, length(base)):
        return [base, Words("^"), _fence("("), exponent, _fence(")")]
    if len(inner := list[Math](base.children)) > 2 and is_fence(inner[-1]):
        return [*inner[:-1], Scripts(Words(text_of(inner[-1])), sup=exponent)]
    if len(words := _words(base)) > 1:
        return [*words[:-1], Scripts(words[-1], sup=exponent)]
    return []


def _words(node: Math) -> list[Math]:
    """A long text, name or subscript, a word at a time."""
    long = node.sub if isinstance(node, Scripts) else node
    if not isinstance(long, Identifier | Words) or len(long.text) <= _LONG_WORDS:
        return [node]
    # An ordinary space at the end of a token would not print.
    words: list[Math] = [replace(long, text=word.replace(" ", "\u00a0")) for word in _WORD.findall(long.text)]
    if not isinstance(node, Scripts):
        return words
    return [replace(node, sub=words[0]), *(Scripts(_row([]), word, refers_to=node.refers_to) for word in words[1:])]


def _underlined(piece: Math) -> list[Math]:
    """Without the operator before it and the comma after it."""
    parts = list[Math](piece.children)
    start = int(len(parts) > 1 and leading_sign(piece) is not None)
    end = len(parts) - (len(parts) > 1 and text_of(parts[-1]) in _AFTER)
    return [*parts[:start], Governing(_row(parts[start:end])), *parts[end:]]


def _cases(rows: Sequence[Math], between: Math) -> list[Math]:
    parts: list[Math] = []
    for number, row in enumerate(rows):
        cells = [part for cell in row.children for part in (between, _row(cell.children))][1:]
        parts.append(MathRow((*cells, *[Operator(";")] * (number < len(rows) - 1)), starts_line=number > 0))
    return parts


def _bracketed(node: Math) -> Math:
    return _row([_fence("("), *_flattened(node), _fence(")")]) if len(_flattened(node)) > 1 else node


def _row(children: Iterable[Math]) -> MathRow:
    return MathRow(tuple(children))


def _fence(text: str) -> Operator:
    return Operator(text, fence=True)
