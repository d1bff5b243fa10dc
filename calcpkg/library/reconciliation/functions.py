"""The functions by which the sheet of reconciliation reads an ETABS job."""

from collections.abc import Sequence

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.values import Record, Table, Value, cells, objects
from calcpkg.library.building.members import StructureValue
from calcpkg.library.forces.results import ResultsValue
from calcpkg.library.reconciliation import loads, members
from calcpkg.readers.etabs.definitions import place_of
from calcpkg.readers.etabs.job import Job, SeismicPattern
from calcpkg.readers.names import folded
from calcpkg.units.quantity import Quantity, quantity

# A model may hold anything, as when a load is only for drift. A value outside these ranges is not taken from it.
_USUAL = {"R": (1, 8), "C_d": (1, 8), "S_s": (0.01, 5), "S_1": (0.01, 2.5), "S_DS": (0.01, 4), "S_D1": (0.01, 5)}
_USUAL |= {"T_L": (4, 16), "C_s": (0.001, 2), "I_e": (1, 1.5)}
_NEEDED = {
    "pier forces": ("Pier Forces", "All checks of the piers"),
    "pier properties": ("Pier Section Properties", "Sizes and axes"),
    "story forces": ("Story Forces", "The piers' share of each story's shear"),
    "base reactions": ("Base Reactions", "Base shear and dead load"),
    "masses": ("Mass Summary by Story", "Seismic weight"),
    "modes": ("Modal Participating Mass Ratios", "Periods and modal mass"),
    "story drifts": ("Story Drifts", "Drift limit and soft stories"),
    "drift ratios": ("Story Max Over Avg Drifts", "Torsional irregularity"),
    "pier summary": ("Shear Wall Pier Summary", "ETABS's own ratios"),
}
_RISK_CATEGORIES = {1.0: "II", 1.25: "III", 1.5: "IV"}


def _job(analysis: ResultsValue) -> Job:
    if analysis.job is None:
        raise InputError("the analysis must come from etabs_results", hint="model/comparison is for the check model")
    return analysis.job


def _force(newtons: float | None) -> Quantity | None:
    return None if newtons is None else quantity(newtons, "N", keep_unit=False)


@builtin(private=True)
def job_contents(analysis: ResultsValue, structure: StructureValue | None, design: Record | None) -> Record:
    """What the job has for the comparisons that have no direction. A field is none where the job lacks a table."""
    job = _job(analysis)
    heights = _heights(job, structure)
    fields: dict[str, Value] = {
        "has_forces": "pier forces" in job.results,
        "has_model": any(file.is_model for file in job.files),
        "has_earthquake": _has_earthquake(analysis, job),
        "has_spectrum": any(case.is_spectrum for case in job.cases) or not job.cases,
        "has_summary": any(one.designs for one in job.pier_stories),
        "tables": _tables(job),
        "masses": analysis.tables.get("masses"),
        "modes": modes
        if (modes := analysis.tables.get("modes")) and {"sum_x", "sum_y"} <= modes.columns.keys()
        else None,
        "W": _force(loads.weight_of(analysis, list(heights))),
        "W_all": _force(loads.weight_of(analysis)),
        "D": _force(loads.dead_load(analysis, job)),
        "h_n": quantity(sum(heights.values()), "m", keep_unit=False) if heights else None,
        "gravity": loads.gravity_loads(analysis, job),
        "sizes": members.pier_sizes(job, structure) if structure else None,
        "concretes": members.concretes(job, structure) if structure else None,
        "ratios": None if design is None else members.pier_ratios(job, design),
        "f_c": _story_strengths(structure) if structure else None,
    }
    return Record(fields | _coefficients(job.seismic), "the contents of the job")


@builtin(private=True)
def job_direction(analysis: ResultsValue, structure: StructureValue | None, direction: str) -> Record:
    """What the job has along X or Y. A field is none where the job lacks a table."""
    job = _job(analysis)
    axis: loads.Axis = "x" if direction == "X" else "y"
    heights, modes = _heights(job, structure), analysis.tables.get("modes")
    torsion = loads.torsion_ratio(analysis, job, axis, list(heights))
    fields: dict[str, Value] = {
        "shears": loads.story_shears(analysis, job, axis),
        "drifts": loads.story_drifts(analysis, job, axis, heights),
        "TIR": None if torsion is None else Quantity(torsion),
        "T": None,
    }
    if modes is not None and f"mass_{axis}" in modes.columns and cells(modes.columns[f"mass_{axis}"]).any():
        period = float(cells(modes.columns["T"])[np.argmax(cells(modes.columns[f"mass_{axis}"]))])
        fields["T"] = quantity(period, "s") if 0 < period <= 20 else None
    return Record(
        fields | _coefficients([one for one in job.seismic if one.direction == axis]), "a direction of the job"
    )


def _tables(job: Job) -> Table:
    titles, uses = zip(*_NEEDED.values(), strict=True)
    found = np.array([what in job.tables for what in _NEEDED])
    return Table({"title": objects(titles), "use": objects(uses), "found": found})


def _has_earthquake(analysis: ResultsValue, job: Job) -> bool:
    """A job with no loads at all may have one."""
    kinds = [*(one.kind for one in job.cases), *(one.lateral for one in analysis.combinations)]
    return "seismic" in kinds or not kinds


def _heights(job: Job, structure: StructureValue | None) -> dict[str, float]:
    """Of the stories above the seismic base, from the lowest up."""
    if structure:
        return {story.name: story.height for story in structure.structure.building.above_base}
    bases = {folded(one.bottom_story) for one in job.seismic}
    first = min((n + 1 for n, story in enumerate(job.stories) if folded(story.name) in bases), default=0)
    stories = job.stories[first:] if len(bases) == 1 else job.stories
    return {one.name: one.top - one.bottom for one in stories if one.top is not None and one.bottom is not None}


def _story_strengths(structure: StructureValue) -> Quantity | None:
    """The mean f'c of each story above the base."""
    strengths = members.concrete_strengths(structure)
    own = [
        [strengths[place] for pier in story.piers if (place := place_of(story.name, pier.name)) in strengths]
        for story in structure.structure.building.above_base
    ]
    means = [np.mean(one or list(strengths.values())) for one in own] if strengths else []
    return quantity(np.array(means), "Pa", keep_unit=False) if means else None


def _coefficients(patterns: Sequence[SeismicPattern]) -> dict[str, Value]:
    """Those on which the model's seismic loads agree. Of several coefficients C_s, the least is taken."""
    found: dict[str, float | None] = {}
    for name, (least, most) in _USUAL.items():
        own = {one.values[name] for one in patterns if least <= one.values.get(name, 0) <= most}
        found[name] = min(own) if len(own) == 1 or (own and name == "C_s") else None
    classes = {(one.site_class or "").upper() for one in patterns}
    codes = " ".join(one.code for one in patterns)
    return {
        **{name: None if value is None else quantity(value, "s" * (name == "T_L")) for name, value in found.items()},
        "risk_category": _RISK_CATEGORIES.get(found["I_e"] or 0),
        "site_class": next(iter(classes)) if len(classes) == 1 and classes <= {"A", "B", "C", "D"} else None,
        "asce_year": Quantity(2022.0 if "7-22" in codes else 2016.0 if "7-16" in codes else 0.0),
    }
