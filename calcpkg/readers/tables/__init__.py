"""Reads the tables in a CSV, TSV or Excel file. What is not data is left out with a notice, never silently."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import PurePath

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.readers.etabs.layouts import Layout, name_key, titled_as
from calcpkg.readers.names import listed
from calcpkg.readers.tables.column_units import parse_stated_units
from calcpkg.readers.tables.columns import read_columns
from calcpkg.readers.tables.delimited import read_delimited
from calcpkg.readers.tables.grid import MAX_TABLE_BYTES, CellGrid, Origin, setting, split_at_titles
from calcpkg.readers.tables.header import read_header
from calcpkg.readers.tables.keyed import is_keyed, read_keyed
from calcpkg.readers.tables.model import DataColumn, DataTable, TableSettings
from calcpkg.readers.tables.rows import data_rows, has_unheaded_numbers
from calcpkg.readers.tables.workbook import Workbook, is_workbook
from calcpkg.readers.text import decode_text, unicode_encoding

__all__ = ["MAX_TABLE_BYTES", "DataColumn", "DataTable", "FoundTable", "TableFile", "TableSettings", "read_table"]

# These are text too, and would read as one long column.
_NOT_TABLES = dict.fromkeys((".dxf", ".cti", ".toml"), "calcpkg section reads a section from such a file")
_NOT_TABLES |= dict.fromkeys((".e2k", ".$et", ".xml", ".html", ".htm", ".pdf"), "export the tables to Excel or CSV")


@dataclass(frozen=True)
class FoundTable:
    """A fault in one table is kept until that table is asked for."""

    name: str
    layout: Layout | None
    result: DataTable | InputError

    def table(self) -> DataTable:
        if isinstance(self.result, InputError):
            raise self.result
        return self.result


def read_table(data: bytes, name: str, settings: TableSettings | None = None, table: str | None = None) -> DataTable:
    """The only table in a file, or the one with the title or sheet name `table`."""
    return TableFile(data, name, settings or TableSettings()).table(table)


class TableFile:
    """An opened file. Each sheet is read once, when it is first needed."""

    def __init__(self, data: bytes, name: str, settings: TableSettings) -> None:
        self.notices: list[Notice] = []  # about the file; each table has its own
        self.name = name
        self._origin = Origin(name)
        if other := _NOT_TABLES.get(PurePath(name).suffix.casefold()):
            raise self._origin.error("this is not a table", hint=other)
        self._settings = settings
        self._units = parse_stated_units(settings.units)
        self._workbook = Workbook(data, name) if is_workbook(data) else None
        self._sheets = self._workbook.sheets if self._workbook else [""]
        self._read: dict[str, list[FoundTable]] = {}
        if not self._workbook:
            self._read[""] = self._text_tables(data)

    def tables(self) -> tuple[list[DataTable], list[InputError]]:
        """Every table that can be read, and the errors of the others."""
        found = [one.result for one in self._all(self._sheets)]
        if not found:
            raise self._origin.error("the file has no table: it is empty")
        return [one for one in found if isinstance(one, DataTable)], [e for e in found if isinstance(e, InputError)]

    def table(self, name: str | None = None) -> DataTable:
        if name is None:
            return self._sole_table()
        on_sheet = self._all([sheet for sheet in self._sheets if name_key(sheet) == name_key(name)])
        if len(on_sheet) == 1:
            return on_sheet[0].table()
        if titled := [one for one in self._all(self._sheets) if name_key(one.name) == name_key(name)]:
            return self._only(titled, name)
        hint = did_you_mean(name, self._names()) or f"it has {listed(self._names()) or 'none'}"
        raise self._origin.error(f'the file has no table "{name}"', hint=hint)

    def etabs_table(self, layout: Layout) -> DataTable | None:
        """The table in this layout. A sheet whose name says that it is another ETABS table is not opened."""
        sheets = [sheet for sheet in self._sheets if titled_as(sheet) in (layout, None) or len(self._sheets) == 1]
        everything = self._all(sheets)
        if found := [one for one in everything if one.layout is layout]:
            return self._only(found, layout.name)
        if len(self._sheets) == len(everything) == 1:
            everything[0].table()  # its fault may be why it was not recognized
        return None

    @property
    def is_workbook(self) -> bool:
        return self._workbook is not None

    def each_table(self, is_wanted: Callable[[str], bool]) -> list[FoundTable]:
        """The tables on the sheets whose names are wanted, or in the whole of a text file."""
        return self._all([sheet for sheet in self._sheets if is_wanted(sheet) or len(self._sheets) == 1])

    def _sole_table(self) -> DataTable:
        tables, errors = self.tables()
        covers = [table for table in tables if table.is_cover]
        if len(tables) - len(covers) == 1 and not errors:
            (table,) = (table for table in tables if table not in covers)
            notices = (
                cover.origin.note("left out, because it has only text", kind="sheet_left_out") for cover in covers
            )
            return replace(table, notices=(*notices, *table.notices))
        if len(found := self._all(self._sheets)) == 1:
            return found[0].table()
        hint = f'choose one, as in table="{self._names()[0]}", or keep it in a file of its own'
        raise self._origin.error(f"the file has several tables: {listed(self._names())}", hint=hint)

    def _only(self, found: list[FoundTable], name: str) -> DataTable:
        tables = [one.table() for one in found]
        if len(tables) > 1:
            places = listed(f'"{table.origin.sheet or table.name}"' for table in tables)
            hint = 'choose a sheet with table="…", and join two with stack(a, b)'
            raise self._origin.error(f"the file has {len(tables)} tables of {name}: {places}", hint=hint)
        return tables[0]

    def _names(self) -> list[str]:
        return [one.name for one in self._all(self._sheets)]

    def _all(self, sheets: list[str]) -> list[FoundTable]:
        for sheet in sheets:
            if sheet not in self._read and self._workbook:
                self._read[sheet] = self._sheet_tables(self._workbook, sheet)
                if not self._read[sheet]:
                    self.notices.append(Origin(self._origin.file, sheet).note("left out, because it is empty"))
        return [one for sheet in sheets for one in self._read[sheet]]

    def _sheet_tables(self, workbook: Workbook, sheet: str) -> list[FoundTable]:
        notices: list[Notice] = []
        try:
            return self._tables_in(workbook.grid(sheet, notices), notices)
        except InputError as error:
            return [FoundTable(sheet, titled_as(sheet), error.with_traceback(None))]

    def _text_tables(self, data: bytes) -> list[FoundTable]:
        hint = f"save it as UTF-8, or name its code page: {setting('encoding', 'cp1251')}"
        text = decode_text(data, self._origin.file, self._settings.encoding, hint)
        guessed = not self._settings.encoding and not text.isascii() and not unicode_encoding(data)
        message = f"read in the Western code page; if names look wrong, {hint}"
        notices = [self._origin.notice(message, kind="code_page_assumed")] * guessed
        if is_keyed(text):
            return [self._table_in(grid, list(notices)) for grid in read_keyed(text, self._origin)]
        return self._tables_in(read_delimited(text, self._origin), notices)

    def _tables_in(self, grid: CellGrid, notices: list[Notice]) -> list[FoundTable]:
        return [self._table_in(part, list(notices)) for part in split_at_titles(grid)]

    def _table_in(self, grid: CellGrid, notices: list[Notice]) -> FoundTable:
        name = grid.title or grid.origin.sheet
        layout = titled_as(name)
        try:
            header = read_header(grid, notices)
            layout = header.layout
            name = name or (layout.name.title() if layout else PurePath(grid.origin.file).stem)
            data = data_rows(grid, header, notices)
            columns = read_columns(data, header, self._settings.decimal, self._units, notices)
        except InputError as error:
            return FoundTable(name, layout, error.with_traceback(None))
        line, unheaded = int(grid.lines[header.row]), has_unheaded_numbers(data, header)
        table = DataTable(
            name, grid.origin, columns, data.lines, tuple(notices), layout, line, unheaded, bool(grid.title)
        )
        return FoundTable(name, layout, table)
