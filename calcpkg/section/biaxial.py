"""Every strain state on a line through the interaction surface, with the neutral axis free to turn.

The triangles of the mesh that a line pierces bracket its states, and each is refined on the exact surface.
"""

import numpy as np

from calcpkg.section.chart import Chart
from calcpkg.section.integrator import Integrator
from calcpkg.section.lines import Lines, Roots, pick, pierce
from calcpkg.section.materials import Array, Indices, Mask
from calcpkg.section.mesh import Mesh
from calcpkg.section.newton import Outcome, Trials, newton, solve_2x2
from calcpkg.section.sweep import sweep

_CHUNK = 8192  # lines
_FOLD_MARGIN = 1.0  # of a triangle: a fold of the true surface reaches beyond the mesh's
_FOLD_STRAIN = 0.05  # of the farthest bar
# Of the strain 0.003: how far from the block's edge a bar can give a second state.
_JUMP_REACHES = (0.008, 0.02, 0.06, 0.12)
_NEGLIGIBLE = 5e-4  # of the strength
_DOUBT = 0.97  # the mesh lies inside the surface, but by less than this
_CREASE = 60  # the relative change of a state for one radian of its ray
_CREASE_STRAINS = (0.001, 0.05)  # outside these, all states of a crease have one φ
_POINT = 1e-6  # a bracket this small, against its distance from the origin, is already the answer


