"""Evaluates an expression into a Trace, which keeps the value of every part for the report."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, TypeGuard

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language import arithmetic, matrices, syntax, vectors
from calcpkg.language.batch import is_batch, is_vector, uniform
from calcpkg.language.context import Context
from calcpkg.language.frequencies import with_frequency_unit
from calcpkg.language.functions import SOLVERS, Builtin, call_builtin, common_shape, is_elementwise
from calcpkg.language.kinds import Kind, conform, why_not_a_quantity
from calcpkg.language.linear_algebra import inverse
from calcpkg.language.reductions import sums_over_argument
from calcpkg.language.references import LimitExceededError, NameResolver, is_setting, origins_of
from calcpkg.language.scope import Function, Scope, unlisted
from calcpkg.language.shown import in_shown_unit
from calcpkg.language.slips import slips_in
from calcpkg.language.solvers import run_solver
from calcpkg.language.steps import Trace
from calcpkg.language.syntax import Expr
from calcpkg.language.temperatures import NOT_OF_LEVELS, level_error
from calcpkg.language.unit_names import names_read_as_units
from calcpkg.language.values import ObjectValue, Value, cells, describe_value, like
from calcpkg.units.quantity import Quantity, is_plain, negative_literal
from calcpkg.units.registry import LEVEL

MAX_OPERATIONS = 150_000  # in a project's chapters, or in one run of a schedule's sheet
MAX_CALL_DEPTH = 120  # of operations within one another, through the user's functions
MAX_VALUES_HANDLED = 150_000_000  # elements of vectors, likewise; traces keep them, so this bounds the memory
_TRIAL_DISCOUNT = 5  # a solver's trials keep no trace, so five of their operations count as one
_MATRIX_ENTRY = 100  # an entry has its own unit, and costs as much as so many values of a vector


def evaluate(expr: Expr, scope: Scope, names: NameResolver) -> Trace:
    """Works out `expr`, with its names read from `scope`. Raises InputError at the part that is wrong.

    Warnings go to `names.context.notices`, and the full names that it read to `names.used`.
    """
    if type(expr) is syntax.Name:  # half of all lines only hand a value on
        trace = _Evaluation(names, names.context).trace(expr, scope)
        if trace.origin:
            names.used.add(trace.origin)
        return trace
    if type(expr) is syntax.Constant:
        return _Evaluation(names, names.context).trace(expr, scope)
    with np.errstate(all="ignore"):  # `_first_not_finite` turns each such event into an error
        trace = _Evaluation(names, names.context).trace(expr, scope)
        names.context.notices.extend(slips_in(trace))
    names.used.update(origins_of(trace))
    return trace


@dataclass
class _Evaluation:
    names: NameResolver
    context: Context
    depth: int = 0
    counting: bool = False
    # Of a vector, only the elements that a condition selects need a value: `1 / x if x != 0 else 0`.
    masks: list[Any] = field(default_factory=list)
    mixings: int = 0  # how often they were set aside
    reductions: int = 0  # calls such as sum(v), in which rows meet
    searching: bool = False  # within a solver

    def trace(self, node: Expr, scope: Scope) -> Trace:
        names = self.names
        names.operations += 1
        if names.operations > MAX_OPERATIONS:
            raise LimitExceededError(f"the calculations take more than {MAX_OPERATIONS:,} operations", node.source)
        if names.handled > MAX_VALUES_HANDLED:
            raise LimitExceededError(f"the calculations handle more than {MAX_VALUES_HANDLED:,} values", node.source)
        self.depth += 1
        try:
            if self.depth > MAX_CALL_DEPTH:
                raise InputError(f"functions call one another more than {MAX_CALL_DEPTH} operations deep")
            if type(node) is syntax.Name:
                return names.read(node, scope, whole_column=self.counting)
            return _METHODS[type(node)](self, node, scope)
        except InputError as error:
            raise error.at(node.source) from None
        finally:
            self.depth -= 1

    def _literal(self, node: syntax.Number, scope: Scope) -> Trace:
        if node.reading.value.unit:
            self.context.notices.extend(names_read_as_units(node, scope, self.context.style.own_units))
        return Trace(node, node.reading.value)

    def _constant(self, node: syntax.Constant, scope: Scope) -> Trace:
        return Trace(node, node.value)

    def _bar(self, node: syntax.BarSize, scope: Scope) -> Trace:
        return Trace(node, self.context.bar(node.text))

    def _field(self, node: syntax.Field, scope: Scope) -> Trace:
        return self.names.field(node, node.name, self.trace(node.base, scope))

    def _index(self, node: syntax.Index, scope: Scope) -> Trace:
        parts = self._parts(node, scope, lambda _: True)
        if node.is_column and not isinstance(parts[0].parts[0].value, tuple):
            raise InputError("only a matrix takes two positions", hint="for several elements, write v[[1, 3]]")
        if cells(parts[1].value).dtype == object:
            key = conform(uniform(parts[1].value), Kind("text"), "a field's name", self.context)
            return replace(self.names.field(node, key, parts[0]), parts=parts)
        return Trace(node, vectors.element(parts[0].value, parts[1].value, self.context), parts)

    def _list(self, node: syntax.ListOf, scope: Scope, *, is_row: bool = False) -> Trace:
        rows = [] if is_row else [item for item in node.items if type(item) is syntax.ListOf]
        if rows and len(rows) == len(node.items):
            with self._every_row():
                parts = tuple(self._list(row, scope, is_row=True) for row in rows)
        else:
            parts = self._parts(node, scope, lambda _: True)
        return Trace(node, vectors.list_of([part.value for part in parts], is_row=is_row), parts)

    def _compared(self, node: syntax.Comparison, scope: Scope) -> Trace:
        parts = self._parts(node, scope, lambda n: n > 0 and node.ops[n - 1] in ("in", "not in"))
        return Trace(node, self._comparison(node, parts), parts)

    def _unary(self, node: syntax.Unary, scope: Scope) -> Trace:
        part = self.trace(node.operand, scope)
        if node.op == "not":
            value = not part.value if type(part.value) is bool else like(None, ~self._condition(part))
            return Trace(node, value, (part,))
        if type(part.value) is tuple and matrices.is_numeric(part.value):
            return Trace(node, self._of_matrices(part.value, "*", Quantity(-1.0)), (part,))
        operand = self._number(part)
        if operand.dimension == LEVEL:
            if type(node.operand) is not syntax.Number:
                raise level_error("change the sign of")
            return Trace(node, negative_literal(operand), (part,))
        return Trace(node, operand.with_si(0.0 - operand.si), (part,))

    def _binary(self, node: syntax.Binary, scope: Scope) -> Trace:
        if node.op in ("and", "or"):
            return self._logical(node, scope)
        return self._arithmetic(node, (self.trace(node.left, scope), self.trace(node.right, scope)))

    def _parts(self, node: Expr, scope: Scope, is_mixed: Callable[[int], bool]) -> tuple[Trace, ...]:
        """`is_mixed` tells the parts whose rows are counted, picked or moved. No condition excuses a row of those."""
        if not self.masks:
            return tuple([self.trace(child, scope) for child in syntax.children(node)])
        parts = []
        for position, child in enumerate(syntax.children(node)):
            with self._every_row() if is_mixed(position) else nullcontext():
                parts.append(self.trace(child, scope))
        return tuple(parts)

    @contextmanager
    def _every_row(self) -> Iterator[None]:
        self.mixings += 1
        masks, self.masks = self.masks, [mask for mask in self.masks if not is_vector(mask)]  # these select members
        try:
            yield
        finally:
            self.masks = masks

    def _arithmetic(self, node: syntax.Binary, parts: tuple[Trace, ...]) -> Trace:
        if not (type(parts[0].value) is type(parts[1].value) is Quantity) and (other := self._not_numbers(node, parts)):
            return other
        a, b = self._number(parts[0]), self._number(parts[1])
        if a.is_vector and b.is_vector:
            common_shape((a, b))
        if node.op in "+-":
            result = arithmetic.add(a, b, 1 if node.op == "+" else -1)
        elif node.op == "^":
            result = arithmetic.raise_to(a, b)
        else:
            result = arithmetic.multiply(a, b, 1 if node.op == "*" else -1)
        if (row := self._first_not_finite(result)) is not None:
            if self._first(b.si == 0 if node.op == "/" else (a.si == 0) & (node.op == "^")) is not None:
                raise InputError(f"division by zero{row}", parts[node.op == "/"].node.source)
            negative = node.op == "^" and np.isnan(result.si).any()
            raise InputError(
                f"a negative number has no such power{row}" if negative else f"the result is too large{row}"
            )
        return Trace(node, result, parts) if node.op in "+-" else with_frequency_unit(Trace(node, result, parts))

    def _not_numbers(self, node: syntax.Binary, parts: tuple[Trace, ...]) -> Trace | None:
        """Arithmetic on matrices, and the joining of texts."""
        a, b = (part.value for part in parts)
        if matrices.is_numeric((a, b)):
            return Trace(node, self._of_matrices(a, node.op, b), parts)
        if node.op == "+" and vectors.are_texts(a) and vectors.are_texts(b):
            joined = vectors.join_texts(a, b)
            self.names.handled += sum(len(text) + _MATRIX_ENTRY for text in cells(joined).flat)
            return Trace(node, joined, parts)
        return None

    def _of_matrices(self, a: Value, op: str, b: Value) -> Value:
        is_inverse = op == "^" and _is_one_number(b) and is_plain(b) and b.si == -1
        result = inverse(a) if is_inverse else matrices.operate(a, op, b)
        self._count_entries(a, b, result)
        return result

    def _count_entries(self, *values: Value) -> None:
        self.names.handled += _MATRIX_ENTRY * sum(matrices.count_entries(one) + 100 for one in values)

    def _comparison(self, node: syntax.Comparison, parts: tuple[Trace, ...]) -> Value:
        a, b = parts[0].value, parts[-1].value
        if len(parts) == 2 and "in" not in node.ops[0] and _is_one_number(a) and _is_one_number(b):  # most are
            return bool(arithmetic.compare(a, node.ops[0], b))
        if len(parts) == 2 and type(a) is type(b) is str and node.ops[0] in ("==", "!="):
            return (a == b) == (node.ops[0] == "==")
        holds: Any = True
        for op, left, right in zip(node.ops, parts, parts[1:], strict=False):
            if op in ("in", "not in"):
                found = np.zeros(cells(left.value).shape, bool)
                self.names.handled += vectors.count_items(right.value) * (found.size + 3000)
                if self.names.handled > MAX_VALUES_HANDLED:
                    raise LimitExceededError("these vectors are too long to search one in the other", node.source)
                with self._every_row():
                    self._filled(right)
                for item in vectors.items_of(right.value):
                    found = found | vectors.equal(self._filled(left), item, self.context)
                link = found ^ (op == "not in")
            elif op in ("==", "!="):
                link = np.asarray(vectors.equal(self._filled(left), self._filled(right), self.context)) ^ (op == "!=")
            else:
                a, b = self._number(left), self._number(right)
                common_shape((a, b))
                link = arithmetic.compare(a, op, b)
            if holds is not True:
                common_shape((np.asarray(holds), np.asarray(link)))
            holds = link if holds is True else holds & link
        return like(None, np.asarray(holds))

    def _logical(self, node: syntax.Binary, scope: Scope) -> Trace:
        left = self.trace(node.left, scope)
        first = self._condition(left)
        needed = first if node.op == "and" else ~first
        # The right side is worked out even when the left decides, so that a check can give its ratio.
        try:
            right = self._where(needed, node.right, scope)
            second = self._condition(right)
        except InputError as error:
            if not isinstance(error, LimitExceededError) and not needed.any():
                return Trace(node, left.value, (left, self.names.untaken(node.right, scope)))
            uniform(left.value)
            raise
        if type(left.value) is type(right.value) is bool:
            value = left.value and right.value if node.op == "and" else left.value or right.value
            return Trace(node, value, (left, right))
        common_shape((first, second))
        return Trace(node, like(None, first & second if node.op == "and" else first | second), (left, right))

    def _choice(self, node: syntax.Choice, scope: Scope) -> Trace:
        condition = self.trace(node.condition, scope)
        holds = self._condition(condition)
        always = bool(holds.all() if holds.ndim else holds)
        if always or not holds.ndim or not holds.any():
            taken, other = (node.then, node.otherwise) if always else (node.otherwise, node.then)
            chosen, untaken = self.trace(taken, scope), self.names.untaken(other, scope)
            if is_setting(node.condition, self.context):
                return chosen
            value = chosen.value
            if is_vector(condition.value):
                value = like(value, np.broadcast_to(cells(value), common_shape((value, holds))))
            parts = (chosen, condition, untaken) if always else (untaken, condition, chosen)
            return Trace(node, value, parts, governs=0 if always else 2)
        try:
            then, otherwise = self._where(holds, node.then, scope), self._where(~holds, node.otherwise, scope)
            return Trace(node, self._merged(holds, then.value, otherwise.value), (then, condition, otherwise))
        except InputError:
            uniform(condition.value)  # members that disagree may each be fine alone
            raise

    def _merged(self, holds: Any, a: Value, b: Value) -> Value:
        common_shape((holds, a, b))
        if not is_vector(holds) and (is_vector(a) != is_vector(b) or a is None or b is None):
            uniform(holds)
        if isinstance(a, Quantity) and isinstance(b, Quantity):
            return arithmetic.alike((a, b), "choose between").with_si(np.where(holds, a.si, b.si))
        if cells(a).dtype != cells(b).dtype or any(isinstance(value, ObjectValue | tuple) for value in (a, b)):
            raise InputError(f"cannot make one vector of {describe_value(a)} and {describe_value(b)}")
        return np.where(holds, cells(a), cells(b))

    def _where(self, mask: Any, node: Expr, scope: Scope) -> Trace:
        if not mask.ndim:
            return self.trace(node, scope)
        self.masks.append(mask)
        try:
            return self.trace(node, scope)
        finally:
            self.masks.pop()

    def _call(self, node: syntax.Call, scope: Scope) -> Trace:
        function, origin = self.names.function(node.function, scope, lambda base: self.trace(base, scope))
        if function == "map":
            return self._map(node, scope)
        if function in SOLVERS:
            return self._solver(node, scope)
        if isinstance(choice := self.names.selection(function, node), str):
            function, node = choice, replace(node, function=syntax.Name(node.function.source, choice))
        elif choice:
            return self.trace(choice, scope)
        counting, self.counting = self.counting, self.counting or function in vectors.COUNTING
        if function == "diagonal" and len(listed := syntax.children(node)) == 1 and type(listed[0]) is syntax.ListOf:
            parts: tuple[Trace, ...] = (self._list(listed[0], scope, is_row=True),)
        else:
            parts = self._parts(node, scope, lambda position: _mixes(function, node, position, self.names.builtins))
        self.counting = counting
        args = [part.value for part in parts[: len(node.args)]]
        named = {name: part.value for (name, _), part in zip(node.named, parts[len(node.args) :], strict=True)}
        if isinstance(function, Function):
            mixings, reductions = self.mixings, self.reductions
            body = self._apply(function, args, named)
            if self.mixings > mixings and any(map(is_vector, self.masks)):
                self._parts(node, scope, lambda _: True)
            value = in_shown_unit(body.value, function.definition.shown, self.context.style)
            parameters = (*(function.definition.parameters or ())[: len(args)], *named)
            call = Trace(node, value, parts, origin, body=body, parameters=parameters)
            if self.reductions > reductions and any(is_vector(part.value) for part in parts):
                self._warn_of_pairing(call, node)
            return call
        if function == "given":
            if len(parts) != 1:
                raise InputError("given takes one name")
            return Trace(node, parts[0].value is not None, parts)
        self.reductions += vectors.mixes_rows(function, len(parts))
        entry, copies = self.names.builtins[function], function in vectors.COPYING
        if (entry.batched or entry.elementwise) and not copies:
            for part in parts:
                self._filled(part)
        if function in NOT_OF_LEVELS and any(getattr(part.value, "dimension", None) == LEVEL for part in parts):
            raise level_error(f"take {function} of")
        notices = len(self.context.notices)
        value = call_builtin(entry, args, named, self.context)
        if type(value) is tuple or (args and type(args[0]) is tuple) or function == "interp2":
            self._count_entries(value, *args)
        if added := self.context.notices[notices:]:
            self.context.notices[notices:] = [replace(n, source=n.source or node.source) for n in added]
        if isinstance(value, Quantity) and not copies and (row := self._first_not_finite(value)) is not None:
            negative = function.startswith("sqrt")
            raise InputError(
                f"{'the root of a negative number' if negative else function} has no value{row or ' here'}"
            )
        trace = Trace(node, value, parts, governs=_governing(function, value, args))
        return with_frequency_unit(trace) if function == "sqrt" else trace

    def _warn_of_pairing(self, call: Trace, node: syntax.Call) -> None:
        if sums_over_argument(call):
            name = node.function.name
            message = (
                f"{name} pairs this vector row by row with a vector of its own, and then takes the rows together; for a"
                f" result for each value write map({name}, ...), or else make both vectors parameters of {name}"
            )
            self.context.notices.append(Notice(message, node.source, "vector_in_sum"))

    def _map(self, node: syntax.Call, scope: Scope) -> Trace:
        function, named = self._function_given(node, scope)
        with self._every_row():
            vector = self.trace(node.args[1], scope)
            shown, style = function.definition.shown, self.context.style
            items = vectors.elements_of(self._filled(vector))
            results = [in_shown_unit(self._mapped(function, item).value, shown, style) for item in items]
        if any(is_vector(result) or isinstance(result, tuple) for result in results):
            raise InputError(f"map needs one value from each call of {function.definition.name}, but gets a vector")
        value = vectors.list_of(results) if is_vector(vector.value) or len(results) != 1 else results[0]
        return Trace(node, value, (named, vector))

    def _function_given(self, node: syntax.Call, scope: Scope) -> tuple[Function, Trace]:
        """The first argument of `map` or of a solver."""
        head = self.names.mapped(node)
        function, origin = self.names.function(head, scope, lambda base: self.trace(base, scope))
        name = node.function.name
        if not isinstance(function, Function) or len(function.free_parameters(dict(node.named))) != 1:
            hint = "" if name == "map" else f"give its other parameters by name, as in {name}(f, a, b, P=5 kip)"
            raise InputError(f"{name} takes a function of the project that has one parameter", head.source, hint)
        owner = (self.names.untaken(head.base, scope),) if isinstance(head, syntax.Field) else ()
        return function, Trace(head, function, owner, origin)

    def _solver(self, node: syntax.Call, scope: Scope) -> Trace:
        """The trace of its function has a `body`: the formula at the place found, or for an integral at one trial."""
        function, named = self._function_given(node, scope)
        names, notices, name = self.names, self.context.notices, node.function.name
        inner = _Evaluation(names, self.context, self.depth + 10, searching=True)  # scipy takes its share of the stack
        with self._every_row():
            a, b, *others = (self.trace(argument, scope) for argument in syntax.children(node)[1:])
        fixed = {key: part.value for (key, _), part in zip(node.named, others, strict=True)}
        (free,) = function.free_parameters(fixed)
        tried: list[Quantity] = []

        def trial(x: Quantity) -> Value:
            operations, warned, tried[:] = names.operations, len(notices), [x]
            value = inner._apply(function, [], fixed | {free: x}).value
            del notices[warned:]
            if not self.searching:
                names.operations = operations + 1 + (names.operations - operations) // _TRIAL_DISCOUNT
            return in_shown_unit(value, function.definition.shown, self.context.style)

        warned = len(notices)
        value = run_solver(name, function.definition.name, trial, (a.value, b.value), self.context)
        notices[warned:] = [replace(notice, source=node.source) for notice in notices[warned:]]
        body = inner._apply(function, [], fixed | {free: tried[0] if name == "integral" else value})
        notices.extend(slips_in(body))
        reached = in_shown_unit(uniform(body.value), function.definition.shown, self.context.style)
        return Trace(node, value, (replace(named, body=replace(body, value=reached)), a, b, *others))

    def _mapped(self, function: Function, item: Value) -> Trace:
        body = self._apply(function, [item], {})
        self.context.notices.extend(slips_in(body))
        return body

    def _apply(self, function: Function, args: list[Value], named: dict[str, Value]) -> Trace:
        definition = function.definition
        parameters = definition.parameters or ()
        if len(args) > len(parameters) or set(named) != set(parameters[len(args) :]):
            raise InputError(f"{definition.name} takes {', '.join(parameters)}")
        try:
            return self.trace(
                definition.expr, unlisted(dict(zip(parameters, args, strict=False)) | named, function.captured)
            )
        except LimitExceededError:
            raise
        except InputError as error:
            if error.hint.startswith("in "):
                raise InputError(error.message, hint=error.hint) from None
            hint = f"in {definition.name}, defined at {definition.source}{'; ' if error.hint else ''}{error.hint}"
            if "differ in length" in error.message and len(args) == 1 and is_vector(args[0]):
                hint += f"; for a result for each value, write map({definition.name}, ...)"
            raise InputError(error.message, hint=hint) from None

    def _number(self, part: Trace) -> Quantity:
        if _is_one_number(part.value):
            return part.value
        value = self._filled(part)
        if isinstance(value, Quantity):
            return value
        is_bar = any(str(cell).startswith(("#", "Ø")) for cell in cells(value).flat[:1])
        hint = "write .A_b or .d_b after it" if is_bar else why_not_a_quantity(value)
        raise self.names.wrong_kind(part, f"is {describe_value(value)}, not a number", hint)

    def _condition(self, part: Trace) -> Any:
        if (holds := cells(part.value)).dtype != bool:
            hint = "compare it with something, as in x > 0"
            raise self.names.wrong_kind(part, f"is {describe_value(part.value)}, not a condition", hint)
        return holds

    def _filled(self, part: Trace) -> Value:
        """The value of a part, unless it has an empty cell that matters."""
        if isinstance(part.value, Quantity) and (row := self._first_not_finite(part.value)) is not None:
            raise self.names.wrong_kind(part, f"has an empty cell{row}", "an empty cell is not taken as zero")
        return part.value

    def _first_not_finite(self, value: Quantity) -> str | None:
        si = value.si
        if not isinstance(si, np.ndarray):
            return None if math.isfinite(si) else ""
        self.names.handled += si.size
        finite = np.isfinite(si)
        return None if np.count_nonzero(finite) == si.size else self._first(~finite)

    def _first(self, wrong: Any) -> str | None:
        """Words for the first selected row that is `wrong`, or None if there is none."""
        wrong = np.asarray(wrong)
        if not wrong.any():
            return None
        for mask in self.masks:
            if wrong.ndim and (mask.shape[-1] in (1, wrong.shape[-1]) or is_batch(wrong) > is_vector(wrong)):
                wrong = wrong & mask
        if not wrong.any():
            return None
        return f" in row {np.argwhere(wrong)[0][-1] + 1}" if is_vector(wrong) else ""


# Looked up by type, which is several times as fast as a `match` over them.
_METHODS: Mapping[type, Callable[[_Evaluation, Any, Scope], Trace]] = MappingProxyType(
    {
        syntax.Number: _Evaluation._literal,
        syntax.Constant: _Evaluation._constant,
        syntax.BarSize: _Evaluation._bar,
        syntax.Field: _Evaluation._field,
        syntax.Index: _Evaluation._index,
        syntax.Call: _Evaluation._call,
        syntax.Unary: _Evaluation._unary,
        syntax.Binary: _Evaluation._binary,
        syntax.Comparison: _Evaluation._compared,
        syntax.Choice: _Evaluation._choice,
        syntax.ListOf: _Evaluation._list,
    }
)


def _is_one_number(value: Value) -> TypeGuard[Quantity]:
    return isinstance(value, Quantity) and isinstance(value.si, float) and math.isfinite(value.si)


def _mixes(function: Function | str, node: syntax.Call, position: int, builtins: Mapping[str, Builtin]) -> bool:
    """Whether a row of the result can depend on other rows of this argument. A user's function shows it as it runs."""
    if isinstance(function, Function) or function == "given":
        return False
    if (entry := builtins[function]).batched:
        return vectors.mixes_rows(function, len(node.args))
    arguments: list[int | str] = [*range(len(node.args)), *(name for name, _ in node.named)]
    return not is_elementwise(entry, arguments[position])


def _governing(function: str, value: Value, args: list[Value]) -> int | None:
    """Which argument of min or max was taken, if it is the same one in every row."""
    if function not in ("min", "max") or len(args) < 2 or is_batch(value):
        return None
    if _is_one_number(value):
        return next((n for n, arg in enumerate(args) if isinstance(arg, Quantity) and arg.si == value.si), None)
    return next((n for n, arg in enumerate(args) if np.all(cells(arg) == cells(value))), None)
