"""`calcpkg table`: shows how a table file is read."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from calcpkg.cli.table_options import table_options
from calcpkg.errors import InputError, InputErrors, Source

if TYPE_CHECKING:
    from calcpkg.readers.tables import DataTable

_SHOWN_WIDTH = 24


@click.command("table")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print every row as JSON, in the file's own units and signs.")
@click.option("--table", "wanted", metavar="NAME", help="Show only this table or sheet.")
@click.option("--rows", type=click.IntRange(0), default=10, show_default=True, help="Rows to show of each table.")
@table_options
def command(
    file: Path, as_json: bool, wanted: str | None, rows: int, decimal: str | None, encoding: str | None, units: str
) -> None:
    """Show how a CSV, TSV, Excel or USGS file is read, and what is left out."""
    from calcpkg.readers.tables import MAX_TABLE_BYTES, TableFile, TableSettings
    from calcpkg.readers.text import read_bytes
    from calcpkg.readers.usgs import is_json, read_usgs

    data = read_bytes(file, str(file), MAX_TABLE_BYTES)
    errors: list[InputError] = []
    if is_json(data) or file.suffix.casefold() == ".json":
        every, notices = read_usgs(data, str(file)).tables(), []
        if not (tables := [table for table in every if wanted in (None, table.name)]):
            hint = f"it has {', '.join(table.name for table in every)}"
            raise InputError(f'the file has no table "{wanted}"', Source(str(file)), hint)
    else:
        opened = TableFile(data, str(file), TableSettings(decimal, encoding, units))
        tables, errors = ([opened.table(wanted)], []) if wanted else opened.tables()
        notices = opened.notices
    if not as_json:
        click.echo("\n\n".join(_as_text(table, rows) for table in tables), nl=bool(tables))
    elif not errors:
        click.echo(json.dumps({"tables": [_as_json(table) for table in tables]}))
    for notice in [*notices, *(notice for table in tables for notice in table.notices)]:
        click.echo(str(notice), err=True)
    if errors:
        raise InputErrors(errors)


def _as_json(table: "DataTable") -> dict[str, object]:
    return {
        "name": table.name,
        "columns": [{"name": column.name, "unit": column.unit} for column in table.columns],
        "rows": list(zip(*(column.cells() for column in table.columns), strict=True)),
    }


def _as_text(table: "DataTable", shown: int) -> str:
    count = len(table)
    kind = f" (ETABS {table.layout.name})" if table.layout else ""
    lines = [f"{table.name}{kind}: {count:,} row{'s' * (count != 1)}, {len(table.columns)} columns"]
    columns = []
    for column in table.columns:
        cells = [_shown(cell) for cell in (column.name, column.unit, *column.cells(shown))]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if column.is_numeric else cell.ljust(width) for cell in cells])
    lines += [line for cells in zip(*columns, strict=True) if (line := "  ".join(("", *cells)).rstrip())]
    if count > shown:
        lines.append(f"  ... and {count - shown:,} more")
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def _shown(cell: float | str | None) -> str:
    text = f"{cell:.10g}" if isinstance(cell, float) else cell or ""
    return text if len(text) <= _SHOWN_WIDTH else text[: _SHOWN_WIDTH - 1] + "…"
