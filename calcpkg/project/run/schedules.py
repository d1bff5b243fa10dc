"""Runs a sheet for every member of a table, on whole columns; then once more for each member that is printed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from itertools import islice
from operator import attrgetter
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, InputErrors, Notice, Source
from calcpkg.language import syntax
from calcpkg.language.batch import SplitBatch
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope, unlisted
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Table, Value, objects, take
from calcpkg.progress import Progress
from calcpkg.project.files.sheets import Sheet
from calcpkg.project.grouping import MAX_MEMBERS, Members, group_rows
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import Member, Schedule, SheetRun
from calcpkg.project.run.batch import Batch, ReachedLine
from calcpkg.project.run.binding import InputScopes, refuse_near_misses
from calcpkg.project.run.member_values import MemberValues
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.project.run.warnings import merge_member_warnings
from calcpkg.units.quantity import Quantity

MAX_IN_FULL = 100  # a wall takes about 15 pages, and a first trial can fail a thousand
ROWS_AT_ONCE = 150_000  # bounds the memory of a run
_all_but_the_name = attrgetter(*(field.name for field in fields(CheckResult)[1:]))  # `replace` takes five times as long

RunSheet: TypeAlias = Callable[[syntax.Use, CallFrame, InputScopes, Scope], SheetRun]


class _RefusedError(Exception):
    """A member's inputs are refused, and the schedule has a fallback sheet for it."""


@dataclass(frozen=True)
class _Job:
    use: syntax.Use
    sheet: Sheet
    frame: CallFrame
    table: Table
    members: Members
    run_sheet: RunSheet
    refused: dict[int, str] = field(default_factory=dict)  # why, for the members that take the fallback sheet


@dataclass
class _Gathered:
    checks: list[list[CheckResult]]  # for each member
    values: MemberValues
    progress: Progress
    said: dict[ReachedLine, list[int]] = field(default_factory=dict)  # the members that each such line applies to
    unbatched: list[int] = field(default_factory=list)  # members that could only be run alone
    given_at: dict[str, Source] = field(default_factory=dict)


def run_schedule(use: syntax.Use, frame: CallFrame, scope: Scope, run_sheet: RunSheet) -> Schedule:
    """Enters the schedule and its checks in the run's state, and gives `scope` the vectors over its members.

    `use.tag` is the schedule's full name. `run_sheet` is passed in because a sheet may itself run a schedule.
    """
    state = frame.state
    used_before = set(state.names.used)
    state.names.used.clear()
    try:
        job = _prepare(use, frame, run_sheet)
        gathered, members, runs = _run_members(job)
        uses = sorted(name for name in state.names.used if not name.startswith((f"{use.tag}.", f"{use.tag}[")))
    finally:
        state.names.used |= used_before
    gathered.values.assign(replace(frame, scope=scope), job.sheet, _own_columns(job, gathered.checks), use.source)
    if not frame.in_schedule:
        state.context.records.append(_record(job, gathered))
    schedule = Schedule(
        job.sheet.name,
        job.sheet.title,
        use.tag,
        job.members.key_names,
        members,
        use.source,
        use.display,
        tuple(uses),
        tuple(dict.fromkeys(text for run in runs for text in run.unchecked)),
        tuple(dict.fromkeys(text for run in runs for text in run.unconfirmed)),
        frame.remark(use.remark),
    )
    state.effects.schedules.append(schedule)
    return schedule


def _prepare(use: syntax.Use, frame: CallFrame, run_sheet: RunSheet) -> _Job:
    state = frame.state
    assert use.table is not None
    if state.batch:  # each member may have a table of its own, so it is run alone
        if state.batch.members > 1:
            raise SplitBatch(np.arange(state.batch.members))
        raise InputError("a batch cannot run a schedule")
    if other := next(
        (one for one in (*state.earlier.schedules, *state.effects.schedules) if one.scope == use.tag), None
    ):
        message = f"{use.tag} is already a schedule, at {other.source}"
        raise InputError(message, frame.via or use.source, "give it another tag")
    sheet = frame.sheet_to_run(use)
    try:
        table = conform(frame.evaluate(use.table).value, Kind("table"), "what follows `for`", state.context)
        refuse_near_misses(use, sheet, dict.fromkeys(table.columns), "column")
        members = group_rows(table, use.keys, state.context.style)
    except InputError as error:
        raise error.at(use.table.source) from None
    if frame.in_schedule:
        frame.inner_members.append(len(members.names))
        if sum(frame.inner_members) > MAX_MEMBERS:
            message = f"the schedules within this schedule have more than {MAX_MEMBERS:,} members in all"
            raise LimitExceededError(message, frame.via)
    return _Job(use, sheet, frame, table, members, run_sheet)


