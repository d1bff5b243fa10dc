"""Runs: like members in neighboring stories, which get the same bars."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from calcpkg.design.blanks import Blank
from calcpkg.design.choices.space import Choice
from calcpkg.design.job import DesignJob
from calcpkg.design.keys import Keys, Member
from calcpkg.design.outcomes import Outcome
from calcpkg.design.search import Observation, Search

_MOST_WITNESSES = 3  # at first


@dataclass(eq=False)
class Run:
    """Members that get the same bars. A trial is judged in the `witnesses`, the few of them that govern."""

    members: Sequence[Member]  # from the lowest story up
    blanks: Mapping[Member, Blank]
    searches: list[Search]
    witnesses: list[Member]
    is_critical: bool  # it hands values to the other stories of its piers
    keeps_hinge: bool = True  # whether it is to be stronger than the critical section
    needs_search: bool = True
    reviews: int = 0  # how often the whole project has shown a failure that its trials did not

    def chosen(self) -> tuple[Search, Observation] | None:
        found = [(search, search.best) for search in self.searches if search.best]
        return min(found, key=lambda pair: pair[0].rank(pair[1]), default=None)

    def raise_floor(self, measure: str, least: float) -> None:
        """Has it designed again, with at least this much of a measure."""
        self.needs_search = True
        for search in self.searches:
            search.floors[measure], search.polishes = least, max(search.polishes, 2)

    def designs(self, search: Search, choice: Choice, members: Iterable[Member] | None = None) -> dict[Member, Keys]:
        bars = search.space.keys(choice)
        return {member: self.blanks[member].with_bars(bars) for member in members or self.members}

    @property
    def has_hinge_ratios(self) -> bool:
        """Whether its design was held to be stronger than the critical section."""
        chosen = self.chosen()
        return bool(chosen and any(rule.startswith("one_hinge") for rule, _ in chosen[1].outcomes))

    def reopen(self) -> None:
        """Has it designed again, since the building around it has changed."""
        self.needs_search = True
        for search in self.searches:
            search.restart()
            search.polishes = max(search.polishes, search.first_polishes // 2)

    def review(self, outcomes: Mapping[Member, Sequence[Outcome]]) -> None:
        """Reopens it if the whole project shows a failure that its trials did not. That member becomes a witness."""
        if not (chosen := self.chosen()):
            return
        search, best = chosen
        known = {failure.rule for failure in best.failures}
        found = [(one, member) for member, own in outcomes.items() for one in own if not one.passed]
        worst = {one.rule: (one, member) for one, member in sorted(found, key=lambda pair: pair[0].severity)}
        if not (new := [pair for rule, pair in worst.items() if rule not in known]):
            return
        search.unseen[best.choice] = [one for one, member in new if member in self.witnesses and self.reviews]
        self.witnesses += dict.fromkeys(member for _, member in new if member not in self.witnesses)
        self.reviews += 1
        self.reopen()
        search.observe(best.choice, (*best.outcomes.values(), *(one for own in outcomes.values() for one in own)))


def group_members(
    job: DesignJob,
    blanks: Mapping[Member, Blank],
    outcomes: Mapping[Member, Sequence[Outcome]],
    regions: Mapping[Member, int],
) -> list[list[list[Member]]]:
    """For each group of like members, its runs from the lowest up.

    Members are alike if their concrete is, in every story, and their ratios of strength with the same bars are close.
    A run ends where the concrete or the `regions` change. Between those it has at least the preferred length.
    """
    stacks: dict[tuple[str, str], list[Member]] = {}
    for member in blanks:
        stacks.setdefault((member.kind, member.name), []).append(member)
    groups: dict[Hashable, list[list[list[Member]]]] = {}
    for (kind, _), stack in stacks.items():
        candidates = groups.setdefault((kind, *((one.story, blanks[one].likeness) for one in stack)), [])
        close = (
            one
            for one in candidates
            if all(_are_close(stack, other, outcomes, job.preferences.alike_within) for other in one)
        )
        if group := next(close, None):
            group.append(stack)
        else:
            candidates.append([stack])
    levels = {story: number for number, story in enumerate(job.stories)}
    found = []
    for group in (group for candidates in groups.values() for group in candidates):
        stories = list(enumerate(zip(*group, strict=True)))
        runs = []
        for _, stretch in groupby(
            stories,
            lambda pair: (
                levels[pair[1][0].story] - pair[0],
                blanks[pair[1][0]].likeness,
                max(regions.get(one, 0) for one in pair[1]),
            ),
        ):
            own = [members for _, members in stretch]
            for piece in np.array_split(np.arange(len(own)), max(len(own) // job.preferences.run, 1)):
                runs.append([member for story in piece for member in own[story]])
        found.append(runs)
    return found


def _are_close(
    first: Sequence[Member], second: Sequence[Member], outcomes: Mapping[Member, Sequence[Outcome]], within: float
) -> bool:
    """A ratio under `least` needs about the minimum of steel, and so counts as that."""
    least = 0.0 if not within else 0.5 if first[0].kind == "pier" else 0.15

    def largest(stack: Sequence[Member]) -> dict[str, float]:
        ratios: dict[str, float] = {}
        for outcome in (one for member in stack for one in outcomes[member] if one.is_strength):
            ratios[outcome.rule] = max(ratios.get(outcome.rule, least), outcome.ratio or 0)
        return ratios

    a, b = largest(first), largest(second)
    pairs = [(a.get(rule, least), b.get(rule, least)) for rule in a.keys() | b.keys()]
    return all(min(pair) >= (1 - within - 1e-6) * max(pair) for pair in pairs)


def witnesses_of(members: Sequence[Member], outcomes: Mapping[Member, Sequence[Outcome]]) -> list[Member]:
    """A few members that between them have nearly the largest ratio of each check of strength, and every check."""
    ratios: dict[str, dict[Member, float]] = {}
    for member in members:
        for outcome in outcomes[member]:
            own = ratios.setdefault(outcome.rule, {})
            own[member] = max(own.get(member, 0), outcome.severity[1])
    wanted = [
        {one for one, ratio in own.items() if ratio >= 0.995 * top}
        for own in ratios.values()
        if (top := max(own.values())) > 0.4
    ]
    chosen: list[Member] = []
    while wanted and len(chosen) < _MOST_WITNESSES:
        chosen.append(max(members, key=lambda one: sum(one in own for own in wanted)))
        wanted = [own for own in wanted if chosen[-1] not in own]
    return chosen or [members[0]]
