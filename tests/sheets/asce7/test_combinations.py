"""asce7/combinations. The expected combinations are written out by hand from Sections 2.3 and 12.5."""

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import runner
from tests.sheets.building import pair

combinations = runner("asce7/combinations", loads=["D", "E_x", "E_y"], S_DS=1.0, SDC="D", rho=1)


def names(**inputs):
    return list(combinations(**inputs)["factors"].field("combination"))


def test_seaoc_combinations():
    # Design Example 2, part 2: 1.41D + Q_E + 0.5L and 0.686D + Q_E.
    assert names(loads=["D", "L", "E"], S_DS=1.07, reduced_live=True) == [
        "1.4D",
        "1.2D + 1.6L",
        "1.414D + 0.5L + 1.0E",
        "1.414D + 0.5L - 1.0E",
        "0.686D + 1.0E",
        "0.686D - 1.0E",
    ]


def test_roof_loads_act_one_at_a_time_and_wind_both_ways():
    assert set(names(loads=["W", "S", "L_r", "L", "D"])) == {
        "1.4D",
        *(f"1.2D + 1.6L + 0.5{roof}" for roof in ("Lr", "S")),
        *(f"1.2D + 1.0L + 1.6{roof}" for roof in ("Lr", "S")),
        *(f"1.2D + 1.6{roof} {sign} 0.5W" for roof in ("Lr", "S") for sign in "+-"),
        *(f"1.2D + 1.0L + 0.5{roof} {sign} 1.0W" for roof in ("Lr", "S") for sign in "+-"),
        *(f"0.9D {sign} 1.0W" for sign in "+-"),
    }


@pytest.mark.parametrize(
    ("asce", "companion", "principal", "seismic"), [("ASCE 7-16", 0.5, 1.6, 0.2), ("ASCE 7-22", 0.3, 1.0, 0.15)]
)
def test_snow_factors_follow_the_edition(asce, companion, principal, seismic):
    expected = {f"1.2D + 1.6L + {companion}S", f"1.2D + 1.0L + {principal}S", f"1.4D + 1.0L + {seismic}S + 1.0E"}
    assert expected <= set(names(loads=["D", "L", "S", "E"], asce=asce))


def test_factors_are_columns_with_redundancy_and_every_orthogonal_corner():
    factors = combinations(rho=1.3, axial_share=0.5)["factors"]
    seismic = factors.take(factors.field("kind") == "seismic")
    rows = set(zip(*(seismic.field(load).array().round(6) for load in ("D", "E_x", "E_y")), strict=True))
    pairs = [(1.3, 0.39), (0.39, 1.3)]
    assert rows == {(D, i * x, j * y) for D in (1.4, 0.7) for x, y in pairs for i in (1, -1) for j in (1, -1)}
    assert len(seismic) == 16


@pytest.mark.parametrize(
    ("inputs", "combined"),
    [
        ({}, True),  # not shown to be exempt
        ({"axial_share": 0.199}, False),
        ({"axial_share": 0.2}, True),
        ({"axial_share": 0.1, "orthogonal": True}, True),
        ({"axial_share": 0.5, "SDC": "C"}, False),
        ({"nonparallel": True, "SDC": "C"}, True),
        ({"nonparallel": True, "SDC": "B"}, False),
        ({"axial_share": 0.1, "TIR": 1.3}, False),
        ({"axial_share": 0.1, "TIR": 1.2, "asce": "ASCE 7-22"}, False),
        ({"axial_share": 0.1, "TIR": 1.21, "asce": "ASCE 7-22"}, True),
        ({"axial_share": 0.1, "asce": "ASCE 7-22"}, True),
    ],
)
def test_orthogonal_rule(inputs, combined):
    found = names(**inputs)
    assert ("0.7D + 1.0Ex - 0.3Ey" in found, "0.7D + 1.0Ex" in found) == (combined, not combined)


def test_one_direction_fails_where_two_must_be_combined():
    assert combinations(loads=["D", "E"], axial_share=0.199).failed == set()
    assert combinations(loads=["D", "E"], axial_share=0.2).failed == {"orthogonal"}


@pytest.mark.parametrize(
    ("loads", "message"),
    [(["L", "E"], "dead load"), (["D", "Q"], "loads"), (["D", "E", "E_x"], "either"), (["D", "L", "L"], "twice")],
)
def test_bad_loads_are_refused(loads, message):
    with pytest.raises(InputError, match=message):
        combinations(loads=loads)


def names_of(sheet, lines, **options):
    done = runner(f"asce7/{sheet}_combinations", "S_DS = 1; " + lines, **options)()
    return list(done.results.values["s.factors"].value.columns["combination"])


def test_overstrength_takes_the_place_of_the_redundancy_factor():
    lines = 'loads = ["D", "L", "S", "W", "E"]; Omega_0 = 2.5; reduced_live = true'
    assert names_of("overstrength", lines, asce="ASCE 7-22") == [
        *(f"1.4D + 0.5L + 0.15S {sign} 2.5E" for sign in "+-"),
        *(f"0.7D {sign} 2.5E" for sign in "+-"),
    ]
    assert "1.4D + 0.75Ex - 2.5Ey" in names_of("overstrength", 'loads = ["D", "E_x", "E_y"]; Omega_0 = 2.5')


def test_allowable_stress_combinations():
    # With Ev = 0.2D: 1 + 0.7 x 0.2, 1 + 0.525 x 0.2 and 0.6 - 0.7 x 0.2. With rho = 1.3: 0.91 and 0.6825.
    names = names_of("allowable", 'loads = ["D", "L", "S", "W", "E"]; rho = 1.3', asce="ASCE 7-22")
    assert [name for name in names if "-" not in name] == [
        *("1.0D", "1.0D + 1.0L", "1.0D + 0.7S", "1.0D + 0.75L + 0.525S"),
        *("1.0D + 0.6W", "1.0D + 0.75L + 0.525S + 0.45W", "0.6D + 0.6W"),
        *("1.14D + 0.91E", "1.105D + 0.75L + 0.1S + 0.683E", "0.46D + 0.91E"),
    ]
    assert "0.6D - 1.75E" in names_of("allowable", 'loads = ["D", "E"]; Omega_0 = 2.5; on_soil = true')


def test_walls_that_get_only_the_combinations_for_allowable_stress_are_warned_of():
    strength = pair.CHAPTER[pair.CHAPTER.index("factors =") : pair.CHAPTER.index("forces =")]
    allowable = 'use asce7/allowable_combinations as a:\n    loads = ["D", "E_y"]\n    S_DS = 1\n    rho = 1\n'
    done = pair.check("walls", edits=[(strength, allowable + "factors = a.factors\n")], lines='wall_type = "ordinary"')
    assert [notice.kind for notice in done.results.notices] == ["service_forces"]
