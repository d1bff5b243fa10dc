"""Tables and lists of inputs, as Typst code."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from calcpkg.document.blocks import InputList, InputValue, TableBlock, TableCell, TableRow
from calcpkg.document.inlines import FootnoteMark, ImageFile, Inlines, LineBreak, Styled
from calcpkg.export.fitting import input_groups
from calcpkg.export.table_fit import TableFit, fit_table, spelt
from calcpkg.export.typst.columns import column_width, shared_out
from calcpkg.export.typst.inlines import LONGEST_WORD, InlineWriter, text
from calcpkg.export.typst.source import NONE, array, call, sequence

KEPT_AT_END = 5  # lines or rows before a new page, so that no page holds only one or two
_KEPT_ROWS = 2  # at the start and the end of any table
_KEPT_INPUTS = 6  # rows; a list of no more is not split between pages
_TALL = 30  # lines. Typst would let what it may not split run off the page, so nothing taller is kept together
_LINE_LETTERS = 80  # that a line across the table holds
_PICTURE_LINES = 20

_SIZES = {"": 9, "small": 8, "tiny": 7}  # pt
_KINDS = {"schedule": "list", "summary": "list", "values": "values"}  # of report.typ; any other role is "data"
_PADDING = {"data": 0.55, "list": 0.4, "values": 0.4, "inputs": 0.5}  # em
_NARROWEST = 0.55  # of the text's width
_INPUT_COLUMNS = (0.29, 0.21, 0.29, 0.21)
_LETTER = 0.56  # em, a rather wide one


@dataclass(frozen=True)
class _Row:
    cells: str  # Typst's, with commas between
    leads: bool = False  # it stays with the next
    lines: float = 1  # roughly, and not too few


@dataclass(frozen=True)
class _Layout:
    """Of one part of a table."""

    table: TableBlock
    fit: TableFit
    columns: Sequence[int]
    widths: Sequence[float]
    aligns: Sequence[str]
    indent: float  # of the table, from the text's left edge

    @property
    def kind(self) -> str:
        return _KINDS.get(self.table.role, "data")

    def letters(self, place: int) -> int:
        """How many a line of that column holds."""
        return _letters(self.widths[place], _SIZES[self.fit.size], self.kind)


def _letters(width: float, size: float, kind: str) -> int:
    return max(int((width / size - 2 * _PADDING[kind]) / _LETTER), 3)


class TableWriter:
    def __init__(self, writer: InlineWriter, width: float) -> None:
        """`width` is that of the text, in pt."""
        self._writer, self._width = writer, width

    def table(self, table: TableBlock, *, ending: bool = False, sticky: bool = False, wide: bool = False) -> str:
        """The table with its caption, in several parts if it is too wide. An `ending` one comes before a new page."""
        fit = fit_table(table)
        parts: list[str] = []
        for number, columns in enumerate(fit.parts):
            layout = self._layout(table, fit, columns, wide=wide or table.role != "data")
            rows = [one for row in table.rows for one in self._rows(row, layout, first=number == 0)]
            header = [self._head(layout, place) for place in range(len(columns))] if table.header else []
            kept = fit.kept and _lines(rows) <= _TALL
            arguments = f'"{layout.kind}"', _SIZES[fit.size], array(layout.widths), array(layout.aligns), array(header)
            cells = _cells(rows, kept=kept, ending=ending)
            options = {"kept": kept, "captioned": bool(table.caption), "sticky": sticky and kept}
            parts += self._caption(table, number), call("tabulated", *arguments, *cells, **options)
        return sequence(parts)

    def inputs(self, inputs: InputList, *, ending: bool = False, sticky: bool = False) -> str:
        rows = []
        for group in input_groups(inputs):
            if group.title:
                rows.append(_Row(call("subheading", 4, self._writer.content(group.title)), leads=True))
            half = (len(group.short) + 1) // 2
            for left, right in zip_longest(group.short[:half], group.short[half:]):
                beside = self._input(right, 1, indent=self._width / 2) if right else "cell(colspan:2,none)"
                rows.append(_Row(f"{self._input(left, 1)},{beside}", lines=_input_lines(left, right or left)))
            rows += (_Row(self._input(one, 3), lines=_input_lines(one)) for one in group.long)
        kept = sum(not row.leads for row in rows) <= _KEPT_INPUTS and _lines(rows) <= _TALL
        title, legend = f"text(fill:navy,{text(inputs.title)})", f"legend({text(inputs.legend)})"
        header = call("head", title, colspan=2), call("head", legend, colspan=2, align="right")
        widths = array(share * self._width for share in _INPUT_COLUMNS)
        arguments = '"inputs"', _SIZES["small"], widths, array(["left"] * 4), array(header)
        return call("tabulated", *arguments, *_cells(rows, kept=kept, ending=ending), kept=kept, sticky=sticky and kept)

    def _input(self, value: InputValue, span: int, indent: float = 0) -> str:
        """Its two cells."""
        description = f"what({self._writer.content(value.description)})"
        if value.changed:
            description = call("revised", description, indent=indent + _PADDING["inputs"] * _SIZES["small"])
        dagger = (Styled("superscript", ("†",)),) * value.default
        longest = min(_letters(_INPUT_COLUMNS[1] * self._width, _SIZES["small"], "inputs"), LONGEST_WORD)
        given = self._writer.content((*value.symbol, f" = {value.value}", *dagger), longest)
        given = given if span == 1 else call("cell", given, colspan=span)
        return f"{sequence([self._writer.anchors.here(value.anchor), description])},{given}"

    def _layout(self, table: TableBlock, fit: TableFit, columns: Sequence[int], *, wide: bool) -> _Layout:
        if table.widths:
            widths = [self._width * table.widths[column] / sum(table.widths) for column in columns]
        else:
            size, padding = _SIZES[fit.size], _PADDING[_KINDS.get(table.role, "data")]
            lines = [(row.cells, row.total or _is_bold(row, fit)) for row in table.rows]
            lines += [(table.header, True)] * bool(table.header)
            measured = [
                column_width([(cells[n], bold) for cells, bold in lines], size, padding, barred=fit.barred)
                for n in columns
            ]
            widths = shared_out(measured, self._width * (1 if wide else _NARROWEST), self._width)
        first = table.rows[0].cells if table.rows else table.header
        aligns = [_align(first[column], fit) for column in columns]
        return _Layout(table, fit, columns, widths, aligns, (self._width - sum(widths)) / 2)

    def _caption(self, table: TableBlock, part: int) -> str:
        if not (caption := table.caption):
            return NONE
        if part:
            return call("caption", NONE, text(caption.name), text(self._writer.document.say("names.more_columns")))
        anchor = self._writer.anchors.here(caption.anchor)
        return call("caption", anchor, text(caption.name), self._writer.content(caption.text))

    def _head(self, layout: _Layout, place: int) -> str:
        cell = layout.table.header[layout.columns[place]]
        content = self._writer.content(cell.content, _longest(layout, place))
        content = f'clause(weight:"bold",{content})' if cell.kind == "clause" else content
        return call("head", content, align=f"{_align(cell, layout.fit)}+bottom")

    def _rows(self, row: TableRow, layout: _Layout, *, first: bool) -> Iterator[_Row]:
        span = len(layout.columns)
        if row.group:
            title = tuple(inline for inline in row.group if not isinstance(inline, FootnoteMark))
            yield _Row(call("subheading", span, self._writer.content(title)), leads=True)
        cells = [self._cell(row, layout, place, row.anchor if first and place == 0 else "") for place in range(span)]
        lines = max(_filled(row.cells[n].content, layout.letters(place)) for place, n in enumerate(layout.columns))
        yield _Row(",".join(cells), leads=bool(row.note), lines=lines)
        if row.note:
            note = call("remark", span, 1.7 if layout.kind == "data" else 0.4, self._writer.content(row.note))
            yield _Row(note, lines=_filled(row.note, _LINE_LETTERS))

    def _cell(self, row: TableRow, layout: _Layout, place: int, anchor: str) -> str:
        cell, fit = row.cells[layout.columns[place]], layout.fit
        content = self._writer.content(cell.content, _longest(layout, place))
        verdict, function = cell.verdict, "total" if row.total else "failing" if _fails(row) else ""
        if verdict and not fit.barred:
            failed = "failed-member" if layout.table.role == "schedule" else "failed"
            function = function if verdict.status == "ok" else failed
        elif verdict and cell.kind == "status":
            content = text(verdict.word) if verdict.status == "ok" else f"badge({text(verdict.word)})"
        elif verdict and verdict.fill is not None:
            content = sequence(
                [content, call("bar", round(verdict.fill, 2), verdict.status == "ok" and not _fails(row))]
            )
        if cell.kind == "clause":
            content = f"clause({content})"
        elif _is_bold(row, fit):
            content = f'text(weight:"bold",{content})'
        elif layout.kind == "values" and place % 2 == 0:
            content = f"what({content})"
        if row.changed and place == 0:
            content = call("revised", content, indent=layout.indent + _PADDING[layout.kind] * _SIZES[fit.size])
        content = sequence([*map(self._writer.anchors.here, (anchor, cell.anchor)), content])
        align = "" if (own := _align(cell, fit)) == layout.aligns[place] else own
        return call(function or "cell", content, align=align) if function or align else content


def _filled(content: Inlines, letters: int) -> float:
    """How many lines of that many letters it may take."""
    pictures, breaks = (sum(isinstance(one, kind) for one in content) for kind in (ImageFile, LineBreak))
    return max(len(spelt(content)) / letters, 1) + breaks + _PICTURE_LINES * pictures


def _input_lines(*values: InputValue) -> float:
    return max(max(_filled(one.description, _LINE_LETTERS // 3), len(one.value) / _LINE_LETTERS) for one in values)


def _lines(rows: Sequence[_Row]) -> float:
    return sum(row.lines for row in rows)


def _longest(layout: _Layout, place: int) -> int:
    """The longest word that need not be able to break. A column that is measured is wide enough for its words."""
    return min(layout.letters(place), LONGEST_WORD) if layout.table.widths else LONGEST_WORD


def _fails(row: TableRow) -> bool:
    return row.status in ("fail", "known")


def _is_bold(row: TableRow, fit: TableFit) -> bool:
    return fit.barred and _fails(row)


def _align(cell: TableCell, fit: TableFit) -> str:
    if cell.kind in ("number", "ratio") or (cell.verdict and not fit.barred):
        return "right"
    return {"status": "center", "clause": "left"}.get(cell.kind, cell.align)


def _cells(rows: Sequence[_Row], *, kept: bool, ending: bool) -> Iterator[str]:
    """Unless the whole table is kept on a page, each run of rows that stay together gets a cell that spans it."""
    if kept:
        yield from (row.cells for row in rows)
        return
    last = len(rows) - (KEPT_AT_END if ending else _KEPT_ROWS)
    run: list[_Row] = []
    for number, (row, following) in enumerate(zip_longest(rows, rows[1:])):
        run.append(row)
        stays = row.leads or number < _KEPT_ROWS - 1 or number >= last
        if not (stays and following and _lines([*run, following]) <= _TALL):
            span = "tall" if row.lines > _TALL else f"together({len(run)})"
            yield from (run[0].cells, span, *(one.cells for one in run[1:]))
            run = []
