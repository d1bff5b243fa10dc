"""Walks the document, and gives the view of each of its blocks."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias, TypeVar

from calcpkg.document import blocks as b
from calcpkg.document.inlines import ImageFile
from calcpkg.document.report import Document
from calcpkg.export.fitting import input_groups
from calcpkg.export.html import views as v
from calcpkg.export.html.tables import cell_view, table_views
from calcpkg.export.html.writer import HtmlWriter

_LISTED_BY_TEMPLATES = ("changes", "summary", "record")

_View = TypeVar("_View")
Sections: TypeAlias = dict[int, list[tuple[b.ChapterBody, v.SectionView]]]  # by their number of blocks


def document_view(document: Document, writer: HtmlWriter, known: Sections | None = None) -> v.DocumentView:
    """`known` keeps the views of the chapters, for a later document that has the same ones."""
    cover, contents, html = document.cover, document.contents, writer.inlines
    logo = writer.image_url(cover.logo) if cover.logo else ""
    facts = tuple((name, html(value)) for name, value in cover.facts[: -1 if document.summary.total else None])
    known = {} if known is None else known
    for chapter in document.chapters:
        if not any(chapter == one for one, _ in known.get(len(chapter.blocks), ())):
            known.setdefault(len(chapter.blocks), []).append((chapter, _section(chapter, writer)))
    return v.DocumentView(
        cover=_view(v.CoverView, cover, credit=html(cover.credit), logo=logo, facts=facts, built=html(cover.built)),
        contents=tuple(_heading(one, writer) for one in contents.headings if one.anchor not in _LISTED_BY_TEMPLATES),
        figures=tuple(_caption(caption, writer) for caption in contents.figures),
        tables=tuple(_caption(caption, writer) for caption in contents.tables),
        summary=_summary(document, writer),
        changes=document.changes,
        sections=tuple(next(view for one, view in known[len(c.blocks)] if one == c) for c in document.chapters),
        definitions=tuple(
            _view(v.DefinitionView, one, symbol=html(one.symbol), description=html(one.description))
            for one in document.definitions
        ),
        changes_blocks=_section(document.changes_page, writer).blocks,
        record_blocks=_section(document.record_page, writer).blocks,
        language=document.say.language,
    )


def _view(kind: Callable[..., _View], node: object, **written: object) -> _View:
    """With the fields of the node, except those that are `written` as HTML."""
    return kind(**vars(node) | written)


def _section(chapter: b.ChapterBody, writer: HtmlWriter) -> v.SectionView:
    blocks = [view for block in chapter.blocks for view in _views(block, writer)]
    return v.SectionView(blocks, [v.FootnoteView(note.number, writer.inlines(note.text)) for note in chapter.footnotes])


def _views(block: b.DocumentBlock, writer: HtmlWriter) -> Iterator[v.BlockView]:
    html = writer.inlines
    match block:
        case b.CalculationLine(role, anchor, description, clause, _, changed, verdict, note):
            yield v.LineView(role, anchor, html(description), clause, writer.line(block), changed, verdict, html(note))
        case b.OutlineHeading():
            yield _heading(block, writer)
        case b.Passage(content, leads, changed):
            yield v.TextView(writer.prose(content), leads, changed)
        case b.DisplayMath(math, number, anchor):
            yield v.EquationView(writer.display(math), number, anchor)
        case b.TableBlock():
            yield from table_views(block, _caption(block.caption, writer) if block.caption else None, writer)
        case b.Figure(content, caption):
            picture = html((content,)) if isinstance(content, ImageFile) else writer.graphic(content)
            yield v.FigureView(picture, _caption(caption, writer))
        case b.DrawingSheet(graphic, heading):
            yield v.DrawingView(writer.graphic(graphic), _heading(heading, writer))
        case b.Attachment():
            yield v.AttachmentView(block.file, writer.attachment(block))
        case b.InputList():
            yield _inputs(block, writer)
        case b.Bibliography(entries):
            yield v.ReferencesView(tuple((entry.anchor, html(entry.text)) for entry in entries))


def _heading(heading: b.OutlineHeading, writer: HtmlWriter) -> v.HeadingView:
    return _view(v.HeadingView, heading, title=writer.inlines(heading.title))


def _caption(caption: b.Caption, writer: HtmlWriter) -> v.CaptionView:
    return v.CaptionView(caption.name, writer.inlines(caption.text), caption.anchor)


def _inputs(block: b.InputList, writer: HtmlWriter) -> v.InputsView:
    def entries(values: Iterable[b.InputValue]) -> tuple[v.EntryView, ...]:
        html = writer.inlines
        return tuple(
            v.EntryView(one.anchor, html(one.description), html(one.symbol), one.value, one.default, one.changed)
            for one in values
        )

    groups = [
        v.InputGroupView(writer.inlines(group.title), entries(group.short), entries(group.long))
        for group in input_groups(block)
    ]
    all_short = tuple(entry for group in groups for entry in group.short)
    all_long = tuple(entry for group in groups for entry in group.long)
    return v.InputsView(all_short, all_long, tuple(groups), block.title, block.legend)


def _summary(document: Document, writer: HtmlWriter) -> v.SummaryView:
    summary, page = document.summary, document.summary_page.blocks
    heading = _heading(page[0], writer) if page and isinstance(page[0], b.OutlineHeading) else None
    outcome = writer.inlines(document.cover.facts[-1][1] if summary.total else ())
    blocks = _section(b.ChapterBody(page[2 if summary.total else 1 :]), writer).blocks
    groups = []
    for group in summary.groups:
        rows = []
        for row in group.rows:
            cells = tuple(cell_view(cell, writer) for cell in row.cells)
            title, note = writer.inlines(row.title), writer.inlines(row.note)
            rows.append(_view(v.SummaryRowView, row, title=title, cells=cells, note=note))
        groups.append(v.SummaryGroupView(writer.inlines(group.title), group.tag, group.failing, tuple(rows)))
    return _view(v.SummaryView, summary, groups=tuple(groups), heading=heading, outcome=outcome, blocks=blocks)
