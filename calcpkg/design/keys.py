"""The keys of a schedule, as TOML holds them, and which of them `design` chooses."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal, NamedTuple, TypeAlias

from calcpkg.errors import InputError
from calcpkg.language.values import Value
from calcpkg.units.literals import parse_quantity
from calcpkg.units.quantity import Quantity

Kind: TypeAlias = Literal["pier", "spandrel"]
Keys: TypeAlias = Mapping[str, object]


class Member(NamedTuple):
    """A pier or a spandrel in one story."""

    kind: Kind
    story: str
    name: str

    def __str__(self) -> str:
        return f"{self.story}/{self.name}"


# How a pier's bars continue. These may differ from story to story, so they stand in the rows and not in a mark.
CONTINUITY = ("splice", "extension", "staggered")

_ZONE = ("length", "bar", "along", "across", "hoops", "ties_across", "ties_along", "special")
_PIER = (
    *("web_bar", "web_spacing", "curtains", "horizontal_bar", "horizontal_spacing", "horizontal_legs"),
    *("flange_bar", "flange_spacing", "flange_horizontal_bar", "flange_horizontal_spacing", "flange_horizontal_legs"),
    *("bar", "along", "across", "ties_across", "ties_along"),
    *(f"{zone}_{key}" for zone in ("end", "corner") for key in _ZONE),
    *("hoop", "crosstie", "hoop_spacing", "corner_hoop_spacing", "web_tie_spacing", "confined"),
    *(*CONTINUITY, "splice_height", "splice_length", "lap_length"),
)
_SPANDREL = (
    *("bar_d", "n_d", "bar_d2", "n_d2", "bar_t", "n_t", "bar_b", "n_b", "n_layers", "gap", "s_d", "alpha"),
    *("confinement", "b_cage", "h_cage", "stirrup", "s_t"),
    *("hoop", "s", "s_mid", "tie", "n_v", "n_h", "bar_l", "n_l", "anchorage", "l_e"),
)
# What `design` sets or removes. Any other key, such as f_c or a note, is the user's and is kept.
DESIGNED: Mapping[Kind, tuple[str, ...]] = {"pier": _PIER, "spandrel": _SPANDREL}


def users_keys(kind: Kind, keys: Keys) -> dict[str, object]:
    return {key: value for key, value in keys.items() if key not in DESIGNED[kind]}


def as_value(data: object) -> Value:
    """What a calculation sees of a value of a TOML file."""
    if isinstance(data, bool):
        return data
    if isinstance(data, int | float):
        return Quantity(float(data))
    if isinstance(data, list):
        return tuple(map(as_value, data))
    with suppress(InputError):
        if (quantity := parse_quantity(str(data))).unit:
            return quantity
    return str(data)


def meters(data: object) -> float:
    """Raises InputError unless it is a length above zero."""
    value = as_value(data)
    if not isinstance(value, Quantity) or value.dimension != parse_quantity("1 m").dimension or not value.si > 0:
        raise InputError(f"{str(data)[:60]} is not a length above zero", hint='write it with its unit, as in "6 in"')
    return float(value.si)
