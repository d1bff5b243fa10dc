"""The rules of each edition, and what the engine refuses. The values are worked by hand."""

import numpy as np
import pytest
from pytest import approx

from calcpkg.section import Section, SectionError
from tests.section.samples import COLUMN_BARS, SQUARE, column


def metric_beam(**changes):
    """300 by 500 mm, with 1500 mm² at a depth of 450."""
    options = {"f_c": 35, "f_y": 420, "code": "ACI 318M-19"} | changes
    return Section([[(-150, 0), (150, 0), (150, 500), (-150, 500)]], [(0, 50, 1500)], **options)


@pytest.mark.parametrize(("f_c", "beta_1"), [(3, 0.85), (4, 0.85), (6.5, 0.725), (8, 0.65), (12, 0.65)])
def test_the_stress_block_in_inch_pound_units(f_c, beta_1):
    assert column(f_c=f_c).state(10).a == approx(10 * beta_1)


@pytest.mark.parametrize(("f_c", "beta_1"), [(28, 0.85), (35, 0.80), (54.6, 0.66), (55, 0.65)])
def test_the_stress_block_in_metric_units(f_c, beta_1):
    assert metric_beam(f_c=f_c).state(100).a == approx(100 * beta_1)


@pytest.mark.parametrize(("strength", "f_s", "phi"), [("nominal", 420, 1), ("design", 420, 0.9), ("probable", 525, 1)])
def test_a_metric_beam_has_its_textbook_strength(strength, f_s, phi):
    a = 1500 * f_s / (0.85 * 35 * 300)
    found = metric_beam().capacity(0, strength=strength)
    assert (found.M[0], found.c[0], found.phi[0]) == approx((phi * 1500 * f_s * (450 - a / 2), a / 0.8, phi))


def test_metric_steel_has_its_own_modulus():
    assert metric_beam().state("balanced").c == approx(450 * 0.003 / (0.003 + 420 / 200_000))


@pytest.mark.parametrize(("code", "limit"), [("ACI 318-14", 0.005), ("ACI 318-19", 80 / 29_000 + 0.003)])
@pytest.mark.parametrize(("ties", "least"), [("tied", 0.65), ("spiral", 0.75)])
def test_phi_rises_to_the_editions_strain_limit(code, limit, ties, least):
    section = column(f_y=80, code=code, ties=ties)
    halfway = 13.5 * 0.003 / (0.003 + (80 / 29_000 + limit) / 2)
    assert section.state("tension_controlled").eps_t == approx(limit)
    assert (section.state("balanced").phi, section.state(halfway).phi) == approx((least, (least + 0.9) / 2))


@pytest.mark.parametrize(("ties", "factor"), [("tied", 0.65 * 0.80), ("spiral", 0.75 * 0.85)])
def test_grade_100_counts_as_80_in_the_axial_cap(ties, factor):
    section, P_o = column(f_y=100, ties=ties), 0.85 * 5 * 248 + 80 * 8
    assert section.state("max_compression").P_n == approx(P_o)
    check = section.check([factor * P_o, 1.1 * factor * P_o, -720], [10, 10, 0])
    assert check.ratio == approx([1, 1.1, 1])
    assert np.isnan(check.moment_ratio[1])


def test_no_load_has_a_ratio_of_zero_and_no_loads_have_none():
    check = column().check(0)
    assert (check.ratio[0], check.moment_ratio[0], check.states[0]) == (0, 0, 0)
    assert column().check([], [], []).ratio.shape == column().capacity([]).M.shape == (0,)


def test_an_outline_may_be_closed_clockwise_or_in_touching_pieces():
    halves = [[(-8, -8), (0, -8), (0, 8), (-8, 8), (-8, -8)], [(0, 8), (8, 8), (8, 8), (8, -8), (0, -8)]]
    assert column(solids=halves).state("balanced").Mx * 0.65 / 12 == approx(250.77, abs=0.005)  # StructurePoint


def test_an_opening_on_a_face_moves_the_extreme_fiber():
    taller = [(-8, -8), (8, -8), (8, 12), (-8, 12)]
    section = column(solids=[taller], openings=[[(-8, 8), (8, 8), (8, 12), (-8, 12)]])
    assert section.state("balanced").Mx * 0.65 / 12 == approx(250.77, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"solids": [[(-8, -8), (8, 8), (8, -8), (-8, 8)]]}, r"crosses itself at \(0, 0\).* vertex 1 .* vertex 3"),
        ({"solids": [SQUARE, np.add(SQUARE, 10)]}, r"solid 2 overlaps solid 1 near its vertex 1 \(2, 2\)"),
        ({"solids": [[(0, 0), (1, 1), (2, 2)]]}, "solid 1 has no area"),
        ({"solids": [[(0, 0), (9, 0), (9, np.nan)]]}, "vertex 3 of solid 1 has a number"),
        ({"solids": []}, "at least one solid"),
        ({"openings": [[(0, 0), (2, 0), (1, 9)]]}, r"opening 1 reaches outside the concrete at vertex 3 \(1, 9\)"),
        ({"openings": [[(0, 0), (2, 0), (1, 2)]] * 2}, "opening 2 overlaps opening 1"),
        ({"openings": [SQUARE]}, "leave no concrete"),
        ({"bars": []}, "one or more"),
        ({"bars": [(0, 8, 1)]}, "bar 1 at .* outside"),
        ({"bars": [*COLUMN_BARS, (0, 0, -1)]}, "bar 9 .* has an area of -1"),
        ({"bars": [(0, 0, 645)]}, "have an area of 645"),
        ({"f_c": 5000}, "f_c = 5000 ksi cannot be right"),
        ({"f_y": 420}, "f_y = 420 ksi cannot be right"),
        ({"ties": "hoops"}, "use one of tied, spiral"),
    ],
)
def test_a_section_that_cannot_be_built_is_refused(changes, words):
    with pytest.raises(SectionError, match=words):
        column(**changes)


def test_a_load_that_cannot_be_checked_is_refused():
    with pytest.raises(SectionError, match="load 2 is empty"):
        column().ratio([1, np.nan])
    with pytest.raises(SectionError, match="load 1 has both Mx and My"):
        column().ratio(1, 1, 1, axis="level")
