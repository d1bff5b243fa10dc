"""Reads the reinforcement of a building's members from schedules by story range."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.values import Record, Table, Value, cells, objects, take
from calcpkg.library.building.functions import pier_section
from calcpkg.library.building.records import keys_of, overridden, read_record
from calcpkg.library.building.values import BuildingValue, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import schedule_rows
from calcpkg.library.sections.functions import section
from calcpkg.library.sections.values import SectionValue
from calcpkg.readers.names import listed
from calcpkg.readers.sections.keys import KEYS as SECTION_KEYS
from calcpkg.readers.sections.keys import MisfitError
from calcpkg.structure.building import Pier
from calcpkg.structure.columns import ColumnDesign, ConnectionDesign
from calcpkg.structure.connections import center_lines
from calcpkg.structure.pier_lines import squared
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars, MemberMaterials, WallDetails
from calcpkg.structure.slabs import SlabDesign
from calcpkg.structure.spandrels import SpandrelDesign
from calcpkg.structure.stacks import PierDesign, as_rectangle, turn_of
from calcpkg.units.quantity import Quantity

Place = tuple[str, str]  # the names of a story and a member

_D = TypeVar("_D", ColumnDesign, ConnectionDesign)

_NAMED_TABLE = "bars"  # the column that names a table of keys beside the schedule
_UNREAD = ("note", "axis_2")
_OUTLINE_KEYS = frozenset(("shape", "legs", "length", "thickness", "rotate"))
# How the keys begin that only one kind of row may have.
_WALL_DETAILS = (
    "horizontal_",
    "flange_",
    "end_",
    "corner_",
    "web_",
    "confined",
    "lap_length",
    "simplified",
    "tied_bars",
)
_COLUMN_DETAILS = ("ties_",)


@dataclass(frozen=True)
class _Row:
    """A row of a schedule with the keys of the table that it names, and the members that it serves."""

    keys: Mapping[str, Value]
    source: Source | None
    places: tuple[Place, ...]


def read_materials(materials: Record, context: ProjectContext) -> MemberMaterials:
    """The record may have other keys, since a project keeps all its materials in one file."""
    values = {name.replace("'", ""): value for name, value in materials.fields.items()}
    for name in values.keys() - keys_of(MemberMaterials).keys():
        if meant := next((key for key in keys_of(MemberMaterials) if _bare(key) == _bare(name)), None):
            raise InputError(f"the key {name} of the materials would be passed over", hint=f"did you mean {meant}?")
    return read_record(MemberMaterials, values, "the table of materials", context)


def _bare(name: str) -> str:
    return name.replace("_", "").casefold()


def read_piers(
    building: BuildingValue, schedule: Table | Record, materials: MemberMaterials, context: ProjectContext
) -> tuple[dict[Place, PierDesign], dict[Place, SectionValue], dict[Place, str]]:
    """The design of each pier that the schedule has, its section for the sheets, and why each other has neither."""
    forms = building.forms
    members = [(story.name, pier.name) for story in building.building.stories for pier in story.piers]
    faults = {place: fault for place in members if (fault := forms[place].pier.fault)}
    designs, sections = {}, {}
    for row in _rows(building, schedule, "pier", members, optional=set(faults)):
        try:
            _refuse_unknown(row, "pier", (*SECTION_KEYS, *keys_of(WallDetails)))
            own, details = overridden(materials, row.keys, context), _details(row, context)
            made: dict[int, tuple[PierDesign, SectionValue] | str] = {}
            for place in (place for place in row.places if place not in faults):
                if (form := id(forms[place])) not in made:
                    made[form] = _design(building, place, row, own, details, context)
                if isinstance(found := made[form], str):
                    faults[place] = found
                else:
                    designs[place], sections[place] = found
        except InputError as error:
            raise error.at(row.source) from None
    return designs, sections, faults


def _details(row: _Row, context: ProjectContext) -> WallDetails:
    is_column = "bar" in row.keys
    needed = ("along", "across", "hoop", "hoop_spacing") if is_column else ("horizontal_spacing",)
    if missing := [key for key in needed if key not in row.keys]:
        raise InputError(f"a {'column' if is_column else 'pier'} needs {' and '.join(missing)}")
    if not row.keys.keys() & {"horizontal_bar", "hoop"}:
        raise InputError("a pier needs horizontal_bar")
    if "web_tie_spacing" in row.keys and not row.keys.keys() & {"crosstie", "hoop"}:
        raise InputError("web_tie_spacing needs crosstie, the size of the ties")
    others = _WALL_DETAILS if is_column else _COLUMN_DETAILS
    if wrong := next((key for key in row.keys if key.startswith(others)), None):
        raise InputError(
            f"a row with {'bar is for a column' if is_column else 'no bar is for a wall'}, and takes no {wrong}"
        )
    return read_record(WallDetails, row.keys, "a pier", context)


def _design(
    building: BuildingValue,
    place: Place,
    row: _Row,
    own: MemberMaterials,
    details: WallDetails,
    context: ProjectContext,
) -> tuple[PierDesign, SectionValue] | str:
    """Or why the row's bars make no section of this pier, which then fails by name."""
    keys: dict[str, Value] = {name: value for name, value in row.keys.items() if name in SECTION_KEYS}
    if "solids" in keys:
        raise InputError("a pier's concrete comes from the building, so its row takes no solids")
    keys |= {"f_c": plain(own.f_c, "Pa"), "f_y": plain(own.f_y, "Pa"), "cover": plain(own.cover, "m")}
    form, turn = building.forms[place], 0.0
    if "bar" in keys and not as_rectangle(form.pier):
        return "it has several legs, and its row has the bars of a column: give web_bar and web_spacing"
    try:
        if form.sizes or keys.keys() & _OUTLINE_KEYS:
            made = pier_section(building, place[1], place[0], context=context, **keys)
        else:
            turn = turn_of(form.pier)
            made = section(context=context, **keys, **_outline(form.pier, turn))
    except MisfitError as error:
        return f"its bars do not suit its size: {error.message}"
    assert isinstance(made, SectionValue)
    return PierDesign(made.wall.scaled(made.meters), details, own, turn), made


