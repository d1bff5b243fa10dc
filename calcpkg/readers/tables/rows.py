"""Tells the rows of a table from the sums, notes and repeated headers among them."""

import re
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import Notice
from calcpkg.readers.tables.column_units import spell_unit
from calcpkg.readers.tables.grid import Cell, CellGrid, Cells, cell_text, quoted, title_of
from calcpkg.readers.tables.header import Header
from calcpkg.readers.tables.numbers import leading_number, looks_numeric, parse_number

_SAMPLE_ROWS = 50
_NOTICES_SHOWN = 20
_REPEATS = ("a repeated header", "repeated units", "a repeated title")  # these rows cannot be data
_SUM = re.compile(r"((grand |sub-?)?totals?|sum|summe|suma|somme|σ|∑)\s*[:=]?", re.IGNORECASE)
_STATISTIC = re.compile(r"(max|min|maximum|minimum|average|mean|avg|count)\.?\s*[:=]?", re.IGNORECASE)
_SUMMARY_WORD = re.compile(r"\b((sub)?totals?|sum|max|min|maximum|minimum|average)\b", re.IGNORECASE)
_MARK = re.compile(r"[^\W\d]{1,4}-?\d+\w?")
_SENTENCE = re.compile(r"(#\s|//|\*|notes?\b)|.*:(\s|$)|(\S+\s+){3}", re.IGNORECASE)


def data_rows(grid: CellGrid, header: Header, notices: list[Notice]) -> CellGrid:
    """The rows under the header that are data. Every other row gets a notice."""
    body = grid.rows(header.body)
    if grid.is_keyed:
        return body
    cells = body.cells[:, [heading.index for heading in header.headings]]
    judge = _RowClassifier(body, cells, header, grid)
    keep = (cells != "").any(axis=1)  # the rest have cells only beside the table, and a notice for those
    left_out = [(row, why) for row in judge.suspects(keep).tolist() if (why := judge.reason_to_leave_out(row))]
    for say, is_repeat in ((grid.origin.notice, False), (grid.origin.note, True)):
        rows = [(row, why) for row, why in left_out if (why in _REPEATS) == is_repeat]
        for row, why in rows[:_NOTICES_SHOWN]:
            notices.append(say(f"left out, as {why}: {body.row_text(row)}", body.lines[row], kind="row_left_out"))
        if rest := [str(body.lines[row]) for row, _ in rows[_NOTICES_SHOWN:]]:
            notices.append(
                say(f"{len(rest)} more such rows are left out: {', '.join(rest[:200])}", kind="row_left_out")
            )
    keep[[row for row, _ in left_out]] = False
    data = body if keep.all() else body.rows(keep)
    if grid.lengths is not None:
        _check_lengths(data, int(grid.lengths[header.row]), header, judge.numeric[-1], notices)
    return data


def has_unheaded_numbers(data: CellGrid, header: Header) -> bool:
    """Whether a column of numbers adjoins the table, or lies within it, and has lost its header."""
    headed = {heading.index for heading in header.headings}
    unheaded = set(range(min(headed), min(max(headed) + 2, data.cells.shape[1]))) - headed
    return any(mostly_numbers(data.cells[:, index]) for index in unheaded)


def _check_lengths(data: CellGrid, fields: int, header: Header, ends_in_number: bool, notices: list[Notice]) -> None:
    """A separator too many or too few moves numbers under the wrong header."""
    assert data.lengths is not None
    last = header.headings[-1].index
    if last + 1 == fields < data.cells.shape[1]:
        for row in np.flatnonzero(data.cells[:, fields] != "").tolist():
            if not ends_in_number or looks_numeric(data.cells[row, fields]):
                raise data.origin.error(
                    f"the row has {data.lengths[row]} cells, but the header has {fields}",
                    data.lines[row],
                    hint=f"a number or name with {quoted(data.delimiter)} in it must be in quotation marks",
                )
    if len(short := np.flatnonzero(data.lengths <= last)):
        others = f" (the first of {len(short)})" if len(short) > 1 else ""
        message = f"the row ends early{others}; its last cells count as empty"
        notices.append(data.origin.notice(message, data.lines[short[0]], kind="short_row"))


