"""The blocks of the chapters, as Typst code."""

from collections.abc import Iterator, Mapping, Sequence
from textwrap import shorten
from typing import assert_never

from calcpkg.document import blocks as b
from calcpkg.document.inlines import ImageFile
from calcpkg.export.equations import FormulaLayout, PageFormula
from calcpkg.export.page_area import TextArea
from calcpkg.export.typst import pictures
from calcpkg.export.typst.calculations import FormulaWriter
from calcpkg.export.typst.inlines import InlineWriter, text, verbatim
from calcpkg.export.typst.source import NONE, call, sequence
from calcpkg.export.typst.tables import KEPT_AT_END, TableWriter
from calcpkg.export.typst_math import literal

PAGE_BREAK = "pagebreak(weak:true)"
_RUNNING_NAME = 130  # characters of a chapter's name that the header holds
_LISTING_LINE = 90  # characters
_INDENT = 17  # pt, of a list or a quotation


class BlockWriter:
    def __init__(
        self, writer: InlineWriter, layouts: Mapping[PageFormula, FormulaLayout], area: TextArea, *, pdf_a: bool
    ) -> None:
        self._writer, self._area, self._pdf_a = writer, area, pdf_a
        self._formulas, self._tables = FormulaWriter(writer, layouts, area), TableWriter(writer, area.text)

    def blocks(self, blocks: Sequence[b.DocumentBlock]) -> Iterator[str]:
        """Headings are held back, since those over an attachment go onto its page."""
        sticky, headings = _kept_at_ends(blocks), list[str]()
        for number, block in enumerate(blocks):
            if isinstance(block, b.OutlineHeading):
                headings.append(self.heading(block))
                continue
            if isinstance(block, b.Attachment):
                yield pictures.attached(block, headings, self._writer, self._area, pdf_a=self._pdf_a)
            else:
                before, after = (
                    blocks[number - 1] if number else None,
                    next(iter(blocks[number + 1 : number + 2]), None),
                )
                yield from (*headings, self._block(block, before, after, sticky=number in sticky))
            headings = []
        yield from headings

    def heading(self, heading: b.OutlineHeading) -> str:
        plain = self._plain(heading)
        origin = " · ".join(filter(None, (heading.tag, heading.sheet))) if heading.sheet else ""
        section = call(
            "section",
            *(heading.level, literal(self.number(heading)), self._writer.content(heading.title), literal(plain)),
            self._writer.anchors.here(heading.anchor),
            origin=origin and text(origin, _LISTING_LINE),
            running=text(shorten(plain, _RUNNING_NAME, placeholder="…")) if heading.level == 1 else "",
        )
        return sequence([PAGE_BREAK if _starts_page(heading) else NONE, section])

    def number(self, heading: b.OutlineHeading) -> str:
        appendix = heading.appendix and heading.number
        return f"{self._writer.document.say('names.appendix')} {heading.number}" if appendix else heading.number

    def _plain(self, heading: b.OutlineHeading) -> str:
        return f"{self.number(heading)} {self._writer.plain(heading.title)}".strip()

    def _block(
        self, block: b.DocumentBlock, before: b.DocumentBlock | None, after: b.DocumentBlock | None, *, sticky: bool
    ) -> str:
        writer = self._writer
        match block:
            case b.CalculationLine():
                return self._formulas.line(block, sticky=sticky, first=not _is_check(before), last=not _is_check(after))
            case b.Passage():
                return self._passage(block, sticky=sticky or block.leads)
            case b.DisplayMath():
                return self._formulas.display(block, sticky=sticky)
            case b.TableBlock():
                return self._tables.table(block, ending=sticky or _starts_page(after), sticky=sticky)
            case b.InputList():
                return self._tables.inputs(block, ending=sticky or _starts_page(after), sticky=sticky)
            case b.Figure():
                return pictures.figure(block, writer, self._area)
            case b.DrawingSheet(graphic, heading):
                drawn, anchor = writer.figures[graphic.number], writer.anchors.here(heading.anchor)
                sheet = *pictures.svg(graphic, writer), drawn.width, drawn.height
                return call("drawing", anchor, *sheet, heading.level, literal(self._plain(heading)), "numbered")
            case b.Bibliography(entries):
                items = (sequence([writer.anchors.here(one.anchor), writer.content(one.text)]) for one in entries)
                return call("references", *(f"[#{item}]" for item in items))
            case b.OutlineHeading() | b.Attachment():
                raise AssertionError("`blocks` writes these")
            case _:
                assert_never(block)

    def _passage(self, passage: b.Passage, *, sticky: bool) -> str:
        document = self._writer.document
        is_verdict = document.summary.total and any(passage is one for one in document.summary_page.blocks[1:2])
        if is_verdict and isinstance(passage.content, b.Paragraph):
            return f"verdict-line({self._writer.content(passage.content.content)})"
        prose = self._prose(passage.content, 0)
        if passage.changed:
            return call("revised", prose, sticky=sticky)
        return f"leading({prose})" if sticky else prose

    def _prose(self, block: b.RunningText, depth: int) -> str:
        content = self._writer.content
        match block:
            case b.Paragraph(inlines, tight):
                return content(inlines) if tight else f"par({content(inlines)})"
            case b.ItemList(items, start):
                listed = (f"[#{sequence(self._prose(one, depth + 1) for one in item)}]" for item in items)
                return call("list", *listed) if start is None else call("enum", *listed, start=str(start))
            case b.Quotation(blocks):
                return f"quotation({sequence(self._prose(one, depth + 1) for one in blocks)})"
            case b.CodeBlock(code):
                return f"listing({verbatim(code.expandtabs().rstrip(), _LISTING_LINE - 4 * min(depth, 20))})"
            case b.ThematicBreak():
                return "divider"
            case b.InnerHeading(title):
                return f"inner-heading({content(title)})"
            case b.InnerTable(header, rows):
                body = tuple(b.TableRow(tuple(map(b.TableCell, row))) for row in rows)
                width = max(self._area.text - _INDENT * depth, self._area.text / 4)
                return TableWriter(self._writer, width).table(b.TableBlock(tuple(map(b.TableCell, header)), body))
            case b.DisplayMath():
                return self._formulas.display(block)
            case ImageFile():
                return call("pictured", NONE, content((block,)), NONE, NONE)
            case _:
                assert_never(block)


def _is_check(block: b.DocumentBlock | None) -> bool:
    return isinstance(block, b.CalculationLine) and block.verdict is not None


def _starts_page(block: b.DocumentBlock | None) -> bool:
    """None is the end of the report."""
    if isinstance(block, b.OutlineHeading):
        return block.appendix or block.new_page
    return block is None or isinstance(block, b.DrawingSheet)


def _kept_at_ends(blocks: Sequence[b.DocumentBlock]) -> set[int]:
    """The places of those that stay with the next, so that the last lines before a new page are not left alone."""
    sticky: set[int] = set()
    for end in (number for number, block in enumerate((*blocks, None)) if _starts_page(block)):
        lines, place = 0, end - 1
        while place > 0 and (lines := lines + _lines(blocks[place])) < KEPT_AT_END and not _starts_page(blocks[place]):
            place -= 1
            sticky.add(place)
    return sticky


def _lines(block: b.DocumentBlock) -> int:
    """Roughly how many it fills."""
    match block:
        case b.TableBlock():
            return len(block.rows)
        case b.InputList():
            return len(block.values) // 2
        case b.Passage(b.ItemList(items)):
            return len(items)
        case b.Figure() | b.DrawingSheet() | b.Attachment():
            return KEPT_AT_END
    return 1
