"""The lines of a calculation and displayed formulas, as Typst code."""

from collections.abc import Mapping
from itertools import groupby
from textwrap import wrap

from calcpkg.document.blocks import CalculationLine, DisplayMath
from calcpkg.export.equations import FormulaLayout, PageFormula, line_formula
from calcpkg.export.page_area import TextArea
from calcpkg.export.table_fit import rough_width, spelt
from calcpkg.export.typst.inlines import InlineWriter, text
from calcpkg.export.typst.source import NONE, call, sequence
from calcpkg.export.typst_math import literal

_CLAUSE_LETTERS = 20  # that a line of the margin holds
# What a line surely holds, of the margin and of the description.
_CLAUSE_DIGITS, _DESCRIPTION_DIGITS, _DESCRIPTION_LETTERS = 22, 28, 26
_TALL_DESCRIPTION = 1000  # letters; a line with more may be split between pages
_TEXT_LINE, _TEXT_BASELINE = 10, 7.52  # pt, of the description


class FormulaWriter:
    def __init__(self, writer: InlineWriter, layouts: Mapping[PageFormula, FormulaLayout], area: TextArea) -> None:
        self._writer, self._layouts, self._area = writer, layouts, area

    def line(self, line: CalculationLine, *, sticky: bool, first: bool, last: bool) -> str:
        """`first` and `last` say that no check stands before or after it."""
        formula, *parts = self._layouts[line_formula(line)].parts(self._area)
        rest = sequence(f"continued({_rows(part)})" for part in parts)
        anchor, description = self._writer.anchors.here(line.anchor), self._writer.content(line.description)
        if not (parts or sticky) and (height := self._short_height(line, formula)):
            placed = _placed(formula, self._area.text - self._area.line)
            return call("short-step", height, anchor, description, literal(line.clause), formula.baseline, placed)
        shared = anchor, description, text(line.clause, _CLAUSE_LETTERS), formula.baseline, _rows(formula)
        note = self._writer.content(line.note) if line.note else ""
        tall = bool(parts) or len(spelt(line.description)) + len(spelt(line.note)) / 4 > _TALL_DESCRIPTION
        options = {"changed": line.changed, "sticky": sticky and not tall, "tall": tall}
        if not (verdict := line.verdict):
            step = call("step", *shared, branch=line.role == "branch", **options)
            return sequence([step, rest, f"par({note})" if note else NONE])
        outcome = verdict.status == "ok", text("" if verdict.fill is None else verdict.ratio), text(verdict.word)
        return call(
            "check", *shared, *outcome, rest=rest if parts else "", finding=note, first=first, last=last, **options
        )

    def _short_height(self, line: CalculationLine, formula: FormulaLayout) -> float | None:
        """That of a plain line whose description surely ends beside its formula; None for any other."""
        is_plain = line.role == "value" and not (line.changed or line.note or line.verdict) and formula.scale == 1
        if not is_plain or not all(isinstance(part, str) for part in line.description):
            return None
        words = spelt(line.description)
        if rough_width(line.clause) > _CLAUSE_DIGITS or not words.isascii():
            return None
        wrapped = wrap(words, _DESCRIPTION_LETTERS, break_long_words=False, break_on_hyphens=False)
        lines = 1 if rough_width(words) <= _DESCRIPTION_DIGITS else len(wrapped)
        drop = max(formula.baseline - _TEXT_BASELINE, 0)
        if any(rough_width(one) > _DESCRIPTION_DIGITS for one in wrapped):
            return None
        fits = lines == 1 or drop + lines * _TEXT_LINE <= formula.height
        return max(formula.height, drop + _TEXT_LINE) if fits else None

    def display(self, block: DisplayMath, *, sticky: bool = False) -> str:
        """Its anchor and number go with the first of its parts."""
        first, *parts = self._layouts[PageFormula((block.math,), "display")].parts(self._area)
        anchor = self._writer.anchors.here(block.anchor)
        start = call("displayed", anchor, first.width, _rows(first), text(block.number), sticky=sticky and not parts)
        return sequence([start, *(call("displayed", NONE, part.width, _rows(part), '""') for part in parts)])


def _rows(layout: FormulaLayout) -> str:
    return call("rows", layout.height, _placed(layout, 0), scaled=layout.scale if layout.scale < 1 else "")


def _placed(layout: FormulaLayout, left: float) -> str:
    """The pieces of each row are one equation, which a screen reader then reads as one."""
    rows = []
    for y, pieces in groupby(layout.pieces, lambda piece: piece[2]):
        (first, x, _), *later = pieces
        # A later piece needs neither a `display` of its own, nor the blank before its sign.
        row = first[:-1] + "".join(typst.removeprefix("display(").removeprefix('""')[:-1] for typst, _, _ in later)
        rows.append(f"at({left + x / layout.scale:.2f},{y / layout.scale:.2f},${row})$)")
    return sequence(rows)
