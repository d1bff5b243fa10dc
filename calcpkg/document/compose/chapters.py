"""Walks the chapters' parts and gives their blocks."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby, takewhile
from pathlib import PurePosixPath

from calcpkg.document import blocks as b
from calcpkg.document.compose.abridging import Abridger, Treatment, Worked, WorkedRun, focus_on
from calcpkg.document.compose.calculations import case_of, comparison_table, line_block
from calcpkg.document.compose.causes import worst_by_cause
from calcpkg.document.compose.cells import capitalized
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.dependencies import Step, checks_of
from calcpkg.document.compose.detailing import Listed, is_decision, listed_steps, listed_table
from calcpkg.document.compose.exhibits import exhibit_blocks
from calcpkg.document.compose.flexure import Demands, by_hand
from calcpkg.document.compose.graphics import Graphics, printed_parts
from calcpkg.document.compose.headings import Headings, title_of
from calcpkg.document.compose.inputs import used_inputs
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.members import MemberSet, member_set
from calcpkg.document.compose.opening import opening_of
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.overview import overview, part_sentence
from calcpkg.document.compose.packing import Piece, Result, Vector, Verdict, is_optional, packed, without_empty_headings
from calcpkg.document.compose.pages import paragraph
from calcpkg.document.compose.places import CheckPlace, Places
from calcpkg.document.compose.prose import ProseReader
from calcpkg.document.compose.schedules import set_title
from calcpkg.document.compose.selection import Selected, selected_members
from calcpkg.document.compose.vectors import (
    LoadNumbers,
    is_tabulated,
    is_uniform,
    length_of,
    scope_names,
    table_columns,
)
from calcpkg.document.inlines import Inlines, InternalLink, PageReference, joined, words
from calcpkg.document.math.values import MIN_TABULATED
from calcpkg.document.schedule_names import is_within_member
from calcpkg.document.text import plain_text
from calcpkg.errors import Source
from calcpkg.language.shown import is_literal, is_reference
from calcpkg.language.steps import Assigned, CheckResult, Compared
from calcpkg.project.results import Chapter, Exhibit, Member, Part, Prose, Schedule, SheetRun
from calcpkg.units.quantity import Quantity

_APPENDIX = re.compile(r"([A-Za-z])(?:\d\w*)?-(.*)")
_SHORT_LOAD = 16  # characters; a longer name gives way to the load's number in its table


@dataclass(frozen=True)
class _Within:
    """The run of a sheet that a part belongs to."""

    scope: str = ""
    level: int = 0  # of the sheet's title; 0 in a chapter itself
    title: Inlines = ()  # of that sheet, if it is within another
    part: tuple[Inlines, ...] = ()  # the comments on the `use` lines of the inner sheets
    abridger: Abridger | None = None
    earlier: WorkedRun | None = None  # the run that it gives its differences from
    referred: tuple[str, str] | None = None  # the scopes of the nearest run that refers to an earlier one, and of that
    loads: LoadNumbers = field(default_factory=dict)
    demands: Demands | None = None  # whose check is followed by the calculation by hand
    listed: list[Listed] = field(default_factory=list)  # gathers what goes in the member's table of detailing


def appendix_of(chapter: Chapter) -> tuple[str, str]:
    """The letter and the rest of a name such as a-beams.md or c2-walls.md."""
    found = _APPENDIX.fullmatch(PurePosixPath(chapter.file).stem)
    return (found[1].upper(), found[2]) if found and chapter.file.startswith("report/") else ("", "")


class ChapterReader:
    def __init__(
        self, composer: Composer, graphics: Graphics, on_line: Callable[[b.CalculationLine], None] | None
    ) -> None:
        self.composer, self._graphics, self._on_line = composer, graphics, on_line
        self._headings, self._results = Headings(composer.outline), composer.results
        self.places = Places(composer.results)
        self._sets = {schedule.scope: own for own in self.places.sets for schedule in own.schedules}
        self._titles: dict[MemberSet, Inlines] = {}  # of the sets whose table is printed
        self._worked = Worked()
        self._in_tables: set[str] = set()  # the vectors that a `table` block of the open chapter prints

    def body(self, chapter: Chapter) -> b.ChapterBody:
        letter, name = appendix_of(chapter)
        pieces: list[Piece] = []
        if letter != self.composer.outline.letter:
            self._headings.open_appendix(letter)
            if not _opens_with_heading(chapter.parts):
                title = words(capitalized(name.replace("-", " ")))
                pieces.append(self._headings.typed(0, 1, title, Label("", "", Source(chapter.file)), True))
        self._headings.open_chapter(chapter.parts)
        self._in_tables = set(table_columns(chapter.parts, self._results.values))
        pieces += self._parts(chapter.parts, ["worked"] * len(chapter.parts), _Within())
        blocks = tuple(packed(pieces, self.composer))
        return b.ChapterBody(blocks, self.composer.close_chapter())

    def _parts(self, parts: Sequence[Part], treatments: Sequence[Treatment], within: _Within) -> Iterator[Piece]:
        for compared, run in groupby(zip(parts, treatments, strict=True), lambda one: isinstance(one[0], Compared)):
            if compared:
                comparisons = [part for part, _ in run if isinstance(part, Compared)]
                with self.composer.gathering(comparisons[0].source):
                    yield comparison_table(comparisons, within.scope, self.composer)
                continue
            for part, treatment in run:
                with self.composer.gathering(part.source):
                    yield from self._part(part, treatment, within)

    def _part(self, part: Part, treatment: Treatment, within: _Within) -> Iterator[Piece]:
        match part:
            case Prose():
                blocks = ProseReader(self.composer, part, partial(self._headings.typed, within.level)).blocks()
                yield from (block for block in blocks if treatment != "omitted" or not is_optional(block))
            case _ if treatment == "omitted":
                pass
            case Exhibit():
                subheading = partial(self._headings.added, within.level)
                yield from exhibit_blocks(part, self.composer, self._graphics, self._headings.level, subheading)
            case SheetRun():
                yield from self._inner_run(part, within) if within.level else self._chapters_run(part)
            case Schedule():
                yield from self._schedule(part, within)
            case _ if treatment == "listed":
                if isinstance(part, CheckResult) or (isinstance(part, Step) and is_decision(part)):
                    section = joined(" · ", dict.fromkeys((*within.part, within.title)))
                    within.listed.append(Listed(part, within.scope, section))
            case CheckResult():
                yield from self._check(part, treatment, within)
            case Assigned():
                yield self._value(part, treatment, within)
            case _ if isinstance(part, Step):
                yield self._line(part, within)

    def _value(self, line: Assigned, treatment: Treatment, within: _Within) -> Piece:
        by_load = line.row is not None and bool(within.loads)
        if is_tabulated(line) and not by_load:
            return self._vector(line, treatment, within)
        if (label := self._load(line, within)) != line.row_label:
            line = replace(line, row_label=label)
        if treatment == "result" or (within.level and line.display == "brief" and line.parameters is None):
            return self._result(line, within)
        return self._line(line, within, tabulated=by_load)

    def _vector(self, line: Assigned, treatment: Treatment, within: _Within) -> Piece:
        """It gets no table of its own if a `table` block has it."""
        bare = treatment == "result" or line.display == "brief" or line.trace is None or is_literal(line.trace.node)
        elsewhere = line.name in self._in_tables and not (within.abridger and within.abridger.only_focus)
        if bare and within.level and isinstance(line.value, Quantity) and (elsewhere or is_uniform(line)):
            return self._result(replace(line, row=None), within)
        if elsewhere and not bare:
            return self._line(line, within, case=case_of(self.composer.text("calc.in_table")), tabulated=True)
        formula = None if bare else self._line(line, within, tabulated=True)
        return Vector(line, within.scope, formula, scope_names(line, within.scope, self._results.values))

    def _input(self, line: Assigned, within: _Within) -> Piece:
        """Of an inner sheet. One that varies with the load has only its range, as the loads have their table."""
        is_listed = is_tabulated(line) and not (within.loads and isinstance(line.value, Quantity))
        return self._vector(line, "result", within) if is_listed else self._result(line, within)

    def _result(self, line: Assigned, within: _Within) -> Result:
        return Result(line, within.scope, lambda: self._line(replace(line, display="brief"), within))

    def _check(self, check: CheckResult, treatment: Treatment, within: _Within) -> Iterator[Piece]:
        anchor, case = b.anchor_for("check", check.name), case_of(self._load(check, within))
        self._place(check, anchor, within)
        if treatment == "result":
            yield Verdict(check, self.composer.title(check, within.scope) + case, anchor)
        else:
            yield self._line(check, within, case=case)
        if within.demands and within.demands.check.name == check.name:
            yield self._subheading("flexure.title", check.source, within)
            yield from by_hand(within.demands, self.composer)

    def _place(self, check: CheckResult, anchor: str, within: _Within) -> None:
        self.places.checks[check.name] = CheckPlace(anchor, self._headings.title, within.scope, within.part)

    def _line(self, step: Step, within: _Within, *, case: Inlines = (), tabulated: bool = False) -> b.CalculationLine:
        line = line_block(step, within.scope, self.composer, case, tabulated=tabulated)
        if self._on_line:
            self._on_line(line)
        return line

    def _load(self, step: Assigned | CheckResult, within: _Within) -> str:
        label, number = step.row_label, within.loads.get((step.row, step.row_label))
        is_shared = sum(name == label for _, name in within.loads) > 1
        if number and (is_shared or len(label) > _SHORT_LOAD):
            return self.composer.text("calc.load_number", number=number)
        return readable_load(label, self.composer.text)

    def _subheading(self, key: str, source: Source, within: _Within) -> b.OutlineHeading:
        return self._headings.added(within.level, self.composer.say(key), Label("", "", source))

    def _chapters_run(self, run: SheetRun) -> Iterator[Piece]:
        outer = self._headings.title
        heading = self._headings.of_calculation(run, self.composer.inline(title_of(run), run.source))
        self._headings.title = heading.title
        # The comparison of a project's parts may run one sheet several times for one line of a chapter.
        again = any((one.sheet, one.source) == (run.sheet, run.source) for _, one in self.places.runs)
        self.places.runs.append((heading, run))
        failures = (check for check in checks_of(run.parts, self._results.checks) if not check.passed)
        abridger = Abridger(self._results, self._worked, focus=focus_on(failures, run, self._results))
        within = _Within(run.scope, heading.level, abridger=abridger, earlier=abridger.earlier(run) if again else None)
        yield heading
        yield from self._run(run, heading, within, is_whole=True)
        self._headings.title = outer

    def _inner_run(self, run: SheetRun, within: _Within) -> Iterator[Piece]:
        assert within.abridger
        title = self.composer.inline(title_of(run), run.source, within.scope)
        heading = self._headings.added(within.level, title, Label("", "", run.source))
        if within.abridger.is_first(run):  # later runs refer to it
            heading = replace(heading, anchor=b.anchor_for("run", run.scope))
        part = within.part + (title,) * bool(run.remark.description)
        counterpart = within.abridger.counterpart(run, within.referred)
        earlier = counterpart or within.abridger.earlier(run)
        inside = replace(within, scope=run.scope, level=heading.level, title=title, part=part, earlier=earlier)
        pieces = self._run(run, heading, inside, is_whole=False, refers=not counterpart)
        if pieces_left := without_empty_headings(list(pieces)):
            yield from (heading, *pieces_left)
        elif heading.anchor == b.anchor_for("run", run.scope):
            yield heading

    def _run(
        self, run: SheetRun, heading: b.OutlineHeading, within: _Within, *, is_whole: bool, refers: bool = True
    ) -> Iterator[Piece]:
        """What follows its heading. `is_whole` says that it is a member or a chapter's own run, and no inner sheet.

        Unless it `refers` to its earlier run itself, the sheet around it has done so.
        The sheet's first words lead, then its inputs, then the lines that worked some of them out.
        """
        abridger, earlier, parts = within.abridger, within.earlier, printed_parts(run)
        assert abridger
        if is_whole and abridger.member and not abridger.only_focus and parts and _is_drawing(parts[-1]):
            yield from self._part(parts.pop(), "worked", within)  # a member starts with its picture
        if earlier and refers:
            within = replace(within, referred=(run.scope, earlier.scope))
        abridger.remember(run, heading, earlier)
        treatments, given = abridger.treatments(run, parts, earlier), {line.name for line in run.inputs}
        start = len(list(takewhile(lambda part: isinstance(part, Assigned) and part.name in given, parts)))
        worked = {part.name for part in parts[:start] if isinstance(part, Assigned)}
        inputs = [line for line in abridger.inputs(run, earlier, is_whole=is_whole) if line.name not in worked]
        inputs = used_inputs(run, inputs, self.composer)
        if is_whole:
            name = abridger.member or plain_text(heading.title)
            opening = opening_of(run, inputs, name, self.composer, self._graphics, is_member=bool(abridger.member))
            within, head = replace(within, loads=opening.loads, demands=opening.demands), list(opening.pieces)
        else:
            inputs = [line for line in inputs if refers and not _passes_on_vector(line)]
            head = [self._input(line, within) for line in inputs]
        for part, treatment in zip(parts, treatments, strict=True):
            if earlier and treatment == "omitted" and isinstance(part, CheckResult):  # it has the earlier one's numbers
                self._place(part, earlier.heading.anchor, within)
        head += self._parts(parts[:start], treatments[:start], within)
        body = list(self._parts(parts[start:], treatments[start:], within))
        first = list(takewhile(lambda piece: isinstance(piece, b.Passage), body))
        body = [*head, *body[len(first) :]]
        if (
            first
            and (abridger.member or not is_whole)
            and _has_summary(parts[start:], treatments[start:])
            and is_optional(first[0])
        ):
            del first[0]  # the heading says as much
        if earlier and refers and (body or abridger.is_same(run, earlier)):
            first.append(self._reference(run, earlier, abridger))
        for number, passage in enumerate(first):  # or it may end a page, under its heading
            yield replace(passage, leads=True) if isinstance(passage, b.Passage) and body and not number else passage
        yield from body

    def _reference(self, run: SheetRun, earlier: WorkedRun, abridger: Abridger) -> b.Passage:
        name = plain_text(earlier.heading.title)
        elsewhere = earlier.member not in ("", abridger.member) and earlier.member not in name
        link = InternalLink(earlier.heading.anchor, f"“{name}”" + f" ({earlier.member})" * elsewhere)
        place = link, PageReference(link.anchor, self.composer.text("calc.page_before"))
        return paragraph(self.composer.say("calc.same" if abridger.is_same(run, earlier) else "calc.as", place=place))

    def _schedule(self, schedule: Schedule, within: _Within) -> Iterator[Piece]:
        nested, outer, level = is_within_member(schedule), self._headings.title, within.level
        members = member_set([schedule], self._results, {}) if nested else self._sets[schedule.scope]
        selected = selected_members(members, self.places.causes, self._results)
        if members not in self._titles:
            name = self.composer.say("schedule.title", members=set_title(members, self.composer))
            if within.level:  # the contents list nothing else within a sheet, which may check a whole building
                heading = self._headings.added(within.level, name, Label("", "", schedule.source))
                heading = replace(heading, listed=not nested, pinned=not nested)
            else:
                heading = self._headings.of_calculation(schedule, name)
                self.places.runs.append((heading, schedule))
                level = heading.level
            self._titles[members], graphics = heading.title, None if within.level else self._graphics
            yield heading
            yield from overview(members, selected, heading.title, self.composer, self.places, graphics)
        self._headings.title = outer if nested else self._titles[members]
        title = self.composer.inline(title_of(schedule), schedule.source, within.scope)
        if schedule.scope != members.schedules[0].scope:
            yield part_sentence(schedule, title, self.composer)
        for member in schedule.members:
            if member.run and member.run.scope in selected:
                yield from self._member(member, title, selected[member.run.scope], level, nested=nested)
        self._headings.title = outer

    def _member(
        self, member: Member, title: Inlines, selected: Selected, level: int, *, nested: bool
    ) -> Iterator[Piece]:
        run, composer, results = member.run, self.composer, self._results
        assert run
        heading = self._headings.added(level, (f"{member.name}: ", *title), Label("", "", run.source))
        heading = replace(heading, anchor=b.anchor_for("run", run.scope), listed=not nested, pinned=not nested)
        checks, whole = checks_of(run.parts, results.checks), selected.extent == "whole" or results.settings.every_line
        only_focus = selected.extent == "failures" and not whole
        focus = focus_on(selected.worst if only_focus else (one for one in checks if not one.passed), run, results)
        listed = frozenset() if whole or only_focus else listed_steps(run, results)
        abridger = Abridger(results, Worked() if whole else self._worked, member.name, focus, only_focus, listed)
        within = _Within(run.scope, heading.level, title, abridger=abridger, earlier=abridger.earlier(run))
        yield heading
        if causes := [cause.number for cause in self.places.causes if cause.worst in selected.worst]:
            text = composer.say(
                "calc.worst_for", causes=", ".join(composer.text("checks.cause", number=n) for n in causes)
            )
            yield paragraph(text + (" ", *composer.say("calc.only_failures")) * only_focus, leads=True)
        yield from without_empty_headings(list(self._run(run, heading, within, is_whole=True)))
        if only_focus:
            yield from self._other_checks([check for check in checks if check.name not in focus], within)
        elif within.listed:
            table, anchors = listed_table(within.listed, composer)
            for check in (check for check in checks if check.name in anchors):
                self._place(check, anchors[check.name], within)
            yield self._subheading("calc.detailing", run.source, within)
            yield paragraph(composer.say("calc.listed"), leads=True)
            yield table

    def _other_checks(self, checks: Sequence[CheckResult], within: _Within) -> Iterator[Piece]:
        """Of a member that is printed for its failures: any other failure, and the worst of each check of strength."""
        strength = worst_by_cause(check for check in checks if check.passed and not check.detailing)
        if checks:
            yield self._subheading("calc.other_checks", checks[0].source, within)
        for check in (*(check for check in checks if not check.passed), *strength):
            anchor, load = b.anchor_for("check", check.name), readable_load(check.row_label, self.composer.text)
            self._place(check, anchor, within)
            yield Verdict(check, self.composer.title(check, within.scope) + case_of(load), anchor)
        if count := sum(check.passed and check.detailing for check in checks):
            yield paragraph(self.composer.say("summary.detailing", count=count))


def _passes_on_vector(line: Assigned) -> bool:
    """Whether an input of an inner sheet is only another name for a vector that is printed above."""
    return length_of(line) >= MIN_TABULATED and bool(line.trace and is_reference(line.trace.node))


def _is_drawing(part: Part) -> bool:
    return isinstance(part, Exhibit) and part.word == "drawing" and "number" not in part.options


def _has_summary(parts: Sequence[Part], treatments: Sequence[Treatment]) -> bool:
    """Whether the sheet's opening paragraph, which stands under its title, is printed."""
    return isinstance(parts[0], Prose) and parts[0].source.line <= 3 and treatments[0] == "worked"


def _opens_with_heading(parts: Sequence[Part]) -> bool:
    first = next((part for part in parts if not isinstance(part, Prose) or part.text.strip()), None)
    return isinstance(first, Prose) and bool(re.match(r"\s*(#{1,6}[ \t]|.+\n {0,3}(=+|-+)[ \t]*(\n|$))", first.text))
