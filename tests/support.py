"""Small projects for tests."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from calcpkg.cli.main import cli
from calcpkg.project.load.project import run_project

ROOT = Path(__file__).parent.parent
_SCRATCH = tempfile.TemporaryDirectory(prefix="calcpkg-tests-")  # lives until the tests end
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs symbolic links, named pipes or a POSIX shell")


def write_project(folder, text="", files=None, toml=""):
    """A project with one chapter. `files` maps other paths to text or bytes, and `toml` follows the title."""
    for name, content in ({"project.toml": f'title = "Test"\n{toml}', "report/main.md": text} | (files or {})).items():
        path = Path(folder) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(folder)


def run(text, files=None, toml="", overrides=None):
    return run_project(write_project(tempfile.mkdtemp(dir=_SCRATCH.name), text, files, toml), overrides)


def run_calc(lines, files=None, toml=""):
    return run(f"```calc\n{lines}\n```\n", files, toml)


def value(results, name, unit=""):
    """A number, or a list for a vector, in `unit`. Texts, conditions and objects come as they are."""
    found = results.values[name].value
    found = found.to(unit) if hasattr(found, "si") else found
    return found.tolist() if isinstance(found, np.ndarray) else found


def calcpkg(*arguments):
    """Runs the command line in this process. A crash is raised, not turned into an exit code."""
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    done = subprocess.run(["git", *identity, "-C", folder, *arguments], check=True, capture_output=True, text=True)
    return done.stdout.strip()


def commit_all(folder):
    git(folder, "init", "-q", "-b", "main")
    git(folder, "add", "-A")
    git(folder, "commit", "-qm", "Save")


@cache
def shipped(name):
    """The results of one of the projects, run once for all tests."""
    return run_project(ROOT / "projects" / name)
