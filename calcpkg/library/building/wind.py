"""What the wind's load cases need of the check model."""

import numpy as np

from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Forces
from calcpkg.language.values import Table, cells
from calcpkg.library.building.check_model import Direction, static_case
from calcpkg.library.building.values import CaseSet, CaseValue, ModelValue, plain
from calcpkg.units.quantity import Quantity


@builtin(private=True)
def named_cases(**cases: CaseValue) -> CaseSet:
    """Load cases with their names, to give to `model_results` together."""
    return CaseSet(cases)


@builtin(private=True)
def face_case(model: ModelValue, direction: Direction, F_x: Forces) -> CaseValue:
    """The response to a force at the middle of each floor's width across it."""
    across = "YX".index(direction)
    middles = np.array([np.mean(story.floor.box[across::2]) for story in model.frame.stories])
    # A force along +x that passes north of the center turns the floor clockwise.
    arms = (middles - model.frame.centers[:, across]) * (-1 if across else 1)
    return static_case(model, direction, F_x, plain(F_x.si * arms, "N-m"))


@builtin(private=True)
def shear_center_offset(model: ModelValue, direction: Direction) -> Quantity:
    """How far forces must be moved from the centers of mass for a floor not to twist, at the floor where that is most.

    The forces are those of a sway that grows evenly with height.
    """
    forces = model.vibration.masses[:, 0] * [story.top for story in model.frame.stories]
    pushed = static_case(model, direction, plain(forces, "N"))
    twisted = static_case(model, direction, plain(0 * forces, "N"), plain(forces, "N-m"))
    return plain(np.abs(pushed.response.twists / twisted.response.twists).max().round(9), "m")


@builtin(private=True)
def largest_drift(cases: CaseSet, shares: Table, direction: Direction) -> Quantity:
    """Each story's largest drift at an edge, over the rows of `shares`: factors on the cases, each with either sign."""
    names = [name for name in cases.cases if name in shares.columns]
    drifts = np.array([cases.cases[name].response.drifts[:, "XY".index(direction), 1:, 0] for name in names])
    factors = np.array([cells(shares.columns[name]) for name in names])
    return plain(np.einsum("cr,cse->sre", np.abs(factors), np.abs(drifts)).max(axis=(1, 2)), "m")
