"""Building, indexing and summing vectors. The last axis is the vector's, so these serve a batch as well."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, did_you_mean
from calcpkg.language.arithmetic import alike, compare, raise_to
from calcpkg.language.batch import is_batch, is_vector, uniform
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin, common_shape
from calcpkg.language.kinds import Conditions, Kind, conform, is_bare_zero
from calcpkg.language.matrices import is_load_vector
from calcpkg.language.values import Record, Table, Value, cells, describe_value, like, take, vector_of
from calcpkg.structure.bars import Bar
from calcpkg.units.formats import format_quantity
from calcpkg.units.quantity import Quantity, quantity
from calcpkg.units.registry import FREQUENCY, LEVEL

MAX_VECTOR_LENGTH = 1_000_000
MAX_TEXT_LENGTH = 10_000  # of one that is joined from others
MAX_SEARCH = 100_000_000  # comparisons in one lookup, of which a key costs 3,000 besides
MAX_LIST_ITEMS = 100_000  # in a nested list, all levels together
# These count rows, so a column whose rows all agree must not reach them as one value.
COUNTING = frozenset({"sum", "prod", "std", "len", "count", "cumsum", "diff", "concat"})
# A row of what these give depends on other rows, as with min and max of one vector.
_MIXING = COUNTING | {"any", "all", "mean", "argmin", "argmax", "reverse"}
COPYING = frozenset({"filled", "len", "concat", "reverse"})  # these compute nothing, so an empty cell may pass


def mixes_rows(function: str, arguments: int) -> bool:
    """Whether a row of a built-in function's result can depend on other rows, given its number of arguments."""
    return function in _MIXING or (function in ("min", "max") and arguments == 1)


def list_of(items: Sequence[Value], *, is_row: bool = False) -> Value:
    """The value of `[a, b, c]`. A row of a matrix may have any units."""
    if any(map(is_batch, items)) and not any(is_vector(item) or isinstance(item, tuple) for item in items):
        dimensions = {item.dimension for item in items if isinstance(item, Quantity) and not is_bare_zero(item)}
        if len(dimensions) < 2:
            return concat(*items)
    items = [uniform(item) for item in items]
    made = vector_of(items)
    if isinstance(made, Quantity) and made.dimension in (FREQUENCY, LEVEL):
        alike([item for item in items if isinstance(item, Quantity)], "make one vector of")
    if isinstance(made, tuple):
        numbers = [item for item in items if isinstance(item, Quantity) and not item.is_vector]
        is_mixed = len({number.dimension for number in numbers}) > 1 and (is_row or is_load_vector(numbers))
        if len(numbers) == len(items) and not is_mixed:
            alike(numbers, "make one vector of")
        if _size(made) > MAX_LIST_ITEMS:
            raise InputError(f"a nested list may hold {MAX_LIST_ITEMS:,} values")
    return made


def _size(value: Value, depth: int = 0) -> int:
    if depth > 8:
        raise InputError("lists are nested more than 8 deep")
    return sum(_size(item, depth + 1) for item in value) + 1 if isinstance(value, tuple) else cells(value).size


def element(base: Value, index: Value, context: Context) -> Value:
    """The value of `base[index]`, where `index` is a position, positions or a mask."""
    if isinstance(base, Table):
        rows = _positions(uniform(index), len(base), context)
        if rows.ndim:
            return base.take(rows)
        return Record({name: take(column, rows) for name, column in base.columns.items()})
    if isinstance(base, tuple):
        return base[
            int(_positions(conform(uniform(index), Kind("integer"), "a position", context), len(base), context))
        ]
    if isinstance(base, Record) or base is None:
        raise InputError(f"{describe_value(base)} has no positions")
    array = np.atleast_1d(cells(base))
    if cells(index).dtype == bool:
        index = uniform(index)
        if not is_vector(base):  # one value stands for every row
            array = np.broadcast_to(array, (*array.shape[:-1], cells(index).size))
    positions = _positions(index, array.shape[-1], context)
    if positions.ndim == 2:
        return like(base, np.take_along_axis(np.atleast_2d(array), positions, axis=-1))
    if array.ndim == 2 and positions.shape == (1,):
        # A vector of one, which a batch could not tell from a single value.
        return like(base, np.atleast_1d(cells(uniform(like(base, array[:, positions])))))
    return like(base, array[:, np.atleast_1d(positions)] if array.ndim == 2 else array[positions])


def _positions(index: Value, length: int, context: Context) -> NDArray[np.intp]:
    array = cells(index)
    if array.dtype == bool:
        if array.ndim and array.shape != (length,):
            raise InputError(f"the condition has {array.size} values, for {length} rows")
        return np.flatnonzero(np.broadcast_to(array, length))
    numbers = cells(conform(index, Kind("integer", True), "a position", context))
    if np.any(wrong := (numbers == 0) | (np.abs(numbers) > length)):
        raise InputError(f"there is no position {numbers[wrong].flat[0]:g}", hint=f"positions run from 1 to {length}")
    return np.where(numbers > 0, numbers - 1, numbers + length).astype(np.intp)


