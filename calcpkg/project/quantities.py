"""The steel and concrete of a project's piers and spandrels."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from calcpkg.language.values import cells
from calcpkg.library.building.members import StructureValue
from calcpkg.project.records import ScheduleRecord
from calcpkg.project.results import ProjectResults
from calcpkg.structure.building import Story
from calcpkg.structure.model import Structure
from calcpkg.structure.takeoff import STEEL_UNIT_WEIGHT, pier_steel, spandrel_steel
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import System, parse_unit

_BASIS = (
    "The piers and spandrels alone are counted. The steel includes hooks, the embedment of the spandrels' bars and the "
    "extensions that the schedule gives. It leaves out laps, couplers, dowels and waste."
)


@dataclass(frozen=True)
class StoryQuantities:
    story: str
    steel: Quantity  # a weight
    concrete: Quantity  # a volume


@dataclass(frozen=True)
class Quantities:
    steel: Quantity
    concrete: Quantity
    stories: tuple[StoryQuantities, ...]  # from the lowest up
    basis: str = _BASIS  # what is counted


def quantities_of(results: ProjectResults) -> Quantities | None:
    """In kip and yd³, or kN and m³. None if the project has no structure."""
    found = (line.value for line in results.values.values() if isinstance(line.value, StructureValue))
    # Of several structures of one building, the first is taken as the design and the others as studies.
    structures: dict[int, Structure] = {}
    for value in found:
        structures.setdefault(id(value.structure.building), value.structure)
    if not structures:
        return None
    lengths, system = embedments(results.context.records), results.settings.style.system
    totals: dict[str, tuple[float, float]] = {}
    parts = [part for structure in structures.values() for part in _volumes(structure, lengths)]
    for story, steel, concrete in sorted(parts, key=lambda part: part[0].bottom):
        before = totals.get(story.name, (0.0, 0.0))
        totals[story.name] = before[0] + steel, before[1] + concrete
    steel, concrete = (sum(pair[n] for pair in totals.values()) for n in (0, 1))
    stories = (StoryQuantities(name, steel_weight(s, system), _volume(c, system)) for name, (s, c) in totals.items())
    return Quantities(steel_weight(steel, system), _volume(concrete, system), tuple(stories))


def steel_weight(volume: float, system: System) -> Quantity:
    """The weight of `volume` cubic meters of steel."""
    return _in(volume * STEEL_UNIT_WEIGHT, "kN" if system == "SI" else "kip")


def embedments(records: Iterable[object]) -> dict[tuple[str, ...], float]:
    """In meters, what the sheets found for the main bars of each spandrel, by the names of its story and itself."""
    found: dict[tuple[str, ...], float] = {}
    for record in records:
        if isinstance(record, ScheduleRecord) and record.members.key_names == ("story", "spandrel"):
            lengths = record.values.get("l_e")
            pairs = (
                zip(record.members.keys, cells(lengths).tolist(), strict=True) if isinstance(lengths, Quantity) else ()
            )
            found |= {key: length for key, length in pairs if length == length}
    return found


def _volumes(structure: Structure, lengths: dict[tuple[str, ...], float]) -> Iterator[tuple[Story, float, float]]:
    """The steel and the concrete of each member that has a design."""
    for stack in structure.piers:
        for level in stack.levels:
            if level.design:
                above, height = stack.above(level), level.story.height
                steel = pier_steel(level.design, height, above.design if above else None)
                yield level.story, steel, level.pier.area * height
    for member in structure.spandrels:
        if design := member.design:
            beam = member.spandrel
            embedment = lengths.get((member.story.name, beam.name), design.bars.l_e or 0.0)
            yield member.story, spandrel_steel(beam, design, embedment), beam.span * beam.depth * beam.width


def _volume(cubic_meters: float, system: System) -> Quantity:
    return _in(cubic_meters, "m^3" if system == "SI" else "yd^3")


def _in(si: float, name: str) -> Quantity:
    unit = parse_unit(name)
    return Quantity(si, unit.dimension, unit)
