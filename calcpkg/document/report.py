"""The root of the tree, and the parts that stand before and after the chapters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from calcpkg.document.blocks import Caption, ChapterBody, OutlineHeading, Status, TableCell
from calcpkg.document.changes import Changes
from calcpkg.document.inlines import CrossReference, ImageFile, Inlines, InternalLink
from calcpkg.project.files.settings import Firm, Revision
from calcpkg.wording import Wording


@dataclass(frozen=True)
class Cover:
    title: str
    subtitle: str
    client: str
    location: str
    job: str
    prepared_by: str
    checked_by: str
    credit: Inlines
    draft: bool
    paper: Literal["Letter", "A4"]
    firm: Firm
    logo: ImageFile | None
    codes: tuple[str, ...]
    units: str
    revisions: tuple[Revision, ...]
    overrides: Mapping[str, str]  # from --set
    facts: tuple[tuple[str, Inlines], ...] = ()  # the rows of its table: the client and so on, and the verdict
    built: Inlines = ()  # its last line, which says what the report was built from
    title_block: bool = False  # it heads the first page, and there are no contents: a calculation of a single file


@dataclass(frozen=True)
class Contents:
    headings: tuple[OutlineHeading, ...]  # of all the document's `bodies`
    figures: tuple[Caption, ...]
    tables: tuple[Caption, ...]


@dataclass(frozen=True)
class SummaryRow:
    name: str  # of the check, in full
    title: Inlines
    cells: tuple[TableCell, ...]  # demand, capacity, ratio and status
    status: Status
    clause: str
    anchor: str  # empty for a check in a hidden block
    note: Inlines
    changed: bool
    filed: bool  # the anchor is its member's row, and only the schedule's CSV file has the check


@dataclass(frozen=True)
class SummaryGroup:
    title: Inlines
    tag: str
    failing: bool
    rows: tuple[SummaryRow, ...]


@dataclass(frozen=True)
class Summary:
    """The checks as data, for a firm's own templates. What the report prints is `Document.summary_page`."""

    total: int
    failed: int  # without the known failures
    known: int
    unlisted: int  # failures beyond the limit
    scheduled: bool
    groups: tuple[SummaryGroup, ...]


@dataclass(frozen=True)
class Definition:
    """What a symbol of the formulas stands for, and where the report prints it."""

    name: str
    anchor: str
    symbol: Inlines
    value: str
    description: Inlines
    source: str
    # A value that no chapter prints is listed in the record of sources, as a key of an input file or a hidden line.
    listed: Literal["", "input", "hidden"]
    changed: bool


@dataclass(frozen=True)
class BuildRecord:
    """What the report was built from."""

    version: str
    digest: str
    commit: str
    dirty: bool
    date: str
    files: tuple[tuple[str, str], ...]  # name and SHA-256
    replacing: tuple[str, ...]  # those of the files that take the place of a shipped sheet or template
    notes: tuple[tuple[str, str], ...]  # on how the data was read: place and text
    warnings: tuple[tuple[str, str], ...]
    accepted: tuple[tuple[str, str, str], ...]  # warnings that the project accepts: place, text and its note
    unchecked: tuple[tuple[str, str], ...]  # what is not checked, and has no printed calculation to stand under


@dataclass(frozen=True)
class MemberChecks:
    """All that was checked of one member of a schedule, as plain text."""

    title: str
    description: str  # its size and bars
    anchor: str  # of its calculation, if that is printed
    rows: tuple[tuple[str, ...], ...]  # check, load, demand, capacity, ratio, status and clause


@dataclass(frozen=True)
class Document:
    """An exporter prints the `cover`, the `contents` and then the `bodies`. Any word of its own comes from `say`."""

    cover: Cover
    contents: Contents
    changes: Changes | None
    summary: Summary
    chapters: tuple[ChapterBody, ...]  # the project's, and those that the report adds before and after them
    definitions: tuple[Definition, ...]
    record: BuildRecord
    targets: Mapping[CrossReference, InternalLink]
    say: Wording
    decimal: str  # the mark that its numbers have
    changes_page: ChapterBody
    summary_page: ChapterBody
    record_page: ChapterBody
    # By `InternalLink.member`. A building has tens of thousands, so they are made only for a format that asks.
    member_checks: Callable[[], Mapping[str, MemberChecks]] = field(compare=False)
    # The same document with a later record, such as one that has the warnings of its figures.
    with_record: Callable[[BuildRecord], "Document"] = field(compare=False)

    @property
    def bodies(self) -> tuple[ChapterBody, ...]:
        """All that follows the contents, in order."""
        pages = (self.changes_page, self.summary_page, *self.chapters, self.record_page)
        return tuple(page for page in pages if page.blocks)

    @cached_property
    def footnotes(self) -> Mapping[int, Inlines]:
        """The text of each, by its number."""
        return {note.number: note.text for chapter in self.chapters for note in chapter.footnotes}