def equal(a: Value, b: Value, context: Context) -> Any:
    """`a == b` for values of any one kind."""
    common_shape((a, b))
    if any(isinstance(cell, Bar) for value in (a, b) for cell in cells(value).flat[:1]):
        a, b = (x if x is None else conform(x, Kind("bar", True), "each side", context) for x in (a, b))
    if isinstance(a, Quantity) and isinstance(b, Quantity):
        return compare(a, "==", b)
    first, second = cells(a), cells(b)
    if a is None or b is None:
        return a is b
    if first.dtype != second.dtype or isinstance(a, tuple) or isinstance(b, tuple):
        raise InputError(f"cannot compare {describe_value(a)} and {describe_value(b)}")
    return first == second


def are_texts(value: Value) -> bool:
    """Whether it is a text, or a vector of them with no empty cell."""
    return cells(value).dtype == object and all(isinstance(cell, str) for cell in cells(value).flat)


def join_texts(a: Value, b: Value) -> Value:
    """The value of `a + b`, element by element."""
    size = np.prod(common_shape((a, b)))
    longest = sum(max(map(len, cells(side).flat), default=0) for side in (a, b))
    if longest > MAX_TEXT_LENGTH or longest * size > 100 * MAX_VECTOR_LENGTH:
        raise InputError(f"a joined text may have {MAX_TEXT_LENGTH:,} characters, and fewer in a long vector")
    joined: Value = cells(a) + cells(b)
    return joined


def items_of(collection: Value) -> list[Value]:
    """The elements of a vector or list, or the rows of a table."""
    if isinstance(collection, tuple):
        return list(collection)
    if isinstance(collection, Table):
        rows = range(len(collection))
        return [Record({name: take(column, row) for name, column in collection.columns.items()}) for row in rows]
    if not is_vector(collection):
        return [collection]
    return [like(collection, cell) for cell in cells(uniform(collection))]


def elements_of(collection: Value) -> list[Value]:
    """Like `items_of`, but the members of a batch stay together."""
    if is_batch(collection):
        return [like(collection, column[:, np.newaxis]) for column in cells(collection).T]
    return items_of(collection)


def count_items(collection: Value) -> int:
    """How many `items_of` would give, without making them."""
    return len(collection) if isinstance(collection, tuple | Table) else np.atleast_1d(cells(collection)).shape[-1]


def _reduced(vector: Value, function: Callable[..., Any], *, needs_values: bool = False) -> Any:
    array = np.atleast_1d(cells(vector))
    if needs_values and not array.shape[-1]:
        raise InputError("this vector has no values")
    if array.dtype == float and np.isnan(array).any():
        raise InputError("this vector has an empty cell", hint="leave those rows out with v[filled(v)]")
    return function(array, axis=-1, keepdims=array.ndim == 2)


def _extreme(pairwise: np.ufunc, word: str) -> Callable[..., Quantity]:
    def apply(first: Quantity, *others: Quantity) -> Quantity:
        if not others:
            return first.with_si(_reduced(first, pairwise.reduce, needs_values=True))
        values = (first, *others)
        common_shape(values)
        return alike(values, "compare").with_si(reduce(pairwise, (value.si for value in values)))

    apply.__doc__ = f"The {word} element of one vector, or the {word} of several values, element by element."
    return apply


minimum = builtin("min", batched=True)(_extreme(np.minimum, "smallest"))
maximum = builtin("max", batched=True)(_extreme(np.maximum, "largest"))


@builtin("sum", batched=True)
def total(vector: Quantity) -> Quantity:
    """The sum of a vector."""
    return Quantity(0.0, vector.dimension, vector.unit).with_si(_reduced(vector, np.sum))


@builtin(batched=True)
def prod(vector: Quantity) -> Quantity:
    """The product of a vector's elements."""
    return raise_to(vector.with_si(1.0), Quantity(float(length(vector)))).with_si(_reduced(vector, np.prod))


@builtin(batched=True)
def std(vector: Quantity) -> Quantity:
    """The standard deviation of a sample, which divides by one less than the number of values."""
    if length(vector) < 2:
        raise InputError("a standard deviation needs at least 2 values")
    return Quantity(0.0, vector.dimension, vector.unit).with_si(_reduced(vector, partial(np.std, ddof=1)))


@builtin(batched=True)
def mean(vector: Quantity) -> Quantity:
    """The mean of a vector."""
    return Quantity(0.0, vector.dimension, vector.unit).with_si(_reduced(vector, np.mean, needs_values=True))


@builtin("len", batched=True)
def length(vector: Value) -> int:
    """The number of values in a vector, or of rows in a table."""
    return len(vector) if isinstance(vector, Table | tuple) else np.atleast_1d(cells(vector)).shape[-1]


