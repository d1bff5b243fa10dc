"""The building's elevation and floor plans."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon, Rectangle

from calcpkg.errors import InputError, did_you_mean
from calcpkg.graphics.drafting.shapes import corners, grown
from calcpkg.graphics.figures.axes import point_axes, uncrowded
from calcpkg.graphics.figures.labels import label_points
from calcpkg.graphics.figures.style import BLACK, CONCRETE, FULL, GRAY, RED, SMALL, TEXT, Plot, styled_figure
from calcpkg.graphics.lettering import shorten, text_width
from calcpkg.language.context import Context
from calcpkg.library.building.values import BuildingValue
from calcpkg.structure.building import Building, Pier, Story
from calcpkg.structure.connections import footprints
from calcpkg.structure.legs import Box, Point, bounds
from calcpkg.structure.legs import Rectangle as Outline
from calcpkg.structure.pier_lines import outline_of
from calcpkg.units.formats import format_feet_inches, format_number

_T = TypeVar("_T")

_WALL: Mapping[str, Any] = {"facecolor": "#c4635c", "edgecolor": "none"}
_BEAM: Mapping[str, Any] = {"facecolor": "#ecc9c6", "edgecolor": RED, "linewidth": 0.3}
_GRID: Mapping[str, Any] = {"color": GRAY, "linewidth": 0.3, "linestyle": (0, (14, 4, 2, 4)), "zorder": 1.5}
_MOST_NAMED = 150
_BUBBLE = 6.0  # radius in points
_LINE = SMALL + 1.5  # the room that a line of text needs


@styled_figure
def building_elevation(building: BuildingValue, direction: Literal["X", "Y"] = "X", *, context: Context) -> Plot:
    """The building seen from the south (X) or the east (Y), with its levels and its walls marked."""
    whole, axis = building.building, "XY".index(direction)
    stories, lines = whole.stories, (whole.grid_x, whole.grid_y)[axis]
    left, right = _extent(whole, stories)[axis::2]
    bottom, top = stories[0].bottom, stories[-1].top
    # With no floor plates the walls are the whole picture, so they get more room.
    scale = min(
        (270 if whole.has_plates else 340) / (right - left),
        float(np.clip(16 * len(stories), 150, 330)) / (top - bottom),
    )
    names = min(max(text_width(name, SMALL) for name, _ in _levels(stories)), 90)
    axes = point_axes((right - left) * scale + names + 95, (top - bottom) * scale + 40)

    def place(along: float, up: float) -> Point:
        return 25 + (along - left) * scale, 32 + (up - bottom) * scale

    def block(span: Sequence[float], low: float, high: float, **look: Any) -> None:
        axes.add_artist(Rectangle(place(span[0], low), (span[1] - span[0]) * scale, (high - low) * scale, **look))

    for story in stories:
        floor = story.floor
        for x in sorted({column[axis] for column in floor.columns}):
            half = floor.column_size / 2
            block((x - half, x + half), story.bottom, story.top, facecolor="#c8c8c8", edgecolor="none")
    for span, low, high in _runs(stories, axis, lambda story: story.walls):
        block(span, low, high, facecolor=CONCRETE, edgecolor="none")
    for story in stories:
        for beam in filter(lambda beam: beam.placed, story.beams):
            block(beam.box[axis::2], story.top - beam.depth, story.top, **_BEAM)
    outlined = {} if whole.has_plates else {"edgecolor": "white", "linewidth": 0.4}
    for span, low, high in _runs(stories, axis, lambda story: story.piers):
        block(span, low, high, **{**_WALL, **outlined})
    for story in stories:
        slab = max(story.floor.slab, 0.5 / scale)
        block(story.floor.box[axis::2], story.top - slab, story.top, facecolor="#333333", edgecolor="none")
    ground = place(left - 20 / scale, 0), place(right + 8 / scale, 0)
    axes.plot(*zip(*ground, strict=True), color=BLACK, linewidth=1.4, linestyle="-")
    _label_levels(axes, whole, place, right, context)
    _label_grid(axes, [(name, place(at, 0)[0], at) for name, at in lines], 0, 8, 30, context)
    above = len(whole.above_base)
    alt = f"Elevation of the building along {direction}: {above} stories rise {_length(top, context)} above the base"
    return Plot(axes, f"{alt}, with {len(stories) - above} below it. The walls are shaded.")


def _runs(
    stories: Sequence[Story], axis: int, piers_of: Callable[[Story], Sequence[Pier]]
) -> list[tuple[tuple[float, ...], float, float]]:
    """Each pier's width, drawn once for all the stories that share it, so that no seams show. The farthest is first."""
    runs: list[tuple[Box, float, float]] = []
    open_runs: dict[Box, int] = {}
    for story in stories:
        below, open_runs = open_runs, {}
        for box in dict.fromkeys(box for pier in piers_of(story) if pier.placed for box in _boxes(pier)):
            open_runs[box] = index = below.get(box, len(runs))
            runs[index : index + 1] = [(box, runs[index][1] if box in below else story.bottom, story.top)]
    runs.sort(key=lambda run: run[0][2] if axis else -run[0][1])
    return [(box[axis::2], low, high) for box, low, high in runs]


