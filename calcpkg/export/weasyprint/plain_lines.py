"""Lines whose description is plain text, which Typst sets whole, in a third of the time that WeasyPrint takes.

The sizes here are those of `.line` and `.margin` in print.css, so this serves only the shipped stylesheet.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import escape

from calcpkg.document.blocks import CalculationLine
from calcpkg.document.inlines import InlineMath
from calcpkg.document.text import math_as_text
from calcpkg.export.equations import FormulaLayout
from calcpkg.export.page_area import TextArea
from calcpkg.export.typst_math import literal
from calcpkg.export.weasyprint.typesetter import measure_paragraphs, place_formula, place_paragraph

TEXT_BASELINE = 7.2  # pt below the top of a row of the description
MARGIN_LINE = 8.5
_DESCRIPTION_SHARE = 0.26  # of the line
_CLAUSE_TOP = 1.2
_LONGEST_WORD = 16  # a longer one may need breaking, which is left to WeasyPrint

STYLES = f"""
#let words(width, size, above, below, fill, italic, body) = box(width: width * 1pt, text(size: size * 1pt,
  font: ("STIXGeneral", "STIX Two Math", "DejaVu Sans"), top-edge: above * 1pt, bottom-edge: -below * 1pt,
  fill: rgb(fill), style: if italic {{ "italic" }} else {{ "normal" }}, overhang: false, body))
#let d(width, italic, body) = words(width, 8.4, {TEXT_BASELINE}, {10 - TEXT_BASELINE:g}, "#3a3f49", italic, body)
#let c(width, italic, body) = words(width, 7.2, 6.05, {MARGIN_LINE - 6.05:g}, "#555b66", italic, align(right, body))
"""


@dataclass(frozen=True)
class PlainLine:
    anchor: str
    description: str  # as Typst
    clause: str
    formula: FormulaLayout
    area: TextArea

    @property
    def drop(self) -> float:
        """Puts the description on the formula's baseline."""
        return max(self.formula.baseline - TEXT_BASELINE, 0)

    def placed(self, left: float, top: float) -> list[str]:
        right, formula = left + self.area.text, self.formula
        return [
            place_paragraph(self.description, left, top + self.drop),
            *(place_formula(one, right - self.area.line + x, top + y, formula.scale) for one, x, y in formula.pieces),
            place_paragraph(self.clause, right - self.area.margin, top + _CLAUSE_TOP),
        ]


def is_plain(line: CalculationLine) -> bool:
    if line.verdict or line.note or line.changed or (text := _unstyled(line)) is None:
        return False
    words = f"{escape(text)} {line.clause}"
    return max(words) < "\u0400" and max(map(len, words.split(" "))) <= _LONGEST_WORD


def _unstyled(line: CalculationLine) -> str | None:
    """Its description, if that is nothing but characters."""
    text = ""
    for inline in line.description:
        for part in (isinstance(inline, InlineMath) and math_as_text(inline.math)) or (inline,):
            if not isinstance(part, str):
                return None
            text += part
    return text


def plain_line(line: CalculationLine, formula: FormulaLayout, area: TextArea) -> PlainLine:
    clause = f"c({area.margin:.2f},{_italic(line)},{literal(line.clause)})"
    return PlainLine(line.anchor, _description(line, area), clause, formula, area)


def description_heights(lines: Iterable[CalculationLine], area: TextArea) -> dict[str, float]:
    """By `PlainLine.description`."""
    return measure_paragraphs((_description(line, area) for line in lines), STYLES)


def _description(line: CalculationLine, area: TextArea) -> str:
    text = " ".join(filter(None, (_unstyled(line) or "").replace("\n", " ").split(" ")))
    return f"d({_DESCRIPTION_SHARE * area.text:.2f},{_italic(line)},{literal(text)})"


def _italic(line: CalculationLine) -> str:
    return "true" if line.role == "branch" else "false"
