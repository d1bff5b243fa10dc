"""The critical sections for two-way shear in a footing, and the forces on them. Units are N and m."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from calcpkg.analysis.footing_loads import LoadedFooting
from calcpkg.analysis.soil_pressure import Array
from calcpkg.structure.footings import Footing, counterclockwise

_SLACK = 1e-7  # m
_EDGES = ("-x", "-y", "+x", "+y")  # in the order of a box


@dataclass(frozen=True, eq=False)
class Perimeter:
    """A critical section around some of a footing's footprints. It has no side along an edge of the footing."""

    footing: Footing
    group: tuple[int, ...]
    outline: Array  # (corners, 2), counterclockwise, of the area within it
    depth: float
    opened: tuple[int, ...] = ()  # the edges that it was carried out to, as positions in a box

    @property
    def name(self) -> str:
        names = [self.footing.footprints[index].name for index in self.group]
        around = "all piers" if 1 < len(names) == len(self.footing.footprints) else " + ".join(names)
        return f"{around}, to the edge {' '.join(_EDGES[edge] for edge in self.opened)}" if self.opened else around

    @cached_property
    def _on_edges(self) -> NDArray[np.bool_]:
        """(sides, 4): whether each side of the outline lies along each edge."""
        near = np.abs(np.tile(self.outline, 2) - self.footing.box) < _SLACK
        return near & np.roll(near, -1, axis=0)

    @property
    def free_edges(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(self._on_edges.any(axis=0)).tolist())

    @cached_property
    def sides(self) -> Array:
        """(sides, start | end, 2)"""
        return np.stack([self.outline, np.roll(self.outline, -1, axis=0)], axis=1)[~self._on_edges.any(axis=1)]

    @cached_property
    def _lengths(self) -> Array:
        return np.linalg.norm(self.sides[:, 1] - self.sides[:, 0], axis=1)

    @property
    def length(self) -> float:
        return float(self._lengths.sum())

    @cached_property
    def centroid(self) -> Array:
        return np.average(self.sides.mean(axis=1), axis=0, weights=self._lengths)

    @cached_property
    def inertia(self) -> Array:
        """(2, 2): the property J about the centroid, with the term in the cube of the depth. [0, 0] goes with x²."""
        middles, spans = self.sides.mean(axis=1) - self.centroid, self.sides[:, 1] - self.sides[:, 0]
        own = self.depth * self._lengths / 12 + self.depth**3 / (12 * self._lengths)
        return (middles.T * self._lengths * self.depth) @ middles + (spans.T * own) @ spans

    @property
    def aspect_ratio(self) -> float:
        """Of the loaded area: the long side over the short side of the narrowest rectangle around it."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(self.footing.shape_of(self.group)))
        sides = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1)
        return float(sides.max() / sides.min())

    def forces(self, loaded: LoadedFooting) -> Array:
        """(cases, 3): the net downward force within it, and the first moments about its centroid."""
        net = loaded.applied[:, self.group].sum(axis=1) - loaded.upward_within(self.outline[None])[:, 0]
        net[:, 1:] -= net[:, :1] * self.centroid
        return np.where(np.abs(net) < 1e-9 * np.abs(loaded.applied).max(axis=(1, 2))[:, None], 0, net)

    def moment_stresses(self, moments: Array) -> Array:
        """(cases, ends of sides): the linear shear stress that balances first moments (cases, 2)."""
        return moments @ np.linalg.inv(self.inertia) @ (self.sides.reshape(-1, 2) - self.centroid).T


def perimeters(footing: Footing, depth: float) -> list[Perimeter]:
    """Those around all the footprints, around those whose own sections would overlap, and around each by itself.

    A section is the convex outline at half the depth from the concrete. Where it is shorter if it runs out to a near
    edge, that one is tried too. One that spans the footing from edge to edge is left to one-way shear.
    """
    groups = [tuple(range(len(footing.footprints))), *footing.groups(depth), *footing.groups()]
    whole = dict.fromkeys(_with_enclosed(footing, group, depth) for group in groups)
    found = (one for group in whole for one in _around(footing, group, depth))
    return [one for one in found if not any(edge + 2 in one.free_edges for edge in one.free_edges)]


def _region(footing: Footing, group: tuple[int, ...], depth: float) -> shapely.Geometry:
    return footing.shape_of(group).buffer(depth / 2, join_style="mitre", mitre_limit=1.5).convex_hull


def _with_enclosed(footing: Footing, group: tuple[int, ...], depth: float) -> tuple[int, ...]:
    """A section cannot pass through another footprint, so the group takes in those that it meets."""
    region = _region(footing, group, depth)
    met = tuple(index for index, one in enumerate(footing.footprints) if region.intersects(one.shape))
    return group if met == group else _with_enclosed(footing, met, depth)


def _around(footing: Footing, group: tuple[int, ...], depth: float) -> Iterator[Perimeter]:
    def within(region: shapely.Geometry, opened: tuple[int, ...] = ()) -> Perimeter:
        kept = region.intersection(shapely.box(*footing.box)).simplify(_SLACK)
        ring = counterclockwise([(x, y) for x, y in shapely.get_coordinates(kept)[:-1]])
        return Perimeter(footing, group, np.array(ring), depth, opened)

    region = _region(footing, group, depth)
    yield (closed := within(region))
    box = np.array(region.bounds)
    gaps, widths = (np.array(footing.box) - box) * [-1, -1, 1, 1], np.tile((box[2:] - box[:2])[::-1], 2)
    near = tuple(edge for edge in range(4) if gaps[edge] > _SLACK and 2 * gaps[edge] < widths[edge])
    points = shapely.get_coordinates(region)
    for edge in near:
        moved = points.copy()
        moved[:, edge % 2] = footing.box[edge]
        points = np.concatenate([points, moved])
    if near and (opened := within(shapely.MultiPoint(points).convex_hull, near)).length < closed.length:
        yield opened
