"""Demand over capacity, story by story."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from calcpkg.errors import InputError
from calcpkg.graphics.figures.axes import name_ticks
from calcpkg.graphics.figures.style import (
    LIMIT,
    LINES,
    MARKERS,
    RED,
    Plot,
    add_legend,
    new_axes,
    set_axis,
    styled_figure,
)
from calcpkg.graphics.picture import Picture
from calcpkg.graphics.stories import lowest_first, story_key, story_order
from calcpkg.language.arithmetic import PASSING
from calcpkg.language.context import Context
from calcpkg.language.functions import common_shape
from calcpkg.language.kinds import Numbers, Texts
from calcpkg.language.values import cells
from calcpkg.project.choosing import cause_of
from calcpkg.project.results import ProjectResults, Schedule
from calcpkg.units.formats import NumberStyle, format_ratio
from calcpkg.units.quantity import Quantity

_WIDEST_RATIO = 3.0  # a larger one is drawn at the edge, so that the rest can be read

Curves = Mapping[str, Mapping[str, float]]  # by the curve's name, then by story


@styled_figure
def story_ratios(story: Texts, ratio: Numbers, member: Texts | None = None, *, context: Context) -> Plot:
    """The largest ratio at each story, with a curve for each member."""
    columns = [story, ratio, "Ratio" if member is None else member]
    shape = common_shape(columns) or (1,)
    stories, ratios, members = (np.broadcast_to(cells(column), shape).tolist() for column in columns)
    curves = _largest(row for row in zip(members, stories, ratios, strict=True) if not math.isnan(row[2]))
    if not curves:
        raise InputError("there are no ratios to plot")
    return _plot(lowest_first(stories), _fewer(curves, context.style.say("figures.other_members")), context.style)


def schedule_ratios(schedule: Schedule, results: ProjectResults) -> Picture | None:
    """The checks of a schedule up the building, each at its worst member. None unless it spans several stories.

    Detailing limits are left out where they are met: a good design meets many of them exactly.
    """
    key = story_key(schedule.key_names)
    if key is None or len({member.keys[key] for member in schedule.members}) < 2:
        return None
    rows, style = [], results.context.style
    for member in schedule.members:
        for name in member.checks:
            check = results.checks[name]
            if not check.passed or (check.ratio is not None and not check.detailing):
                title = style.say.phrase(cause_of(check)[0]).replace("$", "").replace("_", " ")
                # A check can fail with no ratio, or on a part that has none.
                failed_anyway = not check.passed and (check.ratio is None or check.ratio < 1)
                rows.append((title, member.keys[key], math.inf if failed_anyway else check.ratio or 0.0))
    if not rows:
        return None
    names = [member.keys[key] for member in schedule.members]
    stories = story_order(names, results)
    return styled_figure(_plot)(stories, _fewer(_largest(rows), style.say("figures.other_checks")), style)


def _largest(rows: Iterable[tuple[str, str, float]]) -> Curves:
    curves: dict[str, dict[str, float]] = defaultdict(dict)
    for name, story, ratio in rows:
        curves[name][story] = max(ratio, curves[name].get(story, ratio))
    return curves


def _fewer(curves: Curves, rest: str) -> Curves:
    """As many curves as can be told apart: failing ones, then the highest that vary, and one over all the rest."""
    if len(curves) <= len(LINES):
        return curves

    def interest(name: str) -> tuple[bool, bool, float]:
        ratios = curves[name].values()
        return _fails(max(ratios)), len({round(ratio, 3) for ratio in ratios}) > 3, max(ratios)

    ranked = sorted(curves, key=interest, reverse=True)
    others = _largest((rest, *point) for name in ranked[len(LINES) - 1 :] for point in curves[name].items())
    return {**{name: curves[name] for name in ranked[: len(LINES) - 1]}, **others}


def _fails(ratio: float) -> bool:
    return ratio > PASSING


def _plot(stories: Sequence[str], curves: Curves, style: NumberStyle) -> Plot:
    axes = new_axes(height=min(4.2, max(2.4, 1.3 + 0.13 * len(stories))))
    set_axis(axes.xaxis, style.say("figures.ratio"), Quantity(0.0), style)
    set_axis(axes.yaxis, style.say("kinds.story"), Quantity(0.0), style)
    name_ticks(axes.yaxis, stories)
    table = np.array([[curve.get(story, np.nan) for story in stories] for curve in curves.values()])
    finite = table[np.isfinite(table)]
    edge = min(_WIDEST_RATIO, 1.1 * finite.max(initial=1.0))
    levels = np.arange(len(stories))
    for name, row, line, marker in zip(curves, table, LINES, MARKERS, strict=False):
        look: dict[str, Any] = marker | line | {"markersize": 3, "linewidth": 0.9}
        axes.plot(np.minimum(row, edge), levels, label=f" {name}", clip_on=False, **look)
    axes.axvline(1, label=style.say("figures.limit"), **LIMIT)
    if (beyond := levels[(table > edge).any(axis=0)]).size:
        axes.plot([edge] * beyond.size, beyond, ">", color=RED, clip_on=False, label=style.say("figures.off_scale"))
    axes.set_xlim(finite.min(initial=0.0), edge)
    axes.set_ylim(-0.5, len(stories) - 0.5)
    add_legend(axes)

    curve, level = divmod(int(np.nanargmax(table)), len(stories))
    worst = float(table[curve, level])
    size = "fails" if math.isinf(worst) else f"is {format_ratio(worst, not _fails(worst))}"
    span = f"Demand over capacity from {stories[0]} to {stories[-1]}."
    return Plot(axes, f"{span} The worst, {list(curves)[curve]} at {stories[level]}, {size}.")
