"""Wind by the directional procedure, alone and through the check model. Expected values are by hand."""

import pytest

from tests.sheet_support import Run, near, runner
from tests.sheets.model.towers import MODEL, TOWER, run_tower

wind = runner("asce7/wind", "V = 120 mph; h_x = [11, 22, 25.125] * 1 ft; B = 50 ft; L = 90 ft", exposure="C")
gust = runner("asce7/gust_effect", "V = 115 mph; h = 600 ft; B = 100 ft; L = 100 ft; damping = 0.01", exposure="B")
pressure = runner("asce7/velocity_pressure", "V = 100 mph; z = 30 ft", exposure="C")


def test_metric_constants_give_the_same_forces():
    assert wind(aci="318M-19")("F_x", "kN") == pytest.approx(wind()("F_x", "kN"), rel=2e-3)


def test_a_parapet_and_the_minimum_load():
    # At 28.125 ft, K = 2.01 (28.125 / 900)^(2 / 9.5) = 0.96900, q = 31.334 K = 30.363 psf; 2.5 q x 150 = 11.386 kip.
    assert wind("parapet = 3 ft")("V_0", "kip") - wind()("V_0", "kip") == near(11.386)
    # In Exposure B at 90 mph the net pressure is about 10.5 psf. 16 psf x 50 ft x (25.125 - 5.5) ft = 15.7 kip.
    calm = wind("V = 90 mph", exposure="B")
    assert (calm["minimum_governs"], wind()["minimum_governs"]) == (True, False)
    assert calm("V_design", "kip")[0] == near(15.7)


def test_topography_and_ground_elevation():
    # K1 = 0.85 x 0.4, K2 = 1 - 100 / (4 x 200), K3 = exp(-2.5 x 30 / 200): Kzt = 1.20447^2. Ke = exp(-0.181).
    hill, flat = "H_t = 80 ft; L_h = 200 ft; x_t = 100 ft", pressure()("q_h", "psf")
    assert pressure(hill, feature="escarpment")("q_h", "psf") / flat == near(1.45075)
    assert pressure(hill + "; H_t = 39 ft", feature="escarpment")("q_h", "psf") == near(flat)
    assert pressure("z_e = 5000 ft")("q_h", "psf") / flat == near(0.83444)


def test_flexible_buildings():
    # The commentary's tower, with 1.7 Iz = 0.34247, 3.4 Q = 2.6675 and gR R = 4.2524 under ASCE 7-22.
    # e = (15 + 0.34247 hypot(40.013, 85.048)) / (1 + 0.34247 x 5.0198) = 17.354 ft.
    assert gust("n_1 = 0.2 Hz; e_R = 20 ft", asce="ASCE 7-22")["k_e"] == near(0.17354)
    assert gust("n_1 = 0.2 Hz")["G"] == pytest.approx(1.174, abs=5e-4)  # recomputed with the constants of ASCE 7-16
    assert [gust(f"h = {h} ft")["flexible"] for h in (75, 76)] == [False, True]
    assert gust("h = 200 ft; C_w = 0.25")("n_1", "Hz") == near(385 * 0.5 / 200)


BLOCKS = """
```calc s use model/wind
V = 130 mph
exposure = "C"
LINE
```
```calc loads use asce7/combinations
loads = LOADS
S_DS = 0.1
SDC = "A"
rho = 1
```
```calc
dead = gravity_case(model, 100 kip, 0 kip)
forces = combine(model_results(s.cases, D=dead), loads.factors, ignore=IGNORE)
base = model_table("base reactions", X=s.W_x, T=s.W_tx)
```
"""


def tower(building=TOWER, line="", loads='concat("D", s.loads)', ignore="[]"):
    blocks = BLOCKS.replace("LINE", line).replace("LOADS", loads).replace("IGNORE", ignore)
    return Run(run_tower(MODEL + blocks, building))


def test_the_four_load_cases_reach_the_piers():
    done = tower()
    names = set(done.results.values["loads.factors"].value.columns["combination"])
    # Case 1 has 4 choices of signs, case 2 has 8, case 3 has 4 and case 4 has 16, each with 1.2D and with 0.9D.
    assert len(names) == 1 + 2 * 32
    assert {"0.9D - 0.75Wtx + 0.75Wx", "1.2D + 0.563Wtx - 0.563Wty + 0.563Wx - 0.563Wy"} <= names
    piers, V = done.results.values["forces"].value.field("piers").columns, done("x.V_x", "N")[0]
    rows = (
        (piers["story"] == "L1") & (piers["location"] == "Bottom") & (piers["combination"] == "0.9D + 0.75Wx - 0.75Wy")
    )
    assert piers["V_x"].si[rows].sum() == pytest.approx(0.75 * V)
    assert done.results.values["base"].value.columns["T"].si == pytest.approx([0, 0.15 * 72 * 0.3048 * V], abs=1e-3)
    assert (done.failed, done.warned) == (set(), set())


def test_wind_acts_at_the_middle_of_the_face_and_its_drift_is_checked():
    # With the core 10 ft north of the middle, the force along +x passes south of the center of mass.
    moved = TOWER.replace('"2"]', '"2 + 10"]').replace('"2 + 6 in"', '"2 + 10.5"').replace('"3 - 0.5"', '"3 + 9.5"')
    done = tower(
        moved.replace('"24 in", "L4', '"4 in", "L4').replace("10.5", "10.1").replace("9.5", "9.9"),
        "V_service = 130 mph\ndrift_limit = 1 / 2000",
        'concat("D", "W_x", "W_y")',
        '"W_t*"',
    )
    model = done.results.values["model"].value
    arms = model.frame.centers[0, 1] - 36 * 0.3048
    assert arms > 0
    assert done.results.values["base"].value.columns["T"].si[0] == pytest.approx(arms * done("x.V_x", "N")[0])
    assert "drift_x" in done.failed
    assert done.warned == {"loads.no_wind"}


def test_a_tall_core_drifts_too_far_along_both_axes():
    taller = TOWER.replace('"L1..L6", height = 12', '"L1..L6", height = 24')
    assert {"drift_x", "drift_y"} <= tower(taller, "V_service = 130 mph\ndrift_limit = 1 / 2000").failed
