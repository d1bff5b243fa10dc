"""The result that the editor shows beside each line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from calcpkg.commands.check_text import STATUS_WORDS
from calcpkg.commands.lsp.analysis import ProjectAnalysis
from calcpkg.document.math.values import value_text
from calcpkg.errors import Source
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import CheckResult
from calcpkg.units.formats import format_ratio

_LONGEST = 70  # characters


def line_results(analysis: ProjectAnalysis, file: str, lines: Sequence[str]) -> dict[int, str]:
    """By the line's number from 0. A line that was edited since the run has none, and a sheet's shows its first run."""
    found: dict[int, str] = {}
    for source, text in (*_check_results(analysis, file), *_value_results(analysis, file)):
        row = source.line - 1
        if 0 <= row < len(lines) and lines[row].rstrip() == source.text.rstrip():
            found.setdefault(row, text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…")
    return found


def _value_results(analysis: ProjectAnalysis, file: str) -> Iterator[tuple[Source, str]]:
    for line in analysis.values.values():
        is_worked_out = line.trace is not None and not is_literal(line.trace.node) and line.parameters is None
        if line.source.file == file and is_worked_out and line.source.text.lstrip()[:1] not in "`~":
            yield line.source, f"= {value_text(line.value, analysis.style)}"


def _check_results(analysis: ProjectAnalysis, file: str) -> Iterator[tuple[Source, str]]:
    """A line that runs a sheet has the verdict of all its checks."""
    by_line: dict[Source, list[CheckResult]] = defaultdict(list)
    for check in analysis.checks.values():
        for source in (check.source, check.via):
            if source and source.file == file:
                by_line[source].append(check)
    for source, checks in by_line.items():
        worst = max(checks, key=lambda check: check.severity)
        ratio = f", ratio {format_ratio(worst.ratio, worst.passed)}" if worst.ratio is not None else ""
        among = f" in {worst.name}, of {len(checks):,} checks" * (len(checks) > 1)
        yield source, f"{STATUS_WORDS[worst.status]}{ratio}{among}"
