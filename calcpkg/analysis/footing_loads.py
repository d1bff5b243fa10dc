"""A rigid footing under its loads, and the forces on straight cuts across its whole width. Units are N and m."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcpkg.analysis.soil_pressure import Array, area_moments, clipped, heights, pressure_planes, rectangle, resultants
from calcpkg.structure.footings import Footing

FORCES = ("P", "V_x", "V_y", "T", "M_x", "M_y")

_STATIONS = 25  # evenly spaced cuts, besides those at the faces
_SLACK = 1e-7  # m


@dataclass(frozen=True, eq=False)
class LoadedFooting:
    """`forces` are those on top of the footing: (cases, footprints, P Vx Vy T Mx My), about each centroid.

    P is positive in compression, Mx compresses the +y side and My the +x side.
    """

    footing: Footing
    forces: Array
    weights: Array  # (cases,): factored, of the footing and what lies on it, for a unit of area

    @cached_property
    def totals(self) -> Array:
        """(cases, P Vx Vy T Mx My) about the center of the top, without the weights."""
        p, v_x, v_y, t, m_x, m_y = np.moveaxis(self.forces, -1, 0)
        x, y = self._centroids.T
        return np.stack([p, v_x, v_y, t + v_y * x - v_x * y, m_x + p * y, m_y + p * x], axis=-1).sum(axis=1)

    @cached_property
    def applied(self) -> Array:
        """(cases, footprints, 3): each downward force, and its first moments about the center of the underside."""
        return self._first_moments(self.footing.thickness)

    @cached_property
    def planes(self) -> Array:
        """(cases, 3): the soil's pressure."""
        loads = self.applied.sum(axis=1)
        loads[:, 0] += self.weights * np.prod(self.footing.size)
        return pressure_planes(loads, self.footing.size)

    @cached_property
    def stress_ranges(self) -> Array:
        """(cases, footprints, least | greatest) elastic compression on the gross section of each footprint."""
        planes = self._spread(self._first_moments(0))
        corners = (np.concatenate(one.parts) for one in self.footing.footprints)
        stresses = [heights(planes[:, index], points) for index, points in enumerate(corners)]
        return np.stack([np.column_stack([one.min(axis=1), one.max(axis=1)]) for one in stresses], axis=1)

    def upward_within(self, polygons: Array) -> Array:
        """(cases, polygons, 3): the soil's pressure less the weights, as a force and its first moments."""
        soil = resultants(self.planes[:, None], polygons)
        return soil - self.weights[:, None, None] * area_moments(polygons)[..., 0]

    def downward_beyond(self, lines: Array) -> Array:
        """(cases, lines, 3): what the footprints apply where each of the planes `lines` is above zero."""
        parts = (np.array(one.parts)[:, None] for one in self.footing.footprints)
        moments = [area_moments(clipped(own, lines)).sum(axis=0) for own in parts]
        return np.einsum("flij,cfj->cli", np.array(moments), self._spread(self.applied))

    @property
    def _centroids(self) -> Array:
        return np.array([one.centroid for one in self.footing.footprints])

    def _first_moments(self, depth: float) -> Array:
        p, v_x, v_y, _, m_x, m_y = np.moveaxis(self.forces, -1, 0)
        x, y = self._centroids.T
        return np.stack([p, m_y + v_x * depth + p * x, m_x + v_y * depth + p * y], axis=-1)

    def _spread(self, loads: Array) -> Array:
        """The plane of stress over each footprint that its loads come to."""
        return np.einsum("fij,cfj->cfi", self._flexibilities, loads)

    @cached_property
    def _flexibilities(self) -> Array:
        return np.linalg.inv([area_moments(np.array(one.parts)).sum(axis=0) for one in self.footing.footprints])


@dataclass(frozen=True)
class CutForces:
    """For each case, the largest forces on the critical cuts across one axis, with one face in tension."""

    moment: Array
    moment_at: Array  # the place of its cut, from the center
    shear: Array
    shear_at: Array
    overhangs: Array  # (2,): from the outermost faces to the lower and the upper edge
    overhang_moments: Array  # (2,): the largest at those faces, in any case


def cut_forces(loaded: LoadedFooting, axis: int, depth: float, *, top: bool) -> CutForces:
    """The forces that put the bottom in tension, or the `top`, on cuts square to an axis.

    The critical cuts are at the faces of each group of footprints that touch, and everywhere between and beyond the
    groups. The top is also tried within a group that is no solid rectangle, where the footing spans between walls.
    Shear is passed over within `depth` of a face that bears down on the footing, unless another face as near pulls up.
    """
    footing, half = loaded.footing, loaded.footing.size[axis] / 2
    shapes = [footing.shape_of(group) for group in footing.groups()]
    low, high = np.array([shape.bounds[axis::2] for shape in shapes]).T
    at_faces, at_depth = np.concatenate([low, high]), np.concatenate([low - depth, high + depth])
    at = np.concatenate([at_faces, at_depth, np.linspace(-half, half, _STATIONS)]).clip(-half, half)
    shear, sagging = _on_cuts(loaded, axis, at)
    moment = -sagging if top else sagging

    beyond = np.maximum(low - at[:, None], at[:, None] - high)  # (cuts, groups): negative within a group
    is_clear = (beyond > -_SLACK).all(axis=1)
    is_solid = np.array([shape.area > 0.999 * shape.envelope.area for shape in shapes])
    for_moment = (np.arange(len(at)) < len(at_faces)) | ((beyond > -_SLACK) | (top & ~is_solid)).all(axis=1)

    is_near = (beyond > -_SLACK) & (beyond < depth + _SLACK)
    bears = shear[..., None] * np.sign(at[:, None] - (low + high) / 2) > 0
    is_passed_over = (is_near & bears & (beyond < depth - _SLACK)).any(axis=2) & ~(is_near & ~bears).any(axis=2)
    for_shear = (is_clear | (np.arange(len(at)) < 2 * len(at_faces))) & ~is_passed_over
    # A cut with no moment counts for the bottom.
    for_shear &= (sagging < 0) if top else (sagging >= 0)

    moments, shears = np.where(for_moment, moment, 0).clip(0), np.where(for_shear, np.abs(shear), 0)
    outermost = [low.argmin(), len(low) + high.argmax()]
    return CutForces(
        moments.max(axis=1),
        at[moments.round(3).argmax(axis=1)],
        shears.max(axis=1),
        at[shears.round(3).argmax(axis=1)],
        np.array([half + low.min(), half - high.max()]).clip(0),
        moments[:, outermost].max(axis=0),
    )


def _on_cuts(loaded: LoadedFooting, axis: int, at: Array) -> tuple[Array, Array]:
    """The upward force beyond each cut, toward the upper edge, and the sagging moment: both (cases, cuts).

    Each is summed from the nearer edge, so an overhang has its true forces even where the footing has no equilibrium.
    """
    side = np.where(at < 0, -1.0, 1.0)
    lines = np.zeros((len(at), 3))
    lines[:, 0], lines[:, 1 + axis] = -side * at, side
    net = loaded.upward_within(clipped(rectangle(loaded.footing.size), lines)) - loaded.downward_beyond(lines)
    forces = np.stack([side * net[..., 0], (net * lines).sum(axis=-1)])
    round_off = 1e-9 * np.abs(loaded.applied).max(axis=(1, 2))[:, None] + 1e-6
    shear, moment = np.where(np.abs(forces) < round_off, 0, forces)
    return shear, moment
