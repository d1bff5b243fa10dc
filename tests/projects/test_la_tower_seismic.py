"""la_tower's seismic force, against the UCSD report and a hand check of what that report leaves out."""

import pytest

from tests.support import shipped, value


@pytest.fixture(scope="module")
def tower():
    return shipped("la_tower")


def test_published_values_are_reproduced(tower):
    assert [value(tower, name) for name in ("S_DS", "S_D1")] == pytest.approx([1.3107, 0.7933], abs=5e-5)
    assert [value(tower, name, "s") for name in ("T_0", "T_s", "elf.T")] == pytest.approx(
        [0.121, 0.605, 1.399], abs=5e-4
    )
    assert value(tower, "elf.C_sT") == pytest.approx(0.0945, abs=5e-5)
    assert value(tower, "modal.k_used") == pytest.approx([1.86, 1.71], abs=5e-3)


def test_the_missing_increase_for_site_class_d_is_found(tower):
    check = tower.checks["modal.scaling"]
    assert (check.status, round(check.ratio, 2)) == ("known", 1.50)
    assert (round(check.demand.to("kip")), round(check.capacity.to("kip"))) == (4211, 2807)


def test_the_height_above_160_ft_is_found(tower):
    check = tower.checks["system.height"]
    assert (check.status, check.ratio) == ("known", pytest.approx(184 / 160))
