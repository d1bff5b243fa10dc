"""The slow, sure search: turn the neutral axis all the way around, finding its depth at every angle.

Both searches keep a bracket and need no derivatives, so creases, kinks and jumps do not stop them. A line that passes
through a jump ends between its two sides, as if the bar at the block's edge were partly deducted.
"""

import numpy as np

from calcpkg.section.brackets import narrow
from calcpkg.section.integrator import Integrator
from calcpkg.section.lines import Lines, Roots
from calcpkg.section.materials import Array, Indices, Mask

_ANGLES = 60
_PIECES = 8
_LEVELS = 11
_LOG_SLOPES = np.array([-16, -3, -1.5, -0.7, 0, 1, 3, 8, 26.0])  # from pure compression to pure tension
_CLOSE = 2e-5  # of the strength: the ends of a finished bracket
_ON_LINE = 2e-3  # of the strength: a bracket that ends farther off its line held no state
_NEAR = 2e-3  # of the strength: about what one bar's displaced concrete can move a state
_CHUNK = 256

# The rows that describe a state.
_ANGLE, _ASIDE, _DISTANCE, _OFFSETS, _SLOPE = 0, 1, 2, slice(3, 5), slice(5, 7)


def sweep(integrator: Integrator, lines: Lines, *, rays: bool, factored: bool) -> tuple[Roots, Roots]:
    """The states on each line, and those that narrowly miss it, on the factored surface or the nominal one."""
    parts, every = [], np.arange(lines.start.shape[1])
    for start in range(0, len(every), _CHUNK):
        found = _Sweep(integrator, lines.take(every[start : start + _CHUNK]), rays, factored).run()
        parts.append([Roots(roots.line + start, roots.slope, roots.distance) for roots in found])
    return Roots.join([part[0] for part in parts]), Roots.join([part[1] for part in parts])


