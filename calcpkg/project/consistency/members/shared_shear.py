"""Adds up the wall segments that share a lateral force, for the limit of ACI 318 18.10.4.4 on them all.

Segments are grouped by story and by the direction in their tags. A group that takes in segments of another force
cannot fail where each force's own segments pass, so a doubt puts them together.
"""

import re
from collections.abc import Iterator

import numpy as np

from calcpkg.language.scope import qualified
from calcpkg.language.values import Value, objects
from calcpkg.library.building.values import plain
from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.members.identity import DesignedMember, typed_members
from calcpkg.project.consistency.outcomes import SheetCall
from calcpkg.project.consistency.pairing import direction_in
from calcpkg.project.consistency.places import Floats
from calcpkg.project.consistency.stated import ROUNDING
from calcpkg.project.files.sheets import SHIPPED

_STORY_IN_A_TAG = re.compile(r"(?:^|_)((?:l|level|story|storey|floor)_?\d+)(?:_|$)")


def shared_shear(project: Project) -> Iterator[SheetCall]:
    """One sheet for each direction, for the story that is nearest its limit."""
    segments = [one for one in typed_members(project, "aci318/wall_shear") if _area(one) and one.number("phi")]
    groups: dict[str | None, dict[str | None, list[DesignedMember]]] = {}
    for one in {(one.record, one.index): one for one in segments if one.value("shared")}.values():
        tagged = _STORY_IN_A_TAG.search(one.record.scope.casefold())
        story = one.story or (tagged[1] if tagged else None)
        groups.setdefault(direction_in(one.record.scope), {}).setdefault(story, []).append(one)
    if not groups or _has_own_check(project):
        return
    wholes = [one for one in segments if not one.value("shared")]
    for stories in groups.values():
        open_groups = [own for own in stories.values() if len(own) > 1 and not any(_covers(one, own) for one in wholes)]
        if worst := max(open_groups, key=_usage, default=None):
            last = worst[-1].record
            yield SheetCall("aci318/shared_shear", qualified(last.scope, "together"), _inputs(worst), last.source)


def _has_own_check(project: Project) -> bool:
    checks = (check for check in project.checks.values() if "18.10.4.4" in check.remark.clause)
    return any(not check.source.file.startswith(SHIPPED) for check in checks)


def _covers(whole: DesignedMember, group: list[DesignedMember]) -> bool:
    """Whether a block that is not shared has the group's shear on no more than its area."""
    has_shear = (whole.peak("V_e") or 0) >= (1 - ROUNDING) * _shears(group).sum()
    return has_shear and _area(whole) <= (1 + ROUNDING) * sum(map(_area, group))


def _area(segment: DesignedMember) -> float:
    return (segment.number("A_cw") or 0) * (segment.number("n_w") or 1)


def _shears(group: list[DesignedMember]) -> Floats:
    """Each segment's shear in the combination with the largest sum; or its own largest, if their rows do not pair."""
    rows = [np.abs(shears) if (shears := one.rows("V_e")) is not None else np.zeros(1) for one in group]
    names = {None if (case := one.rows("case")) is None else tuple(case) for one in group}
    if len({len(own) for own in rows}) > 1 or len(names) > 1:
        return np.array([own.max() for own in rows])
    return np.array(rows)[:, np.sum(rows, axis=0).argmax()]


def _usage(group: list[DesignedMember]) -> float:
    strengths = (
        (one.number("phi") or 0) * (one.number("alpha_sh") or 1) * (one.number("f'_c") or 0) ** 0.5 * _area(one)
        for one in group
    )
    return float(_shears(group).sum() / sum(strengths))


def _inputs(group: list[DesignedMember]) -> dict[str, Value]:
    return {
        "pier": objects([one.scope for one in group]),
        "V_e": plain(_shears(group), "N"),
        "A_cv": plain([_area(one) for one in group], "m^2"),
        "f'_c": plain([one.number("f'_c") or 0 for one in group], "Pa"),
        "phi": plain([one.number("phi") or 0 for one in group]),
        "alpha_sh": plain([one.number("alpha_sh") or 1 for one in group]),
    }


RULES = (shared_shear,)
