"""The combinations of an ETABS job: from their own rows, or from the load cases by the model's factors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.values import Table, objects
from calcpkg.library.forces.combinations import Combined, warn_of_gaps
from calcpkg.library.forces.envelopes import CaseTable, Ranges, ranges_of
from calcpkg.library.forces.kinds import STRENGTH
from calcpkg.library.forces.records import Earthquake, SeismicFactors
from calcpkg.library.tables.keys import refuse_too_large
from calcpkg.readers.etabs.job import JobCase, JobCombination
from calcpkg.readers.etabs.loads import case_of_step
from calcpkg.readers.names import folded, listed, matching

# The least and the greatest forces of one load, as (2, stations, forces), with NaN where a station lacks it.
Bounds: TypeAlias = NDArray[np.float64]

_ROUNDING = 1e-3  # of the largest value in a column


@dataclass(frozen=True)
class _Loads:
    """The rows of one table of forces, by the folded name of their load."""

    table: CaseTable
    codes: Mapping[str, list[int]]  # a load case that was exported step by step has a code for each step
    cases: Mapping[str, JobCase]
    found: dict[str, Bounds]

    def bounds(self, name: str) -> Bounds:
        if (key := folded(name)) not in self.found:
            ranges = ranges_of(self.table, self.codes[key])
            bounds = np.full((2, len(self.table.station_rows), len(self.table.forces)), np.nan)
            np.fmin.at(bounds[0], ranges.stations, ranges.low)
            np.fmax.at(bounds[1], ranges.stations, ranges.high)
            self.found[key] = bounds
        return self.found[key]

    def has(self, name: str) -> bool:
        return folded(name) in self.codes

    def total(self, terms: Sequence[tuple[str, float]]) -> Bounds | None:
        """A negative factor turns a load's greatest force into the least. None if a load has no rows."""
        if not all(self.has(name) for name, _ in terms):
            return None
        nothing = np.zeros((2, len(self.table.station_rows), len(self.table.forces)))
        return sum((factor * self.bounds(name)[:: -1 if factor < 0 else 1] for name, factor in terms), nothing)

    def of(self, one: JobCombination) -> Bounds | None:
        return self.bounds(one.name) if self.has(one.name) else self.total(one.factors) if one.factors else None

    def is_seismic(self, name: str) -> bool:
        return (case := self.cases.get(folded(name))) is None or case.kind in ("seismic", None)


def job_combinations(
    table: CaseTable,
    cases: Sequence[JobCase],
    combinations: Sequence[JobCombination],
    names: tuple[Sequence[str] | None, Sequence[str]],
    context: Context,
) -> Combined:
    """Those for strength design, unless the first of `names` says which to use. The second names some to leave out."""
    loads = _loads(table, cases, combinations)
    only, ignore = names
    ignored = _picked(ignore, combinations, table, "ignore")
    available = {one.name: bounds for one in combinations if (bounds := loads.of(one)) is not None}
    if only is None:
        chosen = [one for one in combinations if one.name in available and _is_needed(one, loads, combinations)]
    else:
        chosen = _picked(only, combinations, table, "only")
        if absent := [one.name for one in chosen if one.name not in available]:
            raise InputError(f"only: the forces have neither {listed(absent)} nor all the load cases in it")
    chosen = [one for one in chosen if one not in ignored]
    if not chosen:
        others = f"; it has only {listed(available)}" * bool(available)
        hint = "export the combinations, add the .e2k file that defines them, or give a table of factors"
        raise InputError(f"{table.table.name} has no combination for strength design{others}", table.table.source, hint)
    parts = [_earthquake_part(one, available[one.name], loads) for one in chosen]
    ranges = _ranges(table, [available[one.name] for one in chosen], parts)
    warn_of_gaps(table, ranges, [one.name for one in chosen], context)
    _report(loads, combinations, chosen, available, context, by_name=only is not None or bool(ignore))
    if whole := [one.name for one, part in zip(chosen, parts, strict=True) if part is None]:
        table.note(
            context, f"The files do not tell the earthquake's part of {listed(whole)}, so it is taken as the whole."
        )
    marks = np.array([one.lateral == "seismic" for one in chosen])
    made = Table({"combination": objects([one.name for one in chosen]), "seismic": marks})
    return ranges, made, tuple(_earthquakes(chosen, loads))


