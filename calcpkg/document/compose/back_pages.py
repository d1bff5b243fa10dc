"""The page of changes, the list of checks, the record of sources, and each member's checks for a screen."""

from collections.abc import Iterator, Sequence

from calcpkg.document import blocks as b
from calcpkg.document.changes import Changes
from calcpkg.document.compose.calculations import finding
from calcpkg.document.compose.cells import demand_and_capacity, ratio_text
from calcpkg.document.compose.check_rows import CheckRows, part_name
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.pages import CHANGES, CHECKS, RECORD, heading, paragraph
from calcpkg.document.compose.places import Places
from calcpkg.document.compose.schedules import set_title
from calcpkg.document.compose.summary import listed_checks
from calcpkg.document.inlines import InlineCode, Inlines, Styled, joined, words
from calcpkg.document.report import BuildRecord, Definition, MemberChecks
from calcpkg.document.text import plain_text
from calcpkg.language.steps import CheckResult

MAX_UNSHOWN = 300  # failures of schedules that print no table, in the list of checks
MAX_ON_SCREEN = 200_000  # checks; of more, each member has only its failures and its governing check


def _table(
    keys: Sequence[str], widths: Sequence[float], rows: Sequence[b.TableRow], composer: Composer
) -> b.TableBlock:
    header = tuple(b.TableCell(composer.say(key)) for key in keys)
    return b.TableBlock(header, tuple(rows), role="summary", widths=tuple(widths))


def _row(*contents: Inlines, anchor: str = "", changed: bool = False) -> b.TableRow:
    return b.TableRow(tuple(map(b.TableCell, contents)), anchor=anchor, changed=changed)


def changes_page(changes: Changes | None, composer: Composer) -> b.ChapterBody:
    if changes is None:
        return b.ChapterBody(())
    title = heading(CHANGES, composer, revision=changes.revision)
    rows = [_row((InlineCode(one.name),), *map(words, (one.what, one.old, one.new))) for one in changes.rows]
    table = _table(("record.name", "changes.change", "changes.was", "changes.is"), (26, 14, 30, 30), rows, composer)
    text = paragraph(composer.say("changes.bars" if rows else "changes.none"))
    return b.ChapterBody((title, text, *[table] * bool(rows)))


def checks_page(rows: CheckRows) -> b.ChapterBody:
    composer, checks = rows.composer, listed_checks(rows)
    unshown = [one for one in checks if one.name in rows.places.owners and one.status == "fail"]
    left_out = set(sorted(unshown, key=lambda check: check.severity)[:-MAX_UNSHOWN])
    table, last = [], None
    for check in (one for one in checks if one not in left_out):
        title = rows.group_title(check)
        name = (" ", InlineCode(check.name)) * (not check.passed)
        table.append(rows.row(check, after=name, group=() if title == last else title, note=finding(check, composer)))
        last = title
    more = [paragraph(composer.say("checks.more", count=composer.style.count(len(left_out))))] * bool(left_out)
    return b.ChapterBody((heading(CHECKS, composer), rows.table(table), *more) if table else ())


def built_from(record: BuildRecord, composer: Composer, length: int | None = None) -> Inlines:
    """A sentence with the version, the digest and the commit, these two cut to a `length`."""
    text = composer.say("record.built", version=record.version)
    for key, value in (("record.sources", record.digest), ("record.commit", record.commit)):
        text += (" ", *composer.say(key, digest=value[:length] if length else (InlineCode(value),))) * bool(value)
    return *text, *(", ", Styled("alert", composer.say("record.dirty"))) * (record.dirty and bool(record.commit)), "."


def record_page(record: BuildRecord, definitions: Sequence[Definition], composer: Composer) -> b.ChapterBody:
    blocks: list[b.DocumentBlock] = [heading(RECORD, composer)]
    blocks.append(paragraph((*built_from(record, composer), " ", *composer.say("record.results"))))
    if record.replacing:
        files = joined(", ", ((InlineCode(name),) for name in record.replacing))
        blocks.append(paragraph((Styled("alert", composer.say("record.replacing")), " ", *files, ".")))
    digests = [_row((name,), (InlineCode(digest),)) for name, digest in record.files]
    blocks.append(_table(("record.file", "record.digest"), (42, 58), digests, composer))
    if record.notes:
        notes = (_row((InlineCode(place), " ", text) if place else (text,)) for place, text in record.notes)
        blocks += heading("record.notes", composer, 2), _table((), (100,), list(notes), composer)
    if inputs := [one for one in definitions if one.listed == "input"]:
        keys = ("record.name", "record.description", "record.value", "record.source")
        blocks += heading("record.inputs", composer, 2), _table(keys, (25, 32, 21, 22), list(_values(inputs)), composer)
    return b.ChapterBody(tuple(blocks))


def _values(definitions: Sequence[Definition]) -> Iterator[b.TableRow]:
    for one in definitions:
        cells = (InlineCode(one.name),), one.description, words(one.value), words(one.source)
        yield _row(*cells, anchor=one.anchor, changed=one.changed)


def member_checks(composer: Composer, places: Places) -> dict[str, MemberChecks]:
    """Most detailing checks have the same numbers in many members, so each different row is written once."""
    written: dict[object, tuple[str, ...]] = {}

    def row(check: CheckResult) -> tuple[str, ...]:
        sizes = (side and float(side.si) for side in (check.demand, check.capacity))
        if (key := (check.rule, check.remark, check.status, check.ratio, check.row_label, *sizes)) not in written:
            part = part_name(check, places)
            title = plain_text(composer.title(check)) + f" ({part})" * bool(part)
            outcome = *demand_and_capacity(check, composer.style), ratio_text(check, composer.style), check.status
            written[key] = title, readable_load(check.row_label, composer.text), *outcome, check.remark.clause
        return written[key]

    whole = len(places.owners) <= MAX_ON_SCREEN
    return {
        member.anchor: MemberChecks(
            f"{member.name}: {title}",
            "; ".join(filter(None, (plain_text(member.size), member.bars))),
            places.calculations[member.anchor],
            tuple(row(check) for check in member.checks if whole or not check.passed or check is member.governing),
        )
        for members, title in ((one, plain_text(set_title(one, composer))) for one in places.sets)
        for member in members.members
        if member.anchor in places.rows
    }
