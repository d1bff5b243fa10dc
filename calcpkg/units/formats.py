"""How numbers and quantities print."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import lru_cache

from calcpkg.units.quantity import Quantity, default_unit
from calcpkg.units.registry import FROM_SUPERSCRIPT, Dimension, OwnUnits, System, Unit
from calcpkg.wording import Wording

_SUPERSCRIPT = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
EMPTY = "–"
_NARROW_SPACE = "\u202f"


@dataclass(frozen=True)
class NumberStyle:
    """A project's choice of units, significant figures, separators and words."""

    system: System = "US"
    digits: int = 4
    units: Mapping[Dimension, Unit] = field(default_factory=dict)
    decimal: str = "."
    thousands: str | None = None  # unless it is chosen, it follows from the units and the decimal mark
    say: Wording = field(default_factory=Wording)
    usual_units: bool = False  # a pressure or a result per width is stored in the unit that it prints in
    own_units: OwnUnits = ()

    def unit_for(self, value: Quantity) -> Unit:
        return value.unit or self.default_for(value.dimension)

    def printed_unit(self, value: Quantity) -> Unit:
        """The unit for the page, where results.json has `unit_for`."""
        unit = self.unit_for(value)
        return unit.printed or unit

    def grouped(self, number: str, unit: Unit | None = None) -> str:
        """A number that was formatted as 12,345.6, with the project's separators.

        Many readers of SI units take a comma for a decimal mark, so there a space parts the thousands.
        """
        thousands = self.thousands
        if thousands is None:
            is_si = "SI" in (self.system, unit and unit.system)
            thousands = _NARROW_SPACE if is_si or self.decimal == "," else ","
        return thousands.join(part.replace(".", self.decimal) for part in number.split(","))

    def count(self, number: int) -> str:
        return self.grouped(format_decimals(number, 0))

    def default_for(self, dimension: Dimension) -> Unit:
        return self.units.get(dimension) or default_unit(dimension, self.system)


@lru_cache(maxsize=8192)
def format_number(number: float, digits: int = 4) -> str:
    """`digits` significant figures, though whole digits are never rounded away: 0.00025, 17.96, 1176, 15,120."""
    if math.isnan(number):
        return EMPTY
    if math.isinf(number):
        return "∞" if number > 0 else "−∞"
    if number == 0:
        return "0"
    exact = Decimal(f"{number:.13e}")  # conversion round-off must not tip a half
    if not -6 <= exact.adjusted() < 9:
        rounded = exact.quantize(Decimal(1).scaleb(exact.adjusted() - digits + 1), ROUND_HALF_UP)
        power = rounded.adjusted()
        return f"{format_number(float(rounded.scaleb(-power)), digits)}×10{str(power).translate(_SUPERSCRIPT)}"
    text = format_decimals(number, max(0, digits - 1 - exact.adjusted()))
    return text.rstrip("0").rstrip(".") if "." in text else text


@lru_cache(maxsize=8192)
def format_decimals(number: float, decimals: int) -> str:
    """A fixed number of decimals, with halves rounded away from zero as by hand."""
    if not math.isfinite(number) or abs(number) >= 1e12:
        return format_number(number)
    rounded = Decimal(f"{abs(number):.13e}").quantize(Decimal(1).scaleb(-min(decimals, 15)), ROUND_HALF_UP)
    return ("−" if number < 0 and rounded else "") + (f"{rounded:,f}" if rounded >= 10_000 else f"{rounded:f}")


def as_printed(number: float, digits: int) -> float:
    """The number that a reader takes from `format_number`."""
    text = format_number(number, digits).replace(",", "").replace("−", "-").replace("×10", "e")
    return float(text.translate(FROM_SUPERSCRIPT)) if math.isfinite(number) else number


def format_ratio(ratio: float | None, passed: bool) -> str:
    """Two decimals, or as many as it takes for a ratio near 1 not to look like exactly 1."""
    if ratio is None:
        return EMPTY
    for decimals in range(2, 11):
        text = format_decimals(ratio, decimals)
        if text.rstrip("0") != "1." or abs(ratio - 1) < 1e-10 or (passed and decimals == 3):
            return text if text.rstrip("0") != "1." else "1.00"
    return text


def format_result(number: float, of: Quantity, style: NumberStyle, digits: int | None = None) -> str:
    """One number of a quantity: with `digits`, or else with the decimals or figures that its line asks for."""
    if of.decimals is not None and not digits:
        return format_decimals(number, of.decimals)
    return format_number(number, digits or of.digits or style.digits)


def format_quantity(value: Quantity, style: NumberStyle, digits: int | None = None) -> str:
    """A scalar or vector as text, with a no-break space before its unit."""
    unit = style.printed_unit(value)
    numbers = [format_result(x, value, style, digits) for x in value.array(unit).tolist()]
    return with_unit(f"[{'; '.join(numbers)}]" if value.is_vector else numbers[0], unit, style)


def with_unit(number: str, unit: Unit, style: NumberStyle | None = None) -> str:
    """A number from `format_number`, with the separators of `style` and its unit after it."""
    symbol = unit.pretty
    number = (style or NumberStyle()).grouped(number, unit)
    return number + symbol if symbol in ("", "°", "%", "‰") else f"{number}\u00a0{symbol}"


def format_feet_inches(inches: float, denominator: int = 16) -> str:
    """As on a drawing: 7'-0", 5 1/2"."""
    total = Fraction(round(abs(inches) * denominator), denominator)
    feet, rest = divmod(total, 12)
    whole, part = divmod(rest, 1)
    text = " ".join(str(piece) for piece in ((whole, part) if part and (whole or feet) else (part or whole,)))
    return ("-" if inches < 0 and total else "") + (f"{feet}'-{text}\"" if feet else f'{text}"')


def without_round_off(number: float) -> float:
    """Drop the last bits that a trip through SI leaves, so that 28 in × 42 in is stored as 1176."""
    short = float(f"{number:.12g}")
    return short + 0.0 if abs(short - number) <= 2e-15 * abs(number) else number


def as_typed(value: Quantity, style: NumberStyle) -> Quantity:
    """A given value with as many figures as it takes to print it whole, so that 1.3107 does not come back as 1.311."""
    numbers = value.array(style.printed_unit(value)).ravel()[:1000].tolist()
    figures = max((len(f"{x:.11e}".partition("e")[0].strip("-0").replace(".", "")) for x in numbers), default=0)
    return replace(value, digits=figures) if style.digits < figures <= 10 else value
