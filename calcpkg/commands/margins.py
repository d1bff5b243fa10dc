"""How far each of a failing check's nearest inputs would have to move for it to pass.

The formulas between an input and the check are worked again from their traces, with all else as it was. Sections,
tables and the `if` statements of the sheets stay as they were too, so a condition that would change is pointed out.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.evaluator import evaluate
from calcpkg.language.references import NameResolver, names_in, origins_of
from calcpkg.language.scope import unlisted
from calcpkg.language.steps import Assigned, Branch, CheckResult, Trace
from calcpkg.language.values import Record, Value, cells
from calcpkg.library import BUILTINS
from calcpkg.project.files.sheets import SHIPPED
from calcpkg.project.results import Part, ProjectResults, Schedule, SheetRun
from calcpkg.structure.bars import INCH_BARS, SOFT_METRIC_BARS, Bar, plain_bar
from calcpkg.units.quantity import Quantity

MOST_INPUTS = 10
_MOST_LINES = 300  # behind the check, the nearest first
_FACTORS = (1.01, 1.03, 1.06, 1.1, 1.15, 1.2, 1.3, 1.5, 2, 3, 5, 10)
_DIAMETERS = (8, 10, 12, 16, 20, 25, 28, 32, 36, 40)  # mm


@dataclass(frozen=True)
class Margin:
    line: Assigned
    needed: Quantity | Bar | None  # None if nothing within ten times the value either way passes
    crosses: Source | None = None  # a condition that would no longer be as it was


def margins(results: ProjectResults, check: CheckResult) -> list[Margin]:
    """For the nearest inputs that the check depends on. None can be found for a check that has no trace."""
    if check.trace is None:
        return []
    formulas = _Formulas(results, check.name, check.trace)
    found: list[Margin] = []
    for line in filter(formulas.is_input, formulas.lines.values()):
        if len(found) < MOST_INPUTS and (margin := _margin(formulas, line)):
            found.append(margin)
    return found


@dataclass(frozen=True, eq=False)
class _Formulas:
    results: ProjectResults
    name: str
    trace: Trace

    def behind(self, trace: Trace | None) -> list[Assigned]:
        """The numbers, conditions and bar sizes that a formula reads."""
        lines = (self.results.values.get(name) for name in dict.fromkeys(origins_of(trace) if trace else ()))
        return [one for one in lines if one and one.trace is not trace and _is_plain(one.value)]

    @cached_property
    def lines(self) -> dict[str, Assigned]:
        lines, waiting = dict[str, Assigned](), self.behind(self.trace)
        for line in waiting:
            if line.name not in lines and len(lines) < _MOST_LINES:
                lines[line.name] = line
                waiting += self.behind(line.trace)
        return lines

    def is_input(self, line: Assigned) -> bool:
        """A number or a size that comes from no other, and is no constant of a shipped sheet."""
        if not isinstance(line.value, Quantity | Bar) or self.behind(line.trace):
            return False
        is_fetched = line.trace and any(isinstance(part.node, syntax.Name) for part in _parts(line.trace))
        return bool(is_fetched) or not line.source.file.startswith(SHIPPED)

    def work_out(self, name: str, trace: Trace, changed: dict[str, Value]) -> Trace:
        """The formula of the line `name`. `changed` has the new input, and gains the lines that are worked again."""
        for line in self.behind(trace):
            if line.name not in changed and line.trace and self.behind(line.trace) and line.name in self.lines:
                changed[line.name] = line.value  # until it is known
                changed[line.name] = self.work_out(line.name, line.trace, changed).value
        if all(changed.get(line.name, line.value) is line.value for line in self.behind(trace)):
            return replace(trace, value=self.results.values[name].value) if name in self.lines else trace
        values = {**self._scopes.get("", {}), **self._scopes.get(name.rpartition(".")[0], {})}
        parts = list(_parts(trace))
        values |= {part.node.name: part.value for part in parts if isinstance(part.node, syntax.Name)}
        for part in (one for one in parts if one.origin in changed):
            values = _with_value(values, part.node, changed[part.origin])
        scope = unlisted(values, None)
        scope.skipped.update(set(names_in(trace.node)) - values.keys())  # those of a branch that was not taken
        return evaluate(trace.node, scope, NameResolver(self.results.context, BUILTINS))

    @cached_property
    def _scopes(self) -> dict[str, dict[str, Value]]:
        scopes: dict[str, dict[str, Value]] = {}
        for name, line in self.results.values.items():
            scopes.setdefault(name.rpartition(".")[0], {})[line.symbol] = line.value
        return scopes

    @cached_property
    def branches(self) -> list[Branch]:
        """The printed conditions that rest on the same lines as the check."""
        every = _branches(part for chapter in self.results.chapters for part in chapter.parts)
        return [one for one in every if any(line.name in self.lines for line in self.behind(one.trace))]


def _is_plain(value: Value) -> bool:
    return isinstance(value, Quantity | Bar | bool) or (isinstance(value, np.ndarray) and value.dtype == bool)


def _parts(trace: Trace) -> Iterator[Trace]:
    if trace.evaluated:
        yield trace
        for part in trace.parts:
            yield from _parts(part)


def _with_value(values: Mapping[str, Value], node: syntax.Expr, value: Value) -> dict[str, Value]:
    """`node` is a name, or a field of records."""
    path: list[str] = []
    while isinstance(node, syntax.Field):
        path.insert(0, node.name)
        node = node.base

    def within(fields: Mapping[str, Value], first: str, *rest: str) -> dict[str, Value]:
        if rest and isinstance(record := fields[first], Record):
            return {**fields, first: replace(record, fields=within(record.fields, *rest))}
        return {**fields, first: value} if not rest else dict(fields)

    return within(values, node.name, *path) if isinstance(node, syntax.Name) else dict(values)


def _branches(parts: Iterable[Part]) -> Iterator[Branch]:
    for part in parts:
        if isinstance(part, Branch):
            yield part
        elif isinstance(part, SheetRun):
            yield from _branches(part.parts)
        elif isinstance(part, Schedule):
            yield from _branches(member.run for member in part.members if member.run)


def _margin(formulas: _Formulas, line: Assigned) -> Margin | None:
    """None if the check does not answer to this input."""
    seen = set()

    def passes(value: Value) -> bool:
        with suppress(InputError):
            trace = formulas.work_out(formulas.name, formulas.trace, {line.name: value})
            seen.add(b"".join(cells(one.value).tobytes() for one in trace.parts if isinstance(one.value, Quantity)))
            return bool(np.all(cells(trace.value)))
        return False

    assert isinstance(line.value, Quantity | Bar)
    needed = _nearest_size(line.value, passes) if isinstance(line.value, Bar) else _nearest_number(line, passes)
    if needed is None:
        return Margin(line, None) if len(seen) > 1 else None
    changed: dict[str, Value] = {line.name: needed}
    for branch in formulas.branches:
        with suppress(InputError):
            if bool(np.all(cells(formulas.work_out("", branch.trace, changed).value))) != branch.holds:
                return Margin(line, needed, branch.source)
    return Margin(line, needed)


def _nearest_size(bar: Bar, passes: Callable[[Value], bool]) -> Bar | None:
    families = (list(INCH_BARS.values()), list(SOFT_METRIC_BARS.values()))
    sizes = next((one for one in families if bar in one), None) or [plain_bar(size) for size in _DIAMETERS]
    return next(filter(passes, sorted(sizes, key=lambda one: abs(math.log(one.area / bar.area)))), None)


def _nearest_number(line: Assigned, passes: Callable[[Value], bool]) -> Quantity | None:
    """A vector is scaled as a whole. A count moves by ones, and anything else is rounded to four figures, outward."""
    value = line.value
    assert isinstance(value, Quantity)
    if not (size := float(np.nanmax(np.abs(value.array(value.unit) if value.unit else value.si), initial=0))):
        return None

    def at(magnitude: float) -> Quantity:
        return value.with_si(value.si * (magnitude / size))

    if line.symbol.startswith("n") and not value.is_vector and not any(value.dimension) and size == round(size):
        counts = sorted(range(1, 10 * min(round(size), 20)), key=lambda count: abs(count - size))
        return next(filter(passes, (value.with_si(float(count)) for count in counts)), None)
    steps = ((near**way, far**way) for near, far in zip((1, *_FACTORS), _FACTORS, strict=False) for way in (1, -1))
    if not (step := next((one for one in steps if passes(at(size * one[1]))), None)):
        return None
    failing, passing = (size * factor for factor in step)
    for _ in range(24):
        middle = (failing + passing) / 2
        failing, passing = (failing, middle) if passes(at(middle)) else (middle, passing)
    unit = 10.0 ** (math.floor(math.log10(passing)) - 3)
    rounded = (round(passing / unit) + more * (1 if passing > size else -1) for more in (0, 1))
    return next(filter(passes, (at(one * unit) for one in rounded)), at(passing))
