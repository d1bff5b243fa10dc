"""Units as tables spell them, in a header, in a row of their own, or in the `units` setting."""

import re
from dataclasses import dataclass

from calcpkg.errors import InputError
from calcpkg.readers.etabs.layouts import Layout, column_key, name_key
from calcpkg.units.registry import FILE_UNIT_NAMES, Unit, parse_unit

_NO_UNIT = frozenset({"", "-", "–", "—", "text", "unitless", "none", "yes/no", "ratio", "unit", "units"})
_CASELESS = {name.casefold(): name for name in sorted(FILE_UNIT_NAMES)} | {
    "kipft": "kip-ft",
    "kipin": "kip-in",
    "kft": "kip-ft",
    "mnm": "MN-m",
    "kncm": "kN-cm",
    "knmm": "kN-mm",
    "lbft": "lb-ft",
    "lbin": "lb-in",
    "degrees": "deg",
    "radians": "rad",
    "seconds": "s",
}
_OTHER_MEANING = frozenset({"mN", "mPa", "Mm", "Mg", "mNm"})  # with these, the case is no slip
_BRACKETED = re.compile(r"(.*?)[\s,]*(?:\[([^][]*)\]|\(([^()]*)\))")
_SUFFIXED = re.compile(r"([^\W\d]\S*?)[ _]((?:kips?|kn|tonf|kgf)(?:[-_. ]?(?:ft|in|mm|cm|m))?|ksi|mpa)", re.IGNORECASE)
_TRAILING = re.compile(r"(.*\S)(?:\s*[,\n]\s*)(\S+)")


def spell_unit(text: str, *, etabs: bool = False) -> str | None:
    """The usual spelling of `KN.M` or `Kip ft`; "" where the text says there is no unit, and None if it is unknown."""
    text = text.strip("[]() \u00a0")
    if text.casefold() in _NO_UNIT:
        return ""

    def word(match: re.Match[str]) -> str:
        if etabs and match[0].casefold() == "ton":  # ETABS 9 has only the metric ton
            return "tonf"
        return match[0] if match[0] in _OTHER_MEANING else _CASELESS.get(match[0].casefold(), match[0])

    joined = re.sub(r"\s*[-–−‑.·⋅*×]\s*(?=[A-Za-z])|(?<=\w)\s+(?=[A-Za-z])", "-", text[:60])
    spelt = re.sub("[A-Za-z]+", word, re.sub(r"\s*/\s*", "/", joined))
    return spelt if known_unit(spelt) else None


def known_unit(text: str) -> Unit | None:
    if not FILE_UNIT_NAMES.issuperset(re.findall("(?<!°)[A-Za-z]+|‰", text)):
        return None  # most cells are no unit, and the error's hint is slow to find
    try:
        return parse_unit(text)
    except InputError:
        return None


def split_header(header: str, *, etabs: bool = False) -> tuple[str, str]:
    """The name and unit in `P [kip]`, `P (kip)`, `P, kip` or `P_kip`. Only square brackets mark an unknown unit."""
    name = " ".join(header.split())[:200]
    if (match := _BRACKETED.fullmatch(name)) and match[1]:
        unit = spell_unit(match[2] or match[3] or "", etabs=etabs)
        if unit is not None or match[2]:
            return match[1], match[2].strip() if unit is None else unit
    if (match := _TRAILING.fullmatch(header[:200])) and (unit := spell_unit(match[2], etabs=etabs)):
        return " ".join(match[1].split()), unit
    if (match := _SUFFIXED.fullmatch(name)) and (unit := spell_unit(match[2].replace("_", "-"))):
        return match[1], unit
    return name, ""


@dataclass(frozen=True)
class StatedUnits:
    """The `units` setting: "P: kip, M: kip-ft" by column, or an ETABS model's force and length as "kip, ft"."""

    columns: dict[str, str]
    model: dict[str, str]

    def unit_of(self, name: str, layout: Layout | None) -> str:
        if unit := self.columns.get(name_key(name)):
            return unit
        pattern = layout.numbers.get(column_key(name), "") if layout else ""
        return pattern.format(**self.model) if self.model else ""


def parse_stated_units(text: str) -> StatedUnits:
    stated = StatedUnits({}, {})
    measures = {parse_unit("N").dimension: "force", parse_unit("m").dimension: "length"}
    unclear = InputError(
        f'the units "{text}" are not clear',
        hint='name each column, as in "P: kip, M: kip-ft", or give the force and length of an ETABS model: "kip, ft"',
    )
    for entry in filter(str.strip, re.split("[,;]", text)):
        column, _, typed = entry.replace("=", ":").rpartition(":")
        unit = spell_unit(typed, etabs=not column.strip()) or typed.strip()
        dimension = parse_unit(unit).dimension
        if column.strip():
            stated.columns[name_key(column)] = unit
        elif dimension not in measures or stated.model.setdefault(measures[dimension], unit) != unit:
            raise unclear
    if len(stated.model) == 1:
        raise unclear
    return stated
