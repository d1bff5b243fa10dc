"""Finds what a name or a field refers to, and says what was meant when there is nothing."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language import syntax
from calcpkg.language.batch import SplitBatch, uniform
from calcpkg.language.context import Context
from calcpkg.language.divided import one_value
from calcpkg.language.functions import SOLVERS, SPECIAL_FORMS, Builtin, selected
from calcpkg.language.kinds import as_bar
from calcpkg.language.scope import Function, Scope, qualified
from calcpkg.language.steps import Trace
from calcpkg.language.values import ObjectValue, Record, Value, cells, describe_value, like, vector_of
from calcpkg.units.quantity import Quantity, quantity
from calcpkg.units.registry import UNIT_NAMES

_FUNCTION_HINTS = {"log": "write ln or log10", "pow": "write a^b", "ceiling": "write ceil", "inv": "write inverse"}


class SkippedLineError(Exception):
    """A line cannot run because of an error that has already been reported."""


class LimitExceededError(InputError):
    """A limit on the work was reached. The run stops, since each further line could take as long."""


@dataclass
class NameResolver:
    """What all the lines of one run share."""

    context: Context
    builtins: Mapping[str, Builtin]
    used: set[str] = field(default_factory=set)
    failed: set[str] = field(default_factory=set)  # full names; "north.*" when it is not known which of a scope's
    place_of: Callable[[str], Source | None] = lambda name: None
    operations: int = 0
    handled: int = 0  # elements of vectors

    def read(self, node: syntax.Name, scope: Scope, *, whole_column: bool = False) -> Trace:
        holder = scope.reader(node.name)
        for nearer in scope.chain() if self.failed else ():
            if nearer is holder:
                break
            self._skip_if_failed(nearer.name, node.name)
        if holder:
            value = holder.values[node.name]
            if isinstance(value, Function):
                raise InputError(f"{node.name} is a function", hint=f"call it: {node.name}(...)")
            value = holder.whole_columns.get(node.name, value) if whole_column else value
            return Trace(node, value, (), holder.full_name(node.name))
        if node.name == "pi":
            return Trace(node, Quantity(math.pi))
        if node.name in self.context.settings:
            return Trace(node, self.context.settings[node.name])
        raise self._undefined(node, scope)

    def field(self, node: syntax.Expr, name: str, base: Trace) -> Trace:
        if name in ("A_b", "d_b") and (bars := as_bar(base.value, self.context)) is not None:
            sizes = np.array([bar.area if name == "A_b" else bar.diameter for bar in cells(bars).flat])
            value = quantity(sizes.reshape(cells(bars).shape), "m^2" if name == "A_b" else "m", keep_unit=False)
            return Trace(node, value, (base,))
        owners = base.value
        if isinstance(owners, np.ndarray) and owners.size:
            rows: dict[Value, list[int]] = {}
            for row, cell in enumerate(owners.ravel().tolist()):
                rows.setdefault(cell, []).append(row)
            if all(isinstance(cell, ObjectValue) for cell in rows):
                found = {cell: self._field_of(cell, name, base) for cell in rows}  # type: ignore[arg-type]
                if owners.ndim == 2 and owners.shape[1] == 1:
                    return Trace(node, one_value([(np.array(rows[one]), found[one]) for one in rows]), (base,))
                fields = vector_of([found[cell] for cell in owners.flat])
                if owners.ndim == 1:
                    return Trace(node, fields, (base,))
                if not isinstance(fields, tuple) and all(item is not None for item in found.values()):
                    return Trace(node, like(fields, cells(fields).reshape(owners.shape)), (base,))
        owner = uniform(owners)
        if not isinstance(owner, ObjectValue):
            raise self.wrong_kind(base, f"is {describe_value(owner)}, and has no {name}")
        origin = qualified(owner.name, name) if isinstance(owner, Record) and owner.name else ""
        return Trace(node, self._field_of(owner, name, base), (base,), origin)

    def function(
        self, node: syntax.Name | syntax.Field, scope: Scope, trace: Callable[[syntax.Expr], Trace]
    ) -> tuple[Function | str, str]:
        """A user's function with its full name, or the name of a built-in one. A value may share a built-in's name."""
        if isinstance(node, syntax.Field):
            found = self.field(node, node.name, trace(node.base))
            if isinstance(found.value, Function):
                return found.value, found.origin
        elif (holder := scope.reader(node.name)) and isinstance(function := holder.values[node.name], Function):
            return function, holder.full_name(node.name)
        elif node.name in SPECIAL_FORMS or node.name in self.builtins:
            return node.name, ""
        elif not holder:
            for nearer in scope.chain():
                self._skip_if_failed(nearer.name, node.name)
            own = [name for s in scope.chain() for name, value in s.values.items() if isinstance(value, Function)]
            public = [name for name, entry in self.builtins.items() if not entry.private]
            hint = _FUNCTION_HINTS.get(node.name) or did_you_mean(node.name, [*public, *SPECIAL_FORMS, *own])
            raise InputError(f"there is no function {node.name}", node.source, hint)
        raise InputError(f"{node.name} is not a function", node.source, f"to multiply, write {node.name} * (...)")

    def selection(self, function: Function | str, call: syntax.Call) -> syntax.Expr | str | None:
        """What stands in place of a call of a built-in function that `selects`. None for any other call."""
        entry = self.builtins.get(function) if function and isinstance(function, str) else None
        return selected(entry, call, self.context) if entry and entry.selects else None

    def mapped(self, call: syntax.Call) -> syntax.Name | syntax.Field:
        """The function that a call of `map` or of a solver names."""
        name = call.function.name
        is_whole = len(call.args) == 2 and not call.named if name == "map" else len(call.args) == 3
        if is_whole and isinstance(call.args[0], syntax.Name | syntax.Field):
            return call.args[0]
        if name == "map":
            raise InputError("map takes a function's name and a vector", call.source, "write map(M, stations)")
        hint = f"define f(x) = ... on a line before, and write {name}(f, 0 ft, L)"
        raise InputError(f"{name} takes a function's name and the two ends of a range", call.source, hint)

    def untaken(self, node: syntax.Expr, scope: Scope) -> Trace:
        """A branch that is not evaluated. A misspelt name in it is an error now, not on the day that it governs."""
        try:
            return self._untaken(node, scope)
        except SplitBatch:  # a name that some members have is not misspelt
            return Trace(node, None, evaluated=False)

    def _untaken(self, node: syntax.Expr, scope: Scope) -> Trace:
        origin = ""
        parameters: tuple[str, ...] = ()
        if isinstance(node, syntax.Name) and not any(node.name in nearer.skipped for nearer in scope.chain()):
            origin = self.read(node, scope).origin
        elif isinstance(node, syntax.Field) and isinstance(node.base, syntax.Name) and scope.holder(node.base.name):
            base = self.read(node.base, scope)
            if isinstance(base.value, Record) and base.value.raw is not None:
                origin = self.field(node, node.name, base).origin
        elif isinstance(node, syntax.Call) and isinstance(node.function, syntax.Name):
            skipped = any(node.function.name in nearer.skipped for nearer in scope.chain())
            called = "" if skipped else self.function(node.function, scope, lambda base: self.untaken(base, scope))[0]
            choice: syntax.Expr | str | None = None
            with suppress(InputError):  # what it needs in order to choose is needed only if the branch is taken
                choice = self.selection(called, node)
            if choice and not isinstance(choice, str):
                return self.untaken(choice, scope)
            if called == "map" or called in SOLVERS:
                others = (self.untaken(argument, scope) for argument in syntax.children(node)[1:])
                return Trace(node, None, (self._untaken_function(self.mapped(node), scope), *others), evaluated=False)
            parameters = (called.definition.parameters or ()) if isinstance(called, Function) else ()
        parts = tuple([self.untaken(child, scope) for child in syntax.children(node)])
        return Trace(node, None, parts, origin, evaluated=False, parameters=parameters)

    def _untaken_function(self, head: syntax.Name | syntax.Field, scope: Scope) -> Trace:
        self.untaken(syntax.Call(head.source, head, ()), scope)
        owner = tuple(self.untaken(base, scope) for base in syntax.children(head))
        holder = None if owner else scope.reader(head.name)
        if holder and isinstance(function := holder.values[head.name], Function):
            return Trace(head, function, (), holder.full_name(head.name), evaluated=False)
        return Trace(head, None, owner, evaluated=False)

    def define(self, line: syntax.Assign, scope: Scope) -> tuple[Function, Trace]:
        """A user's function, and its formula to print."""
        captured = Scope(skipped={name for nearer in scope.chain() for name in nearer.skipped})
        for name in names_in(line.expr):
            if holder := scope.reader(name):
                captured.values[name], captured.origins[name] = holder.values[name], holder.full_name(name)
        parameters: dict[str, Value] = dict.fromkeys(line.parameters or ())
        formula = self.untaken(line.expr, Scope("", scope, parameters, origins=dict.fromkeys(parameters, "")))
        self.used.update(origins_of(formula))
        return Function(line, captured), formula

    def wrong_kind(self, part: Trace, what: str, hint: str = "") -> InputError:
        place = self.place_of(part.origin)
        name = part.origin or typed(part.node)
        return InputError(f"{name}{f' (from {place})' if place else ''} {what}", part.node.source, hint)

    def _field_of(self, owner: ObjectValue, name: str, base: Trace) -> Value:
        if name in owner.field_names():
            return owner.field(name)
        if isinstance(owner, Record) and owner.name:
            self._skip_if_failed(owner.name, name)
        known = list(owner.field_names())
        hint = did_you_mean(name, known) or f"it has {', '.join(known[:30]) or 'no values yet'}"
        raise InputError(f"{base.origin or typed(base.node)} has no {name}", hint=hint)

    def _skip_if_failed(self, prefix: str, name: str) -> None:
        if qualified(prefix, name) in self.failed or qualified(prefix, "*") in self.failed:
            raise SkippedLineError

    def _undefined(self, node: syntax.Name, scope: Scope) -> InputError:
        name = node.name
        visible = {known: value for nearer in scope.chain() for known, value in nearer.values.items()}
        elsewhere = [
            f"{key}.{name}" for key, value in visible.items() if isinstance(value, Record) and name in value.fields
        ]
        if any(name in nearer.skipped for nearer in scope.chain()):
            hint = "it is assigned only under a condition that did not hold"
        elif name.endswith("*") and name[:-1] in visible:
            hint = f"to multiply, put a space before the star: {name[:-1]} * ..."
        elif elsewhere:
            hint = f"did you mean {' or '.join(elsewhere[:3])}?"
        elif name in UNIT_NAMES and len(name) > 1:
            hint = f"a unit stands right after a number, with no spaces in it: 1 {name}, 5 kip/ft"
        else:
            hint = did_you_mean(name, visible) or "assign it on an earlier line"
        return InputError(f"{name} is not defined", node.source, hint)


