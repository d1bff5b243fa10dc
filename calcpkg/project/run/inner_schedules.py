"""Runs a schedule within a batch, such as the legs of many walls.

Each member of the batch has a table of its own. The tables are put end to end, and all their members run together.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.language import syntax
from calcpkg.language.batch import SplitBatch, uniform
from calcpkg.language.divided import BatchScope, Entry, NoValue, Rows, joined, part_of
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.scope import Scope
from calcpkg.language.values import Column, Record, Table, Value, cells, like, take
from calcpkg.project.grouping import Members, group_rows
from calcpkg.project.run.batch import Batch, Caveats, RunAloneError, Said
from calcpkg.project.run.batches import Gathered, RunSheet, ScheduleJob, count_inner_members, own_columns, run_batches
from calcpkg.project.run.binding import refuse_near_misses
from calcpkg.project.run.member_values import MemberValues
from calcpkg.project.run.selection import members_to_hear, members_to_print, merged_caveats
from calcpkg.project.run.state import CallFrame


def run_inner_schedule(use: syntax.Use, frame: CallFrame, batch: Batch, run_sheet: RunSheet) -> Record:
    """Logs its checks as those of the batch's members, and gives the vectors over its own members.

    `use.tag` is the schedule's full name.
    """
    sheet, (table, members, counts) = frame.sheet_to_run(use), _end_to_end(use, frame, batch)
    refuse_near_misses(use, sheet, dict.fromkeys(table.columns), "column")
    count_inner_members(frame, len(members.names))
    owners, prefixes = np.repeat(np.arange(batch.members), counts), batch.own_names(use.tag)
    scopes = [f"{prefixes[owner]}[{name}]" for owner, name in zip(owners.tolist(), members.names, strict=True)]
    job = ScheduleJob(
        use, sheet, frame, table, members, run_sheet, scopes, lambda numbers: part_of(frame.scope, owners[numbers])
    )
    gathered, numbers = Gathered.empty(len(owners)), batch.numbers[owners]
    for _, alone in run_batches(job, gathered):
        if alone:
            raise RunAloneError(numbers[alone].tolist())
    checks = [check for own in gathered.checks for check in own]
    batch.log.append((np.repeat(numbers, [len(own) for own in gathered.checks]), checks))
    for line, reached in gathered.said.items():
        scope = f"{use.tag}[*]{line.scope.removeprefix(use.tag)}"
        batch.log.append((np.unique(numbers[reached]), Said(line._replace(scope=scope), None)))

    def words(number: int) -> Caveats:
        positions = np.flatnonzero(numbers == number)
        own = range(positions[0], positions[-1] + 1)
        heard = [gathered.caveats(n) for n in members_to_hear(gathered, own, members_to_print(job, gathered, own))]
        return merged_caveats(job, gathered, own, batch.own_name(use.tag, number), heard)

    batch.log.append((batch.numbers, Said(None, words)))
    others = {
        name: column
        for name, column in own_columns(job, gathered.checks).items()
        if (name,) not in gathered.values.runs or sheet.is_working(name)
    }
    return _Vectors(gathered.values, others, np.split(np.arange(len(owners)), np.cumsum(counts)[:-1])).record(use.tag)


def _end_to_end(use: syntax.Use, frame: CallFrame, batch: Batch) -> tuple[Table, Members, list[int]]:
    """One table for the whole batch, its members, and how many of them each member of the batch has."""
    context, expr = frame.state.context, use.table
    assert expr is not None

    def table_in(scope: Scope) -> Table:
        return conform(uniform(frame.evaluate(expr, scope).value), Kind("table"), "what follows `for`", context)

    found = frame.for_groups(frame.scope, table_in)
    tables = [table for _, table in found]
    grouped = [group_rows(table, use.keys, context.style) for table in tables]
    layouts = [_layout(table, members) for table, members in zip(tables, grouped, strict=True)]
    chosen = np.empty(batch.members, np.intp)
    for number, (rows, _) in enumerate(found):
        chosen[rows] = number
    if len(set(layouts)) > 1:
        raise SplitBatch(np.array([layouts.index(layout) for layout in layouts])[chosen])
    columns: dict[str, Column] = {
        name: like(column, np.concatenate([cells(table.columns[name]) for table in tables]))
        for name, column in tables[0].columns.items()
    }
    starts, each = np.cumsum([0, *map(len, tables)]), chosen.tolist()
    members = replace(
        grouped[0],
        keys=[key for number in each for key in grouped[number].keys],
        names=[name for number in each for name in grouped[number].names],
        rows=[rows + starts[number] for number in each for rows in grouped[number].rows],
    )
    return Table(columns), members, [len(grouped[number].names) for number in each]


def _layout(table: Table, members: Members) -> Hashable:
    """Equal for tables that can be put end to end."""
    columns = tuple(
        (name, cells(column).dtype, getattr(column, "dimension", None), getattr(column, "unit", None))
        for name, column in table.columns.items()
    )
    return columns, members.key_names, members.constant


@dataclass(frozen=True)
class _Vectors:
    """What the inner members computed, as a vector for each member of the batch. Each is made when it is read."""

    values: MemberValues
    others: Mapping[str, Value]
    owned: list[Rows]  # the numbers of each member's inner members

    def record(self, name: str, path: tuple[str, ...] = ()) -> Record:
        return BatchScope(name, fetch=lambda symbol: self._entry((*path, symbol))).as_record()

    def _entry(self, path: tuple[str, ...]) -> Entry:
        whole = self.others.get(path[0]) if len(path) == 1 else None
        if whole is None and path not in self.values.runs:
            is_sheet = any(other[: len(path)] == path for other in self.values.runs)
            return self.record("", path) if is_sheet else NoValue.UNASSIGNED
        whole = self.values.complete_column(path) if whole is None else whole
        vectors = [
            self.values.column_of(path, numbers) if whole is None else take(whole, numbers)  # type: ignore[arg-type]
            for numbers in self.owned
        ]
        return joined([(np.array([n]), NoValue.UNASSIGNED if v is None else v) for n, v in enumerate(vectors)])
