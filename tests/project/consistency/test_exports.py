"""Faults of an export, and of the way from it to the checks. The sound project is in exports.py."""

import pytest

from tests.project.consistency.exports import check, forces, properties, unchecked, warned
from tests.support import run_calc

STATIC = {"kind": "LinStatic,"}


def test_an_export_with_only_the_top_of_each_pier_warns():
    assert warned(check(forces(keep=lambda row: "Top" in row))) == {"missing_end"}
    assert warned(check(forces(), "combine(cases,", 'combine(filter(cases, location="Top"),')) == {"missing_end"}


def test_an_export_with_only_the_bottom_is_listed():
    results = check(forces(keep=lambda row: "Bottom" in row))
    assert not results.notices
    assert "has only Bottom" in unchecked(results)


@pytest.mark.parametrize("absent", ["L1,", "L2,", "L2,P1"])
@pytest.mark.parametrize("more", ["", properties()])
def test_a_missing_story_warns(absent, more):
    assert "missing_stories" in warned(check(forces(keep=lambda row: not row.startswith(absent)) + more))


def test_a_missing_top_story_warns_only_if_the_model_has_piers_there():
    export = forces(keep=lambda row: not row.startswith("L3"))
    assert warned(check(export + properties())) == {"missing_stories"}
    results = check(export)
    assert not results.notices
    assert "Any piers at L3" in unchecked(results)


def test_piers_that_were_not_exported_are_listed():
    results = check(forces() + properties(piers=("P1", "P2", "P9")))
    assert not results.notices
    assert "P9 at L3" in unchecked(results)


@pytest.mark.parametrize("kind", [{}, STATIC])
@pytest.mark.parametrize("more", ["", properties()])
@pytest.mark.parametrize("moments", [1 / 12, 12])
def test_moments_in_the_wrong_unit_break_statics(kind, more, moments):
    assert not check(forces(**kind) + more, '"+y")', '"+y", spectrum=[])').notices
    results = check(forces(moments=moments, **kind) + more, '"+y")', '"+y", spectrum=[])')
    assert warned(results) == {"broken_statics"}


def test_the_warning_gives_the_height_that_the_forces_fit():
    (notice,) = check(forces(moments=1 / 12, **STATIC) + properties(), '"+y")', '"+y", spectrum=[])').notices
    assert "fit a member 12 in long" in notice.message.replace("\u00a0", " ")  # a twelfth of 12 ft


@pytest.mark.parametrize(
    ("sizes", "warns"), [({"thickness": 10}, True), ({"length": 200}, True), ({"length": 232}, False)]
)
def test_sizes_that_differ_from_the_models_warn(sizes, warns):
    assert warned(check(forces() + properties(**sizes))) == ({"size_differs_from_model"} if warns else set())


def test_a_pier_of_several_legs_is_compared_by_its_area():
    edits = 'shape="rectangle",', 'shape="L", width=120 in,'  # (240 + 104) × 16 = 5504 in², or 240 by 22.9 in
    assert not check(forces() + properties(thickness=23.5), *edits).notices
    assert warned(check(forces() + properties(thickness=16), *edits)) == {"size_differs_from_model"}


TWO_WAYS = "E_y=[1, -1, 1, -1]", "E_y=[1, 0, 1, 0], E_x=[0, 1, 0, 1]"


def test_one_case_for_two_directions_warns():
    assert warned(check(forces(), *TWO_WAYS, 'E_y="RSY"', 'E_y="RSY", E_x="RSY"')) == {"case_used_twice"}


def test_a_copy_of_a_case_for_the_other_direction_warns():
    copy = forces(name="RSX", keep=lambda row: "RSX" in row).split("\n", 3)[3]
    assert warned(check(forces() + copy, *TWO_WAYS, 'E_y="RSY"', 'E_y="RSY", E_x="RSX"')) == {"case_used_twice"}


def test_a_case_that_is_named_as_another_load_warns():
    live = forces().replace("Dead", "Live")
    assert warned(check(live, 'D="Dead"', 'D="Live"')) == {"case_as_other_load"}
    both = forces() + "".join(row for row in live.splitlines(True) if "Live" in row)
    assert warned(check(both, 'D="Dead"', 'D="Live", ignore=["Dead"]')) == {"case_as_other_load", "dead_load_ignored"}
    assert not check(both, 'D="Dead"', 'D="Dead + Live"').notices


def test_a_spectrum_case_given_as_a_gravity_load_warns():
    assert "spectrum_as_other_load" in warned(check(forces(), 'D="Dead", E_y="RSY"', 'D="RSY", E_y="Dead"'))


@pytest.mark.parametrize(
    ("edits", "kind"),
    [
        (("M_ux = M_x", "M_ux = 0.8 * M_x"), "moment_left_out"),
        (("M_ux = M_x", "M_ux = M_y"), "moment_left_out"),
        (("for members", 'for filter(members, location="Top")'), "moment_left_out"),
        (("for members", 'for filter(members, combination="0.7*")'), "axial_force_left_out"),
        (("for members", 'for filter(members, story=["L2", "L3"])'), "member_not_checked"),
    ],
)
def test_forces_that_are_lost_on_the_way_to_the_sheet_warn(edits, kind):
    assert warned(check(forces(), *edits)) == {kind}


def test_a_planar_walls_weak_direction_is_listed_but_a_flanged_walls_warns():
    export = forces().replace(",300.0,0,0,0,", ",300.0,60,0,0,")
    results = check(export)
    assert not results.notices
    assert "shear in the weak direction of P1 at L1" in unchecked(results)
    assert "shear_left_out" in warned(check(export, 'shape="rectangle",', 'shape="L", width=120 in,'))


def test_what_is_left_out_by_name_is_listed():
    extra = forces(name="Wind", **STATIC, keep=lambda row: "Wind" in row).split("\n", 3)[3]
    edits = 'E_y="RSY"', 'E_y="RSY", ignore=["Wind"]', '"L3"])', '"L3"], exclude=["P2 at L3"])'
    results = check(forces() + extra, *edits)
    assert not results.notices
    assert "P2 at L3" in unchecked(results)
    assert "load cases Wind" in unchecked(results)


def test_a_case_that_is_scaled_for_the_piers_alone_warns():
    beams = "TABLE:  Spandrel Forces\nStory,Spandrel,Output Case,Case Type,Step Type,V2\n"
    beams += ",,,,,kip\nL1,S1,RSY,LinRespSpec,Max,90\n"
    lines = """
hide a = combine(etabs("p.csv", "pier forces", axis_2="+y"), table(combination=["E"], E=[1.5]),
                 E="RSY", ignore=["Dead"])
hide b = combine(etabs("s.csv", "spandrel forces"), table(combination=["E"], E=[{}]), E="RSY")
"""
    files = {"p.csv": forces(), "s.csv": beams}
    assert "unequal_factors" in warned(run_calc(lines.format(1), files))
    assert "unequal_factors" not in warned(run_calc(lines.format(1.5), files))
