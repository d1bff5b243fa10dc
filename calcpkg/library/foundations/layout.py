"""Reads a project's footings, and stands the piers of a structure on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely

from calcpkg.analysis.soil_pressure import Array
from calcpkg.errors import InputError, did_you_mean
from calcpkg.language.values import Record, Value, cells
from calcpkg.library.building.records import keys_of, read_record
from calcpkg.library.context import ProjectContext
from calcpkg.readers.names import folded, listed
from calcpkg.structure.building import Pier
from calcpkg.structure.footings import TOUCHING, Footing, FootingDesign, Footprint, counterclockwise, linked
from calcpkg.structure.legs import Point, bounds
from calcpkg.structure.model import Structure
from calcpkg.structure.stacks import PierStory

_OTHER_KEYS = ("piers", "note")


@dataclass(frozen=True, eq=False)
class PlacedFooting:
    footing: Footing
    design: FootingDesign  # with its defaults filled in
    piers: tuple[PierStory, ...]  # the lowest story of each, in the order of the footprints


def lowest_stories(structure: Structure) -> dict[str, PierStory]:
    """Of each pier, by its name."""
    return {stack.name: stack.levels[0] for stack in sorted(structure.piers, key=lambda s: -s.levels[0].story.bottom)}


def pier_names(given: Sequence[str], known: Sequence[str], key: str) -> list[str]:
    """As the building spells them. A text may have several, between commas."""
    spelt = {folded(name): name for name in known}
    names = [part.strip() for text in given for part in ([text] if folded(text) in spelt else text.split(","))]
    for name in names:
        if folded(name) not in spelt:
            hint = did_you_mean(name, known) or f"the piers are {listed(known)}"
            raise InputError(f'{key} names "{name}", which is no pier of the building', hint=hint)
    return list(dict.fromkeys(spelt[folded(name)] for name in names))


def read_footings(
    structure: Structure, file: Record, left_out: Sequence[str], context: ProjectContext
) -> list[PlacedFooting]:
    """Each table of the file is a footing, and the keys above the tables are shared. With no table there is one."""
    tables = {name: one for name, one in file.fields.items() if isinstance(one, Record)}
    shared = {key: value for key, value in file.fields.items() if key not in tables}
    found: list[PlacedFooting] = []
    for name, own in ({name: one.fields for name, one in tables.items()} or {"Footing": {}}).items():
        keys, known = {**shared, **own}, (*keys_of(FootingDesign), *_OTHER_KEYS)
        path: tuple[str, ...] = (name,) if tables else ()
        try:
            if wrong := next((key for key in keys if key not in known), None):
                path = (name, wrong) if wrong in own else (wrong,)
                hint = did_you_mean(wrong, known) or f"its keys are {', '.join(known)}"
                raise InputError(f"a footing takes no {wrong}", hint=hint)
            design = _completed(read_record(FootingDesign, keys, f"the footing {name}", context), structure, context)
            found.append(_placed(name, design, _piers(structure, keys, left_out, is_only=len(tables) < 2)))
            _refuse_clashes(found, left_out)
        except InputError as error:
            raise error.at(file.locate(*path) if file.locate else None) from None
    return found


def _completed(design: FootingDesign, structure: Structure, context: ProjectContext) -> FootingDesign:
    usual = {
        "f_y": structure.materials.f_y,
        "cover": 0.075 if context.metric else 0.0762,
        "bar_y": design.bar_x,
        "s_y": design.s_x,
        "q_at": design.q_a,
    }
    return replace(design, **{key: value for key, value in usual.items() if getattr(design, key) is None})  # type: ignore[arg-type]


def _piers(
    structure: Structure, keys: Mapping[str, Value], left_out: Sequence[str], *, is_only: bool
) -> list[PierStory]:
    lowest = lowest_stories(structure)
    if "piers" in keys:
        texts = cells(keys["piers"]).ravel().tolist()
        if not texts or not all(isinstance(text, str) for text in texts):
            raise InputError('piers must be names, such as "P1, P2"')
        names = pier_names(texts, list(lowest), "piers")
    elif is_only:
        names = [pier.name for pier in structure.building.stories[0].piers if pier.name not in left_out]
    else:
        raise InputError("each of several footings needs piers, the names of those that stand on it")
    piers = [lowest[name] for name in names]
    if len({one.story.name for one in piers}) != 1:
        raise InputError("the piers of a footing must start in one story" if piers else "no pier is left to check")
    if len(piers) > 1 and (lost := [one.pier.name for one in piers if not one.pier.placed]):
        raise InputError(f"the place of {listed(lost)} in plan is not known", hint="give such a pier its own footing")
    return piers


def _placed(name: str, design: FootingDesign, piers: Sequence[PierStory]) -> PlacedFooting:
    x0, y0, x1, y1 = bounds([one.pier.box for one in piers])
    center = (x0 + x1) / 2 if design.x_0 is None else design.x_0, (y0 + y1) / 2 if design.y_0 is None else design.y_0
    if (design.overhang is None) == (design.L_x is None or design.L_y is None):
        raise InputError(f"the footing {name} needs L_x and L_y, or else overhang in place of one or both")
    overhang = design.overhang or 0.0
    size = (
        x1 - x0 + 2 * overhang if design.L_x is None else design.L_x,
        y1 - y0 + 2 * overhang if design.L_y is None else design.L_y,
    )
    footprints = tuple(_footprint(one.pier, center) for one in piers)
    footing = Footing(name, (round(size[0], 9), round(size[1], 9)), design.h, footprints, center)
    if beyond := [one.name for one in footprints if min(footing.edge_distances(one.box)) < -1e-6]:
        raise InputError(f"the footing {name} does not reach under all of {listed(beyond)}")
    if design.h <= 0:
        raise InputError(f"the thickness h of the footing {name} must be more than zero")
    return PlacedFooting(footing, design, tuple(piers))


def _footprint(pier: Pier, center: Point) -> Footprint:
    rings = ([(round(x - center[0], 9), round(y - center[1], 9)) for x, y in leg.corners] for leg in pier.legs)
    return Footprint(pier.name, tuple(map(counterclockwise, rings)))


def plan_of(footing: Footing) -> shapely.Geometry:
    """Its outline in the building's plan."""
    return shapely.box(*(np.array(footing.box) + np.tile(footing.center, 2)))


