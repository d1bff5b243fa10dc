"""What the functions on forces were given and made, kept so that the project can follow each force to its check."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from calcpkg.errors import Source
from calcpkg.language.values import Table


@dataclass(frozen=True, eq=False)
class AnalysisRecord:
    """A table of an ETABS export or of the check model, with the columns that `etabs` gives it."""

    what: str  # "pier forces"
    table: Table
    model_stories: Table | None = None  # from the check model: the story forces of the same cases
    axis_2: NDArray[Any] | None = None  # of pier forces: for each row, where the pier's axis 2 points in its section
    turns: Mapping[tuple[str, str], float] | None = None  # of the check model's skew piers, as `ResultsValue`'s

    @property
    def is_model(self) -> bool:
        """The check model has every member, and its sections lie in the plan's axes but for `turns`."""
        return self.model_stories is not None


@dataclass(frozen=True, eq=False)
class PierShapeRecord:
    """What an export shows of its piers beyond their listed sizes. Both go by folded names."""

    source: Source
    not_rectangles: Mapping[tuple[str, str], str]  # by story and pier: why it is not the rectangle that is listed
    elevations: Mapping[str, float]  # of the top of each story, in m


@dataclass(frozen=True)
class Earthquake:
    """One load of a table of combinations, such as E_x, with one choice of the load cases that add up to it."""

    load: str
    cases: tuple[str, ...]
    factor: float  # the largest that any combination gives it


@dataclass(frozen=True)
class SeismicFactors:
    """The sizes of the factors in one combination that has a dead load and a horizontal earthquake."""

    name: str
    dead: float
    earthquakes: Mapping[str, float]  # by load, such as E_x


@dataclass(frozen=True, eq=False)
class CombinationRecord:
    cases: Table  # what `combine` was given
    combined: Table  # what it made
    earthquakes: tuple[Earthquake, ...]  # each of an export's own combinations may be one
    factors: tuple[SeismicFactors, ...] = ()  # empty unless those of every seismic combination are known


@dataclass(frozen=True, eq=False)
class AssignmentRecord:
    assigned: Table  # what `assign` made
    excluded: frozenset[tuple[str, str]]  # folded names of story and member
    stories: tuple[str, ...]  # lowest first; empty if their order was not given


@dataclass(frozen=True, eq=False)
class LikeColumnsRecord:
    """Columns that have the size, bars and loads of another in their story, which is checked for them all."""

    others: Mapping[tuple[str, str], tuple[str, ...]]  # by the story and name of the one that is checked
    stories: tuple[str, ...]  # lowest first
