"""Tables, and the inputs of a sheet."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from calcpkg.document import blocks as b
from calcpkg.document.inlines import Inlines, Styled
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.grid import GridCell, GridRow, grid
from calcpkg.export.docx.inlines import RunWriter
from calcpkg.export.fitting import input_groups
from calcpkg.export.table_fit import TableFit, fit_table, spelt
from calcpkg.export.typst.columns import column_width, shared_out

_TYPE = {"": ("TableText", 9), "small": ("TableSmall", 8), "tiny": ("TableTiny", 7)}  # style, and its size in pt
_SMALL = _TYPE["small"][0]
_PADDING = 4  # pt, the most that the styles of tables have at each side of a cell
_NARROWEST = 0.55  # of the text's width
_INPUT_COLUMNS = (0.3, 0.2, 0.3, 0.2)
_LONG_CELL = 300  # characters, beyond which its row may be taller than a page


def table(block: b.TableBlock, writer: RunWriter, width: float, *, wide: bool = False) -> str:
    """One that is too wide is several, which each repeat the first column."""
    fit, parts = fit_table(block), []
    for number, columns in enumerate(fit.parts):
        if block.caption and number:
            more = x.run(f"{block.caption.name} {writer.document.say('names.more_columns')}")
            parts.append(x.paragraph(more, "Caption", keep=True))
        elif block.caption:
            parts.append(writer.caption(block.caption, keep=True))
        widths = _widths(block, fit, columns, width, wide=wide or block.role != "data")
        parts.append(grid(_rows(block, fit, columns, writer), widths, "ReportTable" if fit.barred else "ListTable"))
    return "".join(parts)


def _widths(block: b.TableBlock, fit: TableFit, columns: Sequence[int], width: float, *, wide: bool) -> list[float]:
    if block.widths:
        return [width * share / sum(block.widths) for share in block.widths]
    lines = [(row.cells, row.total or _fails(row)) for row in block.rows] + [(block.header, True)] * bool(block.header)
    size = _TYPE[fit.size][1]
    wanted = [
        column_width([(cells[column], bold) for cells, bold in lines], size, _PADDING / size, barred=False)
        for column in columns
    ]
    return shared_out(wanted, width if wide else width * _NARROWEST, width)


def _fails(row: b.TableRow) -> bool:
    return row.status in ("fail", "known")


def _rows(block: b.TableBlock, fit: TableFit, columns: Sequence[int], writer: RunWriter) -> Iterator[GridRow]:
    style = _TYPE[fit.size][0]
    if block.header:
        heads = (_cell(block.header[column], writer, style, bold=True, keep=True) for column in columns)
        yield GridRow([GridCell(head, 1, x.HEADER_GROUND, "bottom") for head in heads], header=True)
    for number, row in enumerate(block.rows, 1):
        if row.group:
            yield _subheading(row.group, len(columns), writer, style)
        keep, ground = fit.kept and number < len(block.rows), x.FAILING_GROUND * _fails(row)
        bold, start = row.total or (fit.barred and _fails(row)), writer.bookmarks.around(row.anchor)
        cells = [
            _cell(row.cells[column], writer, style, bold=bold, keep=keep or bool(row.note), start=start * (not place))
            for place, column in enumerate(columns)
        ]
        is_long = any(len(spelt(row.cells[column].content)) > _LONG_CELL for column in columns)
        yield GridRow([GridCell(cell, ground=ground) for cell in cells], changed=row.changed, divisible=is_long)
        if row.note:
            note = x.paragraph(writer.runs(row.note), style, keep=keep, indent=10)
            yield GridRow([GridCell(note, len(columns), ground)], divisible=True)


def _subheading(title: Inlines, span: int, writer: RunWriter, style: str) -> GridRow:
    return GridRow([GridCell(x.paragraph(writer.runs(title, x.BOLD), style, keep=True), span)])


def _cell(cell: b.TableCell, writer: RunWriter, style: str, *, bold: bool, keep: bool, start: str = "") -> str:
    failing = cell.verdict is not None and cell.verdict.status != "ok"
    if cell.kind == "status" and cell.verdict:
        content = writer.verdict(cell.verdict)
    else:
        color = x.FAILING if failing else x.GRAY * (cell.kind == "clause")
        content = writer.runs(cell.content, x.Font(bold=bold or failing, color=color))
    align = {"number": "right", "ratio": "right", "status": "center"}.get(cell.kind, cell.align)
    return x.paragraph(start + writer.bookmarks.around(cell.anchor) + content, style, keep=keep, align=align)


def inputs(block: b.InputList, writer: RunWriter) -> str:
    title = x.paragraph(x.run(block.title, x.BOLD), _SMALL, keep=True)
    legend = x.paragraph(x.run(block.legend, x.Font(color=x.GRAY)), _SMALL, keep=True, align="right")
    rows = [GridRow([GridCell(title, 2, x.HEADER_GROUND), GridCell(legend, 2, x.HEADER_GROUND)], header=True)]
    for group in input_groups(block):
        if group.title:
            rows.append(_subheading(group.title, len(_INPUT_COLUMNS), writer, _SMALL))
        half = (len(group.short) + 1) // 2
        for left, right in zip_longest(group.short[:half], group.short[half:]):
            cells = _input(left, writer) + (_input(right, writer) if right else [GridCell(x.paragraph("", _SMALL), 2)])
            rows.append(GridRow(cells, changed=left.changed or bool(right and right.changed)))
        rows += (GridRow(_input(one, writer, 3), changed=one.changed, divisible=True) for one in group.long)
    return grid(rows, [share * writer.area.text for share in _INPUT_COLUMNS], "ReportTable")


def _input(value: b.InputValue, writer: RunWriter, span: int = 1) -> list[GridCell]:
    description = writer.bookmarks.around(value.anchor) + writer.runs(value.description)
    given = writer.runs((*value.symbol, f" = {value.value}", *[Styled("superscript", ("†",))] * value.default))
    return [GridCell(x.paragraph(description, _SMALL)), GridCell(x.paragraph(given, _SMALL), span)]
