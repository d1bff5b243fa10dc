"""The only door to a project's files. Nothing outside the folder comes through it."""

import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath

from calcpkg.errors import InputError, Notice, Source, did_you_mean, printable
from calcpkg.project.files.front_matter import split_front_matter
from calcpkg.readers.text import decode_text, read_bytes, unicode_encoding

MAX_DATA_BYTES = 200_000_000
MAX_TEXT_BYTES = 5_000_000  # TOML, Markdown and templates


@dataclass(frozen=True)
class Folder:
    root: Path  # resolved
    library: Path | None = None  # a firm's sheets/ and templates/, named on the command line
    digests: dict[str, str] = field(default_factory=dict)  # SHA-256 of each file read, by its name in the project
    notices: list[Notice] = field(default_factory=list)
    unsaved: Mapping[Path, bytes] = field(default_factory=dict)  # an editor's text, in place of that on the disk
    # The name of a calculation that is a single file. It may read data beside it, and nothing else there is its own.
    single: str = ""

    @property
    def path(self) -> Path:
        """What the user names to run it."""
        return self.root / on_disk(self.single)

    def chapters(self) -> list[str]:
        return [self.single] if self.single else self.names("report", ".md")

    def read_chapter(self, name: str) -> str:
        return split_front_matter(self.read_text(name), name)[1] if self.single else self.read_text(name)

    def read_settings(self) -> tuple[str, str]:
        """The name of the file that has the settings, and their TOML."""
        if self.single:
            return self.single, split_front_matter(self.read_text(self.single), self.single)[0]
        return "project.toml", self.read_text("project.toml")

    def read(self, name: str, limit: int = MAX_DATA_BYTES) -> bytes:
        """The file at a path relative to the project's folder."""
        path = inside(self.root, name)
        if not path.exists():
            near = [file.name for file in path.parent.iterdir()] if path.parent.is_dir() else []
            raise InputError(f"{name} does not exist", hint=did_you_mean(path.name, near))
        data = self._bytes(path, name, limit)
        self.digests[os.path.normpath(name.replace("\\", "/")).replace(os.sep, "/")] = _digest(data)
        return data

    def read_text(self, name: str) -> str:
        return self._decoded(self.read(name, MAX_TEXT_BYTES), name)

    def has(self, name: str) -> bool:
        return inside(self.root, name).is_file()

    def names(self, subfolder: str, suffix: str) -> list[str]:
        """The files of one kind in a subfolder, in the order of their names. Editors' hidden files are left out."""
        path = inside(self.root, subfolder)
        found = [as_text(file.name) for file in path.iterdir()] if path.is_dir() and not self.single else []
        names = [name for name in found if name.casefold().endswith(suffix) and not name.startswith((".", "~"))]
        for name in names:
            if re.search(r"[\x00-\x1f\ud800-\udfff]", name):
                message = "this file's name is not UTF-8, or has a control code in it"
                raise InputError(message, Source(printable(f"{subfolder}/{name}")), "rename the file")
        return [f"{subfolder}/{name}" for name in sorted(names, key=lambda name: (name.casefold(), name))]

    def override(self, name: str) -> tuple[str, str] | None:
        """The name and text of a sheet or template that the project, or else the firm's library, has."""
        if not self.single and self.has(name):
            return name, self.read_text(name)
        if self.library and (path := inside(self.library, name)).is_file():
            data = self._bytes(path, f"library/{name}", MAX_TEXT_BYTES)
            self.digests[f"library/{name}"] = _digest(data)
            return f"library/{name}", self._decoded(data, f"library/{name}")
        return None

    def _bytes(self, path: Path, name: str, limit: int) -> bytes:
        if path not in self.unsaved:
            return read_bytes(path, name, limit)
        if len(self.unsaved[path]) > limit:
            raise InputError(f"this file is over the limit of {limit // 10**6} MB", Source(name))
        return self.unsaved[path]

    def _decoded(self, data: bytes, name: str) -> str:
        # Such a file does not say which code page it is in. Doubled high bytes are what the East Asian ones look like.
        if unicode_encoding(data) is None and re.search(rb"[\x80-\xff]{2}", data):
            message = "read in the Western code page; if its text looks wrong, save it as UTF-8"
            self.notices.append(Notice(message, Source(name), "code_page_assumed"))
        return decode_text(data, name)


def _digest(data: bytes) -> str:
    """Of a text with LF line ends, as git stores it: a clone on Windows has CRLF. Git too knows a binary by a NUL."""
    return hashlib.sha256(data if b"\0" in data else data.replace(b"\r\n", b"\n")).hexdigest()


def open_folder(project: Path, library: Path | None) -> Folder:
    """`project` is a folder or a Markdown file, and `library` a firm's folder of sheets and templates."""
    if project.suffix.casefold() == ".md" and not project.is_dir():
        file = project.resolve()
        if not file.is_file():
            raise InputError(f"the file {project} does not exist")
        if file.parent.name == "report" and (file.parent.parent / "project.toml").is_file():
            hint = f"give the project's folder: {file.parent.parent}"
            raise InputError(f"{project} is a chapter of a project, and needs the rest of it", hint=hint)
        return replace(open_folder(file.parent, library), single=as_text(file.name))
    for name, path in (("project", project), ("library", library)):
        if path and not path.is_dir():
            raise InputError(f"{path} is not a folder" if path.exists() else f"the {name} folder {path} does not exist")
    return Folder(project.resolve(), library.resolve() if library else None)


def as_text(name: str) -> str:
    """A name from the disk or the command line. It is read as UTF-8 where the locale could not read it."""
    return name.encode(errors="surrogateescape").decode(errors="surrogateescape")


def on_disk(name: str) -> str:
    """The reverse of `as_text`."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode(errors="surrogateescape"))
    return name


def inside(root: Path, name: str) -> Path:
    """`name` under `root`, with links followed. A path that leads out of `root` is refused."""
    relative = name.replace("\\", "/")
    try:
        path = (root / on_disk(relative)).resolve()
        escapes = relative.startswith("/") or bool(PureWindowsPath(name).drive) or not path.is_relative_to(root)
        path.exists()
    except (OSError, ValueError, RuntimeError):
        raise InputError(f'"{name[:200]}" is not a usable file name') from None
    if escapes or "://" in name:
        raise InputError(f"{name} is outside the project's folder", hint="copy the file into the project, under data/")
    if any(part.casefold() == ".git" for part in path.relative_to(root).parts):
        raise InputError(f"{name} belongs to git, not to the project")
    return path
