"""Each spandrel in each story, from its section properties or else from the model's panels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calcpkg.errors import Notice
from calcpkg.readers.etabs import cuts, properties
from calcpkg.readers.etabs.definitions import Place, place_of
from calcpkg.readers.etabs.job import JobStory, PierStory, Point3, SpandrelStory, WallLeg, WallPanel
from calcpkg.readers.names import folded
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows
from calcpkg.units.quantity import Quantity


def spandrel_stories(
    tables: Sequence[DataTable],
    panels: Sequence[WallPanel],
    stories: Sequence[JobStory],
    piers: Sequence[PierStory],
    forces: ResultRows | None,
    notices: list[Notice],
) -> list[SpandrelStory]:
    found = {place_of(one.story, one.spandrel): one for table in reversed(tables) for one in _listed(table)}
    listed_names = {name for _, name in found}
    for place, own in _groups(panels, stories).items():
        if (drawn := _drawn(own)) is None:
            continue
        if place in found and not np.allclose(_sizes(drawn), _sizes(found[place]), rtol=0.03):
            message = f"{drawn.spandrel} at {drawn.story} has other sizes here than at {found[place].source}"
            notices.append(Notice(f"{message}, which are the ones used", drawn.source, "files_differ"))
        if place[1] not in listed_names:
            found[place] = drawn
    loaded = set(map(place_of, forces.members["story"], forces.members["spandrel"])) if forces else set()
    by_story: dict[str, list[PierStory]] = {}
    for pier in piers:
        by_story.setdefault(folded(pier.story), []).append(pier)
    return [
        replace(
            one,
            piers=(_pier_at(one.left, by_story.get(place[0], ())), _pier_at(one.right, by_story.get(place[0], ()))),
            has_forces=place in loaded,
        )
        for place, one in found.items()
    ]


def _sizes(one: SpandrelStory) -> tuple[float, float]:
    return one.length, one.thickness


def _listed(table: DataTable) -> Iterator[SpandrelStory]:
    columns = {
        name: (column.array("m") if isinstance(column, Quantity) else column).tolist()
        for name, column in properties.spandrel_properties(table).items()
    }
    left, right = (
        list(zip(*(table.numbers(f"CG {end} {axis}", "m").tolist() for axis in "XYZ"), strict=True))
        if all(table.find(f"CG {end} {axis}") for axis in "XYZ")
        else [None] * len(table)
        for end in ("Left", "Right")
    )
    for row in range(len(table)):
        story, name, length, depth, thickness = (
            columns[key][row] for key in ("story", "spandrel", "length", "depth", "thickness")
        )
        if min(length, depth, thickness) <= 0:
            raise table.error("a spandrel's sizes must be positive", row)
        material = columns["material"][row] if "material" in columns else None
        yield SpandrelStory(
            story, name, length, depth, thickness, left[row], right[row], table.source(row), material or None
        )


def _groups(panels: Sequence[WallPanel], stories: Sequence[JobStory]) -> dict[Place, list[WallPanel]]:
    """ETABS counts a panel in the lower half of a story, such as a sill, with the spandrel of the floor under it."""
    below = {folded(upper.name): (lower, upper) for lower, upper in pairwise(stories)}
    groups: dict[Place, list[WallPanel]] = {}
    for panel in panels:
        if panel.spandrel and not panel.is_opening:
            story = panel.story
            if (pair := below.get(folded(story))) and pair[1].bottom is not None and pair[1].top is not None:
                is_sill = sum(cuts.height_range([panel])) < pair[1].bottom + pair[1].top - 2 * cuts.NEAR
                story = pair[0].name if is_sill else story
            groups.setdefault(place_of(story, panel.spandrel), []).append(replace(panel, story=story))
    return groups


def _drawn(panels: Sequence[WallPanel]) -> SpandrelStory | None:
    corners = [corner for panel in panels for corner in panel.corners]
    first = max(corners, key=lambda one: math.dist(one[:2], corners[0][:2]))
    last = max(corners, key=lambda one: math.dist(one[:2], first[:2]))
    thicknesses = [panel.thickness for panel in panels if panel.thickness]
    if math.dist(first[:2], last[:2]) <= cuts.NEAR or not thicknesses:
        return None
    (line,) = cuts.merged([WallLeg(first[:2], last[:2], min(thicknesses))])
    ends: list[Point3] = []
    depths = []
    for end in (line.start, line.end):
        heights = [z for x, y, z in corners if math.dist((x, y), end) <= cuts.NEAR]
        ends.append((*end, (min(heights) + max(heights)) / 2))
        depths.append(max(heights) - min(heights))
    depth = min((one for one in depths if one > cuts.NEAR), default=0.0)
    one = panels[0]
    if not depth:
        return None
    return SpandrelStory(
        one.story, one.spandrel or "", line.length, depth, line.thickness, ends[0], ends[1], one.source, one.material
    )


def _pier_at(end: Point3 | None, piers: Sequence[PierStory]) -> str | None:
    if end is None:
        return None
    for pier in piers:
        for leg in pier.top.legs if pier.top.centroid else ():
            along, across = cuts.along_and_across(leg, end[:2])
            if -2 * cuts.NEAR <= along <= leg.length + 2 * cuts.NEAR and abs(across) <= leg.thickness / 2 + cuts.NEAR:
                return pier.pier
    return None
