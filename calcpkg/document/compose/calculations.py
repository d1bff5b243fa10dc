"""The lines of a calculation, a sheet's inputs, and published values beside computed ones."""

from collections.abc import Sequence

from calcpkg.document.blocks import (
    CalculationLine,
    TableBlock,
    TableCell,
    TableRow,
    anchor_for,
)
from calcpkg.document.compose.cells import check_size, headings, verdict
from calcpkg.document.compose.composer import Composer
from calcpkg.document.inlines import (
    Inlines,
    Styled,
    words,
)
from calcpkg.language.steps import Assigned, Branch, CheckResult, Compared
from calcpkg.units.formats import EMPTY, NumberStyle, format_decimals, format_quantity, with_unit


def line_block(
    step: Assigned | Branch | CheckResult, scope: str, composer: Composer, case: Inlines, *, tabulated: bool
) -> CalculationLine:
    """`case` follows its description, as the load of a check does. A `tabulated` line has its values in a table."""
    description = composer.inline(step.remark.description, step.source, scope)
    clause = step.remark.clause
    math = composer.equations.equation(step, composer.style, tabulated=tabulated)
    if isinstance(step, Branch):
        return CalculationLine("branch", "", description or composer.say("calc.condition"), clause, math)
    changed = step.name in composer.changed
    if isinstance(step, Assigned):
        return CalculationLine("value", composer.value_anchor(step.name), description + case, clause, math, changed)
    check = composer.results.checks.get(step.name, step)
    description, anchor = (description or composer.title(check)) + case, anchor_for("check", step.name)
    outcome, note = verdict(check, composer.style), finding(check, composer)
    return CalculationLine("check", anchor, description, clause, math, changed, outcome, note)


def case_of(load: str) -> Inlines:
    return (" ", Styled("aside", (f"({load})",))) if load else ()


def finding(check: CheckResult, composer: Composer) -> Inlines:
    if check.status != "known":
        return ()
    source = next((found.source for found in composer.results.settings.findings if found.note == check.finding), None)
    return Styled("alert", composer.say("checks.known")), " ", *composer.inline(check.finding or "", source)


def comparison_table(run: Sequence[Compared], scope: str, composer: Composer) -> TableBlock:
    cited = any(compared.remark.clause for compared in run)
    say, numbers = composer.text, ("published", "computed", "difference")
    header = headings({say("comparison.quantity"): "left"}) + headings({say("comparison.source"): "left"}) * cited
    header += headings({say(f"comparison.{key}"): "right" for key in numbers})
    header += headings({say("comparison.agrees"): "center"})
    check_size(len(run), len(header))
    reasons = ["" if one.agrees else one.reason or say("comparison.unexplained") for one in run]
    rows = []
    for compared, reason, next_reason in zip(run, reasons, [*reasons[1:], ""], strict=True):
        title, clause, *others = _comparison_cells(compared, scope, composer)
        # A vector's reason stands once, after its last row.
        note = composer.inline(reason, compared.source, scope) if reason != next_reason else ()
        rows.append(TableRow((title, *[clause] * cited, *others), note=note))
    return TableBlock(header, tuple(rows), role="comparison")


def comparison_numbers(compared: Compared, style: NumberStyle) -> tuple[str, str, str]:
    """The published value as typed, the computed one to as many digits, and their difference."""
    published = format_quantity(compared.published, style, max(style.digits, 6))
    if compared.published_text:
        published = with_unit(compared.published_text.replace("-", "−"), style.unit_for(compared.published), style)
    digits = sum(map(str.isdecimal, published.split("\u00a0")[0].lstrip("−0.,")))
    computed = format_quantity(compared.computed, style, max(style.digits, min(digits, 6)))
    return published, computed, style.grouped(_percent(compared.difference))


def _comparison_cells(compared: Compared, scope: str, composer: Composer) -> tuple[TableCell, ...]:
    title = composer.inline(compared.remark.description, compared.source, scope) or words(_typed(compared))
    return (
        TableCell(title + words(f", {compared.row_label}" if compared.row_label else "")),
        TableCell(words(compared.remark.clause), "clause"),
        *(TableCell(words(text), "number") for text in comparison_numbers(compared, composer.style)),
        TableCell(
            composer.say("math.yes") if compared.agrees else (Styled("alert", composer.say("math.no")),), align="center"
        ),
    )


def _typed(compared: Compared) -> str:
    return compared.source.text.strip().removeprefix("compare").partition(" with ")[0].strip()


def _percent(fraction: float | None) -> str:
    if fraction is None:
        return EMPTY
    text = format_decimals(100 * fraction, 2 if abs(fraction) < 0.001 else 1)
    return f"{'+' if fraction > 0 and text != '0.00' else ''}{text}%"
