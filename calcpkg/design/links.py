"""Cures the failing checks that belong to no one member, such as a story's shear or a chapter's own check.

Only a run of the whole project shows such a check. So one kind of steel at a time is raised in all the members that
the check may read. If that cures it, the raise is narrowed to the critical sections and made as small as will do.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from calcpkg.design.choices.space import Bound
from calcpkg.design.designer import Designer
from calcpkg.design.outcomes import is_of_members
from calcpkg.design.runs import Run
from calcpkg.language.references import origins_of
from calcpkg.language.steps import Trace
from calcpkg.project.results import ProjectResults

_LARGEST_RAISE = 3.0
_HALVINGS = 4
_STORY_REACH = 1.5  # bars change a story's limit only through the piers' reduction factors, and by less than this
_MOVES = (("wall", "horizontal_ratio"), ("wall", "steel"), ("diagonal frame", "strength"))


@dataclass(frozen=True)
class _Raise:
    runs: Sequence[Run]
    measure: str
    factor: float


def shared_failures(designer: Designer, results: ProjectResults) -> dict[str, str]:
    """The failing checks outside the members that the bars may change, each with its story if it has one."""
    own, stories = set[str](), dict[str, str]()
    for schedule in results.schedules:
        for member in schedule.members:
            if is_of_members(schedule.key_names):
                own.update(member.checks)
            elif schedule.key_names == ("story",) and schedule.scope in designer.judge.story_schedules:
                stories |= dict.fromkeys(member.checks, member.keys[0])
    failing = (check for check in results.checks.values() if check.status == "fail" and check.name not in own)
    before = designer.first_ratios
    blocks = {one.scope.partition(".")[0] for one in results.schedules if is_of_members(one.key_names)}
    return {
        one.name: stories.get(one.name, "")
        for one in failing
        if one.name in stories or before.get(one.name) != (one.ratio or False) or _reads(results, one.trace, blocks)
    }


def _reads(results: ProjectResults, trace: Trace | None, blocks: Collection[str]) -> bool:
    """Whether a formula rests on a value of one of these blocks."""
    names = dict.fromkeys(origins_of(trace) if trace else ())
    waiting = list(names)
    for name in waiting:
        if name.partition(".")[0] in blocks:
            return True
        line = results.values.get(name)
        new = [one for one in dict.fromkeys(origins_of(line.trace) if line and line.trace else ()) if one not in names]
        names |= dict.fromkeys(new)
        waiting += new
    return False


def cure_shared(designer: Designer, results: ProjectResults) -> ProjectResults:
    """Returns the results of the designs that it leaves in `designer`."""
    for families, measure in _MOVES:
        failing = {
            name: story
            for name, story in shared_failures(designer, results).items()
            if not story or (measure == "horizontal_ratio" and (results.checks[name].ratio or 0) < _STORY_REACH)
        }
        runs = _runs_of(designer, families.split(), failing)
        if not runs or not (cured := _cured(designer, _Raise(runs, measure, _LARGEST_RAISE), failing)):
            continue
        runs = _runs_of(designer, families.split(), {name: failing[name] for name in cured})
        critical = [run for run in runs if run.is_critical]
        if (
            0 < len(critical) < len(runs)
            and _cured(designer, _Raise(critical, measure, _LARGEST_RAISE), cured) == cured
        ):
            runs = critical
        low, high = 1.0, _LARGEST_RAISE
        for _ in range(_HALVINGS):
            middle = math.sqrt(low * high)
            low, high = (
                (low, middle) if _cured(designer, _Raise(runs, measure, middle), cured) == cured else (middle, high)
            )
        for run in runs:
            if chosen := run.chosen():
                search, best = chosen
                raised = search.estimate(Bound(measure, 0, high * best.measures[measure])) or best.choice
                run.raise_floor(measure, search.space.measure(raised)[1][measure])
        results = designer.settle()
    return results


def _runs_of(designer: Designer, families: Sequence[str], failing: Mapping[str, str]) -> list[Run]:
    stories = set(failing.values())
    runs = (run for run in designer.runs if run.searches[0].space.family in families)
    return [run for run in runs if "" in stories or any(member.story in stories for member in run.members)]


def _cured(designer: Designer, change: _Raise, names: Collection[str]) -> set[str]:
    """Those of these checks that pass with the change."""
    designs = dict(designer.designs)
    for run in change.runs:
        if chosen := run.chosen():
            search, best = chosen
            choice = search.estimate(Bound(change.measure, 0, change.factor * best.measures[change.measure]))
            designs |= run.designs(search, choice or best.choice)
    checks = designer.judge.run_project(designs, keep=False)[0].checks
    return {name for name in names if name in checks and checks[name].passed}
