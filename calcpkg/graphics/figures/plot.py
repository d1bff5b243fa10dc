"""The `plot` block: the author's own vectors against each other."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import NullFormatter
from numpy.typing import NDArray

from calcpkg.errors import InputError, did_you_mean
from calcpkg.graphics.figures.axes import name_ticks, reference_line
from calcpkg.graphics.figures.style import LINES, MARKERS, Plot, add_legend, new_axes, set_axis, styled_figure
from calcpkg.graphics.lettering import symbol
from calcpkg.language.context import Context
from calcpkg.language.functions import call_with
from calcpkg.language.kinds import is_bare_zero
from calcpkg.language.steps import Assigned
from calcpkg.language.values import cells, describe_value
from calcpkg.units.formats import NumberStyle, format_number, with_unit
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import LEVEL, Unit

MAX_SERIES = 12
MAX_POINTS = 100_000
_KINDS = ("lines", "points", "steps")
_ABSCISSA = re.compile(r"x(_[0-9]+)?")
_OPTIONS = ("x_title", "y_title", "x_log", "y_log", "points")


@dataclass(frozen=True)
class _PlotOptions:
    x_title: str = ""
    y_title: str = ""
    x_log: bool = False
    y_log: bool = False
    points: Sequence[str] = ()


@dataclass(frozen=True)
class _Series:
    x: Assigned
    y: Assigned


@styled_figure
def plot_lines(kind: str, lines: Sequence[Assigned], context: Context) -> Plot:
    """Each line is a series against the last `x`, `x_2`, ... before it, unless it is one of the options."""
    if kind and kind not in _KINDS:
        raise InputError(f"there is no plot {kind}", hint=f"the kinds are {', '.join(_KINDS)}")
    given = {line.symbol: line.value for line in lines if line.symbol in _OPTIONS}
    sources = {line.symbol: line.source for line in lines}
    options: _PlotOptions = call_with(_PlotOptions, "plot", given, context, sources)
    series = _series([line for line in lines if line.symbol not in _OPTIONS])
    for name in options.points:
        if name not in (names := [one.y.symbol for one in series]):
            raise InputError(f"the plot has no series {name}", sources["points"], did_you_mean(name, names))

    axes = new_axes(height=3.0 + 0.18 * (len(series) // 2))
    x_title = options.x_title or _title(series[0].x)
    y_title = options.y_title or (_title(series[0].y) if len(series) == 1 else "")
    xs, x_range = _axis(axes.xaxis, [one.x for one in series], x_title, options.x_log, context.style)
    ys, y_range = _axis(axes.yaxis, [one.y for one in series], y_title, options.y_log, context.style)
    for index, (one, x, y) in enumerate(zip(series, xs, ys, strict=True)):
        _draw(axes, x, y, "points" if one.y.symbol in options.points else kind, index, _title(one.y))
    if len(series) > 1:
        add_legend(axes)
    subject = "; ".join(_title(one.y) for one in series)
    return Plot(axes, f"Plot of {subject} ({y_range}) against {x_title} ({x_range}).")


def _series(lines: Sequence[Assigned]) -> list[_Series]:
    series: list[_Series] = []
    x = None
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if _ABSCISSA.fullmatch(line.symbol):
            if following is None or _ABSCISSA.fullmatch(following.symbol):
                raise InputError(f"nothing is plotted against {line.symbol}", line.source, "add a line after it")
            x = line
        elif x is None:
            hint = did_you_mean(line.symbol, _OPTIONS) or "put `hide` before a line that is not to be plotted"
            raise InputError(f"{line.symbol} comes before x, which a plot starts with", line.source, hint)
        else:
            series.append(_Series(x, line))
            counts = cells(x.value).size, cells(line.value).size
            if cells(x.value).ndim and cells(line.value).ndim and counts[0] != counts[1]:
                raise InputError(f"{line.symbol} has {counts[1]} values, but {x.symbol} has {counts[0]}", line.source)
            if not min(counts):
                raise InputError(f"{line.symbol} has no values to plot", line.source)
    if not series:
        raise InputError("a plot needs a line for x, then one for each series")
    if len(series) > MAX_SERIES:
        raise InputError(f"a plot can have {MAX_SERIES} series at most", series[MAX_SERIES].y.source)
    if sum(max(cells(one.x.value).size, cells(one.y.value).size) for one in series) > MAX_POINTS:
        raise InputError(f"a plot can have {MAX_POINTS:,} points at most")
    return series


def _title(line: Assigned) -> str:
    return line.remark.description or symbol(line.symbol)


def _axis(
    axis: Axis, lines: Sequence[Assigned], title: str, log: bool, style: NumberStyle
) -> tuple[list[NDArray[np.float64]], str]:
    """Set up an axis for numbers or for texts. Returns each line's coordinates, and their range in words."""
    if all(_is_text(line) for line in lines) and not log:
        places = {name: index for index, name in enumerate(dict.fromkeys(n for v in lines for n in cells(v.value)))}
        names = list(places)
        set_axis(axis, title, Quantity(0.0), style)
        name_ticks(axis, names)
        return [np.array([places[name] for name in cells(v.value)], float) for v in lines], f"{names[0]} to {names[-1]}"
    values = _quantities(lines)
    like = next((value for value in values if not is_bare_zero(value)), values[0])
    if log:
        (axis.axes.set_xscale if axis is axis.axes.xaxis else axis.axes.set_yscale)("log")
        axis.set_minor_formatter(NullFormatter())
    unit = set_axis(axis, title, like, style)
    numbers = [(np.asarray(value.si) - unit.offset) / unit.size for value in values]
    for line, array in zip(lines, numbers, strict=True):
        if not np.isfinite(array).any() or np.abs(array[~np.isnan(array)]).max() > 1e100:
            raise InputError(f"{line.symbol} has no values that can be plotted", line.source)
        if log and np.any(array <= 0):
            raise InputError(f"{line.symbol} must be above zero on a logarithmic axis", line.source)
    return numbers, _range(np.concatenate([np.ravel(array) for array in numbers]), unit)


