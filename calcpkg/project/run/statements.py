"""Runs statements, and the sheets that they use."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from calcpkg.errors import InputError, InputErrors
from calcpkg.language import syntax
from calcpkg.language.divided import ScopeFields
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope, qualified
from calcpkg.language.shown import is_reference
from calcpkg.language.steps import Assigned
from calcpkg.language.syntax import Statement
from calcpkg.language.text import formula_text
from calcpkg.language.values import Record, cells
from calcpkg.project.files.blocks import CalcBlock, ExhibitBlock, ProseBlock
from calcpkg.project.files.sheets import SHIPPED, Sheet, assigned_by, load_sheet
from calcpkg.project.prose.tags import fill_prose
from calcpkg.project.records import SheetRecord
from calcpkg.project.results import Part, Prose, Schedule, SheetRun
from calcpkg.project.run.batch import Caveats, ReachedLine, Said
from calcpkg.project.run.binding import InputScopes, bind_inputs
from calcpkg.project.run.checks import run_check, run_compare, run_require
from calcpkg.project.run.conditions import take_arm
from calcpkg.project.run.exhibits import fill_in
from calcpkg.project.run.inner_schedules import run_inner_schedule
from calcpkg.project.run.printing import as_displayed, is_formula, is_listed, with_worked_rows
from calcpkg.project.run.schedules import run_schedule
from calcpkg.project.run.state import CallFrame
from calcpkg.project.run.warnings import list_unchecked, run_warn

MAX_SHEET_DEPTH = 8
MAX_SHEETS_IN_ONE = 500  # runs of sheets that one line of a chapter may set off


def run_statements(statements: Iterable[Statement], frame: CallFrame) -> list[Part]:
    """A chapter carries on past an error. A sheet stops at its first, which is reported at the line that ran it."""
    parts: list[Part] = []
    for statement in statements:
        if frame.state.batch:
            frame.run_in_batch(partial(_run, statement))
            continue
        if frame.sheets:
            parts += _run(statement, frame)
            continue
        with frame.state.collect_errors(*(qualified(frame.scope.name, name) for name in assigned_by([statement]))):
            parts += _run(statement, frame)
    return parts


def _run(statement: Statement, frame: CallFrame) -> list[Part]:
    try:
        match statement:
            case syntax.Assign():
                return _assign(statement, frame)
            case syntax.CheckLine():
                return run_check(statement, frame)
            case syntax.If():
                return _branch(statement, frame)
            case syntax.Use(inline=True):
                return _use_inline(statement, frame)
            case syntax.Use(table=None):
                return _use(statement, frame)
            case syntax.Use():
                return _use_for_table(statement, frame)
            case syntax.Require():
                run_require(statement, frame)
            case syntax.Warn():
                run_warn(statement, frame)
            case syntax.Output() if not frame.sheets:
                raise InputError("only a sheet declares outputs")
            case syntax.Editions() if not frame.sheets:
                raise InputError("only a sheet declares editions", hint="a project names them under [codes]")
            case syntax.Input() if not frame.sheets:
                raise InputError("only a sheet declares inputs", hint=f"write {statement.name} = ...")
            case syntax.Compare() if not frame.state.batch:
                return list(run_compare(statement, frame))
            case syntax.TextLine():
                return _say(statement, frame)
    except InputError as error:
        raise error.at(statement.source) from None
    return []


def _assign(line: syntax.Assign, frame: CallFrame) -> list[Part]:
    if not line.name:
        return _show(line, frame)
    state, name = frame.state, frame.scope.full_name(line.name)
    if line.parameters is not None:
        function, formula = state.names.define(line, frame.scope)
        remark = frame.remark(line.remark)
        assigned = Assigned(
            name, line.name, function, line.source, remark, formula, line.display, line.parameters, frame.via
        )
    else:
        assigned = frame.work_out(line, name)
    frame.scope.assign(line.name, assigned.value, line.source)
    if not state.batch:
        state.values[name] = assigned
    elif name not in state.values:  # a batch prints nothing, and its traces would hold every intermediate column
        state.values[name] = _without_value(assigned)
    return [] if line.display == "hide" or state.batch else [assigned]


def _show(line: syntax.Assign, frame: CallFrame) -> list[Part]:
    """A result without a name. The results list it under its formula, where square brackets would mean a member."""
    found = frame.work_out(line, "")
    if cells(found.value).dtype == bool:
        raise InputError("a condition on its own checks nothing", hint="write check NAME: before it")
    if frame.state.batch or found.trace is None:
        return []
    text = formula_text(found.trace).replace("[", "(").replace("]", ")")
    text = f"({text})" if is_reference(line.expr) else text
    text += f" -> {line.shown.units[0]}" if line.shown.units else ""
    found = replace(found, name=qualified(frame.scope.name, text), symbol=text, unnamed=True)
    frame.state.values[found.name] = found
    return [found]


def _without_value(line: Assigned) -> Assigned:
    return Assigned(line.name, line.symbol, None, line.source, line.remark, None, line.display, via=line.via)


def _use(use: syntax.Use, frame: CallFrame) -> list[Part]:
    scope = frame.new_scope(qualified(frame.check_scope, use.tag))
    run = run_sheet(use, frame, InputScopes(frame.scope, frame.scope), scope)
    if use.source.file.startswith(SHIPPED) and not frame.state.sheet(use.sheet, use.source).file.startswith(SHIPPED):
        # A project's copy may be older than the shipped sheet that uses it. What the copy lacks is then not given.
        scope.working |= dict.fromkeys(assigned_by(load_sheet(use.sheet).statements()) - scope.values.keys())
    frame.scope.assign(use.tag, scope.as_record(), use.source)
    _pass_on_caveats(run, frame)
    return [] if use.display == "hide" else [run]


def _use_inline(use: syntax.Use, frame: CallFrame) -> list[Part]:
    if not frame.sheets:
        raise InputError("this sheet needs a tag", hint=f"write: use {use.sheet} as TAG:")
    sheet, host = frame.sheet_to_run(use), frame.scope
    scope = frame.new_scope(qualified(host.name, use.tag))
    scope.origins = {name: host.full_name(name) for name in sheet.results if name not in sheet.inputs}
    run = run_sheet(use, frame, InputScopes(host, host), scope)
    host.assign(use.tag, scope.as_record(), use.source)
    for name in sheet.results:
        if frame.state.batch:
            frame.run_in_batch(partial(_take_output_in_batch, name, use))
        else:
            _take_output(name, scope, use, frame)
    return [] if use.display == "hide" else [run]


def _take_output(name: str, scope: Scope, use: syntax.Use, frame: CallFrame) -> None:
    """Gives the caller of a sheet that has no tag one of its outputs."""
    host, values = frame.scope, frame.state.values
    if not scope.holder(name) or name in scope.left_out:
        host.skipped.add(name)
    elif name in scope.origins:
        host.assign(name, scope.values[name], use.source)
    elif not host.holder(name) or host.values[name] is None:  # an input, which the caller has not got itself
        host.assign(name, scope.values[name], use.source)
        values[host.full_name(name)] = replace(values[scope.full_name(name)], name=host.full_name(name))


def _take_output_in_batch(name: str, use: syntax.Use, frame: CallFrame) -> None:
    """A group of members has its own view of the sheet's scope, which it reaches through the tag."""
    record = frame.scope.holder(use.tag) and frame.scope.values[use.tag]
    assert isinstance(record, Record) and isinstance(record.fields, ScopeFields)
    _take_output(name, record.fields.scope, use, frame)


