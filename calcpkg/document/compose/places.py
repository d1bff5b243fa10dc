"""What reading the chapters finds out for the summary and the other parts that refer to them."""

from dataclasses import dataclass, field
from functools import cached_property

from calcpkg.document.blocks import OutlineHeading
from calcpkg.document.compose.causes import Cause, Owners, causes_of
from calcpkg.document.compose.members import MemberSet, member_sets
from calcpkg.document.inlines import Inlines
from calcpkg.project.results import ProjectResults, Schedule, SheetRun


@dataclass(frozen=True)
class CheckPlace:
    """Where a check is printed."""

    anchor: str
    title: Inlines  # of the heading over it
    scope: str = ""
    part: tuple[Inlines, ...] = ()  # what the sheets within sheets over it were used for
    filed: bool = False  # the anchor is its member's row, and only the schedule's CSV file has the check


@dataclass
class Places:
    results: ProjectResults
    checks: dict[str, CheckPlace] = field(default_factory=dict)  # by full name
    rows: dict[str, str] = field(default_factory=dict)  # the anchor of each listed member's row, by its own
    calculations: dict[str, str] = field(default_factory=dict)  # likewise, that of its calculation
    runs: list[tuple[OutlineHeading, SheetRun | Schedule]] = field(default_factory=list)  # those of the chapters

    @cached_property
    def sets(self) -> list[MemberSet]:
        return member_sets(self.results)

    @cached_property
    def owners(self) -> Owners:
        return {check.name: (own, member) for own in self.sets for member in own.members for check in member.checks}

    @cached_property
    def causes(self) -> list[Cause]:
        return causes_of(self.results.checks.values(), self.owners)

    @cached_property
    def parts(self) -> dict[tuple[MemberSet, str], tuple[Inlines, ...]]:
        """`CheckPlace.part` by set and by `CheckResult.rule`. It is asked for once the chapters have been read."""
        printed = ((name, place.part) for name, place in self.checks.items() if place.part and name in self.owners)
        return {(self.owners[name][0], self.results.checks[name].rule): part for name, part in printed}

    def is_listed(self, members: MemberSet) -> bool:
        return any(member.anchor in self.rows for member in members.members)
