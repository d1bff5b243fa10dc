"""Every member and force that a project combines must reach a check."""

from collections.abc import Iterator

from calcpkg.errors import Notice
from calcpkg.language.values import cells
from calcpkg.library.forces.records import AssignmentRecord, CombinationRecord
from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.member import MOMENTS, SHEARS, CheckedMember, MemberRecord
from calcpkg.project.consistency.outcomes import Outcome, Unchecked
from calcpkg.project.consistency.places import (
    KINDS,
    Place,
    Places,
    checked_members,
    places_of,
    received,
)
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.readers.names import folded

# For each kind of member and force: the columns of the combined forces, and the inputs that take them.
_FORCES: dict[str, dict[str, tuple[tuple[str, ...], tuple[str, ...]]]] = {
    "pier": {
        "shear": (("V_x", "V_y"), SHEARS),
        "moment": (("M_x", "M_y"), MOMENTS),
        "axial force": (("P",), ("P_u",)),
        "torsion": (("T",), ("T_u",)),
    },
    "spandrel": {"shear": (("V",), ("V_u",)), "moment": (("M",), ("M_u",))},
}
_SINGLE_MEMBER_SHEETS = {
    "pier": ("aci318/wall", "aci318/general_wall", "aci318/wall_pier", "aci318/ordinary_wall"),
    "spandrel": ("aci318/coupling_beam", "aci318/frame_coupling_beam", "aci318/beam"),
}
_ROUNDING = 0.99
_MINOR = 0.1  # a component below this share of the other one is secondary


def _combined(project: Project, kind: str) -> list[Places]:
    found = (places_of(record.combined, project) for record in project.records(CombinationRecord))
    return [places for places in found if places and places.kind == kind]


def members_without_checks(project: Project) -> Iterator[Outcome]:
    """A filter between `assign` and the schedule can drop a story without a word."""
    assignments = project.records(AssignmentRecord)
    excluded = {place for record in assignments for place in record.excluded}
    designed = [places for record in assignments if (places := places_of(record.assigned, project))]
    for kind in KINDS:
        if not (checked := checked_members(project, kind)):
            continue
        schedule = next(iter(checked.values()))[0].record
        known = checked.keys() | excluded
        # Single blocks may be the checks of the rest.
        if not any(run.sheet in _SINGLE_MEMBER_SHEETS[kind] for run in project.records(SheetRecord)):
            for places in designed:
                if places.kind == kind and (dropped := [place for place in places.names if place not in known]):
                    message = f"no schedule checks {places.described(dropped)}, though assign gave forces and a design"
                    hint = "to leave a member out, name it in assign(..., exclude=[...])"
                    yield Notice(f"{message}; {hint}", schedule.source, "member_not_checked", schedule.scope)
                    known |= set(dropped)
        for places in _combined(project, kind):
            if dropped := [place for place in places.names if place not in known]:
                yield Unchecked(f"The {kind}s that are in no schedule: {places.described(dropped)}.", schedule.source)


def forces_left_out(project: Project) -> Iterator[Outcome]:
    """A sheet that gets less than the combinations gave: a column not handed over, a typed factor, or filtered rows."""
    for kind in KINDS:
        tables, checked = _combined(project, kind), checked_members(project, kind)
        for force, (columns, inputs) in _FORCES[kind].items():
            short: dict[tuple[MemberRecord, bool], list[tuple[Place, float]]] = {}
            for place, offered in _least_offered(tables, columns).items():
                if place in checked and _is_turned(checked[place][0]):
                    continue
                if place in checked and (given := received(checked[place], inputs, offered)):
                    for is_main, share in _shortfalls(force, checked[place][0], offered, given):
                        short.setdefault((checked[place][0].record, is_main), []).append((place, share))
            for (schedule, is_main), found in short.items():
                names = next(places for places in tables if found[0][0] in places.names)
                which = names.described(dict.fromkeys(place for place, _ in found if place in names.names))
                if is_main:
                    least = min(share for _, share in found)
                    amount = f"as little as {least:.0%}" if least else "none"
                    message = f"the sheet gets {amount} of the combined {' or '.join(columns)}, for {which}"
                    yield Notice(message, schedule.source, f"{force.replace(' ', '_')}_left_out", schedule.scope)
                else:
                    what = force if force == "torsion" else f"{force} in the weak direction"
                    yield Unchecked(f"The {what} of {which}, which the sheet is not given in full.", schedule.source)


def _is_turned(member: CheckedMember) -> bool:
    """Whether building/walls turned its forces out of the plan's axes, so that their parts cannot be compared."""
    record = member.record
    turn = record.table.columns.get("turn") if isinstance(record, ScheduleRecord) and record.within else None
    return (
        isinstance(record, ScheduleRecord)
        and turn is not None
        and cells(turn)[record.members.rows[member.index][0]] != 0
    )


def _least_offered(tables: list[Places], columns: tuple[str, ...]) -> dict[Place, tuple[float, ...]]:
    """A project may combine a member's forces twice, for strength and for another purpose, so the lesser counts."""
    offered: dict[Place, tuple[float, ...]] = {}
    for places in tables:
        peaks = [places.peaks(column) for column in columns]
        for place in places.names:
            own = tuple(peak[place] for peak in peaks)
            offered[place] = min(offered.get(place, own), own, key=max)
    return offered


def _shortfalls(
    force: str, member: CheckedMember, offered: tuple[float, ...], given: list[float]
) -> Iterator[tuple[bool, float]]:
    """For each component that falls short: whether the member is there to resist it, and the share that it got."""
    for size, got in zip(offered, given, strict=True):
        if got < _ROUNDING * size:
            is_main = size == max(offered) or (not member.is_planar and size > _MINOR * max(offered))
            yield is_main and force != "torsion", got / size


def unequal_factors(project: Project) -> Iterator[Outcome]:
    """A spectrum case that is scaled up for the piers must be for the spandrels too."""
    factors: dict[tuple[str, str], float] = {}
    records = [(r, places.kind) for r in project.records(CombinationRecord) if (places := places_of(r.cases, project))]
    for record, kind in records:
        for earthquake in record.earthquakes:
            key = kind, folded(" + ".join(earthquake.cases))
            factors[key] = max(factors.get(key, 0), earthquake.factor)
    for record, kind in records:
        for earthquake in record.earthquakes if kind == "spandrel" else ():
            name = " + ".join(earthquake.cases)
            own, of_piers = factors["spandrel", folded(name)], factors.get(("pier", folded(name)), 0)
            if own < _ROUNDING * of_piers:
                message = f"{name} has a factor of {own:.3g} for the spandrels, but of {of_piers:.3g} for the piers"
                yield Notice(message, record.cases.source, "unequal_factors")


RULES = (members_without_checks, forces_left_out, unequal_factors)
