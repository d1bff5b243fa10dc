"""The hand calculation of one strain state, taken from the integrator that the solvers use."""

import numpy as np

from calcpkg.section.integrator import Integrator
from calcpkg.section.materials import EPS_CU, Array
from calcpkg.section.results import Layers, StrainState


def strain_state(integrator: Integrator, areas: Array, direction: tuple[float, float], c: float) -> StrainState:
    """The state with the neutral axis at depth `c`; c = 0 is pure tension."""
    rules = integrator.materials
    unit_slope = integrator.from_image @ direction
    corners = integrator.hull @ unit_slope
    d_g, height = float(corners.max()), float(np.ptp(corners))
    slope = unit_slope[:, None] / max(c, 1e-14 * height)

    def loads(forces: Array) -> list[float]:
        axial, about_x, about_y = integrator.to_loads(forces)[:, 0]
        sums = np.array([axial, direction[0] * about_y + direction[1] * about_x, about_x, about_y])
        return np.where(abs(sums) < 1e-12 * integrator.force_unit * np.array([1, *[height] * 3]), 0.0, sums).tolist()

    P_n, M_n, Mx, My = loads(integrator.forces(slope))
    C_c, M_c, _, _ = loads(integrator.block(slope))
    depths = d_g - integrator.bars @ unit_slope
    eps_t = float(integrator.eps_t(slope)[0]) if c else np.inf
    return StrainState(
        direction=direction,
        c=c,
        a=min(rules.beta_1 * c, height),
        A_c=C_c / rules.block_stress,
        d_c=d_g - M_c / C_c if C_c else 0.0,
        C_c=C_c,
        M_c=M_c,
        d_g=d_g,
        layers=_layers(integrator, areas, depths, integrator.bar_strains(slope)[:, 0], d_g, c),
        P_n=P_n,
        M_n=M_n,
        Mx=Mx,
        My=My,
        eps_t=0.0 if abs(eps_t) < 1e-15 else eps_t,
        phi=float(integrator.phi(slope)[0]),
    )


def _layers(integrator: Integrator, areas: Array, depths: Array, strains: Array, d_g: float, c: float) -> Layers:
    order = np.argsort(depths, kind="stable")
    areas, depths, strains = areas[order], depths[order], np.where(abs(strains) < 1e-12, 0.0, strains)[order]
    first = np.flatnonzero(np.diff(depths, prepend=-np.inf) > 1e-9 * depths[-1])
    rules, area = integrator.materials, np.add.reduceat(areas, first)
    stress = np.clip(strains[first], -integrator.yield_strain, integrator.yield_strain) * EPS_CU * rules.E_s
    displaced = np.add.reduceat(areas * (strains > integrator.edge_strain), first) / area * rules.block_stress
    force = (stress - displaced) * area
    arm = d_g - depths[first]
    return Layers(
        depth=depths[first],
        count=np.diff(first, append=len(depths)),
        area=area,
        strain=strains[first] * EPS_CU if c else np.full(len(first), -np.inf),
        stress=stress,
        displaced=displaced,
        force=force,
        moment=force * np.where(abs(arm) < 1e-12 * d_g, 0.0, arm) + 0.0,
    )
