"""Puts the names of stories in order, from the lowest up."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.values import BuildingValue
from calcpkg.library.forces.records import PierShapeRecord
from calcpkg.project.results import ProjectResults
from calcpkg.readers.names import folded
from calcpkg.structure.building import Building

STORY_KEYS = ("story", "storey", "level", "floor")
_BELOW_GROUND = re.compile(r"(b|bs|bsmt|basement|cellar|ll|sub\w*|s[oó]tano)[\s_.-]*([0-9]{0,3})", re.IGNORECASE)
_ROOF = re.compile(r"(roof|rf|azotea|cubierta|techo)", re.IGNORECASE)


def story_key(key_names: Iterable[str]) -> int | None:
    """The position of the key that names a story."""
    return next((index for index, name in enumerate(key_names) if name.casefold() in STORY_KEYS), None)


def buildings_of(results: ProjectResults) -> list[Building]:
    values = (line.value for line in results.values.values())
    found = (value.building if isinstance(value, StructureValue) else value for value in values)
    return list({id(one.building): one.building for one in found if isinstance(one, BuildingValue)}.values())


def building_with(stories: Iterable[str], results: ProjectResults) -> Building | None:
    """The first of the project's buildings that has all these stories."""
    wanted = set(stories)
    return next((one for one in buildings_of(results) if wanted <= {story.name for story in one.stories}), None)


def story_order(stories: Iterable[str], results: ProjectResults) -> list[str]:
    """From the lowest up: as the project's building has them, or else an export's elevations, or else their names."""
    names = list(dict.fromkeys(stories))
    if not (building := building_with(names, results)):
        for record in results.context.records:
            if isinstance(record, PierShapeRecord) and set(map(folded, names)) <= record.elevations.keys():
                return [name for _, name in sorted((record.elevations[folded(one)], one) for one in names)]
    return lowest_first(names, building)


def lowest_first(stories: Iterable[str], building: Building | None = None) -> list[str]:
    """The order of the building; else that of first appearance, reversed if the names mostly tell of falling levels.

    Where the names put basements out of that order, they are moved to the bottom.
    """
    names = list(dict.fromkeys(stories))
    if building:
        return [story.name for story in building.stories if story.name in names]
    basements = sorted((name for name in names if _BELOW_GROUND.fullmatch(name)), key=lambda name: _level(name) or 0)
    above = [name for name in names if name not in basements]
    levels = [level for name in above if (level := _level(name)) is not None]
    falling = sum((upper > lower) - (upper < lower) for lower, upper in pairwise(levels)) < 0
    return basements + (above[::-1] if falling else above)


def _level(name: str) -> float | None:
    if below := _BELOW_GROUND.fullmatch(name):
        return -int(below[2] or 1)
    numbers = re.findall(r"(?:(?<!\w)[-−])?[0-9]{1,6}", name)
    return math.inf if _ROOF.fullmatch(name) else int(numbers[-1].replace("−", "-")) if numbers else None
