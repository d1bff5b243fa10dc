"""The empty boxes that WeasyPrint lays out, and what is to be stamped into each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias

from markupsafe import Markup, escape

from calcpkg.document.blocks import Attachment, CalculationLine, DisplayMath, Graphic
from calcpkg.document.inlines import InlineMath, Inlines, InternalLink, PageReference
from calcpkg.document.math.nodes import Math, characters
from calcpkg.document.report import Document
from calcpkg.document.text import math_as_text
from calcpkg.document.walk import walk
from calcpkg.export.equations import FormulaBreaker, FormulaLayout, PageFormula, line_formula
from calcpkg.export.figures import FigureRenderer, RenderedFigure
from calcpkg.export.fitting import fit_attached_page, fit_figure
from calcpkg.export.html.views import LineView
from calcpkg.export.html.writer import HtmlWriter
from calcpkg.export.page_area import PictureSize, TextArea
from calcpkg.export.weasyprint.layout import STAMP, LayoutJob
from calcpkg.export.weasyprint.plain_lines import (
    MARGIN_LINE,
    TEXT_BASELINE,
    PlainLine,
    description_heights,
    is_plain,
    plain_line,
)

_MARKS = ".,;:)"
# Where a text fills its line but for a last space, WeasyPrint breaks it after one word. So the space goes in the tag.
_SPACE_BEFORE = re.compile(r' (<(?:small|a href="#[^"]*")>)')
_EM = 9.4  # pt, of the text that formulas are set to match


@dataclass(frozen=True)
class BoundPage:
    attachment: Attachment
    index: int


@dataclass(frozen=True)
class WholePage:
    picture: RenderedFigure


@dataclass(frozen=True)
class PageNumber:
    anchor: str  # whose page it is; without one, the page that it stands on
    pattern: str = "{page}"  # may also have {pages}
    in_text: bool = False  # flush left, where others are flush right


Stamp: TypeAlias = FormulaLayout | PlainLine | RenderedFigure | WholePage | BoundPage | PageNumber


class BoxWriter(HtmlWriter):
    """Writes an empty box of the right size for each thing that WeasyPrint cannot set."""

    medium = "print"

    def __init__(
        self, document: Document, figures: FigureRenderer, breaker: FormulaBreaker, area: TextArea, *, shipped: bool
    ) -> None:
        """`breaker` has the lines of the calculations already. `shipped` says that no template is replaced."""
        super().__init__(document, figures)
        self._area = area
        for formula in self._other_formulas():
            breaker.add(formula)
        lines = (block for body in document.chapters for block in body.blocks if isinstance(block, CalculationLine))
        plain = list(filter(is_plain, lines)) if shipped else []
        self._plain = set(plain)
        # While the last formulas are still being measured.
        self._heights = description_heights(plain, area)
        self._layouts = breaker.layouts(area)
        self.stamps: dict[str, Stamp] = {}
        self._graphics: dict[str, Graphic] = {}  # by the id of each one's box
        self._formulas: dict[object, PageFormula] = {}  # by the HTML that a template passes back
        self._plain_lines: dict[str, CalculationLine] = {}  # likewise

    def _other_formulas(self) -> Iterator[PageFormula]:
        found = (node for node in walk(self.document) if isinstance(node, DisplayMath | InlineMath))
        for node in dict.fromkeys(found):
            if isinstance(node, DisplayMath):
                yield PageFormula((node.math,), "display")
            elif not math_as_text(node.math):
                yield from (PageFormula((one,), "inline") for one in self.pieces(node.math) if not isinstance(one, str))

    def line(self, line: CalculationLine) -> Markup:
        formula = line_formula(line)
        html = Markup(f'<div class="math" id="{self._add(self._parts(formula)[0])}"></div>')
        self._formulas[html] = formula
        if line in self._plain:
            self._plain_lines[html] = line
        return html

    def display(self, math: Math) -> Markup:
        formula = PageFormula((math,), "display")
        box = '<div class="math" id="{}" style="width:{:.1f}pt;height:{:.1f}pt"></div>'
        html = Markup("".join(box.format(self._add(part), part.width, part.height) for part in self._parts(formula)))
        self._formulas[html] = formula
        return html

    def formula_in_text(self, piece: Math) -> str:
        layout = self._layouts[PageFormula((piece,), "inline")]
        size = f"width:{layout.width / _EM:.3f}em;height:{layout.height / _EM:.3f}em"
        shift = f"vertical-align:{(layout.baseline - layout.height) / _EM:.3f}em"
        return f'<span class="formula" id="{self._add(layout)}" style="{size};{shift}"></span>'

    def footnote(self, number: int) -> str:
        return f'<span class="footnote" data-number="{number}">{self.inlines(self.document.footnotes[number])}</span>'

    def graphic(self, graphic: Graphic) -> Markup:
        """It may not be drawn yet. `job` gives the box its size and its stamp."""
        name = f"{STAMP}graphic-{len(self._graphics)}"
        self._graphics[name] = graphic
        return Markup(f'<div class="picture" id="{name}"></div>')

    def attachment(self, attachment: Attachment) -> Markup:
        return Markup("".join(self._bound(attachment, position) for position in range(len(attachment.pages))))

    def whole(self, line: object = "") -> Markup:
        """One box for the whole of a plain line; nothing for any other."""
        if not isinstance(line, LineView) or line.math not in self._plain_lines:
            return Markup()
        if len(parts := self._parts(formula := self._formulas[line.math])) > 1:
            return Markup()
        stamp = plain_line(self._plain_lines[line.math], parts[0], self._area)
        beside = stamp.drop + self._heights[stamp.description], MARGIN_LINE * formula.margin_lines + 1
        box = Markup('<div class="plain-line" id="{}" style="height:{:.1f}pt"></div>')
        return box.format(self._add(stamp), max(stamp.formula.height, *beside))

    def fit(self, math: object = "") -> Markup:
        """The style of a line: as tall as its formula, with its description on the formula's baseline."""
        if not (formula := self._formulas.get(math)):
            return Markup()
        layout = self._parts(formula)[0]
        drop = layout.baseline - TEXT_BASELINE
        height = max(layout.height, MARGIN_LINE * formula.margin_lines + 1)
        if drop < 0.05:
            return Markup(f' style="min-height:{height:.1f}pt"')
        return Markup(f' style="min-height:{height - drop:.1f}pt;padding-top:{drop:.1f}pt"')

    def rest(self, math: object = "") -> Markup:
        """The lines that continue a very tall formula."""
        parts = self._parts(self._formulas[math])[1:] if math in self._formulas else []
        line = Markup('<div class="line" style="height:{:.1f}pt"><div class="math" id="{}"></div></div>')
        return Markup().join(line.format(part.height, self._add(part)) for part in parts)

    def page_number(self, anchor: str = "") -> Markup:
        stamp = PageNumber(anchor) if anchor else PageNumber("", self.document.say.pattern("footer.page"))
        return Markup('<span class="page-number" id="{}"></span>').format(self._add(stamp))

    def page_reference(self, reference: PageReference) -> str:
        """In running text the number is set flush left, so that the room which it does not need comes after it."""
        marks = reference.after if set(reference.after) <= set(_MARKS) else ""
        stamp = PageNumber(reference.anchor, f"{{page}}{marks}", in_text=bool(reference.before))
        style = f' style="width:{1.7 + 0.27 * len(marks):.2f}em"' if reference.before else ""
        box = f'<span class="page-number" id="{self._add(stamp)}"{style}></span>'
        link = f'<a class="page-reference" href="#{reference.anchor}">{escape(reference.before)}{box}</a>'
        return link + str(escape(reference.after.removeprefix(marks)))

    def _joined(self, inlines: Inlines) -> str:
        """Punctuation after a page number is stamped with it, or a gap would part them."""
        parts = list(inlines)
        for place, (one, text) in enumerate(pairwise(inlines)):
            if isinstance(one, PageReference) and isinstance(text, str) and text[:1] in _MARKS:
                parts[place : place + 2] = replace(one, after=one.after + text[:1]), text[1:]
        return _SPACE_BEFORE.sub(r"\1 ", super()._joined(tuple(parts)))

    def member_link(self, link: InternalLink) -> str:
        return escape(link.text)

    def graphics_in(self, html: str) -> dict[str, Graphic]:
        return {name: graphic for name, graphic in self._graphics.items() if f'id="{name}"' in html}

    def job(self, html: str) -> LayoutJob:
        """A part of the report, ready to lay out. Waits for its figures."""
        sizes = {}
        for name, graphic in self.graphics_in(html).items():
            picture = self.figures[graphic.number]
            self.stamps[name] = WholePage(picture) if graphic.size == "page" else picture
            if graphic.size == "true":
                sizes[name] = PictureSize(picture.width, picture.height, 0)
            elif graphic.size == "fit":
                sizes[name] = fit_figure(picture.width, picture.height, self._area)
        return LayoutJob(html, sizes)

    def stamped_texts(self) -> Iterator[str]:
        """All the text that is stamped on the pages, once the figures are drawn."""
        yield from (characters(*formula.segments) for formula in self._layouts)
        yield from (self.figures[graphic.number].svg for graphic in self._graphics.values())
        yield from (self.inlines(line.description) + line.clause for line in self._plain)

    def _add(self, stamp: Stamp) -> str:
        name = f"{STAMP}{len(self.stamps)}"
        self.stamps[name] = stamp
        return name

    def _parts(self, formula: PageFormula) -> list[FormulaLayout]:
        return self._layouts[formula].parts(self._area)

    def _bound(self, bound: Attachment, position: int) -> str:
        fit = fit_attached_page(bound, position, self._area)
        size = f"width:{fit.width:.2f}pt;height:{fit.height:.2f}pt"
        box = f'<div id="{self._add(BoundPage(bound, fit.index))}" style="{size}"></div>'
        return f'<div class="bound{" turned" * fit.turned}">{box}<p>{escape(fit.source(self.document.say))}</p></div>'
