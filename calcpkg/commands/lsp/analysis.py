"""Runs a project from the editor's text, and keeps what the editor may ask about it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from calcpkg.commands.check_text import sides, without_member
from calcpkg.errors import InputError, Source
from calcpkg.language.steps import Assigned, CheckResult
from calcpkg.project.files.folder import Folder
from calcpkg.project.load.project import finish_run, start_run
from calcpkg.project.load.replay import Recordings
from calcpkg.project.results import ProjectResults
from calcpkg.units.formats import NumberStyle, format_ratio

_SETTINGS = Source("project.toml")


@dataclass(frozen=True)
class Problem:
    severity: Literal["error", "warning", "information"]
    message: str
    source: Source
    code: str = ""  # the name of the check or the warning


@dataclass(frozen=True)
class ProjectAnalysis:
    """One run. After an error it has no checks, and only the values that did not depend on the faulty line."""

    texts: Mapping[Path, bytes] = field(default_factory=dict)  # of the files that were open in the editor
    problems: tuple[Problem, ...] = ()
    values: Mapping[str, Assigned] = field(default_factory=dict)
    checks: Mapping[str, CheckResult] = field(default_factory=dict)
    style: NumberStyle = field(default_factory=NumberStyle)


def analyze(folder: Folder, recordings: Recordings) -> ProjectAnalysis:
    """Runs the project. Blocks that `recordings` has, and that no edit has reached, are replayed."""
    values: Mapping[str, Assigned] = {}
    style = NumberStyle()
    try:
        settings, state = start_run(folder)
        values, style = state.values, settings.style
        results = finish_run(settings, state, None, recordings)
    except InputError as error:
        return ProjectAnalysis(folder.unsaved, tuple(_errors(error.errors)), values, {}, style)
    except OSError as error:  # a file may be replaced while it is read
        return ProjectAnalysis(folder.unsaved, (Problem("error", str(error), _SETTINGS),), style=style)
    problems = (*_failures(results), *_warnings(results))
    return ProjectAnalysis(folder.unsaved, problems, results.values, results.checks, style)


def _errors(errors: Iterable[InputError]) -> Iterator[Problem]:
    for error in errors:
        yield Problem("error", "\n".join(filter(None, (error.message, error.hint))), error.source or _SETTINGS)


def _failures(results: ProjectResults) -> Iterator[Problem]:
    """One for each rule, with its worst member, at the chapter's line."""
    rules: dict[tuple[str, str], list[CheckResult]] = defaultdict(list)
    for check in results.checks.values():
        if not check.passed:
            rules[without_member(check.name), check.status].append(check)
    for (name, status), checks in rules.items():
        worst = max(checks, key=lambda check: check.severity)
        ratio = f"ratio {format_ratio(worst.ratio, False)}" if worst.ratio is not None else ""
        details = ", ".join(filter(None, (ratio, sides(worst, results.settings.style))))
        others = f" It is the worst of {len(checks):,} members that fail." * (len(checks) > 1)
        about = "; ".join(filter(None, (worst.remark.description, worst.remark.clause)))
        message = f"{worst.name} fails{f': {details}' * bool(details)}.{others}\n{about}".rstrip()
        yield Problem("error" if status == "fail" else "information", message, worst.via or worst.source, name)


def _warnings(results: ProjectResults) -> Iterator[Problem]:
    for notice in results.notices:
        yield Problem("warning", notice.message, notice.source or _SETTINGS, notice.name)
    for notice in results.stale_findings:
        yield Problem("error", notice.message, notice.source or _SETTINGS)
    for assumption in results.settings.assumptions:
        message = f"Open assumption: {assumption.note}"
        yield Problem("warning", message, assumption.source or _SETTINGS, assumption.key)
