"""Lets `watch` keep the equation of a line whose formula and values an edit has left as they were."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from operator import attrgetter
from typing import TypeAlias
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from calcpkg.document.math.lines import equation
from calcpkg.document.math.nodes import Equation
from calcpkg.language.steps import Assigned, Branch, CheckResult, Trace
from calcpkg.language.values import ObjectValue
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity

_Step: TypeAlias = Assigned | Branch | CheckResult

# Every field counts, so that one which is added later cannot be overlooked.
_FIELDS: Mapping[type, Callable[[object], object]] = {
    kind: attrgetter(*(field.name for field in fields(kind)))
    for kind in (Assigned, Branch, CheckResult, Trace, Quantity)
}


class EquationCache:
    """Remembers the equations of a run for as long as its results are kept."""

    def __init__(self) -> None:
        self._made: WeakKeyDictionary[_Step, tuple[tuple[NumberStyle, bool], Equation]] = WeakKeyDictionary()
        self._latest: WeakValueDictionary[object, _Step] = WeakValueDictionary()

    def equation(self, step: _Step, style: NumberStyle, *, tabulated: bool = False) -> Equation:
        place = step.source if isinstance(step, Branch) else step.name
        earlier = step if step in self._made else self._latest.get(place)
        holds = earlier is not None and self._made[earlier][0] == (style, tabulated) and _same(earlier, step)
        if earlier and holds:
            self._made[step] = self._made[earlier]
        else:
            self._made[step] = (style, tabulated), equation(step, style, tabulated=tabulated)
        self._latest[place] = step
        return self._made[step][1]


def _same(a: object, b: object) -> bool:
    if a is b:
        return True
    if type(a) is not type(b) or isinstance(a, ObjectValue):
        return False
    if fields_of := _FIELDS.get(type(a)):
        a, b = fields_of(a), fields_of(b)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        alike = a.dtype == b.dtype and a.shape == b.shape
        return alike and (all(map(_same, a.flat, b.flat)) if a.dtype == object else a.tobytes() == b.tobytes())
    return a == b
