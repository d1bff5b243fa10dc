"""Chooses the members of a schedule that are printed in full, and those whose caveats are listed."""

from collections.abc import Sequence

from calcpkg.project.choosing import cause_of, is_asked_for
from calcpkg.project.run.batch import Caveats
from calcpkg.project.run.batches import Gathered, ScheduleJob
from calcpkg.project.run.warnings import merge_member_warnings

MAX_CAUSES = 100  # of one schedule, that each have their worst member printed


def members_to_print(job: ScheduleJob, gathered: Gathered, numbers: Sequence[int]) -> list[int]:
    """Of the members `numbers`, worst first: the governing one, the worst of each cause of failure, and any that
    `explain` or `every_failure` asks for. The report chooses among them."""
    state = job.frame.state
    worst = {n: max((check.severity for check in gathered.checks[n]), default=(0, -3.0)) for n in numbers}
    order = sorted(numbers, key=worst.__getitem__, reverse=True)
    chosen = {n for n in order if any(name.startswith(f"{job.scopes[n]}.") for name in state.wanted)}
    if job.use.display != "hide":
        failing = [number for number in order if worst[number][0]]
        # A member that its sheet refused has no ratio, and is not the one to show the calculation on.
        governing = next((n for n in order if any(check.ratio is not None for check in gathered.checks[n])), order[0])
        chosen |= {order[0], governing, *(failing if state.every_failure else _worst_of_causes(job, gathered, failing))}
    return [number for number in order if number in chosen]


def _worst_of_causes(job: ScheduleJob, gathered: Gathered, failing: Sequence[int]) -> list[int]:
    """A known failure is a cause apart, so that it cannot stand in for one that is not known."""
    causes: dict[object, tuple[tuple[int, float], int]] = {}
    for number in failing:
        for check in (check for check in gathered.checks[number] if not check.passed):
            cause = cause_of(check), check.name in job.frame.state.known
            causes[cause] = max(causes.get(cause, ((0, 0.0), 0)), (check.severity, -number))
    return [-number for _, number in sorted(causes.values())[-MAX_CAUSES:]]


def members_asked_for(job: ScheduleJob) -> set[int]:
    """By --member or in project.toml. They are run alone too, and change none of the schedule's caveats."""
    state = job.frame.state
    names = job.members.names if state.members and state.printing and job.use.display != "hide" else ()
    return {number for number, name in enumerate(names) if is_asked_for(job.use.tag, name, state.members)}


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
