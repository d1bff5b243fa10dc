"""The lines of a calculation and displayed formulas, as tables without rules."""

from collections.abc import Iterable, Iterator

from calcpkg.document.blocks import CalculationLine, DisplayMath
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.grid import GridCell, GridRow, grid
from calcpkg.export.docx.inlines import RunWriter
from calcpkg.export.docx.omml import HANG, formula_rows

_DIGIT = 5.6  # pt. Word sets a formula in the size of its paragraph, but LibreOffice in 12 pt
_PADDING = 8  # pt, of a cell
_NUMBER = 40  # pt, beside a displayed formula
_KEPT_ROWS = 6  # a formula of no more rows stays on one page


def lines(calculation: Iterable[CalculationLine], writer: RunWriter) -> str:
    """A row for each: its description, its formula, and its verdict and clause."""
    area = writer.area
    widths = area.text - area.line, area.line - area.margin, area.margin
    return grid((row for line in calculation for row in _rows(line, writer)), widths, "CalculationTable")


def _rows(line: CalculationLine, writer: RunWriter) -> Iterator[GridRow]:
    verdict, margin = line.verdict, ""
    if verdict:
        ratio = x.run(f"{verdict.ratio} ", x.BOLD) * (verdict.fill is not None)
        margin = x.paragraph(ratio + writer.verdict(verdict), "CalculationText", align="right")
    if line.clause:
        margin += x.paragraph(x.run(line.clause), "Clause")
    width = writer.area.line - writer.area.margin * bool(margin) - _PADDING
    first, *rest = formula_rows(line.equation.segments, width / _DIGIT, "left")
    formula = x.paragraph(first, "Formula") + "".join(x.paragraph(row, "Formula", indent=HANG * _DIGIT) for row in rest)
    font = x.Font(italic=line.role == "branch")
    description = writer.bookmarks.around(line.anchor) + writer.runs(line.description, font)
    ground = "" if not verdict else x.CHECK_GROUND if verdict.status == "ok" else x.FAILING_GROUND
    cells = [
        GridCell(x.paragraph(description, "CalculationText", keep=bool(line.note)), 1, ground),
        GridCell(formula, 1 if margin else 2, ground),
        *[GridCell(margin, 1, ground)] * bool(margin),
    ]
    yield GridRow(cells, changed=line.changed, divisible=len(rest) >= _KEPT_ROWS)
    if line.note:
        yield GridRow([GridCell(x.paragraph(writer.runs(line.note), "CalculationText"), 3, ground)], divisible=True)


def display(block: DisplayMath, writer: RunWriter) -> str:
    """Word sets a formula small if its paragraph has text too, so a number gets a cell of its own."""
    width = writer.area.text - 2 * _NUMBER
    rows = formula_rows((block.math,), (width - _PADDING) / _DIGIT, "center")
    formula = "".join(x.paragraph(row, "Formula", align="center") for row in rows)
    if not block.number:
        return writer.bookmarks.around(block.anchor) + formula
    number = x.paragraph(writer.bookmarks.around(block.anchor, x.run(f"({block.number})")), "Formula", align="right")
    cells = [GridCell(x.paragraph("", "Formula")), GridCell(formula), GridCell(number, level="center")]
    return grid([GridRow(cells, divisible=len(rows) > _KEPT_ROWS)], (_NUMBER, width, _NUMBER), "CalculationTable")
