"""Each member of a building of mixed piers gets the rules that suit it, or fails by name."""

import math

import pytest

from calcpkg.project.results_json import results_data
from tests.sheet_support import Run, near
from tests.sheets.building.pair import schedule
from tests.support import run

BUILDING = """\
length_unit = "in"
stories = [
  { name = "B1", height = 120, slab = 8, basement = true },
  { name = "L1..L3", height = 128, slab = 8 },
]
[piers]
Long = { stories = "B1..L1", lines = [[0, 0, 0, 120]], thickness = 12 }
Skew = { stories = "L1", length = 120, thickness = 12, angle = 60 }
Pier = { stories = "L1", length = 48, thickness = 12, angle = 90 }
Post = { stories = "L1", length = 24, thickness = 12, angle = 90 }
Stub = { stories = "L1", length = 24, thickness = 12, angle = 90 }
Thin = { stories = "L1", length = 120, thickness = 3, angle = 90 }
Lost = { stories = "L1", length = 120, area = 2880 }
Gap = { stories = ["L1", "L3"], length = 120, thickness = 12, angle = 90 }
Cellar = { stories = "B1", lines = [[300, 0, 300, 120]], thickness = 12 }
[beams]
S1 = { stories = "L1", span = 60, width = 12, depth = 30, angle = 90 }
S2 = { stories = "L1", span = 60, width = 12, depth = 30, angle = 0 }
"""
WEB = {"web_bar": "#5", "web_spacing": "8 in", "horizontal_bar": "#4", "horizontal_spacing": "6 in"}
COLUMN = {"bar": "#6", "along": 4, "across": 2, "hoop": "#4", "hoop_spacing": "2.75 in"}
COLUMN |= {"splice": "lap", "splice_height": "32 in", "splice_length": "56 in"}
BEAM = {"bar_t": "#7", "n_t": 2, "hoop": "#4", "s": "4 in", "bar_l": "#4", "n_l": 4}
CHAPTER = """
```calc
core = structure(read_building(building), materials, piers=walls, spandrels=beams)
factors = table(combination=["1.4D", "D + Q", "D - Q"], D=[1.4, 1, 1], LOAD=[0, 1, -1])
forces = combine(etabs_results("forces.csv", axis_2="+x"), factors, D="Dead", LOAD="Push")
LINES
```
```calc s use building/walls
BLOCK
structure = core
```
```calc b use building/spandrels
structure = core
```
"""
# The shear of each pier in its own plane. Its moment is that times 10 ft, and its dead load 60 kip.
SHEARS = {
    **{("L1", name): 30 for name in ("Long", "Skew", "Thin", "Lost", "Gap", "Extra")},
    **{("L1", "Pier"): 10, ("L1", "Post"): 3, ("L1", "Stub"): 3, ("B1", "Long"): 30, ("B1", "Cellar"): 30},
}
HEAD = "Output Case,Case Type,Location,P,V2,V3,T,M2,M3\n,,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"


def export():
    """In the plan's axes."""
    piers = ""
    for (story, name), V in SHEARS.items():
        x, y = (V / 2, V * math.sqrt(3) / 2) if name == "Skew" else (0, V)
        piers += f"{story},{name},Dead,LinStatic,Bottom,-60,0,0,0,0,0\n"
        piers += f"{story},{name},Push,LinStatic,Bottom,0,{x},{y},0,{10 * y},{10 * x}\n"
    beams = "".join(
        f"L1,{name},Dead,LinStatic,Left,0,2,0,0,0,-2\nL1,{name},Push,LinStatic,Left,0,20,0,0,0,50\n"
        for name in ("S1", "S2")
    )
    return f"TABLE:  Pier Forces\nStory,Pier,{HEAD}{piers}\nTABLE:  Spandrel Forces\nStory,Spandrel,{HEAD}{beams}"


def building(load, lines="", block=""):
    """`load` is E for an earthquake, or W for wind."""
    walls = "Long, Skew, Pier, Stub, Thin, Gap, Cellar"
    files = {
        "inputs/building.toml": BUILDING,
        "inputs/materials.toml": 'f_c = "4.9 ksi"\nf_y = "60 ksi"\ncover = "1.5 in"',
        "inputs/walls.toml": schedule("pier", walls, {"all": WEB}) + schedule("pier", "Post", {"L1": COLUMN}),
        "inputs/beams.toml": schedule("spandrel", "S1, S2", {"L1": BEAM}),
        "forces.csv": export(),
    }
    return Run(
        run(
            CHAPTER.replace("LOAD", load).replace("LINES", lines).replace("BLOCK", block),
            files,
            '[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-16"',
        )
    )


def parts(done, block="s"):
    """The part that checks the strength of each member."""
    names = (name.removeprefix(f"{block}.") for name in done.results.checks if name.startswith(f"{block}."))
    pairs = {tuple(name.partition("]")[0].split("[")) for name in names if "[" in name}
    return {member: part for part, member in pairs if part not in ("height", "along_y") and "_fit" not in part}


