"""Finds the thickness or the concrete strength with which a check that no bars can cure would pass.

The member is judged again with other concrete and the same forces. A new analysis will change those forces, so the
answer is where to start.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from calcpkg.design.designer import Designer
from calcpkg.design.hints import CONCRETE
from calcpkg.design.judge import Trial
from calcpkg.design.keys import Keys, Member
from calcpkg.design.preferences import is_metric
from calcpkg.design.runs import Run
from calcpkg.language.steps import CheckResult
from calcpkg.language.values import Table, cells, like
from calcpkg.library.building.piers import Form
from calcpkg.project.results import ProjectResults
from calcpkg.structure.building import Pier
from calcpkg.structure.connections import center_lines
from calcpkg.structure.pier_lines import pier_of_lines
from calcpkg.structure.shapes import shape_legs
from calcpkg.structure.spandrels import SpandrelStory

_PSI = 6894.757293168361
UNSUPPORTED = "supported"  # the rule of a pier that overhangs, which a thicker one would the more
_MOST_RULES = 3  # of one run
MOST_THICKENING = 3  # times the thickness


@dataclass(frozen=True)
class Cure:
    """What would make a check pass. Sizes are in meters and pascals, and None where none in reach would."""

    check: CheckResult
    members: tuple[Member, ...]  # those of one run that fail it; none for the check of a story
    is_hopeless: bool  # it failed with every design that was tried, the heaviest among them
    thickening: float | None  # to add to each leg of a pier, or to the width of a spandrel
    thickness: float  # at present; the least, of several
    f_c: float | None


@dataclass(eq=False)
class _Ladder:
    """A search by halves for the first of `steps` that passes."""

    steps: Sequence[float]
    guess: float
    low: int = -1  # the last step that is known to fail
    high: int | None = None  # the first that is known to pass
    turns: int = 0

    def next(self) -> int | None:
        end = len(self.steps) if self.high is None else self.high
        if self.low + 1 >= end:
            return None
        if self.low < 0 and self.high is None:
            return min(int(np.searchsorted(self.steps, self.guess - 1e-9)), end - 1)
        self.turns += 1  # the guess is usually one step out, so its neighbor comes first
        if self.turns == 1:
            return self.low + 1 if self.high is None else end - 1
        return end - 1 if self.high is None else (self.low + end) // 2

    def record(self, step: int, passed: bool) -> None:
        self.low, self.high = (self.low, step) if passed else (step, self.high)

    @property
    def answer(self) -> float | None:
        return None if self.high is None else self.steps[self.high]


def _ladders(thickness: float, f_c: float, ratio: float | None, metric: bool) -> tuple[_Ladder, _Ladder]:
    """Most limits grow with the thickness, and with the root of the strength."""
    step, grade, best = (0.05, 5e6, 80e6) if metric else (0.0508, 1000 * _PSI, 12000 * _PSI)
    thickenings = [step * n for n in range(1, math.ceil((MOST_THICKENING - 1) * thickness / step) + 1)]
    strengths = [grade * n for n in range(math.floor(f_c / grade + 1e-6) + 1, round(best / grade) + 1)]
    return _Ladder(thickenings, thickness * ((ratio or 1.5) - 1)), _Ladder(strengths, f_c * (ratio or 1.2) ** 2)


def member_cures(designer: Designer, failures: Mapping[Member, Sequence[tuple[str, CheckResult]]]) -> list[Cure]:
    """For each run, one for each of its worst few rules. `failures` are pairs of a rule and its failing check."""
    cases = [case for run in designer.runs for case in _cases(designer, run, failures)]
    climbs = [
        (ladder, case.rule, make) for case in cases for ladder, make in zip(case.ladders, case.trials, strict=True)
    ]
    while steps := [
        (ladder, rule, step, make(ladder.steps[step]))
        for ladder, rule, make in climbs
        if (step := ladder.next()) is not None
    ]:
        verdicts = iter(designer.judge.judge([trial for *_, trials in steps for trial in trials]))
        for ladder, rule, step, trials in steps:
            own = [verdict for _ in trials for verdict in next(verdicts).values()]
            ladder.record(step, any(all(o.passed for o in one.outcomes if o.rule in (rule, "fits")) for one in own))
    return [replace(case.cure, thickening=case.ladders[0].answer, f_c=case.ladders[1].answer) for case in cases]


@dataclass(frozen=True)
class _Case:
    """A cure that is being sought: by thickness, and by strength."""

    cure: Cure
    rule: str
    ladders: tuple[_Ladder, _Ladder]
    trials: tuple[Callable[[float], list[Trial]], ...]


def _cases(
    designer: Designer, run: Run, failures: Mapping[Member, Sequence[tuple[str, CheckResult]]]
) -> Iterator[_Case]:
    found = [(rule, check, member) for member in run.members for rule, check in failures.get(member, ())]
    if not found or not (chosen := run.chosen()):
        return
    always = set.intersection(*({failure.rule for failure in one.failures} for one in chosen[0].current))
    worst = {rule: (check, member) for rule, check, member in sorted(found, key=lambda one: one[1].severity)}
    for rule in sorted(worst, key=lambda rule: (rule in always, worst[rule][0].severity), reverse=True)[:_MOST_RULES]:
        check, member = worst[rule]
        blank, job = run.blanks[member], designer.job
        sizes = (
            [blank.placed.spandrel.width]
            if blank.placed
            else [leg.thickness for leg in job.building.forms[member[1:]].pier.legs]
        )
        ladders = _ladders(min(sizes), blank.options.materials.f_c, check.ratio, is_metric(job.context))
        if rule == UNSUPPORTED:
            ladders = _Ladder((), 0), _Ladder((), 0)
        designs = list(_designs_to_try(run, member, rule))
        members = tuple(dict.fromkeys(one for name, _, one in found if name == rule))
        cure = Cure(check, members, rule in always, None, min(sizes), None)
        yield _Case(
            cure, rule, ladders, (partial(_thicker, designer, member, designs), partial(_stronger, member, designs))
        )


def _designs_to_try(run: Run, member: Member, rule: str) -> Iterator[Keys]:
    """The best attempt, and more steel too where more concrete may let it count."""
    chosen = run.chosen()
    assert chosen
    search, best = chosen
    choices = [best.choice]
    if not any(name == rule and hint == CONCRETE for name, hint in best.outcomes):
        choices += search.heavy_choices
    yield from (run.designs(search, choice, [member])[member] for choice in dict.fromkeys(choices))


def _thicker(designer: Designer, member: Member, designs: Sequence[Keys], more: float) -> list[Trial]:
    if member.kind == "spandrel":
        return [Trial({member: keys}, reshape=partial(_wider, more)) for keys in designs]
    form = designer.job.building.forms[member[1:]]
    if form.sizes:
        grows = ("thickness", "width") if form.shape == "barbell" else ("thickness", "flange_thickness")
        sizes = {key: size + more * (key in grows) for key, size in form.sizes.items()}
        if 2 * sizes["thickness"] >= min(sizes["length"], sizes.get("width", math.inf)) and form.shape != "rectangle":
            return []
        legs = shape_legs(
            form.shape,
            sizes["length"],
            sizes.get("width"),
            sizes["thickness"],
            sizes.get("flange_thickness"),
            form.rotate,
        )
        form = replace(form, pier=Pier(member.name, legs), sizes=sizes)
    else:
        form = Form(
            pier_of_lines(
                member.name, [replace(one, thickness=one.thickness + more) for one in center_lines(form.pier)]
            )
        )
    return [Trial({member: keys}, form) for keys in designs]


def _wider(more: float, placed: SpandrelStory) -> SpandrelStory:
    """Its piers grow with it."""
    beside, above = (
        tuple(replace(end, width=end.width + more) for end in ends) for ends in (placed.beside, placed.above)
    )
    return replace(
        placed, spandrel=replace(placed.spandrel, width=placed.spandrel.width + more), beside=beside, above=above
    )


def _stronger(member: Member, designs: Sequence[Keys], f_c: float) -> list[Trial]:
    def apart(placed: SpandrelStory) -> SpandrelStory:
        """From its piers, whose concrete would otherwise hold its own down."""
        beside, above = (tuple(replace(end, pier="") for end in ends) for ends in (placed.beside, placed.above))
        return replace(placed, beside=beside, above=above)

    return [Trial({member: {**keys, "f_c": f"{f_c:.3f} Pa"}}, reshape=apart) for keys in designs]


def story_cures(designer: Designer, results: ProjectResults, failing: dict[str, str]) -> list[Cure]:
    """For the checks of whole stories, which `failing` gives with their stories. All the story's piers change alike."""
    cures = []
    for name, story in failing.items():
        tag, check = name.partition("[")[0], results.checks[name]
        if not story or not {"b_w", "f'_c"} <= (table := designer.judge.story_schedules[tag].table).columns.keys():
            continue
        rows = table.take(cells(table.field("story")) == story)
        thickness, f_c = (float(cells(rows.field(key)).min()) for key in ("b_w", "f'_c"))
        ladders = _ladders(thickness, f_c, check.ratio, is_metric(designer.job.context))
        for ladder, key, change in zip(ladders, ("b_w", "f'_c"), (np.add, np.maximum), strict=True):
            while (step := ladder.next()) is not None:
                column = like(rows.field(key), change(cells(rows.field(key)), ladder.steps[step]))
                checks = designer.judge.run_story(tag, Table({**rows.columns, key: column}))
                ladder.record(step, name in checks and checks[name].passed)
        cures.append(Cure(check, (), True, ladders[0].answer, thickness, ladders[1].answer))
    return cures
