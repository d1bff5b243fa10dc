"""A structure as the language sees it: a table of its piers and one of its spandrels, with a row for each story."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from calcpkg.language.values import Column, Table, Value, objects
from calcpkg.library.building.labels import pier_bars, pier_size, spandrel_bars, spandrel_size
from calcpkg.library.building.records import column_of, record_columns
from calcpkg.library.building.values import BuildingValue, ComputedValue, large
from calcpkg.library.sections.values import SectionValue
from calcpkg.structure.model import Structure
from calcpkg.structure.planes import is_regular
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars, MemberMaterials, WallDetails
from calcpkg.structure.spandrels import SpandrelDesign, SpandrelStory
from calcpkg.structure.stacks import PierDesign, PierStack, PierStory, as_rectangle, overhang
from calcpkg.units.registry import System

_LOWEST_STORY = 1.83  # m; anything lower is a stub, and is not counted as a story
_USUAL_AGGREGATE = {"US": 0.01905, "SI": 0.02}  # m, as the sheets have it
_USUAL_GAP = {"US": 0.0254, "SI": 0.025}  # m, between a beam's layers of bars, likewise

_R = TypeVar("_R", MemberMaterials, DiagonalBars | FrameBars)


@dataclass(frozen=True)
class _PierRow:
    stack: PierStack
    level: PierStory
    design: PierDesign

    @property
    def above(self) -> PierStory | None:
        return self.stack.above(self.level)


@dataclass(frozen=True)
class _SpandrelRow:
    member: SpandrelStory
    design: SpandrelDesign
    walls: tuple[PierDesign, ...]  # those that its bars are embedded in


@dataclass(frozen=True, eq=False)
class StructureValue(ComputedValue):
    """Its tables hold the members that have a design, from the lowest story up."""

    kind: ClassVar[str] = "structure"
    structure: Structure
    building: BuildingValue
    sections: Mapping[tuple[str, str], SectionValue]  # by story and pier
    faults: Mapping[tuple[str, str], str] = field(default_factory=dict)  # why a pier has no section, likewise

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        return {
            "building": lambda: self.building,
            "stories": lambda: self.building.stories,
            "piers": lambda: self.piers,
            "spandrels": lambda: self.all_spandrels,
            "diagonal_spandrels": lambda: self.spandrels(DiagonalBars),
            "frame_spandrels": lambda: self.spandrels(FrameBars),
        }

    def summary(self) -> str:
        piers, spandrels = len(self.structure.piers), len(self.structure.spandrels)
        return f"structure of {piers} pier{'s' * (piers != 1)} and {spandrels} spandrel{'s' * (spandrels != 1)}"

    @cached_property
    def piers(self) -> Table:
        stacks, system = self.structure.piers, self.building.system
        rows = [_PierRow(stack, level, level.design) for stack in stacks for level in stack.levels if level.design]
        rows.sort(key=lambda row: row.level.story.bottom)
        places = [(row.level.story.name, row.stack.name) for row in rows]
        columns: dict[str, Column] = {
            "story": objects([story for story, _ in places]),
            "pier": objects([pier for _, pier in places]),
            "size": objects([pier_size(row.level.pier, system) for row in rows]),
            "bars": objects([pier_bars(row.design, system) for row in rows]),
            "section": objects([self.sections[place] for place in places]),
            "section_above": objects([self._section_above(row) for row in rows]),
            **self._heights(rows),
            "n_s": column_of([_story_count(row.stack) for row in rows], "integer"),
            "critical_story": objects([row.stack.critical.story.name for row in rows]),
            "below_base": column_of([row.level.story.basement for row in rows], "boolean"),
            "from_base": column_of([row.stack.starts_at_base for row in rows], "boolean"),
            **_layout(rows, [self.sections[place] for place in places]),
            "e_out": column_of([row.level.overhang for row in rows], "length"),
            "e_in": column_of([_step_in(row) for row in rows], "length"),
            **_boundary_bars(rows),
            **_splices(rows, system),
            **material_columns([row.design.materials for row in rows], system, in_section=("f_c", "f_y", "cover")),
            **_details([row.design for row in rows]),
        }
        return Table(columns, "the piers")

    def _section_above(self, row: _PierRow) -> SectionValue | None:
        """Only where the section changes."""
        if not (row.above and row.above.design) or row.above.design.section == row.design.section:
            return None
        is_in_line = abs(row.above.design.turn - row.design.turn) < 1  # else it cannot take this story's forces
        return self.sections[row.above.story.name, row.stack.name] if is_in_line else None

    def _heights(self, rows: Sequence[_PierRow]) -> dict[str, Column]:
        heights: dict[str, list[float | None]] = {
            "z": [row.level.story.bottom - row.stack.critical.story.bottom for row in rows],
            "h_s": [row.level.story.height for row in rows],
            "h_u": [row.level.clear_height for row in rows],
            "h_o": [row.level.opening_height for row in rows],
            "h_c": [row.level.opening_height or row.level.clear_height for row in rows],
            "h_a": [row.above.story.height if row.above else 0 for row in rows],
            "h_w": [row.stack.height for row in rows],
            "h_wcs": [row.stack.height_above_critical for row in rows],
            "h_top": [row.stack.top for row in rows],
            "h_n": [self.structure.building.stories[-1].top] * len(rows),
        }
        meters = {
            name: [float("nan") if h is None else round(h, 9) for h in values] for name, values in heights.items()
        }
        return {name: large(values, "length", self.building.system) for name, values in meters.items()}

    @cached_property
    def all_spandrels(self) -> Table:
        members = [member for member in self.structure.spandrels if member.design]
        return Table(_spandrel_geometry(members, self.building.system), "the spandrels")

    def spandrels(self, kind: type[DiagonalBars | FrameBars]) -> Table:
        """Those with one kind of bars, with the inputs of its sheet."""
        piers = {(one.story.name, stack.name): one.design for stack in self.structure.piers for one in stack.levels}
        rows = []
        for member in self.structure.spandrels:
            if member.design and isinstance(member.design.bars, kind):
                ends = member.beside + (member.above if kind is DiagonalBars else ())
                walls = tuple(design for end in ends if (design := piers.get((end.story, end.pier))))
                rows.append(_SpandrelRow(member, member.design, walls))
        columns = _spandrel_geometry([row.member for row in rows], self.building.system)
        if rows:
            columns |= _embedments(rows, reach_above=kind is DiagonalBars)
            columns |= material_columns([row.design.materials for row in rows], self.building.system)
            bars: Sequence[DiagonalBars | FrameBars] = [_completed(row.design.bars) for row in rows]
            if kind is FrameBars:  # the sheet of diagonal bars takes an empty cell, and has a wider gap of its own
                bars = _filled_in(bars, "gap", _USUAL_GAP[self.building.system])
            columns |= record_columns(bars, always=("parapet",))
        return Table(columns, "the spandrels")


def material_columns(
    materials: Sequence[MemberMaterials], system: System, in_section: Sequence[str] = ()
) -> dict[str, Column]:
    """A pier's section has its strengths and cover, so its table leaves them out."""
    whole = [replace(one, f_yt=one.f_y if one.f_yt is None else one.f_yt) for one in materials]
    columns = record_columns(_filled_in(whole, "d_agg", _USUAL_AGGREGATE[system])) if whole else {}
    return {name: c for name, c in columns.items() if name not in in_section}


