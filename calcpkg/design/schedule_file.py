"""Reads the schedule of one kind of member from a file of inputs/, with the comments that belong to its parts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcpkg.design.keys import Keys, Kind, Member
from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.values import Table, objects
from calcpkg.library.forces.assignment import schedule_rows
from calcpkg.readers.toml import TomlFile

MARK = "bars"  # the column that names a table of keys
_HEADING = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\])?\s*")


@dataclass(frozen=True)
class Location:
    """Where a schedule stands. Only one that is given to `structure` with the tables beside it can have marks."""

    file: str
    path: tuple[str, ...]
    has_marks: bool


@dataclass(frozen=True)
class Row:
    members: tuple[Member, ...]
    cells: Keys  # without the names of its stories, its members and its mark
    mark: str
    line: int


@dataclass(frozen=True)
class ScheduleFile:
    kind: Kind
    location: Location
    rows: tuple[Row, ...]
    marks: Mapping[str, Keys]  # those that a row names
    as_entries: bool  # written [[schedule]], and not as columns and rows

    def designs(self) -> dict[Member, Keys]:
        return {member: {**row.cells, **self.marks.get(row.mark, {})} for row in self.rows for member in row.members}


def data_at(data: object, path: Sequence[str]) -> Any:
    """None if the file has no such key."""
    for key in path:
        data = data.get(key) if isinstance(data, dict) else None
    return data


def read_schedule(
    toml: TomlFile, location: Location, kind: Kind, stories: Sequence[str], members: Sequence[Member]
) -> ScheduleFile:
    """The schedule may be empty or absent, and may lack members. `stories` run from the lowest up."""
    path, data = location.path, data_at(toml.data, location.path)
    as_entries = bool(data) and isinstance(data, list)
    entries = _entries(toml, path, data)
    lines = [toml.source(*path, *(() if as_entries else ("rows",)), number).line for number in range(len(entries))]
    owners, naming = dict[tuple[str, str], int](), list[str]()
    if entries:
        keys = dict.fromkeys(key for entry in entries for key in entry)
        columns = {key: objects([str(one[key]) if key in one else None for one in entries]) for key in keys}
        table = Table(columns, "the schedule", toml.source(*path), np.array(lines))
        owners, naming = schedule_rows(table, kind, stories, [member[1:] for member in members])
    tables = data_at(toml.data, path[:-1]) if location.has_marks else {}
    rows = []
    for number, (entry, line) in enumerate(zip(entries, lines, strict=True)):
        mark = str(entry.get(MARK, ""))
        if mark and (mark == path[-1] or not isinstance(tables.get(mark), dict)):
            raise InputError(f"there is no table [{mark}] of bars", Source(toml.name, line), did_you_mean(mark, tables))
        own = tuple(member for member in members if owners.get(member[1:]) == number)
        rows.append(Row(own, {key: one for key, one in entry.items() if key not in (*naming, MARK)}, mark, line))
    marks = {row.mark: tables[row.mark] for row in rows if row.mark}
    return ScheduleFile(kind, location, tuple(rows), marks, as_entries or not location.has_marks)


def _entries(toml: TomlFile, path: tuple[str, ...], data: Any) -> list[dict[str, object]]:
    """The filled cells of each row. A number under a heading with a unit becomes a text with that unit."""
    if not data:
        return []
    if isinstance(data, list) and all(isinstance(entry, dict) for entry in data):
        return [{key: cell for key, cell in entry.items() if cell != ""} for entry in data]
    if not isinstance(data, dict) or not data.keys() <= {"columns", "rows"}:
        raise InputError("a schedule must be a table", toml.source(*path), "give it `columns` and `rows`, or empty it")
    headings, rows = data.get("columns", []), data.get("rows", [])
    if not (isinstance(headings, list) and isinstance(rows, list)):
        raise InputError("columns and rows must be lists", toml.source(*path))
    named = [match.groups() for heading in headings if (match := _HEADING.fullmatch(str(heading)))]
    for number, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(named):
            raise InputError(f"each row needs {len(named)} values", toml.source(*path, "rows", number))
    return [
        {key: f"{cell} {unit}" if unit else cell for (key, unit), cell in zip(named, row, strict=True) if cell != ""}
        for row in rows
    ]
