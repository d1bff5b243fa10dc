"""Reads the description of a building from its TOML table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import shapely

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.values import Record
from calcpkg.library.building.beams import read_beams
from calcpkg.library.building.entries import MAX_STORIES, InputEntry, Keys
from calcpkg.library.building.floors import Grid, clear_of_walls, read_floor, read_grid
from calcpkg.library.building.piers import Form, read_pier
from calcpkg.structure.building import Building, Floor, Pier, Story
from calcpkg.structure.connections import footprints, legs_overlap, overlapping
from calcpkg.structure.legs import bounds
from calcpkg.units.registry import parse_unit

MAX_LEGS = 60_000  # a tower of 60 stories with 20 piers of three legs has 3,600
MAX_LEGS_IN_A_STORY = 2_000


@dataclass(frozen=True)
class BuildingDescription:
    building: Building
    forms: Mapping[tuple[str, str], Form]  # by story and pier
    places: Mapping[str, Source]  # of "stories", "piers" and each floor's live load, "typical.live"


def read_description(record: Record) -> BuildingDescription:
    optional = ("length_unit", "grid", "floors", "piers", "walls", "beams", "base_elevation", "other_lateral")
    keys = _root(record).fields(("stories",), optional)
    grid = read_grid(keys.get("grid"))
    plans = {name: (read_floor(name, entry, grid), entry) for name, entry in _members(keys, "floors").items()}
    foot = keys["base_elevation"].measure("coordinate") if "base_elevation" in keys else 0.0
    stories = _read_stories(keys["stories"], {name: floor for name, (floor, _) in plans.items()}, foot)
    if plans and "piers" not in keys and "walls" not in keys:
        raise _root(record).error("the building needs piers")
    if twins := _members(keys, "piers").keys() & _members(keys, "walls").keys():
        raise keys["walls"].child(min(twins)).error(f"{min(twins)} is the name of a pier too")
    forms, walls = (_read_piers(_members(keys, key), stories, grid) for key in ("piers", "walls"))
    stories = [replace(one, piers=_piers(forms[one.name]), walls=_piers(walls[one.name])) for one in stories]
    beams = read_beams(_members(keys, "beams"), stories, grid)
    stories = [replace(story, beams=tuple(beams[story.name])) for story in stories]
    on_grid = {name for name, (_, entry) in plans.items() if "columns" not in entry.table()}
    building = Building(
        tuple(replace(story, floor=_settled_floor(story, stories, on_grid)) for story in stories),
        tuple(grid.lines[0].items()),
        tuple(grid.lines[1].items()),
        base_elevation=foot - stories[0].bottom if "base_elevation" in keys else 0.0,
        other_lateral=keys["other_lateral"].text() if "other_lateral" in keys else "",
    )
    placed = {"stories": keys["stories"], "piers": keys.get("piers", keys["stories"])}
    placed |= {f"{name}.live": entry.table().get("live", entry) for name, (_, entry) in plans.items()}
    places = {name: entry.source or Source("inputs") for name, entry in placed.items()}
    return BuildingDescription(
        building, {(name, form.pier.name): form for name in forms for form in forms[name]}, places
    )


def _members(keys: Keys, table: str) -> dict[str, InputEntry]:
    return keys[table].members() if table in keys else {}


def _piers(forms: Sequence[Form]) -> tuple[Pier, ...]:
    return tuple(form.pier for form in forms)


def _settled_floor(story: Story, stories: Sequence[Story], on_grid: Collection[str]) -> Floor:
    """What of a floor depends on the walls: the grid's columns, or the outline of a floor that has no plate."""
    floor = story.floor
    if floor.has_plate:
        return clear_of_walls(floor, story.all_walls, story.beams) if floor.name in on_grid else floor
    parts = footprints(story.all_walls, story.beams)
    parts = parts or [part for one in stories for part in footprints(one.all_walls, one.beams)]
    x0, y0, x1, y1 = bounds([part.box for part in parts] or [(0, 0, 1, 1)])
    return replace(floor, outline=((x0, y0), (x1, y0), (x1, y1), (x0, y1)))


def _root(record: Record) -> InputEntry:
    if record.raw is None:
        raise InputError("a building is a table of a file in inputs/", hint="write read_building(building)")
    root = InputEntry(record.raw, record.locate)
    if "length_unit" not in record.raw:
        return root
    entry = root.child("length_unit")
    try:
        is_length = parse_unit(entry.text()).dimension == parse_unit("m").dimension
    except InputError as error:
        raise error.at(entry.source) from None
    if not is_length:
        raise entry.error(f"{entry.value} is not a unit of length", 'write "ft", "in", "m" or "mm"')
    return replace(root, length_unit=entry.text())


