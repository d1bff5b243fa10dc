"""Tells whether a value of this run is the same as one of an earlier run, in all that a calculation could read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass

import numpy as np

from calcpkg.language.values import Record
from calcpkg.section import Section

_PLAIN = (str, bytes, int, float, frozenset, set, np.generic)


@dataclass
class Sameness:
    """Compares by content. What it cannot look into counts as different, which only costs time."""

    # By the identities of a pair, which is held so that they are not used again.
    _known: dict[tuple[int, int], tuple[bool, object, object]] = field(default_factory=dict)

    def __call__(self, old: object, new: object) -> bool:
        if old is new:
            return True
        if type(old) is not type(new):
            return False
        if isinstance(old, _PLAIN):
            return bool(old == new or (old != old and new != new))
        if (key := (id(old), id(new))) not in self._known:
            self._known[key] = False, old, new  # as a value that holds itself will find it
            self._known[key] = self._same_content(old, new), old, new
        return self._known[key][0]

    def _same_content(self, old: object, new: object) -> bool:
        if isinstance(old, np.ndarray) and isinstance(new, np.ndarray):
            if (old.shape, old.dtype) != (new.shape, new.dtype):
                return False
            if old.dtype != object:
                return old.tobytes() == new.tobytes()
            pairs = {(id(a), id(b)): (a, b) for a, b in zip(old.ravel().tolist(), new.ravel().tolist(), strict=True)}
            return all(self(a, b) for a, b in pairs.values())
        first, second = _content(old), _content(new)
        return first is not None and second is not None and len(first) == len(second) and all(map(self, first, second))


def _content(value: object) -> Sequence[object] | None:
    if isinstance(value, list | tuple):
        return value
    if isinstance(value, Mapping):
        return [*value, *value.values()]
    if isinstance(value, Section):  # the rest follows from these
        return value.solids, value.openings, value.bars, value.bar_sizes, value.bar_diameters, value.materials
    if isinstance(value, Record) and value.locate:  # its lines may have moved
        return None
    return [getattr(value, one.name) for one in fields(value)] if is_dataclass(value) else None