def _ranges(table: CaseTable, totals: Sequence[Bounds], parts: Sequence[Bounds | None]) -> Ranges:
    """A pair for each station and each combination that it has. An earthquake's part that is not known is the whole."""
    refuse_too_large(len(table.station_rows) * len(totals), len(table.table.columns), "the table of combinations")
    whole = np.stack(totals, axis=2)
    shares = np.stack([total if part is None else part for total, part in zip(totals, parts, strict=True)], axis=2)
    stations, rows = np.nonzero(~np.isnan(whole).any(axis=(0, 3)))
    (low, high), earthquake = whole[:, stations, rows], np.where(np.isnan(shares), whole, shares)[:, stations, rows]
    return Ranges(stations, rows, low, high, earthquake, all(part is not None for part in parts))


def defined_factors(cases: Sequence[JobCase], used: Sequence[JobCombination]) -> tuple[SeismicFactors, ...]:
    """Those of the seismic combinations among `used`, by the direction of the earthquake, if the model defines all."""
    known, found = {case.name: case for case in cases}, []
    for one in (one for one in used if one.lateral == "seismic"):
        terms = [(known[name], abs(factor)) for name, factor in one.factors or () if name in known]
        dead = next((factor for case, factor in terms if case.kind == "dead"), 0.0)
        sizes = sorted((size, case.direction) for case, size in terms if case.kind == "seismic" and case.direction)
        if not (dead and sizes):
            return ()
        found.append(SeismicFactors(one.name, dead, {f"E_{axis}": size for size, axis in sizes}))
    return tuple(found)


def _loads(table: CaseTable, cases: Sequence[JobCase], combinations: Sequence[JobCombination]) -> _Loads:
    codes = {folded(name): [code] for code, name in enumerate(table.case_names)}
    defined = {folded(case.name) for case in cases if not case.has_forces}
    for key, (code,) in list(codes.items()):
        if (case := case_of_step(key)) in defined:
            codes.setdefault(case, []).append(code)
    return _Loads(table, codes, {folded(case.name): case for case in cases}, {})


def _picked(
    patterns: Sequence[str], combinations: Sequence[JobCombination], table: CaseTable, role: str
) -> list[JobCombination]:
    names = [one.name for one in combinations]
    for pattern in patterns:
        if not matching(pattern, names) and not (role == "ignore" and matching(pattern, table.case_names)):
            hint = did_you_mean(pattern, names) or f"the combinations are {listed(names) or 'none'}"
            raise InputError(f'{role}: the files have no combination "{pattern}"', hint=hint)
    return [combinations[index] for index in sorted({index for one in patterns for index in matching(one, names)})]


def _is_needed(one: JobCombination, loads: _Loads, combinations: Sequence[JobCombination]) -> bool:
    """An envelope adds nothing if its forces lie within those of the other combinations. Else it is used."""
    if one.kind != "envelope":
        return one.kind in STRENGTH
    others = [bounds for other in combinations if other.kind != "envelope" and (bounds := loads.of(other)) is not None]
    if not any(other.kind in STRENGTH and loads.of(other) is not None for other in combinations):
        return True
    low, high = np.fmin.reduce([bounds[0] for bounds in others]), np.fmax.reduce([bounds[1] for bounds in others])
    own = loads.bounds(one.name) if loads.has(one.name) else np.stack([low, high])
    slack = _ROUNDING * np.nanmax(np.abs(own), axis=(0, 1))
    return bool((~np.isnan(own[0]) & ~((own[0] >= low - slack) & (own[1] <= high + slack))).any())


