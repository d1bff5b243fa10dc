"""Every floor of a two-story building, 100 ft by 40 ft, from an export whose forces are round numbers.

Each floor weighs 1000 kip, and the story shears are 300 and 200 kip. So both floors have a design force of 200 kip, and
the collectors take 2.5 × 150 = 375 kip at L1 and 2.5 × 200 = 500 kip at L2.
"""

import pytest

from calcpkg.errors import InputError
from calcpkg.graphics.drawings.registry import render_drawing
from calcpkg.graphics.figures.registry import render_figure
from calcpkg.project.results import Exhibit
from tests.sheet_support import Run
from tests.support import run

SIDES = {"S": [40, 0, 60, 0], "N": [40, 40, 60, 40]}
ENDS = {"W": [0, 10, 0, 30], "E": [100, 10, 100, 30], **SIDES}
SLABS = {"f_c": "4.9 ksi", "slab_bar": "#4", "slab_spacing": "12 in", "chord_bar": "#7", "chord_bars": 4}
SLABS |= {
    "collector_bar": "#7",
    "collector_bars": 8,
    "collector_width": "24 in",
    "dowel_bar": "#5",
    "dowel_spacing": "12 in",
}
CHAPTER = """
```calc
analysis = etabs_results("forces.csv", axis_2="+x")
S_DS = 1
I_e = 1
SDC = "D"
Omega_0 = 2.5
w_x = [1000 kip, 1000 kip]
```
```calc s use building/diaphragms
structure = structure(read_building(building), materials, piers=walls)
{}
```
"""
WALLS = '[[schedule]]\npier = "*"\nweb_bar = "#5"\nweb_spacing = "9 in"\nhoop = "#5"\nhorizontal_spacing = "9 in"'
HEAD = "Story,Pier,Output Case,Case Type,Step Type,Location,P,V2,V3,T,M2,M3\n,,,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"


def export(piers, shares, kind):
    """The piers along an earthquake share it equally, but for those in `shares`."""
    rows = ""
    for story, V in (("L1", 300), ("L2", 200)):
        own = {name: line for name, line in piers.items() if name[-2:] not in {"L1", "L2"} - {story}}
        for axis, case in enumerate(("EX", "EY")):
            along = [name for name, line in own.items() if line[axis] != line[axis + 2]]
            for name in own:
                shear = V * shares.get((story, name), 1 / len(along)) * (name in along)
                rows += f"{story},{name},{case},{kind},Bottom,0,{shear * (1 - axis)},{shear * axis},0,0,0\n"
    return f"TABLE:  Pier Forces\n{HEAD}{rows}"


def floors(
    piers=ENDS,
    *,
    shares=None,
    plate="",
    static=False,
    more="",
    tables="",
    aci="ACI 318-19",
    slabs=None,
    second=None,
    **lines,
):
    """A pier whose name ends in a story's stands in that story alone."""
    entries = "".join(
        f'{name} = {{ lines = [{line}], thickness = 1, stories = "{name[-2:] if name[-2:-1] == "L" else "L1..L2"}" }}\n'
        for name, line in piers.items()
    )
    rows = [SLABS | row for row in (slabs or {}, second) if row is not None]
    keys = ("".join(f"{key} = {value!r}\n" for key, value in row.items() if value) for row in rows)
    files = {
        "inputs/building.toml": 'length_unit = "ft"\nstories = [{ name = "L1..L2", height = 12, floor = "f" }]\n'
        f'[floors.f]\noutline = [[0, 0], [100, 40]]\nslab = "8 in"\n{plate}\n[piers]\n{entries}',
        "inputs/materials.toml": 'f_c = "6 ksi"\nf_y = "60 ksi"\ncover = "1.5 in"',
        "inputs/walls.toml": WALLS,
        "inputs/slabs.toml": "".join(f"[[schedule]]\n{row}" for row in keys),
        "forces.csv": export(piers, shares or {}, "LinStatic," if static else "LinRespSpec,Max") + tables,
    }
    lines = {"e_a": 0, "f_o": 0, "k_collector": 1} | ({"E_x": '"EX"', "E_y": '"EY"'} if static else {}) | lines
    block = "\n".join(f"{name} = {value}" for name, value in lines.items() if value is not None)
    toml = f'units = "{"SI" if "M" in aci else "US"}"\n[codes]\naci = "{aci}"\nasce = "ASCE 7-22"'
    return Run(run(CHAPTER.format(block) + more, files, toml))


