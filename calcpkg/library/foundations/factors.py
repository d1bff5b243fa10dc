"""The load factors behind a project's design forces, whether a table gave them or an ETABS model defines them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.values import Column, Record, Table, cells, objects
from calcpkg.library.forces.results import DesignForces, ResultsValue
from calcpkg.readers.etabs.job import JobCase
from calcpkg.readers.names import folded, listed
from calcpkg.units.quantity import Quantity

_LOADS = {"dead": "D", "live": "L", "roof live": "L_r", "snow": "S", "wind": "W", "seismic": "E"}
_HINT = 'give it forces = combine(analysis, loads.factors, D="Dead", ...), from an analysis that has the load cases'


@dataclass(frozen=True, eq=False)
class LoadFactors:
    analysis: ResultsValue
    strength: Table  # a row for each combination; a load's name begins with D, E or W if it is of that kind
    loads: tuple[str, ...]  # as the standard's combinations name them
    cases: Mapping[str, Sequence[str]]  # the load cases of `loads` and of the columns of `strength`, as for `combine`


def load_factors(forces: Record) -> LoadFactors:
    """Raises InputError if the forces are not known to be sums of load cases."""
    if not isinstance(forces, DesignForces) or not (forces.factors is not None or forces.analysis.job):
        raise InputError("a foundation needs forces that are combined from load cases", hint=_HINT)
    if "pier forces" not in forces.analysis.tables:
        raise InputError("a foundation needs pier forces, and the analysis has none")
    if forces.factors is None:
        return _of_model(forces)
    loads = tuple(
        name for name, one in forces.factors.columns.items() if isinstance(one, Quantity) and cells(one).any()
    )
    if "D" not in loads:
        raise InputError("the combinations have no dead load D, whose factor the footing's weight takes", hint=_HINT)
    return LoadFactors(forces.analysis, forces.factors, loads, forces.cases)


def _of_model(forces: DesignForces) -> LoadFactors:
    """Each load case is a column of its own. For the soil, gravity cases add up and lateral ones are tried in turn."""
    analysis, piers = forces.analysis, forces.fields["piers"]
    assert analysis.job and isinstance(piers, Table)
    names = set(cells(piers.field("combination")).tolist())
    used = [one for one in analysis.combinations if one.name in names]
    if undefined := [one.name for one in used if not one.factors]:
        message = f"a foundation needs sums of load cases, and the files do not define {listed(undefined)} as such"
        raise InputError(message, hint=_HINT)
    known = {folded(case.name): case for case in analysis.job.cases}
    exported = {folded(name) for name in set(cells(analysis.tables["pier forces"].field("case")).tolist())}
    needed = {folded(name): name for one in used for name, _ in one.factors or ()}
    if absent := [name for key, name in needed.items() if key not in exported or key not in known]:
        raise InputError(
            f"a foundation needs the pier forces of the load cases {listed(absent)}", hint="export them too"
        )
    columns: dict[str, Column] = {"combination": objects([one.name for one in used])}
    cases: dict[str, Sequence[str]] = {}
    by_load: dict[str, list[str]] = {}
    for number, key in enumerate(needed):
        load = _load_of(known[key])
        sizes = [sum(factor for name, factor in one.factors or () if folded(name) == key) for one in used]
        columns[f"{load} {number}"], cases[f"{load} {number}"] = Quantity(np.array(sizes, float)), [known[key].name]
        by_load.setdefault(load, []).append(known[key].name)
    if "D" not in by_load:
        raise InputError("the model's combinations have no dead load", hint=_HINT)
    cases |= {load: [" | ".join(own)] if load[0] in "EW" else own for load, own in by_load.items()}
    return LoadFactors(analysis, Table(columns), tuple(by_load), cases)


def _load_of(case: JobCase) -> str:
    if case.kind not in _LOADS or (case.kind == "seismic" and not case.direction):
        raise InputError(f"the files do not say what load the case {case.name} is, or its direction", hint=_HINT)
    return f"E_{case.direction}" if case.kind == "seismic" else _LOADS[case.kind]
