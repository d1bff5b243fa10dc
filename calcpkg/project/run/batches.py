"""Runs a sheet on whole columns of a table, and gathers what it finds for each member."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.batch import SplitBatch, rows_by_group
from calcpkg.language.divided import BatchScope, Rows
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope, unlisted
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Table, Value, objects, take
from calcpkg.project.files.sheets import Sheet
from calcpkg.project.grouping import MAX_MEMBERS, Members
from calcpkg.project.results import SheetRun
from calcpkg.project.run.batch import Batch, Caveats, ReachedLine, RunAloneError, Said
from calcpkg.project.run.binding import InputScopes
from calcpkg.project.run.member_values import MemberValues
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.units.quantity import Quantity

ROWS_AT_ONCE = 150_000  # bounds the memory of a run

RunSheet: TypeAlias = Callable[[syntax.Use, CallFrame, InputScopes, Scope], SheetRun]


@dataclass(frozen=True)
class ScheduleJob:
    use: syntax.Use  # its tag is the schedule's full name
    sheet: Sheet
    frame: CallFrame
    table: Table
    members: Members
    run_sheet: RunSheet
    scopes: list[str]  # the name of each member's scope
    around: Callable[[Rows], Scope]  # what some members see besides their columns
    refused: dict[int, str] = field(default_factory=dict)  # why, for the members that take the fallback sheet


@dataclass
class Gathered:
    checks: list[list[CheckResult]]  # for each member
    words: list[list[Callable[[int], Caveats]]]  # likewise: as in `Said`
    values: MemberValues
    said: dict[ReachedLine, list[int]] = field(default_factory=dict)  # the members that each such line applies to
    unbatched: list[int] = field(default_factory=list)  # members that could only be run alone
    given_at: dict[str, Source] = field(default_factory=dict)

    @staticmethod
    def empty(members: int) -> "Gathered":
        return Gathered([[] for _ in range(members)], [[] for _ in range(members)], MemberValues(members))

    def caveats(self, number: int) -> Caveats:
        return Caveats.of_all(words(number) for words in self.words[number])


def run_batches(job: ScheduleJob, gathered: Gathered) -> Iterator[tuple[int, list[int]]]:
    """After each batch, gives how many members it finished, and the numbers of those that must be run alone."""
    waiting = list(_stackable(job.members))[::-1]
    while waiting:
        numbers = waiting.pop()
        try:
            _run_together(job, numbers, gathered)
        except SplitBatch as split:  # on the sheet's inputs; a statement deals with its own
            waiting += [numbers[rows] for rows in reversed(rows_by_group(split.groups))]
        except LimitExceededError:
            raise
        except InputError:
            if len(numbers) == 1:
                yield 1, numbers.tolist()
            else:
                waiting += reversed(np.array_split(numbers, 2))
        except RunAloneError as error:
            alone = sorted(set(error.numbers))
            yield len(alone), alone
            waiting += [rest] if len(rest := np.setdiff1d(numbers, alone)) else []
        else:
            yield len(numbers), []


def _stackable(members: Members) -> Iterator[Rows]:
    """Members with equal numbers of rows, so that their columns stack."""
    counts = np.array([len(rows) for rows in members.rows])
    for count in np.unique(counts):
        numbers = np.flatnonzero(counts == count)
        yield from np.array_split(numbers, -(-len(numbers) // max(1, ROWS_AT_ONCE // count)))


def _run_together(job: ScheduleJob, numbers: Rows, gathered: Gathered) -> None:
    outer = job.frame.state.batch
    batch = Batch(numbers, job.use.tag, job.scopes, outer.outside if outer else job.frame.scope)
    frame, scope = scratch_frame(job.frame, batch), BatchScope(job.use.tag)
    views = input_scopes(job, np.stack([job.members.rows[n] for n in numbers]), job.around(numbers))
    run = job.run_sheet(job.use, frame, views, scope)
    checks: dict[int, list[CheckResult]] = {number: [] for number in numbers.tolist()}
    for members, found in batch.log:
        if not isinstance(found, Said):
            for number, check in zip(members.tolist(), found, strict=True):
                checks[number].append(check)
    if twice := [number for number, own in checks.items() if len({check.name for check in own}) < len(own)]:
        raise RunAloneError(twice)
    for number, own in checks.items():
        gathered.checks[number] = own
    for members, found in batch.log:
        if isinstance(found, Said) and found.line:
            gathered.said.setdefault(found.line, []).extend(members.tolist())
        if isinstance(found, Said) and found.words:
            for number in members.tolist():
                gathered.words[number].append(found.words)
    gathered.given_at |= run.given_at
    gathered.values.add(numbers, scope, job.sheet, frame.state.values)


def input_scopes(job: ScheduleJob, rows: NDArray[np.intp], around: Scope) -> InputScopes:
    """`rows` are those of one member, or a 2-D array of those of several."""
    first = rows[:, :1] if rows.ndim == 2 else rows[0]
    columns = job.table.columns
    whole = {name: take(column, rows if rows.shape[-1] > 1 else first) for name, column in columns.items()}
    single = unlisted(whole | {name: take(columns[name], first) for name in job.members.constant}, around)
    single.whole_columns = whole
    return InputScopes(single, unlisted(whole, around))


def scratch_frame(frame: CallFrame, batch: Batch | None) -> CallFrame:
    """A frame whose values and checks do not enter the results."""
    state = frame.state
    names = replace(state.names, operations=0, handled=0, failed=set(state.names.failed))
    scratch = RunState(state.folder, state.context, names, sheets=state.sheets, batch=batch, trial=state.trial)
    scratch.printing = state.printing
    names.place_of = state.names.place_of
    return replace(frame, state=scratch)


def count_inner_members(frame: CallFrame, members: int) -> None:
    frame.inner_members.append(members)
    if sum(frame.inner_members) > MAX_MEMBERS:
        message = f"the schedules within this schedule have more than {MAX_MEMBERS:,} members in all"
        raise LimitExceededError(message, frame.via)


def own_columns(job: ScheduleJob, checks: list[list[CheckResult]]) -> dict[str, Value]:
    """The vectors that a schedule has whatever its sheet: the members' names, ratios and keys."""
    first_rows = np.array([rows[0] for rows in job.members.rows])
    governing = [max(own, key=lambda check: check.severity, default=None) for own in checks]
    ratios = [check.ratio if check and check.ratio is not None else np.nan for check in governing]
    keys = {key: take(job.table.field(key), first_rows) for key in job.members.key_names if key in job.table.columns}
    return {"member": objects(job.members.names), "ratio": Quantity(np.array(ratios)), **keys}
