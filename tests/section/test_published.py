"""Strengths that others have published. Moments are in kip-ft."""

import numpy as np
import pytest
from pytest import approx

from calcpkg.section import Section
from tests.section.samples import column, elevator_core
from tests.support import shipped, value


def test_tied_column_has_structurepoints_control_points():
    points = column().control_points("+y").values()
    P = [997.1, 797.7, 622.3, 421.9, 270.9, 171.6, 0, -432]
    assert [point.phi * point.P_n for point in points] == approx(P, abs=0.051)
    M = [169.86, 220.05, 250.77, 286.75, 213.91, 0]
    assert [point.phi * point.Mx / 12 for point in points][2:] == approx(M, abs=0.0051)


def test_structurepoints_biaxial_point_is_on_the_surface():
    bars = [(x, y, 0.79) for x in (-5.5, 5.5) for y in (-7.5, -2.5, 2.5, 7.5)] + [(0, -7.5, 0.79), (0, 7.5, 0.79)]
    section = Section([[(-8, -10), (8, -10), (8, 10), (-8, 10)]], bars, f_c=6, f_y=60)
    check = section.check(283.72, 214.29 * 12, 133.83 * 12)
    assert (check.ratio[0], check.moment_ratio[0]) == approx((1, 1), abs=5e-4)


@pytest.mark.parametrize("axis", ["free", "level"])
def test_csi_wall_001_has_its_ratio(axis):
    bars = [(0, 30 - depth, area) for depth, area in zip((2, 16, 30, 44, 58), (2, 0.4, 0.4, 0.4, 2), strict=True)]
    section = Section([[(-6, -30), (6, -30), (6, 30), (-6, 30)]], bars, f_c=4, f_y=60, code="ACI 318-14")
    assert section.ratio(735, 1504 * 12, axis=axis)[0] == approx(1.007, abs=5e-4)


@pytest.mark.parametrize(("side", "sign"), [("+y", 1), ("-y", -1)])
def test_elevator_core_has_spcolumns_control_points(side, sign):
    points = elevator_core().control_points(side).values()
    P = [27546.5, 22037.2, 19649.0, 16070.9, 10830.7, 10582.1, 0, -1473.1]
    M = [0, 45554.40, 58973.67, 69161.98, 70187.57, 87591.84, 13323.82, 0]
    assert [point.phi * point.P_n for point in points] == approx(P, rel=1e-4)
    assert [sign * point.phi * point.Mx / 12 for point in points] == approx(M, rel=1e-4)
    assert [point.c for point in points] == approx([702.44, 256.29, 218, 162.10, 129.02, 81.75, 3.67, 0], abs=0.005)


def test_elevator_core_has_spcolumns_gross_properties():
    gross = elevator_core().properties
    assert (gross.area, gross.I_x, gross.I_y, gross.I_xy) == approx((8016, 4.10572e7, 1.16024e7, 0), rel=1e-5)


def test_hand_calculation_is_table_5_of_the_spcolumn_example():
    state = elevator_core().state("balanced")
    assert state.layers.count.tolist() == [8, 8, 4, 4, 4, 4, 4, 8, 8, 4, 4, 4, 4, 4, 8, 8]
    compression = [136.2, 136.2, 68.1, 66.4, 53.1, 39.7, 26.3, 38.5, 25.1]
    tension = [0.8, 14.2, 27.6, 41.0, 54.3, 135.4, 148.8]
    assert state.layers.force == approx(np.concatenate([compression, np.negative(tension)]), abs=0.051)
    assert state.layers.moment[[0, 8, 15]] / 12 == approx([1225.37, -8.37, 1339.20], abs=0.0051)
    assert (state.a, state.A_c, state.d_c, state.C_c) == approx((96.77, 3234.37, 36.43, 16495.27), abs=0.0051)
    assert state.M_c / 12 == approx(101127.10, abs=0.01)


def test_the_project_agrees_with_every_published_value():
    results = shipped("elevator_core")
    assert value(results, "tension.phiM_n", "kip-ft") == approx(87591.84, rel=1e-4)
    assert value(results, "zero.layers").columns["f_s"].to("ksi")[8] == approx(41.5, abs=0.05)  # misprinted 51.5
    assert not results.notices
