"""Every strain state at a given P, or on a given ray, with the neutral axis held level."""

from collections.abc import Callable

import numpy as np

from calcpkg.section.brackets import narrow
from calcpkg.section.integrator import Integrator
from calcpkg.section.lines import Roots, spans
from calcpkg.section.materials import EPS_CU, Array, Indices

_DEPTHS = np.concatenate([np.geomspace(1e-12, 0.02, 60), np.linspace(0.025, 1.6, 160), np.geomspace(1.7, 1e9, 50)])
_HAIR = 1e-9  # of c: how far on each side of a jump the curve is sampled
_CHUNK = 50_000


class LevelCurve:
    """The P-M curve with the side toward `direction` compressed, tabulated at each kink and on both sides of each jump.

    `points` has the rows P, M (about the neutral axis), Mx and My, from pure tension to pure compression.
    """

    def __init__(self, integrator: Integrator, direction: Array, factored: bool) -> None:
        self._integrator, self._direction, self._factored = integrator, direction, factored
        self._slope = integrator.from_image @ direction  # at c = 1
        self._log_depths = np.log(self._depths())
        self.points = self._at(self._log_depths)

    def _depths(self) -> Array:
        integrator, rules = self._integrator, self._integrator.materials
        corners = integrator.vertices @ self._slope
        bars, height = corners.max() - integrator.bars @ self._slope, np.ptp(corners)
        jumps = np.sort(bars) / rules.beta_1
        apart = np.diff(jumps) > 4 * _HAIR * jumps[1:]
        before, after = jumps[np.append(True, apart)] * (1 - _HAIR), jumps[np.append(apart, True)] * (1 + _HAIR)
        limits = bars.max() * EPS_CU / (EPS_CU + np.array([rules.eps_ty, rules.eps_tension_controlled]))
        depths = np.concatenate([_DEPTHS * height, (corners.max() - corners) / rules.beta_1, limits])
        depths = depths[np.searchsorted(before, depths * (1 + _HAIR)) == np.searchsorted(after, depths * (1 - _HAIR))]
        depths = np.unique(np.concatenate([depths[depths >= _DEPTHS[0] * height], before, after]))
        if integrator.yield_strain >= 1:
            return depths
        squashed = max(height / rules.beta_1, bars.max() / (1 - integrator.yield_strain))  # nothing changes beyond
        return np.append(depths[depths < squashed], squashed)

    def _at(self, log_depths: Array) -> Array:
        slopes = np.outer(self._slope, np.exp(-log_depths))
        forces = self._integrator.forces(slopes) * (self._integrator.phi(slopes) if self._factored else 1)
        axial, about_x, about_y = self._integrator.to_loads(forces)
        return np.array([axial, self._direction[0] * about_y + self._direction[1] * about_x, about_x, about_y])

    def at_axial(self, axial: Array) -> Roots:
        """A root's distance is its moment, which near the poles of an unsymmetrical section is negative."""
        scale = abs(self.points[0, 0])
        line, slope, points = self._roots(axial / scale, lambda points: points[0] / scale)
        return Roots(line, slope, points[1])

    def on_rays(self, axial: Array, moment: Array) -> Roots:
        """A root's distance is the strength over the load. The rays that meet the opposite side's curve have none."""
        arm = np.ptp(self.points[1]) / np.ptp(self.points[0])
        line, slope, points = self._roots(np.arctan2(axial * arm, moment), lambda p: np.arctan2(p[0] * arm, p[1]))
        return Roots(line, slope, np.hypot(points[0] * arm, points[1]) / np.hypot(axial * arm, moment)[line])

    def _roots(self, targets: Array, measure: Callable[[Array], Array]) -> tuple[Indices, Array, Array]:
        table = np.concatenate([[self._log_depths, measure(self.points)], self.points[:2]])
        within = np.clip(targets, table[1].min(), table[1].max())
        targets = np.where(abs(within - targets) < 1e-8, within, targets)  # a load at a pole, but for round-off
        order = np.argsort(targets)
        first = np.searchsorted(targets[order], np.minimum(table[1, :-1], table[1, 1:]))
        last = np.searchsorted(targets[order], np.maximum(table[1, :-1], table[1, 1:]), side="right")
        piece, place = spans(first, last - first)
        line = order[place]
        # A jump is no state. It stands in only for a line that meets nothing else.
        real = np.diff(self._log_depths)[piece] > 3 * _HAIR
        keep = real | (np.bincount(line[real], minlength=len(targets)) == 0)[line]
        piece, line = piece[keep], line[keep]
        roots = np.empty((4, len(line)))
        for start in range(0, len(line), _CHUNK):
            part = slice(start, start + _CHUNK)
            roots[:, part] = self._narrow(
                table[:, piece[part]], table[:, piece[part] + 1], targets[line[part]], measure
            )
        return line, np.outer(self._slope, np.exp(-roots[0])), roots[2:]

    def _narrow(self, low: Array, high: Array, targets: Array, measure: Callable[[Array], Array]) -> Array:
        def evaluate(log_depths: Array, which: Indices) -> Array:
            points = self._at(log_depths)
            return np.concatenate([[log_depths, measure(points) - targets[which]], points[:2]])

        low[1] -= targets
        high[1] -= targets
        return narrow(evaluate, low, high, 1e-6)
