"""Load combinations: the export's own, or its load cases times a table of factors."""

import math
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from itertools import combinations as pairs_of
from itertools import product

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.language.context import Context
from calcpkg.language.values import Table, cells, objects
from calcpkg.library.forces.case_names import ignored_dead_loads, misnamed
from calcpkg.library.forces.envelopes import CaseTable, Ranges, ranges_of
from calcpkg.library.forces.records import Earthquake, SeismicFactors
from calcpkg.library.tables.keys import as_names, describe_row, filled, groups_of, refuse_too_large
from calcpkg.readers.names import folded, listed, matching
from calcpkg.units.quantity import Quantity

MAX_COMBINATIONS = 10_000
_NO_LOADS = ("combination", "mode")

Choices = list[tuple[int, ...]]  # of a load: each choice is the load cases that add up to it
Combined = tuple[Ranges, Table, tuple[Earthquake, ...]]  # the table has a row for each combination


def own_combinations(
    loads: CaseTable,
    only: Sequence[str] | None,
    ignore: Sequence[str],
    context: Context,
    seismic: Set[str] | None = None,
) -> Combined:
    """`seismic` names those that have an earthquake. Without it, any of them may have one."""
    if only is not None:
        chosen = [case for pattern in only for case in _cases(pattern, loads, "only")]
    else:
        chosen = [case for case, kind in enumerate(loads.case_types) if kind == "combination"]
    ignored = _ignored(ignore, loads)
    chosen = sorted(set(chosen) - ignored)
    if not chosen:
        knows = any(kind not in ("", "mode", "spectrum") for kind in loads.case_types)
        raise InputError(
            "the forces have no combination" if knows else "the file does not say which of its cases are combinations",
            hint=f'give a table of factors, or name them, as in only=["LC*"], from {listed(loads.case_names)}',
        )
    ranges = ranges_of(loads, chosen)
    names = [loads.case_names[case] for case in chosen]
    warn_of_gaps(loads, ranges, names, context)
    loads.note(context, f"The file's own combinations are used: {listed(names, 200)}.{_unused(loads, chosen)}")
    if left_out := [
        loads.case_names[case]
        for case, kind in enumerate(loads.case_types)
        if kind == "combination" and case not in chosen
    ]:
        loads.leave_unchecked(context, f"the combinations {listed(left_out)}, which are left out by name")
    earthquakes = tuple(Earthquake("E", (name,), 1) for name in names if seismic is None or name in seismic)
    if not earthquakes:
        hint = f'name them, as in model_results(seismic=["LC5*"], ...), from {listed(names)}'
        raise InputError("the file does not say which of its combinations have an earthquake", hint=hint)
    marks = {} if seismic is None else {"seismic": np.array([name in seismic for name in names])}
    return ranges, Table({"combination": objects(names), **marks}), earthquakes


def warn_of_gaps(loads: CaseTable, ranges: Ranges, names: Sequence[str], context: Context) -> None:
    """A member may lack some of an export's combinations, but not all."""
    if gap := _gap(loads, ranges, names):
        _require_every_member(loads, ranges)
        context.notices.append(gap)
        loads.note(context, f"{gap.message}.")


