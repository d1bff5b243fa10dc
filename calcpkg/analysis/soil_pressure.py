"""The pressure under a rigid rectangular footing, on soil that takes no tension.

A plane is (a, b, c), whose height at a point is a + b x + c y. The pressure is the part of a plane above zero.
Polygons run counterclockwise, and have the shape (..., corners, 2).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

# A resultant at or beyond an edge has no equilibrium. It is held this share of the side from the center, where the
# pressure is over 300 times the mean, so that the checks still give numbers, and fail.
_FARTHEST = 0.499
_UNIT_SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


def rectangle(size: ArrayLike) -> Array:
    """The corners of rectangles about the origin, whose sides are (..., 2)."""
    return _UNIT_SQUARE * np.asarray(size, float)[..., None, :]


def heights(planes: Array, points: Array) -> Array:
    """Of planes (..., 3) at points (..., corners, 2)."""
    return planes[..., :1] + points[..., 0] * planes[..., 1:2] + points[..., 1] * planes[..., 2:]


def clipped(polygons: Array, planes: Array) -> Array:
    """The part of each polygon where its plane is above zero, with twice as many corners.

    A corner outside is moved onto the line of zero height. The edges that then run to and fro along that line enclose
    nothing, so every result has the same shape and its integrals are exact.
    """
    height = heights(planes, polygons)
    slope = planes[..., None, 1:]
    steepness = np.maximum((slope**2).sum(axis=-1), 1e-300)
    polygons = np.broadcast_to(polygons, (*height.shape, 2))
    is_kept = height.max(axis=-1, keepdims=True) > 0
    moved = polygons - (np.where(is_kept, np.minimum(height, 0), 0) / steepness)[..., None] * slope
    following = np.roll(height, -1, axis=-1)
    crosses = height * following < 0
    share = height / np.where(crosses, height - following, 1)
    crossing = polygons + share[..., None] * (np.roll(polygons, -1, axis=-2) - polygons)
    pairs = np.stack([moved, np.where(crosses[..., None], crossing, moved)], axis=-2)
    return pairs.reshape(*height.shape[:-1], -1, 2) * is_kept[..., None]


def area_moments(polygons: Array) -> Array:
    """The integrals of (1, x, y) times (1, x, y) over each polygon, as (..., 3, 3)."""
    first = np.concatenate([np.ones((*polygons.shape[:-1], 1)), polygons], axis=-1)
    second = np.roll(first, -1, axis=-2)
    # Each edge makes a triangle with the origin, whose integrals follow from its corners and their sum.
    weights = (first[..., 1:2] * second[..., 2:] - first[..., 2:] * second[..., 1:2]) / 24
    moments = sum((one * weights).swapaxes(-1, -2) @ one for one in (first, second, first + second + [1, 0, 0]))
    return moments + weights.sum(axis=-2)[..., None] * np.diag([1, 0, 0])


def resultants(planes: Array, polygons: Array) -> Array:
    """The force of the pressure within each polygon, and its first moments in x and y, as (..., 3)."""
    return np.einsum("...ij,...j->...i", area_moments(clipped(polygons, planes)), planes)


def pressure_planes(loads: Array, size: ArrayLike) -> Array:
    """The planes (cases, 3) that balance `loads`, under footings about the origin whose sides are `size`.

    A load is a downward force and its first moments in x and y. The pressure is zero if the force is upward.

    The plane that balances the load on the present contact area gives the next contact area. That is Newton's method
    on the soil's strain energy, which is convex. It works on a unit square, with its origin at the resultant.
    """
    sides, force = np.broadcast_to(np.asarray(size, float), (len(loads), 2)), loads[:, :1]
    at = np.clip(loads[:, 1:] / np.where(force > 0, force, np.inf) / sides, -_FARTHEST, _FARTHEST)
    base = _UNIT_SQUARE - at[:, None, :]
    planes = np.tile([1.0, 0, 0], (len(loads), 1))
    for _ in range(100):
        previous, planes = planes, np.linalg.inv(area_moments(clipped(base, planes)))[..., 0]
        if (np.abs(planes - previous) <= 1e-11 * np.abs(planes).max(axis=1, keepdims=True)).all():
            break
    centered = np.column_stack([planes[:, 0] - (planes[:, 1:] * at).sum(axis=1), planes[:, 1:] / sides])
    return centered * np.maximum(force, 0) / sides.prod(axis=1, keepdims=True)


def contact_shares(planes: Array, size: ArrayLike) -> Array:
    """The share of the base that bears on the soil."""
    return area_moments(clipped(rectangle(size), planes))[..., 0, 0] / np.prod(np.asarray(size, float), axis=-1)
