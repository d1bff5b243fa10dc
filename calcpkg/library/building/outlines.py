"""Holds a reinforced section against the pier that it stands for."""

import shapely

from calcpkg.errors import InputError
from calcpkg.section import Section
from calcpkg.structure.building import Pier
from calcpkg.structure.pier_lines import outline_of

_TOLERANCE = 1e-3  # m


def require_same_outline(section: Section, pier: Pier, story: str) -> None:
    """The two may lie anywhere, but not be turned or mirrored: the pier's forces are along the plan's axes."""
    meters = 0.001 if section.metric else 0.0254
    solids, openings = (
        shapely.union_all([shapely.Polygon(ring * meters) for ring in rings])
        for rings in (section.solids, section.openings)
    )
    rings, holes = outline_of(pier)
    legs = shapely.union_all([shapely.Polygon(ring).buffer(1e-7, join_style="mitre") for ring in rings])
    legs = legs.difference(shapely.union_all([shapely.Polygon(ring) for ring in holes]))
    a, b = (shapely.transform(s, lambda xy: xy - xy.min(axis=0)) for s in (solids.difference(openings), legs))
    if not a.symmetric_difference(b).buffer(-_TOLERANCE / 2).is_empty:
        raise InputError(
            f"this section is not the outline of pier {pier.name} in story {story}",
            hint="leave shape, length, width, thickness and rotate to the building, or make the two agree",
        )
