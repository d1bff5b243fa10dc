"""ductile_coupled_wall, against the FEMA slides and hand calculations."""

import pytest

from tests.support import shipped, value


@pytest.fixture(scope="module")
def project():
    return shipped("ductile_coupled_wall")


def test_every_check_passes(project):
    assert {check.status for check in project.checks.values()} == {"ok"}


@pytest.mark.parametrize("direction", ["x", "y"])
def test_every_story_has_its_published_drift(project, direction):
    # Rounding two displacements and the drift itself leaves up to 0.013 of a percent.
    published = value(project, "stories").field(f"drift_{direction}").array("%")
    assert value(project, f"{direction}.drift", "%") == pytest.approx(published, abs=0.013)


def test_forces(project):
    assert value(project, "elf.V_used", "kip") == pytest.approx(2088.6)
    assert max(value(project, "demand.V_e", "kip")) == pytest.approx(1.5 * 1.8 * 576)
    # By hand: 0.75 (2 sqrt(8000) + 0.88 / (26 * 6) * 60,000) * 26 * 168
    assert value(project, "wall.phiV_n", "kip") == pytest.approx(1694.8, abs=0.1)
