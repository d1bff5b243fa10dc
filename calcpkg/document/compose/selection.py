"""Which members of a set have their calculations printed, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calcpkg.document.compose.causes import Cause, is_explained
from calcpkg.document.compose.members import MemberSet, highest
from calcpkg.language.steps import CheckResult
from calcpkg.project.choosing import is_asked_for
from calcpkg.project.results import Member, ProjectResults, Schedule

CAUSES_IN_FULL = 3  # of a set. The worst members of further causes have only the lines that lead to their failures


@dataclass(frozen=True)
class Selected:
    # A member that was asked for is `whole` in itself. Any other refers to what has been worked before it.
    extent: Literal["whole", "full", "failures"]
    worst: tuple[CheckResult, ...]  # its failures that are each the worst of a cause


def selected_members(members: MemberSet, causes: Sequence[Cause], results: ProjectResults) -> dict[str, Selected]:
    """By the scope of each one's run.

    Where several schedules of the set use one sheet, the first has its governing member printed, since it holds the
    critical sections. A later one's is printed only if it is worse. A schedule that only adds detailing rules to
    the members of an earlier one is no kind of its own.
    """
    worst = {cause.worst.name: cause.worst for cause in causes if cause.members is members}
    first = set(list(worst.values())[:CAUSES_IN_FULL])
    selected: dict[str, Selected] = {}
    covered: set[str] = set()
    printed: dict[str, tuple[int, float]] = {}
    for schedule in members.schedules:
        ran = [member for member in schedule.members if member.run]
        own_sheet = (member for member in ran if member.run and member.run.sheet == schedule.sheet)
        governing = max(own_sheet, key=lambda member: _severity(member, results), default=None)
        if governing and governing.name in covered and _only_details(governing, results):
            governing = None
        covered.update(member.name for member in schedule.members)
        if governing and _rounded(_severity(governing, results)) > printed.get(schedule.sheet, (-2, 0.0)):
            printed[schedule.sheet] = _rounded(_severity(governing, results))
        else:
            governing = None
        for member in ran:
            assert member.run
            own = tuple(worst[name] for name in member.checks if name in worst)
            if _is_asked(member, schedule, results):
                selected[member.run.scope] = Selected("whole", own)
            elif any(map(is_explained, own)) and len(member.checks) == 1:
                continue
            elif member is governing or own:
                selected[member.run.scope] = Selected(
                    "full" if member is governing or set(own) & first else "failures", own
                )
    return selected


def _severity(member: Member, results: ProjectResults) -> tuple[int, float]:
    """A failure with a ratio shows more of the calculation than one without, so it comes first here."""
    checks = map(results.checks.__getitem__, member.checks)
    return max((one.severity if one.passed else highest(one)[:2] for one in checks), default=(-1, 0.0))


def _only_details(member: Member, results: ProjectResults) -> bool:
    return all(results.checks[name].detailing for name in member.checks)


def _rounded(severity: tuple[int, float]) -> tuple[int, float]:
    """As it is printed."""
    return severity[0], round(severity[1], 2)


def _is_asked(member: Member, schedule: Schedule, results: ProjectResults) -> bool:
    fails = any(not results.checks[name].passed for name in member.checks)
    settings = results.settings
    return is_asked_for(schedule.scope, member.name, settings.members) or (settings.every_failure and fails)
