"""The members of the schedules, gathered into the sets that the report lists together."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcpkg.document.blocks import anchor_for
from calcpkg.document.compose.cells import cell_text
from calcpkg.document.inlines import Inlines, InlineSymbol, joined, words
from calcpkg.document.schedule_names import outer_schedules
from calcpkg.graphics.stories import building_with, story_key, story_order
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Value, take
from calcpkg.library.sections.values import SectionValue
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import Part, ProjectResults, Schedule, SheetRun
from calcpkg.structure.building import Building
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity, quantity

_LENGTH = quantity(1.0, "m").dimension
_MOST_DESCRIBED = 6  # columns of a table that has no `size` and `bars` of its own


@dataclass(frozen=True, eq=False)
class ListedMember:
    """A member with its checks from every schedule of its set."""

    anchor: str
    name: str  # L7/P3
    keys: tuple[str, ...]
    size: Inlines
    bars: str
    checks: tuple[CheckResult, ...]

    @cached_property
    def governing(self) -> CheckResult | None:
        return worst_of(self.checks)

    @property
    def fails(self) -> bool:
        return bool(self.governing and not self.governing.passed)


@dataclass(frozen=True, eq=False)
class MemberSet:
    """One schedule; or all those that one line of a chapter ran by story for the same kind of member."""

    schedules: tuple[Schedule, ...]
    members: tuple[ListedMember, ...]
    stories: tuple[str, ...]  # from the lowest up; empty unless a key names a story
    building: Building | None

    @property
    def key_names(self) -> tuple[str, ...]:
        return self.schedules[0].key_names

    @property
    def other_keys(self) -> tuple[str, ...]:
        """Those that name no story."""
        story = story_key(self.key_names)
        return tuple(name for number, name in enumerate(self.key_names) if number != story)

    @property
    def kind(self) -> str:
        """The key beside the story, such as pier. Empty unless the members are named by those two."""
        return self.other_keys[0] if (len(self.other_keys), len(self.key_names)) == (1, 2) else ""

    def place_of(self, member: ListedMember) -> tuple[str, str]:
        """Its story, and the rest of its name."""
        story = story_key(self.key_names)
        others = "/".join(key for number, key in enumerate(member.keys) if number != story)
        return ("" if story is None else member.keys[story]), others


def worst_of(checks: Iterable[CheckResult]) -> CheckResult | None:
    """Of equals, one that can be printed."""
    return max(checks, key=lambda check: (check.severity, check.trace is not None), default=None)


def highest(check: CheckResult) -> tuple[int, float, bool]:
    """Sorts by the ratio, of a detailing rule too. Of failures, one that has a ratio to show comes last."""
    return check.severity[0], round(check.ratio or 0.0, 6), bool(check.trace)


def member_sets(results: ProjectResults) -> list[MemberSet]:
    """Each outer schedule is in one of them."""
    records = {one.scope: one for one in results.context.records if isinstance(one, ScheduleRecord)}
    groups: dict[object, list[Schedule]] = {}
    for schedule in outer_schedules(results):
        record = records.get(schedule.scope)
        joins = record and record.within and story_key(schedule.key_names) is not None
        groups.setdefault((record.source, schedule.key_names) if record and joins else schedule.scope, []).append(
            schedule
        )
    return [member_set(schedules, results, records) for schedules in groups.values()]


def member_set(
    schedules: Sequence[Schedule], results: ProjectResults, records: Mapping[str, ScheduleRecord]
) -> MemberSet:
    keys: dict[str, tuple[str, ...]] = {}
    checks: dict[str, list[CheckResult]] = {}
    described: dict[str, tuple[Inlines, str]] = {}
    for schedule in schedules:
        for member in schedule.members:
            keys[member.name] = member.keys or (member.name,)
            checks.setdefault(member.name, []).extend(map(results.checks.__getitem__, member.checks))
        if record := records.get(schedule.scope):
            described = dict(_descriptions(record, results.settings.style)) | described
    members = [
        ListedMember(
            anchor_for("member", f"{schedules[0].scope}[{name}]"),
            name,
            own,
            *described.get(name, ((), "")),
            checks=tuple(checks[name]),
        )
        for name, own in keys.items()
    ]
    story = story_key(schedules[0].key_names)
    names = [] if story is None else [member.keys[story] for member in members]
    building = building_with(names, results) if names else None
    return MemberSet(tuple(schedules), tuple(members), tuple(story_order(names, results)), building)


def printed_schedules(parts: Iterable[Part]) -> Iterator[Schedule]:
    """The outer ones among these parts, in their order."""
    for part in parts:
        if isinstance(part, Schedule):
            yield part
        elif isinstance(part, SheetRun):
            yield from printed_schedules(part.parts)


def natural(name: str) -> list[tuple[int, str]]:
    """Sorts P2 before P10."""
    return [(int(part), "") if part.isdecimal() else (-1, part) for part in re.findall(r"[0-9]{1,9}|[^0-9]+", name)]


def _descriptions(record: ScheduleRecord, style: NumberStyle) -> Iterator[tuple[str, tuple[Inlines, str]]]:
    """Each member's size and bars: the columns of those names, or else its lengths, bars and sections."""
    columns, members = record.table.columns, record.members
    own = [name for name in columns if name in members.constant and name not in members.key_names]
    if "size" in own and "bars" in own:
        for name, rows in zip(members.names, members.rows, strict=True):
            size, bars = (cell_text(take(columns[key], int(rows[0])), style) for key in ("size", "bars"))
            yield name, (words(size.replace(" × ", "\u00a0×\u00a0")), bars)
    elif not record.within:
        shown = [name for name in own if name in record.given_at and _describes(take(columns[name], 0))]
        for name, rows in zip(members.names, members.rows, strict=True) if shown else ():
            values = ((key, take(columns[key], int(rows[0]))) for key in shown[:_MOST_DESCRIBED])
            given = ((InlineSymbol(key), f"\u00a0=\u00a0{cell_text(value, style)}") for key, value in values)
            yield name, (joined("; ", given), "")


def _describes(value: Value) -> bool:
    if isinstance(value, Quantity):
        return value.dimension == _LENGTH or not any(value.dimension)
    return isinstance(value, str | SectionValue)
