"""Walls that are checked as ordinary ones under an earthquake, against the system that the loads were found for."""

from collections.abc import Iterator

from calcpkg.errors import Notice, Source
from calcpkg.project.consistency.gathering import BASE_SHEAR, COMBINATIONS, SEISMIC, SITE, SYSTEM, Project
from calcpkg.project.consistency.members.identity import typed_members
from calcpkg.project.consistency.members.stories import count_buildings
from calcpkg.project.consistency.pairing import tag_of
from calcpkg.project.consistency.stated import cite, stated

_MOST_R = 6  # of ordinary walls, in a dual system (ASCE 7 Table 12.2-1)


def ordinary_under_earthquake(project: Project) -> Iterator[Notice]:
    """One doubt is enough for a block, so the first is given."""
    users = dict(_users(project))
    if users and count_buildings(project) <= 1 and (doubt := next(_doubts(project), None)):
        for scope, source in users.items():
            yield Notice(f"these are checked as ordinary walls, but {doubt}", source, "wall_type_differs", scope)


def _users(project: Project) -> Iterator[tuple[str, Source]]:
    """The scope and the line of each block that has ordinary walls under an earthquake."""
    for run in project.of("building/system"):
        if run.values.get("earthquake") and not (run.values.get("special_x") and run.values.get("special_y")):
            yield tag_of(run), run.source
    for wall in typed_members(project, "aci318/ordinary_wall"):
        if (seismic := wall.rows("seismic")) is not None and seismic.any():
            yield wall.record.scope, wall.record.source


def _doubts(project: Project) -> Iterator[str]:
    for one in stated(project.of(SITE, SYSTEM, COMBINATIONS), "SDC"):
        if one.value in ("D", "E", "F"):
            yield f"{one.cited(project.context)}, where they are not permitted (ASCE 7 Table 12.2-1)"
    systems = project.of(SYSTEM)
    if systems and all(run.values.get("wall_type") != "ordinary" for run in systems):
        yield f"{cite(systems[0], 'wall_type')} has {systems[0].values.get('wall_type')} walls"
    factors = stated(project.typed(BASE_SHEAR, SEISMIC), "R")
    if factors and min(one.size for one in factors) > _MOST_R:
        yield f"{factors[0].cited(project.context)}, and ordinary walls have at most {_MOST_R}"


RULES = (ordinary_under_earthquake,)
