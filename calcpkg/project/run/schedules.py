"""Runs a sheet for every member of a table, on whole columns; then once more for each member that is printed."""

from dataclasses import replace
from itertools import islice

import numpy as np

from calcpkg.errors import InputError, InputErrors, Notice
from calcpkg.language import syntax
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope
from calcpkg.progress import Progress
from calcpkg.project.grouping import group_rows
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import Member, Schedule, SheetRun
from calcpkg.project.run.batch import Caveats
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
from calcpkg.project.run.reuse import MembersRun, run_or_reuse
from calcpkg.project.run.selection import members_asked_for, members_to_hear, members_to_print, merged_caveats
from calcpkg.project.run.state import CallFrame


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
        gathered, members, caveats = run_or_reuse(job, _run_members)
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
        tuple(caveats.unchecked),
        tuple(caveats.unconfirmed),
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
        if state.select and not frame.in_schedule:
            table = state.select(use, frame, table)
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


def _run_members(job: ScheduleJob) -> MembersRun:
    """What the batches found, a row for each member, and the caveats of the schedule."""
    use, frame, members, state = job.use, job.frame, job.members, job.frame.state
    gathered = Gathered.empty(len(members.names))
    with Progress(f"Checking {use.tag}", len(members.names)) as progress:
        for finished, alone in run_batches(job, gathered):
            for number in alone:
                _gather_alone(job, number, gathered)
            progress.advance(finished)
    if state.trial:
        return gathered, _enter_trials(job, gathered), Caveats()
    numbers = range(len(members.names))
    printed = members_to_print(job, gathered, numbers)
    in_full, rows, heard = {*(printed if state.printing else printed[:1]), *members_asked_for(job)}, [], {}
    for number, name in enumerate(members.names):
        before, run = len(state.checks), None
        if number in in_full:  # what is printed is what counts
            run, heard[number] = _with_caveats(job, number, frame, Scope(job.scopes[number]))
            gathered.checks[number] = list(islice(reversed(state.checks.values()), len(state.checks) - before))[::-1]
        state.checks.update((check.name, check) for check in gathered.checks[number])
        rows.append(Member(name, members.keys[number], tuple(check.name for check in gathered.checks[number]), run))
    listed = [heard.get(n) or _caveats_of(job, gathered, n) for n in members_to_hear(gathered, numbers, printed)]
    caveats = merged_caveats(job, gathered, numbers, use.tag, listed)
    state.context.notices.extend(caveats.notices)
    return gathered, tuple(rows), caveats


def _caveats_of(job: ScheduleJob, gathered: Gathered, number: int) -> Caveats:
    notices = job.frame.state.context.notices
    before = len(notices)
    try:
        return gathered.caveats(number)
    except InputError:  # alone, it either gives the error in its own terms or goes through
        del notices[before:]
        return _with_caveats(job, number, scratch_frame(job.frame, None), Scope(job.scopes[number]))[1]


def _with_caveats(
    job: ScheduleJob, number: int, frame: CallFrame, scope: Scope, *, may_refuse: bool = False
) -> tuple[SheetRun, Caveats]:
    """Runs a member alone, and takes its warnings back out of the project's, to be merged with the other members'."""
    notices = frame.state.context.notices
    before = len(notices)
    try:
        run = _run_alone(job, number, frame, scope, may_refuse=may_refuse)
        return run, Caveats(notices[before:], run.unchecked, run.unconfirmed)
    finally:
        del notices[before:]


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


def _gather_alone(job: ScheduleJob, number: int, gathered: Gathered) -> None:
    frame, scope = scratch_frame(job.frame, None), Scope(job.scopes[number])
    try:
        run, caveats = _with_caveats(job, number, frame, scope, may_refuse=True)
    except _RefusedError:
        _gather_alone(job, number, gathered)
        return
    if frame.state.trial:
        frame.state.context.notices.extend(caveats.notices)
    gathered.given_at |= run.given_at
    gathered.words[number] = [lambda _: caveats]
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
