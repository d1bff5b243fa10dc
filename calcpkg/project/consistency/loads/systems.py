"""The seismic force-resisting system: its coefficients, redundancy and stiffness, and the editions that define it."""

from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.language.values import cells
from calcpkg.project.consistency.gathering import (
    BASE_SHEAR,
    BUILDING,
    COMBINATIONS,
    DRIFT,
    MODAL,
    MODES,
    SEISMIC,
    SYSTEM,
    Project,
    building_of,
)
from calcpkg.project.consistency.pairing import direction_of, related, same_subject
from calcpkg.project.consistency.stated import (
    ROUNDING,
    Stated,
    cite,
    differs,
    if_above,
    if_below,
    stated,
    warning,
)
from calcpkg.project.files.settings_file import FILE
from calcpkg.project.records import SheetRecord
from calcpkg.readers.text import decode_text
from calcpkg.readers.toml import parse_toml

_MAX_UNCOUPLED_R = 7

# R and C_d of the concrete wall systems of Table 12.2-1. They serve only to doubt a typed value, never to design.
_SPECIAL = {"bearing wall": (5, 5), "building frame": (6, 5), "dual, special frames": (7, 5.5)}
_WALL_SYSTEMS = ((4, 4), (5, 4.5), (6.5, 5), (7, 5.5), (8, 8))  # the least C_d that goes with each R
# The most that ACI 318 6.6.3.1 gives without a calculation.
_CRACKED = {"k_wall": 0.7, "k_beam": 0.5}


def _systems_for(project: Project, run: SheetRecord) -> list[SheetRecord]:
    return related(run, project.of(SYSTEM), by_direction=True) or project.of(SYSTEM)


def needs_coupling(project: Project, run: SheetRecord) -> bool:
    """Whether the run's R is more than its building may take with uncoupled walls."""
    systems = [run] if run.sheet == SYSTEM else _systems_for(project, run)
    most = _MAX_UNCOUPLED_R
    if systems and all(system.values.get("wall_type") == "ductile coupled" for system in systems):
        most = max(_SPECIAL.get(str(system.values.get("framing")), (most,))[0] for system in systems)
    return (run.number("R") or 0) > most


def response_modification(project: Project) -> Iterator[Notice]:
    greatest = _MAX_UNCOUPLED_R if project.year("asce") == 2016 else 8
    for one in stated(project.typed(BASE_SHEAR, SEISMIC), "R"):
        if systems := _systems_for(project, one.run):
            yield from if_above(project.context, one, stated(systems, "R"))
        elif one.size > greatest:
            message = f"{one.text(project.context)}, but no concrete wall system of ASCE 7-16 has more than {greatest}"
            yield warning(one.run, "R", "R_differs", f"{message} (Table 12.2-1)")


def deflection_amplification(project: Project) -> Iterator[Notice]:
    """C_d must be that of a system which also allows the R of the same direction."""
    context, analyses = project.context, project.typed(BASE_SHEAR, SEISMIC)
    for one in stated(project.typed(DRIFT, SEISMIC), "C_d"):
        own = [one.run] if one.run.sheet == SEISMIC else related(one.run, analyses, by_direction=True)
        R = min(stated(own, "R"), key=lambda other: other.size, default=None)
        if systems := _systems_for(project, one.run):
            allowing = [system for system in systems if R and R.size <= (system.number("R") or 0)] or systems
            yield from if_below(context, one, [_least_C_d(other, R) for other in stated(allowing, "C_d")])
        elif R and one.size < (least := min(C_d for most, C_d in _WALL_SYSTEMS if R.size <= most or most == 8)):
            yield differs(context, one, R, f"walls with that R have C_d = {least} at least (ASCE 7 Table 12.2-1)")


def _least_C_d(C_d: Stated, R: Stated | None) -> Stated:
    """Ductile coupled walls are special walls too, and a direction may be designed as such."""
    system = C_d.run.values
    special = _SPECIAL.get(str(system.get("framing"))) if system.get("wall_type") == "ductile coupled" else None
    return C_d.resized(special[1], "C_d as special walls") if special and R and R.size <= special[0] else C_d


