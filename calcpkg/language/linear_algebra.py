"""The built-in functions of matrices."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Integers
from calcpkg.language.mathematics import interp
from calcpkg.language.matrices import MAX_ORDER, TABLE, Grid, dimension_of, entries_of, grid_of, rows_of, value_of
from calcpkg.language.values import Value, cells, vector_of
from calcpkg.language.vectors import element
from calcpkg.units.quantity import Quantity, describe_dimension, quantity

_MAX_CONDITION = 1e12  # beyond it, round-off could reach the fourth figure of a solution
Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class _Units:
    """Each entry's dimension is that of its row times that of its column.

    Rows and columns that no entry joins are in separate groups, and the units of one group say nothing of another's.
    """

    rows: Floats
    columns: Floats
    row_groups: NDArray[np.intp]
    column_groups: NDArray[np.intp]


@builtin()
def transpose(matrix: Value) -> Value:
    """The matrix with its rows as columns. A vector gives a matrix of one row."""
    is_vector = grid_of(matrix, "the argument of transpose").is_vector
    return (matrix,) if is_vector else tuple(map(vector_of, zip(*rows_of(matrix) or (), strict=True)))


@builtin()
def submatrix(matrix: Value, rows: Integers, columns: Integers, *, context: Context) -> Value:
    """The entries in some rows and columns, each given as a vector of positions."""
    if grid_of(matrix, "the first argument of submatrix").is_vector:
        raise InputError("submatrix takes a matrix", hint="of a vector, write v[[1, 3]]")
    if max(cells(rows).size, cells(columns).size) > MAX_ORDER:
        raise InputError(f"a matrix may have {MAX_ORDER} rows and columns")
    picked = [element(matrix, Quantity(row), context) for row in rows.array().tolist()]
    return tuple(vector_of([element(row, Quantity(n), context) for n in columns.array().tolist()]) for row in picked)


@builtin()
def identity(order: int) -> Value:
    """The unit matrix with so many rows."""
    return diagonal(quantity(np.ones(min(max(order, 0), MAX_ORDER + 1))))


@builtin()
def diagonal(vector: Value) -> Value:
    """The matrix that has these values on its diagonal, and zeros elsewhere."""
    if not grid_of(vector, "the diagonal").is_vector:
        raise InputError("diagonal takes a vector")
    entries = entries_of(vector) or []
    zeros = [Quantity(0.0)] * len(entries)
    return tuple(vector_of([*zeros[:n], one, *zeros[n + 1 :]]) for n, one in enumerate(entries))


@builtin()
def solve(K: Value, F: Value) -> Value:
    """The `u` for which `K * u` is `F`. `F` is a vector, or a matrix with a column for each case."""
    matrix, loads = _square(K, "solve"), grid_of(F, "the second argument of solve")
    if len(loads.si) != len(matrix.si):
        raise InputError(f"cannot solve {matrix.size_text} for {loads.size_text}", hint="each row needs one value")
    return value_of(_solved(matrix, loads))


@builtin()
def inverse(matrix: Value) -> Value:
    """The inverse of a square matrix."""
    grid = _square(matrix, "inverse")
    return value_of(_solved(grid, Grid(np.eye(len(grid.si)), np.zeros_like(grid.dimensions))))


@builtin()
def det(matrix: Value) -> Quantity:
    """The determinant. That of a singular matrix is zero."""
    grid = _square(matrix, "det")
    units, scaling = _units_of(grid), _scaling(grid.si)
    dimension = dimension_of(units.rows.sum(axis=0) + units.columns.sum(axis=0))
    if scaling is None:
        is_known = sorted(units.row_groups) == sorted(units.column_groups)
        return Quantity(0.0, dimension) if is_known else Quantity(0.0)
    size = float(np.linalg.det(grid.si))
    if not size or max(map(abs, dimension)) > 12:
        raise InputError("this determinant is out of range", hint="divide the matrix by a typical entry first")
    return Quantity(size, dimension)


@builtin()
def determinant(matrix: Value) -> Quantity:
    """The same as `det`."""
    return det(matrix)


@builtin()
def eigenvalues(K: Value, M: Value = None) -> Quantity:
    """The values λ for which `K - λ * M` is singular, lowest first. Without `M`, those of `K` alone."""
    a = _square(K, "eigenvalues")
    b = Grid(np.eye(len(a.si)), np.zeros_like(a.dimensions)) if M is None else _square(M, "eigenvalues")
    if a.si.shape != b.si.shape:
        raise InputError(f"eigenvalues needs two of one size, but has {a.size_text} and {b.size_text}")
    ratio = _solved(b, a)
    dimension = _eigenvalue_dimension(ratio)
    found = np.linalg.eigvals(ratio.si)  # LAPACK balances the matrix, so the units do not matter
    largest = np.abs(found).max()
    if np.any(np.abs(found.imag) > 1e-7 * largest):
        raise InputError("this matrix has complex eigenvalues", hint="a stiffness or mass matrix is symmetric")
    real = found.real[np.argsort(np.abs(found))]
    if _scaling(a.si) is None:  # a rigid-body mode is zero, not round-off
        real[np.abs(real) <= 1e-14 * len(real) * largest] = 0
    else:  # the round-off of a stiff spring would swamp the lowest, which are the highest of the inverse problem
        of_inverse = np.linalg.eigvals(_solved(a, b).si)
        lowest = (1 / of_inverse[np.argsort(-np.abs(of_inverse))]).real
        real = np.where(np.abs(lowest) < 1e-3 * np.sqrt(abs(lowest[0]) * largest), lowest, real)
    return Quantity(np.sort(real), dimension_of(dimension))


@builtin(elementwise=("x", "y"))
def interp2(
    x: Quantity,
    y: Quantity,
    xs: Quantity,
    ys: Quantity,
    Z: Value,
    ends: Literal["error", "hold"] = "error",
    *,
    context: Context,
) -> Quantity:
    """Linear interpolation in a two-way table. `Z` has a row for each of `xs`, and a column for each of `ys`."""
    table, shape = grid_of(Z, TABLE), (cells(xs).size, cells(ys).size)
    if table.si.shape != shape:
        message = f"the table is {table.size_text}, but its headings are for {shape[0]} × {shape[1]}"
        raise InputError(message, hint="it has a row for each value of the third argument")
    entries = vector_of([one for row in rows_of(Z) or () for one in row])
    if not isinstance(entries, Quantity):
        raise InputError("the entries of a two-way table must be of one kind", hint="a number may lack its unit")
    (i, u), (j, v) = _cell(x, xs, ends, context), _cell(y, ys, ends, context)
    z = table.si
    found = (1 - u) * ((1 - v) * z[i, j] + v * z[i, j + 1]) + u * ((1 - v) * z[i + 1, j] + v * z[i + 1, j + 1])
    return Quantity(found, entries.dimension, entries.unit)


def _cell(x: Quantity, xs: Quantity, ends: Literal["error", "hold"], context: Context) -> tuple[Any, Any]:
    """The position of the heading before each `x`, and the share of the way to the next."""
    steps = np.diff(np.atleast_1d(xs.si))
    if not steps.size or not (np.all(steps > 0) or np.all(steps < 0)):
        raise InputError("the headings of interp2 must rise, or fall, from each value to the next")
    position = interp(x, xs, quantity(np.arange(steps.size + 1)), ends, context=context).array()
    before = np.minimum(np.nan_to_num(position).astype(int), steps.size - 1)
    return before, position - before


def _square(value: Value, function: str) -> Grid:
    grid = grid_of(value, f"the matrix of {function}")
    if grid.is_vector or grid.si.shape[0] != grid.si.shape[1]:
        raise InputError(f"{function} needs a square matrix, but this is {grid.size_text}")
    return grid


def _units_of(grid: Grid) -> _Units:
    """Walks from row to column to row along the entries that are not zero, and then holds every entry to the result."""
    order, filled = len(grid.si), grid.si != 0
    units = _Units(np.zeros((order, 4)), np.zeros((order, 4)), np.full(order, -1), np.full(order, -1))
    for start in range(order):
        waiting = [start] if units.row_groups[start] < 0 else []
        units.row_groups[waiting] = start
        while waiting:
            row = waiting.pop(0)
            for column in np.flatnonzero(filled[row] & (units.column_groups < 0)):
                units.columns[column] = grid.dimensions[row, column] - units.rows[row]
                units.column_groups[column] = start
                reached = np.flatnonzero(filled[:, column] & (units.row_groups < 0))
                units.rows[reached] = grid.dimensions[reached, column] - units.columns[column]
                units.row_groups[reached] = start
                waiting += reached.tolist()
    _hold_to(grid, units.rows[:, np.newaxis] + units.columns, "the matrix")
    return units


def _hold_to(grid: Grid, wanted: Floats, what: str) -> None:
    if (wrong := np.argwhere((grid.si != 0) & (np.abs(grid.dimensions - wanted) > 1e-9).any(axis=2))).size:
        row, column = wrong[0]
        one, other = (
            describe_dimension(Quantity(1.0, dimension_of(x[row, column]))) for x in (grid.dimensions, wanted)
        )
        place = f"row {row + 1}" + f", column {column + 1}" * (not grid.is_vector)
        raise InputError(f"{place} of {what} is {one}, but the other entries call for {other}")


def _solved(matrix: Grid, loads: Grid) -> Grid:
    units, scaling = _units_of(matrix), _scaling(matrix.si)
    if scaling is None:
        hint = "its rows are not independent; a structure may lack a support, or be a mechanism"
        raise InputError("this matrix is singular", hint=hint)
    # In each group and case, the first load that is not zero sets the units.
    per_row = loads.dimensions - units.rows[:, np.newaxis]
    shifts = np.full(per_row.shape, np.nan)
    for row in reversed(range(len(per_row))):
        given = loads.si[row] != 0
        shifts[units.row_groups[row], given] = per_row[row, given]
    _hold_to(loads, shifts[units.row_groups] + units.rows[:, np.newaxis], "the right side")
    dimensions = shifts[units.column_groups] - units.columns[:, np.newaxis]
    if not (matrix.is_mixed or loads.is_mixed):
        dimensions[:] = loads.dimension - matrix.dimension
    rows, columns = scaling[0][:, np.newaxis], scaling[1][:, np.newaxis]
    scaled, right = rows * matrix.si * columns.T, rows * loads.si
    found = np.linalg.solve(scaled, right)
    # What is within the round-off of its own terms is zero, as the sway of a symmetrical frame is.
    found[np.abs(found) < 1e-15 * (np.abs(np.linalg.inv(scaled)) @ (np.abs(scaled) @ np.abs(found)))] = 0
    return Grid(columns * found, dimensions, loads.is_vector)


def _scaling(si: Floats) -> tuple[Floats, Floats] | None:
    """Factors for the rows and columns that even out the entries; None if the matrix is singular even then.

    The first step brings the logarithms of the entries nearest to zero, which gives one matrix whatever the units
    were. The second makes the sizes in each row and column add up to 1, so that tiny entries count for little.
    """
    filled, order = si != 0, len(si)
    if not (filled.any(axis=0).all() and filled.any(axis=1).all()):
        return None
    logs = np.log(np.abs(si), where=filled, out=np.zeros_like(si))
    normal = np.block([[np.diag(filled.sum(axis=1)), filled], [filled.T, np.diag(filled.sum(axis=0))]])
    powers = np.linalg.lstsq(normal, -np.concatenate((logs.sum(axis=1), logs.sum(axis=0))), rcond=1e-10)[0]
    rows, columns = np.exp(powers[:order]), np.exp(powers[order:])
    for _ in range(50):
        rows = 1 / (np.abs(si) @ columns)
        columns = 1 / (rows @ np.abs(si))
    scaled = rows[:, np.newaxis] * si * columns
    return (rows, columns) if np.isfinite(scaled).all() and np.linalg.cond(scaled) < _MAX_CONDITION else None


def _eigenvalue_dimension(ratio: Grid) -> Floats:
    """The one that can be subtracted from each entry of the diagonal."""
    telling = (ratio.si != 0) * (1 + np.eye(len(ratio.si)))  # an entry of the diagonal, or else any
    dimension: Floats = np.nan_to_num(ratio.dimensions.reshape(-1, 4)[telling.argmax()])
    shifted = Grid(ratio.si.copy(), ratio.dimensions.copy())
    empty = np.flatnonzero(np.diag(ratio.si) == 0)
    shifted.si[empty, empty], shifted.dimensions[empty, empty] = 1, dimension
    if np.any(np.abs(np.diagonal(shifted.dimensions).T - dimension) > 1e-9):
        hint = "for frequencies or buckling loads, give the mass or geometric matrix too: eigenvalues(K, M)"
        raise InputError("these eigenvalues would have no one unit, since the diagonal has several", hint=hint)
    _units_of(shifted)
    return dimension
