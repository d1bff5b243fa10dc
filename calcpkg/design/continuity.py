"""Chooses how the vertical bars of each pier continue: their splices, and the extension of those that stop."""

import math
from collections.abc import Collection, Mapping
from itertools import groupby

from calcpkg.design.job import DesignJob
from calcpkg.design.judge import Judge, Trial, Verdict
from calcpkg.design.keys import CONTINUITY, Keys, Member
from calcpkg.design.preferences import is_metric


def with_continuity(
    job: DesignJob, judge: Judge, designs: Mapping[Member, Keys], chosen: Collection[Member]
) -> dict[Member, Keys]:
    """The designs, with the keys of continuity for the piers among `chosen`.

    Each pier is judged twice: with what is simplest to build, and with what is surest to pass. Where only the first
    fails, the story gets what the failing check asks for.
    """
    stacks: dict[str, list[Member]] = {}
    for member in (one for one in job.members if one.kind == "pier" and one in designs):
        stacks.setdefault(member.name, []).append(member)
    stacks = {name: stack for name, stack in stacks.items() if any(one in chosen for one in stack)}
    simplest = {"splice": job.preferences.splice, "extension": "0 m"}
    surest = {"splice": "mechanical", "extension": "1000 m", "staggered": True}

    def with_keys(member: Member, keys: Keys) -> Keys:
        if member not in chosen:
            return designs[member]
        merged = {**designs[member], **keys, **job.locks.get(member, {})}
        return {key: value for key, value in merged.items() if value is not None}

    trials = [
        Trial({one: with_keys(one, keys) for one in stack}) for stack in stacks.values() for keys in (simplest, surest)
    ]
    verdicts = judge.judge(trials, having_input="splice")
    result = dict(designs)
    for stack, simple, sure in zip(stacks.values(), verdicts[::2], verdicts[1::2], strict=True):
        for bars, run in groupby(
            stack, lambda one: {k: v for k, v in designs[one].items() if k not in (*CONTINUITY, "note")}
        ):
            members, below = list(run), None
            at_top = _cut_off(job, simple[members[-1]], sure[members[-1]]) if bars else {}
            for member in members:
                is_first = member == stack[0] or job.stories[member.story].bottom == 0
                splice = _splice(job, simple[member], sure[member], may_omit=is_first and below != "none")
                result[member], below = with_keys(member, {"splice": splice, **at_top}), splice
    return result


def _curable(simple: Verdict, sure: Verdict) -> set[str]:
    simple_failures, sure_failures = ({one.rule for one in own.outcomes if not one.passed} for own in (simple, sure))
    return simple_failures - sure_failures


def _splice(job: DesignJob, simple: Verdict, sure: Verdict, *, may_omit: bool) -> str:
    """The bars of the first story may start from below it, unspliced."""
    if not _curable(simple, sure) - {"extension", "end_bars_stopped"}:
        return job.preferences.splice
    return "none" if may_omit else "mechanical"


def _cut_off(job: DesignJob, simple: Verdict, sure: Verdict) -> Keys:
    keys: dict[str, object] = {"staggered": True} if "end_bars_stopped" in _curable(simple, sure) else {}
    checks = (one.check for one in simple.outcomes if one.rule == "extension" and one.check)
    if lengths := [float(check.demand.si) for check in checks if check.demand is not None]:
        step, size, unit = (0.1, 0.1, "m") if is_metric(job.context) else (0.1524, 0.5, "ft")
        keys["extension"] = f"{round(math.ceil(max(lengths) / step - 1e-9) * size, 6):g} {unit}"
    return keys
