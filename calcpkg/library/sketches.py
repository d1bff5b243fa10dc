"""The shapes of a `sketch` block. A point is [x, y], with y up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Length, Lengths
from calcpkg.language.values import ObjectValue, Value, cells
from calcpkg.units.quantity import Quantity

Fill = Literal["none", "light", "gray", "black"]
MAX_POINTS = 1000


@dataclass(frozen=True, eq=False)
class SketchShape(ObjectValue):
    """In meters."""

    kind: ClassVar[str] = "shape"
    form: Literal["line", "polygon", "circle", "arrow", "dimension", "label"]
    points: tuple[tuple[float, float], ...]
    size: float = 0.0  # a circle's diameter, or a dimension's offset
    fill: Fill = "none"
    dashed: bool = False
    text: str = ""
    value: Quantity | None = None  # printed after the text

    def field_names(self) -> Iterable[str]:
        return ()

    def field(self, name: str) -> Value:
        raise InputError(f"a shape has no {name}")

    def summary(self) -> str:
        return self.form


@builtin()
def line(*points: Lengths, dashed: bool = False) -> SketchShape:
    """A line through two or more points."""
    return SketchShape("line", _points(points, 2), dashed=dashed)


@builtin()
def polygon(*points: Lengths, fill: Fill = "none") -> SketchShape:
    """A closed shape with three or more corners. `fill` is "none", "light", "gray" or "black"."""
    return SketchShape("polygon", _points(points, 3), fill=fill)


@builtin()
def rectangle(corner: Lengths, opposite: Lengths, fill: Fill = "none") -> SketchShape:
    """A rectangle between two corners."""
    (x_1, y_1), (x_2, y_2) = _points((corner, opposite), 2)
    return SketchShape("polygon", ((x_1, y_1), (x_2, y_1), (x_2, y_2), (x_1, y_2)), fill=fill)


@builtin()
def circle(center: Lengths, diameter: Length, fill: Fill = "none") -> SketchShape:
    """A circle."""
    if not diameter.si > 0:
        raise InputError("a circle's diameter must be more than zero")
    return SketchShape("circle", _points((center,), 1), float(diameter.si), fill)


@builtin()
def arrow(tail: Lengths, tip: Lengths, name: str = "", value: Quantity | None = None) -> SketchShape:
    """An arrow, with a symbol and its value at the tail."""
    return SketchShape("arrow", _points((tail, tip), 2), text=name, value=_single(value))


@builtin()
def dimension(start: Lengths, end: Lengths, name: str = "", offset: Length | None = None) -> SketchShape:
    """The distance between two points. It stands left of the way from `start` to `end`, beyond `offset`."""
    return SketchShape("dimension", _points((start, end), 2), float(offset.si) if offset else 0.0, text=name)


@builtin()
def label(at: Lengths, text: str, value: Quantity | None = None) -> SketchShape:
    """A text centered on a point; or with a value, a symbol and that value."""
    return SketchShape("label", _points((at,), 1), text=text, value=_single(value))


def _points(given: Sequence[Quantity], least: int) -> tuple[tuple[float, float], ...]:
    if any(cells(point).shape != (2,) for point in given):
        raise InputError("a point is two lengths in square brackets, as in [0 ft, h]")
    points = tuple((float(x), float(y)) for x, y in map(cells, given))
    if len(set(points)) < least or len(points) > MAX_POINTS:
        raise InputError(f"this shape needs {least} different points or more, and may have {MAX_POINTS:,}")
    return points


def _single(value: Quantity | None) -> Quantity | None:
    if value is not None and value.is_vector:
        raise InputError("a sketch prints one value beside a shape, not a vector")
    return value
