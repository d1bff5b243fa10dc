"""Turns loads into lines, and picks the state that governs among those on each."""

import random
import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from cachetools import RRCache, cached

from calcpkg.section.biaxial import Solver
from calcpkg.section.errors import not_converged
from calcpkg.section.integrator import Integrator
from calcpkg.section.level import LevelCurve
from calcpkg.section.lines import Roots
from calcpkg.section.materials import PHI_TENSION, Array, Indices, Mask
from calcpkg.section.mesh import build_mesh

Pick = Literal["weakest", "strongest", "deepest"]
Direction = tuple[float, float]

DISTINCT = 0.005  # states whose strengths differ by less count as one
_AT_POLE = 1e-6  # radians: such a ray is pure tension, where the neutral axis has no angle

_SOLVER_BYTES = 200_000_000  # for the solvers of about 400 rectangular sections

_mesh = lru_cache(maxsize=16)(build_mesh)


# Each line of a sheet goes through all its sections in turn. If they do not all fit, dropping the oldest solver would
# drop each just before it is needed, so one is dropped at random. That affects only the time.
@cached(RRCache(_SOLVER_BYTES, random.Random(0).choice, lambda solver: solver.nbytes), lock=threading.Lock())
def _solver(integrator: Integrator, rays: bool, factored: bool, ceiling: float) -> Solver:
    return Solver(integrator, _mesh(integrator), rays=rays, factored=factored, ceiling=ceiling)


@lru_cache(maxsize=4096)  # a line of a sheet asks for the curves of all its members, and the next line again
def level_curve(integrator: Integrator, direction: Direction, factored: bool) -> LevelCurve:
    return LevelCurve(integrator, np.array(direction), factored)


@dataclass(frozen=True, eq=False)
class Found:
    """The governing state of each load: NaN where there is none."""

    distance: Array
    slope: Array
    states: Indices


