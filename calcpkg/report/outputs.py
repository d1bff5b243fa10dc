"""Writes files whole or not at all."""

import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from calcpkg.errors import InputError


def write_files(folder: Path, files: Mapping[str, bytes]) -> tuple[Path, ...]:
    """Replace `files` in `folder` and touch nothing else. None is replaced until all are safely on the disk."""
    drafts: dict[Path, Path] = {}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            target = folder / name
            if target.is_dir():
                raise InputError(f"{target} cannot be written, because a folder has that name")
            drafts[target] = folder / f".calcpkg-{secrets.token_hex(8)}.tmp"
            with drafts[target].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for target, draft in drafts.items():
            draft.replace(target)
    except OSError as error:
        hint = "close it if a viewer has it open, or choose another folder with --out"
        raise InputError(f"{target} cannot be written: {error.strerror or error}", hint=hint) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
    return tuple(drafts)
