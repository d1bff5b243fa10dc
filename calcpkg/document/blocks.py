"""The blocks of a chapter. Each says what a thing is, and leaves to the exporter how it looks."""

from dataclasses import dataclass
from typing import Literal, TypeAlias
from urllib.parse import quote

from calcpkg.document.inlines import ImageFile, Inlines
from calcpkg.document.math.nodes import Alignment, Equation, Math
from calcpkg.errors import Source

Status: TypeAlias = Literal["ok", "fail", "known"]


def anchor_for(prefix: str, name: str) -> str:
    """A name for a place in the document, of ASCII letters, digits and the signs _ . - ~ alone."""
    return f"{prefix}-{quote(name, safe='').replace('%', '~')}"


@dataclass(frozen=True)
class OutlineHeading:
    level: int  # from 1 to 6
    number: str  # 2.1, A or nothing
    title: Inlines
    anchor: str
    appendix: bool = False  # it opens one
    tag: str = ""  # of a chapter's run of a sheet. It and the sheet's name go in small type under the heading
    sheet: str = ""
    listed: bool = True  # in the contents
    pinned: bool = False  # there however deep it lies
    new_page: bool = False  # it starts one, as an appendix also does


@dataclass(frozen=True)
class Paragraph:
    content: Inlines
    tight: bool = False  # in a list whose items have no space between them


@dataclass(frozen=True)
class ItemList:
    items: tuple[tuple["RunningText", ...], ...]
    start: int | None  # the number of the first item; None for bullets


@dataclass(frozen=True)
class Quotation:
    blocks: tuple["RunningText", ...]


@dataclass(frozen=True)
class CodeBlock:
    text: str


@dataclass(frozen=True)
class ThematicBreak:
    pass


@dataclass(frozen=True)
class InnerHeading:
    """Within a list or a quotation, where it has no number or place in the outline."""

    title: Inlines


@dataclass(frozen=True)
class InnerTable:
    """Within a list or a quotation, where it has no caption."""

    header: tuple[Inlines, ...]
    rows: tuple[tuple[Inlines, ...], ...]


@dataclass(frozen=True)
class DisplayMath:
    math: Math
    number: str = ""
    anchor: str = ""


# An image among them stands alone, without a caption.
RunningText: TypeAlias = (
    Paragraph | ItemList | Quotation | CodeBlock | ThematicBreak | InnerHeading | InnerTable | DisplayMath | ImageFile
)


@dataclass(frozen=True)
class Passage:
    """One block of running text."""

    content: RunningText
    leads: bool = False  # it introduces the next block, and stays on its page
    changed: bool = False  # since the revision that the report is compared with


@dataclass(frozen=True)
class CheckVerdict:
    status: Status
    ratio: str  # as printed
    fill: float | None  # the ratio, held between 0 and 1
    word: str  # OK or NG, in the report's language


@dataclass(frozen=True)
class CalculationLine:
    role: Literal["value", "branch", "check"]
    anchor: str
    description: Inlines
    clause: str
    equation: Equation
    changed: bool = False
    verdict: CheckVerdict | None = None
    note: Inlines = ()  # of a known failure


@dataclass(frozen=True)
class TableCell:
    """A `number` is set flush right whatever `align` says, and so is a `ratio`. A `status` has only its verdict."""

    content: Inlines
    kind: Literal["text", "number", "clause", "ratio", "status"] = "text"
    align: Alignment = "left"
    verdict: CheckVerdict | None = None  # of a ratio or a status
    anchor: str = ""


@dataclass(frozen=True)
class TableRow:
    cells: tuple[TableCell, ...]
    status: Status | None = None  # of a member of a schedule
    changed: bool = False
    anchor: str = ""
    note: Inlines = ()  # across the table, under the row
    group: Inlines = ()  # a subheading across the table, over the row
    total: bool = False  # it sums the rows above


@dataclass(frozen=True)
class Caption:
    name: str  # Figure 3
    text: Inlines
    anchor: str


@dataclass(frozen=True)
class TableBlock:
    """The whole table, however wide. An exporter that must split it repeats the first column.

    All roles but `data` take the width of the text. A `schedule`, a `summary` and a list of `values` are set in small
    type, with no bar beside a ratio. A row of `values` has a description and a value, twice.
    """

    header: tuple[TableCell, ...]  # empty for a table that has none
    rows: tuple[TableRow, ...]
    caption: Caption | None = None
    role: Literal["data", "comparison", "checks", "schedule", "summary", "values"] = "data"
    widths: tuple[float, ...] = ()  # of the columns, in percent of the text's. With them it is never split


@dataclass(frozen=True)
class Graphic:
    """A plot or drawing that calcpkg makes. It is drawn meanwhile, and an exporter asks for it by its number."""

    number: int
    size: Literal["fit", "true", "page"]  # may shrink to fit; is to scale; is a whole page


@dataclass(frozen=True)
class Figure:
    content: Graphic | ImageFile
    caption: Caption


@dataclass(frozen=True)
class DrawingSheet:
    graphic: Graphic
    heading: OutlineHeading


@dataclass(frozen=True)
class AttachedPage:
    index: int  # in its file, from 0
    width: float  # pt
    height: float


@dataclass(frozen=True)
class Attachment:
    """Pages of somebody else's PDF."""

    file: str
    data: bytes
    pages: tuple[AttachedPage, ...]
    source: Source


@dataclass(frozen=True)
class InputValue:
    anchor: str
    description: Inlines
    symbol: Inlines
    value: str
    default: bool = False  # the sheet's own
    changed: bool = False
    group: Inlines = ()  # the subheading that it stands under, with its neighbors


@dataclass(frozen=True)
class InputList:
    """The inputs of a sheet's run, two to a row."""

    values: tuple[InputValue, ...]
    title: str
    legend: str  # explains the dagger after each default; empty if there is none


@dataclass(frozen=True)
class BibliographyEntry:
    anchor: str
    text: Inlines


@dataclass(frozen=True)
class Bibliography:
    entries: tuple[BibliographyEntry, ...]  # numbered from 1


DocumentBlock: TypeAlias = (
    OutlineHeading
    | Passage
    | CalculationLine
    | DisplayMath
    | TableBlock
    | Figure
    | DrawingSheet
    | Attachment
    | InputList
    | Bibliography
)


@dataclass(frozen=True)
class Footnote:
    number: int
    text: Inlines


@dataclass(frozen=True)
class ChapterBody:
    """What one chapter file prints, or a part that the report adds."""

    blocks: tuple[DocumentBlock, ...]
    footnotes: tuple[Footnote, ...] = ()
