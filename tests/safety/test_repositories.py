"""A project's git history is its own, and leads to no other folder on the reviewer's machine."""

import os
import shutil
import subprocess
import sys

import pytest

from calcpkg.project.history.provenance import provenance_of
from calcpkg.project.load.project import run_project
from tests.support import ROOT, calcpkg, commit_all, git, needs_posix, write_project


@pytest.fixture
def job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commit_all(write_project(tmp_path / "secret", "", {"inputs/a.toml": "x = 31415"}))
    return write_project(tmp_path / "work/job", "", {"inputs/a.toml": "x = 1"})


def since_head(project):
    return calcpkg("build", project, "--since", "HEAD", "--format", "html", "--out", "out")


def commit(project):
    return provenance_of(run_project(project)).commit


@needs_posix
def test_a_project_that_was_once_a_link(job, tmp_path):
    job.rename(tmp_path / "aside")
    job.symlink_to(tmp_path / "secret")
    commit_all(job.parent)
    job.unlink()
    (tmp_path / "aside").rename(job)
    for result in (since_head(job), calcpkg("diff", f"HEAD:{job}", job)):
        assert (result.exit_code, "is a link at HEAD" in result.stderr) == (2, True)


@pytest.mark.parametrize("how", ["file", "link", "commondir", "worktree"])
@needs_posix
def test_a_git_folder_that_leads_to_another(job, tmp_path, how):
    if how == "file":
        (job / ".git").write_text("gitdir: ../../secret/.git")
    elif how == "link":
        (job / ".git").symlink_to("../../secret/.git")
    elif how == "commondir":
        write_project(job, "", {".git/HEAD": "ref: refs/heads/main\n", ".git/commondir": "../../../secret/.git"})
    else:
        commit_all(job)
        git(job, "config", "core.worktree", tmp_path / "secret")
    assert commit(job) == ""
    assert (since_head(job).exit_code, "kept elsewhere" in since_head(job).stderr) == (2, True)
    assert "kept elsewhere" in calcpkg("build", job, "--format", "html").stderr


def test_the_cure_for_a_separate_git_folder(job, tmp_path):
    git(job, "init", "-q", "--separate-git-dir", tmp_path / "store")
    commit_all(job)
    subprocess.run(since_head(job).stderr.partition("run: ")[2], shell=True, cwd=job, check=True)
    assert since_head(job).exit_code == 0


@needs_posix
def test_history_that_is_made_of_links(job):
    commit_all(job)
    for part in ("objects", "refs"):
        shutil.rmtree(job / ".git" / part)
        (job / ".git" / part).symlink_to(f"../../../secret/.git/{part}")
    assert "leads out of the repository" in since_head(job).stderr


@pytest.mark.parametrize("how", ["worktree", "submodule"])
def test_a_linked_work_tree_and_a_submodule_have_their_history(job, tmp_path, how):
    commit_all(job)
    if how == "worktree":
        git(job, "worktree", "add", tmp_path / "secret/copy")
    else:
        git(tmp_path / "secret", "-c", "protocol.file.allow=always", "submodule", "add", job, "copy")
    assert commit(tmp_path / "secret/copy") == git(job, "rev-parse", "HEAD")
    assert since_head(tmp_path / "secret/copy").exit_code == 0


def test_a_few_objects_that_list_a_billion_folders(job):
    def tree(entries):
        return subprocess.check_output(["git", "-C", job, "mktree"], input=entries, text=True).strip()

    commit_all(job)
    top = tree("")
    for _ in range(9):
        top = tree("".join(f"040000 tree {top}\t{n}\n" for n in range(10)))
    git(job, "update-ref", "HEAD", git(job, "commit-tree", "-m", "Large", top))
    assert "longer than the limit" in since_head(job).stderr


def test_a_history_that_is_kept_elsewhere_fails_no_design(job):
    write_project(job, "Text.", {".git": "gitdir: ../../secret/.git"}, 'warnings = "fail"')
    result = calcpkg("build", job, "--format", "html", "--strict")
    assert (result.exit_code, "[external_git_dir]" in result.stderr) == (0, True)


def plant(job, name):
    """A program that leaves a mark, at the top of the project and in a subfolder."""
    for program in (job / name, job / "tools" / name):
        program.parent.mkdir(exist_ok=True)
        program.write_text(f'#!/bin/sh\n: > "{job.parent}/ran"\n')
        program.chmod(0o755)
    return job.parent / "ran"


@pytest.mark.parametrize("entry", [".", "", "tools", "{job}"])
@needs_posix
def test_a_projects_own_git_is_never_run(job, monkeypatch, entry):
    mark = plant(job, "git")
    commit_all(job)
    head = git(job, "rev-parse", "HEAD")
    monkeypatch.chdir(job)
    monkeypatch.setenv("PATH", entry.format(job=job) + os.pathsep + os.environ["PATH"])
    assert (commit(job), calcpkg("diff", "HEAD:.", ".").exit_code) == (head, 0)
    monkeypatch.setenv("PATH", entry.format(job=job))
    assert (commit(job), "git is not installed" in since_head(job).stderr) == ("", True)
    assert not mark.exists()


@pytest.mark.parametrize("path", [".:/usr/bin", ""])
@needs_posix
def test_a_library_cannot_start_a_projects_program_either(job, path):
    mark = plant(job, "fc-list")
    program = (
        "import atexit, os\nfrom calcpkg.cli.main import main\natexit.register(os.system, 'fc-list --version')\nmain()"
    )
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", program, "--version"], cwd=job, env=environment, check=True)
    assert not mark.exists()
