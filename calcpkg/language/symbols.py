"""How a name prints, in a calculation or in a figure: phiV_n is φV with the subscript n."""

import re
import unicodedata
from dataclasses import dataclass, replace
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
_ACCENTS = {"overbar": "\u0304", "dot": "\u0307", "ddot": "\u0308", "hat": "\u0302"}


@dataclass(frozen=True)
class Symbol:
    letters: tuple[tuple[str, bool], ...]  # each with whether it is italic
    primes: str
    subscript: str
    accent: str = ""  # a combining mark over the last letter

    @property
    def marked_letters(self) -> tuple[tuple[str, bool], ...]:
        """For running text, where the accent is a character of its own."""
        return (
            tuple((unicodedata.normalize("NFC", text + self.accent), italic) for text, italic in self.letters)
            if self.accent
            else self.letters
        )

    @property
    def is_word(self) -> bool:
        return any(len(text) > 1 and text[0].isalpha() for text, _ in self.letters)


@lru_cache(maxsize=4096)
def symbol_of(name: str) -> Symbol:
    """The parts of a name as it is typeset."""
    if name.endswith("*") and name[:-1]:
        plain = symbol_of(name[:-1])
        return replace(plain, primes=plain.primes + "*")
    base, mark, rest = _without_accent(name)
    plain = _unaccented(base + rest)
    is_letter = len(plain.letters) == 1 and len(plain.letters[0][0]) == 1
    return replace(plain, accent=mark) if mark and is_letter else _unaccented(name)


def _without_accent(name: str) -> tuple[str, str, str]:
    """x̄_1 and x_overbar_1 are both x, a bar and _1."""
    base, *parts = name.split("_")
    if parts and parts[0] in _ACCENTS:
        return base, _ACCENTS[parts[0]], "".join(f"_{part}" for part in parts[1:])
    letters = unicodedata.normalize("NFD", base)
    mark = next((mark for mark in _ACCENTS.values() if letters.count(mark) == 1), "")
    return letters.replace(mark, ""), mark, name[len(base) :]


def _unaccented(name: str) -> Symbol:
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
