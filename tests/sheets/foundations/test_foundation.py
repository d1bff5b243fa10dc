"""Two coupled piers along Y, each 20 ft long and 28 ft apart at their centers, with 600 kip of dead load."""

import pytest

from calcpkg.errors import InputError
from calcpkg.graphics.drawings.registry import render_drawing
from calcpkg.graphics.figures.registry import render_figure
from tests.docs.test_manual import blocks
from tests.graphics.drawings.cases import exhibits
from tests.sheet_support import near
from tests.sheets.building.pair import FRAME, check, export
from tests.support import run

HEAD = export(stories=()).partition("\n\n")[0] + "\n"
DEAD = "".join(f"L1,{pier},Dead,LinStatic,,Bottom,-600,0,0,0,0,0\n" for pier in ("P1", "P2"))
SPECTRUM = "".join(f"L1,{pier},RSY,LinRespSpec,Max,Bottom,200,100,0,0,0,3000\n" for pier in ("P1", "P2"))
STATIC = "L1,P1,RSY,LinStatic,,Bottom,200,100,0,0,0,3000\nL1,P2,RSY,LinStatic,,Bottom,-200,100,0,0,0,3000\n"
SHARED = """\
q_a = "6 ksf"
mu = 0.4
h = "5 ft"
f_c = "5 ksi"
bar_x = "#11"
s_x = "9 in"
bar_top = "#11"
s_top = "12 in"
hooked = true
"""
MAT = f'{SHARED}[Mat]\npiers = "P1, P2"\nL_x = "12 ft"\nL_y = "60 ft"\n'  # it weighs 540 kip
APART = f'{SHARED}L_x = "20 ft"\nL_y = "26 ft"\n[F1]\npiers = "P1"\n'


def foundation(footings=MAT, lines="", forces=SPECTRUM, files=None, **more):
    files = {"inputs/footings.toml": footings} | (files or {})
    return check("foundation", lines=f"S_DS = 1\nrho = 1\n{lines}", forces=HEAD + DEAD + forces, files=files, **more)


@pytest.fixture(scope="module")
def mat():
    return foundation(lines='```\n\n```drawing foundation_plan\nnumber = "S-1"\nfoundation = s')


def test_the_axial_forces_of_coupled_piers_are_summed_as_a_couple(mat):
    assert not mat.failed | mat.warned
    # M = 0.7 x (2 x 3000 + 200 x 28 + 200 x 5) = 8820 against 0.6 x 1740 x 30
    assert mat.ratio("soil[Mat].overturning_y") == near(8820 / 31320)
    assert mat.ratio("soil[Mat].sliding") == near(140 / (0.4 * 1044))
    assert mat.ratio("soil[Mat].bearing") == near((1.14 * 1740 / 720 + 8820 / 7200) / 6)


def test_a_spectrum_gives_what_the_same_forces_give_with_their_signs(mat):
    signed = foundation(forces=STATIC)
    assert signed.checks == mat.checks
    assert [signed.ratio(name) or 0 for name in mat.checks] == near([mat.ratio(name) or 0 for name in mat.checks])


def test_the_shear_between_the_piers_is_found_by_statics(mat):
    # 1.4D + E: the net pressure is 2.333 + 0.05833 y ksf. The face at y = -4 ft bears down and that at 4 ft pulls up,
    # so the cut is d = 4.574 ft from the second: 12 x 30.574 x 3.1916 = 1170.95 kip of soil, less 1040 of pier.
    shear = mat.ratio("concrete[Mat].y.shear.strength") * mat("concrete[Mat].y.phiV_n", "kip")
    assert shear == near(130.95)


def test_the_plan_has_the_piers_and_the_bars(mat):
    drawing = render_drawing(exhibits(mat.results)[-1], mat.results, with_dxf=False)
    assert all(text in drawing.picture.svg for text in ("PIER P2", "#11 @ 9", "HOOKED"))


def test_the_figure_shows_the_load_with_the_greatest_pressure():
    lines = "L_x = 10 ft\nL_y = 8 ft\nN = 200 kip\nM_x = [0, 500] * 1 kip-ft\nM_y = [0, -600] * 1 kip-ft"
    results = run(f'```figure soil_pressure\ncaption = "Soil"\n{lines}\n```\n')
    svg = render_figure(exhibits(results)[-1], results.context).svg
    assert "25.00 ksf" in svg  # 3 x 200 / (8 x 2 x 1.5)
    assert "30% of the base" in svg


def test_a_pier_on_its_own_footing_is_pulled_up_with_either_moment():
    done = foundation(f'{APART}[F2]\npiers = ["p2"]\nq_at = "8 ksf"\nlayers = 2\nstirrup = "#5"\ns_v = "2 ft"\n')
    # 0.7 x (3000 + 500) against (0.6 x (600 + 390) - 140) x 13
    assert [done.ratio(f"soil[{name}].overturning_y") for name in ("F1", "F2")] == near([2450 / 5902] * 2)


