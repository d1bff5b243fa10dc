"""The manual's examples, run as they are printed."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, run, write_project

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return [
        body
        for _, kind, body in re.findall(r"^(`{3,})(\w*)\n(.*?)^\1$", text, re.DOTALL | re.MULTILINE)
        if kind == language
    ]


def follow(page, folder):
    """Runs each `$` line. The lines under it must be among those that it prints."""
    identity = {
        f"GIT_{who}_{what}": text
        for who in ("AUTHOR", "COMMITTER")
        for what, text in (("NAME", "Test"), ("EMAIL", "test@example.invalid"))
    }
    environment = os.environ | identity | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]
    assert steps
    for command, *expected in (step.strip().split("\n") for step in steps):
        done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        printed = [line.split() for line in done.stdout.splitlines()]
        assert [line for line in expected if line.split() not in printed] == [], f"{command}\n{done.stdout}"


def test_the_first_project(tmp_path):
    # The numbers that it shows are worked by hand: φMn = 0.9 × 50 × 101 / 12 = 378.75 kip-ft.
    page = "docs/tutorials/first-project.md"
    names = ("project.toml", "inputs/beam.toml", "report/1-beam.md")
    write_project(
        tmp_path / "steel", files=dict(zip(names, blocks(page, "toml") + blocks(page, "markdown"), strict=True))
    )
    follow(page, tmp_path)


def test_the_wall_tutorial(tmp_path):
    # By hand, φVn = 0.75 × 3840 × (2 × 77.46 + 60,000 × 0.62 / (16 s)) / 1000: 1004 kip at 12 in, and 1283 at 8 in.
    page = "docs/tutorials/wall.md"
    names = ("project.toml", "inputs/w1_section.toml", "inputs/W1.toml", "report/1-wall.md")
    files = dict(zip(names, blocks(page, "toml") + blocks(page, "markdown"), strict=True))
    (write_project(tmp_path / "wall", files=files) / "report/main.md").unlink()
    follow(page, tmp_path)


def test_the_walk_through_a_review(tmp_path, monkeypatch):
    follow("docs/guides/review.md", tmp_path)
    assert (
        "beam.w_L"
        in (tmp_path / "build/beam/report.html").read_text(encoding="utf-8").partition("Changes since HEAD")[2]
    )
    monkeypatch.chdir(tmp_path)
    exec(*blocks("docs/guides/review.md", "python"))
    assert (tmp_path / "build/stronger/report.html").exists()


@pytest.mark.parametrize("page", ["README.md", "docs/reference/language.md"])
def test_the_examples_of_the_language(page):
    results = run("\n".join(blocks(page, "markdown")))
    assert results.checks
    assert results.passed


def test_the_example_of_a_sheet():
    files = {"sheets/bearing.md": blocks("docs/guides/writing-sheets.md", "markdown")[0]}
    results = run("```calc s use bearing\nf'_c = 4 ksi\nA_1 = 100 in^2\nA_2 = 900 in^2\nP_u = 221 kip\n```", files)
    assert results.checks["s.bearing"].ratio == pytest.approx(0.5)  # 0.65 × 2 × 0.85 × 4 × 100 = 442 kip


def test_the_examples_of_the_project_format():
    settings, finding, assumed, accepted, inputs = blocks("docs/reference/projects.md", "toml")
    text = "```calc core\ncheck shear: materials.forces.M[1] <= 24766 kip-ft\n```"
    results = run(text, {"project.toml": settings + finding + assumed + accepted, "inputs/materials.toml": inputs})
    assert (results.checks["core.shear"].status, results.settings.revisions[0].date) == ("known", "2025-03-01")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^(`{3,}).*?^\1$|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
