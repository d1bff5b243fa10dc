"""A text model's stories, wall panels, floors, columns and grid lines."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from calcpkg.errors import InputError, Source
from calcpkg.readers.etabs.definitions import Definitions, Place
from calcpkg.readers.etabs.e2k.model import TextModel
from calcpkg.readers.etabs.e2k.records import ModelObject, TextRecord
from calcpkg.readers.etabs.job import Fact, FloorArea, GridLine, JobColumn, JobStory, Point3, WallPanel
from calcpkg.readers.names import folded

KEYWORDS = (
    *("STORY", "POINT", "AREA", "AREAASSIGN", "AREALOAD", "SHELLPROP"),
    *("LINE", "LINEASSIGN", "FRAMESECTION", "GRID", "GRIDSYSTEM"),
)
_FLAT = 1e-4  # m


@dataclass(frozen=True)
class _Frame:
    """Plan points are shared by all stories. A point's third number is its depth under a level."""

    names: Mapping[str, tuple[int, str]]  # of the levels, each with its index from the base up
    levels: tuple[float, ...]
    points: Mapping[str, Point3]

    def level(self, assignment: ModelObject) -> tuple[int, str]:
        if (found := self.names.get(folded(assignment.names[1]))) is None:
            raise assignment.records[0].error("its story is not defined")
        return found

    def point(self, record: TextRecord, index: int) -> Point3:
        if (found := self.points.get(folded(record.word(index)))) is None:
            raise record.error(f"its point {record.word(index)[:40]} is not defined")
        return found

    def corners(self, area: TextRecord, level: int) -> tuple[Point3, ...]:
        """After an area's points comes, for each, the number of stories by which it lies under the area's own."""
        count = area.number(2)
        if count != int(count) or not 3 <= count <= len(area.words) - 3:
            raise area.error("the number of its corners is wrong")
        corners = []
        for index in range(3, 3 + int(count)):
            x, y, depth = self.point(area, index)
            drop = area.number(index + int(count)) if len(area.words) > 3 + count else 0
            if drop != int(drop) or not 0 <= drop <= level:
                raise area.error("a corner lies at no level of the model")
            corners.append((x, y, self.levels[level - int(drop)] - depth))
        return tuple(corners)


def with_geometry(found: Definitions, model: TextModel) -> Definitions:
    base, stories = _stories(model)
    names = [base.value, *(story.name for story in stories)]
    frame = _Frame(
        {folded(name): (index, name) for index, name in enumerate(names)},
        (stories[0].bottom or 0.0, *(story.top or 0.0 for story in stories)),
        {folded(one.word(0)): _point(one, model.length) for one in model.records["POINT"]},
    )
    sections = model.named("SHELLPROP")
    areas = list(_areas(model, frame, sections))
    walls = [one for one in sections.values() if folded(one.text("PROPTYPE")) == "wall"]
    lines = model.objects("LINEASSIGN", 2)
    framed: set[Place] = {(key[1], folded(pier)) for key, one in lines.items() if (pier := _label(one, "PIER"))}
    return replace(
        found,
        base=base,
        stories=stories,
        wall_thicknesses=tuple(sorted({size for one in walls if (size := _thickness(one, model))})),
        panels=tuple(one for one in areas if isinstance(one, WallPanel)),
        floors=tuple(one for one in areas if isinstance(one, FloorArea)),
        piers_with_frames=frozenset(framed),
        columns=tuple(_columns(model, frame, lines)),
        grids=tuple(_grids(model)),
    )


def _stories(model: TextModel) -> tuple[Fact[str], tuple[JobStory, ...]]:
    """They are listed from the top, and the last is the base, with its elevation."""
    records = model.records["STORY"]
    if len(records) < 2:
        raise InputError("the model has no stories", records[0].source if records else Source(model.file, 1))
    *above, base = (ModelObject((record.word(0),), (record,)) for record in records)
    if (bottom := base.number("ELEV", model.length)) is None:
        raise base.records[0].error("the last story must be the base, with ELEV")
    stories, seen = [], {folded(base.names[0])}
    for story in reversed(above):
        if (height := story.size("HEIGHT", model.length)) is None or folded(story.names[0]) in seen:
            hint = "a model of several towers is not read: export its tables instead"
            raise story.records[0].error("a story needs a HEIGHT and a name of its own", hint)
        seen.add(folded(story.names[0]))
        stories.append(JobStory(story.names[0], bottom, bottom + height, story.source))
        bottom += height
    return Fact(base.names[0], base.source), tuple(stories)


