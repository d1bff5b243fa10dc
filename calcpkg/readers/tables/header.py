"""The columns of a table: their names, their units, and what they hold."""

from dataclasses import dataclass, replace

import numpy as np

from calcpkg.errors import Notice
from calcpkg.readers.etabs.layouts import MASS, Layout, column_key, recognize
from calcpkg.readers.tables.column_units import spell_unit, split_header
from calcpkg.readers.tables.grid import CellGrid, cell_text, column_letter, quoted, title_of
from calcpkg.readers.tables.header_row import NAME_COLUMNS, find_header_row, is_units_row
from calcpkg.readers.tables.numbers import looks_numeric


@dataclass(frozen=True)
class ColumnHeading:
    index: int  # in the grid
    name: str
    unit: str
    holds: str  # "names", "numbers", or "" where only the cells can tell


@dataclass(frozen=True)
class Header:
    headings: tuple[ColumnHeading, ...]
    layout: Layout | None
    row: int
    units_row: int | None

    @property
    def body(self) -> slice:
        return slice((self.row if self.units_row is None else self.units_row) + 1, None)


def read_header(grid: CellGrid, notices: list[Notice]) -> Header:
    row = 0 if grid.is_keyed else find_header_row(grid)
    for above in range(row):
        if not title_of(grid.cells[above]) or np.count_nonzero(grid.cells[above] != "") > 1:
            # With numbers it may be data, whose header was not found.
            say = grid.origin.notice if any(map(looks_numeric, grid.cells[above])) else grid.origin.note
            message = f"left out, above the header: {grid.row_text(above)}"
            notices.append(say(message, grid.lines[above], kind="row_above_header"))
    texts = {index: cell_text(cell) for index, cell in enumerate(grid.cells[row]) if cell != ""}
    if len(texts) == 1 and "  " in next(iter(texts.values())):
        raise grid.origin.error("the columns are set apart by spaces only", grid.lines[row], hint="save it as CSV")
    names = (split_header(text)[0] for text in texts.values())
    layout = None if grid.is_keyed else recognize(grid.title, grid.origin.sheet, names)
    etabs = bool(layout or grid.title)
    has_units = not grid.is_keyed and is_units_row(grid.cells[row + 1 : row + 3][:, list(texts)], etabs=etabs)
    units_row = row + 1 if has_units else None
    headings = []
    for index, text in texts.items():
        name, unit = split_header(text, etabs=etabs)
        if units_row is not None:
            unit = _unit_below(grid, units_row, ColumnHeading(index, name, unit, ""), notices, etabs=etabs)
        if unit == "tonf" and layout and layout.numbers.get(column_key(name)) == MASS:
            unit = "tonne"  # ETABS's ton is a mass here
        headings.append(ColumnHeading(index, name, unit, _holds(name, unit, layout, titled=bool(grid.title))))
    header = Header(tuple(headings), layout, row, units_row)
    return replace(header, headings=_without_side_notes(grid, header, notices))


def _unit_below(grid: CellGrid, row: int, heading: ColumnHeading, notices: list[Notice], *, etabs: bool) -> str:
    text = grid.cells[row, heading.index]
    if looks_numeric(text):
        message = f"left out, among the units: {quoted(text)}"
        notices.append(grid.origin.notice(message, grid.lines[row], heading.name, "cells_left_out"))
        return heading.unit
    unit = spell_unit(text, etabs=etabs)
    unit = text if unit is None else unit
    if unit and heading.unit and unit != heading.unit:
        message = f"the header says {heading.unit}, but this row says {unit}"
        raise grid.origin.error(message, grid.lines[row], heading.name)
    return unit or heading.unit


def _holds(name: str, unit: str, layout: Layout | None, *, titled: bool) -> str:
    key = column_key(name)
    if layout and key in layout.numbers:
        return "numbers"
    if unit:  # ETABS's other tables have words such as "Auto" among their numbers
        return "" if titled else "numbers"
    is_load = key == "case" and not layout and name.casefold() == "load"
    return "names" if key in NAME_COLUMNS and not is_load else ""


def _without_side_notes(grid: CellGrid, header: Header, notices: list[Notice]) -> tuple[ColumnHeading, ...]:
    """A column is left out if it has no header, or stands apart from the table and has few cells."""
    filled = grid.cells[header.body] != ""
    counts = filled.sum(axis=0)
    kept: list[ColumnHeading] = []
    for heading in header.headings:
        apart = bool(kept) and heading.index > kept[-1].index + 1
        repeated = heading.name in (one.name for one in kept)
        sparse = 2 * counts[heading.index] <= counts[kept[0].index] if kept else False
        if apart and (repeated or (sparse and not heading.holds)):
            continue
        if repeated:
            raise grid.origin.error("two columns have this name", grid.lines[header.row], heading.name, "rename one")
        kept.append(heading)
    indices = {heading.index for heading in kept}
    if others := [i for i in range(len(counts)) if i not in indices and (counts[i] or grid.cells[header.row, i] != "")]:
        cells = grid.cells[header.row :, others]
        row, column = np.argwhere(cells != "")[0]
        letters = ", ".join(map(column_letter, others[:12])) + (", …" if len(others) > 12 else "")
        message = f"left out, beside the table or without a header: {np.count_nonzero(cells != '')} cells"
        message += f", such as {quoted(cells[row, column])}"
        notices.append(grid.origin.notice(message, column=letters, kind="cells_left_out"))
    return tuple(kept)
