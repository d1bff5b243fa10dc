"""Keeps the latest page of a project, and rebuilds it whenever a file is saved."""

import json
import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import watchfiles

from calcpkg.commands.check_text import tally
from calcpkg.errors import InputError
from calcpkg.export.html.preview import Preview, PreviewMemory
from calcpkg.project.load.project import run_project
from calcpkg.project.load.replay import Recordings
from calcpkg.project.results import ProjectResults
from calcpkg.resources import TEMPLATES

_WAIT_SECONDS = 20  # then the page asks again
_EMPTY_PAGE = (
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>calcpkg</title></head><body>{}</body></html>'
)


@dataclass
class WatchSession:
    """The last good page, and the error of the last build if it had one."""

    project: Path
    overrides: Mapping[str, str]
    library: Path | None
    page: str = ""
    digest: str = ""  # of what the page was built from
    error: str = ""
    builds: int = 0
    drawn: bool = True  # the page has all its figures
    busy: bool = False  # a file was saved that the page does not show yet
    recordings: Recordings = field(default_factory=Recordings)
    memory: PreviewMemory = field(default_factory=PreviewMemory)
    last: Preview | None = None  # held, so that the next page can reuse its lines
    unfinished: tuple[ProjectResults, Preview] | None = None
    changed: threading.Condition = field(default_factory=threading.Condition)

    def rebuild(self) -> str:
        """Shows the new text at once, except that the first page waits for its figures. Gives what `carry_on` does."""
        self.unfinished = None
        with self.changed:
            self.busy, self.builds = True, self.builds + 1
            self.changed.notify_all()
        try:
            results = run_project(self.project, self.overrides, self.library, recordings=self.recordings)
            preview = Preview(results, _script(), self.memory)
            if preview.is_whole or self.page:
                self._show(preview)
        except (InputError, OSError) as fault:  # an editor may be midway through replacing a file
            return self._show_error(fault)
        self.last, self.unfinished = preview, None if preview.is_whole else (results, preview)
        return "" if self.unfinished else _outcome(results)

    def carry_on(self) -> str:
        """Draws one more figure. Gives lines for the terminal once the build has ended."""
        if not self.unfinished:
            return ""
        results, preview = self.unfinished
        try:
            preview.draw_one()
            if not preview.is_whole:
                return ""
            self._show(preview)
        except (InputError, OSError) as fault:
            return self._show_error(fault)
        self.unfinished = None
        return _outcome(results)

    def _show(self, preview: Preview) -> None:
        page, digest = preview.page()
        with self.changed:
            self.page, self.digest, self.drawn = page, digest, preview.is_whole
            self.error, self.busy, self.builds = "", False, self.builds + 1
            self.changed.notify_all()

    def _show_error(self, fault: Exception) -> str:
        self.unfinished = None
        with self.changed:
            self.error, self.busy, self.builds = str(fault), False, self.builds + 1
            self.changed.notify_all()
        return str(fault)

    def html(self) -> str:
        with self.changed:
            page = self.page or _EMPTY_PAGE.format(f"<script>{_script()}</script>")
            return page.replace("</head>", f'<meta name="calcpkg-page" content="{self.digest}"></head>', 1)

    def news(self, seen: str) -> str:
        """Waits for a build other than the one that the page has seen."""
        with self.changed:
            self.changed.wait_for(lambda: str(self.builds) != seen, _WAIT_SECONDS)
            state = {"drawn": self.drawn, "busy": self.busy, "error": self.error}
            return json.dumps({"build": self.builds, "page": self.digest, **state})


def _outcome(results: ProjectResults) -> str:
    return "\n".join([*map(str, (*results.notices, *results.stale_findings)), tally(results)])


def _script() -> str:
    return (TEMPLATES / "watch" / "reload.js").read_text(encoding="utf-8")


def rebuilds(session: WatchSession) -> Iterator[str]:
    """Builds now and after each save, without end."""
    # An editor may save by replacing a file, so a single one is watched through its folder, without what is under it.
    is_single = session.project.is_file()
    folders = [
        folder for folder in (session.project.parent if is_single else session.project, session.library) if folder
    ]
    first = True
    # The first, empty round comes once the watcher runs, so that a save during the first build is not missed.
    for changes in watchfiles.watch(
        *folders, debounce=200, step=15, rust_timeout=15, yield_on_timeout=True, recursive=not is_single
    ):
        # Figures are drawn in the empty rounds, so a save need not wait for those that it makes stale.
        if said := session.rebuild() if changes or first else session.carry_on():
            yield said
        first = False
