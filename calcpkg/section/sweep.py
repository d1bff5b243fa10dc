"""The slow, sure search: turn the neutral axis all the way around, finding its depth at every angle.

Both searches keep a bracket and need no derivatives, so creases, kinks and jumps do not stop them. A line that passes
through a jump ends between its two sides, as if the bar at the block's edge were partly deducted.
"""

import numpy as np

from calcpkg.section.brackets import narrow
from calcpkg.section.integrator import Integrator
from calcpkg.section.lines import Lines, Roots
from calcpkg.section.materials import Array, Indices

_ANGLES = 72
_PIECES = 12
_LEVELS = 10
_LOG_SLOPES = np.array([-16, -3, -1.5, -0.7, 0, 1, 3, 8, 26.0])  # from pure compression to pure tension
_CLOSE = 2e-5  # of the strength: the ends of a finished bracket
_ON_LINE = 2e-3  # of the strength: a bracket that ends farther off its line held no state
_CHUNK = 256

# The rows that describe a state.
_ANGLE, _ASIDE, _DISTANCE, _OFFSETS, _SLOPE = 0, 1, 2, slice(3, 5), slice(5, 7)


def sweep(integrator: Integrator, lines: Lines, *, rays: bool, factored: bool) -> Roots:
    """The states on each line. Distances are to the factored surface or the nominal one."""
    parts = []
    for start in range(0, lines.start.shape[1], _CHUNK):
        roots = _Sweep(integrator, lines.take(slice(start, start + _CHUNK)), rays, factored).run()
        parts.append(Roots(roots.line + start, roots.slope, roots.distance))
    return Roots.join(parts)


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

    def run(self) -> Roots:
        faces = np.roll(self._integrator.hull, -1, axis=0) - self._integrator.hull
        normals = np.arctan2(-faces[:, 0], faces[:, 1])[np.argsort(-np.hypot(*faces.T))[:12]]
        angles = np.unique(np.concatenate([normals, np.linspace(-np.pi, np.pi, _ANGLES + 1)]))
        line = np.arange(len(self._height))
        line, low, high = self._sign_changes(line, np.tile(angles, (len(line), 1)))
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
            pieces = np.linspace(low[_ANGLE, ~done], high[_ANGLE, ~done], _PIECES + 1, axis=1)
            line, low, high = self._sign_changes(line[~done], pieces)
        line, states = np.concatenate([end[0] for end in ends]), np.concatenate([end[1] for end in ends], axis=1)
        on_line = abs(states[_OFFSETS]).max(axis=0, initial=0) <= _ON_LINE * states[_DISTANCE]
        return Roots(line, states[_SLOPE], states[_DISTANCE]).take(on_line)

    def _sign_changes(self, line: Indices, angles: Array) -> tuple[Indices, Array, Array]:
        """Neighboring angles whose states lie on either side of their line, and not behind its start."""
        states = self._at_height(np.repeat(line, angles.shape[1]), angles.ravel()).reshape(-1, *angles.shape)
        low, high = states[..., :-1], states[..., 1:]
        crossed = (low[_ASIDE] > 0) != (high[_ASIDE] > 0)
        row, column = np.nonzero(crossed & np.isfinite(low + high).all(axis=0) & ((low[2] > 0) | (high[2] > 0)))
        return line[row], low[:, row, column], high[:, row, column]

    def _at_height(self, line: Indices, angle: Array) -> Array:
        """For each angle of the neutral axis, the state that is as high as its line."""
        direction = np.array([np.cos(angle), np.sin(angle)])

        def evaluate(log_slope: Array, which: Indices) -> Array:
            slope = direction[:, which] * np.exp(log_slope)
            forces = self._integrator.forces(slope) * (self._integrator.phi(slope) if self._factored else 1)
            height = self._latitude(_unit(forces)) if self._rays else forces[0]
            return np.concatenate([[log_slope, height - self._height[line[which]]], forces])

        each, steps = np.arange(len(line)), len(_LOG_SLOPES)
        table = evaluate(np.tile(_LOG_SLOPES, len(line)), np.repeat(each, steps)).reshape(-1, len(line), steps)
        crossed = (table[1, :, :-1] > 0) != (table[1, :, 1:] > 0)
        first, reached = crossed.argmax(axis=1), crossed.any(axis=1)
        low = table[:, each, first]
        root = narrow(evaluate, low, np.where(reached, table[:, each, first + 1], low), 1e-7)
        lines = self._lines.take(line)
        point = lines.locate(root[2:])
        aside = (self._across[:, line] * root[2:]).sum(axis=0) if self._rays else point[2]
        return np.where(reached, np.concatenate([[angle, aside], point, direction * np.exp(root[0])]), np.nan)

    def _latitude(self, directions: Array) -> Array:
        """Runs from −∞ at pure tension to +∞ at pure compression, wherever those lie."""
        gaps = ((directions[:, None] - self._poles[..., None]) ** 2).sum(axis=0) + 1e-30
        return np.log(gaps[0] / gaps[1])


def _unit(vectors: Array) -> Array:
    return vectors / np.sqrt((vectors**2).sum(axis=0))
