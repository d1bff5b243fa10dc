"""A section with its bars, and the strain, stress and force diagrams of one of its states."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from calcpkg.graphics.figures.labels import label_points
from calcpkg.graphics.figures.style import (
    BLACK,
    BLUE,
    CONCRETE,
    FULL,
    LIMIT,
    SMALL,
    Plot,
    new_axes,
    new_figure,
    set_axis,
    styled_figure,
)
from calcpkg.graphics.lettering import symbol
from calcpkg.language.context import Context
from calcpkg.library.sections.values import SectionValue, StateValue
from calcpkg.section.materials import EPS_CU, Array
from calcpkg.section.validation import concrete_of
from calcpkg.units.formats import format_number, format_quantity

_BLOCK = "#a9bddb"
_MOST_ARROWS = 40


@styled_figure
def section_figure(section: SectionValue, *, context: Context) -> Plot:
    """The concrete, every bar and the centroid, on the section's own coordinates."""
    engine, gross = section.section, section.section.properties
    x0, y0, x1, y1 = gross.bounds
    height = float(np.clip(0.7 + 5 * (y1 - y0) / (x1 - x0), 1.6, 3.8))
    axes = new_axes(float(np.clip(1.2 + (height - 0.6) * (x1 - x0) / (y1 - y0), 2.4, FULL)), height)
    draw_section(axes, section, context)
    wide, deep = (format_quantity(section.measured(length, "length"), context.style) for length in (x1 - x0, y1 - y0))
    return Plot(axes, f"A section {wide} by {deep} with {len(engine.bars)} bars. A cross marks its centroid.")


def draw_section(axes: Axes, section: SectionValue, context: Context, *, turned: bool = False) -> None:
    """Where it is `turned`, y runs across the page."""
    engine, gross, order = section.section, section.section.properties, [1, 0] if turned else [0, 1]
    one = section.measured(1.0, "length")
    scale = one.scalar(set_axis(axes.xaxis, symbol("xy"[order[0]]), one, context.style))
    set_axis(axes.yaxis, symbol("xy"[order[1]]), one, context.style)
    matrix, corners = np.eye(2)[order] * scale, np.reshape(gross.bounds, (2, 2))
    size = float(np.ptp(corners, axis=0).max())
    _draw_concrete(axes, concrete_of(engine.solids, engine.openings), matrix, CONCRETE)
    _draw_bars(axes, engine.bars[:, :2] @ matrix, np.maximum(engine.bar_diameters, size / 170) * scale)
    axes.plot(*gross.centroid @ matrix, marker="+", markersize=9, color=BLUE, linestyle="none")
    across, up = ((corners + np.array([[-0.04], [0.04]]) * size) @ matrix).T
    axes.set(xlim=tuple(across), ylim=tuple(up), aspect="equal")
    axes.grid(visible=False)


