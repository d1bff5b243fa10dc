"""Speaks the language server protocol. No request waits for a run: each is answered from the last one and the text."""

import asyncio
import errno
import re
import sys
from collections import defaultdict
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException, PyglsError
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from calcpkg._version import __version__
from calcpkg.commands.lsp.analysis import Problem, ProjectAnalysis
from calcpkg.commands.lsp.projects import OpenProject, path_of, project_path
from calcpkg.errors import Source
from calcpkg.project.files.folder import Folder

_CALC_BLOCK = re.compile(rb"^ *(?:```|~~~)calc\b", re.MULTILINE)


class CalcServer(LanguageServer):
    """Has each project that a file was opened in."""

    def __init__(self, library: Path | None) -> None:
        super().__init__("calcpkg", __version__)
        self.library = library.resolve() if library else None
        self.projects: dict[Path, OpenProject] = {}

    def serve(self) -> None:
        """On standard input and output, until the client exits."""
        stdout = sys.stdout.buffer
        with redirect_stdout(sys.stderr):  # a stray print would break the protocol
            self.start_io(sys.stdin.buffer, stdout)

    def report_server_error(self, error: Exception, source: type[PyglsError | JsonRpcException]) -> None:
        """On Windows a pipe that the editor has closed gives EINVAL. Reporting that to the editor would never end."""
        if not (isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename):
            super().report_server_error(error, source)

    def project_of(self, uri: str) -> OpenProject | None:
        path = file_of(uri)
        return self.projects.get(project_path(path)) if path else None

    def file_changed(self, uri: str) -> None:
        """Reruns the projects that read the file."""
        path = file_of(uri)
        if path is None:
            return
        documents = self.workspace.text_documents.values()
        unsaved = {file: one.source.encode(errors="replace") for one in documents if (file := file_of(one.uri))}
        own = project_path(path)
        is_calculation = own.suffix.casefold() == ".md" and _CALC_BLOCK.search(unsaved.get(path, b""))
        if own not in self.projects and path in unsaved and (own != path or is_calculation):
            loop = asyncio.get_running_loop()

            def on_result(project: OpenProject, analysis: ProjectAnalysis) -> None:
                loop.call_soon_threadsafe(self._publish, project, analysis)

            folder = Folder(own, self.library) if own != path else Folder(own.parent, self.library, single=own.name)
            self.projects[own] = OpenProject(folder, on_result)
        for project in self.projects.values():
            if path.is_relative_to(project.folder.root) or (self.library and path.is_relative_to(self.library)):
                project.rerun(replace(project.folder, unsaved=unsaved))

    def range_of(self, source: Source) -> types.Range:
        """A place with no column is its whole line."""
        row, text = max(source.line - 1, 0), source.text
        start, end = (source.column - 1, source.column - 1 + source.length) if source.column else (0, len(text))
        units = self.workspace.position_codec.client_num_units
        return types.Range(types.Position(row, units(text[:start])), types.Position(row, units(text[:end])))

    def uri_of(self, path: Path) -> str:
        """As the editor spells it, if the file is open: it may have come through a link."""
        documents = self.workspace.text_documents.values()
        return next((one.uri for one in documents if file_of(one.uri) == path), None) or from_fs_path(str(path)) or ""

    def _publish(self, project: OpenProject, analysis: ProjectAnalysis) -> None:
        project.analysis = analysis
        if not project.is_current:
            return  # its lines may have moved, and the next run has begun
        found: dict[Path, list[types.Diagnostic]] = defaultdict(list)
        for problem in analysis.problems:
            path = path_of(problem.source.file, project.folder)
            found[path or project.folder.root / (project.folder.single or "project.toml")].append(
                self._diagnostic(problem, placed=bool(path))
            )
        for path in sorted({*found, *project.published, *filter(project.owns, analysis.texts)}):
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(self.uri_of(path), found.get(path, []))
            )
        project.published = set(found)
        workspace = self.client_capabilities.workspace
        if workspace and workspace.inlay_hint and workspace.inlay_hint.refresh_support:
            self.workspace_inlay_hint_refresh(None)

    def _diagnostic(self, problem: Problem, *, placed: bool) -> types.Diagnostic:
        return types.Diagnostic(
            self.range_of(problem.source if placed else Source("")),
            problem.message if placed else f"{problem.source}: {problem.message}",
            types.DiagnosticSeverity[problem.severity.capitalize()],
            problem.code or None,
            source="calcpkg",
        )


def file_of(uri: str) -> Path | None:
    """None for a document that is no file, such as a new one or an old revision."""
    name = to_fs_path(uri) if uri.startswith("file:") else None
    return Path(name).resolve() if name else None
