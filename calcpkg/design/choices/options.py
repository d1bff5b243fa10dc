"""The values that each key of one member may take: the project's preferences, unless the key is locked."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from calcpkg.design.keys import Keys, meters
from calcpkg.design.preferences import Preferences, is_metric
from calcpkg.library.context import ProjectContext
from calcpkg.structure.bars import Bar
from calcpkg.structure.reinforcement import MemberMaterials


@dataclass(frozen=True, eq=False)
class Options:
    """Lengths are in meters, and zero stands for a length that is left out."""

    preferences: Preferences
    context: ProjectContext
    materials: MemberMaterials
    locked: Keys  # None for a key that must stay out
    size: float  # the least thickness of a pier, or the depth of a spandrel
    congested: bool = False  # whether the closest spacings may be used

    @property
    def spacings(self) -> list[float]:
        """Of distributed bars."""
        return self._roomy(self.preferences.spacings, 0.149)

    @property
    def hoop_spacings(self) -> list[float]:
        """Under 3 in only in a member so small that a quarter of it is less."""
        least = min(0.074, self.size / 5, max(self.preferences.hoop_spacings))
        return [one for one in self._roomy(self.preferences.hoop_spacings, 0.099) if one >= least]

    def _roomy(self, spacings: Collection[float], least: float) -> list[float]:
        return [one for one in spacings if self.congested or one >= min(least, max(spacings))]

    def bars(self, key: str, preferred: Mapping[Bar, str]) -> list[Bar]:
        return [self.context.bar(str(self.locked[key]))] if self.locked.get(key) else list(preferred)

    def lengths(self, key: str, preferred: Iterable[float]) -> list[float]:
        preferred = list(preferred)
        if self.locked.get(key):
            return [meters(self.locked[key])]
        return [0.0] if key in self.locked and 0.0 in preferred else preferred

    def counts(self, key: str, preferred: Iterable[int]) -> list[int]:
        return [int(count)] if isinstance(count := self.locked.get(key), int | float) else list(preferred)

    def bar_text(self, diameter: float) -> str | None:
        """None for a locked size, which is written as it was."""
        lists = self.preferences.web_bars, self.preferences.boundary_bars, self.preferences.beam_bars
        sizes = (pair for own in (*lists, self.preferences.hoops) for pair in own.items())
        return next((text for bar, text in sizes if bar.diameter == diameter), None)

    def length_text(self, length: float) -> str | None:
        if not length:
            return None
        return f"{round(length * 1000, 1):g} mm" if is_metric(self.context) else f"{round(length / 0.0254, 3):g} in"

    @property
    def step(self) -> float:
        """What a length that no list gives is rounded to."""
        return 0.005 if is_metric(self.context) else 0.00635

    @property
    def light_ratio(self) -> float:
        """The steel ratio up to which bars usually need no ties. It tells the search which side to try."""
        return (2.8e6 if self.context.metric else 2.7579e6) / self.materials.f_y
