"""What a run has gathered so far, and where in a project or sheet a statement runs."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypeVar

import numpy as np

from calcpkg.errors import MAX_ERRORS, InputError, Source
from calcpkg.language.batch import SplitBatch
from calcpkg.language.divided import BatchScope, NoValue, Rows, of_member, one_value, part_of
from calcpkg.language.evaluator import evaluate
from calcpkg.language.greek import spell_greek
from calcpkg.language.lexer import NAME
from calcpkg.language.references import LimitExceededError, NameResolver, SkippedLineError
from calcpkg.language.scope import Scope
from calcpkg.language.shown import result_of
from calcpkg.language.steps import Assigned, CheckResult, Trace
from calcpkg.language.syntax import Assign, Expr, Remark, Statement, Use
from calcpkg.language.values import Table
from calcpkg.library.context import ProjectContext
from calcpkg.project.files.folder import Folder
from calcpkg.project.files.sheets import Sheet, load_sheet
from calcpkg.project.prose.tags import fill_prose
from calcpkg.project.run.batch import Batch, in_groups
from calcpkg.project.run.effects import Effects
from calcpkg.standards.codes import cite, refuse_other_editions
from calcpkg.standards.editions import Edition
from calcpkg.units.literals import PASTED

_T = TypeVar("_T")


@dataclass
class RunState:
    """What all the blocks of a run share."""

    folder: Folder
    context: ProjectContext
    names: NameResolver
    effects: Effects = field(default_factory=Effects)  # of the block that is running; outside the blocks, of all
    earlier: Effects = field(default_factory=Effects)  # of the blocks before that one
    sheets: dict[str, Sheet] = field(default_factory=dict)
    errors: list[InputError] = field(default_factory=list)
    batch: Batch | None = None
    wanted: Collection[str] = ()  # full names whose members are run in full, to explain them
    kept_schedules: dict[str, object] | None = None  # by tag: what `reuse.py` keeps between the runs of `watch`
    every_failure: bool = False
    printing: bool = True  # False where no report follows: of each schedule, only the governing member is run in full
    members: Collection[str] = ()  # of schedules, that the report is asked to print
    known: Collection[str] = ()  # the full names of the checks that are listed as known failures
    trial: bool = False  # for `design`: no member is run again to print, and each has its own warnings, without text
    # For `design`: sees the table of each outermost schedule, and gives the rows to run.
    select: Callable[[Use, "CallFrame", Table], Table] | None = None
    own_checks: Collection[str] = ()  # the full names of the checks that the chapters write themselves

    def __post_init__(self) -> None:
        self.names.place_of = lambda name: line.source if (line := self.line(name)) else None

    @property
    def values(self) -> dict[str, Assigned]:
        return self.effects.values

    @property
    def checks(self) -> dict[str, CheckResult]:
        return self.effects.checks

    def line(self, name: str) -> Assigned | None:
        """The line that assigned a full name, in this block or before it."""
        return self.effects.values.get(name) or self.earlier.values.get(name)

    def sheet(self, name: str, source: Source) -> Sheet:
        if name not in self.sheets:
            try:
                self.sheets[name] = load_sheet(name, self.folder)
            except InputError as error:
                raise error.at(source) from None
        return self.sheets[name]

    @contextmanager
    def collect_errors(self, *failed_names: str) -> Iterator[None]:
        """Notes an error and goes on, so that independent ones are reported together.

        Lines that use the `failed_names` are then skipped in silence.
        """
        try:
            yield
        except LimitExceededError:
            raise
        except InputError as error:
            self.errors.append(error)
            self.names.failed.update(failed_names)
            if len(self.errors) >= MAX_ERRORS:
                raise LimitExceededError("too many errors to go on") from None
        except SkippedLineError:
            self.names.failed.update(failed_names)


@dataclass
class CallFrame:
    """One block, or one run of a sheet."""

    state: RunState
    scope: Scope
    sheets: tuple[str, ...] = ()  # those being run, outermost first
    via: Source | None = None  # the chapter's line that ran them
    given_at: dict[str, Source] = field(default_factory=dict)  # the user's line for each input
    unchecked: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)
    in_schedule: bool = False
    sheets_run: list[str] = field(default_factory=list)  # shared by all frames under one line of a chapter
    inner_members: list[int] = field(default_factory=list)  # likewise: the size of each schedule that a member ran
    statements: Sequence[Statement] = ()  # of the block or the sheet
    inlined_in: str | None = None  # for a sheet that is used without a tag, the scope that names its checks

    @property
    def check_scope(self) -> str:
        """The prefix of the names of its checks and warnings."""
        return self.scope.name if self.inlined_in is None else self.inlined_in

    def sheet_to_run(self, use: Use) -> Sheet:
        """Raises InputError, at the chapter's line, if the sheet is not written for the project's editions."""
        sheet = self.state.sheet(use.sheet, use.source)
        try:
            refuse_other_editions(sheet.name, sheet.editions, self.state.context.editions)
        except InputError as error:
            raise error.at(self.via or use.source) from None
        return sheet

    def evaluate(self, expr: Expr, scope: Scope | None = None) -> Trace:
        if self.state.batch:  # it keeps no traces, so what earlier lines handled is free again
            self.state.names.handled = 0
        return evaluate(expr, scope or self.scope, self.state.names)

    def work_out(self, line: Assign, name: str, scope: Scope | None = None) -> Assigned:
        """The value of a `name = formula` line, not yet given to any scope."""
        trace = self.evaluate(line.expr, scope)
        value = result_of(trace, line.shown, self.state.context.style, in_sheet=bool(self.sheets))
        return Assigned(
            name, line.name, value, line.source, self.remark(line.remark), trace, line.display, via=self.via
        )

    def work_out_for_all(self, line: Assign, name: str, scope: Scope) -> Assigned:
        """Like `work_out`, but a batch is split only if its members' values cannot share an array."""
        if not self.state.batch:
            return self.work_out(line, name, scope)
        found = self.for_groups(scope, lambda own: self.work_out(line, name, own))
        if len(found) == 1:
            return found[0][1]
        return replace(found[0][1], value=one_value([(rows, line.value) for rows, line in found]))

    def for_groups(self, scope: Scope, work: Callable[[Scope], _T]) -> list[tuple[Rows, _T]]:
        """In a batch: does `work`, which assigns nothing, for all members or else for each group that agrees."""
        batch = self.state.batch
        assert batch
        try:
            return [(np.arange(batch.members), work(scope))]
        except SplitBatch as split:
            return self._in_parts(batch, split, scope, work)

    def run_in_batch(self, work: Callable[["CallFrame"], object]) -> None:
        """Does `work` for all members, or else for each group that agrees; and then joins what the groups assigned."""
        batch, scope = self.state.batch, self.scope
        assert batch and isinstance(scope, BatchScope)
        logged = len(batch.log)
        try:
            work(self)
        except (SplitBatch, InputError) as cause:
            del batch.log[logged:]
            runs = [self.sheets_run]

            def work_in(part: BatchScope) -> BatchScope:
                runs.append(list(self.sheets_run))
                work(replace(self, scope=part, sheets_run=runs[-1]))
                return part

            scope.take_from(self._in_parts(batch, cause, scope, work_in))
            longest = max(runs, key=len)
            self.sheets_run[:] = longest

    def _in_parts(
        self, batch: Batch, cause: SplitBatch | InputError, scope: Scope, work: Callable[[BatchScope], _T]
    ) -> list[tuple[Rows, _T]]:
        """The limits on work are for each member, so the groups spend them side by side."""
        state, names = self.state, self.state.names
        spent = [names.operations]

        def work_for(rows: Rows) -> _T:
            state.batch, names.operations = batch.part(rows), spent[0]
            found = work(part_of(scope, rows, batch.outside))
            spent.append(names.operations)
            return found

        try:
            return in_groups(batch, cause, work_for)
        finally:
            state.batch, names.operations = batch, max(spent)

    def prose_for_members(self, text: str, source: Source) -> Callable[[int], str]:
        """In a batch: fills in `text` later, for the member with a number. It keeps only the values that are named."""
        batch, scope, names = self.state.batch, self.scope, self.state.names
        assert batch and isinstance(scope, BatchScope)
        kept = {name: scope.entry(name) for name in _words_in_tags(text)}
        numbers, skipped = batch.numbers, scope.skipped

        def filled(number: int) -> str:
            row = np.flatnonzero(numbers == number)
            own = BatchScope(skipped=skipped, fetch=lambda name: of_member(kept.get(name, NoValue.UNASSIGNED), row))
            return fill_prose(text, source, own, replace(names, used=set(), operations=0, handled=0))

        return filled

    def new_scope(self, name: str) -> Scope:
        """For a sheet that is used here."""
        return BatchScope(name) if self.state.batch else Scope(name)

    def remark(self, remark: Remark) -> Remark:
        """With the project's edition in its clause."""
        if not remark.clause:
            return remark
        return _cited(remark.description, remark.clause, tuple(self.state.context.editions.items()))


@lru_cache(maxsize=4096)
def _cited(description: str, clause: str, editions: tuple[tuple[str, Edition], ...]) -> Remark:
    return Remark(description, cite(clause, dict(editions)))


def _words_in_tags(text: str) -> list[str]:
    tags = "".join(re.findall(r"\{[{%].*?[}%]\}", text, re.DOTALL))
    return [spell_greek(word) for word in re.findall(NAME, tags.translate(PASTED))]
