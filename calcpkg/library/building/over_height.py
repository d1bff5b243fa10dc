"""What one story of a pier needs to know of its other stories. Each function takes a table with a row for each."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Lengths
from calcpkg.language.values import Column, Table, Value, cells, like, objects
from calcpkg.library.building.loaded import member_values, places_of, row_numbers, with_forces
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.summaries import story_ranges
from calcpkg.library.building.values import plain
from calcpkg.library.sections.strength import nominal_moment
from calcpkg.section.sides import SideName

# What aci318/wall takes from a critical section, by the name that it has there.
_HANDED_UP = {"Omega_vx": "Omega_vx", "Omega_vy": "Omega_vy", "h_p": "h_p", "special_below": "special_at"}
_LEAST_STRENGTH = 1e3  # N-m. A section that cannot carry its axial load has no moment strength, and fails in flexure.


def _stacks(piers: Table) -> list[NDArray[np.intp]]:
    """The rows of each pier, from its lowest story up. A pier that skips a story counts as two."""
    rows: dict[tuple[str, str], list[int]] = {}
    for row, key in enumerate(zip(cells(piers.field("pier")), cells(piers.field("critical_story")), strict=True)):
        rows.setdefault(key, []).append(row)
    return [np.array(own) for own in rows.values()]


def _critical_rows(piers: Table) -> NDArray[np.intp]:
    """For each row, that of its critical section, or -1 if the table lacks it."""
    z, found = cells(piers.field("z")), np.full(len(piers), -1)
    for own in _stacks(piers):
        found[own] = next(iter(own[z[own] == 0]), -1)
    return found


def _with(piers: Table, columns: dict[str, Column]) -> Table:
    return replace(piers, columns={**piers.columns, **columns})


@builtin(private=True)
def with_flexural_use(piers: Table, forces: Table) -> Table:
    """Adds `r_x` and `r_y`, the largest M_u / M_n of the earthquake combinations along each axis that has legs.

    `r_xcs` and `r_ycs` are those of the pier's critical section, and zero if the table lacks it.
    """
    rows = with_forces(piers, forces.take(cells(forces.field("seismic"))))
    codes, places = places_of(rows, "pier")
    numbers, critical = row_numbers(piers), _critical_rows(piers)
    member = np.array([numbers[place] for place in places], dtype=np.intp)[codes]
    columns: dict[str, Column] = {}
    sides: dict[SideName, str] = {"+x": "M_uy", "+y": "M_ux"}
    for side, moment in sides.items():
        largest, has_legs = np.zeros(len(piers)), cells(rows.field(f"legs_{side[1]}"))
        if has_legs.any():
            section, P, M = (like(rows.field(n), cells(rows.field(n))[has_legs]) for n in ("section", "P_u", moment))
            strength = np.maximum(nominal_moment(section, P, side, "level", M).si, _LEAST_STRENGTH)
            np.maximum.at(largest, member[has_legs], np.abs(M.si) / strength)
        columns |= {f"r_{side[1]}": plain(largest), f"r_{side[1]}cs": plain(np.append(largest, 0)[critical])}
    return _with(piers, columns)


@builtin(private=True)
def in_any_story(piers: Table, condition: Value) -> Column:
    """For each row, whether a condition holds in any story of its pier."""
    values, found = np.broadcast_to(cells(condition), len(piers)), np.zeros(len(piers), bool)
    for own in _stacks(piers):
        found[own] = values[own].any()
    return found


@builtin(private=True)
def with_displacements(piers: Table, structure: StructureValue, x: Lengths | None, y: Lengths | None) -> Table:
    """Adds `delta_ux` and `delta_uy`: the displacements of the top of each `continuous` pier, along its own axes.

    They come from those of every floor, or in a straight line from the roof's. A pier that is turned needs both, and
    takes the root of the sum of the squares of their components.
    """
    floors = [story.top for story in structure.structure.building.above_base]
    top, turn, plan = cells(piers.field("h_top")), cells(piers.field("turn")), []
    for delta in (x, y):
        sizes = np.abs(np.atleast_1d(np.nan if delta is None else delta.si))
        if len(sizes) not in (1, len(floors)):
            message = f"there are {len(sizes)} design displacements for {len(floors)} stories"
            raise InputError(message, hint="or give the roof's")
        plan.append(np.interp(top, [0, *floors[-len(sizes) :]], np.append(0, sizes)) + 0 * sizes[0])
    columns: dict[str, Column] = {}
    for name, along, across in (("delta_ux", *plan), ("delta_uy", *plan[::-1])):
        own = np.where(turn == 0, along, np.hypot(along * np.cos(turn), across * np.sin(turn)))
        columns[name] = plain(np.where(cells(piers.field("continuous")), own, np.nan), "m")
    return _with(piers, columns)


@builtin(private=True)
def with_critical_values(piers: Table, base: Value) -> Table:
    """Adds what the schedule `base` found at each pier's critical section. A cell is empty where it found nothing."""
    critical = Table({"story": piers.field("critical_story"), "pier": piers.field("pier")})
    return _with(piers, {name: member_values(critical, found, base) for name, found in _HANDED_UP.items()})


@builtin(private=True)
def with_hinges(piers: Table, walls: Value) -> Table:
    """Adds `critical`, `critical_above` and `continuous`, from the table of special `walls`."""
    at_base = (cells(piers.field("z")) == 0) & np.isin(cells(piers.field("rules")), ("special wall", "wall pier"))
    critical, above = at_base | cells(member_values(piers, "weaker", walls, False)), np.zeros(len(piers), bool)
    for own in _stacks(piers):
        above[own[:-1]] = critical[own[1:]] & (np.diff(cells(piers.field("level"))[own]) == 1)
    continuous = in_any_story(piers, member_values(piers, "continuous", walls, False))
    return _with(piers, {"critical": critical, "critical_above": above, "continuous": continuous})


@builtin(private=True)
def pier_summary(walls: Table) -> Table:
    """A row for each pier: its heights, whether it is `continuous`, its `weaker` stories, and its flexural use."""
    stacks, z = _stacks(walls), cells(walls.field("z"))
    first = walls.take(np.array([own[0] for own in stacks]))
    names = ("pier", "critical_story", "h_w", "h_wcs", "n_s", "continuous", "r_xcs", "r_ycs")
    columns = {name: first.field(name) for name in names}
    for name in ("r_x", "r_y"):
        columns[name] = plain([cells(walls.field(name))[own][z[own] != 0].max(initial=0) for own in stacks])
    weaker = (walls.take(own[cells(walls.field("weaker"))[own]]) for own in stacks)
    return Table({**columns, "weaker": objects([story_ranges(one) or "none" for one in weaker])}, "the piers")