def _point(record: TextRecord, unit: float) -> Point3:
    return record.number(1) * unit, record.number(2) * unit, record.number(3) * unit if record.words[3:] else 0.0


def _thickness(section: ModelObject, model: TextModel) -> float | None:
    sizes = (section.number(key, model.length) for key in ("WALLTHICKNESS", "SLABTHICKNESS", "TM", "DECKSLABDEPTH"))
    return next((size for size in sizes if size and size > _FLAT), None)


def _label(assignment: ModelObject, key: str) -> str | None:
    label = assignment.text(key)
    return None if folded(label) in ("", "none") else label


def _areas(model: TextModel, frame: _Frame, sections: Mapping[str, ModelObject]) -> Iterator[WallPanel | FloorArea]:
    shapes = {folded(record.word(0)): record for record in model.records["AREA"]}
    loads = model.objects("AREALOAD", 2)
    sizes = {
        name: (_thickness(one, model), one.text("MATERIAL") or one.text("CONCMATERIAL"))
        for name, one in sections.items()
    }
    for key, one in model.objects("AREAASSIGN", 2).items():
        if (shape := shapes.get(key[0])) is None:
            raise one.records[0].error("its area is not defined")
        level, story = frame.level(one)
        section, is_opening = _label(one, "SECTION"), folded(one.text("OPENING")) == "yes"
        if not (section or is_opening):
            continue  # a null area only carries loads
        if section and not is_opening and folded(section) not in sizes:
            raise one.records[0].error(f"its section {section[:40]} is not defined")
        thickness, material = sizes.get(folded(section), (None, None))
        corners = frame.corners(shape, level)
        heights, is_panel = [z for _, _, z in corners], shape.word(1).upper() == "PANEL"
        if max(heights) - min(heights) < _FLAT:
            outline = tuple((x, y) for x, y, _ in corners)
            if not is_panel:
                pressures = tuple(_pressures(loads[key], model)) if key in loads else ()
                yield FloorArea(story, outline, thickness, material, one.source, is_opening, pressures)
        elif is_panel or is_opening or _label(one, "PIER"):
            labels = _label(one, "PIER"), _label(one, "SPANDREL")
            yield WallPanel(story, corners, thickness, material, *labels, one.source, is_opening)


def _pressures(loads: ModelObject, model: TextModel) -> Iterator[tuple[str, float]]:
    for load in loads.each():
        pattern, pressure = load.text("LC"), load.number("FVAL", model.stress)
        if pattern and pressure and folded(load.text("TYPE")) == "uniff" and folded(load.text("DIR")) == "grav":
            yield pattern, pressure


def _columns(model: TextModel, frame: _Frame, lines: Mapping[tuple[str, ...], ModelObject]) -> Iterator[JobColumn]:
    shapes = {folded(one.word(0)): one for one in model.records["LINE"] if one.word(1).upper() == "COLUMN"}
    sections = model.named("FRAMESECTION")
    for key, one in lines.items():
        if key[0] in shapes and (name := _label(one, "SECTION")):
            section = sections.get(folded(name))
            depth, width = (section and section.number(side, model.length) for side in "DB")
            size = (depth, width or depth) if depth else None
            yield JobColumn(frame.level(one)[1], frame.point(shapes[key[0]], 2)[:2], size, one.source)


def _grids(model: TextModel) -> Iterator[GridLine]:
    """Those of the first system that is square to the plan."""
    systems = model.named("GRIDSYSTEM")
    for key, grid in model.named("GRID").items():
        system = systems.get(key)
        if system and (system.number("RZ") or folded(system.text("TYPE")) != "cartesian"):
            continue
        for line in grid.each():
            label, axis, at = line.text("LABEL"), folded(line.text("DIR")), line.number("COORD", model.length)
            if label and axis in ("x", "y") and at is not None:
                shift = system and system.number(f"U{axis.upper()}", model.length)
                yield GridLine(label, axis, at + (shift or 0.0))
        return
