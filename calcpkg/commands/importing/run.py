"""`calcpkg import`, from the files to the folder. Nothing is written until the whole project is ready."""

import hashlib
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from calcpkg.commands.importing import record as records
from calcpkg.commands.importing.building import by_member
from calcpkg.commands.importing.draft import Draft, draft_project
from calcpkg.commands.importing.guesses import Guess, literals
from calcpkg.commands.importing.measures import LENGTH_UNITS, Measures, measures_of
from calcpkg.commands.importing.record import ImportRecord
from calcpkg.commands.importing.sources import Sources, contents, read_files, read_sources
from calcpkg.commands.importing.update import ProjectUpdate
from calcpkg.errors import InputError, printable
from calcpkg.export.outputs import write_all
from calcpkg.project.files.folder import Folder, as_text, inside
from calcpkg.project.files.settings import Assumption
from calcpkg.project.files.settings_file import read_settings
from calcpkg.project.load.project import run_project
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.tables import TableSettings
from calcpkg.readers.toml import parse_toml

_TRIAL = "```calc\ncore = structure(read_building(building), materials, piers=walls{})\n```\n"


@dataclass(frozen=True)
class Imported:
    job: Job
    draft: Draft
    last: ImportRecord | None
    written: tuple[str, ...]
    removed: tuple[str, ...]
    assumptions: tuple[Assumption, ...]  # all that are open
    misfit: InputError | None  # how the engineer's edits disagree with the new export, if they do


def import_job(paths: Sequence[Path], target: Path, settings: TableSettings) -> Imported:
    """Writes or updates the project in the folder `target`. Raises InputError, and then has written nothing."""
    given = read_files(paths)
    folder = Folder(target.resolve())
    last = _last_import(folder, target, given)
    options = (last.options if last else {}) | {name: value for name, value in asdict(settings).items() if value}
    settings = TableSettings(**options)
    sources = read_sources(given, settings, folder, last.data if last else {})
    _require_members(sources.job)
    measures = _measures(sources.job, folder, last)
    title = last.title if last else _title(folder.root)
    draft = draft_project(sources.job, measures, settings, title)
    if error := _fault(draft.texts):
        raise InputError(f"the files describe a building that calcpkg cannot take: {error.message}", hint=_where(error))
    update = ProjectUpdate(draft, folder, last)
    update.run(_kept_files(sources))
    record = ImportRecord(
        title=title,
        units=measures.system,
        length_unit=measures.length_unit,
        options=options,
        data=dict(sorted(contents(sources.job).items())),
        stories=list(draft.order.names),
        members={kind: by_member(members) for kind, members in draft.members.items()},
        grounds={one.key: sorted(one.grounds) for one in update.guesses},
        texts=dict(draft.texts),
    )
    misfit = _fault(update.texts) if last else None
    texts = {name: _encoded(text, folder, name) for name, text in update.texts.items()}
    written = _write(folder, {**given, **texts, records.FILE: record.to_bytes()}, update.removed)
    assumptions = read_settings(folder).assumptions
    return Imported(sources.job, draft, last, written, tuple(update.removed), assumptions, misfit)


def _last_import(folder: Folder, target: Path, given: Mapping[str, bytes]) -> ImportRecord | None:
    """None for a folder that has no project. Raises InputError if writing there would replace somebody's work."""
    if target.exists() and not target.is_dir():
        raise InputError(f"{target} is not a folder")
    last = records.read_record(folder) if folder.has(records.FILE) else None
    if last and folder.has("project.toml"):
        read_settings(folder)
    own = {name.casefold() for name in last.data} if last else set()
    taken = [
        name
        for name, data in given.items()
        if name.casefold() not in own and folder.has(name) and folder.read(name) != data
    ]
    if not last:
        taken[:0] = [
            *["project.toml"] * folder.has("project.toml"),
            *folder.names("inputs", ".toml"),
            *folder.names("report", ".md"),
        ]
    if taken:
        message = f"{target / taken[0]} exists, and no import made it, so nothing was written"
        raise InputError(message, hint="rename the file" if last else "name a new or empty folder")
    return last


def _require_members(job: Job) -> None:
    if not job.pier_stories:
        hint = "export Pier Section Properties too, or the model as an .e2k file; its walls need pier labels"
        raise InputError("the files give the size of no pier", hint=hint)


def _measures(job: Job, folder: Folder, last: ImportRecord | None) -> Measures:
    """A project keeps its units, since the numbers that the engineer typed are in them."""
    if not last:
        return measures_of(job)
    name = "inputs/building.toml"
    typed = parse_toml(folder.read_text(name), name).data.get("length_unit") if folder.has(name) else None
    if (unit := str(typed or last.length_unit)) not in LENGTH_UNITS:
        raise InputError(f"an import cannot write {name} in {unit}", hint=f"use one of {', '.join(LENGTH_UNITS)}")
    return Measures(last.units, unit)


def _title(folder: Path) -> str:
    words = printable(as_text(folder.name)).replace("_", " ").strip() or "Concrete walls"
    return words[0].upper() + words[1:]


def _kept_files(sources: Sources) -> list[Guess]:
    note = f"The new export is taken to be of the same analysis as {literals(sources.kept)}, from an earlier import."
    facts = frozenset(f"{name}: {hashlib.sha256(data).hexdigest()[:12]}" for name, data in sources.given.items())
    return [Guess("export.files", note, facts)] * bool(sources.kept)


def _fault(texts: Mapping[str, str]) -> InputError | None:
    """Why these inputs do not make a structure, if they do not. No member is checked, so this is quick."""
    chapter = _TRIAL.format(", spandrels=beams" * ("inputs/beams.toml" in texts))
    inputs = {name: text for name, text in texts.items() if name.endswith(".toml")}
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in (inputs | {"report/trial.md": chapter}).items():
            Path(scratch, name).parent.mkdir(exist_ok=True)
            Path(scratch, name).write_bytes(text.encode())
        try:
            run_project(Path(scratch))
        except InputError as error:
            return error
    return None


def _where(error: InputError) -> str:
    line = error.source.text.strip()[:200] if error.source else ""
    return "; ".join(filter(None, [f"it would be written as {line}" * bool(line), "check the model and its units"]))


def _encoded(text: str, folder: Folder, name: str) -> bytes:
    """An unchanged file keeps its bytes, and a changed one its line ends."""
    if not folder.has(name):
        return text.encode()
    old = folder.read(name)
    return old if folder.read_text(name) == text else text.replace("\n", "\r\n" if b"\r\n" in old else "\n").encode()


def _write(folder: Folder, files: Mapping[str, bytes], removed: Sequence[str]) -> tuple[str, ...]:
    changed = {name: data for name, data in files.items() if not folder.has(name) or folder.read(name) != data}
    paths = {inside(folder.root, name): data for name, data in changed.items()}
    new_folders = {parent for path in paths for parent in path.parents if not parent.exists()}
    try:
        write_all(paths)
    except BaseException:
        for parent in sorted(new_folders, reverse=True):
            with suppress(OSError):
                parent.rmdir()
        raise
    for name in removed:
        inside(folder.root, name).unlink()
    return tuple(changed)
