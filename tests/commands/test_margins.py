"""What `explain` says of a failing check's inputs."""

import re

from calcpkg.commands.explain import explain
from tests.support import run, run_calc


def to_pass(results, name):
    rows = explain(results, name, 0).partition("as they are:\n")[2].splitlines()
    return {row.split()[0]: re.sub(r"\s+", " ", row).strip().partition(" ")[2] for row in rows}


def test_each_input_gets_the_value_at_which_the_check_passes():
    lines = """V_u = [90 kip, -120 kip]
n = 2
size = #8
unrelated = 3 ft
V_n = min(n * size.A_b * materials.f_y, 200 kip)
check shear: abs(V_u) <= V_n
check fine: n <= 2"""
    results = run_calc(lines, {"inputs/materials.toml": 'f_y = "60 ksi"'})
    # 2 x 0.79 x 60 = 94.8 kip. 120 / 1.58 = 75.95 ksi, and two #9 give 120 kip.
    assert to_pass(results, "shear") == {
        "V_u": "−120 kip -> −94.8 kip -21.0%, in every row",
        "n": "2 -> 3 +50.0%",
        "size": "#8 -> #9",
        "materials.f_y": "60 ksi -> 75.95 ksi +26.6%",
    }
    assert "To pass" not in explain(results, "fine")


def test_an_input_that_cannot_cure_it_and_a_condition_that_would_change_are_pointed_out():
    lines = "a = 2\nb = 5\nif b > 4:\n    k = 1\nelse:\n    k = 1\ncheck c: k * b <= min(a, 3)"
    found = to_pass(run_calc(lines), "c")
    assert found["a"].startswith("no value passes")
    assert found["b"] == "5 -> 2 -60.0%; the condition at report/main.md:4 then changes, so check again"


def test_the_inputs_of_a_sheet():
    lines = (
        "l_w = 10 ft\nb_w = 12 in\nh_w = 30 ft\nV_e = 300 kip\nf'_c = 4.9 ksi\nf_yt = 60 ksi\nbar_t = #4\ns_t = 12 in"
    )
    found = to_pass(
        run(f"```calc w use aci318/wall_shear\n{lines}\n```", toml='[codes]\naci = "ACI 318-19"'), "w.strength"
    )
    # 300 / 0.6 - 2 x 0.070 x 1440 = 298.4 kip for the bars: 0.4 x 60 x 120 / 298.4 = 9.651 in.
    assert found["w.s_t"].startswith("12 in -> 9.651 in") and found["w.bar_t"] == "#4 -> #5"
