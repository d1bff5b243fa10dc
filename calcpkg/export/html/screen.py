"""Formulas, footnotes, figures and attachments as a browser shows them."""

import re
from typing import TypeAlias
from weakref import WeakKeyDictionary

from markupsafe import Markup, escape

from calcpkg.document.blocks import Attachment, CalculationLine, Graphic
from calcpkg.document.inlines import InternalLink, PageReference
from calcpkg.document.math.nodes import Equation, Math
from calcpkg.document.report import Document
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.html.mathml import block_html, inline_html
from calcpkg.export.html.writer import HtmlWriter, data_url

_ENLARGED = 1.5 / 16  # rem for each pt of a figure, so that its lettering matches the text

WrittenEquations: TypeAlias = WeakKeyDictionary[Equation, str]


class ScreenWriter(HtmlWriter):
    medium = "screen"

    def __init__(self, document: Document, figures: FigureRenderer, written: WrittenEquations | None = None) -> None:
        """`written` is for `watch`, which shows the same equations again."""
        super().__init__(document, figures)
        self._written = WrittenEquations() if written is None else written

    def line(self, line: CalculationLine) -> Markup:
        if line.equation not in self._written:
            self._written[line.equation] = block_html(line.equation.segments)
        return self._counted(self._written[line.equation])

    def display(self, math: Math) -> Markup:
        return self._counted(block_html((math,)))

    def formula_in_text(self, piece: Math) -> str:
        return self._counted(inline_html(piece))

    def footnote(self, number: int) -> str:
        return f'<sup><a id="noted-{number}" href="#note-{number}">{number}</a></sup>'

    def graphic(self, graphic: Graphic) -> Markup:
        picture = self.figures[graphic.number]
        width = f"{picture.width * _ENLARGED:.1f}rem" if graphic.size != "page" else "100%"
        described = f'role="{"group" if "<a " in picture.svg else "img"}" aria-label="{escape(picture.alt)}"'
        return self._counted(f'<div class="picture" {described} style="width:{width}">{picture.svg}</div>')

    def attachment(self, attachment: Attachment) -> Markup:
        name = re.split(r"[/\\]", attachment.file)[-1].removesuffix(".pdf") + ".pdf"
        address = data_url(attachment.data, "application/pdf")
        link = f'<a download="{escape(name)}" href="{address}">{escape(attachment.file)}</a>'
        pattern = escape(self.document.say.pattern("attachment.download", len(attachment.pages)))
        return self._counted(f"<p>{pattern.format(count=len(attachment.pages), file=Markup(link))}</p>")

    def member_link(self, link: InternalLink) -> str:
        return f'<a href="#{link.anchor}" data-member="{link.member}">{escape(link.text)}</a>'

    def page_reference(self, reference: PageReference) -> str:
        return f'<a href="#{reference.anchor}">{escape(reference.unpaged)}</a>' if reference.unpaged else ""

    def _counted(self, html: str) -> Markup:
        self.embedded += len(html)
        return Markup(html)
