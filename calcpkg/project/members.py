"""Runs a sheet for every member of a table, on whole columns; then once more for each member that is printed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, InputErrors
from calcpkg.language import syntax
from calcpkg.language.batch import Split, is_batch, is_vector
from calcpkg.language.kinds import Kind, conform, is_bare_zero
from calcpkg.language.references import Exhausted
from calcpkg.language.scope import Scope, unlisted
from calcpkg.language.steps import Assigned, Check
from calcpkg.language.values import Record, Table, Thing, Value, cells, like, objects, take
from calcpkg.progress import Progress
from calcpkg.project.binding import Views
from calcpkg.project.grouping import Members, group_rows
from calcpkg.project.ledger import Batch, Frame, Ledger
from calcpkg.project.results import Member, Schedule, SheetRun
from calcpkg.project.runner import run_sheet
from calcpkg.units.quantity import Quantity

MAX_IN_FULL = 100
ROWS_AT_ONCE = 20_000  # a run keeps every intermediate value, so this bounds its memory


@dataclass(frozen=True)
class _Job:
    use: syntax.Use
    frame: Frame
    table: Table
    members: Members


@dataclass
class _Gathered:
    checks: list[list[Check]]  # for each member
    # By name within the sheet: its line, and its value in each run with the members of that run.
    values: dict[str, tuple[Assigned, list[tuple[NDArray[np.intp], Value]]]]


def run_schedule(use: syntax.Use, table_expr: syntax.Expr, frame: Frame) -> Schedule:
    ledger = frame.ledger
    used_before, ledger.names.used = ledger.names.used, set()
    sheet = ledger.sheet(use.sheet, use.source)
    try:
        table = conform(frame.evaluate(table_expr).value, Kind("table"), "what follows `for`", ledger.context)
        members = group_rows(table, use.keys, ledger.context.style)
    except InputError as error:
        raise error.at(table_expr.source) from None
    job = _Job(use, frame, table, members)
    gathered = _Gathered([[] for _ in members.names], {})
    with Progress(f"Checking {use.tag}", len(members.names)) as progress:
        for numbers in _batches(members):
            _run_together(job, numbers, {}, gathered)
            progress.advance(len(numbers))
    worst = [max((check.severity for check in checks), default=(0, -3.0)) for checks in gathered.checks]
    order = sorted(range(len(worst)), key=worst.__getitem__, reverse=True)
    printed = {order[0], *(number for number in order[:MAX_IN_FULL] if worst[number][0])}
    printed = printed if use.display != "hide" else set()
    printed |= {
        number for number in order if any(name.startswith(f"{_scope_name(job, number)}.") for name in ledger.wanted)
    }
    rows = []
    for number, name in enumerate(members.names):
        before = len(ledger.checks)
        run = _run_alone(job, number, frame) if number in printed else None
        if run:  # what is printed is what counts
            gathered.checks[number] = list(ledger.checks.values())[before:]
        ledger.checks.update((check.name, check) for check in gathered.checks[number])
        rows.append(Member(name, members.keys[number], tuple(check.name for check in gathered.checks[number]), run))
    _assign_columns(job, gathered)
    uses = tuple(sorted(name for name in ledger.names.used if not name.startswith((f"{use.tag}.", f"{use.tag}["))))
    ledger.names.used |= used_before
    return Schedule(sheet.name, sheet.title, use.tag, members.key_names, tuple(rows), use.source, use.display, uses)


def _batches(members: Members) -> Iterator[NDArray[np.intp]]:
    """Members with equal numbers of rows, so that their columns stack."""
    counts = np.array([len(rows) for rows in members.rows])
    for count in np.unique(counts):
        numbers = np.flatnonzero(counts == count)
        yield from np.array_split(numbers, -(-len(numbers) // max(1, ROWS_AT_ONCE // count)))


def _views(job: _Job, rows: NDArray[np.intp]) -> Views:
    """`rows` are those of one member, or a 2-D array of those of several."""
    first = rows[:, :1] if rows.ndim == 2 else rows[0]
    columns = job.table.columns
    whole = {name: take(column, rows if rows.shape[-1] > 1 else first) for name, column in columns.items()}
    single = unlisted(whole | {name: take(columns[name], first) for name in job.members.constant}, job.frame.scope)
    single.whole_columns = whole
    return Views(single, unlisted(whole, job.frame.scope))


def _scratch(frame: Frame, batch: Batch | None) -> Frame:
    ledger = frame.ledger
    names = replace(ledger.names, handled=0, failed=set(ledger.names.failed))
    scratch = Ledger(ledger.folder, names, ledger.sheets, batch=batch)
    names.place_of = ledger.names.place_of
    return Frame(scratch, frame.scope)


def _run_together(job: _Job, numbers: NDArray[np.intp], known: dict[str, Value], gathered: _Gathered) -> None:
    batch = Batch(len(numbers), known)
    frame, scope = _scratch(job.frame, batch), Scope(job.use.tag)
    try:
        run_sheet(job.use, frame, _views(job, np.stack([job.members.rows[n] for n in numbers])), scope)
    except Split as split:
        groups = split.groups
    except Exhausted:
        raise
    except InputError:
        if len(numbers) == 1:  # alone, it either gives an error in its own terms or goes through
            frame = _scratch(job.frame, None)
            run = _run_alone(job, numbers[0], frame)
            gathered.checks[numbers[0]] = list(frame.ledger.checks.values())
            _gather_values(frame.ledger, run.scope, numbers, gathered)
            return
        groups = np.arange(len(numbers)) * 2 // len(numbers)
    else:
        for name, checks in batch.checks.items():
            for number, check in zip(numbers, checks, strict=True):
                own = f"{_scope_name(job, number)}{name.removeprefix(job.use.tag)}"
                gathered.checks[number].append(replace(check, name=own))
        _gather_values(frame.ledger, scope.name, numbers, gathered)
        return
    del frame, scope
    for group in np.unique(groups):
        rows = groups == group
        theirs = {name: like(value, cells(value)[rows]) if is_batch(value) else value for name, value in known.items()}
        _run_together(job, numbers[rows], theirs, gathered)


def _scope_name(job: _Job, number: int) -> str:
    return f"{job.use.tag}[{job.members.names[number]}]"


def _run_alone(job: _Job, number: int, frame: Frame) -> SheetRun:
    rows = job.members.rows[number]
    try:
        return run_sheet(job.use, frame, _views(job, rows), Scope(_scope_name(job, number)))
    except Exhausted:
        raise
    except InputError as error:
        place = job.table.row_source(int(rows[0]))
        member = f"{job.members.names[number]}{f' ({place})' if place else ''}"
        raise InputErrors(
            InputError(f"{one.message}, for {member}", one.source, one.hint) for one in error.errors
        ) from None


def _gather_values(ledger: Ledger, prefix: str, numbers: NDArray[np.intp], gathered: _Gathered) -> None:
    for line in ledger.values.values():
        if not is_vector(line.value) and not isinstance(line.value, Thing | tuple | None):
            name = line.name.removeprefix(f"{prefix}.")
            if name not in gathered.values:
                gathered.values[name] = replace(line, value=None, trace=None), []
            gathered.values[name][1].append((numbers, line.value))


def _column(runs: list[tuple[NDArray[np.intp], Value]], members: int) -> Value:
    values = [value for _, value in runs]
    sized = [value for value in values if not (isinstance(value, Quantity) and is_bare_zero(value))] or values
    model = sized[0]
    if (
        len({cells(value).dtype for value in values}) > 1
        or len({getattr(value, "dimension", ()) for value in sized}) > 1
    ):
        return None  # the sheet gives this name different kinds of value in different branches
    complete = sum(len(numbers) for numbers, _ in runs) == members
    array = (
        np.full(members, np.nan)
        if isinstance(model, Quantity)
        else np.empty(members, cells(model).dtype if complete else object)
    )
    for numbers, value in runs:
        array[numbers] = cells(value).ravel()
    return like(model, array)


def _assign_columns(job: _Job, gathered: _Gathered) -> None:
    """Makes `beams.phiV_n` and the like, with an element for each member."""
    members, scope = job.members, job.frame.scope
    first_rows = np.array([rows[0] for rows in members.rows])
    ratios = np.array(
        [max((check.severity for check in checks), default=(0, -1))[1] for checks in gathered.checks], float
    )
    columns: dict[str, Value] = {
        "member": objects(members.names),
        "ratio": Quantity(np.where((ratios >= 0) & (ratios < np.inf), ratios, np.nan)),
        **{key: take(job.table.field(key), first_rows) for key in members.key_names if key in job.table.columns},
    }
    lines = {name: Assigned("", name, value, job.use.source) for name, value in columns.items()}
    lines |= {name: replace(line, value=_column(runs, len(ratios))) for name, (line, runs) in gathered.values.items()}
    for name, line in lines.items():
        *tags, symbol = name.split(".")
        holder: Any = scope.values
        for tag in tags:  # the values of the sheets that it used are at hand, but too many to list in the results
            inner = holder.setdefault(tag, Record({}))
            holder = inner.fields if isinstance(inner, Record) else {}
        if symbol not in holder:
            holder[symbol] = line.value
            if not tags:
                scope.sources[symbol] = job.use.source
                job.frame.ledger.values[scope.full_name(symbol)] = replace(line, name=scope.full_name(symbol))
