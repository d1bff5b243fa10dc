"""What building/diaphragms asks of a structure: each floor's sections, its lines of walls, and their forces."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Record, Table, Value, cells, objects
from calcpkg.library.building.labels import slab_bars, slab_size
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.records import column_of, keys_of
from calcpkg.library.building.values import BuildingValue, ComputedValue, large, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import excluded_places
from calcpkg.library.forces.results import ResultsValue
from calcpkg.readers.names import folded
from calcpkg.structure.building import Story
from calcpkg.structure.reinforcement import MemberMaterials
from calcpkg.structure.slabs import SlabDesign
from calcpkg.units.quantity import Quantity

if TYPE_CHECKING:
    from calcpkg.analysis.diaphragm import PlateForces
    from calcpkg.library.building.wall_shears import CaseShears
    from calcpkg.structure.plates import CollectorLine, Cuts

# The columns for the fields of PlateForces: that of a unit of inertial force with its unit, then that of the transfer.
_AT_CUTS = {"shear": ("v", "", "V_t", "N"), "moment": ("m", "m", "M_t", "N-m"), "axial": ("n", "", "N_t", "N")}
_AT_WALLS = {
    "line": ("r", "", "R", "N"),
    "flow": ("q", "1/m", "Q", "N/m"),
    "collector": ("p", "", "P", "N"),
    "direct": ("d", "", "D", "N"),
    "gathered": ("g", "", "G", "N"),
}


@dataclass(frozen=True, eq=False)
class _Loaded:
    """A floor under an earthquake along one axis, as the envelope of its load cases."""

    cuts: "Cuts"
    inertial: "PlateForces"
    transfer: "PlateForces"
    gain: float


@dataclass(frozen=True, eq=False)
class DiaphragmValue(ComputedValue):
    """One floor, for a force along one axis. Its walls are those that run along that axis, or most nearly so."""

    kind: ClassVar[str] = "diaphragm"
    building: BuildingValue
    story: Story
    axis: int
    design: SlabDesign
    lines: Sequence["CollectorLine"]  # along both axes
    loaded: Mapping[int, _Loaded]  # by axis

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        return {"cuts": self._cuts, "walls": self._walls}

    def summary(self) -> str:
        return f"floor {self.story.name}, loaded along {'XY'[self.axis]}"

    @property
    def own_lines(self) -> dict[str, "CollectorLine"]:
        """By their names, such as X1, from the south or the west."""
        own = (line for line in self.lines if line.axis == self.axis)
        return {f"{'XY'[self.axis]}{number}": line for number, line in enumerate(own, 1)}

    @property
    def collectors(self) -> dict[str, "CollectorLine"]:
        """Those of its lines that reach beyond their walls, or have a gap between them."""
        return {name: line for name, line in self.own_lines.items() if line.has_collector}

    def _cuts(self) -> Table:
        own, system = self.loaded[self.axis], self.building.system
        cuts, unit = own.cuts, "m" if system == "SI" else "ft"
        lengths = {"at": cuts.at, "B": cuts.depth, "B_n": cuts.net, "l_o": cuts.opening}
        columns: dict[str, Column] = {name: large(one.round(9), "length", system) for name, one in lengths.items()}
        places = (f"{'yx'[self.axis]} = {round(at, 2) + 0:g} {unit}" for at in np.ravel(plain(cuts.at, "m").to(unit)))
        return Table({"place": _distinct(list(places)), **columns, **_columns(own, _AT_CUTS)}, "the sections")

    def _walls(self) -> Table:
        """The columns that end in _o are for the earthquake along the other axis."""
        from calcpkg.analysis.diaphragm import joined_walls

        rows = [(name, line, wall) for name, line in self.own_lines.items() for wall in joined_walls(line)]
        own = np.array([line.axis == self.axis for line in self.lines for _ in joined_walls(line)])
        system = self.building.system
        columns: dict[str, Column] = {
            "place": _distinct([f"{name}/{wall.pier}{' above' * wall.is_above}" for name, _, wall in rows]),
            "b_w": plain([wall.leg.thickness for *_, wall in rows], "m"),
            "l_w": large([wall.span[1] - wall.span[0] for *_, wall in rows], "length", system),
            "l_a": large([line.anchorage(wall.span) for _, line, wall in rows], "length", system),
            "l_j": large([line.contact(wall.span) for _, line, wall in rows], "length", system),
        }
        for axis, ending in ((self.axis, ""), (1 - self.axis, "_o")):
            found = _columns(self.loaded.get(axis, self.loaded[self.axis]), _AT_WALLS)
            columns |= {
                name + ending: one.with_si(cells(one)[own] * (axis in self.loaded)) for name, one in found.items()
            }
        return Table(columns, "the walls")


def _distinct(names: Sequence[str]) -> Column:
    """The report finds a row by its name, so those that share one are numbered."""
    return objects(
        [f"{one} ({names[: row + 1].count(one)})" if names.count(one) > 1 else one for row, one in enumerate(names)]
    )


def _columns(loaded: _Loaded, names: Mapping[str, tuple[str, str, str, str]]) -> dict[str, Quantity]:
    """Rounded, so that a force that statics makes zero is zero."""
    columns = {}
    for field, (inertial, unit, transfer, force_unit) in names.items():
        columns[inertial] = plain(getattr(loaded.inertial, field).round(7), unit)
        columns[transfer] = plain(getattr(loaded.transfer, field).round(0), force_unit)
    return columns


@builtin(private=True)
def earthquake_shears(
    building: BuildingValue, analysis: ResultsValue, axis: int, names: Sequence[str] | None
) -> Record:
    """The `cases` of the earthquake along x (0) or y (1), `V`, their largest shear in each story, and `is_export`."""
    from calcpkg.library.building.wall_shears import earthquake_cases

    stories = building.building.above_base
    cases = earthquake_cases(analysis, names, axis, stories[0])
    shears = [max(case.story_shear(story, axis) for case in cases) for story in stories]
    if bare := [story.name for story, shear in zip(stories, shears, strict=True) if not shear]:
        raise InputError(f"the analysis has no shear along {'XY'[axis]} in story {bare[0]}")
    names_found, is_export = objects([case.name for case in cases]), analysis.results.origin.program == "ETABS"
    return Record({"cases": names_found, "V": plain(shears, "N"), "is_export": is_export})


@builtin(private=True)
def level_weights(building: BuildingValue, analysis: ResultsValue) -> Quantity:
    """The weight of each floor above the base, from the analysis's table of masses."""
    masses = analysis.tables.get("masses")
    weight = masses.field("weight") if masses else None
    known = {}
    if masses and isinstance(weight, Quantity):
        known = dict(zip(map(folded, cells(masses.field("story")).tolist()), cells(weight), strict=True))
    if missing := [story.name for story in building.building.above_base if folded(story.name) not in known]:
        raise InputError(f"the analysis has no mass for {missing[0]}", hint="give w_x, the weight of each floor")
    return plain([known[folded(story.name)] for story in building.building.above_base], "N")


