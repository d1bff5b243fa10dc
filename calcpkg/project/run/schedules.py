"""Runs a sheet for every member of a table, on whole columns; then once more for each member that is printed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from calcpkg.errors import InputError, InputErrors, Notice
from calcpkg.language import syntax
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope
from calcpkg.language.steps import CheckResult
from calcpkg.progress import Progress
from calcpkg.project.grouping import group_rows
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import Member, Schedule, SheetRun
from calcpkg.project.run.batches import (
    Gathered,
    RunSheet,
    ScheduleJob,
    count_inner_members,
    input_scopes,
    own_columns,
    run_batches,
    scratch_frame,
)
from calcpkg.project.run.binding import refuse_near_misses
from calcpkg.project.run.state import CallFrame
from calcpkg.project.run.warnings import merge_member_warnings

MAX_IN_FULL = 100  # a wall takes about 15 pages, and a first trial can fail a thousand


class _RefusedError(Exception):
    """A member's inputs are refused, and the schedule has a fallback sheet for it."""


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
    gathered.values.assign(replace(frame, scope=scope), job.sheet, own_columns(job, gathered.checks), use.source)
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


def _prepare(use: syntax.Use, frame: CallFrame, run_sheet: RunSheet) -> ScheduleJob:
    state = frame.state
    assert use.table is not None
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
        count_inner_members(frame, len(members.names))
    scopes = [f"{use.tag}[{name}]" for name in members.names]
    return ScheduleJob(use, sheet, frame, table, members, run_sheet, scopes, lambda _: frame.scope)


def _record(job: ScheduleJob, gathered: Gathered) -> ScheduleRecord:
    values = gathered.values
    columns = {".".join(path): column for path, column in values.columns.items()}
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


def _run_members(job: ScheduleJob) -> tuple[Gathered, tuple[Member, ...], list[SheetRun]]:
    """What the batches found, a row for each member, and the runs of those that were run alone."""
    use, frame, members, state = job.use, job.frame, job.members, job.frame.state
    gathered = Gathered.empty(len(members.names))
    with Progress(f"Checking {use.tag}", len(members.names)) as progress:
        for finished, alone in run_batches(job, gathered):
            for number in alone:
                _gather_alone(job, number, gathered)
            progress.advance(finished)
    if state.trial:
        return gathered, _enter_trials(job, gathered), []
    printed = _members_to_print(job, gathered.checks)
    rows, notices = [], len(state.context.notices)
    for number, name in enumerate(members.names):
        before = len(state.checks)
        run = _run_alone(job, number, frame, Scope(job.scopes[number])) if number in printed else None
        if run:  # what is printed is what counts
            gathered.checks[number] = list(islice(reversed(state.checks.values()), len(state.checks) - before))[::-1]
        state.checks.update((check.name, check) for check in gathered.checks[number])
        rows.append(Member(name, members.keys[number], tuple(check.name for check in gathered.checks[number]), run))
    runs = [*(row.run for row in rows if row.run), *_runs_for_texts(job, gathered, printed)]
    state.context.notices[notices:] = merge_member_warnings(
        use.tag, state.context.notices[notices:], _warned(job, gathered)
    )
    return gathered, tuple(rows), runs


def _enter_trials(job: ScheduleJob, gathered: Gathered) -> tuple[Member, ...]:
    """Enters the checks and warnings as the batches found them, and runs no member again."""
    state, members = job.frame.state, job.members
    for line, numbers in gathered.said.items():
        for number in numbers if line.warning else ():
            scope = job.scopes[number] + line.scope.removeprefix(job.use.tag)
            state.context.notices.append(Notice("", line.source, line.warning, scope))
    state.checks.update((check.name, check) for checks in gathered.checks for check in checks)
    names = (tuple(check.name for check in checks) for checks in gathered.checks)
    return tuple(Member(*one, None) for one in zip(members.names, members.keys, names, strict=True))


def _members_to_print(job: ScheduleJob, checks: list[list[CheckResult]]) -> set[int]:
    """The governing member, those that fail, and any that `explain` asks about."""
    state = job.frame.state
    worst = [max((check.severity for check in own), default=(0, -3.0)) for own in checks]
    order = sorted(range(len(worst)), key=worst.__getitem__, reverse=True)
    wanted = {n for n in order if any(name.startswith(f"{job.scopes[n]}.") for name in state.wanted)}
    if job.use.display == "hide":
        return wanted
    eligible = order if state.every_failure else order[:MAX_IN_FULL]
    return {order[0], *wanted, *(number for number in eligible if worst[number][0])}


def _runs_for_texts(job: ScheduleJob, gathered: Gathered, printed: set[int]) -> Iterator[SheetRun]:
    """A batch fills in no text. So for each line that no printed member reached, one that did is run alone."""
    chosen = set(gathered.unbatched) - printed
    for numbers in gathered.said.values():
        if numbers and printed.isdisjoint(numbers) and chosen.isdisjoint(numbers):
            chosen.add(min(numbers))
    for number in sorted(chosen):
        yield _run_alone(job, number, scratch_frame(job.frame, None), Scope(job.scopes[number]))


def _warned(job: ScheduleJob, gathered: Gathered) -> dict[str, list[str]]:
    """The names of the members that have each warning, by its name for the whole schedule."""
    numbers: dict[str, set[int]] = {}
    for line, members in gathered.said.items():
        if line.warning:
            name = f"{job.use.tag}[*]{line.scope.removeprefix(job.use.tag)}.{line.warning}"
            numbers.setdefault(name, set()).update(members)
    return {name: [job.members.names[number] for number in sorted(found)] for name, found in numbers.items()}


def _gather_alone(job: ScheduleJob, number: int, gathered: Gathered) -> None:
    frame, scope = scratch_frame(job.frame, None), Scope(job.scopes[number])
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


def _use_for(job: ScheduleJob, number: int) -> syntax.Use:
    """The schedule's own sheet, or its fallback for a member that the sheet has refused."""
    if number not in job.refused:
        return job.use
    source = job.use.source
    reason = syntax.Constant(source, job.refused[number])
    line = syntax.Assign(source, syntax.NO_REMARK, "reason", reason, syntax.ResultFormat(), "hide")
    return replace(job.use, sheet=job.use.fallback, given=(line,))


def _run_alone(job: ScheduleJob, number: int, frame: CallFrame, scope: Scope, *, may_refuse: bool = False) -> SheetRun:
    rows, names = job.members.rows[number], frame.state.names
    spent, names.operations = names.operations, 0
    try:
        return job.run_sheet(_use_for(job, number), frame, input_scopes(job, rows, job.frame.scope), scope)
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
