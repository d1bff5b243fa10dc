"""Lets `watch` skip the blocks that an edit cannot have changed, by replaying what they did in its last run.

A block is replayed if its text, its sheets and its files are the same, and every name that it looked up still comes
from the same input file or from a block of which that is true. The statements of a block with no tag
are replayed one by one, so `run/reuse.py` finds the same objects again. No other command replays anything.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeAlias

from calcpkg.errors import InputError, Notice, Source
from calcpkg.language.scope import Scope, WatchedScope
from calcpkg.project.files.blocks import CalcBlock
from calcpkg.project.files.sheets import Sheet, load_sheet
from calcpkg.project.load.blocks import BlockResult, run_block
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.project.results import Member, Part
from calcpkg.project.run.effects import Effects
from calcpkg.project.run.state import RunState

# What can hold a place in a chapter.
_PLACED = BlockResult | Effects | Part | Member | Notice | SheetRecord | ScheduleRecord
Origin: TypeAlias = tuple[object, ...]  # an input file's digest, then the marks of the blocks behind a name


@dataclass(frozen=True, eq=False)
class Recording:
    mark: object  # stands for its results, wherever the block has moved since
    line: int
    # What the block depended on.
    own: Origin  # of its tag's scope
    origins: Mapping[str, Origin]  # of the names that it looked up
    top_skipped: frozenset[str]
    sheets: Mapping[str, Sheet]
    result: BlockResult


@dataclass
class Recordings:
    """What one run keeps for the next, of one project with one set of overrides."""

    settings: str = ""  # the text of project.toml
    own_checks: set[str] = field(default_factory=set)  # a new one may take the name of a sheet's check
    # By file and text, and the position of the statement.
    blocks: dict[tuple[str, str, int], Recording] = field(default_factory=dict)
    schedules: dict[str, object] = field(default_factory=dict)  # as in `RunState`


class Replayer:
    """Runs or replays the blocks of one run, in their order."""

    def __init__(self, kept: Recordings, state: RunState, top: WatchedScope, blocks: Sequence[CalcBlock]) -> None:
        self._kept, self._state, self._top = kept, state, top
        digests = state.folder.digests
        settings = state.folder.read_settings()[1]
        if kept.settings != settings or not set(state.own_checks) <= kept.own_checks:
            kept.settings, kept.blocks, kept.schedules = settings, {}, {}
        kept.own_checks = set(state.own_checks)
        keys = {(block.source.file, block.text) for block in blocks}
        kept.blocks = {key: recording for key, recording in kept.blocks.items() if key[:2] in keys}
        state.kept_schedules = kept.schedules
        self._read: dict[str, str] | None = None  # the files that the running block has read, once any of it has run
        self._digests: dict[str, str] = {}  # of the files as they are in this run
        self._to_come = Counter(block.tag for block in blocks)
        self._origins: dict[str, Origin] = {name: (digests[place.file],) for name, place in top.sources.items()}

    def results_of(self, block: CalcBlock, scope: Scope) -> Iterator[BlockResult]:
        """Each must be applied before the next is asked for."""
        self._to_come[block.tag] -= 1
        self._read = None
        if block.tag or block.uses_sheet:
            yield self._result_of(block, slice(0, None), scope)
            return
        for position in range(len(block.statements)):
            yield self._result_of(block, slice(position, position + 1), scope)

    def _result_of(self, block: CalcBlock, part: slice, scope: Scope) -> BlockResult:
        key = block.source.file, block.text, part.start
        recording = self._kept.blocks.get(key)
        recording = recording if recording and self._holds(recording, scope) else None
        # Other blocks that moved are quick to run again, and their values may know their lines.
        if recording and recording.line != block.source.line and recording.result.effects.schedules:
            recording = self._kept.blocks[key] = _moved(recording, block)
        if not recording or recording.line != block.source.line:
            recording = self._record(block, part, recording.mark if recording else object(), scope)
            if not (self._state.errors or self._sees_ahead(recording) or _cites_another(recording, block)):
                self._kept.blocks[key] = recording
        for name in [block.tag] if block.tag else {*recording.result.assigned, *recording.result.working}:
            self._origins[name] = (*self._origins.get(name, ()), recording.mark)
        return recording.result

    def _sees_ahead(self, recording: Recording) -> bool:
        """A value can hold a tag's whole scope, and would then see what later blocks add to it."""
        return any(self._to_come[name] for name in recording.origins)

    def _holds(self, recording: Recording, scope: Scope) -> bool:
        if (
            recording.own != self._origins.get(scope.name, ())
            or any(self._origins.get(name, ()) != origin for name, origin in recording.origins.items())
            or recording.top_skipped != self._top.skipped
            or not scope.values.keys().isdisjoint(recording.result.assigned)
            or self._sees_ahead(recording)
        ):
            return False
        folder = replace(self._state.folder, digests={}, notices=[])
        try:
            if any(load_sheet(name, folder) != sheet for name, sheet in recording.sheets.items()):
                return False
            for file in recording.result.effects.digests.keys() - folder.digests.keys():
                if file not in self._digests:
                    folder.read(file)
                    self._digests[file] = folder.digests[file]
                folder.digests[file] = self._digests[file]
        except InputError:
            return False
        return folder.digests == recording.result.effects.digests

    def _record(self, block: CalcBlock, part: slice, mark: object, scope: Scope) -> Recording:
        state = self._state
        # A cache would hide what was read, so it serves only the block that filled it.
        if self._read is None:
            state.context.cache.clear()
        state.effects.digests.update(self._read or {})
        state.sheets.clear()
        self._top.asked.clear()
        top_skipped = frozenset(self._top.skipped)
        result = run_block(block, state, scope, part)
        self._read = result.effects.digests
        origins = {name: self._origins.get(name, ()) for name in self._top.asked}
        own = self._origins.get(scope.name, ())
        return Recording(mark, block.source.line, own, origins, top_skipped, dict(state.sheets), result)


def _lines(block: CalcBlock, first: int) -> range:
    return range(first, first + block.text.count("\n") + 1)


def _cites_another(recording: Recording, block: CalcBlock) -> bool:
    """Whether a warning points into another block, which could move without this one."""
    places = (notice.source for notice in (*recording.result.effects.notices, *recording.result.effects.notes))
    own = _lines(block, recording.line)
    return any(
        place.file != block.source.file or place.line not in own
        for place in places
        if place and (place.file.startswith("report/") or place.file == block.source.file)
    )


def _moved(recording: Recording, block: CalcBlock) -> Recording:
    """With each place in the block at its new line."""
    lines, by = _lines(block, recording.line), block.source.line - recording.line
    made: dict[int, Any] = {}

    def moved(item: Any) -> Any:
        if isinstance(item, Source):
            return replace(item, line=item.line + by) if item.file == block.source.file and item.line in lines else item
        if isinstance(item, tuple | list):
            return type(item)(map(moved, item))
        if isinstance(item, dict):
            return {key: moved(inner) for key, inner in item.items()}
        if isinstance(item, _PLACED) and id(item) not in made:
            made[id(item)] = replace(item, **{one.name: moved(getattr(item, one.name)) for one in fields(item)})
        return made.get(id(item), item)

    return replace(recording, line=block.source.line, result=moved(recording.result))
