"""ETABS's tables of definitions and of design, which are read row by row under any version's names."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcpkg.errors import Source
from calcpkg.readers.etabs.layouts import name_key
from calcpkg.readers.tables import DataTable
from calcpkg.readers.tables.column_units import parse_stated_units
from calcpkg.readers.tables.numbers import parse_number
from calcpkg.units.registry import parse_unit

# For each kind of table: its titles and sheet names, and the columns that tell it if it has neither.
_MODEL_LAYOUTS = {
    "program": (r"programcontrol", "programname version currunits"),
    "pier summary": (r"(shearwall)?pier(summary|dgnsum|designsum)", "legx1 legy1 legx2 legy2"),
    "wall sections": (r"wallpropertydef|shellsectionswall|wallsections", "name material wallthickness"),
    "walls": (r"wallobjectconnectivity", "wallbay uniquept1"),
    "points": (r"pointobjectconnectivity", "pointbay x y z"),
    "area elements": (r"objectsandelements(areas|shells)", ""),
    "joint elements": (r"objectsandelementsjoints", "elementname globalx globaly globalz"),
    "labels": (r"(area|shell)assign(ment)?s(pier|spandrel)", ""),
    "area sections": (r"(area|shell)assign(ment)?s(sect|summary)", ""),
    "openings": (r"(area|shell)assign(ment)?sopening", ""),
    "materials": (r"(materialproperties|matprop)(general|summary|basic|concrete|rebar)", "material fc"),
    "patterns": (r"loadpatterns$|loadpatterndefinitions$|staticloadcases$", ""),
    "seismic": (r"(loadpattern(definition)?s?)?autoseismic(?!loads)", ""),
    "cases": (r"loadcase(s|definitions)(summary|static|linear|respons)|loadcases(lin|resp)", ""),
    "combinations": (r"loadcombinations$|loadcombinationdefinitions", "name loadname sf"),
    "wall combinations": (r"shearwalldesign(load)?comb", ""),
    "preferences": (r"shearwall(design)?pref", ""),
    "bar sizes": (r"reinforcingbarsizes", ""),
    "drift ratios": (r"(story|diaphragm)max(over)?avgdrifts", "maxdrift avgdrift ratio"),
}
_PATTERNS = {"m": "{length}", "m^2": "{length}^2", "Pa": "{force}/{length}^2", "N/m^3": "{force}/{length}^3"}
_PATTERNS |= {"m^2/m": "{length}"}


def model_layout(table: DataTable | str) -> str | None:
    """What a table is, by its name, or by its columns if it has no title."""
    key = name_key(table if isinstance(table, str) else table.name)
    if found := next((what for what, (title, _) in _MODEL_LAYOUTS.items() if re.match(title, key)), None):
        return found
    if isinstance(table, str) or table.has_title:
        return None
    keys = {name_key(column.name) for column in table.columns}
    return next((what for what, (_, marks) in _MODEL_LAYOUTS.items() if marks and keys >= set(marks.split())), None)


@dataclass(frozen=True)
class RowReader:
    """`units` is the project's setting, for a table that has no row of units."""

    table: DataTable
    units: str = ""

    @cached_property
    def _columns(self) -> dict[str, tuple[str, list[float | str | None]]]:
        return {name_key(column.name): (column.name, column.cells()) for column in reversed(self.table.columns)}

    @cached_property
    def _sizes(self) -> dict[tuple[str, str], float]:
        return {}

    def cell(self, row: int, keys: str) -> tuple[str, float | str | None]:
        """The name and the cell of the first of these columns that the table has."""
        name, cells = next((self._columns[key] for key in keys.split() if key in self._columns), ("", None))
        return name, None if cells is None else cells[row]

    def unit_size(self, name: str, like: str) -> float:
        if (name, like) not in self._sizes:
            model = parse_stated_units(self.units).model
            stated = like and model and not self.table.column(name).unit
            unit = parse_unit(_PATTERNS[like].format(**model)) if stated else self.table.unit(name, like)
            self._sizes[name, like] = unit.size
        return self._sizes[name, like]


@dataclass(frozen=True)
class Row:
    """`keys` are the names that versions give a column, without case, spaces or punctuation."""

    reader: RowReader
    index: int

    @property
    def source(self) -> Source:
        return self.reader.table.source(self.index)

    def text(self, keys: str) -> str:
        cell = self.reader.cell(self.index, keys)[1]
        text = "" if cell is None else cell if isinstance(cell, str) else f"{cell:.15g}"
        return "" if text.casefold() == "none" else text

    def number(self, keys: str, like: str | None = "") -> float | None:
        """In N and m, or as it is written if `like` is None. A word such as O/S is no number."""
        name, cell = self.reader.cell(self.index, keys)
        if isinstance(cell, str):
            cell = parse_number(cell, "," if "," in cell and "." not in cell else ".")
        if cell is None or not math.isfinite(cell) or abs(cell) > 1e30:
            return None
        return cell if like is None else cell * self.reader.unit_size(name, like)


def rows_of(tables: Sequence[DataTable], units: str = "") -> Iterator[Row]:
    for table in tables:
        reader = RowReader(table, units)
        yield from (Row(reader, index) for index in range(len(table)))