UNFIT = {
    "L1/Stub": "proportions of a column",
    "L1/Thin": "do not fit",
    "L1/Lost": "legs are not known",
    "L3/Gap": "no forces",
    "L1/Extra": "no such pier",
}


@pytest.fixture(scope="module")
def wind():
    return building("W")


@pytest.fixture(scope="module")
def earthquake():
    """Special walls along Y, which is along the piers, and ordinary ones along X."""
    return building("E", 'wall_type_x = "ordinary"\nSDC = "C"')


def test_without_an_earthquake_every_member_is_ordinary(wind):
    walls = ("B1/Long", "B1/Cellar", "L1/Long", "L1/Skew", "L1/Pier", "L1/Gap")
    assert parts(wind) == dict.fromkeys(walls, "ordinary") | {"L1/Post": "columns"} | dict.fromkeys(UNFIT, "unfit")
    assert parts(wind, "b") == {"L1/S1": "ordinary", "L1/S2": "ordinary"}
    assert wind.check("ordinary[L1/Long].y.shear.strength").demand.to("kip") == near(30)  # not amplified


def test_a_special_system_sorts_its_piers_by_their_proportions_and_its_spandrels_by_direction(earthquake):
    walls = dict.fromkeys(("B1/Cellar", "L1/Long", "L1/Skew", "L1/Pier", "L1/Gap"), "base")
    others = {"B1/Long": "below", "L1/Post": "special_columns"}
    assert parts(earthquake) == walls | others | dict.fromkeys(UNFIT, "unfit")
    assert {name.partition("]")[0] for name in earthquake.checks if "].y.pier." in name} == {"base[L1/Pier"}
    assert parts(earthquake, "b") == {"L1/S1": "frame", "L1/S2": "ordinary"}


def test_only_the_members_that_no_sheet_fits_fail_and_each_says_why(wind, earthquake):
    for done in (wind, earthquake):
        assert done.failed == {f"unfit[{member}].fits" for member in UNFIT}
        for member, reason in UNFIT.items():
            assert reason in done.check(f"unfit[{member}].fits").row_label


def test_only_a_special_column_must_be_lapped_in_the_middle_half_of_its_height(wind, earthquake):
    assert earthquake.ratio("height[L1/Post].lap_middle") == near((32 + 56) / 90)
    assert "height[L1/Post].lap_middle" not in wind.checks


def test_a_pier_at_an_angle_is_checked_in_its_own_plane(wind):
    # It is the pier Gap turned by -30 degrees, with the same forces in its plane.
    for rule in ("flexure.strength", "y.sliding.strength"):
        assert wind.ratio(f"ordinary[L1/Skew].{rule}") == near(wind.ratio(f"ordinary[L1/Gap].{rule}"))
    # A_cv = 1440 in², and rho_t = 0.4 / 72. The wall is squat: V_n = (3 × 70 + 333.3) psi × 1440 in² = 782.4 kip.
    assert wind.ratio("ordinary[L1/Skew].y.shear.strength") == near(30 / (0.75 * 782.4))
    assert not any(name.startswith("ordinary[L1/Skew].y.across") for name in wind.checks)
    assert math.isclose(wind.results.values["core"].value.structure.piers[2].levels[0].design.turn, -30)


def test_ordinary_walls_fail_in_design_category_d_even_if_every_pier_is_unfit():
    others = 'exclude = ["Long", "Skew", "Pier", "Post", "Gap", "Cellar"]'
    system = '```\n```calc system use asce7/system\nframing = "bearing wall"\nwall_type = "special"\nh_n = 32 ft'
    done = building("E", f'wall_type = "ordinary"\nSDC = "D"\n{system}', others)
    assert set(parts(done).values()) == {"unfit"}
    assert {"permitted", "b.permitted"} <= done.failed
    assert "wall_type_differs" in done.warned


def test_the_results_list_each_member_once_with_its_worst_check(earthquake):
    members = results_data(earthquake.results)["members"]
    by_name = {f"{one['story']}/{one['name']}": one for one in members}
    assert len(members) == len(by_name) == len(SHEARS) + 1 + 2  # with Gap at L3, and the spandrels
    assert {name for name, one in by_name.items() if one["status"] == "fail"} == set(UNFIT)
    lost = {"kind": "pier", "story": "L1", "name": "Lost", "status": "fail", "ratio": None}
    assert by_name["L1/Lost"] == lost | {"governs": "s.unfit[L1/Lost].fits"}
    own = [one for name, one in earthquake.results.checks.items() if "[L1/Post]" in name and not one.detailing]
    assert by_name["L1/Post"]["ratio"] == near(max(one.ratio for one in own))
    assert [one["story"] for one in members[:3]] == ["B1", "B1", "L1"]
