"""From a building's description to the checks of its piers, with the building turned in plan."""

import pytest

from calcpkg.structure.legs import turn_point
from tests.sheets.building.pair import MATERIALS, WALL, schedule
from tests.sheets.model.towers import MODEL, run_tower

CHAPTER = """
```calc
core = structure(b, materials, piers=walls.schedule)
spectrum = table(T=[0, 9] * 1 s, S_a=[0.5, 0.5])
factors = table(combination=["D + E"], D=[1.2], E_x=[1])
dead = gravity_case(model, 100 kip, 0 kip)
quake = spectrum_case(model, "X", spectrum)
forces = combine(model_results(D=dead, E_x=quake), factors)
```
```calc piers use building/walls
structure = core
wall_type = "ordinary"
```
"""


def shears(degrees):
    """The shear ratio of each wall of a square, which is turned about its center."""

    def points(*pairs):
        return [[round(one, 9) for one in turn_point(pair, degrees)] for pair in pairs]

    sides = {
        "S": ((-10, -20), (10, -20)),
        "N": ((-10, 20), (10, 20)),
        "W": ((-20, -10), (-20, 10)),
        "E": ((20, -10), (20, 10)),
    }
    building = (
        'length_unit = "ft"\nstories = [{ name = "L1", height = 12, floor = "f" }]\n'
        f'floors.f = {{ outline = {points((-30, -30), (30, -30), (30, 30), (-30, 30))}, slab = "8 in" }}\n[piers]\n'
    )
    for name, ends in sides.items():
        start, end = points(*ends)
        building += f'{name} = {{ lines = [{start + end}], thickness = "16 in" }}\n'
    files = {"inputs/materials.toml": MATERIALS, "inputs/walls.toml": schedule("pier", "S, N, W, E", {"all": WALL})}
    results = run_tower(MODEL + CHAPTER, building, files)
    return {name: check.ratio for name, check in results.checks.items() if name.endswith("shear.strength")}


def test_a_skew_wall_is_checked_for_its_share_of_an_earthquake_that_has_no_sign():
    # The square responds alike in every direction, so its walls take cos 30 and sin 30 of the shear along X.
    square, turned = shears(0), shears(-30)
    whole = square["piers.ordinary[L1/S].x.shear.strength"]
    assert whole > 0.05
    assert list(turned.values()) == pytest.approx([whole * 3**0.5 / 2] * 2 + [whole / 2] * 2)
