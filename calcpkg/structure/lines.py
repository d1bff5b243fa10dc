"""The straight runs of a wall section, each from one outer face to the other, and how they share a shear.

A run is what an engineer calls one leg. The model may hold it in several pieces, since it is cut where another leg runs
through it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from calcpkg.structure.legs import Leg, Point, Rectangle
from calcpkg.structure.wall_section import WallSection
from calcpkg.structure.zones import Zone

_NEAR = 1e-3  # of a thickness, or the sine of an angle


@dataclass(frozen=True)
class LineEnd:
    """What lies at one end of a run. Depths are measured inward from that end."""

    flange: Leg | None  # the thickest other leg that it meets there
    flange_depth: float
    zone: Zone | None
    core: tuple[float, float]  # where its center line enters and leaves the core of the zone


@dataclass(frozen=True)
class WallLine(Rectangle):
    """Where its pieces differ in thickness, the thinnest is the first and gives the run its own."""

    pieces: tuple[Leg, ...]
    ends: tuple[LineEnd, LineEnd]


@dataclass(frozen=True)
class Shares:
    """The in-plane shear that each run takes, toward its end: arrays with a value for each run."""

    of_x: NDArray[np.float64]  # from a unit shear along x
    of_y: NDArray[np.float64]
    of_torsion: NDArray[np.float64]  # from a unit torsion; all zero where the runs meet in one point
    center: Point  # a shear through this point does not twist the section


@lru_cache(maxsize=64)
def lines_of(wall: WallSection) -> tuple[WallLine, ...]:
    """The runs of a reinforced section, in the order of their first legs."""
    import shapely

    concrete = shapely.Polygon(wall.solids[0], wall.openings)
    reach, lines = math.dist(wall.box[:2], wall.box[2:]), list[WallLine]()
    for leg in wall.legs:
        if any(leg in line.pieces for line in lines):
            continue
        cut = shapely.line_merge(shapely.LineString([leg.point(-reach, 0), leg.point(reach, 0)]) & concrete)
        own = min(shapely.get_parts(cut), key=shapely.Point(leg.center).distance)
        places = [leg.place_of(point)[0] for point in own.coords]
        run = Rectangle(leg.name, leg.point(min(places), 0), leg.point(max(places), 0), leg.thickness)
        pieces = tuple(one for one in wall.legs if abs(run.sine_to(one)) <= _NEAR and run.holds(one.center))
        pieces = tuple(sorted(pieces, key=lambda one: round(one.thickness / leg.thickness, 9)))
        run = replace(run, thickness=pieces[0].thickness)
        ends = _line_end(wall, run), _line_end(wall, replace(run, start=run.end, end=run.start))
        lines.append(WallLine(run.name, run.start, run.end, run.thickness, pieces, ends))
    return tuple(lines)


def shares_of(lines: Sequence[Rectangle], stiffness: Sequence[float]) -> Shares:
    """Shares a shear and a torsion among runs that act as springs along their own lines, under a floor that is rigid.

    Only the ratios of `stiffness` matter. What no run can take, such as a shear across a lone one, is left out.
    """
    weights, along = np.array(stiffness) / max(stiffness), np.array([line.along for line in lines])
    origin = lines[0].center
    x, y = (np.array([line.center for line in lines]) - origin).T
    arms = x * along[:, 1] - y * along[:, 0]
    shares = (weights[:, None] * along) @ np.linalg.pinv(along.T @ (weights[:, None] * along), rcond=1e-12)
    about_x, about_y = arms @ shares  # the moment of each unit shear about the origin
    arms = arms - along @ (about_x, about_y)
    twists = np.abs(arms).max() > _NEAR * min(line.thickness for line in lines)
    of_torsion = weights * arms / (weights @ arms**2) if twists else np.zeros(len(lines))
    return Shares(shares[:, 0], shares[:, 1], of_torsion, (origin[0] + about_y, origin[1] - about_x))


def _line_end(wall: WallSection, run: Rectangle) -> LineEnd:
    """What lies at the start of a run."""
    sines = ((leg, abs(run.sine_to(leg))) for leg in wall.legs)
    met = [
        (leg.thickness / sine, leg)
        for leg, sine in sines
        if sine > _NEAR and leg.holds(run.start, (run.thickness + leg.thickness) / sine)
    ]
    depth, flange = max(met, key=lambda pair: pair[0], default=(0.0, None))
    inside = run.point(depth / 2 if flange else _NEAR * run.thickness, 0)  # where the two center lines cross
    zone = next((zone for zone in wall.zones if zone.holds(inside)), None)
    return LineEnd(flange, depth, zone, _chord(run, zone.core) if zone else (0.0, 0.0))


def _chord(run: Rectangle, area: Rectangle) -> tuple[float, float]:
    """Where the center line of a run enters and leaves a rectangle."""
    start, ahead = area.place_of(run.start), area.place_of(run.point(1, 0))
    enter, leave = -math.inf, math.inf
    for axis, faces in enumerate(((0, area.length), (-area.thickness / 2, area.thickness / 2))):
        if abs(rate := ahead[axis] - start[axis]) > _NEAR:
            first, last = sorted((face - start[axis]) / rate for face in faces)
            enter, leave = max(enter, first), min(leave, last)
    return enter, max(enter, leave)
