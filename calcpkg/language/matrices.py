"""Matrices, whose rows and columns may each have their own unit.

A matrix is a list of rows, and so a tuple. A row or a load vector of unlike units, such as forces and moments, is a
tuple of single values. An entry that is zero fits any unit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language import arithmetic
from calcpkg.language.batch import uniform
from calcpkg.language.temperatures import level_error
from calcpkg.language.values import Value, cells, describe_value, vector_of
from calcpkg.units.quantity import Quantity, describe_dimension, is_plain
from calcpkg.units.registry import LEVEL, NO_DIMENSION, Dimension, combine, parse_unit

TABLE = "the table of interp2"  # the one matrix that may hold temperature levels
MAX_ORDER = 200  # rows or columns


@dataclass(frozen=True, eq=False)
class Grid:
    """A matrix as arrays. A vector is one column."""

    si: NDArray[np.float64]  # (rows, columns)
    dimensions: NDArray[np.float64]  # (rows, columns, 4)
    is_vector: bool = False

    @property
    def size_text(self) -> str:
        rows, columns = self.si.shape
        return f"a vector of {rows}" if self.is_vector else f"a {rows} × {columns} matrix"

    @property
    def is_mixed(self) -> bool:
        """Whether its entries differ in dimension."""
        found = self.dimensions[self.si != 0]
        return bool(np.any(found != found[:1]))

    @property
    def dimension(self) -> NDArray[np.float64]:
        """Of a matrix that is not mixed."""
        return np.asarray(self.dimensions.reshape(-1, 4)[np.argmax(self.si != 0)])

    def transposed(self) -> "Grid":
        return Grid(self.si.T, self.dimensions.transpose(1, 0, 2))


def entries_of(row: Value) -> list[Quantity] | None:
    """The numbers of a vector, of like or unlike units. None for anything else."""
    if isinstance(row, Quantity):
        return [replace(row, si=number) for number in cells(row).tolist()] if cells(row).ndim == 1 else None
    numbers = [one for one in row if isinstance(one, Quantity) and not one.is_vector] if isinstance(row, tuple) else []
    return numbers if isinstance(row, tuple) and row and len(numbers) == len(row) else None


def rows_of(value: Value) -> list[list[Quantity]] | None:
    """The entries of a matrix. None for anything else."""
    if not isinstance(value, tuple) or not 0 < len(value) <= MAX_ORDER:
        return None
    if any(isinstance(row, Quantity) and cells(row).size > MAX_ORDER for row in value):
        return None
    rows = [entries_of(row) or [] for row in value]
    return rows if len(set(map(len, rows))) == 1 and 0 < len(rows[0]) <= MAX_ORDER else None


def grid_of(value: Value, what: str) -> Grid:
    """A matrix or a vector. `what` names it in an error."""
    value = uniform(value)
    column = entries_of(value) if cells(value).size <= MAX_ORDER else None
    rows = [[one] for one in column] if column and len(column) <= MAX_ORDER else rows_of(value)
    if not rows:
        hint = f"write rows of one length, as in [[2, -1], [-1, 2]]; there may be {MAX_ORDER} rows and columns"
        raise InputError(f"{what} must be a matrix or a vector, but it is {describe_value(value)}", hint=hint)
    si = np.array([[one.si for one in row] for row in rows], float)
    if not np.isfinite(si).all():
        raise InputError(f"{what} has an empty cell", hint="an empty cell is not taken as zero")
    if what != TABLE and any(one.dimension == LEVEL for row in rows for one in row):
        raise level_error("compute with a matrix that has")
    return Grid(si, np.array([[one.dimension for one in row] for row in rows], float), bool(column))


def dimension_of(powers: NDArray[np.float64]) -> Dimension:
    return combine(NO_DIMENSION, tuple(powers.tolist()), 1)


def value_of(grid: Grid) -> Value:
    """The inverse of `grid_of`. A dimension of NaN marks a zero of which the unit is not known."""
    if not np.isfinite(grid.si).all():
        raise InputError("the result is too large")
    if grid.is_vector:
        return _vector(grid.si[:, 0], grid.dimensions[:, 0], is_column=True)
    return tuple(_vector(*row, is_column=False) for row in zip(grid.si, grid.dimensions, strict=True))


def _vector(si: NDArray[np.float64], dimensions: NDArray[np.float64], *, is_column: bool) -> Value:
    if np.all(dimensions == dimensions[0]):
        return Quantity(si + 0.0, dimension_of(dimensions[0]))
    found = [None if np.isnan(powers[0]) else dimension_of(powers) for powers in dimensions]
    # A plain number among displacements is a rotation.
    angle = parse_unit("rad") if is_column and set(found) - {None} == {NO_DIMENSION, (0, 1, 0, 0)} else None
    return tuple(
        Quantity(number + 0.0, dimension or NO_DIMENSION, angle if dimension == NO_DIMENSION else None)
        for number, dimension in zip(si.tolist(), found, strict=True)
    )


def is_load_vector(items: Sequence[Quantity]) -> bool:
    """Whether unlike values belong together as forces and moments do, or displacements and rotations."""
    dimensions = {one.dimension for one in items if one.si or not is_plain(one)}
    if len(dimensions) != 2 or any(is_plain(one) and one.si for one in items):
        return False
    return combine(min(dimensions), (0, 1, 0, 0), 1) == max(dimensions)


def each_number(value: Value, change: Callable[[Quantity], Value]) -> Value:
    """A nested list with each of its numbers and vectors changed."""
    if isinstance(value, tuple):
        return tuple(each_number(item, change) for item in value)
    return change(value) if isinstance(value, Quantity) else value


def is_numeric(value: Value) -> bool:
    """Whether it is a number, a vector or a list of nothing else."""
    return all(map(is_numeric, value)) if isinstance(value, tuple) else isinstance(value, Quantity)


def count_entries(value: Value) -> int:
    return sum(map(count_entries, value)) if isinstance(value, tuple) else cells(value).size


def operate(a: Value, op: str, b: Value) -> Value:
    """Arithmetic of which one side at least is a matrix, or a vector of unlike units."""
    a, b = uniform(a), uniform(b)
    if op in "*/" and isinstance(b, Quantity) and not b.is_vector:
        return _scaled(a, b, 1 if op == "*" else -1)
    if op == "*" and isinstance(a, Quantity) and not a.is_vector:
        return _scaled(b, a, 1)
    if op in "/^":
        hint = "write solve(K, F), inverse(K) or K * K"
        raise InputError(f"a matrix cannot {'divide' if op == '/' else 'take a power other than -1'}", hint=hint)
    left, right = grid_of(a, f"each side of {op}"), grid_of(b, f"each side of {op}")
    if op == "*" and not (left.is_vector and right.is_vector):
        return _product(left, right)
    if left.size_text != right.size_text:
        raise InputError(f"{op} needs two of one size, but has {left.size_text} and {right.size_text}")
    if left.is_vector:
        return _paired(a, op, b)
    assert isinstance(a, tuple) and isinstance(b, tuple)
    return tuple(_paired(first, op, second) for first, second in zip(a, b, strict=True))


def _scaled(matrix: Value, factor: Quantity, power: int) -> Value:
    grid_of(matrix, "this list")
    if power < 0 and not factor.si:
        raise InputError("division by zero")

    def scale(one: Quantity) -> Quantity:
        product = arithmetic.multiply(one, factor, power)
        return _finite(Quantity(product.si + 0.0, product.dimension, product.unit))

    return each_number(matrix, scale)


def _finite(value: Quantity) -> Quantity:
    if not np.all(np.isfinite(value.si)):
        raise InputError("the result is too large")
    return value


def _paired(a: Value, op: str, b: Value) -> Value:
    """Entry by entry, as with any two vectors."""
    found = []
    for x, y in zip(entries_of(a) or (), entries_of(b) or (), strict=True):
        if op == "*":
            found.append(arithmetic.multiply(x, y, 1) if x.si and y.si else Quantity(0.0))
        else:
            x, y = (one if one.si or x.dimension == y.dimension else Quantity(0.0) for one in (x, y))
            found.append(arithmetic.add(x, y, 1 if op == "+" else -1))
    return vector_of([_finite(one) for one in found])


def _product(a: Grid, b: Grid) -> Value:
    """A vector on the left is a row, unless the matrix on its right has one row. A product of one entry is a number."""
    is_row = a.is_vector and len(b.si) > 1
    left = a.transposed() if is_row else a
    if left.si.shape[1] != len(b.si):
        hint = "the first needs a column for each row of the second"
        raise InputError(f"cannot multiply {a.size_text} by {b.size_text}", hint=hint)
    si = left.si @ b.si
    si[np.abs(si) < 1e-14 * (np.abs(left.si) @ np.abs(b.si))] = 0  # what cancels is zero, not round-off
    dimensions = np.array([_product_dimensions(left, row, b) for row in range(len(si))])
    if not (a.is_mixed or b.is_mixed):
        dimensions[:] = a.dimension + b.dimension
    if si.size == 1:
        return _finite(Quantity(float(si[0, 0]), dimension_of(np.nan_to_num(dimensions[0, 0]))))
    product = Grid(si, dimensions).transposed() if is_row else Grid(si, dimensions)
    return value_of(Grid(product.si, product.dimensions, is_row or b.is_vector))


def _product_dimensions(a: Grid, row: int, b: Grid) -> NDArray[np.float64]:
    """Of one row of the product. The terms of each entry must agree."""
    terms = a.dimensions[row][:, np.newaxis] + b.dimensions
    counts = (a.si[row] != 0)[:, np.newaxis] & (b.si != 0)
    found = terms[counts.argmax(axis=0), np.arange(b.si.shape[1])]
    if (wrong := np.argwhere(counts & (np.abs(terms - found) > 1e-9).any(axis=2))).size:
        inner, column = wrong[0]
        one, other = (describe_dimension(Quantity(1.0, dimension_of(x))) for x in (found[column], terms[inner, column]))
        raise InputError(f"row {row + 1} of this product would add {one} and {other}", hint="check each entry's unit")
    return np.where(counts.any(axis=0)[:, np.newaxis], found, np.nan)
