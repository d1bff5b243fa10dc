"""The summary, which fits two pages whatever the project's size. What has no room there is listed right after it."""

import textwrap
from collections.abc import Iterator, Sequence

from calcpkg.document import blocks as b
from calcpkg.document.compose.calculations import finding
from calcpkg.document.compose.causes import OTHER, Cause, limit_state
from calcpkg.document.compose.check_rows import CheckRows, lines_of
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.members import MemberSet, highest, worst_of
from calcpkg.document.compose.pages import CAUSES, CHECKS, OPEN, SUMMARY, heading, link_to, paragraph
from calcpkg.document.compose.schedules import set_title
from calcpkg.document.inlines import InlineCode, Inlines, Styled, joined, words
from calcpkg.document.report import BuildRecord
from calcpkg.document.text import plain_text
from calcpkg.language.steps import CheckResult
from calcpkg.project.choosing import cause_of

# In lines of small type, of which two pages have about 135.
_ROOM = 108.0
_FOR_CAUSES = 52.0
_ONE_PAGE = 54.0
_MOST_NOTES = {"open.assumptions": 12, "open.warnings": 4}
_LONGEST_NOTE = 220  # characters, which take two lines
_NOTE_LINE = 135  # characters
_LEAST_RATIOS = 12.0


def outcome(composer: Composer, record: BuildRecord) -> Inlines:
    """How the checks came out, for the cover and the head of the summary."""
    checks, say, number = composer.results.checks.values(), composer.say, composer.style.count
    failed, known = sum(not check.passed for check in checks), sum(check.status == "known" for check in checks)
    text = say("summary.all_pass", count=number(len(checks))) if checks else say("summary.no_checks")
    if failed:
        text = (Styled("alert", say("summary.fail", count=number(failed), total=number(len(checks)))),)
        text += (" ", *say("summary.known", count=number(known))) * bool(known)
    counts = {"summary.warnings": len(record.warnings), "summary.open": len(composer.results.settings.assumptions)}
    others = [(Styled("alert", say(key, count=number(count))),) for key, count in counts.items() if count]
    return (
        say("summary.with", outcome=text, others=joined(f" {composer.text('math.and')} ", others)) if others else text
    )


def summary_pages(rows: CheckRows, record: BuildRecord, caveats: int) -> tuple[b.ChapterBody, b.ChapterBody]:
    """The summary, and the full table of causes if that does not fit in it. `caveats` counts what is not checked."""
    composer, causes = rows.composer, rows.places.causes
    if not (composer.results.checks or record.warnings or composer.results.settings.assumptions):
        return b.ChapterBody(()), b.ChapterBody(())
    notes = list(_notes(composer, record))
    room = _ROOM - sum(sum(map(_note_lines, one.rows)) + 6 for one in notes if isinstance(one, b.TableBlock))
    failures = [_cause_row(cause, rows) for cause in causes]
    shown = _fitting(failures, min(_FOR_CAUSES, room - _LEAST_RATIOS))
    blocks = [
        heading(SUMMARY, composer),
        paragraph((*outcome(composer, record), ".")),
        paragraph(_counts(rows, caveats, len(record.accepted))),
        *notes,
    ]
    if failures:
        blocks += heading("summary.causes", composer, 2), rows.table(shown)
    if more := len(failures) - len(shown):
        blocks.append(paragraph(composer.say("summary.more_causes", count=more, place=link_to(CAUSES, composer))))
    blocks += _governing(rows, room - _lines(shown) - 5 * bool(shown))
    rest = (heading(CAUSES, composer), rows.table(failures)) if more else ()
    return b.ChapterBody(tuple(blocks)), b.ChapterBody(rest)


