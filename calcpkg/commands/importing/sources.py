"""Reads the files that were named, with those of an earlier import that they do not replace."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from calcpkg.commands.importing.story_order import Place
from calcpkg.errors import InputError, printable
from calcpkg.project.files.folder import Folder, as_text
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.etabs.reading import read_job
from calcpkg.readers.tables import MAX_TABLE_BYTES, TableSettings
from calcpkg.readers.text import read_bytes

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".csv", ".e2k", ".$et")


@dataclass(frozen=True)
class Sources:
    job: Job
    given: Mapping[str, bytes]  # by their names in the project
    kept: tuple[str, ...] = ()  # of an earlier import


def read_files(paths: Sequence[Path]) -> dict[str, bytes]:
    """The content of each file, by its name in the project. A folder stands for the exports in it."""
    files: dict[str, bytes] = {}
    for path in (file for given in paths for file in _files_at(given)):
        data = read_bytes(path, str(path), MAX_TABLE_BYTES)
        name = "data/" + printable(as_text(path.name)).replace("\\", "_")
        name = next((other for other in files if other.casefold() == name.casefold()), name)
        if files.setdefault(name, data) != data:
            raise InputError(f"two different files are named {path.name}", hint="rename one of them")
    return files


def _files_at(path: Path) -> list[Path]:
    if any(mark in path.name for mark in "*?") and not path.exists():  # a shell on Windows leaves these as they are
        return sorted(path.parent.glob(path.name)) or [path]
    if not path.is_dir():
        return [path]
    exports = [
        one for one in path.iterdir() if one.suffix.casefold() in _SUFFIXES and not one.name.startswith(("~", "."))
    ]
    if not exports:
        raise InputError(f"the folder {path} has no export", hint=f"name files that end in {', '.join(_SUFFIXES)}")
    return sorted(exports)


def read_sources(
    given: Mapping[str, bytes], settings: TableSettings, folder: Folder, earlier: Mapping[str, Sequence[str]]
) -> Sources:
    """`earlier` has the `contents` of the last import's files.

    One of those is kept if the new files have none of its tables, and either need it or agree with it.
    """
    alone = read_job(given, settings)
    names, new = {name.casefold() for name in given}, {what for own in contents(alone).values() for what in own}
    kept = {
        name: folder.read(name)
        for name, own in earlier.items()
        if name.casefold() not in names and own and new.isdisjoint(own) and folder.has(name)
    }
    if not kept:
        return Sources(alone, given)
    together = read_job({**kept, **given}, settings)
    if _places(alone) and (_places(together) != _places(alone) or _differences(together) - _differences(alone)):
        return Sources(alone, given)
    return Sources(together, given, tuple(kept))


def contents(job: Job) -> dict[str, list[str]]:
    """The tables of each file, or that it is the model."""
    return {one.name: ["model"] if one.is_model else list(one.tables) for one in job.files}


def _places(job: Job) -> set[Place]:
    return {(one.story, one.pier) for one in job.pier_stories}


def _differences(job: Job) -> set[str]:
    return {one.message for one in job.notices if one.kind == "files_differ"}
