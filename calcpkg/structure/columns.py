"""What a schedule says of a column, and of the slab at its head. Quantities are in N and m."""

import math
from dataclasses import dataclass

from calcpkg.structure.bars import Bar
from calcpkg.structure.building import Building
from calcpkg.structure.legs import Point
from calcpkg.structure.reinforcement import Length, Stress


@dataclass(frozen=True, kw_only=True)
class ColumnDesign:
    c_x: Length | None = None  # without a size, the column has its floor's
    c_y: Length | None = None
    diameter: Length | None = None
    bar: Bar
    along: int | None = None  # on each face that is parallel to y
    across: int | None = None  # on each of the other two; else as many
    count: int | None = None  # of a round column
    hoop: Bar
    hoop_spacing: Length
    mid_spacing: Length | None = None
    ties: str = "tied"
    crosstie: Bar | None = None
    ties_across: int | None = None
    ties_along: int | None = None
    k_u: float | None = None
    C_m: float = 1.0
    transfer: bool = False  # whether a member that is designed elsewhere carries it

    @property
    def sides(self) -> tuple[float, float]:
        """Along x and y."""
        first = self.diameter or self.c_x or 0.0
        return first, self.c_y or first

    @property
    def area(self) -> float:
        return math.prod(self.sides) * (math.pi / 4 if self.diameter else 1)

    def inertia(self, axis: int) -> float:
        """For bending along x (0) or y (1)."""
        return self.area * self.sides[axis] ** 2 / (16 if self.diameter else 12)

    @property
    def bar_count(self) -> int:
        return self.count or 2 * ((self.along or 0) + (self.across or self.along or 0) - 2)


@dataclass(frozen=True, kw_only=True)
class ConnectionDesign:
    """The fields have the names of the inputs of aci318/punching."""

    f_c: Stress  # a slab is seldom of the walls' concrete, so it has no default
    top_bar: Bar
    top_spacing: Length
    d: Length | None = None
    stud: Bar | None = None
    stirrup: Bar | None = None
    n_v: int | None = None
    s_v: Length | None = None
    s_0: Length | None = None
    l_v: Length | None = None
    f_yv: Stress | None = None
    product: bool = True
    post_tensioned: bool = False
    puddled: bool = False  # whether the column's concrete is placed in the slab around it


def column_names(building: Building) -> dict[Point, str]:
    """A column at a crossing of the grid is named by its lines, as B2. The others are numbered as they are listed."""
    points = dict.fromkeys(point for story in building.stories for point in story.floor.columns)
    names: dict[Point, str] = {}
    for point in points:
        x, y = (
            next((name for name, at in lines if abs(at - place) < 1e-3), "")
            for lines, place in zip((building.grid_x, building.grid_y), point, strict=True)
        )
        if x and y:
            name = f"{x}{'-' * (x[-1].isdigit() == y[0].isdigit())}{y}"
            names[point] = name if name not in names.values() else f"{x}-{y}"
    for number, point in enumerate([point for point in points if point not in names], 1):
        names[point] = f"Col{number}"
    return names
