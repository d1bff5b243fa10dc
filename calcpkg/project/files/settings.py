"""project.toml."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from calcpkg.errors import Source
from calcpkg.standards.editions import Edition
from calcpkg.units.formats import NumberStyle

FORMAT = 1


@dataclass(frozen=True)
class Firm:
    name: str = ""
    address: str = ""
    logo: str = ""  # an image in the project's folder


@dataclass(frozen=True)
class Revision:
    id: str
    date: str = ""
    description: str = ""
    by: str = ""


@dataclass(frozen=True)
class Finding:
    """A known failure."""

    check: str
    note: str  # inline Markdown
    ratio: float | None
    source: Source


@dataclass(frozen=True)
class Assumption:
    """A guess that the engineer has yet to confirm, by deleting it from project.toml."""

    key: str
    note: str  # inline Markdown
    source: Source | None = None


@dataclass(frozen=True)
class Settings:
    title: str
    subtitle: str = ""
    client: str = ""
    location: str = ""
    job: str = ""
    date: str = ""  # as typed, or ISO for a TOML date
    prepared_by: str = ""
    checked_by: str = ""
    credit: str = ""  # inline Markdown for the cover: the publication that the project follows
    draft: bool = False
    every_failure: bool = False  # print all the failing members of a schedule in full, however many
    every_line: bool = False  # work every line of every sheet, even where it repeats an earlier one
    members: tuple[str, ...] = ()  # of schedules, such as L7/P3, to print in full
    warnings: Literal["warn", "fail"] = "warn"
    accepted: Mapping[str, str] = field(default_factory=dict)  # the note for each accepted warning, by its name
    paper: Literal["Letter", "A4"] = "Letter"
    pdf_engine: Literal["weasyprint", "typst"] = "weasyprint"
    pdf_a: bool = False  # the PDF meets PDF/A-3b, for an archive
    firm: Firm = Firm()
    style: NumberStyle = field(default_factory=NumberStyle)
    editions: Mapping[str, Edition] = field(default_factory=dict)
    other_codes: tuple[str, ...] = ()
    revisions: tuple[Revision, ...] = ()
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    references: Mapping[str, str] = field(default_factory=dict)  # citation key: inline Markdown
    sources: Mapping[str, Source] = field(default_factory=dict)  # of keys such as "firm.logo", for later errors

    @property
    def is_draft(self) -> bool:
        """Whether the pages and drawings are marked as a draft."""
        return self.draft or bool(self.assumptions)
