"""Reads the files of one ETABS job, in any number and order, into one Job."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Literal

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.etabs import stories as levels
from calcpkg.readers.etabs.definitions import Definitions, place_of
from calcpkg.readers.etabs.e2k import read_text_model
from calcpkg.readers.etabs.gathering import gather, sole
from calcpkg.readers.etabs.job import (
    Fact,
    Job,
    JobFile,
    JobPier,
    JobStory,
    Material,
    PierStory,
    SpandrelStory,
    WallPanel,
)
from calcpkg.readers.etabs.job_results import MEMBER_FORCES, job_results
from calcpkg.readers.etabs.load_signs import load_signs
from calcpkg.readers.etabs.loads import ExportedLoad, job_loads
from calcpkg.readers.etabs.material_names import strength_by_name
from calcpkg.readers.etabs.model_tables import ModelTables, table_definitions
from calcpkg.readers.etabs.pier_summary import pier_summaries
from calcpkg.readers.etabs.piers import listed_piers, pier_stories
from calcpkg.readers.etabs.spandrels import spandrel_stories
from calcpkg.readers.names import folded, listed
from calcpkg.readers.tables import DataTable, TableFile, TableSettings
from calcpkg.structure.results import ResultRows

Tables = Mapping[str, Sequence[DataTable]]

_US_UNITS = ("kip", "lb", "lbf", "in", "ft")


def read_job(files: Mapping[str, bytes], settings: TableSettings | None = None, spectra: Sequence[str] = ()) -> Job:
    """The job that the files describe, in N and m. Their order does not matter.

    `files` has the content of each workbook, CSV file or text model, by the name that messages give it. `settings` has
    what a table may leave open, and `spectra` names load cases whose results have no sign. A file that cannot be read
    raises InputError. Where files contradict each other, the job has a notice of the kind `files_differ`.
    """
    settings = settings or TableSettings()
    models = [name for name in sorted(files) if is_text_model(name, files[name])]
    gathered = gather([_opened(files[name], name, settings) for name in sorted(files) if name not in models])
    tables, notices = gathered.tables, gathered.notices
    text = _sole_model(models, files, settings)
    if text is None and not tables:
        raise _no_tables(files, notices)
    model_tables = ModelTables(tables, settings.units)
    model = _merged(text, table_definitions(model_tables), notices)
    unsigned = [*spectra, *(case.name for case in model.cases.values() if case.analysis == "spectrum")]
    results = job_results(tables, unsigned, notices)
    listings = listed_piers(tables.get("pier properties", ()), notices)
    basis: Literal["panels", "connectivity"] = "panels" if text and text.panels else "connectivity"
    piers = pier_stories(model, listings, pier_summaries(model_tables), results.get("pier forces"), basis, notices)
    stories, base = _stories(model, tables, piers, notices)
    spandrels = spandrel_stories(
        tables.get("spandrel properties", ()), model.panels, stories, piers, results.get("spandrel forces"), notices
    )
    cases, combinations = job_loads(model, _exported_loads(tables, results, piers), notices)
    notices += _without_sections(tables, results, piers, spandrels)
    labelled = _labelled(text) if text else listings.keys()
    if absent := [one for one in listings if one not in labelled]:
        story, pier, _, source = listings[absent[0]]
        more = f" and {len(absent) - 1} more" * (len(absent) > 1)
        notices.append(Notice(f"{models[0]} has no pier {pier} at {story}{more}", source, "files_differ"))
    order = {folded(story.name): index for index, story in enumerate(stories)}
    return Job(
        files=tuple(JobFile(name, _tables_in(name, tables), name in models) for name in files),
        version=model.version,
        units=_units(tables) or model.units,
        base=base,
        stories=stories,
        materials=_used_materials(model, piers, spandrels),
        piers=_stacks(piers, stories, order),
        spandrels=tuple(sorted(spandrels, key=lambda one: order.get(folded(one.story), -1))),
        cases=cases,
        combinations=combinations,
        seismic=model.seismic,
        preferences=model.preferences,
        panels=model.panels,
        floors=model.floors,
        columns=model.columns,
        grids=model.grids,
        tables={what: tuple(own) for what, own in tables.items()},
        results=results,
        notices=tuple(dict.fromkeys(notices)),
    )


def is_text_model(name: str, data: bytes) -> bool:
    """By its name, or by its first heading if someone has renamed it."""
    return PurePath(name).suffix.casefold() in (".e2k", ".$et") or b"$ PROGRAM INFORMATION" in data[:2000]


def _opened(data: bytes, name: str, settings: TableSettings) -> TableFile:
    if PurePath(name).suffix.casefold() in (".edb", ".ebk", ".mdb", ".accdb"):
        hint = "in ETABS, use File > Export for an .e2k text file, and for the database tables in Excel"
        raise InputError("this kind of file cannot be read", Source(name), hint)
    return TableFile(data, name, settings)


def _no_tables(files: Mapping[str, bytes], notices: Sequence[Notice]) -> InputError:
    hint = (
        "export Pier Forces and Pier Section Properties from ETABS, with File > Export > ETABS Database Tables to Excel"
    )
    if fault := next((one for one in notices if one.kind == "table_left_out"), None):
        return InputError(fault.message, fault.source, hint)
    return InputError("no ETABS table or model was found", Source(min(files)) if files else None, hint)


def _sole_model(names: Sequence[str], files: Mapping[str, bytes], settings: TableSettings) -> Definitions | None:
    """A model may come both as its .e2k and as its .$et."""
    models = [read_text_model(files[name], name, settings.encoding) for name in names]
    for name, other in zip(names[1:], models[1:], strict=True):
        if _outline(other) != _outline(models[0]):
            hint = "give only the one that the forces came from"
            raise InputError(f"this model differs from {names[0]}", Source(name), hint)
    return next(iter(models), None)


def _outline(model: Definitions) -> list[object]:
    """What a design rests on, rounded so that the units of the file do not matter."""
    panels = sorted(
        (one.story, one.pier or "", round(one.thickness or 0, 3), [[round(at, 2) for at in p] for p in one.corners])
        for one in model.panels
    )
    strengths = {key: round(one.f_c, -4) for key, one in model.materials.items() if one.f_c}
    return [panels, strengths, {key: one.terms for key, one in model.combinations.items()}]


def _labelled(model: Definitions) -> set[tuple[str, str]]:
    return {place_of(one.story, one.pier) for one in model.panels if one.pier} | model.piers_with_frames


def _merged(text: Definitions | None, tabled: Definitions, notices: list[Notice]) -> Definitions:
    """The tables come from the run that gave the forces, so their materials and loads stand before a text model's."""
    if text is None:
        return tabled
    notices += _conflicts(text, tabled)
    merged = replace(
        text, **{one.name: getattr(tabled, one.name) for one in fields(text) if not getattr(text, one.name)}
    )
    materials = dict(text.materials)
    for key, one in tabled.materials.items():
        own = materials.get(key, one)
        materials[key] = replace(own, f_c=one.f_c, source=one.source) if one.f_c else own
    combinations = dict(text.combinations)
    for key, other in tabled.combinations.items():
        combinations[key] = replace(combinations.get(key, other), terms=other.terms, method=other.method)
    return replace(
        merged,
        materials=materials,
        patterns=tabled.patterns | text.patterns,
        cases=tabled.cases | text.cases,
        combinations=combinations,
        preferences=replace(text.preferences, code=tabled.preferences.code or text.preferences.code),
    )