def test_every_pier_stands_on_a_footing_or_is_listed_and_a_special_one_needs_top_bars():
    plain = APART.replace('bar_top = "#11"\ns_top = "12 in"\n', "")
    missing = foundation(plain.replace("26 ft", "40 ft"), aci="ACI 318M-25")
    assert {"supported", "concrete[F1].top_bars"} <= missing.failed
    assert "other_loads" in missing.warned  # it reaches under P2
    listed = foundation(plain, 'exclude = "P2"\nwall_type = "ordinary"', aci="ACI 318-14")
    assert not {"supported", "concrete[F1].top_bars"} & listed.failed
    assert "The foundation of P2" in listed.unchecked


def test_the_reduction_of_overturning_leaves_the_shear_and_a_spectrum_gets_the_smaller_one():
    done = foundation(lines="reduction = 0.25", edits=[("[0, 1, -1, 1, -1]", "[0, 1.3, -1.3, 1.3, -1.3]")])
    assert done.ratio("soil[Mat].overturning_y") == near(0.7 * (0.75 * 11600 + 1000) / 31320)
    assert done.failed == {"reduction"}
    assert done.warned == {"redundancy"}  # the strength combinations have 1.3, and the soil's have 1


@pytest.mark.parametrize(
    ("footings", "message", "line"),
    [
        (MAT.replace("mu =", "nu ="), "takes no nu", 2),
        (MAT.replace("P1, P2", "P1, P9"), "no pier of the building", 10),
        (MAT.replace("60 ft", "40 ft"), "does not reach", 10),
        (MAT.replace('L_y = "60 ft"', ""), "needs L_x and L_y", 10),
        (f'{APART}[F2]\npiers = "P1"\n', "two footings are under P1", 14),
        (f'{APART}[F2]\npiers = "P2"\nL_y = "32 ft"\n', "overlap", 14),
    ],
)
def test_a_bad_file_is_refused_at_its_line(footings, message, line):
    with pytest.raises(InputError, match=message) as caught:
        foundation(footings)
    assert str(caught.value.source) == f"inputs/footings.toml:{line}"


def test_forces_that_are_not_made_from_load_cases_are_refused():
    with pytest.raises(InputError, match="combined from load cases"):
        foundation(lines="forces = materials")


def test_the_walls_list_the_foundation_unless_a_block_checks_it():
    one_story = {"edits": [("L1..L6", "L1")], "beams": {"L1": FRAME}, "forces": export(stories=("L1",))}
    assert "no block uses building/foundation" in check("walls", **one_story).unchecked
    block = "```\n\n```calc f use building/foundation\nstructure = core\nS_DS = 1\nrho = 1"
    both = check("walls", lines=block, files={"inputs/footings.toml": MAT}, **one_story)
    assert "foundation" not in both.unchecked


def test_the_examples_of_the_guide():
    page = "docs/guides/foundations.md"
    assert not foundation(*blocks(page, "toml")).failed
    results = run(blocks(page, "markdown")[1], None, '[codes]\naci = "ACI 318-19"')
    assert (results.passed, results.notices) == (True, ())


def test_a_model_that_defines_its_combinations_needs_no_table_of_factors(mat):
    model = (
        '$ PROGRAM INFORMATION\n  PROGRAM "ETABS" VERSION "22.0.0"\n$ CONTROLS\n  UNITS "KIP" "FT" "F"\n'
        '$ STORIES - IN SEQUENCE FROM TOP\n  STORY "L1" HEIGHT 12\n  STORY "Base" ELEV 0\n'
        '$ LOAD PATTERNS\n  LOADPATTERN "Dead" TYPE "Dead" SELFWEIGHT 1\n'
        '$ LOAD CASES\n  LOADCASE "Dead" TYPE "Linear Static"\n  LOADCASE "Dead" LOADPAT "Dead" SF 1\n'
        '  LOADCASE "RSY" TYPE "Response Spectrum"\n  LOADCASE "RSY" ACCEL "U2" FUNC "F" SF 1\n$ LOAD COMBINATIONS\n'
    )
    for name, dead in (("U1", 1.4), ("U2", 0.7)):
        terms = ('TYPE "Linear Add"', f'LOADCASE "Dead" SF {dead}', 'LOADCASE "RSY" SF 1')
        model += "".join(f'  COMBO "{name}" {term}\n' for term in terms)
    edits = [('"forces.csv"', '"forces.csv", "model.e2k"'), (', factors, D="Dead", E_y="RSY"', "")]
    own = foundation(edits=edits, files={"model.e2k": model + "  END\n$ END OF MODEL FILE\n"})
    assert [own.ratio(name) or 0 for name in mat.checks] == near([mat.ratio(name) or 0 for name in mat.checks])
