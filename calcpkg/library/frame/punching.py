"""The critical section of a slab around a column, as the punching sheets see it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Length
from calcpkg.language.values import Table, Value
from calcpkg.library.building.values import ComputedValue, plain
from calcpkg.units.quantity import Quantity

if TYPE_CHECKING:
    from calcpkg.structure.punching import CriticalSection, Ring

_EDGES = re.compile(r"none|[+-]x|[+-]y|[+-]x,? *[+-]y|[+-]y,? *[+-]x")
_POSITIONS = ("interior", "edge", "corner")


@dataclass(frozen=True)
class OpeningsValue(ComputedValue):
    """The outlines of a floor's openings near a column, in meters from its center."""

    kind: ClassVar[str] = "openings"
    rings: tuple["Ring", ...]

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        return {}

    def summary(self) -> str:
        return f"{len(self.rings) or 'none'} near the column"


@dataclass(frozen=True, eq=False)
class CriticalSectionValue(ComputedValue):
    kind: ClassVar[str] = "critical section"
    section: "CriticalSection"  # in meters

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        own = self.section
        return {
            "position": lambda: _POSITIONS[len(own.open_sides)],
            "d": lambda: plain(own.depth, "m"),
            "b_o": lambda: plain(own.perimeter, "m"),
            "b_x": lambda: plain(own.widths[0], "m"),
            "b_y": lambda: plain(own.widths[1], "m"),
            "e_x": lambda: plain(own.centroid[0], "m"),
            "e_y": lambda: plain(own.centroid[1], "m"),
            "J_x": lambda: plain(own.inertia[1, 1], "m^4"),
            "J_y": lambda: plain(own.inertia[0, 0], "m^4"),
            "J_xy": lambda: plain(own.inertia[0, 1], "m^4"),
            "openings": lambda: plain(len(own.openings)),
        }

    def summary(self) -> str:
        return f"section with {4 - len(self.section.open_sides)} sides toward the slab"


@builtin(private=True)
def critical_section(
    c_x: Length,
    c_y: Length,
    d: Length,
    edge: str,
    a_x: Length,
    a_y: Length,
    *,
    openings: Table | OpeningsValue | None = None,
    reach: Length | None = None,
    rails: Length | None = None,
) -> CriticalSectionValue:
    """The section at d/2 from a column, or from the end of its shear reinforcement."""
    from calcpkg.structure import punching

    if not _EDGES.fullmatch(edge):
        hint = 'name the sides on which the slab ends, such as "+x" or "-x +y", or write "none"'
        raise InputError(f'"{edge}" is no edge of a slab', hint=hint)
    edges = {side: float((a_x if side[1] == "x" else a_y).si) for side in re.findall("[+-][xy]", edge)}
    rings = _rectangles(openings) if isinstance(openings, Table) else openings.rings if openings else ()
    lengths = (0.0 if one is None else float(one.si) for one in (reach, rails))
    found = punching.critical_section((float(c_x.si), float(c_y.si)), float(d.si), edges, rings, *lengths)
    if found.perimeter < found.depth:
        raise InputError("the openings leave the column no critical section")
    return CriticalSectionValue(found)


def _rectangles(openings: Table) -> tuple["Ring", ...]:
    columns = []
    for name in ("x", "y", "l_x", "l_y"):
        column = openings.columns.get(name)
        if not isinstance(column, Quantity) or column.dimension != plain(1, "m").dimension:
            hint = "x and y run from the column's center to the opening's, and l_x and l_y are its sides"
            raise InputError(f"the openings need a column {name} of lengths", hint=hint)
        columns.append(np.atleast_1d(column.si))
    if not (np.isfinite(columns).all() and np.min(columns[2:], initial=1) > 0):
        raise InputError("each opening needs its place, and sides above zero")
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return tuple(
        tuple((x + i * l_x / 2, y + j * l_y / 2) for i, j in signs) for x, y, l_x, l_y in zip(*columns, strict=True)
    )


@builtin(private=True, elementwise=("v_0", "g_x", "g_y"))
def peak_place(
    section: CriticalSectionValue, axis: Literal["x", "y"], v_0: Quantity, g_x: Quantity, g_y: Quantity
) -> Quantity:
    """From the centroid to the corner of the section at which v_0 + g_x x + g_y y is largest in size."""
    corners = section.section.corners
    stresses = np.asarray(v_0.si)[:, None] + np.column_stack([g_x.si, g_y.si]) @ corners.T
    return plain(corners[np.abs(stresses).argmax(axis=1), "xy".index(axis)], "m")
