"""What is joined to what, at any angle: legs to each other, and walls to the story below."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from calcpkg.errors import InputError
from calcpkg.structure.building import Pier, Spandrel, Story
from calcpkg.structure.legs import Box, Leg, Point, Rectangle

TOUCH = 1e-4  # faces closer than this share of a wall's thickness touch

_PARALLEL = math.sin(math.radians(2))
_CORNER = math.sin(math.radians(19.9))  # legs that meet at less are one kinked wall

Joint = tuple[int, int, Point | None]  # two legs, and where their center lines cross; None if they are in line


def legs_of(story: Story) -> list[Leg]:
    """The story's legs, in the order in which the model numbers them."""
    return [leg for pier in story.all_walls for leg in pier.legs]


def footprints(piers: Iterable[Pier], beams: Iterable[Spandrel]) -> list[Rectangle]:
    """The outlines in plan of those legs and beams whose places are known."""
    legs = [leg for pier in piers if pier.placed for leg in pier.legs]
    return [*legs, *(beam.rectangle for beam in beams if beam.placed)]


def overlap(a: Box, b: Box) -> tuple[float, float]:
    """The extent that two boxes share in x and in y. A gap is negative."""
    return min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])


def overlapping(a: Box, b: Box) -> bool:
    """Whether two boxes share some area, and do not merely touch."""
    return min(overlap(a, b)) > TOUCH * min(a[2] - a[0], a[3] - a[1])


def shared(a: Rectangle, b: Rectangle) -> tuple[float, float]:
    """The extent that two rectangles share, along and across the first. A gap is negative."""
    return overlap((0, -a.thickness / 2, a.length, a.thickness / 2), a.box_of(b))


def legs_overlap(a: Rectangle, b: Rectangle) -> bool:
    """Whether two rectangles share some area: then no side of either separates them."""
    return min(overlap(a.box, b.box)) > 0 and min(*shared(a, b), *shared(b, a)) > TOUCH * min(a.length, a.thickness)


def touching(a: Rectangle, b: Rectangle) -> bool:
    """Whether two legs share a face or some area, and not just a corner."""
    tolerance = TOUCH * a.thickness
    if min(overlap(a.box, b.box)) < -2 * tolerance:
        return False
    return min(*shared(a, b), *shared(b, a)) > -tolerance and max(shared(a, b)) > tolerance


def are_parallel(a: Rectangle, b: Rectangle) -> bool:
    return abs(a.sine_to(b)) <= _PARALLEL


def _crossing(a: Rectangle, b: Rectangle) -> float | None:
    """How far along the first leg the center line of the second crosses it, unless they are nearly in line."""
    return b.place_of(a.start)[1] / sine if abs(sine := a.sine_to(b)) > _CORNER else None


def joints(legs: Sequence[Leg]) -> list[Joint]:
    """Each pair of legs that touch, and the point at which they move up and down together."""
    pairs = ((i, j, a, b) for (i, a), (j, b) in itertools.combinations(enumerate(legs), 2) if touching(a, b))
    return [(i, j, None if (at := _crossing(a, b)) is None else a.point(at, 0)) for i, j, a, b in pairs]


def connected_groups(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers below `count`, in the groups that these pairs link."""
    groups = [[index] for index in range(count)]
    for i, j in pairs:
        if groups[i] is not groups[j]:
            kept, merged = sorted((groups[i], groups[j]), key=len, reverse=True)
            kept += merged
            for index in merged:
                groups[index] = kept
    return [sorted(group) for group in {id(group): group for group in groups}.values()]


def center_lines(pier: Pier) -> list[Leg]:
    """The legs, each carried on or cut back to the center line of a leg that it meets at a corner or a tee."""
    if pier.lines:
        return list(pier.lines)
    lines = list(pier.legs)
    for i, j, point in joints(pier.legs):
        for own, other in ((i, j), (j, i)) if point else ():
            leg, reach = lines[own], (0.5 + TOUCH) * pier.legs[other].thickness
            start, end = (point if point and math.dist(point, one) < reach else one for one in (leg.start, leg.end))
            lines[own] = replace(leg, start=start, end=end)
    return lines


def require_connected(pier: Pier) -> None:
    """Legs that stand apart cannot act as one section."""
    _, *apart = connected_groups(len(pier.legs), [(i, j) for i, j, _ in joints(pier.legs)])
    if apart:
        raise InputError(
            f"{pier.legs[apart[0][0]].name} of pier {pier.name} does not touch the rest of the pier",
            hint="the legs of a pier share faces; make a wall that stands apart a pier of its own",
        )


@lru_cache(maxsize=1024)
def shear_length(leg: Leg, pier: Pier) -> float:
    """A leg's length out to out, through the legs that cross its ends."""
    low, high = 0.0, leg.length
    for other in pier.legs:
        at = _crossing(leg, other)
        if at is not None and touching(leg, other) and shared(leg, other)[1] > TOUCH * leg.thickness:
            half = other.thickness / (2 * abs(leg.sine_to(other)))
            low, high = min(low, at - half), max(high, at + half)
    return high - low


def supports(story: Story, below: Story) -> list[list[int]]:
    """For each leg, the legs of the story below on which it stands, from the one that bears most of it.

    Only a leg that is given by its center line may stand on several.
    """
    lower = legs_of(below)
    if legs_of(story) == lower:
        return [[index] for index in range(len(lower))]
    owners = [pier.name for pier in below.all_walls for _ in pier.legs]
    found = []
    for pier in story.all_walls:
        for leg in pier.legs:
            under = [i for i, other in enumerate(lower) if legs_overlap(leg, other) and are_parallel(leg, other)]
            borne = {i: shared(leg, lower[i])[0] for i in under}
            subject = f"pier {pier.name} is unstable in story {story.name}: its {leg.name}"
            if not pier.lines and len(bridged := dict.fromkeys(owners[i] for i in under)) > 1:
                raise InputError(
                    f"{subject} bridges piers {' and '.join(bridged)} of story {below.name}",
                    hint="a leg stands on one wall: continue the piers upward, and join them with deep beams",
                )
            under = sorted(under, key=lambda i: -round(borne[i] / leg.length, 9))[: None if pier.lines else 1]
            if sum(borne[i] for i in under) < leg.length / 2:
                raise InputError(
                    f"{subject} has no wall of story {below.name} under most of its length",
                    hint="the model has no transfer beams or slabs, so each wall runs down to the base",
                )
            found.append(under)
    return found


def require_stable(story: Story) -> None:
    """Walls are of little use out of their plane, so their planes alone must hold the floor."""
    legs = legs_of(story)
    if not legs:
        raise InputError(f"story {story.name} is unstable: it has no walls", hint="check the stories of each pier")
    if all(are_parallel(legs[0], leg) for leg in legs):
        other = {"x": "in the y direction", "y": "in the x direction"}.get(legs[0].direction, "across the others")
        raise InputError(
            f"story {story.name} is unstable: no wall runs {other}",
            hint="columns take no lateral load in the model, so it needs walls both ways",
        )
    normals = np.array([(-leg.along[1], leg.along[0]) for leg in legs])
    offsets = (normals * [leg.center for leg in legs]).sum(axis=1)
    misses = offsets - normals @ np.linalg.lstsq(normals, offsets, rcond=None)[0]  # of the point nearest to all planes
    if 2 * np.abs(misses).max() < min(leg.thickness for leg in legs):
        raise InputError(
            f"story {story.name} is unstable: nothing stops it from twisting, as its walls all point at one place",
            hint="it needs two parallel walls that stand apart",
        )
