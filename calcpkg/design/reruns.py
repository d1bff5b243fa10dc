"""Runs a schedule or a block of a project again, on the rows of trial members."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcpkg.design.keys import Member
from calcpkg.language import syntax
from calcpkg.language.scope import Scope, unlisted
from calcpkg.language.values import Column, Record, Table, Value, cells, objects, take
from calcpkg.library.building.members import StructureValue
from calcpkg.project.records import SheetRecord
from calcpkg.project.run.binding import InputScopes
from calcpkg.project.run.schedules import run_schedule
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.project.run.statements import run_sheet
from calcpkg.readers.names import folded


@dataclass(frozen=True, eq=False)
class MemberSchedule:
    """A `use ... for` line that checks members, as a run of the project reached it."""

    use: syntax.Use
    scope: Scope
    sheets: tuple[str, ...]  # those that it stands in
    table: Table
    structure: StructureValue | None = None  # that its table was made from

    @cached_property
    def rows(self) -> dict[tuple[str, str], NDArray[np.intp]]:
        """Those of each member, by its folded names."""
        return _rows_by_place(self.table, self.use.keys[1])

    def rows_of(self, member: Member) -> NDArray[np.intp] | None:
        return self.rows.get((folded(member.story), folded(member.name))) if member.kind == self.use.keys[1] else None


def _rows_by_place(table: Table, kind: str) -> dict[tuple[str, str], NDArray[np.intp]]:
    rows: dict[tuple[object, ...], list[int]] = {}
    for row, place in enumerate(zip(*(cells(table.field(key)).tolist() for key in ("story", kind)), strict=True)):
        rows.setdefault(place, []).append(row)
    by_folded: dict[tuple[str, str], list[int]] = {}
    for (story, name), own in rows.items():
        by_folded.setdefault((folded(str(story)), folded(str(name))), []).extend(own)
    return {place: np.array(own) for place, own in by_folded.items()}


def critical_rows(schedule: MemberSchedule) -> Table:
    """Those of the critical sections, or else of one member, since a schedule cannot be empty."""
    table = schedule.table
    if "z" not in table.columns:
        return table
    is_critical = cells(table.field("z")) == 0
    return table if is_critical.all() else table.take(next(iter(schedule.rows.values())))


def run_on(schedule: MemberSchedule, table: Table, state: RunState) -> None:
    use = replace(schedule.use, table=syntax.Name(schedule.use.source, "trials"), display="hide")
    frame = CallFrame(state, unlisted({"trials": table}, schedule.scope), schedule.sheets)
    run_schedule(use, frame, Scope(use.tag), run_sheet)


def run_block(block: SheetRecord, state: RunState, changes: Mapping[int, Value], without: str = "") -> None:
    """Runs the sheet of a chapter's block again. `changes` replace some of its inputs, which they name by identity."""
    names = state.sheet(block.sheet, block.source).inputs.keys() - block.defaults - {without}
    given = unlisted({name: changes.get(id(block.values[name]), block.values[name]) for name in names}, None)
    use = syntax.Use(block.source, syntax.NO_REMARK, block.sheet, block.scope, (), "hide")
    run_sheet(use, CallFrame(state, given), InputScopes(given, given), Scope(block.scope))


def trial_table(schedule: MemberSchedule, tried: Table, members: Iterable[tuple[int, Member]]) -> Table | None:
    """The schedule's rows for each member of each trial, with those columns of `tried` that the bars have changed."""
    found = [(number, one, rows) for number, one in members if (rows := schedule.rows_of(one)) is not None]
    if not found or not schedule.structure:
        return None
    before, counts = schedule.structure.piers, [len(rows) for _, _, rows in found]
    old, new = (_row_numbers(table) for table in (before, tried))
    was = np.array([old[one.story, one.name] for _, one, _ in found])
    now = np.array([new[one.story, str(number)] for number, one, _ in found])
    table = schedule.table.take(np.concatenate([rows for _, _, rows in found]))
    columns = {name: one for name, one in table.columns.items() if name in tried.columns or name not in before.columns}
    for name, column in tried.columns.items():
        if name != "pier" and (
            name not in before.columns or not _same(take(before.field(name), was), take(column, now))
        ):
            columns[name] = take(column, np.repeat(now, counts))
    numbers = np.repeat(objects([str(number) for number, _, _ in found]), counts)
    return replace(table, columns={**columns, "trial": numbers})


def _row_numbers(piers: Table) -> dict[tuple[str, str], int]:
    places = zip(*(cells(piers.field(name)).tolist() for name in ("story", "pier")), strict=True)
    return {place: row for row, place in enumerate(places)}


def _same(first: Column, second: Column) -> bool:
    return np.array_equal(cells(first), cells(second), equal_nan=cells(first).dtype == cells(second).dtype == float)


def for_trials(forces: Record, members: Mapping[int, Member]) -> Record:
    """Forces in which each trial spandrel has the rows of the one that it stands for, under the trial's number."""
    fields = dict(forces.fields)
    for name, table in forces.fields.items():
        if isinstance(table, Table) and {"story", "spandrel"} <= table.columns.keys():
            rows = _rows_by_place(table, "spandrel")
            picked = {n: rows.get((folded(one.story), folded(one.name)), ()) for n, one in members.items()}
            taken = table.take(np.array([row for own in picked.values() for row in own], np.intp))
            names = objects([str(number) for number, own in picked.items() for _ in own])
            fields[name] = replace(taken, columns={**taken.columns, "spandrel": names})
    return replace(forces, fields=fields)