def _use_for_table(use: syntax.Use, frame: CallFrame) -> list[Part]:
    scope = Scope(qualified(frame.check_scope, use.tag))
    frame.sheets_run.append(use.sheet)
    if batch := frame.state.batch:
        frame.scope.assign(
            use.tag, run_inner_schedule(replace(use, tag=scope.name), frame, batch, run_sheet), use.source
        )
        return []
    schedule = run_schedule(replace(use, tag=scope.name), frame, scope, run_sheet)
    frame.scope.assign(use.tag, scope.as_record(), use.source)
    _pass_on_caveats(schedule, frame)
    if frame.sheets:  # the outermost sheet prints the lists
        schedule = replace(schedule, unchecked=(), unconfirmed=())
    return [] if use.display == "hide" else [schedule]


def _pass_on_caveats(run: SheetRun | Schedule, frame: CallFrame) -> None:
    if frame.sheets:
        frame.unchecked += run.unchecked
        frame.unconfirmed += run.unconfirmed
    else:
        list_unchecked(run, frame.state.context)


def _branch(statement: syntax.If, frame: CallFrame) -> list[Part]:
    taken, conditions = take_arm(statement, frame)
    return [*conditions, *run_statements(taken.body if taken else (), frame)]


def _say(line: syntax.TextLine, frame: CallFrame) -> list[Part]:
    if batch := frame.state.batch:
        if line.word != "note":
            filled = frame.prose_for_members(line.text, line.source)

            def words(number: int) -> Caveats:
                texts = [filled(number)]
                return Caveats(unchecked=texts) if line.word == "unchecked" else Caveats(unconfirmed=texts)

            said = Said(ReachedLine(frame.scope.name, line.source), words)
            batch.log.append((batch.numbers, said))
        return []
    text = fill_prose(line.text, line.source, frame.scope, frame.state.names)
    if line.word == "note":
        return [Prose(text, line.source, frame.scope.name if frame.sheets else "")]
    if not frame.sheets:
        raise InputError(f"only a sheet lists what is {line.word}", hint="say it in prose")
    (frame.unchecked if line.word == "unchecked" else frame.unconfirmed).append(text)
    return []