@builtin(private=True)
def floor_diaphragms(
    structure: StructureValue,
    analysis: ResultsValue,
    slabs: Table | Record,
    cases_x: Sequence[str],
    cases_y: Sequence[str],
    eccentricity: float,
    exclude: Sequence[str] | None,
    *,
    context: ProjectContext,
) -> Table:
    """A row for each floor above the base and each direction, with its schedule's keys and its `diaphragm`.

    `reason` says why a floor cannot be checked. `F_a` is the shear that its walls gain there.
    """
    from calcpkg.library.building.schedules import read_slabs

    building = structure.building
    stories = building.building.above_base
    places = [(story.name, direction) for story in stories for direction in "XY"]
    left_out = excluded_places(exclude or (), places, [story.name for story in stories], context)
    if len(left_out) == len(places):
        raise InputError("no floor is left to check")
    designs = read_slabs(building, slabs, left_out, structure.structure.materials, context)
    floors = _analyzed_floors(building, analysis, (tuple(cases_x), tuple(cases_y)), eccentricity)
    rows = []
    for story, (lines, loaded, reasons) in zip(stories, floors, strict=True):
        for axis, direction in enumerate("XY"):
            if (story.name, direction) not in left_out:
                design, materials = designs[story.name, direction]
                rows.append((DiaphragmValue(building, story, axis, design, lines, loaded), materials, reasons[axis]))
    return _table(rows)


