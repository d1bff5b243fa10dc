"""Writes files whole or not at all."""

import errno
import os
import secrets
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from calcpkg.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EFBIG)


def default_folder(name: str) -> Path:
    """build/<name>. A stranger's folder could bring a link there, to have somebody else's outputs replaced."""
    folder = Path("build") / name
    if link := next((path for path in (folder.parent, folder) if path.is_symlink()), None):
        raise InputError(f"{link} is a link, so nothing is written there unasked", hint="name the output folder")
    return folder


def write_files(folder: Path, files: Mapping[str, bytes]) -> tuple[Path, ...]:
    """Replace `files` in `folder` and touch nothing else. None is replaced until all are safely on the disk."""
    drafts: dict[Path, Path] = {}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            unnamed = {}
            for name, data in files.items():
                target = folder / name
                if target.is_dir():
                    raise InputError(f"{target} cannot be written, because a folder has that name")
                target.parent.mkdir(parents=True, exist_ok=True)
                drafts[target] = target.parent / f".calcpkg-{secrets.token_hex(8)}.tmp"
                if file := _unnamed_file(target.parent):
                    unnamed[target] = file, data
                file = stack.enter_context(file or drafts[target].open("xb"))
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            for target, (file, data) in unnamed.items():
                _name(file, drafts[target], data)
        for target, draft in drafts.items():
            draft.replace(target)
    except OSError as error:
        hint = "close it if a viewer has it open, or choose another folder" * (error.errno not in _NO_ROOM)
        raise InputError(f"{target} cannot be written: {error.strerror or error}", hint=hint) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
    return tuple(drafts)


def _unnamed_file(folder: Path) -> BinaryIO | None:
    """Where the system has them. A build that is killed while it writes then leaves no draft behind."""
    if flag := getattr(os, "O_TMPFILE", 0):
        with suppress(OSError):
            return os.fdopen(os.open(folder, flag | os.O_WRONLY, 0o666), "wb")
    return None


def _name(file: BinaryIO, path: Path, data: bytes) -> None:
    try:
        # Giving any descriptor makes Python follow the link in /proc, as it must.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
    except OSError:
        path.write_bytes(data)