def _outline(pier: Pier, turn: float) -> dict[str, Value]:
    """The keys of a section with a pier's concrete, in axes that are turned by `turn` degrees."""
    if whole := as_rectangle(pier):
        length, thickness = (plain(round(size, 9), "m") for size in (whole.length, whole.thickness))
        rotate = 0 if whole.turned(-turn).axis else 90
        return {"shape": "rectangle", "length": length, "thickness": thickness, "rotate": plain(rotate)}
    lines = [squared(line.turned(-turn)) if turn else line for line in center_lines(pier)]
    return {"legs": tuple(plain((*line.start, *line.end, line.thickness), "m") for line in lines)}


def read_spandrels(
    building: BuildingValue, schedule: Table | Record, materials: MemberMaterials, context: ProjectContext
) -> dict[Place, SpandrelDesign]:
    """A row with `bar_d` has diagonal bars, and any other has top and bottom bars."""
    members = [(story.name, beam.name) for story in building.building.stories for beam in story.beams]
    designs: dict[Place, SpandrelDesign] = {}
    for row in _rows(building, schedule, "spandrel", members):
        try:
            if not row.keys.keys() & {"bar_d", "bar_t"}:
                raise InputError("a spandrel needs diagonal bars, bar_d, or top and bottom bars, bar_t")
            kind: type[DiagonalBars | FrameBars] = DiagonalBars if "bar_d" in row.keys else FrameBars
            what = "spandrel with diagonal bars" if kind is DiagonalBars else "spandrel without diagonal bars"
            _refuse_unknown(row, what, tuple(keys_of(kind)))
            bars = read_record(kind, row.keys, f"a {what}", context)
            designs |= dict.fromkeys(row.places, SpandrelDesign(bars, overridden(materials, row.keys, context)))
        except InputError as error:
            raise error.at(row.source) from None
    return designs


def read_slabs(
    building: BuildingValue,
    schedule: Table | Record,
    optional: Set[Place],
    materials: MemberMaterials,
    context: ProjectContext,
) -> dict[Place, tuple[SlabDesign, MemberMaterials]]:
    """The diaphragms, by story and direction. A row that names no direction serves both."""
    table = schedule if isinstance(schedule, Table) else schedule.field("schedule")
    if isinstance(table, Table):
        named = cells(table.field("direction")) if "direction" in table.columns else [None] * len(table)
        directions = [one if one and one == one else "X, Y" for one in named]  # an empty number is nan
        table = replace(table, columns={**table.columns, "direction": objects(directions)})
        schedule = (
            table if isinstance(schedule, Table) else replace(schedule, fields={**schedule.fields, "schedule": table})
        )
    members = [(story.name, direction) for story in building.building.stories for direction in "XY"]
    designs: dict[Place, tuple[SlabDesign, MemberMaterials]] = {}
    for row in _rows(building, schedule, "direction", members, optional):
        try:
            _refuse_unknown(row, "diaphragm", tuple(keys_of(SlabDesign)))
            design = read_record(SlabDesign, row.keys, "a diaphragm", context)
            designs |= dict.fromkeys(row.places, (design, overridden(materials, row.keys, context)))
        except InputError as error:
            raise error.at(row.source) from None
    return designs


