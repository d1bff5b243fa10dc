"""Gives a sheet its inputs, and holds each to its declared kind and range."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calcpkg.errors import InputError, InputErrors, Notice, Source, did_you_mean
from calcpkg.language import syntax
from calcpkg.language.batch import uniform
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.references import LimitExceededError, SkippedLineError, names_in, typed
from calcpkg.language.scope import Scope, qualified
from calcpkg.language.shown import with_unit
from calcpkg.language.steps import Assigned
from calcpkg.language.values import ObjectValue, Record, Value
from calcpkg.language.vectors import filled
from calcpkg.project.files.sheets import SHIPPED, Sheet, load_sheet
from calcpkg.project.run.checks import values_in
from calcpkg.project.run.state import CallFrame

_NEVER_EMPTY = bool | str | ObjectValue
_AS_IT_IS = syntax.ResultFormat()


@dataclass(frozen=True)
class InputScopes:
    """Where the lines of a `use` look names up. For a member of a table, a vector input sees whole columns."""

    single: Scope
    vector: Scope


def bind_inputs(
    use: syntax.Use, sheet: Sheet, caller: CallFrame, views: InputScopes, inner: CallFrame
) -> tuple[list[Assigned], set[str]]:
    """Assigns the inputs in the `inner` frame. Gives them, and the names of those that took their default."""
    inputs, defaults = _bound(use, sheet, caller, views, inner)
    return [line for line in inputs if line.value is not None], defaults


def _assign(name: str, value: Value, source: Source, scope: Scope) -> None:
    scope.assign(name, value, source)
    if value is None:
        scope.left_out.add(name)


def _bound(
    use: syntax.Use, sheet: Sheet, caller: CallFrame, views: InputScopes, inner: CallFrame
) -> tuple[list[Assigned], set[str]]:
    errors: list[InputError] = []
    given, failed_names = _given_lines(use, sheet, caller, views, inner.scope.name, errors)
    inputs, defaults, missing = [], set(), []
    for name, declared in sheet.inputs.items():
        view = views.vector if declared.kind.vector else views.single
        if name in failed_names:
            continue
        try:
            found = given.get(name) or _inherited(declared, use, caller, view, inner.scope.name)
            inner.given_at[name] = _user_line(found, use, caller)
            if found is None or _is_left_out(found, declared):
                if declared.default is None:
                    missing.append(declared)
                    failed_names.add(name)
                    continue
                found = _default(declared, declared.default, inner)
                defaults.add(name)
            inputs.append(_accept(found, declared, sheet, inner))
        except LimitExceededError:
            raise
        except SkippedLineError:
            failed_names.add(name)
        except InputError as error:
            if (
                not failed_names or error.source is None or error.source.file != sheet.file
            ):  # else it follows from another
                errors.append(_at_user_line(error, inner.given_at.get(name, use.source), sheet, inner))
            failed_names.add(name)
    if missing:
        names = ", ".join(line.name for line in missing)
        hint = "; ".join(f"{line.name}: {line.remark.description or line.kind.name}" for line in missing[:8])
        errors.append(InputError(f"{sheet.name} needs {names}", caller.via or use.source, hint))
    if errors:
        raise InputErrors(errors)
    if failed_names:
        raise SkippedLineError
    return inputs, defaults


def refuse_near_misses(use: syntax.Use, sheet: Sheet, offered: Mapping[str, Source | None], what: str) -> None:
    """A column or key F_y would feed nothing, and the sheet would take f_y from elsewhere without a word."""

    def bare(name: str) -> str:
        return re.sub(r"[\W_]", "", name.casefold())

    read = {name for line in use.given for name in (line.name, *names_in(line.expr))}
    inputs = (name for name, declared in sheet.inputs.items() if not declared.explicit)
    unfed = {bare(name): name for name in inputs if name not in read and name not in offered}
    # One letter says too little: V and T are forces, and v and t may be anything.
    for name in (name for name in offered if name not in read and name not in sheet.inputs and len(bare(name)) > 1):
        if near := difflib.get_close_matches(bare(name)[:80], unfed, 1, 0.9 if len(bare(name)) > 5 else 1):
            message = f"the {what} {name} is not quite the input {unfed[near[0]]}, so it would be passed over"
            raise InputError(message, offered[name], f"rename it, or give {unfed[near[0]]} a line in the block")


def _is_newer_than_copy(line: syntax.Assign, sheet: Sheet) -> bool:
    """Whether a shipped sheet hands an option to a project's copy of another, which was made before the option was."""
    if line.name in sheet.inputs or sheet.file.startswith(SHIPPED) or not line.source.file.startswith(SHIPPED):
        return False
    declared = load_sheet(sheet.name).inputs.get(line.name)
    return declared is not None and declared.explicit


def _outdated(sheet: Sheet) -> Notice:
    message = (
        f"this copy of {sheet.name} lacks inputs that the shipped sheet has, and so any rules that use them; "
        "copy the sheet again, and repeat your changes"
    )
    return Notice(message, Source(sheet.file), "outdated_sheet")


