"""Finds ETABS's tables in any number of files, among whatever else the files hold."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.etabs.layouts import LAYOUTS, name_key, titled_as
from calcpkg.readers.etabs.model_layouts import model_layout
from calcpkg.readers.tables import DataTable, FoundTable, TableFile

# ETABS's own names for large tables that no design of walls needs. A sheet of such a name is not opened.
_UNUSED_SHEET = re.compile(
    r"element(forces|stresses|strains|joint)|joint(displacements|reactions|drifts|design)|(beam|column|brace|shell)forces"
    r"|frame(assign|loads|sec)|sectioncut|projectinfo|assembledjoint"
)
# A fault in one of these stops the reading. Without any other table, less is known, and a warning says so.
_ESSENTIAL = ("pier forces", "spandrel forces", "pier properties", "spandrel properties")


@dataclass(frozen=True)
class Gathered:
    tables: dict[str, list[DataTable]] = field(default_factory=dict)  # by what they are: "pier forces"
    notices: list[Notice] = field(default_factory=list)


def gather(files: Sequence[TableFile]) -> Gathered:
    found = Gathered()
    for file in files:
        own: dict[str, list[DataTable]] = {}
        every, faulty = file.each_table(lambda sheet: not _UNUSED_SHEET.match(name_key(sheet))), []
        for one in every:
            if isinstance(result := one.result, InputError):
                faulty.append((one, result))
            elif len(result) and (what := result.layout.name if result.layout else model_layout(result)):
                own.setdefault(what, []).append(result)
        for one, error in faulty:
            found.notices.extend(_unreadable(one, error, own))
        for what, tables in own.items():
            kept = _exports_among(what, tables)
            found.tables.setdefault(what, []).extend(kept)
            message = f"left out, because the file has ETABS's own table of {what}"
            found.notices.extend(one.origin.note(message, kind="sheet_left_out") for one in tables if one not in kept)
            found.notices.extend(_notices_of(kept))
        if not own:
            message = "the file has no ETABS table that calcpkg uses"
            if len(every) == len(faulty) == 1:  # its fault may be why it was not recognized
                raise faulty[0][1]
            found.notices.append(Notice(message, Source(file.name), "no_etabs_table"))
    return found


def _unreadable(table: FoundTable, error: InputError, sound: Mapping[str, Sequence[DataTable]]) -> Iterator[Notice]:
    """A sheet that is no ETABS table may hold anything, and so may an engineer's copy of one that is sound."""
    layout = table.layout
    if layout and layout.name in _ESSENTIAL and (titled_as(table.name) or layout.name not in sound):
        raise error
    if layout or model_layout(table.name):
        yield Notice(f"{error.message}; so the table is left out", error.source, "table_left_out")


def _exports_among(what: str, tables: Sequence[DataTable]) -> list[DataTable]:
    """An engineer's own sheets often repeat some columns of an export. The export has the title and every column."""
    wanted = next((layout.numbers for layout in LAYOUTS if layout.name == what), {})

    def rank(table: DataTable) -> tuple[bool, int, bool]:
        named = titled_as(table.origin.sheet)
        columns = sum(table.find(column) is not None for column in wanted)
        return table.has_title, columns, not table.has_title and named is not None and named.name == what

    best = max(map(rank, tables))
    return [table for table in tables if rank(table) == best or table.has_title]


def _notices_of(tables: Sequence[DataTable]) -> Iterator[Notice]:
    """ETABS's tables of definitions have words among their numbers, and short rows, as a matter of course."""
    for table in tables:
        usual = () if table.layout else ("column_as_text", "short_row")
        yield from (notice for notice in table.notices if notice.kind not in usual)


def sole(tables: Mapping[str, Sequence[DataTable]], what: str) -> DataTable | None:
    return next(iter(tables.get(what, ())), None)
