"""Reads a building's spandrels: each by a point of its opening, by its ends, or by its span alone."""

from collections.abc import Mapping, Sequence

from calcpkg.library.building.entries import InputEntry, Keys, keys_by_story
from calcpkg.library.building.floors import Grid
from calcpkg.structure.beam_ends import beam_between, beam_through
from calcpkg.structure.building import Spandrel, Story
from calcpkg.structure.connections import legs_overlap
from calcpkg.structure.legs import Rectangle

MAX_BEAMS = 20_000  # over all stories

_STEPPED = ("depth", "width", "ends", "span", "angle")


def read_beams(entries: Mapping[str, InputEntry], stories: Sequence[Story], grid: Grid) -> dict[str, list[Spandrel]]:
    """The spandrels of each story, by its name."""
    by_name = {story.name: story for story in stories}
    beams: dict[str, dict[str, Spandrel]] = {name: {} for name in by_name}
    for name, entry in entries.items():
        for part in entry.parts():
            for story, keys in keys_by_story(_keys(part), list(by_name), _STEPPED).items():
                if name in beams[story]:
                    raise part.error(f"beam {name} is given twice in story {story}", "ranges must not overlap")
                beams[story][name] = _read_beam(name, keys, by_name[story], grid, list(beams[story].values()))
        if sum(map(len, beams.values())) > MAX_BEAMS:
            raise entry.error(f"the limit is {MAX_BEAMS:,} beams in all stories")
    return {story: list(own.values()) for story, own in beams.items()}


def _keys(entry: InputEntry) -> Keys:
    if "ends" in entry.table():
        return entry.fields(("ends", "width", "depth"), ("stories",))
    if "span" in entry.table():
        return entry.fields(("span", "width", "depth"), ("angle", "stories"))
    return entry.fields(("at", "depth"), ("width", "stories"))


def _read_beam(name: str, keys: Keys, story: Story, grid: Grid, others: Sequence[Spandrel]) -> Spandrel:
    if "at" in keys:
        return _through_point(name, keys, story, grid, others)
    width, depth = keys["width"].measure("width"), keys["depth"].measure("size")
    if "ends" in keys:
        return beam_between(Rectangle(name, *grid.line(keys["ends"]), width), depth, story.piers, story.walls)
    line = Rectangle(name, (0, 0), (keys["span"].measure("size"), 0), width)
    line = line.turned(keys["angle"].degrees() if "angle" in keys else 0)
    return Spandrel(name, line.start, line.end, width, depth, ("", ""), placed=False)


def _through_point(name: str, keys: Keys, story: Story, grid: Grid, others: Sequence[Spandrel]) -> Spandrel:
    at, depth = grid.point(keys["at"]), keys["depth"].measure("depth")
    width = keys["width"].measure("thickness") if "width" in keys else None
    if depth >= story.height:
        raise keys["depth"].error(f"beam {name} is as deep as story {story.name} is high")
    if (beam := beam_through(name, at, story.piers, depth, width)) is None:
        raise keys["at"].error(
            f"beam {name} meets no wall at one or both ends in story {story.name}",
            "`at` is a point in the opening, within the thickness of the walls that the beam joins",
        )
    if twin := next((one for one in others if one.placed and legs_overlap(beam.rectangle, one.rectangle)), None):
        raise keys["at"].error(f"beam {name} overlaps beam {twin.name} in story {story.name}")
    return beam
