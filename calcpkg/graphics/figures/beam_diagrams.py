"""A continuous beam with its loads, over its diagrams of shear, moment and deflection."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from calcpkg.analysis.continuous_beam import LineLoad, PointLoad
from calcpkg.graphics.figures.labels import label_points
from calcpkg.graphics.figures.style import (
    BLACK,
    BLUE,
    CONCRETE,
    LINES,
    SMALL,
    Plot,
    new_figure,
    set_axis,
    styled_figure,
)
from calcpkg.graphics.lettering import symbol
from calcpkg.language.context import Context
from calcpkg.library.continuous_beam import ContinuousBeamValue
from calcpkg.units.formats import NumberStyle, format_number, format_quantity
from calcpkg.units.quantity import quantity

_DIAGRAMS = {"V": "Shear", "M": "Moment", "delta": "Deflection"}
_PIN = np.array([(0, 0), (-0.6, -1), (0.6, -1), (0, 0)])
_MOST_LABELLED = 6  # spans or loads; past that, the labels would hide the diagrams


@styled_figure
def beam_diagrams(beam: ContinuousBeamValue, *, context: Context) -> Plot:
    """Under patterns of live load, each diagram is the envelope."""
    names, style = [name for name in _DIAGRAMS if name in beam.fields], context.style
    figure = new_figure(height=1.6 + 1.25 * len(names))
    top, *rows = np.atleast_1d(figure.subplots(1 + len(names), sharex=True))
    unit = set_axis(rows[-1].xaxis, "Distance from the left end", beam.fields["x"], style)
    _loads(top, beam, unit.size, style)
    labels, said = [], []
    for axes, name in zip(rows, names, strict=True):
        own = set_axis(axes.yaxis, f"{_DIAGRAMS[name]}, {symbol(name)}", beam.fields[name], style)
        x, high, low = beam.results.x / unit.size, *(beam.fields[name + end].array(own) for end in ("_max", "_min"))
        axes.fill([*x, *x[::-1]], [*np.maximum(high, 0), *np.minimum(low, 0)[::-1]], color=CONCRETE, zorder=0.2)
        axes.axhline(0, color=BLACK, linewidth=0.6)
        axes.plot(x, high, **LINES[0])
        if beam.patterned:
            axes.plot(x, low, **LINES[1])
        axes.margins(y=0.25)
        axes.yaxis.set_inverted(name == "delta")
        labels.append(_peaks(x, high, low, beam.beam.nodes / unit.size, style))
        said.append(f"{_DIAGRAMS[name]} from {format_number(low.min())} to {format_number(high.max())} {own.pretty}.")
    figure.align_ylabels(rows)
    for axes, peaks in zip(rows, labels, strict=True):
        label_points(axes, peaks)
    return Plot(figure, f"A {beam.summary()}. {' '.join(said)}")


def _peaks(
    x: np.ndarray, high: np.ndarray, low: np.ndarray, nodes: np.ndarray, style: NumberStyle
) -> list[tuple[float, float, str]]:
    """The largest value of each sign in each span, or in the whole of a long beam."""
    ends = nodes if len(nodes) <= _MOST_LABELLED + 1 else nodes[[0, -1]]
    size, found = max(np.abs(high).max(), np.abs(low).max()), {}
    for start, end in pairwise(ends):
        own = np.flatnonzero((x >= start - 1e-9 * ends[-1]) & (x <= end + 1e-9 * ends[-1]))
        for sign, values in ((1, high), (-1, low)):
            at = own[(sign * values[own]).argmax()]
            if sign * values[at] > 0.02 * size:
                text = style.grouped(format_number(values[at], style.digits))
                found[round(x[at] / ends[-1], 3), text] = (float(x[at]), float(values[at]), text)
    return list(found.values())


def _loads(axes: Axes, value: ContinuousBeamValue, per_unit: float, style: NumberStyle) -> None:
    """Permanent loads stand on the beam, and those that are patterned, in dashes, above them."""
    nodes = value.beam.nodes / per_unit
    axes.set_axis_off()
    axes.set_ylim(-0.9, 2.7 if value.patterned else 1.7)
    axes.plot(nodes[[0, -1]], [0, 0], color=BLACK, linewidth=2.2, solid_capstyle="butt")
    for x, support in zip(nodes, value.beam.supports, strict=True):
        if support == "pin":
            axes.plot(x, 0, marker=_PIN, markersize=14, color=BLACK, markerfacecolor="white", clip_on=False)
        elif support == "fixed":
            axes.plot([x, x], [-0.45, 0.45], color=BLACK, linewidth=3.5, solid_capstyle="butt", clip_on=False)

    def text(size: float, unit: str) -> str:
        return format_quantity(quantity(size, unit, keep_unit=False), style)

    for loads, base, color in ((value.permanent, 0.06, BLACK), (value.patterned, 1.3, BLUE)):
        lines = [load for load in loads if isinstance(load, LineLoad)]
        tallest = max((abs(size) for load in lines for size in (load.first, load.last)), default=0) or 1
        is_labelled, dashes = len(loads) <= 2 * _MOST_LABELLED, "--" if base > 1 else "-"
        for load in lines:
            x, sizes = np.array([load.start, load.end]) / per_unit, np.array([load.first, load.last])
            tops = base + 0.5 * np.abs(sizes) / tallest
            axes.fill([*x, *x[::-1]], [base, base, *tops[::-1]], facecolor=CONCRETE, edgecolor=color, linestyle=dashes)
            if is_labelled:
                words = " to ".join(dict.fromkeys(text(size, "N/m") for size in sizes))
                axes.text(x.mean(), tops.mean() - 0.08, words, size=SMALL, ha="center", va="top", color=color)
        for point in (load for load in loads if isinstance(load, PointLoad)):
            x, ends = point.at / per_unit, (base, base + 0.95) if point.force >= 0 else (base + 0.95, base)
            axes.plot([x, x], ends, color=color, linewidth=0.9)
            axes.plot(x, ends[0], marker=_PIN * (0.5, -np.sign(point.force) or 1), markersize=10, color=color)
            if is_labelled:
                words = f" {text(abs(point.force), 'N')}"
                axes.text(x, base + 0.95, words, size=SMALL, va="top", color=color)
