"""The checks as text, worst first."""

from collections.abc import Iterable, Sequence

from calcpkg.commands.check_text import STATUS_WORDS, aligned, sides, tally, without_member
from calcpkg.errors import console_line
from calcpkg.language.steps import CheckResult
from calcpkg.project.files.settings import Assumption
from calcpkg.project.prose.tags import plain_text
from calcpkg.project.results import ProjectResults
from calcpkg.units.formats import NumberStyle, format_ratio

_PASSING_BESIDE_FAILURES = 10  # more would push the failures off the screen


def listing(results: ProjectResults, *, every: bool) -> str:
    """What `calcpkg check` prints. With `every`, it has each member's checks, and what is not checked."""
    checks = worst_first(results.checks.values()) if every else worth_listing(results)
    failures = sum(not check.passed for check in checks)
    shown = checks[: failures + _PASSING_BESIDE_FAILURES] if failures and not every else checks
    lines = check_lines(shown, results.settings.style)
    lines += ["--all lists the other checks that pass."] * (len(shown) < len(checks))
    return "\n".join([*lines, *unchecked_lines(results, every=every), tally(results), *closing_lines(results)])


def worst_first(checks: Iterable[CheckResult]) -> list[CheckResult]:
    """Failures first, then by falling ratio."""
    return sorted(checks, key=lambda check: check.severity, reverse=True)


def worth_listing(results: ProjectResults) -> list[CheckResult]:
    """All checks, but of a schedule's passing ones only the member that governs each."""
    listed: dict[str, CheckResult] = {}
    for check in worst_first(results.checks.values()):
        listed.setdefault(without_member(check.name) if check.passed else check.name, check)
    return list(listed.values())


def check_lines(checks: Sequence[CheckResult], style: NumberStyle) -> list[str]:
    """One aligned line for each check. A failing one ends with its description."""
    rows = [
        (
            STATUS_WORDS[check.status],
            format_ratio(check.ratio, check.passed),
            check.name,
            sides(check, style),
            check.remark.clause,
            str(check.via or check.source),
            "" if check.passed else plain_text(check.remark.description),
        )
        for check in checks
    ]
    return aligned(rows)


def unchecked_lines(results: ProjectResults, *, every: bool) -> list[str]:
    """How many things were not checked, after a line for each if `every` is set."""
    if not (count := len(results.unchecked)):
        return []
    listed = [console_line(f"Not checked  {one.source or ''}  {one.message}") for one in results.unchecked]
    total = f"{count:,} thing{'s are' if count > 1 else ' is'} not checked"
    return [*listed, f"{total}."] if every else [f"{total}; --all lists {'them' if count > 1 else 'it'}."]


def closing_lines(results: ProjectResults) -> list[str]:
    """Says why a project whose checks pass can still fail."""
    return [*warnings_line(results), *assumption_lines(results.settings.assumptions)]


def assumption_lines(assumptions: Sequence[Assumption]) -> list[str]:
    """A line for each open assumption, and one that says how to confirm them."""
    if not (count := len(assumptions)):
        return []
    lines = [console_line(f"Assumed  {one.key}: {plain_text(one.note)}") for one in assumptions]
    total = f"{count:,} assumptions are open, and FAIL" if count > 1 else "1 assumption is open, and FAILS"
    cure = f"confirm or correct {'each' if count > 1 else 'it'}, then delete its [[assumptions]] entry in project.toml"
    return [*lines, f"{total} this project: {cure}."]


def warnings_line(results: ProjectResults) -> list[str]:
    if results.settings.warnings != "fail" or not (count := len(results.notices)):
        return []
    cure = "mend the cause, or give the name in brackets and a note under [[accepted_warnings]] in project.toml"
    return [f"{count:,} warning{'s FAIL' if count > 1 else ' FAILS'} this project: {cure}."]
