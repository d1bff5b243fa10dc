"""The signs of a drawing: grid bubbles, level marks, break lines, cut marks and the north arrow."""

import math
from collections.abc import Sequence

from calcpkg.graphics.drafting.notes import arrowhead
from calcpkg.graphics.drafting.shapes import BLACK, WHITE, Box, Point, step
from calcpkg.graphics.drafting.view import LEADING, View, spread

_BUBBLE = 6.5  # radius in points


def grid_lines(view: View, lines: Sequence[tuple[str, float]], axis: int, start: float, end: float) -> None:
    """Lines at values of x (axis 0) or y, with bubbles beyond `end`.

    Bubbles step aside where lines are close. If there is no room for them all, only some lines have one.
    """
    lines = [(view.name(name, 24), at) for name, at in sorted(lines, key=lambda line: line[1])]
    if not lines:
        return
    radius = max(_BUBBLE * view.pt, *(view.width_of(name) / 2 + 2 * view.pt for name, _ in lines))
    pitch, way = 2 * radius + view.pt, math.copysign(1, end - start)
    every = math.ceil(len(lines) * pitch / (lines[-1][1] - lines[0][1] + 4 * pitch))
    named = range(0, len(lines), every)
    centers = dict(zip(named, spread([lines[index][1] for index in named], [pitch] * len(named)), strict=True))
    for index, (name, at) in enumerate(lines):
        middle, neck = centers.get(index, at), end + way * 6 * view.pt
        run = [(at, start), (at, end), (middle, neck), (middle, neck + way * radius)]
        points = [(y, x) if axis else (x, y) for x, y in run]
        view.line(points[: 3 if index in centers else 2], "GRID")
        if index in centers:
            view.circle(points[3], radius, "NOTES", WHITE)
            view.text(points[3], name)


def level_marks(view: View, levels: Sequence[tuple[str, float]], start: float, end: float, datum: float = 0.0) -> None:
    """A line at each level, with its name and elevation beyond `end`. Where they crowd, only some are named.

    `datum` is the elevation of the level 0.
    """
    way = math.copysign(1, end - start)
    pitch, named = LEADING * view.size * view.pt, -math.inf
    for index, (name, elevation) in enumerate(levels):
        view.line([(start, elevation), (end, elevation)], "GRID")
        if index == len(levels) - 1 or min(elevation - named, levels[-1][1] - elevation) >= pitch:
            named = elevation
            tip = (end - way * 3 * view.pt, elevation)
            view.polygon([tip, step(tip, 60, 4 * view.pt), step(tip, 120, 4 * view.pt)], "NOTES", BLACK)
            text = f"{view.name(name, 48)}  {view.units.level(elevation + datum)}".strip().replace(" ", "\u00a0")
            view.text((end + way * 2 * view.pt, elevation), text, align=0 if way > 0 else 1)


def break_line(view: View, first: Point, last: Point) -> None:
    """Says that the member goes on."""
    angle = math.degrees(math.atan2(last[1] - first[1], last[0] - first[0]))
    length, pt = math.dist(first, last), view.pt
    kink = [(-2.5, 0), (-1.2, 3), (1.2, -3), (2.5, 0)]
    run = [(-3 * pt, 0.0), *((length / 2 + along * pt, off * pt) for along, off in kink), (length + 3 * pt, 0.0)]
    view.line([step(first, angle, *to) for to in run], "CONCRETE-BEYOND")


def cut_mark(view: View, name: str, at: Point, outward: float, looking: float) -> None:
    """One end of a section's plane, running `outward` from `at`, with the number of its detail."""
    end = step(at, outward, 9 * view.pt)
    middle = step(end, outward, _BUBBLE * view.pt)
    view.line([at, end], "NOTES", 1.0)
    base = [step(middle, looking, 0, side * 1.42 * _BUBBLE * view.pt) for side in (-1, 1)]
    view.polygon([*base, step(middle, looking, 1.6 * _BUBBLE * view.pt)], "NOTES", BLACK)
    view.circle(middle, _BUBBLE * view.pt, "NOTES", WHITE)
    view.text(middle, name, bold=True)


def north_arrow(view: View, beside: Box) -> None:
    """North is up. The arrow stands to the right of the top of a box."""
    pt = view.pt
    x, y = beside[2] + 18 * pt, beside[3] - 24 * pt
    view.circle((x, y), 10 * pt, "NOTES")
    for side, fill in ((-1, BLACK), (1, WHITE)):
        view.polygon([(x, y + 13 * pt), (x + side * 4.5 * pt, y - 8.5 * pt), (x, y - 4.5 * pt)], "NOTES", fill)
    view.text((x, y + 19.5 * pt), "N", size=9, bold=True)


def arrow(view: View, tail: Point, tip: Point) -> None:
    """A force."""
    angle = math.degrees(math.atan2(tip[1] - tail[1], tip[0] - tail[0]))
    view.line([tail, step(tip, angle, -4 * view.pt)], "NOTES", 0.9)
    view.shapes.append(arrowhead(view, tip, angle, 6.5))
