"""Values and checks as the cells of a table."""

import math
from collections.abc import Mapping

import numpy as np

from calcpkg.document.blocks import (
    CheckVerdict,
    TableCell,
)
from calcpkg.document.inlines import (
    Styled,
    words,
)
from calcpkg.document.math.nodes import Alignment
from calcpkg.document.math.values import value_text
from calcpkg.errors import InputError
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Column, Value
from calcpkg.units.formats import EMPTY, NumberStyle, format_decimals, format_number, format_quantity, format_ratio
from calcpkg.units.quantity import Quantity

MOST_DIGITS = 12
MAX_CELLS = 100_000  # in one printed table


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        hint = "print fewer rows, with filter() or group()"
        raise InputError(f"this table would print {rows * columns:,} cells; the limit is {MAX_CELLS:,}", hint=hint)


def headings(texts: Mapping[str, Alignment]) -> tuple[TableCell, ...]:
    """From each heading's text and alignment."""
    return tuple(TableCell(words(text), align=align) for text, align in texts.items())


def capitalized(name: str) -> str:
    words = name.replace("_", " ")
    return words[:1].upper() + words[1:]


def ratio_text(check: CheckResult, style: NumberStyle) -> str:
    return style.grouped(format_ratio(check.ratio, check.passed))


def verdict(check: CheckResult, style: NumberStyle) -> CheckVerdict:
    fill = None if check.ratio is None else min(max(check.ratio, 0.0), 1.0)
    word = style.say("checks.ok" if check.passed else "checks.ng")
    return CheckVerdict(check.status, ratio_text(check, style), fill, word)


def size_cells(check: CheckResult, style: NumberStyle) -> tuple[TableCell, ...]:
    """Demand and capacity."""
    return tuple(TableCell(words(text), "number") for text in demand_and_capacity(check, style))


def ratio_cell(check: CheckResult, style: NumberStyle, *, worded: bool = False) -> TableCell:
    """A ratio that is `worded` has OK or NG after it. One that cannot show the failure by itself gives way to NG."""
    outcome = verdict(check, style)
    tells = check.ratio is not None and (check.passed or check.ratio > 1)
    text = " ".join([outcome.ratio] * tells + [outcome.word] * (worded or not tells))
    return TableCell((text if check.passed else Styled("alert", (text,)),), "ratio", verdict=outcome)


def check_cells(check: CheckResult, style: NumberStyle) -> tuple[TableCell, ...]:
    """Demand, capacity, ratio and status."""
    outcome = verdict(check, style)
    ratio = TableCell(words(outcome.ratio), "ratio", verdict=outcome)
    return *size_cells(check, style), ratio, TableCell((), "status", verdict=outcome)


def demand_and_capacity(check: CheckResult, style: NumberStyle) -> tuple[str, str]:
    """In one unit, and with enough digits that those of a failure differ."""
    if check.demand is None or check.capacity is None:
        return EMPTY, EMPTY
    if check.capacity.si == 1 and not any(check.capacity.dimension) and not check.detailing:
        return EMPTY, EMPTY  # the demand is the ratio itself
    unit = check.demand.unit or style.unit_for(check.capacity)
    if (unit.system, style.system) == ("US", "SI"):  # as with a limit from an inch-pound edition
        unit = style.default_for(unit.dimension)
    pair = [Quantity(side.si, unit.dimension, unit, side.digits) for side in (check.demand, check.capacity)]
    for digits in (None, *range(style.digits + 1, MOST_DIGITS + 1)):
        demand, capacity = (format_quantity(side, style, digits) for side in pair)
        if check.passed or demand != capacity:
            break
    return demand, capacity


def column_cells(column: Column, style: NumberStyle) -> list[TableCell]:
    if isinstance(column, Quantity):
        numbers = column.array(style.printed_unit(column)).tolist()
        texts, unit = _aligned(numbers, column.digits or style.digits), style.printed_unit(column)
        if column.decimals is not None:
            texts = [format_decimals(number, column.decimals) for number in numbers]
        return [TableCell(words(style.grouped(text, unit)), "number") for text in texts]
    return [TableCell(words(cell_text(item, style))) for item in np.atleast_1d(column).tolist()]


def cell_text(value: Value, style: NumberStyle) -> str:
    return EMPTY if value is None else value if isinstance(value, str) else value_text(value, style)


def _aligned(numbers: list[float], digits: int) -> list[str]:
    """With the same decimals all the way down, unless that would cost a small number more than one digit."""
    texts = [format_number(number, digits) for number in numbers]
    sizes = [abs(number) for number in numbers if number and math.isfinite(number)]
    if not sizes or any("×" in text for text in texts):
        return texts
    needed = [len(text.partition(".")[2]) for text in texts]
    of_largest = max(0, digits - 1 - math.floor(math.log10(max(sizes))))
    decimals = min(max(needed), of_largest + 1 if of_largest else 0)
    lossy = (
        wanted > decimals and abs(number) < 10 ** (min(digits, 3) - 2 - decimals)
        for number, wanted in zip(numbers, needed, strict=True)
    )
    return texts if any(lossy) else [format_decimals(number, decimals) for number in numbers]
