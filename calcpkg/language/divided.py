"""Takes the values of a batch apart for groups of its members, and joins what the groups compute.

Values of one kind, unit and length join into one array, and the batch goes on as a whole. Any others, such as a number
for some members and `none` for the rest, are kept as a `Divided` value, which splits only the statements that read it.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import Source
from calcpkg.language.batch import SplitBatch, is_batch, rows_by_group, uniform
from calcpkg.language.scope import Function, Scope
from calcpkg.language.values import Record, Table, Value, cells, like, objects
from calcpkg.units.quantity import Quantity

Rows: TypeAlias = NDArray[np.intp]  # positions of members in a batch


class NoValue(Enum):
    UNASSIGNED = "unassigned"
    LEFT_OUT = "left out"  # an optional input, which reads as `none` and may still be assigned


@dataclass(frozen=True, eq=False)
class Divided:
    """A value for each of several groups, which have every member between them. Each group's rows are in order."""

    parts: Sequence[tuple[Rows, "Value | NoValue"]]

    @cached_property
    def groups(self) -> Rows:
        """The number of each member's part."""
        return self._places[0]

    @cached_property
    def _places(self) -> NDArray[np.intp]:
        places = np.empty((2, sum(len(rows) for rows, _ in self.parts)), np.intp)
        for number, (rows, _) in enumerate(self.parts):
            places[0, rows], places[1, rows] = number, np.arange(len(rows))
        return places

    def narrowed(self, rows: Rows) -> "Entry":
        groups, positions = self._places[:, rows]
        parts = [(own, _narrowed(self.parts[groups[own[0]]][1], positions[own])) for own in rows_by_group(groups)]
        return parts[0][1] if len(parts) == 1 else Divided(parts)


Entry: TypeAlias = "Value | NoValue | Divided"  # what a batch has under a name


@dataclass(eq=False)
class BatchScope(Scope):
    """The scope of several members. Asking for a name that is divided raises SplitBatch."""

    divided: dict[str, Divided] = field(default_factory=dict)
    fetch: Callable[[str], Entry] | None = None  # gives the names that it starts with, as each is first asked for
    fetched: set[str] = field(default_factory=set)
    assigned: list[str] = field(default_factory=list)  # in order
    whole: "BatchScope | None" = None  # of which it is a part

    def holder(self, name: str) -> Scope | None:
        if name in self.values:
            return self
        if isinstance(entry := self.entry(name), Divided):
            raise SplitBatch(entry.groups)
        return self if entry is not NoValue.UNASSIGNED else self.parent and self.parent.holder(name)

    def assign(self, name: str, value: Value, source: Source) -> None:
        if (self.fetch or self.divided) and isinstance(entry := self.entry(name), Divided):
            raise SplitBatch(entry.groups)
        super().assign(name, value, source)
        self.assigned.append(name)

    def as_record(self) -> Record:
        return Record(ScopeFields(self), self.name)

    def entry(self, name: str) -> Entry:
        if self.fetch and name not in self.fetched:
            self.fetched.add(name)
            self._put(name, self.fetch(name))
        return self.divided.get(name) or _plain_entry(self, name)

    def names(self) -> dict[str, None]:
        """All that it has for any member, in the order of their lines."""
        return (self.whole.names() if self.whole else {}) | dict.fromkeys(self.assigned)

    def take_from(self, parts: Sequence[tuple[Rows, "BatchScope"]]) -> None:
        """Takes over what was assigned in the scopes of groups, which have all its members between them."""
        sources = {name: part.sources[name] for _, part in parts for name in part.assigned}
        for name, source in sources.items():
            self.fetched.add(name)
            self._put(name, joined([(rows, part.entry(name)) for rows, part in parts]))
            self.sources[name] = source
            self.assigned.append(name)

    def _put(self, name: str, entry: Entry) -> None:
        self.values.pop(name, None)
        self.divided.pop(name, None)
        self.left_out.discard(name)
        if isinstance(entry, Divided):
            self.divided[name] = entry
        elif entry is NoValue.LEFT_OUT:
            self.values[name] = None
            self.left_out.add(name)
        elif entry is not NoValue.UNASSIGNED:
            self.values[name] = entry


@dataclass(frozen=True, eq=False)
class ScopeFields(Mapping[str, Value]):
    """The fields of the record of a sheet that ran in a batch."""

    scope: BatchScope

    def __getitem__(self, name: str) -> Value:
        return self.scope.values[name] if self.scope.holder(name) else self.scope.working[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.scope.values | self.scope.working)

    def __len__(self) -> int:
        return len(self.scope.values | self.scope.working)


def _plain_entry(scope: Scope, name: str) -> Entry:
    return NoValue.LEFT_OUT if name in scope.left_out else scope.values.get(name, NoValue.UNASSIGNED)


