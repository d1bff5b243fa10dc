"""From a bracket to the strain state itself: Newton's method, with its steps kept near the bracket."""

from dataclasses import dataclass

import numpy as np

from calcpkg.section.integrator import Integrator
from calcpkg.section.lines import Lines, Selection, pick
from calcpkg.section.materials import Array, Mask

_REACHES = (1, 1, 2, 2, 4, 4, 8, 8, 8, 4, 4, 2, 2, 1, 1, 1)  # the longest step of each iteration, in cells
_OFFSET = 2e-5  # of the strength. The step that follows it leaves about its square.
_ON_LINE = 1e-6  # of the strength
_LAST_STEP = 5e-3  # of a cell


@dataclass(frozen=True, eq=False)
class Trials:
    """Guesses at states on lines. `cell` holds two steps of the mesh there, which set the scale of the search."""

    lines: Lines
    slope: Array  # (2, n)
    cell: Array  # (2, 2, n)

    def take(self, which: Selection) -> "Trials":
        return Trials(self.lines.take(which), pick(self.slope, which), pick(self.cell, which))


@dataclass(frozen=True, eq=False)
class Outcome:
    """Where `found` is false, the other fields mean nothing."""

    found: Mask
    slope: Array
    distance: Array
    rates: Array  # (3, 2, n): of the located point by the slope

    @staticmethod
    def blank(trials: Trials) -> "Outcome":
        count = trials.slope.shape[1]
        return Outcome(np.zeros(count, bool), trials.slope.copy(), np.full(count, np.inf), np.zeros((3, 2, count)))


def solve_2x2(matrix: Array, right: Array) -> Array:
    """Zero where the matrix is singular."""
    (a, b), (c, d) = matrix
    determinant = a * d - b * c
    determinant[abs(determinant) < 1e-200] = np.inf
    return np.array([d * right[0] - b * right[1], a * right[1] - c * right[0]]) / determinant


def dogleg(rates: Array, offsets: Array, cell: Array, reach: float) -> tuple[Array, Array]:
    """A step that removes `offsets`, cut short to `reach` cells; and the length of the whole step, in cells.

    Near a crease the surface is stiff one way and slack the other. Only the slack part of the step is cut.
    """
    matrix = np.einsum("ijn,jkn->ikn", rates, cell)
    step = -solve_2x2(matrix, offsets)
    cells = np.where(step.any(axis=0), abs(step).max(axis=0), np.inf)
    if len(far := np.flatnonzero(cells > reach)):
        matrix = pick(matrix, far)
        downhill = -np.einsum("ijn,in->jn", matrix, offsets[:, far])
        curvature = (np.einsum("ijn,jn->in", matrix, downhill) ** 2).sum(axis=0)
        stiff = downhill * ((downhill**2).sum(axis=0) / np.maximum(curvature, 1e-300))
        slack = step[:, far] - stiff * step[:, far].any(axis=0)
        step[:, far] = sum(
            part / np.maximum(abs(part).max(axis=0) / most, 1) for part, most in ((stiff, 1), (slack, reach))
        )
    return np.einsum("ijn,jn->in", cell, step), cells


def newton(integrator: Integrator, trials: Trials, factored: bool) -> Outcome:
    """On the factored surface or the nominal one. A trial that does not converge is not `found`."""
    outcome = Outcome.blank(trials)
    active = np.arange(len(outcome.found))
    last_offset, last_step = np.full(len(active), np.inf), np.zeros_like(trials.slope)
    for reach in _REACHES:
        if not len(active):
            break
        forces, rates = integrator.forces_and_rates(trials.slope)
        if factored:
            phi, phi_rates = integrator.phi_and_rates(trials.slope)
            forces, rates = phi * forces, phi * rates + forces[:, None] * phi_rates
        point, rates = trials.lines.locate(forces), trials.lines.turn(rates)
        step, cells = dogleg(rates[1:], point[1:], trials.cell, reach)
        offset, size = abs(point[1:]).max(axis=0), abs(point[0]) + 1e-3 * abs(forces[0])
        settling = (offset <= _OFFSET * size) & (cells <= _LAST_STEP)
        on_line = (offset <= _ON_LINE * size) & ~settling  # along a crease, far-apart states have one strength
        step *= ~on_line
        done = settling | on_line
        # A step that overshoots, as it does where the block is about to cover the whole section, is partly taken back.
        back = (offset > last_offset) & ~done
        slope = trials.slope + np.where(back, -0.7 * last_step, step)
        last_offset, last_step = np.where(back, last_offset, offset), np.where(back, 0.3 * last_step, step)
        ended = np.flatnonzero(done)
        finished = active[ended]
        outcome.found[finished] = True
        outcome.slope[:, finished] = pick(slope, ended)
        outcome.distance[finished] = (point[0] + (rates[0] * step).sum(axis=0))[done]
        outcome.rates[..., finished] = pick(rates, ended)
        going = np.flatnonzero(~done & last_step.any(axis=0))
        last_offset, last_step = last_offset[going], pick(last_step, going)
        active, trials = active[going], Trials(trials.lines, slope, trials.cell).take(going)
    return outcome
