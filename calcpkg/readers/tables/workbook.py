"""Excel workbooks, through calamine."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO
from xml.parsers import expat

import numpy as np

from calcpkg.errors import InputError
from calcpkg.progress import Progress
from calcpkg.readers.tables.grid import MAX_ROWS, MAX_TABLES, Cell, Grid, Origin, refuse_oversize

MAX_UNPACKED_BYTES = 1_000_000_000

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LARGE_BYTES = 2_000_000
_CHUNK_BYTES = 4_000_000
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,20})([0-9]{1,20})""")
_LAST_COLUMN = 16_384
_PLACE = re.compile(r"([A-Za-z]{0,20})([0-9]{1,20})")
_UNPLACED_CELLS = (re.compile(rb"(?s)<c(?! r=)[\s>/].."), re.compile(rb"(?s):c(?! r=)[\s>/].."))
# Beyond column Z or row 999,999, which few sheets go.
_FAR_REFERENCE = re.compile(rb"""r\s*=\s*["'](?:[A-Za-z]{2}|[A-Za-z]?[0-9]{7})""")
_PLAIN_SPACE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


class Workbook:
    """Reads a sheet only when it is asked for: an export may have dozens that a project never uses."""

    def __init__(self, data: bytes, file: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        self._file = file
        self._is_large = len(data) > _LARGE_BYTES
        with _reading(Origin(file)):
            if data.startswith(_ZIP):
                _inspect_archive(data, Origin(file))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheets = [sheet.name for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if len(self.sheets) > MAX_TABLES:
            raise Origin(file).error(f"the workbook has {len(self.sheets)} sheets, and the limit is {MAX_TABLES}")

    def grid(self, name: str) -> Grid:
        origin = Origin(self._file, name)
        with _reading(origin), Progress(f"Reading {name}", 2, at_once=self._is_large) as progress:
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None or sheet.end is None:
                return Grid(origin, np.empty((0, 1), object), np.empty(0, np.int64))
            (top, left), (bottom, right) = sheet.start, sheet.end
            refuse_oversize(origin, bottom + 1, right + 1)
            progress.advance()
            cells = np.full((bottom + 1 - top, right + 1), "", dtype=object)
            cells[:, left:] = np.array(sheet.to_python(), dtype=object)
            del sheet
            for column in cells.T:
                _clean(column)
                progress.advance(1 / (right + 1))
        used = np.flatnonzero((cells != "").any(axis=1))
        return Grid(origin, cells[used], used + top + 1)


def _clean(column: np.ndarray) -> None:
    """Leave only floats and stripped text, with one object for each distinct text."""
    texts: dict[str, str] = {}

    def cleaned(cell: object) -> Cell:
        if not isinstance(cell, str):  # a date or a truth value must not pass for a number
            return float(cell) if type(cell) is int else str(cell).upper()
        return texts.setdefault(cell, cell.translate(_PLAIN_SPACE).strip())

    column[:] = [
        cell if type(cell) is float else texts.get(cell) or cleaned(cell)  # the common cases, without a call
        for cell in column.tolist()
    ]


@contextmanager
def _reading(origin: Origin) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise origin.error(
            f"the workbook cannot be read ({str(error)[:100]})", hint="save it again as .xlsx, without a password"
        ) from None


def _inspect_archive(data: bytes, origin: Origin) -> None:
    """calamine sets aside memory for every cell up to the farthest one, so its size must be known first."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.lower().endswith("workbook.xml") for part in parts):
            raise origin.error("this is not an Excel workbook", hint="save it as .xlsx or CSV")
        if (size := sum(part.file_size for part in parts)) > MAX_UNPACKED_BYTES:
            raise origin.error(f"it unpacks to {size / 1e6:,.0f} MB, and the limit is {MAX_UNPACKED_BYTES // 10**6} MB")
        for part in parts:
            if _sheet_has(archive, part, _UNPLACED_CELLS):
                with archive.open(part) as xml:
                    _follow_cells(xml, origin)
            elif _sheet_has(archive, part, (_FAR_REFERENCE,)):
                with archive.open(part) as xml:
                    refuse_oversize(origin, *_extent(xml))


def _chunks(xml: IO[bytes]) -> Iterator[bytes]:
    """Overlapping pieces, so that no tag is cut in both."""
    tail = b""
    while chunk := xml.read(_CHUNK_BYTES):
        yield tail + chunk
        tail = chunk[-200:]


def _sheet_has(archive: zipfile.ZipFile, part: zipfile.ZipInfo, patterns: Sequence[re.Pattern[bytes]]) -> bool:
    is_sheet = False
    with archive.open(part) as xml:
        for chunk in _chunks(xml):
            is_sheet = is_sheet or b"sheetData" in chunk
            if is_sheet and any(pattern.search(chunk) for pattern in patterns):
                return True
    return False


def _follow_cells(xml: IO[bytes], origin: Origin) -> None:
    """The slow way to a sheet's extent. A row or a cell that does not state its place follows the one before it."""
    row = column = rows = columns = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns
        tag, place = tag.rpartition(":")[2], _PLACE.match(attributes.get("r", ""))
        if tag == "row":
            row, column = int(place[2]) if place else row + 1, 0
        elif tag == "c":
            row, column = (int(place[2]), _column_number(place[1].encode())) if place else (row, column + 1)
        is_filled = tag in ("v", "is") or column > _LAST_COLUMN or row > MAX_ROWS
        if is_filled and (row > rows or column > columns):
            rows, columns = max(rows, row), max(columns, column)
            refuse_oversize(origin, rows, columns)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(xml)


def _extent(xml: IO[bytes]) -> tuple[int, int]:
    rows = columns = 0
    for chunk in _chunks(xml):
        # Cells that are only formatted, as when a whole row is colored, take no memory.
        found = _REFERENCE.findall(re.sub(rb"<(?:c|row) [^<>]*/>", b"", chunk))
        rows = max([rows, *(int(row) for row in {row for _, row in found})])
        columns = max([columns, *map(_column_number, {letters for letters, _ in found})])
        if rows > MAX_ROWS:
            break
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))
