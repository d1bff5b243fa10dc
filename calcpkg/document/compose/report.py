"""The whole document: cover, contents, summary, chapters and the record of its sources."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from calcpkg.document import blocks as b
from calcpkg.document.changes import Changes
from calcpkg.document.compose.back_pages import built_from, changes_page, checks_page, member_checks, record_page
from calcpkg.document.compose.basis import basis_page
from calcpkg.document.compose.chapters import ChapterReader, appendix_of
from calcpkg.document.compose.check_rows import CheckRows
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.definitions import definitions_of, printed_anchors
from calcpkg.document.compose.graphics import Graphics
from calcpkg.document.compose.images import image_file
from calcpkg.document.compose.maps import maps_page, quantities_page
from calcpkg.document.compose.open_items import caveats_of, open_items_page
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.places import Places
from calcpkg.document.compose.record import ProvenanceSource, build_record
from calcpkg.document.compose.summary import outcome, summary_pages
from calcpkg.document.compose.summary_data import summarize
from calcpkg.document.inlines import (
    CrossReference,
    InternalLink,
    words,
)
from calcpkg.document.math.reuse import EquationCache
from calcpkg.document.report import BuildRecord, Contents, Cover, Document
from calcpkg.document.text import plain_text
from calcpkg.errors import InputErrors, Source
from calcpkg.project.results import ProjectResults

_REFERENCES = ("references", "bibliography")
_LONG_REPORT = 8  # calculations that the chapters ask for
_LONG_SUMMARY = 20  # rows
_CONTENTS_LINES = 50  # the third level is listed while the contents stay about this short


def compose(
    results: ProjectResults,
    graphics: Graphics,
    *,
    provenance: ProvenanceSource = None,
    changes: Changes | None = None,
    equations: EquationCache | None = None,
    on_line: Callable[[b.CalculationLine], None] | None = None,
) -> Document:
    """The report of a run. All that is wrong in its prose, tables and images is raised as one InputErrors.

    Args:
        results: The run.
        graphics: Draws the figures meanwhile. The record has none of their warnings until they are finished.
        provenance: The commit and digest for the record.
        changes: What differs from an earlier revision, to be marked and listed.
        equations: Has those of an earlier run, which are used again where nothing in a line has changed.
        on_line: Is given each line of a calculation as soon as it is made, so that an exporter can start on it.
    """
    composer = Composer(results, changes, equations or EquationCache())
    reader = ChapterReader(composer, graphics, on_line)
    chapters = _chapters(reader)
    cover, rows = _cover(composer), CheckRows(composer, reader.places)
    definitions = definitions_of(composer, chapters)
    basis = basis_page(composer, cover.codes, cover.units, printed_anchors(chapters))
    basis = b.ChapterBody(()) if cover.title_block else basis  # the title block has the standards and units
    maps, quantities = maps_page(composer, reader.places, graphics), quantities_page(composer)
    summary, checks, changed = (
        summarize(composer, reader.places.checks),
        checks_page(rows),
        changes_page(changes, composer),
    )
    members = cache(lambda: member_checks(composer, reader.places))
    targets: dict[CrossReference, InternalLink] = {}

    def with_record(record: BuildRecord) -> Document:
        caveats = caveats_of(composer, reader.places, record)
        summary_page, causes = summary_pages(rows, record, sum(map(len, caveats.values())))
        front = [summary_page, causes, basis, maps, open_items_page(composer, caveats, record), quantities]
        summary_page, *bodies = [*front, *chapters] if cover.title_block else _paged(front, chapters, reader.places)
        bodies = [body for body in (*bodies, checks) if body.blocks]
        last = record_page(record, definitions, composer)
        return Document(
            cover=_with_facts(cover, record, composer),
            contents=_contents((changed, summary_page, *bodies, last), composer),
            changes=changes,
            summary=summary,
            chapters=tuple(bodies),
            definitions=definitions,
            record=record,
            targets=targets,
            say=composer.text,
            decimal=composer.style.decimal,
            changes_page=changed,
            summary_page=summary_page,
            record_page=last,
            member_checks=members,
            with_record=with_record,
        )

    document = with_record(build_record(results, provenance))
    composer.close_chapter()
    targets |= composer.resolve_references()
    if composer.errors:
        with composer.gathering(None):
            graphics.finish()
        raise InputErrors(composer.errors)
    return document


def _paged(front: Sequence[b.ChapterBody], chapters: Sequence[b.ChapterBody], places: Places) -> list[b.ChapterBody]:
    """In the report of a building, the summary and the design basis have their own pages. A small one runs on."""
    bodies = [*front, *chapters]
    rows = sum(len(block.rows) for block in front[0].blocks if isinstance(block, b.TableBlock))
    if len(places.runs) < _LONG_REPORT and rows < _LONG_SUMMARY and not any(members.kind for members in places.sets):
        return bodies
    after_summary = next((number for number, body in enumerate(bodies) if number and body.blocks), 0)
    # The quantities are too short to end a page of their own, so the first chapter follows them.
    for number in {0, after_summary} | (set() if front[-1].blocks else {len(front)}):
        blocks = bodies[number].blocks if number < len(bodies) else ()
        if blocks and isinstance(blocks[0], b.OutlineHeading):
            bodies[number] = replace(bodies[number], blocks=(replace(blocks[0], new_page=True), *blocks[1:]))
    return bodies


def _with_facts(cover: Cover, record: BuildRecord, composer: Composer) -> Cover:
    texts = {"client": cover.client, "location": cover.location, "job": cover.job, "date": record.date}
    texts |= {"standards": ", ".join(cover.codes), "units": cover.units}
    facts = [(composer.text(f"cover.{key}"), words(text)) for key, text in texts.items() if text]
    facts += [(composer.text("cover.checks"), outcome(composer, record))] * bool(composer.results.checks)
    built = *built_from(record, composer, 12), " ", *composer.say("cover.responsible")
    return replace(cover, facts=tuple(facts), built=built)


def _chapters(reader: ChapterReader) -> list[b.ChapterBody]:
    """With the appendices last, and the references before them."""
    composer = reader.composer
    bodies: list[b.ChapterBody] = []
    references_due = bool(composer.results.settings.references)
    for chapter in sorted(composer.results.chapters, key=lambda chapter: appendix_of(chapter)[0]):
        if references_due and appendix_of(chapter)[0]:
            _add_references(bodies, composer)
            references_due = False
        with composer.gathering(Source(chapter.file)):
            bodies.append(reader.body(chapter))
    if references_due:
        _add_references(bodies, composer)
    return bodies


def _cover(composer: Composer) -> Cover:
    settings = composer.results.settings
    logo = None
    if settings.firm.logo:
        with composer.gathering(settings.sources.get("firm.logo") or Source("project.toml")):
            logo = image_file(composer.results.folder, settings.firm.logo)
    return Cover(
        title=settings.title,
        subtitle=settings.subtitle,
        client=settings.client,
        location=settings.location,
        job=settings.job,
        prepared_by=settings.prepared_by,
        checked_by=settings.checked_by,
        credit=composer.inline(settings.credit, settings.sources.get("credit")),
        draft=settings.is_draft,
        paper=settings.paper,
        firm=settings.firm,
        logo=logo,
        codes=(*(edition.name for edition in settings.editions.values()), *settings.other_codes),
        units=composer.text(f"cover.{settings.style.system}"),
        revisions=settings.revisions,
        overrides=dict(composer.results.overrides),
        title_block=bool(composer.results.folder.single),
    )


def _add_references(bodies: list[b.ChapterBody], composer: Composer) -> None:
    """Under the author's own heading, if there is one before the appendices."""
    settings = composer.results.settings
    entries = (
        b.BibliographyEntry(b.anchor_for("ref", key), composer.inline(text, settings.sources.get(f"references.{key}")))
        for key, text in settings.references.items()
    )
    titles = (*_REFERENCES, composer.text("names.references").casefold())
    bibliography = b.Bibliography(tuple(entries))
    for number, body in enumerate(bodies):
        for position, block in enumerate(body.blocks, 1):
            if isinstance(block, b.OutlineHeading) and plain_text(block.title).casefold() in titles:
                after = body.blocks[position:]
                end = position + next((n for n, one in enumerate(after) if not isinstance(one, b.Passage)), len(after))
                bodies[number] = replace(body, blocks=(*body.blocks[:end], bibliography, *body.blocks[end:]))
                return
    heading = composer.outline.heading(
        1, composer.say("names.references"), Label("", "", Source("project.toml")), numbered=False
    )
    bodies.append(b.ChapterBody((heading, bibliography)))


def _contents(bodies: Sequence[b.ChapterBody], composer: Composer) -> Contents:
    blocks = (block.heading if isinstance(block, b.DrawingSheet) else block for body in bodies for block in body.blocks)
    listed = [block for block in blocks if isinstance(block, b.OutlineHeading) and block.listed]
    depth = 3 if sum(heading.level <= 3 for heading in listed) <= _CONTENTS_LINES else 2
    headings = tuple(heading for heading in listed if heading.level <= depth or heading.pinned)
    return Contents(headings, tuple(composer.outline.captions["fig"]), tuple(composer.outline.captions["tbl"]))
