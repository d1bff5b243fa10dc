"""The cover and the contents."""

from collections.abc import Iterator, Sequence

from calcpkg.document.blocks import Caption, OutlineHeading, TableBlock, TableCell, TableRow
from calcpkg.document.inlines import InlineCode, Inlines, LineBreak, Styled, joined, words
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.grid import GridCell, GridRow, grid
from calcpkg.export.docx.inlines import RunWriter, split_caption
from calcpkg.export.docx.pictures import image_bitmap
from calcpkg.export.docx.tables import table
from calcpkg.wording import Wording

_LOGO = 200, 50  # pt, the most
_FACT_NAMES = 90  # pt
_GRAY, _SMALL_TITLE = x.Font(color=x.GRAY), x.Font(size=17)


def heading_number(heading: OutlineHeading, say: Wording) -> str:
    return f"{say('names.appendix')} {heading.number}" if heading.appendix and heading.number else heading.number


def cover(writer: RunWriter) -> Iterator[str]:
    """A whole page, or the title block over a calculation of a single file."""
    page, say = writer.document.cover, writer.document.say

    def text(style: str, inlines: Inlines) -> str:
        return x.paragraph(writer.runs(inlines), style) if inlines else ""

    if page.logo:
        yield x.paragraph(writer.pictures.run(image_bitmap(page.logo, _LOGO)), "BodyText")
    yield text("Firm", words(page.firm.name))
    yield text("Normal", _lines([(line.strip(),) for line in page.firm.address.strip().splitlines()]))
    if page.title_block:
        yield x.paragraph(x.run(page.title, _SMALL_TITLE), "Title") + text("BodyText", words(page.subtitle))
    else:
        yield text("CoverKind", (say("cover.kind"), *(" · ", Styled("strong", (say("cover.draft"),))) * page.draft))
        yield text("Title", words(page.title)) + text("Subtitle", words(page.subtitle))
    facts = (
        GridRow([GridCell(x.paragraph(x.run(name, _GRAY))), GridCell(x.paragraph(writer.runs(value)))])
        for name, value in page.facts
    )
    yield grid(facts, (_FACT_NAMES, writer.area.text - _FACT_NAMES), "CalculationTable")
    yield text("Notice", (Styled("strong", (say("word.record"),)), LineBreak(), say("word.fields")))
    if overridden := [(InlineCode(name), f" = {value}") for name, value in page.overrides.items()]:
        yield text("Notice", _lines([(Styled("strong", (say("cover.overridden"),)),), *overridden]))
    yield text("BodyText", page.credit)
    yield _authors(writer) + _revisions(writer)
    yield text("BodyText", (Styled("aside", page.built),))


def _lines(lines: Sequence[Inlines]) -> Inlines:
    return tuple(LineBreak() if one == "\n" else one for one in joined("\n", lines))


def _authors(writer: RunWriter) -> str:
    """With no place for a seal or a signature, which belong on the PDF."""
    page, say = writer.document.cover, writer.document.say
    named = ("cover.prepared_by", page.prepared_by), ("cover.checked_by", page.checked_by)
    cells = [GridCell(x.paragraph(x.run(say(key), _GRAY) + x.LINE_BREAK + x.run(name))) for key, name in named if name]
    return grid([GridRow(cells)], [writer.area.text / len(cells)] * len(cells), "CalculationTable") if cells else ""


def _revisions(writer: RunWriter) -> str:
    def cells(*texts: str) -> tuple[TableCell, ...]:
        return tuple(TableCell(words(one)) for one in texts)

    revisions, say = writer.document.cover.revisions, writer.document.say
    header = cells(*(say(f"cover.{key}") for key in ("revision", "date", "description", "by")))
    rows = tuple(TableRow(cells(one.id, one.date, one.description, one.by)) for one in revisions)
    return table(TableBlock(header, rows), writer, writer.area.text, wide=True) if rows else ""


def contents(writer: RunWriter) -> Iterator[str]:
    """Each list is a field, which Word makes anew from the heading styles or the captions."""
    listed, say = writer.document.contents, writer.document.say
    yield x.paragraph(x.run(say("contents.title")), "TOCHeading")
    depth = max((one.level for one in listed.headings), default=1)
    entries = [(f"TOC{one.level}", one.anchor, heading_number(one, say), one.title) for one in listed.headings]
    yield from _list(f'TOC \\o "1-{depth}" \\h \\z', entries, writer)
    for key, captions in (("contents.figures", listed.figures), ("contents.tables", listed.tables)):
        if captions:
            yield x.paragraph(x.run(say(key)), "TOCHeading")
            yield from _captions(captions, writer)


def _captions(captions: Sequence[Caption], writer: RunWriter) -> Iterator[str]:
    entries = [("TableofFigures", one.anchor, one.name, one.text) for one in captions]
    return _list(f'TOC \\h \\z \\c "{split_caption(captions[0])[0]}"', entries, writer)


def _list(instruction: str, entries: Sequence[tuple[str, str, str, Inlines]], writer: RunWriter) -> Iterator[str]:
    """An entry is a style, an anchor, a number and a title."""
    for place, (style, anchor, number, title) in enumerate(entries, 1):
        line = writer.repeated((number and f"{number}\u2002", *title)) + x.TAB + writer.page_number(anchor, " ")
        start, end = x.field_start(instruction) * (place == 1), x.FIELD_END * (place == len(entries))
        yield x.paragraph(start + writer.link(anchor, line) + end, style)