def overstrength(project: Project) -> Iterator[Notice]:
    """A low value lessens a wall pier's design shear, and a high one raises the limit on the stability coefficient."""
    for one in stated(project.typed("aci318/", "building/"), "Omega_0"):
        yield from if_below(project.context, one, stated(project.of(SYSTEM), "Omega_0"))
    for one in stated(project.typed(DRIFT), "Omega_0"):
        yield from if_above(project.context, one, stated(project.of(SYSTEM), "Omega_0"))


def redundancy(project: Project) -> Iterator[Notice]:
    """The factor is either in the combinations or in the forces of the analysis."""
    analyses = [run for run in project.typed(BASE_SHEAR, MODAL) if not run.values.get("for_drift")]
    for one in stated(project.of(COMBINATIONS), "rho"):
        loads = _loads(one.run)
        found = stated(related(one.run, project.of("asce7/redundancy"), by_direction=True), "rho")
        if not found or not loads & {"E", "E_x", "E_y"}:
            continue
        in_both = {"E_x", "E_y"} <= loads and {direction_of(other.run) for other in found} == {"X", "Y"}
        needed = (max if in_both and same_subject(found[0].run, found[-1].run) else min)(found, key=lambda a: a.size)
        scaled = [run for run in related(one.run, analyses, by_direction=True) if _states_its_scale(run)]
        if not (scaled and all(_includes(run, needed.size) for run in scaled)):
            why = "if the earthquake loads include it, give rho_used to asce7/base_shear or asce7/modal_scaling"
            yield from if_below(project.context, one, [needed], why)


def _loads(run: SheetRecord) -> set[str]:
    return set(cells(run.values.get("loads")).ravel().tolist())


def _states_its_scale(run: SheetRecord) -> bool:
    return run.values.get("V_used") is not None or (run.number("rho_used") or 1) > 1


def _includes(run: SheetRecord, rho: float) -> bool:
    used, required = run.numbers("V_used"), run.numbers("V")
    if (run.number("rho_used") or 1) >= rho:
        return True
    return used is not None and required is not None and bool(np.all(used >= (1 - ROUNDING) * rho * required))


def stiffness(project: Project) -> Iterator[Notice]:
    """Gross sections suit wind or a bound on the period, but not a model that gives the seismic drifts."""
    models = project.of(MODES)
    uncracked = {run: _uncracked(run) for run in models}
    for run in models:
        users = [other for other in project.of(SEISMIC) if other.values.get("model") is run.values.get("model")]
        users += project.typed(DRIFT) if all(uncracked.values()) else []
        for one in uncracked[run] if users else ():
            message = (
                f"{one.text(project.context)} is above the {_CRACKED[one.name]} of ACI 318 6.6.3.1, but the drifts of "
                f"{cite(users[0])} need cracked sections (ASCE 7 12.7.3)"
            )
            yield warning(run, one.name, f"{one.name}_uncracked", message)


def _uncracked(run: SheetRecord) -> list[Stated]:
    building = building_of(run)
    has_beams = building is None or any(story.beams for story in building.building.above_base)
    names = ("k_wall", "k_beam") if has_beams else ("k_wall",)
    return [one for name in names for one in stated([run], name) if one.size > _CRACKED[name]]


def framing(project: Project) -> Iterator[Notice]:
    """Without columns the walls carry the floors."""
    buildings = [(run, found.building) for run in project.of(BUILDING) if (found := building_of(run))]
    buildings = [(run, building) for run, building in buildings if building.has_plates]
    if not buildings or any(story.floor.columns for _, building in buildings for story in building.above_base):
        return
    for system in project.of(SYSTEM):
        if (kind := system.values.get("framing")) != "bearing wall":
            message = (
                f"the system is a {kind}, but {cite(buildings[0][0])} has no columns, so its walls are bearing walls"
            )
            yield warning(system, "framing", "framing_differs", message.replace("a dual,", "dual, with"))


def editions(project: Project) -> Iterator[Notice]:
    if (project.year("aci"), project.year("asce")) == (2014, 2022) and project.of("asce7/"):
        toml = parse_toml(decode_text(project.context.read(FILE), FILE), FILE)
        message = (
            f"{project.context.editions['aci'].name} does not go with ASCE 7-22 at {toml.source('codes', 'asce')}, "
            "whose systems rely on the wall rules of ACI 318-19, such as the amplified design shear"
        )
        yield Notice(message, toml.source("codes", "aci"), "editions_differ")


RULES = (
    response_modification,
    deflection_amplification,
    overstrength,
    redundancy,
    stiffness,
    framing,
    editions,
)
