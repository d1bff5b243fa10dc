"""Finds the ends, stories and members that an export lacks."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from calcpkg.errors import Notice
from calcpkg.library.forces.records import AssignmentRecord, CombinationRecord, PierShapeRecord
from calcpkg.library.tables.keys import as_names
from calcpkg.project.consistency.gathering import Project
from calcpkg.project.consistency.outcomes import Outcome, Unchecked
from calcpkg.project.consistency.places import (
    KINDS,
    Place,
    Places,
    analysis_tables,
    checked_members,
    exports,
    places_of,
    section_properties,
)
from calcpkg.readers.names import encode, folded, listed


def missing_ends(project: Project) -> Iterator[Outcome]:
    """The export, or a filter before `combine`, may have kept one end of every member."""
    given = (places_of(record.cases, project) for record in project.records(CombinationRecord))
    for places in (*exports(project), *filter(None, given)):
        if "location" not in places.table.columns:
            continue
        ends, name = encode(as_names(places.table.columns["location"]))[1], places.table.name or "the table of forces"
        if [folded(end) for end in ends] == ["top"]:
            message = f"{name} has only the Top of each pier, so the larger moment at its Bottom is never checked"
            yield Notice(message, places.table.source, "missing_end")
        elif len(ends) == 1:
            yield Unchecked(f"The other end of each {places.kind}: {name} has only {ends[0]}.", places.table.source)


def missing_members(project: Project) -> Iterator[Outcome]:
    """A project may read its piers from several files, so a place is missing only if all of them lack it."""
    for kind in KINDS:
        tables = [places for places in exports(project) if places.kind == kind]
        loaded = {place: names for places in tables for place, names in places.names.items()}
        loaded_names = {member for _, member in loaded}
        for forces in tables:
            records = analysis_tables(project, f"{kind} properties", forces.table)
            modelled = [places for record in records if (places := places_of(record.table, project))]
            for places in modelled[:1]:
                absent = [place for place in places.names if place not in loaded]
                if partly := [place for place in absent if place[1] in loaded_names]:
                    message = f"{places.table.name} lists {places.described(partly)}, but {forces.table.name} does not"
                    yield Notice(message, forces.table.source, "missing_stories")
                if wholly := [place for place in absent if place[1] not in loaded_names]:
                    text = f"The {kind}s that the model has, but not the forces: {places.described(wholly)}."
                    yield Unchecked(text, forces.table.source)
            if kind == "pier" and (stories := _story_order(forces, project)):
                yield from _missing_stories(forces, loaded, stories, by_pier=not modelled)


def _story_order(forces: Places, project: Project) -> list[str]:
    """The first list of stories in the project that has all of those with forces; lowest first."""
    orders = [list(record.stories) for record in project.records(AssignmentRecord)]
    orders += [list(record.table.columns["story"]) for record in analysis_tables(project, "stories", forces.table)]  # type: ignore[arg-type]
    own = {story for story, _ in forces.names}
    return next(([s for s in order if folded(s) != "base"] for order in orders if own <= set(map(folded, order))), [])


def _missing_stories(
    forces: Places, loaded: Mapping[Place, tuple[str, str]], stories: Sequence[str], *, by_pier: bool
) -> Iterator[Outcome]:
    level = {folded(story): number for number, story in enumerate(stories)}
    levels: dict[str, set[int]] = {}
    for (story, _), (_, pier) in loaded.items():
        if story in level:
            levels.setdefault(pier, set()).add(level[story])
    reached = set().union(*levels.values())
    top = max(reached, default=-1)
    if empty := [stories[number] for number in range(top) if number not in reached]:
        yield Notice(f"{forces.table.name} has no pier at {listed(empty)}", forces.table.source, "missing_stories")
    if above := stories[top + 1 :]:  # a penthouse may have no walls
        yield Unchecked(f"Any piers at {listed(above)}, where {forces.table.name} has none.", forces.table.source)
    gaps = [
        f"{pier} at {stories[number]}"
        for pier, own in levels.items()
        for number in range(min(own), max(own))
        if number in reached and number not in own
    ]
    if gaps and by_pier:
        message = f"{forces.table.name} lacks {listed(gaps, 6)}, though it has the stories above and below"
        yield Notice(message, forces.table.source, "missing_stories")


def legs_as_rectangle(project: Project) -> Iterator[Outcome]:
    """ETABS lists a pier of several legs as a thick rectangle, all of which would seem to resist the web's shear."""
    checked = checked_members(project, "pier")
    for forces in (places for places in exports(project) if places.kind == "pier"):
        thicknesses = section_properties(forces, "thickness", project)
        found = {
            place: (member, why)
            for record in project.records(PierShapeRecord)
            for place, why in record.not_rectangles.items()
            for member in (checked.get(place, ()) if place in forces.names else ())
            if (outline := member.outline)
            and np.isclose(outline[2], outline[0] * outline[1])
            and np.isclose(min(outline[:2]), thicknesses.get(place, 0), rtol=0.03)
        }
        for member, why in list(found.values())[:1]:
            message = (
                f"{forces.described(found)} is checked as the rectangle that {forces.table.source} lists, but {why}. "
                "ETABS lists a pier of several legs with its area over its length as its thickness: give the section "
                "its true legs, which calcpkg import finds"
            )
            yield Notice(message, member.record.source, "several_legs", member.record.scope)


RULES = (missing_ends, missing_members, legs_as_rectangle)
