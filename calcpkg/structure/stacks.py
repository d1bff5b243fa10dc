"""A pier over its height: where it starts and ends, and how each story stands on the one below."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from calcpkg.structure.bars import Bar
from calcpkg.structure.building import Building, Pier, Story
from calcpkg.structure.connections import are_parallel, legs_overlap, overlapping, touching
from calcpkg.structure.legs import Rectangle, bounds
from calcpkg.structure.reinforcement import MemberMaterials, WallDetails
from calcpkg.structure.wall_section import WallSection

_TOLERANCE = 1e-3  # m
_DRAWN_TOLERANCE = 0.01  # m, of center lines, which come from a model whose joints merge within about that


@dataclass(frozen=True)
class BoundaryBars:
    """The bars of a section's boundary zones, or its distributed bars if it has no zone."""

    largest: Bar
    spacing: float  # the least, center to center
    cover: float  # clear, to these bars
    area: float  # of all the zones


@dataclass(frozen=True)
class PierDesign:
    """The reinforcement of a pier in one story. The section is in meters."""

    section: WallSection
    details: WallDetails
    materials: MemberMaterials
    turn: float = 0.0  # degrees counterclockwise from the plan's axes to the section's, which lie along its longest leg

    @property
    def is_column(self) -> bool:
        """Whether it has bars round its edge in one cage, and no distributed bars."""
        return not any(leg.vertical for leg in self.section.legs)

    def has_legs_along(self, direction: str) -> bool:
        """Along the section's "x" or "y". A skew leg counts for both, and the ends of a barbell for neither."""
        return any(leg.direction in (direction, "skew") and leg.vertical for leg in self.section.legs)

    @cached_property
    def boundary_bars(self) -> BoundaryBars:
        section = self.section
        sets = [(zone.bar, min(zone.s_along, zone.s_across)) for zone in section.zones]
        sets = sets or [(leg.vertical.bar, leg.vertical.spacing) for leg in section.legs if leg.vertical]
        outer = section.hoop if section.zones else section.horizontal_bar
        return BoundaryBars(
            max((bar for bar, _ in sets), key=lambda bar: bar.diameter),
            min(spacing for _, spacing in sets),
            self.materials.cover + (outer.diameter if outer else 0),
            sum(zone.bar.area * len(zone.bars) for zone in section.zones),
        )


@dataclass(frozen=True)
class PierStory:
    """One story of a pier. Lengths are in meters."""

    story: Story
    pier: Pier
    design: PierDesign | None  # none in a basement that has no row, or where its bars make no section
    overhang: float | None  # how far its concrete reaches beyond the walls of the story below, if that is known

    @property
    def clear_height(self) -> float:
        return self.story.height - self.story.floor.slab

    @property
    def opening_height(self) -> float | None:
        """The tallest clear opening under a spandrel that continues the pier's length, if there is one."""
        if self.design and self.design.details.h_o is not None:
            return self.design.details.h_o
        beams = (beam for beam in self.story.beams if self.pier.name in beam.piers)
        heights = [self.story.height - beam.depth for beam in beams if self._is_longest_along(beam.rectangle)]
        return max((height for height in heights if height > _TOLERANCE), default=None)

    def _is_longest_along(self, line: Rectangle) -> bool:
        x0, y0, x1, y1 = bounds([line.box_of(leg) for leg in self.pier.legs])
        return x1 - x0 > y1 - y0 - _TOLERANCE


@dataclass(frozen=True)
class PierStack:
    """A pier's stories, from the lowest up. Heights are in meters above the building's base."""

    name: str
    levels: tuple[PierStory, ...]
    # The stories of the whole wall, which takes in piers of other names that stand on this one or carry it.
    wall: tuple[Story, ...]

    @cached_property
    def critical(self) -> PierStory:
        """The story whose floor is the critical section: the lowest above the building's base, or else the lowest."""
        return next((level for level in self.levels if not level.story.basement), self.levels[0])

    @property
    def top(self) -> float:
        return self.wall[-1].top

    @property
    def height(self) -> float:
        """Of the whole wall above the building's base, or above the foot of a pier that stays below that base."""
        return self.top - min(max(self.wall[0].bottom, 0), self.critical.story.bottom)

    @property
    def height_above_critical(self) -> float:
        return self.top - self.critical.story.bottom

    @property
    def stories_above_critical(self) -> int:
        return sum(story.bottom >= self.critical.story.bottom for story in self.wall)

    @property
    def starts_at_base(self) -> bool:
        return abs(self.critical.story.bottom) < _TOLERANCE

    def below(self, level: PierStory) -> PierStory | None:
        index = self._positions[level.story.name]
        return self.levels[index - 1] if index else None

    def above(self, level: PierStory) -> PierStory | None:
        index = self._positions[level.story.name] + 1
        return self.levels[index] if index < len(self.levels) else None

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {level.story.name: index for index, level in enumerate(self.levels)}


