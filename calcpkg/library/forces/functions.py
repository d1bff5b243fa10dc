"""Functions that take exported forces to members: load combinations and schedules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.values import Record, Table, Value, cells, describe_value
from calcpkg.library.forces.assignment import assign_designs
from calcpkg.library.forces.combinations import Combined, factored_combinations, own_combinations, seismic_factors
from calcpkg.library.forces.envelopes import CaseTable, Ranges, at_corners, corner_columns, read_loads
from calcpkg.library.forces.job_combinations import defined_factors, job_combinations
from calcpkg.library.forces.pier_axes import in_plan_axes
from calcpkg.library.forces.records import CombinationRecord, SeismicFactors
from calcpkg.library.forces.results import DesignForces, ResultsValue
from calcpkg.library.tables.keys import as_names, filled, find_column
from calcpkg.units.quantity import Quantity

_EARTHQUAKE_PARTS = {"V_x": "V_Ehx", "V_y": "V_Ehy", "T": "T_Eh"}


@builtin()
def combine(
    forces: Table | ResultsValue,
    factors: Table | None = None,
    *,
    only: Sequence[str] | None = None,
    ignore: Sequence[str] = (),
    corners: Sequence[str] | None = None,
    context: Context,
    **cases: Sequence[str],
) -> Table | Record:
    """Forces by load combination, with a row for every sign of a spectrum case and every corner of an envelope.

    A table gives a table. The results of an analysis give a record of two, `piers` and `spandrels`.
    """
    if factors is None and cases:
        raise InputError(f"combine takes {next(iter(cases))} only with a table of factors that has such a load")
    if factors is not None and only is not None:
        raise InputError("only picks the file's own combinations", hint="to use fewer factors, filter their table")
    request = _Request(factors, cases, only, ignore, corners)
    if isinstance(forces, Table):
        return _combined(forces, request, context)[0].combined
    if corners is not None:
        raise InputError("corners is for one table", hint="piers and spandrels have different forces")
    return _design_forces(forces, request, context)


@dataclass(frozen=True)
class _Request:
    """The arguments of `combine`."""

    factors: Table | None
    cases: Mapping[str, Sequence[str]]
    only: Sequence[str] | None
    ignore: Sequence[str]
    corners: Sequence[str] | None


def _combinations(loads: CaseTable, request: _Request, context: Context, analysis: ResultsValue | None) -> Combined:
    if request.factors is not None:
        return factored_combinations(loads, request.factors, request.cases, request.ignore, context)
    if analysis and analysis.job:
        names = request.only, request.ignore
        return job_combinations(loads, analysis.job.cases, analysis.combinations, names, context)
    seismic = {case.name for case in analysis.results.cases if case.is_seismic} if analysis else None
    return own_combinations(loads, request.only, request.ignore, context, seismic)


def _combined(
    forces: Table, request: _Request, context: Context, analysis: ResultsValue | None = None
) -> tuple[CombinationRecord, Table | None]:
    """Also gives the same combinations without the earthquake's share, for spandrels where that is known."""
    loads = read_loads(forces)
    ranges, combinations, earthquakes = _combinations(loads, request, context, analysis)
    tried = corner_columns(loads, request.corners)
    if (ranges.low != ranges.high).any():
        loads.note(context, _corners_note(tried, [name for name in loads.forces if name not in tried]))
    is_pier = "pier" in loads.keys
    combined = at_corners(loads, ranges, combinations, tried, _EARTHQUAKE_PARTS if analysis and is_pier else None)
    record = CombinationRecord(forces, combined, earthquakes, _factors_used(request, analysis, combinations))
    context.records.append(record)
    if not analysis or is_pier or ranges.earthquake is None or not ranges.is_part_known:
        return record, None
    ends = np.sort(np.stack([ranges.low, ranges.high]) - ranges.earthquake, axis=0)
    ends[1] = np.where(np.isclose(ends[0], ends[1], rtol=1e-9, atol=1e-6), ends[0], ends[1])  # no corners of round-off
    return record, at_corners(loads, Ranges(ranges.stations, ranges.loads, *ends), combinations, tried)


def _factors_used(request: _Request, analysis: ResultsValue | None, made: Table) -> tuple[SeismicFactors, ...]:
    if request.factors is not None:
        return seismic_factors(request.factors)
    if not (analysis and analysis.job):
        return ()
    names = set(cells(made.columns["combination"]))
    return defined_factors(analysis.job.cases, [one for one in analysis.combinations if one.name in names])


def _design_forces(analysis: ResultsValue, request: _Request, context: Context) -> Record:
    """Each row says whether it is seismic. `gravity` is `spandrels` without the earthquake's share, if known."""
    if request.factors is not None:
        request = replace(request, factors=marked_seismic(request.factors))
    fields: dict[str, Value] = dict.fromkeys(("piers", "spandrels", "gravity"))
    if not analysis.tables.keys() & {"pier forces", "spandrel forces"}:
        hint = "export Pier Forces and Spandrel Forces from ETABS, and add the file"
        raise InputError(f"the {analysis.summary()} have no pier forces or spandrel forces", hint=hint)
    if table := analysis.tables.get("pier forces"):
        fields["piers"] = in_plan_axes(_combined(table, request, context, analysis)[0].combined, analysis.turns)
    if table := analysis.tables.get("spandrel forces"):
        made, fields["gravity"] = _combined(table, request, context, analysis)
        fields["spandrels"] = made.combined
    return DesignForces(fields, "design forces", analysis=analysis, factors=request.factors, cases=request.cases)


def marked_seismic(factors: Table) -> Table:
    """A combination is seismic if it has a load whose name begins with E."""
    loads = [c for name, c in factors.columns.items() if name[0] == "E" and isinstance(c, Quantity)]
    seismic = np.any([np.zeros(len(factors), bool), *(cells(column) != 0 for column in loads)], axis=0)
    return replace(factors, columns={**factors.columns, "seismic": seismic})


def _corners_note(tried: Sequence[str], others: Sequence[str]) -> str:
    tried_text, others_text = (
        ", ".join(names).replace("_minor", " minor").replace("_", "") for names in (tried, others)
    )
    return (
        "Response-spectrum results have no sign, and Max and Min rows are not concurrent."
        + f" Every corner of {tried_text} is tried; in its name, + is the greatest value and − the least." * bool(tried)
        + f" Always at their largest magnitude: {others_text}." * bool(others)
    )


@builtin()
def assign(
    forces: Table, schedule: Table, stories: Value = None, *, exclude: Sequence[str] = (), context: Context
) -> Table:
    """The forces with the design of their member, from a schedule by story range."""
    return assign_designs(forces, schedule, None if stories is None else _story_names(stories), exclude, context)


def _story_names(stories: Value) -> list[str]:
    if isinstance(stories, Table):
        if elevation := find_column(stories, "elevation"):
            stories = stories.take(np.argsort(cells(filled(stories, elevation)), kind="stable"))
        stories = filled(stories, find_column(stories, "story", "name") or "story")
    if not isinstance(stories, Quantity | np.ndarray) or cells(stories).ndim != 1:
        raise InputError(f"stories must be a table or a list of names, but it is {describe_value(stories)}")
    return [str(name) for name in as_names(stories)]
