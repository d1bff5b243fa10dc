"""Walks the chapters' parts and gives their blocks."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from calcpkg.document.compose.exhibits import exhibit_blocks
from calcpkg.document.compose.flexure import Demands, by_hand, demands_of, strength_exhibit
from calcpkg.document.compose.graphics import Graphics, printed_parts
from calcpkg.document.compose.inputs import input_list, used_inputs
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.members import MemberSet, member_set, printed_schedules
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.packing import Piece, Result, Vector, Verdict, packed
from calcpkg.document.compose.places import CheckPlace, Places
from calcpkg.document.compose.prose import ProseReader
from calcpkg.document.compose.schedules import schedule_rows, schedule_sentence, schedule_table, set_title
from calcpkg.document.compose.selection import Selected, selected_members
from calcpkg.document.compose.vectors import ALL_LOADS, is_tabulated, length_of, load_columns, loads_table
from calcpkg.document.inlines import FootnoteMark, Inlines, InternalLink, PageReference, words
from calcpkg.document.math.values import MAX_LISTED, MIN_TABULATED
from calcpkg.document.schedule_names import is_within_member
from calcpkg.document.text import plain_text
from calcpkg.document.walk import walk
from calcpkg.errors import Source
from calcpkg.language.shown import is_literal, is_reference
from calcpkg.language.steps import Assigned, CheckResult, Compared
from calcpkg.project.results import Chapter, Exhibit, Member, Part, Prose, Schedule, SheetRun

_APPENDIX = re.compile(r"([A-Za-z])(?:\d\w*)?-(.*)")
_SHORT_LOAD = 16  # characters; a longer name gives way to the load's number in its table


@dataclass(frozen=True)
class _Within:
    """The run of a sheet that a part belongs to."""

    scope: str = ""
    level: int = 0  # of the sheet's title; 0 in a chapter itself
    part: tuple[Inlines, ...] = ()  # the comments on the `use` lines of the inner sheets
    abridger: Abridger | None = None
    loads: Mapping[str, int] = field(default_factory=dict)  # the number of each in the table of loads
    demands: Demands | None = None  # whose check is followed by the calculation by hand


def appendix_of(chapter: Chapter) -> tuple[str, str]:
    """The letter and the rest of a name such as a-beams.md or c2-walls.md."""
    found = _APPENDIX.fullmatch(PurePosixPath(chapter.file).stem)
    return (found[1].upper(), found[2]) if found else ("", "")


class ChapterReader:
    def __init__(
        self, composer: Composer, graphics: Graphics, on_line: Callable[[b.CalculationLine], None] | None
    ) -> None:
        self.composer, self._graphics, self._on_line = composer, graphics, on_line
        self.outline, self._results = composer.outline, composer.results
        self.places = Places(composer.results)
        self._sets = {schedule.scope: own for own in self.places.sets for schedule in own.schedules}
        self._tables: dict[MemberSet, b.Caption] = {}
        self._worked = Worked()
        self._twins: set[str] = set()  # the titles that the open chapter gives to several calculations
        self._level = 0  # of the author's last heading
        self._title: Inlines = ()  # of the author's last heading, or of the sheet under it
        self._untitled = False  # an appendix is open and has no heading yet

    def body(self, chapter: Chapter) -> b.ChapterBody:
        letter, name = appendix_of(chapter)
        pieces: list[Piece] = []
        if letter != self.outline.letter:
            self.outline.open_appendix(letter)
            self._untitled = True
            if not _opens_with_heading(chapter.parts):
                title = words(capitalized(name.replace("-", " ")))
                pieces.append(self._authors_heading(1, title, Label("", "", Source(chapter.file)), True))
        titles = Counter(_title_of(part) for part in chapter.parts if isinstance(part, SheetRun | Schedule))
        self._twins = {title for title, count in titles.items() if count > 1}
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
                blocks = ProseReader(self.composer, part, lambda *given: self._heading(within, *given)).blocks()
                yield from (block for block in blocks if treatment != "omitted" or _must_stay(block))
            case _ if treatment == "omitted":
                pass
            case Exhibit():
                yield from exhibit_blocks(
                    part, self.composer, self._graphics, self._level, partial(self._subheading, within=within)
                )
            case SheetRun():
                yield from self._inner_run(part, within) if within.level else self._chapters_run(part)
            case Schedule():
                yield from self._schedule(part, within)
            case _ if isinstance(part, Step):
                yield from self._step(part, treatment, within)

    def _step(self, step: Step, treatment: Treatment, within: _Within) -> Iterator[Piece]:
        if isinstance(step, CheckResult):
            yield from self._check(step, treatment, within)
        elif not isinstance(step, Assigned):
            yield self._line(step, within)
        elif is_tabulated(step) and not (within.loads and step.row is not None):
            bare = step.display == "brief" or step.trace is None or is_literal(step.trace.node)
            formula = None if bare or treatment == "result" else self._line(step, within, tabulated=True)
            yield Vector(step, within.scope, formula)
        elif treatment == "result" or (within.level and step.display == "brief" and step.parameters is None):
            yield Result(self._with_load(step, within), within.scope)
        else:
            yield self._line(self._with_load(step, within), within)

    def _check(self, check: CheckResult, treatment: Treatment, within: _Within) -> Iterator[Piece]:
        anchor, case = b.anchor_for("check", check.name), case_of(self._load(check.row_label, within))
        self.places.checks[check.name] = CheckPlace(anchor, self._title, within.scope, within.part)
        if treatment == "result":
            yield Verdict(check, self.composer.title(check, within.scope) + case, anchor)
        else:
            yield self._line(check, within, case=case)
        if within.demands and within.demands.check.name == check.name:
            yield self._subheading(self.composer.say("flexure.title"), Label("", "", check.source), within)
            yield from by_hand(within.demands, self.composer)

    def _line(self, step: Step, within: _Within, *, case: Inlines = (), tabulated: bool = False) -> b.CalculationLine:
        line = line_block(step, within.scope, self.composer, case, tabulated=tabulated)
        if self._on_line:
            self._on_line(line)
        return line

    def _load(self, label: str, within: _Within) -> str:
        if label in within.loads and len(label) > _SHORT_LOAD:
            return self.composer.text("calc.load_number", number=within.loads[label])
        return readable_load(label, self.composer.text)

    def _with_load(self, line: Assigned, within: _Within) -> Assigned:
        label = self._load(line.row_label, within)
        return line if label == line.row_label else replace(line, row_label=label)

    def _heading(self, within: _Within, level: int, title: Inlines, label: Label, numbered: bool) -> b.OutlineHeading:
        if not within.level:
            return self._authors_heading(level, title, label, numbered)
        heading = self.outline.heading(within.level + max(level - 1, 1), title, label, numbered=False)
        return replace(heading, listed=False)

    def _authors_heading(self, level: int, title: Inlines, label: Label, numbered: bool) -> b.OutlineHeading:
        if self.outline.letter:  # an appendix has one title, and all else lies under it
            level, numbered = (1, True) if self._untitled else (max(level, 2), numbered)
        heading = self.outline.heading(level, title, label, numbered=numbered)
        self._level, self._title, self._untitled = heading.level, title, False
        return heading

    def _subheading(self, title: Inlines, label: Label, within: _Within) -> b.OutlineHeading:
        """One that the report adds under the open heading."""
        level, numbered = (within.level or self._level) + 1, not within.level and bool(self._level)
        heading = self.outline.heading(max(level, 2), title, label, numbered=numbered)
        return replace(heading, listed=not within.level)

    def _chapters_heading(self, run: SheetRun | Schedule, title: Inlines) -> b.OutlineHeading:
        """Of calculations with one title, each is told from the others by the author's name for it."""
        name = run.scope.rpartition(".")[2].replace("_", " ")
        title += words(f" ({name})" * bool(name and _title_of(run) in self._twins))
        heading = self._subheading(title, Label("", "", run.source), _Within())
        self.places.runs.append((heading, run))
        return replace(heading, tag=run.scope, sheet=run.sheet)

    def _chapters_run(self, run: SheetRun) -> Iterator[Piece]:
        outer = self._title
        heading = self._chapters_heading(run, self.composer.inline(_title_of(run), run.source))
        self._title = heading.title
        failures = (check for check in checks_of(run.parts, self._results.checks) if not check.passed)
        abridger = Abridger(self._results, self._worked, focus=focus_on(failures, run, self._results))
        yield from self._run(run, heading, _Within(run.scope, heading.level, abridger=abridger), None, is_whole=True)
        self._title = outer

    def _inner_run(self, run: SheetRun, within: _Within) -> Iterator[Piece]:
        assert within.abridger
        title = self.composer.inline(_title_of(run), run.source, within.scope)
        heading = self._subheading(title, Label("", "", run.source), within)
        if not (earlier := within.abridger.earlier(run)) and not within.abridger.only_focus:
            heading = replace(heading, anchor=b.anchor_for("run", run.scope))
        part = within.part + (title,) * bool(run.remark.description)
        yield from self._run(run, heading, replace(within, scope=run.scope, level=heading.level, part=part), earlier)

    def _run(
        self,
        run: SheetRun,
        heading: b.OutlineHeading,
        within: _Within,
        earlier: WorkedRun | None,
        *,
        is_whole: bool = False,
        opening: Sequence[Piece] = (),
    ) -> Iterator[Piece]:
        """`is_whole` says that it is a member, or a chapter's own run, and not a sheet within one of them."""
        abridger, parts = within.abridger, printed_parts(run)
        assert abridger
        abridger.remember(run, heading)
        treatments = abridger.treatments(run, parts, earlier)
        # The sheet's first words lead, then its inputs, then the lines that worked some of them out.
        given = {line.name for line in run.inputs}
        start = len(list(takewhile(lambda part: isinstance(part, Assigned) and part.name in given, parts)))
        worked = {part.name for part in parts[:start] if isinstance(part, Assigned)}
        inputs = used_inputs(
            run, [one for one in abridger.inputs(run, earlier) if one.name not in worked], self.composer
        )
        listed: list[Piece] = [Result(line, run.scope) for line in inputs if not _passes_on_vector(line)]
        if is_whole:
            within, listed = self._opening(run, inputs, heading.title, within)
        if earlier:
            abridger.worked.referred.add(run.scope)
        body = list(self._parts(parts[start:], treatments[start:], within))
        first = list(takewhile(lambda piece: isinstance(piece, b.Passage), body))
        body = [*listed, *self._parts(parts[:start], treatments[:start], within), *body[len(first) :]]
        if earlier:
            self._place_omitted(parts, earlier, within)
            if not abridger.is_repeat(run.scope):
                first.append(self._reference(run, earlier, abridger))
        yield heading
        yield from opening
        for number, passage in enumerate(first):  # or it may end a page, under its heading
            yield replace(passage, leads=True) if isinstance(passage, b.Passage) and body and not number else passage
        yield from body

    def _reference(self, run: SheetRun, earlier: WorkedRun, abridger: Abridger) -> b.Passage:
        name = plain_text(earlier.heading.title)
        elsewhere = earlier.member not in ("", abridger.member) and earlier.member not in name
        page = self.composer.text("calc.page_before")
        link = InternalLink(earlier.heading.anchor, f"“{name}”" + f" ({earlier.member})" * elsewhere)
        same = abridger.outcomes(run) == earlier.outcomes and not any(isinstance(one, SheetRun) for one in run.parts)
        text = self.composer.say("calc.same" if same else "calc.as", place=(link, PageReference(link.anchor, page)))
        return b.Passage(b.Paragraph(text))

    def _place_omitted(self, parts: Sequence[Part], earlier: WorkedRun, within: _Within) -> None:
        """A check that is left out has the same numbers as the earlier one."""
        for check in (part for part in parts if isinstance(part, CheckResult)):
            place = self.places.checks.get(check.name)
            if not place or place.anchor != b.anchor_for("check", check.name):
                self.places.checks[check.name] = CheckPlace(
                    earlier.heading.anchor, self._title, within.scope, within.part
                )

    def _opening(
        self, run: SheetRun, inputs: Sequence[Assigned], title: Inlines, within: _Within
    ) -> tuple[_Within, list[Piece]]:
        """Its section and strength drawn, its loads, and its other inputs."""
        assert within.abridger
        composer, abridger = self.composer, within.abridger
        pieces: list[Piece] = []
        drawn = any(isinstance(part, Exhibit) and part.kind == "pm_diagram" for part in run.parts)
        demands = None if drawn or run.display != "full" else demands_of(run, self._results)
        if demands:
            name = abridger.member or plain_text(title)
            caption = self.outline.caption(
                "fig", composer.say("flexure.caption", member=name), Label("", "", run.source)
            )
            pieces.append(b.Figure(b.Graphic(self._graphics.number_of(strength_exhibit(demands)), "fit"), caption))
        names, columns = load_columns(run)
        governing = len(names) > (ALL_LOADS if abridger.member else MAX_LISTED)
        table, loads = loads_table(run, composer, governing=governing) if names else (None, {})
        if table:
            key = "calc.governing_loads" if governing else "calc.loads"
            pieces += b.Passage(b.Paragraph(composer.say(key, count=composer.style.count(len(names)))), True), table
            inputs = [line for line in inputs if line not in columns]
        if others := [line for line in inputs if not is_tabulated(line)]:
            pieces.append(input_list(run, others, composer))
        pieces += sorted((Vector(one, run.scope, None) for one in inputs if is_tabulated(one)), key=_vector_length)
        return replace(within, loads=loads, demands=demands), pieces

    def _schedule(self, schedule: Schedule, within: _Within) -> Iterator[Piece]:
        nested, outer = is_within_member(schedule), self._title
        members = member_set([schedule], self._results, {}) if nested else self._sets[schedule.scope]
        selected = selected_members(members, self.places.causes, self._results)
        title = self.composer.inline(_title_of(schedule), schedule.source, within.scope)
        level = within.level
        if members not in self._tables:
            name = self.composer.say("schedule.title", members=set_title(members, self.composer))
            if within.level:
                heading = self._subheading(name, Label("", "", schedule.source), within)
                # The contents list nothing else within a sheet, which may check a whole building.
                heading = replace(heading, listed=not nested, pinned=not nested)
            else:
                heading = self._chapters_heading(schedule, name)
                level = heading.level
            self._title = outer if nested else heading.title
            yield heading
            yield from self._overview(members, selected, heading.title, within)
        for member in schedule.members:
            if member.run and member.run.scope in selected:
                inside = replace(within, level=level, scope=schedule.scope, part=())
                yield from self._member(member, title, selected[member.run.scope], inside, nested=nested)
        self._title = outer

    def _overview(
        self, members: MemberSet, selected: Mapping[str, Selected], title: Inlines, within: _Within
    ) -> Iterator[Piece]:
        """How the members came out: in a sentence, by story, and in a table."""
        composer, first, nested = self.composer, members.schedules[0], is_within_member(members.schedules[0])
        unlabeled, causes = Label("", "", first.source), self.places.causes
        caption = self._tables[members] = self.outline.caption("tbl", title, unlabeled)
        rows = schedule_rows(members, causes, composer)
        shown = {one.scope for chapter in self._results.chapters for one in printed_schedules(chapter.parts)}
        printed = {
            member.name: b.anchor_for("run", member.run.scope)
            for schedule in reversed(members.schedules)
            for member in schedule.members
            if member.run and member.run.scope in selected and (nested or schedule.scope in shown)
        }
        yield b.Passage(schedule_sentence(members, rows, caption, composer))
        if not within.level and self._graphics.has_figure(first):
            picture = b.Graphic(self._graphics.number_of(first), "fit")
            name = composer.say("schedule.plot", members=set_title(members, composer))
            yield b.Figure(picture, self.outline.caption("fig", name, unlabeled))
        yield schedule_table(members, rows, causes, caption, printed, composer)
        for row in rows:
            place = CheckPlace(row.anchor, self._title, first.scope, filed=True)
            for member in row.members:
                self.places.rows[member.anchor] = row.anchor
                self.places.calculations[member.anchor] = printed.get(member.name, "")
                self.places.checks.update(dict.fromkeys((check.name for check in member.checks), place))
                if member.governing:
                    self.places.checks[member.governing.name] = replace(place, filed=False)

    def _member(
        self, member: Member, title: Inlines, selected: Selected, within: _Within, *, nested: bool
    ) -> Iterator[Piece]:
        run, composer = member.run, self.composer
        assert run
        heading = self._subheading((f"{member.name}: ", *title), Label("", "", run.source), within)
        anchor = b.anchor_for("run", run.scope)
        heading = replace(heading, anchor=anchor, listed=not nested, pinned=not nested)
        checks = checks_of(run.parts, self._results.checks)
        only_focus = selected.reason == "fails" and not self._results.settings.every_line
        failures = selected.worst if only_focus else [check for check in checks if not check.passed]
        worked = Worked() if selected.reason == "asked" else self._worked
        abridger = Abridger(self._results, worked, member.name, focus_on(failures, run, self._results), only_focus)
        inside = replace(within, scope=run.scope, level=heading.level, abridger=abridger)
        numbers = (cause.number for cause in self.places.causes if cause.worst in selected.worst)
        causes = ", ".join(composer.text("checks.cause", number=number) for number in numbers)
        opening = [b.Passage(b.Paragraph(composer.say("calc.failing_member", causes=causes)), True)] * only_focus
        yield from self._run(run, heading, inside, abridger.earlier(run), is_whole=not nested, opening=opening)
        if only_focus:
            yield from self._other_checks([check for check in checks if check.name not in abridger.focus], inside)

    def _other_checks(self, checks: Sequence[CheckResult], within: _Within) -> Iterator[Piece]:
        """Of a member that is printed for its failures: any other failure, and the worst of each check of strength."""
        strength = worst_by_cause(check for check in checks if check.passed and not check.detailing)
        if not checks:
            return
        yield self._subheading(self.composer.say("calc.other_checks"), Label("", "", checks[0].source), within)
        for check in (*(check for check in checks if not check.passed), *strength):
            anchor, load = b.anchor_for("check", check.name), readable_load(check.row_label, self.composer.text)
            self.places.checks[check.name] = CheckPlace(anchor, self._title, within.scope)
            yield Verdict(check, self.composer.title(check, within.scope) + case_of(load), anchor)
        if count := sum(check.passed and check.detailing for check in checks):
            yield b.Passage(b.Paragraph(self.composer.say("summary.detailing", count=count)))


def _title_of(run: SheetRun | Schedule) -> str:
    return run.remark.description or run.title


def _vector_length(vector: Vector) -> int:
    return length_of(vector.line)


def _passes_on_vector(line: Assigned) -> bool:
    """Whether an input of an inner sheet is only another name for a vector that is printed above."""
    return length_of(line) >= MIN_TABULATED and bool(line.trace and is_reference(line.trace.node))


def _must_stay(block: b.DocumentBlock) -> bool:
    """Of prose that is left out: what has a number, or could be referred to."""
    return not isinstance(block, b.Passage) or any(isinstance(node, FootnoteMark) for node in walk(block))


def _opens_with_heading(parts: Sequence[Part]) -> bool:
    first = next((part for part in parts if not isinstance(part, Prose) or part.text.strip()), None)
    return isinstance(first, Prose) and bool(re.match(r"\s*(#{1,6}[ \t]|.+\n {0,3}(=+|-+)[ \t]*(\n|$))", first.text))
