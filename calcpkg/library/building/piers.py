"""Reads a pier: one of the sections' short forms, a list of legs or of center lines, or what little is known of it."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from calcpkg.errors import InputError, did_you_mean
from calcpkg.library.building.entries import InputEntry, Keys, keys_by_story
from calcpkg.library.building.floors import Grid
from calcpkg.section.errors import SectionError
from calcpkg.structure.building import Pier
from calcpkg.structure.connections import overlapping, require_connected
from calcpkg.structure.legs import Leg, Point, bounds
from calcpkg.structure.pier_lines import pier_of_lines
from calcpkg.structure.shapes import WALL_SHAPES, shape_legs

MAX_LEGS_IN_A_PIER = 40
MAX_LINES_IN_A_PIER = 500

SIZES = {"length": "length", "width": "length", "thickness": "thickness", "flange_thickness": "thickness"}
_STEPPED = ("legs", "lines", "at", "area", "angle", "centroid", *SIZES)


@dataclass(frozen=True)
class Form:
    """A pier in one story, with the keys of the short form that it was made from."""

    pier: Pier
    shape: str = "general"
    sizes: Mapping[str, float] = field(default_factory=dict)
    rotate: int = 0


def read_pier(name: str, entry: InputEntry, stories: Sequence[str], grid: Grid) -> dict[str, Form]:
    """The pier in each story that has it."""
    forms: dict[str, Form] = {}
    for part in entry.parts():
        read, keys = _reader(part)
        made: dict[tuple[object, ...], Form] = {}
        for story, here in keys_by_story(keys, stories, _STEPPED).items():
            if story in forms:
                raise part.error(f"pier {name} is given twice in story {story}", "ranges must not overlap")
            if (paths := tuple(one.path for one in here.values())) not in made:
                made[paths] = read(name, here, grid)
            forms[story] = made[paths]
    return forms


def _reader(entry: InputEntry) -> tuple[Callable[[str, Keys, Grid], Form], Keys]:
    given = entry.table()
    if "legs" in given:
        return _from_legs, entry.fields(("legs",), ("stories",))
    if "lines" in given:
        return _from_lines, entry.fields(("lines",), ("thickness", "placed", "stories"))
    if "length" in given and not given.keys() & {"shape", "at", "width", "flange_thickness", "rotate"}:
        return _from_length, entry.fields(("length",), ("thickness", "area", "angle", "centroid", "stories"))
    optional = ("width", "flange_thickness", "rotate", "stories")
    return _from_shape, entry.fields(("shape", "length", "thickness", "at"), optional)


def _from_lines(name: str, keys: Keys, grid: Grid) -> Form:
    items, lines = keys["lines"].items(1), []
    if len(items) > MAX_LINES_IN_A_PIER:
        raise keys["lines"].error(f"the limit is {MAX_LINES_IN_A_PIER} lines in a pier")
    for number, item in enumerate(items, 1):
        start, end = grid.line(item, more=1)
        if len(item.value) == 4 and "thickness" not in keys:
            raise item.error("this line has no thickness", "add it after the ends, or give the pier a thickness")
        thickness = item.child(4) if len(item.value) == 5 else keys["thickness"]
        lines.append(Leg(f"leg {number}", start, end, thickness.measure("width")))
    return _form_of(replace(pier_of_lines(name, lines), placed="placed" not in keys or keys["placed"].flag()))


def _from_length(name: str, keys: Keys, grid: Grid) -> Form:
    """One straight leg, or a pier of which only the length and the area are known."""
    if ("thickness" in keys) == ("area" in keys):
        hint = "give the thickness of a straight wall, or the area of a pier whose legs are not known"
        raise keys["length"].error(f"pier {name} needs either a thickness or an area", hint)
    length = keys["length"].measure("size")
    thickness = keys["area"].measure("plan area") / length if "area" in keys else keys["thickness"].measure("width")
    line = Leg("leg 1", (-length / 2, 0), (length / 2, 0), thickness)
    line = line.turned(keys["angle"].degrees() if "angle" in keys else 0)
    line = line.moved(*grid.point(keys["centroid"])) if "centroid" in keys else line
    if "area" in keys:
        return Form(Pier(name, (line,), (line,), "its legs are not known", legs_known=False, placed="centroid" in keys))
    return _form_of(replace(pier_of_lines(name, [line]), placed="centroid" in keys))


def _form_of(pier: Pier) -> Form:
    """One leg along x or y has the short form of a rectangle."""
    leg = pier.legs[0]
    if len(pier.legs) > 1 or leg.direction == "skew":
        return Form(pier)
    sizes = {"length": round(leg.length, 12), "thickness": round(leg.thickness, 12)}
    return Form(pier, "rectangle", sizes, 90 if leg.direction == "x" else 0)


def _from_shape(name: str, keys: Keys, grid: Grid) -> Form:
    typed = keys["shape"].text()
    if (shape := next((known for known in WALL_SHAPES if known.casefold() == typed.casefold()), None)) is None:
        hint = did_you_mean(typed, WALL_SHAPES) or f"the shapes are {', '.join(WALL_SHAPES)}; or give legs"
        raise keys["shape"].error(f'"{typed}" is not the shape of a wall', hint)
    if shape != "rectangle" and "width" not in keys:
        raise keys["shape"].error(f"pier {name} needs a width: its overall size across the web")
    for key in ("width", "flange_thickness"):
        if shape == "rectangle" and key in keys:
            raise keys[key].error(f"a rectangle has no {key}", "it has a length and a thickness")
    rotate = keys["rotate"].degrees() % 360 if "rotate" in keys else 0
    sizes = {key: keys[key].measure(kind) for key, kind in SIZES.items() if key in keys}
    if sizes["length"] < sizes["thickness"]:
        raise keys["length"].error(f"pier {name} is thicker than it is long", "use rotate = 90 for a wall along x")
    length, width, thickness, flange = (sizes.get(key) for key in SIZES)
    try:
        placed = shape_legs(shape, length or 0, width, thickness or 0, flange, rotate)
    except SectionError as error:
        raise keys["shape"].error(f"pier {name}: {error}") from None
    left, low, _, _ = bounds([leg.box for leg in placed])
    x, y = grid.point(keys["at"])
    legs = [leg.moved(x - left, y - low) for leg in placed]
    if rotate % 90:  # a section's short form lies along x and y, so this one is given to it by its legs
        return Form(Pier(name, tuple(legs)))
    return Form(Pier(name, tuple(legs)), shape, sizes, int(rotate))


def _from_legs(name: str, keys: Keys, grid: Grid) -> Form:
    entry = keys["legs"]
    items = entry.items(1)
    if len(items) > MAX_LEGS_IN_A_PIER:
        raise entry.error(f"the limit is {MAX_LEGS_IN_A_PIER} legs in a pier")
    legs = []
    for number, item in enumerate(items, 1):
        corners: list[Point] = [grid.point(corner) for corner in item.items(2)]
        box = bounds([(x, y, x, y) for x, y in corners])
        legs.append(Leg.from_box(f"leg {number}", box, "x" if box[2] - box[0] > box[3] - box[1] else "y"))
        if len(corners) != 2 or not 0.05 <= legs[-1].thickness <= 4:
            raise item.error("a leg is a rectangle from 50 mm to 4 m thick", "give two opposite corners")
    for (a, _), (b, item) in itertools.combinations(zip(legs, items, strict=True), 2):
        if overlapping(a.box, b.box):
            raise item.error(f"{b.name} of pier {name} overlaps its {a.name}", "stop one leg at the face of the other")
    pier = Pier(name, tuple(legs))
    try:
        require_connected(pier)
    except InputError as error:
        raise error.at(entry.source) from None
    return Form(pier)
