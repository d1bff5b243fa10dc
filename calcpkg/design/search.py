"""The search for the bars of one run of stories, within one family of designs.

It starts from the lightest design, and each verdict adds bounds that cut away designs like those that failed. Once a
design passes, it tries lighter ones that miss only the bounds that are in doubt. The search proposes and observes, and
its caller has the proposals of all searches judged together.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from calcpkg.design.bounds import Point, bounds_from, is_unresponsive
from calcpkg.design.choices.space import Bound, Choice, Space
from calcpkg.design.hints import CONCRETE, Hint, hint_for
from calcpkg.design.outcomes import Outcome

_MOST_REPAIRS = 30  # rounds in one state of the building
_MOST_EXPERIMENTS = 3  # for one check, in all the building
_REPAIR_PRICE = 20.0  # of missing a soft bound by a factor of e, in weights of the member
_POLISH_PRICES = (0.2, 0.04, 1.0)
_USUAL = 1.5  # times the weight of the first trial, under which a design is sought first
_LEAP = 8  # polishes, from which a search can afford a trial without the usual ties
_SAVING = 0.004  # the least share of the weight that is worth a trial
# The measures that make a member as strong as it can be, by family.
_HEAVY = {
    "wall": ("horizontal_ratio", "steel"),
    "column": ("legs_along", "steel"),
    "diagonal": ("stirrups", "strength"),
    "frame": ("stirrups", "strength"),
}


_Key: TypeAlias = tuple[str, Hint | None]  # a rule, with what cures it


@dataclass(frozen=True, eq=False)
class Observation:
    choice: Choice
    tier: int
    weight: float
    measures: Mapping[str, float]
    outcomes: Mapping[_Key, Outcome]  # the worst of each rule

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes.values() if not outcome.passed]


@dataclass
class Lessons:
    """What experiments have shown of the checks that have no hint that works. All searches of a family share them."""

    hints: dict[str, tuple[Hint, ...]] = field(default_factory=dict)  # by rule; empty where no measure helped
    experiments: dict[str, int] = field(default_factory=dict)
    pending: set[str] = field(default_factory=set)


@dataclass(eq=False)
class Search:
    space: Space
    lessons: Lessons
    scale: float  # about the weight of a design
    first_polishes: int = 0
    polishes: int = 0  # rounds that are left to spend on lighter designs
    floors: dict[str, float] = field(default_factory=dict)  # bounds that come from other members
    current: list[Observation] = field(default_factory=list)  # in the building as it stands
    unseen: dict[Choice, list[Outcome]] = field(default_factory=dict)  # failures that only the whole project shows
    _earlier: list[Observation] = field(default_factory=list)
    _own_hints: dict[str, tuple[Hint, ...]] = field(default_factory=dict)
    _repairs: int = 0
    _experiment: tuple[int, list[str]] | None = None  # where its observations start, and the rules that it is about
    _heavy: dict[Choice, tuple[str, ...]] | None = None  # the heaviest designs, with the measures that each raises
    _studied: set[str] = field(default_factory=set)

    @property
    def best(self) -> Observation | None:
        """The lightest design that passes, or else the one that comes nearest."""
        return min(self.current, key=self.rank, default=None)

    @property
    def passes(self) -> bool:
        return bool(self.best and not self.best.failures)

    @property
    def heavy_choices(self) -> list[Choice]:
        """The heaviest designs, once they have been tried."""
        return list(self._heavy or ())

    def rank(self, one: Observation) -> tuple[int, bool, int, float]:
        """The least is the best: by how far it fails, in steps; by whether it is under a floor; by tier; by weight."""
        excess = sum(math.log(min(failure.ratio or 4, 20)) + 0.1 for failure in one.failures)
        is_low = any(one.measures[name] < least / 1.0001 for name, least in self.floors.items())
        return math.ceil(excess / 0.03), is_low, one.tier, one.weight

    def restart(self) -> None:
        """The building around the member has changed, so what was seen so far only guides the next trials."""
        self._earlier += self.current
        self.current, self._repairs, self._experiment, self._heavy = [], 0, None, None

    def observe(self, choice: Choice, outcomes: Iterable[Outcome]) -> Observation:
        weight, measures = self.space.measure(choice)
        worst: dict[_Key, Outcome] = {}
        for outcome in (*outcomes, *self.unseen.get(choice, ())):
            key = outcome.rule, hint_for(self.space.family, outcome, measures)
            if key not in worst or outcome.severity > worst[key].severity:
                worst[key] = outcome
        self.current = [one for one in self.current if one.choice != choice]
        self.current.append(Observation(choice, self.space.tier_of(choice), weight, measures, worst))
        return self.current[-1]

    def estimate(self, *more: Bound) -> Choice | None:
        """The design that would be tried next, with these bounds too."""
        bounds, price = [*self._bounds(), *more], _REPAIR_PRICE * self.scale
        if not (self.current or self._earlier):
            bounds += self.space.seed
        pick = self.space.pick(bounds, price, _USUAL * self.scale, deepest=0)  # quick, since most rows are too heavy
        if not pick or pick.score > _USUAL * self.scale:
            pick = self.space.pick(bounds, price)
        return pick.choice if pick else None

    def propose(self) -> list[Choice]:
        """The designs to judge next. None once the search has ended, or while it waits for another's experiment."""
        self._conclude()
        best, tried = self.best, {one.choice for one in self.current}
        if best and self.rank(best)[:2] == (0, False):
            return self._lighter(best, tried)
        self._repairs += 1
        if self._repairs <= _MOST_REPAIRS and (choice := self.estimate()) and choice not in tried:
            return [choice]
        if not (best and best.failures):
            return []
        if self._repairs <= _MOST_REPAIRS and (rules := self._puzzles(best)):
            if self.lessons.pending & set(rules):
                self._repairs -= 1
                return []
            if choices := self._probes(best, rules, tried):
                return choices
        if choices := self._heaviest(tried):
            return choices
        is_concrete = all(hint == CONCRETE for (_, hint), outcome in best.outcomes.items() if not outcome.passed)
        self.polishes = min(self.polishes, 3)
        return self._lighter(best, tried) if is_concrete else []

    def _lighter(self, best: Observation, tried: set[Choice]) -> list[Choice]:
        if self.polishes <= 0:
            return []
        bounds = [_within(bound, best) for bound in self._bounds(self._lapsed(best))]
        choices: list[Choice] = []
        if self.polishes == self.first_polishes >= _LEAP:  # a much lighter design may fall under other rules
            failed = {key for one in self.current for key, outcome in one.outcomes.items() if not outcome.passed}
            limits = {key for key, outcome in best.outcomes.items() if not outcome.is_strength and key not in failed}
            loose = self._bounds({key for key in limits if key[1] and key[1].is_of_ties} | self._lapsed(best))
            pick = self.space.pick(loose, _REPAIR_PRICE * self.scale, best.weight * (1 - _SAVING), tried, best.tier)
            choices += [pick.choice] if pick and not pick.miss else []
        for price in _POLISH_PRICES[: 1 + self.polishes // 4]:
            pick = self.space.pick(
                bounds, price * self.scale, best.weight * (1 - _SAVING), {*tried, *choices}, best.tier
            )
            choices += [pick.choice] if pick and not pick.miss else []
            if not choices:
                break
        self.polishes = self.polishes - 1 if choices else 0
        return choices

    def _lapsed(self, best: Observation) -> set[_Key]:
        """The checks that have ceased to apply at this design, and that no lighter one fails."""
        lighter = (one for one in self.current if one.weight < best.weight)
        failed = {key for one in lighter for key, outcome in one.outcomes.items() if not outcome.passed}
        return {
            key
            for key, points in self._points().items()
            if key not in best.outcomes and key not in failed
            if (hint := key[1])
            and (_could_apply(hint, best) or (hint.condition and any(p.measures[hint.condition] < 1 for p in points)))
        }

    def _points(self) -> dict[_Key, list[Point]]:
        """What each check has said. Earlier verdicts count only where no present one could replace them."""
        points: dict[_Key, list[Point]] = {}
        present = {key for one in self.current for key in one.outcomes}
        for one in self._earlier[-6:]:
            for key, outcome in one.outcomes.items():
                hint = key[1]
                if key in present:
                    counts = bool(hint and (hint.is_step or (len(hint.measures) > 1 and outcome.passed)))
                else:
                    counts = not any(_could_apply(hint, other) for other in self.current) and (
                        outcome.passed or one is self._earlier[-1]
                    )
                if counts:
                    points.setdefault(key, []).append(Point(one.measures, outcome.passed, outcome.ratio))
        for one in self.current:
            for key, outcome in one.outcomes.items():
                points.setdefault(key, []).append(Point(one.measures, outcome.passed, outcome.ratio))
        for key, own in points.items():  # a warning is cured where it is absent
            if not any(point.ratio for point in own):
                cured = (one for one in self.current if key not in one.outcomes and _could_apply(key[1], one))
                own += [Point(one.measures, True, None) for one in cured]
        return points

    def _bounds(self, without: Collection[_Key] = ()) -> list[Bound]:
        bounds = [Bound(name, least, least) for name, least in self.floors.items()]
        for (rule, hint), points in self._points().items():
            if (rule, hint) in without:
                continue
            learnt = (*self.lessons.hints.get(rule, ()), *self._own_hints.get(rule, ()))
            for one in (*([hint] if hint else []), *learnt):
                if not all(name in points[0].measures for name in one.measures):
                    continue
                if not is_unresponsive(one, points):
                    bounds += bounds_from(one, points)
                elif points[-1].ratio:  # keep what was gained before the ratio stopped falling
                    level = [p for p in points if p.ratio and p.ratio < 1.01 * points[-1].ratio]
                    least = min(point.measures[one.measures[0]] for point in level)
                    bounds += [Bound(one.measures[0], 0, least)] * (least < math.inf)
        return bounds

    def _puzzles(self, best: Observation) -> list[str]:
        """The failing rules that no hint cures, and that an experiment may."""
        rules = []
        for (rule, hint), outcome in best.outcomes.items():
            is_hopeless = (
                self.lessons.hints.get(rule) == () or self.lessons.experiments.get(rule, 0) >= _MOST_EXPERIMENTS
            )
            if not (outcome.passed or hint == CONCRETE or is_hopeless or rule in self._studied):
                rules.append(rule)
        return rules

    def _probes(self, base: Observation, rules: list[str], tried: set[Choice]) -> list[Choice]:
        """A design for each measure, which has more of it than `base`, and keeps to the other bounds if it can."""
        bounds = [replace(one, hard=0, soft=one.hard) for one in self._bounds()]
        wanted = (
            Bound(name, least, least)
            for name, value in base.measures.items()
            if (least := max(1.25 * value, 1e-9)) < math.inf
        )
        picks = (self.space.pick([*bounds, one], _REPAIR_PRICE * self.scale) for one in wanted)
        choices = list(
            dict.fromkeys(pick.choice for pick in picks if pick and not pick.miss and pick.choice not in tried)
        )
        self._studied.update(rules)
        if choices:
            self._experiment = len(self.current), rules
            self.lessons.pending.update(rules)
        return choices

    def _heaviest(self, tried: set[Choice]) -> list[Choice]:
        """The last resort: the most of each kind of steel, and of both."""
        if self._heavy is not None:
            return []
        first, second = _HEAVY[self.space.family]
        choices = {self.heaviest(*names): names for names in ((first, second), (second,), (first,))}
        self._heavy = {choice: names for choice, names in choices.items() if choice}
        return [choice for choice in self._heavy if choice not in tried]

    def heaviest(self, *names: str) -> Choice | None:
        """With the most of these measures, or else of all the steel, that the other bounds allow."""
        return self.estimate(*(Bound(name, 0, 1e9) for name in names or _HEAVY[self.space.family]))

    def _conclude(self) -> None:
        """Learns from the experiment or the heaviest designs that have just been judged."""
        if self._experiment:
            for rule in self._experiment[1]:
                found = _explanation(rule, self.current)
                self.lessons.hints[rule] = (*self.lessons.hints.get(rule, ()), *found)
                self.lessons.experiments[rule] = self.lessons.experiments.get(rule, 0) + 1
                self.lessons.pending.discard(rule)
            self._experiment = None
        heavy = [one for one in self.current if one.choice in (self._heavy or ())]
        others = [one for one in self.current if one not in heavy]
        for one in sorted(heavy, key=lambda one: one.weight) if others else ():
            always = set.intersection(*({failure.rule for failure in other.failures} for other in others))
            for rule in sorted(always - {failure.rule for failure in one.failures} - self._own_hints.keys()):
                assert self._heavy
                self._own_hints[rule] = (Hint(self._heavy[one.choice], is_step=True),)
                self._repairs, self.polishes = 0, max(self.polishes, 8)


def _could_apply(hint: Hint | None, design: Observation) -> bool:
    """Whether a check's absence from a design's verdict shows that it has ceased to apply."""
    if not (hint and hint.measures):
        return True
    is_there = design.measures.get(hint.measures[0], 0) < math.inf
    return is_there and (not hint.condition or design.measures[hint.condition] >= 1)


def _within(bound: Bound, passing: Observation) -> Bound:
    """No bound can be above a design that passes."""
    if bound.condition and passing.measures[bound.condition] < 1:
        return bound
    most = passing.measures[bound.measure]
    return replace(bound, hard=min(bound.hard, most), soft=min(bound.soft, most))


def _explanation(rule: str, designs: Sequence[Observation]) -> tuple[Hint, ...]:
    """The measure whose logarithm is most nearly in line with that of the rule's ratio, if the ratio falls with one."""
    worst = [
        max((o for (name, _), o in one.outcomes.items() if name == rule), key=lambda o: o.severity, default=None)
        for one in designs
    ]
    rated = [(one, outcome.ratio) for one, outcome in zip(designs, worst, strict=True) if outcome and outcome.ratio]
    is_step = len(rated) < 3 or any(outcome and not outcome.passed and not outcome.ratio for outcome in worst)
    if is_step or np.ptp([ratio for _, ratio in rated]) < 0.01:
        is_step, rated = (
            True,
            [
                (one, 2.0 if outcome and not outcome.passed else 1.0)
                for one, outcome in zip(designs, worst, strict=True)
            ],
        )
    badness = np.log([ratio for _, ratio in rated])
    if np.ptp(badness) < 0.01:
        return ()
    scores = {}
    for name in designs[0].measures:
        values = np.array([one.measures[name] for one, _ in rated])
        usual = values[(values > 0) & (values < math.inf)]
        logs = np.log(np.clip(values, usual.min() / 2, usual.max() * 2)) if len(usual) else np.zeros(1)
        if np.ptp(logs) > 1e-6:
            fit = -float(np.corrcoef(logs, badness)[0, 1])
            passing = logs[badness <= 0]
            separates = len(passing) and (badness > 0).any() and passing.min() > logs[badness > 0].max()
            if separates or (fit > 0.6 and fit * badness.std() / logs.std() > 0.15):
                scores[name] = round(fit + is_step * bool(separates), 4)
    return (Hint((max(scores, key=scores.__getitem__),), is_step=is_step),) if scores else ()
