"""What a wall's report shows of its decisions, and the inputs by which another sheet steers a leg."""

import pytest

from calcpkg.language.steps import Assigned, Branch
from calcpkg.project.results import SheetRun
from tests.sheet_support import near, runner
from tests.sheets.walls.support import ENDS, T, shape, wall

RECTANGLE = shape("rectangle", ENDS)
LOADS = "P_u = 900 kip; M_u = [9000, -9000] * 1 kip-ft; h_w = 120 ft; h_u = 9.5 ft"
plane = runner("wall_plane", f"{RECTANGLE}; {LOADS}; V_u = 200 kip; n_s = 12; bar_t = #5; s_t = 8 in")
edge = runner("wall_boundary", f'{RECTANGLE}; {LOADS}; side = "+y"; l_be = 28 in; rho_be = 0.03; delta_u = 24 in')


def printed(parts):
    for part in parts:
        yield from printed(part.parts) if isinstance(part, SheetRun) else [part]


def steps(run, kind):
    return [part for part in printed(run.results.chapters[0].parts) if isinstance(part, kind)]


def test_the_decisions_print():
    run = wall("P_u = [2500, 800, 4000] * 1 kip; M_ux = 12000 kip-ft; V_uy = 300 kip; seismic = [true, true, false]")
    lines = {line.name.removeprefix("s.") for line in steps(run, Assigned)}
    decisions = "flexure.M_ux_rev y.level y.demand.counts y.demand.V_e y.N_u y.shear.exempt"
    assert {*decisions.split(), "y.positive.counts", "y.negative.required", "special_ends"} <= lines
    # The gravity load of 4000 kip is neither reversed nor amplified, and does not set the neutral axis.
    assert run("flexure.M_ux_rev", "kip-ft") == near([-12000, -12000, 12000])
    assert run("y.demand.V_e", "kip") == near([900, 900, 300])
    assert run("y.negative.P_max", "kip") == near(2500)


@pytest.mark.parametrize(
    ("changes", "aci"), [("", "318-19"), (f"{T}; z = 60 ft; delta_uy =; confined = true", "318-14")], ids=["base", "T"]
)
def test_every_printed_line_is_described(changes, aci):
    lines = steps(wall(changes, aci), Assigned | Branch)
    assert [line.source.text for line in lines if "/wall_" in line.source.file and not line.remark.description] == []


def test_a_leg_with_its_own_share_of_the_shear():
    run = plane("V_share = [-50, 40] * 1 kip; Omega_v = 3")
    assert run("V_ew", "kip") == near([150, 120])
    assert run("a", "in") == near(9000 * 12 / 200)  # the hinge height goes by the shear of the whole section


def test_a_share_that_comes_from_torsion_needs_no_moment():
    assert not plane("V_share = 200 kip; V_u = 0 kip; M_u = 0 kip-ft").warned
    assert plane("M_u = 0 kip-ft").warned == {"small_moment"}


def test_an_overstrength_that_another_sheet_handed_up_is_not_listed_as_unchecked():
    story = "z = 60 ft; Omega_vy = 1.6"
    assert "overstrength" in wall(story).unchecked
    assert "overstrength" not in wall(f"{story}; stacked = true").unchecked


def test_a_shared_upper_limit_is_left_to_the_sheet_that_shares_it():
    alone, shared = plane(), plane("shared = true")
    assert alone.checks - shared.checks == {"shear.wall_limit"}
    assert "18.10.4.4" not in shared.unchecked


def test_a_leg_that_ends_outside_the_boundary_element_needs_none():
    # The limiting depth is 240 / (900 x 24 / 1440) = 16 in. With c under 48 in, the element must cover c / 2.
    c = edge()("c", "in")
    assert 16 < c < 48
    assert edge(f"setback = {0.49 * c} in")("required")
    assert not edge(f"setback = {0.51 * c} in")("required")
