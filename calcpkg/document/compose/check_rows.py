"""A check as a row of the summary or of the list of checks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from calcpkg.document.blocks import TableBlock, TableCell, TableRow
from calcpkg.document.compose.cells import ratio_cell, size_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.headings import title_of
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.parts import described_uses
from calcpkg.document.compose.places import Places
from calcpkg.document.compose.schedules import by_limit_state
from calcpkg.document.inlines import Inlines, InternalLink, PageReference, Styled, joined, words
from calcpkg.document.text import plain_text
from calcpkg.language.steps import CheckResult
from calcpkg.project.choosing import cause_of
from calcpkg.project.results import Schedule
from calcpkg.units.formats import EMPTY

_COLUMNS = {"check": 28.0, "where": 23.0, "demand": 9.8, "capacity": 9.8, "ratio": 8.4, "clause": 15.8, "page": 5.2}
_CHARACTERS = 1.3  # that fit in one percent of the text's width


@dataclass(frozen=True)
class CheckRows:
    composer: Composer
    places: Places

    def row(
        self,
        check: CheckResult,
        *,
        before: Inlines = (),
        after: Inlines = (),
        group: Inlines = (),
        note: Inlines = (),
        section: bool = False,
    ) -> TableRow:
        """`before` and `after` stand around its title. With `section`, it names the calculation that it is in."""
        composer, place = self.composer, self.places.checks.get(check.name)
        page: Inlines = (PageReference(place.anchor, unpaged=composer.text("checks.go")),) if place else (EMPTY,)
        if place and place.filed and not by_limit_state(self.places.owners[check.name][0]):
            page = (InternalLink(place.anchor, "CSV", self.places.owners[check.name][1].anchor),)
        cells = (
            TableCell(before + composer.title(check, place.scope if place else "") + after),
            TableCell(joined(" · ", filter(None, (self.group_title(check) * section, self.where(check))))),
            *size_cells(check, composer.style),
            ratio_cell(check, composer.style, worded=True),
            TableCell(words(check.remark.clause), "clause"),
            TableCell(page, align="right"),
        )
        return TableRow(cells, check.status, check.name in composer.changed, note=note, group=group)

    def where(self, check: CheckResult) -> Inlines:
        """Its member, the part of the calculation, and its load."""
        place, parts = self.places.checks.get(check.name), []
        if owner := self.places.owners.get(check.name):
            member, row = owner[1], self.places.rows.get(owner[1].anchor)
            parts.append((Styled("strong", (InternalLink(row, member.name, member.anchor) if row else member.name,)),))
        load = readable_load(check.row_label, self.composer.text)
        part = place.part[:2] if place else ()
        if owner and not part:
            part = (self._among_twins(check, owner[1].checks),)
        return joined(" · ", filter(None, (*parts, *part, words(load))))

    def _among_twins(self, check: CheckResult, checks: Iterable[CheckResult]) -> Inlines:
        """What tells it from the member's other checks of the same requirement. Tags are the last resort."""
        twins = [one for one in checks if cause_of(one) == cause_of(check) and one.name != check.name]
        if any(one.rule == check.rule for one in twins):
            schedule = _schedule_of(check, self.places)
            return self.composer.again(title_of(schedule), schedule.source)
        if not twins or all(_headings(one, self.places) for one in twins):
            return words(_headings(check, self.places) if twins else "")
        return words(part_name(check, self.places))

    def group_title(self, check: CheckResult) -> Inlines:
        """Of the calculation that a check outside the schedules is in."""
        place = self.places.checks.get(check.name)
        return words(plain_text(place.title)) if place else self.composer.say("checks.not_printed")

    def table(self, rows: Iterable[TableRow]) -> TableBlock:
        header = tuple(
            TableCell(
                self.composer.say(f"checks.{key}"), align="left" if key in ("check", "where", "clause") else "right"
            )
            for key in _COLUMNS
        )
        return TableBlock(header, tuple(rows), role="summary", widths=tuple(_COLUMNS.values()))


def part_name(check: CheckResult, places: Places) -> str:
    """What tells a member's check from its twins: its sheets' headings, or else their tags."""
    return _headings(check, places) or ", ".join(check.rule.split(".")[:-1]).replace("_", " ")


def _headings(check: CheckResult, places: Places) -> str:
    """As they are in a printed member, or as they would be."""
    if printed := places.parts.get((places.owners[check.name][0], check.rule)):
        return " · ".join(map(plain_text, printed[:2]))
    uses = described_uses(_schedule_of(check, places).sheet, check.rule, places.results.folder)
    return " · ".join(places.results.settings.style.say.phrase(use.remark.description) for use in uses[:2])


def _schedule_of(check: CheckResult, places: Places) -> Schedule:
    return next(one for one in places.owners[check.name][0].schedules if check.name.startswith(f"{one.scope}["))


def lines_of(row: TableRow) -> float:
    """About how many lines of small type one of these rows takes."""
    lengths = (len(plain_text(cell.content)) * (0.85 if cell.kind == "clause" else 1) for cell in row.cells)
    tallest = max(
        math.ceil(length / (_CHARACTERS * width)) for length, width in zip(lengths, _COLUMNS.values(), strict=True)
    )
    return 0.35 + max(tallest, 1) + 1.5 * bool(row.group) + 2 * bool(row.note)
