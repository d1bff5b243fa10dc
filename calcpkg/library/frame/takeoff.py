"""What building/columns and building/slabs ask of a structure: a row for each column in each story, with its bay."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Record, Table, Value, objects
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.values import ComputedValue, large, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import excluded_places
from calcpkg.library.frame.designs import DesignedColumn, Place, design_columns, designed_columns
from calcpkg.readers.names import folded, listed
from calcpkg.structure.building import Story
from calcpkg.structure.columns import column_names
from calcpkg.structure.legs import Point
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import System

if TYPE_CHECKING:
    from calcpkg.analysis.bays import Bay


@dataclass(frozen=True)
class PlacedColumn:
    member: DesignedColumn
    point: Point
    bay: "Bay"

    @property
    def place(self) -> Place:
        return self.member.story.name, self.member.name

    def overhang(self, axis: int, side: int) -> float:
        """From its face to where its part of the slab ends, toward − (0) or + (1)."""
        return round(self.bay.reaches[axis][side].length - self.member.design.sides[axis] / 2, 6)


@dataclass(frozen=True, eq=False)
class FrameValue(ComputedValue):
    """The columns under a structure's floors, from the lowest story up. Its tables have a row for each."""

    kind: ClassVar[str] = "frame"
    structure: StructureValue
    columns: tuple[PlacedColumn, ...]

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        return {
            "members": lambda: Table(design_columns([one.member for one in self.columns], self.structure), "columns"),
            "bays": lambda: self.bays,
            "x": lambda: self._along(0),
            "y": lambda: self._along(1),
        }

    def summary(self) -> str:
        return f"{len({one.point for one in self.columns})} columns"

    @property
    def system(self) -> System:
        return self.structure.building.system

    @cached_property
    def above(self) -> list[int]:
        """For each row, that of the column which stands on it, or −1."""
        stories = [one.name for one in self.structure.building.building.stories]
        places = [(stories.index(one.member.story.name), one.point) for one in self.columns]
        rows = {place: row for row, place in enumerate(places)}
        return [rows.get((level + 1, point), -1) for level, point in places]

    @cached_property
    def bays(self) -> Table:
        stories, top = [one.member.story for one in self.columns], self.structure.building.building.stories[-1]
        floors, system, carried = [story.floor for story in stories], self.system, set(self.above)
        edges = [[pair[1].end == "edge" for pair in one.bay.reaches] for one in self.columns]
        columns: dict[str, Column] = {
            "story": objects([story.name for story in stories]),
            "column": objects([one.member.name for one in self.columns]),
            "position": objects([("interior", "edge", "corner")[sum(own)] for own in edges]),
            "cantilever": np.array(
                [
                    any(at_edge and one.overhang(axis, 1) > 0 for axis, at_edge in enumerate(own))
                    for one, own in zip(self.columns, edges, strict=True)
                ]
            ),
            "roof": np.array([story is top for story in stories]),
            "supported": np.array([row in carried or self._has_footing(one) for row, one in enumerate(self.columns)]),
            "transfer": np.array([one.member.design.transfer for one in self.columns]),
            "under_wall": np.array([self._meets_wall(one, 1) for one in self.columns]),
            "lowest": np.array([row not in carried for row in range(len(stories))]),
            "A_t": large([one.bay.area for one in self.columns], "area", system),
            "l_t": large([one.bay.edge_length for one in self.columns], "length", system),
            "t_slab": plain([floor.slab for floor in floors], "m"),
            "q_SD": large([floor.superimposed for floor in floors], "floor load", system),
            "q_L": large([floor.live for floor in floors], "floor load", system),
            "q_facade": large([floor.facade for floor in floors], "line load", system),
            "A_g": plain([one.member.design.area for one in self.columns], "m^2"),
            "h_s": large([story.height for story in stories], "length", system),
        }
        return Table(columns, "the bays")

    def _has_footing(self, column: PlacedColumn) -> bool:
        """Whether it stands at or below the base, on a wall, or on what its row says is designed elsewhere."""
        return column.member.story.bottom < 1e-6 or column.member.design.transfer or self._meets_wall(column, -1)

    def _meets_wall(self, column: PlacedColumn, step: int) -> bool:
        """Whether its center lies in a wall of the story above (1) or below (−1)."""
        stories = self.structure.building.building.stories
        level = [story.name for story in stories].index(column.member.story.name) + step
        walls = stories[level].all_walls if 0 <= level < len(stories) else ()
        return any(leg.holds(column.point) for wall in walls for leg in wall.legs)

    def _along(self, axis: int) -> Table:
        """The slab's longer and shorter clear spans, its cantilever and its width, and the column's stiffness."""
        pairs = [one.bay.reaches[axis] for one in self.columns]
        sides = np.array([one.member.design.sides[axis] for one in self.columns])
        overhangs = np.array([one.overhang(axis, 1) for one in self.columns])
        spans, system = np.array([[one.span for one in pair] for pair in pairs]), self.system
        stiffness = np.array([one.member.design.inertia(axis) / one.member.story.height for one in self.columns])
        lengths = {
            "l_n": np.maximum(spans[:, 0] - sides, 0),
            "l_s": np.maximum(spans[:, 1] - sides, 0),
            "l_a": np.where(spans[:, 1] > 0, 0, np.maximum(overhangs, 0)),
            "l_2": [sum(reach.length for reach in one.bay.reaches[1 - axis]) for one in self.columns],
        }
        columns: dict[str, Column] = {name: large(one, "length", system) for name, one in lengths.items()}
        columns |= {"ends": spans[:, 1] == 0, "c": plain(sides, "m"), "K": plain(stiffness, "m^3")}
        return Table(columns, "the spans")


