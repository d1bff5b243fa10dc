"""Decides how much of a sheet's run is printed, so that each calculation is worked once.

The first run of a sheet is worked line by line. A later run within a sheet refers to it, and gives only the results
that differ, with any line that has not been worked yet. A member that is printed for its failures has only the lines
that lead to them. A check that fails is never left out, and neither is a decision that differs.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from calcpkg.document.blocks import OutlineHeading
from calcpkg.document.compose.cells import cell_text, demand_and_capacity
from calcpkg.document.compose.dependencies import Step, checks_of, rests_on, steps_of
from calcpkg.language.steps import Assigned, Branch, CheckResult
from calcpkg.project.results import Exhibit, Part, ProjectResults, Prose, Schedule, SheetRun
from calcpkg.units.formats import NumberStyle

Treatment: TypeAlias = Literal["worked", "result", "listed", "omitted"]
_Line: TypeAlias = tuple[object, ...]  # a line of a sheet, whichever run it is in


@dataclass(frozen=True)
class WorkedRun:
    """A run of a sheet that has been printed, by itself or by reference."""

    scope: str
    heading: OutlineHeading  # of the run that has its working
    member: str  # the name of the member that it belongs to
    outcomes: Mapping[_Line, object]
    ratios: Mapping[_Line, float]


@dataclass
class Worked:
    """What has been printed so far."""

    runs: dict[str, WorkedRun] = field(default_factory=dict)  # the first of each sheet
    every: dict[tuple[str, str], WorkedRun] = field(default_factory=dict)  # by sheet and scope
    lines: set[_Line] = field(default_factory=set)


@dataclass(frozen=True)
class Abridger:
    """Serves one run that a chapter asked for, or one member of a schedule, with all the sheets within it."""

    results: ProjectResults
    worked: Worked
    member: str = ""
    focus: frozenset[str] = frozenset()  # the checks that are always worked, and the values that lead to them
    only_focus: bool = False
    listed: frozenset[Step] = frozenset()  # as `detailing.listed_steps` gives them

    def earlier(self, run: SheetRun) -> WorkedRun | None:
        return None if self.only_focus or self.results.settings.every_line else self.worked.runs.get(run.sheet)

    def counterpart(self, run: SheetRun, referred: tuple[str, str] | None) -> WorkedRun | None:
        """Where one scope has been `referred` to another: the run that has the same place in that other one."""
        return referred and self.worked.every.get((run.sheet, referred[1] + run.scope.removeprefix(referred[0])))

    def is_first(self, run: SheetRun) -> bool:
        """Whether it is the run of its sheet that later ones will refer to."""
        if run.display != "full" or self.only_focus or run.sheet in self.worked.runs:
            return False
        return any(isinstance(part, Step) and part not in self.listed for part in run.parts)

    def remember(self, run: SheetRun, heading: OutlineHeading, earlier: WorkedRun | None) -> None:
        if run.display == "full" and not self.only_focus and not self.results.settings.every_line:
            ratios = {_line(one): one.ratio or 0.0 for one in run.parts if isinstance(one, CheckResult)}
            own = WorkedRun(
                run.scope, earlier.heading if earlier else heading, self.member, self._outcomes(run), ratios
            )
            self.worked.every[run.sheet, run.scope] = own
            if self.is_first(run):
                self.worked.runs[run.sheet] = own

    def is_same(self, run: SheetRun, earlier: WorkedRun) -> bool:
        return self._outcomes(run) == earlier.outcomes and not any(isinstance(part, SheetRun) for part in run.parts)

    def _outcomes(self, run: SheetRun) -> dict[_Line, object]:
        """How each of its own lines came out, as printed."""
        style = self.results.settings.style
        lines = (
            part
            for part in run.parts
            if isinstance(part, Prose) or (isinstance(part, Step) and part not in self.listed)
        )
        given: dict[_Line, object] = {(line.symbol,): _outcome(line, style) for line in run.inputs}
        return given | {_line(part): _outcome(part, style) for part in lines}

    def inputs(self, run: SheetRun, earlier: WorkedRun | None, *, is_whole: bool) -> list[Assigned]:
        """Without those that `earlier` has too. Of an inner sheet, only those that its printed lines rest on."""
        if self.only_focus:
            return [line for line in run.inputs if line.name in self.focus]
        style, known = self.results.settings.style, earlier.outcomes if earlier else {}
        inputs = [line for line in run.inputs if known.get((line.symbol,)) != _outcome(line, style)]
        if is_whole or not inputs or self.listed.isdisjoint(steps := list(steps_of(run.parts))):
            return inputs
        read = rests_on((step.trace for step in steps if step not in self.listed), self.results.values, run.scope)
        return [line for line in inputs if line.name in read]

    def treatments(self, run: SheetRun, parts: Sequence[Part], earlier: WorkedRun | None) -> list[Treatment]:
        """One for each of `parts`, which are those of `run` that can be printed."""
        if self.only_focus:
            return self._toward_focus(parts)
        governing = self._more_critical(run, earlier) if earlier else set()
        treatments = [self._treatment(part, earlier, governing) for part in parts]
        self.worked.lines.update(_line(part) for part in parts if isinstance(part, Step) and part not in self.listed)
        return treatments

    def _treatment(self, part: Part, earlier: WorkedRun | None, governing: set[str]) -> Treatment:
        if isinstance(part, Step) and part in self.listed:
            return "listed"
        if not earlier or not isinstance(part, Step | Prose):
            return "worked"
        if isinstance(part, CheckResult) and not part.passed:
            return "worked"
        if earlier.outcomes.get(_line(part)) == _outcome(part, self.results.settings.style):
            return "omitted"
        if isinstance(part, Branch | Prose) or _line(part) not in self.worked.lines:
            return "worked"
        return "worked" if part.name in self.focus or part.name in governing else "result"

    def _more_critical(self, run: SheetRun, earlier: WorkedRun) -> set[str]:
        """The checks of strength with a higher ratio than the one that was worked, and the values behind them."""
        checks = [
            part
            for part in run.parts
            if isinstance(part, CheckResult)
            and not part.detailing
            and round(part.ratio or 0, 2) > round(earlier.ratios.get(_line(part), 0), 2)
        ]
        return {check.name for check in checks} | rests_on((c.trace for c in checks), self.results.values, run.scope)

    def _toward_focus(self, parts: Sequence[Part]) -> list[Treatment]:
        """A condition or a remark stands with the line after it."""
        treatments: list[Treatment] = []
        kept = False
        for part in reversed(parts):
            if isinstance(part, Assigned | CheckResult):
                kept = part.name in self.focus
            elif isinstance(part, SheetRun):
                kept = self.has_focus(part)
            elif isinstance(part, Exhibit):  # prose may refer to it, or a file may be named after it
                treatments.append("worked" if part.label or "number" in part.options else "omitted")
                continue
            treatments.append("worked" if kept or isinstance(part, Schedule | SheetRun) else "omitted")
        return treatments[::-1]

    def has_focus(self, run: SheetRun) -> bool:
        return any(not isinstance(step, Branch) and step.name in self.focus for step in steps_of(run.parts))


def focus_on(checks: Iterable[CheckResult], run: SheetRun, results: ProjectResults) -> frozenset[str]:
    """The names of those of the checks that are in `run`, and of the values that they rest on."""
    wanted = {check.name for check in checks}
    own = [check for check in checks_of(run.parts, results.checks) if check.name in wanted]
    return frozenset({check.name for check in own} | rests_on((c.trace for c in own), results.values, run.scope))


def _line(part: Step | Prose) -> _Line:
    # One `if` gives a Branch for each condition that it tried.
    place = part.trace.node.source if isinstance(part, Branch) else part.source
    return place.file, place.line, type(part)


def _outcome(part: Step | Prose, style: NumberStyle) -> object:
    match part:
        case Prose():
            return part.text
        case Branch():
            return part.holds, part.remark
        case CheckResult():
            return part.passed, demand_and_capacity(part, style), round(part.ratio or 0, 2), part.row_label
    return cell_text(part.value, style)
