"""The tree of formulas behind a value or a check, down to the inputs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calcpkg.commands.check_text import STATUS_WORDS, aligned, sides
from calcpkg.commands.margins import Margin, margins
from calcpkg.document.math.values import value_text
from calcpkg.errors import InputError, did_you_mean, printable
from calcpkg.language.references import origins_of
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import Assigned, CheckResult
from calcpkg.language.text import formula_text
from calcpkg.language.values import Table, cells
from calcpkg.project.results import ProjectResults
from calcpkg.units.formats import format_ratio
from calcpkg.units.quantity import Quantity


def explain(results: ProjectResults, name: str, depth: int | None = None) -> str:
    """The tree behind the value or check with the full name `name`, to `depth` levels or down to the inputs.

    A failing check also gets the values of its nearest inputs at which it would pass.
    """
    table = name if name in results.values else name.rpartition(".")[0]  # results.json lists a table by its columns
    roots = [results.checks.get(name), results.values.get(name) or _with_column(results, table, name)]
    if not any(roots):
        known = [*results.values, *results.checks]
        same_symbol = [other for other in known if other.endswith(f".{name}")]
        hint = f"did you mean {' or '.join(same_symbol[:4])}?" if same_symbol else did_you_mean(name, known)
        raise InputError(f"the project has no value or check {name}", hint=hint)
    parts = ["\n".join(_tree(root, results, depth)) for root in roots if root]
    if (check := results.checks.get(name)) and not check.passed and (found := margins(results, check)):
        lines = (f"  {line}" for line in aligned([_margin_row(one, results) for one in found]))
        parts.append("\n".join(["To pass, with the other inputs as they are:", *lines]))
    return "\n\n".join(parts)


def _margin_row(margin: Margin, results: ProjectResults) -> tuple[str, str, str]:
    old, new, style = margin.line.value, margin.needed, results.settings.style
    if new is None:
        return margin.line.name, "no value passes", "from a tenth to ten times this one" * isinstance(old, Quantity)
    caveat = f"; the condition at {margin.crosses} then changes, so check again" * bool(margin.crosses)
    if not (isinstance(old, Quantity) and isinstance(new, Quantity)):
        return margin.line.name, f"{old} -> {new}", caveat[2:]
    largest = [one.with_si(cells(one).flat[np.nanargmax(np.abs(cells(one)))]) for one in (old, new)]
    texts = (
        value_text(replace(one, digits=max(one.digits or 0, 4)) if one is largest[1] else one, style) for one in largest
    )
    change = f"{100 * float(largest[1].si / largest[0].si - 1):+.1f}%{', in every row' * old.is_vector}"
    return margin.line.name, " -> ".join(texts), change + caveat


def _with_column(results: ProjectResults, table: str, name: str) -> Assigned | None:
    line = results.values.get(table)
    return line if line and name.removeprefix(f"{table}.") in getattr(line.value, "columns", ()) else None


def _tree(root: Assigned | CheckResult, results: ProjectResults, depth: int | None) -> Iterator[str]:
    """With a stack of its own, as a chain of formulas can be longer than Python's."""
    seen: set[Assigned | CheckResult] = set()
    stack: list[tuple[Assigned | CheckResult, str, str, int]] = [(root, "", "", 0)]
    while stack:
        step, lead, indent, level = stack.pop()
        behind = _behind(step, results)
        again = step in seen and bool(behind)
        yield printable(f"{lead}{_line(step, results, again=again)}")
        seen.add(step)
        for position, line in enumerate([] if again or level == depth else behind[::-1]):
            marks = ("`- ", "   ") if position == 0 else ("|- ", "|  ")
            stack.append((line, indent + marks[0], (indent + marks[1])[:120], level + 1))


def _behind(step: Assigned | CheckResult, results: ProjectResults) -> list[Assigned]:
    names = list(origins_of(step.trace)) if step.trace else []
    if not names and not (step.trace and is_literal(step.trace.node)):  # it comes from the columns of a table
        around = (one for one in results.schedules if step.name.startswith((f"{one.scope}.", f"{one.scope}[")))
        names = [name for schedule in around for name in schedule.uses]
        if step.trace:  # it reads a column, so what the rest of the schedule uses is not behind it
            tables = [
                name for name in names if name in results.values and isinstance(results.values[name].value, Table)
            ]
            names = tables or names
    lines: list[Assigned] = []
    for name in dict.fromkeys(names):
        whole_record = (line for key, line in results.values.items() if key.startswith(f"{name}."))
        lines += [results.values[name]] if name in results.values else whole_record
    return [line for line in lines if line is not step]


def _line(step: Assigned | CheckResult, results: ProjectResults, *, again: bool) -> str:
    style = results.settings.style
    formula = formula_text(step.trace) if step.trace and not is_literal(step.trace.node) and not again else ""
    if isinstance(step, CheckResult):
        verdict = f"{STATUS_WORDS[step.status]}, ratio {format_ratio(step.ratio, step.passed)}"
        text = f"check {step.name}: {formula}: {', '.join(filter(None, (verdict, sides(step, style))))}"
    elif step.parameters is not None:
        text = f"{step.name}({', '.join(step.parameters)}){f' = {formula}' if formula else ''}"
    else:
        text = " = ".join(filter(None, (step.name, formula, value_text(step.value, style))))
    about = "; ".join(filter(None, (str(step.source), step.remark.description, step.remark.clause)))
    return f"{text}  ({'see above' if again else about})"
