"""The table of a set of members: what each is, and how it came out. Members that are alike share a row."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calcpkg.document.blocks import Caption, Paragraph, TableBlock, TableCell, TableRow
from calcpkg.document.compose.causes import LIMIT_STATES, OTHER, Cause, is_explained, limit_state
from calcpkg.document.compose.cells import MAX_CELLS, capitalized, ratio_cell, ratio_text, size_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.members import ListedMember, MemberSet, highest, natural, worst_of
from calcpkg.document.inlines import InlineCode, Inlines, InternalLink, PageReference, Styled, joined, words
from calcpkg.document.schedule_names import schedule_file_name
from calcpkg.language.steps import CheckResult
from calcpkg.project.choosing import cause_of
from calcpkg.units.formats import EMPTY

MAX_ROWS = MAX_CELLS // 10
_MOST_NAMES = 8  # in one row


@dataclass(frozen=True)
class ScheduleRow:
    stories: tuple[str, ...]  # one over the other; a single empty name where no key is a story
    names: tuple[str, ...]
    members: tuple[ListedMember, ...]

    @property
    def anchor(self) -> str:
        return self.members[0].anchor

    @property
    def checks(self) -> Iterator[CheckResult]:
        return (check for member in self.members for check in member.checks)


def by_limit_state(members: MemberSet) -> bool:
    """Whether the table has a ratio for each limit state, rather than the governing check."""
    return bool(members.kind) and (len(members.schedules) > 1 or any(member.bars for member in members.members))


def schedule_rows(members: MemberSet, causes: Sequence[Cause], composer: Composer) -> list[ScheduleRow]:
    """All of them, unless the table would pass its limit: then the worst, in their order."""
    numbers = _cause_numbers(causes)

    def likeness(member: ListedMember) -> object:
        """Members of one design that pass share their highest ratios. Any others must print the same."""
        if by_limit_state(members):
            outcome = [ratio_text(check, composer.style) for check in _by_state(member.checks).values() if member.fails]
            return member.size, member.bars, *outcome, _reasons(member.checks), *_causes(member.checks, numbers)
        if not members.other_keys and len(members.schedules) > 1 and not member.fails:
            return member.governing and cause_of(member.governing)
        cells = _governing_cells(member.governing, composer) if member.size or members.stories else member.name
        return member.size, member.bars, cells, *_causes(member.checks, numbers)

    rows = _merged(members, likeness)
    if len(rows) > MAX_ROWS:
        worst = sorted(rows, key=lambda row: check.severity if (check := worst_of(row.checks)) else (-1, 0.0))
        kept = {row.anchor for row in worst[-MAX_ROWS:]}
        return [row for row in rows if row.anchor in kept]
    return rows


def _merged(members: MemberSet, likeness: Callable[[ListedMember], object]) -> list[ScheduleRow]:
    """First each member's runs of like stories, then the members that have the same run."""
    levels = {story: number for number, story in enumerate(members.stories)}
    placed = [(*members.place_of(member), member) for member in members.members]
    runs: list[tuple[str, object, list[str], list[ListedMember]]] = []
    last: dict[str, int] = {}
    for story, name, member in sorted(placed, key=lambda one: levels.get(one[0], 0)):
        like, below = likeness(member), runs[last[name]] if name in last else None
        if not (below and below[1] == like and levels[below[2][-1]] + 1 == levels[story]):
            last[name] = len(runs)
            runs.append((name, like, [], []))
        runs[last[name]][2].append(story)
        runs[last[name]][3].append(member)
    if members.stories:
        runs.sort(key=lambda run: (levels[run[2][0]], natural(run[0])))
    groups: dict[object, list[tuple[str, list[ListedMember]]]] = {}
    for name, like, stories, own in runs:
        groups.setdefault((tuple(stories), like), []).append((name, own))
    parts = [group[n : n + _MOST_NAMES] for group in groups.values() for n in range(0, len(group), _MOST_NAMES)]
    return [
        ScheduleRow(
            tuple(members.place_of(member)[0] for member in part[0][1]),
            tuple(name for name, _ in part),
            tuple(member for _, own in part for member in own),
        )
        for part in parts
    ]


def _cause_numbers(causes: Sequence[Cause]) -> dict[str, int]:
    return {check.name: cause.number for cause in causes for check in cause.checks}


def _causes(checks: Iterable[CheckResult], numbers: Mapping[str, int]) -> list[int]:
    return sorted({numbers[check.name] for check in checks if check.name in numbers})


def _reasons(checks: Iterable[CheckResult]) -> str:
    return "; ".join(dict.fromkeys(check.row_label for check in checks if is_explained(check)))


def _by_state(checks: Iterable[CheckResult]) -> dict[str, CheckResult]:
    """The worst of each limit state. Outside them, a detailing rule counts only where it fails."""
    groups: dict[str, list[CheckResult]] = {state: [] for state in (*LIMIT_STATES, OTHER)}
    for check in checks:
        state = limit_state(check)
        if not check.passed or (check.ratio is not None and (state != OTHER or not check.detailing)):
            groups[state].append(check)
    return {state: max(own, key=highest) for state, own in groups.items() if own}


def _governing_cells(check: CheckResult | None, composer: Composer) -> tuple[TableCell, ...]:
    if check is None:
        return (TableCell((EMPTY,)),) * 5
    load = TableCell(words(readable_load(check.row_label, composer.text)))
    return TableCell(composer.title(check)), load, *size_cells(check, composer.style), ratio_cell(check, composer.style)


