"""Writes inputs/materials.toml, and finds the concrete of each member."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.building import checked_cut
from calcpkg.commands.importing.guesses import Guess, literal, literals
from calcpkg.commands.importing.measures import KSI, MPA, Measures
from calcpkg.readers.etabs.job import Job, Material, PierStory, SpandrelStory
from calcpkg.readers.names import folded

_UNNAMED = ""  # the material of a member for which the files name none


@dataclass(frozen=True)
class MaterialsDraft:
    job: Job
    measures: Measures
    is_metric_code: bool  # whose limits are round in MPa: 420 MPa is above the 60 ksi of the other editions

    def text(self) -> str:
        concrete = "Concrete" + ", unless a row of a schedule has its own" * self.varies
        entries = [
            ("f_c", self.common_f_c, concrete),
            ("f_y", self.measures.stress(self.f_y), "Longitudinal bars"),
            ("f_yt", self.measures.stress(self._stated_f_yt or self.f_y), "Horizontal bars, hoops and crossties"),
            ("cover", self.measures.size(self.cover), "Clear cover"),
        ]
        lightweight = [("lambda", self._lightweight, "Factor for lightweight concrete")] * (self._lightweight < 1)
        return toml_text.document(toml_text.assignments([*entries, *lightweight]))

    def guesses(self) -> Iterator[Guess]:
        guessed = {name: self.measures.stress(self._strength(name)) for name in self._used if not self._stated(name)}
        if guessed:
            facts = frozenset(f"{name}: {strength}" for name, strength in guessed.items())
            yield Guess("materials.f_c", self._concrete_note(guessed), facts)
        if not self._stated_f_y:
            yield Guess(
                "materials.f_y", f"No file gives the grade of the bars. {self.measures.stress(self.f_y)} is assumed."
            )
        yield Guess("materials.cover", f"A clear cover of {self.measures.size(self.cover)} is assumed.")
        if other := [one.name for one in self._materials.values() if one.name in self._used and _is_not_concrete(one)]:
            yield Guess("materials.concrete", f"Walls of {literals(other)} are checked as concrete, which that is not.")

    def f_c(self, member: PierStory | SpandrelStory) -> float:
        """The strength of a member's weakest concrete."""
        return min(map(self._strength, _names(member)))

    @cached_property
    def common_f_c(self) -> str:
        strengths = Counter(self.measures.stress(self.f_c(one)) for one in self._members)
        return strengths.most_common(1)[0][0]

    @property
    def varies(self) -> bool:
        return any(self.measures.stress(self.f_c(one)) != self.common_f_c for one in self._members)

    @property
    def f_y(self) -> float:
        return self._stated_f_y or (420 * MPA if self.is_metric_code else 60 * KSI)

    @property
    def cover(self) -> float:
        return self.measures.either(1.5, 40)

    @property
    def _members(self) -> Sequence[PierStory | SpandrelStory]:
        return (*self.job.pier_stories, *self.job.spandrels)

    @cached_property
    def _used(self) -> list[str]:
        return list(dict.fromkeys(name for one in self._members for name in _names(one)))

    @cached_property
    def _materials(self) -> dict[str, Material]:
        return {folded(one.name): one for one in self.job.materials}

    @cached_property
    def _used_materials(self) -> list[Material]:
        return [self._materials[folded(name)] for name in self._used if folded(name) in self._materials]

    def _stated(self, name: str) -> float | None:
        return material.f_c if (material := self._materials.get(folded(name))) else None

    def _by_name(self, name: str) -> float | None:
        return material.f_c_by_name if (material := self._materials.get(folded(name))) else None

    def _strength(self, name: str) -> float:
        return self._stated(name) or self._by_name(name) or self._least

    @property
    def _least(self) -> float:
        """The weakest concrete that a special wall may have (ACI 318 Table 19.2.1.1)."""
        return 21 * MPA if self.is_metric_code else 3 * KSI

    @cached_property
    def _stated_f_y(self) -> float | None:
        fact = self.job.preferences.f_y
        return fact.value if fact else min((one.f_y for one in self._used_materials if one.f_y), default=None)

    @property
    def _stated_f_yt(self) -> float | None:
        fact = self.job.preferences.f_yt
        return fact.value if fact else min((one.f_yt for one in self._used_materials if one.f_yt), default=None)

    @property
    def _lightweight(self) -> float:
        return min((one.lightweight_factor or 1 for one in self._used_materials), default=1)

    def _concrete_note(self, guessed: dict[str, str]) -> str:
        named = [f"{strength} for {literal(name)}" for name, strength in guessed.items() if self._by_name(name)]
        rest = [name or "a member with no material" for name in guessed if not self._by_name(name)]
        note = "No file gives the strength of the concrete."
        note += f" The names suggest {', '.join(named)}." * bool(named)
        return note + f" {self.measures.stress(self._least)} is assumed for {literals(rest)}." * bool(rest)


def _names(member: PierStory | SpandrelStory) -> list[str]:
    legs = checked_cut(member).legs if isinstance(member, PierStory) else ()
    return [leg.material for leg in legs if leg.material] or [member.material or _UNNAMED]


def _is_not_concrete(material: Material) -> bool:
    return material.kind in ("masonry", "steel", "other")
