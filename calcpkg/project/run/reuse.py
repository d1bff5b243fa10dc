"""Lets `watch` keep what a schedule found, when the sheet around it runs again but hands it the same values.

`building/walls` runs again after any change to its structure, a beam's bars included. Its schedules are given tables
of piers, and they are the bulk of its work. No other command keeps anything.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from calcpkg.errors import InputError
from calcpkg.language.scope import WatchedScope
from calcpkg.project.files.sheets import Sheet
from calcpkg.project.results import Member
from calcpkg.project.run.batch import Caveats
from calcpkg.project.run.batches import Gathered, ScheduleJob
from calcpkg.project.run.effects import Effects
from calcpkg.project.run.sameness import Sameness
from calcpkg.project.run.state import CallFrame

MembersRun: TypeAlias = tuple[Gathered, tuple[Member, ...], Caveats]


@dataclass(frozen=True, eq=False)
class _Kept:
    given: tuple[object, ...]
    read: Mapping[str, object]  # the names that it looked up around it
    sheets: Mapping[str, Sheet]
    effects: Effects
    found: MembersRun


def run_or_reuse(job: ScheduleJob, run: Callable[[ScheduleJob], MembersRun]) -> MembersRun:
    """A schedule that stands in a chapter is a block of its own, and is replayed or run as one."""
    frame, state = job.frame, job.frame.state
    if state.kept_schedules is None or not frame.sheets or frame.in_schedule:
        return run(job)
    given = job.use, job.table, frame.via, frame.sheets
    kept = state.kept_schedules.pop(job.use.tag, None)
    if isinstance(kept, _Kept) and _holds(kept, given, job):
        state.effects.add(kept.effects)
    else:
        scope, mark = WatchedScope(frame.scope.name, frame.scope), state.effects.sizes()
        found = run(replace(job, frame=replace(frame, scope=scope), around=lambda _: scope))
        read = {name: _as_read(name, frame) for name in scope.asked}
        # A file that the block read earlier may have served it from a cache.
        sheets = {sheet.file for sheet in state.sheets.values()}
        files = {file: digest for file, digest in state.effects.digests.items() if file not in sheets}
        effects = replace(state.effects.since(mark), digests=files)
        kept = _Kept(given, read, dict(state.sheets), effects, found)
    state.kept_schedules[job.use.tag] = kept
    return kept.found


def _as_read(name: str, frame: CallFrame) -> object:
    if holder := frame.scope.reader(name):
        return holder.values[name], holder.full_name(name), frame.given_at.get(name)
    return name in frame.scope.skipped


def _holds(kept: _Kept, given: tuple[object, ...], job: ScheduleJob) -> bool:
    same, state = Sameness(), job.frame.state
    if not same(kept.given, given) or not all(same(v, _as_read(n, job.frame)) for n, v in kept.read.items()):
        return False
    folder = replace(state.folder, digests={}, notices=[])
    try:
        for file in kept.effects.digests:
            folder.read(file)
        return folder.digests == kept.effects.digests and all(
            state.sheet(name, job.use.source) == sheet for name, sheet in kept.sheets.items()
        )
    except InputError:
        return False
