"""Runs of stories, as inputs and messages name them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from calcpkg.readers.names import folded, listed

Place: TypeAlias = tuple[str, str]  # the names of a story and a member
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class StoryOrder:
    names: Sequence[str]  # lowest first

    def runs(self, by_story: Mapping[str, _Value]) -> Iterator[tuple[str, _Value]]:
        """Each run of adjacent stories that have one value, such as "L1..L6", with that value."""
        run: list[str] = []
        for name in (*self.names, None):
            if run and not (
                name and name in by_story and by_story[name] == by_story[run[0]] and _can_join(run[0], name)
            ):
                yield "..".join(dict.fromkeys((run[0], run[-1]))), by_story[run[0]]
                run = []
            if name is not None and name in by_story:
                run.append(name)

    def ranges(self, stories: Iterable[str]) -> list[str]:
        return [text for text, _ in self.runs(dict.fromkeys(stories, True))]

    def is_all(self, span: object) -> bool:
        return folded(span) == "all" and "all" not in map(folded, self.names)

    def named(self, span: object) -> list[str] | None:
        """The stories of a range, or of several in a list or with commas. None if one is not known."""
        if self.is_all(span):
            return list(self.names)
        positions = {folded(name): position for position, name in enumerate(self.names)}
        parts = span if isinstance(span, list) else [span] if folded(str(span)) in positions else str(span).split(",")
        found: list[str] = []
        for part in map(str, parts):
            ends = [
                positions.get(folded(end), -1) for end in ([part] if folded(part) in positions else part.split(".."))
            ]
            if min(ends) < 0:
                return None
            found += self.names[min(ends) : max(ends) + 1]
        return found

    def members(self, places: Iterable[Place], shown: int | None = 8) -> str:
        """Such as "P1 at L1..L3, P2 at Roof"."""
        stories: dict[str, list[str]] = {}
        for story, name in places:
            stories.setdefault(name, []).append(story)
        return listed((f"{name} at {' and '.join(self.ranges(own))}" for name, own in stories.items()), shown)


def _can_join(*names: str | None) -> bool:
    """Whether a range between these names would read back as it was meant."""
    return all(name and "," not in name and ".." not in f".{name}." for name in names)
