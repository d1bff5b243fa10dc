"""The piers and spandrels of a story in plan, and choosing which of them to show."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from calcpkg.errors import InputError, did_you_mean
from calcpkg.graphics.drafting.shapes import LIGHT, MEDIUM, WHITE, Box, Point, corners, grown, scaled, union
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.plans import upright
from calcpkg.structure.building import Building, Pier, Spandrel, Story
from calcpkg.structure.connections import footprints
from calcpkg.structure.pier_lines import outline_of
from calcpkg.structure.wall_section import Ring

if TYPE_CHECKING:
    from shapely import Geometry


def with_piers(building: Building, names: Sequence[str]) -> Building:
    """Only these piers, with the beams between them and the stories that they stand in. No names means all walls.

    Members whose places are not known are left out.
    """
    known = list(dict.fromkeys(pier.name for story in building.stories for pier in story.piers))
    for name in names:
        if name not in known:
            raise InputError(f"the building has no pier {name}", hint=did_you_mean(name, known))
    kept = set(names or known)

    def is_shown(beam: Spandrel) -> bool:
        return beam.placed and (not names or (any(beam.piers) and kept.issuperset(filter(None, beam.piers))))

    stories = [
        replace(
            story,
            piers=tuple(pier for pier in story.piers if pier.name in kept and pier.placed),
            walls=tuple(wall for wall in story.walls if wall.placed and not names),
            beams=tuple(filter(is_shown, story.beams)),
        )
        for story in building.stories
    ]
    if not any(story.all_walls for story in stories):
        raise InputError("no pier to be drawn has a known place", hint="the figure floor_plan shows them side by side")
    return replace(building, stories=tuple(story for story in stories if story.all_walls))


def geometry_notes(building: Building) -> list[str]:
    """What a drawing cannot show, or cannot show at its true size."""
    piers = [pier for story in building.stories for pier in story.piers]
    beams = [beam for story in building.stories for beam in story.beams]
    notes = {
        "ELEVATIONS AND SECTIONS ARE ALONG X AND Y, SO SKEW WALLS ARE NOT AT THEIR TRUE SIZES THERE.": any(
            part.direction == "skew" for part in footprints(piers, beams)
        ),
        "A PIER WHOSE LEGS ARE NOT KNOWN IS DRAWN AS A RECTANGLE OF ITS LENGTH AND AREA.": any(
            pier.placed and not pier.legs_known for pier in piers
        ),
        "MEMBERS WHOSE PLACES ARE NOT KNOWN ARE NOT SHOWN.": not all(
            [pier.placed for pier in piers] + [beam.placed for beam in beams]
        ),
    }
    return [note for note, applies in notes.items() if applies]


def find_story(building: Building, name: str | None) -> Story:
    """Without a name, the lowest story of the commonest kind."""
    by_name = {story.name: story for story in building.stories}
    if name is None:
        kinds = [(round(story.height, 6), story.floor.name, story.piers, story.beams) for story in building.stories]
        counts = Counter(kinds)
        if max(counts.values()) == 1 and not building.has_plates:  # an analysis model, where no two are quite alike
            return max(building.above_base or building.stories, key=lambda story: len(story.piers))
        return building.stories[kinds.index(counts.most_common(1)[0][0])]
    if name not in by_name:
        raise InputError(f"the building has no story {name} with walls", hint=did_you_mean(name, by_name))
    return by_name[name]


def core_box(stories: Sequence[Story], units: Units) -> Box:
    parts = (part for story in stories for part in footprints(story.all_walls, story.beams))
    return scaled(union(part.box for part in parts), units.per_meter)


def concrete_of(pier: Pier, factor: float) -> "Geometry":
    """The concrete of a pier in plan. `factor` turns meters into the drawing's unit."""
    import shapely

    def shape(rings: Sequence[Ring]) -> "Geometry":
        return shapely.union_all([shapely.Polygon(np.round(np.array(ring) * factor, 4)) for ring in rings])

    solids, openings = outline_of(pier)
    return shape(solids).difference(shape(openings))


def outlines(shape: "Geometry") -> list[list[list[Point]]]:
    """For each polygon of a shapely shape: its outside, then its holes."""
    import shapely

    polygons = [part for part in shapely.get_parts(shape.simplify(1e-5)) if part.area]
    rings = [
        [shapely.get_coordinates(ring)[:-1].tolist() for ring in shapely.get_rings(p.normalize())] for p in polygons
    ]
    return sorted([[(x, y) for x, y in ring] for ring in polygon] for polygon in rings)


def merge_boxes(boxes: Sequence[Box]) -> "Geometry":
    """Rounded, so that boxes that touch do join."""
    import shapely

    return shapely.union_all([shapely.box(*(round(edge, 4) for edge in box)) for box in boxes])


def draw_core(view: View, story: Story, fill: float = MEDIUM) -> None:
    """Cut through the openings, so the beams overhead are dashed."""
    factor = view.units.per_meter
    for beam in story.beams:
        outline = beam.rectangle.scaled(factor)
        view.polygon(upright.outline_of(outline), "CONCRETE-HIDDEN", WHITE)
        view.solids += upright.covering_boxes(outline)
    for pier in (*story.walls, *story.piers):
        legs = [leg.scaled(factor) for leg in pier.legs]
        view.solids += [box for leg in legs for box in upright.covering_boxes(leg)]
        shade = fill if pier in story.piers and pier.legs_known else LIGHT
        for polygon in outlines(concrete := concrete_of(pier, factor)):
            if len(polygon) == 1 and any(leg.direction == "skew" for leg in legs):
                view.polygon(polygon[0], "SHADING", shade)  # with its miters
        for leg in legs:
            view.polygon(
                upright.outline_of(leg) if leg.direction == "skew" else corners(grown(leg.box, 0.1 * view.pt)),
                "SHADING",
                shade,
            )
        for ring in (ring for polygon in outlines(concrete) for ring in polygon):
            view.polygon(ring, "CONCRETE" if pier.legs_known else "CONCRETE-HIDDEN")
