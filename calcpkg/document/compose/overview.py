"""How the members of a set came out: in a sentence, by story, and in a table."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from calcpkg.document import blocks as b
from calcpkg.document.compose.cells import ratio_text
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.graphics import Graphics
from calcpkg.document.compose.members import MemberSet, printed_schedules, worst_of
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.places import CheckPlace, Places
from calcpkg.document.compose.schedules import schedule_rows, schedule_sentence, schedule_table, set_title
from calcpkg.document.inlines import Inlines, Styled
from calcpkg.document.schedule_names import is_within_member
from calcpkg.project.results import Schedule


def overview(
    members: MemberSet,
    selected: Collection[str],
    title: Inlines,
    composer: Composer,
    places: Places,
    graphics: Graphics | None,
) -> Iterator[b.DocumentBlock]:
    """Also enters the members' rows in `places`. `selected` has the scopes of the runs that are printed.

    Without `graphics` there is no plot, as within a sheet, whose members the maps show.
    """
    first = members.schedules[0]
    unlabeled = Label("", "", first.source)
    caption, rows = composer.outline.caption("tbl", title, unlabeled), schedule_rows(members, places.causes, composer)
    shown = {one.scope for chapter in composer.results.chapters for one in printed_schedules(chapter.parts)}
    printed = {
        member.name: b.anchor_for("run", member.run.scope)
        for schedule in reversed(members.schedules)
        for member in schedule.members
        if member.run and member.run.scope in selected and (schedule.scope in shown or is_within_member(schedule))
    }
    yield b.Passage(schedule_sentence(members, rows, caption, composer))
    if graphics and graphics.has_figure(first):
        name = composer.say("schedule.plot", members=set_title(members, composer))
        yield b.Figure(b.Graphic(graphics.number_of(first), "fit"), composer.outline.caption("fig", name, unlabeled))
    yield schedule_table(members, rows, places.causes, caption, printed, composer)
    for row in rows:
        place = CheckPlace(row.anchor, title, first.scope, filed=True)
        for member in row.members:
            places.rows[member.anchor], places.calculations[member.anchor] = row.anchor, printed.get(member.name, "")
            places.checks.update(dict.fromkeys((check.name for check in member.checks), place))
            if member.governing:
                places.checks[member.governing.name] = replace(place, filed=False)


def part_sentence(schedule: Schedule, title: Inlines, composer: Composer) -> b.Passage:
    """For a schedule whose members stand in the table of an earlier one: how many it checked, and the worst."""
    checks, number = composer.results.checks, composer.style.count
    found = [(worst, one) for one in schedule.members if (worst := worst_of(checks[name] for name in one.checks))]
    failing = sum(not check.passed for check, _ in found)
    outcome = (Styled("alert", composer.say("schedule.failing", count=number(failing))),)
    text = composer.say(
        "schedule.part",
        title=title,
        count=number(len(schedule.members)),
        outcome=outcome if failing else composer.say("schedule.none"),
    )
    if found and (worst_one := max(found, key=lambda one: one[0].severity))[0].ratio is not None:
        check, member = worst_one
        ratio = ratio_text(check, composer.style)
        text += " ", *composer.say("schedule.highest", check=composer.title(check), member=member.name, ratio=ratio)
    return b.Passage(b.Paragraph(text))
