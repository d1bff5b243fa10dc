"""The cells of one sheet or text file, before anything is known of what they mean."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.notices import DataNote

MAX_TABLE_BYTES = 200_000_000
MAX_ROWS = 1_048_576  # as many as a spreadsheet has
MAX_CELLS = 25_000_000
MAX_COLUMNS = 1000
MAX_TABLES = 500

Cell = float | str  # text is stripped, and an empty cell is ""
Cells = NDArray[np.object_]

_TITLE_COLUMNS = 4  # people insert key columns before the title
_TITLE_ROWS = 100
_TITLE = re.compile(r"table\s*:\s*(\S.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Origin:
    """The file and sheet that cells came from, which every message names."""

    file: str
    sheet: str = ""

    def error(self, message: str, line: int = 0, column: str = "", hint: str = "") -> InputError:
        return InputError(self._placed(message, line, column), Source(self.file, int(line)), hint)

    def notice(self, message: str, line: int = 0, column: str = "", kind: str = "") -> Notice:
        return Notice(self._placed(message, line, column), Source(self.file, int(line)), kind)

    def note(self, message: str, line: int = 0, column: str = "", kind: str = "") -> Notice:
        return DataNote(self._placed(message, line, column), Source(self.file, int(line)), kind)

    def _placed(self, message: str, line: int, column: str) -> str:
        parts = (self.sheet and f'sheet "{self.sheet}"', line and f"row {line}", column and f"column {column}")
        place = ", ".join(str(part) for part in parts if part)
        return f"{place}: {message}" if place else message


@dataclass(frozen=True)
class CellGrid:
    """Rows that are not blank. `lines` has their numbers in the file."""

    origin: Origin
    cells: Cells
    lines: NDArray[np.int64]
    lengths: NDArray[np.int64] | None = None  # in a text file, the fields that each line has
    delimiter: str = ""
    title: str = ""
    is_keyed: bool = False  # the first row is the header, and every other is data

    def rows(self, which: Any) -> "CellGrid":
        lengths = None if self.lengths is None else self.lengths[which]
        return replace(self, cells=self.cells[which], lines=self.lines[which], lengths=lengths)

    def row_text(self, row: int) -> str:
        return quoted(", ".join(cell_text(cell) for cell in self.cells[row] if cell != ""))


def refuse_oversize(origin: Origin, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise origin.error(
                f"the table spans {count:,} {what}, and the limit is {limit:,}",
                hint="export fewer load cases or members to a file, and delete stray cells far from the table",
            )


def split_at_titles(grid: CellGrid) -> list[CellGrid]:
    """The tables that were pasted into one sheet, side by side or one under another."""
    return [table for strip in _side_by_side(grid) for table in _one_under_another(strip)]


def _side_by_side(grid: CellGrid) -> list[CellGrid]:
    """A title near the top, with an empty column to its left, starts a strip of columns."""
    head = grid.cells[:_TITLE_ROWS]
    starts = [0] + [
        column
        for column in range(_TITLE_COLUMNS, head.shape[1])
        if any(isinstance(cell, str) and _TITLE.match(cell) for cell in head[:, column])
        and 2 * np.count_nonzero(grid.cells[:, column - 1] != "") < np.count_nonzero(grid.cells[:, column] != "")
    ]
    if len(starts) == 1:
        return [grid]
    strips = (replace(grid, cells=grid.cells[:, a:b], lengths=None) for a, b in pairwise([*starts, head.shape[1]]))
    return [strip.rows(used) for strip in strips if (used := (strip.cells != "").any(axis=1)).any()]


def _one_under_another(grid: CellGrid) -> list[CellGrid]:
    """A `TABLE:` row starts a table. The same title again is one export pasted under another, and continues it."""
    leading = grid.cells[:, :_TITLE_COLUMNS].ravel().tolist()
    titles = {cell for cell in set(leading) if isinstance(cell, str) and _TITLE.match(cell)}
    is_title = np.fromiter(map(titles.__contains__, leading), bool, len(leading))
    starts = {0: ""}
    for row in (np.flatnonzero(is_title) // min(_TITLE_COLUMNS, grid.cells.shape[1])).tolist():
        title = title_of(grid.cells[row])
        if title and title.casefold() != next(reversed(starts.values())).casefold():
            starts[row] = title
    if len(starts) > MAX_TABLES:
        raise grid.origin.error(f"the file has {len(starts)} tables, and the limit is {MAX_TABLES}")
    if len(starts) > 1 and not starts[0] and not any(map(_has_figures, grid.cells[: list(starts)[1]])):
        starts[0] = starts.pop(list(starts)[1])  # what stands above the first title is no table
    ends = [*list(starts)[1:], len(grid.cells)]
    return [
        replace(grid.rows(slice(start, end)), title=starts[start])
        for start, end in zip(starts, ends, strict=True)
        if end > start
    ]


def _has_figures(row: Cells) -> bool:
    return sum(cell != "" for cell in row) > 2 and any(re.fullmatch(r"[-+\d.,]+", str(cell)) for cell in row)


def title_of(row: Cells) -> str:
    titles = (_TITLE.match(cell) for cell in row[:_TITLE_COLUMNS] if isinstance(cell, str))
    return next((" ".join(title[1].strip('" ').split()) for title in titles if title), "")


def cell_text(cell: Cell) -> str:
    """A spreadsheet stores the story named 3 as the number 3.0."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell, width: int = 60) -> str:
    text = " ".join(cell_text(cell).split())
    return f'"{text}"' if len(text) <= width else f'"{text[:width]}…"'


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def setting(name: str, value: str) -> str:
    """How to give a setting, in both places where it can be given."""
    return f'{name}="{value}" in a project, or --{name} "{value}" on the command line'
