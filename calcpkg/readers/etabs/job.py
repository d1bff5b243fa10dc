"""What the files of one ETABS job say, in N, m, s and radians, in the model's own axes and elevations.

Whatever the files do not say is None or empty. Each fact has the `source` that it came from, where a workbook's line is
the row in its sheet. Nothing here holds an author's path, a title or a licence number.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeAlias, TypeVar

from calcpkg.errors import Notice, Source
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows

Value = TypeVar("Value")
Point: TypeAlias = tuple[float, float]
Point3: TypeAlias = tuple[float, float, float]

# "stated": the model's definitions say so. The others are guesses, which an engineer must confirm.
Basis: TypeAlias = Literal["stated", "name", "forces", "unknown"]
LoadKind: TypeAlias = Literal["dead", "live", "roof live", "snow", "wind", "seismic", "mode", "other"]
CombinationKind: TypeAlias = Literal["seismic", "wind", "gravity", "service", "envelope"]
LegsBasis: TypeAlias = Literal["panels", "connectivity", "summary", "properties", "unknown"]


@dataclass(frozen=True)
class Fact(Generic[Value]):
    value: Value
    source: Source


@dataclass(frozen=True)
class JobFile:
    name: str
    tables: tuple[str, ...]  # the names of the layouts that were found in it, such as "pier forces"
    is_model: bool = False  # an .e2k or .$et file


@dataclass(frozen=True)
class JobStory:
    """The walls under a floor. Both elevations are None if the files give only the order of the stories."""

    name: str
    bottom: float | None
    top: float | None
    source: Source


@dataclass(frozen=True)
class Material:
    """`f_c` and `f_y` are stated by the files. `f_c_by_name` is only a guess from a name such as 4000Psi or H210."""

    name: str
    source: Source
    kind: Literal["concrete", "rebar", "masonry", "steel", "other"] | None = None
    f_c: float | None = None
    f_c_by_name: float | None = None
    f_y: float | None = None  # of a rebar, or of the bars in a concrete of ETABS 9
    f_yt: float | None = None  # of the shear bars in a concrete of ETABS 9
    modulus: float | None = None
    unit_weight: float | None = None
    lightweight_factor: float | None = None


@dataclass(frozen=True)
class WallLeg:
    """A straight wall on its center line. Legs that meet share a point of their center lines, as ETABS draws them."""

    start: Point
    end: Point
    thickness: float
    material: str | None = None

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def angle(self) -> float:
        """Anticlockwise from X, over -90 and up to 90 degrees."""
        turn = math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])
        return math.pi / 2 - (math.pi / 2 - turn + 1e-9) % math.pi + 1e-9


@dataclass(frozen=True)
class PierCut:
    """A pier's section at the bottom or the top of a story.

    `length` and `thickness` are ETABS's: the extent along axis 2, and the area over that. They are a wall's true size
    only if there is one leg. `legs` is empty if the pier may have several legs and they cannot be found.
    """

    legs: tuple[WallLeg, ...]
    length: float
    thickness: float
    centroid: Point | None  # which the forces are about. Without it, the legs lie about the origin
    z: float | None


@dataclass(frozen=True)
class BarSize:
    """`name` is the model's own. Without a definition in the files, the sizes are read from a name such as #5 or 16."""

    name: str
    area: float | None
    diameter: float | None
    is_stated: bool


@dataclass(frozen=True)
class PierBars:
    """ETABS's uniform reinforcement: `edge` bars along each face, and an `end` bar in each corner."""

    edge: BarSize
    end: BarSize
    spacing: float
    clear_cover: float | None  # to the vertical bars
    is_checked: bool | None  # False if ETABS designs the pier, and so the bars give only their layout
    source: Source


@dataclass(frozen=True)
class PierDesign:
    """ETABS's own design of one end of a pier, from the Shear Wall Pier Summary."""

    station: Literal["Top", "Bottom"]
    ratio: float | None  # D/C in axial load and flexure
    required_ratio: float | None  # of the vertical steel to the concrete, where ETABS designs the pier
    shear_steel: float | None  # the area of horizontal bars in a unit of height, in the leg that needs most
    boundary_length: float | None  # the longest boundary zone
    message: str  # ETABS's warnings and errors
    source: Source


@dataclass(frozen=True)
class PierStory:
    """One pier in one story."""

    story: str
    pier: str
    bottom: PierCut
    top: PierCut
    angle: float | None  # from X to axis 2, anticlockwise
    legs_basis: LegsBasis  # "properties" is one leg that the table shows to be the whole pier
    source: Source
    material: str | None = None
    legs_doubt: str = ""  # why the legs are unknown, or what about them is a guess, as a clause
    has_openings: bool = False  # between its ends, where the section is smaller than at either
    legs_at_opening: tuple[WallLeg, ...] = ()  # the smallest of those sections
    bars: PierBars | None = None
    designs: tuple[PierDesign, ...] = ()
    has_forces: bool = False


