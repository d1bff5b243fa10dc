"""Functions that read a project's data files: plain tables, ETABS exports and USGS replies."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from calcpkg.errors import InputError, Notice, Source, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, ObjectValue, Table, Value
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.pier_axes import axis_directions, describe_axes, wants_plan
from calcpkg.library.forces.records import AnalysisRecord, PierShapeRecord
from calcpkg.library.forces.results import table_of
from calcpkg.library.notes import add_note, note_all, warn_and_note
from calcpkg.readers.etabs import properties, results
from calcpkg.readers.etabs.layouts import LAYOUTS, Layout, titled_as
from calcpkg.readers.etabs.model_layouts import model_layout
from calcpkg.readers.etabs.model_tables import ModelTables, table_definitions
from calcpkg.readers.etabs.piers import doubtful_rectangles, listed_piers
from calcpkg.readers.names import folded
from calcpkg.readers.tables import DataTable, TableFile, TableSettings
from calcpkg.readers.usgs import PERIODS, SiteValues, read_usgs
from calcpkg.structure.results import ResultsOrigin
from calcpkg.units.quantity import quantity

_LAYOUTS = {layout.name: layout for layout in LAYOUTS}
_BY_CASE = {
    "spandrel forces": results.spandrel_forces,
    "story forces": results.story_forces,
    "base reactions": results.base_reactions,
    "story drifts": results.story_drifts,
    "displacements": results.displacements,
}
# The tables that member forces are held against, if their file has them.
_RELATED = {
    "pier forces": ("pier properties", "stories", "story forces", "base reactions"),
    "spandrel forces": ("spandrel properties",),
}
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


@builtin()
def read_table(
    file: str,
    table: str | None = None,
    *,
    columns: Sequence[str] | None = None,
    units: str = "",
    decimal: str | None = None,
    encoding: str | None = None,
    context: Context,
) -> Table:
    """A table from a CSV, TSV or Excel file, in the file's own units and signs."""
    found = _opened(file, TableSettings(decimal, encoding, units), context).table(table)
    warn_and_note(context, found.notices)
    if not len(found):  # as a failed export leaves it, and its sums would be zero
        warn_and_note(context, [found.origin.notice("the table has a header and no rows", kind="no_rows")])
    if found.layout and found.layout.name in results.CONVENTIONS:
        message = f'the forces keep the signs of ETABS; etabs(file, "{found.layout.name}") converts them'
        warn_and_note(context, [found.origin.notice(message, kind="etabs_signs")])
    names = [column.name for column in found.columns] if columns is None else columns
    return _as_table(found, {name: _column(found, name) for name in names})


@builtin()
def etabs(
    file: str,
    what: str,
    *,
    axis_2: Value = None,
    spectrum: Sequence[str] | None = None,
    table: str | None = None,
    units: str = "",
    decimal: str | None = None,
    encoding: str | None = None,
    context: Context,
) -> Table:
    """A table of an ETABS export, in calcpkg's columns, signs and axes."""
    layout = _layout(what)
    opened = _opened(file, TableSettings(decimal, encoding, units), context)
    found = opened.etabs_table(layout) if table is None else opened.table(table)
    if found is None or found.layout is not layout or not len(found):
        place = f'"{table}" is no table' if table else "the file has no table"
        raise InputError(f"{place} of {layout.name}", Source(file), f"calcpkg table {file} shows what it has")
    if layout.name in ("pier forces", "column forces") or layout.name in _BY_CASE:
        return _read_results(layout, results.Reading(found, spectrum, list(found.notices)), opened, axis_2, context)
    notes: list[Notice] = []
    ordered, columns = _about_the_model(found, layout, opened, context, notes)
    note_all(context, notes)
    warn_and_note(context, found.notices)
    converted = _as_table(ordered, columns)
    context.records.append(AnalysisRecord(layout.name, converted))
    return converted


def _read_results(
    layout: Layout, reading: results.Reading, opened: TableFile, axis_2: Value, context: Context
) -> Table:
    """One table of results by load case. Its signs go into the report's notes."""
    found, file = reading.table, reading.table.origin.file
    convention, directions = results.CONVENTIONS.get(layout.name, ""), None
    if layout.name == "pier forces":
        angles = opened.etabs_table(_LAYOUTS["pier properties"]) if wants_plan(axis_2) else None
        directions = axis_directions(found, axis_2, angles)
        rows = results.pier_forces(reading, directions)
        convention += f" {describe_axes(rows.members['pier'], directions)}"
    elif layout.name == "column forces":
        if not isinstance(axis := "+x" if axis_2 is None else axis_2, str) or axis not in results.AXES:
            raise InputError('axis_2 of columns is "+x", "+y", "-x" or "-y"')
        rows = results.column_forces(reading, axis)
        convention = f"P is the export's −P, positive in compression. {results.AXIS_CONVENTIONS[axis]}."
    else:
        rows = _BY_CASE[layout.name](reading)
    if convention:
        add_note(context, f"{found.name}: {convention}", Source(file))
    warn_and_note(context, reading.notices)
    view = table_of(rows, ResultsOrigin("ETABS", file))
    context.records.append(AnalysisRecord(layout.name, view, axis_2=directions))
    for name in _RELATED.get(layout.name, ()):
        with suppress(InputError):  # a fault in a table that the project does not ask for must not stop it
            _record_related(_LAYOUTS[name], opened, context)
    return view


