"""Dimension strings, with their figures moved aside where they do not fit."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from typing import Literal

from calcpkg.graphics.drafting.shapes import Box, Dimension, Mark, Path, Point, TextMark, grown, marks_of, overlap, step
from calcpkg.graphics.drafting.view import LEADING, View, spread

Side = Literal["left", "right", "top", "bottom"]
SIDES: tuple[tuple[Side, Side], ...] = (("bottom", "top"), ("left", "right"))  # for dimensions along x, and along y

_LAYER = "DIMENSIONS"
_GAP, _OVERSHOOT, _TICK, _FIRST = 2.5, 2.5, 2.2, 14.0  # in points
_OVERRUN = 70.0  # points
_FRAMES = {"top": (0, 1), "bottom": (0, -1), "left": (90, 1), "right": (90, -1)}


def dimension(
    view: View,
    side: Side,
    parts: Sequence[Box],
    *strings: Iterable[float],
    start: float | None = None,
    wording: Mapping[tuple[float, float], str] | None = None,
) -> float:
    """Strings of dimensions, innermost first, on one side of some boxes. Returns the x or y that they reach.

    They stand beyond `start`, if it is given. A string that repeats an earlier one is left out.
    """
    angle, way = _FRAMES[side]
    along, sign = (1, -1) if angle else (0, 1)  # turned upright, the frame's left is -x
    tolerance = 1e-3 * view.units.pick(1, 25)

    def edge_at(station: float | None) -> float:
        met = [b for b in parts if station is None or b[along] - tolerance <= station <= b[along + 2] + tolerance]
        return way * max(way * sign * box[index - along] for box in met or parts for index in (1, 3))

    reach = edge_at(None) if start is None else sign * start
    drawn: list[list[float]] = []
    for string in strings:
        stations, runs = _legible(view, distinct(string, tolerance))
        if len(stations) > 1 and not any(len(old) == len(stations) and _same(old, stations) for old in drawn):
            edges = {station: edge_at(station) for station in stations}
            reach = _string(view, (0, 0), angle, way, edges, reach, {**runs, **(wording or {})})
            drawn.append(stations)
    return sign * reach


def dimension_along(
    view: View,
    origin: Point,
    angle: float,
    *strings: Sequence[float],
    edge: float,
    way: int = 1,
    avoid: Sequence[Box] = (),
    start: float | None = None,
    wording: Mapping[tuple[float, float], str] | None = None,
) -> None:
    """Strings of dimensions along a sloping line, innermost first: above it if `way` is 1, and below it if -1.

    Stations are distances from `origin`. They start from an `edge` at that distance above the line, and their figures
    keep out of the boxes to `avoid`. They stand beyond `start`, if it is given.
    """
    reach = edge if start is None else start
    for stations in strings:
        reach = _string(view, origin, angle, way, dict.fromkeys(stations, edge), reach, wording or {}, avoid)


def dimension_angle(view: View, vertex: Point, first: float, last: float, radius: float) -> None:
    """An angle in degrees, with its figure beyond the arc; or, if the angle is too narrow, beyond its first side."""
    ends = step(vertex, first, radius), step(vertex, last, radius)
    middle = (first + last) / 2
    text = f"{last - first:.1f}°"
    marks: list[Mark] = [Path(ends, _LAYER, bulges=(math.tan(math.radians(last - first) / 4), 0))]
    marks += [_tick(view, end, angle + 90) for end, angle in zip(ends, (first, last), strict=True)]
    at = step(vertex, middle if last - first > 15 else first, radius + 5 * view.pt + view.width_of(text) / 2)
    marks.append(view.make_label(at, text, layer=_LAYER))
    view.shapes.append(Dimension(ends, step(vertex, middle, radius), 0, "<>", tuple(marks), vertex))


def distinct(values: Iterable[float], tolerance: float) -> list[float]:
    """Sorted, without those that repeat."""
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > tolerance:
            kept.append(value)
    return kept


def _legible(view: View, stations: Sequence[float]) -> tuple[list[float], dict[tuple[float, float], str]]:
    """Three or more equal spans that are too short for their figures become one, such as 12 @ 4'-0" = 48'-0".

    A string whose figures would still run far past its ends gives way to its overall length.
    """
    kept, wording, needed = list(stations[:1]), {}, 0.0
    for text, run in groupby(pairwise(stations), key=lambda span: view.units.length(span[1] - span[0])):
        spans = list(run)
        if len(spans) > 2 and view.width_of(text) + 3 * view.pt > spans[0][1] - spans[0][0]:
            text = wording[spans[0][0], spans[-1][1]] = f"{len(spans)} @ {text} = <>"
            spans = spans[-1:]
        kept += [end for _, end in spans]
        needed += len(spans) * (view.width_of(text) + 3 * view.pt)
    if len(kept) > 2 and needed > kept[-1] - kept[0] + _OVERRUN * view.pt:
        return [kept[0], kept[-1]], {}
    return kept, wording


def _same(first: Sequence[float], second: Sequence[float]) -> bool:
    return all(math.isclose(a, b, abs_tol=1e-3) for a, b in zip(first, second, strict=True))


def _string(
    view: View,
    origin: Point,
    angle: float,
    way: int,
    edges: Mapping[float, float],
    start: float,
    wording: Mapping[tuple[float, float], str],
    avoid: Sequence[Box] = (),
) -> float:
    """Work in a frame that runs along the string. Figures read on its left; `way` is the side away from the object."""
    pt, spans = view.pt, list(pairwise(edges))
    line = start + way * (_FIRST + (view.size - 6.5)) * pt
    words = [next((text for key, text in wording.items() if _same(key, span)), "<>") for span in spans]
    texts = [text.replace("<>", view.units.length(b - a)) for text, (a, b) in zip(words, spans, strict=True)]
    labels = [mark for mark in marks_of(view.shapes) if isinstance(mark, TextMark)]
    parallel = [label for label in labels if angle % 90 and label.angle == angle]
    taken = [*avoid, *(label.box for label in labels if label not in parallel)]

    def is_clear(index: int, along: float, off: float) -> bool:
        label = view.make_label(step(origin, angle, along, line + off), texts[index], angle=angle)
        box, own_box = grown(label.box, pt), grown(label.own_box, pt)
        return not any(overlap(box, other) for other in taken) and not any(
            overlap(own_box, p.own_box) for p in parallel
        )

    places = _places(view, spans, [view.width_of(text) for text in texts], way, is_clear)
    for (a, b), word, text, (along, off, moved) in zip(spans, words, texts, places, strict=True):
        ends = step(origin, angle, a, edges[a]), step(origin, angle, b, edges[b])
        marks: list[Mark] = []
        for station in (a, b):
            reach = (edges[station] + way * _GAP * pt, line + way * _OVERSHOOT * pt)
            marks.append(Path(tuple(step(origin, angle, station, to) for to in reach), _LAYER))
            marks.append(_tick(view, step(origin, angle, station, line), angle))
        marks.append(Path((step(origin, angle, a - 2 * pt, line), step(origin, angle, b + 2 * pt, line)), _LAYER))
        if moved:
            to = step(origin, angle, along, line + off - way * 0.62 * view.size * pt)
            marks.append(Path((step(origin, angle, (a + b) / 2, line), to), _LAYER))
        marks.append(view.make_label(step(origin, angle, along, line + off), text, angle=angle, layer=_LAYER))
        view.shapes.append(Dimension(ends, step(origin, angle, a, line), angle, word, tuple(marks)))
    return line + way * max(0, *(way * off + 0.2 * view.size * pt if moved else 0 for _, off, moved in places))


def _places(
    view: View, spans: Sequence[Point], widths: Sequence[float], way: int, is_clear: Callable[[int, float, float], bool]
) -> list[tuple[float, float, bool]]:
    """For each figure: its place along the string and off it, and whether it needs a line back to its span."""
    pt, above = view.pt, (0.4 * view.size + 1.8) * view.pt
    places, crowded = [], []
    for index, ((a, b), width) in enumerate(zip(spans, widths, strict=True)):
        choices = [(a + b) / 2] * (width + 3 * pt <= b - a)
        choices += [b + 4 * pt + width / 2] * (index == len(spans) - 1) + [a - 4 * pt - width / 2] * (index == 0)
        along = next((along for along in choices if is_clear(index, along, above)), None)
        crowded += [index] * (along is None)
        places.append(((a + b) / 2 if along is None else along, above, False))
    # The rest go in a second row, away from the object, and farther out still if others are in the way.
    first, last = spans[0][0] + 2 * pt, spans[-1][1] - 2 * pt
    wanted = [max(min(places[index][0], last - widths[index] / 2), first + widths[index] / 2) for index in crowded]
    centers = dict(zip(crowded, spread(wanted, [widths[index] + 4 * pt for index in crowded]), strict=True))
    off = above + LEADING * view.size * pt if way > 0 else -above - 3 * pt
    while not all(is_clear(index, along, off) for index, along in centers.items()):
        off += way * LEADING * view.size * pt
    return [(centers[index], off, True) if index in centers else place for index, place in enumerate(places)]


def _tick(view: View, at: Point, angle: float) -> Path:
    return Path((step(at, angle + 45, -_TICK * view.pt), step(at, angle + 45, _TICK * view.pt)), _LAYER, weight=0.7)
