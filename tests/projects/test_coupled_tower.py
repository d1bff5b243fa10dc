"""The tower that users copy."""

import pytest

from tests.support import shipped, value


@pytest.fixture(scope="module")
def tower():
    return shipped("coupled_tower")


def test_every_check_passes_and_nothing_is_warned_of(tower):
    assert [name for name, check in tower.checks.items() if check.status != "ok"] == []
    assert [str(notice) for notice in tower.notices] == []


def test_every_pier_and_beam_of_every_story_is_checked(tower):
    names = list(tower.checks)
    assert sum(name.endswith("].flexure.strength") for name in names) == 80
    assert sum(name.startswith("coupling.") and name.endswith("].shear") for name in names) == 80
    assert sum(name.endswith("].rotation") for name in names) == 80


def test_the_piers_are_checked_over_their_height_and_tied_to_the_base_shear(tower):
    assert value(tower, "piers.base.continuous") == [True] * 4
    assert sum(name.endswith("].extension") for name in tower.checks) == 12  # three changes of design in each pier
    assert {name.split(".")[1] for name in tower.checks if name.startswith("design_forces.")} == {"X", "Y"}


def test_the_base_shear_is_that_found_by_hand(tower):
    # S_DS = 1.0 and S_D1 = 0.5. At C_u T_a = 1.4 x 0.02 x 204^0.75 = 1.511 s the spectrum gives 0.0414, under 0.044.
    weight, shear = value(tower, "weight.W", "kip"), value(tower, "x.V_E", "kip")
    assert shear == pytest.approx(0.044 * weight)


def test_the_two_modes_of_one_period_lie_along_the_axes(tower):
    modes = tower.values["frame.modes"].value
    x, y, periods = (modes.field(name).si[:2] for name in ("mass_x", "mass_y", "T"))
    assert periods[0] == pytest.approx(periods[1])  # the core is square
    assert (x[1], y[0]) == (0, 0)
    assert x[0] == pytest.approx(y[1])


def test_the_check_models_forces_are_tied_by_its_story_shears(tower):
    for direction in "xy":
        found = value(tower, f"design_forces.{direction.upper()}.V_E", "kip")
        assert found == pytest.approx(value(tower, "loads.rho") * value(tower, f"{direction}.V_E", "kip"))


def test_every_floor_is_checked_along_both_axes_with_the_increase_for_torsion(tower):
    assert sum(name.startswith("diaphragms.") and name.endswith(".collector.tension") for name in tower.checks) == 40
    minimum = 0.2 * value(tower, "weight.w_x", "kip")[0]  # S_DS = 1.0
    assert value(tower, "diaphragms.x.F_j", "kip")[0] == pytest.approx(1.25 * minimum)
