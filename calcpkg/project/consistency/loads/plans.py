"""Holds a redundancy factor that rests on a regular plan with perimeter walls against the building's description."""

from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.project.consistency.gathering import BUILDING, SYSTEM, Project, building_of, is_true
from calcpkg.project.consistency.stated import warning
from calcpkg.structure.building import Building, Floor
from calcpkg.structure.legs import Point

_PERIMETER = 0.2  # a wall within this share of the plan's width from an edge may count as on the perimeter
# By edition: the shares beyond which a re-entrant corner and a floor's openings are irregular (Table 12.3-1).
_LIMITS = {2016: (0.15, 0.5), 2022: (0.2, 0.25)}


def regular_plan(project: Project) -> Iterator[Notice]:
    described = [value for run in project.of(BUILDING) if (value := building_of(run))]
    limits = _LIMITS.get(project.year("asce") or 0)
    if len(described) != 1 or not limits or not described[0].building.has_plates:
        return
    building, place = described[0].building, described[0].places["stories"]
    has_frames = any(str(system.values.get("framing")).startswith("dual") for system in project.of(SYSTEM))
    for run in project.of("asce7/redundancy"):
        if not is_true(run, "by_perimeter") or is_true(run, "by_removal"):
            continue
        for floor in dict.fromkeys(story.floor for story in building.above_base):
            if fault := _irregularity(floor, *limits):
                message = f"regular is true, but the floor {floor.name} of the building at {place} has {fault}"
                yield warning(run, "regular", "irregular_plan", f"{message} (ASCE 7 Table 12.3-1)")
                break
        if not has_frames and (bays := _perimeter_bays(building)) < 2:
            message = f"the walls at {place} make only {bays:.2g} bays on one side of the perimeter, not 2"
            yield warning(run, "n_perimeter", "perimeter_bays", f"{message} (ASCE 7 12.3.4.2)")


def _irregularity(floor: Floor, corner_limit: float, opening_limit: float) -> str:
    corners = np.array(floor.outline)
    arriving = corners - np.roll(corners, 1, axis=0)
    leaving = np.roll(arriving, -1, axis=0)
    turns = arriving[:, 0] * leaving[:, 1] - arriving[:, 1] * leaving[:, 0]
    projections = np.maximum(np.abs(arriving), np.abs(leaving)) / np.ptp(corners, axis=0)
    # A corner turns against the outline's sense, and by more than 45 degrees.
    is_reentrant = turns * np.sign(_area(floor.outline)) < -np.abs((arriving * leaving).sum(axis=1))
    if (projections[is_reentrant].min(axis=1) > corner_limit + 1e-9).any():
        return "a re-entrant corner"
    share = sum(abs(_area(opening)) for opening in floor.openings) / abs(_area(floor.outline))
    return f"openings of {share:.0%} of its area" if share > opening_limit + 1e-9 else ""


def _area(corners: tuple[Point, ...]) -> float:
    """Positive if they run counterclockwise."""
    x, y = np.array(corners).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def _perimeter_bays(building: Building) -> float:
    """The fewest on any side of the lowest story. The sides are those of the roof, which a podium does not move."""
    story, box = building.above_base[0], building.above_base[-1].floor.box
    legs = [leg for pier in story.piers for leg in pier.legs]
    lengths = []
    for across in (0, 1):
        low, width = box[across], box[across + 2] - box[across]
        places = [((leg.center[across] - low) / width, leg.length) for leg in legs if leg.axis != across]
        lengths.append(sum(length for place, length in places if place <= _PERIMETER))
        lengths.append(sum(length for place, length in places if place >= 1 - _PERIMETER))
    return round(min(lengths) / story.height, 9)


RULES = (regular_plan,)