def _record(job: _Job, gathered: _Gathered) -> ScheduleRecord:
    values = gathered.values
    columns = {".".join(path): column for path, column in values.columns().items()}
    source, within = job.frame.via or job.use.source, job.frame.sheets
    return ScheduleRecord(
        job.sheet.name,
        job.use.tag,
        source,
        job.table,
        job.members,
        columns,
        values.peaks,
        within,
        gathered.given_at,
        values.vectors,
    )


def _run_members(job: _Job) -> tuple[_Gathered, tuple[Member, ...], list[SheetRun]]:
    """What the batches found, a row for each member, and the runs of those that were run alone."""
    use, frame, members, state = job.use, job.frame, job.members, job.frame.state
    with Progress(f"Checking {use.tag}", len(members.names)) as progress:
        gathered = _Gathered([[] for _ in members.names], MemberValues(len(members.names)), progress)
        for numbers in _batches(members):
            _run_together(job, numbers, Batch(len(numbers)), gathered)
    if state.trial:
        return gathered, _enter_trials(job, gathered), []
    printed = _members_to_print(job, gathered.checks)
    rows, notices = [], len(state.context.notices)
    for number, name in enumerate(members.names):
        before = len(state.checks)
        run = _run_alone(job, number, frame, Scope(_scope_name(job, number))) if number in printed else None
        if run:  # what is printed is what counts
            gathered.checks[number] = list(islice(reversed(state.checks.values()), len(state.checks) - before))[::-1]
        state.checks.update((check.name, check) for check in gathered.checks[number])
        rows.append(Member(name, members.keys[number], tuple(check.name for check in gathered.checks[number]), run))
    runs = [*(row.run for row in rows if row.run), *_runs_for_texts(job, gathered, printed)]
    state.context.notices[notices:] = merge_member_warnings(
        use.tag, state.context.notices[notices:], _warned(job, gathered)
    )
    return gathered, tuple(rows), runs


def _enter_trials(job: _Job, gathered: _Gathered) -> tuple[Member, ...]:
    """Enters the checks and warnings as the batches found them, and runs no member again."""
    state, members = job.frame.state, job.members
    for line, numbers in gathered.said.items():
        for number in numbers if line.warning else ():
            scope = _scope_name(job, number) + line.scope.removeprefix(job.use.tag)
            state.context.notices.append(Notice("", line.source, line.warning, scope))
    state.checks.update((check.name, check) for checks in gathered.checks for check in checks)
    names = (tuple(check.name for check in checks) for checks in gathered.checks)
    return tuple(Member(*one, None) for one in zip(members.names, members.keys, names, strict=True))


def _members_to_print(job: _Job, checks: list[list[CheckResult]]) -> set[int]:
    """The governing member, those that fail, and any that `explain` asks about."""
    state = job.frame.state
    worst = [max((check.severity for check in own), default=(0, -3.0)) for own in checks]
    order = sorted(range(len(worst)), key=worst.__getitem__, reverse=True)
    wanted = {n for n in order if any(name.startswith(f"{_scope_name(job, n)}.") for name in state.wanted)}
    if job.use.display == "hide":
        return wanted
    eligible = order if state.every_failure else order[:MAX_IN_FULL]
    return {order[0], *wanted, *(number for number in eligible if worst[number][0])}


def _runs_for_texts(job: _Job, gathered: _Gathered, printed: set[int]) -> Iterator[SheetRun]:
    """A batch fills in no text. So for each line that no printed member reached, one that did is run alone."""
    chosen = set(gathered.unbatched) - printed
    for numbers in gathered.said.values():
        if numbers and printed.isdisjoint(numbers) and chosen.isdisjoint(numbers):
            chosen.add(min(numbers))
    for number in sorted(chosen):
        yield _run_alone(job, number, _scratch(job.frame, None), Scope(_scope_name(job, number)))


def _warned(job: _Job, gathered: _Gathered) -> dict[str, list[str]]:
    """The names of the members that have each warning, by its name for the whole schedule."""
    numbers: dict[str, set[int]] = {}
    for line, members in gathered.said.items():
        if line.warning:
            name = f"{job.use.tag}[*]{line.scope.removeprefix(job.use.tag)}.{line.warning}"
            numbers.setdefault(name, set()).update(members)
    return {name: [job.members.names[number] for number in sorted(found)] for name, found in numbers.items()}


