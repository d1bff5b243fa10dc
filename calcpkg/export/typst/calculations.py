"""The lines of a calculation and displayed formulas, as Typst code."""

from collections.abc import Mapping

from calcpkg.document.blocks import CalculationLine, DisplayMath
from calcpkg.export.equations import FormulaLayout, PageFormula, line_formula
from calcpkg.export.page_area import TextArea
from calcpkg.export.typst.inlines import InlineWriter, text
from calcpkg.export.typst.source import NONE, call, sequence

_CLAUSE_LETTERS = 20  # that a line of the margin holds


class FormulaWriter:
    def __init__(self, writer: InlineWriter, layouts: Mapping[PageFormula, FormulaLayout], area: TextArea) -> None:
        self._writer, self._layouts, self._area = writer, layouts, area

    def line(self, line: CalculationLine, *, sticky: bool, first: bool, last: bool) -> str:
        """`first` and `last` say that no check stands before or after it."""
        formula, *parts = self._layouts[line_formula(line)].parts(self._area)
        rest = sequence(f"continued({_rows(part)})" for part in parts)
        anchor, description = self._writer.anchors.here(line.anchor), self._writer.content(line.description)
        shared = anchor, description, text(line.clause, _CLAUSE_LETTERS), formula.baseline, _rows(formula)
        note = self._writer.content(line.note) if line.note else ""
        if not (verdict := line.verdict):
            step = call(
                "step", *shared, branch=line.role == "branch", changed=line.changed, sticky=sticky and not parts
            )
            return sequence([step, rest, f"par({note})" if note else NONE])
        outcome = verdict.status == "ok", text("" if verdict.fill is None else verdict.ratio), text(verdict.word)
        options = {"changed": line.changed, "sticky": sticky and not parts, "first": first, "last": last}
        return call("check", *shared, *outcome, rest=rest if parts else "", finding=note, **options)

    def display(self, block: DisplayMath, *, sticky: bool = False) -> str:
        """Its anchor and number go with the first of its parts."""
        first, *parts = self._layouts[PageFormula((block.math,), "display")].parts(self._area)
        anchor = self._writer.anchors.here(block.anchor)
        start = call("displayed", anchor, first.width, _rows(first), text(block.number), sticky=sticky and not parts)
        return sequence([start, *(call("displayed", NONE, part.width, _rows(part), '""') for part in parts)])


def _rows(layout: FormulaLayout) -> str:
    scale = layout.scale
    pieces = sequence(f"at({x / scale:.2f},{y / scale:.2f},${typst}$)" for typst, x, y in layout.pieces)
    return call("rows", layout.height, pieces, scaled=scale if scale < 1 else "")
