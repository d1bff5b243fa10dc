"""Finds the base shear that stands behind the piers' design forces, from the load cases that they came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calcpkg.language.values import Table
from calcpkg.library.forces.records import AnalysisRecord, CombinationRecord, Earthquake
from calcpkg.library.tables.keys import as_names
from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.member import SHEARS, CheckedMember, MemberRecord
from calcpkg.project.consistency.pairing import direction_in
from calcpkg.project.consistency.places import (
    Floats,
    Place,
    Places,
    analysis_tables,
    numbers,
    places_of,
    received,
)
from calcpkg.readers.etabs.results import AXES
from calcpkg.readers.names import encode, folded

_COLUMNS = ("V_x", "V_y")
# The moments that go with those shears, and the inputs that take them.
_MOMENT_COLUMNS, _MOMENT_INPUTS = ("M_y", "M_x"), ("M_uy", "M_ux", "M_u", "M_o")
_IN_PLANE = 0.25  # a pier's smaller shear counts if it is this share of its larger one


@dataclass(frozen=True, eq=False)
class DesignShear:
    """One earthquake load in one direction. Forces are in N."""

    cases: str  # their names
    V_0: float  # the base shear in the analysis
    of_piers: float  # the sum of the exported piers' shears
    k: float  # the product of the factors on its way to the checks
    is_total: bool  # whether V_0 is that of the whole model, and not a sum of the piers that were exported
    has_walls: bool | None  # whether any pier stands along the direction; None if the export does not tell
    gravity: float  # the axial force on those piers, or else on all, at their most loaded story
    places: frozenset[Place]  # of the export
    schedule: MemberRecord  # the one with the least k

    @property
    def V_E(self) -> float:
        return self.k * self.V_0


@dataclass(frozen=True, eq=False)
class _Passage:
    """The shears or the moments on their way from the export to the sheets. Each array is (places, 2)."""

    exported: Mapping[str, Floats]  # by case
    handed_on: Mapping[str, Floats]  # to `combine`
    gains: Floats  # from `combine` to the sheets

    def sizes(self, cases: Sequence[str], weights: Floats | None) -> tuple[Floats, Floats]:
        """Each pier's force from these cases: in the export, and as it was checked before the load factor."""
        exported, used = _sum(self.exported, cases) * (self.gains > 0), _sum(self.handed_on, cases) * self.gains
        return _size(exported, weights), _size(used, weights)


def _sum(by_case: Mapping[str, Floats], cases: Sequence[str]) -> Floats:
    return np.sum([by_case[case] for case in cases], axis=0)


def design_shears(project: Project, checked: Mapping[Place, list[CheckedMember]], direction: str) -> list[DesignShear]:
    """One for each earthquake load that reaches a schedule and may act in this direction."""
    found = []
    for record in project.records(CombinationRecord) or _uncombined(project):
        given, combined = places_of(record.cases, project), places_of(record.combined, project)
        if not (given and combined and given.kind == "pier" and checked.keys() & given.names.keys()):
            continue
        source = _origin(record, given, project)
        export = places_of(source.table, project) or given
        turns = _turns(source, export, project)
        weights = _direction_weights(turns, direction, len(export.names))
        order = list(export.names)
        shears, moments = (
            _Passage(
                _by_case(export, project, columns),
                _by_case(given, project, columns, order),
                _gains(combined, checked, order, columns, inputs),
            )
            for columns, inputs in ((_COLUMNS, SHEARS), (_MOMENT_COLUMNS, _MOMENT_INPUTS))
        )
        along = _stands_along(export, checked, source, turns, direction)
        stories = encode(np.array([story for story, _ in export.names], dtype=object))[0]
        gravity = _gravity(combined, export, True if along is None else along, stories)
        for earthquake in record.earthquakes:
            names = [folded(case) for case in earthquake.cases]
            total = _total(project, source, names, direction)
            # Without the axes of the plan, only the name of a load tells its direction.
            if turns is None and total is None and direction_in(earthquake.load) not in (direction, None):
                continue
            schedule, factor = _least_factor(checked, export, *shears.sizes(names, weights), 1.0)
            # A scale factor counts only as far as the moments got it too.
            factor = min(factor, max(_least_factor(checked, export, *moments.sizes(names, weights), np.inf)[1], 1.0))
            of_piers = float(np.bincount(stories, _size(_sum(shears.exported, names), weights)).max())
            found.append(
                DesignShear(
                    " + ".join(earthquake.cases),
                    of_piers if total is None else total,
                    of_piers,
                    earthquake.factor * factor,
                    total is not None,
                    None if along is None else bool(along.any()),
                    gravity,
                    frozenset(export.names),
                    schedule,
                )
            )
    return found


