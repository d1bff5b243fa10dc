"""The checks as data, for a firm's own summary: the failures first, then the rest in the order of the report."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from itertools import groupby

from calcpkg.document.compose.calculations import case_of, finding
from calcpkg.document.compose.cells import check_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.places import CheckPlace
from calcpkg.document.inlines import (
    Inlines,
    Styled,
    joined,
    words,
)
from calcpkg.document.report import Summary, SummaryGroup, SummaryRow
from calcpkg.document.schedule_names import outer_schedules
from calcpkg.language.steps import CheckResult

MAX_FAILURES = 300  # listed for one schedule, beyond the worst of each of its checks


def summarize(composer: Composer, places: Mapping[str, CheckPlace]) -> Summary:
    checks = composer.results.checks
    members = {name: m.name for s in outer_schedules(composer.results) for m in s.members for name in m.checks}
    listed = _listed(composer, members)
    twins = Counter(source for source, _ in {(one.source, one.rule) for one in listed})
    hidden = CheckPlace("", composer.say("checks.not_printed"))

    def row(check: CheckResult) -> SummaryRow:
        place = places.get(check.name, hidden)
        title = composer.title(check, place.scope)
        where = [*place.part] * (not check.passed or check.name in members)
        if check.name in members:
            # For a member that is not printed, the tags of the sheets within sheets tell one check from its twins.
            tags = check.rule.rpartition(".")[0]
            where = [words(members[check.name]), *(where or [words(tags)] * (bool(tags) and twins[check.source] > 1))]
        title += (" ", Styled("aside", ("· ", *joined(" · ", where)))) if where else ()
        cells, clause, note = check_cells(check, composer.style), check.remark.clause, finding(check, composer)
        title += case_of(check.row_label)
        changed = check.name in composer.changed
        return SummaryRow(check.name, title, cells, check.status, clause, place.anchor, note, changed, place.filed)

    def group_of(check: CheckResult) -> tuple[Inlines, str]:
        place = places.get(check.name, hidden)
        return joined(" · ", [place.title, *place.part * (check.name not in members)]), _tag(
            check, check.name in members
        )

    failures = sorted((check for check in listed if not check.passed), key=lambda check: check.severity, reverse=True)
    groups = [SummaryGroup(composer.say("checks.failing"), "", True, tuple(map(row, failures)))] if failures else []
    passing = (check for check in listed if check.passed)
    for (title, tag), group in groupby(passing, group_of):
        groups.append(SummaryGroup(title, tag, False, tuple(map(row, group))))
    counts = Counter(check.status for check in checks.values())
    unlisted = counts["fail"] + counts["known"] - len(failures)
    return Summary(len(checks), counts["fail"], counts["known"], unlisted, bool(members), tuple(groups))


def _tag(check: CheckResult, scheduled: bool) -> str:
    """Of its schedule, or else of its block."""
    return check.name.partition("[")[0] if scheduled else check.name.rpartition(".")[0].partition(".")[0]


def _listed(composer: Composer, members: Collection[str]) -> list[CheckResult]:
    """Every check outside a schedule; of a schedule, the governing member of each check, and the failures."""
    checks = composer.results.checks
    instead: dict[str, list[CheckResult]] = {}  # by the first check of each schedule
    for schedule in outer_schedules(composer.results):
        if theirs := [checks[name] for member in schedule.members for name in member.checks]:
            failures = sorted((check for check in theirs if not check.passed), key=lambda check: check.severity)
            worst = sorted(_worst_of_each(theirs), key=lambda check: check.detailing)
            instead[theirs[0].name] = list(dict.fromkeys([*worst, *reversed(failures[-MAX_FAILURES:])]))
    return [one for name, check in checks.items() for one in (instead.get(name, []) if name in members else [check])]


def _worst_of_each(checks: Iterable[CheckResult]) -> Iterable[CheckResult]:
    worst: dict[str, CheckResult] = {}
    for check in checks:
        if check.rule not in worst or check.severity > worst[check.rule].severity:
            worst[check.rule] = check
    return worst.values()
