"""The cover, the contents, and the header and footer of every page, as Typst code."""

from collections.abc import Iterator
from string import Formatter
from textwrap import shorten

from calcpkg.document.blocks import OutlineHeading, TableBlock, TableCell, TableRow
from calcpkg.document.inlines import InlineCode, Inlines, LineBreak, Styled, joined, words
from calcpkg.document.report import Document
from calcpkg.export.typst.blocks import PAGE_BREAK, BlockWriter
from calcpkg.export.typst.inlines import InlineWriter, text, verbatim
from calcpkg.export.typst.paper import PAPERS, cover_width
from calcpkg.export.typst.source import NONE, array, call, sequence
from calcpkg.export.typst.tables import KEPT_AT_END, TableWriter
from calcpkg.export.typst_math import literal

_LENGTHY_TITLE = 90  # characters, beyond which it is set smaller
_RUNNING_TITLE = 200  # characters that the header holds
_SHORT_DIGEST = 12
_FIELD_LETTERS = 14  # that the narrowest field of a title block holds
# For each level in the contents: where its title starts, and the room for its number, in pt.
_ENTRY_PLACES = {1: (22, 22), 2: (54, 32), 3: (86, 32)}
_CAPTION_PLACE = 54, 54


def page_style(writer: InlineWriter) -> str:
    """The statements that open the document. They define `numbered`, a page's number in the report's words."""
    document = writer.document
    cover, say = document.cover, document.say
    pattern = Formatter().parse(say.pattern("footer.page"))
    parts = [
        part for words, name, *_ in pattern for part in (literal(words), *[array([literal(name or "")])] * bool(name))
    ]
    firm = (_bold(shorten(cover.firm.name, _RUNNING_TITLE // 2, placeholder="…")), " · ") if cover.firm.name else ()
    title = shorten(cover.title, _RUNNING_TITLE - min(len(cover.firm.name), _RUNNING_TITLE // 2), placeholder="…")
    language = say.language.partition("-")[0].lower()
    style = call(
        "report.with",
        *PAPERS[cover.paper],
        literal(language if language.isascii() and language.isalpha() and len(language) in (2, 3) else "und"),
        writer.file(cover.logo) if cover.logo else NONE,
        writer.content((*firm, title)),
        writer.content(_footer(document)),
        "numbered",
        literal(say("cover.watermark")) if cover.draft else NONE,
    )
    return f"#let numbered = {call('page-count', *parts)}\n#show: {style}"


def _bold(words: str) -> Styled:
    return Styled("strong", (words,))


def _footer(document: Document) -> Inlines:
    """A photograph or a scanned page can hide the watermark, so a draft says so here too."""
    cover, record, say = document.cover, document.record, document.say
    parts = (
        cover.draft and _bold(say("cover.draft")),
        cover.job and say("footer.job", job=cover.job),
        cover.revisions and say("footer.revision", revision=cover.revisions[-1].id),
        record.date,
        record.digest and say("footer.sources", digest=record.digest[:_SHORT_DIGEST]),
        bool(cover.overrides) and _bold(say("footer.overridden")),
    )
    return joined("\u2003", ((part,) for part in parts if isinstance(part, str | Styled) and part))


def front_pages(writer: InlineWriter, blocks: BlockWriter) -> list[str]:
    if writer.document.cover.title_block:
        return [_title_block(writer)]
    return [_cover_page(writer), *_contents(writer, blocks), *[PAGE_BREAK] * bool(writer.document.changes)]


def _firm(writer: InlineWriter) -> tuple[str, str, str]:
    """Its logo, name and address."""
    logo, firm = writer.document.cover.logo, writer.document.cover.firm
    address = "\n".join(map(str.strip, firm.address.strip().splitlines()))
    return writer.file(logo) if logo else NONE, writer.content(words(firm.name)), verbatim(address) if address else NONE


def _title_block(writer: InlineWriter) -> str:
    cover, say, checked = writer.document.cover, writer.document.say, bool(writer.document.summary.total)

    def field(name: str, value: Inlines) -> str:
        return array([writer.content(words(name)), writer.content(value, _FIELD_LETTERS)])

    people = [field(say(f"cover.{key}"), words(getattr(cover, key))) for key in ("prepared_by", "checked_by")]
    if checked or cover.draft:
        draft = writer.content((_bold(say("cover.draft")), " ") * cover.draft)
        outcome = f"alarming({writer.content(cover.facts[-1][1])})" if checked else NONE
        people.append(array([text(say("cover.checks")), sequence([draft, outcome])]))
    rows = [[field(*fact) for fact in cover.facts[: -1 if checked else None]], people]
    for one in cover.revisions:
        rows.append([field(f"{say('cover.revision')} {one.id}", (f"{one.date} {one.description} {one.by}".strip(),))])
    rows += [[field("", cover.credit)]] * bool(cover.credit)
    titles = text(cover.title), writer.content(words(cover.subtitle))
    return call("title-block", *titles, *_firm(writer), array(map(array, filter(None, rows))))


def _cover_page(writer: InlineWriter) -> str:
    document = writer.document
    cover, say = document.cover, document.say
    facts = [[text(name), writer.content(value)] for name, value in cover.facts]
    if document.summary.total:
        facts[-1][1] = call("to", writer.anchors.label("summary"), facts[-1][1])
    overridden = [(InlineCode(name), f" = {value}") for name, value in cover.overrides.items()]
    overrides = (_bold(say("cover.overridden")), *(part for line in overridden for part in (LineBreak(), *line)))
    signatures = (say("cover.prepared_by"), cover.prepared_by, say("cover.checked_by"), cover.checked_by)
    return call(
        "cover",
        *_firm(writer),
        writer.content((say("cover.kind"), *(" · ", _bold(say("cover.draft"))) * cover.draft)),
        text(cover.title),
        len(cover.title) > _LENGTHY_TITLE,
        writer.content(words(cover.subtitle)),
        array(map(array, facts)),
        writer.content(overrides) if overridden else NONE,
        writer.content(cover.credit),
        array(writer.content(words(one)) for one in (*signatures, say("cover.seal"), say("cover.signature"))),
        _revisions(writer),
        writer.content(cover.built),
    )


def _revisions(writer: InlineWriter) -> str:
    cover, say = writer.document.cover, writer.document.say
    if not cover.revisions:
        return NONE

    def cells(*texts: str) -> tuple[TableCell, ...]:
        return tuple(TableCell(words(one)) for one in texts)

    header = cells(*(say(f"cover.{key}") for key in ("revision", "date", "description", "by")))
    rows = tuple(TableRow(cells(one.id, one.date, one.description, one.by)) for one in cover.revisions)
    return TableWriter(writer, cover_width(cover.paper)).table(TableBlock(header, rows), wide=True)


def _contents(writer: InlineWriter, blocks: BlockWriter) -> Iterator[str]:
    listed, say = writer.document.contents, writer.document.say
    remaining = len(listed.headings) + len(listed.figures) + len(listed.tables)

    def entry(anchor: str, number: str, title: Inlines, place: tuple[int, int], *, chapter: bool = False) -> str:
        nonlocal remaining
        remaining -= 1
        parts = writer.anchors.label(anchor), literal(number), writer.repeated(title)
        return call("entry", *parts, *place, chapter=chapter, sticky=0 < remaining < KEPT_AT_END)

    yield blocks.heading(OutlineHeading(1, "", (say("contents.title"),), ""))
    for heading in listed.headings:
        place = _ENTRY_PLACES[min(heading.level, 3)]
        yield entry(heading.anchor, blocks.number(heading), heading.title, place, chapter=heading.level == 1)
    for key, captions in (("contents.figures", listed.figures), ("contents.tables", listed.tables)):
        if captions:
            yield blocks.heading(OutlineHeading(2, "", (say(key),), ""))
            yield from (entry(caption.anchor, caption.name, caption.text, _CAPTION_PLACE) for caption in captions)
