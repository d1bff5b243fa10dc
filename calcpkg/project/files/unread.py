"""Finds chapters and inputs that are not read, because of their place or their name."""

import os
from pathlib import Path

from calcpkg.errors import Notice, Source, printable
from calcpkg.project.files.folder import Folder, as_text


def files_left_out(folder: Folder) -> list[Notice]:
    notices: list[Notice] = []
    if folder.single:
        return notices
    for subfolder, suffix, near in (
        ("report", ".md", (".md", ".markdown", ".md.txt")),
        ("inputs", ".toml", (".toml", ".toml.txt")),
    ):
        read = folder.names(subfolder, suffix)
        for parent, _, files in os.walk(folder.root / subfolder):
            for file in sorted(files):
                name = as_text((Path(parent) / file).relative_to(folder.root).as_posix())
                if file.casefold().endswith(near) and not file.startswith((".", "~")) and name not in read:
                    message = f"this file is not read: only {subfolder}/*{suffix} is"
                    notices.append(Notice(message, Source(printable(name)), "file_not_read"))
    return sorted(notices, key=str)