def _earthquake_part(one: JobCombination, total: Bounds, loads: _Loads) -> Bounds | None:
    """From the earthquake's own rows; else the total less the other loads; else half of a spectrum's range."""
    if one.lateral != "seismic":
        return np.zeros_like(total)
    seismic = [term for term in one.factors or () if loads.is_seismic(term[0])]
    if not (one.factors and seismic):
        return None
    if (part := loads.total(seismic)) is not None:
        return part
    if (rest := loads.total([term for term in one.factors if term not in seismic])) is not None:
        return total - rest
    if all((case := loads.cases.get(folded(name))) and case.is_spectrum for name, _ in seismic):
        return total - total.mean(axis=0)
    return None


def _earthquakes(chosen: Sequence[JobCombination], loads: _Loads) -> Iterator[Earthquake]:
    """What the base shear is found from: a combination's own rows, or the earthquake that leads in it."""
    factors: dict[tuple[str, ...], float] = {}
    for one in (one for one in chosen if one.lateral == "seismic"):
        terms = [(name, abs(factor)) for name, factor in one.factors or () if loads.is_seismic(name)]
        if loads.has(one.name):
            factors[(one.name,)] = 1
        elif terms:
            lead = max(factor for _, factor in terms)
            names = tuple(loads.table.case_names[loads.codes[folded(name)][0]] for name, size in terms if size == lead)
            factors[names] = max(lead, factors.get(names, 0.0))
    return (Earthquake("E", names, factor) for names, factor in factors.items())


def _report(
    loads: _Loads,
    combinations: Sequence[JobCombination],
    chosen: Sequence[JobCombination],
    available: Mapping[str, Bounds],
    context: Context,
    *,
    by_name: bool,
) -> None:
    """Says which combinations are used, as what, and which are left out."""
    table = loads.table

    def names(own: Sequence[JobCombination]) -> str:
        return listed((one.name for one in own), 200)

    used = [
        f"{kind}: {names(own)}"
        for kind in (*STRENGTH, "envelope", "service")
        if (own := [c for c in chosen if c.kind == kind])
    ]
    table.note(
        context,
        f"The model's own combinations are used, by kind. {'. '.join(text[0].upper() + text[1:] for text in used)}.",
    )
    if made := [one for one in chosen if not loads.has(one.name)]:
        table.note(context, f"Made of the load cases, with the model's factors: {names(made)}.")
    rest = [one for one in combinations if one not in chosen]
    for kind, why in (("service", "not for strength design"), ("envelope", "envelopes of other combinations")):
        if own := [one for one in rest if one.kind == kind and one.name in available]:
            table.note(context, f"Left out, as {why}: {names(own)}.")
    if by_name and (own := [one for one in rest if one.kind in STRENGTH and one.name in available]):
        table.leave_unchecked(
            context, f"the combinations {listed(one.name for one in own)}, which are left out by name"
        )
    if own := [one for one in rest if one.kind in STRENGTH and one.name not in available]:
        absent = listed(one.name for one in own)
        table.leave_unchecked(context, f"the combinations {absent}, which the model defines and the export lacks")
    if own := [
        one for one in combinations if one.name in available and one.basis != "stated" and one.kind != "seismic"
    ]:
        guesses = listed(f"{one.name} is {one.kind}" for one in own)
        table.leave_unchecked(context, f"that {guesses}, as their names or forces suggest; `kinds` confirms that")
    context.notices.extend(_lateral_left_out(loads, [one for one in rest if one.name in available], chosen))


def _lateral_left_out(
    loads: _Loads, rest: Sequence[JobCombination], chosen: Sequence[JobCombination]
) -> Iterator[Notice]:
    """The export has an earthquake or a wind, and no combination that is used has one."""
    used = {one.lateral for one in chosen}
    for kind in ("seismic", "wind"):
        names = [case.name for case in loads.cases.values() if case.kind == kind and loads.has(case.name)]
        names += [one.name for one in rest if one.lateral == kind and one.kind != "envelope"]
        # A combination that is only guessed to be seismic may be the wind's.
        is_open = kind == "wind" and any(one.lateral == "seismic" and one.factors is None for one in chosen)
        if names and kind not in used and not is_open:
            message = f"no combination that is used is {kind}, though the forces have {listed(names, 6)}"
            yield Notice(message, loads.table.table.source, f"{kind}_left_out")
