"""Finds the walls at the ends of a spandrel, at any angle."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from calcpkg.errors import InputError
from calcpkg.structure.building import Pier, Spandrel, Story
from calcpkg.structure.connections import TOUCH, are_parallel, touching
from calcpkg.structure.legs import Leg, Point, Rectangle, Span
from calcpkg.structure.pier_lines import squared

_GAP = 0.05  # of a wall's thickness: a spandrel that stops this short of it was meant to reach it

_Crossed = tuple[Span, Pier, Leg]  # a leg, and where a line enters and leaves it


@lru_cache(maxsize=64)
def beam_through(name: str, at: Point, piers: tuple[Pier, ...], depth: float, width: float | None) -> Spandrel | None:
    """The shortest beam through a point of an opening that is in line with a wall and meets a wall at each end."""
    found = []
    for x, y in dict.fromkeys(leg.along for pier in piers for leg in pier.legs):
        line = Rectangle(name, at, (at[0] + x, at[1] + y), 0)
        crossed = _crossed(line, piers)
        before, after = [one for one in crossed if one[0][1] < 0], [one for one in crossed if one[0][0] > 0]
        if not before or not after or len(before) + len(after) < len(crossed):
            continue
        ends = max(before, key=lambda one: one[0][1]), min(after, key=lambda one: one[0][0])
        lined_up = [pier.legs[i] for _, pier, leg in ends if (i := _in_line(pier, leg, line)) is not None]
        if lined_up:
            thinner = min(lined_up, key=lambda leg: leg.thickness)
            start, end = (
                _face(thinner, leg, line.point(span[side], 0))
                for side, (span, _, leg) in zip((1, 0), ends, strict=True)
            )
            joined = ends[0][1].name, ends[1][1].name
            found.append(Spandrel(name, start, end, width or thinner.thickness, depth, joined))
    return min(found, key=lambda beam: beam.span, default=None)


def _face(wall: Leg, met: Leg, near: Point) -> Point:
    """Where the center line of `wall` crosses the face of `met` that `near` lies on."""
    along = wall.place_of(near)[0]
    return wall.point(min(met.chord(wall) or (along,), key=lambda at: abs(at - along)), 0)


@lru_cache(maxsize=1024)
def beam_between(line: Rectangle, depth: float, piers: tuple[Pier, ...], walls: tuple[Pier, ...]) -> Spandrel:
    """The beam with this outline, and the pier at each end that has one. A hair's gap to a wall is closed."""
    line = squared(line.turned(0))
    backward = replace(line, start=line.end, end=line.start)
    (start, first), (end, second) = (_reach(one, piers, walls) for one in (backward, line))
    return Spandrel(line.name, start, end, line.thickness, depth, (first, second))


def _reach(line: Rectangle, piers: tuple[Pier, ...], walls: tuple[Pier, ...]) -> tuple[Point, str]:
    """The end of a line, and the pier that goes on from there: one in line with it rather than a cross wall."""
    met = [
        (pier not in piers, not are_parallel(line, leg), enter, pier.name)
        for (enter, leave), pier, leg in _crossed(line, piers + walls)
        if enter - _GAP * leg.thickness <= line.length < leave - TOUCH * leg.thickness
    ]
    if not met:
        return line.end, ""
    is_wall, _, _, name = min(met)
    face = min(enter for _, _, enter, _ in met)
    return line.point(face, 0) if face > line.length else line.end, "" if is_wall else name


def _crossed(line: Rectangle, piers: Sequence[Pier]) -> list[_Crossed]:
    legs = ((pier, leg) for pier in piers if pier.placed for leg in pier.legs)
    return [(chord, pier, leg) for pier, leg in legs if (chord := leg.chord(line, TOUCH * leg.thickness))]


def beam_leg(beam: Spandrel, end: Point, story: Story) -> int:
    """The leg that holds one end of a beam: the one in line with it, or else the one whose face it meets."""
    first, found = 0, []
    for pier in story.all_walls:
        for i, met in enumerate(pier.legs):
            if met.holds(end):
                in_line = _in_line(pier, met, beam.rectangle)
                found.append(
                    (pier.name not in beam.piers, in_line is None, first + (i if in_line is None else in_line))
                )
        first += len(pier.legs)
    if not found:
        raise InputError(f"beam {beam.name} meets no wall at one of its ends in story {story.name}")
    return min(found, key=lambda one: one[:2])[2]


def _in_line(pier: Pier, met: Leg, line: Rectangle) -> int | None:
    """The leg of a pier that a line runs along, at or right behind the leg `met`."""
    lined_up = [
        i
        for i, leg in enumerate(pier.legs)
        if are_parallel(leg, line) and leg.chord(line, TOUCH * leg.thickness) and (leg == met or touching(leg, met))
    ]
    return min(lined_up, key=lambda i: pier.legs[i] != met, default=None)
