"""Runs `check`, `require` and `compare` lines."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language import syntax
from calcpkg.language.arithmetic import alike
from calcpkg.language.check_slips import slips_in_check
from calcpkg.language.checks import judge
from calcpkg.language.functions import common_shape
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import names_in, typed
from calcpkg.language.scope import Scope, qualified
from calcpkg.language.shown import result_of
from calcpkg.language.steps import CheckResult, Compared, Trace
from calcpkg.language.values import Table, Value, cells
from calcpkg.project.files.sheets import SHIPPED, walk
from calcpkg.project.prose.filters import prose_text
from calcpkg.project.results import Part
from calcpkg.project.run.batch import Caveats, Said
from calcpkg.project.run.state import CallFrame
from calcpkg.units.formats import NumberStyle, as_typed
from calcpkg.units.quantity import Quantity

AGREEMENT = 0.001  # a published value agrees within this, or within half its last digit


def run_check(line: syntax.CheckLine, frame: CallFrame) -> list[Part]:
    state, name = frame.state, qualified(frame.check_scope, line.name)
    if frame.sheets and name in state.own_checks:  # a sheet may gain a check that a project has named already
        name += "_by_sheet"
    if other := state.checks.get(name) or state.earlier.checks.get(name):
        raise InputError(f"there is already a check {name}, at {other.source}", line.source)
    trace = frame.evaluate(line.expr)
    verdicts, rows = judge(trace, state.context.style)
    if not line.source.file.startswith(SHIPPED):
        state.context.notices.extend(_slips(trace, frame))
    names = state.batch.own_names(name) if state.batch else [name]
    labels, remark = _row_labels(trace, frame.scope, rows), frame.remark(line.remark)
    checks = [
        CheckResult(
            names[member],
            verdict.passed,
            verdict.ratio,
            verdict.demand,
            verdict.capacity,
            line.source,
            remark,
            None if state.batch else trace,
            verdict.row,
            "" if verdict.row is None else labels(member, verdict.row),
            via=frame.via,
            detailing=line.detailing,
        )
        for member, verdict in enumerate(verdicts * (len(names) // len(verdicts)))
    ]
    if any(verdict.by_sign for verdict in verdicts):
        message = f"the check {line.name} passes only because its demand is negative; if its size matters, use abs()"
        notice = Notice(message, line.source, f"{line.name}_negative_demand", frame.check_scope)
        state.context.notices.append(notice)
        if batch := state.batch:
            scope, signed = frame.check_scope, np.broadcast_to([one.by_sign for one in verdicts], batch.members)
            said = Said(None, lambda number: Caveats([replace(notice, scope=batch.own_name(scope, number))]))
            batch.log.append((batch.numbers[signed], said))
    if state.batch:
        state.batch.log.append((state.batch.numbers, checks))
        return []
    state.checks[name] = checks[0]
    return [checks[0]]


def _slips(trace: Trace, frame: CallFrame) -> Iterator[Notice]:
    def nearby() -> Iterator[syntax.Expr]:
        return (line.expr for line in walk(frame.statements) if isinstance(line, syntax.Assign | syntax.CheckLine))

    return slips_in_check(trace, nearby, lambda name: line.trace if (line := frame.state.line(name)) else None)


def _row_labels(trace: Trace, scope: Scope, rows: int) -> Callable[[int, int], str]:
    """The name of a member's row."""
    holder = scope.holder("case")
    for vector in (*([holder.values["case"]] if holder else []), *_columns_in(trace)):
        array = cells(vector)
        if array.shape[-1:] == (rows,) and array.size and isinstance(array.flat[0], str):
            labels = np.atleast_2d(array)
            return lambda member, row: str(labels[member % len(labels), row])
    return lambda member, row: f"row {row + 1}"


def _columns_in(trace: Trace) -> Iterator[Value]:
    if isinstance(trace.value, Table):
        yield from trace.value.columns.values()
    for part in trace.parts:
        yield from _columns_in(part)


