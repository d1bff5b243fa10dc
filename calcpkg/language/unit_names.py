"""Warns where a word after a number is read as a unit, though the project has a value of that name."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language import syntax
from calcpkg.language.references import typed
from calcpkg.language.scope import Scope
from calcpkg.units.literals import PASTED
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import FILE_UNIT_NAMES, OwnUnits, parse_unit

_WORD = re.compile(r"(?<=[0-9.¼-¾⅛-⅞²³⁴A-Za-z])([-*/·]| *)(?![eE][-+]?[0-9])([A-Za-z]+)")
_LONG_NAMES = {
    "N": "newton",
    "m": "meter",
    "s": "sec",
    "k": "kip",
    "K": "kelvin",
    "W": "watt",
    "J": "joule",
    "min": "minute",
    "day": "days",
    "days": "day",
    "year": "yr",
    "years": "yr",
}


def names_read_as_units(node: syntax.Number, scope: Scope, own: OwnUnits) -> Iterator[Notice]:
    if node.reading.value.unit is None or node.reading.marks:
        return
    words = _words(typed(node))
    for word in words:
        text, (joiner, name) = word.string, word.groups()
        holder = scope.holder(name)
        if not holder or not isinstance(value := holder.values[name], Quantity):
            continue
        if name not in FILE_UNIT_NAMES and all(one.name != name for one in own):
            other = f"; for the unit, write {_LONG_NAMES[name]}" if name in _LONG_NAMES else ", or rename the value"
            hint = f"to multiply or divide, write the operator with spaces round it, as in 2 * {name}{other}"
            raise InputError(f"{name} is a value of yours, but stands as a unit in {text}", node.source, hint)
        unit = parse_unit(name, own)
        if word is not words[0]:
            # Only a value of the same kind could be subtracted.
            before = text[words[0].start(2) : word.start()]
            doubtful = joiner != "-" or value.dimension == parse_unit(before, own).dimension
            spelling = "put spaces round the operator"
        else:
            # With a space, a value of another dimension would soon be refused. And g = 32.2 ft/s^2 is the unit.
            same = value.dimension == unit.dimension
            alone = all(scope.holder(other[2]) for other in words[1:])
            doubtful = alone and (same or not joiner) and not (same and np.allclose(value.si, unit.size, rtol=0.02))
            spelling = f"write {text[: word.start()]} * {name}"
        if doubtful:
            as_unit = f"; for the unit, write {_LONG_NAMES[name]}" if name in _LONG_NAMES else ""
            message = f"{name} is read as a unit in {text}; for your value {name}, {spelling}{as_unit}"
            yield Notice(message, node.source, "name_as_unit")


@lru_cache(maxsize=1024)
def _words(literal: str) -> tuple[re.Match[str], ...]:
    return tuple(_WORD.finditer(literal.translate(PASTED)))
