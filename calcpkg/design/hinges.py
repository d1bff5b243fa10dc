"""Keeps a special wall's other stories from yielding before its critical section.

That is no check. The sheet of the walls compares the stories, and gives a pier with a weaker story stricter rules in
all of them. So the search treats the comparison as one more ratio to keep under 1, for as long as that is affordable.
"""

import numpy as np

from calcpkg.design.outcomes import Outcome
from calcpkg.language.values import Table, cells, objects
from calcpkg.library.sections.strength import nominal_moment
from calcpkg.library.sections.values import SectionValue
from calcpkg.section.sides import SideName
from calcpkg.units.quantity import Quantity

_ELASTIC = 1 / 3  # a story that uses less of its strength is expected not to count as yielding
_MOMENTS: dict[SideName, str] = {"+x": "M_uy", "+y": "M_ux"}
_COLUMNS = {"continuous", "z", "seismic", "P_u", "legs_x", "legs_y", "r_x", "r_y", "r_xcs", "r_ycs", *_MOMENTS.values()}


def is_compared(rows: Table | None) -> bool:
    """Whether the sheet compares a story's flexural strength with that of the critical section."""
    return rows is not None and rows.columns.keys() >= _COLUMNS and bool(cells(rows.field("z"))[0] != 0)


def is_continuous(rows: Table | None) -> bool:
    return rows is not None and "continuous" in rows.columns and bool(cells(rows.field("continuous"))[0])


def hinge_outcomes(rows: Table, section: SectionValue | None = None) -> list[Outcome]:
    """For the section that the rows were made with, or for another."""
    outcomes = []
    shaken = rows.take(cells(rows.field("seismic")))
    for side, moment in _MOMENTS.items():
        if len(shaken) and cells(rows.field(f"legs_{side[1]}"))[0]:
            use = float(cells(rows.field(f"r_{side[1]}"))[0])
            if section:
                P, M = shaken.field("P_u"), shaken.field(moment)
                assert isinstance(P, Quantity) and isinstance(M, Quantity)
                strength = nominal_moment(objects([section] * len(shaken)), P, side, "level", M).si
                use = float(np.max(np.abs(M.si) / np.maximum(strength, 1e3)))
            ratio = use / max(float(cells(rows.field(f"r_{side[1]}cs"))[0]), _ELASTIC)
            outcomes.append(Outcome(f"one_hinge_{side[1]}", ratio <= 1, min(ratio, 10)))
    return outcomes
