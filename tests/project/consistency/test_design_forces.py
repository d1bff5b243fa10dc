"""The piers' forces against the required base shear. The numbers are worked in exports.py."""

import pytest

from tests.project.consistency.exports import (
    CHAPTER,
    TOML,
    check,
    failed,
    forces,
    properties,
    reactions,
    unchecked,
    warned,
)
from tests.support import run, value

SHORT = {"design_forces.Y.base_shear"}
MODAL = "\n```calc y use asce7/modal_scaling\nV_t = 400 kip\nmass = 0.95\n```\n"
SCALED = "E_y=[1, -1, 1, -1]", "E_y=[1.5, -1.5, 1.5, -1.5]"


@pytest.mark.parametrize("export", [forces(), forces() + properties(), forces() + properties() + reactions(600)])
def test_a_sound_project_prints_the_comparison_and_gets_no_warning(export):
    results = check(export)
    assert value(results, "design_forces.Y.V_E", "kip") == pytest.approx(600)
    assert not failed(results)
    assert not results.notices


def test_forces_in_units_of_g_fail():
    assert failed(check(forces(1 / 386))) == SHORT
    assert failed(check(forces(1 / 386) + properties())) == SHORT
    assert failed(check(forces(1 / 386) + properties(), "calc y use", "calc use")) == SHORT


def test_a_scale_factor_that_was_found_must_be_applied():
    assert failed(check(forces(2 / 3), after=MODAL)) == SHORT


@pytest.mark.parametrize(
    "edits",
    [
        SCALED,
        ("forces = combine(cases,", "forces = combine(add_columns(cases, V_y=1.5 * cases.V_y, M_x=1.5 * cases.M_x),"),
        ("V_uy = V_y", "V_uy = 1.5 * V_y", "M_ux = M_x", "M_ux = 1.5 * M_x"),
    ],
)
def test_the_factor_may_be_applied_anywhere_on_the_way(edits):
    results = check(forces(2 / 3), *edits, after=MODAL)
    assert value(results, "design_forces.Y.k") == pytest.approx(1.5)
    assert not failed(results)


@pytest.mark.parametrize(
    "edits",
    [("V_uy = V_y", "V_uy = 1.5 * V_y"), ("combine(cases,", "combine(add_columns(cases, V_y=1.5 * cases.V_y),")],
)
def test_the_factor_must_reach_the_moments_too(edits):
    assert failed(check(forces(2 / 3), *edits, after=MODAL)) == SHORT


def test_right_base_reactions_do_not_excuse_wrong_pier_forces():
    assert warned(check(forces(1 / 386) + properties() + reactions(600))) == {"piers_carry_little"}
    for tables in (properties(), ""):
        assert warned(check(forces(0.2) + tables + reactions(600))) == {"piers_carry_little"}
    results = check(forces(0.2) + properties(piers=("P1", "P2", "P3")) + reactions(600))  # P3 may carry the rest
    assert not results.notices
    assert "carry 20.0% of the base shear" in unchecked(results)


def test_the_factor_must_reach_every_schedule():
    block = CHAPTER[CHAPTER.index("```calc piers") :]
    upper = block.replace("piers use pier for members", 'upper use pier for filter(members, story=["L2", "L3"])')
    edits = "for members", 'for filter(members, story="L1")', "V_uy = V_y", "V_uy = 1.5 * V_y"
    edits += "M_ux = M_x", "M_ux = 1.5 * M_x"
    assert failed(check(forces(2 / 3), *edits, after=upper + MODAL)) == SHORT


def test_the_forces_must_include_the_redundancy_factor():
    after = '\n```calc r use asce7/redundancy\nSDC = "D"\n```\n'
    assert failed(check(forces() + reactions(600), after=after)) == SHORT
    assert not failed(check(forces(1.3) + reactions(780), after=after))


def test_base_reactions_decide_whether_a_shortfall_is_the_analysis_or_the_export():
    assert failed(check(forces(0.85) + reactions(510))) == SHORT
    results = check(forces(0.85) + reactions(600))  # other members carry 90 kip
    assert not failed(results)
    assert not results.notices


def test_without_them_a_shortfall_warns_and_a_small_one_is_listed():
    results = check(forces(0.85))
    assert (failed(results), warned(results)) == (set(), {"base_shear_not_reached"})
    assert "510 kip" in results.notices[0].message.replace("\u00a0", " ")
    results = check(forces(0.95))
    assert not results.notices
    assert "95% of the" in unchecked(results)


def test_a_project_may_check_some_piers_of_a_whole_export():
    results = check(forces(), "combine(cases,", 'combine(filter(cases, pier="P1"),', '["P1", "P2"]', '["P1"]')
    assert value(results, "design_forces.Y.V_E", "kip") == pytest.approx(600)
    assert not results.notices


def test_a_direction_in_which_the_export_has_no_walls_is_listed():
    results = check(forces() + properties(), "calc y use", "calc x use")
    assert (failed(results), warned(results)) == (set(), set())
    assert "along X" in unchecked(results)


def test_an_exports_own_combinations_are_compared_too():
    def own(scale):
        return forces(scale, kind="Combination,", name="LC1") + properties()

    edits = 'combine(cases, factors, D="Dead", E_y="RSY")', "combine(cases)"
    assert not check(own(1), *edits).notices
    assert warned(check(own(0.5), *edits)) == {"base_shear_not_reached"}


@pytest.mark.parametrize(("V", "warns"), [(300, False), (0.8, True)])
def test_a_typed_shear_is_held_against_the_weight_on_the_wall(V, warns):
    wall = f"""
```calc W1 use aci318/wall
section = section(shape="rectangle", length=20 ft, thickness=16 in, f_c=5 ksi, f_y=60 ksi, cover=1.5 in,
                  horizontal_bar=#5, web_bar=#6, web_spacing=12 in)
P_u = [600 kip, 400 kip]
M_ux = [{28 * V} kip-ft, -{28 * V} kip-ft]
V_uy = [{V} kip, -{V} kip]
h_w = 36 ft
h_u = 11 ft
horizontal_spacing = 10 in
```
"""
    results = run(CHAPTER[: CHAPTER.index("```calc\n")] + wall, toml=TOML)
    assert ("implausible_shear" in warned(results)) == warns
    assert "no load cases" in unchecked(results)


BUILDING = """
length_unit = "ft"
stories = [{ name = "L1..L3", height = 12, floor = "typical" }]
floors.typical = { outline = [[0, 0], [60, 60]], slab = "8 in", superimposed = "20 psf", live = "40 psf" }
piers.P1 = { shape = "rectangle", length = 20, thickness = "16 in", at = [5, 20] }
piers.P2 = { like = "P1", at = [50, 20] }
piers.P3 = { like = "P1", rotate = 90, at = [20, 5] }
"""


@pytest.mark.parametrize(("scale", "fails"), [(0.85, SHORT), (0.95, set())])
def test_an_export_with_every_pier_of_the_building_is_whole(scale, fails):
    export = forces(scale * 2 / 3, piers=("P1", "P2", "P3"))
    after, files = "\n```calc\nb = read_building(building)\n```\n", {"inputs/building.toml": BUILDING}
    results = check(export, '["P1", "P2"]', '["P1", "P2", "P3"]', after=after, files=files)
    assert failed(results) == fails
    assert ("base_shear_not_reached" in warned(results)) == (not fails)
