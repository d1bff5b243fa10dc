"""Puts the rules that a sheet has chosen for each member into its table, with the reasons in words."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Table, Value, cells, like, objects
from calcpkg.library.building.loaded import kind_of

_Member = Mapping[str, Any]  # the cells of one row, in N and m

_WEB_BARS = (
    "it has the proportions of a column, and its row has web bars: give bar, along, across, hoop and hoop_spacing"
)
_COLUMN_BARS = "it has the proportions of a wall, and its row has the bars of a column: give web_bar and web_spacing"


@builtin(private=True)
def with_rules(members: Table, special: Value, rules: Value) -> Table:
    """Adds the columns `special`, `rules` and `why`, which has the facts that the rules depend on.

    A member that cannot be checked by its rules gets "none", and the reason as `why`.
    """
    chosen = {name: np.broadcast_to(cells(one), len(members)) for name, one in (("special", special), ("rules", rules))}
    arrays = {name: cells(column) for name, column in members.columns.items()} | chosen
    found = [_outcome({name: array[row] for name, array in arrays.items()}) for row in range(len(members))]
    names, reasons = (objects(column) for column in zip(*found, strict=True))
    columns: dict[str, Column] = {**members.columns, "special": chosen["special"], "rules": names, "why": reasons}
    if kind_of(members) == "pier":
        # A wall pier takes the clear height that made it one, which is the story's where no opening is known.
        columns["h_o"] = like(columns["h_o"], np.where(names == "wall pier", arrays["h_c"], arrays["h_o"]))
        columns["stacked"] = np.ones(len(members), bool)
    return replace(members, columns=columns)


def _outcome(member: _Member) -> tuple[str, str]:
    if member["fault"]:
        return "none", member["fault"]
    if "pier" not in member:
        return member["rules"], "; ".join(_spandrel_facts(member))
    if not member["loaded"]:
        return "splices only", "below the base, with no forces"
    if member["rules"].endswith("column") != member["column_bars"]:
        return "none", _COLUMN_BARS if member["column_bars"] else _WEB_BARS
    return member["rules"], "; ".join(_pier_facts(member))


def _pier_facts(pier: _Member) -> Iterator[str]:
    yield "special system" if pier["special"] else "no special system"
    if pier["below_base"]:
        yield "below the base"
    yield f"length {pier['l_p'] / pier['b_p']:.3g} × thickness" if pier["straight"] else "several legs"
    if pier["special"] and pier["straight"] and (pier["rules"] != "special wall" or pier["l_p"] <= 6 * pier["b_p"]):
        yield f"clear height {pier['h_c'] / pier['l_p']:.3g} × length"
    if pier["column_bars"]:
        yield "bars of a column"


def _spandrel_facts(beam: _Member) -> Iterator[str]:
    yield "special system" if beam["special"] else "no special system"
    yield "diagonal bars" if beam["diagonal_bars"] else "top and bottom bars"
    yield f"span {beam['l_n'] / beam['h']:.3g} × depth"


@builtin(private=True)
def unfit_members(members: Table) -> Table:
    """The table that building/unfit runs for: those members of `with_rules` that have no rules."""
    bars = objects([one or "" for one in cells(members.field("bars")).tolist()])
    names = {name: members.field(name) for name in ("story", kind_of(members), "size", "rules", "level")}
    return Table({**names, "bars": bars, "reason": members.field("why")}).take(cells(members.field("rules")) == "none")
