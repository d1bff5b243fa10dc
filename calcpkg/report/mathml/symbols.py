"""A name as a symbol: phiV_n is φV with the subscript n."""

import re
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

from markupsafe import Markup, escape

from calcpkg.language.greek import GREEK
from calcpkg.report.mathml.elements import element, group, operator, token, upright

# A Greek name counts only as a whole word or before a capital, a digit or another, so there is no η in "metal".
_GREEK_NAME = "|".join(sorted(GREEK, key=len, reverse=True))
_GREEK = re.compile(rf"(?:{_GREEK_NAME})(?=$|[A-Z0-9]|(?:{_GREEK_NAME})(?:$|[A-Z0-9]))")


@dataclass(frozen=True)
class _Symbol:
    letters: tuple[tuple[str, bool], ...]  # each with whether it is italic
    primes: str
    subscript: str

    @property
    def is_word(self) -> bool:
        return any(len(text) > 1 and text[0].isalpha() for text, _ in self.letters)


@lru_cache(maxsize=4096)
def _parse(name: str) -> _Symbol:
    base, *subscripts = [part for part in re.split(r"_|(?<=')(?!')", name) if part] or [name]
    if len(base) > 2 and base.islower() and not _GREEK.match(base) and any(len(part) > 3 for part in subscripts):
        return _Symbol(((name.replace("_", "\u00a0"), False),), "", "")  # a phrase, such as site_class
    letters: list[tuple[str, bool]] = []
    rest = base.replace("'", "")
    while match := _GREEK.match(rest):
        letters.append((GREEK[match[0]], match[0].islower()))
        rest = rest[match.end() :]
    if re.fullmatch(r"[^\W\d][a-z]?[0-9]*", rest) and rest[:2] not in _SHORT_WORDS:
        letters += [(text, text.isalpha()) for text in re.findall(r"[0-9]+|.", rest)]
    elif rest:
        letters.append((rest, False))
    subscript = ",".join(GREEK.get(part, part) for part in (part.replace("'", "") for part in subscripts) if part)
    return _Symbol(tuple(letters) or ((name, False),), "′" * name.count("'"), subscript)


_SHORT_WORDS = ("at", "by", "id", "is", "no", "of", "ok", "on", "to", "up")


def is_word(name: str) -> bool:
    """A word needs a dot beside it to be read as a factor; a letter does not."""
    return _parse(name).is_word or sum(text.isalpha() and text.isascii() for text, _ in _parse(name).letters) > 1


def symbol_math(name: str, owner: str = "") -> Element:
    """`owner` joins the subscript, to tell north.V_u from south.V_u."""
    symbol = _parse(name)
    *leading, last = (token("mi", text) if italic else upright(text) for text, italic in symbol.letters)
    subscript = ",".join(filter(None, (symbol.subscript, owner)))
    scripts = [upright(subscript)] * bool(subscript) + [operator(symbol.primes)] * bool(symbol.primes)
    if scripts:  # on the last letter alone, or the tail of φ would lower the subscript of φV
        last = element("msubsup" if len(scripts) > 1 else "msub" if subscript else "msup", last, *scripts)
    return group(*leading, last)


def symbol_html(name: str) -> Markup:
    symbol = _parse(name)
    letters = Markup().join(Markup("<i>{}</i>").format(text) if italic else text for text, italic in symbol.letters)
    return (
        letters + escape(symbol.primes) + (Markup("<sub>{}</sub>").format(symbol.subscript) if symbol.subscript else "")
    )
