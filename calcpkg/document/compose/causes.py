"""Failures grouped by cause, and checks grouped by limit state."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from calcpkg.document.compose.members import ListedMember, MemberSet, worst_of
from calcpkg.language.steps import CheckResult
from calcpkg.project.choosing import cause_of

LIMIT_STATES = ("flexure", "shear", "boundary")
OTHER = "other"
_WORDS = {"shear": "shear|sliding|torsion", "flexure": "flexur|moment|axial|bending"}

Owners = Mapping[str, tuple[MemberSet, ListedMember]]  # by the name of each check of a schedule


@dataclass(frozen=True, eq=False)
class Cause:
    """The failures of one requirement in one kind of member."""

    number: int  # from 1, the worst first
    members: MemberSet | None  # None outside the schedules
    checks: tuple[CheckResult, ...]
    worst: CheckResult


def causes_of(checks: Iterable[CheckResult], owners: Owners) -> list[Cause]:
    groups: dict[tuple[MemberSet | None, object, str], list[CheckResult]] = {}
    for check in checks:
        if not check.passed:
            members = owners[check.name][0] if check.name in owners else None
            groups.setdefault((members, cause_of(check), check.status), []).append(check)
    found = [(members, own, worst) for (members, _, _), own in groups.items() if (worst := worst_of(own))]
    found.sort(key=lambda one: (one[2].status == "fail", not one[2].detailing, one[2].severity), reverse=True)
    return [Cause(number, members, tuple(own), worst) for number, (members, own, worst) in enumerate(found, 1)]


def limit_state(check: CheckResult) -> str:
    """One of LIMIT_STATES, or OTHER. A detailing rule has one only if it is for a boundary element."""
    if re.search(r"\b18\.10\.6\.[2-4]", check.remark.clause):
        return "boundary"
    words = "" if check.detailing else f"{check.remark.description or check.rule}".casefold()
    return next((state for state, pattern in _WORDS.items() if re.search(pattern, words)), OTHER)


def is_explained(check: CheckResult) -> bool:
    """Whether it fails with no numbers, so that the name of its row is all there is to say of it."""
    return not check.passed and check.ratio is None and check.demand is None and " " in check.row_label


def worst_by_cause(checks: Iterable[CheckResult]) -> list[CheckResult]:
    """The worst of each requirement, in the order that the requirements first appear."""
    groups: dict[object, list[CheckResult]] = {}
    for check in checks:
        groups.setdefault(cause_of(check), []).append(check)
    return [worst for group in groups.values() if (worst := worst_of(group))]