def read_at_columns(
    building: BuildingValue,
    schedule: Table | Record,
    kind: type[_D],
    members: Sequence[Place],
    optional: Set[Place],
    materials: MemberMaterials,
    context: ProjectContext,
) -> dict[Place, tuple[_D, MemberMaterials, Source | None]]:
    """The columns, or the slabs at them, by story and column. A schedule that names no columns serves them all."""
    what = "column" if kind is ColumnDesign else "slab at a column"
    table = schedule if isinstance(schedule, Table) else schedule.field("schedule")
    if isinstance(table, Table):
        named = cells(table.field("column")) if "column" in table.columns else [None] * len(table)
        table = replace(table, columns={**table.columns, "column": objects([one or "*" for one in named])})
        schedule = (
            table if isinstance(schedule, Table) else replace(schedule, fields={**schedule.fields, "schedule": table})
        )
    designs: dict[Place, tuple[_D, MemberMaterials, Source | None]] = {}
    for row in _rows(building, schedule, "column", members, optional):
        try:
            _refuse_unknown(row, what, tuple(keys_of(kind)))
            design = read_record(kind, row.keys, f"a {what}", context)
            designs |= dict.fromkeys(row.places, (design, overridden(materials, row.keys, context), row.source))
        except InputError as error:
            raise error.at(row.source) from None
    return designs


def _refuse_unknown(row: _Row, what: str, known: Sequence[str]) -> None:
    offered = (*known, *keys_of(MemberMaterials), *_UNREAD)
    for name in row.keys:
        if name not in offered:
            hint = did_you_mean(name, offered) or f"its keys are {listed(dict.fromkeys(offered), None)}"
            raise InputError(f"a {what} has no key {name}", hint=hint)


def _rows(
    building: BuildingValue,
    given: Table | Record,
    kind: str,
    members: Sequence[Place],
    optional: Set[Place] = frozenset(),
) -> Iterator[_Row]:
    """Every member above the base must be in one row, unless it is `optional`."""
    schedule = given if isinstance(given, Table) else given.field("schedule")
    if not isinstance(schedule, Table):
        raise InputError(f"the schedule of the {kind}s must be a table", hint="give it `columns` and `rows`")
    stories = building.building.stories
    rows, naming = schedule_rows(schedule, kind, [story.name for story in stories], members)
    basements = {story.name for story in stories if story.basement}
    rowless = (place for place in members if place not in rows and place not in optional)
    if bare := [f"{name} at {story}" for story, name in rowless if story not in basements]:
        raise InputError(f"the schedule has no reinforcement for {listed(bare)}", schedule.source)
    places: dict[int, list[Place]] = {}
    for place, row in rows.items():
        places.setdefault(row, []).append(place)
    for row, own in places.items():
        own_cells = {name: take(column, row) for name, column in schedule.columns.items() if name not in naming}
        keys = {name.replace("'", ""): value for name, value in own_cells.items() if _is_filled(value)}
        source = schedule.row_source(row)
        yield _Row(_with_named_table(keys, given, source), source, tuple(own))


def _is_filled(cell: Value) -> bool:
    return not np.isnan(cell.si) if isinstance(cell, Quantity) else cell not in (None, "")


def _with_named_table(keys: dict[str, Value], given: Table | Record, source: Source | None) -> dict[str, Value]:
    if (name := keys.pop(_NAMED_TABLE, None)) is None:
        return keys
    tables = (
        {key: one for key, one in given.fields.items() if isinstance(one, Record)} if isinstance(given, Record) else {}
    )
    if not isinstance(name, str) or name not in tables:
        hint = did_you_mean(str(name), tables) or f"{_NAMED_TABLE} names a table in the schedule's file of inputs/"
        raise InputError(f"there is no table [{name if isinstance(name, str) else '…'}] of bars", source, hint)
    if both := sorted(keys.keys() & tables[name].fields.keys()):
        raise InputError(f"both this row and [{name}] give {both[0]}", source, "keep one")
    return {**keys, **tables[name].fields}
