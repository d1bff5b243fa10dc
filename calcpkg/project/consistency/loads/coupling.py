"""Ductile coupled walls, which must be coupled and in proportion in each direction that takes their R."""

from collections.abc import Iterator, Sequence

import numpy as np

from calcpkg.errors import Notice
from calcpkg.language.values import Value, cells, objects
from calcpkg.library.building.values import BuildingValue, large, plain
from calcpkg.project.consistency.gathering import (
    BASE_SHEAR,
    COMBINATIONS,
    SEISMIC,
    SYSTEM,
    Project,
)
from calcpkg.project.consistency.loads.heights import buildings_for
from calcpkg.project.consistency.loads.systems import needs_coupling
from calcpkg.project.consistency.outcomes import Outcome, SheetCall, Unchecked
from calcpkg.project.consistency.pairing import direction_of, same_direction, tag_of
from calcpkg.project.consistency.stated import cite, warning
from calcpkg.project.records import SheetRecord
from calcpkg.structure.building import Building, Pier
from calcpkg.structure.connections import legs_overlap

_WALL = 2.5  # a leg that is longer than this many thicknesses is a wall, and no column (ACI 318 Table R18.10.1)


def _analyses(project: Project) -> list[SheetRecord]:
    """The runs that use an R; in a project with none, the systems."""
    return project.typed(SEISMIC, BASE_SHEAR) or project.of(SYSTEM)


def _all_ductile(project: Project) -> bool:
    return all(needs_coupling(project, run) for run in _analyses(project))


def _scope(run: SheetRecord, word: str) -> str:
    tag = tag_of(run).partition("[")[0]
    return f"{tag}.{word}" if tag else word


def each_direction(project: Project) -> Iterator[Outcome]:
    if project.year("asce") != 2022:  # the other edition has no such system, and its R is warned of
        return
    judged = set()
    for run in (run for run in _analyses(project) if needs_coupling(project, run)):
        if len(buildings := buildings_for(project, run)) != 1:
            yield from _left_out(project, run)
            continue
        building = buildings[0]
        for direction in _directions(project, run, building.building):
            if (key := (str(building.places["stories"]), direction)) not in judged:
                judged.add(key)
                inputs = {"direction": direction, "R": run.values["R"]} | _coupling(project, building, direction)
                yield SheetCall("coupled/direction", _scope(run, f"coupled_{direction.lower()}"), inputs, run.source)
                yield from _doubts(run, building, direction)


def _left_out(project: Project, run: SheetRecord) -> Iterator[Outcome]:
    """With no building to judge: a project that shows the proportions direction by direction must show both."""
    shown = project.typed("aci318/ductile_coupled_wall")
    if shown and not any(same_direction(run, other) for other in shown):
        axis = str(direction_of(run))
        message = f"this R needs ductile coupled walls along {axis}, but {cite(shown[0])} is for the other direction"
        yield warning(run, "R", f"not_coupled_{axis.lower()}", message)
    else:
        text = "That beams couple the piers in each direction that takes this R, as the building is not described."
        yield Unchecked(text, run.source)


def _directions(project: Project, run: SheetRecord, building: Building) -> list[str]:
    """A run that names no direction stands for both if the project shows so, and else for those that it can."""
    if direction := direction_of(run):
        return [direction]
    loads = {load for other in project.of(COMBINATIONS) for load in cells(other.values.get("loads")).flat}
    scaled = [other.numbers("V_t") for other in project.typed("asce7/modal_scaling")]
    is_two_way = {"E_x", "E_y"} <= loads or any(shears is not None and len(shears) > 1 for shears in scaled)
    if is_two_way and _all_ductile(project):
        return ["X", "Y"]
    return sorted({beam.direction.upper() for story in building.above_base for beam in story.beams}) or ["X"]


def _coupling(project: Project, value: BuildingValue, direction: str) -> dict[str, Value]:
    """The beams along a direction, and the piers that they join."""
    building, axis = value.building, "XY".index(direction)
    rows = [(story, beam) for story in building.above_base for beam in story.beams if beam.direction == "xy"[axis]]
    if not rows or (project.year("aci") or 0) < 2019:
        return {"n_b": plain(len(rows))}
    piers = list(dict.fromkeys(pier for story, beam in rows for pier in story.piers if pier.name in beam.piers))
    walls = {(_height(pier, building), round(pier.box[axis + 2] - pier.box[axis], 9)): None for pier in piers}
    beams = value.beams.take(cells(value.beams.columns["direction"]) == direction)
    return {
        "n_b": plain(len(rows)),
        "h_wcs": large([height for height, _ in walls], "length", value.system),
        "l_w": large([length for _, length in walls], "length", value.system),
        "l_n": beams.columns["l_n"],
        "h": beams.columns["h"],
        "story": objects([story.name for story, _ in rows]),
    }


def _height(pier: Pier, building: Building) -> float:
    """To the top of whatever stands on it, since a wall may change its name on the way up."""
    return next(story.top for story in reversed(building.above_base) if _stands_in(pier, story.piers))


def _stands_in(pier: Pier, others: Sequence[Pier]) -> bool:
    return any(legs_overlap(a, b) for other in others for a in pier.legs for b in other.legs)


def _doubts(run: SheetRecord, value: BuildingValue, direction: str) -> Iterator[Notice]:
    stories, axis = value.building.above_base, direction.lower()
    joined = [
        [pier for beam in story.beams if beam.direction == axis for pier in story.piers if pier.name in beam.piers]
        for story in stories
    ]
    levels, coupled = sum(map(bool, joined)), list({pier: None for piers in joined for pier in piers})
    if not levels:
        return
    if levels < 0.9 * len(stories):
        message = (
            f"only {levels} of the {len(stories)} levels at {value.places['stories']} have coupling beams along "
            f"{direction}; if the others count against the 90% of ACI 318 18.10.9.3(b), this R does not apply"
        )
        yield warning(run, "R", f"levels_not_coupled_{axis}", message)
    walls = [
        pier
        for pier in stories[0].piers
        if any(leg.direction == axis and leg.length > _WALL * leg.thickness for leg in pier.legs)
    ]
    if alone := [pier.name for pier in walls if not _stands_in(pier, coupled)]:
        message = (
            f"no beam along {direction} couples {', '.join(alone)} at {value.places['piers']}; "
            "systems that share a direction take the least of their R (ASCE 7 12.2.3.3)"
        )
        yield warning(run, "R", f"piers_not_coupled_{axis}", message)


def designed_beams(project: Project) -> Iterator[SheetCall]:
    """Where every direction is ductile, so is every coupling beam, whatever sizes the system's sheet was given."""
    analyses = _analyses(project)
    if not analyses or not _all_ductile(project) or (project.year("aci") or 0) < 2019:
        return
    if {direction_of(run) for run in analyses} in ({"X"}, {"Y"}):  # the other direction may have another system
        return
    beams = project.typed("aci318/coupling_beam", "aci318/frame_coupling_beam")
    for beam in sorted(beams, key=_span_to_depth):
        if _span_to_depth(beam) < 2 - 1e-9:
            inputs = {name: beam.values[name] for name in ("l_n", "h")}
            yield SheetCall("coupled/beam_span", _scope(beam, "coupled"), inputs, beam.source)


def _span_to_depth(beam: SheetRecord) -> float:
    l_n, h = beam.number("l_n"), beam.number("h")
    return l_n / h if l_n and h else np.inf


RULES = (each_direction, designed_beams)