def _conflicts(text: Definitions, tabled: Definitions) -> Iterator[Notice]:
    def notice(what: str, used: Source, other: Source) -> Notice:
        return Notice(f"{what} here than at {other}; the table is used", used, "files_differ")

    for key, one in tabled.materials.items():
        own = text.materials.get(key)
        if own and own.f_c and one.f_c and not math.isclose(own.f_c, one.f_c, rel_tol=0.005):
            yield notice(f"the concrete {one.name} has another strength", one.source, own.source)
    for key, combination in tabled.combinations.items():
        if other := text.combinations.get(key):
            terms = [sorted((folded(name), round(factor, 3)) for name, factor in c.terms) for c in (combination, other)]
            if terms[0] != terms[1]:
                yield notice(f"the combination {combination.name} has other terms", combination.source, other.source)
    ours, theirs = tabled.preferences.code, text.preferences.code
    if ours and theirs and folded(ours.value) != folded(theirs.value):
        message = f"the design code is {ours.value} here, and {theirs.value} at {theirs.source}; the table is used"
        yield Notice(message, ours.source, "files_differ")


def _stories(
    model: Definitions, tables: Tables, piers: Sequence[PierStory], notices: list[Notice]
) -> tuple[tuple[JobStory, ...], Fact[str] | None]:
    tabled: tuple[JobStory, ...] = ()
    base = None
    if table := sole(tables, "stories"):
        try:
            tabled, base = levels.listed_stories(table, sole(tables, "base"))
        except InputError as error:
            notices.append(Notice(f"{error.message}; so the table is left out", error.source, "table_left_out"))
        if tabled and not table.find("Elevation") and "base" not in tables:
            tabled = levels.at_pier_levels(tabled, piers)
    named = [
        _first_rows(table, "Story")
        for what in (*MEMBER_FORCES, "spandrel properties")
        for table in tables.get(what, ())
    ]
    stories = model.stories or tabled
    known = {folded(story.name) for story in stories}
    used = {name: source for own in named for name, source in own.items()} | {one.story: one.source for one in piers}
    if stories and (absent := [name for name in used if folded(name) not in known]):
        message = f"the stories {listed(absent)} are not in {stories[0].source.file}, so its stories are not used"
        notices.append(Notice(message, used[absent[0]], "files_differ"))
    elif stories:
        notices += levels.story_conflicts(stories, tabled if model.stories else (), piers)
        return stories, model.base or base
    return levels.stories_of_members(piers, named), None


