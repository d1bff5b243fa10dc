"""The rows of forces that a member is given, against the project's load combinations and its analysis."""

import re
from collections.abc import Iterator

import numpy as np

from calcpkg.errors import Notice
from calcpkg.language.values import Table, cells
from calcpkg.library.forces.records import CombinationRecord
from calcpkg.project.consistency.gathering import COMBINATIONS, Project, cached
from calcpkg.project.consistency.member import MOMENTS, SHEARS
from calcpkg.project.consistency.members.faults import Fault, cited, member_rule, shown
from calcpkg.project.consistency.members.identity import BEAMS, WALLS, DesignedMember, force_tables, typed_members
from calcpkg.project.consistency.places import Place, Places, numbers
from calcpkg.project.consistency.stated import ROUNDING, agree, cite
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.readers.etabs.load_names import factors_by_name
from calcpkg.readers.names import folded, listed

_DEAD_FACTOR = re.compile(r"(?<![\w.])(\d\.\d+) ?\*? ?DL?(?![a-z])", re.IGNORECASE)  # in a name such as 1.44D + L + E
_ROW_NAME = re.compile(r"( \([^()]*\))?(, (Top|Bottom))?$")  # what `combine` adds to the name of a combination
_LEAST_DEAD = "so the combination with the least dead load seems to be missing (ASCE 7 2.3.6)"
_TYPED = 1.3  # typed loads may be rounded, or have the earthquake with the sign that governs alone
_COPIED = 0.95  # a block may have the forces of one end of a story only


@cached
def _same_members(project: Project) -> list[list[DesignedMember]]:
    """A project may give one member's combinations to several blocks, or to several runs of a schedule."""
    found: dict[object, list[DesignedMember]] = {}
    for one in typed_members(project, *WALLS, *BEAMS):
        unnamed = one.outline or one, one.number("z"), one.number("h_w")
        found.setdefault((one.kind, one.places if one.name and one.story else unnamed), []).append(one)
    return list(found.values())


def _combined(project: Project, kind: str) -> list[Places]:
    made = [record.combined for record in project.records(CombinationRecord)]
    return [places for places in force_tables(project, kind) if any(places.table is table for table in made)]


@cached
def _least_axial_loads(project: Project) -> dict[Place, float]:
    """Where a pier's forces are combined twice, the combinations that ask less count."""
    found: dict[Place, float] = {}
    for places in _combined(project, "pier"):
        least = np.full(len(places.names), np.inf)
        np.minimum.at(least, places.codes, numbers(places.table, "P"))
        found |= {place: max(size, found.get(place, size)) for place, size in zip(places.names, least, strict=True)}
    return found


@member_rule
def least_dead_load(project: Project) -> Iterator[Fault]:
    """Less compression means less strength in flexure and in sliding."""
    for walls in _same_members(project):
        loads = [rows for wall in walls if wall.kind == "pier" and (rows := wall.rows("P_u")) is not None]
        if loads and (reason := _lacks_uplift(project, walls, min(map(np.min, loads)), max(map(np.max, loads)))):
            yield Fault(walls[0], "P_u", f"{reason}, {_LEAST_DEAD}", "least_dead_load_left_out")


def _lacks_uplift(project: Project, walls: list[DesignedMember], least: float, greatest: float) -> str:
    combined = [_least_axial_loads(project).get(place) for place in walls[0].places]
    offered = max((size for size in combined if size is not None), default=0)
    # The top of a story has a little less than its bottom, and a block may leave it out.
    if combined and None not in combined and least > offered + 0.1 * abs(greatest):
        own, theirs = shown(project, least, "N"), shown(project, offered, "N")
        return f"the least P_u is {own}, but the combined forces go down to {theirs}"
    factors = [_dead_factors(project, tuple(names)) for wall in walls if (names := wall.rows("case")) is not None]
    if len(factors) == len(walls) and None not in factors:
        lightest = min(filter(None, factors), default=0)
        return f"no combination that is named in case has less than {lightest:g} D" * (lightest > 1)
    # The earthquake acts both ways, so it only widens the range that the dead load's two factors give.
    spans = [
        (low / high, run)
        for run in _seismic_combinations(project)
        if (low := run.number("f_Dmin")) and (high := run.number("f_Dmax"))
    ]
    span = max(spans, key=lambda pair: pair[0], default=None)
    if span and least > min(_TYPED * span[0], 0.8) * greatest > 0:
        return (
            f"the least P_u is {least / greatest:.0%} of the greatest, but the factors on the dead load in "
            f"{cite(span[1])} go down to {span[0]:.0%} of theirs"
        )
    return ""


