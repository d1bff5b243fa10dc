"""Starts a project from the starter or an example, with what a repository needs to review it."""

import json
import re
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from calcpkg.commands.diff.snapshot import snapshot_text
from calcpkg.errors import InputError, Notice, did_you_mean
from calcpkg.export.outputs import write_files
from calcpkg.project.files.folder import open_folder
from calcpkg.project.history.git import repository_of
from calcpkg.project.load.project import finish_run, start_run
from calcpkg.project.results_json import results_data
from calcpkg.resources import EXAMPLES, TEMPLATES

_TITLE = re.compile(rb"(?m)^title *=.*\n")
# Every machine has Typst, so that a laptop and CI make the same PDF.
_SETTINGS = rb'\g<0>pdf_engine = "typst"\nusual_units = true\n'
_WORKFLOW = ".github/workflows/calcpkg.yml"
_REPOSITORY_FILES = {
    ".gitignore": "gitignore",
    _WORKFLOW: "workflow.yml",
    "tests/test_numbers.py": "test_numbers.py.txt",
}


def start_project(folder: Path, example: str | None) -> tuple[list[str], list[Notice]]:
    """Gives the names of the files written. If a file of the project exists already, nothing is written."""
    model = _model(example)
    files = {
        path.relative_to(model).as_posix(): path.read_bytes() for path in sorted(model.rglob("*")) if path.is_file()
    }
    files["project.toml"] = _TITLE.sub(_SETTINGS, files["project.toml"], count=1)
    for name, template in _REPOSITORY_FILES.items():
        files[name] = (TEMPLATES / "starters" / "repository" / template).read_bytes()
    as_written = replace(open_folder(model, None), unsaved={model.resolve() / "project.toml": files["project.toml"]})
    results = results_data(finish_run(*start_run(as_written)))
    files["tests/__snapshots__/test_numbers/test_numbers.txt"] = snapshot_text(results).encode()
    source, within = installed_from(), _place_in_repository(folder)
    for mark, text in (("@SOURCE@", source), ("@PROJECT@", within)):
        files[_WORKFLOW] = files[_WORKFLOW].replace(f'"{mark}"'.encode(), json.dumps(text).encode())
    taken = [name for name in files if (folder / name).exists() or (folder / name).is_symlink()]
    if clash := [name for name in taken if name not in (".gitignore", _WORKFLOW)]:
        raise InputError(
            f"{folder / clash[0]} exists already, so nothing was written", hint="name a new or empty folder"
        )
    written = [name for name in files if name not in taken]
    write_files(folder, {name: files[name] for name in written})
    notes = [f"{folder / name} exists already, and was left as it is" for name in taken]
    if not source or "file:" in source[:20]:
        notes.append(f"GitHub cannot reach this copy of calcpkg: set CALCPKG_SOURCE in {_WORKFLOW} to a git URL")
    if within != ".":
        notes.append(f"GitHub reads workflows only at the top of the repository: move {folder / _WORKFLOW} there")
    return written, [Notice(note) for note in notes]


def _model(example: str | None) -> Path:
    if example is None:
        return TEMPLATES / "starters" / "beam"
    examples = sorted(path.parent.name for path in EXAMPLES.glob("*/project.toml"))
    if example not in examples:
        hint = did_you_mean(example, examples) or f"the examples are {', '.join(examples)}"
        raise InputError(f"there is no example {example}", hint=hint)
    return EXAMPLES / example


def _place_in_repository(folder: Path) -> str:
    place = folder.resolve()
    try:
        repository = repository_of(next(path for path in (place, *place.parents) if path.is_dir()))
    except InputError:
        repository = None
    return place.relative_to(repository.top).as_posix() if repository else "."


def installed_from() -> str:
    """What to give pip for this same calcpkg, or "" if pip kept no record. The bare name is another's package."""
    try:
        record = metadata.distribution("calcpkg").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        record = None
    return requirement(json.loads(record)) if record else ""


def requirement(record: dict[str, Any]) -> str:
    """From the record that PEP 610 defines."""
    url = urlsplit(record["url"])
    address = url.geturl()
    if url.scheme.startswith("http"):  # a password or token must not reach the repository
        address = url._replace(netloc=url.netloc.rpartition("@")[2], query="").geturl()
    if vcs := record.get("vcs_info"):
        address = f"{vcs['vcs']}+{address}@{vcs['commit_id']}"
    return address + (f"#subdirectory={record['subdirectory']}" if "subdirectory" in record else "")
