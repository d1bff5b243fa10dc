"""The blocks of the chapters, and the pages that they need."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import assert_never

from calcpkg.document import blocks as b
from calcpkg.document.inlines import ImageFile
from calcpkg.document.report import Document
from calcpkg.export.docx import calculations, pages, tables
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.front import heading_number
from calcpkg.export.docx.inlines import RunWriter
from calcpkg.export.docx.pictures import Bitmap, svg_as_png
from calcpkg.export.docx.prose import ProseWriter
from calcpkg.export.fitting import CAPTION_ROOM, fit_attached_page

_NO_SPACE = '<w:spacing w:before="0" w:after="0"/>'
_SHEET_HEADING = x.Font(size=7)  # it stands in the sheet's margin


class BodyWriter:
    """Gathers the XML of the document's body, and ends a section wherever the kind of page changes."""

    def __init__(self, writer: RunWriter, prose: ProseWriter) -> None:
        self._writer, self._prose, self._paper = writer, prose, writer.document.cover.paper
        self._parts: list[str] = []
        self._page: pages.PageKind | None = None

    def xml(self) -> str:
        assert self._page
        return f"<w:body>{''.join(self._parts)}{pages.section(self._page)}</w:body>"

    def add(self, content: str, page: pages.PageKind | None = None) -> None:
        """On a page of text, unless another kind is given."""
        self._turn_to(page or pages.text_page(self._paper))
        self._parts.append(content)

    def add_blocks(self, blocks: Sequence[b.DocumentBlock], *, new_page: bool) -> None:
        headings: list[b.OutlineHeading] = []  # held back, since those over an attachment go onto its page
        for block in _gathered(blocks):
            if isinstance(block, b.OutlineHeading):
                headings.append(block)
                continue
            if isinstance(block, b.Attachment):
                self._add_attachment(block, headings)
            else:
                self._add_headings(headings, pages.text_page(self._paper), new_page=new_page)
                self._add_block(block)
            headings, new_page = [], isinstance(block, b.Attachment)
        self._add_headings(headings, pages.text_page(self._paper), new_page=new_page)

    def _turn_to(self, page: pages.PageKind, *, always: bool = False) -> bool:
        """Whether that began a section, and so a page."""
        if begins := always or page != self._page:
            if self._page:
                self._parts.append(x.paragraph("", "AfterTable", section=pages.section(self._page)))
            self._page = page
        return begins

    def _add_headings(self, headings: Sequence[b.OutlineHeading], page: pages.PageKind, *, new_page: bool) -> None:
        for number, heading in enumerate(headings):
            wants_page = heading.appendix or heading.new_page or (new_page and not number)
            breaks = not self._turn_to(page) and wants_page
            self._parts.append(x.paragraph(self._title(heading), f"Heading{heading.level}", new_page=breaks))
            if heading.sheet:
                self._parts.append(x.paragraph(x.run(" · ".join(filter(None, (heading.tag, heading.sheet)))), "Origin"))

    def _title(self, heading: b.OutlineHeading, font: x.Font = x.PLAIN) -> str:
        """Its number is text, so that it stays the PDF's in any other document."""
        number = heading_number(heading, self._writer.document.say)
        title = self._writer.runs((number and f"{number}\u2002", *heading.title), font)
        return self._writer.bookmarks.around(heading.anchor, title)

    def _add_block(self, block: b.DocumentBlock | list[b.CalculationLine]) -> None:
        writer = self._writer
        match block:
            case list():
                self.add(calculations.lines(block, writer))
            case b.Passage(b.Paragraph(verdict)) if _is_verdict(block, writer.document):
                self.add(x.paragraph(writer.runs(verdict), "Verdict"))
            case b.Passage():
                self.add(self._prose.passage(block))
            case b.DisplayMath():
                self.add(calculations.display(block, writer))
            case b.TableBlock():
                self.add(tables.table(block, writer, writer.area.text))
            case b.InputList():
                self.add(tables.inputs(block, writer))
            case b.Figure(content, caption):
                picture = writer.runs((content,)) if isinstance(content, ImageFile) else self._graphic(content)
                self.add(
                    x.paragraph(picture, "Figure", keep=True, align="center") + writer.caption(caption, keep=False)
                )
            case b.DrawingSheet(graphic, heading):
                drawn = writer.figures[graphic.number]
                self._turn_to(pages.drawing_page(drawn.width, drawn.height), always=True)
                title = x.paragraph(self._title(heading, _SHEET_HEADING), f"Heading{heading.level}", spacing=_NO_SPACE)
                self._parts += title, x.paragraph(self._graphic(graphic), "AfterTable")
            case b.Bibliography(entries):
                for number, entry in enumerate(entries, 1):
                    label = writer.bookmarks.around(entry.anchor, x.run(f"[{number}]"))
                    self.add(x.paragraph(label + x.TAB + writer.runs(entry.text), "Bibliography"))
            case b.OutlineHeading() | b.Attachment() | b.CalculationLine():
                raise AssertionError("`add_blocks` writes these")
            case _:
                assert_never(block)

    def _graphic(self, graphic: b.Graphic) -> str:
        """A drawing keeps its size, since it states its scale."""
        drawn, area = self._writer.figures[graphic.number], self._writer.area
        scale = 1.0
        if graphic.size == "fit":
            scale = min(1, area.text / drawn.width, (area.height - CAPTION_ROOM) / drawn.height)
        size = drawn.width * scale, drawn.height * scale
        bitmap = Bitmap(svg_as_png(drawn.svg.encode(), size[0], size), *size, drawn.alt)
        return self._writer.pictures.run(bitmap, whole_page=graphic.size == "page")

    def _add_attachment(self, attachment: b.Attachment, headings: Sequence[b.OutlineHeading]) -> None:
        """A page for each of its own, as a picture."""
        from calcpkg.export.typst.attachments import as_png, flattened

        pdf = flattened(attachment)
        for position in range(len(attachment.pages)):
            fit = fit_attached_page(attachment, position, self._writer.area)
            page, source = pages.text_page(self._paper, turned=fit.turned), fit.source(self._writer.document.say)
            over = () if position else headings
            self._add_headings(over, page, new_page=True)
            picture = self._writer.pictures.run(
                Bitmap(as_png(pdf, position + 1, fit.width), fit.width, fit.height, source)
            )
            breaks = not self._turn_to(page) and not over
            self._parts.append(x.paragraph(picture, "Figure", keep=True, new_page=breaks, spacing=_NO_SPACE))
            self._parts.append(x.paragraph(x.run(source), "Clause", align="center"))


def _is_verdict(block: object, document: Document) -> bool:
    return bool(document.summary.total) and any(block is one for one in document.summary_page.blocks[1:2])


def _gathered(blocks: Sequence[b.DocumentBlock]) -> Iterator[b.DocumentBlock | list[b.CalculationLine]]:
    """With each run of a calculation's lines as one list."""
    for _, group in groupby(blocks, type):
        run = list(group)
        lines = [one for one in run if isinstance(one, b.CalculationLine)]
        yield from [lines] if lines else run
