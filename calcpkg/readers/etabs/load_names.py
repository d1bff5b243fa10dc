"""What the names of load cases and combinations suggest, where the files do not define them."""

import re
from collections.abc import Sequence
from typing import Literal

from calcpkg.readers.etabs.job import LoadKind

# Each is a whole word of a name. Spanish is the other language in which ETABS's users commonly name their loads.
_WORDS: dict[LoadKind, str] = {
    "roof live": r"lr|rl|rll|llr|rooflive|liveroof|roof|cvt|lt",
    "dead": r"d|dl|sd|sdl|sidl|sid|sw|g|(super|s)?dead|selfweight|cm|scp|pp|muertas?|pesopropio",
    "live": r"l|ll|q|(red(ucible)?)?live|cv|sc|vivas?|sobrecarga",
    "snow": r"snow|nieve",
    "wind": r"(w|wl|wind|viento)[xy]?[pn]?",
    "seismic": r"(e|eh|eq|eqk|el|elf|rs|rsa|mrsa|spec|spectrum|quake|earthquake|seismic|seis|sismo|sis)[xy]?[pn]?"
    r"|(s|sp|sd|se|sx|sy|q|f)?[xy][pn]?|ev",
}
_FILLERS = re.compile(
    r"load(s|ing)?|carga|case|super|imposed|ecc?|pos|neg|plus|minus|static|dyn(amic)?|din|est|rho|[pn]"
)
_TERM = re.compile(r"(\d*[.,]\d+|\d+)?\s*[*x×]?\s*([^\W\d_]+)")
_COMBINATION = re.compile(
    r"comb|^u?d(wal|con|stl|slb|cmp)|^(lc|c|u|su|cu|co|uls|elu|lrfd|str)[ _-]?\d|^(uls|elu|lrfd)", re.I
)
_SERVICE = re.compile(r"serv|(?<![a-z])(asd|sls|els)(?![a-z])|defl|drift|deriva|^u?d(stl|cmp)d\d|^u?dslbs\d", re.I)
_ENVELOPE = re.compile(r"(?<![a-z])env|env(?![a-z])|envelop|envolv", re.I)


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).casefold()
    joined = re.sub(r"(self|roof|live|peso)[ _-]+(w(?:eigh)?t|live|roof|propio)", r"\1\2", spaced)
    return re.findall(r"[^\W\d_]+", joined.replace("selfwt", "selfweight"))


def _kind_of(word: str) -> LoadKind | None:
    return next((kind for kind, pattern in _WORDS.items() if re.fullmatch(pattern, word)), None)


def _kinds(words: Sequence[str]) -> list[LoadKind | None]:
    """A lone X or Y is an earthquake, unless it is the direction of a wind."""
    has_wind = any(_kind_of(word) == "wind" for word in words)
    return [_kind_of(word) for word in words if not (_FILLERS.fullmatch(word) or (has_wind and word in ("x", "y")))]


def load_by_name(name: str) -> LoadKind | None:
    """The one load that a name such as SDL or EQ X+ecc stands for."""
    kinds = set(_kinds(_words(name))) - {None}
    return kinds.pop() if len(kinds) == 1 else "roof live" if kinds == {"live", "roof live"} else None


def direction_by_name(name: str) -> Literal["x", "y"] | None:
    lateral = [word for word in _words(name) if _kind_of(word) in ("seismic", "wind")]
    axes = {match[1] for word in lateral if (match := re.search(r"([xy])[pn]?$", word))}
    return None if len(axes) != 1 else "x" if "x" in axes else "y"


def is_named_combination(name: str) -> bool:
    """Whether it is named as ETABS or an engineer names a combination, or has a factor or several loads in it."""
    kinds = set(_kinds(_words(name))) - {None}
    has_factor = re.match(r"[-+(\s]*\d*[.,]\d", name) is not None
    is_sum = len(kinds) > 1 and kinds != {"live", "roof live"}
    return bool(_COMBINATION.search(name) or is_named_envelope(name) or _SERVICE.search(name) or has_factor or is_sum)


def is_named_service(name: str) -> bool:
    return _SERVICE.search(name) is not None


def is_named_envelope(name: str) -> bool:
    return _ENVELOPE.search(name) is not None


def lateral_by_name(name: str) -> Literal["seismic", "wind"] | None:
    kinds = _kinds(_words(name))
    return "seismic" if "seismic" in kinds else "wind" if "wind" in kinds else None


def factors_by_name(name: str) -> dict[LoadKind, float] | None:
    """The largest factor of each load in a name such as 1.2D+1.6L, if the name is such a sum and has a dead load.

    A lone S is snow beside a factor under 1, and may else be an earthquake, as in Spanish.
    """
    formula = re.sub(r"^[^\W\d_]*\s*\d+\s*[:)=_ ]\s*-?\s*(?=\(?\d|[A-Za-z]+\s*\+)", "", name)
    if re.search(r"\d\s*\(", formula):  # a factor on a bracket
        return None
    terms = [(factor, word.casefold()) for factor, word in _TERM.findall(formula)]
    has_wind = any(_kind_of(word) == "wind" for _, word in terms)
    found: dict[LoadKind, float] = {}
    for text, word in terms:
        factor = float(text.replace(",", ".") or 1)
        if _FILLERS.fullmatch(word) or (has_wind and word in ("x", "y")):
            continue
        kind = "snow" if word == "s" and (factor < 1 or factor == 1.6) else _kind_of(word)
        if kind is None or factor > 5:
            return None
        found[kind] = max(factor, found.get(kind, 0.0))
    return found if "dead" in found else None
