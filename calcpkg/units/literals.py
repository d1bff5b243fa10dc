"""Reads quantities as engineers type them: 7 ksi, 5 1/2 in, 7'-0", 6 ft 9 in."""

import math
import re
from dataclasses import dataclass

from calcpkg.errors import InputError
from calcpkg.units.quantity import Quantity, negative_literal, quantity
from calcpkg.units.registry import FILE_UNIT_NAMES, UNIT_NAMES, UNIT_POWER, UNIT_WORD, OwnUnits, parse_unit

# What word processors put in place of plain characters. One for one, so that columns in messages stay right.
PASTED = str.maketrans(
    dict.fromkeys("−–‐‑‒", "-")
    | dict.fromkeys("′’‘´ʼ", "'")
    | dict.fromkeys("″“”„", '"')
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u200b\ufeff\t", " ")
    | dict.fromkeys("×∗", "*")
    | dict.fromkeys("÷⁄", "/")
    | {"º": "°", "⋅": "·"}
)
_VULGAR = {"¼": "1/4", "½": "1/2", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8"}

_DECIMAL = r"(?:[0-9]+(?:_[0-9]{3})*(?:\.(?![A-Za-z_.])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FRACTION = rf"(?:(?:[0-9]+(?: +|-))?[0-9]+/[0-9]+|(?:[0-9]+[ -]?)?[{''.join(_VULGAR)}])"
_INCHES = rf"({_FRACTION}|{_DECIMAL})"
_FEET_AND_INCHES = (
    re.compile(rf"({_DECIMAL}) ?'(?!')(?:(?: *-)? *{_INCHES} ?(?:\"|''))?"),
    re.compile(rf"({_DECIMAL}) *ft(?: +|-){_INCHES} *in(?![\w^²³]|[-*/]{UNIT_WORD})"),
)
_INCH_MARK = re.compile(rf"{_INCHES} ?(?:\"|'')")
_FRACTION_AND_GAP = re.compile(rf"({_FRACTION}) *")
_NUMBER = re.compile(rf"[0-9]*[{''.join(_VULGAR)}]|{_DECIMAL}")
_BARE_NUMBER = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?(?= *(?:[*+,)\]^<>=:#]|$)| [-/] )")  # most are, in formulas
_UNIT_FACTOR = re.compile(rf"({UNIT_WORD})({UNIT_POWER})?(?![\w'(])")
_THOUSANDS = re.compile(r"^([-+]?)([1-9][0-9]{0,2}(?:,[0-9]{3}){2,}|[1-9][0-9]{0,2},[0-9]{3}(?=\.))(?![0-9])")


@dataclass(frozen=True, slots=True)
class ParsedLiteral:
    """A literal found in a text. `number` is its digits as they should print; `value.unit` follows them."""

    value: Quantity
    number: str
    end: int
    marks: bool = False  # `number` carries its own feet and inch marks


def read_literal(
    text: str, start: int = 0, *, fractions: bool = True, own: OwnUnits = (), known: frozenset[str] = UNIT_NAMES
) -> ParsedLiteral | None:
    """The unsigned literal at `start`. The text has been through PASTED. Without `fractions`, a slash divides."""
    if match := _BARE_NUMBER.match(text, start):
        return ParsedLiteral(Quantity(float(match[0])), match[0], match.end())
    for pattern in _FEET_AND_INCHES:
        if match := pattern.match(text, start):
            return _feet_and_inches(match)
    if (match := _INCH_MARK.match(text, start)) and (fractions or "/" not in match[1]):
        return ParsedLiteral(quantity(_number(match[1]), "in"), f"{_spelt(match[1])}″", match.end(), marks=True)
    known = known | {one.name for one in own} if own else known
    match = _FRACTION_AND_GAP.match(text, start) if fractions else None
    if match and (end := unit_end(text, match.end(), known)) > match.end():
        return ParsedLiteral(
            quantity(_number(match[1]), parse_unit(text[match.end() : end], own)), _spelt(match[1]), end
        )
    if not (match := _NUMBER.match(text, start)):
        return None
    unit_start = match.end()
    while text[unit_start : unit_start + 1] == " ":
        unit_start += 1
    end = unit_end(text, unit_start, known)
    value = quantity(_number(match[0]), parse_unit(text[unit_start:end], own))
    if not math.isfinite(value.si):
        raise InputError(f"{match[0][:20]} is too large a number")
    return ParsedLiteral(value, _spelt(match[0]), end if end > unit_start else match.end())


def unit_end(text: str, start: int, known: frozenset[str] = UNIT_NAMES) -> int:
    """Where the longest unit that begins at `start` ends."""
    end = position = start
    while (match := _UNIT_FACTOR.match(text, position)) and match[1] in known:
        end = match.end()
        if text[end : end + 1] not in ("-", "*", "/", "·"):
            break
        position = end + 1
    return end


def parse_quantity(text: str, own: OwnUnits = (), *, every_unit: bool = False) -> Quantity:
    """Read a whole text as one quantity, as in an input file: "7 ksi", "-1'-2\\"", "0.85".

    The units beyond those of data files count only with `every_unit`, and after a space.
    """
    plain = _THOUSANDS.sub(lambda match: match[1] + match[2].replace(",", ""), text.translate(PASTED).strip())
    start = 1 if plain[:1] in ("-", "+") else 0
    known = UNIT_NAMES if every_unit and " " in plain else FILE_UNIT_NAMES
    reading = read_literal(plain, start, own=own, known=known) if len(plain) <= 100 else None
    if reading is None:
        raise InputError(f'"{text[:100]}" is not a quantity', hint='write a number and its unit, such as "7 ksi"')
    if rest := plain[reading.end :]:
        if re.match(r",[0-9]", rest):
            raise InputError(
                f'the comma in "{text}" could be a decimal mark or a thousands separator',
                hint="use a decimal point, and no separator",
            )
        if reading.value.unit is None:
            parse_unit(rest)
        if known is FILE_UNIT_NAMES and set(re.findall(UNIT_WORD, rest)) & (UNIT_NAMES - known):
            hint = "in an input file this unit needs a space before it, and usual_units = true in project.toml"
            raise InputError(f'"{text}" is not read as a quantity', hint=hint)
        raise InputError(f'"{text}" is not a quantity', hint="write one number, then a unit with no spaces in it")
    return negative_literal(reading.value) if plain[0] == "-" else reading.value


def _feet_and_inches(match: re.Match[str]) -> ParsedLiteral:
    feet, inches = match.groups()
    if inches is None:
        return ParsedLiteral(quantity(_number(feet), "ft"), f"{feet}′", match.end(), marks=True)
    if _number(inches) >= 12:
        raise InputError(f"{match[0]} has 12 inches or more after the feet", hint="to subtract, write 7 ft - 14 in")
    if re.search(r"' +-|- +", match[0]) and match.string[: match.start()].strip(" +-").rpartition("=")[2].strip():
        # On a drawing 7' - 6" is seven and a half feet; inside a formula it could as well be a subtraction.
        raise InputError(f"{match[0]} is ambiguous", hint=f"write {feet}'-{inches}\" or {feet} ft - {inches} in")
    value = quantity(_number(feet) + _number(inches) / 12, "ft")
    return ParsedLiteral(value, f"{feet}′-{_spelt(inches)}″", match.end(), marks=True)


def _spelt(number: str) -> str:
    if number.replace(".", "").isdecimal():
        return number
    for character, fraction in _VULGAR.items():
        number = number.replace(character, f" {fraction}")
    return " ".join(number.replace("-", " ").split()) if "/" in number else number.replace("_", "")


def _number(text: str) -> float:
    whole, _, fraction = _spelt(text).rpartition(" ")
    above, slash, below = fraction.partition("/")
    if slash and not float(below):
        raise InputError(f"{text} divides by zero")
    value = float(whole or 0) + (float(above) / float(below) if slash else float(above))
    if whole and float(above) >= float(below):
        raise InputError(f"{text} is not a whole number and a proper fraction", hint="put spaces around a minus sign")
    if not math.isfinite(value):
        raise InputError(f"{text[:20]} is too large a number")
    return value