def as_rectangle(pier: Pier) -> Rectangle | None:
    """The one straight wall that a pier's legs make together, if they do."""
    first = pier.legs[0]
    x0, y0, x1, y1 = bounds([first.box_of(leg) for leg in pier.legs])
    whole = Rectangle(pier.name, first.point(x0, 0), first.point(x1, 0), first.thickness)
    is_straight = y1 - y0 < first.thickness + _TOLERANCE and abs(whole.area - pier.area) < _TOLERANCE * whole.thickness
    return whole if is_straight else None


def turn_of(pier: Pier) -> float:
    """Degrees, from -45 to 45, by which its longest leg is turned from the nearer of the plan's axes."""
    turn = (pier.angle + 45) % 90 - 45
    return turn if abs(turn) > 1e-7 else 0.0


def stack_piers(building: Building, designs: Mapping[tuple[str, str], PierDesign]) -> tuple[PierStack, ...]:
    """A stack for each run of stories that a pier has. `designs` is keyed by the names of a story and a pier."""
    stories = building.stories
    runs: list[list[tuple[int, Pier]]] = []
    latest: dict[str, list[tuple[int, Pier]]] = {}
    for index, story in enumerate(stories):
        for pier in story.piers:
            if pier.name not in latest or latest[pier.name][-1][0] != index - 1:
                latest[pier.name] = []
                runs.append(latest[pier.name])
            latest[pier.name].append((index, pier))
    return tuple(_stack(stories, run, designs) for run in runs)


def _stack(
    stories: tuple[Story, ...], run: list[tuple[int, Pier]], designs: Mapping[tuple[str, str], PierDesign]
) -> PierStack:
    (first, lowest), (last, highest) = run[0], run[-1]
    levels = tuple(
        PierStory(stories[i], pier, designs.get((stories[i].name, pier.name)), _overhang_in(stories, i, pier))
        for i, pier in run
    )
    wall = stories[_reach(stories, first, lowest, -1) : _reach(stories, last, highest, 1) + 1]
    return PierStack(lowest.name, levels, wall)


def _reach(stories: tuple[Story, ...], index: int, pier: Pier, step: int) -> int:
    """The last story, going up or down from a pier, that has wall in line with the wall before it."""
    piers = [pier] if pier.placed else []
    while 0 <= index + step < len(stories):
        legs = [leg for one in piers for leg in one.legs]
        others = (one for one in stories[index + step].all_walls if one.placed)
        piers = [one for one in others if any(legs_overlap(leg, other) for leg in one.legs for other in legs)]
        if not piers:
            break
        index += step
    return index


def _overhang_in(stories: tuple[Story, ...], index: int, pier: Pier) -> float | None:
    """The lowest story stands on the foundation. None if the walls' legs or places are too little known to tell."""
    if not index:
        return 0.0
    below = stories[index - 1].all_walls
    if not _is_located(pier):
        return None
    distance = overhang(pier, tuple(filter(_is_located, below)))
    is_doubtful = any(not one.placed or (not one.legs_known and overlapping(one.box, pier.box)) for one in below)
    is_doubtful = is_doubtful or any(one.name == pier.name and not one.legs_known for one in below)
    return None if distance and is_doubtful else distance


def _is_located(pier: Pier) -> bool:
    return pier.placed and pier.legs_known


def _concrete(legs: Iterable[Rectangle]) -> shapely.Geometry:
    polygons = [shapely.Polygon(leg.corners) for leg in legs]
    return shapely.union_all(shapely.buffer(polygons, _TOLERANCE / 10, join_style="mitre"))


def _through_corners(line: Rectangle) -> Rectangle:
    """A center line stops at the middle of the wall that it meets, but its concrete goes on to the far face."""
    half = line.thickness / 2
    return replace(line, start=line.point(-half, 0), end=line.point(line.length + half, 0))


def overhang(pier: Pier, others: tuple[Pier, ...]) -> float:
    """The greatest distance in plan from a pier's concrete to that of `others`; zero if it lies within them."""
    if pier in others:
        return 0.0
    under: list[Rectangle] = [leg for one in others for leg in one.legs]
    if not under:
        return max(leg.length for leg in pier.legs)
    if len(pier.lines) > 1:  # walls of different piers that meet under its corner fill that corner too
        lines = [line for one in others for line in one.lines]
        under += [_through_corners(a) for a in lines if any(touching(a, b) and not are_parallel(a, b) for b in lines)]
    # Over an opening the farthest point is no corner, so the outline is sampled along its length.
    points = shapely.points(shapely.get_coordinates(shapely.segmentize(_concrete(pier.legs).boundary, 0.05)))
    distance = float(shapely.distance(points, _concrete(under)).max())
    return round(distance, 9) if distance > (_DRAWN_TOLERANCE if pier.lines else _TOLERANCE) else 0.0