def found(done, member):
    """The largest shear, moment, force into a line and force in a collector."""
    row = done("floors.member").index(member)
    units = {"V_max": "kip", "M_max": "kip-ft", "R_max": "kip", "P_max": "kip"}
    return [done(f"floors.{name}", unit)[row] for name, unit in units.items()]


def about(*expected):
    return pytest.approx(expected, rel=3e-3, abs=0.01)


@pytest.mark.parametrize(("aci", "static"), [("ACI 318-19", True), ("ACI 318M-25", False)])
def test_a_floor_spans_between_end_walls(aci, static):
    done = floors(aci=aci, static=static)
    # A line's collector gathers 250 kip over 40 ft, and reaches 10 ft from its wall. Along X it is 40 ft of 100.
    assert found(done, "L2/Y") == about(100, 200 * 100 / 8, 100, 62.5)
    assert found(done, "L1/X") == about(100, 200 * 40 / 8, 100, 75)
    assert not done.failed and not done.warned


def test_the_joint_takes_the_slab_and_the_bars_beside_the_wall():
    # The slab gives half of 1.25 × 100 kip, and half of the collector's bars give half of 125 kip. 20 #5 resist it.
    assert floors(k_collector=1.25).ratio("floors[L2/Y].friction.strength") == pytest.approx(
        125 / (0.6 * 6.2 * 60), 1e-3
    )


def test_a_floor_cantilevers_from_a_core_with_an_opening():
    core = {"W": [40, 11, 40, 29], "E": [60, 11, 60, 29], "S": [41, 10, 59, 10], "N": [41, 30, 59, 30]}
    done = floors(core, plate="openings = [[[45, 15], [55, 25]]]")
    V = 200 * 1600 / 3900  # a cantilever's share of the slab
    assert found(done, "L2/Y") == about(V, V * 20, 100, 250 * 11 / 40)
    assert "floors[L2/Y].slab.opening" in done.checks and not done.failed


def test_accidental_torsion_is_shared_by_all_the_walls():
    # 200 × 5 × 50 / (2 × 50² + 2 × 20²) = 8.62 kip, and 200 × 2 × 50 / 5800 = 3.45 kip from the other direction.
    assert found(floors(e_a=0.05, f_o=0.3), "L2/Y")[2:3] == about(100 + 8.621 + 0.3 * 3.448)


@pytest.mark.parametrize("end", ["W", "E"])
def test_a_floor_with_one_open_end_loads_the_walls_across_it(end):
    done = floors({end: ENDS[end], **SIDES})
    # The couple of 200 × 50 kip-ft comes in evenly, so the moment is that of a simple span. It gives 250 kip on 40 ft.
    assert found(done, "L2/Y")[:3] == about(200, 2500, 200)
    assert found(done, "L2/X")[2:3] == about(250)


def test_a_wall_that_stops_hands_its_shear_over_with_overstrength():
    done = floors({**ENDS, "ML2": [50, 10, 50, 30]}, shares={("L2", "W"): 0.25, ("L2", "E"): 0.25, ("L2", "ML2"): 0.5})
    # 2.5 × 100 kip at midspan. An end's collector gathers (375 + 250) / 2 kip.
    assert found(done, "L1/Y") == about(100 + 125, 2500 + 250 * 100 / 4, 250, 312.5 / 4)
    assert done.failed == {"floors[L1/Y].slab.chord"}


def test_a_change_of_shares_is_a_transfer_with_redundancy():
    three = {**ENDS, "M": [50, 10, 50, 30]}
    shares = {
        ("L1", "W"): 0.25,
        ("L1", "E"): 0.25,
        ("L1", "M"): 0.5,
        ("L2", "W"): 0.4,
        ("L2", "E"): 0.4,
        ("L2", "M"): 0.2,
    }
    # The middle wall takes half of 200 kip, and (0.5 − 0.2) × 200 = 60 kip from the ends.
    assert found(floors(three, shares=shares, static=True), "L1/Y")[2:3] == about(100 + 1.3 * 60)


def test_a_wall_that_shifts_in_its_plane_loads_the_collector_between():
    piers = {"WL1": [0, 0, 0, 10], "WL2": [0, 30, 0, 40], "E": ENDS["E"], **SIDES}
    # At the lower wall: three quarters of 375 / 2 kip from the slab, and 2.5 × 100 kip from the upper wall.
    assert found(floors(piers), "L1/Y")[3:] == about(140.6 + 250)


def test_a_skew_wall_takes_its_force_along_itself():
    done = floors({"W": ENDS["W"], "K": [74, 12, 86, 28], "S": SIDES["S"]}, static=True, exclude='"X"')
    # Statics alone: moments about (0, 0) give 200 × 50 = K (0.8 × 80 − 0.6 × 20), and W takes less.
    assert found(done, "L2/Y")[2:3] == about(10000 / 52)


