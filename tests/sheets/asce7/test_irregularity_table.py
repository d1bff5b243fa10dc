"""The full table of irregularities, each limit from both sides, and what follows for the other sheets."""

import pytest

from calcpkg.structure.building import Floor, Story
from calcpkg.structure.configuration import offsets, reentrant_share
from tests.analysis.shapes import FLOOR, wall
from tests.sheet_support import Run, runner
from tests.sheets.building.pair import MATERIALS, WALL, schedule
from tests.sheets.model.towers import TOWER, run_tower
from tests.support import run

table = runner("asce7/irregularity_table", "n_s = 3; h_n = 36 ft; I_e = 1", SDC="D", asce="ASCE 7-22")
OLD, NEW = "ASCE 7-16", "ASCE 7-22"


def found(done):
    rows = done.results.values["s.irregularities"].value.columns
    return set(rows["name"][rows["present"]])


@pytest.mark.parametrize(
    ("asce", "line", "regular", "irregular", "name"),
    [
        (OLD, "TIR = [1, {}]", 1.2, 1.21, "torsional"),
        (NEW, "TIR = {}", 1.4, 1.41, "extreme torsional"),
        (NEW, "r_side = {}", 0.75, 0.76, "torsional"),
        (OLD, "r_corner = {}", 0.15, 0.16, "reentrant corner"),
        (NEW, "r_corner = {}", 0.2, 0.21, "reentrant corner"),
        (OLD, "r_open = {}", 0.5, 0.51, "diaphragm discontinuity"),
        (NEW, "r_open = {}", 0.25, 0.26, "diaphragm discontinuity"),
        (NEW, "r_dia = {}", 1.5, 1.51, "diaphragm discontinuity"),
        (NEW, "e_out = {} ft", 0, 2, "out-of-plane offset"),
        (NEW, "skew = {} deg", 1, 1.1, "nonparallel"),
        (NEW, "r_Delta = 1.4; r_K3 = 1; r_K1 = {}", 0.7, 0.69, "soft story"),
        (NEW, "r_Delta = 1.4; r_K1 = 1; r_K3 = {}", 0.7, 0.69, "extreme soft story"),
        (NEW, "r_K1 = 0.5; r_K3 = 1; r_Delta = {}", 1.3, 1.31, "soft story"),
        (OLD, "w_x = [{}, 100, 10] * 1 kip", 150, 151, "weight"),
        (NEW, "l_y = [{}, 100, 100] * 1 ft", 130, 131, "geometric"),
        (NEW, "e_in = {} ft", 0, 2, "in-plane discontinuity"),
        (OLD, "V_nx = [{}, 100, 50] * 1 kip", 80, 79, "weak story"),
        (NEW, "V_ny = [{}, 100, 50] * 1 kip", 100, 99, "weak story"),
        (NEW, "V_nx = [{}, 100, 50] * 1 kip", 65, 64, "extreme weak story"),
    ],
)
def test_each_limit(asce, line, regular, irregular, name):
    assert name not in found(table(line.format(regular), asce=asce))
    assert name in found(table(line.format(irregular), asce=asce))


@pytest.mark.parametrize(
    ("asce", "SDC", "lines", "failed"),
    [
        (OLD, "E", "TIR = 1.5", {"extreme_torsion"}),
        (NEW, "E", "TIR = 1.5", set()),
        (NEW, "E", 'present = "extreme soft story"', {"soft_story"}),
        (NEW, "D", 'present = ["extreme soft story", "weak story"]', set()),
        (NEW, "E", "V_nx = [8, 10, 10]; V_ny = [1, 1, 1]", set()),
        (NEW, "E", "V_nx = [7.9, 10, 10]; V_ny = [1, 1, 1]", {"weak_story"}),
        (OLD, "F", 'present = "weak story"', {"weak_story"}),
        (NEW, "D", "V_nx = [6, 10, 10]", {"weak_story"}),
        (NEW, "C", "V_nx = [6, 10, 10]", {"weak_story"}),
        (NEW, "C", "V_nx = [6, 10, 10]; weak_overstrength = true", set()),
        (NEW, "C", "V_nx = [6, 10]; n_s = 2; h_n = 30 ft", set()),
    ],
)
def test_what_is_prohibited(asce, SDC, lines, failed):
    assert table(lines, asce=asce, SDC=SDC).failed == failed


