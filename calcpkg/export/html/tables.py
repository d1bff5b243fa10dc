"""The views of a table."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from calcpkg.document.blocks import TableBlock, TableCell, TableRow
from calcpkg.export.html.views import CaptionView, CellView, RowView, TableView
from calcpkg.export.html.writer import HtmlWriter
from calcpkg.export.table_fit import fit_table, has_long_word

_TABLE_CLASSES = {"data": "", "comparison": "wide compared", "checks": "wide checks"}
_LIST_CLASSES = {"schedule": "wide list schedule", "summary": "wide list", "values": "wide list values"}
_CELL_CLASSES = {"number": "number", "clause": "clause", "ratio": "number ratio", "status": "status"}
_COMPOUND = re.compile("([^<\u00a0]+)\u00a0([^<\u00a0]+[-/][^<\u00a0]+)")  # a number with a unit such as kip-ft/ft


def cell_view(cell: TableCell, writer: HtmlWriter, *, long: bool = False, barred: bool = True) -> CellView:
    """The words of a `long` cell may break anywhere. A ratio that is not `barred` is only its text."""
    style = _CELL_CLASSES.get(cell.kind) or ("" if cell.align == "left" else cell.align)
    html = writer.inlines(cell.content)
    if cell.kind == "number" and len(cell.content) == 1 and (sized := _COMPOUND.fullmatch(html)):
        html = Markup(f'{sized[1]} <span class="unit">{sized[2]}</span>')  # a narrow column breaks before the unit
    if cell.anchor:
        html = Markup('<span id="{}"></span>').format(cell.anchor) + html
    if cell.verdict and not barred:
        return CellView(html, "number" + " failing" * (cell.verdict.status != "ok"), None)
    return CellView(html, f"{style} long".strip() if long else style, cell.verdict)


def table_views(table: TableBlock, caption: CaptionView | None, writer: HtmlWriter) -> Iterator[TableView]:
    """The table, or its parts. Each part repeats the first column."""
    fit = fit_table(table)
    lines = [*filter(None, [table.header]), *(row.cells for row in table.rows)]
    columns = [
        [cell_view(cell, writer, long=not table.widths and has_long_word(cell), barred=fit.barred) for cell in cells]
        for cells in zip(*lines, strict=True)
    ]
    style = " ".join(filter(None, ((_TABLE_CLASSES | _LIST_CLASSES)[table.role], fit.size, "kept" * fit.kept)))
    for number, part in enumerate(fit.parts):
        body = list(zip(*(columns[n] for n in part), strict=True))
        header = body.pop(0) if table.header else ()
        rows = (view for row, cells in zip(table.rows, body, strict=True) for view in _rows(row, cells, number, writer))
        yield TableView(header, tuple(rows), caption, style, number > 0, table.widths)


def _rows(row: TableRow, cells: tuple[CellView, ...], part: int, writer: HtmlWriter) -> Iterator[RowView]:
    if row.group:
        title = CellView(Markup(writer.titled(row.group)), "", None, len(cells))
        yield RowView((title,), "subheading", "", Markup())
    style = " ".join(filter(None, (row.status, "changed" * row.changed, "total" * row.total)))
    yield RowView(cells, style, "" if part else row.anchor, writer.inlines(row.note))
