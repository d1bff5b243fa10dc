"""Runs a project folder to its results."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from calcpkg.errors import InputError, InputErrors, Notice, Source
from calcpkg.language import syntax
from calcpkg.language.references import LimitExceededError, NameResolver
from calcpkg.language.scope import Scope, WatchedScope, qualified
from calcpkg.library import BUILTINS
from calcpkg.library.context import ProjectContext
from calcpkg.project.consistency.run import check_consistency
from calcpkg.project.files.blocks import CalcBlock, ExhibitBlock, ProseBlock, split_blocks
from calcpkg.project.files.folder import Folder, open_folder
from calcpkg.project.files.settings import Settings
from calcpkg.project.files.settings_file import read_settings
from calcpkg.project.files.sheets import walk
from calcpkg.project.files.unread import files_left_out
from calcpkg.project.load.blocks import run_block
from calcpkg.project.load.findings import apply_findings
from calcpkg.project.load.inputs import read_inputs
from calcpkg.project.load.replay import Recordings, Replayer
from calcpkg.project.results import Chapter, Part, ProjectResults
from calcpkg.project.run.effects import Effects
from calcpkg.project.run.exhibits import fill_in
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.project.run.warnings import unused_acceptances
from calcpkg.units.registry import OwnUnits


def run_project(
    path: Path,
    overrides: Mapping[str, str] | None = None,
    library: Path | None = None,
    wanted: Collection[str] = (),
    recordings: Recordings | None = None,
    *,
    printing: bool = True,
    members: Sequence[str] = (),
) -> ProjectResults:
    """Runs the project in the folder `path`. Raises InputError, with all the independent errors found.

    `overrides` replaces keys of inputs/, as --set does. `library` is a firm's folder of sheets and templates. The
    members of schedules that the full names in `wanted` belong to are run in full. With `recordings`, which it updates,
    blocks that cannot have changed since the last run are replayed. Without `printing`, the checks and warnings
    are the same, but of each schedule only the governing member is run in full, so no report can be made of them. The
    `members` of schedules are printed in full, besides those that project.toml names.
    """
    settings, state = start_run(open_folder(path, library), wanted, members)
    state.printing = printing
    return finish_run(settings, state, overrides, recordings)


def start_run(folder: Folder, wanted: Collection[str] = (), members: Sequence[str] = ()) -> tuple[Settings, RunState]:
    """The project's settings, and the state of a run in which nothing has run yet."""
    effects = Effects()
    folder = replace(folder, digests=effects.digests, notices=effects.notices)
    settings = read_settings(folder)
    settings = replace(settings, members=(*settings.members, *members))
    context = ProjectContext(
        settings.style,
        folder.read,
        effects.notices,
        effects.notes,
        effects.unchecked,
        effects.records,
        editions=settings.editions,
    )
    state = RunState(
        folder,
        context,
        NameResolver(context, BUILTINS, effects.used),
        effects,
        wanted=wanted,
        every_failure=settings.every_failure,
        members=settings.members,
        known={finding.check for finding in settings.findings},
    )
    return settings, state


def finish_run(
    settings: Settings,
    state: RunState,
    overrides: Mapping[str, str] | None = None,
    recordings: Recordings | None = None,
) -> ProjectResults:
    """Runs the inputs and the chapters in a state that `start_run` gave."""
    folder, context, effects = state.folder, state.context, state.effects
    try:
        chapters = _run_chapters(state, overrides or {}, recordings)
    except LimitExceededError as error:
        state.errors.append(error)
    if state.errors:
        raise InputErrors(sorted(InputErrors(state.errors).errors, key=_reading_order))
    context.notices.extend(files_left_out(folder))
    context.notices.extend(unused_acceptances(settings, context.notices))
    stale = apply_findings(settings.findings, state.checks)
    return ProjectResults(
        settings,
        folder,
        context,
        chapters,
        state.values,
        state.checks,
        tuple(effects.comparisons),
        tuple(effects.schedules),
        dict(overrides or {}),
        tuple(stale),
        frozenset(effects.used),
    )


def _reading_order(error: InputError) -> tuple[bool, str, int]:
    return error.source is None, error.source.file if error.source else "", error.source.line if error.source else 0


def _run_chapters(state: RunState, overrides: Mapping[str, str], recordings: Recordings | None) -> tuple[Chapter, ...]:
    top = WatchedScope()
    scopes: dict[str, Scope] = {"": top, **read_inputs(state, top, overrides)}
    files = state.folder.chapters()
    own_units = state.context.style.own_units
    blocks = list(_blocks_ahead(state.folder, files, own_units))
    lines = ((block.tag, line) for block in blocks for line in walk(block.statements))
    state.own_checks = {qualified(tag, line.name) for tag, line in lines if isinstance(line, syntax.CheckLine)}
    replayer = Replayer(recordings, state, top, blocks) if recordings else None
    pending: dict[str, list[Part | ProseBlock | ExhibitBlock]] = {}
    for file in files:
        pending[file] = []
        with state.collect_errors("*"):
            pieces, errors = split_blocks(state.folder.read_chapter(file), file, own_units)
            state.errors += errors
            if not pieces:
                message = "this chapter is empty, so it prints and checks nothing"
                state.context.notices.append(Notice(message, Source(file), "empty_chapter"))
            for piece in pieces:
                pending[file] += _run_block(piece, state, scopes, replayer) if isinstance(piece, CalcBlock) else [piece]
    state.earlier.add(state.effects.take())
    state.effects.add(state.earlier.take())  # what follows sees the whole project
    if not state.errors:
        check_consistency(state, pending)
    chapters = []
    for file, items in pending.items():
        parts: list[Part] = []
        for item in items:
            with state.collect_errors():
                parts += fill_in([item], CallFrame(state, top))
        chapters.append(Chapter(file, tuple(parts)))
    return tuple(chapters)


def _blocks_ahead(folder: Folder, files: list[str], own_units: OwnUnits) -> Iterator[CalcBlock]:
    for file in files:
        with suppress(InputError):  # reported when its turn comes
            yield from (
                piece
                for piece in split_blocks(folder.read_chapter(file), file, own_units)[0]
                if isinstance(piece, CalcBlock)
            )


def _run_block(block: CalcBlock, state: RunState, scopes: dict[str, Scope], replayer: Replayer | None) -> list[Part]:
    everything = qualified(block.tag, "*")
    if block.broken or block.tag in state.names.failed:
        state.names.failed.add(everything)
    parts: list[Part] = []
    with state.collect_errors(everything):
        if block.tag not in scopes:
            scopes[block.tag] = Scope(block.tag, scopes[""])
            scopes[""].assign(block.tag, scopes[block.tag].as_record(), block.source)
        scope = scopes[block.tag]
        state.earlier.add(state.effects.take())
        for result in replayer.results_of(block, scope) if replayer else [run_block(block, state, scope)]:
            result.apply(state, scope)
            parts += result.parts
    return parts