def _record_related(layout: Layout, opened: TableFile, context: Context) -> None:
    if not (found := opened.etabs_table(layout)):
        return
    if layout.name in _BY_CASE:
        table = table_of(_BY_CASE[layout.name](results.Reading(found)), ResultsOrigin("ETABS", found.origin.file))
    else:
        found, columns = _about_the_model(found, layout, opened, context, [])
        table = _as_table(found, columns | (properties.pier_heights(found) if layout.name == "pier properties" else {}))
    context.records.append(AnalysisRecord(layout.name, table))
    if layout.name == "pier properties":
        context.records.append(_pier_shapes(found, opened))


def _pier_shapes(found: DataTable, opened: TableFile) -> PierShapeRecord:
    named = opened.each_table(lambda sheet: model_layout(sheet) == "wall sections")
    sections = [
        one.result for one in named if isinstance(one.result, DataTable) and model_layout(one.name) == "wall sections"
    ]
    thicknesses = table_definitions(ModelTables({"wall sections": sections}, "")).wall_thicknesses
    listings = listed_piers([found], [])
    tops = {story: row.top.z for (story, _), (_, _, row, _) in listings.items() if row.top.z is not None}
    return PierShapeRecord(Source(found.origin.file), doubtful_rectangles(listings, thicknesses), tops)


def _layout(what: str) -> Layout:
    offered = [name for name in _LAYOUTS if name != "base"]
    if (layout := _LAYOUTS.get(folded(what)) or titled_as(what)) and layout.name in offered:
        return layout
    raise InputError(
        f'"{what}" is not an ETABS table that calcpkg converts',
        hint=did_you_mean(what, offered) or f"it converts {', '.join(offered)}; read_table reads any other",
    )


def _about_the_model(
    found: DataTable, layout: Layout, opened: TableFile, context: Context, notes: list[Notice]
) -> tuple[DataTable, properties.Columns]:
    if layout.name == "stories":
        base = None if found.find("Elevation") else opened.etabs_table(_LAYOUTS["base"])
        found, columns = properties.stories(found, base, "m" if context.style.system == "SI" else "ft", notes)
    elif layout.name == "masses":
        found = properties.lowest_first(found, "Story")
        columns = properties.masses(found)
    elif layout.name == "modes":
        columns = properties.modes(found, notes)
    elif layout.name == "pier properties":
        columns = properties.pier_properties(found)
    else:
        columns = properties.spandrel_properties(found)
    return found, columns


def _opened(file: str, settings: TableSettings, context: Context) -> TableFile:
    key = ("table file", file, settings)
    if key not in context.cache:
        context.cache[key] = TableFile(context.read(file), file, settings)
    return context.cache[key]


def _as_table(found: DataTable, columns: dict[str, Column]) -> Table:
    return Table(columns, found.name, Source(found.origin.file), found.lines)


def _column(found: DataTable, name: str) -> Column:
    column = found.column(name)
    if column.is_numeric:
        return quantity(column.values, found.own_unit(name))
    texts = column.values
    if len(texts) and all(text.casefold() in _TRUTH for text in set(texts.tolist())):
        return np.array([_TRUTH[text.casefold()] for text in texts])
    return np.array(column.cells(), dtype=object)


@dataclass(frozen=True, eq=False)
class Site(ObjectValue):
    kind: ClassVar[str] = "record"
    values: SiteValues

    def field_names(self) -> Iterable[str]:
        values = self.values
        return [*values.texts, *values.numbers, *values.spectra, *values.absent]

    def field(self, name: str) -> Value:
        values = self.values
        if name in values.absent:
            why = f": {values.absent[name]}" if values.absent[name] else ""
            raise InputError(f"{values.file} gives no {name}{why}")
        if name in values.spectra:
            periods, accelerations = values.spectra[name].T
            return Table({"T": quantity(periods, "s"), "S_a": quantity(accelerations)}, name, Source(values.file))
        return values.texts.get(name) or quantity(values.numbers[name], "s" if name in PERIODS else "")

    def summary(self) -> str:
        return f"USGS values for {self.values.texts['edition']}"


@builtin()
def usgs(file: str, *, context: ProjectContext) -> Site:
    """The design values and spectra in a saved reply of the USGS seismic design service."""
    values = read_usgs(context.read(file), file)
    edition = values.texts["edition"]
    if "asce" in context.editions and (ours := context.editions["asce"].name) != edition:
        raise InputError(f"{file} is for {edition}, but the project is to {ours}", hint=f"fetch the values for {ours}")
    context.records.append(values)
    return Site(values)
