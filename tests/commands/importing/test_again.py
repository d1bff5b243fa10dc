"""An import into the project that an earlier one made."""

import pytest

from calcpkg.commands.importing.merge_text import merge_lines
from tests.commands.importing.exports import (
    assumptions,
    confirm_all,
    contents,
    data,
    edit,
    forces,
    import_files,
    import_piers,
    piers,
    properties,
    text,
)

DESIGNED = """\
# Checked against the drawings.
[schedule]
columns = ["stories", "pier", "bars", "horizontal_spacing [in]", "end_hoops"]
rows = [
  ["L1",     "P1, P2", "heavy",  6, 2],  # hinge
  # Above the hinge
  ["L2..L3", "P1, P2", "heavy", 12, 1],  # upper
]

[heavy]
horizontal_bar = "#5"  # as on S-201
web_bar = "#6"
web_spacing = "10 in"
"""


@pytest.fixture
def folder(tmp_path):
    import_piers(tmp_path, piers("P1", "P2"))
    confirm_all(tmp_path)
    return tmp_path


def test_the_same_export_changes_nothing(folder):
    edit(folder, "inputs/materials.toml", '"60 ksi"', '"80 ksi"')
    before = contents(folder)
    result = import_piers(folder, piers("P1", "P2"))
    assert "No member came, went or changed." in result.stdout
    assert contents(folder) == before


def test_members_that_came_went_or_changed_leave_the_designed_bars(folder):
    (folder / "job/inputs/walls.toml").write_text(DESIGNED)
    members = piers("P1", "P3") | piers("P2", stories=["L1", "L2"]) | piers("P1", stories=["L1"], thickness=16)
    result = import_piers(folder, members)
    assert "Piers that came: P3 at L1..L3." in result.stdout
    assert "Piers that went: P2 at L3." in result.stdout
    assert "Piers that changed: P1 at L1 (thickness from 12 in to 16 in)." in result.stdout
    assert result.stderr == ""
    assert data(folder, "inputs/walls.toml")["schedule"]["rows"] == [
        ["L1", "P1, P2", "heavy", 6, 2],
        ["L2..L3", "P1", "heavy", 12, 1],
        ["L2", "P2", "heavy", 12, 1],
        ["L1..L3", "P3", "placeholder_1", "", ""],
    ]
    for comment in ("# Checked against", "# hinge", "# Above the hinge", "# upper", "# as on S-201"):
        assert comment in text(folder, "inputs/walls.toml")
    assert list(assumptions(folder)) == ["walls.bars"]
    assert "The bars of P3 at L1..L3 are placeholders" in assumptions(folder)["walls.bars"]


def test_a_schedule_that_was_saved_on_windows_with_pasted_quotes_keeps_its_line_ends(folder):
    path = folder / "job/inputs/walls.toml"
    path.write_bytes(DESIGNED.replace('"#6"', "“#6”").replace("\n", "\r\n").encode("utf-8-sig"))
    import_piers(folder, piers("P1"))
    assert data(folder, "inputs/walls.toml")["heavy"]["web_bar"] == "#6"
    assert path.read_bytes().count(b"\r\n") == path.read_bytes().count(b"\n")


def test_a_schedule_of_entries_is_updated_too(folder):
    row = 'stories = "all"\npier = "P1, P2"  # both\nweb_bar = "#6"\nweb_spacing = "10 in"\nhorizontal_bar = "#5"\n'
    (folder / "job/inputs/walls.toml").write_text(f'[[schedule]]\n{row}horizontal_spacing = "9 in"\n')
    assert import_piers(folder, piers("P1", "P3")).stderr == ""
    rows = data(folder, "inputs/walls.toml")["schedule"]
    assert [(row["pier"], row.get("web_bar"), row.get("bars")) for row in rows] == [
        ("P1", "#6", None),
        ("P3", None, "placeholder_1"),
    ]


def test_a_new_story_keeps_the_edits_of_the_others(folder):
    edit(folder, "inputs/building.toml", '"L1", height = 12 },', '"L1", height = 12, basement = true },  # parking')
    edit(folder, "inputs/walls.toml", "[schedule]", "# Mine\n[schedule]")
    edit(folder, "report/10-building.md", "# The building", "# The clinic")
    stories = ("L1", "Mezzanine", "L2", "L3")
    result = import_piers(folder, piers("P1", stories=stories) | piers("P2"), stories)
    assert ("Stories that came: Mezzanine." in result.stdout, result.stderr) == (True, "")
    building = data(folder, "inputs/building.toml")
    assert [(one["name"], "basement" in one) for one in building["stories"]] == [(one, one == "L1") for one in stories]
    assert [run["stories"] for run in building["piers"]["P2"]] == ["L1", "L2..L3"]
    rows = [row[:2] for row in data(folder, "inputs/walls.toml")["schedule"]["rows"]]
    assert sorted(rows) == [["L1", "P1"], ["L1", "P2"], ["L2..L3", "P1"], ["L2..L3", "P2"], ["Mezzanine", "P1"]]
    assert "# parking" in text(folder, "inputs/building.toml")
    assert text(folder, "report/10-building.md").startswith("# The clinic")


