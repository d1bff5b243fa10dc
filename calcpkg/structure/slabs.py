"""What a schedule says of a floor's diaphragm, for a force along one axis. Quantities are in N and m."""

from dataclasses import dataclass, replace
from typing import Self

from calcpkg.structure.bars import Bar
from calcpkg.structure.reinforcement import Length, Stress


@dataclass(frozen=True, kw_only=True)
class SlabDesign:
    """The bars are in addition to those that gravity loads need."""

    f_c: Stress  # a slab is seldom of the walls' concrete, so it has no default
    slab_bar: Bar
    slab_spacing: Length
    slab_layers: int = 1
    rho_g: float = 0.0
    chord_bar: Bar
    chord_bars: int
    opening_bar: Bar | None = None
    opening_bars: int | None = None
    collector_bar: Bar
    collector_bars: int
    collector_width: Length
    collector_depth: Length | None = None
    collector_layers: int = 1
    collector_hoop: Bar | None = None
    collector_hoop_spacing: Length | None = None
    collector_legs_across: int = 2
    collector_legs_up: int = 2
    dowel_bar: Bar
    dowel_spacing: Length
    dowel_layers: int = 1
    joint: str = "roughened"

    def completed(self, slab: float) -> Self:
        """With the sizes that default to others, in a slab of this thickness."""
        count, bar = self.opening
        return replace(self, opening_bars=count, opening_bar=bar, collector_depth=self.collector_depth or slab)

    @property
    def opening(self) -> tuple[int, Bar]:
        """The number and size of the bars along each side of an opening, which default to those of a chord."""
        return self.opening_bars or self.chord_bars, self.opening_bar or self.chord_bar
