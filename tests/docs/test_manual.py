"""The manual's examples, run as they are printed."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from calcpkg.project.load.project import run_project
from tests.support import ROOT, run, value, write_project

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


def one_file_example(title, folder):
    (text,) = (text for text in blocks("docs/guides/one-file.md", "markdown") if f"# {title}\n" in text)
    (folder / "example.md").write_text(text, encoding="utf-8")
    results = run_project(folder / "example.md")
    assert results.checks and results.passed and not results.notices
    return results


def test_the_t_beam(tmp_path):
    # 18 × 4 × (c − 2) + 12 c² / 2 = 54 (20 − c), or 6 c² + 126 c − 1224 = 0.
    results, c = one_file_example("Cracked T-beam", tmp_path), (-126 + (126**2 + 24 * 1224) ** 0.5) / 12
    assert value(results, "c", "in") == pytest.approx(c, rel=1e-12)
    assert value(results, "I_cr", "in^4") == pytest.approx(10 * c**3 - 6 * (c - 4) ** 3 + 54 * (20 - c) ** 2, rel=1e-7)


def test_the_portal_frame(tmp_path):
    # By slope-deflection, θ = 0.6 Δ / h, so that H = (24 − 7.2) EI Δ / h³, and M = (6 − 1.2) EI Δ / h².
    results = one_file_example("Portal frame", tmp_path)
    assert results.checks["drift"].demand.to("in") == pytest.approx(5 * 10 * 144**3 / (84 * 29000 * 250))
    assert value(results, "M_base", "kip-ft") == pytest.approx(2 * 10 * 12 / 7)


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
