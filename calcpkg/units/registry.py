"""The units that calcpkg knows, each defined exactly by those before it.

A general registry is unsafe for structural work: there `k` is Boltzmann's constant, `lb` a mass, `h` an hour.
Force is a base dimension here, so `lb`, `k` and `tonf` are forces and `g` is gravity.
"""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal

from calcpkg.errors import InputError, did_you_mean

System = Literal["US", "SI"]
Dimension = tuple[float, float, float, float]  # powers of force, length, time and temperature change
NO_DIMENSION: Dimension = (0, 0, 0, 0)
TIME: Dimension = (0, 0, 1, 0)
FREQUENCY: Dimension = (0, 0, -1, 0)
LEVEL: Dimension = (0, 0, 0, 100)  # a temperature as a level, in kelvins; no product of changes can reach this power

_BASE = ("N", "m", "s", "degC", "rad")  # in the order of a dimension, in which an angle has no place
# A definition is numbers and units, each multiplying or dividing all that stands before it.
_SI = {
    "mm": "m / 1000",
    "cm": "m / 100",
    "km": "1000 * m",
    "kN": "1000 * N",
    "MN": "1000 * kN",
    "kgf": "9.80665 * N",
    "tonf": "1000 * kgf",
    "Pa": "N / m ** 2",
    "kPa": "1000 * Pa",
    "MPa": "1000 * kPa",
    "GPa": "1000 * MPa",
    "kg": "N * s ** 2 / m",
    "tonne": "1000 * kg",
}
_US = {
    "in": "0.0254 * m",
    "ft": "0.3048 * m",
    "yd": "3 * ft",
    "mi": "5280 * ft",
    "mph": "mi / 3600 / s",
    "lb": "0.45359237 * kgf",
    "kip": "1000 * lb",
    "psi": "lb / in ** 2",
    "ksi": "1000 * psi",
    "psf": "lb / ft ** 2",
    "ksf": "1000 * psf",
    "plf": "lb / ft",
    "klf": "1000 * plf",
    "pcf": "lb / ft ** 3",
    "kcf": "1000 * pcf",
    "pci": "psi / in",
    "degF": "degC / 1.8",
}
_COMMON = {
    "g": "9.80665 * m / s ** 2",
    "Hz": "1 / s",
    "hr": "3600 * s",
    "deg": "0.017453292519943295 * rad",
    "percent": "0.01",
}
_ALIASES = {
    "inch": "in",
    "inches": "in",
    "foot": "ft",
    "feet": "ft",
    "k": "kip",
    "kips": "kip",
    "lbf": "lb",
    "lbs": "lb",
    "sec": "s",
    "meter": "m",
    "metre": "m",
    "newton": "N",
    "tf": "tonf",
    "%": "percent",
    "°": "deg",
    "°F": "degF",
    "°C": "degC",
}
_JOINED = {"kNm": "kN-m", "Nmm": "N-mm", "Nm": "N-m"}
# In a data file these are all the units, since there "V (min)" is no time and the joist "24K6" no temperature.
FILE_UNIT_NAMES = frozenset({*_BASE, *_SI, *_US, *_COMMON, *_ALIASES, *_JOINED})
_MORE_SI = {
    "um": "mm / 1000",
    "dm": "m / 10",
    "ha": "10000 * m ** 2",
    "liter": "m ** 3 / 1000",
    "daN": "10 * N",
    "hPa": "100 * Pa",
    "kph": "km / hr",
    "J": "N * m",
    "kJ": "1000 * J",
    "MJ": "1000 * kJ",
    "W": "J / s",
    "kW": "1000 * W",
    "MW": "1000 * kW",
    "K": "degC",
}
_MORE_US = {
    "acre": "43560 * ft ** 2",
    "gal": "231 * in ** 3",
    "lbm": "0.45359237 * kg",
    "slug": "lb * s ** 2 / ft",
    "hp": "550 * lb * ft / s",
}
_MORE_COMMON = {
    "ms": "s / 1000",
    "min": "60 * s",
    "day": "24 * hr",
    "week": "7 * day",
    "year": "365.25 * day",
    "kHz": "1000 * Hz",
    "rpm": "Hz / 60",
    "mrad": "rad / 1000",
    "permille": "0.001",
    "microstrain": "0.000001",
}
_MORE_ALIASES = {
    "minute": "min",
    "minutes": "min",
    "hour": "hr",
    "hours": "hr",
    "days": "day",
    "weeks": "week",
    "years": "year",
    "yr": "year",
    "litre": "liter",
    "joule": "J",
    "watt": "W",
    "kelvin": "K",
    "‰": "permille",
    "celsius": "tempC",
    "fahrenheit": "tempF",
}
_LEVELS = {"tempC": (1.0, 273.15), "tempF": (1 / 1.8, 273.15 - 32 / 1.8), "tempK": (1.0, 0.0)}  # degree and zero
UNIT_NAMES = FILE_UNIT_NAMES | {*_MORE_SI, *_MORE_US, *_MORE_COMMON, *_MORE_ALIASES, *_LEVELS}
ANGLES = ("deg", "rad", "mrad")
_CYCLES = ("Hz", "kHz", "rpm")
_SYMBOLS = {"percent": "%", "deg": "°", "degF": "°F", "degC": "°C"}
_SYMBOLS |= {"tempF": "°F", "tempC": "°C", "tempK": "K", "permille": "‰", "um": "µm", "liter": "L"}
_TO_SUPERSCRIPT = str.maketrans("0123456789-.", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙")
FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")

UNIT_WORD = r"(?:°[FC]|[A-Za-z]+|[%‰°])"
UNIT_POWER = r"(?:(?:\^|\*\*)-?[0-9]{1,2}(?:\.[0-9]{1,4})?(?![0-9])|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}|[2346](?![\w.]))"
_TERM = re.compile(r"([*/]) (\S+)(?: \*\* ([0-9]))?")
_FACTOR = re.compile(rf"([-*/·⋅]?)({UNIT_WORD})({UNIT_POWER})?")


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit as it was typed, such as cm²/m: its factors are never cancelled."""

    factors: tuple[tuple[str, float], ...]
    size: float  # in N, m, s and °C
    dimension: Dimension
    angle_power: float = 0  # 1 for deg or rad/s, and -1 for kip-ft/rad
    # Of degrees: they were scaled as an empirical formula scales a number. Of Hz or rad/s: a formula implied it.
    uncertain: bool = field(default=False, compare=False)
    printed: "Unit | None" = field(default=None, compare=False)  # for the page, where another unit says more
    offset: float = 0.0  # of a temperature level: where its scale has its zero, in kelvins
    standard: "Unit | None" = None  # of a project's own unit: one that can be read without the project

    @property
    def system(self) -> System | None:
        """The system that the unit belongs to; None for one that both share, or a mixture."""
        return _system_of(self.factors)

    @property
    def is_angle(self) -> bool:
        return len(self.factors) == 1 and self.factors[0][0] in ANGLES and self.factors[0][1] == 1

    @property
    def counts(self) -> Literal["cycles", "radians"] | None:
        """What a frequency is a number of. 1/s does not say."""
        if self.dimension != FREQUENCY or self.printed:
            return None
        return "radians" if self.angle_power == 1 else "cycles" if self.factors[0][0] in _CYCLES else None

    @property
    def pretty(self) -> str:
        """For print: in², kip-ft, °. A temperature is marked as a change, or 20 °C = 36 °F would be false."""
        return "Δ" * (self.factors in ((("degF", 1),), (("degC", 1),))) + self._spell(pretty=True)

    def __str__(self) -> str:
        """Plain text that reads back: in^2, kip-ft, deg."""
        return self._spell(pretty=False)

    def _spell(self, *, pretty: bool) -> str:
        def factor(name: str, power: float) -> str:
            symbol = _SYMBOLS.get(name, name) if pretty or name == "percent" else name
            if power == 1:
                return symbol
            return symbol + (f"{power:g}".translate(_TO_SUPERSCRIPT) if pretty else f"^{power:g}")

        if self.factors and all(power < 0 for _, power in self.factors):
            return "-".join(factor(name, power) for name, power in self.factors)
        above = "-".join(factor(name, power) for name, power in self.factors if power > 0)
        return above + "".join(f"/{factor(name, -power)}" for name, power in self.factors if power < 0)


@dataclass(frozen=True, slots=True)
class OwnUnit:
    """A unit that a project defines, as a multiple of one that is built in."""

    name: str
    multiple: float
    unit: Unit


OwnUnits = tuple[OwnUnit, ...]


@lru_cache(maxsize=1024)
def _system_of(factors: tuple[tuple[str, float], ...]) -> System | None:
    us = any(name in _US or name in _MORE_US or name == "tempF" for name, _ in factors)
    si = any(name in _SI or name in _MORE_SI or name in ("N", "m", "degC", "tempC") for name, _ in factors)
    return None if us == si else "US" if us else "SI"


@cache
def _measure(name: str) -> tuple[Fraction, Dimension]:
    """The exact size and the dimension of one named unit, or of a number."""
    if name in _BASE:
        force, length, time, temperature = (int(name == base) for base in _BASE[:4])
        return Fraction(1), (force, length, time, temperature)
    if name not in UNIT_NAMES:
        return Fraction(name), NO_DIMENSION
    size, dimension = Fraction(1), NO_DIMENSION
    for operator, factor, exponent in _TERM.findall(
        "* " + (_SI | _US | _COMMON | _MORE_SI | _MORE_US | _MORE_COMMON)[name]
    ):
        power = int(exponent or 1) * (1 if operator == "*" else -1)
        one, its_dimension = _measure(factor)
        size, dimension = size * one**power, combine(dimension, its_dimension, power)
    return size, dimension


@lru_cache(maxsize=4096)
def unit_of(factors: tuple[tuple[str, float], ...]) -> Unit:
    """The unit made of these named units and powers."""
    if level := next((name for name, _ in factors if name in _LEVELS), None):
        if factors != ((level, 1),):
            raise InputError(
                f"{level} is a level, and cannot be part of a unit", hint="write degF or degC for a change"
            )
        return Unit(factors, _LEVELS[level][0], LEVEL, offset=_LEVELS[level][1])
    size, dimension = 1.0, NO_DIMENSION
    factors = tuple((name, _tidy(power)) for name, power in factors)
    for name, power in factors:
        one, its_dimension = _measure(name)
        size *= float(one) ** power
        dimension = combine(dimension, its_dimension, power)
    return Unit(factors, size, dimension, sum(power for name, power in factors if name in ANGLES))


@lru_cache(maxsize=4096, typed=True)
def combine(a: Dimension, b: Dimension, power: float) -> Dimension:
    """The dimension of a × b^power. Rounding lets three cube roots make a whole."""
    force, length, time, temperature = (_tidy(x + y * power) for x, y in zip(a, b, strict=True))
    return force, length, time, temperature


def _tidy(power: float) -> float:
    if abs(power - round(power)) < 1e-9:
        return round(power)
    near = float(Fraction(power).limit_denominator(1000))
    return near if abs(power - near) < 1e-9 else round(power, 12)


@lru_cache(maxsize=4096)
def parse_unit(text: str, own: OwnUnits = ()) -> Unit:
    """Read a unit such as `kip-ft`, `cm^2/m` or `kN·m·s²`. An empty text is a plain number.

    A hyphen or dot after a slash stays below it, as engineers write it: `kip/in-s` is kip/(in·s).
    """
    rest = text.strip().replace("−", "-").replace("–", "-").replace("‑", "-")
    if len(rest) > 40:
        raise InputError(f'"{rest[:40]}…" is not a unit')
    rest = rest[1:] if rest.startswith("1/") else rest
    factors: list[tuple[str, float]] = []
    position, sign = 0, 1
    defined = {one.name: one for one in own}
    while position < len(rest):
        match = _FACTOR.match(rest, position)
        if not match or (not match[1] and position) or (match[1] not in ("", "/") and not position):
            raise InputError(f'"{text}" is not a unit', hint=_spelling_hint(rest))
        joiner, word, power = match.groups()
        if word not in UNIT_NAMES and word not in defined:
            raise InputError(f'"{word}" is not a unit', hint=unit_hint(word))
        sign = -1 if joiner == "/" else 1 if joiner == "*" else sign
        exponent = float(power.lstrip("^*").translate(FROM_SUPERSCRIPT)) if power else 1
        if not 0 < abs(exponent) <= 12:
            raise InputError(f'the power in "{text}" cannot be right')
        *leading, last = _JOINED.get(word, word).split("-")
        factors += [(name, sign) for name in leading]
        name = last if last in defined else _ALIASES.get(last) or _MORE_ALIASES.get(last, last)
        factors.append((name, _tidy(sign * exponent)))
        position = match.end()
    return _with_own(factors, defined) if any(name in defined for name, _ in factors) else unit_of(tuple(factors))


def _with_own(factors: list[tuple[str, float]], defined: dict[str, OwnUnit]) -> Unit:
    multiple, expanded = 1.0, list[tuple[str, float]]()
    for name, power in factors:
        one = defined.get(name) or OwnUnit(name, 1.0, unit_of(((name, 1),)))
        multiple *= one.multiple**power
        expanded += [(inner, power * times) for inner, times in one.unit.factors]
    standard = unit_of(tuple(expanded))
    return replace(standard, factors=tuple(factors), size=standard.size * multiple, standard=standard)


def _spelling_hint(text: str) -> str:
    if (bare := re.sub(r"\.(?![^\W_])", "", text)) != text:
        return f'write it without the period: "{bare}"'
    if text in ('"', "″", "'", "′"):
        return 'write "in" for inches, and "ft" for feet'
    return "write units without spaces: kip-ft, in^2, kN/m"


def unit_hint(word: str) -> str:
    """What may have been meant by a word that is not a unit."""
    if word.casefold() in ("ton", "tons", "t"):
        return (
            "a ton has several sizes: write tonf (1000 kgf), tonne (1000 kg) or 2000 lb, or define yours in [own_units]"
        )
    return did_you_mean(word, UNIT_NAMES)
