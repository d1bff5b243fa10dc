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
    share, is_root = _secant(new, other), (new[1] == 0) | (other[1] == 0)
    for _ in range(_STEPS):
        span = other[0] - new[0]
        width = abs(span)
        done = (width <= tolerance) | is_root
        if finished := np.count_nonzero(done):
            near, far = new.compress(done, axis=1), other.compress(done, axis=1)
            roots[:, active[done]] = near + _secant(near, far) * (far - near)
        if finished == len(active):
            break
        if finished:
            going = (~done).nonzero()[0]
            new, other = new.take(going, axis=1), other.take(going, axis=1)
            active, share, span, width = active[going], share[going], span[going], width[going]
        least = 0.45 * tolerance / width
        trial = evaluate(new[0] + np.minimum(np.maximum(share, least), 1 - least) * span, active)
        same_side = (trial[1] > 0) == (new[1] > 0)
        dropped = np.where(same_side, new[:2], other[:2])
        new, other = trial, np.where(same_side, other, new)
        share, is_root = _next_share(new, other, dropped), new[1] == 0
    return roots


def _secant(new: Array, other: Array) -> Array:
    return new[1] / np.where(new[1] == other[1], 1, new[1] - other[1])


def _next_share(new: Array, other: Array, dropped: Array) -> Array:
    """Inverse quadratic interpolation where the three points allow it, and else the middle."""
    x1, f1, x2, f2, x3, f3 = new[0], new[1], other[0], other[1], dropped[0], dropped[1]
    with np.errstate(all="ignore"):
        rise, whole, run = f1 - f2, f3 - f2, x1 - x2
        along, up = run / (x3 - x2), rise / whole
        share = f1 / whole * (f3 / rise + (x1 - x3) / run * f2 / (f3 - f1))
        return np.where((up * up < along) & (np.square(1 - up) < 1 - along), share, 0.5)