def _given_lines(
    use: syntax.Use, sheet: Sheet, caller: CallFrame, views: InputScopes, prefix: str, errors: list[InputError]
) -> tuple[dict[str, Assigned], set[str]]:
    given: dict[str, Assigned] = {}
    failed_names: set[str] = set()
    earlier = Scope(prefix)
    for line in use.given:
        if _is_newer_than_copy(line, sheet):
            caller.state.context.notices.append(_outdated(sheet))
            continue
        try:
            if line.name not in sheet.inputs:
                hint = did_you_mean(line.name, sheet.inputs)
                failed_names.add(hint.removeprefix("did you mean ").removesuffix("?") or line.name)
                raise InputError(
                    f"{sheet.name} has no input {line.name}",
                    line.source,
                    hint or f"its inputs are {', '.join(sheet.inputs)}",
                )
            view = views.vector if sheet.inputs[line.name].kind.vector else views.single
            given[line.name] = caller.work_out_for_all(
                line, qualified(prefix, line.name), Scope(prefix, view, earlier.values, earlier.sources)
            )
            if line.name in earlier.sources:
                raise InputError(f"{line.name} is already given, at {earlier.sources[line.name]}", line.source)
            earlier.sources[line.name] = line.source
            # Within a sheet, `b = h` and then `h = b` swap the two, as arguments would.
            if not (caller.sheets and view.holder(line.name)):
                earlier.values[line.name] = given[line.name].value
        except LimitExceededError:
            raise
        except (InputError, SkippedLineError) as error:
            errors += [error] if isinstance(error, InputError) else []
            failed_names.add(line.name)
            if not caller.sheets:
                caller.state.names.failed.add(qualified(prefix, line.name))
    return given, failed_names


def _inherited(declared: syntax.Input, use: syntax.Use, caller: CallFrame, view: Scope, prefix: str) -> Assigned | None:
    """The input from a value of the same name, or from a column."""
    name, failed = declared.name, caller.state.names.failed
    holder = view.holder(name)
    if declared.explicit and not (holder and _is_meant_for_sheet(name, holder, use, caller)):
        return None
    # An input file or a tag may happen to have the name of an input.
    if holder is None or (declared.kind.name not in ("record", "any") and _is_record(holder.values[name])):
        if failed and any(qualified(scope.name, lost) in failed for scope in view.chain() for lost in (name, "*")):
            raise SkippedLineError
        return None
    trace = caller.evaluate(syntax.Name(use.source, name), view)
    value = with_unit(trace.value, caller.state.context.style)
    return Assigned(qualified(prefix, name), name, value, use.source, trace=trace, via=caller.via)


def _is_record(value: Value) -> bool:
    return isinstance(value.flat[0] if isinstance(value, np.ndarray) and value.ndim == 2 else value, Record)


def _is_meant_for_sheet(name: str, holder: Scope, use: syntax.Use, caller: CallFrame) -> bool:
    """A column of the block's table, or a key of the input file that has the block's tag."""
    if holder.origins.get(name) == "":
        return True
    has_tag = not caller.sheets and bool(use.tag) and holder.name == use.tag
    return has_tag and holder.sources.get(name, use.source).file.startswith("inputs/")


def _user_line(found: Assigned | None, use: syntax.Use, caller: CallFrame) -> Source:
    """The line that the user must change if this input is wrong."""
    node = found.trace.node if found and found.trace else None
    if caller.sheets:
        passed_on = caller.given_at.get(node.name) if isinstance(node, syntax.Name) else None
        return passed_on or caller.via or use.source
    if found and found.trace and found.source is use.source:
        return caller.state.names.place_of(found.trace.origin) or use.source
    return found.source if found else use.source


def _is_left_out(found: Assigned, declared: syntax.Input) -> bool:
    """`none` leaves an input out. So does an empty cell, but only where that cannot turn it into a number."""
    if found.value is None:
        return True
    if isinstance(found.value, _NEVER_EMPTY) or (
        isinstance(si := getattr(found.value, "si", None), float) and si == si
    ):
        return False
    present = np.asarray(filled(found.value))
    if present.all():
        return False
    optional = isinstance(declared.default, syntax.Constant) and declared.default.value is None
    if optional and not np.any(uniform(present)):
        return True
    raise InputError(f"{declared.name} has an empty cell", hint="an empty cell is not taken as zero")


def _default(declared: syntax.Input, default: syntax.Expr, inner: CallFrame) -> Assigned:
    line = syntax.Assign(declared.source, declared.remark, declared.name, default, _AS_IT_IS, "full")
    return inner.work_out_for_all(line, inner.scope.full_name(declared.name), inner.scope)


def _accept(found: Assigned, declared: syntax.Input, sheet: Sheet, inner: CallFrame) -> Assigned:
    context = inner.state.context
    value = found.value
    if value is not None:
        value = with_unit(conform(value, declared.kind, declared.name, context), context.style)
    _assign(declared.name, value, found.source, inner.scope)
    if value is not None and declared.where:
        trace = inner.evaluate(declared.where)
        if trace.value is not True and not np.all(
            conform(trace.value, Kind("boolean", True), "an input's range", context)
        ):
            origin = found.trace.origin if found.trace else ""
            place = inner.state.names.place_of(origin) if not inner.sheets[1:] else None
            hint = f"{sheet.name} needs {typed(declared.where)}{values_in(trace, context.style)}"
            raise InputError(f"{declared.name} is out of range", hint=f"{hint}; see {place}" if place else hint)
    remark = found.remark if found.remark.description and not inner.sheets[1:] else inner.remark(declared.remark)
    return Assigned(found.name, found.symbol, value, found.source, remark, found.trace, found.display, via=found.via)


def _at_user_line(error: InputError, line: Source, sheet: Sheet, inner: CallFrame) -> InputError:
    if error.source is None and inner.sheets[1:]:
        return InputError(f"{error.message}, in the sheet {sheet.name}", line, error.hint)
    return error.at(line)
