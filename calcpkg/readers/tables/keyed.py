"""The text files of SAP2000 and SAFE (.s2k, .f2k, .$2k), in which each cell is written as Name=value."""

import re
from collections.abc import Iterator

import numpy as np

from calcpkg.readers.tables.grid import MAX_TABLES, CellGrid, Origin, refuse_oversize

_TITLE = re.compile(r'TABLE:\s*"([^"]+)"\s*', re.IGNORECASE)
_START = re.compile(r'^TABLE:[ \t]*"[^"\n]+"[ \t]*\n\s*(?:"[^"\n]+"|[^\s",;=]+)=', re.IGNORECASE | re.MULTILINE)
_CELL = re.compile(r'\s*(?:"([^"]+)"|([^\s"=]+))=(?:"((?:[^"]|"")*+)"|(\S*))')
_PRIVATE = ("licensenum", "licenseos", "licensesc", "licenseht")

_Rows = list[tuple[int, dict[str, str]]]


def is_keyed(text: str) -> bool:
    return _START.search(text, 0, 20_000) is not None


def read_keyed(text: str, origin: Origin) -> list[CellGrid]:
    """A grid for each table that has rows. What stands before the first title is the author's path, and is not read."""
    refuse_oversize(origin, text.count("\n"), 1)
    tables: dict[tuple[str, int], _Rows] = {}
    rows: _Rows | None = None
    for number, line in _joined_lines(text):
        if title := _TITLE.fullmatch(line):
            rows = tables.setdefault((" ".join(title[1].split()), number), [])
        elif line.upper() == "END TABLE DATA":
            break
        elif rows is not None:
            rows.append((number, _cells(line, number, origin)))
    else:
        hint = "export it again: a whole file ends with END TABLE DATA"
        raise origin.error("the file is cut off", text.rstrip().count("\n") + 1, hint=hint)
    if len(tables) > MAX_TABLES:
        raise origin.error(f"the file has {len(tables)} tables, and the limit is {MAX_TABLES}")
    return [_grid(title, line, own, origin) for (title, line), own in tables.items() if own]


def _joined_lines(text: str) -> Iterator[tuple[int, str]]:
    """A line that ends in an underscore goes on in the next. Blank lines and comments are left out."""
    parts: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.endswith((" _", "\t_")):
            parts.append(line[:-1])
        elif parts or (line and not line.startswith("$")):
            yield number - len(parts), "".join([*parts, line]).strip()
            parts = []


def _cells(line: str, number: int, origin: Origin) -> dict[str, str]:
    cells, position = {}, 0
    while position < len(line):
        if not (cell := _CELL.match(line, position)):
            raise origin.error("each cell must be written as Name=value", number)
        name, position = cell[1] or cell[2], cell.end()
        if name.casefold() not in _PRIVATE:
            cells[name] = (cell[4] or (cell[3] or "").replace('""', '"')).strip()
    return cells


def _grid(title: str, line: int, rows: _Rows, origin: Origin) -> CellGrid:
    """The title's line stands for the header, which the file does not have."""
    names = list(dict.fromkeys(name for _, cells in rows for name in cells))
    refuse_oversize(origin, len(rows), len(names))
    cells = np.array([names, *([own.get(name, "") for name in names] for _, own in rows)], dtype=object)
    return CellGrid(
        origin, cells, np.array([line, *(number for number, _ in rows)], dtype=np.int64), title=title, is_keyed=True
    )
