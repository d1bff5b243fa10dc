"""The stiffness of legs and beams. Each is a cantilever, strained by the motion of its tip relative to its root.

A motion or a force has six parts: along x, y and z, then about x, y and z by the right-hand rule. z is up.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcpkg.structure.building import Spandrel
from calcpkg.structure.legs import Leg, Point

Array = NDArray[np.float64]

POISSON_RATIO = 0.2
SHEAR_AREA = 5 / 6  # of a rectangle


@dataclass(frozen=True)
class Modifiers:
    """Factors on gross stiffness."""

    # Axial as well as flexural: a flanged or coupled wall bends largely by stretching its legs.
    wall: float = 1.0
    wall_shear: float = 1.0
    beam: float = 1.0
    beam_shear: float = 1.0


def rigid_arm(offsets: ArrayLike) -> Array:
    """For each offset (x, y, z), the matrix that carries a rigid motion that far. Its transpose moves a force back."""
    x, y, z = np.moveaxis(np.asarray(offsets, dtype=float), -1, 0)
    arm = np.tile(np.eye(6), (*x.shape, 1, 1))
    arm[..., 0, 4], arm[..., 0, 5] = z, -y
    arm[..., 1, 3], arm[..., 1, 5] = -z, x
    arm[..., 2, 3], arm[..., 2, 4] = y, -x
    return arm


@lru_cache(maxsize=1024)
def leg_stiffness(leg: Leg, shear_length: float, height: float, modulus: float, modifiers: Modifiers) -> Array:
    """The forces at the top of a leg for unit motions there."""
    young = modifiers.wall * modulus
    shear = modifiers.wall_shear * _shear_modulus(modulus) * SHEAR_AREA
    stiffness = np.zeros((6, 6))
    # First as if the leg ran along x.
    sizes = ((leg.length, shear_length * leg.thickness), (leg.thickness, leg.area))
    for parts, sense, (depth, area) in zip(((0, 4), (1, 3)), (1, -1), sizes, strict=True):
        stiffness[np.ix_(parts, parts)] = _bending(young * leg.area * depth**2 / 12, shear * area, height, sense)
    stiffness[2, 2] = young * leg.area / height
    stiffness[5, 5] = _shear_modulus(young) * leg.area * min(leg.thickness, leg.length) ** 2 / 3 / height
    return _turned(stiffness, leg.along)


def beam_stiffness(beam: Spandrel, modulus: float, modifiers: Modifiers) -> Array:
    """The forces at the end of a beam for unit motions there. It bends in the vertical plane only."""
    area = beam.width * beam.depth
    flexural = modifiers.beam * modulus * area * beam.depth**2 / 12
    shear = modifiers.beam_shear * _shear_modulus(modulus) * SHEAR_AREA * area
    stiffness = np.zeros((6, 6))
    stiffness[np.ix_((2, 4), (2, 4))] = _bending(flexural, shear, beam.span, -1)
    return _turned(stiffness, beam.along)


def sagging(beam: Spandrel) -> Array:
    """The six parts of a unit moment that bends a beam and lifts its end."""
    x, y = beam.along
    return np.array([0, 0, 0, y, -x, 0])


def _turned(stiffness: Array, along: Point) -> Array:
    """The stiffness of a member that runs along a unit vector in plan, from that of one along x."""
    x, y = along
    turn = np.kron(np.eye(2), [[x, -y, 0], [y, x, 0], [0, 0, 1]])
    return turn @ stiffness @ turn.T


def _shear_modulus(modulus: float) -> float:
    return modulus / (2 * (1 + POISSON_RATIO))


def _bending(flexural: float, shear: float, length: float, sense: int) -> Array:
    """Timoshenko's stiffness of one end of a member, for its translation and its rotation."""
    phi = 12 * flexural / (shear * length**2)
    coupling = -6 * length * sense
    return flexural / (length**3 * (1 + phi)) * np.array([[12, coupling], [coupling, (4 + phi) * length**2]])