def factored_combinations(
    loads: CaseTable, factors: Table, given: Mapping[str, Sequence[str]], ignore: Sequence[str], context: Context
) -> Combined:
    """`given` has the load cases that make up each load, which is a column of `factors`."""
    columns = {
        name: _factors(factors, name) for name, column in factors.columns.items() if isinstance(column, Quantity)
    }
    if unknown := [name for name in given if name not in columns]:
        raise InputError(f"the table of factors has no load {unknown[0]}", hint=f"its loads are {listed(columns)}")
    choices = {name: _choices(name, given.get(name), loads) for name in columns if columns[name].any()}
    used = sorted({case for options in choices.values() for choice in options for case in choice})
    _require_all_used(loads, used, ignored := _ignored(ignore, loads))
    ranges = ranges_of(loads, used)
    if gap := _gap(loads, ranges, [loads.case_names[case] for case in used]):
        raise InputError(gap.message, gap.source, "a missing case is not zero: export every case for every member")
    shape = (len(loads.station_rows), len(used), len(loads.forces))
    low, high = ranges.low.reshape(shape), ranges.high.reshape(shape)
    matrix, combinations = _matrix(factors, columns, choices, loads, used, (low == -high).all(axis=(0, 2)))
    refuse_too_large(shape[0] * len(matrix), len(loads.table.columns), "the table of combinations")
    stations, rows = np.divmod(np.arange(shape[0] * len(matrix)), len(matrix))
    horizontal = [case for name in choices if _is_horizontal(name) for choice in choices[name] for case in choice]
    least, greatest = _factored(matrix, low, high)
    earthquake = _factored(matrix * np.isin(used, horizontal), low, high)
    meanings = "; ".join(f"{name} is {_described(options, loads)}" for name, options in choices.items())
    merged = " Those that differ only in the sign of a spectrum case, or in an absent load, count once."
    loads.note(
        context,
        f"The load cases make {len(matrix)} combinations, in which {meanings}."
        f"{merged * (len(matrix) < len(factors))}{_unused(loads, used)}",
    )
    context.notices.extend(_mixed_up(loads, choices, dict(zip(used, high.swapaxes(0, 1), strict=True))))
    context.notices.extend(_against_names(loads, choices, ignored))
    if left_out := [loads.case_names[case] for case in sorted(ignored) if loads.case_types[case] not in _NO_LOADS]:
        loads.leave_unchecked(context, f"the load cases {listed(left_out)}, which are left out by name")
    if absent := [name for name, options in choices.items() if options == [()]]:
        loads.leave_unchecked(context, f"the loads {listed(absent)}, which have no load case")
    earthquakes = tuple(
        Earthquake(name, tuple(loads.case_names[case] for case in choice), float(np.abs(columns[name]).max()))
        for name, options in choices.items()
        for choice in options
        if name[0] == "E" and choice
    )
    return Ranges(stations, rows, least, greatest, earthquake), combinations, earthquakes


def case_factors(
    loads: CaseTable, factors: Table, given: Mapping[str, Sequence[str]]
) -> tuple[NDArray[np.float64], Table]:
    """The factor on every load case in each combination, as (combinations, cases), and a table of the combinations.

    The table has the factor on the dead load as `f_D`. Combinations that differ only in the sign of a spectrum case
    count once.
    """
    columns = {name: _factors(factors, name) for name, one in factors.columns.items() if isinstance(one, Quantity)}
    choices = {name: _choices(name, given.get(name), loads) for name in columns if columns[name].any()}
    dead = np.max([np.zeros(len(factors)), *(one for name, one in columns.items() if name[0] == "D")], axis=0)
    carried = replace(factors, columns={**factors.columns, "f_D": Quantity(dead)})
    unsigned = np.array([kind == "spectrum" for kind in loads.case_types])
    return _matrix(carried, columns, choices, loads, range(len(unsigned)), unsigned)


def seismic_factors(factors: Table) -> tuple[SeismicFactors, ...]:
    """Of a table of factors that has the load D."""
    columns = {name: cells(one) for name, one in factors.columns.items() if isinstance(one, Quantity)}
    loads = {name: np.abs(column) for name, column in columns.items() if _is_horizontal(name)}
    rows = enumerate(as_names(factors.columns["combination"])) if "D" in columns else ()
    found = (
        SeismicFactors(name, columns["D"][row], {load: own[row] for load, own in loads.items()}) for row, name in rows
    )
    return tuple(one for one in found if one.dead > 0 and any(one.earthquakes.values()))


def _is_horizontal(load: str) -> bool:
    return load[0] == "E" and load not in ("E_v", "Ev", "E_z", "Ez")


def _factored(matrix: NDArray[np.float64], low: NDArray[np.float64], high: NDArray[np.float64]) -> NDArray[np.float64]:
    """The least and the greatest sums, as (2, stations × combinations, forces)."""
    plus, minus = np.maximum(matrix, 0), np.minimum(matrix, 0)
    return np.stack([(plus @ a + minus @ b).reshape(-1, low.shape[2]) for a, b in ((low, high), (high, low))])


