"""The steel and concrete of a structure."""

from pytest import approx

from calcpkg.project.results_json import results_data
from tests.sheets.building import pair
from tests.support import run_calc

LINES = "core = structure(read_building(building), materials, piers=walls, spandrels=beams)"


def quantities(walls, toml=""):
    files = {
        "inputs/building.toml": pair.BUILDING.replace("L1..L6", "L1..L2"),
        "inputs/materials.toml": pair.MATERIALS,
        "inputs/walls.toml": pair.schedule("pier", "P1, P2", walls),
        "inputs/beams.toml": pair.schedule("spandrel", "S1", {"all": pair.FRAME | {"l_e": "40 in"}}),
    }
    return results_data(run_calc(LINES, files, toml + '[codes]\naci = "ACI 318-19"'))["quantities"]


def test_the_steel_and_concrete_of_each_story():
    # In a pier, for each inch of height, with 12.5 in for the two hooks of a #5:
    #   vertical    32 x 0.79 + 34 x 0.44 = 40.24
    #   horizontal  2 x 0.31 x (237 + 12.5) / 8 = 19.336
    #   web ties    17 x 0.31 x (13 + 12.5) / 12 = 11.199
    #   two cages   2 x 0.31 x (2 x (62.906 + 12.5) + 3 x 25.5 + 43.5) / 4 = 41.976
    # 112.751 x 144 = 16,236 in³. The beam: 6 x 0.79 x 176 + 0.31 x (104.5 + 45.5) x 96 / 4 = 1,950 in³.
    # (2 x 16,236 + 1,950) x 490 / 1728 = 9,761 lb, and (2 x 240 x 144 + 96 x 36) x 16 / 46,656 = 24.89 yd³.
    found = quantities({"all": pair.WALL})
    story = {"steel": {"value": approx(9.761, 1e-3), "unit": "kip"}}
    story["concrete"] = {"value": approx(24.89, 1e-3), "unit": "yd^3"}
    assert found["stories"] == [{"story": "L1", **story}, {"story": "L2", **story}]
    assert (found["steel"]["value"], found["concrete"]["value"]) == approx((19.522, 49.78), 1e-3)


def test_bars_that_stop_count_with_their_extension():
    # 34 x (0.44 - 0.31) x 120 in x 2 piers = 1,061 in³, or 300.8 lb = 1.338 kN.
    upper = pair.WALL | {"web_bar": "#5"}
    plain, extended = (
        quantities({"L1": pair.WALL | own, "L2": upper}, 'units = "SI"\n') for own in ({}, {"extension": "10 ft"})
    )
    assert extended["steel"] == {"value": approx(plain["steel"]["value"] + 1.338, abs=1e-3), "unit": "kN"}


def test_a_project_with_no_structure_has_no_quantities():
    assert results_data(run_calc("a = 1"))["quantities"] == {}
