"""A straight piece of wall in plan, at any angle. Any one unit of length serves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

from calcpkg.structure.bars import SpacedBars

Point = tuple[float, float]
Span = tuple[float, float]  # least, then greatest
Box = tuple[float, float, float, float]  # x0, y0, x1, y1
Role = Literal["web", "flange", "enlargement"]  # the wide end of a barbell is an enlargement

PARALLEL = 1e-9  # the sine of an angle that is only round-off


@dataclass(frozen=True)
class Rectangle:
    """A center line from `start` to `end`, with a thickness."""

    name: str
    start: Point
    end: Point
    thickness: float

    @classmethod
    def from_box(cls, name: str, box: Box, direction: str) -> Self:
        """The rectangle that fills a box, with its center line along "x" or "y"."""
        x0, y0, x1, y1 = box
        if direction == "x":
            return cls(name, (x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2), y1 - y0)
        return cls(name, ((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1), x1 - x0)

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def area(self) -> float:
        return self.length * self.thickness

    @cached_property
    def center(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @cached_property
    def along(self) -> Point:
        """The unit vector from its start to its end."""
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length

    @property
    def angle(self) -> float:
        """Degrees counterclockwise from +x."""
        return math.degrees(math.atan2(self.along[1], self.along[0]))

    @cached_property
    def axis(self) -> int:
        """The index of the coordinate that runs along it, or most nearly so."""
        return int(abs(self.along[1]) >= abs(self.along[0]))

    @cached_property
    def direction(self) -> str:
        """One of "x", "y" and "skew"."""
        return "xy"[self.axis] if abs(self.along[1 - self.axis]) <= PARALLEL else "skew"

    @cached_property
    def corners(self) -> tuple[Point, ...]:
        """Counterclockwise, from the right of its start."""
        x, y = -self.along[1] * self.thickness / 2, self.along[0] * self.thickness / 2
        (x0, y0), (x1, y1) = self.start, self.end
        return (x0 - x, y0 - y), (x1 - x, y1 - y), (x1 + x, y1 + y), (x0 + x, y0 + y)

    @cached_property
    def box(self) -> Box:
        """The smallest box around it, which only a skew rectangle does not fill."""
        return box_around(self.corners)

    def span(self, axis: int) -> Span:
        """What it covers of x (0) or y (1)."""
        return self.box[axis], self.box[axis + 2]

    def point(self, along: float, across: float) -> Point:
        """The point that lies `along` from its start, and `across` to the left of its center line."""
        x, y = self.along
        return self.start[0] + along * x - across * y, self.start[1] + along * y + across * x

    def place_of(self, point: Point) -> Point:
        """The reverse of `point`: how far along and across a point lies."""
        (x, y), dx, dy = self.along, point[0] - self.start[0], point[1] - self.start[1]
        return dx * x + dy * y, dy * x - dx * y

    def holds(self, point: Point, beyond: float = 0.0) -> bool:
        """Whether a point lies in it or on its edge, were it longer by `beyond` at each end."""
        (along, across), near = self.place_of(point), 1e-3 * self.thickness
        return -beyond - near <= along <= self.length + beyond + near and abs(across) <= self.thickness / 2 + near

    def box_of(self, other: "Rectangle") -> Box:
        """The smallest box around another rectangle, measured along and across this one."""
        return box_around(map(self.place_of, other.corners))

    def chord(self, line: "Rectangle", slack: float = 0.0) -> Span | None:
        """How far along `line` its center line, carried on both ways, enters and leaves this rectangle.

        None if it misses. A line that is parallel to a face may pass outside it by `slack`.
        """
        start, sine = self.place_of(line.start), self.sine_to(line)
        rates = (self.along[0] * line.along[0] + self.along[1] * line.along[1], sine)
        enter, leave = -math.inf, math.inf
        for at, rate, faces in zip(
            start, rates, ((0, self.length), (-self.thickness / 2, self.thickness / 2)), strict=True
        ):
            if abs(rate) > PARALLEL:
                first, last = sorted((face - at) / rate for face in faces)
                enter, leave = max(enter, first), min(leave, last)
            elif not faces[0] - slack <= at <= faces[1] + slack:
                return None
        return (enter, leave) if enter <= leave else None

    def sine_to(self, other: "Rectangle") -> float:
        """The sine of the angle from this center line to another, counterclockwise."""
        return self.along[0] * other.along[1] - self.along[1] * other.along[0]

    def moved(self, dx: float, dy: float) -> Self:
        return replace(self, start=(self.start[0] + dx, self.start[1] + dy), end=(self.end[0] + dx, self.end[1] + dy))

    def scaled(self, factor: float) -> Self:
        start, end = ((x * factor, y * factor) for x, y in (self.start, self.end))
        return replace(self, start=start, end=end, thickness=self.thickness * factor)

    def turned(self, degrees: float) -> Self:
        """Turned counterclockwise about the origin. It then runs toward +x or +y, whichever is nearer."""
        turned = replace(self, start=turn_point(self.start, degrees), end=turn_point(self.end, degrees))
        return turned if turned.along[turned.axis] > 0 else replace(turned, start=turned.end, end=turned.start)


@dataclass(frozen=True)
class Leg(Rectangle):
    """A straight piece of wall. At a junction one leg runs through, and the others stop at its face."""

    role: Role = "web"
    vertical: SpacedBars | None = None  # the distributed bars; their count is that of the curtains
    horizontal: SpacedBars | None = None
    bars: tuple[int, ...] = ()  # the rows of WallSection.bars that are its distributed bars
    gap: float = 0.0  # the largest spacing of vertical bars along it, zones included

    def scaled(self, factor: float) -> Self:
        vertical, horizontal = (bars and bars.scaled(factor) for bars in (self.vertical, self.horizontal))
        return replace(super().scaled(factor), vertical=vertical, horizontal=horizontal, gap=self.gap * factor)


def turn_point(point: Point, degrees: float) -> Point:
    """Counterclockwise about the origin. A multiple of 90° is exact."""
    x, y = point
    if degrees % 90 == 0:
        return ((x, y), (0.0 - y, x), (0.0 - x, 0.0 - y), (y, 0.0 - x))[int(degrees // 90) % 4]
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return x * cosine - y * sine, x * sine + y * cosine


def box_around(points: Iterable[Point]) -> Box:
    x, y = zip(*points, strict=True)
    return min(x), min(y), max(x), max(y)


def bounds(boxes: list[Box]) -> Box:
    """The smallest box around these."""
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    return min(x0), min(y0), max(x1), max(y1)