def _mixed_up(
    loads: CaseTable, choices: Mapping[str, Choices], forces: Mapping[int, NDArray[np.float64]]
) -> list[Notice]:
    """Warns of a load case, or a copy of it, that stands for two loads; and of a spectrum that is no earthquake."""
    found = []
    cases = {name: sorted({case for choice in options for case in choice}) for name, options in choices.items()}
    for first, second in pairs_of(cases, 2):
        for one, other in product(cases[first], cases[second]):
            name, other_name = loads.case_names[one], loads.case_names[other]
            if one == other:
                found.append((f"the load case {name} stands for both {first} and {second}", "case_used_twice"))
            # A symmetric pier may have equal forces from two directions, but hardly several members.
            elif (
                first[0] == second[0]
                and len(forces[one]) > 2
                and forces[one].any()
                and np.array_equal(forces[one], forces[other])
            ):
                message = (
                    f"{name} ({first}) and {other_name} ({second}) have the same forces, so they act in one direction"
                )
                found.append((message, "case_used_twice"))
    for name, own in cases.items():
        for case in own:
            if loads.case_types[case] == "spectrum" and name[0] not in "EQ":
                found.append(
                    (f"the response-spectrum case {loads.case_names[case]} stands for {name}", "spectrum_as_other_load")
                )
    return [Notice(message, loads.table.source, kind) for message, kind in found]


def _against_names(loads: CaseTable, choices: Mapping[str, Choices], ignored: Set[int]) -> list[Notice]:
    """Warns of a case that is named as another load than it stands for, and of a dead load that is left out."""
    cases = {load: sorted({case for choice in options for case in choice}) for load, options in choices.items()}
    names = {load: [loads.case_names[case] for case in own] for load, own in cases.items()}
    found = []
    for load, own in names.items():
        for name, said in misnamed(load, own):
            is_spectrum = loads.case_types[loads.case_names.index(name)] == "spectrum"
            # `_mixed_up` warns of the others.
            if sum(name in one for one in names.values()) == 1 and not (is_spectrum and load[0] != "E"):
                found.append((f"the load case {name} stands for {load}, but is named as {said}", "case_as_other_load"))
    if dead := ignored_dead_loads(names, [loads.case_names[case] for case in sorted(ignored)]):
        message = f"the combinations ignore {listed(dead)}, and none of their cases is named as a dead load"
        found.append((message, "dead_load_ignored"))
    return [Notice(message, loads.table.source, kind) for message, kind in found]


def _factors(factors: Table, name: str) -> NDArray[np.float64]:
    column = filled(factors, name)
    if not isinstance(column, Quantity) or any(column.dimension):
        raise InputError(f"the factors of {name} must be plain numbers", factors.source)
    return cells(column)


def _cases(pattern: str, loads: CaseTable, role: str) -> list[int]:
    found = matching(pattern, loads.case_names)
    if not found:
        steps = f'its steps are "{pattern} *"' if matching(f"{pattern} *", loads.case_names) else ""
        hint = steps or did_you_mean(pattern, loads.case_names) or f"the cases are {listed(loads.case_names)}"
        raise InputError(f'{role}: the forces have no case "{pattern}"', hint=hint)
    if role != "ignore" and not (found := [case for case in found if loads.case_types[case] != "mode"]):
        raise InputError(f'{role}: "{pattern}" is a mode shape, and no load')
    return found


def _ignored(ignore: Sequence[str], loads: CaseTable) -> set[int]:
    return {case for pattern in ignore for case in _cases(pattern, loads, "ignore")}


def _choices(load: str, texts: Sequence[str] | None, loads: CaseTable) -> Choices:
    """`"Dead + SDL"` is a sum, and so is a list. `"EQ1 | EQ2"` and `"EQ*"` are choices, each tried in turn."""
    if texts is None and not matching(load, loads.case_names):
        hint = f'write {load}="…" with one of {listed(loads.case_names)}; or {load}="none" if there is no such load'
        raise InputError(f"the combinations have the load {load}, but no case is named for it", hint=hint)
    terms = []
    for text in [load] if texts is None else texts:
        if folded(text) != "none" or matching(text, loads.case_names):
            for term in [text] if matching(text, loads.case_names) else re.split(r"\s\+\s", text):
                terms.append(_alternatives(term, loads, load))
    _refuse_too_many(math.prod(map(len, terms)))
    choices = list(product(*terms))
    if any(len(set(choice)) < len(choice) for choice in choices):
        raise InputError(f"{load} counts a load case twice")
    return choices


def _alternatives(term: str, loads: CaseTable, load: str) -> list[int]:
    found = [_cases(pattern, loads, load) for pattern in term.split("|")]
    # Wind and earthquake cases exclude each other, but several gravity cases are more likely meant to add up.
    if load[0] not in "EW" and len(most := max(found, key=len)) > 1:
        names = [loads.case_names[case] for case in most[:6]]
        hint = f'write "{" + ".join(names)}" for their sum, or "{" | ".join(names)}" for each in turn'
        raise InputError(f'{load}: "{term}" stands for several cases', hint=hint)
    return list(dict.fromkeys(case for cases in found for case in cases))


