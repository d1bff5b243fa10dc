"""Reads a building's grid and floors."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import shapely

from calcpkg.errors import did_you_mean
from calcpkg.library.building.entries import InputEntry
from calcpkg.structure.building import Floor, Pier, Spandrel
from calcpkg.structure.connections import footprints
from calcpkg.structure.legs import Point

MAX_COLUMNS = 2500

_OFFSET = re.compile(r"(.+?) *([-+−–]) *([0-9.].*)")


@dataclass(frozen=True)
class Grid:
    lines: tuple[Mapping[str, float], Mapping[str, float]]  # x, y

    def point(self, entry: InputEntry) -> Point:
        """[x, y], of which each is a length, a grid line, or a line and an offset: "B + 2 ft"."""
        if not isinstance(entry.value, list) or len(entry.value) != 2:
            raise entry.error(f"a point of {entry.key} must be [x, y]", 'write [24, 30], or ["B", "2"] for grid lines')
        return self._point(entry.items())

    def _point(self, parts: Sequence[InputEntry]) -> Point:
        for axis, part in enumerate(parts):
            named = isinstance(other := parts[1 - axis].value, str) and other in self.lines[1 - axis]
            if named and type(part.value) is int and str(part.value) in self.lines[axis]:
                hint = f'write "{part.value}" for the line, or {part.value}.0 for the coordinate'
                raise part.error(f"{part.value} could be a grid line or a coordinate", hint)
        return self._coordinate(parts[0], 0), self._coordinate(parts[1], 1)

    def line(self, entry: InputEntry, more: int = 0) -> tuple[Point, Point]:
        """The two ends that [x, y, x, y] gives. `more` values may follow them."""
        if not isinstance(entry.value, list) or not 4 <= len(entry.value) <= 4 + more:
            also = ", and then its thickness if it has its own" if more else ""
            raise entry.error(f"a line of {entry.key} must be [x, y, x, y]", f"give its two ends{also}")
        parts = entry.items()
        start, end = self._point(parts[:2]), self._point(parts[2:4])
        if math.dist(start, end) < 1e-3:
            raise entry.error("both ends of this line are at one point")
        return start, end

    def _coordinate(self, entry: InputEntry, axis: int) -> float:
        lines = self.lines[axis]
        if not isinstance(entry.value, str):
            return entry.measure("coordinate")
        text = entry.value.strip()
        if text in lines:
            return lines[text]
        if (match := _OFFSET.fullmatch(text[:100])) and match[1] in lines:
            offset = float(match[3]) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", match[3]) else match[3]
            return lines[match[1]] + (1 if match[2] == "+" else -1) * replace(entry, value=offset).measure("coordinate")
        if text[:1].isalpha() or text.isdigit():
            hint = "a point is [x, y]" if text in self.lines[1 - axis] else did_you_mean(text, lines)
            raise entry.error(f'grid.{"xy"[axis]} has no line "{text}"', hint)
        return entry.measure("coordinate")

    def polygon(self, entry: InputEntry) -> shapely.Polygon:
        """Two opposite corners of a rectangle, or the corners of any outline in order."""
        points = [self.point(item) for item in entry.items(2)]
        shape = shapely.envelope(shapely.multipoints(points)) if len(points) == 2 else shapely.Polygon(points)
        if not shape.is_valid or not shape.area:
            raise entry.error(f"this outline of {entry.key} crosses itself or has no area", "list its corners in order")
        return shape


def read_grid(entry: InputEntry | None) -> Grid:
    axes = entry.fields((), ("x", "y")) if entry else {}
    x, y = (_lines(axes[axis]) if axis in axes else {} for axis in "xy")
    if entry and len(x) * len(y) > MAX_COLUMNS:
        raise entry.error(f"the grid has {len(x) * len(y)} crossings, and the limit is {MAX_COLUMNS}")
    return Grid((x, y))


def _lines(entry: InputEntry) -> dict[str, float]:
    lines: dict[str, float] = {}
    for name, line in entry.table().items():
        if (place := line.measure("coordinate")) in lines.values():
            raise line.error(f"grid line {name} lies on top of another")
        lines[name] = place
    return dict(sorted(lines.items(), key=lambda item: item[1]))


def read_floor(name: str, entry: InputEntry, grid: Grid) -> Floor:
    """A floor, with a column at each crossing of the grid unless it lists its columns."""
    optional = ("overhang", "openings", "column", "columns", "superimposed", "live", "facade")
    keys = entry.fields(("outline", "slab"), optional)

    def measured(key: str, kind: str) -> float:
        return keys[key].measure(kind) if key in keys else 0.0

    outline = grid.polygon(keys["outline"])
    if overhang := measured("overhang", "overhang"):
        outline = outline.buffer(overhang, join_style="mitre")
    openings = []
    for item in keys["openings"].items() if "openings" in keys else ():
        openings.append(grid.polygon(item))
        if not outline.buffer(1e-6).covers(openings[-1]):
            raise item.error(f"this opening is not within floor {name}")
    plate = outline.difference(shapely.union_all(openings)).buffer(1e-6)
    shapely.prepare(plate)
    return Floor(
        name,
        outline=_corners(outline),
        slab=measured("slab", "slab"),
        openings=tuple(map(_corners, openings)),
        columns=_columns(keys, grid, plate),
        column_size=measured("column", "thickness"),
        superimposed=measured("superimposed", "floor load"),
        live=measured("live", "floor load"),
        facade=measured("facade", "line load"),
    )


def _corners(polygon: shapely.Polygon) -> tuple[Point, ...]:
    return tuple(polygon.exterior.coords[:-1])


def _columns(keys: Mapping[str, InputEntry], grid: Grid, plate: shapely.Geometry) -> tuple[Point, ...]:
    if "columns" not in keys:
        crossings = [(x, y) for x in grid.lines[0].values() for y in grid.lines[1].values()]
        columns = [point for point in crossings if "column" in keys and plate.covers(shapely.Point(point))]
        if "column" in keys and not columns:
            raise keys["column"].error("no grid lines cross on this floor", "add a grid, or list columns = [[x, y]]")
        return tuple(columns)
    if "column" not in keys:
        raise keys["columns"].error("the columns have no size", 'add column = "24 in"')
    columns = []
    for item in keys["columns"].items():
        if (point := grid.point(item)) in columns or not plate.covers(shapely.Point(point)):
            raise item.error("this column is listed twice, or is not under the slab")
        columns.append(point)
    return tuple(columns)


@lru_cache(maxsize=64)
def clear_of_walls(floor: Floor, piers: tuple[Pier, ...], beams: tuple[Spandrel, ...]) -> Floor:
    """The floor without the grid's columns that a wall takes the place of: those at a wall or within a core."""
    outlines = [shapely.Polygon(one.corners).buffer(1e-3, 1) for one in footprints(piers, beams)]
    cores = shapely.get_parts(shapely.union_all(outlines))
    taken = shapely.union_all(shapely.convex_hull(cores)).buffer(floor.column_size)
    return replace(floor, columns=tuple(point for point in floor.columns if not taken.covers(shapely.Point(point))))
