"""The modes of a building: how much mass they move, and their shapes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.ticker import NullLocator

from calcpkg.analysis.members import Array
from calcpkg.errors import InputError
from calcpkg.graphics.figures.axes import point_axes
from calcpkg.graphics.figures.style import (
    BLACK,
    FULL,
    GRAY,
    LIMIT,
    LINES,
    RED,
    SMALL,
    TEXT,
    Plot,
    add_legend,
    new_axes,
    set_axis,
    styled_figure,
)
from calcpkg.graphics.lettering import symbol
from calcpkg.language.context import Context
from calcpkg.language.values import Table
from calcpkg.library.building.values import ModelValue
from calcpkg.structure.building import Story
from calcpkg.structure.connections import legs_of
from calcpkg.structure.legs import Box, bounds
from calcpkg.units.formats import format_decimals
from calcpkg.units.quantity import Quantity, quantity

_MASSES = {"mass_x": "X", "mass_y": "Y", "mass_rz": "Twist"}
_TURN, _TILT = np.radians(32), np.radians(24)  # the view is from the southeast, and from above
_SWAY = 0.3  # the largest motion, as a share of the plan's size


@styled_figure
def modal_mass(modes: Table, *, context: Context) -> Plot:
    """Cumulative modal mass against period, with the line at 90%. `modes` is the model's table, or an export's."""
    periods = _numbers(modes, "T", "s")
    if not len(periods) or periods.min() <= 0:
        raise InputError("modal_mass needs modes with periods above zero")
    order = np.argsort(-periods, kind="stable")
    periods = periods[order]
    axes = new_axes(FULL - 0.6, 2.9)
    shown, reached = 3, []
    for (column, name), look in zip(_MASSES.items(), LINES, strict=False):
        if column == "mass_rz" and column not in modes.columns:
            continue
        total = 100 * _numbers(modes, column, "")[order].cumsum()
        axes.step([periods[0], *periods], [0, *total], where="post", label=name, **look)
        shown = max(shown, int(np.searchsorted(total, 97)) + 1)
        count = int(np.searchsorted(total, 90)) + 1
        reached.append(f"{name} reaches 90% at mode {count}" if count <= len(total) else f"{name} stays below 90%")
    axes.axhline(90, label="90% of the mass", **LIMIT)
    low, high = periods[:shown][-1] / 1.25, periods[0] * 1.25
    ticks = [step * 10.0**power for power in range(-4, 3) for step in (1, 2, 5) if low <= step * 10.0**power <= high]
    axes.set(
        xscale="log", xticks=ticks if len(ticks) > 1 else np.round([low, high], 3), xlim=(low, high), ylim=(0, 102)
    )
    axes.xaxis.set_minor_locator(NullLocator())
    set_axis(axes.xaxis, f"Period, {symbol('T')}", quantity(1.0, "s"), context.style)
    set_axis(axes.yaxis, "Cumulative modal mass", quantity(1.0, "%"), context.style)
    add_legend(axes)
    return Plot(axes, f"Cumulative modal mass against period. {'; '.join(reached)}.")


def _numbers(table: Table, name: str, unit: str) -> Array:
    column = table.field(name)
    if not isinstance(column, Quantity) or not np.all(np.isfinite(column.si)):
        raise InputError(f"column {name} of the modes must have a number in every row")
    return column.array(unit)


@styled_figure
def mode_shapes(model: ModelValue, first: int = 1) -> Plot:
    """Three modes in three dimensions, from mode `first` on, over the outline of the building at rest."""
    stories, modes = model.frame.stories, model.vibration
    if not 1 <= first <= len(modes.periods) - 2:
        raise InputError(f"first must be from 1 to {len(modes.periods) - 2}")
    box = bounds([story.floor.box for story in stories])
    sway = _SWAY * min(max(box[2] - box[0], box[3] - box[1]), stories[-1].top)
    cage = np.vstack([_project(_corners(box), z) for z in (0, stories[-1].top)])
    low, high = cage.min(axis=0) - [sway, sway / 2], cage.max(axis=0) + np.array([sway, sway / 2])
    width = FULL * 78 / 3
    scale = min((width - 4) / (high - low)[0], 250 / (high - low)[1])
    axes = point_axes(3 * width, (high - low)[1] * scale + 30)
    titles = []
    for panel, mode in enumerate(range(first - 1, first + 2)):
        origin = np.array([(panel + 0.5) * width - (low + high)[0] / 2 * scale, 28 - low[1] * scale])
        _draw_mode(axes, model, mode, sway, origin, scale)
        x, y, twist = (f"{format_decimals(100 * ratio, 0)}%" for ratio in modes.mass_ratios[:, mode])
        titles.append(f"Mode {mode + 1}: {symbol('T')} = {format_decimals(modes.periods[mode], 2)} s")
        axes.text((panel + 0.5) * width, 15, titles[-1], size=TEXT, ha="center")
        axes.text((panel + 0.5) * width, 4, f"Mass: X {x}, Y {y}, twist {twist}", size=SMALL, ha="center")
    for name, way in zip("XY", _project(np.eye(2), 0), strict=True):
        tail, tip = np.array([6, 32]), np.array([6, 32]) + 16 * way / np.hypot(*way)
        axes.plot(*np.transpose([tail, tip]), color=BLACK, linewidth=0.6, linestyle="-")
        axes.text(tip[0] + 2, tip[1], name, size=SMALL - 1, va="center")
    return Plot(axes, f"Three mode shapes of the building. {'; '.join(titles)}.")


def _draw_mode(axes: Axes, model: ModelValue, mode: int, sway: float, origin: Array, scale: float) -> None:
    """Story by story from the base up, so that what is nearer the eye covers what is behind."""
    stories, centers = model.frame.stories, model.frame.centers
    shape = model.vibration.shapes[:, :, mode]

    def view(points: Array, z: float) -> Array:
        return origin + scale * _project(points, z)

    def motion(points: Array, level: int) -> Array:
        x, y = (points - centers[level]).T
        return shape[level, :2] + shape[level, 2] * np.column_stack([-y, x]) if level >= 0 else 0 * points

    outlines = [np.array(story.floor.outline) for story in stories]
    size = sway / max(np.hypot(*motion(outline, level).T).max() for level, outline in enumerate(outlines))
    # A twist drawn in straight lines swells the floor, so it is kept small.
    size = min(size, 0.35 / max(np.abs(shape[:, 2]).max(), 1e-30))

    def moved(points: Array, level: int) -> Array:
        return view(points + size * motion(points, level), stories[level].top if level >= 0 else 0)

    axes.add_artist(Polygon(moved(outlines[0], -1), facecolor="#d8d8d8", edgecolor=GRAY, linewidth=0.4))
    for level, story in enumerate(stories):
        for face in _wall_faces(story):
            corners = np.vstack([moved(face, level - 1), moved(face, level)[::-1]])
            axes.add_artist(Polygon(corners, facecolor="#c4635c", edgecolor=RED, linewidth=0.2))
        floor = moved(outlines[level], level)
        axes.add_artist(Polygon(floor, facecolor=(1, 1, 1, min(0.5, 3 / len(stories))), edgecolor=BLACK, linewidth=0.4))
    at_rest: dict[str, Any] = {"color": GRAY, "linewidth": 0.5, "linestyle": (0, (2, 2))}
    roof = view(outlines[-1], stories[-1].top)
    axes.plot(*np.vstack([roof, roof[:1]]).T, **at_rest)
    for foot, head in zip(view(outlines[-1], 0), roof, strict=True):
        axes.plot(*np.transpose([foot, head]), **at_rest)


def _wall_faces(story: Story) -> list[Array]:
    """The centerline of each leg, the farthest first. Of a great many walls, the longest stand for all."""
    legs = sorted(legs_of(story), key=lambda leg: -leg.length)[:12]
    lines = [np.array([leg.start, leg.end]) for leg in legs]
    return sorted(lines, key=lambda line: -_project(line, 0)[:, 1].mean())


def _corners(box: Box) -> Array:
    return np.array([(x, y) for x in box[::2] for y in box[1::2]])


def _project(points: Array, z: float) -> Array:
    x, y = points.T
    away = y * np.cos(_TURN) - x * np.sin(_TURN)
    return np.column_stack([x * np.cos(_TURN) + y * np.sin(_TURN), away * np.sin(_TILT) + z * np.cos(_TILT)])
