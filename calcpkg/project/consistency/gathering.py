"""Puts sheets, schedules, buildings and USGS replies in one form, so that a comparison need not tell them apart."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from calcpkg.errors import Source
from calcpkg.language.steps import Assigned, CheckResult
from calcpkg.language.values import Table, Value, cells, take
from calcpkg.library.building.values import BuildingValue, large
from calcpkg.library.context import ProjectContext
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.readers.usgs import PERIODS, SiteValues
from calcpkg.units.quantity import Quantity, quantity

BUILDING, REPLY = "the building", "the USGS reply"
SITE, SYSTEM, BASE_SHEAR, STORY_FORCES = "asce7/site", "asce7/system", "asce7/base_shear", "asce7/story_forces"
DRIFT, MODAL, COMBINATIONS = "asce7/drift", "asce7/modal_scaling", "asce7/combinations"
MODES, SEISMIC = "model/modes", "model/seismic"

# What is compared of a wall or a beam. Of the thousands in a schedule, few differ in these.
_OF_MEMBERS = ("h_w", "h_wcs", "n_s", "Omega_0", "l_n", "h")
IMPORTANCE = {"I": 1, "II": 1, "III": 1.25, "IV": 1.5}  # ASCE 7 Table 1.5-2


_P = ParamSpec("_P")
_T = TypeVar("_T")


@dataclass(frozen=True, eq=False)
class Project:
    """All that a rule reads."""

    context: ProjectContext
    runs: tuple[SheetRecord, ...]
    values: Mapping[str, Assigned]  # every named value, by its full name
    checks: Mapping[str, CheckResult]
    cache: dict[object, Any] = field(default_factory=dict)  # what several rules work out from the same records

    def records(self, kind: type[_T]) -> list[_T]:
        """What the functions and schedules of the project left behind, in its order."""
        return [record for record in self.context.records if isinstance(record, kind)]

    def of(self, *sheets: str) -> list[SheetRecord]:
        """A name that ends in a slash stands for all the sheets of that folder."""
        return [run for run in self.runs if run.sheet in sheets or f"{run.sheet.partition('/')[0]}/" in sheets]

    def typed(self, *sheets: str) -> list[SheetRecord]:
        """Without the runs that a shipped sheet made, whose inputs follow from its own."""
        return [run for run in self.of(*sheets) if not any(map(is_shipped, run.within))]

    def year(self, standard: str) -> int | None:
        edition = self.context.editions.get(standard)
        return edition.year if edition else None


def cached(function: Callable[Concatenate[Project, _P], _T]) -> Callable[Concatenate[Project, _P], _T]:
    """Keeps a function's results with the project. Its other arguments are positional, and can be hashed."""

    @wraps(function)
    def remembered(project: Project, /, *arguments: _P.args, **keys: _P.kwargs) -> _T:
        if (key := (function, *arguments)) not in project.cache:
            project.cache[key] = function(project, *arguments, **keys)
        return project.cache[key]

    return remembered


def is_shipped(sheet: str) -> bool:
    return sheet.startswith(("aci318/", "asce7/", "model/", "coupled/", "building/", "analysis/", "foundation/"))


def gather(context: ProjectContext, values: Mapping[str, Assigned], checks: Mapping[str, CheckResult]) -> Project:
    runs: list[SheetRecord] = []
    files: dict[Source, SheetRecord] = {}  # one may be read more than once
    for record in context.records:
        if isinstance(record, SheetRecord):
            runs.append(record)
        elif isinstance(record, ScheduleRecord):
            runs += _members(record)
        elif isinstance(record, BuildingValue):
            files[record.places["stories"]] = _building(record)
        elif isinstance(record, SiteValues):
            files[Source(record.file)] = _reply(record)
    return Project(context, (*files.values(), *runs), values, checks)


def _record(sheet: str, source: Source, values: Mapping[str, Value]) -> SheetRecord:
    return SheetRecord(sheet, "", source, values, {}, frozenset(), ())


def _members(schedule: ScheduleRecord) -> Iterator[SheetRecord]:
    """A record for each member that differs from the earlier ones. It has single values only."""
    names = schedule.values if schedule.sheet.startswith(("asce7/", "model/")) else _OF_MEMBERS
    columns = {name: column for name in names if isinstance(column := schedule.values.get(name), Quantity | np.ndarray)}
    first: dict[tuple[str, ...], int] = {}
    for row, key in enumerate(zip(*(map(str, cells(column).tolist()) for column in columns.values()), strict=True)):
        first.setdefault(key, row)
    for row in first.values():
        values = {name: take(column, row) for name, column in columns.items()}
        filled = {name: one for name, one in values.items() if not (isinstance(one, Quantity) and np.isnan(one.si))}
        scope = f"{schedule.scope}[{schedule.members.names[row]}]"
        yield SheetRecord(schedule.sheet, scope, schedule.source, filled, {}, frozenset(), schedule.within)


def _building(building: BuildingValue) -> SheetRecord:
    boxes = np.array([story.floor.box for story in building.building.above_base])
    B_x, B_y = (large(width, "length", building.system) for width in (boxes[:, 2:] - boxes[:, :2]).max(axis=0))
    values = {"building": building, "h_n": building.field("h_n")}
    values |= {"B_x": B_x, "B_y": B_y} if building.building.has_plates else {}
    return _record(BUILDING, building.places["stories"], values)


def _reply(reply: SiteValues) -> SheetRecord:
    values: dict[str, Value] = {name: quantity(size, "s" * (name in PERIODS)) for name, size in reply.numbers.items()}
    values |= {"SDC" if name == "category" else name: text for name, text in reply.texts.items()}
    if I_e := IMPORTANCE.get(reply.texts.get("risk_category", "")):
        values["I_e"] = quantity(I_e)
    for name, points in reply.spectra.items():
        values[name] = Table({"T": quantity(points[:, 0], "s"), "S_a": quantity(points[:, 1])})
    return _record(REPLY, Source(reply.file), values)


def is_true(run: SheetRecord, name: str) -> bool:
    return isinstance(value := run.values.get(name), bool | np.bool_) and bool(value)


def building_of(run: SheetRecord) -> BuildingValue | None:
    """The building that a run was given, itself or in a model."""
    building = run.values.get("building") or getattr(run.values.get("model"), "building", None)
    return building if isinstance(building, BuildingValue) else None
