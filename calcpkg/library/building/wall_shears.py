"""The shear of every leg of a building in each earthquake load case, from the results of any analysis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcpkg.analysis.members import Array
from calcpkg.errors import InputError, did_you_mean
from calcpkg.library.forces.results import ResultsValue
from calcpkg.readers.names import folded, listed
from calcpkg.structure.building import Pier, Story
from calcpkg.structure.connections import center_lines
from calcpkg.structure.legs import Leg
from calcpkg.structure.results import ResultRows


@dataclass(frozen=True, eq=False)
class CaseShears:
    """One load case. Its keys are folded names, and its shears are along x and y."""

    name: str
    is_unsigned: bool
    piers: dict[tuple[str, ...], Array]  # by story and pier, in axes that are turned by `turns`
    stories: dict[tuple[str, ...], Array]  # empty if the analysis has no story forces
    turns: dict[tuple[str, ...], float]

    def story_shear(self, story: Story, axis: int) -> float:
        """That of the analysis, or else the sum over the piers."""
        if (known := self.stories.get((folded(story.name),))) is not None:
            return abs(float(known[axis]))
        return abs(sum(self._along(place, axis) for place in self.piers if place[0] == folded(story.name)))

    def _along(self, place: tuple[str, ...], axis: int) -> float:
        parts = _rotation(self.turns.get(place, 0))[axis] * self.piers[place]
        return float(np.abs(parts).sum() if self.is_unsigned else parts.sum())

    def leg_shears(self, story: Story, axis: int) -> dict[tuple[str, Leg], float]:
        """Along each leg, by its pier and itself. The walls with no label take what the piers leave of the story's."""
        found: dict[tuple[str, Leg], float] = {}
        for pier in story.piers:
            if (place := (folded(story.name), folded(pier.name))) not in self.piers:
                raise InputError(f"{self.name} has no forces for pier {pier.name} at {story.name}")
            found |= self._shared([pier], self.piers[place], self.turns.get(place, 0), axis)
        if story.walls:
            if (total := self.stories.get((folded(story.name),))) is None:
                raise InputError(f"{story.name} has walls with no pier label, whose shear needs the story forces")
            rest = total[axis] - sum(shear * leg.along[axis] for (_, leg), shear in found.items())
            others = self._shared(story.walls, abs(rest) * np.eye(2)[axis], 0, axis)
            found |= {key: shear * np.sign(rest) for key, shear in others.items()}
        return found

    def _shared(self, piers: Sequence[Pier], shear: Array, turn: float, axis: int) -> dict[tuple[str, Leg], float]:
        """Legs that move together share a shear by their areas. One with no sign acts with the earthquake."""
        legs = [(pier.name, leg) for pier in piers for leg in center_lines(pier)]
        in_plan = np.array([leg.along for _, leg in legs])
        directions = in_plan @ _rotation(turn)
        weighted = directions * [[leg.area] for _, leg in legs]
        shares = weighted @ np.linalg.pinv(directions.T @ weighted, rcond=1e-3)
        forces = np.abs(shares) @ shear * np.sign(in_plan[:, axis]) if self.is_unsigned else shares @ shear
        return dict(zip(legs, forces.tolist(), strict=True))


def _rotation(turn: float) -> Array:
    return np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])


def earthquake_cases(analysis: ResultsValue, names: Sequence[str] | None, axis: int, base: Story) -> list[CaseShears]:
    """The cases that are named, or else the seismic ones whose shear in the story `base` is mainly along the axis."""
    results, word = analysis.results, f"E_{'xy'[axis]}"
    if "pier forces" not in results.rows:
        raise InputError("the analysis has no pier forces, which give the force into each wall")
    known = {folded(case.name): case for case in results.cases}
    for name in names or ():
        if folded(name) not in known:
            offered = [case.name for case in results.cases]
            raise InputError(f'there is no load case "{name}"', hint=did_you_mean(name, offered) or listed(offered))
    exported = set(results.rows["pier forces"].case.tolist())
    seismic = [c for c in results.cases if c.is_seismic and c.case_type != "combination" and c.name in exported]
    cases = [_case(analysis, case.name) for case in ([known[folded(name)] for name in names] if names else seismic)]
    along = [case for case in cases if case.story_shear(base, axis) >= 0.99 * case.story_shear(base, 1 - axis)]
    if names and (wrong := [case.name for case in cases if case not in along]):
        raise InputError(f"{word} names {listed(wrong)}, whose shear is mainly along {'YX'[axis]}")
    if not (along := [case for case in along if case.story_shear(base, axis) > 0]):
        hint = f'name the load cases in the block, as in {word} = ["EQ{"XY"[axis]}"]'
        raise InputError(f"the analysis has no earthquake along {'XY'[axis]} with a shear at {base.name}", hint=hint)
    return along


def _case(analysis: ResultsValue, name: str) -> CaseShears:
    piers, stories = analysis.results.rows["pier forces"], analysis.results.rows.get("story forces")
    is_unsigned = any(piers.step[piers.case == name])  # a spectrum, or an envelope
    turns = {tuple(map(folded, place)): turn for place, turn in (analysis.turns or {}).items()}
    by_story = _largest(stories, name, ("story",), is_unsigned) if stories else {}
    return CaseShears(name, is_unsigned, _largest(piers, name, ("story", "pier"), is_unsigned), by_story, turns)


def _largest(rows: ResultRows, case: str, keys: Sequence[str], is_unsigned: bool) -> dict[tuple[str, ...], Array]:
    """Of the rows of each member, such as its top and bottom."""
    found: dict[tuple[str, ...], Array] = {}
    shears = np.nan_to_num(np.column_stack([rows.values["V_x"], rows.values["V_y"]]))
    for row in np.flatnonzero(rows.case == case):
        place = tuple(folded(rows.members[key][row]) for key in keys)
        before, own = found.get(place, np.zeros(2)), np.abs(shears[row]) if is_unsigned else shears[row]
        found[place] = np.where(np.abs(own) > np.abs(before), own, before)
    return found