@dataclass(frozen=True, eq=False)
class Strength:
    """One surface: nominal, design or probable. `cap` is the greatest P on it."""

    integrator: Integrator
    factored: bool
    cap: float = np.inf

    def on_rays(self, loads: Array, level: Direction | None) -> Found:
        """The strength over the load, for rows P, Mx, My of loads that are not zero. The cap has no state."""
        roots = self._free_rays(loads) if level is None else self._level_rays(loads, level)
        found = _governing(roots, loads.shape[1], roots.distance, roots.distance)
        for load in np.flatnonzero(np.isnan(found.distance)).tolist():
            raise not_converged(loads[:, load])
        capped = loads[0] * found.distance > self.cap
        found.distance[capped], found.slope[:, capped], found.states[capped] = self.cap / loads[0, capped], np.nan, 1
        return found

    def _free_rays(self, loads: Array) -> Roots:
        integrator = self.integrator
        rays = integrator.from_loads(loads)
        size = np.sqrt((rays**2).sum(axis=0))
        pole = integrator.tension_pole[:, None]
        reach = float(np.sqrt((pole**2).sum()))
        at_pole = abs(rays / size - pole / reach).max(axis=0) < _AT_POLE
        rest, tip = np.flatnonzero(~at_pole), np.flatnonzero(at_pole)
        axial, x, y = rays[:, rest]
        ceiling = self.cap / integrator.force_unit / (integrator.materials.phi_compression if self.factored else 1)
        solver = _solver(integrator, True, self.factored, ceiling)
        roots = solver.roots(np.arctan2(y, x), np.arctan2(axial, np.hypot(x, y)), np.ones(len(x), bool))
        tension = Roots(
            tip, np.outer([0, 1e15], np.ones(len(tip))), reach * (PHI_TENSION if self.factored else 1) / size[tip]
        )
        return Roots.join([Roots(rest[roots.line], roots.slope, roots.distance / size[rest[roots.line]]), tension])

    def _level_rays(self, loads: Array, level: Direction) -> Roots:
        moment = level[0] * loads[2] + level[1] * loads[1]
        curves = {
            sign: level_curve(self.integrator, (sign * level[0], sign * level[1]), self.factored) for sign in (1, -1)
        }
        return Roots.join([curve.on_rays(loads[0], sign * moment) for sign, curve in curves.items()])

    def carries(self, axial: Array, level: Direction | None) -> Mask:
        """Whether each P can be carried with no moment."""
        tension, compression = _axial_limits(self, level)
        return (axial >= tension * (1 + 1e-12)) & (axial <= compression * (1 + 1e-12))

    def at_axial(self, axial: Array, directions: Array, level: Direction | None, pick: Pick = "weakest") -> Found:
        """The moment strength at each P, where (My, Mx) lies along `directions`, (2, n), or about the level axis."""
        within = np.flatnonzero(axial <= self.cap * (1 + 1e-12))
        if level is None:
            roots = self._free_at_axial(axial[within], directions[:, within])
        else:
            roots = level_curve(self.integrator, level, self.factored).at_axial(axial[within])
        roots = Roots(within[roots.line], roots.slope, roots.distance)
        depths = 1 / np.hypot(*self.integrator.to_image @ roots.slope)
        order = {"weakest": roots.distance, "strongest": -roots.distance, "deepest": -depths}[pick]
        return _governing(roots, len(axial), order, depths)

    def _free_at_axial(self, axial: Array, directions: Array) -> Roots:
        integrator = self.integrator
        solver = _solver(integrator, False, self.factored, np.inf)
        x, y = integrator.to_image @ directions
        azimuth, height = np.arctan2(y, x), axial / integrator.force_unit
        inside = self.carries(axial, None)
        roots = solver.roots(azimuth, height, inside)
        if self.factored:
            roots = Roots.join([roots, self._compression_controlled(azimuth, height, roots)])
        if len(outside := np.flatnonzero(~inside)):
            # The line enters the surface and leaves it, perhaps behind its start. The strength is where it leaves.
            behind = solver.roots(azimuth[outside] + np.pi, height[outside], inside[outside])
            roots = Roots.join([roots, Roots(outside[behind.line], behind.slope, -behind.distance)])
            farthest = -Roots(roots.line, roots.slope, -roots.distance).least(len(axial))
            roots = roots.take(inside[roots.line] | (roots.distance == farthest[roots.line]))
        parts = [Roots(roots.line, roots.slope, roots.distance * integrator.force_unit / np.hypot(x, y)[roots.line])]
        for load in np.flatnonzero(inside & np.isinf(roots.least(len(axial)))).tolist():
            parts.append(self._at_axial_limit(load, float(axial[load])))
        return Roots.join(parts)

    def _compression_controlled(self, azimuth: Array, height: Array, known: Roots) -> Roots:
        """The design surface folds back at the balanced strain, in a corner that the mesh cuts off.

        Above that corner it is the nominal surface at a fixed scale, which has no fold.
        """
        integrator, mesh = self.integrator, _mesh(self.integrator)
        phi = integrator.materials.phi_compression
        lowest = phi * mesh.forces[0, mesh.phi == phi].min()
        wanted = height > lowest - 0.05
        wanted[known.line[integrator.phi(known.slope) == phi]] = False
        if not len(lines := np.flatnonzero(wanted)):
            return known.take(lines)
        solver = _solver(integrator, False, False, np.inf)
        roots = solver.roots(azimuth[lines], height[lines] / phi, np.zeros(len(lines), bool))
        return Roots(lines[roots.line], roots.slope, roots.distance * phi).take(integrator.phi(roots.slope) == phi)

    def _at_axial_limit(self, load: int, axial: float) -> Roots:
        """Where P alone uses up the strength, a line of constant P only touches the surface."""
        loads = np.array([[axial], [0], [0]])
        found = Strength(self.integrator, self.factored).on_rays(loads, None) if axial else None
        if found is None or found.distance[0] > 1 + 1e-4:
            raise not_converged(loads[:, 0])
        return Roots(np.array([load]), found.slope, np.zeros(1))

    def contour(self, axial: float, count: int) -> Array:
        """Rows P, Mx, My around the surface at one P; none where P is beyond it."""
        integrator, height = self.integrator, axial / self.integrator.force_unit
        mesh = _mesh(integrator)
        points = mesh.forces * mesh.phi if self.factored else mesh.forces
        pole = points[:, points[0].argmax() if axial > 0 else points[0].argmin()]
        if axial > self.cap * (1 + 1e-12) or height / pole[0] > 1 - 1e-6:
            return np.zeros((3, 0))
        # The line from the origin to a pole stays inside the surface, though the P axis may not.
        center = pole[1:] * (height / pole[0]) if not self.carries(np.array([1.05 * axial]), None)[0] else None
        if center is None or abs(center).max() < 1e-12:
            solver, center = _solver(integrator, False, self.factored, np.inf), np.zeros(2)
        else:
            solver = Solver(integrator, mesh, rays=False, factored=self.factored, center=center)
        azimuth = np.linspace(0, 2 * np.pi, count, endpoint=False, dtype=np.float64)
        distance = solver.roots(azimuth, np.full(count, height), np.ones(count, bool)).least(count)
        if np.isinf(distance).any():
            raise not_converged(np.array([axial, 0, 0]))
        moments = center[:, None] + distance * np.array([np.cos(azimuth), np.sin(azimuth)])
        return integrator.to_loads(np.concatenate([np.full((1, count), height), moments]))


@lru_cache(maxsize=1024)
def _axial_limits(strength: Strength, level: Direction | None) -> tuple[float, float]:
    distance = strength.on_rays(np.array([[-1.0, 1.0], [0, 0], [0, 0]]), level).distance
    return -float(distance[0]), float(distance[1])


def _governing(roots: Roots, count: int, order: Array, telling: Array) -> Found:
    """The root of each line that comes first in `order`. Roots are counted as distinct by `telling`."""
    found = Found(np.full(count, np.nan), np.full((2, count), np.nan), np.zeros(count, np.intp))
    least = Roots(roots.line, roots.slope, order).least(count)
    best = roots.take(order == least[roots.line])
    found.distance[best.line], found.slope[:, best.line], found.states[best.line] = best.distance, best.slope, 1
    several = np.flatnonzero(np.bincount(roots.line, minlength=count)[roots.line] > 1)
    several = several[np.lexsort((telling[several], roots.line[several]))]
    line, values = roots.line[several], telling[several]
    np.add.at(found.states, line[1:][(line[1:] == line[:-1]) & (values[1:] > values[:-1] * (1 + DISTINCT))], 1)
    return found
