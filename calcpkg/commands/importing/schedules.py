"""Writes inputs/walls.toml and inputs/beams.toml, with a row for each member and run of like stories."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.bars import Keys
from calcpkg.commands.importing.guesses import Guess, literal
from calcpkg.commands.importing.story_order import Place, StoryOrder
from calcpkg.commands.importing.toml_text import Plain

Kind = Literal["pier", "spandrel"]

INPUT_NAMES: Mapping[Kind, str] = {"pier": "walls", "spandrel": "beams"}


@dataclass(frozen=True)
class Reinforcement:
    """What a schedule says of one member."""

    bars: Keys
    origin: Literal["placeholder", "etabs"]
    f_c: str  # empty for that of materials.toml


@dataclass(frozen=True)
class ScheduleDraft:
    kind: Kind
    order: StoryOrder
    members: Mapping[Place, Reinforcement]
    sizes: Mapping[Place, str]  # a run ends where the concrete changes

    @property
    def file(self) -> str:
        return f"inputs/{INPUT_NAMES[self.kind]}.toml"

    def text(self) -> str:
        marks: dict[str, tuple[str, Keys]] = {}
        counts: Counter[str] = Counter()
        rows: list[list[Plain]] = []
        has_f_c = any(one.f_c for one in self.members.values())
        for stories, name, own in self.runs(self.members):
            if (spelt := f"{own.origin} {toml_text.inline(own.bars)}") not in marks:
                counts[own.origin] += 1
                marks[spelt] = f"{own.origin}_{counts[own.origin]}", own.bars
            rows.append([stories, name, marks[spelt][0], *[own.f_c] * has_f_c])
        heading = [
            f"# The {self.kind}s' sizes are in building.toml, and `bars` names one of the tables below.",
            *["# A row with an empty f_c has that of materials.toml."] * has_f_c,
            "[schedule]",
            f"columns = {toml_text.inline(['stories', self.kind, 'bars', *['f_c'] * has_f_c])}",
        ]
        return toml_text.document(
            [*heading, "rows = [", *toml_text.aligned_rows(rows), "]"], *(mark_lines(*one) for one in marks.values())
        )

    def runs(self, places: Collection[Place]) -> Iterator[tuple[str, str, Reinforcement]]:
        """The stories, name and reinforcement of each row that these members need."""
        by_name: dict[str, dict[str, tuple[Reinforcement, str]]] = {}
        for (story, name), own in self.members.items():
            if (story, name) in places:
                by_name.setdefault(name, {})[story] = own, self.sizes[story, name]
        for name, by_story in by_name.items():
            yield from ((stories, name, own) for stories, (own, _) in self.order.runs(by_story))

    def guesses(self, undesigned: Collection[Place]) -> Iterator[Guess]:
        """For the members that have the bars which the import gave them."""
        places = [place for place in self.members if place in undesigned]
        sentences = []
        if guessed := [place for place in places if self.members[place].origin == "placeholder"]:
            sentences.append(f"The bars of {self._named(guessed)} are placeholders near the code's minimum.")
        if copied := [place for place in places if self.members[place].origin == "etabs"]:
            sentences.append(
                f"The vertical bars of {self._named(copied)} are ETABS's, with a zone of four for each pair of larger "
                "end bars. Their horizontal bars and hoops are placeholders."
            )
        if sentences:
            facts = (f"{story}/{name}: {toml_text.inline(self.members[story, name].bars)}" for story, name in places)
            note = " ".join([*sentences, f"Run `calcpkg design`, or edit {self.file}."])
            yield Guess(f"{INPUT_NAMES[self.kind]}.bars", note, frozenset(facts))

    def _named(self, places: Collection[Place]) -> str:
        return f"every {self.kind}" if len(places) == len(self.members) else literal(self.order.members(places, 3))


def mark_lines(name: str, bars: Keys) -> list[str]:
    return [f"[{name}]", *toml_text.assignments((key, value, "") for key, value in bars.items())]