def _counts(rows: CheckRows, caveats: int, accepted: int) -> Inlines:
    composer, places, number = rows.composer, rows.places, rows.composer.style.count
    checks, sentences = composer.results.checks.values(), []
    for members in [one for one in places.sets if one.kind][:4]:
        failing = sum(member.fails for member in members.members)
        values = {"members": set_title(members, composer), "total": number(len(members.members))}
        key = "summary.members_fail" if failing else "summary.members_pass"
        sentences.append(composer.say(key, count=number(failing), **values))
    if count := sum(check.passed and check.detailing for check in checks):
        sentences.append(composer.say("summary.detailing", count=number(count)))
    if caveats:
        sentences.append(composer.say("summary.unchecked", count=number(caveats), place=link_to(OPEN, composer)))
    if accepted:
        sentences.append(composer.say("summary.accepted", count=number(accepted), place=link_to(OPEN, composer)))
    if listed_checks(rows):
        sentences.append(composer.say("summary.list", place=link_to(CHECKS, composer)))
    sentences += [composer.say("summary.files")] * bool(places.sets)
    sentences += [composer.say("summary.key")] * bool(checks)
    return joined(" ", sentences)


def listed_checks(rows: CheckRows) -> list[CheckResult]:
    """For the list of checks: those outside the schedules, and the failures that no schedule explains or shows."""
    places, checks = rows.places, rows.composer.results.checks.values()
    plain = [cause_of(one) for one in checks if one.passed and one.ratio is not None and not one.detailing]
    if len(set(plain)) == len(checks) <= _LEAST_RATIOS / 2:  # the summary has them all
        return []
    return [
        check
        for check in rows.composer.results.checks.values()
        if check.name not in places.owners
        or check.status == "known"
        or (not check.passed and check.name not in places.checks)
    ]


def _notes(composer: Composer, record: BuildRecord) -> Iterator[b.DocumentBlock]:
    """The first open assumptions and warnings, each cut to two lines."""
    assumptions = composer.results.settings.assumptions
    lists = {
        "open.assumptions": [(one.key, plain_text(composer.again(one.note, one.source))) for one in assumptions],
        "open.warnings": list(record.warnings),
    }
    for key, notes in lists.items():
        if notes:
            short = [(name, textwrap.shorten(text, _LONGEST_NOTE, placeholder=" …")) for name, text in notes]
            cells = ((b.TableCell((InlineCode(name[-60:]), " ", text)),) for name, text in short[: _MOST_NOTES[key]])
            yield heading(key, composer, 2, anchor=f"summary-{key}")
            yield b.TableBlock((), tuple(map(b.TableRow, cells)), role="summary", widths=(100.0,))
            if is_cut(notes, key):
                others = textwrap.shorten(
                    ", ".join(name for name, _ in notes[_MOST_NOTES[key] :]), _LONGEST_NOTE, placeholder=" …"
                )
                text = composer.say("summary.in_full", count=len(notes), place=link_to(OPEN, composer))
                yield paragraph((*composer.say("summary.also", names=others), " ") * bool(others) + text)


def _note_lines(row: b.TableRow) -> float:
    return 1.35 + len(plain_text(row.cells[0].content)) // _NOTE_LINE


def is_cut(notes: Sequence[tuple[str, str]], key: str = "open.warnings") -> bool:
    return len(notes) > _MOST_NOTES[key] or any(len(text) > _LONGEST_NOTE for _, text in notes)


def _cause_row(cause: Cause, rows: CheckRows) -> b.TableRow:
    composer, number = rows.composer, rows.composer.style.count
    count: Inlines = ()
    if cause.members:
        members = {rows.places.owners[check.name][1] for check in cause.checks}
        kind = set_title(cause.members, composer)
        count = composer.say("summary.in_members", kind=kind, count=number(len(members)))
        count += (" ", *composer.say("summary.failures", count=number(len(cause.checks)))) * (
            len(cause.checks) > len(members)
        )
    elif len(cause.checks) > 1:
        count = composer.say("summary.failures", count=len(cause.checks))
    aside = joined(" ", filter(None, (count, composer.say("checks.known") * (cause.worst.status == "known"))))
    before = (*composer.say("checks.cause", number=cause.number), "\u2002")
    after = (" ", Styled("aside", ("· ", *aside))) if aside else ()
    reason = plain_text(finding(cause.worst, composer)[1:])
    note = words(textwrap.shorten(reason, _LONGEST_NOTE, placeholder=" …"))
    return rows.row(cause.worst, before=before, after=after, note=note, section=not cause.members)