@cached
def _seismic_combinations(project: Project) -> list[SheetRecord]:
    return [
        run for run in project.of(COMBINATIONS) if any(load[0] == "E" for load in cells(run.values.get("loads")).flat)
    ]


@cached
def _dead_factors(project: Project, names: tuple[object, ...]) -> float | None:
    """The least factor on the dead load in these names; None unless each states just one."""
    found = [_DEAD_FACTOR.findall(str(name)) for name in names]
    return min(float(own[0]) for own in found) if all(len(own) == 1 for own in found) else None


@cached
def _kinds_by_name(project: Project) -> dict[str, str]:
    found: dict[str, str] = {}
    for run in project.of(COMBINATIONS):
        if isinstance(table := run.values.get("factors"), Table) and {"combination", "kind"} <= table.columns.keys():
            found |= zip(map(folded, cells(table.columns["combination"])), cells(table.columns["kind"]), strict=True)
    return found


@member_rule
def seismic_rows(project: Project) -> Iterator[Fault]:
    """Only the rows that are marked seismic are amplified, and they set the overstrength and the hinge."""
    for wall in typed_members(project):
        marks, names = wall.rows("seismic"), wall.rows("case")
        if marks is None:
            continue
        if isinstance(wall.record, ScheduleRecord) and "kind" in wall.record.table.columns:
            kinds = cells(wall.record.table.columns["kind"])[wall.record.members.rows[wall.index]]
        else:
            kinds = np.array(
                [_kinds_by_name(project).get(folded(name), "") for name in (() if names is None else names)], object
            )
        if not len(kinds) or len(marks) not in (1, len(kinds)):
            continue
        wrong = np.where(marks, (kinds == "gravity") | (kinds == "wind"), kinds == "seismic")
        if wrong.any():
            row = int(wrong.argmax())
            name = names[row] if names is not None and len(names) == len(kinds) else f"row {row + 1}"
            message = f'seismic is {str(kinds[row] != "seismic").lower()} for {name}, whose kind is "{kinds[row]}"'
            yield Fault(wall, "seismic", f'{message}; in a schedule, write seismic = kind == "seismic"')


@member_rule
def gravity_as_seismic(project: Project) -> Iterator[Fault]:
    """A wall takes every row as seismic unless it is told otherwise, and then amplifies a gravity load's shear."""
    for wall in typed_members(project, *WALLS):
        marks, names = wall.rows("seismic"), wall.rows("case")
        shears = [np.abs(rows) for name in SHEARS if (rows := wall.rows(name)) is not None]
        shears = [rows for rows in shears if names is not None and len(rows) == len(names) > 1 and rows.any()]
        if names is None or not shears or (marks is not None and not marks.all()):
            continue
        name = str(names[max(shears, key=np.max).argmax()])
        loads = factors_by_name(_ROW_NAME.sub("", name))
        if loads and not loads.keys() & {"seismic", "wind"}:
            message = f"{name} has the largest shear and is amplified as seismic, but is named as gravity alone"
            hint = "give seismic, or take the forces from combine(etabs_results(...)), whose rows have it"
            yield Fault(wall, "seismic", f"{message}; {hint}", "gravity_as_seismic")


