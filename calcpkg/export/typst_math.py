"""The tree of a formula as Typst mathematics.

Text reaches Typst only as a string literal or as the escape of one character, so none of it can be code.
Tokens are written without spaces between them, since Typst would print those beside a string.
"""

import re
from functools import lru_cache
from typing import assert_never

from calcpkg.document.math.nodes import (
    Governing,
    Identifier,
    Math,
    MathFraction,
    MathRow,
    MathToken,
    Matrix,
    MatrixCell,
    MatrixRow,
    NthRoot,
    Operator,
    Phantom,
    Scripts,
    Space,
    SquareRoot,
    UnderOver,
    characters,
    descendants,
    is_fence,
    text_of,
)

_UNSAFE = re.compile(r'[\\"]|[^ -~]')
_NOTHING = '""'
_INVISIBLE = ("", "\u2061", "\u2062", "\u2063")
_ACCENTS = {
    "^": "hat",
    "ˆ": "hat",
    "~": "tilde",
    "˜": "tilde",
    "˙": "dot",
    "¨": "dot.double",
    "→": "arrow",
    "ˇ": "caron",
}
_LINES = ("_", "¯", "―", "‾", "\u0332", "\u0305")
_BRACES = {"⏞": "overbrace", "⏟": "underbrace"}


def literal(text: str) -> str:
    return '"' + _UNSAFE.sub(lambda found: _escaped(found[0]), text) + '"'


def typst_math(node: Math) -> str:
    """What stands between the dollar signs in Typst."""
    if isinstance(node, MathToken):
        return _token(node)
    match node:
        case MathRow() | MatrixCell() | MatrixRow():
            return _row(node)
        case Space(width):
            return "" if width is None else f"#h({width:g}em);"
        case Scripts(base, sub, sup):
            scripts = (f",br:{_part(sub)}" if sub else "") + (f",tr:{_raised(sup)}" if sup else "")
            return f"attach({_part(base)}{scripts})"
        case MathFraction(above, below, bar):
            return f"{'frac(' if bar else 'vec(delim:#none,'}{_part(above)},{_part(below)})"
        case SquareRoot():
            return f"sqrt({_row(node)})"
        case NthRoot(base, index):
            return f"root({_part(index)},{_part(base)})"
        case Governing(term):
            return f"underline({_part(term)})"
        case UnderOver():
            return _under_over(node)
        case Phantom():
            return f"#hide(${_row(node)}$);"
        case Matrix():
            return _matrix(node)
        case _:
            assert_never(node)


def _part(node: Math) -> str:
    return typst_math(node) or _NOTHING


def _row(node: Math) -> str:
    children = list[Math](node.children)
    row = "".join(map(typst_math, children))
    if len(children) > 1 and (is_fence(children[0]) or is_fence(children[-1])) and _is_tall(node):
        # Typst stretches whatever delimiter stands at either end, so a side without a fence gets a blank.
        return f"lr({_NOTHING * (not is_fence(children[0]))}{row}{_NOTHING * (not is_fence(children[-1]))})"
    return row or _NOTHING


def _is_tall(node: Math) -> bool:
    return any(
        isinstance(part, (MathFraction, Matrix)) or (isinstance(part, UnderOver) and part.under and part.over)
        for part in descendants(node)
    )


def _under_over(node: UnderOver) -> str:
    base, mark = _part(node.base), "" if node.under and node.over else text_of(node.children[-1])
    if mark in _LINES:
        return f"{'under' if node.under else 'over'}line({base})"
    if mark in _BRACES:
        return f"{_BRACES[mark]}({base})"
    if node.over and mark in _ACCENTS:
        return f"accent({base},{_ACCENTS[mark]})"
    limits = (f",b:{_part(node.under)}" if node.under else "") + (f",t:{_part(node.over)}" if node.over else "")
    return f"attach(limits({base}){limits})"


def _raised(node: Math) -> str:
    text = characters(node).replace("″", "′′").replace("'", "′")
    return f"primes(#{len(text)})" if text and not text.strip("′") else _part(node)


@lru_cache(maxsize=4096)
def _token(token: MathToken) -> str:
    text = token.text
    if text in _INVISIBLE:
        return ""
    if isinstance(token, Operator):
        if len(text) > 1 or text.isspace():
            return f'class("relation",{literal(text.strip())})'
        return f'class("normal",{_escaped(text)})' if token.tight else _escaped(text)
    if isinstance(token, Identifier) and len(text) == 1 and text.isalpha() and not token.upright:
        return f"italic({_escaped(text)})" if "Α" <= text <= "Ω" else _escaped(text)
    # Typst would space a lone comma or sign as an operator, even in a string.
    return f'class("normal",{literal(text)})' if len(text) == 1 and not text.isalnum() else literal(text)


def _matrix(node: Matrix) -> str:
    cells = [[typst_math(cell) for cell in row.children] for row in node.children]
    first_row = node.children[0].children if node.children else ()
    aligns = [cell.align for cell in first_row if isinstance(cell, MatrixCell)]
    if aligns[:2] == ["right", "left"]:  # `aligned`
        return "mat(delim:#none,row-gap:#.5em,{})".format(";".join(map("&".join, cells)))
    rows = [[f"display({cell})" for cell in row] for row in cells if row] or [[_NOTHING]]
    columns = max(map(len, rows))
    align = "left" if "left" in (*aligns, node.align) else "center"
    body = ";".join(",".join(row + [_NOTHING] * (columns - len(row))) for row in rows)
    return f"mat(delim:#none,align:#{align},row-gap:#.45em,column-gap:#1em,{body})"


def _escaped(character: str) -> str:
    printable = character.isprintable() or character.isspace()
    return f"\\u{{{ord(character if printable else '�'):x}}}" if character >= " " else "\\u{20}"
