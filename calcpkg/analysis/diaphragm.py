"""The forces within a floor's diaphragm, from the shears of the walls under it and on it. Units are N and m.

The floor is a beam across the force. Its inertial force lies evenly over the slab, and the lines of walls resist it in
the proportions that they have of the story's shear. What that leaves out of balance, such as a torque, is shared among
the walls by their areas, as a rigid floor would share it. The transfer forces are what remains of the change in each
line's shear at this floor. They balance each other, and are kept apart because they take other factors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from calcpkg.analysis.members import Array
from calcpkg.errors import InputError
from calcpkg.structure.legs import Leg, Span
from calcpkg.structure.plates import CollectorLine, Cuts, FloorWall

# The shear of each leg along its own direction, by whether it stands above the floor, its pier and itself.
LegShears = Mapping[tuple[bool, str, Leg], float]

_ACROSS = 0.25  # a line whose cosine with the force is less only resists torque
_POINTS = 120  # that stand for the shear along a line
_SLIGHT = 1e-5  # the stiffness of a line that is to keep the force that the analysis gives it


@dataclass(frozen=True, eq=False)
class PlateForces:
    """Magnitudes at each of a plate's cuts, and at each of the walls that `joined_walls` lists for its lines."""

    shear: Array
    moment: Array
    axial: Array
    line: Array  # the force into the wall's whole line
    flow: Array  # the largest shear on a unit of that line's length, from one side
    collector: Array  # the largest axial force of the line at this wall
    direct: Array  # what the slab hands to the wall along its length
    gathered: Array  # what the collector hands to it


def envelope(parts: Sequence[PlateForces]) -> PlateForces:
    return PlateForces(*(np.max([getattr(part, one.name) for part in parts], axis=0) for one in fields(PlateForces)))


def joined_walls(line: CollectorLine) -> list[FloorWall]:
    """The walls under the floor, and those on it that stand on none of them."""
    under = [wall for wall in line.walls if not wall.is_above]
    return [*under, *(wall for wall in line.walls if wall.is_above and all(wall.span != one.span for one in under))]


def plate_forces(
    cuts: Cuts, lines: Sequence[CollectorLine], axis: int, shears: LegShears, eccentricity: float
) -> tuple[PlateForces, PlateForces, float]:
    """The forces from a unit of inertial force along x (0) or y (1), those of the transfer, and the walls' net gain.

    The inertial force also acts off its center, to each side by `eccentricity` times the floor's length. The net gain
    is the shear of the walls under the floor less that of the walls on it. An InputError says that the walls cannot
    hold the floor.
    """
    beam = _Beam(cuts, lines, axis, shears)
    cosines = beam.actions[:, 0]
    is_along = np.abs(cosines) >= _ACROSS
    under, above = (is_along * [sum(beam.shears_of(line, upper)) for line in lines] for upper in (False, True))
    shares = np.abs(under) * np.sign(cosines)
    if not shares @ cosines > 0:
        raise InputError(f"no wall under it has a shear along {'XY'[axis]}")
    shares /= shares @ cosines
    areas = np.array([sum(wall.leg.area for wall in line.walls if not wall.is_above) for line in lines])
    kept = areas * np.where(is_along, _SLIGHT, 1)
    trials = [(0.0, kept), (eccentricity, areas), (-eccentricity, areas)]
    inertial = [beam.forces(shares, beam.load(shift), weights, 0 * above) for shift, weights in trials]
    gain = float((under - above) @ cosines)
    transfer = beam.forces(under - above - gain * shares, 0 * beam.load(0), kept, above)
    return envelope(inertial), transfer, gain


class _Shares(NamedTuple):
    """How much of a force acts before each point of a line at which a wall or the slab ends."""

    upper: Array  # of the walls on the floor
    lower: Array
    sides: list[Array]  # of the slab on each side
    walls: list[list[int]]  # the points at which each joined wall starts and ends


