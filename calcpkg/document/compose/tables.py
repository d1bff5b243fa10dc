"""The `table` block."""

import re

from calcpkg.document.blocks import (
    Caption,
    TableBlock,
    TableCell,
    TableRow,
)
from calcpkg.document.compose.cells import capitalized, cell_text, check_size, column_cells, headings
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.outline import Label
from calcpkg.document.inlines import (
    Inlines,
    InlineSymbol,
    LineBreak,
    Styled,
    joined,
    words,
)
from calcpkg.document.text import plain_text
from calcpkg.errors import InputError, did_you_mean
from calcpkg.language.steps import Assigned
from calcpkg.language.values import Column, ObjectValue, Table, cells, describe_value, objects
from calcpkg.project.results import Exhibit
from calcpkg.units.quantity import Quantity

_SYMBOL = re.compile(r"[^\W\d_]+'*(_[^\W_]+)*'*")
_WORDS = re.compile(r"[A-Za-z][a-z]{2,}(_[a-z]+)*")

_Heading = tuple[Inlines, Inlines]  # words and symbol, either of which may be empty


def table_block(exhibit: Exhibit, composer: Composer) -> TableBlock:
    if exhibit.kind not in ("", "values"):
        hint = did_you_mean(exhibit.kind, ["values"]) or "write `table` for columns, or `table values` for a row a line"
        raise InputError(f'there is no kind of table called "{exhibit.kind}"', hint=hint)
    caption = exhibit_caption("tbl", exhibit, composer) if exhibit.caption or exhibit.label else None
    lines = [line for line in exhibit.lines if line.display != "hide" and line.symbol not in ("data", "columns")]
    if exhibit.kind == "values":
        return _values(exhibit, lines, caption, composer)
    columns = _data_columns(exhibit, everything=not lines)
    columns += [(_line_heading(line, exhibit, composer), _line_column(line)) for line in lines]
    if not columns:
        raise InputError("this table has no columns", hint="add `data = TABLE`, or a line for each column")
    length = _length(columns, lines)
    check_size(length, len(columns))
    printed = [column_cells(column, composer.style) * (1 if cells(column).ndim else length) for _, column in columns]
    header = [_header(heading, column, composer) for heading, column in columns]
    return TableBlock(tuple(header), tuple(TableRow(row) for row in zip(*printed, strict=True)), caption)


def exhibit_caption(kind: str, exhibit: Exhibit, composer: Composer) -> Caption:
    text = composer.inline(exhibit.caption, exhibit.source, exhibit.scope)
    return composer.outline.caption(kind, text, Label(exhibit.label, exhibit.scope, exhibit.source))


def _values(exhibit: Exhibit, lines: list[Assigned], caption: Caption | None, composer: Composer) -> TableBlock:
    if not lines:
        raise InputError("this table has no rows", hint="add a line such as `S_DS = site.S_DS  # Description`")
    keys = ("description", "symbol", "value", "reference")
    header = headings({composer.text(f"record.{key}"): "right" if key == "value" else "left" for key in keys})
    rows = [
        (
            TableCell(composer.inline(line.remark.description, line.source, exhibit.scope)),
            TableCell((InlineSymbol(line.symbol),)),
            TableCell(words(cell_text(line.value, composer.style)), align="right"),
            TableCell(words(line.remark.clause), "clause"),
        )
        for line in lines
    ]
    used = [column for column in range(len(header)) if any(row[column].content for row in rows)]
    check_size(len(rows), len(used))
    return TableBlock(
        tuple(header[n] for n in used), tuple(TableRow(tuple(row[n] for n in used)) for row in rows), caption
    )


def _data_columns(exhibit: Exhibit, *, everything: bool) -> list[tuple[_Heading, Column]]:
    options, sources = exhibit.options, exhibit.sources
    if "data" not in options:
        if "columns" in options:
            raise InputError("`columns` picks from `data`, which this table lacks", sources["columns"])
        return []
    if not isinstance(data := options["data"], Table):
        raise InputError(f"`data` must be a table, but it is {describe_value(data)}", sources["data"])
    names = list(data.columns) if everything else []
    if "columns" in options:
        names = cells(options["columns"]).ravel().tolist()
        if not all(isinstance(name, str) for name in names):
            raise InputError('`columns` must be a list of names, such as ["story", "V"]', sources["columns"])
    try:
        return [(_data_heading(name, data), data.field(name)) for name in names]
    except InputError as error:
        raise error.at(sources["columns"]) from None


def _data_heading(name: str, data: Table) -> _Heading:
    if name in data.headings:
        return words(data.headings[name]), ()
    return _named(name)


def _named(name: str) -> _Heading:
    """`story` and `load_case` are words; `V_u` and `alpha` are symbols."""
    if not _SYMBOL.fullmatch(name):
        return words(name), ()
    symbol = (InlineSymbol(name),)
    is_word = _WORDS.fullmatch(name) and plain_text(symbol).isascii()
    return (words(capitalized(name)), ()) if is_word else ((), symbol)


def _line_heading(line: Assigned, exhibit: Exhibit, composer: Composer) -> _Heading:
    title, symbol = _named(line.symbol)
    if description := composer.inline(line.remark.description, line.source, exhibit.scope):
        # A description that has its own mathematics needs no symbol under it.
        numbers = isinstance(line.value, Quantity) and "$" not in line.remark.description
        title, symbol = description, symbol if numbers else ()
    return title + words(f" [{line.remark.clause}]" if line.remark.clause else ""), symbol


def _line_column(line: Assigned) -> Column:
    if isinstance(line.value, Table):
        raise InputError(f"{line.symbol} is a whole table, not a column", line.source, "name this line `data`")
    if isinstance(line.value, tuple):
        return objects(line.value)
    if isinstance(line.value, ObjectValue) or not isinstance(line.value, Quantity):
        return cells(line.value)
    return line.value


def _length(columns: list[tuple[_Heading, Column]], lines: list[Assigned]) -> int:
    lengths = [len(cells(column)) if cells(column).ndim else None for _, column in columns]
    first = next((length for length in lengths if length is not None), 1)
    for line, length in zip(lines, lengths[len(columns) - len(lines) :], strict=True):
        if length not in (None, first):
            raise InputError(f"{line.symbol} has {length} rows, but the columns before it have {first}", line.source)
    return first


def _header(heading: _Heading, column: Column, composer: Composer) -> TableCell:
    title, symbol = heading
    unit = composer.style.printed_unit(column).pretty if isinstance(column, Quantity) else ""
    below = joined(" ", filter(None, (symbol if title else (), words(f"({unit})" if unit else ""))))
    content = (title or symbol) + ((LineBreak(), Styled("aside", below)) if below else ())
    return TableCell(content, align="right" if isinstance(column, Quantity) else "left")
