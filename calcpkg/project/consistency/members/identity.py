"""Finds the walls and beams that a project designs, and which pier or spandrel of which story each one is.

A schedule says so in its columns. A single block says so in its tag, as `P1_L3` does, or by having the forces that the
analysis gives that member.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from calcpkg.library.building.values import BuildingValue
from calcpkg.library.forces.records import CombinationRecord
from calcpkg.project.consistency.gathering import Project, cached, is_shipped
from calcpkg.project.consistency.member import MOMENTS, SHEARS, CheckedMember
from calcpkg.project.consistency.places import Place, Places, analysis_tables, numbers, places_in, places_of
from calcpkg.project.records import ScheduleRecord, SheetRecord
from calcpkg.readers.names import folded

WALLS = ("aci318/wall", "aci318/general_wall", "aci318/wall_plane")  # these check a whole story of a wall
BEAMS = ("aci318/coupling_beam", "aci318/frame_coupling_beam")

_COPIED = 0.005  # a force that was copied by hand has three figures


@dataclass(frozen=True, eq=False)
class DesignedMember(CheckedMember):
    """Names are folded, and None where the project does not tell them."""

    kind: str = "pier"  # or "spandrel"
    name: str | None = None
    story: str | None = None
    forces_of: tuple[Place, ...] = ()  # for a single block: the places of the analysis that have its forces
    spans_stories: bool = False  # one run of a schedule that stands for several stories

    @property
    def from_structure(self) -> bool:
        """Whether a building/ sheet ran it. That takes the sizes and heights from the structure, and checks the fit."""
        return any(sheet.startswith("building/") for sheet in self.record.within)

    @property
    def places(self) -> tuple[Place, ...]:
        """Those that it may be."""
        if self.name and self.story:
            return ((self.story, self.name),)
        fitting = (place for place in self.forces_of if self.story in (None, place[0]))
        return tuple(dict.fromkeys((story, self.name or name) for story, name in fitting))


@cached
def designed_members(project: Project) -> list[DesignedMember]:
    """A member that a shipped sheet checks as a part of another is left out."""
    found: list[DesignedMember] = []
    for record in project.context.records:
        if not isinstance(record, SheetRecord | ScheduleRecord) or not (kind := _kind(record)):
            continue
        if isinstance(record, ScheduleRecord):
            found += _scheduled(project, record, kind)
        else:
            name, story = _named(project, kind, record.scope.partition(".")[0].split("_"))
            found.append(DesignedMember(record, 0, kind, name, story, _forces_of(project, CheckedMember(record), kind)))
    return found


def typed_members(project: Project, *sheets: str) -> list[DesignedMember]:
    """Those of these sheets, or of all, whose inputs are the project's own."""
    members = designed_members(project)
    return [one for one in members if not one.from_structure and (not sheets or one.record.sheet in sheets)]


def _kind(record: SheetRecord | ScheduleRecord) -> str | None:
    if any(is_shipped(sheet) and not sheet.startswith("building/") for sheet in record.within):
        return None
    if record.sheet in (*BEAMS, "aci318/beam"):
        return "spandrel"
    if record.sheet in ("aci318/ordinary_wall", "aci318/special_column") or (
        record.sheet == "aci318/column" and record.within
    ):
        return "pier"
    return "pier" if record.sheet.startswith(("aci318/wall", "aci318/general_wall", "aci318/boundary")) else None


def _scheduled(project: Project, schedule: ScheduleRecord, kind: str) -> Iterator[DesignedMember]:
    places = places_of(schedule.table, project)
    if places and places.kind == kind:
        for index, own in enumerate(places_in(schedule, places)):
            spans = len({story for story, _ in own}) > 1
            yield from (DesignedMember(schedule, index, kind, name, story, (), spans) for story, name in own)
        return
    columns = [folded(name) for name in schedule.members.key_names]
    for index, keys in enumerate(schedule.members.keys):
        name, story = _named(project, kind, [*schedule.scope.split("_"), *keys])
        story = folded(keys[columns.index("story")]) if "story" in columns else story
        yield DesignedMember(schedule, index, kind, name, story)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


@cached
def known_places(project: Project, kind: str) -> set[Place]:
    """Those of the described buildings and of the analysis."""
    found = {place for places in force_tables(project, kind) for place in places.names}
    for value in project.records(BuildingValue):
        for story in value.building.stories:
            found |= {
                (folded(story.name), folded(one.name)) for one in (story.piers if kind == "pier" else story.beams)
            }
    return found


@cached
def _spellings(project: Project, kind: str, part: int) -> dict[str, str]:
    """The stories (0) or members (1) as a tag would spell them. A bare number in a tag names nothing."""
    return {bare: place[part] for place in known_places(project, kind) if not (bare := _bare(place[part])).isdigit()}


def _named(project: Project, kind: str, words: list[str]) -> tuple[str | None, str | None]:
    """The member and the story that these words name."""
    runs = [
        _bare("".join(words[first:last])) for first in range(len(words)) for last in range(first + 1, len(words) + 1)
    ]
    return _longest(runs, _spellings(project, kind, 1)), _longest(runs, _spellings(project, kind, 0))


def _longest(texts: Iterable[str], names: Mapping[str, str]) -> str | None:
    """None if two names fit as well as each other, as in a block for both P1 and P3."""
    found = sorted({text for text in texts if text in names}, key=len, reverse=True)
    return names[found[0]] if found and all(text in found[0] for text in found) else None


@cached
def force_tables(project: Project, kind: str) -> list[Places]:
    """The combined forces, and then the tables of the analysis, which may have combinations of their own."""
    tables = [record.combined for record in project.records(CombinationRecord)]
    tables += [record.table for record in analysis_tables(project, f"{kind} forces")]
    return [places for table in tables if (places := places_of(table, project)) and places.kind == kind]


def _forces_of(project: Project, member: CheckedMember, kind: str) -> tuple[Place, ...]:
    """The places that have both the member's largest shear and, for a pier, its largest moment and axial load."""
    forces = [(SHEARS, ("V_x", "V_y")), (MOMENTS, ("M_x", "M_y")), (("P_u",), ("P",))]
    if kind == "spandrel":
        forces = [(SHEARS, ("V",))]
    peaks = [max(member.peak(name) or 0 for name in inputs) for inputs, _ in forces]
    for places in force_tables(project, kind) if all(peaks) else ():
        fits = np.ones(len(places.names), bool)
        for peak, (_, columns) in zip(peaks, forces, strict=True):
            # One force alone may match by chance, so a beam's must match exactly.
            tolerance = peak * (_COPIED if kind == "pier" else 1e-9)
            rows = np.any([np.abs(np.abs(numbers(places.table, name)) - peak) <= tolerance for name in columns], axis=0)
            fits &= np.bincount(places.codes, rows, len(fits)) > 0
        if fits.any():
            return tuple(place for place, fit in zip(places.names, fits, strict=True) if fit)
    return ()
