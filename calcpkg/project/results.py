"""All that a run of a project gives. The report and the review commands read nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from calcpkg.errors import Notice, Source
from calcpkg.language.steps import Assigned, Branch, CheckResult, Compared
from calcpkg.language.syntax import NO_REMARK, Display, Remark
from calcpkg.language.values import Value
from calcpkg.library.context import ProjectContext
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.settings import Settings


@dataclass(frozen=True)
class Prose:
    """Markdown, with its `{{ }}` filled in. The values put into it are escaped."""

    text: str
    source: Source  # of its first line
    scope: str = ""  # the run of a sheet that it belongs to


@dataclass(frozen=True)
class Exhibit:
    """A `table`, `plot`, `figure`, `drawing` or `attach` block, with its lines evaluated."""

    word: str
    kind: str  # the word after it, such as pm_curve; may be empty
    label: str  # without the #, such as fig:pm; may be empty
    caption: str  # inline Markdown
    lines: tuple[Assigned, ...]  # in order, without `caption` and `when`
    source: Source
    scope: str = ""

    @property
    def options(self) -> dict[str, Value]:
        return {line.symbol: line.value for line in self.lines}

    @property
    def sources(self) -> dict[str, Source]:
        return {line.symbol: line.source for line in self.lines}


@dataclass(frozen=True)
class SheetRun:
    sheet: str  # aci318/coupling_beam
    title: str
    scope: str
    inputs: tuple[Assigned, ...]  # without those left at none; within another sheet, only those given by a line
    defaults: frozenset[str]  # the symbols of the inputs that took their default
    parts: tuple["Part", ...]  # the sheet after its title
    unchecked: tuple[str, ...]  # inline Markdown; the outermost sheet has those of all that it used
    unconfirmed: tuple[str, ...]  # likewise
    source: Source  # of the `use`
    remark: Remark
    display: Display  # "brief" prints the inputs and checks alone
    given_at: Mapping[str, Source] = field(default_factory=dict)  # the user's line for each input


@dataclass(frozen=True)
class Member:
    name: str  # L5/CB1
    keys: tuple[str, ...]
    checks: tuple[str, ...]  # full names
    run: SheetRun | None  # for a member that is printed in full


@dataclass(frozen=True)
class Schedule:
    """A sheet that was run for every member of a table."""

    sheet: str
    title: str
    scope: str
    key_names: tuple[str, ...]
    members: tuple[Member, ...]  # in the table's order
    source: Source
    display: Display
    uses: tuple[str, ...] = ()  # the full names of the table and other values that it read
    unchecked: tuple[str, ...] = ()  # inline Markdown, of all its members; within a sheet, that sheet has them
    unconfirmed: tuple[str, ...] = ()
    remark: Remark = NO_REMARK  # of a `use` line


# Whatever is hidden is left out. For a Check's status, look it up in Results.checks, where findings are applied.
Part: TypeAlias = Prose | Exhibit | Assigned | Branch | CheckResult | Compared | SheetRun | Schedule


@dataclass(frozen=True)
class Chapter:
    file: str  # report/a-beams.md
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class ProjectResults:
    settings: Settings
    folder: Folder  # reads images and the like; knows the SHA-256 of all that was read
    context: ProjectContext
    chapters: tuple[Chapter, ...]
    values: Mapping[str, Assigned]  # by full name: the inputs, then the lines in the order they ran
    checks: Mapping[str, CheckResult]  # by full name, hidden blocks and all members included
    comparisons: tuple[Compared, ...]
    schedules: tuple[Schedule, ...]  # hidden ones too
    overrides: Mapping[str, str]  # from --set
    stale_findings: tuple[Notice, ...]  # findings that no longer describe a failure
    used: frozenset[str]  # the full names that a formula, the prose or an exhibit read

    def __repr__(self) -> str:
        """Short, since the whole of a building would take minutes to print."""
        return f"<Results of {self.settings.title!r}: {len(self.values):,} values, {len(self.checks):,} checks>"

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The warnings that the project has not accepted."""
        return tuple(one for one in dict.fromkeys(self.context.notices) if one.name not in self.settings.accepted)

    @property
    def accepted(self) -> tuple[tuple[Notice, str], ...]:
        """The warnings that it has, each with the project's note."""
        notes = self.settings.accepted
        return tuple((one, notes[one.name]) for one in dict.fromkeys(self.context.notices) if one.name in notes)

    @property
    def unchecked(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.context.unchecked))

    @property
    def passed(self) -> bool:
        """No failure but the known ones, each as listed; no open assumption; and no warning if warnings fail."""
        if self.stale_findings or self.settings.assumptions or (self.settings.warnings == "fail" and self.notices):
            return False
        return all(check.status != "fail" for check in self.checks.values())

    def governing(self, member: Member) -> CheckResult | None:
        return max((self.checks[name] for name in member.checks), key=lambda check: check.severity, default=None)