@builtin(private=True)
def gravity_frame(structure: StructureValue, schedule: Table | Record, *, context: ProjectContext) -> FrameValue:
    """The columns of the floors, with their designs. Those of a basement count if the schedule has them."""
    from calcpkg.analysis.bays import bays_of

    building = structure.building.building
    names = column_names(building)
    bays = {(story.name, names[at]): (at, bay) for story in building.stories for at, bay in bays_of(story).items()}
    if not bays:
        raise InputError("the building has no columns", hint='give its floors a size for them: column = "24 in"')
    designs = designed_columns(structure, schedule, list(bays), frozenset(), context)
    if bare := dict.fromkeys(story for story, name in bays if (story, name) not in designs):
        context.unchecked.append(
            Notice(f"The columns that the schedule lacks in {listed(bare)}, and their slabs.", None)
        )
    return FrameValue(structure, tuple(PlacedColumn(member, *bays[place]) for place, member in designs.items()))


@builtin(private=True, symbol="sum_above")
def carried_down(frame: FrameValue, loads: Quantity) -> Quantity:
    """For each column, the sum over it and all that stand on it."""
    sums = np.array(np.broadcast_to(loads.si, len(frame.columns)), dtype=float)
    for row, above in reversed(list(enumerate(frame.above))):
        sums[row] += sums[above] if above >= 0 else 0
    return loads.with_si(sums)


@builtin(private=True)
def column_above(frame: FrameValue, values: Quantity) -> Quantity:
    """For each column, the value of the one that stands on it, or zero."""
    return values.with_si(np.append(values.si, 0.0)[frame.above])


@builtin(private=True)
def column_below(frame: FrameValue, values: Quantity) -> Quantity:
    """For each column, the value of the one that it stands on, or zero."""
    found = np.zeros(len(frame.columns) + 1)
    found[frame.above] = values.si
    return values.with_si(found[:-1])


@builtin(private=True)
def in_stories(frame: FrameValue, ranges: Sequence[str] | None) -> Column:
    """For each column, whether its story is in one of these ranges, such as "L1..L3"."""
    from calcpkg.library.forces.assignment import named_stories

    named = named_stories(ranges or (), [story.name for story in frame.structure.building.building.stories])
    return np.array([one.member.story.name in named for one in frame.columns])


@builtin(private=True)
def not_excluded(frame: FrameValue, exclude: Sequence[str] | None, *, context: ProjectContext) -> Column:
    """For each column, whether it is to be checked. One that is not still passes its load down."""
    places, stories = [one.place for one in frame.columns], frame.structure.building.building.stories
    left_out = excluded_places(exclude or (), places, [story.name for story in stories], context)
    if len(left_out) == len(places):
        raise InputError("no column is left to check")
    return np.array([place not in left_out for place in places])


def story_named(stories: Sequence[Story], name: str) -> Story:
    """The story that a table of results names, in any case of letters."""
    if found := next((story for story in stories if folded(story.name) == folded(name)), None):
        return found
    raise InputError(f'the building has no story "{name}"', hint=f"it has {listed(story.name for story in stories)}")
