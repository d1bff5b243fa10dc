"""A slab at a column: the stresses on its critical section, and its drift against its gravity shear."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from calcpkg.errors import InputError
from calcpkg.graphics.figures.style import (
    BLACK,
    BLUE,
    CONCRETE,
    FULL,
    GRAY,
    RED,
    SMALL,
    Plot,
    add_legend,
    new_axes,
    plan_axes,
    styled_figure,
)
from calcpkg.language.context import Context
from calcpkg.language.kinds import Conditions, Numbers
from calcpkg.library.frame.punching import CriticalSectionValue
from calcpkg.structure.punching import SIDES, CriticalSection
from calcpkg.units.formats import format_quantity
from calcpkg.units.quantity import Quantity


@styled_figure
def critical_section(
    section: CriticalSectionValue, v_0: Quantity, g_x: Quantity, g_y: Quantity, *, context: Context
) -> Plot:
    """The stress is v_0 + g_x x + g_y y from the centroid. Of several rows, the one with the highest peak is drawn."""
    own = section.section
    uniform, *slopes = np.broadcast_arrays(*(np.atleast_1d(one.si) for one in (v_0, g_x, g_y)))
    rows = uniform[:, None] + np.column_stack(slopes) @ own.corners.T
    stresses = rows[np.abs(rows).max(axis=1).argmax()].reshape(-1, 2)
    size, peak = max(own.widths), np.abs(stresses).max()
    axes = plan_axes(FULL, 3.0)
    _draw_slab(axes, own, size)
    for ends, values in zip(own.segments, stresses, strict=True):
        run = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        outward = np.array([run[1], -run[0]])
        tips = ends + np.outer(values, outward * np.sign(outward @ ends[0])) * 0.22 * size / (peak or 1)
        axes.add_patch(Polygon([*ends, *tips[::-1]], facecolor=BLUE, alpha=0.3, linewidth=0, label="Shear stress"))
        axes.plot(*ends.T, color=RED, linestyle=(0, (5, 2)), label="Critical section")
    at_points = dict(zip(map(tuple, own.segments.reshape(-1, 2).round(6)), stresses.ravel(), strict=True))
    for (x, y), stress in at_points.items():
        text, is_peak = format_quantity(v_0.with_si(stress), context.style), np.isclose(abs(stress), peak)
        ha, va = "left" if x > 0 else "right", "bottom" if y > 0 else "top"
        offset, color = (3 * np.sign(x), 3 * np.sign(y)), RED if is_peak else BLACK
        axes.annotate(text, (x, y), offset, textcoords="offset points", size=SMALL, color=color, ha=ha, va=va)
    axes.plot(*own.centroid, marker="+", color=BLACK, linestyle="none", label="Centroid")
    add_legend(axes)
    largest = format_quantity(v_0.with_si(peak), context.style)
    return Plot(axes, f"Plan of a column and its critical section. The largest shear stress is {largest}.")


def _draw_slab(axes: Axes, section: CriticalSection, size: float) -> None:
    half = np.array(section.column) / 2
    view = half + section.depth / 2 + 0.35 * size
    ends = {side: min(half[axis] + section.edges.get(side, np.inf), view[axis]) for side, (axis, _) in SIDES.items()}
    sides = ends["-x"] + ends["+x"], ends["-y"] + ends["+y"]
    axes.add_patch(Rectangle((-ends["-x"], -ends["-y"]), *sides, facecolor="#f3f3f3", edgecolor="none"))
    for side in section.edges:
        axis, sign = SIDES[side]
        line = [[sign * ends[side]] * 2, [-ends[f"-{'yx'[axis]}"], ends[f"+{'yx'[axis]}"]]]
        if ends[side] < view[axis]:
            axes.plot(*(line[::-1] if axis else line), color=BLACK, linestyle="-", label="Edge of the slab")
    for ring in section.openings:
        axes.add_patch(Polygon(ring, facecolor="white", edgecolor=GRAY))
    axes.add_patch(Rectangle((-half[0], -half[1]), *section.column, facecolor=CONCRETE, edgecolor=BLACK))
    axes.set(xlim=(-view[0], view[0]), ylim=(-view[1], view[1]))


@styled_figure
def slab_drift(
    shear_ratio: Numbers, drift: Numbers, reinforced: Conditions, drift_0: Numbers, drift_1: Numbers
) -> Plot:
    """A connection's limit falls from `drift_0` by a twentieth of its shear ratio, down to `drift_1`."""
    given = [np.atleast_1d(one) for one in (shear_ratio.si, 100 * drift.si, reinforced, drift_0.si, drift_1.si)]
    if len({len(one) for one in given} - {1}) > 1:
        raise InputError("shear_ratio, drift and reinforced need a value for each connection")
    x, y, has_steel, highs, lows = np.broadcast_arrays(*given)
    axes, right = new_axes(FULL, 2.9), max(1.0, 1.05 * x.max())
    for number, (high, low) in enumerate(sorted(set(zip(highs, lows, strict=True)))):
        line = [0, 20 * (high - low), right], 100 * np.array([high, low, low])
        axes.plot(*line, color=BLACK, linestyle="--" if number else "-", label="With tendons" if number else "Limit")
        if not number:
            axes.fill_between(*line, facecolor=CONCRETE, label="No shear reinforcement required")
    kinds = ((has_steel, "s", BLUE, "With shear reinforcement"), (~has_steel, "o", RED, "Without shear reinforcement"))
    for rows, marker, color, label in kinds:
        if rows.any():
            axes.plot(x[rows], y[rows], marker=marker, markersize=3.5, color=color, linestyle="none", label=label)
    axes.set(xlim=(0, right), ylim=(0, 1.1 * max(100 * highs.max(), y.max())))
    axes.set(xlabel="Gravity shear ratio", ylabel="Design story drift ratio (%)")
    add_legend(axes)
    above = int((y > 100 * np.maximum(highs - x / 20, lows)).sum())
    return Plot(axes, f"Drift ratio against gravity shear ratio. Connections above the limit: {above} of {len(x)}.")