def schedule_table(
    members: MemberSet,
    rows: Sequence[ScheduleRow],
    causes: Sequence[Cause],
    caption: Caption,
    printed: Mapping[str, str],
    composer: Composer,
) -> TableBlock:
    """`printed` has the anchor of each calculation that is printed, by the name of its member."""
    numbers, columns = _cause_numbers(causes), _naming_columns(members, rows, composer)
    if by_limit_state(members):
        states = [_by_state(row.checks) for row in rows]
        for state in (*LIMIT_STATES, OTHER):
            ratios = [ratio_cell(own[state], composer.style) if state in own else TableCell(()) for own in states]
            columns.append((TableCell(composer.say(f"schedule.{state}"), align="right"), ratios))
    else:
        found = zip(*(_governing_cells(worst_of(row.checks), composer) for row in rows), strict=True)
        keys = ("schedule.governing", "calc.combination", "checks.demand", "checks.capacity", "checks.ratio")
        for number, (key, own) in enumerate(zip(keys, found, strict=True)):
            columns.append((TableCell(composer.say(key), align="right" if number > 1 else "left"), list(own)))
    columns.append((TableCell(composer.say("checks.status")), [_status(row, numbers, composer) for row in rows]))
    columns.append((TableCell(composer.say("schedule.worked")), [_pages(row, printed, composer) for row in rows]))
    header, cells = zip(*(one for one in columns if any(cell.content for cell in one[1])), strict=True)
    body = []
    for row, own_cells in zip(rows, zip(*cells, strict=True), strict=True):
        check, changed = worst_of(row.checks), any(check.name in composer.changed for check in row.checks)
        note = words(_reasons(row.checks)) * by_limit_state(members)
        body.append(TableRow(own_cells, check.status if check else "ok", changed, row.anchor, note))
    return TableBlock(header, tuple(body), caption, "schedule")


def _naming_columns(
    members: MemberSet, rows: Sequence[ScheduleRow], composer: Composer
) -> list[tuple[TableCell, list[TableCell]]]:
    """The stories, the names, the size and the bars. The first of them leads to the members' checks."""
    story = [name for name in members.key_names if name not in members.other_keys]
    texts = [("–".join(dict.fromkeys((row.stories[0], row.stories[-1]))), ", ".join(row.names)) for row in rows]
    titles = ["".join(map(composer.key_name, story)), "/".join(map(composer.key_name, members.other_keys))]
    columns = []
    for number, title in enumerate(titles):
        cells = [
            TableCell((InternalLink(row.anchor, own[number], " ".join(one.anchor for one in row.members)),))
            if own[number]
            else TableCell(())
            for row, own in zip(rows, texts, strict=True)
        ]
        columns.append((TableCell(words(title)), cells))
    size = "schedule.size" if any(member.bars for member in members.members) else "schedule.given"
    columns.append((TableCell(composer.say(size)), [TableCell(row.members[0].size) for row in rows]))
    columns.append((TableCell(composer.say("schedule.bars")), [TableCell(words(row.members[0].bars)) for row in rows]))
    return columns


def _status(row: ScheduleRow, numbers: Mapping[str, int], composer: Composer) -> TableCell:
    if all(check.passed for check in row.checks):
        return TableCell(composer.say("checks.ok"))
    causes = " ".join(composer.text("checks.cause", number=number) for number in _causes(row.checks, numbers))
    return TableCell((Styled("alert", composer.say("checks.ng")), *words(f" {causes}" * bool(causes))))


def _pages(row: ScheduleRow, printed: Mapping[str, str], composer: Composer) -> TableCell:
    anchors = (printed[member.name] for member in row.members if member.name in printed)
    page, link = composer.text("checks.page_before"), composer.text("checks.go")
    return TableCell(joined(" ", ((PageReference(anchor, page, unpaged=link),) for anchor in anchors)))


def schedule_sentence(
    members: MemberSet, rows: Sequence[ScheduleRow], caption: Caption, composer: Composer
) -> Paragraph:
    count, listed = len(members.members), sum(len(row.members) for row in rows)
    failing, number = sum(member.fails for member in members.members), composer.style.count
    files = dict.fromkeys(schedule_file_name(schedule, composer.results) for schedule in members.schedules)
    outcome = (Styled("alert", composer.say("schedule.failing", count=number(failing))),)
    table = (InternalLink(caption.anchor, caption.name),)
    sentences = [
        composer.say(
            "schedule.checked", count=number(count), outcome=outcome if failing else composer.say("schedule.none")
        ),
        composer.say("schedule.states" if by_limit_state(members) else "schedule.governs", table=table),
        composer.say("schedule.worst_only", count=number(listed)) * (listed < count),
        composer.say("schedule.merged") * (by_limit_state(members) and len(rows) < listed),
        composer.say("schedule.causes") * bool(failing),
        composer.say("schedule.files", files=joined(", ", ((InlineCode(file),) for file in _patterns(list(files))))),
    ]
    return Paragraph(joined(" ", filter(None, sentences)))


def _patterns(files: Sequence[str]) -> Sequence[str]:
    """Many files of one block as schedule-piers.*.csv."""
    starts = {file.removesuffix(".csv").rpartition(".")[0] for file in files}
    return [f"{start}.*.csv" for start in starts] if len(files) > 2 and len(starts) == 1 and all(starts) else files


def set_title(members: MemberSet, composer: Composer) -> Inlines:
    """Piers; or, for a schedule on its own, its title."""
    if members.kind in ("pier", "spandrel", "column") and by_limit_state(members):
        return composer.say(f"kinds.{members.kind}s")
    titles = dict.fromkeys(schedule.remark.description or schedule.title for schedule in members.schedules)
    if len(titles) > 2:
        return words(capitalized(" ".join(members.key_names)))
    first = members.schedules[0]
    return joined(" · ", (composer.again(title, first.source, first.scope) for title in titles))