def _first_rows(table: DataTable, column: str) -> dict[str, Source]:
    """Each name in a column, with the row that first has it."""
    names = table.texts(column)
    rows = dict(zip(reversed(names), range(len(names) - 1, -1, -1), strict=True))
    return {name: table.source(rows[name]) for name in dict.fromkeys(names)}


def _exported_loads(
    tables: Tables, results: Mapping[str, ResultRows], piers: Sequence[PierStory]
) -> list[ExportedLoad]:
    signs = load_signs(results.get("pier forces"), {place_of(one.story, one.pier): one.angle or 0.0 for one in piers})
    found: dict[str, ExportedLoad] = {}
    for what in MEMBER_FORCES:
        if rows := results.get(what):
            names = rows.case.tolist()
            first = dict(zip(reversed(names), range(len(names) - 1, -1, -1), strict=True))
            for name in dict.fromkeys(names):
                source = Source(tables[what][0].origin.file, 0 if rows.lines is None else int(rows.lines[first[name]]))
                load = ExportedLoad(name, rows.case_type[first[name]], source, signs.get(folded(name)))
                found.setdefault(folded(name), load)
    return list(found.values())


def _without_sections(
    tables: Tables, results: Mapping[str, ResultRows], piers: Sequence[PierStory], spandrels: Sequence[SpandrelStory]
) -> Iterator[Notice]:
    known = {
        "pier": {place_of(one.story, one.pier) for one in piers},
        "spandrel": {place_of(one.story, one.spandrel) for one in spandrels},
    }
    for kind, places in known.items():
        if rows := results.get(f"{kind} forces"):
            loaded = dict.fromkeys(zip(rows.members["story"].tolist(), rows.members[kind].tolist(), strict=True))
            if absent := [f"{name} at {story}" for story, name in loaded if place_of(story, name) not in places]:
                message = f"no file has the section of {listed(absent, 6)}: export {kind.title()} Section Properties"
                yield Notice(message, Source(tables[f"{kind} forces"][0].origin.file), "missing_section")


def _stacks(piers: Sequence[PierStory], stories: Sequence[JobStory], order: Mapping[str, int]) -> tuple[JobPier, ...]:
    """Each pier has one spelling of its name, and the elevations of its story where it has none of its own."""
    groups: dict[str, list[PierStory]] = {}
    for one in piers:
        own, story = groups.setdefault(folded(one.pier), []), stories[order[folded(one.story)]]
        bottom, top = (
            replace(cut, z=z if cut.z is None else cut.z)
            for cut, z in ((one.bottom, story.bottom), (one.top, story.top))
        )
        own.append(replace(one, story=story.name, pier=own[0].pier if own else one.pier, bottom=bottom, top=top))
    return tuple(
        JobPier(own[0].pier, tuple(sorted(own, key=lambda one: order[folded(one.story)]))) for own in groups.values()
    )


def _used_materials(
    model: Definitions, piers: Sequence[PierStory], spandrels: Sequence[SpandrelStory]
) -> tuple[Material, ...]:
    members: list[PierStory | SpandrelStory | WallPanel] = [*piers, *spandrels, *model.panels]
    used = [(one.material, one.source) for one in members]
    found: dict[str, Material] = {}
    for name, source in used:
        if name and folded(name) not in found:
            one = model.materials.get(folded(name), Material(name, source))
            is_open = one.f_c is None and one.kind in (None, "concrete")
            found[folded(name)] = replace(one, name=name, f_c_by_name=strength_by_name(name) if is_open else None)
    found |= {
        folded(name): model.materials[folded(name)] for name in model.bar_materials if folded(name) in model.materials
    }
    return tuple(found.values())


def _tables_in(file: str, tables: Tables) -> tuple[str, ...]:
    return tuple(what for what, own in tables.items() if any(table.origin.file == file for table in own))


def _units(tables: Tables) -> Literal["US", "SI"] | None:
    """Program Control has the units of the screen, which are often not those of the tables."""
    columns = (
        ("pier forces", "P"),
        ("spandrel forces", "V2"),
        ("pier properties", "Width Bottom"),
        ("pier summary", "Leg X1"),
    )
    for what, name in columns:
        if (table := sole(tables, what)) and (column := table.find(name)) and column.unit:
            return "US" if column.unit in _US_UNITS else "SI"
    return None
