"""A section beside its P-M diagram and its Mx-My contour, both through the demand that governs."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from calcpkg.graphics.figures.sections import draw_section
from calcpkg.graphics.figures.style import (
    BLACK,
    BLUE,
    GRAY,
    LIMIT,
    LINES,
    RED,
    SMALL,
    Plot,
    add_legend,
    new_figure,
    set_axis,
    styled_figure,
)
from calcpkg.graphics.lettering import symbol
from calcpkg.language.arithmetic import PASSING
from calcpkg.language.context import Context
from calcpkg.language.functions import common_shape
from calcpkg.language.kinds import Forces, Moments
from calcpkg.library.sections.values import SectionValue
from calcpkg.section.materials import Array
from calcpkg.section.section import Axis
from calcpkg.units.formats import format_quantity, format_ratio

_WIDTH = 6.9  # inches
_SLIM = 3.5  # a section that is longer than this for its depth lies over the two diagrams


@styled_figure
def section_check(
    section: SectionValue,
    P: Forces,
    Mx: Moments | None = None,
    My: Moments | None = None,
    axis: Axis = "free",
    *,
    context: Context,
) -> Plot:
    """The P-M diagram is in the plane of the governing moment, and the contour is at the governing axial load.

    Other demands lie in other planes, and are projected. So a demand is marked as failing by its own ratio.
    """
    engine, say = section.section, context.style.say
    shape = common_shape([P, Mx, My]) or (1,)
    moments = (0.0 if M is None else section.plain(M, "moment") for M in (Mx, My))
    loads = np.column_stack([np.broadcast_to(one, shape) for one in (section.plain(P, "force"), *moments)])
    ratios = engine.ratio(*loads.T, axis=axis)
    worst = int(ratios.argmax())
    x0, y0, x1, y1 = engine.properties.bounds
    turned = y1 - y0 > _SLIM * (x1 - x0)
    if turned or x1 - x0 > _SLIM * (y1 - y0):
        page = new_figure(_WIDTH, 3.1)
        panels = page.subplot_mosaic("AA;BC", height_ratios=[1, 2.8])
    else:
        page = new_figure(_WIDTH, 2.5)
        panels = page.subplot_mosaic("ABC", width_ratios=[1, 1.15, 1.15])
    draw_section(panels["A"], section, context, turned=turned)
    _draw_neutral_axis(panels["A"], section, loads[worst], axis, context, turned=turned)
    _draw_curve(panels["B"], section, loads, ratios, axis, context)
    _draw_contour(panels["C"], section, loads, ratios, context)
    for axes in panels.values():
        axes.tick_params(labelsize=SMALL - 0.5)
    add_legend(*panels.values())
    ratio = context.style.grouped(format_ratio(float(ratios[worst]), bool(ratios[worst] <= PASSING)))
    return Plot(page, say("figures.section_check", count=len(ratios), ratio=ratio))


def _draw_neutral_axis(
    axes: Axes, section: SectionValue, load: Array, axis: Axis, context: Context, *, turned: bool
) -> None:
    engine, found = section.section, section.section.check(*load, axis=axis)
    toward = np.array([np.cos(np.radians(found.angle[0])), np.sin(np.radians(found.angle[0]))])
    corners = engine.outline.hull @ toward
    if 0 < found.c[0] < np.ptp(corners) and load[0] / found.ratio[0] < engine.phiP_max * (1 - 1e-9):
        one = section.measured(1.0, "length")
        point = toward * (corners.max() - found.c[0]) * one.scalar(context.style.unit_for(one))
        ends = np.array([point, point + toward[::-1] * (1, -1)])[:, :: -1 if turned else 1]
        limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
        axes.axline(*map(tuple, ends), label=context.style.say("figures.neutral_axis"), **LIMIT)
        axes.set(**limits)


def _draw_curve(axes: Axes, section: SectionValue, loads: Array, ratios: Array, axis: Axis, context: Context) -> None:
    _, about_x, about_y = loads[ratios.argmax()]
    if not (about_x or about_y):
        _, about_x, about_y = loads[np.hypot(*loads[:, 1:].T).argmax()]
    angle = math.degrees(math.atan2(about_x, about_y)) if about_x or about_y else 90.0
    toward = np.array([0, math.sin(math.radians(angle)), math.cos(math.radians(angle))]).round(15)
    rising, falling = (section.section.curve(side, axis=axis) for side in (angle, angle + 180))
    loop, say = np.concatenate([rising, falling[::-1]]), context.style.say
    wide, up = _scales(axes, section, (symbol("M"), "moment"), (symbol("P"), "force"), context)
    axes.plot(loop @ toward * wide, loop[:, 0] * up, label=say("figures.design_strength"), **LINES[0])
    _draw_demands(axes, np.column_stack([loads @ toward * wide, loads[:, 0] * up]), ratios, context)
    title = say("figures.toward", angle=context.style.grouped(f"{round(angle) % 360}°"))
    axes.set_title(title, size=SMALL, pad=3)


def _draw_contour(axes: Axes, section: SectionValue, loads: Array, ratios: Array, context: Context) -> None:
    axial = loads[ratios.argmax(), 0]
    scale, _ = _scales(axes, section, (symbol("M_x"), "moment"), (symbol("M_y"), "moment"), context)
    ring = section.section.contour(axial, points=120)
    axes.plot(*np.concatenate([ring, ring[:1]])[:, 1:].T * scale, **LINES[0])
    _draw_demands(axes, loads[:, 1:] * scale, ratios, context)
    force = f"{symbol('P')} = {format_quantity(section.measured(axial, 'force'), context.style)}"
    title = context.style.say("figures.contour" if len(ring) else "figures.no_contour", force=force)
    axes.set_title(title, size=SMALL, pad=3)


def _scales(
    axes: Axes, section: SectionValue, across: tuple[str, str], up: tuple[str, str], context: Context
) -> list[float]:
    scales = []
    for own, (title, kind), ticks in ((axes.xaxis, across, 3), (axes.yaxis, up, 5)):
        one = section.measured(1.0, kind)
        own.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10]))
        scales.append(one.scalar(set_axis(own, title, one, context.style)))
    axes.axhline(0, color=GRAY, linewidth=0.5, linestyle="-")
    axes.axvline(0, color=GRAY, linewidth=0.5, linestyle="-")
    return scales


def _draw_demands(axes: Axes, points: Array, ratios: Array, context: Context) -> None:
    say, beyond, worst = context.style.say, ratios > PASSING, int(ratios.argmax())
    if not beyond.all():
        axes.plot(*points[~beyond].T, "o", markersize=1.8, color=BLUE, label=say("figures.demands"))
    if beyond.any():
        axes.plot(*points[beyond].T, "x", markersize=3.5, color=RED, label=say("figures.failing"))
    ratio = context.style.grouped(format_ratio(float(ratios[worst]), not beyond[worst]))
    label = say("figures.governing", ratio=ratio)
    axes.plot(*points[worst], "o", markersize=7, markerfacecolor="none", color=BLACK, label=label)
