"""The tables that the gravity frame's schedules run for."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Record, Table, cells, objects, take
from calcpkg.library.building.labels import column_size, connection_bars, slab_size
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.records import column_of, keys_of
from calcpkg.library.building.values import BuildingValue, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import excluded_places
from calcpkg.library.forces.records import LikeColumnsRecord
from calcpkg.library.frame.designs import design_columns, designed_columns, given_columns
from calcpkg.library.frame.punching import OpeningsValue
from calcpkg.library.frame.takeoff import FrameValue, PlacedColumn, story_named
from calcpkg.library.tables.keys import as_names, filled
from calcpkg.readers.names import encode, listed
from calcpkg.structure.columns import ConnectionDesign
from calcpkg.units.quantity import Quantity

_FORCES = {"P": "P_u", "M_x": "M_ux", "M_y": "M_uy", "V_x": "V_ux", "V_y": "V_uy", "T": "T_u"}
_SAME = 1e-6  # of a column's largest value, which is far below what prints


@builtin(private=True)
def like_members(building: BuildingValue, members: Table, key: str, *, context: ProjectContext) -> Table:
    """One row for each set of rows that differ only in the column `key`. Its `size` names the others."""
    names, stories = cells(members.columns[key]).tolist(), cells(members.columns["story"]).tolist()
    values = [_comparable(column) for name, column in members.columns.items() if name != key]
    sets: dict[Hashable, list[int]] = {}
    for row, signature in enumerate(zip(*values, strict=True)):
        sets.setdefault(signature, []).append(row)
    others = {(stories[first], names[first]): tuple(names[row] for row in rest) for first, *rest in sets.values()}
    if key == "column":
        context.records.append(LikeColumnsRecord(others, tuple(one.name for one in building.building.stories)))
    kept = members.take(np.array([rows[0] for rows in sets.values()]))
    sizes = zip(cells(kept.columns["size"]), others.values(), strict=True)
    texts = [f"{size}; also {', '.join(rest)}" if rest else size for size, rest in sizes]
    return replace(kept, columns={**kept.columns, "size": objects(texts)})


def _comparable(column: Column) -> list[Hashable]:
    if not isinstance(column, Quantity):
        return list(cells(column).tolist())
    numbers = np.nan_to_num(column.si, nan=-1.0)
    return list(np.round(numbers / (_SAME * np.nanmax(np.abs(column.si), initial=0) or 1)).tolist())


@builtin(private=True)
def gravity_factors(factors: Table) -> Table:
    """Each distinct pair of factors on D and L. It is `seismic` if it goes with a load whose name begins with E."""
    loads = {name: np.asarray(one.si) for name, one in factors.columns.items() if isinstance(one, Quantity)}
    if "D" not in loads or not len(factors):
        raise InputError("factors needs a column D", hint="give the table of asce7/combinations, as in loads.factors")
    zero = np.zeros(len(factors))
    seismic = np.any([zero, *(one for name, one in loads.items() if name[0] == "E")], axis=0)
    pairs = zip(loads["D"].tolist(), loads.get("L", zero).tolist(), seismic.tolist(), strict=True)
    rows = list(dict.fromkeys(pairs))
    names = [f"{D:.4g}D{f' + {L:.4g}L' * (L != 0)}{', with the earthquake' * E}" for D, L, E in rows]
    f_D, f_L, with_E = zip(*rows, strict=True)
    columns: dict[str, Column] = {"case": objects(names), "f_D": plain(f_D), "f_L": plain(f_L)}
    return Table(columns | {"seismic": np.array(with_E)}, "the gravity combinations")


@builtin(private=True)
def columns_with_forces(
    structure: StructureValue,
    schedule: Table | Record,
    forces: Table,
    exclude: Sequence[str] | None,
    *,
    context: ProjectContext,
) -> Table:
    """The combined forces of an analysis's columns, each row with its column's design."""
    if "step" in forces.columns:
        raise InputError("these forces are load cases, not yet combined", hint="pass them through combine first")
    if missing := [name for name in ("story", "column", "case", *_FORCES) if name not in forces.columns]:
        raise InputError(f"the forces have no {listed(missing)}", hint='use combine(etabs(file, "column forces"))')
    stories = structure.building.building.stories
    codes, spelt = encode(as_names(filled(forces, "story")))
    levels = np.array([stories.index(story_named(stories, name)) for name in spelt])[codes]
    order = np.argsort(levels, kind="stable")
    at = [
        (stories[level].name, str(name)) for level, name in zip(levels, as_names(filled(forces, "column")), strict=True)
    ]
    places = list(dict.fromkeys(at[row] for row in order))
    left_out = excluded_places(exclude or (), places, [story.name for story in stories], context)
    designs = designed_columns(structure, schedule, places, left_out, context)
    if bare := [f"{name} at {story}" for story, name in places if (story, name) not in designs.keys() | left_out]:
        raise InputError(f"the schedule has no reinforcement for {listed(bare)}")
    if not (numbers := {place: row for row, place in enumerate(one for one in places if one not in left_out)}):
        raise InputError("no column is left to check")
    context.records.append(LikeColumnsRecord({}, tuple(story.name for story in stories)))
    rows = np.array([row for row in order if at[row] in numbers])
    own, members = (
        np.array([numbers[at[row]] for row in rows]),
        design_columns([designs[p] for p in numbers], structure),
    )
    loads = {new: take(forces.columns[old], rows) for old, new in {"case": "case", **_FORCES}.items()}
    return Table({**{name: take(column, own) for name, column in members.items()}, **loads}, "the columns")


@builtin(private=True)
def columns_per_story(building: BuildingValue, forces: Table) -> Quantity:
    """For each story above the base, how many columns have forces."""
    stories = building.building.stories
    places = set(zip(*(as_names(filled(forces, key)) for key in ("story", "column")), strict=True))
    names = [story_named(stories, story).name for story, _ in places]
    return plain([names.count(story.name) for story in building.building.above_base])


@builtin(private=True)
def largest_drifts(building: BuildingValue, drifts: Table) -> Quantity:
    """For each story above the base, the largest size of the `drift` of its rows."""
    ratios, stories = filled(drifts, "drift"), building.building.stories
    if not isinstance(ratios, Quantity) or any(ratios.dimension):
        raise InputError("the column drift must hold ratios, of a story's drift to its height")
    names = np.array([story_named(stories, name).name for name in as_names(filled(drifts, "story"))], dtype=object)
    if bare := [story.name for story in building.building.above_base if story.name not in names]:
        raise InputError(f"the table has no drift for {listed(bare)}")
    return plain([np.abs(cells(ratios)[names == story.name]).max() for story in building.building.above_base])


@builtin(private=True)
def slab_connections(frame: FrameValue, schedule: Table | Record, checked: Column, *, context: ProjectContext) -> Table:
    """A row for the slab at the head of each column. `designed` says whether it is `checked` and has a design.

    `reason` says why one cannot be checked. `drift_story` is its own story, or in a basement the first above the base.
    """
    from calcpkg.analysis.bays import voids_near
    from calcpkg.library.building.schedules import read_at_columns

    structure, columns, system = frame.structure, frame.columns, frame.system
    places, first = [one.place for one in columns], structure.building.building.above_base[0]
    optional = {place for place, wanted in zip(places, cells(checked), strict=True) if not wanted}
    common = structure.structure.materials
    rows = read_at_columns(structure.building, schedule, ConnectionDesign, places, optional, common, context)
    if not rows.keys() - optional:
        raise InputError("no slab is left to check")
    designs, materials, _ = zip(*(rows.get(place) or next(iter(rows.values())) for place in places), strict=True)
    stories, sizes = [one.member.story for one in columns], [one.member.design for one in columns]
    edges = [[_nearest_edge(one, axis) for axis in (0, 1)] for one in columns]
    voids = [voids_near(one.member.story.floor, one.point, one.bay, max(one.member.design.sides)) for one in columns]
    shared = {rings: OpeningsValue(rings) for rings in voids}
    texts = zip(stories, sizes, cells(frame.bays.columns["position"]), strict=True)
    found: dict[str, Column] = {
        "story": objects([story.name for story in stories]),
        "connection": objects([name for _, name in places]),
        "size": objects([f"{slab_size(s.floor, system)}, {at} column {column_size(c, system)}" for s, c, at in texts]),
        "bars": objects([connection_bars(one, system) for one in designs]),
        "designed": np.array([place in rows and place not in optional for place in places]),
        "reason": objects([_obstacle(one) for one in columns]),
        "drift_story": objects([first.name if story.basement else story.name for story in stories]),
        "h": plain([story.floor.slab for story in stories], "m"),
        "edge": objects([" ".join(side for side, _ in own if side) or "none" for own in edges]),
        "a_x": plain([own[0][1] for own in edges], "m"),
        "a_y": plain([own[1][1] for own in edges], "m"),
        "openings": objects([shared[rings] for rings in voids]),
        "has_openings": np.array([bool(rings) for rings in voids]),
        "f'_c": column_of([one.f_c for one in designs], "stress"),
        "f'_cc": column_of([columns[row].member.materials.f_c if row >= 0 else None for row in frame.above], "stress"),
        **given_columns(sizes, ("c_x", "c_y", "diameter")),
        **given_columns(materials, ("f_y", "cover", "lambda")),
        **given_columns(designs, [name for name in keys_of(ConnectionDesign) if name != "f_c"]),
    }
    return Table(found, "the slabs")


def _nearest_edge(column: PlacedColumn, axis: int) -> tuple[str, float]:
    """The side along an axis on which the slab ends nearest, if it ends on any, and how far that is from the face."""
    ends = [side for side, reach in enumerate(column.bay.reaches[axis]) if reach.end == "edge"]
    edges = [(f"{'-+'[side]}{'xy'[axis]}", column.overhang(axis, side)) for side in reversed(ends)]
    return min(edges, key=lambda edge: edge[1], default=("", 0.0))


def _obstacle(column: PlacedColumn) -> str:
    """A critical section may be shortest where it runs out to both of two opposite edges."""
    for axis, pair in enumerate(column.bay.reaches):
        across = column.member.design.sides[1 - axis] / 2 + column.member.story.floor.slab
        if all(reach.end == "edge" and column.overhang(axis, side) < across for side, reach in enumerate(pair)):
            return f"the slab ends on both sides of the column along {'xy'[axis]}, so it acts as a beam"
    return ""