def part_of(whole: Scope, rows: Rows, outside: Scope | None = None) -> BatchScope:
    """The scope as the members `rows` see it, which may repeat. `outside` is the first parent that all share."""
    parent = whole.parent if whole.parent is None or whole.parent is outside else part_of(whole.parent, rows, outside)
    columns: dict[str, Value] = {}

    def fetch(name: str) -> Entry:
        if name in whole.whole_columns:
            columns[name] = _narrowed(whole.whole_columns[name], rows)
        entry = whole.entry(name) if isinstance(whole, BatchScope) else _plain_entry(whole, name)
        return entry.narrowed(rows) if isinstance(entry, Divided) else _narrowed(entry, rows)

    part = BatchScope(whole.name, parent, {}, {}, whole.origins, whole.skipped, set(), columns, whole.working)
    part.fetch, part.whole = fetch, whole if isinstance(whole, BatchScope) else None
    return part


def _narrowed(value: Any, rows: Rows) -> Any:
    if is_batch(value):
        return like(value, cells(value)[rows])
    if isinstance(value, Record) and isinstance(value.fields, ScopeFields):
        return part_of(value.fields.scope, rows).as_record()
    if isinstance(value, Record) and not value.name and any(map(is_batch, value.fields.values())):
        return replace(value, fields={name: _narrowed(item, rows) for name, item in value.fields.items()})
    if isinstance(value, Function):
        captured = {name: _narrowed(item, rows) for name, item in value.captured.values.items()}
        return replace(value, captured=replace(value.captured, values=captured))
    return value


def of_member(entry: Entry, row: Rows) -> Any:
    """The entry as one member would have it alone."""
    return _unbatched(entry.narrowed(row) if isinstance(entry, Divided) else _narrowed(entry, row))


def _unbatched(value: Any) -> Any:
    if isinstance(value, Record) and isinstance(value.fields, ScopeFields):
        scope = value.fields.scope
        return BatchScope(
            scope.name, working=scope.working, fetch=lambda name: _unbatched(scope.entry(name))
        ).as_record()
    return uniform(value)


def joined(pieces: Sequence[tuple[Rows, Entry]]) -> Entry:
    """One entry from those of groups, which have all the members of a batch between them."""
    by_kind: dict[Hashable, list[tuple[Rows, Any]]] = {}
    for rows, entry in pieces:
        for own, value in [(rows[r], v) for r, v in entry.parts] if isinstance(entry, Divided) else [(rows, entry)]:
            by_kind.setdefault(_kind(value), []).append((own, value))
    parts = [_stacked(alike) for alike in by_kind.values()]
    return parts[0][1] if len(parts) == 1 else Divided(parts)


def one_value(pieces: Sequence[tuple[Rows, Value]]) -> Value:
    """Like `joined`, but raises SplitBatch where no one value stands for them all."""
    entry = joined(pieces)
    if isinstance(entry, Divided):
        raise SplitBatch(entry.groups)
    assert not isinstance(entry, NoValue)
    return entry


def _kind(value: "Value | NoValue") -> Hashable:
    """Equal for values that can share an array and lose nothing."""
    array = value.si if isinstance(value, Quantity) else value
    length = array.shape[-1] if isinstance(array, np.ndarray) and array.ndim else 1
    if isinstance(array, np.ndarray) and array.ndim == 1 and length < 2:  # it could not be told from a single value
        return id(value)
    if isinstance(value, Quantity):
        unit = value.unit
        return value.dimension, unit and (unit.factors, unit.uncertain, unit.printed), value.digits, length
    if isinstance(value, np.ndarray):
        return id(bool if value.dtype == bool else type(value.flat[0]) if value.size else value), length
    if isinstance(value, Record) and (value.name or value.raw or any(map(is_batch, value.fields.values()))):
        return id(value)
    return id(value) if isinstance(value, Table | Function | tuple | NoValue | None) else (id(type(value)), 1)


def _stacked(alike: list[tuple[Rows, Any]]) -> tuple[Rows, "Value | NoValue"]:
    if len(alike) == 1:
        return alike[0]
    first, rows = alike[0][1], np.concatenate([own for own, _ in alike])
    order = np.argsort(rows)
    bare = [value.si if isinstance(value, Quantity) else value for _, value in alike]
    if not any(isinstance(one, np.ndarray) for one in bare):
        if all(one is bare[0] or one == bare[0] for one in bare):
            return rows[order], first
        column = np.array(bare) if isinstance(first, Quantity | bool) else objects(bare)
        array = np.repeat(column, [len(own) for own, _ in alike])[:, np.newaxis]
    elif all(one is bare[0] for one in bare) and not is_batch(first):
        return rows[order], first
    else:
        arrays = [np.atleast_2d(cells(value)) for _, value in alike]
        counts = [len(own) for own, _ in alike]
        array = np.concatenate([a if len(a) == n else a.repeat(n, 0) for a, n in zip(arrays, counts, strict=True)])
    return rows[order], like(first, array[order])
