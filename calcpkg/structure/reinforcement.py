"""What a schedule says of a member besides its concrete and its vertical bars.

The fields have the names of the sheets' inputs. `None` leaves a choice to the sheet. Quantities are in N and m.
"""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from calcpkg.structure.bars import Bar

Length: TypeAlias = Annotated[float, "length"]
Area: TypeAlias = Annotated[float, "area"]
Stress: TypeAlias = Annotated[float, "stress"]
Angle: TypeAlias = Annotated[float, "angle"]


@dataclass(frozen=True)
class MemberMaterials:
    f_c: Stress
    f_y: Stress
    cover: Length
    f_yt: Stress | None = None
    lambda_: float = 1.0
    d_agg: Length | None = None


@dataclass(frozen=True)
class WallDetails:
    """The horizontal bars, hoops, ties and splices of a pier in one story."""

    horizontal_spacing: Length | None = None  # a column has none
    horizontal_legs: int | None = None
    flange_horizontal_bar: Bar | None = None
    flange_horizontal_spacing: Length | None = None
    flange_horizontal_legs: int | None = None
    crosstie: Bar | None = None
    hoop_spacing: Length | None = None
    end_hoops: int = 1
    end_ties_across: int | None = None
    end_ties_along: int | None = None
    end_special: bool = False
    corner_hoop_spacing: Length | None = None
    corner_hoops: int = 1
    corner_ties_across: int | None = None
    corner_ties_along: int | None = None
    corner_special: bool = False
    ties_across: int | None = None  # of a column
    ties_along: int | None = None
    web_tie_spacing: Length | None = None
    confined: bool = False
    k_u: float | None = None
    C_m: float = 1.0
    simplified: bool = False  # this and the next two are options of an ordinary wall
    thin: bool = False
    tied_bars: str = "all"
    h_o: Length | None = None  # the clear height of the opening beside it, in place of that under its spandrels
    lap_length: Length | None = None  # of the distributed bars
    splice: str | None = None  # of the boundary bars in this story: "lap", "mechanical" or "none"
    splice_height: Length = 0.0  # from the floor to the start of that splice
    splice_length: Length | None = None
    extension: Length | None = None  # of the bars that stop, above the floor where the design changes
    staggered: bool = False  # the end bars that stop do so at two or more levels
    transfer: bool = False  # a member that is designed elsewhere carries what the wall below does not


@dataclass(frozen=True, kw_only=True)
class SpandrelBars:
    """What both kinds of coupling beam have."""

    hoop: Bar
    s: Length
    tie: Bar | None = None
    n_v: int = 0
    n_h: int = 0
    gap: Length | None = None
    anchorage: str = "straight"
    l_e: Length | None = None
    top: bool = True
    epoxy: bool = False
    tied: bool = False
    method: str = "simplified"
    A_tr: Area | None = None
    s_tr: Length | None = None


@dataclass(frozen=True, kw_only=True)
class DiagonalBars(SpandrelBars):
    bar_d: Bar
    n_d: int
    bar_l: Bar
    bar_d2: Bar | None = None
    n_d2: int | None = None
    n_layers: int = 2
    s_d: Length | None = None
    alpha: Angle | None = None
    confinement: str = "full"
    b_cage: Length | None = None
    h_cage: Length | None = None
    stirrup: Bar | None = None
    s_t: Length | None = None
    n_l: int | None = None
    parapet: Length = 0.0  # height of the concrete that continues the piers above their last floor


@dataclass(frozen=True, kw_only=True)
class FrameBars(SpandrelBars):
    bar_t: Bar
    n_t: int
    bar_b: Bar | None = None
    n_b: int | None = None
    n_layers: int = 1
    s_mid: Length | None = None
    bar_l: Bar | None = None
    n_l: int = 0
    expendable: bool = False
