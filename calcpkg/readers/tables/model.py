"""A table as a file has it: its own names, units and signs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice, Source, did_you_mean
from calcpkg.readers.etabs.layouts import Layout, column_key, name_key
from calcpkg.readers.tables.grid import Origin, cell_text, setting
from calcpkg.units.quantity import describe_dimension, quantity
from calcpkg.units.registry import Unit, parse_unit

_LARGEST = 1e100  # leaves room for any conversion
_USUAL_UNITS = {"N": "kip", "N-m": "kip-ft"}


@dataclass(frozen=True)
class TableSettings:
    """What a file may leave open."""

    decimal: str | None = None
    encoding: str | None = None
    units: str = ""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f'the decimal mark must be "." or ",", not "{self.decimal}"')


@dataclass(frozen=True, eq=False)
class DataColumn:
    """`values` are floats with NaN for an empty cell, or texts. `unit` is "" where there is none."""

    name: str
    unit: str
    values: NDArray[Any]
    not_a_number: InputError | None = None  # why a column of text could not be read as numbers

    @property
    def is_numeric(self) -> bool:
        return self.values.dtype != object

    def cells(self, count: int | None = None) -> list[float | str | None]:
        """The first `count` cells, with None for an empty one."""
        cells = self.values[:count].astype(object)
        cells[np.isnan(self.values[:count]) if self.is_numeric else cells == ""] = None
        return cells.tolist()


@dataclass(frozen=True, eq=False)
class DataTable:
    name: str
    origin: Origin
    columns: tuple[DataColumn, ...]
    lines: NDArray[np.int64]  # of each row in the file
    notices: tuple[Notice, ...] = ()
    layout: Layout | None = None
    header_line: int = 0
    has_unheaded_numbers: bool = False  # in a column that is left out
    has_title: bool = False  # a row that starts with TABLE:

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def is_cover(self) -> bool:
        """One column of text is a cover or a read-me, and no table."""
        return len(self.columns) == 1 and not self.columns[0].is_numeric

    def take(self, rows: NDArray[np.intp]) -> "DataTable":
        columns = tuple(replace(column, values=column.values[rows]) for column in self.columns)
        return replace(self, columns=columns, lines=self.lines[rows])

    def source(self, row: int) -> Source:
        return Source(self.origin.file, int(self.lines[row]))

    def error(self, message: str, row: int, column: str = "", hint: str = "") -> InputError:
        found = self.find(column)
        return self.origin.error(message, self.lines[row], found.name if found else column, hint)

    def find(self, name: str) -> DataColumn | None:
        """The column of this name, in any case and spacing, and under any version's name if the table is ETABS's."""
        keys: list[Callable[[str], str]] = [str, name_key, column_key]
        for key in keys if self.layout else keys[:2]:
            if len(found := [column for column in self.columns if key(column.name) == key(name)]) > 1:
                raise self.origin.error(
                    f'both "{found[0].name}" and "{found[1].name}" could be the column {name}', self.header_line
                )
            if found:
                return found[0]
        return None

    def column(self, name: str) -> DataColumn:
        if found := self.find(name):
            return found
        names = [column.name for column in self.columns]
        hint = did_you_mean(name, names) or f"its columns are {', '.join(names[:30])}"
        raise self.origin.error(f"the table has no column {name}", self.header_line, hint=hint)

    def texts(self, name: str) -> list[str]:
        column = self.column(name)
        if column.is_numeric:
            return ["" if cell is None else cell_text(cell) for cell in column.cells()]
        return column.values.tolist()

    def own_unit(self, name: str) -> Unit:
        column = self.column(name)
        try:
            return parse_unit(column.unit)
        except InputError as error:
            raise self.origin.error(error.message, self.header_line, column.name, error.hint) from None

    def unit(self, name: str, like: str) -> Unit:
        """The unit of a column, which must measure the same as `like`."""
        column, wanted = self.column(name), parse_unit(like)
        if wanted.factors and not column.unit:
            if self.layout and self.layout.numbers.get(column_key(name)) == like:
                return wanted  # periods and angles are in the same units in every model
            usual = _USUAL_UNITS.get(like, like)
            stated = setting("units", "kip, ft" if self.layout else f"{column.name}: {usual}")
            hint = f"write its unit in the header, such as {column.name} [{usual}], or state the units, as in {stated}"
            raise self.origin.error("the file gives no unit", self.header_line, column.name, hint)
        unit = self.own_unit(name)
        if unit.dimension != wanted.dimension:
            message = f"{describe_dimension(quantity(1.0, wanted))} is needed, but the unit is {column.unit}"
            raise self.origin.error(message, self.header_line, column.name)
        return unit

    def numbers(self, name: str, unit: str = "", *, needed: bool | NDArray[np.bool_] = True) -> NDArray[np.float64]:
        """A column in `unit`. An empty cell is an error in the rows that are `needed`, and NaN in others."""
        column = self.column(name)
        if not column.is_numeric:
            raise column.not_a_number or self.origin.error(
                "numbers are needed, not text", self.header_line, column.name
            )
        size = self.unit(name, unit).size
        if (gaps := np.isnan(column.values) & needed).any():
            raise self.error("the cell is empty", int(gaps.argmax()), name, "an empty cell is not zero: type the value")
        if (huge := np.abs(column.values) > _LARGEST).any():
            raise self.error("the number is too large to be right", int(huge.argmax()), name)
        return column.values * (size / parse_unit(unit).size)