def run_sheet(use: syntax.Use, caller: CallFrame, views: InputScopes, scope: Scope) -> SheetRun:
    """Runs a sheet in `scope`, a new one that sees nothing else."""
    state = caller.state
    sheet = caller.sheet_to_run(use)
    inner = bool(caller.sheets) and use.table is None  # a member of a schedule is printed as a sheet of its own
    frame = _frame_for(sheet, use, caller, scope, caller.sheets_run if inner else [])
    inputs, defaults = bind_inputs(use, sheet, caller, views, frame)
    for line in inputs:
        state.names.used.add(line.name)
        if not (line.trace and line.trace.origin == line.name):  # else the block's scope had it already
            state.values[line.name] = line
    worked = [line for line in inputs if line.symbol not in defaults and is_formula(line)]
    try:
        parts = [*worked, *_run_body(sheet, frame)]
    except InputError as error:
        raise error if caller.sheets else _explained(error, use) from None
    if not frame.in_schedule:
        record = SheetRecord(
            sheet.name,
            scope.name,
            caller.via or use.source,
            scope.values,
            frame.given_at,
            frozenset(defaults),
            caller.sheets,
        )
        state.context.records.append(record)
    if inner:  # the outermost sheet prints the lists
        caller.unchecked += frame.unchecked
        caller.unconfirmed += frame.unconfirmed
        frame.unchecked, frame.unconfirmed = [], []
    run = SheetRun(
        sheet.name,
        sheet.title,
        scope.name,
        tuple(line for line in inputs if is_listed(line, sheet, use, caller, defaults)),
        frozenset(defaults),
        tuple(parts),
        tuple(dict.fromkeys(frame.unchecked)),
        tuple(dict.fromkeys(frame.unconfirmed)),
        use.source,
        caller.remark(use.remark),
        use.display,
        frame.given_at,
    )
    return run if inner or state.batch else with_worked_rows(run)


def _frame_for(sheet: Sheet, use: syntax.Use, caller: CallFrame, scope: Scope, runs: list[str]) -> CallFrame:
    runs.append(sheet.name)
    if sheet.name in caller.sheets:
        raise InputError(f"the sheet {sheet.name} uses itself", use.source)
    if len(caller.sheets) >= MAX_SHEET_DEPTH or len(runs) > MAX_SHEETS_IN_ONE:
        message = f"sheets may use sheets {MAX_SHEET_DEPTH} deep, and {MAX_SHEETS_IN_ONE} times in all"
        raise LimitExceededError(message, use.source)
    return CallFrame(
        caller.state,
        scope,
        sheets=(*caller.sheets, sheet.name),
        via=caller.via or use.source,
        in_schedule=caller.in_schedule or use.table is not None,
        sheets_run=runs,
        inner_members=caller.inner_members,
        statements=sheet.body,
        inlined_in=caller.check_scope if use.inline else None,
    )


def _run_body(sheet: Sheet, frame: CallFrame) -> list[Part]:
    pending: list[Part | ProseBlock | ExhibitBlock] = []
    for piece in sheet.pieces:
        if isinstance(piece, CalcBlock):
            pending += as_displayed(run_statements(piece.statements, frame), piece.display)
        else:
            pending.append(piece)
    return [] if frame.state.batch else list(fill_in(pending, frame))


def _explained(error: InputError, use: syntax.Use) -> InputError:
    """An error within a shipped sheet comes from what it was given, so it is put at the user's line."""
    if isinstance(error, LimitExceededError):
        return error
    placed = []
    for one in error.errors:
        if one.source and one.source.file.startswith(SHIPPED):
            line = " ".join(one.source.text.partition("  #")[0].split())
            hint = f"{one.hint}{'; ' if one.hint else ''}in {one.source}: {line}"
            one = InputError(f"{one.message}, with these inputs", use.source, hint)
        placed.append(one)
    return InputErrors(placed)