class _Sweep:
    def __init__(self, integrator: Integrator, lines: Lines, rays: bool, factored: bool) -> None:
        self._integrator, self._lines, self._rays, self._factored = integrator, lines, rays, factored
        self._poles = _unit(np.column_stack([integrator.tension_pole, integrator.forces(np.array([[1e-9], [0]]))]))
        # Rays of one height make a circle; _across is its tangent at each line.
        ahead = lines.frame[0]
        gaps = ((ahead[:, None] - self._poles[..., None]) ** 2).sum(axis=0)
        axis = self._poles[:, 1:] * gaps[0] - self._poles[:, :1] * gaps[1]
        self._across = np.cross(axis, ahead, axis=0) if rays else lines.frame[2]
        self._height = self._latitude(ahead) if rays else lines.start[1]

    def run(self) -> tuple[Roots, Roots]:
        faces = np.roll(self._integrator.hull, -1, axis=0) - self._integrator.hull
        normals = np.arctan2(-faces[:, 0], faces[:, 1])[np.argsort(-np.hypot(*faces.T))[:12]]
        angles = np.unique(np.concatenate([normals, np.linspace(-np.pi, np.pi, _ANGLES, endpoint=False)]))
        line = np.arange(len(self._height))
        states = self._at_height(line, angles[np.newaxis])
        states = np.concatenate([states, states[..., :1]], axis=2)
        states[_ANGLE, :, -1] += 2 * np.pi
        # Where the ring of states runs close to its line, it may cross it several times between two angles.
        low, high = states[..., :-1], states[..., 1:]
        row, column = np.nonzero(_crosses(low, high) | _is_near(low, 3 * _NEAR) | _is_near(high, 3 * _NEAR))
        states = self._divided(row, low[:, row, column], high[:, row, column])
        misses = _roots(np.repeat(row, _PIECES), states[..., :-1].reshape(len(states), -1), _NEAR)
        return self._narrowed(*_sign_changes(row, states)), misses

    def _divided(self, line: Indices, low: Array, high: Array) -> Array:
        """The ends are kept, not found again: round-off could change the sign of one that lies on its line."""
        low, high = low[..., None], high[..., None]
        between = low[_ANGLE] + (high - low)[_ANGLE] * np.arange(1, _PIECES) / _PIECES
        return np.concatenate([low, self._at_height(line, between), high], axis=2)

    def _narrowed(self, line: Indices, low: Array, high: Array) -> Roots:
        ends = []
        for level in range(_LEVELS + 1):
            done = (abs(high - low)[_DISTANCE : _SLOPE.start].max(axis=0) < _CLOSE * low[_DISTANCE]) | (
                level == _LEVELS
            )
            done &= abs(high[_ANGLE] - low[_ANGLE]) < 1e-3
            share = low[_ASIDE] / (low[_ASIDE] - high[_ASIDE])
            ends.append((line[done], (low + share * (high - low))[:, done]))
            if done.all():
                break
            line, low, high = _sign_changes(line[~done], self._divided(line[~done], low[:, ~done], high[:, ~done]))
        line, states = np.concatenate([end[0] for end in ends]), np.concatenate([end[1] for end in ends], axis=1)
        return _roots(line, states, _ON_LINE)

    def _at_height(self, lines: Indices, angles: Array) -> Array:
        """For each line's row of angles of the neutral axis, or one row for all, the states as high as the line."""
        shape, steps = (len(lines), angles.shape[1]), len(_LOG_SLOPES)
        line, angle = np.repeat(lines, shape[1]), np.broadcast_to(angles, shape).ravel()
        direction, target = np.array([np.cos(angle), np.sin(angle)]), self._height[line]

        def states_at(log_slope: Array, which: Indices) -> Array:
            slope = direction.take(which, axis=1) * np.exp(log_slope)
            forces = self._integrator.forces(slope)
            forces = forces * self._integrator.phi(slope) if self._factored else forces
            states = np.empty((5, len(which)))
            states[0], states[1], states[2:] = (
                log_slope,
                self._latitude(_unit(forces)) if self._rays else forces[0],
                forces,
            )
            return states

        def evaluate(log_slope: Array, which: Indices) -> Array:
            states = states_at(log_slope, which)
            states[1] -= target[which]
            return states

        own = min(angles.size, len(line))
        table = states_at(np.tile(_LOG_SLOPES, own), np.repeat(np.arange(own), steps)).reshape(5, own, steps)
        each = np.arange(len(line)) % max(own, 1)
        above = table[1, each] > target[:, np.newaxis]
        crossed = above[:, :-1] != above[:, 1:]
        first, reached = crossed.argmax(axis=1), crossed.any(axis=1)
        low, high = table[:, each, first], table[:, each, first + reached]
        low[1] -= target
        high[1] -= target
        root = narrow(evaluate, low, high, 1e-5)
        point = self._lines.take(line).locate(root[2:])
        aside = (self._across[:, line] * root[2:]).sum(axis=0) if self._rays else point[2]
        states = np.concatenate([[angle, aside], point, direction * np.exp(root[0])])
        return np.where(reached, states, np.nan).reshape(len(states), *shape)

    def _latitude(self, directions: Array) -> Array:
        """Runs from −∞ at pure tension to +∞ at pure compression, wherever those lie."""
        gaps = np.add.reduce(np.square(directions[:, None] - self._poles[..., None])) + 1e-30
        return np.log(gaps[0] / gaps[1])


def _sign_changes(line: Indices, states: Array) -> tuple[Indices, Array, Array]:
    low, high = states[..., :-1], states[..., 1:]
    row, column = np.nonzero(_crosses(low, high))
    return line[row], low[:, row, column], high[:, row, column]


def _crosses(low: Array, high: Array) -> Mask:
    """Whether two states lie on either side of their line, and not behind its start."""
    ahead = (low[_DISTANCE] > 0) | (high[_DISTANCE] > 0)
    return ((low[_ASIDE] > 0) != (high[_ASIDE] > 0)) & np.isfinite(low + high).all(axis=0) & ahead


def _is_near(states: Array, offset: float) -> Mask:
    return abs(states[_OFFSETS]).max(axis=0) <= offset * states[_DISTANCE]


def _roots(line: Indices, states: Array, offset: float) -> Roots:
    return Roots(line, states[_SLOPE], states[_DISTANCE]).take(_is_near(states, offset))


def _unit(vectors: Array) -> Array:
    return vectors / np.sqrt(np.add.reduce(vectors * vectors))
