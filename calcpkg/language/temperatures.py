"""Temperatures as levels, such as 20 tempC, which are kept apart from changes such as 20 degC."""

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.kinds import is_bare_zero
from calcpkg.units.quantity import Quantity, describe_dimension
from calcpkg.units.registry import LEVEL, parse_unit

# What these give would depend on where the scale has its zero.
NOT_OF_LEVELS = frozenset({"sum", "cumsum", "diff", "abs", "sign", "round", "ceil", "floor", "mod", "std", "atan2"})
LEVEL_HINT = "tempF and tempC are levels, and degF and degC are changes; subtract two levels for a change"
_CHANGES = {"tempF": "degF", "tempC": "degC", "tempK": "K"}


def level_error(action: str) -> InputError:
    return InputError(f"cannot {action} a temperature level", hint=LEVEL_HINT)


def add_to_level(a: Quantity, b: Quantity, sign: int) -> Quantity:
    """A level and a change give a level, and one level less another gives a change."""
    total = a.si + sign * b.si
    change = parse_unit("degC").dimension
    if a.dimension == b.dimension and sign < 0:
        unit = parse_unit(_CHANGES[str(a.unit)]) if a.unit and a.unit == b.unit else None
        return Quantity(0.0, change, unit).with_si(total * (np.abs(total) > 1e-11) + 0.0)
    level, other = (a, b) if a.dimension == LEVEL else (b, a)
    if level is b and sign < 0:
        raise level_error(f"take from {describe_dimension(a)}")
    if other.dimension != change and not is_bare_zero(other):
        raise level_error(f"add {describe_dimension(other)} to")
    return Quantity(0.0, LEVEL, level.unit).with_si(total)
