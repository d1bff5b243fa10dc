"""results.json: every value and check at full precision, with what a review needs to compare two runs."""

import hashlib
import json
import math
from collections.abc import Iterator
from typing import Any, Literal, TypedDict

from calcpkg._version import __version__
from calcpkg.errors import InputError, Notice
from calcpkg.language.references import origins_of
from calcpkg.language.scope import Function
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import Assigned, CheckResult
from calcpkg.language.text import formula_text
from calcpkg.language.values import ObjectValue, Record, Table, Value, cells
from calcpkg.project.files.sheets import SHIPPED
from calcpkg.project.members import MemberResult, members_of
from calcpkg.project.quantities import Quantities, StoryQuantities, quantities_of
from calcpkg.project.results import ProjectResults
from calcpkg.units.formats import NumberStyle, without_round_off
from calcpkg.units.quantity import Quantity

FORMAT = 1
MAX_VALUES_LISTED = 10_000_000
MAX_ROWS_LISTED = 2000  # a longer table is a copy of a data file; a digest shows whether it changed


class Entry(TypedDict, total=False):
    """A value or a check. docs/reference/projects.md says what each key holds."""

    value: Any  # a number, a text, a condition, or lists and dicts of them
    unit: str
    status: Literal["ok", "fail", "known"]
    ratio: float | None
    clause: str
    demand: "Entry"
    capacity: "Entry"
    row: str
    note: str
    source: str
    via: str
    description: str
    formula: str
    uses: list[str]


class ScheduleEntry(TypedDict):
    sheet: str
    uses: list[str]


class MemberEntry(TypedDict):
    kind: str
    story: str
    name: str
    status: Literal["ok", "fail", "known"]
    ratio: float | None
    governs: str  # the name of a check


class ResultsData(TypedDict):
    """The whole file."""

    format: int
    calcpkg: str
    title: str
    codes: dict[str, str]
    overrides: dict[str, str]
    values: dict[str, Entry]
    checks: dict[str, Entry]
    schedules: dict[str, ScheduleEntry]
    warnings: list[dict[str, str]]
    accepted_warnings: list[dict[str, str]]
    unchecked: list[dict[str, str]]
    assumptions: list[dict[str, str]]
    members: list[MemberEntry]
    quantities: dict[str, Any]  # empty if the project has no structure


def results_data(results: ProjectResults) -> ResultsData:
    """Numbers are in the unit that each entry names. Raises InputError if there are too many to list."""
    style = results.settings.style
    size = 0
    for line in results.values.values():
        if (size := size + cells(line.value).size) > MAX_VALUES_LISTED:
            message = f"the results hold more than {MAX_VALUES_LISTED:,} numbers"
            raise InputError(message, line.source, "keep long vectors as the columns of a table")
    return {
        "format": FORMAT,
        "calcpkg": __version__,
        "title": results.settings.title,
        "codes": {standard: edition.name for standard, edition in results.settings.editions.items()},
        "overrides": dict(results.overrides),
        "values": dict(entry for line in results.values.values() for entry in _entries(line, style)),
        "checks": {name: _check(check, style) for name, check in results.checks.items()},
        "schedules": {one.scope: {"sheet": one.sheet, "uses": list(one.uses)} for one in results.schedules},
        "warnings": [_warning(notice) for notice in (*results.stale_findings, *results.notices)],
        "accepted_warnings": [_warning(notice) | {"note": note} for notice, note in results.accepted],
        "unchecked": [{"text": one.message, "source": str(one.source or "")} for one in results.unchecked],
        "assumptions": [{"key": one.key, "note": one.note} for one in results.settings.assumptions],
        "members": [_member(one) for one in members_of(results)],
        "quantities": _quantities(results),
    }


def _member(member: MemberResult) -> MemberEntry:
    check = member.governing
    ratio = None if check.ratio is None else without_round_off(check.ratio)
    return {
        "kind": member.kind,
        "story": member.story,
        "name": member.name,
        "status": check.status,
        "ratio": ratio,
        "governs": check.name,
    }


def _quantities(results: ProjectResults) -> dict[str, Any]:
    def amounts(of: Quantities | StoryQuantities) -> dict[str, Entry]:
        return {
            "steel": stored(of.steel, results.settings.style),
            "concrete": stored(of.concrete, results.settings.style),
        }

    if not (total := quantities_of(results)):
        return {}
    return {**amounts(total), "stories": [{"story": one.story, **amounts(one)} for one in total.stories]}