def _batches(members: Members) -> Iterator[NDArray[np.intp]]:
    """Members with equal numbers of rows, so that their columns stack."""
    counts = np.array([len(rows) for rows in members.rows])
    for count in np.unique(counts):
        numbers = np.flatnonzero(counts == count)
        yield from np.array_split(numbers, -(-len(numbers) // max(1, ROWS_AT_ONCE // count)))


def _views(job: _Job, rows: NDArray[np.intp]) -> InputScopes:
    """`rows` are those of one member, or a 2-D array of those of several."""
    first = rows[:, :1] if rows.ndim == 2 else rows[0]
    columns = job.table.columns
    whole = {name: take(column, rows if rows.shape[-1] > 1 else first) for name, column in columns.items()}
    single = unlisted(whole | {name: take(columns[name], first) for name in job.members.constant}, job.frame.scope)
    single.whole_columns = whole
    return InputScopes(single, unlisted(whole, job.frame.scope))


def _scratch(frame: CallFrame, batch: Batch | None) -> CallFrame:
    state = frame.state
    names = replace(state.names, operations=0, handled=0, failed=set(state.names.failed))
    scratch = RunState(state.folder, state.context, names, sheets=state.sheets, batch=batch, trial=state.trial)
    names.place_of = state.names.place_of
    return replace(frame, state=scratch)


def _run_together(job: _Job, numbers: NDArray[np.intp], batch: Batch, gathered: _Gathered) -> None:
    """Runs the members `numbers` as one batch.

    Where they disagree, each group goes on by itself from what is known so far. An error does not say whose it is, so
    the batch is halved until the member is found.
    """
    frame, scope = _scratch(job.frame, batch), Scope(job.use.tag)
    try:
        run = job.run_sheet(job.use, frame, _views(job, np.stack([job.members.rows[n] for n in numbers])), scope)
    except SplitBatch as split:
        groups = split.groups
    except LimitExceededError:
        raise
    except InputError:
        if len(numbers) == 1:  # alone, it either gives an error in its own terms or goes through
            _gather_alone(job, int(numbers[0]), gathered)
            return
        groups = np.arange(len(numbers)) * 2 // len(numbers)
    else:
        for name, checks in batch.checks.items():
            for number, check in zip(numbers, checks, strict=True):
                own = f"{_scope_name(job, number)}{name.removeprefix(job.use.tag)}"
                gathered.checks[number].append(CheckResult(own, *_all_but_the_name(check)))
        gathered.given_at |= run.given_at
        for key, applies in batch.said.items():
            gathered.said.setdefault(key, []).extend(numbers[applies].tolist())
        gathered.values.add(numbers, scope, job.sheet, frame.state.values)
        gathered.progress.advance(len(numbers))
        return
    del frame, scope
    for group in np.unique(groups):
        _run_together(job, numbers[groups == group], batch.narrowed(groups == group), gathered)


def _gather_alone(job: _Job, number: int, gathered: _Gathered) -> None:
    frame, scope = _scratch(job.frame, None), Scope(_scope_name(job, number))
    notices = len(frame.state.context.notices)
    try:
        gathered.given_at |= _run_alone(job, number, frame, scope, may_refuse=True).given_at
    except _RefusedError:
        del frame.state.context.notices[notices:]
        _gather_alone(job, number, gathered)
        return
    if not frame.state.trial:
        del frame.state.context.notices[notices:]  # it is run again for its texts
    gathered.unbatched.append(number)
    gathered.checks[number] = list(frame.state.checks.values())
    if number not in job.refused:
        gathered.values.add(np.array([number]), scope, job.sheet, frame.state.values)


def _use_for(job: _Job, number: int) -> syntax.Use:
    """The schedule's own sheet, or its fallback for a member that the sheet has refused."""
    if number not in job.refused:
        return job.use
    source = job.use.source
    reason = syntax.Constant(source, job.refused[number])
    line = syntax.Assign(source, syntax.NO_REMARK, "reason", reason, syntax.ResultFormat(), "hide")
    return replace(job.use, sheet=job.use.fallback, given=(line,))


def _scope_name(job: _Job, number: int) -> str:
    return f"{job.use.tag}[{job.members.names[number]}]"


def _run_alone(job: _Job, number: int, frame: CallFrame, scope: Scope, *, may_refuse: bool = False) -> SheetRun:
    rows, names = job.members.rows[number], frame.state.names
    spent, names.operations = names.operations, 0
    try:
        return job.run_sheet(_use_for(job, number), frame, _views(job, rows), scope)
    except LimitExceededError:
        raise
    except InputError as error:
        if job.use.fallback and may_refuse and number not in job.refused:
            job.refused[number] = f"{job.sheet.name} refuses it: {'; '.join(one.message for one in error.errors)}"
            raise _RefusedError from None
        place = job.table.row_source(int(rows[0]))
        member = f"{job.members.names[number]}{f' ({place})' if place else ''}"
        raise InputErrors(
            InputError(f"{one.message}, for {member}", one.source, one.hint) for one in error.errors
        ) from None
    finally:
        names.operations = spent


def _own_columns(job: _Job, checks: list[list[CheckResult]]) -> dict[str, Value]:
    first_rows = np.array([rows[0] for rows in job.members.rows])
    governing = [max(own, key=lambda check: check.severity, default=None) for own in checks]
    ratios = [check.ratio if check and check.ratio is not None else np.nan for check in governing]
    keys = {key: take(job.table.field(key), first_rows) for key in job.members.key_names if key in job.table.columns}
    return {"member": objects(job.members.names), "ratio": Quantity(np.array(ratios)), **keys}
