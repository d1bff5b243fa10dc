"""What building/irregularities asks of a building's geometry."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Table, cells, objects
from calcpkg.library.building.check_model import Direction
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.values import BuildingValue, large, plain
from calcpkg.structure import configuration
from calcpkg.structure.building import Building, Pier, Story
from calcpkg.structure.connections import shear_length
from calcpkg.structure.legs import Leg, Point
from calcpkg.structure.stacks import PierDesign
from calcpkg.units.quantity import Quantity, quantity


@builtin(private=True)
def story_measures(building: BuildingValue) -> Table:
    """For each story above the base, the measures of `structure.configuration`.

    `located` says whether the legs and places of all the building's walls are known; if not, the walls' measures are 0.
    """
    whole, system = building.building, building.system
    stories, located = whole.above_base, _is_located(whole)
    # A basement may be described with no walls at all, since the check model stands on top of it.
    pairs = [(below, story) for below, story in pairwise(whole.stories) if below.all_walls or not below.basement]
    stacked = {story.name: configuration.offsets(story, below) for below, story in pairs if located}
    out, within = np.array([stacked.get(story.name, (0, 0)) for story in stories]).round(9).T
    columns: dict[str, Column] = {
        "story": objects([story.name for story in stories]),
        "located": np.full(len(stories), located),
        "r_corner": plain([configuration.reentrant_share(story.floor) for story in stories]),
        "r_open": plain([configuration.opening_share(story.floor) for story in stories]),
        "e_out": large(out, "length", system),
        "e_in": large(within, "length", system),
        "skew": quantity([round(configuration.skew(story), 6) for story in stories], "deg"),
    }
    for axis, name in enumerate(("l_x", "l_y")):
        columns[name] = large([configuration.system_length(story, axis) for story in stories], "length", system)
    return Table(columns, "the measures of the stories")


def _is_located(building: Building) -> bool:
    return all(wall.placed and wall.legs_known for story in building.stories for wall in story.all_walls)


@builtin(private=True)
def story_legs(building: BuildingValue, structure: StructureValue | None = None) -> Table:
    """A row for each leg of a pier above the base, with its area of shear `A_cv` and the cosines `c_x` and `c_y`.

    `side_x` is -1, 0 or 1 as a leg lies south of its floor's center of mass, at it or north, and `side_y` likewise from
    west to east. With a structure, the rows also have `f_c`, `f_yt` and the ratio of horizontal bars `rho_t`.
    """
    from calcpkg.analysis.plan import weight_spreads

    stories = building.building.above_base
    centers = [spread.center for spread in weight_spreads(stories, 23.6e3)]
    rows = [
        (one, pier, leg, at)
        for one, at in zip(stories, centers, strict=True)
        for pier in one.piers
        for leg in pier.legs
    ]
    columns: dict[str, Column] = {
        "story": objects([story.name for story, *_ in rows]),
        "A_cv": plain([_shear_area(leg, pier) for _, pier, leg, _ in rows], "m^2"),
    }
    for axis, name in enumerate("xy"):
        columns[f"c_{name}"] = plain([round(abs(leg.along[axis]), 9) for _, _, leg, _ in rows])
        columns[f"side_{name}"] = plain([_side(leg, center, 1 - axis) for _, _, leg, center in rows])
    if structure:
        designs = {
            (level.story.name, stack.name): level.design
            for stack in structure.structure.piers
            for level in stack.levels
        }
        f_c, f_yt, rho_t = np.reshape([_steel(designs, story, pier, leg) for story, pier, leg, _ in rows], (-1, 3)).T
        columns |= {"f_c": plain(f_c, "Pa"), "f_yt": plain(f_yt, "Pa"), "rho_t": plain(rho_t)}
    return Table(columns, "the legs")


def _shear_area(leg: Leg, pier: Pier) -> float:
    return shear_length(leg, pier) * leg.thickness


def _side(leg: Leg, center: Point, across: int) -> float:
    offset = leg.center[across] - center[across]
    return float(np.sign(offset)) if abs(offset) > leg.thickness / 2 else 0.0


def _steel(
    designs: Mapping[tuple[str, str], PierDesign | None], story: Story, pier: Pier, leg: Leg
) -> tuple[float, float, float]:
    """A leg takes the horizontal bars of its pier's web. A pier with no design has no strength."""
    if not (design := designs.get((story.name, pier.name))):
        return 0, 0, 0
    web = next((one.vertical for one in design.section.legs if one.vertical), None)
    bar, spacing = design.section.horizontal_bar or (web.bar if web else None), design.details.horizontal_spacing
    area = (design.details.horizontal_legs or web.count) * bar.area if web and bar else 0
    return (
        design.materials.f_c,
        design.materials.f_yt or design.materials.f_y,
        area / (spacing * leg.thickness) if area and spacing else 0,
    )


@builtin(private=True)
def by_story(building: BuildingValue, legs: Table, values: Quantity) -> Quantity:
    """For each story above the base, the sum of a value over its rows of `legs`."""
    own, numbers = cells(legs.field("story")), np.broadcast_to(values.si, len(legs))
    return values.with_si([numbers[own == story.name].sum() for story in building.building.above_base])


@builtin(private=True)
def one_sided_share(legs: Table, strengths: Quantity, direction: Direction) -> Quantity:
    """The largest share of any story's strength along an axis that lies at or on one side of its center of mass."""
    stories, sides = cells(legs.field("story")), cells(legs.field(f"side_{direction.lower()}"))
    parts = [(np.asarray(strengths.si)[stories == name], sides[stories == name]) for name in set(stories)]
    return plain(max(max(own[side >= 0].sum(), own[side <= 0].sum()) / own.sum() for own, side in parts))


@builtin(private=True)
def over_above(values: Quantity) -> Quantity:
    """For each story but the top one, its value over that of the story above."""
    numbers = np.atleast_1d(values.si)
    return plain(numbers[:-1] / numbers[1:])