def _warning(notice: Notice) -> dict[str, str]:
    return {"message": notice.message, "source": str(notice.source or ""), "name": notice.name}


def results_json(results: ProjectResults) -> bytes:
    """One entry to a line, so that git's own diff of two files is readable."""

    def dump(data: Any) -> str:
        return json.dumps(data, allow_nan=False)

    def section(data: Any) -> str:
        if isinstance(data, list) and data:
            return "[\n" + ",\n".join(f"  {dump(item)}" for item in data) + "\n ]"
        if not isinstance(data, dict) or not data:
            return dump(data)
        return "{\n" + ",\n".join(f"  {dump(key)}: {dump(item)}" for key, item in data.items()) + "\n }"

    sections = (f" {dump(key)}: {section(data)}" for key, data in results_data(results).items())
    return ("{\n" + ",\n".join(sections) + "\n}\n").encode()


def _entries(line: Assigned, style: NumberStyle) -> Iterator[tuple[str, Entry]]:
    value, about = line.value, _about(line)
    # The building's sheets pass wide tables of its members among themselves, which only repeat the inputs.
    is_working = line.source.file.startswith(f"{SHIPPED}building/") and line.symbol != "members"
    if isinstance(value, Table) and len(value) <= MAX_ROWS_LISTED and not is_working:
        for name, column in value.columns.items():
            yield f"{line.name}.{name}", stored(column, style) | about
    elif isinstance(value, Table):
        yield line.name, Entry(value=f"{value.summary()}, digest {_digest(value)}", unit="") | about
    elif isinstance(value, Function):
        yield line.name, Entry(value=f"function of {', '.join(line.parameters or ())}", unit="") | about
    elif value is not None:
        yield line.name, stored(value, style) | about


def stored(value: Value, style: NumberStyle) -> Entry:
    """The "value" and "unit" of an entry."""
    if isinstance(value, Quantity):
        unit = style.unit_for(value)
        unit = unit.standard or unit
        numbers = [without_round_off(x) if math.isfinite(x) else None for x in value.array(unit).tolist()]
        return {"value": numbers if value.is_vector else numbers[0], "unit": str(unit)}
    if isinstance(value, Record) and not value.name:  # a row of a table
        return {"value": {name: _plain(item, style) for name, item in value.fields.items()}, "unit": ""}
    return {"value": _plain(value, style), "unit": ""}


def _plain(value: Value, style: NumberStyle) -> Any:
    if isinstance(value, Quantity):
        entry = stored(value, style)
        return entry if entry["unit"] else entry["value"]
    if isinstance(value, tuple) or cells(value).ndim:
        return [_plain(item, style) for item in (value if isinstance(value, tuple) else cells(value).tolist())]
    if isinstance(value, Record) and not value.name and value.raw is not None:
        return {name: _plain(item, style) for name, item in value.fields.items()}
    if isinstance(value, ObjectValue):
        return value.summary()
    return value if value is None or isinstance(value, bool) else str(value)


def _digest(table: Table) -> str:
    digest = hashlib.sha256()
    for name, column in table.columns.items():
        array = cells(column)
        if array.dtype == object:
            items = array.tolist()
            texts = items if set(map(type, items)) <= {str} else [str(_plain(item, NumberStyle())) for item in items]
            data = "\0".join(texts).encode(errors="replace")
        else:  # single precision, so that a change of unit or of platform leaves it alone
            data = array.astype("<f4").tobytes()
        digest.update(name.encode() + data)
    return digest.hexdigest()[:12]


def _about(step: Assigned | CheckResult) -> Entry:
    entry = Entry(source=str(step.source))
    if step.via:
        entry["via"] = str(step.via)
    if step.remark.description:
        entry["description"] = step.remark.description
    if step.trace and not is_literal(step.trace.node):
        entry["formula"] = formula_text(step.trace)
        if uses := list(dict.fromkeys(origins_of(step.trace))):
            entry["uses"] = uses
    return entry


def _check(check: CheckResult, style: NumberStyle) -> Entry:
    ratio = None if check.ratio is None else without_round_off(check.ratio)
    entry = Entry(status=check.status, ratio=ratio, clause=check.remark.clause) | _about(check)
    if check.demand is not None and check.capacity is not None:
        entry |= Entry(demand=stored(check.demand, style), capacity=stored(check.capacity, style))
    if check.row_label:
        entry["row"] = check.row_label
    if check.finding:
        entry["note"] = check.finding
    return entry
