"""The critical section for two-way shear around a column. The origin is the column's center; any unit serves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray

from calcpkg.structure.legs import Point

Array = NDArray[np.float64]
Ring = tuple[Point, ...]

SIDES = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}  # the axis and the sign of each

_FAR = 1000  # in sizes of the section


@dataclass(frozen=True, eq=False)
class CriticalSection:
    """Straight sides of one depth. Pairs are for x and y."""

    column: tuple[float, float]
    depth: float
    edges: Mapping[str, float]  # by side: from the column's face to the slab's edge
    open_sides: tuple[str, ...]  # those on which it runs out to that edge
    widths: tuple[float, float]  # overall, before openings take their part
    segments: Array  # (count, 2 ends, 2)
    openings: tuple[Ring, ...] = ()  # those that take a part

    @cached_property
    def _lengths(self) -> Array:
        return np.linalg.norm(self.segments[:, 1] - self.segments[:, 0], axis=1)

    @property
    def perimeter(self) -> float:
        return float(self._lengths.sum())

    @cached_property
    def centroid(self) -> Array:
        return np.round(self._lengths @ self.segments.mean(axis=1) / self.perimeter, 12) + 0.0

    @property
    def corners(self) -> Array:
        """The ends of its sides from the centroid, with the shape (count, 2)."""
        return self.segments.reshape(-1, 2) - self.centroid

    @cached_property
    def inertia(self) -> Array:
        """[[J_y, J_xy], [J_xy, J_x]] about the centroid. A side also counts its own inertia over the depth."""
        middles, runs = self.segments.mean(axis=1) - self.centroid, self.segments[:, 1] - self.segments[:, 0]
        in_plan = (middles.T * self._lengths) @ middles + (runs.T * self._lengths) @ runs / 12
        if abs(in_plan[0, 1]) < 1e-9 * in_plan.trace():
            in_plan = np.diag(in_plan.diagonal())
        return self.depth * in_plan + np.diag(np.abs(runs).sum(axis=0)) * self.depth**3 / 12


def critical_section(
    column: tuple[float, float],
    depth: float,
    edges: Mapping[str, float],
    openings: Sequence[Ring] = (),
    reach: float = 0.0,
    rails: float = 0.0,
) -> CriticalSection:
    """The shortest section at half the depth from the column, or from shear reinforcement that is `rails` long.

    Toward an edge of the slab it either closes or runs straight out. An opening that is nearer to the column than
    `reach` takes the part that it shades, as seen from the column's center.
    """
    half = np.array(column) / 2
    outline, far = _outline(half, depth, rails), _FAR * (half.max() + depth + rails)
    choices = (sides for count in range(len(edges) + 1) for sides in combinations(edges, count))
    fitting = [
        sides for sides in choices if all(a >= rails + depth / 2 for side, a in edges.items() if side not in sides)
    ]
    lines = {sides: _opened(outline, sides, far).intersection(_slab(half, edges, sides, far)) for sides in fitting}
    sides = min(lines, key=lambda one: lines[one].length)
    line, face = lines[sides], shapely.box(*-half, *half)
    near = tuple(ring for ring in openings if shapely.Polygon(ring).distance(face) < reach)
    x0, y0, x1, y1 = line.bounds
    segments = _segments(line.difference(_shadow(near)) if near else line)
    return CriticalSection(column, depth, edges, sides, (x1 - x0, y1 - y0), segments, near)


def _outline(half: Array, depth: float, rails: float) -> Array:
    """A rectangle; or an octagon around rails that stand square to the faces, out to the column's corners."""
    (x, y), gap = half, depth / 2
    bevel = gap * math.tan(math.pi / 8)
    quarter = np.array([(x + rails + gap, y + bevel), (x + bevel, y + rails + gap)] if rails else [(x + gap, y + gap)])
    return np.vstack([quarter, quarter[::-1] * (-1, 1), -quarter, quarter[::-1] * (1, -1)])


def _opened(outline: Array, sides: Sequence[str], far: float) -> shapely.LinearRing:
    points = outline.copy()
    for axis, sign in map(SIDES.__getitem__, sides):
        points[sign * outline[:, axis] > 0, axis] += 2 * sign * far
    return shapely.LinearRing(points)


def _slab(half: Array, edges: Mapping[str, float], sides: Sequence[str], far: float) -> shapely.Polygon:
    ends = {side: half[axis] + edges[side] if side in sides else far for side, (axis, _) in SIDES.items()}
    return shapely.box(-ends["-x"], -ends["-y"], ends["+x"], ends["+y"])


def _shadow(openings: Sequence[Ring]) -> shapely.Geometry:
    rings = [_FAR * np.array(ring) for ring in openings]
    pairs = (pair for ring in rings for pair in zip(ring, np.roll(ring, -1, axis=0), strict=True))
    wedges = (shapely.Polygon([(0, 0), *pair]) for pair in pairs)
    return shapely.union_all([wedge for wedge in wedges if wedge.area > 0])


def _segments(line: shapely.Geometry) -> Array:
    parts = (shapely.get_coordinates(part) for part in shapely.get_parts(line))
    return np.concatenate([np.empty((0, 2, 2)), *(np.stack([one[:-1], one[1:]], axis=1) for one in parts)])
