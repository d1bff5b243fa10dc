"""Makes a table fit the page: smaller type first, then its columns over several tables."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from calcpkg.document import inlines as i
from calcpkg.document.blocks import TableBlock, TableCell, TableRow
from calcpkg.document.text import math_as_text, plain_text, symbol_text
from calcpkg.export.html.views import CaptionView, CellView, RowView, TableView
from calcpkg.export.html.writer import HtmlWriter

KEPT_ROWS = 9  # a table of no more rows is not split between pages
KEPT_LISTED = 4  # likewise, of a table in small type

# Widths are in digits of the table's type, each half an em.
_SIZES = {"": 106, "small": 120, "tiny": 137}  # the width of the text block on A4, at 9, 8 and 7 pt
_PADDING = 2.2
_LONGEST_WORD = 24  # a longer one may break anywhere
_NARROWEST_TEXT = 14  # below this, wrapped text is hard to read
_BAR = 8
_UNMEASURED = "formula"  # stands for a formula, reference or footnote

_TABLE_CLASSES = {"data": "", "comparison": "wide compared", "checks": "wide checks"}
_LIST_CLASSES = {"schedule": "wide list schedule", "summary": "wide list", "values": "wide list values"}
_CELL_CLASSES = {"number": "number", "clause": "clause", "ratio": "number ratio", "status": "status"}


def cell_view(cell: TableCell, writer: HtmlWriter, *, long: bool = False, barred: bool = True) -> CellView:
    """The words of a `long` cell may break anywhere. A ratio that is not `barred` is only its text."""
    style = _CELL_CLASSES.get(cell.kind) or ("" if cell.align == "left" else cell.align)
    html = writer.inlines(cell.content)
    if cell.anchor:
        html = Markup('<span id="{}"></span>').format(cell.anchor) + html
    if cell.verdict and not barred:
        return CellView(html, "number" + " failing" * (cell.verdict.status != "ok"), None)
    return CellView(html, f"{style} long".strip() if long else style, cell.verdict)


def table_views(table: TableBlock, caption: CaptionView | None, writer: HtmlWriter) -> Iterator[TableView]:
    """The table, or its parts. Each part repeats the first column."""
    lines = [*filter(None, [table.header]), *(row.cells for row in table.rows)]
    barred = table.role in _TABLE_CLASSES
    if table.widths:
        columns = [[cell_view(cell, writer, barred=barred) for cell in cells] for cells in zip(*lines, strict=True)]
        size, parts = "small", [list(range(len(columns)))]
    else:
        measured = [_column(cells, writer, barred=barred) for cells in zip(*lines, strict=True)]
        columns, widths = [views for views, _ in measured], [width for _, width in measured]
        size = next((size for size, room in _SIZES.items() if sum(widths) <= room and (barred or size)), "small")
        parts = _parts(widths, _SIZES[size])
    kept = len(table.rows) <= (KEPT_ROWS if barred else KEPT_LISTED)
    style = " ".join(filter(None, ((_TABLE_CLASSES | _LIST_CLASSES)[table.role], size, "kept" * kept)))
    for number, part in enumerate(parts):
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


def _column(cells: Sequence[TableCell], writer: HtmlWriter, *, barred: bool) -> tuple[list[CellView], float]:
    """The views of a heading and the cells under it, and the least width at which they can be read."""
    texts = [_text(cell.content, writer) for cell in cells]
    words = [_words(text, cell) for text, cell in zip(texts, cells, strict=True)]
    widest = max(min(_width(word), _LONGEST_WORD) * 1.08 for word in texts[0].split(" "))  # bold
    for own, kind in {(own, cell.kind) for own, cell in zip(words[1:], cells[1:], strict=True)}:
        widths = [min(_width(word), _LONGEST_WORD) for word in own]
        widest = max(widest, max(widths) + _BAR * (barred and kind == "ratio"), min(sum(widths), _NARROWEST_TEXT))
    views = [
        cell_view(cell, writer, long=max(map(len, own)) > _LONGEST_WORD, barred=barred)
        for cell, own in zip(cells, words, strict=True)
    ]
    return views, widest + _PADDING


def _parts(widths: Sequence[float], room: float) -> list[list[int]]:
    parts, used = [[0]], widths[0]
    for column in range(1, len(widths)):
        if used + widths[column] > room and len(parts[-1]) > 1:
            parts.append([0])
            used = widths[0]
        parts[-1].append(column)
        used += widths[column]
    return parts


def _words(text: str, cell: TableCell) -> tuple[str, ...]:
    """A number stays whole with its unit."""
    return (text,) if cell.kind in ("number", "ratio") else tuple(text.split(" "))


def _text(inlines: i.Inlines, writer: HtmlWriter) -> str:
    return "".join([one if isinstance(one, str) else _text_of(one, writer) for one in inlines])


def _text_of(inline: i.Inline, writer: HtmlWriter) -> str:
    match inline:
        case i.Styled() | i.WebLink():
            return _text(inline.content, writer)
        case i.InlineCode() | i.InternalLink():
            return inline.text
        case i.InlineSymbol(name):
            return _text(symbol_text(name), writer)
        case i.InlineMath(math):
            pieces = (one if isinstance(one, str) else _UNMEASURED for one in writer.pieces(math))
            return _text(math_as_text(math) or tuple(pieces), writer)
        case i.Citation():
            return plain_text((inline,))
        case i.PageReference():
            return "p.\u00a0100"
        case i.LineBreak():
            return " "
        case i.ImageFile():
            return ""
    return _UNMEASURED


def _width(word: str) -> float:
    return sum(
        0.55 if c in ".,:;'ijl()ft \u00a0" else 2 if c in "MW%@—" else 1.6 if c == "m" else 1.4 if c.isupper() else 1
        for c in word
    )
