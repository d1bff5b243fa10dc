"""The tree of a formula as Office Math (OMML), which Word's equation editor opens.

LibreOffice reads the characters of a run as its own formula language, in which `in` is a keyword and a sign needs
both operands. So all but letters, numbers and signs is marked as normal text, and a sign at an end gets a blank.
"""

import re
from collections.abc import Iterator, Sequence
from typing import assert_never

from calcpkg.document.math import nodes as n
from calcpkg.document.math.breaks import length, pieces_within, starts_line
from calcpkg.export.docx.markup import escaped

_SIGNS = frozenset("=<>≤≥≠≈≡+−±∓×·⋅÷∈∉")
_UNARY = frozenset("+−±∓")
_LARGE = frozenset("∑∏∫∬∭∮")
_INVISIBLE = ("", "\u2061", "\u2062", "\u2063")
_LINES = ("_", "¯", "―", "‾", "\u0332", "\u0305")
_BRACES = ("⏞", "⏟")
_ACCENTS = dict(zip("^ˆ~˜˙¨→ˇ´`˘", "\u0302\u0302\u0303\u0303\u0307\u0308\u20d7\u030c\u0301\u0300\u0306", strict=True))
_SPACES = ((0.9, "\u2003"), (0.4, "\u2002"), (0.2, "\u2005"), (0.01, "\u2009"))  # from that width in em
_NUMBER = re.compile(r"\d+(\.\d+)?")
_NORMAL = '<m:rPr><m:nor/></m:rPr><w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_BLANK = n.Words("\u200b")
HANG = 3  # digits, by which a formula's later rows are indented


def inline_formula(math: n.Math) -> str:
    return f"<m:oMath>{_row([math])}</m:oMath>"


def formula_rows(segments: Sequence[n.Math], digits: float, align: str) -> list[str]:
    """The content of a paragraph for each row, of at most about that many digits.

    Word breaks a formula only outside its fractions and roots, and LibreOffice cuts off what does not fit.
    """
    start = f'<m:oMathPara><m:oMathParaPr><m:jc m:val="{align}"/></m:oMathParaPr>'
    return [f"{start}<m:oMath>{_row(row)}</m:oMath></m:oMathPara>" for row in _rows(segments, digits)]


def _rows(segments: Sequence[n.Math], digits: float) -> Iterator[list[n.Math]]:
    """A segment that fits one row is not divided between two. A longer one shares a row only with the symbol."""
    row: list[n.Math] = []
    used, was_cut = 0.0, False
    for number, segment in enumerate(segments):
        room = (digits - HANG) * length(segment) / _width(segment)
        pieces = pieces_within(segment, room, room)
        apart = was_cut or (len(pieces) > 1 and number > 1)
        for piece in pieces:
            if row and (apart or used + _width(piece) > digits or starts_line(piece)):
                yield row
                row, used = [_BLANK], HANG
            row.append(piece)
            used, apart = used + _width(piece), False
        was_cut = len(pieces) > 1
    yield row


def _width(node: n.Math) -> float:
    """In digits, with its spaces."""
    return length(node) + sum(2 * max(one.width or 0, 0) for one in n.descendants(node) if isinstance(one, n.Space))


def _flat(nodes: Sequence[n.Math]) -> Iterator[n.Math]:
    for node in nodes:
        if isinstance(node, n.MathRow) and not _brackets(node):
            yield from _flat(node.children)
        elif not (isinstance(node, n.MathToken) and node.text in _INVISIBLE):
            yield node


def _row(nodes: Sequence[n.Math]) -> str:
    flat, parts = list(_flat(nodes)) or [_BLANK], []
    if _is_sign(flat[0]) and n.text_of(flat[0]) not in _UNARY:
        flat.insert(0, _BLANK)
    if _is_sign(flat[-1]):
        flat.append(_BLANK)
    rest = iter(flat)
    for node in rest:
        base = node.base if isinstance(node, n.Scripts | n.UnderOver) else node
        parts.append(_large(node, n.text_of(base), next(rest, _BLANK)) if n.text_of(base) in _LARGE else _node(node))
    return "".join(parts)


def _is_sign(node: n.Math) -> bool:
    return isinstance(node, n.Operator) and node.text in _SIGNS and not node.tight


def _part(name: str, *nodes: n.Math) -> str:
    return f"<m:{name}>{_row(nodes)}</m:{name}>"


