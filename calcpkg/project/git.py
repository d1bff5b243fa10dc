"""Asks git about a project's folder.

A stranger's folder may bring its own .git, whose settings can name programs for `git status` or a checkout to run.
So only commands that read objects are used, and the files are compared here.
"""

import hashlib
import os
import subprocess
from contextlib import suppress
from pathlib import Path

from calcpkg.errors import InputError
from calcpkg.project.folder import Folder, inside

_TIMEOUT = 60  # seconds
_ENVIRONMENT = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "", "GIT_OPTIONAL_LOCKS": "0", "LC_ALL": "C"}


def git(folder: Path, *arguments: str, given: bytes = b"") -> bytes | None:
    """What the command printed, or None if it failed."""
    command = ["git", "-c", "core.fsmonitor=false", "-C", str(folder), *arguments]
    try:
        done = subprocess.run(
            command, input=given, capture_output=True, timeout=_TIMEOUT, env=os.environ | _ENVIRONMENT
        )
    except FileNotFoundError:
        raise InputError("git is not installed") from None
    except subprocess.TimeoutExpired:
        return None
    return None if done.returncode else done.stdout


def tree_of(folder: Path, revision: str, within: str = ".") -> dict[str, tuple[str, str]]:
    """The mode and object of each file under `within` at a revision, by its path from `folder`."""
    listing = git(folder, "--literal-pathspecs", "ls-tree", "-r", "-z", revision, "--", within) or b""
    entries = (os.fsdecode(entry).split("\t", 1) for entry in listing.split(b"\0") if entry)
    return {path: (about.split()[0], about.split()[2]) for about, path in entries}


def commit_of(folder: Folder) -> tuple[str, bool]:
    """The commit that the project's repository is at, and whether the project differs from it."""
    try:
        head = git(folder.root, "rev-parse", "--verify", "HEAD")
    except InputError:
        head = None
    if not head:
        return "", False
    tree = tree_of(folder.root, "HEAD")
    new = any(name not in tree and not name.startswith("library/") and _file(folder, name) for name in folder.digests)
    return head.decode().strip(), new or any(_differs(folder, name, *entry) for name, entry in tree.items())


def _file(folder: Folder, name: str) -> Path | None:
    """An ordinary file of the project. A stranger's repository may list any name, such as one with `..` in it."""
    with suppress(InputError):
        if (path := inside(folder.root, name)).is_file() and path == folder.root / name:
            return path
    return None


def _differs(folder: Folder, name: str, mode: str, object_id: str) -> bool:
    if not mode.startswith("100"):  # a link or a submodule
        return ".." in name.split("/") or not os.path.lexists(folder.root / name)
    if not (path := _file(folder, name)):
        return True
    data = path.read_bytes()
    algorithm = "sha1" if len(object_id) == 40 else "sha256"
    versions = (data, data.replace(b"\r\n", b"\n"))  # git on Windows checks text out with other line ends
    return all(hashlib.new(algorithm, b"blob %d\0%b" % (len(v), v)).hexdigest() != object_id for v in versions)
