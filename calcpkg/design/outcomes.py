"""What the sheets said of each member, in a form that members and trials can be compared by."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from calcpkg.design.keys import Member
from calcpkg.errors import Notice
from calcpkg.language.steps import CheckResult
from calcpkg.project.results import ProjectResults, Schedule
from calcpkg.readers.names import folded

# What tells the legs and the edges of one pier apart, which piers that are alike may have in another order.
_PLACES = re.compile(r"\[.*?\]|(?<![^.])(?:x|y|about_x|about_y|legs|plane|positive|negative)(?:\[.*?\])?\.")


@dataclass(frozen=True, slots=True)
class Outcome:
    """A check, or a warning, which counts as a check that fails."""

    rule: str  # shear.strength, of piers.upper[L7/P3].y.shear.strength
    passed: bool
    ratio: float | None = None
    check: CheckResult | None = None

    @property
    def severity(self) -> tuple[bool, float]:
        return not self.passed, self.ratio if self.ratio is not None else 0.0 if self.passed else 1e3

    @property
    def is_strength(self) -> bool:
        """Whether it sets a force against a strength."""
        return self.ratio is not None and not (self.check and self.check.detailing)


def outcomes_of(
    schedules: Iterable[Schedule],
    checks: Mapping[str, CheckResult],
    notices: Iterable[Notice],
    accepted: Collection[str],
) -> dict[tuple[str, ...], list[Outcome]]:
    """By the kind and the keys of each member of the schedules that run by story and pier, or story and spandrel."""
    found: dict[tuple[str, ...], list[Outcome]] = {}
    by_scope: dict[str, tuple[str, list[Outcome]]] = {}
    rules: dict[str, str] = {}
    for schedule in (one for one in schedules if is_of_members(one.key_names)):
        for member in schedule.members:
            scope, own = f"{schedule.scope}[{member.name}]", found.setdefault((schedule.key_names[1], *member.keys), [])
            by_scope[scope] = schedule.scope, own
            for check in map(checks.__getitem__, member.checks):
                name = check.name[len(scope) + 1 :]
                rule = rules.get(name) or rules.setdefault(name, _rule(name))
                own.append(Outcome(rule, check.passed, check.ratio, check))
    for notice in notices:
        ends = (match.end() for match in re.finditer(r"\]\.", notice.name))
        if scope := next((notice.name[: end - 1] for end in ends if notice.name[: end - 1] in by_scope), ""):
            (tag, own), name = by_scope[scope], notice.name[len(scope) + 1 :]
            if f"{tag}[*]." + re.sub(r"\[.*?\]", "[*]", name) not in accepted:
                own.append(Outcome(_rule(name), False))
    return found


def outcomes_by_member(
    results: ProjectResults, members: Iterable[Member]
) -> tuple[dict[Member, list[Outcome]], list[Outcome]]:
    """Those of each of `members`, and those of the members that only the analysis has."""
    found = outcomes_of(results.schedules, results.checks, results.context.notices, results.settings.accepted)
    by_name: dict[tuple[str, str, str], list[Outcome]] = {}
    for (kind, story, name, *_), own in found.items():
        by_name.setdefault((kind, folded(story), folded(name)), []).extend(own)
    own_outcomes = {one: by_name.pop((one.kind, folded(one.story), folded(one.name)), []) for one in members}
    return own_outcomes, [outcome for own in by_name.values() for outcome in own]


def is_of_members(keys: tuple[str, ...]) -> bool:
    return keys[:2] in (("story", "pier"), ("story", "spandrel"))


def _rule(name: str) -> str:
    return re.sub(r"^tips\.", "ends.", _PLACES.sub("", name))
