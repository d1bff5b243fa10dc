"""The values of a building's TOML table, each of which knows its line."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.units.literals import parse_quantity
from calcpkg.units.registry import parse_unit

MAX_STORIES = 200
MAX_NAME = 60
MAX_ITEMS = 2000  # of any one list or table: grid lines, corners, piers, beams

# What each kind of value may be, to catch a wrong unit: the least, the most, and an example.
_RANGES = {
    "coordinate": ("-10000 m", "10000 m", "24 ft"),
    "story height": ("1.5 m", "40 m", "12 ft"),
    "thickness": ("50 mm", "4 m", "24 in"),
    "slab": ("0 m", "4 m", "8 in"),
    "length": ("0.2 m", "300 m", "26 ft"),
    "depth": ("0.1 m", "10 m", "36 in"),
    # An analysis model may have a wall or a story of nearly any size, and its sheets judge that.
    "size": ("1 mm", "1000 m", "12 ft"),
    "width": ("1 mm", "10 m", "24 in"),
    "plan area": ("1 mm^2", "10000 m^2", "24 ft^2"),
    "overhang": ("0 m", "20 m", "2 ft"),
    "floor load": ("0 kPa", "200 kPa", "20 psf"),
    "line load": ("0 kN/m", "500 kN/m", "150 plf"),
}
_NUMBERED = re.compile(r"(.*?)([0-9]{1,4})([^0-9]*)")


@dataclass(frozen=True)
class InputEntry:
    """One value of the table, and the way to it."""

    value: Any
    locate: Callable[..., Source] | None
    path: tuple[str | int, ...] = ()
    length_unit: str = ""
    inherited: Mapping[str, "InputEntry"] = field(default_factory=dict)  # keys of the table that this one is `like`

    @property
    def key(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "the building")

    def error(self, message: str, hint: str = "") -> InputError:
        return InputError(message, self.source, hint)

    @property
    def source(self) -> Source | None:
        return self.locate(*self.path) if self.locate else None

    def child(self, key: str | int) -> "InputEntry":
        return replace(self, value=self.value[key], path=(*self.path, key), inherited={})

    def table(self) -> dict[str, "InputEntry"]:
        if not isinstance(self.value, Mapping):
            raise self.error(f"{self.key} must be a table of names and values", "write { name = value, ... }")
        self._require_few()
        return {**self.inherited, **{key: self.child(key) for key in self.value}}

    def members(self) -> dict[str, "InputEntry"]:
        """Named tables, of which one with `like = "NAME"` takes the keys that it lacks from an earlier one."""
        members: dict[str, InputEntry] = {}
        for name, member in self.table().items():
            if not name.strip() or len(name) > MAX_NAME:
                raise member.error(f"a name has from 1 to {MAX_NAME} characters")
            if not isinstance(member.value, list) and (like := member.table().get("like")):
                if like.text() not in members:
                    raise like.error(f'nothing above is named "{like.text()}"', did_you_mean(like.text(), members))
                own = {key: value for key, value in member.value.items() if key != "like"}
                member = replace(member, value=own, inherited=members[like.text()].table())
            members[name] = member
        return members

    def parts(self) -> list["InputEntry"]:
        """A member's one table, or its list of tables for different stories."""
        return self.items(1) if isinstance(self.value, list) else [self]

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.error(f"{self.key} must be true or false")
        return self.value

    def degrees(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) <= 360:
            raise self.error(f"{self.key} must be a number of degrees, from -360 to 360")
        return float(self.value)

    def fields(self, required: Sequence[str], optional: Sequence[str] = ()) -> dict[str, "InputEntry"]:
        """A table that has all the required keys, and no unknown ones."""
        found, known = self.table(), (*required, *optional)
        for key, entry in found.items():
            if key not in known:
                hint = did_you_mean(key, known) or f"its keys are {', '.join(known)}"
                raise entry.error(f"{key} is not a key of {self.key}", hint)
        if missing := [key for key in required if key not in found]:
            raise self.error(f"{self.key} needs {' and '.join(missing)}")
        return found

    def items(self, least: int = 0) -> list["InputEntry"]:
        if not isinstance(self.value, list) or len(self.value) < least:
            raise self.error(f"{self.key} must be a list in brackets" + (f", of {least} or more" if least else ""))
        self._require_few()
        return [self.child(index) for index in range(len(self.value))]

    def _require_few(self) -> None:
        if len(self.value) > MAX_ITEMS:
            raise self.error(f"{self.key} has {len(self.value)} entries, and the limit is {MAX_ITEMS}")

    def text(self) -> str:
        if isinstance(self.value, bool) or not isinstance(self.value, str | int) or not str(self.value).strip():
            raise self.error(f"{self.key} must be a name in quotes")
        if len(str(self.value)) > 2 * MAX_NAME:
            raise self.error(f"a name has from 1 to {MAX_NAME} characters")
        return str(self.value).strip()

    def measure(self, kind: str) -> float:
        """A quantity in N and m. A plain number is a length in `length_unit`."""
        least, most, example = (parse_quantity(text) for text in _RANGES[kind])
        hint = f'write it with its unit, as in "{_RANGES[kind][2]}"'
        typed = self.value
        if isinstance(typed, int | float) and not isinstance(typed, bool) and abs(typed) < 1e12:
            power = {parse_unit("m").dimension: "", parse_unit("m^2").dimension: "^2"}.get(example.dimension)
            typed = f"{typed} {self.length_unit}{power}" if self.length_unit and power is not None else str(typed)
            hint += ", or set length_unit at the top" if power is not None and not self.length_unit else ""
        if not isinstance(typed, str):
            raise self.error(f"{self.key} must be a quantity", hint)
        try:
            value = parse_quantity(typed)
        except InputError as error:
            raise error.at(self.source) from None
        if value.dimension != example.dimension and (value.si or value.unit):
            raise self.error(f"{typed} is not a {kind}", hint)
        if not (math.isfinite(value.si) and least.si <= value.si <= most.si):
            limits = " to ".join(_RANGES[kind][:2])
            raise self.error(f"a {kind} of {typed} cannot be right", f"check its unit and sign: the range is {limits}")
        return float(value.si)

    def story_names(self) -> list[str]:
        """The names that "L1..L20" or "B3..B1" stands for."""
        first, dots, last = (part.strip() for part in self.text().partition(".."))
        if not dots:
            return [first]
        a, b = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
        if not a or not b or (a[1], a[3]) != (b[1], b[3]):
            raise self.error(f'"{self.value}" is not a run of numbered stories', 'write "L1..L20", or a single name')
        step = 1 if int(b[2]) >= int(a[2]) else -1
        digits = min(len(a[2]), len(b[2]))
        return [f"{a[1]}{number:0{digits}}{a[3]}" for number in range(int(a[2]), int(b[2]) + step, step)]

    def story_range(self, names: Sequence[str], text: str | None = None) -> list[str]:
        """Those of `names` that a range, a single name or a list of them takes in."""
        if text is None and isinstance(self.value, list):
            return [name for item in self.items(1) for name in item.story_range(names)]
        text = self.text() if text is None else text
        ends = [text] if text in names else [part.strip() for part in text.split("..", 1)]
        for end in ends:
            if end not in names:
                hint = did_you_mean(end, names) or f"the stories run from {names[0]} to {names[-1]}"
                raise self.error(f'there is no story "{end}"', hint)
        places = [names.index(end) for end in ends]
        return list(names[min(places) : max(places) + 1])

    def by_story(self, names: Sequence[str], needed: Sequence[str]) -> dict[str, "InputEntry"]:
        """A value that is the same in all stories, or steps: { "L1..L6" = "28 in", "L7..L20" = "24 in" }."""
        if not isinstance(self.value, Mapping):
            return dict.fromkeys(needed, self)
        found: dict[str, InputEntry] = {}
        for stories, entry in self.table().items():
            for name in entry.story_range(names, stories):
                if name in found:
                    raise entry.error(f"story {name} is given two values of {self.key}", "ranges must not overlap")
                found[name] = entry
        if missing := [name for name in needed if name not in found]:
            raise self.error(f"story {missing[0]} has no {self.key}", "the ranges must take in every story")
        return found


Keys = Mapping[str, InputEntry]


def keys_by_story(keys: Keys, stories: Sequence[str], stepped: Sequence[str]) -> dict[str, Keys]:
    """A member's keys in each story that has it. Those named in `stepped` may change by range of stories."""
    present = keys["stories"].story_range(stories) if "stories" in keys else stories
    steps = {key: keys[key].by_story(stories, present) for key in stepped if key in keys}
    return {story: {**keys, **{key: own[story] for key, own in steps.items()}} for story in present}