def test_what_is_neither_measured_nor_declared_is_not_checked_and_makes_no_plan_regular():
    plan = 'absent = ["torsional", "reentrant corner", "diaphragm discontinuity", "out-of-plane offset"'
    unknown = table(plan + "]")
    assert "not determined" in unknown.unchecked
    assert not unknown["regular"]
    assert not unknown.checks
    whole = table(plan + ', "nonparallel", "soft story", "geometric", "in-plane discontinuity", "weak story"]')
    assert (whole.unchecked, whole["regular"], whole["k_collector"], whole.warned) == ("", True, 1, set())
    wrong = table(plan + "]; e_out = 3 ft")
    assert (wrong.warned, wrong["k_collector"], wrong["overstrength_supports"]) == ({"declaration"}, 1.25, True)


@pytest.mark.parametrize(("name", "failed"), [("geometric", set()), ("nonparallel", {"orthogonal", "regular_plan"})])
def test_the_other_sheets_are_held_to_the_consequences(name, failed):
    absent = '["torsional", "reentrant corner", "diaphragm discontinuity", "out-of-plane offset", "nonparallel"]'
    text = (
        '```calc\nSDC = "D"\n```\n```calc c use asce7/redundancy\nn_perimeter = 2\nregular = true\n```\n'
        '```calc c use asce7/combinations\nloads = ["D", "E_x", "E_y"]\nS_DS = 1\naxial_share = 0.1\n```\n'
        f'```calc s use asce7/irregularity_table\nn_s = 3\nh_n = 36 ft\nI_e = 1\npresent = "{name}"\n'
        f"absent = {absent}[{absent} != present]\n```\n"
    ).replace("!= present", f'!= "{name}"')
    done = Run(run(text, None, '[codes]\nasce = "ASCE 7-16"'))
    assert done.failed == {f"effects.{one}" for one in failed}


def test_the_projections_beyond_a_corner_are_those_of_the_whole_plan():
    # An L of 100 by 50 that lacks 30 by 20: 30% and 40%. With its notch in two steps, the outer ones have 30% and 20%.
    ell = ((0, 0), (100, 0), (100, 30), (70, 30), (70, 50), (0, 50))
    steps = ((0, 0), (100, 0), (100, 30), (85, 30), (85, 40), (70, 40), (70, 50), (0, 50))
    shares = [reentrant_share(Floor("", outline, 0.2)) for outline in (ell, ell[::-1], steps, FLOOR.outline)]
    assert shares == pytest.approx([0.3, 0.3, 0.2, 0])


@pytest.mark.parametrize(
    ("box", "expected"), [((0, 0, 6, 0.2), (0, 0)), ((0, 2, 6, 2.3), (2, 0)), ((2, 0, 8, 0.3), (0, 2))]
)
def test_offsets_from_the_wall_below(box, expected):
    below, above = (Story("", 0, 3, FLOOR, (wall("P", *one),)) for one in ((0, 0, 6, 0.3), box))
    assert offsets(above, below) == pytest.approx(expected)


def test_a_structure_gives_its_own_measures():
    # The first story has half the horizontal bars: (160 + 0.62 / (24 x 16) x 60,000) / (160 + 193.75) psi = 0.7261.
    walls = schedule("pier", "West, East", {"L1": WALL | {"horizontal_spacing": "16 in"}, "L2..L6": WALL})
    block = '```calc s use building/irregularities\nSDC = "E"\nI_e = 1\nTIR = 1.1\nabsent = "soft story"\n'
    block += "structure = structure(b, materials, piers=walls.schedule)\n```"
    files = {"inputs/materials.toml": MATERIALS, "inputs/walls.toml": walls}
    done = Run(run_tower(block, TOWER[: TOWER.index("[beams]")], files))
    assert (found(done), done.failed) == ({"weak story"}, {"weak_story"})
    assert done["irregularity_table.r_V"] == pytest.approx(0.7261, abs=1e-4)
    assert done["regular"]
    assert "not determined" not in done.unchecked


@pytest.mark.parametrize(("rotate", "warned"), [(0, []), (5, ["skew_walls"])])
def test_a_skew_wall_needs_the_orthogonal_combination_even_if_no_block_asks(rotate, warned):
    building = TOWER[: TOWER.index("[piers.East]")] + f"rotate = {rotate}"
    block = '```calc c use asce7/combinations\nloads = ["D", "E_x", "E_y"]\nS_DS = 0.4\nSDC = "C"\nrho = 1\n```'
    assert [notice.kind for notice in run_tower(block, building).notices] == warned
