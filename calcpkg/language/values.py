"""What a name can hold.

A vector is a 1-D array: inside a Quantity for numbers, of bool for conditions, and of objects for texts, bars and
sections. An empty cell is NaN or None. A tuple is a list that makes no vector, such as a list of points.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.structure.bars import Bar
from calcpkg.units.quantity import Quantity, describe_dimension, is_degrees, lacks_degrees

Column: TypeAlias = Quantity | NDArray[Any]
Value: TypeAlias = "Quantity | bool | str | Bar | NDArray[Any] | ObjectValue | tuple[Value, ...] | None"
# Named, since writing a union makes a new one each time.
_ARRAY_OR_BOOL, _FROM_NUMPY = np.ndarray | bool, np.generic | np.ndarray


class ObjectValue:  # no ABC, whose isinstance is five times as slow
    """A value with named fields, read as `wall.A_g`. Subclass it to give the language a new kind of object."""

    kind: ClassVar[str]  # the word that sheets declare it by, such as "section"

    @abstractmethod
    def field_names(self) -> Iterable[str]: ...

    @abstractmethod
    def field(self, name: str) -> Value:
        """One of `field_names`."""

    def summary(self) -> str:
        """A few words that stand for it in the report."""
        return self.kind


@dataclass(frozen=True, eq=False)
class Record(ObjectValue):
    """Named values: a table of a TOML file, or the scope of a tagged block."""

    kind: ClassVar[str] = "record"
    fields: Mapping[str, Value]
    name: str = ""  # its name in the results, such as "materials", where its fields are listed there
    raw: Mapping[str, Any] | None = None  # the TOML data that it was made from
    # Gives the place of a path of keys and indexes within `raw`.
    locate: Callable[..., Source] | None = field(default=None, compare=False)

    def field_names(self) -> Iterable[str]:
        return self.fields

    def field(self, name: str) -> Value:
        if name not in self.fields:
            raise InputError(f"{self.name or 'this record'} has no {name}", hint=did_you_mean(name, self.fields))
        return self.fields[name]

    def summary(self) -> str:
        return self.name or ", ".join(self.fields)


@dataclass(frozen=True, eq=False)
class Table(ObjectValue):
    """Columns of equal length, in order."""

    kind: ClassVar[str] = "table"
    columns: Mapping[str, Column]
    name: str = ""
    source: Source | None = None
    lines: NDArray[np.int64] | None = None  # each row's line in `source.file`
    headings: Mapping[str, str] = field(default_factory=dict)  # printed in place of a column's name

    def __len__(self) -> int:
        return next((len(cells(column)) for column in self.columns.values()), 0)

    def field_names(self) -> Iterable[str]:
        return self.columns

    def field(self, name: str) -> Column:
        if name not in self.columns:
            hint = did_you_mean(name, self.columns) or f"its columns are {', '.join(self.columns)}"
            raise InputError(f"{self.name or 'the table'} has no column {name}", hint=hint)
        return self.columns[name]

    def summary(self) -> str:
        return f"table of {len(self)} row{'' if len(self) == 1 else 's'}"

    def take(self, rows: NDArray[Any]) -> "Table":
        """The rows picked by indexes or by a mask."""
        columns = {name: take(column, rows) for name, column in self.columns.items()}
        return replace(self, columns=columns, lines=None if self.lines is None else self.lines[rows])

    def row_source(self, row: int) -> Source | None:
        if self.source is None or self.lines is None:
            return self.source
        return Source(self.source.file, int(self.lines[row]))


def cells(value: Value) -> NDArray[Any]:
    """The bare array behind a vector; a single value gives a 0-D array."""
    if isinstance(value, Quantity):
        return np.asarray(value.si)
    if isinstance(value, _ARRAY_OR_BOOL):
        return np.asarray(value)
    array = np.empty((), object)
    array[()] = value
    return array


def like(model: Value, array: Any) -> Any:
    """The inverse of `cells`: an array, or one element of one, as a value of the same kind as `model`."""
    if isinstance(model, Quantity):
        return model.with_si(array)
    return array.item() if isinstance(array, _FROM_NUMPY) and array.ndim == 0 else array


def take(vector: Column, rows: Any) -> Any:
    """Elements of a vector, by any numpy index."""
    return like(vector, cells(vector)[rows])


def objects(items: Sequence[Any]) -> NDArray[Any]:
    """A vector of texts, bars or other objects."""
    return np.fromiter(items, dtype=object, count=len(items))


def vector_of(items: Sequence[Value]) -> "Column | tuple[Value, ...]":
    """Single values of one kind as a vector, with None for an empty cell; anything else as a tuple."""
    given = [item for item in items if item is not None]
    if any(isinstance(item, tuple) or cells(item).ndim for item in given):
        return tuple(items)
    numbers = [item for item in given if isinstance(item, Quantity)]
    if len(numbers) == len(given):
        # A bare 0 needs no unit.
        model = next((q for q in numbers if q.unit or q.si != 0), numbers[0] if numbers else Quantity(0.0))
        if any(q.dimension != model.dimension and (q.unit or q.si != 0) for q in numbers):
            return tuple(items)
        if any(map(is_degrees, numbers)) and any(map(lacks_degrees, numbers)):
            return tuple(items)
        return model.with_si(np.array([item.si if isinstance(item, Quantity) else np.nan for item in items]))
    if all(isinstance(item, bool) for item in items):
        return np.array(items, dtype=bool)
    return tuple(items) if numbers else objects(items)


def describe_value(value: Value) -> str:
    """For messages: "a force (kip)", "a table"."""
    if isinstance(value, Quantity):
        return describe_dimension(value)
    if isinstance(value, np.ndarray):
        return "a vector of conditions" if value.dtype == bool else "a vector of texts or objects"
    if isinstance(value, ObjectValue):
        return f"a {value.kind}"
    if isinstance(value, str):
        return f'the text "{value[:60]}"'
    if isinstance(value, Bar):
        return f"the bar size {value}"
    if isinstance(value, tuple):
        return "a list of mixed or nested values"
    return "empty (none)" if value is None else "a condition (true or false)"
