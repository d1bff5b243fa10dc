"""Three stories of flat slab on 20 ft bays, flush with its 20 in columns. A wall takes the place of column D2."""

import pytest

from calcpkg.errors import InputError
from calcpkg.project.members import members_of
from tests.sheet_support import Run, near
from tests.support import run

FILES = {
    "inputs/building.toml": """\
length_unit = "ft"
stories = [{ name = "L1", height = 10, floor = "lower" }, { name = "L2..L3", height = 10, floor = "upper" }]
grid.x = { A = 0, B = 20, C = 40, D = 60 }
grid.y = { 1 = 0, 2 = 20, 3 = 40 }
[floors.upper]
outline = [["A", "1"], ["D", "3"]]
overhang = "10 in"
slab = "8 in"
column = "20 in"
superimposed = "20 psf"
live = "50 psf"
[floors.lower]
like = "upper"
[piers]
P1 = { shape = "rectangle", length = 10, thickness = "12 in", at = [59.5, 15] }
""",
    "inputs/materials.toml": 'f_c = "5 ksi"\nf_y = "60 ksi"\ncover = "1.5 in"',
    "inputs/bars.toml": """\
walls = [{ stories = "all", pier = "P1", web_bar = "#5", web_spacing = "12 in", horizontal_bar = "#5", horizontal_spacing = "12 in" }]
columns = [{ stories = "all", bar = "#8", along = 3, hoop = "#4", hoop_spacing = "3.5 in" }]
slabs = [{ stories = "all", f_c = "4.9 ksi", cover = "0.75 in", top_bar = "#6", top_spacing = "7 in", product = false }]
""",  # noqa: E501
    "report/main.md": """
```calc
structure = structure(read_building(building), materials, piers=bars.walls)
factors = table(D=[1.2, 1.4], L=[1.6, 0.5], E_x=[0, 1])
columns = bars.columns
SDC = "D"
```

```calc s use building/SHEET
LINES
```
""",
}
SLABS = "connections = bars.slabs\ndrift_x = [0.002, 0.004, 0.003]\ndrift_y = 0.001"
EXPORT = """\
TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3,Element
,,,,,,ft,kip,kip,kip,kip-ft,kip-ft,kip-ft,
L1,C7,7,U1,Combination,,0,-300,4,0,0,0,20,7-1
L1,C7,7,U1,Combination,,5,-300,4,0,0,0,MIDDLE,7-1
L1,C7,7,U1,Combination,,5,-290,4,0,0,0,10,7-2
L1,C7,7,U1,Combination,,9,-290,4,0,0,0,-16,7-2
"""


def check(sheet, lines="", edits=(), **files):
    texts = {name: text.replace("SHEET", sheet).replace("LINES", lines) for name, text in FILES.items()}
    for old, new in edits:
        assert any(old in text for text in texts.values())
        texts = {name: text.replace(old, new) for name, text in texts.items()}
    texts |= {f"{name}.csv": text for name, text in files.items()}
    return Run(run("", texts, 'units = "US"\n[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-22"'))


def of(done, member, name, unit=""):
    return done(f"each.{name}", unit)[list(done["each.member"]).index(member)]


def test_the_take_off_carries_each_bay_down_and_like_columns_are_checked_once():
    done = check("columns", "reduced_live = true")
    assert not done.failed and not done.warned
    assert of(done, "L1/B2", "P_D", "kip") == near(155.67)  # 3 × (0.120 × 400 + 0.150 × 2.778 × 9.333)
    assert of(done, "L1/B2", "P_L", "kip") == near(40.607)  # (0.25 + 15 / √3200) × 40, and the roof's 20
    # 0.3 × 0.120 × 20 × 18.33² / 8 = 30.25, and 26 kip at 10 in. The roof's column takes it all, and L2's half.
    assert [of(done, f"{story}/A2", "M_Dy", "kip-ft") for story in ("L3", "L2")] == near([51.917, 25.958])
    members = {(one.story, one.name): one for one in members_of(done.results) if one.kind == "column"}
    assert len(members) == 33 and "L1/A3" not in done["each.member"]
    assert members["L1", "A3"].governing is members["L1", "A1"].governing


