"""Lines through the space of forces, and where they meet a surface."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.section.materials import Array, Indices

Selection = NDArray[Any]  # indexes or a mask


def pick(array: NDArray[Any], which: Selection) -> NDArray[Any]:
    """Along the last axis. Indexing would give the result a memory order in which einsum is several times slower."""
    return array.compress(which, axis=-1) if which.dtype == bool else array.take(which, axis=-1)


@dataclass(frozen=True, eq=False)
class Lines:
    """Each starts at `start` and runs along the first row of its `frame`; the other two rows point across it."""

    frame: Array  # (3, 3, n)
    start: Array  # (3, n), in the frame

    @staticmethod
    def toward(azimuth: Array, elevation: Array, start: Array) -> "Lines":
        """`azimuth` is the direction of the moment, and `elevation` the angle toward compression."""
        cos, sin, flat, up = np.cos(azimuth), np.sin(azimuth), np.cos(elevation), np.sin(elevation)
        frame = np.array([[up, flat * cos, flat * sin], [flat, -up * cos, -up * sin], [np.zeros_like(up), -sin, cos]])
        return Lines(frame, np.einsum("ijn,jn->in", frame, start))

    def take(self, which: Selection) -> "Lines":
        return Lines(pick(self.frame, which), pick(self.start, which))

    def turn(self, vectors: Array) -> Array:
        """Vectors (3, ..., n) in each line's frame."""
        return np.einsum("ijn,j...n->i...n", self.frame, vectors)

    def locate(self, points: Array) -> Array:
        """The distance along each line of points (3, ..., n), then their two offsets from it."""
        return self.turn(points) - self.start.reshape(3, *[1] * (points.ndim - 2), -1)


@dataclass(frozen=True, eq=False)
class Roots:
    """Strain states on lines; a line can have several. `distance` is to the strength, φ included where it applies."""

    line: Indices
    slope: Array
    distance: Array

    def take(self, which: Selection) -> "Roots":
        return Roots(self.line[which], pick(self.slope, which), self.distance[which])

    @staticmethod
    def join(parts: Sequence["Roots"]) -> "Roots":
        return Roots(
            np.concatenate([part.line for part in parts]),
            np.concatenate([part.slope for part in parts], axis=1),
            np.concatenate([part.distance for part in parts]),
        )

    def least(self, count: int) -> Array:
        """The shortest distance on each of `count` lines; infinite where there is no root."""
        least = np.full(count, np.inf)
        np.minimum.at(least, self.line, self.distance)
        return least


def pierce(corners: Array) -> Array:
    """The weights (3, ...) of the point where a line meets a triangle's plane, from its located corners (3, 3, ...).

    The line passes through the triangle where none is negative. They are NaN for a triangle seen edge on.
    """
    u, v = corners[1], corners[2]
    du, dv = u[1:] - u[0], v[1:] - v[0]
    with np.errstate(all="ignore"):
        area = du[0] * dv[1] - du[1] * dv[0]
        area = np.where(area == 0, np.nan, area)
        second, third = (v[0] * du[1] - u[0] * dv[1]) / area, (u[0] * dv[0] - v[0] * du[0]) / area
        return np.array([1 - second - third, second, third])


def spans(first: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Every (i, j) with j from first[i] to first[i] + counts[i] − 1."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (first - np.cumsum(counts) + counts)[owner]
