"""What a line of a calculation rests on, from the traces of its formula and of the values that it reads."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from calcpkg.language.steps import Assigned, Branch, CheckResult, Compared, Trace
from calcpkg.project.results import Exhibit, Part, Schedule, SheetRun

Step: TypeAlias = Assigned | Branch | CheckResult


def steps_of(parts: Iterable[Part]) -> Iterator[Step]:
    """The lines of these parts and of the sheets among them, but not those of a schedule's members."""
    for part in parts:
        if isinstance(part, SheetRun):
            yield from steps_of(part.parts)
        elif isinstance(part, Step):
            yield part


def checks_of(parts: Iterable[Part], checks: Mapping[str, CheckResult]) -> list[CheckResult]:
    """With the status that `checks` has for each."""
    return [checks.get(step.name, step) for step in steps_of(parts) if isinstance(step, CheckResult)]


def traces_of(parts: Iterable[Part], values: Mapping[str, Assigned]) -> Iterator[Trace | None]:
    """Those of all that the parts print."""
    for part in parts:
        if isinstance(part, SheetRun):
            yield from traces_of(part.parts, values)
        elif isinstance(part, Exhibit):
            yield from (line.trace for line in part.lines)
        elif isinstance(part, Step | Compared):
            yield part.trace
        elif isinstance(part, Schedule):
            yield from traces_of((member.run for member in part.members if member.run), values)


def rests_on(traces: Iterable[Trace | None], values: Mapping[str, Assigned], scope: str) -> set[str]:
    """The full names of the values that these read, directly or through other values within `scope`."""
    names: set[str] = set()
    waiting = [trace for trace in traces if trace]
    while waiting:
        for part in within(waiting.pop()):
            if part.origin and part.origin not in names:
                names.add(part.origin)
                line = values.get(part.origin)
                waiting += [line.trace] if line and line.trace and part.origin.startswith(scope) else []
    return names


def within(trace: Trace) -> Iterator[Trace]:
    """The trace, its parts, and the formulas of the functions that it calls."""
    stack = [trace]
    while stack:
        yield (part := stack.pop())
        stack += part.parts
        stack += [part.body] if part.body else []
