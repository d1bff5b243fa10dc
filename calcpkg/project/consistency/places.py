"""Follows a member from the analysis to its checks by its place: its story and its name."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.language.values import Table, cells
from calcpkg.library.forces.records import AnalysisRecord
from calcpkg.library.tables.keys import as_names, find_column
from calcpkg.project.consistency.gathering import Project, cached
from calcpkg.project.consistency.member import CheckedMember
from calcpkg.project.records import ScheduleRecord
from calcpkg.readers.names import Codes, encode, folded, group_codes, listed
from calcpkg.units.quantity import Quantity

Floats: TypeAlias = NDArray[np.float64]
Place: TypeAlias = tuple[str, str]  # the folded names of a story and a member

KINDS = ("pier", "spandrel")  # the columns that name a member


@dataclass(frozen=True, eq=False)
class Places:
    """The rows of a table, grouped by place."""

    table: Table
    kind: str
    codes: Codes  # each row's place, as an index of `names`
    first: Codes  # each place's first row
    names: Mapping[Place, tuple[str, str]]  # as the table spells them

    def peaks(self, column: str) -> dict[Place, float]:
        """The largest magnitude of a column at each place, in SI; zero if the table lacks it."""
        peaks = np.zeros(len(self.names))
        np.maximum.at(peaks, self.codes, np.abs(numbers(self.table, column)))
        return dict(zip(self.names, peaks.tolist(), strict=True))

    def described(self, places: Iterable[Place]) -> str:
        return listed((f"{self.names[place][1]} at {self.names[place][0]}" for place in places), 6)


def places_of(table: Table, project: Project) -> Places | None:
    """None unless the table names stories, and piers or spandrels."""
    story, member = find_column(table, "story"), find_column(table, *KINDS)
    if not (story and member and len(table)):
        return None
    if (key := ("places", table)) not in project.cache:
        stories, members = as_names(table.columns[story]), as_names(table.columns[member])
        codes, first = group_codes([encode(stories)[0], encode(members)[0]], len(table))
        names = {(folded(stories[row]), folded(members[row])): (stories[row], members[row]) for row in first}
        project.cache[key] = Places(table, folded(member), codes, first, names)
    return project.cache[key]


def numbers(table: Table, column: str) -> Floats:
    """In SI, with zero for an empty cell or a missing column."""
    found = table.columns.get(column)
    return np.nan_to_num(cells(found)) if isinstance(found, Quantity) else np.zeros(len(table))


def analysis_tables(project: Project, what: str, beside: Table | None = None) -> list[AnalysisRecord]:
    """If the file of the table `beside` has such a table, that one alone: another file may be of another model."""
    found = [record for record in project.records(AnalysisRecord) if record.what == what]
    return [record for record in found if beside and record.table.source == beside.source] or found


def exports(project: Project) -> Iterator[Places]:
    """The tables of member forces that were read from files."""
    for kind in KINDS:
        for record in analysis_tables(project, f"{kind} forces"):
            if not record.is_model and (places := places_of(record.table, project)):
                yield places


def section_properties(forces: Places, column: str, project: Project) -> dict[Place, float]:
    """A column of the table of section properties that goes with these forces."""
    found: dict[Place, float] = {}
    for record in analysis_tables(project, f"{forces.kind} properties", forces.table):
        if column in record.table.columns and (places := places_of(record.table, project)):
            found |= places.peaks(column)
    return found


@cached
def checked_members(project: Project, kind: str) -> dict[Place, list[CheckedMember]]:
    """The piers or spandrels that schedules check. Several schedules may share the checks of one."""
    found: dict[Place, list[CheckedMember]] = {}
    for schedule in project.records(ScheduleRecord):
        # The building's own sheets take forces too, but to compare the stories and not to design one.
        is_design = schedule.peaks and not schedule.sheet.startswith(("building/", "aci318/shared_shear"))
        if is_design and (places := places_of(schedule.table, project)) and places.kind == kind:
            for index, own in enumerate(places_in(schedule, places)):
                for place in own:
                    found.setdefault(place, []).append(CheckedMember(schedule, index))
    return found


def places_in(schedule: ScheduleRecord, places: Places) -> list[list[Place]]:
    """For each member of a schedule, the places of its rows."""
    keys = list(places.names)
    return [[keys[code] for code in dict.fromkeys(places.codes[rows].tolist())] for rows in schedule.members.rows]


def received(
    members: Iterable[CheckedMember], inputs: tuple[str, ...], offered: tuple[float, ...]
) -> list[float] | None:
    """The peaks that the sheets were given for a force's components, in the order of `offered`.

    `inputs` names the components, and after them any input that may take either one. A user may have exchanged the
    axes, so unless each component is given under its own name, the largest is matched with the largest. The result is
    None if no sheet takes this force.
    """
    peaks = [(name, peak) for member in members for name in inputs if (peak := member.peak(name)) is not None]
    if not peaks:
        return None
    named = [max((peak for name, peak in peaks if name == own), default=0.0) for own in inputs[: len(offered)]]
    # V_leg is the shear of one leg of two.
    ranked = sorted((2 * peak if name == "V_leg" else peak for name, peak in peaks), reverse=True) + [0.0] * len(
        offered
    )
    by_size = [ranked[rank] for rank in np.argsort(np.argsort(np.negative(offered)))]
    return named if all(own >= 0.99 * size for own, size in zip(named, offered, strict=True)) else by_size
