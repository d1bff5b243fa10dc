"""How a name prints, in a calculation or in a figure: phiV_n is φV with the subscript n."""

import re
from dataclasses import dataclass
from functools import lru_cache

from calcpkg.language.greek import GREEK

# Mu, Nu and Pi are forces, as Vu is. The other capitals, and omicron, could not be told from Latin letters.
_LATIN = "Mu Nu Pi Xi Alpha Beta Epsilon Zeta Eta Iota Kappa Omicron Rho Tau Upsilon Chi omicron"
_LETTERS = {name: letter for name, letter in GREEK.items() if name not in _LATIN.split()}
_SUBSCRIPTS = {name: letter for name, letter in _LETTERS.items() if name not in ("nu", "pi", "xi")}  # f_pi, F_xi
# A Greek name counts only as a whole word or before a capital, a digit or another, so there is no η in "metal".
# A last v is a letter too, for the design shear stress phiv_c.
_GREEK_NAME = "|".join(sorted(_LETTERS, key=len, reverse=True))
_GREEK = re.compile(rf"(?:{_GREEK_NAME})(?=v?$|[A-Z0-9]|(?:{_GREEK_NAME})(?:$|[A-Z0-9]))")
_SHORT_WORDS = ("at", "by", "id", "in", "is", "no", "of", "ok", "on", "to", "up")


@dataclass(frozen=True)
class Symbol:
    letters: tuple[tuple[str, bool], ...]  # each with whether it is italic
    primes: str
    subscript: str

    @property
    def is_word(self) -> bool:
        return any(len(text) > 1 and text[0].isalpha() for text, _ in self.letters)


@lru_cache(maxsize=4096)
def symbol_of(name: str) -> Symbol:
    """The parts of a name as it is typeset."""
    base, *subscripts = [part for part in re.split(r"_|(?<=')(?!')", name) if part] or [name]
    if _is_phrase(base, subscripts):
        return Symbol(((name.replace("_", "\u00a0"), False),), "", "")
    letters: list[tuple[str, bool]] = []
    rest = base.replace("'", "")
    while match := _GREEK.match(rest):
        letters.append((_LETTERS[match[0]], match[0].islower()))
        rest = rest[match.end() :]
    if re.fullmatch(r"[^\W\d][a-z]?[0-9]*", rest) and rest[:2] not in _SHORT_WORDS:
        letters += [(text, text.isalpha()) for text in re.findall(r"[0-9]+|.", rest)]
    elif rest:
        letters.append((rest, False))
    subscript = ",".join(_SUBSCRIPTS.get(part, part) for part in (part.replace("'", "") for part in subscripts) if part)
    return Symbol(tuple(letters) or ((name, False),), "′" * name.count("'"), subscript)


def _is_phrase(base: str, subscripts: list[str]) -> bool:
    """Such as site_class or web_bar, but not gap_min."""
    begins_with_word = (len(base) > 2 or base in _SHORT_WORDS) and base.islower() and not _GREEK.match(base)
    return begins_with_word and any(len(part) > 3 or part in ("bar", *_SHORT_WORDS) for part in subscripts)
