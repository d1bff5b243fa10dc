"""Hands a building's ratios of irregularity to asce7/irregularities, with the decisions that depend on them."""

from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.language.scope import qualified
from calcpkg.language.values import Value, objects
from calcpkg.project.consistency.gathering import BUILDING, Project, building_of, is_true
from calcpkg.project.consistency.loads.buildings import (
    EXTREME,
    IRREGULAR,
    OneBuilding,
    buildings,
)
from calcpkg.project.consistency.loads.load_cases import loads_of
from calcpkg.project.consistency.outcomes import SheetCall, Unchecked
from calcpkg.project.consistency.pairing import tag_of
from calcpkg.project.consistency.stated import warning
from calcpkg.project.records import SheetRecord
from calcpkg.structure.configuration import skew
from calcpkg.units.quantity import quantity

_SEVERE = ("D", "E", "F")  # the categories in which these irregularities bar or change anything here
_TABLE = "asce7/irregularity_table"
_TAKE_TIR = ("asce7/system", "asce7/combinations", "analysis/reconciliation")
_CONSEQUENCES = ("orthogonal", "regular", "rho_min", "static_permitted", "height_increase")
_WIND = ("asce7/wind", "asce7/velocity_pressure", "asce7/gust_effect", "asce7/wind_cases")
_SKEW = 1  # degrees
_ROUNDING = 0.01  # of a ratio that is typed


def irregularities(project: Project) -> Iterator[SheetCall | Unchecked]:
    for runs in buildings(project):
        if runs.category is None and (drifts := runs.of("asce7/story_stiffness")):
            yield Unchecked("Soft stories (12.3.3.1), as no block gives the seismic design category.", drifts[0].source)
        if runs.category not in _SEVERE or "asce" not in project.context.editions:
            continue
        year = project.context.editions["asce"].year
        inputs = _torsion(runs, year) | _stories(runs) | (_procedure(runs) if year == 2016 else {})
        if inputs.keys() - {"n_s"}:
            scope = qualified(runs.scope, "irregularities")
            yield SheetCall("asce7/irregularities", scope, {"SDC": runs.category, **inputs}, _last_used(runs).source)


def consequences(project: Project) -> Iterator[SheetCall]:
    """Holds what a table of irregularities calls for against the other sheets, whatever their order and tags."""
    for runs in buildings(project):
        for table in runs.of(_TABLE):
            found = {name: table.values[name] for name in _CONSEQUENCES}
            if used := _in_use(runs, combined=is_true(table, "orthogonal")):
                yield SheetCall(
                    "asce7/irregularity_effects", qualified(tag_of(table), "effects"), found | used, table.source
                )


def _in_use(runs: OneBuilding, *, combined: bool) -> dict[str, Value]:
    used: dict[str, Value] = {}
    if combined and (shares := _numbers(list(filter(_has_earthquake, runs.of("asce7/combinations"))), "f_o")):
        used["f_o"] = quantity(min(shares))
    if factors := runs.of("asce7/redundancy"):
        used["rho"] = quantity(min(_numbers(factors, "rho")))
        used["by_perimeter"] = any(is_true(one, "by_perimeter") and not is_true(one, "by_removal") for one in factors)
    used |= {"static_design": True} if _procedure(runs).get("static_design") else {}
    return used | ({"increased": True} if _is_increased(runs) else {})


def skew_walls(project: Project) -> Iterator[Notice]:
    """A described building shows a nonparallel system even if no block asks."""
    described = [found for run in project.of(BUILDING) if (found := building_of(run))]
    if len(described) != 1 or project.of(_TABLE):
        return
    if (angle := max(map(skew, described[0].building.above_base))) <= _SKEW:
        return
    for record in filter(_has_earthquake, project.of("asce7/combinations")):
        if record.values.get("SDC") not in ("A", "B") and record.number("f_o") == 0:
            message = (
                f"the directions of earthquake are not combined, but a wall at {described[0].places['piers']} is "
                f"{angle:.3g}° from X and Y; set nonparallel = true (ASCE 7 12.5.3)"
            )
            yield warning(record, "nonparallel", "skew_walls", message)


