"""Makes a pier from center lines, as an analysis model draws them. Lines that make no one section are kept as drawn."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from calcpkg.section.errors import SectionError
from calcpkg.structure.building import Pier
from calcpkg.structure.connections import connected_groups, touching
from calcpkg.structure.junctions import join_legs
from calcpkg.structure.legs import Leg, Rectangle
from calcpkg.structure.wall_section import Ring, merge_outlines

MAX_LEGS = 40  # of one section

_KINK = math.sin(math.radians(2))  # lines that meet end to end at less are one straight wall
_OFF_AXIS = math.sin(math.radians(0.1))  # a line that is nearer to x or y was meant to lie along it
_SAME_POINT = 0.02  # of a thickness


def pier_of_lines(name: str, drawn: Sequence[Leg]) -> Pier:
    """The pier whose legs have these center lines and thicknesses, in any one unit. Its `fault` says what is amiss."""
    lines = tuple(_straightened([line.turned(0) for line in drawn]))
    if len(lines) == 1:
        lines = (_lengthwise(lines[0]),)
        return Pier(name, lines, lines)
    if len(lines) > MAX_LEGS:
        return Pier(name, lines, lines, f"it has more than {MAX_LEGS} legs")
    try:
        legs = join_legs(lines).legs
    except SectionError as error:
        pairs = [(i, j) for i, j in itertools.combinations(range(len(lines)), 2) if touching(lines[i], lines[j])]
        is_apart = len(connected_groups(len(lines), pairs)) > 1
        return Pier(name, lines, lines, "its legs are not connected" if is_apart else str(error))
    stub = next((line for line in lines if line.length < line.thickness), None)
    return Pier(name, legs, lines, f"{stub.name} is thicker than it is long" if stub else "")


@lru_cache(maxsize=1024)
def outline_of(pier: Pier) -> tuple[tuple[Ring, ...], tuple[Ring, ...]]:
    """The solids and the openings of a pier's concrete, with the miters of its skew junctions."""
    if len(pier.lines) > 1 and pier.legs != pier.lines:
        section = join_legs(pier.lines)
        return section.solids, section.openings
    return merge_outlines([leg.corners for leg in pier.legs])


def squared(line: Rectangle) -> Rectangle:
    """Along x or y if it is within a draftsman's error of that, and otherwise as it is."""
    across = 1 - line.axis
    if not 0 < abs(line.along[across]) <= min(_OFF_AXIS, 0.1 * line.thickness / line.length):
        return line
    level = line.center[across]
    start, end = ((level, y) if line.axis else (x, level) for x, y in (line.start, line.end))
    return replace(line, start=start, end=end)


def _lengthwise(line: Leg) -> Leg:
    """The same rectangle, with its center line along its longer side."""
    if line.length >= line.thickness:
        return line
    start, end = (line.point(line.length / 2, side * line.thickness / 2) for side in (-1, 1))
    return replace(line, start=start, end=end, thickness=line.length).turned(0)


def _straightened(lines: Sequence[Leg]) -> list[Leg]:
    """Moves each run of lines that nearly continue each other onto one line, if none leaves its own thickness."""
    pairs = [(i, j) for i, j in itertools.combinations(range(len(lines)), 2) if _continues(lines[i], lines[j])]
    moved = list(lines)
    for run in connected_groups(len(lines), pairs):
        first, thinnest = lines[run[0]], min(lines[i].thickness for i in run)
        points = sorted((point for i in run for point in (lines[i].start, lines[i].end)), key=first.place_of)
        chord = Rectangle("", points[0], points[-1], thinnest)
        axis = squared(chord)
        if (len(run) == 1 and axis is chord) or any(abs(axis.place_of(one)[1]) > thinnest / 2 for one in points):
            continue
        places: list[float] = []
        for i in run:
            ends = [axis.place_of(point)[0] for point in (lines[i].start, lines[i].end)]
            ends = [next((one for one in places if abs(one - at) < _SAME_POINT * thinnest), at) for at in ends]
            places += ends
            moved[i] = replace(lines[i], start=axis.point(ends[0], 0), end=axis.point(ends[1], 0))
    return moved


def _continues(a: Leg, b: Leg) -> bool:
    near = _SAME_POINT * min(a.thickness, b.thickness)
    if min(a.length, b.length) < 2 * near or abs(a.sine_to(b)) > _KINK:
        return False
    return any(math.dist(p, q) < near for p in (a.start, a.end) for q in (b.start, b.end))