class _Beam:
    """`s` is the coordinate along the beam, and `a` that along the force."""

    def __init__(self, cuts: Cuts, lines: Sequence[CollectorLine], axis: int, shears: LegShears) -> None:
        self.cuts, self.lines, self.axis, self._shears = cuts, lines, axis, shears
        self.strips = (cuts.at[1:] + cuts.at[:-1]) / 2
        self.areas = np.diff(cuts.at) * (cuts.net[1:] + cuts.net[:-1]) / 2
        self.center = float(np.average(self.strips, weights=self.areas))
        # For a unit of force in each line: its parts along a and s, and its moment about the plate's center.
        places = np.array([line.origin for line in lines])
        directions = np.array([line.along for line in lines])
        u_a, u_s = directions[:, axis], directions[:, 1 - axis]
        arms = (places[:, 1 - axis] - self.center) * u_a - (places[:, axis] - cuts.middle.mean()) * u_s
        self.actions = np.column_stack([u_a, u_s, arms])
        self._effects = np.array([self._effect(line) for line in lines])
        self._shares = [self._shares_along(line) for line in lines]

    def shears_of(self, line: CollectorLine, above: bool) -> list[float]:
        """Of its walls on the floor, or of those under it, along the line."""
        walls = (wall for wall in line.walls if wall.is_above == above)
        return [self._shears[above, one.pier, one.leg] * np.sign(np.dot(one.leg.along, line.along)) for one in walls]

    def load(self, eccentricity: float) -> Array:
        """A unit of force on the strips between the cuts."""
        arms = self.strips - self.center
        shift = eccentricity * np.ptp(self.cuts.at)
        return self.areas / self.areas.sum() + shift * self.areas * arms / (self.areas @ arms**2)

    def forces(self, first: Array, load: Array, stiffness: Array, above: Array) -> PlateForces:
        """With the lines' forces `first`, corrected by their stiffness until they balance the load."""
        applied = np.array([load.sum(), 0, load @ (self.strips - self.center)])
        weighted = stiffness[:, None] * self.actions
        motion = np.linalg.lstsq(self.actions.T @ weighted, applied - first @ self.actions, rcond=1e-13)[0]
        reactions = first + weighted @ motion
        if np.abs(reactions @ self.actions - applied).max() > 1e-4 * (np.abs(first).sum() + 1):
            raise InputError("the walls under it cannot keep it from turning")
        arms = np.subtract.outer(self.cuts.at, self.strips)
        shear, moment, axial = np.tensordot(reactions, self._effects, 1)
        shear, moment = shear - (arms > 0) @ load, moment - arms.clip(0) @ load
        rows = [self._collector(*one, shear) for one in zip(self.lines, self._shares, reactions, above, strict=True)]
        return PlateForces(np.abs(shear), np.abs(moment), np.abs(axial), *np.abs(np.concatenate(rows)).T)

    def _effect(self, line: CollectorLine) -> Array:
        """The shear, moment and axial force at each cut, from a unit of force along a line."""
        spans = [*line.sides[0], *line.sides[1]] or [wall.span for wall in line.walls]
        ends = np.unique(spans)
        distances = np.interp((np.arange(_POINTS) + 0.5) / _POINTS, _reached(ends, spans), ends)
        points, at = line.points(distances), self.cuts.at[:, None]
        s, a, u_s, u_a = (
            points[:, 1 - self.axis],
            points[:, self.axis],
            line.along[1 - self.axis],
            line.along[self.axis],
        )
        passed = s < at
        moments = (at - s) * u_a + (a - self.cuts.middle[:, None]) * u_s
        return np.array([u_a * passed.mean(axis=1), (moments * passed).mean(axis=1), u_s * passed.mean(axis=1)])

    def _shares_along(self, line: CollectorLine) -> _Shares:
        ends = np.unique([*line.sides[0], *line.sides[1], *(wall.span for wall in line.walls)])
        upper, lower = (self._taken(line, ends, is_above) for is_above in (True, False))
        sides = [_reached(ends, side) if side else 0 * ends for side in line.sides]
        walls = np.searchsorted(ends, [wall.span for wall in joined_walls(line)]).tolist()
        return _Shares(upper, lower if lower.any() else upper, sides, walls)

    def _collector(self, line: CollectorLine, along: _Shares, force: float, above: float, shear: Array) -> Array:
        """A row for each joined wall, with the last five fields of PlateForces."""
        upper, lower, shares = along.upper, along.lower, self._side_shares(line, shear)
        sides = [(side, share) for side, share in zip(line.sides, shares, strict=True) if side]
        slab = shares[0] * along.sides[0] + shares[1] * along.sides[1] if sides else lower
        flow = max((share / sum(high - low for low, high in side) for side, share in sides), default=0)
        axial = force * (slab - lower) + above * (upper - lower)
        rows = []
        for start, end in along.walls:
            largest = np.abs(axial[start : end + 1]).max()
            rows.append((force, force * flow, largest, force * (slab[end] - slab[start]), axial[end] - axial[start]))
        return np.array(rows)

    def _side_shares(self, line: CollectorLine, shear: Array) -> Array:
        """How much of a line's force comes from each side: as the beam's shears there, if it lies along the force."""
        has_slab = np.array([bool(side) for side in line.sides], float)
        after = np.searchsorted(self.cuts.at, line.origin[1 - self.axis])
        shares = np.abs(np.concatenate([[0], shear, [0]])[after : after + 2]) * has_slab
        shares = shares if line.along[self.axis] == 1 and shares.any() else has_slab
        return shares / (shares.sum() or 1)

    def _taken(self, line: CollectorLine, ends: Array, above: bool) -> Array:
        """The share of the force of a line's upper or lower walls that acts before each of `ends`."""
        walls = [wall for wall in line.walls if wall.is_above == above]
        shears = np.abs(self.shears_of(line, above))
        by_analysis = shears.any() and abs(line.along[self.axis]) >= _ACROSS
        weights = shears if by_analysis else np.array([wall.leg.area for wall in walls])
        parts = (weight * _reached(ends, [wall.span]) for wall, weight in zip(walls, weights, strict=True))
        return sum(parts, 0 * ends) / (weights.sum() or 1)


def _reached(distances: Array, spans: Sequence[Span]) -> Array:
    """The share of the length of `spans` that lies before each distance."""
    low, high = np.transpose(spans)
    return (np.clip(distances[:, None], low, high) - low).sum(axis=1) / (high - low).sum()
