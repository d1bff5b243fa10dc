"""A rectangular footing, and the walls or columns that stand on it. Lengths are in meters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import shapely

from calcpkg.structure.bars import Bar
from calcpkg.structure.legs import Box, Point, bounds
from calcpkg.structure.reinforcement import Length, Stress
from calcpkg.structure.wall_section import Ring

TOUCHING = 0.01  # m; the joints of an analysis model merge within about this


@dataclass(frozen=True)
class Footprint:
    """The concrete of a pier or a column where it meets its footing, about the footing's center."""

    name: str
    parts: tuple[Ring, ...]  # quadrilaterals, counterclockwise, that do not overlap

    @cached_property
    def shape(self) -> shapely.Geometry:
        return shapely.union_all([shapely.Polygon(part) for part in self.parts])

    @cached_property
    def centroid(self) -> Point:
        parts = [shapely.Polygon(part) for part in self.parts]
        x, y = np.average(shapely.get_coordinates(shapely.centroid(parts)), axis=0, weights=shapely.area(parts))
        return float(x), float(y)

    @cached_property
    def box(self) -> Box:
        return bounds([(x, y, x, y) for part in self.parts for x, y in part])


@dataclass(frozen=True)
class Footing:
    """Its sides run along the plan's axes."""

    name: str
    size: Point
    thickness: float
    footprints: tuple[Footprint, ...]
    center: Point = (0.0, 0.0)  # in the building's plan

    @property
    def box(self) -> Box:
        """About its own center."""
        return -self.size[0] / 2, -self.size[1] / 2, self.size[0] / 2, self.size[1] / 2

    def groups(self, gap: float = TOUCHING) -> list[tuple[int, ...]]:
        """The positions of the footprints, in groups whose members follow each other within `gap`."""
        shapes = [one.shape for one in self.footprints]
        return linked(len(shapes), lambda a, b: shapes[a].distance(shapes[b]) <= gap)

    def shape_of(self, group: Sequence[int]) -> shapely.Geometry:
        return shapely.union_all([self.footprints[index].shape for index in group])

    def edge_distances(self, box: Box) -> Point:
        """From a box to the nearer edge along x, and along y. They are negative if it reaches beyond the edge."""
        x, y = (self.size[axis] / 2 - max(-box[axis], box[axis + 2]) for axis in (0, 1))
        return x, y


def linked(count: int, are_linked: Callable[[int, int], bool]) -> list[tuple[int, ...]]:
    """The numbers below `count`, in groups that links join, in the order of their first members."""
    groups: list[tuple[int, ...]] = []
    for new in range(count):
        joined = [group for group in groups if any(are_linked(old, new) for old in group)]
        groups = [group for group in groups if group not in joined]
        groups.append((*sorted(old for group in joined for old in group), new))
    return sorted(groups)


def counterclockwise(points: Sequence[Point]) -> Ring:
    return tuple(points) if shapely.LinearRing(points).is_ccw else tuple(reversed(points))


@dataclass(frozen=True, kw_only=True)
class FootingDesign:
    """What a project says of one footing, in N and m. The fields have the names of the sheets' inputs."""

    h: Length
    L_x: Length | None = None
    L_y: Length | None = None
    overhang: Length | None = None  # beyond the piers, in place of the sides
    x_0: Length | None = None  # of its center in plan; that of the box around its piers if not given
    y_0: Length | None = None
    f_c: Stress
    f_y: Stress | None = None
    lambda_: float = 1.0
    cover: Length | None = None
    bar_x: Bar
    s_x: Length
    bar_y: Bar | None = None
    s_y: Length | None = None
    layers: int = 1
    banded: bool = False
    hooked: bool = False
    bar_top: Bar | None = None
    s_top: Length | None = None
    layers_top: int = 1
    stirrup: Bar | None = None
    s_v: Length | None = None
    joint: str = "smooth"
    dowel_end: str = "hooked"
    q_a: Stress
    q_at: Stress | None = None
    q_0: Stress = 0.0
    q_s: Stress = 0.0
    mu: float
    R_px: Annotated[float, "force"] = 0.0
    R_py: Annotated[float, "force"] = 0.0
    FS: float | None = None
