"""A value as mathematics, or as plain text."""

import re
from functools import lru_cache

from calcpkg.document.math.builders import MINUS, fenced, matrix, row, separated, space, upright
from calcpkg.document.math.nodes import Math, Numeral, Operator, Scripts, Words
from calcpkg.language.batch import is_vector
from calcpkg.language.matrices import rows_of
from calcpkg.language.values import ObjectValue, Value, cells, like
from calcpkg.units.formats import EMPTY, NumberStyle, format_number, format_quantity, format_result, with_unit
from calcpkg.units.literals import ParsedLiteral
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import FROM_SUPERSCRIPT, Unit, unit_of

MIN_TABULATED = 2  # a vector of this length or more prints as a table
MAX_LISTED = 24  # and one that is longer than this as its range, or as one row
MAX_MATRIX_COLUMNS = 12
_MAX_COLUMNS_WITH_UNITS = 4  # a wider matrix has no room for a unit in each entry
_EXPONENT = re.compile(r"(.*?)(?:×10|[eE]\+?)(-?[0-9]+)")


def value_math(value: Value, style: NumberStyle, digits: int | None = None) -> Math:
    if isinstance(value, Quantity):
        unit = style.printed_unit(value)
        if not value.is_vector:
            return _scalar_math(style.grouped(format_result(value.scalar(unit), value, style, digits)), unit)
        numbers = value.array(unit).tolist()
        if len(numbers) > MAX_LISTED:
            return row(*map(_word_math, re.split(r"(\0.*?\0)", range_text(value, style, "\0"))))
        shown = [number_math(style.grouped(format_result(number, value, style, digits))) for number in numbers]
        return row(fenced("[", "]", *separated(shown)), *unit_math(unit))
    if (rows := rows_of(value)) and len(rows) <= MAX_LISTED and len(rows[0]) <= MAX_MATRIX_COLUMNS:
        return _matrix_math(rows, style)
    if (isinstance(value, tuple) or is_vector(value)) and len(items := _items(value)) <= MAX_LISTED:
        return fenced("[", "]", *separated(value_math(item, style) for item in items))
    # Not Words, which a browser takes for mere space and so sets the = before it too close.
    return upright(f"“{value}”" if isinstance(value, str) else value_text(value, style))


def _matrix_math(rows: list[list[Quantity]], style: NumberStyle) -> Math:
    """A unit that all entries share stands after the bracket. A zero needs none."""
    entries = [one for entries in rows for one in entries]
    units = {style.printed_unit(one) for one in [one for one in entries if one.si] or entries[:1]}
    shared = units.pop() if len(units) == 1 else None
    if not shared and len(rows[0]) > _MAX_COLUMNS_WITH_UNITS and not any(one.dimension[3] for one in entries):
        return _in_consistent_units(rows, style)

    def entry(one: Quantity) -> Math:
        math = value_math(one, style) if one.si else Numeral("0")
        return row(*math.children[: -len(unit_math(shared)) or None]) if shared and math.children else math

    return row(matrix(map(entry, entries) for entries in rows), *(unit_math(shared) if shared else ()))


def _in_consistent_units(rows: list[list[Quantity]], style: NumberStyle) -> Math:
    """Plain numbers, and after them the force, length and time that all their units are made of."""
    names = ("kip", "in", "s") if style.system == "US" else ("kN", "m", "s")

    def entry(one: Quantity) -> Math:
        unit = unit_of(tuple(zip(names, one.dimension, strict=False)))
        return number_math(style.grouped(format_number(one.scalar(unit), one.digits or style.digits)))

    used = [name for n, name in enumerate(names) if any(one.dimension[n] for entries in rows for one in entries)]
    legend: list[Math] = [space(0.4), Words(style.say("math.units", units=", ".join(used)))] if used else []
    return row(matrix(map(entry, entries) for entries in rows), *legend)


@lru_cache(maxsize=4096)
def _scalar_math(number: str, unit: Unit) -> Math:
    return row(number_math(number), *unit_math(unit))


def value_text(value: Value, style: NumberStyle) -> str:
    """A value as plain text, with its unit."""
    if isinstance(value, Quantity):
        if cells(value).size <= MAX_LISTED:
            return format_quantity(value, style)
        return range_text(value, style)
    if cells(value).dtype == bool and cells(value).size > MAX_LISTED:
        return style.say("math.yes_in", rows=style.count(int(cells(value).sum())), count=style.count(cells(value).size))
    if isinstance(value, tuple) or is_vector(value):
        items = _items(value)
        listed = "; ".join(
            f"[{value_text(item, style)}]" if isinstance(item, tuple) else value_text(item, style)
            for item in items[:MAX_LISTED]
        )
        if len(items) <= MAX_LISTED:
            return listed
        return style.say("math.first", count=style.count(len(items)), first=value_text(items[0], style))
    if isinstance(value, bool):
        return style.say("math.yes" if value else "math.no")
    return value.summary() if isinstance(value, ObjectValue) else EMPTY if value is None else str(value)


def range_text(value: Quantity, style: NumberStyle, mark: str = "") -> str:
    """A long vector in a few words, with a `mark` on each side of its least and greatest values."""
    unit, size = style.printed_unit(value), cells(value).size
    numbers = [number for number in value.array(unit).tolist() if number == number] or [float("nan")]
    low, high = (mark + format_number(end(numbers), value.digits or style.digits) + mark for end in (min, max))
    key = "math.each" if low == high and len(numbers) == size else "math.range"
    return style.say(key, count=style.count(size), low=style.grouped(low, unit), high=with_unit(high, unit, style))


def _word_math(text: str) -> Math:
    return number_math(text.strip("\0")) if text.startswith("\0") else upright(text.replace(" ", "\u00a0"))


def _items(value: Value) -> list[Value]:
    return list(value) if isinstance(value, tuple) else [like(None, cell) for cell in cells(value).tolist()]


def literal_math(reading: ParsedLiteral) -> Math:
    """A literal as it was typed."""
    unit = reading.value.unit
    return row(number_math(reading.number), *(unit_math(unit) if unit and not reading.marks else ()))


def number_math(text: str) -> Math:
    sign, digits = [MINUS] * text.startswith("−"), text.removeprefix("−")
    if scientific := _EXPONENT.fullmatch(digits.translate(FROM_SUPERSCRIPT)):
        power = Scripts(Numeral("10"), sup=number_math(scientific[2].replace("-", "−")))
        return row(*sign, Numeral(scientific[1]), Operator("×", tight=True), power)
    return row(*sign, Numeral(digits)) if sign else Numeral(digits)


def unit_math(unit: Unit) -> list[Math]:
    symbol = unit.pretty
    return [] if not symbol else [Words(symbol)] if symbol in "°%‰" else [space(), Words(symbol)]
