"""Modes of vibration, and the response to a spectrum."""

from dataclasses import dataclass

import numpy as np

from calcpkg.analysis.frame import Frame
from calcpkg.analysis.members import Array
from calcpkg.analysis.response import Response, lateral_response
from calcpkg.errors import InputError

DAMPING = 0.05  # of critical, as design spectra assume
_SAME_PERIOD = 1e-7  # relative, in its square


@dataclass(frozen=True)
class Modes:
    """All three modes to a floor, from the longest period down."""

    masses: Array  # floor, x | y | twist
    periods: Array
    shapes: Array  # floor, x | y | twist, mode: each with a modal mass of 1
    participation: Array  # x | y | twist, mode
    mass_ratios: Array  # x | y | twist, mode


def find_modes(frame: Frame, masses: Array, inertias: Array) -> Modes:
    """The modes of a frame whose floors have their mass at their centers."""
    for story, mass, inertia in zip(frame.stories, masses, inertias, strict=True):
        if not (mass > 0 and inertia > 0):
            raise InputError(f"story {story.name} has no mass", hint="give its floor a slab or a load")
    lumped = np.column_stack([masses, masses, inertias])
    roots, count = np.sqrt(lumped).ravel(), lumped.size
    # Flexibility keeps the long periods accurate, where stiffness would favor the short ones.
    flexibility = frame.solve(np.eye(count).reshape(-1, 3, count))[:count]
    values, vectors = np.linalg.eigh(np.nan_to_num(roots[:, None] * flexibility * roots))
    if not values[0] > 0:
        raise InputError("the model is unstable", hint="check the moduli, the modifiers and the walls' sizes")
    _part_equal_modes(values, vectors)
    shapes = (vectors[:, ::-1] / roots[:, None]).reshape(-1, 3, count)
    # The sign of a mode is arbitrary: make the largest motion of the roof positive.
    roof = vectors[-3:, ::-1]
    shapes *= np.where(roof[np.abs(roof).argmax(axis=0), np.arange(count)] < 0, -1, 1)
    moved = lumped[:, :, None] * _ground_motions(frame, masses)
    participation = np.einsum("fdg,fdm->gm", moved, shapes)
    totals = np.einsum("fdg,fdg->g", moved, _ground_motions(frame, masses))
    return Modes(lumped, 2 * np.pi * np.sqrt(values[::-1]), shapes, participation, participation**2 / totals[:, None])


def _part_equal_modes(values: Array, vectors: Array) -> None:
    """Any mix of modes of one period is a mode too, and round-off would choose it. Turns them to lie along x and y."""
    along_x = np.tile([1.0, -1.0, 0.0], len(values) // 3)[:, None]
    for equal in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) > _SAME_PERIOD * values[1:]) + 1):
        if len(equal) > 1:
            mixed = vectors[:, equal]
            vectors[:, equal] = mixed @ np.linalg.eigh(mixed.T @ (along_x * mixed))[1]


def _ground_motions(frame: Frame, masses: Array) -> Array:
    """Each floor's motion when the ground moves along x, along y, and about the building's center of mass."""
    x, y = (frame.centers - np.average(frame.centers, axis=0, weights=masses)).T
    motions = np.tile(np.eye(3), (len(masses), 1, 1))
    motions[:, 0, 2], motions[:, 1, 2] = -y, x
    return motions


def correlation(periods: Array, damping: float = DAMPING) -> Array:
    """Der Kiureghian's coefficients of the complete quadratic combination, for equal damping."""
    r = periods[:, None] / periods
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)


def spectrum_response(frame: Frame, modes: Modes, accelerations: Array, axis: int) -> Response:
    """One case without signs, from each mode's spectral acceleration along x (0) or y (1).

    Drifts and the resultants of piers are formed mode by mode, and only then combined.
    """
    loads = modes.masses[:, :, None] * modes.shapes * modes.participation[axis] * accelerations
    coefficients = correlation(modes.periods)

    def combined(by_mode: Array) -> Array:
        rows = by_mode.reshape(-1, len(accelerations))
        squares = np.einsum("rm,rm->r", rows @ coefficients, rows)
        return np.sqrt(np.maximum(squares, 0)).reshape(*by_mode.shape[:-1], 1)

    return lateral_response(frame, loads).map(combined)
