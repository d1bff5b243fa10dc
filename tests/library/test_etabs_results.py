"""An ETABS job's own combinations become design forces."""

import math

import pytest

from calcpkg.errors import InputError
from tests.project.consistency import exports
from tests.readers.jobs import MODEL, SIZES, forces, properties, table, wall_sections
from tests.support import run, run_calc

OWN = {"A": (420, 5), "B": (420, 83), "C": (210, -75.5), "D": (300, 45)}


def combined(tables, model=None, arguments="", call="combine(analysis)"):
    files = {"t.csv": tables} | ({"m.e2k": model} if model else {})
    names = ", ".join(f'"{name}"' for name in files)
    return run_calc(f"analysis = etabs_results({names}{arguments})\nforces = {call}", files)


def rows(results, *columns, pier="P1"):
    """At the bottom of L2, in kips and feet, by the row's name."""
    made = results.values["forces"].value.field("piers")
    kept = (made.field("story") == "L2") & (made.field("pier") == pier) & (made.field("location") == "Bottom")
    values = [
        made.field(name)[kept]
        if name == "seismic"
        else made.field(name).to("kip-ft" if name[0] == "M" else "kip")[kept].round(3)
        for name in columns
    ]
    return {name.removesuffix(", Bottom"): row for name, *row in zip(made.field("case")[kept], *values, strict=True)}


def said(notices):
    return " ".join(one.message for one in notices)


def test_load_cases_are_combined_as_the_model_defines():
    results = combined(forces({"Own": (300, 5), "Push": (0, 60)}, "LinStatic"), MODEL)
    # A = 1.4 D, B = A + 1.3 E and C = 0.7 D − 1.3 E.
    assert rows(results, "P", "V_x", "V_Ehx", "seismic") == {
        "A": [420, 7, 0, False],
        "B": [420, 85, 78, True],
        "C": [210, -74.5, 78, True],
    }
    assert "Left out, as not for strength design: D." in said(results.context.notes)
    assert "the combinations F, which the model defines and the export lacks" in said(results.unchecked)
    assert not results.notices


def test_a_case_of_several_steps_gives_a_range():
    results = combined(forces({"Own": (300, 0), "Push 1": (0, 60), "Push 2": (0, 70)}), MODEL)
    assert {name: row for name, row in rows(results, "V_x", "M_y").items() if name[0] == "C"} == {
        "C (+My)": [-91, -936],  # −1.3 × 70, and −1.3 × 60 × 12
        "C (−My)": [-91, -1092],
    }


def test_the_earthquakes_part_is_found_where_the_files_tell_it():
    def part(loads, model=MODEL):
        return next(row for name, row in rows(combined(forces(loads), model), "V_Ehx").items() if name[0] == "B")

    assert part(OWN) == [83]
    assert part(OWN | {"Own": (300, 5 / 1.4)}) == [78]
    spectrum = MODEL.replace('"Push" TYPE "Linear Static"', '"Push" TYPE "Response Spectrum"')
    assert part({"B Max": (420, 83), "B Min": (420, -73)}, spectrum) == [78]


def test_an_envelope_is_used_only_if_it_adds_something():
    inside, beyond = ({"G Max": (210, V), "G Min": (420, -75.5)} for V in (83, 120))
    assert set(rows(combined(forces(OWN | inside), MODEL))) == {"A", "B", "C"}
    assert max(rows(combined(forces(OWN | beyond), MODEL), "V_x", "seismic").values()) == [120, True]


def test_the_project_confirms_or_corrects_a_guess():
    tables = forces({"U1": (420, 0), "U2": (400, 50), "D+L": (300, 0)}) + properties()
    guessed = combined(tables)
    assert rows(guessed, "seismic") == {"U1": [False], "U2": [True]}
    assert "that U1 is gravity, D+L is service" in said(guessed.unchecked)
    kinds = ', kinds=table(combination=["U1", "U2", "D+L"], kind=["gravity", "wind", "gravity"])'
    stated = combined(tables, arguments=kinds)
    assert (rows(stated, "seismic"), stated.unchecked) == ({"U1": [False], "U2": [False], "D+L": [False]}, ())
    with pytest.raises(InputError, match='"windy" is no kind'):
        combined(tables, arguments=kinds.replace("wind", "windy"))


