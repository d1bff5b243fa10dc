import pint
import pytest

from calcpkg.units.registry import LEVEL, UNIT_NAMES, parse_unit

# Where pint's name for the same unit differs from ours.
PINT_NAMES = {
    "lb": "lbf",
    "tonf": "force_metric_ton",
    "g": "standard_gravity",
    "degC": "delta_degC",
    "degF": "delta_degF",
    "psf": "lbf / ft**2",
    "ksf": "kip / ft**2",
    "plf": "lbf / ft",
    "klf": "kip / ft",
    "pcf": "lbf / ft**3",
    "kcf": "kip / ft**3",
    "pci": "lbf / inch**3",
    "acre": "43560 * ft**2",  # pint's is of survey feet
    "lbm": "pound",
    "rpm": "1 / minute",  # pint's is in radians
    "microstrain": "ppm",
    "tempC": "degC",
    "tempF": "degF",
    "tempK": "K",
}


def test_every_unit_has_the_size_and_dimension_that_pint_gives_it() -> None:
    peer = pint.UnitRegistry()
    for name in {name for word in UNIT_NAMES for name, _ in parse_unit(word).factors}:
        unit = parse_unit(name)
        if unit.dimension == LEVEL:
            assert 7 * unit.size + unit.offset == pytest.approx(peer.Quantity(7, PINT_NAMES[name]).m_as("K"), rel=1e-14)
            continue
        force, length, time, temperature = unit.dimension
        in_si = f"N**{force} * m**{length} * s**{time} * K**{temperature}"
        assert unit.size == pytest.approx(peer.Quantity(PINT_NAMES.get(name, name)).m_as(in_si), rel=1e-14), name
