"""A name as a symbol in a formula."""

from functools import lru_cache

from calcpkg.document.math.builders import group, operator, referring, upright
from calcpkg.document.math.nodes import Identifier, Math, MathRow, Operator, Scripts, UnderOver
from calcpkg.language.symbols import symbol_of

_ACCENTS = {"\u0304": "¯", "\u0307": "˙", "\u0308": "¨", "\u0302": "^"}


@lru_cache(maxsize=4096)
def is_word(name: str) -> bool:
    """A word needs a dot beside it to be read as a factor; a letter does not."""
    return symbol_of(name).is_word or sum(text.isalpha() and text.isascii() for text, _ in symbol_of(name).letters) > 1


@lru_cache(maxsize=4096)
def symbol_math(name: str, owner: str = "", refers_to: str = "") -> Math:
    """`owner` joins the subscript, to tell north.V_u from south.V_u. `refers_to` is the value's full name."""
    symbol = symbol_of(name)
    letters: list[Math] = [Identifier(text, upright=not italic) for text, italic in symbol.letters]
    if symbol.accent:
        letters[-1] = UnderOver(letters[-1], over=Operator(_ACCENTS[symbol.accent], accent=True), accent=True)
    subscript = ",".join(filter(None, (symbol.subscript, owner)))
    if subscript or symbol.primes:  # on the last letter alone, or the tail of φ would lower the subscript of φV
        primes = operator(symbol.primes.replace("*", "∗")) if symbol.primes else None
        letters[-1] = Scripts(letters[-1], upright(subscript) if subscript else None, primes)
    whole = group(*letters)
    return referring(MathRow((whole,)) if isinstance(whole, UnderOver) else whole, refers_to)
