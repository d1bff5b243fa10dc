"""Which design of wall stands in each pier and story of a building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.shapes import Point, step
from calcpkg.graphics.drafting.view import Units
from calcpkg.graphics.options import units_of
from calcpkg.graphics.plans.choice import drawn_section, wall_materials, walls_of
from calcpkg.graphics.plans.ties import zone_sides, zone_steel
from calcpkg.language.context import Context
from calcpkg.language.values import Record, Value, cells, describe_value
from calcpkg.library.members.tags import TaggedMember
from calcpkg.library.members.walls import CheckedWall
from calcpkg.structure.building import Building, Pier
from calcpkg.structure.legs import Rectangle
from calcpkg.structure.pier_lines import outline_of
from calcpkg.structure.wall_section import Ring, WallSection
from calcpkg.structure.zones import Zone

MAX_DESIGNS = 16

Place = tuple[int, str]  # a story's index, and a pier's name
_Member = TaggedMember[CheckedWall]


@dataclass(frozen=True)
class WallType:
    """A row of the wall schedule."""

    mark: str
    name: str  # of its first member, in the calculations
    wall: WallSection  # in the drawing's units
    checked: list[Place]


@dataclass(frozen=True)
class PierZones:
    """A design in one pier of one story."""

    design: WallType
    zones: tuple[tuple[Ring, Zone], ...]  # each with its outline in the building's plan


@dataclass
class Zoning:
    designs: list[WallType] = field(default_factory=list)
    piers: dict[Place, PierZones] = field(default_factory=dict)
    hinge: Point | None = None  # the elevations of the critical section and of the top of the tallest hinge


def zoning_of(building: Building, tags: Value, context: Context) -> Zoning:
    """A design stands where it was checked. It continues up, and then down, while the pier is the same."""
    zoning, units = Zoning(), units_of(context)
    designs: dict[tuple[object, ...], WallType] = {}
    for member, wall, places in _checked(building, tags, context):
        if (key := _design_key(wall, wall_materials(member.checked, context))) not in designs:
            designs[key] = _add_design(zoning, member.name, wall, units)
        designs[key].checked.extend(places)
        for place in places:
            where = f"{place[1]} at {building.stories[place[0]].name}"
            if other := zoning.piers.get(place):
                hint = "draw them on separate drawing sheets, each with piers = ..."
                raise InputError(f"{other.design.name} and {member.name} both fit the pier {where}", hint=hint)
            if not _place_design(zoning, building, designs[key], place, units):
                raise InputError(f"the section of {member.name} is not that of the pier {where}")
        if member.checked.h_p:
            base = building.stories[places[0][0]].bottom - member.checked.z
            top = min(base + member.checked.h_p, building.stories[-1].top)
            hinge = round(base * units.per_meter, 10), round(top * units.per_meter, 10)
            zoning.hinge = max(zoning.hinge or hinge, hinge, key=lambda hinge: hinge[1])
    _continue_designs(zoning, building, units)
    return zoning


def _continue_designs(zoning: Zoning, building: Building, units: Units) -> None:
    levels = range(len(building.stories))
    for way, order in ((1, levels), (-1, reversed(levels))):
        for index in order:
            for pier in building.stories[index].piers:
                if (index, pier.name) not in zoning.piers and (last := zoning.piers.get((index - way, pier.name))):
                    _place_design(zoning, building, last.design, (index, pier.name), units)


def _add_design(zoning: Zoning, name: str, wall: WallSection, units: Units) -> WallType:
    if len(zoning.designs) == MAX_DESIGNS:
        raise InputError(f"one drawing can list {MAX_DESIGNS} designs at most", hint="choose some with piers = ...")
    for zone in wall.zones:
        zone_steel(wall, zone, units)  # refuses a cage that does not fit
    zoning.designs.append(WallType(f"W{len(zoning.designs) + 1}", name, wall, []))
    return zoning.designs[-1]


def _design_key(wall: WallSection, materials: str) -> tuple[object, ...]:
    """Walls that differ only in which way they are turned share a mark."""

    def placing(part: Rectangle) -> tuple[float, ...]:
        """Its size, and how it lies to the first leg."""
        first = wall.legs[0] if wall.legs else part
        sizes = part.length, part.thickness, math.dist(part.center, first.center), abs(part.sine_to(first))
        return tuple(round(size, 3) for size in sizes)

    legs = [(leg.name, placing(leg), leg.vertical, leg.horizontal) for leg in wall.legs]
    zones = [(z.kind, zone_sides(z), z.bar, z.along_count, z.across_count, z.cage, z.special) for z in wall.zones]
    return wall.shape, *legs, *zones, wall.hoop, wall.web_ties, wall.cover, materials


def _checked(building: Building, tags: Value, context: Context) -> Iterator[tuple[_Member, WallSection, list[Place]]]:
    """Each member that stands in the building, with its section and its places."""
    shown = {
        (story.name, pier.name): (i, pier.name) for i, story in enumerate(building.stories) for pier in story.piers
    }
    for tag in () if tags is None else cells(tags).flat:
        if not isinstance(tag, Record):
            raise InputError(f"wall must be the calculation of a wall, but it is {describe_value(tags)}")
        for member in walls_of(tag, context):
            if not member.key:
                wall = drawn_section(member.checked, context)
                yield member, wall, _places_by_height(building, member, wall, units_of(context))
            elif not (member.story and member.pier):
                raise InputError(f"{tag.name} must be run by story, pier for its members to be found in the building")
            elif place := shown.get((member.story, member.pier)):
                yield member, drawn_section(member.checked, context), [place]


def _places_by_height(building: Building, member: _Member, wall: WallSection, units: Units) -> list[Place]:
    """A wall that was checked alone tells its story by the height above it, and stands for each pier of its shape."""
    if member.checked.h_wcs is None:
        raise InputError(f"{member.name} does not say which story it checks", hint="give a block that uses aci318/wall")
    below_top, places = member.checked.h_wcs - member.checked.z, []
    for name in dict.fromkeys(pier.name for story in building.stories for pier in story.piers):
        piers = {i: pier for i, story in enumerate(building.stories) for pier in story.piers if pier.name == name}
        floor = building.stories[max(piers)].top - below_top
        _, index = min((abs(building.stories[index].bottom - floor), index) for index in piers)
        if _zones_in(wall, piers[index], units) is not None:
            places.append((index, name))
    if not places:
        height = units.length(below_top * units.per_meter)
        raise InputError(f"the section of {member.name} is not that of any pier at {height} below the top of the wall")
    return places


def _place_design(zoning: Zoning, building: Building, design: WallType, place: Place, units: Units) -> bool:
    pier = next(pier for pier in building.stories[place[0]].piers if pier.name == place[1])
    if (zones := _zones_in(design.wall, pier, units)) is not None:
        zoning.piers[place] = PierZones(design, zones)
    return zones is not None


def _zones_in(wall: WallSection, pier: Pier, units: Units) -> tuple[tuple[Ring, Zone], ...] | None:
    """The wall's zones, turned or mirrored onto a pier. None if it has another shape.

    The two have one shape if their legs agree, or their outlines do: either leg may run through a corner.
    """
    if not (parts := wall.legs or wall.zones):
        return None
    target = WallSection("legs", *outline_of(pier), pier.legs).scaled(units.per_meter)
    tolerance, first = units.pick(0.05, 1), parts[0].angle
    for own, wanted in _shapes(wall, target):
        for mirror in (1, -1):
            skews = dict.fromkeys(round(leg.angle - mirror * first, 9) % 90 for leg in pier.legs)
            for angle in (skew + quarter for skew in skews for quarter in (0, 180, 90, 270)):

                def moved(points: Ring, mirror: int = mirror, angle: float = angle) -> Ring:
                    x0, y0 = wall.centroid
                    return tuple(step(target.centroid, angle, mirror * (x - x0), y - y0) for x, y in points)

                if all(any(_same(moved(ring), other, tolerance) for other in wanted) for ring in own):
                    return tuple((moved(zone.corners), zone) for zone in wall.zones)
    return None


def _shapes(wall: WallSection, pier: WallSection) -> Iterator[tuple[list[Ring], list[Ring]]]:
    """The polygons to compare, of a wall and of a pier."""
    if len(wall.legs) == len(pier.legs):
        yield [leg.corners for leg in wall.legs], [leg.corners for leg in pier.legs]
    if len(wall.openings) == len(pier.openings):
        yield [*wall.solids, *wall.openings], [*pier.solids, *pier.openings]


def _same(first: Sequence[Point], second: Sequence[Point], tolerance: float) -> bool:
    return len(first) == len(second) and all(any(math.dist(a, b) < tolerance for b in second) for a in first)