def _read_stories(entry: InputEntry, floors: Mapping[str, Floor], foot: float) -> list[Story]:
    """`foot` is the elevation of the bottom of the lowest story."""
    stories: dict[str, Story] = {}
    bottom = 0.0
    for item in entry.items(1):
        keys = item.fields(("name",), ("height", "elevation", "floor", "slab", "basement"))
        floor, names = _story_floor(item, keys, floors), keys["name"].story_names()
        height = _story_height(item, keys, foot + bottom, len(names))
        basement = "basement" in keys and keys["basement"].flag()
        if basement and not all(story.basement for story in stories.values()):
            raise item.error("this basement lies above a story that is not one", "list the stories from the lowest up")
        if floor.slab >= height:
            raise item.error(f"the slab of floor {floor.name or names[0]} is thicker than this story is high")
        for name in names:
            if name in stories:
                raise keys["name"].error(f"two stories are named {name}")
            if len(stories) == MAX_STORIES:
                raise item.error(f"the limit is {MAX_STORIES} stories")
            stories[name] = Story(name, bottom, height, floor, (), (), basement)
            bottom += height
    base = next((story.bottom for story in stories.values() if not story.basement), None)
    if base is None:
        raise entry.error("every story is a basement")
    return [replace(story, bottom=story.bottom - base) for story in stories.values()]


def _story_floor(item: InputEntry, keys: Keys, floors: Mapping[str, Floor]) -> Floor:
    if "floor" not in keys:
        if floors:
            raise item.error("stories needs floor", "name a floor in every story, or describe no floors at all")
        return Floor("", (), keys["slab"].measure("slab") if "slab" in keys else 0.0, has_plate=False)
    if (name := keys["floor"].text()) not in floors:
        raise keys["floor"].error(f"there is no [floors.{name}]", did_you_mean(name, floors))
    if "slab" in keys:
        raise keys["slab"].error(f"this story has the slab of floor {name}", "give either floor or slab")
    return floors[name]


def _story_height(item: InputEntry, keys: Keys, bottom: float, count: int) -> float:
    """A story with no floor plate may be of any height, as the levels of an analysis model are."""
    if ("height" in keys) == ("elevation" in keys):
        raise item.error("stories needs height, or else the elevation of its top")
    if "height" in keys:
        return keys["height"].measure("story height" if "floor" in keys else "size")
    if count > 1:
        raise keys["elevation"].error("several stories cannot have one elevation", "give their height")
    if (height := round(keys["elevation"].measure("coordinate") - bottom, 9)) < 1e-3:
        hint = "list the stories from the lowest up, and give the foot of the lowest as base_elevation"
        raise keys["elevation"].error("this elevation is not above the story below", hint)
    return height


def _read_piers(entries: Mapping[str, InputEntry], stories: Sequence[Story], grid: Grid) -> dict[str, list[Form]]:
    floors = {story.name: story.floor for story in stories}
    forms: dict[str, list[Form]] = {name: [] for name in floors}
    legs, total = dict.fromkeys(floors, 0), 0
    placed: set[tuple[Pier, ...]] = set()
    for name, item in entries.items():
        for story, form in read_pier(name, item, list(floors), grid).items():
            # Center lines meet at corners, so the piers that they give may overlap.
            others = () if form.pier.lines else [other.pier for other in forms[story] if not other.pier.lines]
            if (form.pier, *others) not in placed:
                _require_room(form.pier, others, item, story)
                placed.add((form.pier, *others))
            if _stands_clear(form.pier, floors[story]):
                raise item.error(f"pier {name} stands clear of the floor of story {story}", "check its place, `at`")
            forms[story].append(form)
            legs[story] += len(form.pier.legs)
            total += len(form.pier.legs)
            if total > MAX_LEGS or legs[story] > MAX_LEGS_IN_A_STORY:
                raise item.error(f"the limit is {MAX_LEGS_IN_A_STORY:,} wall legs in a story and {MAX_LEGS:,} in all")
    return forms


def _stands_clear(pier: Pier, floor: Floor) -> bool:
    if not (floor.has_plate and pier.placed):
        return False
    return not shapely.Polygon(floor.outline).intersects(shapely.box(*pier.box).buffer(1e-3, 1))


def _require_room(pier: Pier, others: Sequence[Pier], entry: InputEntry, story: str) -> None:
    for other in others:
        if overlapping(pier.box, other.box) and any(legs_overlap(a, b) for a in pier.legs for b in other.legs):
            raise entry.error(f"pier {pier.name} overlaps pier {other.name} in story {story}")
