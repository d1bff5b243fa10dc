"""The tower that users copy."""

import pytest

from calcpkg.project.load import run_project
from tests.support import ROOT, value


@pytest.fixture(scope="module")
def tower():
    return run_project(ROOT / "projects" / "coupled_tower")


def test_every_check_passes_and_nothing_is_warned_of(tower):
    assert [name for name, check in tower.checks.items() if check.status != "ok"] == []
    assert [str(notice) for notice in tower.notices] == []


def test_every_pier_and_beam_of_every_story_is_checked(tower):
    names = list(tower.checks)
    assert sum(name.endswith("].flexure.strength") for name in names) == 80
    assert sum(name.startswith("coupling[") and name.endswith("].shear") for name in names) == 80
    assert sum(name.endswith("].rotation") for name in names) == 80


def test_the_base_shear_is_that_found_by_hand(tower):
    # S_DS = 1.0 and S_D1 = 0.5. At C_u T_a = 1.4 x 0.02 x 204^0.75 = 1.511 s the spectrum gives 0.0414, under 0.044.
    weight, shear = value(tower, "weight.W", "kip"), value(tower, "x.V_E", "kip")
    assert shear == pytest.approx(0.044 * weight)
