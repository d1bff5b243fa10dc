"""A floor as a diaphragm: its plan, with the shear and moment diagrams in line with it."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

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
    new_figure,
    set_axis,
    styled_figure,
)
from calcpkg.language.context import Context
from calcpkg.language.kinds import Forces, Moments
from calcpkg.library.building.diaphragms import DiaphragmValue
from calcpkg.library.building.values import large
from calcpkg.structure.connections import footprints
from calcpkg.structure.plates import chord_lines, plate_of
from calcpkg.units.formats import format_quantity

_DIAGRAM = 1.05  # height in inches


@styled_figure
def diaphragm(floor: DiaphragmValue, V: Forces, M: Moments, *, context: Context) -> Plot:
    """The span runs across the page, so a floor that is loaded along X is turned. V and M are those at its cuts."""
    across, style = 1 - floor.axis, context.style
    if floor.axis not in floor.loaded or not np.size(V.si) == np.size(M.si) == len(floor.loaded[floor.axis].cuts.at):
        raise InputError("V and M need a value for each of the floor's sections")
    places = large(floor.loaded[floor.axis].cuts.at, "length", style.system)
    sizes = np.ptp(floor.story.floor.outline, axis=0)
    height = float(np.clip(5 * sizes[floor.axis] / sizes[across], 1.2, 3.2))
    figure = new_figure(FULL, height + 2 * _DIAGRAM + 0.9)
    plan, *diagrams = figure.subplots(3, sharex=True, height_ratios=[height, _DIAGRAM, _DIAGRAM])
    unit = set_axis(diagrams[-1].xaxis, "xy"[across], places, style)
    set_axis(plan.yaxis, "xy"[floor.axis], places, style)
    per_meter = float(large(1, "length", style.system).to(unit))
    _draw_plan(plan, floor, per_meter)
    for axes, title, values in zip(diagrams, ("Shear", "Moment"), (V, M), strict=True):
        numbers = values.to(set_axis(axes.yaxis, title, values, style))
        axes.fill(
            np.pad(places.to(unit), 1, "edge"), np.pad(numbers, 1), facecolor=CONCRETE, edgecolor=BLACK, linewidth=0.8
        )
        axes.set_ylim(0, 1.1 * np.max(numbers) or 1)
    add_legend(plan)
    largest = (format_quantity(one.with_si(np.max(one.si)), style) for one in (V, M))
    alt = "Plan of the {} with its chords and collectors. The largest shear is {} and the largest moment {}."
    return Plot(figure, alt.format(floor.summary(), *largest))


def _draw_plan(axes: Axes, floor: DiaphragmValue, per_meter: float) -> None:
    story, plate = floor.story, plate_of(floor.story.floor)

    def page(points: object) -> np.ndarray:
        return np.asarray(points)[:, [1 - floor.axis, floor.axis]] * per_meter

    for index, ring in enumerate(shapely.get_rings(plate)):
        axes.add_patch(Polygon(page(ring.coords), facecolor="white" if index else "#f3f3f3", edgecolor=BLACK))
    for parts, color in ((footprints((), story.beams), "#c8c8c8"), (footprints(story.all_walls, ()), GRAY)):
        for part in parts:
            axes.add_patch(Polygon(page(part.corners), facecolor=color, edgecolor="none"))
    chords, trims = chord_lines(plate, floor.axis, 0.02 * np.ptp(story.floor.outline, axis=0).min())
    for ends in (*chords, *trims):
        axes.plot(*page(ends).T, color=BLUE, linestyle=(0, (5, 2)), label="Chords")
    for name, line in floor.own_lines.items():
        ends = page(line.points(line.extent))
        if name in floor.collectors:
            axes.plot(*ends.T, color=RED, linestyle="-", label="Collectors")
        axes.annotate(name, (ends[1, 0], ends[1, 1]), (0, 2), textcoords="offset points", ha="center", size=SMALL)
    axes.margins(0.02, 0.07)
    axes.grid(visible=False)