def _boxes(pier: Pier) -> list[Box]:
    """One around it, unless its legs may stand apart."""
    boxes = [leg.box for leg in pier.legs] if pier.fault else [pier.box]
    return [(round(x0, 9), round(y0, 9), round(x1, 9), round(y1, 9)) for x0, y0, x1, y1 in boxes]


def _levels(stories: Sequence[Story]) -> list[tuple[str, float]]:
    levels = [("" if stories[0].basement else "Base", stories[0].bottom)]
    return levels + [(story.name + " (base)" * (abs(story.top) < 1e-6), story.top) for story in stories]


def _label_levels(
    axes: Axes,
    building: Building,
    place: Callable[[float, float], Point],
    right: float,
    context: Context,
) -> None:
    levels = _levels(building.stories)
    x, heights = place(right, 0)[0], [place(right, level)[1] for _, level in levels]
    for index in uncrowded(heights, _LINE):
        (name, level), y = levels[index], heights[index]
        axes.plot([x + 10, x + 20], [y, y], color=GRAY, linewidth=0.4, linestyle="-")
        axes.text(x + 23, y, shorten(name, 90, SMALL), size=SMALL, va="center")
        elevation = _length(level + building.base_elevation, context)
        axes.text(axes.get_xlim()[1] - 2, y, elevation, size=SMALL, va="center", ha="right")


@styled_figure
def floor_plan(
    building: BuildingValue, story: Sequence[str] = (), names: bool | None = None, *, context: Context
) -> Plot:
    """The plan of one story, or of two side by side, with grid lines, columns, walls and coupling beams.

    `names` labels the piers and spandrels, as is done anyway where there is no floor plate.
    """
    whole = building.building
    shown = [_side_by_side(one) for one in _chosen_stories(whole, story)]
    x0, y0, x1, y1 = _extent(whole, shown, with_loose=True)
    margin, tallest = 46, 230 if whole.has_plates else min(230 + 8 * len(shown[0].piers), 460)
    scale = min((FULL * 78 / len(shown) - margin - 20) / (x1 - x0), tallest / (y1 - y0))
    remarks = _remarks(shown)
    foot = 22 + _LINE * len(remarks) + (0 if whole.has_plates else 14)
    width, height = max((x1 - x0) * scale + margin + 20, 260 if remarks else 130), (y1 - y0) * scale + margin + 2 + foot
    axes, labels, grid = point_axes(width * len(shown), height), list[tuple[float, float, str]](), list[Line2D]()
    for index, one in enumerate(shown):
        origin = np.array([index * width + margin, foot]) - np.array([x0, y0]) * scale
        _draw_plan(axes, one, origin, scale)
        across = [(name, origin[0] + at * scale, at) for name, at in whole.grid_x]
        up = [(name, origin[1] + at * scale, at) for name, at in whole.grid_y]
        grid += _label_grid(axes, across, 0, height - 8, foot - 4, context)
        grid += _label_grid(axes, up, 1, index * width + 12, origin[0] + x1 * scale + 4, context)
        title = shorten(f"Story {one.name}", width - 50, TEXT)
        axes.text(origin[0] + (x0 + x1) / 2 * scale, 4 + _LINE * len(remarks), title, size=TEXT, ha="center")
        parts: list[tuple[Outline, str]] = [
            (max(pier.legs, key=lambda leg: leg.length), pier.name) for pier in one.piers
        ]
        parts += [(beam.rectangle, beam.name) for beam in one.beams if beam.placed]
        labels += [
            (origin[0] + part.center[0] * scale, origin[1] + part.center[1] * scale, name) for part, name in parts
        ]
    for row, remark in enumerate(reversed(remarks)):
        axes.text(2, 3 + row * _LINE, remark, size=SMALL - 1)
    _north_arrow(axes, 12, height - 34)
    if not (whole.has_plates or whole.grid_x):
        _scale_bar(axes, margin, height - 10, scale, context)
    if (not whole.has_plates if names is None else names) and len(labels) <= _MOST_NAMED:
        for line in grid:  # a name may lie over the grid
            line.remove()
        label_points(axes, labels, SMALL if len(labels) < 25 else SMALL - 2)
        for line in grid:
            axes.add_line(line)
    counts = [
        f"story {one.name}, with {len(one.floor.columns)} columns and {len(one.piers)} wall piers" for one in shown
    ]
    return Plot(axes, f"Floor plan of {', and of '.join(counts)}.")