@member_rule
def forces_of_single_blocks(project: Project) -> Iterator[Fault]:
    """A block that names its member, or has its forces, must have the largest of them."""
    for members in _same_members(project):
        first = members[0]
        if not isinstance(first.record, SheetRecord) or not (first.is_planar or first.record.sheet == WALLS[0]):
            continue
        forces = {"shear": (SHEARS, ("V_x", "V_y", "V")), "moment": (MOMENTS, ("M_x", "M_y") * (first.kind == "pier"))}
        for force, (inputs, columns) in forces.items():
            given = max(one.peak(name) or 0 for one in members for name in inputs)
            offered = [
                (
                    max((_peaks(project, places, column)[place] for column in columns), default=0),
                    places.described([place]),
                )
                for places in _combined(project, first.kind)
                for place in first.places
                if place in places.names
            ]
            if offered and given < _COPIED * (least := min(offered))[0]:
                message = f"the sheet gets {given / least[0]:.0%} of the combined {force} of {least[1]}"
                others = [
                    f"{name.upper()} at {story.upper()}"
                    for story, name in first.forces_of
                    if (story, name) not in first.places
                ]
                hint = f"; its forces are those of {listed(others, 3)}" * bool(others)
                yield Fault(
                    first, max(inputs, key=lambda name: first.peak(name) or 0), message + hint, f"{force}_left_out"
                )
                break


@cached
def _peaks(project: Project, places: Places, column: str) -> dict[Place, float]:
    return places.peaks(column)


@member_rule
def handed_on(project: Project) -> Iterator[Fault]:
    """A project that runs the parts of a wall's design in separate blocks must give each what the last one found."""
    demands = typed_members(project, "aci318/wall_design_shear")
    for member in typed_members(project, "aci318/wall_shear", "aci318/wall_sliding") if demands else ():
        V_e = member.peak("V_e")
        amplified = [(one, (one.number("k_v") or 1) * (V_e or 0)) for one in demands if agree(one.peak("V_u"), V_e)]
        is_design = any(agree((one.number("k_v") or 1) * (one.peak("V_u") or 0), V_e) for one in demands)
        if V_e and amplified and not is_design and amplified[0][1] > (1 + ROUNDING) * V_e:
            demand, design = amplified[0]
            own, theirs = shown(project, V_e, "N"), shown(project, design, "N")
            message = f"V_e = {own} is the factored shear that {cited(demand)} amplifies to {theirs}"
            yield Fault(member, "V_e", f"{message} (ACI 318 18.10.3.1)")


def earthquake_factors(project: Project) -> Iterator[Notice]:
    """The whole earthquake acts with the least dead load and with the greatest. A project's tables count together."""
    records = [record for record in project.records(CombinationRecord) if record.factors]
    rows = [row for record in records for row in record.factors]
    light, heavy = ([row for row in rows if (row.dead < 1) == is_light] for is_light in (True, False))
    source = records[0].cases.source if records else None
    if heavy and not light and _dead_factors(project, tuple(row.name for row in heavy)) is None:  # else by its names
        message = f"no seismic combination has less than {min(row.dead for row in heavy):g} D, {_LEAST_DEAD}"
        yield Notice(message, source, "least_dead_load_left_out")
    for own, others, which in ((light, heavy, "least"), (heavy, light, "greatest")) if light and heavy else ():
        for load in dict.fromkeys(load for row in others for load in row.earthquakes):
            # Where it leads in a combination, and is no share of the orthogonal rule.
            leading = [row for row in others if row.earthquakes.get(load, 0) == max(row.earthquakes.values())]
            least = min(leading, key=lambda row: row.earthquakes[load], default=None)
            largest = max(row.earthquakes.get(load, 0) for row in own)
            if least and largest < _COPIED * least.earthquakes[load]:
                message = (
                    f"with the {which} dead load, the factor on {load} is at most {largest:g}, but it is "
                    f"{least.earthquakes[load]:g} in {least.name} (ASCE 7 2.3.6)"
                )
                yield Notice(message, source, "earthquake_factor_differs")


RULES = (earthquake_factors, least_dead_load, seismic_rows, gravity_as_seismic, forces_of_single_blocks, handed_on)
