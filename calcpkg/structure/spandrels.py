"""A spandrel with its bars, and the wall that those bars are embedded in."""

from collections.abc import Mapping
from dataclasses import dataclass

from calcpkg.structure.building import Building, Spandrel, Story
from calcpkg.structure.connections import are_parallel
from calcpkg.structure.legs import Rectangle
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars, MemberMaterials

_TOLERANCE = 1e-3  # m


@dataclass(frozen=True)
class SpandrelDesign:
    bars: DiagonalBars | FrameBars
    materials: MemberMaterials


@dataclass(frozen=True)
class Embedment:
    """The wall behind one end of a spandrel, on the spandrel's center line. Lengths are in meters."""

    story: str
    pier: str
    length: float
    width: float  # twice the distance from the center line to the nearer face


@dataclass(frozen=True)
class SpandrelStory:
    """A spandrel at one floor. Diagonal bars reach into the story above as well as into its own."""

    story: Story
    spandrel: Spandrel
    design: SpandrelDesign | None  # a basement may have none
    beside: tuple[Embedment, ...]  # at each end
    above: tuple[Embedment, ...]  # at those ends where a wall stands on the floor


def place_spandrels(building: Building, designs: Mapping[tuple[str, str], SpandrelDesign]) -> tuple[SpandrelStory, ...]:
    """Every spandrel, from the lowest story up. `designs` is keyed by the names of a story and a spandrel."""
    stories = building.stories
    return tuple(
        SpandrelStory(
            story,
            beam,
            designs.get((story.name, beam.name)),
            _embedments(beam, story),
            _embedments(beam, stories[index + 1]) if index + 1 < len(stories) else (),
        )
        for index, story in enumerate(stories)
        for beam in story.beams
    )


def _embedments(beam: Spandrel, story: Story) -> tuple[Embedment, ...]:
    lines = (
        Rectangle(beam.name, near, far, beam.width) for near, far in ((beam.end, beam.start), (beam.start, beam.end))
    )
    return tuple(one for line in lines if beam.placed and (one := _embedment(line, story)))


def _embedment(line: Rectangle, story: Story) -> Embedment | None:
    """Follows a center line on from its end, through each leg that it meets without a gap."""
    crossed = []
    for pier in story.all_walls:
        for leg in pier.legs if pier.placed and pier.legs_known else ():
            if (chord := leg.chord(line, _TOLERANCE)) and chord[1] > line.length + _TOLERANCE:
                near, far = (at - line.length for at in chord)
                _, right, _, left = line.box_of(leg)
                is_in_line = are_parallel(line, leg)
                room = leg.thickness / 2 - abs(leg.place_of(line.end)[1]) if is_in_line else min(-right, left)
                crossed.append((near, far, max(room, 0), is_in_line, pier.name))
    length, passed = 0.0, []
    for near, far, room, in_line, name in sorted(crossed):
        if near < length + _TOLERANCE:
            length = max(length, far)
            passed.append((not in_line, room, name))
    if not passed:
        return None
    _, room, name = min(passed)  # the thinnest leg in line, or else the cross wall
    return Embedment(story.name, name, round(length, 9), round(2 * room, 9))