@dataclass(frozen=True)
class JobPier:
    name: str
    stories: tuple[PierStory, ...]  # lowest first; it may skip stories

    @property
    def base(self) -> float | None:
        return self.stories[0].bottom.z

    @property
    def height(self) -> float | None:
        top = self.stories[-1].top.z
        return None if top is None or self.base is None else top - self.base


@dataclass(frozen=True)
class SpandrelStory:
    """One spandrel in one story. Of one that tapers, the sizes are those of the smaller end."""

    story: str
    spandrel: str
    length: float
    depth: float
    thickness: float
    left: Point3 | None  # the centroid of the end
    right: Point3 | None
    source: Source
    material: str | None = None
    piers: tuple[str | None, str | None] = (None, None)  # that its left and right ends touch
    has_forces: bool = False


@dataclass(frozen=True)
class WallPanel:
    """A wall object as it is drawn, with or without a label."""

    story: str
    corners: tuple[Point3, ...]
    thickness: float | None
    material: str | None
    pier: str | None
    spandrel: str | None
    source: Source
    is_opening: bool = False


@dataclass(frozen=True)
class FloorArea:
    story: str
    outline: tuple[Point, ...]
    thickness: float | None
    material: str | None
    source: Source
    is_opening: bool = False
    loads: tuple[tuple[str, float], ...] = ()  # a load pattern, and its downward force on a unit of area


@dataclass(frozen=True)
class JobColumn:
    story: str
    at: Point
    size: tuple[float, float] | None  # depth and width
    source: Source


@dataclass(frozen=True)
class JobCase:
    """A load case. Its kind is that of its patterns, and "other" if they differ and none is lateral."""

    name: str
    kind: LoadKind | None
    basis: Basis
    is_spectrum: bool
    source: Source
    direction: Literal["x", "y"] | None = None
    has_forces: bool = False


@dataclass(frozen=True)
class JobCombination:
    """`kind` is never None: a combination about which nothing is known counts as seismic, with the basis "unknown".

    "service" is any sum that is not for strength design. `lateral` also tells of such a sum, and of an envelope.
    """

    name: str
    kind: CombinationKind
    basis: Basis
    reason: str  # a clause that says how the kind was found
    source: Source
    lateral: Literal["seismic", "wind"] | None = None
    terms: tuple[tuple[str, float], ...] | None = None  # cases and combinations with their factors, as defined
    factors: tuple[tuple[str, float], ...] | None = None  # on load cases alone, if it is a plain sum all the way down
    has_forces: bool = False
    is_usable: bool = False  # it has forces of its own, or every one of its load cases has


@dataclass(frozen=True)
class SeismicPattern:
    """An automatic seismic load. `values` may have R, Omega_0, C_d, I_e, S_s, S_1, S_DS, S_D1, T_L, T, C_s and k."""

    name: str
    code: str  # as written, such as "ASCE 7-16" or "User Coefficient"
    direction: Literal["x", "y"] | None
    values: Mapping[str, float]
    source: Source
    site_class: str | None = None
    eccentricity: float | None = None
    bottom_story: str | None = None  # whose floor is the seismic base; it may be the name of the model's base
    top_story: str | None = None


@dataclass(frozen=True)
class WallPreferences:
    """ETABS has defaults for all of these, so they may be values that nobody chose."""

    code: Fact[str] | None = None  # as written, such as "ACI 318-14"
    f_y: Fact[float] | None = None
    f_yt: Fact[float] | None = None
    ductility: Fact[str] | None = None
    values: Mapping[str, Fact[float]] = field(default_factory=dict)  # of rho, S_DS, I_e and C_d


@dataclass(frozen=True)
class GridLine:
    label: str
    axis: Literal["x", "y"]
    at: float


@dataclass(frozen=True, eq=False)
class Job:
    files: tuple[JobFile, ...]
    version: Fact[str] | None = None
    units: Literal["US", "SI"] | None = None  # of the forces, or else of the model
    base: Fact[str] | None = None  # the name of the level under the lowest story
    stories: tuple[JobStory, ...] = ()  # lowest first
    materials: tuple[Material, ...] = ()  # those that the walls and their bars use
    piers: tuple[JobPier, ...] = ()
    spandrels: tuple[SpandrelStory, ...] = ()
    cases: tuple[JobCase, ...] = ()
    combinations: tuple[JobCombination, ...] = ()
    seismic: tuple[SeismicPattern, ...] = ()
    preferences: WallPreferences = field(default_factory=WallPreferences)
    panels: tuple[WallPanel, ...] = ()
    floors: tuple[FloorArea, ...] = ()
    columns: tuple[JobColumn, ...] = ()
    grids: tuple[GridLine, ...] = ()
    tables: Mapping[str, tuple[DataTable, ...]] = field(default_factory=dict)  # by what they are: "pier forces"
    # Of the tables of results by load case. A pier's forces are in its own axes, with axis 2 as x.
    results: Mapping[str, ResultRows] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()  # of what was left out, and of where the files contradict each other

    @property
    def has_forces(self) -> bool:
        return "pier forces" in self.tables or "spandrel forces" in self.tables

    @property
    def pier_stories(self) -> tuple[PierStory, ...]:
        return tuple(one for pier in self.piers for one in pier.stories)
