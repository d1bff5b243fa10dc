"""The kinds of value that a sheet's input, a function's argument or a figure's option may be declared as."""

from dataclasses import dataclass
from types import MappingProxyType
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.batch import is_vector
from calcpkg.language.context import Context
from calcpkg.language.values import ObjectValue, Value, cells, describe_value, like, objects
from calcpkg.structure.bars import Bar, plain_bar
from calcpkg.units.literals import parse_quantity
from calcpkg.units.quantity import KINDS, Quantity, kind_of, with_article
from calcpkg.units.registry import LEVEL, NO_DIMENSION, parse_unit

OTHER_KINDS = ("quantity", "angle", "integer", "boolean", "text", "bar", "any")
OBJECT_KINDS = ("table", "record", "section", "cage", "building", "structure", "model")
KIND_NAMES = (*KINDS, *OTHER_KINDS, *OBJECT_KINDS)
_AS_THEY_ARE = MappingProxyType({"text": str, "boolean": bool, "bar": Bar, "quantity": Quantity})


@dataclass(frozen=True)
class Kind:
    name: str  # one of KIND_NAMES, or the `kind` of an ObjectValue
    vector: bool = False  # a vector is welcome, as well as a single value


# For annotating builtins and figures. The plural takes a vector or a single value.
Number = Annotated[Quantity, Kind("number")]
Numbers = Annotated[Quantity, Kind("number", True)]
Integers = Annotated[Quantity, Kind("integer", True)]
Length = Annotated[Quantity, Kind("length")]
Lengths = Annotated[Quantity, Kind("length", True)]
Area = Annotated[Quantity, Kind("area")]
Force = Annotated[Quantity, Kind("force")]
Forces = Annotated[Quantity, Kind("force", True)]
Moment = Annotated[Quantity, Kind("moment")]
Moments = Annotated[Quantity, Kind("moment", True)]
Stress = Annotated[Quantity, Kind("stress")]
Time = Annotated[Quantity, Kind("time")]
Times = Annotated[Quantity, Kind("time", True)]
Angle = Annotated[Quantity, Kind("angle")]
Texts = Annotated[str | NDArray[Any], Kind("text", True)]
Conditions = Annotated[bool | NDArray[np.bool_], Kind("boolean", True)]


def conform(value: Value, kind: Kind, name: str, context: Context) -> Any:
    """`value` as the kind declared for `name`, or an error that says what it is instead."""
    if kind.name == "any":
        return value
    if not kind.vector and is_vector(value):
        raise InputError(f"{name} must be a single value, not a vector of {cells(value).shape[-1]}")
    conformed = _conformed(value, kind.name, context)
    if conformed is None:
        wanted = {"boolean": "true or false", "text": "a text", "bar": "a bar size"}.get(kind.name)
        raise InputError(
            f"{name} must be {wanted or with_article(kind.name)}, but it is {describe_value(value)}",
            hint=why_not_a_quantity(value) if kind.name in (*KINDS, "quantity", "angle") else "",
        )
    return conformed


def _conformed(value: Value, kind: str, context: Context) -> Value:
    if type(value) is _AS_THEY_ARE.get(kind) or (type(value) is Quantity and kind_of(value.dimension) == kind):
        return value
    if kind == "bar":
        return as_bar(value, context)
    if kind == "text":
        return value if set(map(type, cells(value).ravel().tolist())) <= {str, np.str_} else None
    if kind == "boolean":
        return value if cells(value).dtype == bool else None
    if isinstance(value, ObjectValue):
        return value if value.kind == kind else None
    if not isinstance(value, Quantity):
        fits = all(isinstance(cell, ObjectValue) and cell.kind == kind for cell in cells(value).flat)
        return value if fits and kind not in (*KINDS, *OTHER_KINDS) else None  # or an empty vector is anything
    if kind == "quantity":
        return value
    is_angle = bool(value.unit and value.unit.is_angle)
    if kind in KINDS and value.dimension == (dimension := parse_unit(KINDS[kind][0]).dimension):
        return value
    if kind in KINDS and is_bare_zero(value) and dimension != LEVEL:
        return Quantity(value.si, dimension)
    if kind == "angle":
        return value if is_angle or is_bare_zero(value) else None
    if kind == "integer" and value.dimension == NO_DIMENSION and not is_angle:
        if isinstance(value.si, float) and value.si.is_integer():
            return value
        return value.with_si(np.round(value.si)) if np.all(np.abs(value.si - np.round(value.si)) < 1e-9) else None
    return None


def is_bare_zero(value: Quantity) -> bool:
    """Zero is zero in any unit, so `V_u > 0` needs none."""
    return (
        value.dimension == NO_DIMENSION
        and value.unit is None
        and not (value.si.any() if isinstance(value.si, np.ndarray) else value.si)
    )


def as_bar(value: Value, context: Context) -> Value:
    """Bars from sizes, texts or diameters; None if `value` is none of those."""
    array = cells(value)
    bars: list[Bar]
    if isinstance(value, Quantity):
        if value.dimension != parse_unit("mm").dimension:
            return None
        if value.unit and value.unit.system == "US":
            raise InputError(
                "a bar's diameter names a metric bar, so it must be in mm", hint="write a size, such as #9"
            )
        bars = [plain_bar(metres * 1e3) for metres in array.flat]
    elif all(isinstance(cell, str | Bar) for cell in array.flat):
        bars = [cell if isinstance(cell, Bar) else context.bar(cell) for cell in array.flat]
    else:
        return None
    return like(None, objects(bars).reshape(array.shape))


def why_not_a_quantity(value: Value) -> str:
    """The reason that a text such as "7 kis" was not read as a quantity."""
    if isinstance(value, Quantity):
        return "add its unit" if value.dimension == NO_DIMENSION and value.unit is None else ""
    items = value if isinstance(value, tuple) else cells(value).ravel()
    if len(found := {describe_value(item) for item in items[:1000] if isinstance(item, Quantity)}) > 1:
        return f"it mixes {' and '.join(sorted(found))}"
    for cell in items[:1000]:
        if isinstance(cell, str):
            try:
                if parse_quantity(cell).unit is None:
                    return f'write {cell} without the quotes, or add its unit: "{cell} in"'
            except InputError as error:
                return f"{error.message}{'; ' if error.hint else ''}{error.hint}"
    return ""
