"""Takes one arm of an `if` statement, and decides which of its conditions the report prints."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from calcpkg.errors import InputError
from calcpkg.language import syntax
from calcpkg.language.batch import is_vector, uniform
from calcpkg.language.divided import one_value
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import is_setting
from calcpkg.language.shown import is_literal, is_reference
from calcpkg.language.steps import Branch, Trace
from calcpkg.language.values import Value
from calcpkg.project.files.sheets import assigned_by, walk
from calcpkg.project.run.state import CallFrame


def take_arm(statement: syntax.If, frame: CallFrame) -> tuple[syntax.Arm | None, list[Branch]]:
    """The first arm whose condition holds, and the conditions to print before its lines."""
    tested: list[Branch] = []
    taken = next((arm for arm in statement.arms if _holds(arm, frame, tested)), None)
    skipped = [line for arm in statement.arms if arm is not taken for line in arm.body]
    frame.scope.skipped |= assigned_by(skipped) | set(_inline_outputs(skipped, frame))
    if frame.state.batch or statement.display == "hide":
        return taken, []
    printed = [branch for branch in tested if _needs_printing(branch.trace, statement, frame)]
    if taken and taken.remark != syntax.NO_REMARK:
        printed = printed or tested[-1:]
        printed[-1] = replace(printed[-1], remark=frame.remark(taken.remark))
    return taken, printed


def _holds(arm: syntax.Arm, frame: CallFrame, tested: list[Branch]) -> bool:
    condition = arm.condition
    if condition is None:
        return True
    if frame.state.batch:  # members that the formula splits may still take one arm
        found = frame.for_groups(frame.scope, lambda scope: frame.evaluate(condition, scope).value)
        return _decision(one_value(found), condition, frame)
    trace = frame.evaluate(condition)
    tested.append(Branch(trace, _decision(trace.value, condition, frame), arm.source, syntax.NO_REMARK))
    return tested[-1].holds


def _decision(value: Value, condition: syntax.Expr, frame: CallFrame) -> bool:
    if is_vector(value):
        raise InputError("this condition is a vector", condition.source, "write any(...) or all(...)")
    return conform(uniform(value), Kind("boolean"), "the condition", frame.state.context)


def _inline_outputs(statements: Iterable[syntax.Statement], frame: CallFrame) -> Iterator[str]:
    for line in walk(statements):
        if isinstance(line, syntax.Use) and line.inline:
            yield from frame.state.sheet(line.sheet, line.source).results


def _needs_printing(condition: Trace, statement: syntax.If, frame: CallFrame) -> bool:
    if not frame.sheets:
        return not is_setting(condition.node, frame.state.context)
    return not _repeats_printed_values(condition, frame) and not all(map(_is_silent, walk([statement])))


def _repeats_printed_values(trace: Trace, frame: CallFrame) -> bool:
    """Whether a condition only asks about settings, and about texts and yes-or-no values that stand above it."""
    node = trace.node
    if is_setting(node, frame.state.context) or is_literal(node):
        return True
    if is_reference(node):
        line = frame.state.line(trace.origin)
        is_input = isinstance(node, syntax.Name) and node.name in frame.given_at
        return isinstance(trace.value, bool | str) and (is_input or bool(line and line.display != "hide"))
    joins = isinstance(node, syntax.Unary | syntax.Comparison | syntax.Binary)
    return joins and all(_repeats_printed_values(part, frame) for part in trace.parts)


def _is_silent(line: syntax.Statement) -> bool:
    """Whether a line prints nothing where it stands, and checks nothing."""
    if isinstance(line, syntax.TextLine):
        return line.word != "note"
    is_hidden = isinstance(line, syntax.Assign) and line.display == "hide"
    return is_hidden or isinstance(line, syntax.If | syntax.Warn | syntax.Require)
