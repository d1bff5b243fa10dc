"""Analysis results as the language sees them. Each table is a view of the same rows, whatever their origin."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.values import Column, ObjectValue, Record, Table, Value, objects
from calcpkg.readers.etabs.job import Job, JobCombination
from calcpkg.readers.names import listed, matching
from calcpkg.structure.results import AnalysisResults, ResultRows, ResultsOrigin
from calcpkg.units.quantity import quantity

# By the first letter of a column's name.
_UNITS = {"P": "N", "V": "N", "T": "N-m", "M": "N-m", "u": "m", "r": "rad", "d": ""}


@dataclass(frozen=True, eq=False)
class ResultsValue(ObjectValue):
    kind: ClassVar[str] = "analysis"
    results: AnalysisResults
    tables: Mapping[str, Table]  # a view of each of `results.rows`, and an ETABS job's tables about its model
    job: Job | None = None
    combinations: tuple[JobCombination, ...] = ()  # the job's, with the kinds that the project gives them
    turns: Mapping[tuple[str, str], float] | None = None  # by story and pier: from the plan's axes to its forces'

    def field_names(self) -> Iterable[str]:
        return ["cases", *["combinations"] * (self.job is not None), *(what.replace(" ", "_") for what in self.tables)]

    def field(self, name: str) -> Value:
        if name == "combinations":
            texts = {key: objects([getattr(one, key) for one in self.combinations]) for key in ("kind", "reason")}
            return Table({"combination": objects([one.name for one in self.combinations]), **texts}, "the combinations")
        return self.cases if name == "cases" else self.tables[name.replace("_", " ")]

    def summary(self) -> str:
        origin = self.results.origin
        return f"results in {origin.file}" if origin.file else f"results of the {origin.program}"

    @cached_property
    def cases(self) -> Table:
        cases = self.results.cases
        columns: dict[str, Column] = {
            "case": objects([case.name for case in cases]),
            "case_type": objects([case.case_type for case in cases]),
            "unsigned": np.array([case.is_unsigned for case in cases]),
            "seismic": np.array([case.is_seismic for case in cases]),
        }
        return Table(columns, "the load cases")


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignForces(Record):
    """What `combine` makes of an analysis, with what it was made from: a footing sums the load cases themselves."""

    analysis: ResultsValue
    factors: Table | None  # none for the analysis's own combinations
    cases: Mapping[str, Sequence[str]]  # the load cases that were named for each load


def table_of(rows: ResultRows, origin: ResultsOrigin) -> Table:
    """The table that `etabs` and `model_table` give."""
    columns: dict[str, Column] = {
        **rows.members,
        "case": rows.case,
        "case_type": rows.case_type,
        "step": rows.step,
        **rows.places,
    }
    for name, values in rows.values.items():
        unit = _UNITS[name[0]]
        is_angle = unit == "rad" and origin.program == "ETABS"  # the check model's rotation is a plain number
        columns[name] = quantity(values, unit if is_angle or unit != "rad" else "", keep_unit=is_angle)
    return Table(columns, rows.title, Source(origin.file) if origin.file else None, rows.lines)


def with_seismic(results: AnalysisResults, patterns: Sequence[str]) -> AnalysisResults:
    """The results, in which the cases that match are marked as earthquakes."""
    names = [case.name for case in results.cases]
    for pattern in patterns:
        if not matching(pattern, names):
            hint = did_you_mean(pattern, names) or f"the cases are {listed(names)}"
            raise InputError(f'seismic names "{pattern}", which is no case', hint=hint)
    return replace(results, named_seismic=frozenset(names[i] for one in patterns for i in matching(one, names)))