def typed_ratios(project: Project) -> Iterator[Notice]:
    """A ratio that is typed below the one that the project computes."""
    for runs in buildings(project):
        for name, sheet in (("TIR", "asce7/torsion"), ("plane_share", "model/seismic")):
            computed = [(value, record) for record in runs.of(sheet) if (value := record.number(name))]
            for record in runs.of(*_TAKE_TIR, _TABLE) if computed else ():
                typed = None if (given := record.numbers(name)) is None else max(given)
                own = [pair for pair in computed if tag_of(pair[1]) == tag_of(record)]
                value, other = max(own or computed, key=lambda pair: pair[0])
                if typed is not None and typed < value - _ROUNDING:
                    message = f"{name} is {typed:.3g}, but {sheet} finds {value:.3g} at {other.source}"
                    yield warning(record, name, f"low_{name}", message)


def redundancy_left_out(project: Project) -> Iterator[Notice]:
    """Combinations may take 1.0 because the loads include 1.3, so this is only likely to be wrong."""
    for runs in buildings(project):
        extreme = [record for record in runs.of("asce7/torsion", *_TAKE_TIR) if (record.number("TIR") or 0) > EXTREME]
        included = any(record.number("rho_used") == 1.3 for record in runs.runs)
        if not extreme or included or runs.category not in _SEVERE or runs.of("asce7/redundancy"):
            continue
        for record in runs.of("asce7/combinations"):
            if record.number("rho") == 1 and _has_earthquake(record):
                message = (
                    f"rho is 1.0, though the torsional irregularity at {extreme[0].place('TIR')} is extreme and no "
                    "rho_used shows that the loads include 1.3 (ASCE 7 12.3.4.2)"
                )
                yield warning(record, "rho", "rho_with_torsion", message)


def earthquake_left_out(project: Project) -> Iterator[Notice]:
    """Gravity and wind may have a table of their own, so the project's tables are taken together."""
    for runs in buildings(project):
        tables = [record for record in runs.of("asce7/combinations") if record.values.get("loads") is not None]
        if not tables:
            continue
        loads = {load for record in tables for load in loads_of(record)}
        if runs.category != "A" and not any(map(_has_earthquake, tables)):
            message = f"no combination has an earthquake, in Seismic Design Category {runs.category} (ASCE 7 2.3.6)"
            yield warning(tables[0], "loads", "no_earthquake", message)
        elif loads & {"E_x", "E_y"}:
            for record in runs.of("model/seismic"):
                if (load := f"E_{str(record.values.get('direction')).lower()}") not in loads:
                    message = f"no combination has {load}, the earthquake that is analyzed at {record.source}"
                    yield warning(tables[0], "loads", f"no_{load}", message)
        if "L" not in loads and (live := [r for r in runs.of("model/gravity") if r.number("P_L")]):
            message = f"no combination has the live load that is found at {live[0].source}"
            yield warning(tables[0], "loads", "no_live_load", message)


def _has_earthquake(record: SheetRecord) -> bool:
    return any(load.startswith("E") for load in loads_of(record))


def _last_used(runs: OneBuilding) -> SheetRecord:
    return [
        record for record in runs.runs if record.sheet.startswith(("asce7/", "analysis/")) and record.sheet not in _WIND
    ][-1]


def _numbers(records: list[SheetRecord], name: str) -> list[float]:
    return [value for record in records if (value := record.number(name)) is not None]


def _by_direction(values: list[float]) -> Value:
    return quantity(values if len(values) > 1 else values[0])