def _uncombined(project: Project) -> Iterator[CombinationRecord]:
    """A project may filter an export for its combinations, and hand those rows to a schedule as they are."""
    for record in analysis_tables(project, "pier forces"):
        names = encode(as_names(record.table.columns["case"]))[1]
        yield CombinationRecord(record.table, record.table, tuple(Earthquake("E", (name,), 1) for name in names))


def _origin(record: CombinationRecord, given: Places, project: Project) -> AnalysisRecord:
    """The table as it was read, before any filter or factor. One that was stacked from several stands for itself."""
    cases = {folded(case) for earthquake in record.earthquakes for case in earthquake.cases}
    for source in sorted(analysis_tables(project, "pier forces"), key=lambda one: one.table is not given.table):
        export = places_of(source.table, project)
        if (
            export
            and (source.table.name, source.table.source) == (given.table.name, given.table.source)
            and given.names.keys() <= export.names.keys()
            and cases <= _by_case(export, project, _COLUMNS).keys()
        ):
            return source
    return AnalysisRecord("pier forces", given.table)


def _by_case(
    places: Places, project: Project, columns: tuple[str, str], order: Sequence[Place] | None = None
) -> dict[str, Floats]:
    """For each case, the largest magnitudes of two columns, as (places, 2), in the table's order or another."""
    if (key := ("forces by case", places, columns)) not in project.cache:
        codes, names = encode(as_names(places.table.columns["case"]))
        peaks = np.zeros((len(names), len(places.names) + 1, 2))  # the last place stands for any that it lacks
        for axis, column in enumerate(columns):
            np.maximum.at(peaks[:, :, axis], (codes, places.codes), np.abs(numbers(places.table, column)))
        project.cache[key] = dict(zip(map(folded, names), peaks, strict=True))
    index = {place: number for number, place in enumerate(places.names)}
    rows = [index.get(place, -1) for place in order or places.names]
    return {name: peaks[rows] for name, peaks in project.cache[key].items()}


def _turns(source: AnalysisRecord, export: Places, project: Project) -> Floats | None:
    """For each place, the angle from the plan's X to the x axis of the pier's section; None if it is not known."""
    if source.is_model:
        turns = {(folded(story), folded(pier)): turn for (story, pier), turn in (source.turns or {}).items()}
        return np.array([turns.get(place, 0.0) for place in export.names])
    angles = _axis_angles(export, project)
    if source.axis_2 is None or angles is None:
        return None
    x, y = np.array([AXES[direction] for direction in source.axis_2[export.first]], dtype=float).T
    return angles - np.arctan2(y, x)


def _axis_angles(export: Places, project: Project) -> Floats | None:
    angles: dict[Place, float] = {}
    for record in analysis_tables(project, "pier properties", export.table):
        if "angle" in record.table.columns and (places := places_of(record.table, project)):
            angles |= dict(zip(places.names, numbers(record.table, "angle")[places.first], strict=True))
    return np.array([angles[place] for place in export.names]) if export.names.keys() <= angles.keys() else None


