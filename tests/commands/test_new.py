import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from ruamel.yaml import YAML

import calcpkg as api
from calcpkg.commands.new import requirement
from tests.support import ROOT, calcpkg, commit_all, git, needs_posix

WORKFLOW = ".github/workflows/calcpkg.yml"


def test_the_starter_passes_with_the_strength_worked_by_hand(tmp_path):
    assert calcpkg("new", tmp_path / "a job").exit_code == 0
    results = api.load(tmp_path / "a job")
    # a = 2.37 × 60 / (0.85 × 4 × 12) = 3.485 in; φMn = 0.9 × 142.2 × (21.5 − 1.743) / 12 = 210.7 kip-ft
    assert results.values["phiM_n"].to("kip-ft") == pytest.approx(210.7, abs=0.05)
    assert results.passed


def test_an_example_can_be_the_start(tmp_path):
    assert calcpkg("new", tmp_path, "--from", "metric_coupling_beam").exit_code == 0
    assert calcpkg("check", tmp_path).exit_code == 0
    assert "did you mean la_tower?" in calcpkg("new", tmp_path / "b", "--from", "latower").stderr


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / ".gitignore").write_text("mine")
    assert calcpkg("new", tmp_path).exit_code == 0
    (tmp_path / "project.toml").unlink()
    (tmp_path / "inputs/beam.toml").write_text("mine")
    assert calcpkg("new", tmp_path).exit_code == 2
    assert [(tmp_path / name).read_text() for name in (".gitignore", "inputs/beam.toml")] == ["mine", "mine"]
    assert not (tmp_path / "project.toml").exists()


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (
            {"url": "https://me:secret@example.invalid/c.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            "git+https://example.invalid/c.git@abc",
        ),
        (
            {"url": "ssh://git@example.invalid/c.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            "git+ssh://git@example.invalid/c.git@abc",
        ),
        ({"url": "file:///a%20b/calcpkg", "dir_info": {"editable": True}}, "file:///a%20b/calcpkg"),
    ],
)
def test_the_workflow_installs_from_where_this_copy_came(record, expected):
    assert requirement(record) == expected


def test_workflows_meet_the_schema_of_github(tmp_path):
    calcpkg("new", tmp_path)
    files = [tmp_path / WORKFLOW, ROOT / ".github/workflows/projects.yml"]
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows", *files]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@needs_posix
def test_the_steps_of_the_workflow_review_a_change(tmp_path):
    repository, tools = tmp_path / "repository", tmp_path / "tools"
    calcpkg("new", repository)
    commit_all(repository)
    git(repository, "update-ref", "refs/remotes/origin/main", "HEAD")
    beam = repository / "inputs/beam.toml"
    beam.write_text(beam.read_text().replace("n = 3", "n = 2"))
    # Installing is the one thing not done for real: sudo and pip only note what they were asked.
    tools.mkdir()
    (tools / "sudo").write_text("#!/bin/sh\n")
    (tools / "python").write_text(f'#!/bin/sh\n[ "$2" = pip ] && echo "$4" > pip.txt || exec "{sys.executable}" "$@"\n')
    for tool in tools.iterdir():
        tool.chmod(0o755)
    workflow = YAML(typ="safe").load(repository / WORKFLOW)
    path = os.pathsep.join([str(tools), str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = (
        os.environ | workflow["env"] | {"PATH": path, "BASE": "origin/main", "GITHUB_STEP_SUMMARY": "summary.md"}
    )
    steps = {step["name"]: step["run"] for step in workflow["jobs"]["review"]["steps"] if "run" in step}

    def run(name):
        return subprocess.run(
            ["bash", "-e", "-c", steps[name]], cwd=repository, env=environment, capture_output=True
        ).returncode

    assert {name: run(name) for name in steps} == {
        "Install": 0,
        "Check": 1,
        "Compare with the base branch": 0,
        "Build": 0,
        "Test the numbers": 1,
    }
    assert "://" in (repository / "pip.txt").read_text()
    assert "| `flexure` | `OK 0.72` | `NG 1.05` | `because of beam.n` |" in (repository / "summary.md").read_text()
    assert (repository / workflow["jobs"]["review"]["steps"][-1]["with"]["path"]).read_bytes().startswith(b"%PDF")
    assert b"<failure" in (repository / workflow["jobs"]["review"]["steps"][-2]["with"]["path"]).read_bytes()
    git(repository, "checkout", "inputs")
    assert run("Test the numbers") == 0


@pytest.mark.parametrize("command", [("new", "other"), ("sheets", "asce7/drift", "--copy", "tie")])
def test_a_full_disk_leaves_no_part_of_a_project_or_sheet(tie, monkeypatch, command):
    def fsync(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {path for path in tie.parent.rglob("*") if path.is_file()}
    monkeypatch.setattr(os, "fsync", fsync)
    assert calcpkg(*command).exit_code == 2
    assert {path for path in tie.parent.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("file", [".github/workflows/projects.yml", "templates/starters/repository/workflow.yml"])
@pytest.mark.parametrize(
    ("event", "ref", "base_ref", "expected"),
    [("push", "main", "", "abc"), ("push", "fix", "", "origin/main"), ("pull_request", "7/merge", "v2", "origin/v2")],
)
def test_a_workflow_never_compares_a_push_with_itself(file, event, ref, base_ref, expected):
    steps = YAML(typ="safe").load(ROOT / file)["jobs"]["review"]["steps"]
    (base,) = (step["env"]["BASE"] for step in steps if "env" in step)
    details = SimpleNamespace(before="abc", repository=SimpleNamespace(default_branch="main"))
    github = SimpleNamespace(event_name=event, ref_name=ref, base_ref=base_ref, event=details)
    # GitHub's && and || give an operand, as Python's `and` and `or` do.
    expression = base[3:-2].replace("&&", "and").replace("||", "or").strip()
    assert eval(expression, {"github": github, "format": str.format}) == expected
