"""Designs a project, and checks the result as `check` would. It writes nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from calcpkg.design.cures import Cure, member_cures, story_cures
from calcpkg.design.designer import Designer
from calcpkg.design.job import DesignJob, open_job
from calcpkg.design.judge import Judge
from calcpkg.design.keys import Keys, Member
from calcpkg.design.links import cure_shared, shared_failures
from calcpkg.design.outcomes import outcomes_by_member
from calcpkg.design.schedule_text import PLACEHOLDER
from calcpkg.language.steps import CheckResult
from calcpkg.project.files.assumptions import without_assumptions
from calcpkg.project.files.folder import Folder
from calcpkg.project.load.project import finish_run, start_run
from calcpkg.project.results import ProjectResults


@dataclass(frozen=True)
class Design:
    job: DesignJob
    designs: Mapping[Member, Keys]
    designed: frozenset[Member]  # those whose bars the search chose
    texts: Mapping[str, str]  # the files that change, by their names in the project
    results: ProjectResults  # of an ordinary check of the project with those files
    failures: tuple[CheckResult, ...]  # of the members, and of whatever else their bars change
    cures: tuple[Cure, ...]
    trials: int  # members that were judged apart from the project
    runs: int  # of the whole project


def design_project(folder: Folder, announce: Callable[[str], None] = lambda _: None) -> Design:
    """`announce` is told of each stage. Raises InputError if the project has a fault, or nothing to design."""
    job = open_job(folder)
    designer = Designer(job, Judge(job), announce)
    designer.start()
    cure_shared(designer, designer.settle())
    designed = frozenset(member for run in designer.runs for member in run.members)
    texts = job.texts(designer.designs)
    texts |= _confirmed(job, designer.designs, designed)
    announce("Checking the result")
    settings, state = start_run(job.folder_with(texts))
    state.printing = False
    results = finish_run(settings, state)
    outcomes, strangers = outcomes_by_member(results, job.members)
    failing = {
        member: [(one.rule, one.check) for one in own if one.check and one.check.status == "fail"]
        for member, own in outcomes.items()
    }
    shared = shared_failures(designer, results)
    failures = [check for own in failing.values() for _, check in own] + [results.checks[name] for name in shared]
    failures += [one.check for one in strangers if one.check and one.check.status == "fail"]
    cures = (*member_cures(designer, failing), *story_cures(designer, results, shared))
    judge = designer.judge
    return Design(job, designer.designs, designed, texts, results, tuple(failures), cures, judge.trials, judge.runs + 1)


def _confirmed(job: DesignJob, designs: Mapping[Member, Keys], designed: frozenset[Member]) -> dict[str, str]:
    """project.toml without the assumption that a schedule's bars are a guess, once none of them is."""
    keys = set()
    for kind, schedule in job.schedules.items():
        guessed = (one for row in schedule.rows if row.mark.startswith(PLACEHOLDER) for one in row.members)
        is_chosen = any(member.kind == kind for member in designed)
        if is_chosen and all(one in designed or designs.get(one) != job.existing[one] for one in guessed):
            keys.add(f"{schedule.location.file.removeprefix('inputs/').removesuffix('.toml')}.bars")
    if not keys & {assumption.key for assumption in job.settings.assumptions}:
        return {}
    return {"project.toml": without_assumptions(job.folder.read_text("project.toml"), keys)}