@lru_cache(maxsize=1)  # `watch` and `design` come again with other bars in the same building
def _analyzed_floors(
    building: BuildingValue, analysis: ResultsValue, names: tuple[tuple[str, ...], ...], eccentricity: float
) -> list[tuple[list["CollectorLine"], dict[int, _Loaded], list[str]]]:
    from calcpkg.library.building.wall_shears import earthquake_cases

    stories = building.building.above_base
    cases = [earthquake_cases(analysis, own, axis, stories[0]) for axis, own in enumerate(names)]
    pairs = zip(stories, [*stories[1:], None], strict=True)
    return [_analyzed(story, above, cases, eccentricity) for story, above in pairs]


def _analyzed(
    story: Story, above: Story | None, cases: Sequence[Sequence["CaseShears"]], eccentricity: float
) -> tuple[list["CollectorLine"], dict[int, _Loaded], list[str]]:
    """A floor's lines, its forces along each axis that has them, and for each axis why it has none."""
    from calcpkg.analysis.diaphragm import envelope, plate_forces
    from calcpkg.structure.plates import collector_lines, cuts_of, plate_of

    both = {is_above: one for is_above, one in ((False, story), (True, above)) if one}
    if obstacle := _obstacle(story, list(both.values())):
        return [], {}, [obstacle] * 2
    lines, plate, loaded, reasons = collector_lines(story, above), plate_of(story.floor), {}, ["", ""]
    for axis, own in enumerate(cases):
        try:
            if not any(line.axis == axis for line in lines):
                raise InputError(f"it meets no wall along {'XY'[axis]}")
            if loose := [line.walls[0].pier for line in lines if line.axis == axis and not any(line.sides)]:
                raise InputError(f"no slab or beam reaches a leg of {loose[0]}")
            cuts, found = cuts_of(plate, axis, lines), []
            for case in own:
                shears = {(up, *key): V for up, one in both.items() for key, V in case.leg_shears(one, axis).items()}
                found.append(plate_forces(cuts, lines, axis, shears, eccentricity))
        except InputError as error:
            reasons[axis] = error.message
        else:
            inertial, transfer, gains = zip(*found, strict=True)
            loaded[axis] = _Loaded(cuts, envelope(inertial), envelope(transfer), max(map(abs, gains)))
    return lines, loaded, reasons


def _obstacle(story: Story, joined: Sequence[Story]) -> str:
    from calcpkg.structure.plates import plate_of

    if lost := [wall.name for one in joined for wall in one.all_walls if not (wall.placed and wall.legs_known)]:
        return f"the legs or the place of {lost[0]} are not known"
    return "" if plate_of(story.floor).geom_type == "Polygon" else "its openings cut it into pieces"


def _table(rows: Sequence[tuple[DiaphragmValue, MemberMaterials, str]]) -> Table:
    floors, materials, reasons = zip(*rows, strict=True)
    system = floors[0].building.system
    columns: dict[str, Column] = {
        "story": objects([one.story.name for one in floors]),
        "direction": objects(["XY"[one.axis] for one in floors]),
        "size": objects([slab_size(one.story.floor, system) for one in floors]),
        "bars": objects([slab_bars(one.design, system) for one in floors]),
        "diaphragm": objects(floors),
        "reason": objects(reasons),
        "fits": np.array([not reason for reason in reasons]),
        "h": plain([one.story.floor.slab for one in floors], "m"),
        "F_a": plain([one.loaded[one.axis].gain if one.axis in one.loaded else 0 for one in floors], "N"),
    }
    own = [replace(one, f_yt=one.f_yt or one.f_y) for one in materials]
    for records in (own, [one.design.completed(one.story.floor.slab) for one in floors]):
        for name, key in keys_of(type(records[0])).items():
            values = [getattr(record, key.field) for record in records]
            if name != "d_agg" and any(value is not None for value in values):
                columns["f'_c" if name == "f_c" else name] = column_of(values, key.kind)
    return Table(columns, "the floors")


@builtin(private=True)
def wall_gains(building: BuildingValue, floors: Table, direction: str) -> Quantity:
    """For each story above the base, the `F_a` of its floor in a direction, or zero if the table lacks it."""
    places = zip(cells(floors.field("story")), cells(floors.field("direction")), strict=True)
    gains = dict(zip(places, cells(floors.field("F_a")), strict=True))
    return plain([gains.get((story.name, direction), 0) for story in building.building.above_base], "N")


@builtin(private=True)
def has_basement(building: BuildingValue) -> bool:
    """Whether any story lies below the base."""
    return any(story.basement for story in building.building.stories)