@builtin("any", batched=True)
def any_holds(conditions: Conditions) -> Value:
    """Whether any of the conditions holds."""
    return _reduced(conditions, np.any)


@builtin("all", batched=True)
def all_hold(conditions: Conditions) -> Value:
    """Whether all of the conditions hold."""
    return _reduced(conditions, np.all, needs_values=True)


@builtin(batched=True)
def count(conditions: Conditions) -> Quantity:
    """How many of the conditions hold."""
    return quantity(_reduced(conditions, np.sum))


@builtin(batched=True)
def argmin(vector: Quantity) -> Quantity:
    """The position of the smallest value."""
    return quantity(_reduced(vector, np.argmin, needs_values=True) + 1)


@builtin(batched=True)
def argmax(vector: Quantity) -> Quantity:
    """The position of the largest value."""
    return quantity(_reduced(vector, np.argmax, needs_values=True) + 1)


@builtin(batched=True)
def cumsum(vector: Quantity) -> Quantity:
    """The running sum."""
    return Quantity(np.cumsum(np.atleast_1d(vector.si), axis=-1), vector.dimension, vector.unit)


@builtin(batched=True)
def diff(vector: Quantity) -> Quantity:
    """Each value less the one before it; the first is taken from zero."""
    return Quantity(np.diff(np.atleast_1d(vector.si), axis=-1, prepend=0.0), vector.dimension, vector.unit)


@builtin(batched=True)
def reverse(vector: Value) -> Value:
    """A vector, or the rows of a table, last first."""
    if isinstance(vector, Table):
        return vector.take(np.arange(len(vector))[::-1])
    return vector[::-1] if isinstance(vector, tuple) else like(vector, np.atleast_1d(cells(vector))[..., ::-1])


@builtin(batched=True)
def filled(vector: Value) -> Value:
    """Whether each cell has a value."""
    array = cells(vector)
    return like(None, ~np.isnan(array) if array.dtype == float else np.asarray(array != None))  # noqa: E711


@builtin(batched=True)
def concat(*vectors: Value) -> Value:
    """Vectors and single values, end to end."""
    arrays = [np.atleast_1d(cells(vector)) for vector in vectors]
    if len({array.dtype for array in arrays}) != 1 or any(isinstance(vector, tuple | Table) for vector in vectors):
        raise InputError("concat joins vectors of one kind")
    _limit_length(sum(array.shape[-1] for array in arrays))
    members = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    joined = np.concatenate([np.broadcast_to(array, (*members, array.shape[-1])) for array in arrays], axis=-1)
    numbers = [vector for vector in vectors if isinstance(vector, Quantity)]
    return alike(numbers, "make one vector of").with_si(joined) if numbers else joined


@builtin()
def linspace(start: Quantity, stop: Quantity, points: int, *, context: Context) -> Quantity:
    """Evenly spaced values, both ends included."""
    ends = [conform(end, Kind("quantity"), "each end of linspace", context) for end in (start, stop)]
    _limit_length(points)
    if points < 2:
        raise InputError("linspace needs at least 2 points")
    return alike(ends, "span").with_si(np.linspace(start.si, stop.si, points))


@builtin("range")
def whole_numbers(first: int, last: int) -> Quantity:
    """The whole numbers from first to last, both included."""
    _limit_length(last - first + 1)
    return quantity(first + np.arange(max(last - first + 1, 0), dtype=float))


@builtin(elementwise=("key",))
def lookup(key: Value, keys: Value, values: Value, *, context: Context) -> Value:
    """The value beside a key."""
    if length(keys) != length(values) or isinstance(keys, Table) or isinstance(values, tuple | Table):
        raise InputError("lookup needs a vector of keys and a vector of values, of one length")
    if length(keys) * (length(key) + 3000) > MAX_SEARCH:
        raise InputError("these vectors are too long to search one in the other", hint="join two tables instead")
    found = np.full(length(key), -1)
    for position, candidate in enumerate(items_of(keys)):
        matches = equal(key, candidate, context)
        if np.any(matches & (found >= 0)):
            raise InputError(f"the key {_key_text(candidate, context)} stands twice in the table")
        found[matches] = position
    if np.any(found < 0):
        missing = _key_text(like(key, cells(key)[np.argmin(found)]), context)
        known = [_key_text(candidate, context) for candidate in items_of(keys)]
        hint = did_you_mean(missing, known) if len(known) > 12 else f"it has {', '.join(known)}"
        raise InputError(f"{missing} is not in the table", hint=hint)
    return like(values, np.atleast_1d(cells(values))[found])


def _key_text(key: Value, context: Context) -> str:
    if not np.all(cells(filled(key))):
        return "an empty cell"
    return format_quantity(key, context.style) if isinstance(key, Quantity) else f'"{key}"'


def _limit_length(values: int) -> None:
    if values > MAX_VECTOR_LENGTH:
        raise InputError(f"a vector may have {MAX_VECTOR_LENGTH:,} values")
