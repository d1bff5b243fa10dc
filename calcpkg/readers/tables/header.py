"""Finds the header of a table, its units, and the columns that belong to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.errors import Notice
from calcpkg.readers.etabs.layouts import Layout, column_key, recognize
from calcpkg.readers.tables.column_units import spell_unit, split_header
from calcpkg.readers.tables.grid import Cells, Grid, cell_text, column_letter, quoted, title_of
from calcpkg.readers.tables.numbers import is_missing, leading_number, looks_numeric

_SEARCHED_ROWS = 100
# Columns that hold names, even where every name is a number.
_NAMES = frozenset(
    [
        "story",
        "pier",
        "spandrel",
        "name",
        "label",
        "case",
        "casetype",
        "steptype",
        "location",
        "point",
        "diaphragm",
        "level",
        "member",
        "mark",
        "combination",
        "fromstory",
        "tostory",
        "tower",
        "item",
        "direction",
        "material",
        "section",
        "masterstory",
        "similarto",
        "uniquename",
        "guid",
        "id",
    ]
)


@dataclass(frozen=True)
class Heading:
    index: int  # in the grid
    name: str
    unit: str
    holds: str  # "names", "numbers", or "" where only the cells can tell


@dataclass(frozen=True)
class Header:
    headings: tuple[Heading, ...]
    layout: Layout | None
    row: int
    units_row: int | None

    @property
    def body(self) -> slice:
        return slice((self.row if self.units_row is None else self.units_row) + 1, None)


def read_header(grid: Grid, notices: list[Notice]) -> Header:
    row = _header_row(grid)
    for above in range(row):
        if not title_of(grid.cells[above]):
            notices.append(grid.origin.notice(f"left out, above the header: {grid.row_text(above)}", grid.lines[above]))
    texts = {index: cell_text(cell) for index, cell in enumerate(grid.cells[row]) if cell != ""}
    if len(texts) == 1 and "  " in next(iter(texts.values())):
        raise grid.origin.error("the columns are set apart by spaces only", grid.lines[row], hint="save it as CSV")
    layout = recognize(grid.title, grid.origin.sheet, (split_header(text)[0] for text in texts.values()))
    etabs = bool(layout or grid.title)
    units_row = row + 1 if _is_units_row(grid.cells[row + 1 : row + 3][:, list(texts)], etabs=etabs) else None
    headings = []
    for index, text in texts.items():
        name, unit = split_header(text, etabs=etabs)
        if units_row is not None:
            unit = _unit_below(grid, units_row, Heading(index, name, unit, ""), etabs=etabs)
        headings.append(Heading(index, name, unit, _holds(name, unit, layout, titled=bool(grid.title))))
    header = Header(tuple(headings), layout, row, units_row)
    return replace(header, headings=_without_side_notes(grid, header, notices))


def _header_row(grid: Grid) -> int:
    """The first row of words that is about as wide as the table, unless a better one follows before the numbers."""
    rows = [[cell for cell in row if cell != ""] for row in grid.cells[:_SEARCHED_ROWS]]
    figures = [sum(map(looks_numeric, row)) for row in rows]
    widths = [len(row) for row, count in zip(rows, figures, strict=True) if count] or [len(row) for row in rows]
    usual = sorted(widths)[len(widths) // 2]
    found: int | None = None
    for index, row in enumerate(rows):
        texts = [cell_text(cell) for cell in row]
        if recognize(grid.title, "", (split_header(text)[0] for text in texts)):
            return index
        if title_of(grid.cells[index]) or texts[0].endswith(":") or re.match("(#|//) .* ", texts[0]):
            continue
        if figures[index]:
            if found is None and 2 * len(row) > usual and not looks_numeric(row[0]) and _numbers_head(rows, index):
                return index
            if found is not None and 2 * len(row) > usual:
                break
        elif (len(row) > 1 or usual == 1) and (found is None or _is_better_header(grid, index, found, rows)):
            found = index
    if found is None or 3 * len(rows[found]) < usual:
        raise grid.origin.error("the table has no header", grid.lines[0], hint="name the columns: name,P [kip]")
    return found


def _numbers_head(rows: Sequence[Sequence[object]], index: int) -> bool:
    """A header may name a column or two by a number, such as a year, if most of its cells have units or are words."""
    texts = [cell for cell in rows[index] if isinstance(cell, str) and not looks_numeric(cell)]
    return 2 * len(texts) > len(rows[index]) and any(_marks_header(text) for text in texts)


def _marks_header(text: str) -> bool:
    name, unit = split_header(text)
    return bool(unit) or column_key(name) in _NAMES


def _is_better_header(grid: Grid, index: int, found: int, rows: Sequence[Sequence[object]]) -> bool:
    if _is_units_row(grid.cells[index : index + 2], etabs=bool(grid.title)):
        return False
    marked, marked_before = (sum(_marks_header(str(cell)) for cell in rows[at]) for at in (index, found))
    if marked or marked_before:
        return marked > marked_before
    set_apart = grid.lines[index] > grid.lines[index - 1] + 1
    return len(rows[index]) > len(rows[found]) or (
        set_apart
        and len(rows[index]) == len(rows[found]) > 1
        and index == found + 1
        and _has_numbers_below(rows, index)
    )


def _has_numbers_below(rows: Sequence[Sequence[object]], index: int) -> bool:
    return any(looks_numeric(str(cell)) for row in rows[index + 1 : index + 3] for cell in row)


def _is_units_row(rows: Cells, *, etabs: bool) -> bool:
    """Whether the first of `rows` has units, judged also by the row below it."""
    if not len(rows) or any(map(looks_numeric, rows[0])):
        return False
    below = rows[1] if len(rows) > 1 else [0.0] * len(rows[0])
    pairs = [(text, cell) for text, cell in zip(rows[0], below, strict=True) if spell_unit(text) != ""]
    if not pairs:
        return any(rows[0])  # such as Text, Unitless or a dash
    over_numbers = [text for text, cell in pairs if is_missing(cell) or looks_numeric(cell)]
    if any(looks_numeric(leading_number(text)) and not text.startswith("1/") for text, _ in pairs):
        return False
    known = sum(spell_unit(text, etabs=etabs) is not None for text, _ in pairs)
    unnamed = spell_unit(rows[0][0]) == ""
    if unnamed and (etabs or len(over_numbers) == len(pairs)):
        return True
    return (known == len(pairs) and bool(over_numbers)) or 2 * known > len(pairs) == len(over_numbers)


def _unit_below(grid: Grid, row: int, heading: Heading, *, etabs: bool) -> str:
    text = grid.cells[row, heading.index]
    unit = spell_unit(text, etabs=etabs)
    unit = text if unit is None else unit
    if unit and heading.unit and unit != heading.unit:
        raise grid.origin.error(
            f"the header says {heading.unit}, but this row says {unit}", grid.lines[row], heading.name
        )
    return unit or heading.unit


def _holds(name: str, unit: str, layout: Layout | None, *, titled: bool) -> str:
    key = column_key(name)
    if layout and key in layout.numbers:
        return "numbers"
    if unit:  # ETABS's other tables have words such as "Auto" among their numbers
        return "" if titled else "numbers"
    is_load = key == "case" and not layout and name.casefold() == "load"
    return "names" if key in _NAMES and not is_load else ""


def _without_side_notes(grid: Grid, header: Header, notices: list[Notice]) -> tuple[Heading, ...]:
    """A column is left out if it has no header, or stands apart from the table and has few cells."""
    filled = grid.cells[header.body] != ""
    counts = filled.sum(axis=0)
    kept: list[Heading] = []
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
        notices.append(grid.origin.notice(f"{message}, such as {quoted(cells[row, column])}", column=letters))
    return tuple(kept)