def test_an_edit_that_the_export_contradicts_is_kept_and_must_be_confirmed(folder):
    edit(folder, "inputs/building.toml", '"12 in", angle = 0, centroid = [7.5, 20]', '"14 in", centroid = [7.5, 20]')
    members = piers("P1", "P2") | piers("P1", "P2", stories=["L1"], thickness=16)
    for _ in range(2):
        import_piers(folder, members)
        building = data(folder, "inputs/building.toml")["piers"]
        assert (building["P1"]["thickness"], [run["thickness"] for run in building["P2"]]) == (
            "14 in",
            ["16 in", "12 in"],
        )
        assert 'piers.P1 at L1: thickness = "16 in"' in assumptions(folder)["import.inputs/building.toml"]


def test_a_new_concrete_reaches_designed_rows_and_opens_its_assumption_again(folder):
    (folder / "job/inputs/walls.toml").write_text(DESIGNED)
    result = import_piers(folder, piers("P1", "P2") | piers("P1", stories=["L3"], material="4000Psi"))
    assert ("P1 at L3 (f_c from 5 ksi to 4 ksi)" in result.stdout, result.stderr) == (True, "")
    assert ["L3", "P1", "heavy", 12, 1, "4 ksi"] in data(folder, "inputs/walls.toml")["schedule"]["rows"]
    assert list(assumptions(folder)) == ["materials.f_c"]


def test_a_new_combination_opens_its_assumption_again_and_keeps_a_corrected_kind(folder):
    edit(folder, "inputs/export.toml", '"gravity"', '"wind"')
    loads = (("1.2D+1.6L", 150, 40), ("1.2D+L+E", 120, 15), ("0.9D-E", 80, -15))
    import_piers(folder, piers("P1", "P2"), loads=loads)
    rows = data(folder, "inputs/export.toml")["combinations"]["rows"]
    assert [row[:2] for row in rows] == [["1.2D+1.6L", "wind"], ["1.2D+L+E", "seismic"], ["0.9D-E", "seismic"]]
    assert list(assumptions(folder)) == ["export.combinations"]


def test_a_file_that_the_new_ones_need_is_kept_and_one_that_they_replace_is_not(folder):
    result = import_files(folder, {"forces_b.csv": forces(piers("P1", "P2"))})
    assert data(folder, "inputs/export.toml")["files"] == ["data/forces_b.csv", "data/properties.csv"]
    assert "data/forces.csv is not read any more" in result.stdout
    assert list(assumptions(folder)) == ["export.files"]


def test_forces_that_come_later_bring_the_chapters_of_the_design(tmp_path):
    import_files(tmp_path, {"properties.csv": properties(piers("P1"))})
    import_files(tmp_path, {"forces.csv": forces(piers("P1"))})
    names = [path.name for path in sorted((tmp_path / "job/report").iterdir())]
    assert ("30-piers.md" in names, "20-no-forces.md" in names) == (True, False)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("inputs/walls.toml", "[schedule]", "[schedule", "inputs/walls.toml:2"),
        ("inputs/walls.toml", '"L1..L3", "P2"', '"L1..L9", "P2"', "there are no stories L1..L9"),
        ("imported.json", '"texts"', '"text"', "imported.json: error: this file is damaged"),
    ],
)
def test_nothing_is_written_if_the_project_cannot_be_read(folder, name, old, new, message):
    edit(folder, name, old, new)
    before = contents(folder / "job")
    result = import_files(folder, {"properties.csv": properties(piers("P1")), "forces.csv": forces(piers("P1"))})
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert contents(folder / "job") == before


def test_lines_merge_unless_both_changed_the_same():
    assert merge_lines("a\nb\nc\n", "A\nb\nc\n", "a\nb\nc\nd\n") == "A\nb\nc\nd\n"
    assert merge_lines("a\nb\n", "a\nB\n", "a\nB\n") == "a\nB\n"
    assert merge_lines("a\nb\n", "a\nB\n", "a\nC\n") is None
