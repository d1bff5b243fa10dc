"""The project that a first import writes, and what it says of it."""

import json
import shutil

import pytest

from benchmarks.round_trip import TOLERANCE, differences, import_again
from calcpkg.commands.importing.measures import KSI, Measures
from calcpkg.commands.importing.story_order import StoryOrder
from calcpkg.project.load.project import run_project
from tests.commands.importing.exports import (
    assumptions,
    confirm_all,
    contents,
    data,
    forces,
    import_files,
    import_piers,
    piers,
    properties,
    text,
)
from tests.support import ROOT, calcpkg, value, write_project

# An L with legs of 20 and 10 ft under a planar wall. The seismic load starts at the floor of B1.
MODEL = """\
$ File C:\\Users\\someone\\job.e2k saved 1/2/2025
$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "22.0.0"
  UNITS "KN" "M" "C"
  STORY "Roof" HEIGHT 3
  STORY "B1" HEIGHT 4
  STORY "Base" ELEV -4
  MATERIAL "C30" TYPE "Concrete"
  MATERIAL "C30" FC 35000
  SHELLPROP "W" PROPTYPE "Wall" MATERIAL "C30" WALLTHICKNESS 0.3
  REBARDEFINITION "a" AREA 0.0001131 DIA 0.012
  POINT "1" 0 0
  POINT "2" 6 0
  POINT "3" 0 3
  POINT "4" 9 0
  POINT "5" 9 3
  AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0
  AREA "W2" PANEL 4 "1" "3" "3" "1" 1 1 0 0
  AREA "W3" PANEL 4 "4" "5" "5" "4" 1 1 0 0
  AREAASSIGN "W1" "Roof" SECTION "W" PIER "P*1"
  AREAASSIGN "W1" "B1" SECTION "W" PIER "P*1"
  AREAASSIGN "W2" "B1" SECTION "W" PIER "P*1"
  AREAASSIGN "W3" "B1" SECTION "W"
  LOADPATTERN "EX" TYPE "Seismic"
  SEISMIC "EX" "ASCE 7-16" DIR "X" TOPSTORY "Roof" BOTTOMSTORY "B1" R 5 OMEGA 2.5 CD 5
  WALLPREFERENCE CODE "ACI 318-14"
  PIERDATA "P*1" "Roof" PIERTYPE "UNIFORM"
  PIERDATA "P*1" "Roof" ENDCORNERBAR "a" EDGEBAR "a" EDGESPACING 0.25 CLEARCOVER 0.05 DESIGNCHECK "CHECK"
  END
$ END OF MODEL FILE
"""
COUPLED_PAIR = """\
length_unit = "ft"
stories = [{ name = "L1..L2", height = 12, floor = "typical" }]
floors.typical = { outline = [[-5, -5], [35, 35]], slab = "8 in", live = "50 psf" }
[piers]
P1 = { shape = "L", length = 16, width = 10, thickness = "16 in", at = [0, 0] }
P2 = { like = "P1", rotate = 270, at = [0, 22] }
[beams]
S1 = { at = ["8 in", 19], depth = "24 in" }
"""


def test_two_tables_give_a_draft_that_amplifies_only_the_earthquake(tmp_path):
    result = import_piers(tmp_path, piers("P10", "P2") | piers("P2", stories=["L1"], thickness=16))
    assert (tmp_path / "job/data/forces.csv").read_bytes() == (tmp_path / "forces.csv").read_bytes()
    rows = data(tmp_path, "inputs/walls.toml")["schedule"]["rows"]
    assert [row[:2] for row in rows] == [["L1", "P2"], ["L2..L3", "P2"], ["L1..L3", "P10"]]
    assert data(tmp_path, "inputs/materials.toml")["f_c"] == "5 ksi"
    guessed = {"codes.aci", "seismic.wall_type", "building.base", "export.combinations", "materials.f_c", "walls.bars"}
    assert assumptions(tmp_path).keys() > guessed | {"materials.f_y", "materials.cover"}
    assert all(f"  {key}: " in result.stdout for key in assumptions(tmp_path))

    results = run_project(tmp_path / "job")
    assert not results.passed
    assert value(results, "piers.upper.z", "ft") == pytest.approx([12, 12, 24, 24])
    # Gravity gives 3 x 40 = 120 kip, and the earthquake at most 3 x (3 x 15) = 135 kip. Tripled, gravity would be 360.
    demand = results.checks["piers.base[L1/P10].x.shear.strength"].demand.to("kip")
    assert 120 <= round(demand, 6) <= 135