def _torsion(runs: OneBuilding, year: int) -> dict[str, Value]:
    ratios = _numbers(runs.of("asce7/torsion"), "TIR")
    if (typed := max(_numbers(runs.of(*_TAKE_TIR), "TIR"), default=0)) > max(ratios, default=0) + _ROUNDING:
        ratios.append(typed)
    inputs: dict[str, Value] = {"TIR": _by_direction(ratios)} if ratios else {}
    if _is_increased(runs):
        shares = _numbers(runs.of("model/seismic"), "plane_share")
        inputs |= {"increased": True} if runs.of("asce7/torsion") else {}
        inputs |= {"plane_share": quantity(max(shares))} if shares else {}
    if max(ratios, default=0) <= IRREGULAR:
        return inputs
    reduced = [r for r in runs.of("asce7/redundancy") if r.number("rho") == 1 and not _is_exempt(r, runs, year)]
    if reduced:
        inputs |= {"rho": quantity(1.0), "by_removal": all(is_true(record, "by_removal") for record in reduced)}
    shares = _numbers([record for record in runs.of("asce7/combinations") if _has_earthquake(record)], "f_o")
    return inputs | ({"f_o": quantity(min(shares))} if shares and year == 2022 else {})


def _is_increased(runs: OneBuilding) -> bool:
    """Whether a height limit was increased by 12.2.5.4."""
    return any((one.number("h_max") or 0) > (one.number("h_table") or np.inf) for one in runs.of("asce7/system"))


def _is_exempt(redundancy: SheetRecord, runs: OneBuilding, year: int) -> bool:
    """Under ASCE 7-22, extreme torsion in one direction leaves the other its own factor."""
    own = _numbers([r for r in runs.of("asce7/torsion") if tag_of(r) == tag_of(redundancy)], "TIR")
    return year == 2022 and is_true(redundancy, "by_removal") and max(own, default=np.inf) <= EXTREME


def _stories(runs: OneBuilding) -> dict[str, Value]:
    stiffness = runs.of("asce7/story_stiffness")
    with_shears = [record for record in stiffness if record.number("r_K1") is not None]
    inputs: dict[str, Value] = {}
    if with_shears:
        inputs |= {name: _by_direction(_numbers(with_shears, name)) for name in ("r_Delta", "r_K1", "r_K3")}
    if len(with_shears) > 1:
        inputs["case"] = objects([tag_of(record) for record in with_shears])
    if others := _numbers([record for record in stiffness if record not in with_shears], "r_Delta"):
        inputs["r_other"] = quantity(max(others))
    if weights := _numbers(runs.of("asce7/story_forces"), "r_w"):
        inputs["r_w"] = quantity(max(weights))
    if counts := _numbers([*stiffness, *runs.of("asce7/story_forces", "asce7/torsion")], "n_s"):
        inputs["n_s"] = quantity(max(counts))
    return inputs


def _procedure(runs: OneBuilding) -> dict[str, Value]:
    """The base shears that no modal analysis is scaled to. Only `V_used` says for certain that the design is static."""
    static = [r for r in runs.typed("asce7/base_shear") if not (is_true(r, "for_drift") or _is_scaled_to(r, runs))]
    stated = [record for record in static if record.number("V_used")]
    likely = static if runs.typed("asce7/story_forces") and not runs.of("model/seismic") else []
    if not (found := stated or likely):
        return {}
    longest = max(found, key=lambda record: record.number("T") or 0)
    return {name: longest.values.get(name) for name in ("S_DS", "S_D1", "I_e", "h_n", "T")} | {
        "static_design": bool(stated)
    }


def _is_scaled_to(base: SheetRecord, runs: OneBuilding) -> bool:
    """A modal analysis serves every direction, unless it has one value and the tag of another base shear."""
    others = {tag_of(r) for r in runs.typed("asce7/base_shear") if not is_true(r, "for_drift")} - {tag_of(base)}
    return any(
        tag_of(modal) not in others or modal.number("V_t") is None for modal in runs.typed("asce7/modal_scaling")
    )


RULES = (
    irregularities,
    consequences,
    skew_walls,
    typed_ratios,
    redundancy_left_out,
    earthquake_left_out,
)
