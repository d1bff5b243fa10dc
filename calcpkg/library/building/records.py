"""Converts between the structure's typed records, which hold plain floats, and the language's values."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from functools import cache
from types import NoneType
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.values import Column, Value, objects
from calcpkg.structure.bars import Bar
from calcpkg.structure.reinforcement import MemberMaterials
from calcpkg.units.quantity import Quantity, quantity

_R = TypeVar("_R")

_PLAIN_KINDS = {float: "number", int: "integer", bool: "boolean", str: "text", Bar: "bar"}
_UNITS = {"length": "m", "area": "m^2", "stress": "Pa", "force": "N", "number": "", "integer": ""}


@dataclass(frozen=True)
class Key:
    """A field of a record, as a schedule spells it."""

    name: str
    field: str
    kind: str
    default: object


def keys_of(record: type) -> Mapping[str, Key]:
    """The keys of a file that fill a dataclass, by name."""
    return _keys_of(record)


@cache
def _keys_of(record: type) -> Mapping[str, Key]:
    hints = get_type_hints(record, include_extras=True)
    keys = (Key(one.name.rstrip("_"), one.name, _kind(hints[one.name]), one.default) for one in fields(record))
    return {key.name: key for key in keys}


def _kind(hint: Any) -> str:
    if get_origin(hint) is Annotated:
        return str(get_args(hint)[1])
    return _PLAIN_KINDS.get(hint) or _kind(next(one for one in get_args(hint) if one is not NoneType))


def read_record(record: type[_R], values: Mapping[str, Value], what: str, context: Context) -> _R:
    """A record from those of `values` that are its keys. `what` names it in an error."""
    keys = keys_of(record)
    if missing := [name for name, key in keys.items() if key.default is MISSING and name not in values]:
        raise InputError(f"{what} needs {' and '.join(missing)}")
    return record(**{keys[name].field: _plain(values[name], keys[name], context) for name in keys if name in values})


def overridden(materials: MemberMaterials, values: Mapping[str, Value], context: Context) -> MemberMaterials:
    """The materials with those of `values` that are their keys."""
    keys = keys_of(MemberMaterials)
    return replace(
        materials, **{key.field: _plain(values[name], key, context) for name, key in keys.items() if name in values}
    )


def _plain(value: Value, key: Key, context: Context) -> Any:
    conformed = conform(value, Kind(key.kind), key.name, context)
    if isinstance(conformed, Quantity):
        return int(conformed.si) if key.kind == "integer" else float(conformed.si)
    return conformed


def record_columns(records: Sequence[object], always: Sequence[str] = ()) -> dict[str, Column]:
    """A column for each key that some record sets, so that the report shows the rest as the sheet's defaults."""
    columns = {}
    for name, key in keys_of(type(records[0])).items():
        values = [getattr(record, key.field) for record in records]
        if name in always or any(value != key.default for value in values):
            columns[name] = column_of(values, key.kind)
    return columns


def column_of(values: Sequence[Any], kind: str) -> Column:
    """Values in N, m and radians, of which None is an empty cell."""
    if kind == "boolean":
        return np.array(values, dtype=bool)
    if kind in ("text", "bar"):
        return objects(values)
    numbers = np.array(values, dtype=float)
    if kind == "angle":
        return quantity(np.degrees(numbers), "deg")
    return quantity(numbers, _UNITS[kind], keep_unit=False)