def _direction_weights(turns: Floats | None, direction: str, count: int) -> Floats | None:
    """What a unit of V_x and of V_y adds along the direction, at most: an array of (places, 2)."""
    if turns is None:
        return None
    weights = np.abs(np.column_stack([np.cos(turns), np.sin(turns)])).round(9)
    return weights if direction == "X" else weights[:, ::-1]


def _size(shears: Floats, weights: Floats | None) -> Floats:
    """Each pier's shear along the direction, or its larger one if the plan's axes are not known. Both err upward."""
    return shears.max(axis=1) if weights is None else (shears * weights).sum(axis=1)


def _gains(
    combined: Places,
    checked: Mapping[Place, list[CheckedMember]],
    order: Sequence[Place],
    columns: tuple[str, str],
    inputs: tuple[str, ...],
) -> Floats:
    """What each pier's sheet got over what the combinations gave, for two columns; zero where that says nothing."""
    peaks = [combined.peaks(column) for column in columns]
    gains = np.zeros((len(order), 2))
    for row, place in enumerate(order):
        offered = tuple(peak.get(place, 0.0) for peak in peaks)
        if given := received(checked.get(place, ()), inputs, offered):
            for axis, size in enumerate(offered):
                gains[row, axis] = given[axis] / size if size > _IN_PLANE * max(offered) else 0
    return gains


def _least_factor(
    checked: Mapping[Place, list[CheckedMember]], export: Places, exported: Floats, used: Floats, default: float
) -> tuple[MemberRecord, float]:
    """The schedule whose piers were checked for the least multiple of their force in the export, and that multiple."""
    rows: dict[MemberRecord, list[int]] = {}
    for row, place in enumerate(export.names):
        if place in checked:
            rows.setdefault(checked[place][0].record, []).append(row)
    factors = [
        (one, round(used[own].sum() / exported[own].sum(), 9)) for one, own in rows.items() if exported[own].any()
    ]
    return min(factors, key=lambda found: found[1], default=(next(iter(rows)), default))


def _total(project: Project, source: AnalysisRecord, cases: Sequence[str], direction: str) -> float | None:
    """The largest story shear or base reaction of these cases, if the project has either table."""
    records = (
        one for what in ("story forces", "base reactions") for one in analysis_tables(project, what, source.table)
    )
    for table in [source.model_stories] if source.model_stories else [one.table for one in records if not one.is_model]:
        if None not in (shears := [_largest_shear(table, case, direction) for case in cases]):
            return sum(filter(None, shears))
    return None


def _largest_shear(table: Table, case: str, direction: str) -> float | None:
    codes, names = encode(as_names(table.columns["case"]))
    column, known = f"V_{direction.lower()}", [folded(name) for name in names]
    if case not in known or column not in table.columns:
        return None
    return float(np.abs(numbers(table, column)[codes == known.index(case)]).max())


def _stands_along(
    export: Places,
    checked: Mapping[Place, list[CheckedMember]],
    source: AnalysisRecord,
    turns: Floats | None,
    direction: str,
) -> np.ndarray | None:
    """For each place, whether the pier has a leg along the direction; None if that is not known."""
    has_legs = np.array([place in checked and not checked[place][0].is_planar for place in export.names])
    if source.is_model or has_legs.all():
        return np.ones(len(export.names), bool)
    if turns is None or source.axis_2 is None:
        return None
    x, y = np.array([AXES[axis] for axis in source.axis_2[export.first]], dtype=float).T
    angles = turns + np.arctan2(y, x)
    return has_legs | (np.abs(np.cos(angles) if direction == "X" else np.sin(angles)) > 0.7)


def _gravity(combined: Places, export: Places, along: np.ndarray | bool, stories: np.ndarray) -> float:
    """The mean over all combinations is near the service load, since the earthquake acts both ways."""
    means = np.bincount(combined.codes, numbers(combined.table, "P")) / np.bincount(combined.codes)
    by_place = dict(zip(combined.names, means, strict=True))
    return float(np.bincount(stories, np.array([by_place.get(place, 0.0) for place in export.names]) * along).max())
