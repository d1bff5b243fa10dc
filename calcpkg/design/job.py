"""What a project gives `design`: its building, its materials, its schedules and its preferences."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from calcpkg.design.keys import DESIGNED, Keys, Kind, Member
from calcpkg.design.preferences import Lock, Preferences, read_preferences
from calcpkg.design.schedule_file import Location, ScheduleFile, data_at, read_schedule
from calcpkg.design.schedule_text import with_designs
from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.values import Record, Table, Value, objects
from calcpkg.library.building.schedules import read_materials
from calcpkg.library.building.values import BuildingValue
from calcpkg.library.context import ProjectContext
from calcpkg.library.forces.assignment import schedule_rows
from calcpkg.project.files.blocks import CalcBlock, split_blocks
from calcpkg.project.files.folder import Folder, inside
from calcpkg.project.files.settings import Settings
from calcpkg.project.files.sheets import walk
from calcpkg.project.load.project import finish_run, start_run
from calcpkg.readers.toml import TomlFile, parse_toml
from calcpkg.structure.building import Story
from calcpkg.structure.reinforcement import MemberMaterials

_HOW = (
    "describe the concrete in inputs/building.toml, make an empty inputs/walls.toml, write "
    "core = structure(read_building(building), materials, piers=walls), and check it with `use building/walls`; "
    "`calcpkg new DIR --from coupled_tower` and `calcpkg import` each give such a project"
)


@dataclass(frozen=True)
class DesignJob:
    folder: Folder
    settings: Settings
    context: ProjectContext
    building: BuildingValue
    materials: MemberMaterials
    locations: Mapping[Kind, Location]
    originals: Mapping[str, bytes]  # the files that a design may change, as they were at the start

    def unchanged(self, name: str) -> bytes:
        """One of `originals`. Raises InputError if someone has saved it since, so that their edit is not lost."""
        if self.folder.read(name) != self.originals[name]:
            raise InputError(
                "this file was changed during the design, so nothing was written", Source(name), "run it again"
            )
        return self.originals[name]

    @cached_property
    def stories(self) -> dict[str, Story]:
        """From the lowest up."""
        return {story.name: story for story in self.building.building.stories}

    @cached_property
    def members(self) -> tuple[Member, ...]:
        """From the lowest story up."""
        return tuple(
            Member(kind, story.name, one.name)
            for story in self.stories.values()
            for kind in self.locations
            for one in (story.piers if kind == "pier" else story.beams)
        )

    @cached_property
    def preferences(self) -> Preferences:
        return read_preferences(_read(self.folder, "project.toml"), self.context, self.members)

    @cached_property
    def schedules(self) -> dict[Kind, ScheduleFile]:
        return {kind: self._schedule(kind, _read(self.folder, one.file)) for kind, one in self.locations.items()}

    @cached_property
    def existing(self) -> dict[Member, Keys]:
        """What the schedules hold before the design."""
        return {member: keys for one in self.schedules.values() for member, keys in one.designs().items()}

    @cached_property
    def locks(self) -> dict[Member, dict[str, object]]:
        """The keys of each member that must keep their value, with None for one that must stay out."""
        locks: dict[Member, dict[str, object]] = {}
        for lock in self.preferences.lock:
            members = [one for one in self._named_by(lock) if not lock.key or lock.key in DESIGNED[one.kind]]
            if not (members := [one for one in members if self.existing.get(one, {}).keys() & DESIGNED[one.kind]]):
                raise InputError("the schedule has no bars for this lock to keep", lock.source, "type them there first")
            for member in members:
                keys = (lock.key,) if lock.key else DESIGNED[member.kind]
                locks.setdefault(member, {}).update({key: self.existing[member].get(key) for key in keys})
        return locks

    def is_locked(self, member: Member) -> bool:
        """Whether all of it is."""
        return len(self.locks.get(member, ())) == len(DESIGNED[member.kind])

    def texts(self, designs: Mapping[Member, Keys]) -> dict[str, str]:
        """The schedules' files with these designs, by their names in the project."""
        texts: dict[str, str] = {}
        for kind, location in self.locations.items():
            name = location.file
            toml = parse_toml(texts[name], name) if name in texts else _read(self.folder, name)
            own = {member: designs[member] for member in self.members if member.kind == kind and member in designs}
            if own != self.schedules[kind].designs() or not own:
                texts[name] = with_designs(toml, self._schedule(kind, toml), own, list(self.stories))
        return texts

    def folder_with(self, texts: Mapping[str, str]) -> Folder:
        """The project as it would be with these files."""
        return _with_texts(self.folder, texts)

    def _schedule(self, kind: Kind, toml: TomlFile) -> ScheduleFile:
        members = [member for member in self.members if member.kind == kind]
        return read_schedule(toml, self.locations[kind], kind, list(self.stories), members)

    def _named_by(self, lock: Lock) -> list[Member]:
        members = [member for member in self.members if lock.name in ("", member.name)]
        if not lock.stories:
            return members
        table = Table({"stories": objects([lock.stories]), "name": objects(["any"])}, source=lock.source)
        rows, _ = schedule_rows(table, "name", list(self.stories), [(story, "any") for story in self.stories])
        return [member for member in members if (member.story, "any") in rows]


