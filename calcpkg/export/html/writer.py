"""Inlines and running text as HTML."""

import base64
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar, Literal

from markupsafe import Markup, escape

from calcpkg.document import blocks as b
from calcpkg.document import inlines as i
from calcpkg.document.math.nodes import Math
from calcpkg.document.report import Document
from calcpkg.document.text import math_as_text, symbol_text
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.fitting import inline_pieces

_TAGS = {
    "emphasis": "em",
    "strong": "strong",
    "struck": "s",
    "alert": "b",
    "aside": "small",
    "variable": "i",
    "subscript": "sub",
    "superscript": "sup",
}
_LINK_TAG = re.compile(r"</?a\b[^>]*>")
_NOTHING = Markup()


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


class HtmlWriter(ABC):
    """Writes what the screen and the page have in common. A subclass for each writes the rest."""

    medium: ClassVar[Literal["screen", "print"]]

    def __init__(self, document: Document, figures: FigureRenderer) -> None:
        self.document, self.figures = document, figures
        self.image_files: dict[str, str] = {}  # by the address that each was given
        self.embedded = 0  # characters of formulas, pictures and attachments, for which a template is given more room
        self._pieces: dict[Math, list[str | Math]] = {}
        self._footnotes: set[str] = set()

    @abstractmethod
    def line(self, line: b.CalculationLine) -> Markup:
        """Its equation."""

    @abstractmethod
    def display(self, math: Math) -> Markup: ...

    @abstractmethod
    def formula_in_text(self, piece: Math) -> str: ...

    @abstractmethod
    def footnote(self, number: int) -> str: ...

    @abstractmethod
    def graphic(self, graphic: b.Graphic) -> Markup: ...

    @abstractmethod
    def attachment(self, attachment: b.Attachment) -> Markup: ...

    @abstractmethod
    def member_link(self, link: i.InternalLink) -> str: ...

    @abstractmethod
    def page_reference(self, reference: i.PageReference) -> str: ...

    # The templates call the next five. The first four write something only on a page.

    def whole(self, line: object = "") -> Markup:
        return _NOTHING

    def fit(self, math: object = "") -> Markup:
        return _NOTHING

    def rest(self, math: object = "") -> Markup:
        return _NOTHING

    def page_number(self, anchor: str = "") -> Markup:
        return _NOTHING

    def unlinked(self, html: str) -> str:
        """A title as it is repeated in a list: without its links and footnotes."""
        if "<" not in html:
            return html
        text = str(escape(html))
        for footnote in self._footnotes:
            text = text.replace(footnote, "")
        return Markup(_LINK_TAG.sub("", text))

    def inlines(self, inlines: i.Inlines) -> Markup:
        if len(inlines) == 1 and isinstance(inlines[0], str):
            return escape(inlines[0])
        return Markup(self._joined(inlines)) if inlines else _NOTHING

    def titled(self, inlines: i.Inlines) -> str:
        """A heading as it is repeated over rows of a table, without its footnotes."""
        return self._joined(tuple(inline for inline in inlines if not isinstance(inline, i.FootnoteMark)))

    def prose(self, block: b.RunningText) -> Markup:
        return Markup(self._prose(block))

    def image_url(self, image: i.ImageFile) -> str:
        url = data_url(image.data, image.media_type)
        self.image_files[url] = image.file
        return url

    def pieces(self, math: Math) -> list[str | Math]:
        if math not in self._pieces:
            self._pieces[math] = inline_pieces(math)
        return self._pieces[math]

    def _joined(self, inlines: i.Inlines) -> str:
        return "".join([self._inline(inline) for inline in inlines])

    def _inline(self, inline: i.Inline) -> str:
        match inline:
            case str():
                return escape(inline)
            case i.Styled(style, content):
                return f"<{_TAGS[style]}>{self._joined(content)}</{_TAGS[style]}>"
            case i.InlineSymbol(name):
                return self._joined(symbol_text(name))
            case i.InlineMath(math):
                if text := math_as_text(math):
                    return self._joined(text)
                parts = self.pieces(math)
                return "".join(escape(one) if isinstance(one, str) else self.formula_in_text(one) for one in parts)
            case i.InlineCode(code):
                return f"<code>{escape(code)}</code>"
            case i.LineBreak():
                return "<br>"
            case i.WebLink(address, content):
                return f'<a href="{escape(address)}" rel="noreferrer">{self._joined(content)}</a>'
            case i.InternalLink(anchor, name, ""):
                return f'<a href="#{anchor}">{escape(name)}</a>'
            case i.InternalLink():
                return self.member_link(inline)
            case i.PageReference():
                return self.page_reference(inline)
            case i.CrossReference():
                return self._inline(self.document.targets[inline])
            case i.Citation(works):
                cited = (f'<a href="#{work.anchor}">{work.number}</a>{escape(work.place)}' for work in works)
                return f"[{'; '.join(cited)}]"
            case i.FootnoteMark(number):
                self._footnotes.add(footnote := self.footnote(number))
                return footnote
            case i.DrawingTitle(number):
                return escape(self.figures[number].title)
            case i.ImageFile():
                width = f' style="width:{inline.width}"' if inline.width else ""
                return f'<img src="{self.image_url(inline)}" alt="{escape(inline.alt)}"{width}>'

    def _prose(self, block: b.RunningText) -> str:
        match block:
            case b.Paragraph(content, tight):
                return self._joined(content) if tight else f"<p>{self._joined(content)}</p>"
            case b.ItemList(items, start):
                tag, numbering = "ul" if start is None else "ol", "" if start in (None, 1) else f' start="{start}"'
                listed = "".join(f"<li>{''.join(map(self._prose, item))}</li>" for item in items)
                return f"<{tag}{numbering}>{listed}</{tag}>"
            case b.Quotation(blocks):
                return f"<blockquote>{''.join(map(self._prose, blocks))}</blockquote>"
            case b.CodeBlock(text):
                return f"<pre>{escape(text)}</pre>"
            case b.ThematicBreak():
                return "<hr>"
            case b.InnerHeading(title):
                return f"<h6>{self._joined(title)}</h6>"
            case b.InnerTable(header, rows):
                body = f"<tbody>{''.join(self._row('td', row) for row in rows)}</tbody>" if rows else ""
                head = f"<thead>{self._row('th', header)}</thead>"
                return f'<div class="table"><table class="grid inner">{head}{body}</table></div>'
            case b.DisplayMath(math):
                return f'<div class="equation">{self.display(math)}</div>'
            case i.ImageFile():
                return f"<figure>{self._inline(block)}</figure>"

    def _row(self, tag: str, cells: Iterable[i.Inlines]) -> str:
        return f"<tr>{''.join(f'<{tag}>{self._joined(cell)}</{tag}>' for cell in cells)}</tr>"
