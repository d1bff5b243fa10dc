"""Writes out the load combinations of a table of rules, for the loads that a project has."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.values import Table, cells, objects
from calcpkg.units.quantity import quantity

Factors = dict[str, float]  # by load

_ROOF = ("L_r", "S", "R")  # one acts at a time
_LATERAL = {"W": "wind", "E": "seismic"}  # these act in either sense, and may have directions
_PARTS = ("_x", "_y", "_tx", "_ty", "_mx", "_my")  # along an axis; a wind's torsion; a minimum wind


@builtin()
def expand_combinations(
    rules: Table, loads: Sequence[str], *, orthogonal: float = 0.0, wind: Table | None = None, context: Context
) -> Table:
    """The load factors of each rule, for each roof load, direction and sense, in the form that `combine` takes.

    `rules` has a column of factors for each load, and the text column `principal`: a rule is left out if the project
    lacks that load ("roof" is any of L_r, S and R). `orthogonal` is the share of the earthquake's other direction.
    `wind` has a row for each wind load case, with the share of each wind load. Without it, each acts alone and in full.
    """
    principals = cells(rules.field("principal"))
    columns = {
        name: conform(column, Kind("number", True), f"the factors on {name}", context).array()
        for name, column in rules.columns.items()
        if name != "principal"
    }
    _check_loads(loads, list(columns))
    order = sorted(loads, key=lambda load: (list(columns).index(_family(load)), load))
    shares = _wind_cases(wind, [load for load in order if _family(load) == "W"], context)
    found: dict[tuple[float, ...], Factors] = {}
    for row, principal in enumerate(principals):
        if principal not in (*columns, "roof"):
            raise InputError(f"the principal load {principal} has no column in the rules")
        if any(_family(load) in (_ROOF if principal == "roof" else (principal,)) for load in loads):
            rule = {name: float(column[row]) for name, column in columns.items()}
            for factors in _cases(rule, order, orthogonal, shares):
                found.setdefault(tuple(factors.get(load, 0.0) for load in order), factors)
    return Table(
        {
            "combination": objects([_name(factors, order) for factors in found.values()]),
            "kind": objects([_kind(factors) for factors in found.values()]),
            **{load: quantity([factors.get(load, 0.0) for factors in found.values()]) for load in order},
        }
    )


def _family(load: str) -> str:
    """E for E_x."""
    return load[0] if load[:1] in _LATERAL and load[1:] in _PARTS else load


def _check_loads(loads: Sequence[str], known: Sequence[str]) -> None:
    for index, load in enumerate(loads):
        if _family(load) not in known:
            raise InputError(f"the rules have no factors for the load {load}", hint=f"they have {', '.join(known)}")
        if load in loads[:index]:
            raise InputError(f"the load {load} is listed twice")


def _wind_cases(table: Table | None, loads: Sequence[str], context: Context) -> list[Factors]:
    """The shares of the wind loads that act together, with every choice of their signs."""
    if table is None:
        return _senses(dict.fromkeys(loads, 1.0), 0.0)
    columns = [conform(table.field(load), Kind("number", True), load, context).array() for load in loads]
    rows = [
        {load: float(share) for load, share in zip(loads, row, strict=True) if share}
        for row in zip(*columns, strict=True)
    ]
    return [case for row in rows if row for case in _signed(row)]


def _signed(parts: Factors) -> list[Factors]:
    choices = product((1, -1), repeat=len(parts))
    return [{load: sign * f for (load, f), sign in zip(parts.items(), signs, strict=True)} for signs in choices]


def _cases(
    rule: Mapping[str, float], loads: Sequence[str], orthogonal: float, shares: Sequence[Factors]
) -> Iterator[Factors]:
    acting = {load: rule[_family(load)] for load in loads if rule[_family(load)]}
    always = {load: factor for load, factor in acting.items() if _family(load) not in (*_ROOF, *_LATERAL)}
    roofs = [{load: factor} for load, factor in acting.items() if load in _ROOF]
    winds = [{load: share * rule["W"] for load, share in case.items()} for case in shares if rule["W"]]
    quakes = _senses({load: factor for load, factor in acting.items() if _family(load) == "E"}, orthogonal)
    for roof, wind, quake in product(roofs or [{}], winds or [{}], quakes or [{}]):
        yield always | roof | wind | quake


def _senses(directions: Factors, share: float) -> list[Factors]:
    """Each direction in full and in both senses, with `share` of the other in both of its senses."""
    cases = []
    for main, factor in directions.items():
        parts = {main: factor} | {load: share * f for load, f in directions.items() if share and load != main}
        cases += _signed(parts)
    return cases


def _name(factors: Factors, order: Sequence[str]) -> str:
    """Such as 1.462D + 0.5L - 1.3Ex."""
    terms = [(factors[load], load.replace("_", "")) for load in order if load in factors]
    text = " ".join(f"{'-' if factor < 0 else '+'} {round(abs(factor), 3)}{load}" for factor, load in terms)
    return text.removeprefix("+ ")


def _kind(factors: Factors) -> str:
    families = {_family(load) for load in factors}
    return next((kind for family, kind in reversed(_LATERAL.items()) if family in families), "gravity")
