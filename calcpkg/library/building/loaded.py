"""Brings the members of a structure and their forces together, for the sheets of a whole building.

A table of members has a row for each story of each pier or spandrel. `with_forces` turns it into the table that a
schedule runs for, which has a row for each combination too.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError, Notice
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Record, Table, Value, cells, like, objects, take
from calcpkg.library.building.labels import pier_size, spandrel_size
from calcpkg.library.building.members import StructureValue
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import excluded_places
from calcpkg.library.forces.records import AssignmentRecord
from calcpkg.library.tables.keys import as_names
from calcpkg.readers.names import encode, folded, group_codes, listed
from calcpkg.units.quantity import Quantity

Place = tuple[str, str]  # the folded names of a story and a member

# The names that the sheets have for the forces.
_INPUTS = {
    "pier": {"P_u": "P", "M_ux": "M_x", "M_uy": "M_y", "V_ux": "V_x", "V_uy": "V_y", "T_u": "T"},
    "spandrel": {"P_u": "P", "M_u": "M", "V_u": "V"},
}
_EARTHQUAKE_PARTS = {"V_Ehx": "V_ux", "V_Ehy": "V_uy"}


@builtin(private=True)
def members_to_check(
    structure: StructureValue,
    kind: Literal["pier", "spandrel"],
    forces: Table | None,
    *,
    exclude: Sequence[str] | None = None,
    context: ProjectContext,
) -> Table:
    """Every member that the building or the forces have, from the lowest story up, less those that are excluded.

    `fault` says why a member cannot be checked, and its other cells may then be empty. Only a member below the base
    may have no fault and no forces: it has `loaded` false, or no row if it has no design either.
    """
    stories = structure.structure.building.stories
    designed = structure.piers if kind == "pier" else structure.all_spandrels
    sizes, loaded = _sizes(structure, kind), _spellings(forces, kind)
    known = {_fold(place) for place in sizes}
    members = [*sizes, *(spelt for place, spelt in loaded.items() if place not in known)]
    order = list({folded(name): name for name in (*(s.name for s in stories), *(s for s, _ in members))}.values())
    left_out = excluded_places(exclude or (), members, order, context)
    basements = {story.name for story in stories if story.basement}
    idle = [one for one in members if one[0] in basements and _fold(one) not in loaded and one not in left_out]
    if idle:
        names = listed(f"{name} at {story}" for story, name in idle)
        message = f"The strength and detailing of the {kind}s below the base, which have no forces: {names}."
        context.unchecked.append(Notice(message, None))
    rows = row_numbers(designed)
    left_out |= {one for one in idle if _fold(one) not in rows or kind == "spandrel"}
    level = {folded(name): number for number, name in enumerate(order)}
    kept = sorted((one for one in members if one not in left_out), key=lambda one: level[folded(one[0])])
    if not kept:
        raise InputError(f"no {kind} is left to check")

    def fault(member: Place) -> str:
        if member not in sizes:
            return f"it has forces, but the building has no such {kind} in this story"
        if _fold(member) not in rows:
            return (kind == "pier" and structure.faults.get(member)) or "it has forces, but no row in the schedule"
        return "" if _fold(member) in loaded or member[0] in basements else "the analysis has no forces for it"

    own: dict[str, Column] = {
        "story": objects([story for story, _ in kept]),
        kind: objects([name for _, name in kept]),
        "size": objects([sizes.get(one, "not known") for one in kept]),
        "level": Quantity(np.array([level[folded(story)] for story, _ in kept], float)),
        "loaded": np.array([_fold(one) in loaded for one in kept]),
        "fault": objects([fault(one) for one in kept]),
    }
    picked = np.array([rows.get(_fold(one), -1) for one in kept])
    table = Table({name: _padded(column, picked) for name, column in designed.columns.items()} | own, f"the {kind}s")
    # Each member is checked, fails by name or is listed, so the project need not look for any that were dropped.
    context.records.append(AssignmentRecord(table, frozenset(map(_fold, members)), tuple(s.name for s in stories)))
    return table


def _sizes(structure: StructureValue, kind: str) -> dict[Place, str]:
    """By the names as the building spells them."""
    stories, system = structure.structure.building.stories, structure.building.system
    if kind == "pier":
        return {(story.name, one.name): pier_size(one, system) for story in stories for one in story.piers}
    return {(story.name, one.name): spandrel_size(one, system) for story in stories for one in story.beams}


def _spellings(forces: Table | None, kind: str) -> dict[Place, Place]:
    if forces is None or not len(forces):
        return {}
    stories, names = as_names(forces.field("story")), as_names(forces.field(kind))
    first = group_codes([encode(stories)[0], encode(names)[0]], len(forces))[1]
    return {_fold(spelt): spelt for spelt in ((str(stories[row]), str(names[row])) for row in first)}


@builtin(private=True)
def with_forces(members: Table, forces: Table, **more: Value) -> Table:
    """The rows of `forces` that belong to `members`, each with its member's columns and with `more`.

    The forces also get the names of the sheets' inputs, and those of a pier are turned into the axes of its section.
    """
    kind, rows = kind_of(members), row_numbers(members)
    codes, places = places_of(forces, kind)
    own = np.array([rows.get(place, -1) for place in places], dtype=np.intp)[codes]
    order = np.argsort(own, kind="stable")[np.count_nonzero(own < 0) :]
    added = {
        name: like(value, np.broadcast_to(cells(value), len(members)))
        for name, value in more.items()
        if value is not None
    }
    loads, wide = forces.take(order), {name: take(c, own[order]) for name, c in {**members.columns, **added}.items()}
    columns = {**loads.columns, **{name: loads.field(old) for name, old in _INPUTS[kind].items()}, **wide}
    return Table(_turned(columns) if kind == "pier" else columns, members.name)


def _turned(columns: Mapping[str, Column]) -> Mapping[str, Column]:
    """Shears are a vector in plan, and so are the moments (M_uy, M_ux), which point at the compressed side."""
    if not (turn := cells(columns["turn"])).any():
        return columns
    turned = dict(columns)
    for x, y in (("V_ux", "V_uy"), ("M_uy", "M_ux")):
        vector = (cells(columns[x]) + 1j * cells(columns[y])) * np.exp(-1j * turn)
        for name, part in ((x, vector.real), (y, vector.imag)):
            turned[name] = like(columns[name], np.where(np.abs(part) < 1e-9 * np.abs(vector), 0, part))
    for part_name, whole in _EARTHQUAKE_PARTS.items():  # they have no sign to turn by, so the whole shear stands in
        if part_name in columns:
            turned[part_name] = like(
                turned[whole], np.where(turn != 0, cells(turned[whole]), cells(columns[part_name]))
            )
    return turned


@builtin(private=True)
def member_values(members: Table, path: str, runs: Value, default: Value = None) -> Column:
    """For each row of a table, a value that one of these schedules or tables has for its member, such as "x.k_v"."""
    kind = kind_of(members)
    found: dict[Place, object] = {}
    model: Value = default
    for run in runs if isinstance(runs, tuple) else cells(runs).flat:
        column: Value = run
        for name in path.split("."):
            column = column.field(name) if isinstance(column, Record | Table) and name in column.field_names() else None
        if isinstance(run, Record | Table) and column is not None:
            model = column
            keys = zip(*(map(folded, cells(run.field(key)).tolist()) for key in ("story", kind)), strict=True)
            values = zip(keys, cells(column).tolist(), strict=True)
            found |= {key: one for key, one in values if one == one and one is not None}
    codes, places = places_of(members, kind)
    empty = (np.nan if isinstance(model, Quantity) else None) if default is None else cells(default).item()
    own = [found.get(place, empty) for place in places]
    is_plain = isinstance(model, Quantity) or isinstance(default, bool)
    return like(model, (np.array(own) if is_plain else objects(own))[codes])


@builtin(private=True)
def member_table(members: Table, runs: Value, *names: str) -> Table:
    """The members for which these schedules found the first of `names`, with all of those values as columns."""
    first = cells(member_values(members, names[0], runs)).tolist()
    checked = members.take(np.array([one is not None and one == one for one in first], bool))
    return replace(checked, columns={**checked.columns, **{name: member_values(checked, name, runs) for name in names}})


@builtin(private=True)
def with_columns_of(members: Table, others: Table) -> Table:
    """The members, with the columns that another table of members has for them."""
    rows = row_numbers(others)
    picked = np.array([rows[place] for place in row_numbers(members)], dtype=np.intp)
    return replace(members, columns={**others.take(picked).columns, **members.columns})


def _padded(column: Column, rows: NDArray[np.intp]) -> Column:
    """The cells at `rows`, of which -1 gives an empty cell, or false."""
    array = cells(column)
    empty = np.array([np.nan if isinstance(column, Quantity) else False if array.dtype == bool else None], array.dtype)
    return like(column, np.concatenate([array, empty])[rows])


def kind_of(table: Table) -> str:
    return "pier" if "pier" in table.columns else "spandrel"


def row_numbers(members: Table) -> dict[Place, int]:
    """The row of each member of a table that has one row for each."""
    names = (as_names(members.field(name)).tolist() for name in ("story", kind_of(members)))
    return {_fold(place): row for row, place in enumerate(zip(*names, strict=True))}


def places_of(table: Table, kind: str) -> tuple[NDArray[np.intp], list[Place]]:
    """Each row's index among the distinct places of a table's rows, and those places."""
    stories, names = as_names(table.field("story")), as_names(table.field(kind))
    if not len(table):
        return np.zeros(0, np.intp), []
    codes, first = group_codes([encode(stories)[0], encode(names)[0]], len(table))
    return codes, [_fold((stories[row], names[row])) for row in first]


def _fold(place: Place) -> Place:
    return folded(place[0]), folded(place[1])
