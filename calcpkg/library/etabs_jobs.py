"""The results of an ETABS job, from all of its files at once."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from calcpkg.errors import InputError, Notice, Source, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Table, Value, objects
from calcpkg.library.forces.kinds import with_kinds
from calcpkg.library.forces.pier_axes import PLAN, describe_axes, job_directions, wants_plan
from calcpkg.library.forces.records import AnalysisRecord, PierShapeRecord
from calcpkg.library.forces.results import ResultsValue, table_of
from calcpkg.library.notes import add_note, warn_and_note
from calcpkg.readers.etabs import properties, results
from calcpkg.readers.etabs.definitions import place_of
from calcpkg.readers.etabs.job import Job, PierStory
from calcpkg.readers.etabs.reading import read_job
from calcpkg.readers.names import folded, listed, matching
from calcpkg.readers.tables import DataTable, TableSettings
from calcpkg.structure.results import AnalysisResults, ResultRows, ResultsOrigin
from calcpkg.units.quantity import quantity


@builtin()
def etabs_results(
    *files: Sequence[str],
    axis_2: Value = PLAN,
    kinds: Table | None = None,
    seismic: Sequence[str] | None = None,
    spectrum: Sequence[str] = (),
    units: str = "",
    decimal: str | None = None,
    encoding: str | None = None,
    context: Context,
) -> ResultsValue:
    """The results of an ETABS job, from any number of exports and its text model.

    `kinds` says what each combination is, and `seismic` names the cases and combinations that have an earthquake.
    Both are needed only where the files leave that open.
    """
    names = [name for group in files for name in group]
    if not names:
        raise InputError("etabs_results needs a file", hint='write etabs_results("data/tables.xlsx")')
    job = _job(names, TableSettings(decimal or None, encoding or None, units), spectrum, context)
    rows, turns, tables = dict(job.results), None, {}
    directions = None
    if forces := rows.get("pier forces"):
        directions, turns = job_directions(forces, axis_2, job)
        rows["pier forces"] = results.in_section_axes(forces, directions)
    for what, own in rows.items():
        file = job.tables[what][0].origin.file
        tables[what] = table_of(own, ResultsOrigin("ETABS", file))
        context.records.append(AnalysisRecord(what, tables[what], axis_2=directions if what == "pier forces" else None))
        convention = results.CONVENTIONS.get(what, "")
        if what == "pier forces" and directions is not None:
            convention += f" {describe_axes(own.members['pier'], directions)}{_turned_note(own, turns)}"
        if convention:
            add_note(context, f"{own.title}: {convention}", Source(file))
    about = dict(_model_tables(job, context))
    context.records.extend(AnalysisRecord(what, table) for what, table in about.items() if what != "modes")
    context.records.append(_pier_shapes(job, names[0]))
    # A building has its own sizes, so only the axes of a pier depend on its section.
    warn_and_note(context, [one for one in job.notices if _matters(one, axis_2)])
    combinations, earthquakes = with_kinds(job, kinds, seismic, context)
    analysis = AnalysisResults(ResultsOrigin("ETABS", listed(names)), rows, earthquakes)
    return ResultsValue(analysis, tables | about, job, combinations, turns)


def _job(names: Sequence[str], settings: TableSettings, spectrum: Sequence[str], context: Context) -> Job:
    if (key := ("etabs job", tuple(names), settings, tuple(spectrum))) not in context.cache:
        context.cache[key] = read_job({name: context.read(name) for name in names}, settings, spectrum)
    job: Job = context.cache[key]
    cases = [case.name for case in job.cases]
    for pattern in spectrum:
        if not matching(pattern, cases):
            raise InputError(f'spectrum names "{pattern}", which is no case', hint=did_you_mean(pattern, cases))
    return job


def _matters(notice: Notice, axis_2: Value) -> bool:
    return notice.kind != "missing_section" or (wants_plan(axis_2) and "Pier Section" in notice.message)


def _turned_note(rows: ResultRows, turns: Mapping[tuple[str, str], float] | None) -> str:
    if not turns:
        return ""
    angles = {f"{pier} by {math.degrees(turn):.3g}°": None for (_, pier), turn in turns.items()}
    return (
        f" The axes of a pier that stands at an angle are turned anticlockwise from the plan's: {listed(angles, 40)}."
        " Its forces are combined in those axes, and then turned to the plan's."
    )


def _model_tables(job: Job, context: Context) -> Iterator[tuple[str, Table]]:
    """The tables that `etabs` gives about the model. The forces are held against them."""
    if job.stories and all(story.bottom is not None and story.top is not None for story in job.stories):
        bottoms, tops = np.array([(story.bottom, story.top) for story in job.stories], dtype=float).T
        columns: dict[str, Column] = {
            "story": objects([story.name for story in job.stories]),
            "height": quantity(tops - bottoms, "m", keep_unit=False),
            "elevation": quantity(tops, "m", keep_unit=False),
        }
        yield "stories", Table(columns, "the stories", Source(job.stories[0].source.file))
    # Sizes that are guessed prove nothing against the design's.
    piers = [one for one in job.pier_stories if one.legs_basis == "panels" or "pier properties" in job.tables]
    if piers and len(job.tables.get("pier properties", ())) != 1:
        yield "pier properties", _pier_properties(piers)
    for what in ("pier properties", "spandrel properties", "masses", "modes"):
        tables = job.tables.get(what, ())
        for found in tables[:1] if len(tables) == 1 or what != "pier properties" else ():
            try:
                ordered, columns = _converted(what, found)
            except InputError as error:
                notice = Notice(f"{error.message}; so the table is left out", error.source, "table_left_out")
                warn_and_note(context, [notice])
            else:
                yield what, Table(columns, ordered.name, Source(ordered.origin.file), ordered.lines)


def _pier_shapes(job: Job, file: str) -> PierShapeRecord:
    doubts = {}
    for one in job.pier_stories:
        if not one.bottom.legs:
            doubts[place_of(one.story, one.pier)] = one.legs_doubt
        elif all(cut.thickness > 1.1 * max(leg.thickness for leg in cut.legs) for cut in (one.bottom, one.top)):
            doubts[place_of(one.story, one.pier)] = f"it has {len(one.bottom.legs)} legs"
    tops = {folded(story.name): story.top for story in job.stories if story.top is not None}
    return PierShapeRecord(Source(file), doubts, tops)


def _pier_properties(piers: Sequence[PierStory]) -> Table:
    """As one table would have them, from a text model or from several tables."""
    sizes = {
        "length": [min(one.bottom.length, one.top.length) for one in piers],
        "thickness": [min(one.bottom.thickness, one.top.thickness) for one in piers],
        "height": [(one.top.z or 0.0) - (one.bottom.z or 0.0) for one in piers],
    }
    columns: dict[str, Column] = {key: objects([getattr(one, key) for one in piers]) for key in ("story", "pier")}
    columns |= {name: quantity(np.array(own), "m", keep_unit=False) for name, own in sizes.items()}
    if all(one.angle is not None for one in piers):
        columns["angle"] = quantity(np.degrees([one.angle or 0.0 for one in piers]), "deg")
    return Table(columns, "the model", Source(piers[0].source.file))


def _converted(what: str, found: DataTable) -> tuple[DataTable, properties.Columns]:
    if what == "masses":
        ordered = properties.lowest_first(found, "Story")
        return ordered, properties.masses(ordered)
    if what == "modes":
        return found, properties.modes(found, [])
    if what == "pier properties":
        return found, properties.pier_properties(found) | properties.pier_heights(found)
    return found, properties.spandrel_properties(found)