def test_an_earthquake_cannot_be_dropped_quietly():
    denied = combined(forces(OWN), MODEL, ', kinds=table(combination=["B"], kind=["gravity"])')
    assert [one.kind for one in denied.notices] == ["kind_differs"]
    left = combined(forces(OWN), MODEL, call='combine(analysis, only=["A"])')
    assert [one.kind for one in left.notices] == ["seismic_left_out"]


@pytest.mark.parametrize("angle", [0, 30, 79, 90, -60, 135, 180])
def test_a_pier_at_any_angle_gets_its_forces_along_its_own_axes(angle):
    head = "Story,Pier,Output Case,Case Type,Step Type,Location,P,V2,V3,T,M2,M3"
    lines = [
        ("L2", "P1", "U", "Combination", step, "Bottom", -9, V, 10, 0, 30, M)
        for step, V, M in (("Max", 100, 500), ("Min", -80, -400))
    ]
    tables = table("Pier Forces", head, ",,,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft", lines)
    found = rows(combined(tables + properties({"P1": (angle, 1, 240, 12, 0, 0)})), "V_x", "V_y", "M_y", "M_x")
    # Axis 2 is (cos, sin) and axis 3 is (−sin, cos). M3 compresses the +2 face, and M_y the +x side.
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    expected = [
        [100 * cos - 10 * sin, 100 * sin + 10 * cos, M * cos - 30 * sin, M * sin + 30 * cos] for M in (500, -400)
    ]
    assert sorted(found.values()) == [pytest.approx(row, abs=1e-3) for row in sorted(expected)]


def test_a_rectangle_in_place_of_several_legs_is_warned_of():
    def warned(thickness, listed):
        sizes = dict.fromkeys(("P1", "P2"), (90, *SIZES["P1"][1:3], listed, 0, 0))
        tables = properties(sizes).replace("L2", "L3", 2) + wall_sections(12, 16)
        return "several_legs" in exports.warned(
            exports.check(exports.forces() + "\n" + tables, "=16 in", f"={thickness} in")
        )

    assert (warned(23.4, 23.4), warned(16, 16)) == (True, False)


def test_the_earthquake_must_be_whole_with_either_dead_load():
    def warned(E):
        return exports.warned(exports.check(exports.forces(), "E_y=[1, -1, 1, -1]", f"E_y={E}"))

    assert warned([1, -1, 0.3, -0.3]) == warned([0.3, -0.3, 1, -1]) == {"earthquake_factor_differs"}
    assert warned([2.5, 1, 1, -1]) == set()


def test_a_star_in_a_schedule_stands_for_the_other_piers():
    edit = ('pier=["P1", "P2"], thickness=16 in', 'pier=["*", "P2"], thickness=[16 in, 20 in]')
    members = exports.check(exports.forces(), *edit).values["members"].value
    sizes = zip(members.field("pier"), members.field("thickness").to("in").round(), strict=True)
    assert set(sizes) == {("P1", 16), ("P2", 20)}


def test_a_gravity_shear_that_is_amplified_is_warned_of():
    block = """```calc w use aci318/wall
section = section(shape="rectangle", length=180 in, thickness=12 in, f_c=5 ksi, f_y=60 ksi, cover=1.5 in,
                  horizontal_bar=#5, web_bar=#5, web_spacing=12 in)
horizontal_spacing = 12 in
case = ["1.2D+1.6L", "0.9D+E"]
P_u = [600, 300] * 1 kip
M_ux = [200, 1600] * 1 kip-ft
V_uy = [160, 60] * 1 kip
h_w = 48 ft
h_u = 11 ft
n_s = 4
"""
    unmarked, marked = (run(f"{block}{line}\n```", toml=exports.TOML) for line in ("", "seismic = [false, true]"))
    assert exports.warned(unmarked) - exports.warned(marked) == {"gravity_as_seismic"}