def typed(node: syntax.Expr) -> str:
    """The text of an expression, as far as its first line goes."""
    return node.source.text[node.source.column - 1 :][: node.source.length]


def names_in(node: syntax.Expr) -> Iterator[str]:
    """The plain names that an expression starts from, those of its functions included."""
    if isinstance(node, syntax.Name):
        yield node.name
    if isinstance(node, syntax.Call):
        yield from names_in(node.function)
    for child in syntax.children(node):
        yield from names_in(child)


def origins_of(trace: Trace) -> list[str]:
    """The full names of the values that a formula reads. For `materials.f_c` that is the key, not the whole file."""
    found, waiting = [], [trace]
    while waiting:
        part = waiting.pop()
        if part.origin:
            found.append(part.origin)
        if part.parts:
            waiting += part.parts[:0:-1] if part.origin and type(part.node) is not syntax.Call else part.parts[::-1]
    return found


def is_setting(condition: syntax.Expr, context: Context) -> bool:
    """Whether a condition asks only about the project's settings, or which inputs were given."""
    if isinstance(condition, syntax.Call):
        return condition.function.name == "given"
    if isinstance(condition, syntax.Unary) or (isinstance(condition, syntax.Binary) and condition.op in ("and", "or")):
        return all(is_setting(part, context) for part in syntax.children(condition))
    names = set(names_in(condition))
    return bool(names) and names <= context.settings.keys()
