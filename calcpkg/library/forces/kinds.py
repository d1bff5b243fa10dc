"""The kind of each combination of an ETABS job: what its files show, and what the project says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.values import Table
from calcpkg.library.tables.keys import as_names, filled
from calcpkg.readers.etabs.job import CombinationKind, Job, JobCombination
from calcpkg.readers.names import folded, listed, matching

STRENGTH = ("seismic", "wind", "gravity")
_BY_PROJECT = "the project says so"


def with_kinds(
    job: Job, kinds: Table | None, seismic: Sequence[str] | None, context: Context
) -> tuple[tuple[JobCombination, ...], frozenset[str]]:
    """The combinations, and the names of those and of the load cases that have an earthquake."""
    found = {folded(one.name): one for one in job.combinations}
    earthquakes = {case.name for case in job.cases if case.kind == "seismic"}
    if seismic is not None:
        named = _named(seismic, [one.name for one in job.cases] + [one.name for one in job.combinations])
        earthquakes |= named
        for key, one in found.items():
            if one.name in named:
                found[key] = _as(one, "seismic")
            elif one.kind == "seismic" and one.basis in ("forces", "unknown"):
                found[key] = _as(one, "gravity")
    for one, kind in _stated(kinds, job) if kinds is not None and len(kinds) else ():
        found[folded(one.name)] = _as(one, kind)
    context.notices.extend(_denied(job, list(found.values())))
    earthquakes |= {one.name for one in found.values() if one.lateral == "seismic"}
    return tuple(found.values()), frozenset(earthquakes)


def _as(one: JobCombination, kind: CombinationKind) -> JobCombination:
    """An envelope that is used counts as seismic, unless the model shows that it has no earthquake."""
    lateral = kind if kind in ("seismic", "wind") else None if kind == "gravity" else one.lateral
    if kind == "envelope" and one.basis != "stated":
        lateral = "seismic"
    reason = one.reason if kind == one.kind else _BY_PROJECT
    return replace(one, kind=kind, basis="stated", reason=reason, lateral=lateral)


def _named(patterns: Sequence[str], names: Sequence[str]) -> set[str]:
    for pattern in patterns:
        if not matching(pattern, names):
            hint = did_you_mean(pattern, names) or f"the cases are {listed(names)}"
            raise InputError(f'seismic names "{pattern}", which is no case', hint=hint)
    return {names[index] for pattern in patterns for index in matching(pattern, names)}


def _stated(kinds: Table, job: Job) -> Iterator[tuple[JobCombination, CombinationKind]]:
    """A row may also name a load of an old export that was taken for a load case, and so make it a combination."""
    cases = [
        JobCombination(one.name, "seismic", "unknown", "", one.source, has_forces=True, is_usable=True)
        for one in job.cases
        if one.has_forces and one.kind != "mode"
    ]
    known = [*job.combinations, *cases]
    names, allowed = [one.name for one in known], get_args(CombinationKind)
    for row, (name, kind) in enumerate(
        zip(*(as_names(filled(kinds, key)) for key in ("combination", "kind")), strict=True)
    ):
        if folded(kind) not in allowed:
            raise InputError(f'"{kind}" is no kind of combination', kinds.row_source(row), f"write {listed(allowed)}")
        found = [index for index in matching(name, names) if index < len(job.combinations)] or matching(name, names)
        if not found:
            hint = did_you_mean(name, names) or f"they have {listed(names)}"
            raise InputError(f'the files have no combination "{name}"', kinds.row_source(row), hint)
        yield from ((known[index], folded(kind)) for index in found)


def _denied(job: Job, found: Sequence[JobCombination]) -> Iterator[Notice]:
    """The project may not quietly take the earthquake out of a combination that the model defines with one."""
    kinds = {folded(one.name): one.kind for one in found}
    denied = [
        one
        for one in job.combinations
        if (one.kind, one.basis) == ("seismic", "stated") and kinds[folded(one.name)] in ("gravity", "wind")
    ]
    if denied:
        message = f"the project takes {listed(one.name for one in denied)} as not seismic, but {denied[0].reason}"
        yield Notice(message, denied[0].source, "kind_differs")
