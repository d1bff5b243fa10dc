"""Symbols and simple formulas spelt as styled text, and any inlines as plain text."""

from functools import lru_cache

from calcpkg.document.inlines import (
    Citation,
    Inline,
    InlineCode,
    InlineMath,
    Inlines,
    InlineSymbol,
    InternalLink,
    Styled,
    WebLink,
    words,
)
from calcpkg.document.math.nodes import Identifier, Math, MathRow, MathToken, Operator, Scripts, Space
from calcpkg.language.symbols import symbol_of

_RELATIONS = "=<>≤≥≠≈≡→⇒∈∉≮≯≰≱≉≢"
_OPERATORS = "+−×·⋅±∓÷"


def plain_text(inlines: Inlines) -> str:
    """Their characters with single spaces, for a place that can hold no more.

    References, footnotes, images and formulas that cannot be spelt as text are left out.
    """
    return " ".join(_characters(inlines).split())


def _characters(inlines: Inlines) -> str:
    return "".join(map(_characters_of, inlines))


def _characters_of(inline: Inline) -> str:
    match inline:
        case str():
            return inline
        case Styled() | WebLink():
            return _characters(inline.content)
        case InlineCode() | InternalLink():
            return inline.text
        case InlineSymbol(name):
            return _characters(symbol_text(name))
        case InlineMath(math):
            return _characters(math_as_text(math) or ())
        case Citation(works):
            return f"[{'; '.join(f'{work.number}{work.place}' for work in works)}]"
    return ""


@lru_cache(maxsize=4096)
def symbol_text(name: str) -> Inlines:
    """A name as its symbol in running text, with Greek letters, primes and a subscript."""
    symbol = symbol_of(name)
    letters = (Styled("variable", (text,)) if italic else text for text, italic in symbol.marked_letters)
    subscript = (Styled("subscript", (symbol.subscript,)),) if symbol.subscript else ()
    return *letters, *words(symbol.primes), *subscript


@lru_cache(maxsize=4096)
def math_as_text(node: Math, script: bool = False) -> Inlines | None:
    """A formula of symbols and scripts as text, which wraps and takes the font around it. None for any other."""
    match node:
        case Identifier(text, upright=False) if len(text) == 1 and text.isalpha():
            return (Styled("variable", (text,)),) if ord(text) < 0x2000 else None
        case MathToken(text):
            return None if text in ("∑", "∫", "∏") else words(text)
        case Space(width):
            return ("\u202f" if width is not None and 0 < width < 1 else " ",)
        case Scripts():
            return _scripts(node, script)
        case MathRow(children):
            spelt: Inlines = ()
            for before, child in zip([None, *children], children, strict=False):
                if (text_of_child := math_as_text(child, script)) is None:
                    return None
                spelt += text_of_child if script else _spaced(before, child, text_of_child)
            return spelt
    return None


def _scripts(node: Scripts, script: bool) -> Inlines | None:
    base = math_as_text(node.base, script)
    sub, sup = (math_as_text(one, True) if one else () for one in (node.sub, node.sup))
    if base is None or sub is None or sup is None:
        return None
    lowered = (Styled("subscript", sub),) if node.sub else ()
    if all(isinstance(one, str) and not one.strip("′″") for one in sup):
        return *base, *sup, *lowered
    return None if node.sub else (*base, Styled("superscript", sup))


def _spaced(before: Math | None, node: Math, text: Inlines) -> Inlines:
    if not isinstance(node, Operator) or not node.text:
        return text
    if before is None:
        return (*text, "\u00a0") if node.text in _RELATIONS else text
    binary = node.text in _OPERATORS and (not isinstance(before, Operator) or before.text in ")]|")
    if binary or node.text in _RELATIONS:
        return "\u00a0", *text, " "
    return (*text, " ") if node.text in ",;" else text
