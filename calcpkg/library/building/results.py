"""The check model's load cases as analysis results."""

from collections.abc import Callable, Mapping

import numpy as np

from calcpkg.analysis.members import Array
from calcpkg.language.values import objects
from calcpkg.library.building.values import CaseValue
from calcpkg.structure.results import UNSIGNED, ResultRows

_SECTION_FORCES = ("P", "V_x", "V_y", "T", "M_x", "M_y")
# Forces below this share of the largest in their case are round-off.
_ROUND_OFF = 1e-9

# For one load case: the members, the places within them, the names of the values, and those values by row.
Rows = tuple[dict[str, list[str]], dict[str, list[str]], tuple[str, ...], Array]


def result_rows(what: str, cases: Mapping[str, CaseValue]) -> ResultRows:
    """One of TABLES, with the rows of each case in turn."""
    parts = [TABLES[what](case) for case in cases.values()]
    members, places, names, first = parts[0]
    types = [case.case_type for case in cases.values()]
    numbers = np.concatenate([_without_round_off(part[3]) for part in parts])
    return ResultRows(
        title=f"the model's {what}",
        members={key: np.tile(objects(column), len(cases)) for key, column in members.items()},
        case=np.repeat(objects(list(cases)), len(first)),
        case_type=np.repeat(objects(types), len(first)),
        step=np.repeat(objects([UNSIGNED if one == "spectrum" else "" for one in types]), len(first)),
        places={key: np.tile(objects(column), len(cases)) for key, column in places.items()},
        values=dict(zip(names, numbers.T, strict=True)),
    )


def _without_round_off(numbers: Array) -> Array:
    return np.where(np.abs(numbers) < _ROUND_OFF * np.abs(numbers).max(initial=0), 0.0, numbers)


def _stories(case: CaseValue, times: int = 1) -> dict[str, list[str]]:
    return {"story": [story.name for story in case.model.frame.stories for _ in range(times)]}


def _pier_forces(case: CaseValue) -> Rows:
    rows = [(story.name, pier.name) for story in case.model.frame.stories for pier in story.piers for _ in range(2)]
    names = {"story": [story for story, _ in rows], "pier": [pier for _, pier in rows]}
    return (
        names,
        {"location": ["Bottom", "Top"] * (len(rows) // 2)},
        _SECTION_FORCES,
        case.response.pier_forces.reshape(-1, 6),
    )


def _leg_forces(case: CaseValue) -> Rows:
    rows = [(story, pier, leg) for story in case.model.frame.stories for pier in story.all_walls for leg in pier.legs]
    names = {key: [row[index].name for row in rows] for index, key in enumerate(("story", "pier", "leg"))}
    return names, {}, ("V",), case.response.leg_shears


def _spandrel_forces(case: CaseValue) -> Rows:
    rows = [(story.name, beam.name) for story in case.model.frame.stories for beam in story.beams for _ in range(2)]
    names = {"story": [story for story, _ in rows], "spandrel": [beam for _, beam in rows]}
    forces = ("P", "V", "M", "T", "V_minor", "M_minor")
    # Within a rigid floor a beam neither stretches nor bends sideways, and the model gives it no torsion.
    numbers = np.pad(case.response.beam_forces.reshape(-1, 2), ((0, 0), (1, 3)))
    return names, {"location": ["Left", "Right"] * (len(rows) // 2)}, forces, numbers


def _story_forces(case: CaseValue) -> Rows:
    forces = case.response.story_forces[..., 0]
    return _stories(case), {"location": ["Bottom"] * len(forces)}, _SECTION_FORCES, forces


def _base_reactions(case: CaseValue) -> Rows:
    return {}, {}, _SECTION_FORCES, case.response.story_forces[:1, :, 0]


def _story_drifts(case: CaseValue) -> Rows:
    """As in ETABS, the largest anywhere on the floor."""
    heights = np.array([story.height for story in case.model.frame.stories])
    ratios = np.abs(case.response.drifts[..., 0]).max(axis=2) / heights[:, None]
    return _stories(case, 2), {"direction": ["X", "Y"] * len(heights)}, ("drift",), ratios.reshape(-1, 1)


def _displacements(case: CaseValue) -> Rows:
    numbers = np.column_stack([case.response.displacements[:, :, 0, 0], case.response.twists])
    return _stories(case) | {"diaphragm": ["D1"] * len(numbers)}, {}, ("u_x", "u_y", "r_z"), numbers


TABLES: dict[str, Callable[[CaseValue], Rows]] = {
    "pier forces": _pier_forces,
    "leg forces": _leg_forces,
    "spandrel forces": _spandrel_forces,
    "story forces": _story_forces,
    "base reactions": _base_reactions,
    "story drifts": _story_drifts,
    "displacements": _displacements,
}
