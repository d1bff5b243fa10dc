"""What users stored in format 1 opens, whole, in every later version. Never edit the files in format_1/."""

import json
from pathlib import Path

import pytest

from tests.support import calcpkg

FROZEN = Path(__file__).parent / "format_1"


def test_the_project_builds_to_its_stored_results(tmp_path):
    assert calcpkg("build", FROZEN / "project", "--strict", "--format", "html,json", "--out", tmp_path).exit_code == 0
    changes = json.loads(calcpkg("diff", FROZEN / "results.json", tmp_path / "results.json", "--format", "json").stdout)
    assert [changes[key] for key in ("inputs", "formulas", "values", "checks")] == [[], [], [], []]
    old, new = (json.loads((folder / "results.json").read_text()) for folder in (FROZEN, tmp_path))
    assert all(
        entry.keys() <= new[part][name].keys() for part in ("values", "checks") for name, entry in old[part].items()
    )


def test_the_stored_results_are_those_worked_by_hand():
    stored = json.loads((FROZEN / "results.json").read_text())
    assert stored["values"]["M"]["value"] == pytest.approx(2 * 7.5**2 / 8 * 12)
    assert stored["checks"]["ties[T2].tension"]["ratio"] == pytest.approx(180 / (0.9 * 3 * 60))
    assert stored["checks"]["column.axial"]["ratio"] == pytest.approx(400 / (0.52 * (4.25 * 248 + 480)))


def test_the_section_file_opens():
    points = json.loads(calcpkg("section", FROZEN / "project/data/column.toml", "--json").stdout)["control_points"]
    # StructurePoint's tied column example gives 213.91 kip-ft in pure bending.
    assert [point["phi_Mx"] for point in points if (point["side"], point["name"]) == ("+y", "pure_bending")] == [
        pytest.approx(213.91, abs=0.01)
    ]