def _filled_in(records: Sequence[_R], key: str, usual: float) -> Sequence[_R]:
    """A sheet takes no empty cell for an input that has a default. So where some rows give a key, all must."""
    if all(getattr(one, key) is None for one in records):
        return records
    values: list[Any] = [usual if getattr(one, key) is None else getattr(one, key) for one in records]
    return [replace(one, **{key: value}) for one, value in zip(records, values, strict=True)]


def _details(designs: Sequence[PierDesign]) -> dict[str, Column]:
    """A column for each key that some row gives. The other rows take what the sheets would."""
    if not designs:
        return {}
    given = record_columns([design.details for design in designs], always=("transfer",))
    completed = record_columns([_with_defaults(design) for design in designs], always=tuple(given))
    return {name: completed[name] for name in given if name != "h_o"}


def _with_defaults(design: PierDesign) -> WallDetails:
    own, section = design.details, design.section
    legs = own.horizontal_legs or max((leg.vertical.count for leg in section.legs if leg.vertical), default=2)
    has_corners = any(zone.kind == "corner" for zone in section.zones)
    defaults: dict[str, Any] = {
        "horizontal_legs": legs,
        "flange_horizontal_bar": section.horizontal_bar,
        "flange_horizontal_spacing": own.horizontal_spacing,
        "flange_horizontal_legs": legs,
        "crosstie": section.hoop or section.horizontal_bar,
        "corner_hoop_spacing": own.hoop_spacing or (None if has_corners else own.horizontal_spacing),
    }
    return replace(own, **{key: value for key, value in defaults.items() if getattr(own, key) is None})


def _layout(rows: Sequence[_PierRow], sections: Sequence[SectionValue]) -> dict[str, Column]:
    """What a pier's rules depend on. `l_p` and `b_p` are the sides of a straight pier, and else of its longest leg."""
    straight = [as_rectangle(row.level.pier) for row in rows]
    longest = [
        one or max(row.level.pier.legs, key=lambda leg: leg.length) for one, row in zip(straight, rows, strict=True)
    ]
    sides = [sorted((one.length, one.thickness)) for one in longest]
    designs = [row.design for row in rows]
    flags = {
        "straight": [one is not None for one in straight],
        "regular": [is_regular(section.wall) for section in sections],
        "column_bars": [one.is_column for one in designs],
        "legs_x": [one.has_legs_along("x") for one in designs],
        "legs_y": [one.has_legs_along("y") for one in designs],
        # In plan. A column resists a force in any direction.
        "resists_x": [one.has_legs_along("x") or one.is_column or one.turn != 0 for one in designs],
        "resists_y": [one.has_legs_along("y") or one.is_column or one.turn != 0 for one in designs],
    }
    return {
        "l_p": column_of([round(long, 9) for _, long in sides], "length"),
        "b_p": column_of([round(short, 9) for short, _ in sides], "length"),
        "turn": column_of([math.radians(one.turn) for one in designs], "angle"),
        **{name: column_of(values, "boolean") for name, values in flags.items()},
    }


