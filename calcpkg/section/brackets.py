"""Narrows many brackets of one variable at once (Chandrupatla's method). A bracket is never lost."""

from collections.abc import Callable

import numpy as np

from calcpkg.section.materials import Array, Indices

_STEPS = 200  # bisection alone needs 45


def narrow(evaluate: Callable[[Array, Indices], Array], low: Array, high: Array, tolerance: float) -> Array:
    """The root between each column of `low` and `high`, whose rows are x, f(x), then whatever goes with them.

    `evaluate(x, which)` gives such rows for the brackets `which`. The result is interpolated in a bracket that is
    narrower than `tolerance`, so where f jumps through zero it lies between the two sides. NaN if f is not finite.
    """
    roots = np.full(low.shape, np.nan)
    active = np.arange(low.shape[1])
    new, other = low, high
    share = _secant(new, other)
    for _ in range(_STEPS):
        width = abs(other[0] - new[0])
        done = (width <= tolerance) | (new[1] == 0) | (other[1] == 0)
        if done.any():
            roots[:, active[done]] = (new + _secant(new, other) * (other - new))[:, done]
            active, new, other, share, width = active[~done], new[:, ~done], other[:, ~done], share[~done], width[~done]
        if not len(active):
            break
        least = 0.45 * tolerance / width
        trial = evaluate(new[0] + np.clip(share, least, 1 - least) * (other[0] - new[0]), active)
        same_side = (trial[1] > 0) == (new[1] > 0)
        new, other, dropped = trial, np.where(same_side, other, new), np.where(same_side, new, other)
        share = _next_share(new, other, dropped)
    return roots


def _secant(new: Array, other: Array) -> Array:
    return new[1] / np.where(new[1] == other[1], 1, new[1] - other[1])


def _next_share(new: Array, other: Array, dropped: Array) -> Array:
    """Inverse quadratic interpolation where the three points allow it, and else the middle."""
    (x1, f1), (x2, f2), (x3, f3) = new[:2], other[:2], dropped[:2]
    with np.errstate(all="ignore"):
        along, up = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2)
        share = f1 / (f2 - f1) * f3 / (f2 - f3) + (x3 - x1) / (x2 - x1) * f1 / (f3 - f1) * f2 / (f3 - f2)
        return np.where((up**2 < along) & ((1 - up) ** 2 < 1 - along), share, 0.5)
