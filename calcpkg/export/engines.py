"""Which program makes the PDF. The command line imports this before the project runs, so it imports little."""

import ctypes
import os
import re
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from calcpkg.errors import InputError, Notice

if TYPE_CHECKING:
    from calcpkg.project.files.folder import Folder
    from calcpkg.project.files.settings import Settings

WEASYPRINT, TYPST = "weasyprint", "typst"

FALLBACK = Notice(
    'Pango is missing, so Typst made the PDF; pdf_engine = "typst" in project.toml chooses it', kind="no_pango"
)

_ASKS_FOR_TYPST = re.compile(rb"""(?mi)^\s*pdf_engine\s*=\s*["']typst""")
_PEEKED = 20_000  # bytes
# WeasyPrint tries the same names and folders.
_PANGO = ("libpango-1.0.so.0", "libpango-1.0.dylib", "libpango-1.0-0.dll", "pango-1.0-0.dll")
_PANGO_ON_PATH = ("pango-1.0", "libpango-1.0-0", "pango-1.0-0")
_WINDOWS_FOLDERS = r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"


def likely_engine(project: Path) -> str:
    """A guess from a glance at project.toml, which decides only whether WeasyPrint's processes start early."""
    with suppress(OSError):
        if (settings := project if project.is_file() else project / "project.toml").is_file():
            with settings.open("rb") as file:
                return TYPST if _ASKS_FOR_TYPST.search(file.read(_PEEKED)) else WEASYPRINT
    return WEASYPRINT


def choose_engine(asked: str | None, settings: "Settings", folder: "Folder") -> tuple[str, list[Notice]]:
    """The engine, and what the user should know of the choice. `asked` is that of --pdf-engine."""
    engine, own = asked or settings.pdf_engine, own_templates(folder)
    if engine == WEASYPRINT and settings.pdf_a:
        raise InputError("only Typst makes PDF/A", settings.sources["pdf_a"], 'choose pdf_engine = "typst"')
    if engine == WEASYPRINT and not own and not has_pango():
        return TYPST, [FALLBACK]
    if engine == TYPST and own:
        message = f'the PDF does not use {own[0]}, as Typst made it; pdf_engine = "weasyprint" in project.toml would'
        return TYPST, [Notice(message, kind="templates_unused")]
    return engine, []


def own_templates(folder: "Folder") -> list[str]:
    """The templates and stylesheets of the project, and of its firm's library."""
    folders = [("", folder), *([("library/", type(folder)(folder.library))] if folder.library else [])]
    kinds = (("templates", ".html"), ("templates", ".css"), ("templates/report", ""))
    return [prefix + name for prefix, one in folders for kind in kinds for name in one.names(*kind)]


@cache
def has_pango() -> bool:
    """Whether the library loads. WeasyPrint would take a second to find that out."""
    if sys.platform == "win32":
        for folder in os.environ.get("WEASYPRINT_DLL_DIRECTORIES", _WINDOWS_FOLDERS).split(";"):
            with suppress(OSError):
                os.add_dll_directory(folder)
    if any(map(_loads, _PANGO)):
        return True
    from ctypes.util import find_library

    return any(map(find_library, _PANGO_ON_PATH))


def _loads(library: str) -> bool:
    with suppress(OSError):
        return bool(ctypes.CDLL(library))
    return False
