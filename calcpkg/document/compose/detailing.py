"""The detailing rules that a member meets with room to spare, which are listed and not worked.

A rule is worked if it fails, or if it comes near its limit and has a formula to show. For any other, the lines that
serve nothing else are left out, and the decisions among them are listed in words.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from calcpkg.document import blocks as b
from calcpkg.document.compose.cells import cell_text, ratio_cell, size_cells
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.dependencies import Step, rests_on, steps_of, traces_of
from calcpkg.document.compose.packing import CHECK_WIDTHS, checks_header
from calcpkg.document.inlines import Inlines, Styled, joined, words
from calcpkg.language.shown import is_literal, is_reference
from calcpkg.language.steps import Assigned, Branch, CheckResult
from calcpkg.project.results import Exhibit, Part, ProjectResults, SheetRun

NEAR_LIMIT = 0.7
NEGLIGIBLE = 0.02  # a check of strength with a lower ratio is listed too
_MANY = 10  # a member with fewer such rules has them all worked


@dataclass(frozen=True)
class Listed:
    """A check, or a decision on the way to one."""

    step: Step
    scope: str
    section: Inlines  # the part of the calculation that it is in


def listed_steps(run: SheetRun, results: ProjectResults) -> frozenset[Step]:
    """The checks to list, with the values and conditions that only they need."""
    steps, values = list(steps_of(run.parts)), results.values
    formulas = {step.name for step in steps if isinstance(step, Assigned) and step.display == "full"}
    checks = [step for step in steps if isinstance(step, CheckResult) and _is_plain(step, formulas, run, results)]
    if len(checks) < _MANY:
        return frozenset()
    theirs = rests_on((check.trace for check in checks), values, run.scope)
    listed: set[Step] = {*checks, *(step for step in steps if isinstance(step, Assigned) and step.name in theirs)}
    while True:  # a condition that is worked needs its values, and those may bring their own conditions back
        conditions = set(_conditions_before(steps, listed))
        # What a listed condition alone reads goes with it.
        read = rests_on((step.trace for step in conditions), values, run.scope) - theirs
        own = {step for step in steps if isinstance(step, Assigned) and step.name in read}
        kept = (step.trace for step in steps if step not in listed and step not in conditions and step not in own)
        needed = rests_on((*kept, *traces_of(_exhibits(run.parts), values)), values, run.scope)
        if not (back := {step for step in listed if isinstance(step, Assigned) and step.name in needed}):
            listed |= conditions | {step for step in own if step.name not in needed}
            return frozenset(listed | {step for step in _left_over(run.parts, listed) if step.name not in needed})
        listed -= back


def _is_plain(check: CheckResult, formulas: set[str], run: SheetRun, results: ProjectResults) -> bool:
    if not (check.passed and check.trace):
        return False
    if not check.detailing:
        return check.ratio is not None and 0 <= check.ratio < NEGLIGIBLE
    if (check.ratio or 0) < NEAR_LIMIT:
        return True
    has_formula = not all(is_literal(side.node) or is_reference(side.node) for side in check.trace.parts)
    return not (has_formula or formulas & rests_on([check.trace], results.values, run.scope))


def _conditions_before(steps: Sequence[Step], listed: set[Step]) -> Iterator[Branch]:
    """Those that lead to a listed line."""
    leads_to_listed = False
    for step in reversed(steps):
        if not isinstance(step, Branch):
            leads_to_listed = step in listed
        elif leads_to_listed:
            yield step


def _left_over(parts: Iterable[Part], listed: set[Step]) -> Iterator[Assigned]:
    """The values that remain of an inner sheet whose formulas and checks are all listed."""
    for run in (part for part in parts if isinstance(part, SheetRun)):
        yield from _left_over(run.parts, listed)
        own = [part for part in run.parts if isinstance(part, Assigned | CheckResult)]
        rest = [step for step in own if step not in listed]
        if len(rest) < len(own) and all(isinstance(step, Assigned) and step.display == "brief" for step in rest):
            yield from (step for step in rest if isinstance(step, Assigned))


def _exhibits(parts: Iterable[Part]) -> Iterator[Exhibit]:
    """The tables, whose values a reader may want to follow. A drawing reads the whole member."""
    for part in parts:
        if isinstance(part, SheetRun):
            yield from _exhibits(part.parts)
        elif isinstance(part, Exhibit) and part.word == "table":
            yield part


def is_decision(step: Step) -> bool:
    """A condition that says in words what follows from it, or a value that is yes, no or a choice."""
    return bool(step.remark.description) and (
        isinstance(step, Branch) or (isinstance(step, Assigned) and isinstance(step.value, bool | str))
    )


def listed_table(listed: Sequence[Listed], composer: Composer) -> tuple[b.TableBlock, dict[str, str]]:
    """A row for each check that differs from those above. With it, the anchor of each check's row by its name."""
    sections: dict[Inlines, list[Listed]] = {}
    for one in listed:
        sections.setdefault(one.section, []).append(one)
    rows, anchors = [], {}
    seen: dict[object, str] = {}
    said: set[Inlines] = set()
    for section, own in sections.items():
        new = []
        for one in own:
            if isinstance(check := one.step, CheckResult):
                sizes = *size_cells(check, composer.style), ratio_cell(check, composer.style, worded=True)
                cells = (
                    b.TableCell(composer.title(check, one.scope)),
                    *sizes,
                    b.TableCell(words(check.remark.clause), "clause"),
                )
                anchor = b.anchor_for("check", check.name)
                anchors[check.name] = seen.setdefault(cells, anchor)
                new += [(cells, anchor, check.name in composer.changed)] * (seen[cells] == anchor)
        decisions = [text for text in dict.fromkeys(_decision(one, composer) for one in own) if text]
        decisions *= bool(new) or not said.issuperset(decisions)
        said.update(decisions)
        note = (Styled("emphasis", (*joined(". ", decisions), ".")),) if decisions else ()
        if note and not new:
            rows.append(b.TableRow(tuple(b.TableCell(text) for text in (section, (), (), (), ())), note=note))
        for number, (cells, anchor, changed) in enumerate(new, 1):
            rows.append(b.TableRow(cells, "ok", changed, anchor, note * (number == len(new)), section * (number == 1)))
    return b.TableBlock(checks_header(composer), tuple(rows), role="summary", widths=CHECK_WIDTHS), anchors


def _decision(one: Listed, composer: Composer) -> Inlines:
    if isinstance(step := one.step, CheckResult):
        return ()
    text = composer.again(step.remark.description, step.source, one.scope)
    return text + words(f": {cell_text(step.value, composer.style)}" if isinstance(step, Assigned) else "")
