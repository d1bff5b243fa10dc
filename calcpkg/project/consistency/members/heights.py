"""A wall's height, its number of stories and its clear height, against the project's stories."""

from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.project.consistency.gathering import (
    BASE_SHEAR,
    BUILDING,
    STORY_FORCES,
    SYSTEM,
    Project,
    building_of,
)
from calcpkg.project.consistency.loads.heights import PENTHOUSE, heights_of, levels, main_roof
from calcpkg.project.consistency.members.faults import Fault, contradiction, member_rule
from calcpkg.project.consistency.members.identity import typed_members
from calcpkg.project.consistency.members.stories import Level, elevations_for, extent, levels_of
from calcpkg.project.consistency.places import exports, section_properties
from calcpkg.project.consistency.stated import (
    Stated,
    agree,
    cite,
    if_above,
    if_below,
    stated,
    warning,
)
from calcpkg.project.records import SheetRecord

# A wall may run past the structural height, into basements or a penthouse, by the greater of these: a share and meters.
_OVERRUN = 0.25, 6.0
_FLOOR_DEPTH = 0.15, 0.9  # likewise, the most that is taken for a floor whose depth is not known
_CLEAR = 0.95  # a clear height may be this share of that below the slab


def wall_heights(project: Project) -> Iterator[Notice]:
    """A wall that seems taller has less drift. One that seems lower is squat, and takes no amplified shear."""
    context, walls = project.context, project.typed("aci318/")
    heights = heights_of(project.typed(BUILDING, STORY_FORCES, SYSTEM, BASE_SHEAR))
    own = [one for wall in walls for one in _height_of(wall)]
    if not heights or not own:
        return
    tallest = max(heights, key=lambda one: one.size)
    reach = tallest.size + max(_OVERRUN[0] * tallest.size, _OVERRUN[1], _basements(project) + PENTHOUSE)
    for one in own:
        yield from if_above(context, one, [tallest], share=reach / tallest.size)
    buildings = [one for one in heights if one.run.sheet == BUILDING]
    if buildings and all(any(agree(one.size, other.size) for other in buildings) for one in heights):
        shortest = [one.resized(_shortest_pier(one.run), "a shortest pier of h_w") for one in buildings]
        for one in own:
            yield from if_below(context, one, shortest, share=0.9 if one.name == "h_w" else 0.5)
    else:  # some walls may stop lower, but hardly all
        yield from if_below(context, max(own, key=lambda one: one.size), heights, "no wall is taller", 0.75)


def _height_of(wall: SheetRecord) -> list[Stated]:
    """The wall's height where it was given, and else that above its critical section."""
    return stated([wall] if "h_w" not in wall.defaults else [], "h_w") or stated([wall], "h_wcs", "max")


def _basements(project: Project) -> float:
    return max(
        (-found.building.stories[0].bottom for run in project.of(BUILDING) if (found := building_of(run))), default=0
    )


def _shortest_pier(run: SheetRecord) -> float:
    building = building_of(run)
    tops = {
        pier.name: story.top for story in (building.building.above_base if building else ()) for pier in story.piers
    }
    return min(tops.values(), default=0)


def wall_stories(project: Project) -> Iterator[Notice]:
    """Too few stories lessen the dynamic amplification of the shear."""
    described = heights_of(project.typed(BUILDING, STORY_FORCES))
    for one in stated([run for run in project.typed("aci318/") if "n_s" not in run.defaults], "n_s"):
        if (h_wcs := one.run.number("h_wcs")) is not None:
            h_w = None if "h_w" in one.run.defaults else one.run.number("h_w")
            counts = [(_stories_within(other, h_w, h_wcs), other.run) for other in described]
            if counts and one.size < (least := min(counts, key=lambda pair: pair[0]))[0]:
                message = (
                    f"{one.text(project.context)}, but {cite(least[1], 'h_x')} has {least[0]} stories within h_wcs"
                )
                yield warning(one.run, "n_s", "n_s_differs", message)


def _stories_within(height: Stated, h_w: float | None, h_wcs: float) -> int:
    """The floors above a wall's critical section. Without h_w, it may end at the roof or start at the base."""
    tops, roof = levels(height.run), main_roof(height).size
    if tops is None:
        return 0
    slack = 0.5 * np.diff(tops, prepend=0).min()
    ends = [min(end, height.size) for end in ([h_w] if h_w else [h_wcs, height.size])]
    return min(int(((end - h_wcs + slack < tops) & (tops <= min(end, roof) + 0.1 * slack)).sum()) for end in ends)


@member_rule
def clear_heights(project: Project) -> Iterator[Fault]:
    """Too small a clear height hides a wall's slenderness, and lets its boundary be too thin."""
    exported = {
        place: (Level(None, 0, height), f"the section properties in {forces.table.source}")
        for forces in exports(project)
        for place, height in section_properties(forces, "height", project).items()
    }
    for wall in typed_members(project):
        if not (h_u := wall.number("h_u")):
            continue
        found = [(level, one.where) for one in elevations_for(project, wall) for level in levels_of(project, wall, one)]
        found = found or [exported[place] for place in wall.places if place in exported]
        if found and all(h_u < _least_clear_height(level) for level, _ in found):
            level, where = min(found, key=lambda pair: pair[0].height)
            yield contradiction(project, wall, "h_u", f"by {where} its story has a height of", level.height, "height")


def _least_clear_height(level: Level) -> float:
    if level.slab is None:
        return level.height - max(_FLOOR_DEPTH[0] * level.height, _FLOOR_DEPTH[1])
    return _CLEAR * (level.height - level.slab)


@member_rule
def pier_heights(project: Project) -> Iterator[Fault]:
    """A wall that names its pier is held to that pier's own height, less a penthouse."""
    for wall in typed_members(project):
        if wall.name and (h_w := wall.number("h_w")):
            extents = [
                (own, one.where)
                for one in elevations_for(project, wall)
                if one.building and (own := extent(project, wall.name, one))
            ]
            heights = [(top - max(bottom, 0), where) for (bottom, top), where in extents]
            if heights and h_w < (least := min(heights))[0] - min(PENTHOUSE, 0.25 * least[0]):
                yield contradiction(project, wall, "h_w", f"its pier in {least[1]} has a height of", least[0], "height")


RULES = (pier_heights, wall_heights, wall_stories, clear_heights)
