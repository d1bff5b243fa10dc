"""The soil's pressure under a rigid rectangular footing."""

import numpy as np

from calcpkg.analysis.soil_pressure import Array, contact_shares, heights, pressure_planes, rectangle
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Forces, Lengths, Moments
from calcpkg.language.values import cells
from calcpkg.library.building.values import plain
from calcpkg.units.quantity import Quantity

_EACH = ("N", "M_x", "M_y", "L_x", "L_y")


def _solved(N: Quantity, M_x: Quantity, M_y: Quantity, L_x: Quantity, L_y: Quantity) -> tuple[Array, Array]:
    size = np.column_stack([cells(L_x), cells(L_y)])
    return pressure_planes(np.column_stack([cells(N), cells(M_y), cells(M_x)]), size), size


@builtin(elementwise=_EACH, private=True)
def peak_pressure(N: Forces, M_x: Moments, M_y: Moments, L_x: Lengths, L_y: Lengths) -> Quantity:
    """The greatest pressure on soil that takes no tension. The moments are about the center of the base."""
    planes, size = _solved(N, M_x, M_y, L_x, L_y)
    return plain(heights(planes, rectangle(size)).max(axis=1), "Pa")


@builtin(elementwise=_EACH, private=True)
def contact_share(N: Forces, M_x: Moments, M_y: Moments, L_x: Lengths, L_y: Lengths) -> Quantity:
    """The share of the base that bears on soil that takes no tension."""
    return plain(contact_shares(*_solved(N, M_x, M_y, L_x, L_y)).round(12))
