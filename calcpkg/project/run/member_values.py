"""Gathers what the runs of a schedule computed into vectors over its members, such as `beams.phiV_n`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import Source
from calcpkg.language.batch import is_batch, is_vector
from calcpkg.language.divided import BatchScope, Divided, NoValue, Rows, ScopeFields
from calcpkg.language.kinds import is_bare_zero
from calcpkg.language.scope import Function, Scope
from calcpkg.language.steps import Assigned
from calcpkg.language.values import ObjectValue, Record, Table, Value, cells, like
from calcpkg.project.files.sheets import Sheet
from calcpkg.project.run.state import CallFrame
from calcpkg.units.quantity import Quantity


@dataclass
class MemberValues:
    members: int
    # By the path of a value within the sheet: its value in each run, with the members of that run.
    runs: dict[tuple[str, ...], list[tuple[NDArray[np.intp], Value]]] = field(default_factory=dict)
    lines: dict[str, Assigned] = field(default_factory=dict)
    # The largest size of each input that is a force or moment, in SI.
    peaks: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    vectors: dict[str, list[NDArray[Any] | None]] = field(default_factory=dict)  # see ScheduleRecord

    def add(self, numbers: Rows, scope: Scope, sheet: Sheet, assigned: Mapping[str, Assigned]) -> None:
        for name, members, value in _entries(scope, numbers):
            declared = sheet.inputs.get(name)
            if declared and declared.kind.name in ("force", "moment") and isinstance(value, Quantity):
                peaks = self.peaks.setdefault(name, np.zeros(self.members))
                peaks[members] = np.abs(np.atleast_2d(value.si)).max(axis=1)
            if declared and declared.kind.vector and declared.kind.name in ("force", "moment", "boolean", "text"):
                self._add_vectors(name, members, value)
            self._add_single_values((name,), scope.name, members, value)
            if (name,) in self.runs and name not in self.lines and (line := assigned.get(scope.full_name(name))):
                self.lines[name] = replace(line, value=None, trace=None)

    def _add_single_values(self, path: tuple[str, ...], prefix: str, numbers: Rows, value: Value) -> None:
        if isinstance(value, Record) and value.name == f"{prefix}.{path[-1]}":  # a sheet that it used
            inner = value.fields.scope if isinstance(value.fields, ScopeFields) else Scope(values=dict(value.fields))
            for name, members, item in _entries(inner, numbers):
                self._add_single_values((*path, name), value.name, members, item)
        elif not is_vector(value):
            one = value.flat[0] if isinstance(value, np.ndarray) else value
            if value is not None and not isinstance(one, Record | Table | Function | tuple):
                self.runs.setdefault(path, []).append((numbers, value))

    def _add_vectors(self, name: str, numbers: NDArray[np.intp], value: Value) -> None:
        if name not in self.vectors:
            self.vectors[name] = [None] * self.members
        if value is not None:
            rows = np.atleast_2d(cells(value))
            for position, number in enumerate(numbers.tolist()):
                self.vectors[name][number] = rows[position % len(rows)]

    @cached_property
    def columns(self) -> dict[tuple[str, ...], Value]:
        """A vector for each path, once all runs have been added."""
        return {path: _column(runs, self.members) for path, runs in self.runs.items()}

    def complete_column(self, path: tuple[str, ...]) -> Value:
        """None unless every member has the value."""
        runs = self.runs[path]
        return _column(runs, self.members) if sum(len(numbers) for numbers, _ in runs) == self.members else None

    def column_of(self, path: tuple[str, ...], chosen: Rows) -> Value:
        """The vector that some consecutive members would give if there were no others."""
        runs = []
        for numbers, value in self.runs[path]:
            if (kept := (numbers >= chosen[0]) & (numbers <= chosen[-1])).any():
                runs.append((numbers[kept] - chosen[0], like(value, cells(value)[kept]) if is_batch(value) else value))
        return _column(runs, len(chosen)) if runs else None

    def assign(self, frame: CallFrame, sheet: Sheet, others: Mapping[str, Value], source: Source) -> None:
        """Gives the block's scope the vectors, and `others` where the sheet has no output of that name."""
        columns: dict[tuple[str, ...], Value] = {(name,): value for name, value in others.items()}
        columns |= {
            path: column for path, column in self.columns.items() if not (path in columns and sheet.is_working(path[0]))
        }
        earlier = set(frame.scope.values)
        for (*tags, symbol), column in columns.items():
            first = (*tags, symbol)[0]
            if first in earlier:
                continue
            holder: Any = frame.scope.working if sheet.is_working(first) and first not in others else frame.scope.values
            for tag in tags:
                inner = holder.setdefault(tag, Record({}))
                holder = inner.fields if isinstance(inner, Record) else {}
            if symbol in holder or column is None:
                continue
            holder[symbol] = column
            # Objects, and the values of the sheets that it used, are at hand but too many to list in the results.
            if not tags and not any(isinstance(cell, ObjectValue) for cell in cells(column)):
                name, line = frame.scope.full_name(symbol), self.lines.get(symbol) or Assigned("", symbol, None, source)
                frame.scope.sources[symbol] = source
                frame.state.values[name] = replace(line, name=name, value=column)


def _entries(scope: Scope, numbers: Rows) -> Iterator[tuple[str, Rows, Value]]:
    """Each name of a run's scope with its value, and the members that have that value."""
    if not isinstance(scope, BatchScope):
        yield from ((name, numbers, value) for name, value in scope.values.items())
        return
    for name in scope.names():
        entry = scope.entry(name)
        for rows, value in entry.parts if isinstance(entry, Divided) else [(slice(None), entry)]:
            if value is not NoValue.UNASSIGNED:
                yield name, numbers[rows], None if isinstance(value, NoValue) else value


def _column(runs: list[tuple[NDArray[np.intp], Value]], members: int) -> Value:
    values = [value for _, value in runs]
    sized = [value for value in values if not (isinstance(value, Quantity) and is_bare_zero(value))] or values
    dtypes, dimensions = {cells(value).dtype for value in values}, {getattr(value, "dimension", ()) for value in sized}
    if len(dtypes) > 1 or len(dimensions) > 1:
        return None  # the sheet gives this name different kinds of value in different branches
    complete = sum(len(numbers) for numbers, _ in runs) == members
    array = (
        np.full(members, np.nan)
        if isinstance(sized[0], Quantity)
        else np.empty(members, dtypes.pop() if complete else object)
    )
    for numbers, value in runs:
        array[numbers] = cells(value).ravel()
    return like(sized[0], array)