def test_what_a_model_states_is_not_an_assumption_and_without_forces_it_never_passes(tmp_path):
    result = import_files(tmp_path, {"model.e2k": MODEL})
    assert "Export Pier Forces" in result.stdout
    settings, building = data(tmp_path, "project.toml"), data(tmp_path, "inputs/building.toml")
    assert (settings["units"], settings["codes"]) == ("SI", {"aci": "ACI 318M-14", "asce": "ASCE 7-16"})
    assert building["stories"] == [{"name": "B1", "height": 4, "basement": True}, {"name": "Roof", "height": 3}]
    assert building["piers"]["P*1"][0] == {
        "stories": "B1",
        "lines": [[0, 0, 6, 0], [0, 0, 0, 3]],
        "thickness": "300 mm",
    }
    assert building["walls"]["other"]["lines"] == [[9, 0, 9, 3]]
    assert data(tmp_path, "inputs/materials.toml")["f_c"] == "35 MPa"
    assert data(tmp_path, "inputs/walls.toml")["etabs_1"].items() > {"web_bar": "D12", "web_spacing": "250 mm"}.items()
    assert not assumptions(tmp_path).keys() & {"codes.aci", "codes.asce", "materials.f_c"}

    confirm_all(tmp_path)
    built = calcpkg("build", tmp_path / "job", "--format", "html,json", "--out", tmp_path / "out", "--strict")
    assert built.exit_code == 1
    assert json.loads((tmp_path / "out/results.json").read_text())["checks"]["forces"]["status"] == "fail"
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Walls of story B1", "Elevation from the south", "Pier Forces", "P*1"))
    assert "someone" not in page + result.output + text(tmp_path, "imported.json")


def test_a_pier_that_may_have_several_legs_fails_by_name(tmp_path):
    # Two objects, and the area of an L of 12 in legs over its length.
    listed = properties(piers("P1", stories=["L1"], thickness=23.4)).replace("P1,0,1,0", "P1,0,2,0")
    result = import_files(tmp_path, {"a.csv": listed, "b.csv": forces(piers("P1", stories=["L1"]), ["L1"])})
    assert "The legs of P1 at L1 are not known" in result.stdout
    results = run_project(tmp_path / "job")
    assert [name for name, check in results.checks.items() if "[L1/P1]" in name] == ["piers.unfit[L1/P1].fits"]
    assert not results.checks["piers.unfit[L1/P1].fits"].passed


def test_load_cases_alone_are_combined_by_the_standard(tmp_path):
    members = piers("P1", stories=["L1"])
    cases = forces(members, ["L1"], (("Dead", 100, 0), ("SDL", 20, 0), ("Live", 50, 0)))
    cases = cases.replace("Load Case/Combo", "Output Case,Case Type").replace(",,,,kip", ",,,,,kip")
    cases = cases.replace(",Top", ",LinStatic,Top").replace(",Bottom", ",LinStatic,Bottom")
    import_files(tmp_path, {"a.csv": properties(members), "b.csv": cases})
    assert data(tmp_path, "inputs/seismic.toml")["wall_type"] == "ordinary"
    assert "D = Dead + SDL, L = Live" in assumptions(tmp_path)["loads.cases"]
    # 1.2 x 120 + 1.6 x 50
    assert max(value(run_project(tmp_path / "job"), "forces").field("piers").field("P").to("kip")) == pytest.approx(224)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"model.e2k": MODEL[: MODEL.index('"W2" "B1"') + 3]}, "model.e2k:22"),
        ({"forces.csv": forces(piers("P1"))}, "export Pier Section Properties"),
        ({"a.csv": properties(piers("P1", thickness=1200))}, "cannot be right"),
    ],
)
def test_nothing_is_written_on_an_error(tmp_path, files, message):
    result = import_files(tmp_path, files)
    assert (result.exit_code, (tmp_path / "job").exists()) == (2, False)
    assert message in result.stderr


def test_another_project_is_not_overwritten(tmp_path):
    before = contents(write_project(tmp_path / "job", "# Mine"))
    result = import_files(tmp_path, {"model.e2k": MODEL})
    assert (result.exit_code, "no import made it" in result.stderr) == (2, True)
    assert contents(tmp_path / "job") == before


@pytest.mark.parametrize(
    ("concrete", "code", "f_y"), [("C25", "ACI 318M-19", "420 MPa"), ("3000Psi", "ACI 318-19", "60 ksi")]
)
def test_a_metric_job_gets_the_edition_whose_limits_its_materials_meet(tmp_path, concrete, code, f_y):
    listed = properties(piers("P1", thickness=30, material=concrete)).replace(",in", ",cm")
    import_files(tmp_path, {"a.csv": listed})
    assert data(tmp_path, "project.toml")["codes"]["aci"] == code
    assert data(tmp_path, "inputs/materials.toml")["f_y"] == f_y


def test_a_strength_is_written_in_the_unit_in_which_it_is_round():
    metric = Measures("SI", "m")
    assert [metric.stress(one) for one in (28e6, 3 * KSI, 210 * 98066.5)] == ["28 MPa", "3 ksi", "210 kgf/cm^2"]


def test_stories_whose_names_would_break_a_range_stand_alone():
    order = StoryOrder(["N+1,5", "2", "3", "Mezz.", "5"])
    assert order.ranges(order.names) == ["N+1,5", "2..3", "Mezz.", "5"]


def test_a_building_written_out_and_imported_has_its_own_ratios(tmp_path):
    project = shutil.copytree(ROOT / "benchmarks/office", tmp_path / "office")
    (project / "inputs/building.toml").write_text(COUPLED_PAIR)
    walls = project / "inputs/walls.toml"
    walls.write_text(
        walls.read_text().replace('"P1", "cornered"], ["all", "P2, P3, P4, P5", "planar"', '"P1, P2", "cornered"')
    )
    original = run_project(project)
    found = differences(original, import_again(project, original, tmp_path))
    assert len(found) > 150
    assert {name: one for name, one in found.items() if one > TOLERANCE} == {}
