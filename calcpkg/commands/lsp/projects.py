"""Finds the project that a file belongs to, and runs it in the background."""

import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from calcpkg.commands.lsp.analysis import Problem, ProjectAnalysis, analyze
from calcpkg.errors import InputError, Source
from calcpkg.project.files.folder import Folder, inside
from calcpkg.project.files.sheets import SHIPPED
from calcpkg.project.load.replay import Recordings
from calcpkg.resources import TEMPLATES

_PAUSE_SECONDS = 0.2  # in the typing, before a run starts


@dataclass
class OpenProject:
    """A project with a thread of its own. Edits that come during a run are taken together by the next one."""

    folder: Folder  # with the editor's latest text
    on_result: Callable[["OpenProject", ProjectAnalysis], None]  # called from the thread
    analysis: ProjectAnalysis = field(default_factory=ProjectAnalysis)
    published: set[Path] = field(default_factory=set)  # the files that the editor shows problems in
    _edited: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        threading.Thread(target=self._keep_running, daemon=True).start()

    @property
    def is_current(self) -> bool:
        """Whether the analysis is of the latest text."""
        return self.analysis.texts is self.folder.unsaved

    def owns(self, file: Path) -> bool:
        return project_path(file) == self.folder.path

    def rerun(self, folder: Folder) -> None:
        self.folder = folder
        self._edited.set()

    def _keep_running(self) -> None:
        recordings = Recordings()
        while self._edited.wait():
            self._edited.clear()
            if self._edited.wait(_PAUSE_SECONDS):
                continue
            folder = self.folder
            try:
                found = analyze(folder, recordings)
            except Exception:  # or the editor would keep the last results without a word
                traceback.print_exc()
                message = "the run stopped on a fault in calcpkg; the server's log has the details"
                found = ProjectAnalysis(folder.unsaved, (Problem("error", message, Source("project.toml")),))
                recordings = Recordings()
            self.on_result(self, found)


def project_path(file: Path) -> Path:
    """The folder of the file's project. Without one, the file is a project by itself."""
    return next((folder for folder in file.parents if (folder / "project.toml").is_file()), file)


def path_of(name: str, folder: Folder) -> Path | None:
    """The file that a Source names, or None if it names no file."""
    try:
        if name.startswith(SHIPPED):
            path = inside((TEMPLATES / "sheets").resolve(), name.removeprefix(SHIPPED))
        elif folder.library and name.startswith("library/") and not folder.has(name):
            path = inside(folder.library, name.removeprefix("library/"))
        else:
            path = inside(folder.root, name)
    except InputError:
        return None
    return path if path.is_file() else None