def _refuse_too_many(count: int) -> None:
    if count > MAX_COMBINATIONS:
        raise InputError(f"the choices of load cases make more than {MAX_COMBINATIONS:,} combinations")


def _require_all_used(loads: CaseTable, used: Sequence[int], ignored: set[int]) -> None:
    if both := ignored.intersection(used):
        raise InputError(f"{loads.case_names[min(both)]} is both ignored and part of a load")
    rest = [
        loads.case_names[case]
        for case, kind in enumerate(loads.case_types)
        if kind not in _NO_LOADS and case not in ignored and case not in used
    ]
    if rest or not used:
        hint = f'add each to a load, as in D="Dead + SDL", or leave it out with ignore=["{(rest or [""])[0]}"]'
        raise InputError(f"no combination has these load cases: {listed(rest or loads.case_names)}", hint=hint)


def _require_every_member(loads: CaseTable, ranges: Ranges) -> None:
    keys = [key for key in loads.keys if key != "location"]
    members, first = groups_of(stations := loads.table.take(loads.station_rows), keys)
    if len(absent := np.setdiff1d(members, members[ranges.stations])):
        row = first[absent[0]]
        raise InputError(f"{describe_row(stations, keys, row)} has none of the combinations", stations.row_source(row))


def _gap(loads: CaseTable, ranges: Ranges, cases: Sequence[str]) -> Notice | None:
    """Names a station that lacks one of the cases, if any does."""
    counts = np.bincount(ranges.stations, minlength=len(loads.station_rows))
    if not len(short := np.flatnonzero(counts < len(cases))):
        return None
    absent = np.setdiff1d(np.arange(len(cases)), ranges.loads[ranges.stations == short[0]])
    others = f", and {len(short) - 1} more places lack a case too" if len(short) > 1 else ""
    names = listed(cases[i] for i in absent)
    message = f"{loads.station_name(short[0])} has no forces for {names}{others}"
    return Notice(message, loads.table.row_source(loads.station_rows[short[0]]), "missing_combination")


def _matrix(
    factors: Table,
    columns: Mapping[str, NDArray[np.float64]],
    choices: Mapping[str, Choices],
    loads: CaseTable,
    used: Sequence[int],
    unsigned: NDArray[np.bool_],
) -> tuple[NDArray[np.float64], Table]:
    """The factor of each case in each combination. +E and −E are one combination where E has no sign."""
    names = as_names(filled(factors, "combination"))
    carried = replace(factors, columns={name: c for name, c in factors.columns.items() if name not in columns})
    if clash := [name for name in carried.columns if name in (*loads.keys, *loads.forces, "case")]:
        raise InputError(f"both the forces and the factors have a column {clash[0]}")
    acting = [[load for load in choices if columns[load][row]] for row in range(len(factors))]
    _refuse_too_many(sum(math.prod(len(choices[load]) for load in row) for row in acting))
    position = {case: index for index, case in enumerate(used)}
    found: dict[tuple[object, ...], tuple[int, str, NDArray[np.float64]]] = {}
    for row, row_loads in enumerate(acting):
        labels = [cells(column)[row] for name, column in carried.columns.items() if name != "combination"]
        for picked in product(*(choices[load] for load in row_loads)):
            vector = np.zeros(len(used))
            for load, choice in zip(row_loads, picked, strict=True):
                indices = [position[case] for case in choice]
                vector[indices] += np.where(unsigned[indices], abs(columns[load][row]), columns[load][row])
            chosen = [_described([c], loads) for load, c in zip(row_loads, picked, strict=True) if choices[load][1:]]
            name = f"{names[row]} with {', '.join(chosen)}" if chosen else names[row]
            found.setdefault((*vector.tolist(), *labels), (row, name, vector))
    rows, titles, vectors = zip(*found.values(), strict=True)
    kept = carried.take(np.array(rows))
    return np.array(vectors), replace(kept, columns={**kept.columns, "combination": objects(titles)})


def _described(choices: Choices, loads: CaseTable) -> str:
    return " or ".join(" + ".join(loads.case_names[case] for case in choice) or "absent" for choice in choices)


def _unused(loads: CaseTable, used: Sequence[int]) -> str:
    rest = [name for case, name in enumerate(loads.case_names) if case not in used]
    return f" Not used: {listed(rest, 200)}." if rest else ""