def _chosen_stories(building: Building, names: Sequence[str]) -> list[Story]:
    """Without names the top story, or the one with most piers if there are no floor plates to show."""
    by_name = {one.name: one for one in building.stories}
    for name in names:
        if name not in by_name:
            raise InputError(f'there is no story "{name}"', hint=did_you_mean(name, by_name))
    if len(names) > 2:
        raise InputError("a figure holds one or two plans")
    usual = building.stories[-1] if building.has_plates else max(building.stories, key=lambda one: len(one.piers))
    return [by_name[name] for name in names] or [usual]


def _side_by_side(story: Story) -> Story:
    """The story with the piers whose places are not known in rows under its plan."""
    if not (loose := [pier for pier in story.piers if not pier.placed]):
        return story
    piers = [pier for pier in story.piers if pier.placed]
    has_plan = bool(piers or story.walls or story.floor.has_plate)
    left, top, right, _ = story.floor.box if has_plan else (0, 0, 0, 0)
    sizes = [(pier.box[2] - pier.box[0], pier.box[3] - pier.box[1]) for pier in loose]
    gap = 0.5 * float(np.mean([max(size) for size in sizes]))
    right = max(right, left + 1.5 * sum((w + gap) * (h + gap) for w, h in sizes) ** 0.5)
    x, top = left, top - gap
    bottom = top
    for pier, (width, height) in zip(loose, sizes, strict=True):
        x, top = (left, bottom - gap) if x > right else (x, top)
        legs = tuple(leg.moved(x - pier.box[0], top - pier.box[3]) for leg in pier.legs)
        piers.append(replace(pier, legs=legs, lines=()))
        x, bottom = x + width + gap, min(bottom, top - height)
    floor = story.floor if has_plan else replace(story.floor, outline=piers[0].legs[0].corners)
    return replace(story, piers=tuple(piers), floor=floor)


def _remarks(stories: Sequence[Story]) -> list[str]:
    piers = [pier for story in stories for pier in story.piers]
    remarks = {
        "Gray walls belong to no pier, and are not checked.": any(story.walls for story in stories),
        "A dashed pier's legs are not known. It is drawn with its length and area.": not all(
            p.legs_known for p in piers
        ),
        "The places of the hollow piers are not known. They are drawn side by side.": not all(p.placed for p in piers),
    }
    return [remark for remark, applies in remarks.items() if applies]


