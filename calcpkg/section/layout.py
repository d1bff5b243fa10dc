"""How a short form is reinforced. Drawings take hoops and crossties from this, around the bars that the engine uses."""

from dataclasses import dataclass, replace

from calcpkg.section.shapes import Box


@dataclass(frozen=True)
class Rebar:
    """A bar size in the section's units."""

    name: str
    diameter: float
    area: float


@dataclass(frozen=True)
class Cage:
    """`along` bars on each face that runs with the leg, and `across` on each end. Corners count in both."""

    length: float
    bar: Rebar
    along: int
    across: int


@dataclass(frozen=True)
class ShortForm:
    """A section as an engineer describes it. The reader sees to it that the keys which a shape needs are there."""

    shape: str
    cover: float
    length: float  # a circle's diameter
    thickness: float
    width: float | None = None
    flange_thickness: float | None = None
    rotate: int = 0
    hoop: Rebar | None = None
    horizontal_bar: Rebar | None = None
    curtains: int = 2
    web: tuple[Rebar, float] | None = None  # size and spacing
    flange: tuple[Rebar, float] | None = None
    end: Cage | None = None
    corner: Cage | None = None
    column: Cage | None = None  # a circle's bars are `along`


@dataclass(frozen=True)
class Leg:
    """A rectangle of wall with its distributed bars. The ends of a barbell have none."""

    name: str
    box: Box
    direction: str  # "x" or "y"
    bar: Rebar | None
    spacing: float
    curtains: int
    bars: tuple[int, ...]  # rows of Section.bars


@dataclass(frozen=True)
class Zone:
    """A cage of bars within hoops. A circle's boxes are the squares around it."""

    name: str
    kind: str  # "end", "corner" or "column"
    box: Box
    hoop_box: Box  # to the outside of the hoops
    direction: str
    bar: Rebar
    along: int
    across: int
    bars: tuple[int, ...]
    s_along: float  # center to center
    s_across: float


@dataclass(frozen=True)
class Layout:
    shape: str
    cover: float
    hoop: Rebar | None
    horizontal_bar: Rebar | None
    legs: tuple[Leg, ...]
    zones: tuple[Zone, ...]
    s_max: float  # the largest spacing of vertical bars along a face

    def after(self, count: int) -> "Layout":
        """For a section that has `count` other bars before these."""
        legs = tuple(replace(leg, bars=tuple(row + count for row in leg.bars)) for leg in self.legs)
        zones = tuple(replace(zone, bars=tuple(row + count for row in zone.bars)) for zone in self.zones)
        return replace(self, legs=legs, zones=zones)
