"""Chooses the members of a schedule that are printed in full, and those whose caveats are listed."""

from collections.abc import Sequence

from calcpkg.project.run.batch import Caveats
from calcpkg.project.run.batches import Gathered, ScheduleJob
from calcpkg.project.run.warnings import merge_member_warnings

MAX_IN_FULL = 100  # a wall takes about 15 pages, and a first trial can fail a thousand


def members_to_print(job: ScheduleJob, gathered: Gathered, numbers: Sequence[int]) -> list[int]:
    """Of the members `numbers`: the governing one, those that fail, and any that `explain` asks about. Worst first."""
    state = job.frame.state
    worst = {n: max((check.severity for check in gathered.checks[n]), default=(0, -3.0)) for n in numbers}
    order = sorted(numbers, key=worst.__getitem__, reverse=True)
    chosen = {n for n in order if any(name.startswith(f"{job.scopes[n]}.") for name in state.wanted)}
    if job.use.display != "hide":
        eligible = order if state.every_failure else order[:MAX_IN_FULL]
        chosen |= {order[0], *(number for number in eligible if worst[number][0])}
    return [number for number in order if number in chosen]


def members_to_hear(gathered: Gathered, numbers: range, printed: Sequence[int]) -> list[int]:
    """The printed members, and then for each line with a caveat that none of them reached, one member that did."""
    heard = {*printed, *(number for number in gathered.unbatched if number in numbers)}
    for reached in gathered.said.values():
        if (own := [number for number in reached if number in numbers]) and heard.isdisjoint(own):
            heard.add(min(own))
    return [*sorted(printed), *sorted(heard.difference(printed))]


def merged_caveats(job: ScheduleJob, gathered: Gathered, numbers: range, tag: str, heard: list[Caveats]) -> Caveats:
    """Each text once, and one warning for all the members that have it. `tag` is the schedule's name."""
    warned: dict[str, set[int]] = {}
    for line, reached in gathered.said.items():
        if line.warning:
            name = f"{tag}[*]{line.scope.removeprefix(job.use.tag)}.{line.warning}"
            warned.setdefault(name, set()).update(number for number in reached if number in numbers)
    names = {name: [job.members.names[number] for number in sorted(found)] for name, found in warned.items()}
    every = Caveats.of_all(heard)
    unchecked, unconfirmed = tuple(dict.fromkeys(every.unchecked)), tuple(dict.fromkeys(every.unconfirmed))
    return Caveats(merge_member_warnings(tag, every.notices, names), unchecked, unconfirmed)
