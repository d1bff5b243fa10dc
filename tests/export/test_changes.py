"""`build --since`, and what a report says of its commit."""

import re

import pytest

from tests.export.reports import build, calc, needs_poppler, plain, squeezed
from tests.support import commit_all, git, write_project

CHAPTER = "# Tie\n\nSteady words.\n\n{}\n\n" + calc(
    "L = 10 ft                    # Length",
    "P_u = {} kip                 # Load",
    "phiP_n = 200 kip             # Capacity",
    "check tension: P_u <= phiP_n # Tension",
)
BARRED = {"Steady": False, "Newer": True, "Length": False, "Load": True, "Capacity": False, "Tension": True}


@pytest.fixture(scope="module")
def revised(engine, tmp_path_factory):
    folder = tmp_path_factory.mktemp("revised")
    commit_all(write_project(folder / "job", CHAPTER.format("Older words.", 180)))
    return build(folder, CHAPTER.format("Newer words.", 220), None, "", "--since", "HEAD", "--pdf-engine", engine)


@needs_poppler
def test_the_page_of_changes(revised):
    page = revised.pages[revised.listed_page("Changes since HEAD") - 1]
    assert "P_u input 180 kip 220 kip" in page
    assert "tension check OK 0.90 NG 1.10" in page
    assert "phiP_n" not in page.partition("Summary of checks")[0]


@needs_poppler
def test_a_bar_stands_beside_each_changed_line_and_no_other(revised):
    number = revised.page_of("Steady words.")
    picture = revised.picture(number).convert("L")
    last = {word.text: word for word in revised.words[number - 1]}
    last["Tension"] = max((word for word in revised.words[number - 1] if word.text == "Tension"), key=lambda w: w.top)
    margins = {text: picture.crop((36, last[text].top + 4, 50, last[text].top + 6)) for text in BARRED}
    assert {text: margin.getextrema()[0] < 100 for text, margin in margins.items()} == BARRED


def test_the_html_marks_the_same_lines(revised):
    marked = re.findall(r'<div class="[^"]*\bchanged"[^>]*>(?:<[^>]*>)*(\w+)', revised.html)
    assert marked == [text for text, barred in BARRED.items() if barred]


@needs_poppler
def test_the_commit_and_the_digest_are_printed(revised):
    commit = git(revised.out.parent / "job", "rev-parse", "HEAD")
    digest = re.search(r"from sources ([0-9a-f]{64})", revised.text)[1]
    assert f"from sources {digest[:12]} at commit {commit[:12]}, with uncommitted changes." in plain(revised.pages[0])
    assert commit in squeezed(revised.pages[-1])