def _refuse_clashes(found: Sequence[PlacedFooting], left_out: Sequence[str]) -> None:
    names = [one.pier.name for placed in found for one in placed.piers]
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f"two footings are under {listed(twice)}")
    if both := [name for name in names if name in left_out]:
        raise InputError(f"exclude names {listed(both)}, but a footing does too")
    for a, b in combinations([one for one in found if one.piers[0].pier.placed], 2):
        if a.piers[0].story is b.piers[0].story and plan_of(a.footing).intersection(plan_of(b.footing)).area > 1e-6:
            raise InputError(f"the footings {a.footing.name} and {b.footing.name} overlap", hint="make them one")


def unloaded_members(placed: PlacedFooting) -> list[str]:
    """What else of its story stands over a footing."""
    story, plan, name = placed.piers[0].story, plan_of(placed.footing), placed.footing.name
    if not placed.piers[0].pier.placed:
        return []
    own = [one.pier for one in placed.piers]
    others = [one for one in story.all_walls if one.placed and one not in own]
    over = [
        one for one in others if any(plan.intersection(shapely.Polygon(leg.corners)).area > 1e-6 for leg in one.legs)
    ]
    found = [f"{one.name if one in story.piers else 'a wall with no label'} on {name}" for one in over]
    columns = sum(plan.contains(shapely.Point(at)) for at in story.floor.columns)
    return [*dict.fromkeys(found), *[f"{columns} column{'s' * (columns > 1)} on {name}"] * bool(columns)]


def coupling_sides(structure: Structure, placed: PlacedFooting) -> Array:
    """(piers, x | y): the side of each pier from the centroid of those that spandrels or shared corners join it to.

    It is 0 for a pier at that centroid, and for one whose partners are not all on this footing.
    """
    piers = placed.piers[0].story.piers
    pairs = {frozenset(beam.piers) for story in structure.building.stories for beam in story.beams}
    shapes = [_footprint(pier, (0, 0)).shape for pier in piers]

    def are_joined(a: int, b: int) -> bool:
        touch = piers[a].placed and piers[b].placed and shapes[a].distance(shapes[b]) <= TOUCHING
        return touch or frozenset((piers[a].name, piers[b].name)) in pairs

    own = [one.pier.name for one in placed.piers]
    sides = np.zeros((len(own), 2))
    for group in ([piers[index] for index in group] for group in linked(len(piers), are_joined)):
        if all(pier.name in own for pier in group):
            centroids = np.array([pier.centroid for pier in group])
            offsets = centroids - np.average(centroids, axis=0, weights=[pier.area for pier in group])
            sides[[own.index(pier.name) for pier in group]] = np.sign(offsets) * (np.abs(offsets) > TOUCHING)
    return sides
