"""Sorts the rows of a table into named members."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.values import Column, Table, cells
from calcpkg.units.formats import NumberStyle, with_unit
from calcpkg.units.quantity import Quantity

MAX_MEMBERS = 50_000


@dataclass(frozen=True)
class Members:
    key_names: tuple[str, ...]
    keys: list[tuple[str, ...]]
    names: list[str]
    rows: list[NDArray[np.intp]]
    constant: frozenset[str]  # the columns whose rows agree within every member


def group_rows(table: Table, by: tuple[str, ...], style: NumberStyle) -> Members:
    """Without keys each row is a member, named by the first text column that tells the rows apart."""
    if not len(table):
        raise InputError("this table has no rows, so nothing would be checked")
    key_names = by or tuple(name for name, column in table.columns.items() if _tells_apart(column))[:1]
    labels = [_labels(table, name, style) for name in key_names] or [[str(row + 1) for row in range(len(table))]]
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(zip(*labels, strict=True)):
        groups.setdefault(key, []).append(row)
    names = ["/".join(key) for key in groups]
    if len(names) > MAX_MEMBERS:
        raise InputError(
            f"this table has {len(names):,} members, above the limit of {MAX_MEMBERS:,}",
            hint="group its rows with `by`",
        )
    if len(set(names)) < len(names):
        raise InputError("two members would have one name, because of a / within their keys")
    rows = [np.array(own) for own in groups.values()]
    first = np.empty(len(table), np.intp)
    for own in rows:
        first[own] = own[0]
    constant = frozenset(name for name, column in table.columns.items() if _agrees(cells(column), first))
    return Members(key_names or ("row",), list(groups), names, rows, constant)


def _tells_apart(column: Column) -> bool:
    texts = cells(column).tolist()
    return all(isinstance(text, str) for text in texts) and len(set(texts)) == len(texts)


def _labels(table: Table, name: str, style: NumberStyle) -> list[str]:
    column = table.field(name)
    if isinstance(column, Quantity):
        unit = style.unit_for(column)
        texts = [with_unit(f"{x:.12g}", unit).replace("\u00a0", " ") if x == x else None for x in column.array(unit)]
    else:
        texts = column.tolist()
    if None in texts:
        row = texts.index(None)
        raise InputError(f"row {row + 1} has no {name}, so it belongs to no member", table.row_source(row))
    return [str(text) for text in texts]


def _agrees(array: NDArray[np.generic], first: NDArray[np.intp]) -> bool:
    return np.array_equal(array, array[first], equal_nan=array.dtype == float)