class _StructureReachedError(Exception):
    """Stops a run at its call of `structure`."""

    def __init__(self, building: BuildingValue, materials: MemberMaterials) -> None:
        self.building, self.materials = building, materials


def open_job(folder: Folder) -> DesignJob:
    """Runs the project as far as its call of `structure`. Raises InputError if it has nothing to design."""
    settings, _ = start_run(folder)
    locations = _locations(folder)
    originals = {name: folder.read(name) for name in ("project.toml", *(one.file for one in locations.values()))}
    texts: dict[str, str] = {}
    for location in locations.values():  # a chapter may name a schedule that its file lacks so far
        text = texts.get(location.file) or _read(folder, location.file).text
        if data_at(parse_toml(text, location.file).data, location.path) is None:
            texts[location.file] = f"{text}\n[{'.'.join(location.path)}]\n"
    _, state = start_run(_with_texts(folder, texts))

    def stop(building: BuildingValue, materials: Record, *, context: ProjectContext, **schedules: Value) -> None:
        raise _StructureReachedError(building, read_materials(materials, context))

    builtins = state.names.builtins
    state.names.builtins = {**builtins, "structure": replace(builtins["structure"], function=stop)}
    try:
        finish_run(settings, state)
    except _StructureReachedError as reached:
        return DesignJob(folder, settings, state.context, reached.building, reached.materials, locations, originals)
    raise nothing_to_design("the project never reaches its call of structure")


def nothing_to_design(reason: str, source: Source | None = None) -> InputError:
    return InputError(f"there is nothing to design: {reason}", source, _HOW)


def _with_texts(folder: Folder, texts: Mapping[str, str]) -> Folder:
    return replace(folder, unsaved={inside(folder.root, name): text.encode() for name, text in texts.items()})


def _read(folder: Folder, name: str) -> TomlFile:
    return parse_toml(folder.read_text(name), name)


def _locations(folder: Folder) -> dict[Kind, Location]:
    calls = list(_structure_calls(folder))
    if not calls:
        raise nothing_to_design("no chapter calls structure(...), whose schedules design fills")
    found = []
    for call in calls:
        named = dict(call.named)
        kinds: tuple[Kind, ...] = ("pier", "spandrel")
        found.append({kind: _location(folder, named[f"{kind}s"]) for kind in kinds if f"{kind}s" in named})
    if len(calls) > 1:
        message = f"design takes one structure, and the project has another at {calls[0].source}"
        raise InputError(message, calls[1].source, "design each in a project of its own")
    if "pier" not in found[0]:
        raise nothing_to_design("this structure has no schedule of piers", calls[0].source)
    return found[0]


def _structure_calls(folder: Folder) -> Iterator[syntax.Call]:
    own_units = start_run(folder)[0].style.own_units
    for file in folder.names("report", ".md"):
        pieces, errors = split_blocks(folder.read_text(file), file, own_units)
        if errors:
            raise errors[0]
        lines = [line for piece in pieces if isinstance(piece, CalcBlock) for line in walk(piece.statements)]
        given = [one for line in lines if isinstance(line, syntax.Use) for one in line.given]
        pending: list[syntax.Expr] = [line.expr for line in (*lines, *given) if isinstance(line, syntax.Assign)]
        for expr in pending:
            pending += syntax.children(expr)
            if isinstance(expr, syntax.Call) and expr.function.name == "structure":
                yield expr


def _location(folder: Folder, argument: syntax.Expr) -> Location:
    path: tuple[str, ...] = ()
    expr = argument
    while isinstance(expr, syntax.Field):
        path = expr.name, *path
        expr = expr.base
    files = {re.sub(r"[- ]", "_", name[7:-5]): name for name in folder.names("inputs", ".toml")}
    if isinstance(expr, syntax.Name) and (file := files.get(expr.name)):
        data = data_at(_read(folder, file).data, path)
        is_holder = not path or (isinstance(data, dict) and "schedule" in data)
        return Location(file, (*path, "schedule") if is_holder else path, is_holder)
    name = expr.name if isinstance(expr, syntax.Name) else "walls"
    hint = f"make the file inputs/{name}.toml, which may be empty, and give structure its name, {name}"
    raise InputError("design writes only to a schedule that is a file of inputs/", argument.source, hint)