@styled_figure
def strain_diagram(state: StateValue, *, context: Context) -> Plot:
    """The section, turned so that its compressed side is up, beside its strains, steel stresses and forces."""
    section, found = state.of, state.state
    engine, layers, (x, y) = section.section, found.layers, found.direction
    turn = np.array([[y, x], [-x, y]])
    corners = engine.outline.hull @ turn
    top, height = corners[:, 1].max(), float(np.ptp(corners[:, 1]))
    slimness = float(np.clip(np.ptp(corners[:, 0]) / height * 1.7, 0.5, 1.9))
    page = new_figure(FULL, 2.5)
    plan, strains, stresses, forces = page.subplots(1, 4, width_ratios=[slimness, 1, 1, 1.3])

    def shown(magnitude: float, kind: str) -> str:
        return format_quantity(section.measured(magnitude, kind), context.style)

    # A wide section is drawn narrower than it is, so that depths line up across the figure.
    concrete = shapely.transform(concrete_of(engine.solids, engine.openings), lambda points: points @ turn - (0, top))
    _draw_concrete(plan, concrete, np.eye(2), CONCRETE)
    _draw_concrete(plan, concrete.intersection(shapely.box(-1e12, -found.a, 1e12, 1)), np.eye(2), _BLOCK)
    plan.plot(*(engine.bars[:, :2] @ turn - (0, top)).T, linestyle="none", marker="o", markersize=1.2, color=BLACK)
    middle, half = (corners[:, 0].max() + corners[:, 0].min()) / 2, np.ptp(corners[:, 0]) / 2
    room = max(1.08 * half, 0.3 * height * slimness)
    plan.set_xlim(middle - room, middle + room)

    depths = -layers.depth
    if found.c:
        ends = np.array([EPS_CU, EPS_CU * (1 - height / found.c)])
        strains.fill([0, *ends, 0], [0, 0, -height, -height], facecolor=CONCRETE, edgecolor=BLACK)
    stresses.hlines(depths, 0, layers.stress, color=BLACK, linewidth=0.7)
    stresses.plot(layers.stress, depths, color=BLUE, linewidth=0.8)
    _draw_forces(forces, depths, layers.force, found.C_c, -found.d_c)
    for axes, title in zip(
        (plan, strains, stresses, forces), ("Section", "Strain", "Steel stress", "Force"), strict=True
    ):
        axes.set_axis_off()
        axes.set_title(title, pad=2)
        axes.set_ylim(-1.13 * height, 0.13 * height)
        if axes is not plan:
            axes.vlines(0, -height, 0, color=BLACK, linewidth=0.6)
        if 0 < found.c <= height:
            axes.axhline(-found.c, **LIMIT)
    stresses.set_xlim(np.array([-1.1, 1.1]) * abs(layers.stress).max())
    tension, compression = layers.force[layers.force < 0].sum(), layers.force[layers.force > 0].sum()
    captions = (
        (plan, f"{symbol('a')} = {shown(found.a, 'length')}", f"{symbol('c')} = {shown(found.c, 'length')}"),
        (strains, f"{EPS_CU}" if found.c else "", f"{symbol('epsilon_t')} = {format_number(found.eps_t, 3)}"),
        (stresses, shown(layers.stress[0], "stress"), shown(layers.stress[-1], "stress")),
        (forces, f"bars: {shown(compression, 'force')}", f"bars: {shown(tension, 'force')}"),
    )
    for axes, above, below in captions:
        axes.text(0.5, 0.95, above, transform=axes.transAxes, ha="center", va="center", size=SMALL)
        axes.text(0.5, 0.04, below, transform=axes.transAxes, ha="center", va="center", size=SMALL)
    if found.C_c:
        label_points(forces, [(1.0, -found.d_c, f"{symbol('C_c')} = {shown(found.C_c, 'force')}")])
    return Plot(page, f"Strains, steel stresses and forces with the neutral axis at {shown(found.c, 'length')}.")


def _draw_forces(axes: Axes, depths: Array, forces: Array, concrete: float, at: float) -> None:
    """Compression points to the right. The bars share one scale; the concrete's far larger force has its own."""
    lengths = 0.55 * forces / (abs(forces).max() or 1)
    axes.hlines(depths, 0, lengths, color=BLACK, linewidth=0.7)
    for marker, rows in ((">", lengths > 0.04), ("<", lengths < -0.04)):
        if len(depths) <= _MOST_ARROWS:
            axes.plot(lengths[rows], depths[rows], linestyle="none", marker=marker, markersize=2, color=BLACK)
    if concrete:
        axes.plot([0, 1], [at, at], color=BLUE, linewidth=1.8, marker=">", markevery=[1], markersize=4, linestyle="-")
    axes.set_xlim(-0.7, 2.1)


def _draw_concrete(axes: Axes, concrete: shapely.Geometry, matrix: Array, color: str) -> None:
    for part in shapely.get_parts(concrete):
        if isinstance(part, shapely.Polygon) and part.area:
            rings = shapely.get_rings(shapely.geometry.polygon.orient(part))
            path = Path.make_compound_path(
                *(Path(shapely.get_coordinates(ring) @ matrix, closed=True) for ring in rings)
            )
            axes.add_patch(PathPatch(path, facecolor=color, edgecolor=BLACK))


def _draw_bars(axes: Axes, centers: Array, diameters: Array) -> None:
    circles = (Path.circle(center, diameter / 2) for center, diameter in zip(centers, diameters, strict=True))
    axes.add_artist(PathPatch(Path.make_compound_path(*circles), facecolor=BLACK, edgecolor="none"))