def _is_text(line: Assigned) -> bool:
    return isinstance(line.value, np.ndarray) and all(isinstance(cell, str) for cell in line.value)


def _quantities(lines: Sequence[Assigned]) -> list[Quantity]:
    values: list[Quantity] = []
    for line in lines:
        value = line.value
        if not isinstance(value, Quantity):
            hint = did_you_mean(line.symbol, _OPTIONS)
            raise InputError(f"{line.symbol} must be numbers, but it is {describe_value(value)}", line.source, hint)
        for earlier, other in zip(lines, values, strict=False):
            if other.dimension != value.dimension and not _is_zero_for(value, other):
                raise InputError(
                    f"{line.symbol} is {describe_value(value)}, but {earlier.symbol} is {describe_value(other)}",
                    line.source,
                    "one axis has one unit; use a second plot",
                )
        values.append(value)
    return values


def _is_zero_for(a: Quantity, b: Quantity) -> bool:
    """A bare 0 fits any axis but one of temperature levels."""
    return (is_bare_zero(a) or is_bare_zero(b)) and LEVEL not in (a.dimension, b.dimension)


def _range(numbers: NDArray[np.float64], unit: Unit) -> str:
    return f"{format_number(np.nanmin(numbers), 3)} to {with_unit(format_number(np.nanmax(numbers), 3), unit)}"


def _draw(axes: Axes, x: NDArray[np.float64], y: NDArray[np.float64], kind: str, index: int, label: str) -> None:
    # matplotlib leaves a label that starts with an underscore out of the legend.
    label = f" {label}" if label.startswith("_") else label
    line: dict[str, Any] = LINES[index % len(LINES)]
    marker: dict[str, Any] = MARKERS[index % len(MARKERS)]
    if x.ndim != y.ndim:
        reference_line(axes, "y" if x.ndim else "x", float(y if x.ndim else x), label, line | {"linewidth": 0.8})
    elif kind == "points" or x.size == 1:
        marker = marker | {"markersize": 4 + 3 * (index // len(MARKERS))}
        axes.plot(x, y, label=label, **marker)
    else:
        if index >= len(LINES):
            line = marker | line | {"markevery": max(1, x.size // 12)}
        axes.plot(x, y, label=label, drawstyle="steps-post" if kind == "steps" else "default", **line)