def test_an_opening_that_cuts_a_line_leaves_less_slab_to_feed_it():
    done = floors(plate="openings = [[[0, 32], [6, 36]]]")
    # The west line's slab ends 2 ft beyond its wall. It takes 250 kip, less its share of the notch.
    assert found(done, "L2/Y")[3] == pytest.approx(250 * 10 / 32, rel=0.02)


def test_walls_with_no_label_take_the_rest_of_the_story_shear():
    tables = (
        "\nTABLE:  Story Forces\nStory,Output Case,Case Type,Step Type,Location,P,VX,VY,T,MX,MY\n"
        ",,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
        "L2,EY,LinRespSpec,Max,Bottom,0,0,200,0,0,0\nL2,EX,LinRespSpec,Max,Bottom,0,200,0,0,0,0\n"
        "L1,EY,LinRespSpec,Max,Bottom,0,0,300,0,0,0\nL1,EX,LinRespSpec,Max,Bottom,0,300,0,0,0,0\n"
        "\nTABLE:  Mass Summary by Story\nStory,UX,UY,UZ\n,kg,kg,kg\nL2,453592,453592,0\nL1,453592,453592,0\n"
    )
    other = '[walls]\nM = { stories = "L1", lines = [[50, 0, 50, 40]], thickness = 1 }'
    done = floors(plate=other, shares={("L1", "W"): 0.1, ("L1", "E"): 0.1}, tables=tables, w_x="none")
    # That wall has 0.8 of the shear in L1, so it takes as much of the floor's 200 kip and of the 200 kip above.
    assert found(done, "L1/Y")[2:3] == about(160 + 1.3 * 160)


def test_each_direction_may_have_its_own_row():
    beam = {"collector_depth": "24 in", "collector_layers": 2, "collector_hoop": "#4", "collector_hoop_spacing": "8 in"}
    done = floors(slabs={"direction": "x"}, second={"direction": "Y", "chord_bars": 2, "opening_bars": 1, **beam})
    # 2500 / 36 = 69.4 kip, against 0.9 × 1.2 × 60 = 64.8.
    assert done.failed == {"floors[L1/Y].slab.chord", "floors[L2/Y].slab.chord"}
    assert "floors[L1/Y].collector.tie_spacing" in done.checks


def test_wind_and_a_scale_factor_raise_the_force():
    done = floors(k_x=1.5, V_wy="[700 kip, 300 kip]")
    assert [found(done, member)[0] for member in ("L2/X", "L1/Y")] == about(150, 200)


def test_a_thin_joint_and_wide_dowels_fail():
    done = floors(k_y=6.5, slabs={"dowel_spacing": "19 in"})  # 650 kip against 0.6 × 3840 × 0.265 = 611
    assert {"floors[L2/Y].line_shear", "floors[L2/Y].slab.shear", "floors[L1/X].dowel_spacing"} <= done.failed


def test_a_floor_that_its_walls_cannot_hold_fails_by_name():
    done = floors({"W": ENDS["W"], "S": SIDES["S"]})
    assert "turning" in done.check("unfit[L1/Y].fits").row_label and len(done.failed) == 4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"slabs": {"f_c": None}}, "a diaphragm needs f_c"),
        ({"slabs": {"cord_bars": 2}}, "no key cord_bars"),
        ({"slabs": {"stories": "L1"}}, "no reinforcement for X at L2"),
        ({"E_x": '"EY"'}, "mainly along Y"),
        ({"w_x": "none"}, "no mass for L1"),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        floors(**changes)


def test_the_figure_and_the_drawing_show_the_chords_and_collectors():
    figure = "```figure diaphragm\nhide one = s.members.diaphragm[1]\nfloor = one\n"
    figure += "V = one.cuts.v * 1 kip\nM = one.cuts.m * 1 kip\n```\n"
    results = floors(more=f'{figure}```drawing collector_plan\nnumber = "S-1"\ndiaphragms = s\n```\n').results
    plot, sheet = (part for part in results.chapters[0].parts if isinstance(part, Exhibit))
    picture = render_figure(plot, results.context)
    assert all(word in picture.svg for word in ("Chords", "Collectors", "X2")) and "0.5\xa0kip" in picture.alt
    assert all(
        word in render_drawing(sheet, results, with_dxf=False).picture.svg for word in ("CHORD 4-#7", "Y2: 8-#7")
    )
