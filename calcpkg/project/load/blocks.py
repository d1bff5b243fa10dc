"""Runs one calc block of a chapter, and gives all that it did as one value."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice

from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.scope import Scope, qualified
from calcpkg.language.values import Value
from calcpkg.project.files.blocks import CalcBlock
from calcpkg.project.results import Part, SheetRun
from calcpkg.project.run.binding import InputScopes, refuse_near_misses
from calcpkg.project.run.effects import Effects
from calcpkg.project.run.printing import as_displayed
from calcpkg.project.run.schedules import run_schedule
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.project.run.statements import run_sheet, run_statements
from calcpkg.project.run.warnings import list_unchecked


@dataclass(frozen=True, eq=False)
class BlockResult:
    parts: list[Part]  # to print
    effects: Effects
    # What it added to its scope.
    assigned: Mapping[str, Value]
    sources: Mapping[str, Source]
    working: Mapping[str, Value]
    skipped: frozenset[str]
    # What it spent of the project's limits.
    operations: int
    handled: int

    def apply(self, state: RunState, scope: Scope) -> None:
        """Makes it a part of the run, whether the block has just run or is replayed."""
        state.earlier.add(self.effects)
        scope.values.update(self.assigned)
        scope.sources.update(self.sources)
        scope.working.update(self.working)
        scope.skipped |= self.skipped
        state.names.operations += self.operations
        state.names.handled += self.handled


def run_block(block: CalcBlock, state: RunState, scope: Scope, part: slice = slice(None)) -> BlockResult:
    """Runs that `part` of its statements.

    `state.effects` must be empty, and is left so. Errors are added to `state.errors`.
    """
    names, before, working = state.names, len(scope.values), dict(scope.working)
    operations, handled = names.operations, names.handled
    parts: list[Part] = []
    with state.collect_errors(qualified(block.tag, "*")):
        parts = _run_statements(
            replace(block, statements=block.statements[part]), CallFrame(state, scope, statements=block.statements)
        )
    assigned = dict(islice(scope.values.items(), before, None))
    result = BlockResult(
        parts,
        state.effects.take(),
        assigned,
        {name: scope.sources[name] for name in assigned if name in scope.sources},
        {name: value for name, value in scope.working.items() if working.get(name) is not value},
        frozenset(scope.skipped),
        names.operations - operations,
        names.handled - handled,
    )
    names.operations, names.handled = operations, handled
    return result


def _run_statements(block: CalcBlock, frame: CallFrame) -> list[Part]:
    use = block.statements[0] if block.uses_sheet and block.statements else None
    if not isinstance(use, syntax.Use):
        return as_displayed(run_statements(block.statements, frame), block.display)
    run = run_schedule(use, frame, frame.scope, run_sheet) if use.table else _run_in_block(use, frame)
    list_unchecked(run, frame.state.context)
    return [] if use.display == "hide" else [run]


def _run_in_block(use: syntax.Use, frame: CallFrame) -> SheetRun:
    """Runs a sheet, whose inputs and outputs then join the block's scope."""
    host, scope = frame.scope, Scope(use.tag)
    before = set(host.values)
    keys = {name: place for name, place in host.sources.items() if use.tag and place.file.startswith("inputs/")}
    sheet, values = frame.state.sheet(use.sheet, use.source), frame.state.values
    refuse_near_misses(use, sheet, keys, "key")
    run = run_sheet(use, frame, InputScopes(host, host), scope)
    kept = {line.symbol for line in run.inputs if line.trace and line.trace.origin == line.name}
    for name, value in scope.values.items():
        if sheet.is_working(name):
            if name in before and host.full_name(name) in frame.state.earlier.values:
                values.pop(host.full_name(name), None)  # the results keep the project's own
            if value is not None:
                host.working[name] = value
        elif name not in before:
            if value is not None:
                host.assign(name, value, scope.sources[name])
        elif name not in kept and value is not None:
            message = (
                f"{host.full_name(name)} already has a value, at {host.sources.get(name)}, and {use.sheet} gives it one"
            )
            raise InputError(message, use.source, "a name is assigned once in a scope: give this block another tag")
    return run