def _lines(rows: Sequence[b.TableRow]) -> float:
    return sum(map(lines_of, rows))


def _fitting(rows: Sequence[b.TableRow], room: float) -> list[b.TableRow]:
    kept: list[b.TableRow] = []
    for row in rows:
        if (room := room - _lines([row])) < 0:
            break
        kept.append(row)
    return kept


def _governing(rows: CheckRows, room: float) -> Iterator[b.DocumentBlock]:
    """The worst of each check of strength; or, if those would pass the first page, of each limit state.

    If that is still too long, the lowest ratios go: first those outside the members, to stay on the first page if
    that can be done, and then any, to stay on the second.
    """
    composer, first_page = rows.composer, room - _ROOM + _ONE_PAGE
    groups = _groups(rows, by_state=False)
    if _lines(_rows_of(groups, rows)) > max(first_page, _LEAST_RATIOS):
        groups = _groups(rows, by_state=True)
    count = sum(map(len, groups.values()))
    ranks = sorted(
        (
            check is worst_of(own) or check.name in rows.places.owners,
            check.name in rows.places.owners,
            check.severity,
            check.name,
        )
        for own in groups.values()
        for check in own
    )[-int(room) :]

    def table_of(kept: Sequence[tuple[object, ...]]) -> list[b.TableRow]:
        names = {rank[-1] for rank in kept}
        return _rows_of({title: [one for one in own if one.name in names] for title, own in groups.items()}, rows)

    if _lines(table_of([rank for rank in ranks if rank[0]])) < first_page - 2 < _lines(table_of(ranks)) - 2:
        room = first_page - 2
    while _lines(table := table_of(ranks)) > room and ranks:
        ranks = ranks[1:]
    if table:
        yield heading("summary.governing", composer, 2)
        yield rows.table(table)
    if count > len(table):
        yield paragraph(composer.say("summary.more_ratios", count=count - len(table)))


def _groups(rows: CheckRows, *, by_state: bool) -> dict[Inlines, list[CheckResult]]:
    """The governing checks of each kind of member, and then of each other calculation."""
    composer, places = rows.composer, rows.places
    titles = {name: title for members in places.sets for name, title in _kinds(members, composer)}
    groups: dict[Inlines, dict[object, list[CheckResult]]] = {title: {} for title in titles.values()}
    for check in composer.results.checks.values():
        state = limit_state(check)
        owner = places.owners.get(check.name)
        # Any other failure is a row of the table above.
        if check.ratio is not None and (not check.detailing or state == "boundary") and (owner or check.passed):
            title = titles[check.name] if owner else rows.group_title(check)
            key = state if state == "boundary" or (by_state and state != OTHER) else cause_of(check)
            groups.setdefault(title, {}).setdefault(key, []).append(check)
    return {title: [max(own, key=highest) for own in group.values()] for title, group in groups.items()}


def _kinds(members: MemberSet, composer: Composer) -> Iterator[tuple[str, Inlines]]:
    """The kind of member for each check's name. Where the members follow different sheets, each sheet is a kind."""
    sheets: dict[str, Inlines] = {}
    covered: set[str] = set()
    for schedule in members.schedules:
        checks = (composer.results.checks[name] for member in schedule.members for name in member.checks)
        if not covered.issuperset(names := [one.name for one in schedule.members]) and any(c.ratio for c in checks):
            sheets.setdefault(schedule.sheet, composer.again(schedule.title, schedule.source))
        covered.update(names)
    whole = set_title(members, composer)
    for schedule in sorted(members.schedules, key=lambda one: one.sheet not in sheets):
        title = sheets.get(schedule.sheet, whole) if len(sheets) > 1 else whole
        yield from ((name, title) for member in schedule.members for name in member.checks)


def _rows_of(groups: dict[Inlines, list[CheckResult]], rows: CheckRows) -> list[b.TableRow]:
    return [
        rows.row(check, group=() if number else title)
        for title, own in groups.items()
        for number, check in enumerate(own)
    ]