def _object(name: str, *parts: str, **options: str) -> str:
    """The `options` must be in the schema's order."""
    settings = "".join(f'<m:{option} m:val="{escaped(value)}"/>' for option, value in options.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{''.join(parts)}</m:{name}>"


def _node(node: n.Math) -> str:
    match node:
        case n.Identifier(text):
            return _run(text, normal=node.upright or len(text) > 1 or not text.isalpha())
        case n.Numeral(text):
            return _run(text, normal=not _NUMBER.fullmatch(text))  # Word would put a space after a comma
        case n.Words(text):
            return _run(text, normal=True)
        case n.Operator(text):
            normal = not _is_sign(node) and text not in "{}"  # LibreOffice prints a backslash before a normal brace
            return _run(text + "\u2009" * (text in ",;" and not node.tight), normal=normal)
        case n.Space(width):
            return next((_run(space, normal=True) for least, space in _SPACES if (width or 0) >= least), "")
        case n.MathRow() if brackets := _brackets(node):
            opening, closing = brackets
            inside = node.children[bool(opening) : -1 if closing else None]
            return _object("d", _part("e", *inside), begChr=opening, endChr=closing)
        case n.MathRow() | n.MatrixCell() | n.MatrixRow():
            return _row(node.children)
        case n.MathFraction(above, below, bar):
            return _object("f", _part("num", above), _part("den", below), type="bar" if bar else "noBar")
        case n.SquareRoot(children):
            return _object("rad", "<m:deg/>", _part("e", *children), degHide="1")
        case n.NthRoot(base, index):
            return _object("rad", _part("deg", index), _part("e", base))
        case n.Scripts(base, sub, sup):
            scripts = [_part(name, one) for name, one in (("sub", sub), ("sup", sup)) if one]
            name = "s" + "Sub" * bool(sub) + "Sup" * bool(sup)
            return _object(name, _part("e", base), *scripts) if scripts else _row([base])
        case n.UnderOver(base, under, over):
            return _marked(_marked(_row([base]), under, "bot"), over, "top")
        case n.Governing(term):
            return _object("bar", _part("e", term), pos="bot")
        case n.Phantom(children):
            return _object("phant", _part("e", *children), show="0")
        case n.Matrix():
            return _matrix(node)
        case _:
            assert_never(node)


def _run(text: str, *, normal: bool) -> str:
    return f'<m:r>{_NORMAL * normal}<m:t xml:space="preserve">{escaped(text)}</m:t></m:r>'


def _brackets(row: n.MathRow) -> tuple[str, str] | None:
    """Those that enclose the whole row, and grow with it. Cases have only the first."""
    children = row.children
    if len(children) < 2 or any(map(n.is_fence, children[1:-1])):
        return None
    opening, closing = (n.text_of(one) if n.is_fence(one) else "" for one in (children[0], children[-1]))
    is_cases = (opening or closing) and any(isinstance(one, n.Matrix) for one in _flat(children))
    return (opening, closing) if (opening and closing) or is_cases else None


def _large(node: n.Math, sign: str, operand: n.Math) -> str:
    """A sum, a product or an integral."""
    low, high = (node.sub, node.sup) if isinstance(node, n.Scripts) else (None, None)
    if isinstance(node, n.UnderOver):
        low, high = node.under, node.over
    limits = (_part(name, one) if one else f"<m:{name}/>" for name, one in (("sub", low), ("sup", high)))
    place, hidden = "undOvr" if sign in "∑∏" else "subSup", {"subHide": f"{not low:d}", "supHide": f"{not high:d}"}
    return _object("nary", *limits, _part("e", operand), chr=sign, limLoc=place, **hidden)


def _marked(base: str, mark: n.Math | None, side: str) -> str:
    if mark is None:
        return base
    inside, text = f"<m:e>{base}</m:e>", n.text_of(mark)
    if text in _LINES:
        return _object("bar", inside, pos=side)
    if text in _BRACES:
        return _object("groupChr", inside, chr=text, pos=side, vertJc="bot" if side == "top" else "top")
    if side == "top" and text in _ACCENTS:
        return _object("acc", inside, chr=_ACCENTS[text])
    return _object("limUpp" if side == "top" else "limLow", inside, _part("lim", mark))


def _matrix(matrix: n.Matrix) -> str:
    rows = [list[n.Math](row.children) or [_BLANK] for row in matrix.children] or [[_BLANK]]
    longest = max(rows, key=len)
    aligns = ((cell.align if isinstance(cell, n.MatrixCell) else None) or matrix.align or "center" for cell in longest)
    columns = "".join(f'<m:mc><m:mcPr><m:count m:val="1"/><m:mcJc m:val="{one}"/></m:mcPr></m:mc>' for one in aligns)
    cells = ("".join(_part("e", cell) for cell in row + [_BLANK] * (len(longest) - len(row))) for row in rows)
    return f"<m:m><m:mPr><m:mcs>{columns}</m:mcs></m:mPr>{''.join(f'<m:mr>{one}</m:mr>' for one in cells)}</m:m>"
