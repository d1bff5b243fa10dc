"""Lets one run of a sheet stand for many members.

In such a run a value that differs between members is a 2-D array with a row for each: one column if it is a single
value, several if it is a vector. Arithmetic broadcasts. Whatever needs one value for all, such as an `if` statement,
calls `uniform`; where members disagree that raises `SplitBatch`, and each group runs that statement on its own. Every
member thus takes the path through the sheet that it would take alone. `divided.py` joins the groups again.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.language.values import Value, cells, like
from calcpkg.units.quantity import Quantity


class SplitBatch(Exception):
    """The members cannot be run together. Those with equal `groups` can."""

    def __init__(self, groups: NDArray[np.intp]) -> None:
        self.groups = groups


def is_batch(value: object) -> bool:
    """Whether it has a row for each member: an array of shape (members, 1) or (members, rows)."""
    array = value.si if isinstance(value, Quantity) else value
    return isinstance(array, np.ndarray) and array.ndim == 2


def is_vector(value: Value) -> bool:
    """Whether it is a vector for each member."""
    array = value.si if isinstance(value, Quantity) else value
    return isinstance(array, np.ndarray) and (array.ndim == 1 or (array.ndim == 2 and array.shape[1] != 1))


def uniform(value: Value) -> Any:
    """The value that all members share."""
    if not is_batch(value):
        return value
    array = cells(value)
    if len(array) > 1:
        if array.shape[1] == 1 and array.dtype != float:
            keys = array.ravel().tolist()
        else:
            keys = [tuple(row) if array.dtype == object else row.tobytes() for row in array]
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        if len(numbers) > 1:
            raise SplitBatch(np.array([numbers[key] for key in keys]))
    return like(value, array[0] if array.shape[1] != 1 else array[0, 0])


def rows_by_group(groups: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """The positions of each group's members, with the groups in the order of their first members."""
    found: dict[int, list[int]] = {}
    for row, group in enumerate(groups.tolist()):
        found.setdefault(group, []).append(row)
    return [np.array(rows) for rows in found.values()]
