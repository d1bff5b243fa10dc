"""The strain state at which a load's ray meets the design strength, in few enough layers to follow by hand."""

from dataclasses import dataclass

import numpy as np

from calcpkg.section.materials import EPS_CU, Array, Indices
from calcpkg.section.section import Axis, Section

MOST_LAYERS = 8  # about; a layer never spans two parts of the steel's law


@dataclass(frozen=True)
class WorkedPoint:
    """In the engine's units, with compression positive and moments about the gross centroid."""

    angle: float  # degrees from +x to the compressed side
    c: float
    a: float
    A_c: float
    d_c: float
    block: Array  # P, Mx and My of the stress block
    counts: list[int]  # of the bars in each layer, from the compressed side
    areas: Array
    depths: Array  # of each layer's centroid
    strains: Array
    stresses: Array  # less that of the displaced concrete
    forces: Array  # a row of P, Mx and My for each layer
    arms: Array  # a row of x and y for each layer's force, and a last one for the block's
    nominal: Array  # the sums
    d_t: float
    eps_t: float
    phi: float


def worked_point(section: Section, load: Array, axis: Axis) -> WorkedPoint | None:
    """For a `load` of P, Mx and My. None where a limit on axial load governs, so that there is no neutral axis.

    With a skew axis every bar has its own depth. Bars are joined into a layer only where the stress is constant or
    linear in the depth, so the strain at a layer's centroid gives its force exactly.
    """
    P, Mx, My = load
    found = section.check(P, Mx, My, axis=axis)
    c, angle, rules = float(found.c[0]), float(found.angle[0]), section.materials
    if not (np.isfinite(c) and np.isfinite(angle) and c > 0) or P / found.ratio[0] >= section.phiP_max * (1 - 1e-9):
        return None
    state = section.state(c, angle)
    places = section.bars[:, :2] - section.properties.centroid
    depths = state.d_g - places @ state.direction
    order = np.argsort(depths, kind="stable")
    places, depths, areas = places[order], depths[order], section.bars[order, 2]
    # The solver's own stresses, by which it is settled whether a bar at the edge of the block displaces concrete.
    own = np.repeat(np.arange(len(state.layers.count)), state.layers.count)
    stresses, displaced = state.layers.stress[own], state.layers.displaced[own]
    laws = np.column_stack([np.sign(stresses), abs(stresses) >= rules.f_y * (1 - 1e-12), displaced])
    first = _layer_starts(own, laws, depths)
    force = (stresses - displaced) * areas
    forces = np.add.reduceat(np.column_stack([force, force * places[:, 1], force * places[:, 0]]), first)
    nominal = np.array([state.P_n, state.Mx, state.My])
    block = np.array([state.C_c, *(nominal - forces.sum(axis=0))[1:]])
    area = np.add.reduceat(areas, first)
    depth = np.add.reduceat(areas * depths, first) / area
    parts = np.vstack([forces, block])
    parts[:, 1:] *= abs(parts[:, 1:]) > 1e-9 * abs(parts[:, 1:]).max()
    return WorkedPoint(
        angle=angle,
        c=c,
        a=state.a,
        A_c=state.A_c,
        d_c=state.d_c,
        block=parts[-1],
        counts=np.diff(first, append=len(areas)).tolist(),
        areas=area,
        depths=depth,
        strains=EPS_CU * (1 - depth / c),
        stresses=forces[:, 0] / area,
        forces=parts[:-1],
        arms=parts[:, :0:-1] / np.where(parts[:, :1], parts[:, :1], np.nan),
        nominal=nominal * (abs(nominal) > 1e-7 * np.array([state.C_c, *[abs(nominal[1:]).max()] * 2])),
        d_t=float(depths[-1]),
        eps_t=state.eps_t,
        phi=state.phi,
    )


def _layer_starts(rows: Indices, laws: Array, depths: Array) -> list[int]:
    """The first bar of each layer: of each row of bars if there are few, and else of each band of the depth."""
    bands = rows if rows[-1] < 1.5 * MOST_LAYERS else (depths / depths[-1] * (MOST_LAYERS / 2 - 1e-9)).astype(int)
    bands = bands[np.searchsorted(rows, rows)]  # a row is never split
    changes = (np.diff(np.column_stack([laws, bands]), axis=0) != 0).any(axis=1)
    return [0, *(np.flatnonzero(changes) + 1).tolist()]