def _story_count(stack: PierStack) -> int | None:
    return min(stack.stories_above_critical, int(stack.height_above_critical / _LOWEST_STORY)) or None


def _step_in(row: _PierRow) -> float:
    return overhang(row.level.pier, (row.above.pier,)) if row.above and row.above.pier.legs_known else 0.0


def _boundary_bars(rows: Sequence[_PierRow]) -> dict[str, Column]:
    bars = [row.design.boundary_bars for row in rows]
    above = [row.above.design.boundary_bars.area if row.above and row.above.design else 0 for row in rows]
    return {
        "bar_e": objects([one.largest for one in bars]),
        "s_e": column_of([one.spacing for one in bars], "length"),
        "c_e": column_of([one.cover for one in bars], "length"),
        "A_e": column_of([one.area for one in bars], "area"),
        "A_ea": column_of(above, "area"),
    }


def _splices(rows: Sequence[_PierRow], system: System) -> dict[str, Column]:
    """What tells whether a story can do without a splice."""
    below = [row.stack.below(row.level) for row in rows]
    changes = [
        _size_changes(row.design, level.design if level else None) for row, level in zip(rows, below, strict=True)
    ]
    return {
        "size_changes": column_of(changes, "boolean"),
        "none_below": column_of([_is_unspliced(level) for level in below], "boolean"),
        "h_unspliced": large([_unspliced_height(row) for row in rows], "length", system),
    }


def _is_unspliced(level: PierStory | None) -> bool:
    return bool(level and level.design and level.design.details.splice == "none")


def _unspliced_height(row: _PierRow) -> float:
    """The height of a run of stories with no splice, in its top story; zero in any other."""
    height, level = 0.0, None if _is_unspliced(row.above) else row.level
    while level and _is_unspliced(level):
        height, level = height + level.story.height, row.stack.below(level)
    return round(height, 9)


def _size_changes(design: PierDesign, below: PierDesign | None) -> bool:
    """Whether some boundary bars cannot be those of the story below. A zone that only ends is no change."""
    if below is None:
        return False
    own, lower = ([zone.bar.diameter for zone in one.section.zones] for one in (design, below))
    if not own:
        own, lower = (
            [leg.vertical.bar.diameter for leg in one.section.legs if leg.vertical] for one in (design, below)
        )
    return own != lower if len(own) == len(lower) else not set(own) <= set(lower)


def _spandrel_geometry(members: Sequence[SpandrelStory], system: System) -> dict[str, Column]:
    beams = [member.spandrel for member in members]
    lengths = {
        "l_n": [beam.span for beam in beams],
        "h": [beam.depth for beam in beams],
        "b_w": [beam.width for beam in beams],
        "L_c": [member.story.lever_arm(member.spandrel) for member in members],
    }
    return {
        "story": objects([member.story.name for member in members]),
        "spandrel": objects([beam.name for beam in beams]),
        "size": objects([spandrel_size(beam, system) for beam in beams]),
        "bars": objects([spandrel_bars(member.design.bars, system) if member.design else "" for member in members]),
        "direction": objects([beam.direction.upper() for beam in beams]),
        "diagonal_bars": column_of(
            [bool(m.design and isinstance(m.design.bars, DiagonalBars)) for m in members], "boolean"
        ),
        "above_base": column_of([not member.story.basement for member in members], "boolean"),
        **_lengths(lengths),
    }


def _lengths(meters: Mapping[str, Sequence[float]]) -> dict[str, Column]:
    """Without the round-off of the coordinates that they come from, so that members that are alike are equal."""
    return {name: column_of([round(size, 12) for size in sizes], "length") for name, sizes in meters.items()}


def _embedments(rows: Sequence[_SpandrelRow], *, reach_above: bool) -> dict[str, Column]:
    ends = [row.member.beside + (row.member.above if reach_above else ()) for row in rows]
    lengths = {
        "l_wall": [min((end.length for end in own), default=math.nan) for own in ends],
        "b_wall": [min((end.width for end in own), default=math.nan) for own in ends],
        "c_wall": [max((wall.boundary_bars.cover for wall in row.walls), default=0) for row in rows],
    }
    f_c = [min((wall.materials.f_c for wall in row.walls), default=row.design.materials.f_c) for row in rows]
    return {
        **_lengths(lengths),
        "f_cw": column_of(f_c, "stress"),
        "open_above": column_of([len(row.member.above) < 2 for row in rows], "boolean"),
    }


def _completed(bars: DiagonalBars | FrameBars) -> DiagonalBars | FrameBars:
    """A column has no empty cells where its default is another key."""
    bars = replace(bars, tie=bars.tie or bars.hoop)
    if isinstance(bars, DiagonalBars):
        return bars
    n_b, s_mid = (own if own is not None else same for own, same in ((bars.n_b, bars.n_t), (bars.s_mid, bars.s)))
    return replace(bars, bar_b=bars.bar_b or bars.bar_t, n_b=int(n_b), s_mid=s_mid)