def _draw_plan(axes: Axes, story: Story, origin: np.ndarray, scale: float) -> None:
    def shape(ring: Sequence[Point], **look: Any) -> None:
        axes.add_artist(Polygon(origin + np.array(ring) * scale, **look))

    floor = story.floor
    for ring, fill in ((floor.outline, "#f3f3f3"), *((opening, "white") for opening in floor.openings)):
        if floor.has_plate:
            shape(ring, facecolor=fill, edgecolor=BLACK, linewidth=0.6)
    for x, y in floor.columns:
        square = corners(grown((x, y, x, y), floor.column_size / 2))
        shape(square, facecolor=CONCRETE, edgecolor=BLACK, linewidth=0.5, zorder=2)
    for leg in footprints(story.walls, ()):
        shape(leg.corners, facecolor="#b4b4b4", edgecolor="#b4b4b4", linewidth=0.2, zorder=2)
    for outline in footprints((), story.beams):
        shape(outline.corners, **_BEAM, zorder=2)
    for pier in story.piers:
        # With no plate to show, the piers are paler than their outlines, so that those that touch can be told apart.
        known = RED if floor.has_plate else "#dc9a95"
        fill = "white" if not pier.placed else known if pier.legs_known else _BEAM["facecolor"]
        edge = {"linewidth": 0.2 if fill == RED else 0.6, "linestyle": "-" if pier.legs_known else (0, (3, 2))}
        solids, openings = outline_of(pier)
        for ring in [leg.corners for leg in pier.legs] if openings else solids:
            shape(ring, facecolor=fill, edgecolor=RED, zorder=2, **edge)


def _scale_bar(axes: Axes, x: float, y: float, scale: float, context: Context) -> None:
    """A round length of up to 80 points."""
    meters = 1 if context.style.system == "SI" else 0.3048
    length = max(
        one * meters for one in (1e-3, 0.1, 1, 2, 5, 10, 20, 50, 100) if one == 1e-3 or one * meters * scale <= 80
    )
    end = x + length * scale
    axes.plot([x, x, end, end], [y + 3, y, y, y + 3], color=BLACK, linewidth=0.6, linestyle="-")
    axes.text(end + 4, y, _length(length, context), size=SMALL)


def _label_grid(
    axes: Axes, lines: list[tuple[str, float, float]], axis: int, bubbles: float, end: float, context: Context
) -> list[Line2D]:
    """Lines, each a name, a place on paper and a coordinate, from bubbles to `end`, with the bays' sizes between."""

    def point(along: _T, across: _T) -> tuple[_T, _T]:
        return (across, along) if axis else (along, across)

    inward = np.sign(end - bubbles)
    drawn = [axes.plot(*point([at, at], [bubbles + inward * _BUBBLE, end]), **_GRID)[0] for _, at, _ in lines]
    lines = [lines[index] for index in uncrowded([line[1] for line in lines], 2 * _BUBBLE + 0.5)]
    for name, at, _ in lines:
        axes.add_artist(Circle(point(at, bubbles), _BUBBLE, facecolor="white", edgecolor=BLACK, linewidth=0.5))
        size = float(np.clip(SMALL * 9.5 / text_width(name or " ", SMALL), 5, SMALL))
        axes.text(*point(at, bubbles), shorten(name, 11.5, size), size=size, ha="center", va="center_baseline")
    for (_, a, start), (_, b, stop) in itertools.pairwise(lines):
        if text_width(bay := _length(stop - start, context), SMALL - 1) + 2 < b - a:
            where = point((a + b) / 2, bubbles + inward * 14)
            axes.text(*where, bay, size=SMALL - 1, ha="center", va="center", rotation=90 * axis)
    return drawn


def _north_arrow(axes: Axes, x: float, y: float) -> None:
    axes.add_artist(Polygon([(x - 4, y), (x, y + 16), (x + 4, y), (x, y + 4)], facecolor=BLACK, edgecolor="none"))
    axes.text(x, y + 19, "N", size=TEXT, ha="center")


def _extent(building: Building, stories: Sequence[Story], *, with_loose: bool = False) -> Box:
    """The box around these stories and the grid, and perhaps around the piers whose places are not known."""
    x0, y0, x1, y1 = bounds(
        [box for story in stories for box in (story.floor.box, *(p.box for p in story.piers if p.placed or with_loose))]
    )
    xs, ys = [x0, x1, *(at for _, at in building.grid_x)], [y0, y1, *(at for _, at in building.grid_y)]
    return min(xs), min(ys), max(xs), max(ys)


def _length(meters: float, context: Context) -> str:
    if context.style.system == "SI":
        return f"{format_number(round(meters, 3), 6)} m"
    text = format_feet_inches(meters / 0.0254, 4).replace("'", "′").replace('"', "″")
    return "−" + text[1:] if text.startswith("-") else "0′-0″" if text == "0″" else text
