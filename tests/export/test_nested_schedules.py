"""A schedule that a sheet runs prints as one that a chapter runs."""

import csv
import html
import re

import pytest

from tests.export.reports import build, calc, plain

SHEETS = {
    "sheets/tie.md": "# Tie\n\n"
    + calc("input P: number", "check pull: P <= 10  # Tension", 'unchecked "The anchorage"'),
    "sheets/ties.md": "# All ties\n\n"
    + calc("input rows: table", "use tie as wind for rows by story, name:  # Ties under wind", "    P = load"),
}
ROWS = "# Ties\n\n" + calc(
    'rows = table(story=["L1", "L1", "L2", "L2"], name=["A", "B", "A", "B"], load=[4, 12, 9, 3])', header="hide"
)


def text(markup):
    return plain(html.unescape(re.sub(r"<[^>]*>", " ", markup)))


def summary(report):
    return text(report.html.partition('<section class="summary">')[2].partition("</section>")[0])


def ratios(file):
    rows = csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines())
    return [(row["story"], row["check"], float(row["ratio"])) for row in rows]


@pytest.mark.parametrize("display", ["", "brief"])
def test_within_a_sheet(tmp_path, display):
    report = build(tmp_path, ROWS + calc(header=f"all use ties {display}"), SHEETS, formats="html")
    assert "Ties under wind: schedule" in text(report.html.partition('id="entries"')[2].partition("</nav>")[0])
    assert "F1 Tension · Ties under wind: 1. L1/B 12 10 1.20 NG" in summary(report)
    assert "Members checked: 4, with 1 failing." in report.text
    assert "<title>L1/B: 1.20</title>" in report.html  # on the map
    assert "L1/B: Ties under wind" in report.text
    assert report.text.count("The anchorage") == 1
    assert "Every check is in schedule-all.wind.csv" in report.text
    assert [ratio for *_, ratio in ratios(report.out / "schedule-all.wind.csv")] == [0.4, 1.2, 0.9, 0.3]


def test_the_summary_groups_by_the_schedule(tmp_path):
    report = build(tmp_path, ROWS.replace("12", "8") + calc(header="all use ties"), SHEETS, formats="html")
    assert summary(report).endswith("Ties under wind Tension L2/A 9 10 0.90 OK see")


def test_within_a_member_its_checks_are_the_members(tmp_path):
    floor = "# Floor\n\n" + calc(
        "input story: text",
        "input rows: table",
        "use tie as t for filter(rows, rows.story == story) by name:",
        "    P = load",
    )
    header = "floors use floor for rows by story"
    report = build(tmp_path, ROWS + calc(header=header), SHEETS | {"sheets/floor.md": floor}, formats="html")
    assert [file.name for file in report.out.glob("*.csv")] == ["schedule-floors.csv"]
    assert ratios(report.out / "schedule-floors.csv")[1:3] == [("L1", "t[B].pull", 1.2), ("L2", "t[A].pull", 0.9)]
    assert report.text.count("Every check is in schedule-floors.csv") == 2
    assert "F1 Tension · Floor: 1. L1 · t[B] 12 10 1.20 NG" in summary(report)
