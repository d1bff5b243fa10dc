"""The geometry of a building, story by story. Any consistent units serve; a project gives N, m and s."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcpkg.structure.legs import Box, Leg, Point, Rectangle, bounds


@dataclass(frozen=True)
class Pier:
    """The legs of one label, in one story. A PierStack has all the stories of one pier."""

    name: str
    legs: tuple[Leg, ...]
    lines: tuple[Leg, ...] = ()  # the center lines that the legs were made from, if it was given that way
    fault: str = ""  # why it is not one section that can be designed, such as "its legs are not connected"
    legs_known: bool = True  # if not, `legs` is one rectangle of its length and area
    placed: bool = True  # if not, its place in plan is unknown and its coordinates mean nothing to other members

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.legs)

    @property
    def angle(self) -> float:
        """Of its longest leg, in degrees counterclockwise from +x."""
        return max(self.lines or self.legs, key=lambda leg: leg.length).angle

    @cached_property
    def area(self) -> float:
        return sum(leg.area for leg in self.legs)

    @cached_property
    def centroid(self) -> Point:
        x, y = np.average([leg.center for leg in self.legs], axis=0, weights=[leg.area for leg in self.legs])
        return float(x), float(y)

    @cached_property
    def box(self) -> Box:
        return bounds([leg.box for leg in self.legs])


@dataclass(frozen=True)
class Spandrel:
    """A beam over an opening, with its top at the floor. It runs toward +x or +y, whichever is nearer."""

    name: str
    start: Point
    end: Point
    width: float
    depth: float
    piers: tuple[str, str]  # at its start and its end; empty where it meets none
    placed: bool = True  # as a pier's

    @cached_property
    def rectangle(self) -> Rectangle:
        """Its outline in plan."""
        return Rectangle(self.name, self.start, self.end, self.width)

    @property
    def direction(self) -> str:
        """One of "x", "y" and "skew"."""
        return self.rectangle.direction

    @property
    def axis(self) -> int:
        """The index of the coordinate that runs along it, or most nearly so."""
        return self.rectangle.axis

    @property
    def along(self) -> Point:
        return self.rectangle.along

    @property
    def span(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def box(self) -> Box:
        return self.rectangle.box


@dataclass(frozen=True)
class Floor:
    """A floor plate with its loads, and the square columns that stand under it."""

    name: str
    outline: tuple[Point, ...]
    slab: float
    openings: tuple[tuple[Point, ...], ...] = ()
    columns: tuple[Point, ...] = ()
    column_size: float = 0.0
    superimposed: float = 0.0  # force on a unit of area
    live: float = 0.0
    facade: float = 0.0  # force on a unit of perimeter
    has_plate: bool = True  # if not, only `slab` was given, and the outline is the box around the story's walls

    @property
    def box(self) -> Box:
        return bounds([(x, y, x, y) for x, y in self.outline])


@dataclass(frozen=True)
class FloorMass:
    """A floor's mass as an analysis gives it. What it does not give is None."""

    mass: float
    center: Point | None = None
    inertia: float | None = None  # about the vertical through its center


@dataclass(frozen=True)
class Story:
    """The walls between two floors, and the upper of those floors, which shares the story's name."""

    name: str
    bottom: float  # above the base, so negative in a basement
    height: float
    floor: Floor
    piers: tuple[Pier, ...]
    beams: tuple[Spandrel, ...] = ()
    basement: bool = False
    walls: tuple[Pier, ...] = ()  # those that belong to no pier, and so get no forces and no design
    mass: FloorMass | None = None  # in place of what the floor plate weighs

    @property
    def all_walls(self) -> tuple[Pier, ...]:
        return self.piers + self.walls

    @property
    def top(self) -> float:
        return self.bottom + self.height

    def lever_arm(self, beam: Spandrel) -> float:
        """The distance along a spandrel between the centroids of the piers that it joins; nan if it lacks one."""
        joined = {pier.name: pier for pier in self.piers if pier.name in beam.piers}
        if not all(name in joined for name in beam.piers):
            return math.nan
        first, second = (beam.rectangle.place_of(joined[name].centroid)[0] for name in beam.piers)
        return abs(second - first)


@dataclass(frozen=True)
class Building:
    """Stories from the lowest up, and named grid lines. +x is east and +y is north."""

    stories: tuple[Story, ...]
    grid_x: tuple[tuple[str, float], ...] = ()
    grid_y: tuple[tuple[str, float], ...] = ()
    base_elevation: float = 0.0  # what the drawings call the base
    other_lateral: str = ""  # what else carries lateral load, such as "34 columns"

    @property
    def has_plates(self) -> bool:
        """Whether every floor above the base is described."""
        return all(story.floor.has_plate for story in self.above_base)

    @property
    def above_base(self) -> tuple[Story, ...]:
        """The stories that the model holds."""
        return tuple(story for story in self.stories if not story.basement)
