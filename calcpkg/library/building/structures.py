"""`structure(...)`: a building with its reinforcement."""

from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.values import Record, Table
from calcpkg.library.building.members import StructureValue
from calcpkg.library.building.values import BuildingValue
from calcpkg.library.context import ProjectContext
from calcpkg.structure.model import reinforce


@builtin()
def structure(
    building: BuildingValue,
    materials: Record,
    *,
    piers: Table | Record,
    spandrels: Table | Record | None = None,
    context: ProjectContext,
) -> StructureValue:
    """A building with the reinforcement of its piers and spandrels, from schedules by story range."""
    from calcpkg.library.building.schedules import read_materials, read_piers, read_spandrels

    common = read_materials(materials, context)
    walls, sections, faults = read_piers(building, piers, common, context)
    if spandrels is None and any(story.beams for story in building.building.above_base):
        raise InputError("the building has spandrels, and they have no schedule", hint="add spandrels=...")
    beams = {} if spandrels is None else read_spandrels(building, spandrels, common, context)
    return StructureValue(reinforce(building.building, common, walls, beams), building, sections, faults)