def run_require(line: syntax.Require, frame: CallFrame) -> None:
    trace = frame.evaluate(line.expr)
    if trace.value is True or np.all(conform(trace.value, Kind("boolean", True), "a requirement", frame.state.context)):
        return
    remark = frame.remark(line.remark)
    message = re.sub(r"\$|\\(?=[A-Za-z])", "", remark.description) or "a requirement is not met"
    own_line = next((frame.given_at[name] for name in names_in(line.expr) if name in frame.given_at), frame.via)
    hint = f"{f'{line.source} requires' if frame.sheets else 'required:'} {typed(line.expr)}"
    hint += values_in(trace, frame.state.context.style)
    raise InputError(f"{message} ({remark.clause})" if remark.clause else message, own_line or line.source, hint)


def values_in(trace: Trace, style: NumberStyle) -> str:
    """For messages: ", where h = 42 in and s = 4 in"."""

    def named(part: Trace) -> Iterator[str]:
        if isinstance(part.node, syntax.Name) and isinstance(part.value, Quantity | str) and cells(part.value).size < 9:
            yield f"{part.node.name} = {prose_text(part.value, (), style)}".replace("\u00a0", " ")
        for inner in part.parts:
            yield from named(inner)

    found = dict.fromkeys(named(trace)) if cells(trace.value).ndim < 2 else {}
    return f", where {', '.join(found)}" if found else ""


def run_compare(line: syntax.Compare, frame: CallFrame) -> list[Compared]:
    context = frame.state.context
    trace, source = frame.evaluate(line.computed), frame.evaluate(line.published)
    computed = conform(trace.value, Kind("quantity", True), "a computed value", context)
    published = conform(
        result_of(source, syntax.ResultFormat(), context.style), Kind("quantity", True), "a published value", context
    )
    alike((computed, published), "compare")
    shape = common_shape((computed, published)) or (1,)
    texts = _typed_numbers(line.published) or [""] * shape[0]
    labels = _row_labels(Trace(line.computed, None, (source, trace)), frame.scope, shape[0])
    within = (
        conform(frame.evaluate(line.within).value, Kind("quantity"), "a tolerance", context) if line.within else None
    )
    results = []
    for row, (ours, theirs) in enumerate(
        zip(*np.broadcast_arrays(np.atleast_1d(computed.si), published.si), strict=True)
    ):
        text = texts[row % len(texts)]
        value = Quantity(float(theirs), computed.dimension, published.unit or (computed.unit if not theirs else None))
        agrees = bool(abs(ours - theirs) <= _tolerance(value, text, within, context.style) * (1 + 1e-9))
        label = labels(0, row) if computed.is_vector or published.is_vector else ""
        ours_shown, theirs_shown = value.with_si(ours), as_typed(value, context.style)
        ours_shown = replace(ours_shown, digits=theirs_shown.digits)
        remark = frame.remark(line.remark)
        results.append(Compared(ours_shown, theirs_shown, text, agrees, line.reason, line.source, remark, trace, label))
    frame.state.effects.comparisons.extend(results)
    return results


def _typed_numbers(node: syntax.Expr) -> list[str]:
    if isinstance(node, syntax.Number):
        return ["" if node.reading.marks else node.reading.number]
    if isinstance(node, syntax.Unary) and isinstance(node.operand, syntax.Number):
        return [text and f"−{text}" for text in _typed_numbers(node.operand)]
    if isinstance(node, syntax.ListOf):
        units = {item.reading.value.unit for item in node.items if isinstance(item, syntax.Number)}
        return [(_typed_numbers(item) or [""])[0] for item in node.items] if len(units) == 1 else []
    return []


def _tolerance(published: Quantity, text: str, within: Quantity | None, style: NumberStyle) -> float:
    size = abs(float(published.si))
    if within is not None:
        if not any(within.dimension) and not (within.unit and within.unit.is_angle):
            return size * float(within.si)
        alike((published, within), "compare")
        return float(within.si)
    unit = style.unit_for(published)
    digits = text.lstrip("−") if re.fullmatch(r"−?[0-9.]+", text) else f"{size / unit.size:.10f}".rstrip("0")
    return max(0.5 * 10.0 ** -len(digits.partition(".")[2]) * unit.size, AGREEMENT * size)
