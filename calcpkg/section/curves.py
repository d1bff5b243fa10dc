"""P-M curves and the whole surface, as rows of P, Mx, My for plotting."""

import numpy as np

from calcpkg.section.brackets import narrow
from calcpkg.section.materials import EPS_CU, Array, Indices
from calcpkg.section.strength import Direction, Strength, level_curve


def pm_curve(surface: Strength, direction: Direction, level: bool) -> Array:
    """From tension to compression, with the side toward `direction` compressed."""
    points = level_curve(surface.integrator, direction, surface.factored).points
    if level:
        return _below(points[[0, 2, 3]].T, surface.cap)
    # Rays toward the level curve's points find its corners, and the others fill in.
    arm = np.ptp(points[1]) / np.ptp(points[0])
    angles = np.arctan2(points[0] * arm, np.maximum(points[1], 0))
    angles = np.concatenate([angles[abs(angles) < np.pi / 2 - 0.01], np.linspace(-np.pi / 2, np.pi / 2, 121)])
    angles = np.unique(angles)
    moment = np.where(abs(angles) == np.pi / 2, 0, arm * np.cos(angles))
    rays = np.array([np.sin(angles), direction[1] * moment, direction[0] * moment])
    uncapped = Strength(surface.integrator, surface.factored)
    return _below((rays * uncapped.on_rays(rays, None).distance).T, surface.cap)


def _below(points: Array, cap: float) -> Array:
    """A curve that rises in P, cut off at the cap."""
    over = np.flatnonzero(points[:, 0] > cap)
    if not len(over):
        return points
    under, above = points[over[0] - 1], points[over[0]]
    corner = under + (above - under) * (cap - under[0]) / (above[0] - under[0])
    return np.concatenate([points[: over[0]], [corner, points[-1] * cap / points[-1, 0]]])


def whole_surface(surface: Strength, rings: int, points: int) -> Array:
    """States at `points` angles of the neutral axis. Two rings are the ridges where φ starts and stops changing."""
    integrator, rules = surface.integrator, surface.integrator.materials
    angles = np.arange(points) * (2 * np.pi / points)
    directions = np.array([np.cos(angles), np.sin(angles)])
    directions /= integrator.eps_t(directions) / EPS_CU + 1  # so that the farthest bar is at a depth of 1

    def loads(share: Array, which: Indices) -> Array:
        """`share` is c / (c + d_t)."""
        slopes = directions[:, which] * (1 - share) / share
        return integrator.to_loads(integrator.forces(slopes) * (integrator.phi(slopes) if surface.factored else 1))

    def over_cap(share: Array, which: Indices) -> Array:
        return np.array([share, loads(share, which)[0] - surface.cap])

    each = np.arange(points)
    bottom, top = np.full(points, 1e-12), np.full(points, 1 - 1e-9)
    if np.isfinite(surface.cap):
        top = narrow(over_cap, over_cap(bottom, each), over_cap(top, each), 1e-9)[0]
    creases = [np.minimum(EPS_CU / (2 * EPS_CU + eps), top) for eps in (rules.eps_tension_controlled, rules.eps_ty)]
    first, second = round(0.45 * rings), round(0.45 * rings) + max(rings // 8, 1)
    shares = np.concatenate(
        [
            np.linspace(bottom, creases[0], first, endpoint=False),
            np.linspace(creases[0], creases[1], second - first, endpoint=False),
            np.linspace(creases[1], top, rings - second),
        ]
    )
    return loads(shares.ravel(), np.tile(each, rings)).T.reshape(rings, points, 3)
