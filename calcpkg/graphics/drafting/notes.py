"""Notes on leaders, each put where it hides nothing and its leader is short."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from calcpkg.graphics.drafting.bends import along_bar
from calcpkg.graphics.drafting.gaps import spans_within
from calcpkg.graphics.drafting.shapes import (
    BLACK,
    Box,
    Circle,
    Dimension,
    Leader,
    Path,
    Point,
    Shape,
    TextMark,
    marks_of,
    step,
    union,
)
from calcpkg.graphics.drafting.view import LEADING, View

Array = NDArray[np.float64]

_SLOPES = np.radians([quadrant + slope for quadrant in (0, 90, 180, 270) for slope in (15, 30, 45, 60, 75)])
_LENGTHS = np.array([11, 16, 22, 29, 37, 46, 57, 70, 86, 105, 130, 160, 200, 260, 340.0])  # in points
_SHOULDER, _MARGIN, _ARROW = 5.0, 2.5, 4.2
_MOST_TARGETS = 8
_ROUNDS = (60, 240, 720)  # how many places have been tried after each round
_SHARES = (0.16, 0.2, 0.24, 0.28, 0.32, 0.36, 0.4, 0.44)
_ANNOTATION = ("NOTES", "GRID", "DIMENSIONS")
_EDGES = ("CONCRETE", "CONCRETE-BEYOND", "CONCRETE-HIDDEN", "SLAB", "DIAGONAL-BARS", "LONGITUDINAL-BARS")


def note(view: View, text: str, targets: Sequence[Point], radius: float = 0.0) -> None:
    """A note whose arrow touches whichever of `targets` is handiest, or the circle of `radius` around it."""
    lines = text.split("\n")
    if len(targets) > _MOST_TARGETS:
        targets = [targets[round(index)] for index in np.linspace(0, len(targets) - 1, _MOST_TARGETS)]
    size = max(view.width_of(line) for line in lines) / view.pt, LEADING * view.size * len(lines)
    tip, elbow, way = _best_place(view, np.array(targets) / view.pt, size)
    angle = math.degrees(math.atan2(elbow[1] - tip[1], elbow[0] - tip[0]))
    tip = step(tip, angle, radius)
    end = step(elbow, 0, way * _SHOULDER * view.pt)
    view.shapes.append(Leader((tip, elbow, end), (Path((tip, elbow, end), "NOTES"), arrowhead(view, tip, angle + 180))))
    for row, line in enumerate(lines):
        at = step(end, 0, way * 2 * view.pt, -row * LEADING * view.size * view.pt)
        view.text(at, line, align=0 if way > 0 else 1)


def clear_points(bars: Sequence[Path], shapes: Sequence[Shape]) -> list[Point]:
    """Places on bent bars where an arrow can mean no other: toward each end of each straight run."""
    shares = (*_SHARES, *(1 - share for share in _SHARES))
    points = np.array([point for bar in bars[:: 1 + len(bars) // 6] for point in along_bar(bar, *shares)])
    others = [shape for shape in shapes if not any(shape is bar for bar in bars)]
    room = np.minimum(distances(points, others), 2.5 * bars[0].diameter).round(6).reshape(-1, len(_SHARES))
    best = points.reshape(-1, len(_SHARES), 2)[np.arange(len(room)), room.argmax(axis=1)]
    return [(x, y) for x, y in best.tolist()]


def distances(points: Array, shapes: Sequence[Shape]) -> Array:
    """From each point to the nearest center line of a bar among the shapes."""
    segments = [(1e9, 1e9, 1e9, 1e9)]
    for shape in shapes:
        if isinstance(shape, Circle) and shape.layer.endswith("BARS"):
            segments.append((*shape.center, *shape.center))
        elif isinstance(shape, Path) and shape.diameter:
            segments += [(*a, *b) for a, b in pairwise(shape.points)]
    starts, ends = np.hsplit(np.array(segments), 2)
    runs, offsets = ends - starts, points[:, None] - starts
    nearest = np.clip((offsets * runs).sum(axis=2) / np.maximum((runs**2).sum(axis=1), 1e-12), 0, 1)
    return np.linalg.norm(offsets - nearest[..., None] * runs, axis=2).min(axis=1)


def arrowhead(view: View, tip: Point, angle: float, length: float = _ARROW) -> Path:
    """A solid arrow that points along `angle`. `length` is in points."""
    barbs = (step(tip, angle, -length * view.pt, side * length * view.pt / 5) for side in (-1, 1))
    return Path((tip, *barbs), "NOTES", closed=True, fill=BLACK, weight=0.1)


def _best_place(view: View, targets: Array, size: Point) -> tuple[Point, Point, int]:
    """The arrow's tip, the leader's elbow, and whether the text runs right (1) or left (-1) from there.

    `targets` is (n, 2) and `size` is that of the text, both in points on paper. Every slope and length of leader is
    tried from every target. Each pays for what its text covers, what its leader crosses, its length, and the room that
    it adds to the view, and the cheapest is taken.
    """
    ways = np.column_stack([np.cos(_SLOPES), np.sin(_SLOPES)])
    offsets = (_LENGTHS[:, None, None] * ways).reshape(-1, 2)
    tips = np.repeat(targets, len(offsets), axis=0)
    offsets = np.tile(offsets, (len(targets), 1))
    elbows, way = tips + offsets, np.sign(offsets[:, 0])
    far, top = elbows[:, 0] + way * (_SHOULDER + 2 + size[0]), elbows[:, 1] + LEADING * view.size / 2
    boxes = np.column_stack([np.minimum(elbows[:, 0], far), top - size[1], np.maximum(elbows[:, 0], far), top])
    boxes += np.array([-2, -1, 2, 1]) * _MARGIN

    texts, rules, leaders, edges = _obstacles(view)
    solids = np.array(view.solids).reshape(-1, 4) / view.pt
    bands = [union(mark.box for mark in shape.marks) for shape in view.shapes if isinstance(shape, Dimension)]
    free = ~_overlaps(boxes, np.vstack([solids, texts]))
    keep = free if free.any() else ~free
    tips, elbows, way, boxes = tips[keep], elbows[keep], way[keep], boxes[keep]

    tried = np.hstack([tips, elbows])
    length = np.hypot(*(elbows - tips).T)
    whole = np.array(view.box) / view.pt
    growth = np.maximum(whole[:2] - boxes[:, :2], 0) + np.maximum(boxes[:, 2:] - whole[2:], 0)
    least = (
        length
        + 35 * _overlaps(boxes, np.array(bands).reshape(-1, 4) / view.pt)
        + 1.2 * growth.sum(axis=1)
        + 10 * np.abs(np.abs(elbows - tips)[:, 1] / length - 0.75)
    )
    # What a place covers and crosses is slow to find and only adds to its cost, so the most hopeful are tried first.
    cost, lines = np.full(len(least), np.inf), np.vstack([rules, leaders, edges])
    for some in np.split(np.argsort(least), _ROUNDS):
        if len(some := some[least[some] < cost.min() + 0.01]):
            cost[some] = (
                least[some]
                + 1e5 * (_share_within(lines, boxes[some]) > 0).any(axis=0)
                + 1e5 * (_share_within(tried[some], texts + np.array([-1.5, -1.5, 1.5, 1.5])) > 0).any(axis=1)
                + 500 * _crossings(tried[some], leaders)
                + 45 * np.minimum(_crossings(tried[some], rules), 4)
                + 1.5 * length[some] * np.minimum(_share_within(tried[some], solids).sum(axis=1), 1)
            )
    best = np.argmin(np.round(cost, 3))
    (x0, y0), (x1, y1) = (tips[best] * view.pt).tolist(), (elbows[best] * view.pt).tolist()
    return (x0, y0), (x1, y1), int(way[best])


def _obstacles(view: View) -> list[Array]:
    """On paper: the boxes of texts and bubbles; the segments of dimension and grid lines, of leaders, and of edges."""
    found: list[list[Box]] = [[], [], [], []]
    boxes, rules, leaders, edges = found
    for shape in view.shapes:
        for mark in marks_of([shape]):
            if isinstance(mark, TextMark) or (isinstance(mark, Circle) and mark.layer in _ANNOTATION):
                boxes.append(mark.box)
            elif isinstance(mark, Path) and mark.layer in (*_ANNOTATION, *_EDGES):
                kind = leaders if isinstance(shape, Leader) else edges if mark.layer in _EDGES else rules
                kind.extend((*a, *b) for a, b in pairwise(mark.points + mark.points[:1] * mark.closed))
    return [np.array(list(dict.fromkeys(some))).reshape(-1, 4) / view.pt for some in found]


def _overlaps(boxes: Array, others: Array) -> NDArray[np.bool_]:
    x0, y0, x1, y1 = boxes.T[:, :, None]
    return ((x0 < others[:, 2]) & (y0 < others[:, 3]) & (x1 > others[:, 0]) & (y1 > others[:, 1])).sum(axis=1) > 0


def _share_within(segments: Array, boxes: Array) -> Array:
    """The share of each segment (rows) that lies in each box (columns)."""
    enter, leave = spans_within(segments, boxes)
    return np.maximum(leave - enter, 0)


def _crossings(segments: Array, others: Array) -> Array:
    """How many of the others each segment crosses."""

    def straddle(lines: Array, ends: Array) -> NDArray[np.bool_]:
        x, y = lines[:, 0, None], lines[:, 1, None]
        dx, dy = lines[:, 2, None] - x, lines[:, 3, None] - y
        first, second = (dx * (ends[:, end + 1] - y) - dy * (ends[:, end] - x) for end in (0, 2))
        return first * second <= 0

    return (straddle(segments, others) & straddle(others, segments).T).sum(axis=1)
