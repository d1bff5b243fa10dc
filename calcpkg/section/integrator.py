"""The forces of many strain states at once, integrated exactly over the section's edges.

A strain state is a *slope*: a vector that points to the compressed side, of length 1/c. The strain at x is
0.003 (1 + slope · (x − top)), where top is the most compressed corner.

Strength does not change under an affine map of the section, so the work is done on the image that has the same
second moment about every axis. There a slender wall is as easy as a square column. Forces are (P, ∫σx, ∫σy) over
0.85 f'c Ag in that image. Arrays have the states along their last axis.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from calcpkg.section.geometry import Outline, Properties, convex_hull
from calcpkg.section.materials import BLOCK_FACTOR, EPS_CU, PHI_CAP_FROM, PHI_TENSION, Array, Indices, Materials

_BLOCK = 80_000  # numbers in a working array, so that it stays in the processor's cache
_CAP_FROM = PHI_CAP_FROM / BLOCK_FACTOR  # in the unit of the forces
_TURN = np.array([[1.0], [-1.0]])
_STIFFNESS_ROWS = np.array([[3, 4, 5], [4, 6, 7], [5, 7, 8]])  # the symmetric matrix of 1, x, y, xx, xy, yy


class Integrator:
    """One section with its steel yielding at `f_y`."""

    def __init__(self, outline: Outline, gross: Properties, bars: Array, materials: Materials, f_y: float) -> None:
        self.materials = materials
        spread, axes = np.linalg.eigh(np.array([[gross.I_y, gross.I_xy], [gross.I_xy, gross.I_x]]) / gross.area)
        self.to_image: Array = axes / np.sqrt(spread) @ axes.T
        self.from_image: Array = axes * np.sqrt(spread) @ axes.T
        self.force_unit = materials.block_stress * gross.area
        self.vertices, ends, self.hull, self.bars = (
            (points - gross.centroid) @ self.to_image
            for points in (outline.starts, outline.ends, outline.hull, bars[:, :2])
        )
        corners = np.concatenate([self.vertices, ends])
        self._edges = np.concatenate([corners[:, ::-1] * (-1, 1), corners])  # times a direction: across it and along it
        self._across = 2.5 * np.hypot(*self.hull.T).max()  # a block this deep covers all
        self._outer_bars = convex_hull(self.bars)
        self._per_area = 1 / (gross.area / float(np.sqrt(spread.prod())))
        x, y = self.bars.T
        powers = np.array([np.ones_like(x), x, y, x * x, x * y, y * y])
        self._places = np.ascontiguousarray(powers[:3].T)
        self._weights = powers * bars[:, 2] / gross.area
        self._modulus = materials.E_s * EPS_CU / materials.block_stress
        self.yield_strain = f_y / materials.E_s / EPS_CU  # strains are in units of 0.003
        self.edge_strain = 1 - materials.beta_1  # at the edge of the stress block
        self.tension_pole: Array = -self._modulus * self.yield_strain * self._weights[:3].sum(axis=1)

    def to_loads(self, forces: Array) -> Array:
        """Rows P, Mx, My in the section's units."""
        return self.force_unit * np.concatenate([forces[:1], (self.from_image @ forces[1:])[::-1]])

    def from_loads(self, loads: Array) -> Array:
        return np.concatenate([loads[:1], self.to_image @ loads[:0:-1]]) / self.force_unit

    def forces(self, slopes: Array) -> Array:
        """The nominal forces, (3, n)."""
        return self.block(slopes) + _in_blocks(self._steel, slopes, len(self.bars), False)

    def forces_and_rates(self, slopes: Array) -> tuple[Array, Array]:
        """The nominal forces, and their derivatives by the slope, (3, 2, n). Jumps have no part in the latter."""
        sums = _in_blocks(self._concrete, slopes, 4 * len(self.vertices), True)
        sums += _in_blocks(self._steel, slopes, len(self.bars), True)
        stiffness = sums.take(_STIFFNESS_ROWS, axis=0)
        return sums[:3], stiffness[:, 1:] - stiffness[:, :1] * _farthest(self.hull, slopes)

    def block(self, slopes: Array) -> Array:
        """The forces of the stress block alone, with no deduction for bars."""
        return _in_blocks(self._concrete, slopes, 4 * len(self.vertices), False)

    def bar_strains(self, slopes: Array) -> Array:
        """(bars, n), compression positive, in units of 0.003."""
        return self._places @ np.concatenate([1 - (self.hull @ slopes).max(axis=0, keepdims=True), slopes])

    def jumps(self, slopes: Array, reaches: tuple[float, ...]) -> Array:
        """How the forces change if the bars within each reach of the block's edge, in strain, enter it or leave it."""
        displaced = _in_blocks(self._displaced, slopes, len(self.bars), (0, *reaches, *(-reach for reach in reaches)))
        return displaced[0] - displaced[1:]

    def eps_t(self, slopes: Array) -> Array:
        """The strain of the extreme bar, tension positive."""
        return EPS_CU * (np.maximum.reduce(self.hull @ slopes) - np.minimum.reduce(self._outer_bars @ slopes) - 1)

    def phi(self, slopes: Array) -> Array:
        """By the strain of the extreme bar, and no more than the edition's cap."""
        eps_t = self.eps_t(slopes)
        phi = self.materials.phi(eps_t)
        if self.materials.caps_phi:
            states, caps, _ = self._phi_caps(slopes, eps_t)
            phi[states] = np.minimum(phi[states], caps)
        return phi

    def phi_and_rates(self, slopes: Array) -> tuple[Array, Array]:
        """φ and its derivatives by the slope, (2, n)."""
        lever = _farthest(self.hull, slopes) - _farthest(self._outer_bars, -slopes)
        eps_t = EPS_CU * ((lever * slopes).sum(axis=0) - 1)
        rules = self.materials
        in_transition = (eps_t > rules.eps_ty) & (eps_t < rules.eps_tension_controlled)
        phi, rates = rules.phi(eps_t), lever * (EPS_CU * rules.phi_slope * in_transition)
        if rules.caps_phi:
            states, caps, balanced = self._phi_caps(slopes, eps_t)
            if (lower := caps < phi[states]).any():
                states = states[lower]
                phi[states] = caps[lower]
                rates[:, states] = self._cap_rates(slopes[:, states], balanced[:, lower], lever[:, states])
        return phi, rates

    def _phi_caps(self, slopes: Array, eps_t: Array) -> tuple[Indices, Array, Array]:
        """The states that ACI 318-25 21.2.2.3 covers, its limit on their φ, and their balanced states.

        The limit falls in a straight line from 0.9 at Pn = 0.1 f'c Ag to the φ of compression at the balanced Pn. A
        state's balanced state has a neutral axis at the same angle.
        """
        rules = self.materials
        states = np.flatnonzero(eps_t > rules.eps_ty)
        above = self.forces(slopes[:, states])[0] - _CAP_FROM
        states, above = states[above > 0], above[above > 0]
        balanced = slopes[:, states] * (EPS_CU + rules.eps_ty) / (EPS_CU + eps_t[states])
        span = self.forces(balanced)[0] - _CAP_FROM
        covered = span > 0
        share = np.minimum(above[covered] / span[covered], 1)
        return states[covered], PHI_TENSION - (PHI_TENSION - rules.phi_compression) * share, balanced[:, covered]

    def _cap_rates(self, slopes: Array, balanced: Array, lever: Array) -> Array:
        """The derivatives of that limit by the slope. The balanced state moves only as the neutral axis turns."""
        (axial, *_), (rate, *_) = self.forces_and_rates(slopes)
        (axial_b, *_), (rate_b, *_) = self.forces_and_rates(balanced)
        depth = _dot(lever, slopes)
        rate_b = (rate_b - lever * _dot(rate_b, slopes) / depth) * _dot(lever, balanced) / depth
        above, span = axial - _CAP_FROM, axial_b - _CAP_FROM
        return (self.materials.phi_compression - PHI_TENSION) * (rate - rate_b * above / span) / span

    def _displaced(self, slopes: Array, shifts: tuple[float, ...]) -> Array:
        strains = self.bar_strains(slopes)
        return np.array([self._weights[:3] @ (strains > self.edge_strain + by).astype(np.float64) for by in shifts])

    def _steel(self, slopes: Array, stiffness: bool) -> Array:
        """In units of the block's stress. The block's edge lies short of the yield strain, so stress tells the side."""
        top = np.maximum.reduce(self.hull @ slopes, keepdims=True)
        stresses = self._places @ (self._modulus * np.concatenate([1 - top, slopes]))
        limit = self._modulus * self.yield_strain
        held = stresses.clip(-limit, limit, out=None if stiffness else stresses)
        elastic = self._modulus * (self._weights @ (held == stresses).astype(np.float64)) if stiffness else None
        held -= held > self._modulus * self.edge_strain
        forces = self._weights[:3] @ held
        return forces if elastic is None else np.concatenate([forces, elastic])

    def _concrete(self, slopes: Array, stiffness: bool) -> Array:
        """In (s, z): s runs along the block's edge, and z is the depth below it.

        Each edge of the section is cut off at z = 0, and makes a triangle with the origin. The block's own edge makes
        none, so the signed triangles add up to the block.
        """
        steepness = np.hypot(slopes[0], slopes[1])
        down = slopes / -steepness
        ends = (self._edges @ down).reshape(2, 2, len(self.vertices), -1)  # s or z, start or end, edge, state
        s, z = ends[0], ends[1]
        top = np.minimum.reduce(z[0])
        a = np.minimum((1 - self.edge_strain) / steepness, self._across)
        z -= top
        change = ends[:, 1] - ends[:, 0]
        change[1] += change[1] == 0
        z -= a
        beyond = np.maximum(z, 0)
        z -= beyond
        s -= change[0] / change[1] * beyond
        doubled = s[0] * z[1] - s[1] * z[0]
        area = np.add.reduce(doubled) / 2
        first_s, first_z = np.einsum("ken,en->kn", ends[:, 0] + ends[:, 1], doubled) / 6
        along, edge = down[::-1] * _TURN, top + a
        forces = [area[None], first_s * along + (first_z + edge * area) * down]
        if not stiffness:
            return np.concatenate(forces) * self._per_area
        is_cut = beyond > 0
        crossing = np.where(is_cut[1], s[1], s[0])
        signed = crossing * (is_cut[1].view(np.int8) - is_cut[0].view(np.int8))
        squared = signed * crossing
        chord = np.add.reduce(signed), np.add.reduce(squared) / 2, _dot(squared, crossing) / 3
        return np.concatenate([*forces, _chord_moments(chord, edge * down, along) / steepness]) * self._per_area


def _in_blocks(work: Callable[[Array, Any], Array], slopes: Array, cost: int, option: Any) -> Array:
    """`cost` is how many numbers a state adds to the working arrays."""
    step = max(16, _BLOCK // cost)
    if slopes.shape[1] <= step:
        return work(slopes, option)
    return np.concatenate([work(slopes[:, i : i + step], option) for i in range(0, slopes.shape[1], step)], axis=-1)


def _chord_moments(chord: tuple[Array, Array, Array], origin: Array, along: Array) -> Array:
    """The integrals of 1, x, y, xx, xy and yy on the block's edge, from those of 1, s and ss."""
    length, first, second = chord
    x, y = length * origin + first * along
    sx, sy = first * origin + second * along
    return np.array(
        [length, x, y, x * origin[0] + sx * along[0], x * origin[1] + sx * along[1], y * origin[1] + sy * along[1]]
    )


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("en,en->n", a, b)


def _farthest(points: Array, directions: Array) -> Array:
    return points.T.take((directions.T @ points.T).argmax(axis=1), axis=1)
