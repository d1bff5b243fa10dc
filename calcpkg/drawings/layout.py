"""Chooses each detail's scale and its place on the page."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from calcpkg.errors import InputError
from calcpkg.figures.drafting.shapes import Box, Point, size_of
from calcpkg.figures.drafting.view import Units, View
from calcpkg.figures.lettering import text_width

_ARCHITECTURAL = ("3", "1 1/2", "1", "3/4", "1/2", "3/8", "1/4", "3/16", "1/8", "3/32", "1/16", "1/32")
US_SCALES = dict(
    sorted(
        [
            *zip(
                (4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 384),
                (f'{s}" = 1\'-0"' for s in _ARCHITECTURAL),
                strict=True,
            ),
            *((12 * feet, f'1" = {feet}\'-0"') for feet in (20, 30, 40, 50, 60, 100, 200, 400, 1000)),
        ]
    )
)
SI_SCALES = {scale: f"1:{scale}" for scale in (5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10000)}
TITLE_HEIGHT, TITLE_SIZE, TITLE_INDENT = 32.0, 8.0, 27.0  # in points
_GUTTER = 10.0
_SCALES_TRIED = 5


@dataclass(frozen=True, eq=False)
class Detail:
    """A view to scale, with a numbered title."""

    title: str
    draw: Callable[[View], None]
    extent: Point  # the real size of what it shows, without dimensions and notes
    weight: float = 1.0  # its claim to the page, against the other details


@dataclass(frozen=True, eq=False)
class Block:
    """Notes or a table, in points, in each of the shapes that it can take."""

    views: Sequence[View]


@dataclass(frozen=True)
class Stack:
    axis: int  # 0 from left to right, 1 from top to bottom
    parts: tuple["Arrangement", ...]


Arrangement: TypeAlias = Detail | Block | Stack


@dataclass(frozen=True)
class Drawn:
    view: View
    size: Point  # on paper, with its title
    scale: int = 0  # 0 for a block


@dataclass(frozen=True)
class Placed:
    part: Detail | Block
    drawn: Drawn
    corner: Point  # the lower left of its size

    @property
    def view_corner(self) -> Point:
        indent = (self.drawn.size[0] - self.drawn.view.paper_size[0]) / 2
        return self.corner[0] + indent, self.corner[1] + (TITLE_HEIGHT if self.drawn.scale else 0)


def row(*parts: Arrangement) -> Stack:
    return Stack(0, tuple(part for part in parts if not isinstance(part, Stack) or part.parts))


def column(*parts: Arrangement) -> Stack:
    return Stack(1, row(*parts).parts)


def scale_name(scale: int, units: Units) -> str:
    return (SI_SCALES if units.metric else US_SCALES)[scale]


def arrange(arrangements: Sequence[Arrangement], area: Box, units: Units, *, tight: bool = False) -> list[Placed]:
    """The arrangement and the standard scales that draw the details largest: none of them could be a scale larger.

    If `tight`, they keep to the foot of the area and do not spread up it.
    """
    room = size_of(area)
    parts = list(dict.fromkeys(part for arrangement in arrangements for part in _leaves(arrangement)))
    options = [_options(part, room, units) for part in parts]
    for choice in sorted(itertools.product(*options), key=lambda choice: _smallness(parts, choice)):
        chosen = dict(zip(parts, choice, strict=True))
        for arrangement in arrangements:
            if _fits(size := _size(arrangement, chosen), room):
                return list(_place(arrangement, chosen, (*area[:3], area[1] + size[1]) if tight else area))
    raise InputError("the details do not fit on the sheet at any standard scale", hint="draw fewer members on it")


def _smallness(parts: Sequence[Detail | Block], choice: Sequence[Drawn]) -> float:
    pairs = zip(parts, choice, strict=True)
    return round(sum(part.weight * math.log(drawn.scale) for part, drawn in pairs if isinstance(part, Detail)), 9)


def _leaves(arrangement: Arrangement) -> Iterator[Detail | Block]:
    if isinstance(arrangement, Stack):
        for part in arrangement.parts:
            yield from _leaves(part)
    else:
        yield arrangement


def _options(part: Detail | Block, room: Point, units: Units) -> list[Drawn]:
    if isinstance(part, Block):
        return [Drawn(view, view.paper_size) for view in part.views]
    options: list[Drawn] = []
    for scale in SI_SCALES if units.metric else US_SCALES:
        view = View(units, scale * units.per_point)
        if len(options) < _SCALES_TRIED and _fits(
            (part.extent[0] / view.pt, part.extent[1] / view.pt + TITLE_HEIGHT), room
        ):
            part.draw(view)
            width, height = view.paper_size
            title = max(
                text_width(part.title, TITLE_SIZE, "sans bold"),
                text_width("SCALE " + scale_name(scale, units), view.size, "sans"),
            )
            size = max(width, TITLE_INDENT + title), height + TITLE_HEIGHT
            options += [Drawn(view, size, scale)] * _fits(size, room)
    return options


def _fits(size: Point, room: Point) -> bool:
    return size[0] <= room[0] and size[1] <= room[1]


def _size(arrangement: Arrangement, chosen: dict[Detail | Block, Drawn]) -> Point:
    if not isinstance(arrangement, Stack):
        return chosen[arrangement].size
    axis, sizes = arrangement.axis, [_size(part, chosen) for part in arrangement.parts]
    along = sum(size[axis] for size in sizes) + _GUTTER * (len(sizes) - 1)
    across = max(size[1 - axis] for size in sizes)
    return (across, along) if axis else (along, across)


def _place(arrangement: Arrangement, chosen: dict[Detail | Block, Drawn], area: Box) -> Iterator[Placed]:
    """Spare room is shared evenly. The parts of a row stand on one line, so that their titles do."""
    width, height = _size(arrangement, chosen)
    spare_x, spare_y = area[2] - area[0] - width, area[3] - area[1] - height
    if not isinstance(arrangement, Stack):
        yield Placed(arrangement, chosen[arrangement], (area[0] + spare_x / 2, area[1] + spare_y / 2))
        return
    left, top = area[0], area[3]
    for part in arrangement.parts:
        size = _size(part, chosen)
        if arrangement.axis:
            bottom = top - size[1] - spare_y / len(arrangement.parts)
            yield from _place(part, chosen, (area[0], bottom, area[2], top))
            top = bottom - _GUTTER
        else:
            right, bottom = left + size[0] + spare_x / len(arrangement.parts), area[1] + spare_y / 2
            cell = (left, area[1], right, top) if isinstance(part, Stack) else (left, bottom, right, bottom + size[1])
            yield from _place(part, chosen, cell)
            left = right + _GUTTER