class Solver:
    """Rays from the origin, or lines of constant P from `center` outward, to the design surface or the nominal one.

    A ray meets the nominal and the design surface at the same states, so it is solved on the nominal one, which has
    fewer kinks. States whose nominal P is above `ceiling` lie beyond the axial cap, and are left unrefined.
    """

    def __init__(
        self,
        integrator: Integrator,
        mesh: Mesh,
        *,
        rays: bool,
        factored: bool,
        ceiling: float = np.inf,
        center: Array | None = None,
    ) -> None:
        self._integrator, self._slopes, self._rays, self._ceiling = integrator, mesh.slopes, rays, ceiling
        self._factored, self._factor_after = factored and not rays, factored and rays
        self._center = np.zeros(3) if center is None else np.array([0, *center])
        self._points = mesh.forces * mesh.phi if self._factored else mesh.forces
        points = self._points - self._center[:, None]
        first, second, third = (points.take(nodes, axis=1) for nodes in mesh.triangles)
        (a, b, c), (d, e, f) = second - first, third - first
        normals = np.array([b * f - c * e, c * d - a * f, a * e - b * d])
        real = np.flatnonzero(abs(normals).max(axis=0) > 1e-26)
        triangles = mesh.triangles.take(real, axis=1)
        facing = (normals * (first + second + third))[0 if rays else 1 :].sum(axis=0)[real] > 0
        self._folded = self._near_fold(triangles, facing)
        self._chart = Chart(points, triangles, _margins(self._folded), rays)
        self._triangles = triangles.astype(np.min_scalar_type(len(mesh.phi)))  # hundreds of solvers are kept
        arrays = self._slopes, self._points, self._triangles, self._folded
        self.nbytes = self._chart.nbytes + sum(array.nbytes for array in arrays)

    def _near_fold(self, triangles: Indices, facing: Mask) -> Mask:
        """Toward pure tension the mesh folds at every corner of the hull, but both sides have one strength."""
        front, back = np.zeros((2, self._slopes.shape[1]), bool)
        front[pick(triangles, facing)] = back[pick(triangles, ~facing)] = True
        folded = front & back
        folded[folded] = self._integrator.eps_t(pick(self._slopes, folded)) < _FOLD_STRAIN
        return np.logical_or.reduce(folded.take(triangles))

    def roots(self, azimuth: Array, height: Array, expected: Mask) -> Roots:
        """`height` is a ray's elevation, or the P of a line of constant P. The `expected` lines start inside."""
        parts, doubts = [], []
        for start in range(0, max(len(azimuth), 1), _CHUNK):
            part = slice(start, start + _CHUNK)
            found, doubt = self._solve(azimuth[part], height[part], expected[part])
            parts.append(Roots(found.line + start, found.slope, found.distance))
            doubts.append(doubt)
        if len(slow := np.flatnonzero(np.concatenate(doubts))):
            more = self._swept(self._lines(azimuth[slow], height[slow]))
            parts.append(Roots(slow[more.line], more.slope, more.distance))
        return Roots.join(parts)

    def _swept(self, lines: Lines) -> Roots:
        """The slow search. A weaker near miss may be a state once a bar changes sides of the block's edge."""
        roots, misses = (
            Roots(
                found.line,
                found.slope,
                found.distance * (self._integrator.phi(found.slope) if self._factor_after else 1),
            )
            for found in sweep(self._integrator, lines, rays=self._rays, factored=self._factored)
        )
        misses = misses.take(misses.distance < roots.least(lines.start.shape[1])[misses.line] * (1 - 4 * _NEGLIGIBLE))
        trials = Trials(lines.take(misses.line), misses.slope, np.eye(2)[..., None] * 0.01 * np.hypot(*misses.slope))
        outcome = newton(self._integrator, trials, self._factored)
        return Roots.join([roots, self._roots(misses.line, outcome), self._across_jumps(misses.line, trials, outcome)])

    def _lines(self, azimuth: Array, height: Array) -> Lines:
        start = self._center[:, None] + np.outer([0 if self._rays else 1, 0, 0], height)
        return Lines.toward(azimuth, height * self._rays, start)

    def _solve(self, azimuth: Array, height: Array, expected: Mask) -> tuple[Roots, Mask]:
        """The states that Newton's method finds, and the lines that need the slow search as well."""
        lines = self._lines(azimuth, height)
        guesses, trials, pierced, settled = self._bracket(lines, *self._chart.find(azimuth, height))
        parts = [guesses.take(settled)]
        guesses, trials, pierced = guesses.take(~settled), trials.take(~settled), pierced[~settled]

        outcome = newton(self._integrator, trials, self._factored)
        parts += [self._roots(guesses.line, outcome), self._across_jumps(guesses.line, trials, outcome)]

        roots = Roots.join(parts)
        weakest = roots.least(len(azimuth))
        slow = np.isinf(weakest) & expected
        slow[guesses.line[self._in_doubt(guesses, trials, pierced, outcome, roots, weakest)]] = True
        return roots, slow

    def _in_doubt(
        self, guesses: Roots, trials: Trials, pierced: Mask, outcome: Outcome, roots: Roots, weakest: Array
    ) -> Mask:
        """Brackets that may hold a weaker state than any found, but from which Newton's method found none nearby."""
        lost = ~outcome.found | (abs(solve_2x2(trials.cell, outcome.slope - trials.slope)).max(axis=0) > 2)
        doubtful = pierced & lost & (guesses.distance < _DOUBT * weakest[guesses.line])
        if not self._factor_after:
            return doubtful
        # On a crease a slight turn of the ray moves the state a long way, and other states may lie along it.
        phi = Roots(roots.line, roots.slope, self._integrator.phi(roots.slope)).least(len(weakest))
        lower = self._integrator.phi(trials.slope) < phi[guesses.line] - 0.002
        (a, b), (c, d) = rates = outcome.rates[1:]
        turn = np.sqrt((rates**2).sum(axis=(0, 1))) * np.where(outcome.found, outcome.distance, 0)
        creased = turn > _CREASE * abs(a * d - b * c) * np.hypot(*outcome.slope)
        eps_t = self._integrator.eps_t(outcome.slope)
        return doubtful | (lost & lower) | (creased & (eps_t > _CREASE_STRAINS[0]) & (eps_t < _CREASE_STRAINS[1]))

    def _bracket(self, lines: Lines, line: Indices, triangle: Indices) -> tuple[Roots, Trials, Mask, Mask]:
        """Triangles that lines pierce or, at a fold, nearly pierce; which are pierced; which need no refining."""
        nodes = pick(self._triangles, triangle).astype(np.intp)
        corners = lines.take(line).locate(pick(self._points, nodes))
        weights = pierce(corners)
        least = weights.min(axis=0)
        near = np.flatnonzero(least >= -_margins(self._folded[triangle]))
        weights = np.maximum(pick(weights, near), 0)
        weights /= weights.sum(axis=0)
        distance = (weights * corners[0][:, near]).sum(axis=0)
        ahead = distance > 0
        near, weights, distance = near[ahead], pick(weights, ahead), distance[ahead]
        line, nodes, pierced = line[near], pick(nodes, near), least[near] >= -1e-7

        slopes, points = pick(self._slopes, nodes), pick(self._points, nodes)
        slope = (weights * slopes).sum(axis=1)
        tiny = abs(points[:, 1:] - points[:, :1]).max(axis=(0, 1)) < _POINT * abs(points[:, 0]).max(axis=0)
        if self._factor_after:
            distance = distance * self._integrator.phi(slope)
        trials = Trials(lines.take(line), slope, slopes[:, 1:] - slopes[:, :1])
        return Roots(line, slope, distance), trials, pierced, pierced & (tiny | (points[0].min(axis=0) > self._ceiling))

    def _roots(self, line: Indices, outcome: Outcome) -> Roots:
        kept = np.flatnonzero(outcome.found & (outcome.distance > 0))
        slope, distance = outcome.slope[:, kept], outcome.distance[kept]
        return Roots(line[kept], slope, distance * self._integrator.phi(slope) if self._factor_after else distance)

    def _across_jumps(self, line: Indices, trials: Trials, outcome: Outcome) -> Roots:
        """Other states next to those found, with the bars at the block's edge on its other side."""
        found = np.flatnonzero(outcome.found)
        lines, slope = trials.lines.take(found), pick(outcome.slope, found)
        rates, distance = pick(outcome.rates, found), outcome.distance[found]
        phi, cell = self._integrator.phi(slope), pick(trials.cell, found)
        origins, starts = [], []
        for jump in self._integrator.jumps(slope, _JUMP_REACHES):
            shift = lines.turn(jump * phi if self._factored else jump)
            step = -solve_2x2(rates[1:], shift[1:])
            step /= np.maximum(abs(solve_2x2(cell, step)).max(axis=0) / 2, 1)
            there = distance + shift[0] + (rates[0] * step).sum(axis=0)
            if self._factor_after:
                there *= self._integrator.phi(slope + step) / phi
            matters = there < distance * (1 - _NEGLIGIBLE)
            if not self._rays and not self._factored:  # the deepest state may be wanted, or the strongest
                matters |= np.hypot(*step) > 4 * _NEGLIGIBLE * np.hypot(*slope)
            origins.append(found[matters])
            starts.append((slope + step)[:, matters])
        origin = np.concatenate(origins)
        again = Trials(trials.lines.take(origin), np.concatenate(starts, axis=1), pick(trials.cell, origin))
        return self._roots(line[origin], newton(self._integrator, again, self._factored))


def _margins(folded: Mask) -> Array:
    """How far outside each triangle a line may pass, and still count as piercing it."""
    return np.where(folded, _FOLD_MARGIN, 1e-7)
