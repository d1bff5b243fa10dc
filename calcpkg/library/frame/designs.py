"""The columns of a structure as their schedule gives them: sizes, sections, and the inputs of their sheets."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from calcpkg.errors import InputError
from calcpkg.language.values import Column, Record, Table, Value, objects
from calcpkg.library.building.labels import column_bars, column_size
from calcpkg.library.building.members import StructureValue, material_columns
from calcpkg.library.building.records import column_of, keys_of
from calcpkg.library.building.values import large, plain
from calcpkg.library.context import ProjectContext
from calcpkg.library.sections.functions import section
from calcpkg.structure.building import Story
from calcpkg.structure.columns import ColumnDesign
from calcpkg.structure.reinforcement import MemberMaterials

Place = tuple[str, str]  # the names of a story and a column

_SHEET_KEYS = ("hoop_spacing", "mid_spacing", "crosstie", "ties_across", "ties_along", "k_u", "C_m")


@dataclass(frozen=True)
class DesignedColumn:
    story: Story
    name: str
    design: ColumnDesign  # with its size
    materials: MemberMaterials
    section: Value


def designed_columns(
    structure: StructureValue,
    schedule: Table | Record,
    places: Sequence[Place],
    optional: Set[Place],
    context: ProjectContext,
) -> dict[Place, DesignedColumn]:
    """Those of `places` that the schedule has, in their order. Columns that are alike share one section."""
    from calcpkg.library.building.schedules import read_at_columns

    stories, common = {one.name: one for one in structure.building.building.stories}, structure.structure.materials
    rows = read_at_columns(structure.building, schedule, ColumnDesign, places, optional, common, context)
    sections: dict[tuple[ColumnDesign, MemberMaterials], Value] = {}
    found = {}
    for story, name in (place for place in places if place in rows):
        design, materials, source = rows[story, name]
        try:
            design = _sized(design, stories[story])
            if (design, materials) not in sections:
                sections[design, materials] = _section(design, materials, context)
        except InputError as error:
            raise error.at(source) from None
        found[story, name] = DesignedColumn(stories[story], name, design, materials, sections[design, materials])
    return found


def _sized(design: ColumnDesign, story: Story) -> ColumnDesign:
    design = replace(design, crosstie=design.crosstie or design.hoop)
    if any(size is not None and size <= 0 for size in (design.c_x, design.c_y, design.diameter)):
        raise InputError("the size of a column must be above zero")
    if design.diameter:
        if design.count is None or any((design.c_x, design.c_y, design.along, design.across)):
            raise InputError("a round column needs count, and takes no c_x, c_y, along or across")
        return design
    if design.along is None or design.count is not None:
        hint = "only a column with a diameter takes count"
        raise InputError("a rectangular column needs along, the number of bars on a face", hint=hint)
    if design.c_x is None and (design.c_y or not story.floor.column_size):
        raise InputError(f"a column of story {story.name} has no size", hint="give c_x and c_y, or diameter")
    return replace(design, c_x=design.c_x or story.floor.column_size)


def _section(design: ColumnDesign, materials: MemberMaterials, context: ProjectContext) -> Value:
    keys: dict[str, Value] = {"f_c": plain(materials.f_c, "Pa"), "f_y": plain(materials.f_y, "Pa")}
    keys |= {"cover": plain(materials.cover, "m"), "bar": design.bar, "hoop": design.hoop, "ties": design.ties}
    if design.diameter:
        keys |= {"shape": "circle", "diameter": plain(design.diameter, "m"), "count": plain(design.bar_count)}
    else:
        keys |= {"shape": "rectangle", "thickness": plain(design.sides[0], "m"), "length": plain(design.sides[1], "m")}
        keys |= {"along": plain(design.along or 0), "across": plain(design.across or design.along or 0)}
    return section(context=context, **keys)


def design_columns(members: Sequence[DesignedColumn], structure: StructureValue) -> dict[str, Column]:
    """What aci318/gravity_column needs besides the forces."""
    system = structure.building.system
    return {
        "story": objects([one.story.name for one in members]),
        "column": objects([one.name for one in members]),
        "size": objects([column_size(one.design, system) for one in members]),
        "bars": objects([column_bars(one.design, system) for one in members]),
        "section": objects([one.section for one in members]),
        "h_u": large([one.story.height - one.story.floor.slab for one in members], "length", system),
        **material_columns([one.materials for one in members], system, in_section=("f_c", "f_y", "cover")),
        **given_columns([one.design for one in members], _SHEET_KEYS),
    }


def given_columns(records: Sequence[object], names: Sequence[str]) -> Mapping[str, Column]:
    """A column for each of these keys that some record has a value for."""
    keys = keys_of(type(records[0]))
    values = {name: [getattr(one, keys[name].field) for one in records] for name in names}
    return {name: column_of(own, keys[name].kind) for name, own in values.items() if set(own) != {None}}
