"""What the templates see: the document's nodes as plain data, with their content already written as HTML.

A firm's own templates read these, so a field is never renamed or dropped. The macro in blocks.html that has a block's
`kind` for its name prints it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from markupsafe import Markup

from calcpkg.document.blocks import CheckVerdict
from calcpkg.document.changes import Changes
from calcpkg.project.files.settings import Firm, Revision


@dataclass(frozen=True)
class HeadingView:
    kind: ClassVar[str] = "heading"
    level: int
    number: str
    title: Markup
    anchor: str
    appendix: bool
    tag: str
    sheet: str
    listed: bool
    pinned: bool
    new_page: bool


@dataclass(frozen=True)
class TextView:
    kind: ClassVar[str] = "text"
    html: Markup
    leads: bool
    changed: bool


@dataclass(frozen=True)
class LineView:
    kind: ClassVar[str] = "line"
    role: str
    anchor: str
    description: Markup
    clause: str
    math: Markup
    changed: bool
    verdict: CheckVerdict | None
    note: Markup


@dataclass(frozen=True)
class CellView:
    html: Markup
    style: str  # CSS classes
    verdict: CheckVerdict | None  # printed as a bar under the class "ratio", else as OK or NG
    span: int = 1  # columns


@dataclass(frozen=True)
class RowView:
    cells: tuple[CellView, ...]
    style: str
    anchor: str
    note: Markup


@dataclass(frozen=True)
class CaptionView:
    name: str
    text: Markup
    anchor: str


@dataclass(frozen=True)
class TableView:
    kind: ClassVar[str] = "table"
    header: tuple[CellView, ...]
    rows: tuple[RowView, ...]
    caption: CaptionView | None
    style: str
    continued: bool  # more columns of the table before it
    widths: tuple[float, ...] = ()  # of the columns, in percent


@dataclass(frozen=True)
class FigureView:
    kind: ClassVar[str] = "figure"
    html: Markup
    caption: CaptionView


@dataclass(frozen=True)
class EquationView:
    kind: ClassVar[str] = "equation"
    math: Markup
    number: str
    anchor: str


@dataclass(frozen=True)
class DrawingView:
    kind: ClassVar[str] = "drawing"
    html: Markup
    heading: HeadingView


@dataclass(frozen=True)
class AttachmentView:
    kind: ClassVar[str] = "attachment"
    file: str
    html: Markup


@dataclass(frozen=True)
class EntryView:
    anchor: str
    description: Markup
    symbol: Markup
    value: str
    default: bool
    changed: bool


@dataclass(frozen=True)
class InputsView:
    kind: ClassVar[str] = "inputs"
    short: tuple[EntryView, ...]  # in two columns
    long: tuple[EntryView, ...]
    groups: tuple["InputGroupView", ...]  # the same entries
    title: str
    legend: str


@dataclass(frozen=True)
class InputGroupView:
    title: Markup
    short: tuple[EntryView, ...]
    long: tuple[EntryView, ...]


@dataclass(frozen=True)
class ReferencesView:
    kind: ClassVar[str] = "references"
    entries: tuple[tuple[str, Markup], ...]  # anchor and text


BlockView: TypeAlias = (
    HeadingView
    | TextView
    | LineView
    | TableView
    | FigureView
    | EquationView
    | DrawingView
    | AttachmentView
    | InputsView
    | ReferencesView
)


@dataclass(frozen=True)
class FootnoteView:
    number: int
    text: Markup


@dataclass(frozen=True)
class SectionView:
    blocks: list[BlockView]
    footnotes: list[FootnoteView]


@dataclass(frozen=True)
class CoverView:
    title: str
    subtitle: str
    client: str
    location: str
    job: str
    prepared_by: str
    checked_by: str
    credit: Markup
    draft: bool
    paper: str
    firm: Firm
    logo: str  # a data: address
    codes: tuple[str, ...]
    units: str
    revisions: tuple[Revision, ...]
    overrides: Mapping[str, str]
    facts: tuple[tuple[str, Markup], ...]  # without the verdict, which outcome.html has
    built: Markup
    title_block: bool


@dataclass(frozen=True)
class SummaryRowView:
    name: str
    title: Markup
    cells: tuple[CellView, ...]
    status: str
    clause: str
    anchor: str
    note: Markup
    changed: bool
    filed: bool


@dataclass(frozen=True)
class SummaryGroupView:
    title: Markup
    tag: str
    failing: bool
    rows: tuple[SummaryRowView, ...]


@dataclass(frozen=True)
class SummaryView:
    total: int
    failed: int
    known: int
    unlisted: int
    scheduled: bool
    groups: tuple[SummaryGroupView, ...]
    heading: HeadingView | None  # None if there is nothing to sum up
    outcome: Markup
    blocks: list[BlockView]  # after those two


@dataclass(frozen=True)
class DefinitionView:
    name: str
    anchor: str
    symbol: Markup
    value: str
    description: Markup
    source: str
    listed: str
    changed: bool


@dataclass(frozen=True)
class DocumentView:
    """Each field is a variable of the templates, as are `record` and `medium`."""

    cover: CoverView
    contents: tuple[HeadingView, ...]
    figures: tuple[CaptionView, ...]
    tables: tuple[CaptionView, ...]
    summary: SummaryView
    changes: Changes | None
    sections: tuple[SectionView, ...]
    definitions: tuple[DefinitionView, ...]
    changes_blocks: list[BlockView]
    record_blocks: list[BlockView]
    language: str
