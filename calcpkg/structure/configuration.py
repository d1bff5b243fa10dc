"""Measures of a building's plans and of how its walls stand on each other, from which its irregularities are judged."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from calcpkg.structure.building import Floor, Story
from calcpkg.structure.connections import are_parallel, center_lines, legs_of, shared
from calcpkg.structure.legs import Leg, Point


def reentrant_share(floor: Floor) -> float:
    """The lesser of the two projections beyond the worst reentrant corner, over the plan's size in that direction.

    A projection is how far the plan reaches beyond the corner, along one of the two edges that meet there. An outline
    that turns inward by under 45 degrees has no corner.
    """
    outline = shapely.Polygon(floor.outline).simplify(1e-6).exterior
    corners = np.array(outline.coords[:-1] if outline.is_ccw else outline.coords[:0:-1])
    worst = 0.0
    for before, corner, after in zip(np.roll(corners, 1, axis=0), corners, np.roll(corners, -1, axis=0), strict=True):
        back, ahead = before - corner, after - corner
        if math.atan2(ahead[0] * back[1] - ahead[1] * back[0], -(back @ ahead)) < -math.pi / 4:
            reaches = [(corners - corner) @ edge for edge in (back, ahead)]
            worst = max(worst, min(reach.max() / np.ptp(reach) for reach in reaches))
    return float(worst)


def opening_share(floor: Floor) -> float:
    """The area of a floor's openings over its gross area."""
    openings = shapely.union_all([shapely.Polygon(ring) for ring in floor.openings])
    return float(openings.area / shapely.Polygon(floor.outline).area)


def offsets(story: Story, below: Story) -> tuple[float, float]:
    """The largest offsets of a story's piers from the walls below: out of their planes, and within them.

    A leg is offset out of its plane if no wall below lies in that plane. Otherwise it is offset within its plane if an
    end of it lies more than its thickness from every wall below.
    """
    lower, out, within = legs_of(below), 0.0, 0.0
    for leg in (leg for pier in story.piers if pier not in below.piers for leg in center_lines(pier)):
        gaps = [abs(leg.place_of(other.center)[1]) for other in lower if are_parallel(leg, other)]
        if not any(are_parallel(leg, other) and shared(leg, other)[1] > 0 for other in lower):
            out = max(out, min(gaps, default=leg.length))
        elif (overhang := max(_distance(end, lower) for end in (leg.start, leg.end))) > leg.thickness:
            within = max(within, overhang)
    return out, within


def _distance(point: Point, legs: Sequence[Leg]) -> float:
    places = ((leg, *leg.place_of(point)) for leg in legs)
    return min(math.hypot(max(-x, x - leg.length, 0), max(abs(y) - leg.thickness / 2, 0)) for leg, x, y in places)


def system_length(story: Story, axis: int) -> float:
    """The overall length along x (0) or y (1) of the piers that have a leg along it, or within 60 degrees of it."""
    boxes = [pier.box for pier in story.piers if any(abs(leg.along[axis]) > 0.5 for leg in pier.legs)]
    return max(box[axis + 2] for box in boxes) - min(box[axis] for box in boxes) if boxes else 0.0


def skew(story: Story) -> float:
    """The largest angle in degrees between a pier's leg and the nearer of x and y."""
    return max((abs((leg.angle + 45) % 90 - 45) for pier in story.piers for leg in pier.legs), default=0.0)
