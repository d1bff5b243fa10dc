"""What stands within a line, as Word's runs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never
from urllib.parse import quote

from calcpkg.document import inlines as i
from calcpkg.document.blocks import Caption, CheckVerdict
from calcpkg.document.report import Document
from calcpkg.document.text import math_as_text, plain_text, symbol_text
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.bookmarks import Bookmarks, bookmark_name
from calcpkg.export.docx.omml import inline_formula
from calcpkg.export.docx.pictures import Pictures, image_bitmap
from calcpkg.export.figures import FigureRenderer
from calcpkg.export.fitting import CAPTION_ROOM, inline_pieces
from calcpkg.export.page_area import TextArea

UNKNOWN_PAGE = "?"  # until Word has laid out the pages

_SPACES = re.compile(r"[ \t\r\n\f]+")
_NOTE_MARK = x.Font("FootnoteReference")
_STYLES: dict[str, dict[str, str | bool]] = {
    "emphasis": {"italic": True},
    "strong": {"bold": True},
    "struck": {"struck": True},
    "alert": {"bold": True, "color": x.FAILING},
    "aside": {"color": x.GRAY},
    "variable": {"italic": True},
    "subscript": {"position": "subscript"},
    "superscript": {"position": "superscript"},
}


class RunWriter:
    """Writes inlines, and keeps the bookmarks, footnotes and pictures that they need."""

    def __init__(self, document: Document, figures: FigureRenderer, area: TextArea) -> None:
        self.document, self.figures, self.area = document, figures, area
        self.bookmarks, self.pictures = Bookmarks(document), Pictures()
        self.footnotes: list[str] = []
        self._noted: dict[int, int] = {}  # Word's number of each, which counts them in their order on the pages
        self._open_notes: list[int] = []
        self._counters: dict[str, int] = {}

    def runs(self, inlines: i.Inlines, font: x.Font = x.PLAIN) -> str:
        return "".join([self._inline(inline, font) for inline in inlines])

    def repeated(self, inlines: i.Inlines) -> str:
        """A title as it is repeated in a list: without its links and footnotes."""
        return self.runs(tuple(self._unlinked(inlines)))

    def link(self, anchor: str, content: str) -> str:
        if anchor not in self.bookmarks:
            return content
        return f'<w:hyperlink w:anchor="{bookmark_name(anchor)}">{content}</w:hyperlink>'

    def page_number(self, anchor: str, shown: str, font: x.Font = x.PLAIN) -> str:
        return x.field(f"PAGEREF {bookmark_name(anchor)} \\h", shown, font) if anchor in self.bookmarks else ""

    def verdict(self, verdict: CheckVerdict) -> str:
        """A failure is white on a dark ground and in bold, so it stands out in black and white too."""
        if verdict.status == "ok":
            return x.run(verdict.word, x.Font(bold=True, color=x.PASSING))
        return x.run(f"\u00a0{verdict.word}\u00a0", x.Font(bold=True, color=x.WHITE, ground=x.FAILING))

    def caption(self, caption: Caption, *, keep: bool) -> str:
        """Its number is a field, which Word counts on from the last. One that starts anew, as A-1 does, says so."""
        kind, prefix, number = split_caption(caption)
        restart = "" if number == self._counters.get(kind, 0) + 1 else f" \\r {number}"
        self._counters[kind] = number
        name = x.run(prefix) + x.field(f"SEQ {kind} \\* ARABIC{restart}", str(number))
        content = self.bookmarks.around(caption.anchor, name) + self.runs(("\u2002", *caption.text))
        return x.paragraph(content, "Caption", keep=keep)

    def _inline(self, inline: i.Inline, font: x.Font) -> str:
        match inline:
            case str():
                return x.run(_SPACES.sub(" ", inline), font)
            case i.Styled(style, content):
                return self.runs(content, replace(font, **_STYLES[style]))  # type: ignore[arg-type]
            case i.InlineSymbol(name):
                return self.runs(symbol_text(name), font)
            case i.InlineMath(math):
                if spelt := math_as_text(math):
                    return self.runs(spelt, font)
                pieces = inline_pieces(math)
                return "".join(x.run(one, font) if isinstance(one, str) else inline_formula(one) for one in pieces)
            case i.InlineCode(code):
                return x.run(_SPACES.sub(" ", code), replace(font, style="Code"))
            case i.LineBreak():
                return x.LINE_BREAK
            case i.WebLink(address, content):
                # Without quotes, spaces and backslashes, an address cannot add to the field's instruction.
                start = x.field_start(f'HYPERLINK "{quote(address, safe="%/:?#[]@!$&()*+,;=")}"')
                return start + self.runs(content, replace(font, style="Hyperlink")) + x.FIELD_END
            case i.InternalLink(anchor, text, member):
                if not member and anchor in self.bookmarks and self.bookmarks.captions.get(anchor) == text:
                    return x.field(f"REF {bookmark_name(anchor)} \\h \\* MERGEFORMAT", text, font)
                return x.run(text, font) if member else self.link(anchor, x.run(text, font))
            case i.PageReference(anchor, before, after):
                number = self.page_number(anchor, UNKNOWN_PAGE, font)
                return number and x.run(before, font) + number + x.run(after, font)
            case i.CrossReference():
                return self._inline(self.document.targets[inline], font)
            case i.Citation(works):
                cited = ((i.InternalLink(work.anchor, str(work.number)), work.place) for work in works)
                return self.runs(("[", *i.joined("; ", cited), "]"), font)
            case i.FootnoteMark(number):
                return self._footnote(number)
            case i.DrawingTitle(number):
                return x.run(self.figures[number].title, font)
            case i.ImageFile():
                return self.pictures.run(image_bitmap(inline, (self.area.text, self.area.height - CAPTION_ROOM)))
            case _:
                assert_never(inline)

    def _footnote(self, number: int) -> str:
        anchor, text = f"footnote {number}", self.document.footnotes[number]
        if number in self._noted:
            return x.field(f"NOTEREF {bookmark_name(anchor)} \\f \\h", str(self._noted[number]), _NOTE_MARK)
        if number in self._open_notes:
            return ""  # it cites itself
        self._open_notes.append(number)
        content = self.runs(text)
        self._open_notes.pop()
        if self._open_notes:  # Word allows no footnote within another
            return x.run(" (") + content + x.run(")")
        own = self._noted[number] = len(self._noted) + 1
        mark = '<w:r><w:rPr><w:rStyle w:val="FootnoteReference"/></w:rPr>{}</w:r>'
        note = x.paragraph(mark.format("<w:footnoteRef/>") + x.run(" ") + content, "FootnoteText")
        self.footnotes.append(f'<w:footnote w:id="{own}">{note}</w:footnote>')
        return self.bookmarks.marked(anchor, mark.format(f'<w:footnoteReference w:id="{own}"/>'))

    def _unlinked(self, inlines: i.Inlines) -> Iterator[i.Inline]:
        for inline in inlines:
            match inline:
                case i.Styled(style, content):
                    yield i.Styled(style, tuple(self._unlinked(content)))
                case i.WebLink(_, content):
                    yield from self._unlinked(content)
                case i.CrossReference():
                    yield self.document.targets[inline].text
                case i.InternalLink() | i.Citation():
                    yield plain_text((inline,))
                case _ if not isinstance(inline, i.FootnoteMark):
                    yield inline


def split_caption(caption: Caption) -> tuple[str, str, int]:
    """The name of its counter, all that stands before its count, and that count: Figure, "Figure A-" and 2."""
    prefix = caption.name.rstrip("0123456789")
    kind = re.sub(r"\W+", "_", caption.name.rpartition("\u00a0")[0])
    return kind if kind[:1].isalpha() else f"N{kind}", prefix, int(caption.name.removeprefix(prefix))