class _RowClassifier:
    def __init__(self, body: CellGrid, cells: Cells, header: Header, whole: CellGrid) -> None:
        self._body, self._cells, self._header = body, cells, header
        indices = [heading.index for heading in header.headings]
        self._titles = [cell_text(cell).casefold() for cell in whole.cells[header.row, indices]]
        self._filled = cells != ""
        self.numeric = [
            heading.holds == "numbers" or (not heading.holds and mostly_numbers(column))
            for heading, column in zip(header.headings, cells.T, strict=True)
        ]
        self._numbers = np.flatnonzero(self.numeric)
        sample = self._filled[:_SAMPLE_ROWS]
        sample = sample[2 * sample.sum(axis=1) > sample.sum(axis=1).max(initial=0)]  # notes may outnumber the rows
        usual = 2 * sample.sum(axis=0) >= len(sample)
        self._usual = np.flatnonzero(usual)
        self._names = np.flatnonzero(usual & ~np.array(self.numeric))[:3]
        complete = np.flatnonzero(self._filled[:, self._usual].all(axis=1))
        self._last_complete = int(complete[-1]) if len(complete) else len(cells)
        self._repeated_header = -2
        self._sums_checked = 0

    def suspects(self, rows: NDArray[np.bool_]) -> NDArray[np.intp]:
        """The few rows worth a closer look: with few cells, no name, a word such as Total, or the header's word."""
        odd = ~self._filled[:, self._names if len(self._names) else self._usual].all(axis=1)
        odd |= self._filled.sum(axis=1) <= min(2, len(self._usual) - 1)
        for index in {0, *self._names.tolist()}:
            column = self._cells[:, index]
            words = {c for c in set(column.tolist()) if isinstance(c, str) and self._is_label(c, index)}
            if words:
                odd |= np.fromiter(map(words.__contains__, column.tolist()), bool, len(column))
        odd[1:] |= odd[:-1].copy()  # a repeated header may have a full row of units under it
        odd[-3:] = True
        return np.flatnonzero(odd & rows)

    def _is_label(self, text: str, index: int) -> bool:
        return text.casefold() == self._titles[index] or bool(_SUM.fullmatch(text))

    def reason_to_leave_out(self, row: int) -> str:
        cells = self._cells[row].tolist()
        if [cell_text(cell).casefold() for cell in cells] == self._titles:
            self._repeated_header = row
            return "a repeated header"
        has_numbers = any(looks_numeric(cells[index]) for index in self._numbers)
        if row == self._repeated_header + 1 and not has_numbers and self._repeats_units(row):
            return "repeated units"
        if title_of(self._cells[row]):
            return "a repeated title"
        words = [cell for cell in cells if cell != "" and not looks_numeric(cell)]
        if not has_numbers:
            return "a note" if self._is_note(row, words) else ""
        names = [cells[index] for index in self._names]
        labels = [word for word in words if _SUM.fullmatch(word) or _STATISTIC.fullmatch(word)]
        if len(names) > 1 and names.count("") == len(names) - 1:  # "L2 Total", where three names belong
            labels += [word for word in words if word in names and _SUMMARY_WORD.search(word)]
        if any(name != "" and name not in labels for name in names):
            return ""
        is_full = bool(self._filled[row, self._numbers].all())
        is_short = bool(self._header.layout) or not is_full
        if labels and (is_short or "" in names or not names):
            return "a sum"
        is_under = row > self._last_complete or (len(names) > 1 and not is_full)
        if names and not labels and is_short and is_under and not (words and is_full):
            return "a sum or note"
        # A full row may well be a load named Total or Max, so only its numbers can show that it is a sum.
        may_be_sum = any(map(_SUM.fullmatch, labels)) or (names and not labels and row > 1)
        return "a sum" if may_be_sum and self._adds_up(row) else ""

    def _is_note(self, row: int, words: list[str]) -> bool:
        """A row without numbers is a note if it reads like one. Else it is data with empty cells."""
        if not words or len(self._usual) < 2 or any(looks_numeric(leading_number(word)) for word in words[1:]):
            return False
        count, text = int(self._filled[row].sum()), words[0][:200]
        is_prose = bool(_SENTENCE.match(text) and "+" not in text) or not re.search(r"\w", text)
        if is_prose and count <= 2 and count < len(self._usual):
            return True
        is_under = row > self._last_complete
        is_named = len(self._names) > 0 and bool(self._filled[row, self._names].all())
        if count > 1:
            return is_under and len(self._numbers) > 0 and not is_named
        beside_blank = bool((np.diff(self._body.lines[max(row - 1, 0) : row + 2]) > 1).any())
        is_phrase = " " in text and not re.search(r"[\d+]", text)
        # A mark such as P2 in the first column of a schedule is a member whose other cells are all empty.
        is_named |= not self._header.layout and bool(self._filled[row, 0] and _MARK.fullmatch(text))
        return not is_named or sum((is_under, beside_blank, is_phrase)) > 1

    def _repeats_units(self, row: int) -> bool:
        if self._header.units_row is None:
            return False
        for heading, cell in zip(self._header.headings, self._cells[row], strict=True):
            unit = spell_unit(cell_text(cell), etabs=True)
            if heading.unit and (cell if unit is None else unit) != heading.unit:
                raise self._body.origin.error(
                    f"the unit changes from {heading.unit} to {quoted(cell)}",
                    self._body.lines[row],
                    heading.name,
                    "export the parts in the same units, or keep them in separate files",
                )
        return True

    def _adds_up(self, row: int) -> bool:
        """Whether each number in the row is the sum of those above it, to the digits that a sheet shows."""
        self._sums_checked += 1
        if self._sums_checked > _NOTICES_SHOWN:  # each check reads the whole table
            return False
        columns = [self._cells[: row + 1, index].tolist() for index in self._numbers if self._filled[row, index]]
        return any(all(_ends_in_sum(column, mark) for column in columns) for mark in ".,")


def _ends_in_sum(cells: list[Cell], mark: str) -> bool:
    with suppress(TypeError):
        *parts, total = (float(parse_number(cell, mark)) for cell in cells)  # type: ignore[arg-type]
        return bool(abs(np.nansum(parts) - total) <= 1e-3 * np.nansum(np.abs(parts)))
    return False


def mostly_numbers(cells: Cells) -> bool:
    sample = [cell for cell in cells[:: max(1, len(cells) // _SAMPLE_ROWS)].tolist() if cell != ""]
    return 2 * sum(map(looks_numeric, sample)) >= len(sample) > 0
