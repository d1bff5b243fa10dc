"""The forces of the piers on their footings: by load case, and then combined with consistent signs.

A spectrum case or an envelope gives each force of each pier as a range. Adding the ranges up would count the axial
forces of coupled piers, which are a couple, as one great vertical load. So they are given the signs of a sway.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from calcpkg.analysis.footing_loads import FORCES
from calcpkg.analysis.soil_pressure import Array
from calcpkg.errors import InputError
from calcpkg.language.values import Table, cells
from calcpkg.library.forces.combinations import case_factors
from calcpkg.library.forces.envelopes import CaseTable, ranges_of, read_loads
from calcpkg.library.forces.functions import marked_seismic
from calcpkg.library.foundations.factors import LoadFactors
from calcpkg.library.tables.keys import as_names
from calcpkg.readers.names import folded, listed
from calcpkg.units.quantity import Quantity

_OVERTURNING = np.array([1, 0, 0, 0, 1, 1], bool)


@dataclass(frozen=True, eq=False)
class Reactions:
    """Each force is `middle` ± `half`, both (load cases, piers, FORCES), in the plan's axes and in N and m."""

    loads: CaseTable
    cases: Mapping[str, Sequence[str]]  # the load cases that were named for each load
    used: NDArray[np.bool_]  # by load case; the forces of the others are left at zero
    middle: Array
    half: Array

    def share_of(self, factors: Table, *initials: str) -> NDArray[np.bool_]:
        """Which load cases make up the loads of `factors` whose names begin with one of `initials`."""
        columns = {
            name: one.with_si(cells(one) * name.startswith(initials)) if isinstance(one, Quantity) else one
            for name, one in factors.columns.items()
        }
        return _acting(case_factors(self.loads, replace(factors, columns=columns), self.cases)[0])


@dataclass(frozen=True, eq=False)
class CombinedReactions:
    forces: Array  # (rows, piers, FORCES)
    names: tuple[str, ...]
    dead_factors: Array
    seismic: NDArray[np.bool_]
    transient: NDArray[np.bool_]  # with wind or earthquake


def _acting(factors: Array) -> NDArray[np.bool_]:
    """Which columns have any factor."""
    return np.abs(factors).sum(axis=0) > 0


def base_reactions(forces: LoadFactors, places: Sequence[tuple[str, str]]) -> Reactions:
    """At the bottom of each of `places`, which are the names of a story and a pier."""
    table = forces.analysis.tables["pier forces"]
    stories, piers, ends = (
        [folded(one) for one in as_names(table.field(key))] for key in ("story", "pier", "location")
    )
    wanted = {(folded(story), folded(pier)): index for index, (story, pier) in enumerate(places)}
    owners = np.array([wanted.get(place, -1) for place in zip(stories, piers, strict=True)])
    owners[np.array(ends) != "bottom"] = -1
    if missing := [f"{pier} at {story}" for index, (story, pier) in enumerate(places) if index not in owners]:
        hint = (
            "a footing needs the forces at the bottom of a pier's lowest story; the check model has none in a basement"
        )
        raise InputError(f"the analysis has no forces at the bottom of {listed(missing)}", hint=hint)
    loads = read_loads(table.take(owners >= 0))
    if absent := [name for name in FORCES if name not in loads.forces]:
        raise InputError(f"a footing needs every force of a pier, and the analysis lacks {listed(absent)}")
    is_used = _acting(case_factors(loads, forces.strength, forces.cases)[0])
    used = np.flatnonzero(is_used)
    ranges, columns = ranges_of(loads, used.tolist()), [loads.forces.index(name) for name in FORCES]
    ends_of = np.zeros((2, len(loads.case_names), len(places), len(FORCES)))
    at = used[ranges.loads], owners[owners >= 0][loads.station_rows[ranges.stations]]
    ends_of[0][at], ends_of[1][at] = ranges.low[:, columns], ranges.high[:, columns]
    middle, half = ends_of.mean(axis=0), (ends_of[1] - ends_of[0]) / 2
    turns = {(folded(story), folded(pier)): turn for (story, pier), turn in (forces.analysis.turns or {}).items()}
    for place, index in wanted.items():
        cos, sin = np.cos(turns.get(place, 0.0)), np.sin(turns.get(place, 0.0))
        turn = np.array([[cos, sin], [-sin, cos]])
        for pair in ([1, 2], [5, 4]):  # M_y compresses the +x side, so it turns as an x component
            middle[:, index, pair], half[:, index, pair] = (
                middle[:, index, pair] @ turn,
                half[:, index, pair] @ abs(turn),
            )
    return Reactions(loads, forces.cases, is_used, middle, half)


def combined(
    reactions: Reactions, factors: Table, piers: Sequence[int], sides: Array, overturning: float = 1.0
) -> CombinedReactions:
    """The forces of some piers in each combination, and in each sway that its ranges allow.

    `sides` is (piers, x | y): 1 for a pier on the upper side of those that it is coupled to, -1 on the lower side, and
    0 if that cannot be told. `overturning` multiplies the earthquake's axial forces and moments.
    """
    matrix, rows = case_factors(reactions.loads, marked_seismic(factors), reactions.cases)
    if extra := [
        name for name, one in zip(reactions.loads.case_names, matrix.any(axis=0) & ~reactions.used, strict=True) if one
    ]:
        raise InputError(f"the strength combinations lack these load cases of the soil's combinations: {listed(extra)}")
    scale = np.where(reactions.share_of(factors, "E")[:, None] & _OVERTURNING, overturning, 1)[:, None]
    middle, half = ((one * scale)[:, piers] for one in (reactions.middle, reactions.half))
    axes = reactions.half[:, :, 1:3].sum(axis=1).argmax(axis=1)  # along which each case sways
    found: dict[bytes, tuple[int, str, Array]] = {}
    for row, name in enumerate(cells(rows.field("combination"))):
        sure = np.tensordot(matrix[row], middle, 1)
        for sway, lone in product(product((1, -1), repeat=2), (1, -1)):
            signs = np.ones(half.shape)
            signs[..., 0] = np.where(sides == 0, lone, sides * sway).T[axes]
            signs[..., [1, 5]], signs[..., [2, 4]] = sway
            varying = np.tensordot(np.abs(matrix[row]), half * signs, 1)
            label = f"{name} ({_sway_name(sway, lone, varying, sides)})" if varying.any() else name
            found.setdefault(np.append(sure + varying + 0.0, row).tobytes(), (row, label, sure + varying))
    picked, names, forces = zip(*found.values(), strict=True)
    transient = _acting(matrix.T[reactions.share_of(factors, "E", "W")])
    dead, seismic = (cells(rows.field(key))[list(picked)] for key in ("f_D", "seismic"))
    return CombinedReactions(np.array(forces), names, dead, seismic, transient[list(picked)])


def _sway_name(sway: tuple[int, ...], lone: int, varying: Array, sides: Array) -> str:
    """Such as "+X −Y", and then "+P" or "−P" if the axial force of some pier is tried both ways."""
    acts = [varying[:, [1, 5]].any(), varying[:, [2, 4]].any(), varying[(sides == 0).any(axis=1), 0].any()]
    marks = [f"{'+' if sign > 0 else '−'}{letter}" for sign, letter in zip((*sway, lone), "XYP", strict=True)]
    return " ".join(mark for mark, does in zip(marks, acts, strict=True) if does) or " ".join(marks[:2])
