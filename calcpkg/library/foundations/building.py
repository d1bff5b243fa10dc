"""The footings of a structure with their forces, as the tables that building/foundation runs its schedules for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from calcpkg.analysis.footing_loads import FORCES
from calcpkg.errors import InputError, Notice
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Record, Table, Value, cells, objects, take
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.records import column_of, keys_of
from calcpkg.library.building.values import ComputedValue, large, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.foundations.concrete import LoadingValue
from calcpkg.library.foundations.factors import LoadFactors, load_factors
from calcpkg.library.foundations.layout import (
    PlacedFooting,
    coupling_sides,
    lowest_stories,
    pier_names,
    read_footings,
    unloaded_members,
)
from calcpkg.library.foundations.reactions import CombinedReactions, Reactions, base_reactions, combined
from calcpkg.readers.names import listed
from calcpkg.structure.footings import FootingDesign
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import parse_unit

_SOIL_KEYS = ("h", "q_s", "q_a", "q_at", "q_0", "mu", "R_px", "R_py", "FS")
_CONCRETE_KEYS = (
    *("h", "cover", "q_s", "f_c", "f_y", "lambda", "bar_x", "s_x", "bar_y", "s_y", "layers", "banded", "hooked"),
    *("bar_top", "s_top", "layers_top", "stirrup", "s_v"),
)
_DOWEL_KEYS = ("h", "f_c", "lambda", "joint", "dowel_end")


@dataclass(frozen=True, eq=False)
class FoundationValue(ComputedValue):
    kind: ClassVar[str] = "foundation"
    structure: StructureValue
    placed: tuple[PlacedFooting, ...]
    reactions: Reactions  # of the footings' piers, in their order
    factors: LoadFactors
    unsupported: tuple[str, ...]

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        loads = {name: cells(one) for name, one in self.factors.strength.columns.items() if isinstance(one, Quantity)}
        earthquake = max((np.abs(one).max() for name, one in loads.items() if name[0] == "E"), default=0)
        piers = [pier for one in self.placed for pier in one.piers]
        return {
            "reactions": self._reactions,
            "footings": lambda: self._footings,
            "dowels": lambda: self._dowels,
            "loads": lambda: objects(self.factors.loads),
            "meanings": self._meanings,
            "f_E": lambda: plain(earthquake),
            "has_earthquake": lambda: bool(earthquake),
            "has_unsigned": lambda: bool(self.reactions.half.any()),
            "unsupported": lambda: ", ".join(self.unsupported),
            "without_bars": lambda: ", ".join(one.pier.name for one in piers if not one.design),
            "others": lambda: ", ".join(text for one in self.placed for text in unloaded_members(one)),
        }

    def summary(self) -> str:
        return f"{len(self.placed)} footing{'s' * (len(self.placed) != 1)}"

    def loadings(self, factors: Table, overturning: float = 1.0) -> list[tuple[LoadingValue, CombinedReactions]]:
        """For each footing."""
        found, start = [], 0
        for one in self.placed:
            piers, sides = (
                list(range(start, start := start + len(one.piers))),
                coupling_sides(self.structure.structure, one),
            )
            rows = combined(self.reactions, factors, piers, sides, overturning)
            found.append(
                (LoadingValue(one.footing, rows.forces, rows.dead_factors, rows.names, tuple(rows.seismic)), rows)
            )
        return found

    def columns(self, keys: Sequence[str], rows: Sequence[int] | np.ndarray) -> dict[str, Column]:
        """The name of the footing at each of `rows`, and those of its keys that any footing has."""
        known, is_metric = keys_of(FootingDesign), self.structure.building.system == "SI"
        columns: dict[str, Column] = {"footing": objects([one.footing.name for one in self.placed])}
        for axis, key in enumerate(("L_x", "L_y")):
            columns[key] = large(
                [one.footing.size[axis] for one in self.placed], "length", self.structure.building.system
            )
        for key in keys:
            values = [getattr(one.design, known[key].field) for one in self.placed]
            if key.startswith("q_"):
                unit = parse_unit("kPa" if is_metric else "ksf")
                columns[key] = Quantity(0.0, unit.dimension, unit).with_si(np.array(values))
            elif any(value is not None for value in values):
                columns[key.replace("f_c", "f'_c")] = column_of(values, known[key].kind)
        return {key: take(column, np.array(rows, dtype=np.intp)) for key, column in columns.items()}

    @cached_property
    def _strength(self) -> list[LoadingValue]:
        return [loading for loading, _ in self.loadings(self.factors.strength)]

    @cached_property
    def _footings(self) -> Table:
        columns = self.columns(_CONCRETE_KEYS, range(len(self.placed)))
        return Table(columns | {"loading": objects(self._strength)}, "the footings")

    def _meanings(self) -> str:
        cases = {load: self.factors.cases.get(load, [load]) for load in self.factors.loads}
        renamed = {load: " + ".join(own).replace(" | ", " or ") for load, own in cases.items() if list(own) != [load]}
        return "; ".join(f"{load} is {own}" for load, own in renamed.items()) or "each load is the case of its name"

    def _reactions(self) -> Table:
        found = self.reactions
        piers = [(one.footing.name, pier.pier.name) for one in self.placed for pier in one.piers]
        rows = [
            (*names, f"{'± ' * is_half}{found.loads.case_names[case]}", forces[case, index])
            for index, names in enumerate(piers)
            for case in np.flatnonzero(found.used)
            for is_half, forces in enumerate((found.middle, found.half))
            if (found.half[case].any() if is_half else found.middle[case].any() or not found.half[case].any())
        ]
        *texts, forces = zip(*rows, strict=True)
        columns = dict(zip(("footing", "pier", "case"), map(objects, texts), strict=True))
        return Table({**columns, **_force_columns(np.array(forces))}, "the reactions")

    @cached_property
    def _dowels(self) -> Table:
        """A row for each combination of each pier whose bars are known."""
        dead = self.reactions.middle[self.reactions.share_of(self.factors.strength, "D"), :, 0].sum(axis=0)
        places = [(number, index) for number, one in enumerate(self.placed) for index in range(len(one.piers))]
        parts = [
            self._joint(number, index, load)
            for (number, index), load in zip(places, dead, strict=True)
            if self.placed[number].piers[index].design
        ]
        if not parts:
            return Table({})
        whole = {key: [cell for part in parts for cell in part[key]] for key in parts[0]}
        kinds = {"pier": "text", "case": "text", "member": "text", "dowel": "bar", "tension": "boolean"}
        by_letter = {"P": "force", "V": "force", "f": "stress", "A": "area"}
        shared = self.columns(_DOWEL_KEYS, np.array(whole.pop("number")))
        columns = {key: column_of(one, kinds.get(key) or by_letter.get(key[0], "length")) for key, one in whole.items()}
        return Table(columns | {key: one for key, one in shared.items() if key[:2] != "L_"}, "the joints")

    def _joint(self, number: int, index: int, dead: float) -> dict[str, list[object]]:
        placed, loading = self.placed[number], self._strength[number]
        level, own, forces = placed.piers[index], placed.design, loading.forces[:, index]
        assert level.design and own.cover is not None and own.bar_y
        box, bars = placed.footing.footprints[index].box, [one.bar for one in level.design.section.bars]
        stresses, gaps = loading.under(0).stress_ranges[:, index], placed.footing.edge_distances(box)
        single = {
            "number": number,
            "pier": level.pier.name,
            "member": "column" if level.design.is_column else "wall",
            "c_x": round(box[2] - box[0], 9),
            "c_y": round(box[3] - box[1], 9),
            "g_x": max(round(gaps[0], 9), 0),
            "g_y": max(round(gaps[1], 9), 0),
            "A_g": round(level.pier.area, 9),
            "f_cm": level.design.materials.f_c,
            "f_y": level.design.materials.f_y,
            "dowel": max(bars, key=lambda bar: bar.diameter),
            "A_s": sum(bar.area for bar in bars),
            "s_dowel": level.design.boundary_bars.spacing,
            "l_a": own.h - own.cover - own.bar_x.diameter - own.bar_y.diameter,
            "P_D": dead,
            "tension": bool((stresses[:, 0] < 0).any()),
        }
        varying = {"P_u": forces[:, 0], "V_u": np.hypot(forces[:, 1], forces[:, 2]), "f_u": stresses[:, 1]}
        repeated: dict[str, list[object]] = {key: [value] * len(forces) for key, value in single.items()}
        return {**repeated, "case": [*loading.cases], **{key: one.tolist() for key, one in varying.items()}}


def _force_columns(forces: np.ndarray) -> dict[str, Column]:
    """From (rows, FORCES), without the round-off of sums that should cancel."""
    exact = np.where(np.abs(forces) < 1e-9 * np.abs(forces).max(axis=1, keepdims=True), 0, forces)
    return {name: plain(one, "N" if name[0] in "PV" else "N-m") for name, one in zip(FORCES, exact.T, strict=True)}


@builtin(private=True)
def foundation_of(
    structure: StructureValue,
    footings: Record,
    forces: Record,
    *,
    exclude: Sequence[str] | None = None,
    context: ProjectContext,
) -> FoundationValue:
    """The footings that an input file describes, with the reactions of their piers."""
    factors = load_factors(forces)
    model = structure.structure
    left_out = pier_names(exclude or (), list(lowest_stories(model)), "exclude")
    if left_out:
        context.unchecked.append(Notice(f"The foundation of {listed(left_out, None)}, left out by name.", None))
    placed = read_footings(model, footings, left_out, context)
    places = [(pier.story.name, pier.pier.name) for one in placed for pier in one.piers]
    carried = {*left_out, *(name for _, name in places)}
    unsupported = tuple(pier.name for pier in model.building.stories[0].piers if pier.name not in carried)
    reactions = base_reactions(factors, places)
    return FoundationValue(structure, tuple(placed), reactions, factors, unsupported)


@builtin(private=True)
def soil_loads(foundation: FoundationValue, factors: Table, overturning: float) -> Table:
    """A row for each combination on each footing, with the inputs of foundation/soil."""
    loadings, rows = zip(*foundation.loadings(factors, overturning), strict=True)
    lacking = foundation.reactions.used & ~foundation.reactions.share_of(factors, "")
    if lacking.any():
        names = listed(np.array(foundation.reactions.loads.case_names)[lacking].tolist())
        raise InputError(f"no combination for the soil has these load cases: {names}")
    owners = np.repeat(np.arange(len(rows)), [len(one.names) for one in rows])
    columns: dict[str, Column] = {
        "case": objects([name for one in rows for name in one.names]),
        **_force_columns(np.concatenate([one.under(0).totals for one in loadings])),
        "f_D": plain(np.concatenate([one.dead_factors for one in rows])),
        "transient": np.concatenate([one.transient for one in rows]),
        "loading": objects(loadings)[owners],
    }
    return Table(foundation.columns(_SOIL_KEYS, owners) | columns, "the service loads")


@builtin(private=True)
def extreme_loads(loads: Table) -> Table:
    """Of each footing, the rows with the greatest and least vertical load, and with the largest moments."""
    names = cells(loads.field("footing"))
    picked: list[int] = []
    for rows in (np.flatnonzero(names == name) for name in dict.fromkeys(names)):
        p, m_x, m_y = (cells(loads.field(key))[rows].round(1) for key in ("P", "M_x", "M_y"))
        # Of rows with equal moments, the one with the least load is the nearest to overturning.
        orders = (np.lexsort((p, -key)) for key in (p, -p, np.abs(m_x), np.abs(m_y)))
        picked += dict.fromkeys(rows[order[0]] for order in orders)
    return replace(loads.take(np.array(picked)), name="the extreme loads")
