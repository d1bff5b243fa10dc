"""The name of a load, as a person reads it."""

import re

from calcpkg.wording import Wording

# As in "1.2D + 1.3Ex (−P +Mx −My), Bottom", where a sign picks one end of the range of a force that has no sign.
_SIGNS = re.compile(r" \(([+−]\w+(?: [+−]\w+)*)\)(?=$|, \w+$)")
_PLACE = re.compile(r", (Top|Bottom|Left|Right)$")


def combination_of(label: str) -> str:
    """Without its signs and its place in the member."""
    return _SIGNS.sub("", _PLACE.sub("", label))


def readable_load(label: str, say: Wording) -> str:
    """Of the signs it keeps only that of the axial load. The forces themselves print beside it, or in its table."""
    signs, place, words = _SIGNS.search(label), _PLACE.search(label), [combination_of(label)]
    for sign, key in (("+P", "loads.most_P"), ("−P", "loads.least_P")):
        words += [say(key)] * bool(signs and sign in signs[1].split())
    words += [say(f"loads.{place[1].lower()}")] if place else []
    return ", ".join(words)