def test_a_column_that_stands_on_nothing_fails_and_a_garage_is_not_reduced():
    edits = [('like = "upper"', 'like = "upper"\ncolumns = [["B", "2"], ["D", "2"]]'), ('SDC = "D"', 'SDC = "B"')]
    done = check("columns", 'reduced_live = true\nunreduced = "L1..L2"\nexclude = ["B2 at L1"]', edits)
    assert "each[L2/A1].supported" in done.failed and "each[L2/B2].supported" not in done.failed
    assert "each[L1/D2].only_floors" in done.failed  # it lies in the wall
    assert of(done, "L2/B2", "P_L", "kip") == near(40) and "L1/B2" not in done["each.member"]


def test_columns_take_every_station_of_an_export():
    lines = 'column_forces = combine(etabs("forces.csv", "column forces"))'
    done = check("columns", lines, forces=EXPORT.replace("MIDDLE", "400"))
    assert done.failed == {"each[L1/C7].column.flexure"} and done.warned == {"missing_columns"}
    rows = done.results.values["s.members"].value
    assert rows.field("M_uy").to("kip-ft").tolist() == near([20, 400, 10, -16])
    assert rows.field("P_u").to("kip").tolist() == near([300, 300, 290, 290])


def test_each_slab_has_its_position_its_moment_and_the_greater_drift_of_two_stories():
    done = check("slabs", SLABS)
    assert not done.failed and not done.warned
    assert [of(done, f"L1/{name}", "edge") for name in ("A1", "A2", "B2")] == ["+x +y", "+x", "none"]
    assert [of(done, f"{story}/B2", "drift") for story in ("L1", "L2", "L3")] == near([0.004, 0.004, 0.003])
    assert of(done, "L1/A2", "M_Dy", "kip-ft") == near(-30.25)
    assert of(done, "L1/B2", "M_Lx", "kip-ft") == near(-11.764)  # 0.07 × 0.5 × 0.050 × 20 × 18.33²
    assert of(done, "L1/B2", "shear_ratio") == near(0.53356)  # (1.4 × 48 + 0.5 × 20) / (106 × 6.5 × 0.210)


def test_slabs_fail_by_drift_and_by_their_concrete_and_an_opening_shortens_a_section():
    edits = [
        ('f_c = "5 ksi"', 'f_c = "8 ksi"'),
        ('like = "upper"', 'like = "upper"\nopenings = [[[22, 19], [24, 21]]]'),
    ]
    lines = 'connections = bars.slabs\nstory_drifts = table(story=["L1", "L2", "L3"], drift=[1, 1, 2] / 1000)'
    done = check("slabs", f"{lines}\nC_d = 5\nI_e = 1", edits)
    assert {"each[L2/B2].sway.drift", "each[L2/B2].floor_concrete"} <= done.failed  # 1% against 0.83%
    assert not {"each[L1/B2].sway.drift", "each[L3/B2].floor_concrete"} & done.failed
    assert of(done, "L1/B2", "b_o", "in") == near(92.75)  # 106 − 24 × 13.25 / 24


@pytest.mark.parametrize(
    ("sheet", "lines", "edits", "message"),
    [
        ("slabs", "connections = bars.slabs", [], "give drift_x and drift_y"),
        ("columns", "", [('{ stories = "all", bar', '{ stories = "L1", bar')], "no reinforcement for A1 at L2"),
        ("columns", "", [("along = 3", "count = 8")], "needs along"),
    ],
)
def test_what_cannot_be_checked_is_refused(sheet, lines, edits, message):
    with pytest.raises(InputError, match=message):
        check(sheet, lines, edits)
