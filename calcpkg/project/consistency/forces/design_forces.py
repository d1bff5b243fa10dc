"""Ties the forces that the piers are checked for to the base shear that the project requires.

For each direction, the base shear of the analysis is found from the export's story forces, or else by adding up its
piers' shears. It is multiplied by every factor that the project applies between the export and the piers' checks. The
product must reach the required base shear, times the redundancy factor. A sum of piers can fall short because the
export lacks some, so a shortfall fails a check only where something shows that the export is whole.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from calcpkg.errors import Notice, Source
from calcpkg.language.values import Value, cells
from calcpkg.library.building.values import BuildingValue
from calcpkg.project.consistency.forces.pier_shears import DesignShear, design_shears
from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.member import SHEARS, CheckedMember
from calcpkg.project.consistency.outcomes import Outcome, SheetCall, Unchecked
from calcpkg.project.consistency.pairing import direction_in, direction_of
from calcpkg.project.consistency.places import Place, analysis_tables, checked_members, places_of
from calcpkg.project.records import SheetRecord
from calcpkg.readers.names import folded
from calcpkg.units.formats import format_quantity
from calcpkg.units.quantity import Quantity, quantity

_WHOLE_WALLS = ("aci318/wall", "aci318/general_wall")
_OF_ANALYSIS = "analysis/direction"
_ROUNDING = 0.99  # as in the sheet
_WALLS_ALONE = 0.9  # columns and slabs take the rest of a model's shear
_WALLS_IN_A_DUAL_SYSTEM = 0.5
_ACROSS = 0.25  # a base shear under this share of the largest is what an earthquake gives across its own direction


@dataclass(frozen=True)
class _Required:
    direction: str | None  # "X", "Y", or None if the project does not say
    V: float
    V_t: float | None  # the modal base shear before scaling
    W: float | None
    source: Source


def design_base_shear(project: Project) -> Iterator[Outcome]:
    required, checked = list(_required(project)), checked_members(project, "pier")
    if not required:
        return
    rho = _redundancy(project)
    best = _largest_shears(project, checked)
    if not best:
        yield from _typed_forces(project, checked, min(required, key=lambda one: one.V))
        return
    for one in required:
        if one.direction and one.direction not in best:
            yield Unchecked(f"The earthquake along {one.direction}, which no pier is checked for.", one.source)
    strongest = max(best, key=lambda direction: best[direction].V_E)
    for direction, shear in best.items():
        own = [one for one in required if one.direction == direction]
        # A base shear without a direction serves at least one, and the other may well have a smaller one.
        is_sure = bool(own) or direction == strongest
        own = own or [one for one in required if one.direction is None]
        if own and (is_sure or shear.V_E != best[strongest].V_E):
            # Piers of unknown direction stand along the one that loads them more.
            has_walls = True if shear.has_walls is None and direction == strongest else shear.has_walls
            yield from _compare(project, direction, replace(shear, has_walls=has_walls), own, rho, is_sure=is_sure)


def _required(project: Project) -> Iterator[_Required]:
    for run in project.of(_OF_ANALYSIS):
        if V := run.number("V"):
            yield _Required(str(run.values["direction"]), V, None, run.number("W"), run.source)
    directions = {run.scope: run.values.get("direction") for run in project.of("model/seismic")}
    for run in project.of("asce7/base_shear", "asce7/modal_scaling"):
        shears, modal, names = run.numbers("V"), run.numbers("V_t"), np.atleast_1d(cells(run.values.get("case")))
        if shears is None or run.values.get("for_drift") is True or _OF_ANALYSIS in run.within:
            continue
        stated = directions.get(run.scope.rpartition(".")[0])
        direction = stated if isinstance(stated, str) else direction_of(run)
        for V, V_t, name in np.broadcast(shears, np.nan if modal is None else modal, names):
            own = direction_in(str(name)) or direction
            yield _Required(own, V, None if np.isnan(V_t) else V_t, run.number("W"), run.source)


def _redundancy(project: Project) -> float:
    """The combinations have a factor of 1 if the load cases include it, so the sheet that finds it comes first."""
    for sheet in ("asce7/redundancy", "asce7/combinations", "analysis/reconciliation"):
        if found := [rho for run in project.of(sheet) if (rho := run.number("rho"))]:
            return min(found)
    return 1.0


def _compare(
    project: Project, direction: str, shear: DesignShear, required: list[_Required], rho: float, *, is_sure: bool
) -> Iterator[Outcome]:
    least, source = min(required, key=lambda one: one.V), shear.schedule.source
    share = shear.V_E / (rho * least.V)
    is_dual = _is_dual(project)
    usual = _WALLS_IN_A_DUAL_SYSTEM if is_dual else _WALLS_ALONE
    weight = min((one.W for one in required if one.W), default=np.inf)
    has_every_pier = _has_every_pier(project, shear.places)
    is_whole = (
        shear.is_total
        or any(one.V_t and one.V_t < _ROUNDING * one.V and abs(shear.V_0 / one.V_t - 1) < 0.03 for one in required)
        or (share < usual and has_every_pier)
        or (shear.has_walls and _is_implausible(share, shear.gravity / weight))
    )
    if share >= _ROUNDING or (is_whole and is_sure and shear.has_walls is not False):
        inputs: dict[str, Value] = {
            "direction": direction,
            "load_case": shear.cases,
            "from_piers": not shear.is_total,
            "V": _force(least.V),
            "rho": Quantity(rho),
            "V_0": _force(shear.V_0),
            "k": Quantity(shear.k),
        }
        yield SheetCall("asce7/design_base_shear", f"design_forces.{direction}", inputs, source)
        return
    found, needed = (format_quantity(_force(V), project.context.style) for V in (shear.V_E, rho * least.V))
    sums = f"the piers' shears from {shear.cases} add up to {found}, which is {share:.0%} of the {needed} required"
    cure = "Story Forces or Base Reactions in the export would tell whether other members carry the rest"
    is_usual = share >= usual and (is_dual or not has_every_pier)
    if is_usual or shear.has_walls is False or (not is_sure and not shear.has_walls):
        yield Unchecked(f"The base shear of the design forces along {direction}: {sums}. {cure}.", source)
    else:
        message = f"along {direction}, {sums} at {least.source}; {cure}"
        yield Notice(message, source, "base_shear_not_reached", f"design_forces.{direction}")


def piers_against_base_shear(project: Project) -> Iterator[Outcome]:
    """The base shear may be right while the table of pier forces is from another run, or in other units."""
    required, checked = list(_required(project)), checked_members(project, "pier")
    totals = [one for what in ("story forces", "base reactions") for one in analysis_tables(project, what)]
    if not (required or any(not one.is_model for one in totals)):
        return
    best = _largest_shears(project, checked)
    largest, is_dual = max((shear.V_E for shear in best.values()), default=0), _is_dual(project)
    weight = min((one.W for one in required if one.W), default=np.inf)
    for direction, shear in best.items():
        usual = _WALLS_IN_A_DUAL_SYSTEM if is_dual else _WALLS_ALONE
        if not shear.is_total or shear.of_piers >= usual * shear.V_0 or _ACROSS * largest > shear.V_E:
            continue
        carried, source = shear.of_piers / shear.V_0, shear.schedule.source
        text = f"the exported piers carry {carried:.1%} of the base shear of {shear.cases} along {direction}"
        is_unlikely = carried < _WALLS_IN_A_DUAL_SYSTEM and not is_dual and not _has_other_piers(project, shear.places)
        has_walls = largest == shear.V_E if shear.has_walls is None else shear.has_walls
        if has_walls and (is_unlikely or _is_implausible(carried, shear.gravity / weight)):
            message = (
                f"{text}; check that the export's tables are from one run, and their units, or export "
                "Pier Section Properties for every pier to show that there are others"
            )
            yield Notice(message, source, "piers_carry_little", f"design_forces.{direction}")
        else:
            yield Unchecked(f"The members that carry the rest of the earthquake: {text}.", source)


def _largest_shears(project: Project, checked: Mapping[Place, list[CheckedMember]]) -> dict[str, DesignShear]:
    """By direction, where any earthquake reaches a pier."""
    if (key := "largest design shears") not in project.cache:
        found = {direction: design_shears(project, checked, direction) for direction in "XY"}
        project.cache[key] = {axis: max(own, key=lambda shear: shear.V_E) for axis, own in found.items() if own}
    return project.cache[key]


def _is_dual(project: Project) -> bool:
    return any(str(run.values.get("framing")).startswith("dual") for run in project.of("asce7/system"))


def _has_other_piers(project: Project, places: frozenset[Place]) -> bool:
    """Whether the section properties, or a building that the project describes, have walls that the forces lack."""
    listed = [places_of(record.table, project) for record in analysis_tables(project, "pier properties")]
    names = {name for one in listed if one for _, name in one.names}
    lowest = [value.building.above_base[0] for value in project.records(BuildingValue)]
    names |= {folded(pier.name) for story in lowest for pier in story.piers}
    return bool(names - {name for _, name in places}) or any(story.walls for story in lowest)


def _has_every_pier(project: Project, places: frozenset[Place]) -> bool:
    """Whether the forces have all the piers of the lowest story of a building that the project describes."""
    lowest = [value.building.above_base[0] for value in project.records(BuildingValue)]
    return any(all((folded(story.name), folded(pier.name)) in places for pier in story.piers) for story in lowest)


def _is_implausible(share_of_shear: float, share_of_weight: float) -> bool:
    """A wall that holds up a fair part of the building takes a like part of its shear, and usually much more."""
    return share_of_weight >= 0.05 and share_of_shear < share_of_weight / 10


def _typed_forces(
    project: Project, checked: Mapping[Place, list[CheckedMember]], required: _Required
) -> Iterator[Outcome]:
    """Forces that come from no load case can only be held against the weight that the same wall carries."""
    walls = [CheckedMember(run) for run in project.records(SheetRecord) if run.sheet in _WHOLE_WALLS]
    walls += [one for members in checked.values() for one in members]
    for record in {wall.record: None for wall in walls if _lacks_shear(wall, required)}:
        message = (
            f"the wall's share of the base shear at {required.source} is under a tenth of its share of the weight; "
            "check the scale and the units of the forces"
        )
        yield Notice(message, record.source, "implausible_shear", record.scope)
    if walls:
        text = "That the walls' forces come from an analysis with the required base shear, as they have no load cases."
        yield Unchecked(text, walls[0].record.source)


def _lacks_shear(wall: CheckedMember, required: _Required) -> bool:
    shear = max(wall.peak(name) or 0 for name in SHEARS)
    return _is_implausible(shear / required.V, (wall.peak("P_u") or 0) / (required.W or np.inf))


def _force(newtons: float) -> Quantity:
    return quantity(newtons, "N", keep_unit=False)


RULES = (piers_against_base_shear, design_base_shear)
