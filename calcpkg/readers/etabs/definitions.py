"""What a model defines, as a text model or a set of tables gives it, before the files are put together."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from calcpkg.errors import Source
from calcpkg.readers.etabs.job import (
    Fact,
    FloorArea,
    GridLine,
    JobColumn,
    JobStory,
    LoadKind,
    Material,
    PierBars,
    SeismicPattern,
    WallPanel,
    WallPreferences,
)
from calcpkg.readers.etabs.layouts import name_key
from calcpkg.readers.names import folded

Place: TypeAlias = tuple[str, str]  # the folded names of a story and a member

# The first of these words that is in a pattern's type decides.
_LOAD_KINDS: dict[str, LoadKind] = {
    "notional": "other",
    "quake": "seismic",
    "seismic": "seismic",
    "wind": "wind",
    "dead": "dead",
    "rooflive": "roof live",
    "live": "live",
    "snow": "snow",
}


@dataclass(frozen=True)
class CaseDefinition:
    name: str
    analysis: Literal["static", "spectrum", "history", "mode"]
    patterns: tuple[str, ...]
    source: Source
    direction: Literal["x", "y"] | None = None
    has_acceleration: bool = False


@dataclass(frozen=True)
class CombinationDefinition:
    name: str
    method: Literal["sum", "envelope", "unsigned"]  # "unsigned" is an SRSS, an absolute sum or a range
    terms: tuple[tuple[str, float], ...]
    source: Source
    is_for_walls: bool = False  # listed for the strength design of walls
    is_for_service: bool = False  # listed for deflections or service, and for no design of strength


@dataclass(frozen=True)
class Definitions:
    """The dictionaries go by folded names."""

    version: Fact[str] | None = None
    units: Literal["US", "SI"] | None = None
    base: Fact[str] | None = None
    stories: tuple[JobStory, ...] = ()
    materials: dict[str, Material] = field(default_factory=dict)
    wall_thicknesses: tuple[float, ...] = ()
    panels: tuple[WallPanel, ...] = ()
    piers_with_frames: frozenset[Place] = frozenset()
    floors: tuple[FloorArea, ...] = ()
    columns: tuple[JobColumn, ...] = ()
    grids: tuple[GridLine, ...] = ()
    patterns: dict[str, Fact[LoadKind]] = field(default_factory=dict)
    cases: dict[str, CaseDefinition] = field(default_factory=dict)
    combinations: dict[str, CombinationDefinition] = field(default_factory=dict)
    seismic: tuple[SeismicPattern, ...] = ()
    preferences: WallPreferences = field(default_factory=WallPreferences)
    bar_materials: tuple[str, ...] = ()
    bars: dict[Place, PierBars] = field(default_factory=dict)


def place_of(story: str, member: str) -> Place:
    return folded(story), folded(member)


def load_kind(pattern_type: str) -> LoadKind:
    return next((kind for word, kind in _LOAD_KINDS.items() if word in name_key(pattern_type)), "other")


def analysis_type(case_type: str) -> Literal["static", "spectrum", "history", "mode"]:
    key = name_key(case_type)
    if "spec" in key:
        return "spectrum"
    if "hist" in key:
        return "history"
    return "mode" if "modal" in key or "buckl" in key else "static"


def combination_method(combination_type: str) -> Literal["sum", "envelope", "unsigned"]:
    key = name_key(combination_type)
    return "envelope" if key.startswith("env") else "sum" if key in ("", "add", "linearadd") else "unsigned"


def material_kind(material_type: str) -> Literal["concrete", "rebar", "masonry", "steel", "other"]:
    kinds: tuple[Literal["concrete", "rebar", "masonry", "steel"], ...] = ("concrete", "rebar", "masonry", "steel")
    return next((kind for kind in kinds if kind == name_key(material_type)), "other")


def one_direction(text: str) -> Literal["x", "y"] | None:
    """The direction in a text such as "X X+ECC" or "U2", if it has only one."""
    has_x, has_y = ("X" in text.upper() or "U1" in text.upper()), ("Y" in text.upper() or "U2" in text.upper())
    return None if has_x == has_y else "x" if has_x else "y"
