"""A net of strain states over the whole interaction surface. It only brackets solutions; no result is read off it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from calcpkg.section.integrator import Integrator
from calcpkg.section.materials import Array, Indices

_MAX_SECTORS = 10

# Values of h/c: close where φ changes, then widening toward pure tension, which the last one stands for.
_STEEPNESS = np.concatenate(
    [
        [0, 0.08],
        np.arange(0.2, 2.9, 0.16),
        3 * 1.22 ** np.arange(9),
        [19, 26, 38, 60, 100, 190, 400, 1e3, 3e3, 1e4, 4e4, 2e5, 1e6],
    ]
)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Each triangle is half a cell, with its right angle at its first corner."""

    slopes: Array  # (2, nodes)
    forces: Array  # (3, nodes)
    phi: Array
    triangles: Indices  # (3, triangles)


def build_mesh(integrator: Integrator) -> Mesh:
    """A grid of slopes between each two neighboring faces of the hull.

    Strain is linear in the slope there, and the grid closes in on each face's normal as c shrinks, which is where a
    shallow block swings from one end of the face to the other.
    """
    normals = _sector_normals(integrator.hull)
    normals /= np.ptp(integrator.hull @ normals, axis=0)
    grid = normals[..., None, None] * _STEEPNESS[:, None] + np.roll(normals, -1, axis=1)[..., None, None] * _STEEPNESS
    grid[:, :, 0, 0] = normals * 1e-9  # a slope of zero has no direction
    slopes = grid.reshape(2, -1)
    forces = integrator.forces(slopes)
    rim = forces.reshape(3, *grid.shape[1:])
    rim[:, :, -1, :] = rim[:, :, :, -1] = integrator.tension_pole[:, None, None]
    return Mesh(slopes, forces, integrator.phi(slopes), _grid_triangles(normals.shape[1], len(_STEEPNESS)))


@cache
def _grid_triangles(grids: int, size: int) -> Indices:
    """The triangles of several square grids of nodes, all turning the same way."""
    node = np.arange(grids * size * size).reshape(grids, size, size)
    low, right, up, high = node[:, :-1, :-1], node[:, 1:, :-1], node[:, :-1, 1:], node[:, 1:, 1:]
    return np.concatenate([np.reshape([low, right, up], (3, -1)), np.reshape([high, up, right], (3, -1))], axis=1)


def _sector_normals(hull: Array) -> Array:
    """The normals of the hull's long faces, with others between where they are far apart."""
    faces = np.roll(hull, -1, axis=0) - hull
    lengths = np.hypot(*faces.T)
    angles = np.arctan2(-faces[:, 0], faces[:, 1])
    longest = np.argsort(-lengths, kind="stable")[:_MAX_SECTORS]
    if len(hull) > _MAX_SECTORS:  # the many short faces of a curve need no sectors of their own
        longest = longest[: max(1, np.count_nonzero(lengths > 0.04 * lengths.sum()))]
    chosen = np.sort(angles[longest])
    gaps = np.diff(chosen, append=chosen[0] + 2 * np.pi)
    pieces = np.ceil(gaps / np.radians(140 if len(hull) <= _MAX_SECTORS else 61)).astype(int)
    filled = np.concatenate([a + gap * np.arange(n) / n for a, gap, n in zip(chosen, gaps, pieces, strict=True)])
    return np.array([np.cos(filled), np.sin(filled)])
