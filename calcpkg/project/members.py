"""The verdict on each pier, spandrel and column, over all the schedules that check it."""

from dataclasses import dataclass

from calcpkg.language.steps import CheckResult
from calcpkg.library.forces.records import AssignmentRecord, LikeColumnsRecord
from calcpkg.project.results import ProjectResults
from calcpkg.readers.names import folded

_KINDS = ("pier", "spandrel", "column")


@dataclass(frozen=True)
class MemberResult:
    """One story of a pier or a column, or a spandrel at one floor."""

    kind: str
    story: str
    name: str
    checks: tuple[CheckResult, ...]  # at least one

    @property
    def governing(self) -> CheckResult:
        """Its worst check, whose status is the member's. A detailing limit governs only if it fails."""
        return max(self.checks, key=lambda check: check.severity)


def members_of(results: ProjectResults) -> list[MemberResult]:
    """The members of the schedules that run by story and by pier, spandrel or column, in that order and upward."""
    found: dict[tuple[str, str, str], list[CheckResult]] = {}
    for schedule in results.schedules:
        keys = [folded(name) for name in schedule.key_names]
        kind = next((kind for kind in _KINDS if sorted(keys) == [kind, "story"]), None)
        for member in schedule.members if kind else ():
            place = str(kind), member.keys[keys.index("story")], member.keys[keys.index(str(kind))]
            found.setdefault(place, []).extend(results.checks[name] for name in member.checks)
    records = [one for one in results.context.records if isinstance(one, AssignmentRecord | LikeColumnsRecord)]
    for record in records:
        for (story, name), others in record.others.items() if isinstance(record, LikeColumnsRecord) else ():
            for other in others:
                found.setdefault(("column", story, other), []).extend(found.get(("column", story, name), ()))
    levels = {folded(story): level for record in records for level, story in enumerate(record.stories)}
    members = (MemberResult(*place, tuple(checks)) for place, checks in found.items() if checks)
    return sorted(members, key=lambda one: (_KINDS.index(one.kind), levels.get(folded(one.story), len(levels))))
