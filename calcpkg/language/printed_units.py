"""Units that a dimension alone does not give: a pressure is no stress, and a moment per width no force.

Unless the project sets `usual_units`, each is only printed, and stored results keep the default unit of their kind.
"""

import re
from dataclasses import replace

from calcpkg.language import syntax
from calcpkg.language.frequencies import inferred
from calcpkg.language.products import factors_of, operands_of
from calcpkg.language.steps import Trace
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity, is_degrees, kind_of
from calcpkg.units.registry import FREQUENCY, Unit, parse_unit

_OF_MATERIALS = frozenset({"psi", "ksi", "MPa", "GPa"})
_OF_SECTIONS = frozenset({"in", "mm", "cm"})
_OF_LOADS = frozenset({"psf", "ksf", "pcf", "kcf", "Pa", "kPa"})
_IN_KIPS = frozenset({"kip", "ksf", "kcf", "klf"})
_MOMENT = re.compile(r"(?:phi)?[Mm](?:[a-z]?[0-9]*|Ed|Rd)(?:_|'|$)")
_STEEL_AREA = re.compile(r"A'?_?[a-z]|a_?s")
_STRESS = re.compile(r"(?:f|v|sigma|tau|E)(?![a-z]{2})")


def unit_of_result(value: Quantity, trace: Trace, symbol: str, style: NumberStyle) -> Unit | None:
    """For a computed value that is assigned to `symbol`."""
    if value.dimension == FREQUENCY:
        return _frequency(value, symbol, style)
    if value.dimension in style.units:
        return None
    printed = _printed(value, trace, symbol, style)
    if printed and style.usual_units:
        return parse_unit(printed)
    return replace(style.unit_for(value), printed=parse_unit(printed)) if printed else value.unit


def _frequency(value: Quantity, symbol: str, style: NumberStyle) -> Unit:
    """Where the formula does not tell Hz from rad/s, the customary symbols do."""
    default, unit = style.default_for(FREQUENCY), value.unit
    if unit is None and re.match(r"[fn](?:[_0-9n]|req|$)", symbol):
        unit = inferred("Hz")
    elif unit is None:
        unit = inferred("rad/s") if symbol.startswith("omega") else replace(default, printed=parse_unit("1/s"))
    return default if FREQUENCY in style.units and default.counts is None else unit


def _printed(value: Quantity, trace: Trace, symbol: str, style: NumberStyle) -> str:
    kind, metric = kind_of(value.dimension), style.system == "SI"
    if kind == "stress" and value.unit is None:
        return _pressure(list(operands_of(trace)), symbol, metric=metric)
    if kind == "force" and _MOMENT.match(symbol) and _is_moment_per_width(trace):
        return "kN-m/m" if metric else "kip-ft/ft"
    if kind == "length" and _STEEL_AREA.match(symbol) and _is_area_per_width(trace):
        return "mm^2/m" if metric else "in^2/ft"
    if kind == "moment" and sum(one.power for one in factors_of(trace) if is_degrees(one.value)) == -1:
        return "" if (unit := style.unit_for(value)).angle_power else f"{unit}/rad"
    return ""


def _pressure(operands: list[Quantity], symbol: str, *, metric: bool) -> str:
    names = {name for one in operands if one.unit for name, _ in (one.unit.printed or one.unit).factors}
    per_volume = any(one.dimension[0] == 1 and one.dimension[1] < -2 for one in operands)  # a weight or a mass
    in_plan = names & {"ft", "m"} and not names & _OF_SECTIONS and not _STRESS.match(symbol)
    if names & _OF_MATERIALS or not (names & _OF_LOADS or per_volume or in_plan):
        return ""
    return "kPa" if metric else "ksf" if names & _IN_KIPS else "psf"


def _is_moment_per_width(trace: Trace) -> bool:
    """As q L² / 8 is. M = w L / 8 is a slip, which must still show as a force."""
    raised = any(isinstance(one.trace.node, syntax.Binary) and one.trace.node.op == "^" for one in factors_of(trace))
    return raised or any(map(_is_per_width, operands_of(trace)))


def _is_area_per_width(trace: Trace) -> bool:
    sized = sorted((kind_of(one.value.dimension) or "", one.power) for one in factors_of(trace))
    is_quotient = [one for one in sized if one[0] != "number"] == [("area", 1), ("length", -1)]
    return is_quotient or any(map(_is_per_width, operands_of(trace)))


def _is_per_width(value: Quantity) -> bool:
    """Such as kN-m/m or in²/ft, typed or chosen."""
    factors = (value.unit.printed or value.unit).factors if value.unit else ()
    return kind_of(value.dimension) in ("force", "length") and any(power < 0 for _, power in factors)
