"""The same chapters check a building whichever program analyzed it."""

import re

import pytest

from tests.readers.files import workbook
from tests.sheets.building.pair import BUILDING, DIAGONAL, FRAME, MATERIALS, WALL, check, export, kinds, schedule
from tests.support import ROOT, run

CODES = '[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-16"'
CROSS_WALLS = """\
X1 = { like = "P1", rotate = 90, at = [10, -3] }
X2 = { like = "X1", at = [10, 55] }
[beams]"""
FILES = {
    "inputs/building.toml": BUILDING.replace("[beams]", CROSS_WALLS).replace("L1..L6", "L1..L3"),
    "inputs/materials.toml": MATERIALS,
    "inputs/walls.toml": schedule("pier", "P1, P2, X1, X2", {"all": WALL}),
    "inputs/beams.toml": schedule("spandrel", "S1", {"L1..L2": DIAGONAL, "L3": FRAME}),
}
FROM_MODEL = "analysis = model_results(Dead=dead, RSX=along_x, RSY=along_y)"
CHAPTER = f"""
```calc
b = read_building(building)
core = structure(b, materials, piers=walls, spandrels=beams)
model = check_model(b, 800 kip, 4500 ksi, 150 pcf, 0.5, 0.2)
dead = gravity_case(model, 100 kip, 5 kip)
along_x = spectrum_case(model, "X", table(T=[0 s, 10 s], S_a=0.2))
along_y = spectrum_case(model, "Y", table(T=[0 s, 10 s], S_a=0.2))
{FROM_MODEL}
factors = table(combination=["1.4D + Ex", "0.7D + Ex", "1.4D + Ey", "0.7D + Ey"],
                D=[1.4, 0.7, 1.4, 0.7], E_x=[1, 1, 0, 0], E_y=[0, 0, 1, 1])
forces = combine(analysis, factors, D="Dead", E_x="RSX", E_y="RSY")
cases = analysis.cases
```
```calc piers use building/walls
structure = core
```
```calc coupling use building/spandrels
structure = core
```
"""


def as_etabs(table, member, forces):
    """One of the model's tables as ETABS writes it, for piers whose axis 2 is along X. Tension is positive."""
    names = [table.field(name) for name in ("story", member, "case", "step", "location")]
    numbers = [table.field(name).si for name in forces]
    text = f"TABLE:  {member.title()} Forces\nStory,{member.title()},Output Case,Case Type,Step Type,Location,"
    text += "P,V2,V3,T,M2,M3\n,,,,,,N,N,N,N-m,N-m,N-m\n"
    for story, name, case, step, location, P, *others in zip(*names, *numbers, strict=True):
        kind, axial = ("LinRespSpec,Max", P) if step else ("LinStatic,", -P)
        text += f"{story},{name},{case},{kind},{location},{','.join(map(str, (axial, *others)))}\n"
    return text


def test_an_export_of_the_check_model_gives_the_same_ratios():
    modeled = run(CHAPTER, FILES, CODES)
    analysis = modeled.values["analysis"].value
    text = as_etabs(analysis.field("pier_forces"), "pier", ("P", "V_x", "V_y", "T", "M_x", "M_y"))
    text += "\n" + as_etabs(analysis.field("spandrel_forces"), "spandrel", ("P", "V", "V_minor", "T", "M_minor", "M"))
    chapter = CHAPTER.replace(FROM_MODEL, 'analysis = etabs_results("forces.csv", axis_2="+x")')
    exported = run(chapter, FILES | {"forces.csv": text}, CODES)

    assert {"piers.along_x.wall_limit", "piers.upper.y.shear.strength", "coupling.frame.shear"} <= kinds(modeled.checks)
    first, second = (
        {name: one.ratio or one.passed * 1.0 for name, one in r.checks.items()} for r in (modeled, exported)
    )
    assert second == pytest.approx(first, rel=1e-9)
    for results, origin in ((modeled, "results of the check model"), (exported, "results in forces.csv")):
        cases = results.values["cases"].value
        assert cases.field("seismic").tolist() == cases.field("unsigned").tolist() == [False, True, True]
        assert results.values["analysis"].value.summary() == origin


def test_a_project_may_name_an_exports_seismic_combinations():
    forces = export().replace("Dead,LinStatic", "LC1,Combination").replace("RSY,LinRespSpec,Max", "LC5,Combination,")
    own = ('combine(analysis, factors, D="Dead", E_y="RSY")', "combine(analysis)")
    done = check("spandrels", forces=forces, edits=[own, ('axis_2="+y"', 'axis_2="+y", seismic=["LC5*"]')])
    combined = done.results.values["forces"].value.field("piers")
    assert set(zip(combined.field("combination"), combined.field("seismic"), strict=True)) == {
        ("LC1", False),
        ("LC5", True),
    }
    assert done("frame.V_e", "kip")[0] - done("frame.V_pr", "kip")[0] == pytest.approx(5)


def test_an_unknown_case_type_is_warned_of():
    done = check("spandrels", forces=export().replace("LinStatic", "Staged"))
    assert done.warned == {"forces.csv:unknown_case_type"}


def test_the_example_of_the_guide_passes():
    guide = (ROOT / "docs/guides/buildings.md").read_text(encoding="utf-8")
    inputs = dict(re.findall(r"```toml\n# (\S+)\n(.*?)```", guide, re.DOTALL))
    piers, spandrels = export(V=(120, 120)).split("\n\n")
    angles = "".join(f"L{story},P{pier},90,240,16\n" for story in range(6, 0, -1) for pier in (1, 2))
    properties = (
        f"TABLE:  Pier Section Properties\nStory,Pier,AxisAngle,Width Bottom,Thickness Bottom\n,,deg,in,in\n{angles}"
    )
    tables = {"Piers": _with_other_cases(piers), "Spandrels": _with_other_cases(spandrels), "Sizes": properties}
    files = {"inputs/building.toml": BUILDING, "inputs/materials.toml": MATERIALS, "data/tower.xlsx": workbook(tables)}
    results = run(re.search(r"````markdown\n(.*?)````", guide, re.DOTALL)[1], files | inputs, CODES)
    assert [name for name, one in results.checks.items() if not one.passed] == []
    assert [str(notice) for notice in results.notices] == []
    assert "piers.upper[L6/P2].flexure.strength" in results.checks


def _with_other_cases(table):
    """Adds a live load and an earthquake along X, neither of which loads these members."""
    places = re.findall(r"^(\w+,\w+),Dead,LinStatic,,(\w+)", table, re.MULTILINE)
    cases = ("Live,LinStatic,", "RSX,LinRespSpec,Max")
    return table.rstrip() + "".join(f"\n{member},{case},{end},0,0,0,0,0,0" for member, end in places for case in cases)


def low_wall(*, weight, thickness=16):
    """Two stories, whose piers carry 320 kip in all. With C_s = 1.0 / 5, that is the base shear of 1600 kip."""
    required = (
        '```calc y use asce7/base_shear\nS_DS = 1.0\nS_D1 = 0.6\nS_1 = 0.5\nT_L = 8 s\nsite_class = "C"\nI_e = 1\n'
        f"R = 5\nh_n = 24 ft\nW = {weight} kip\n```\n```calc s use"
    )
    sizes = "".join(f"L{story},P{pier},90,240,{thickness}\n" for story in (2, 1) for pier in (1, 2))
    properties = "\nTABLE:  Pier Section Properties\nStory,Pier,AxisAngle,Width Bottom,Thickness Bottom\n,,deg,in,in\n"
    edits = [("L1..L6", "L1..L2"), ("```calc s use", required)]
    return check("walls", beams={"all": FRAME}, forces=export(stories=("L1", "L2")) + properties + sizes, edits=edits)


def test_the_forces_are_tied_to_the_base_shear_and_the_sizes_to_the_export():
    sound, spoiled = low_wall(weight=1600), low_wall(weight=2000, thickness=20)
    tied = next(name for name in sound.results.checks if name.startswith("design_forces.Y"))
    assert (sound.results.checks[tied].ratio, sound.warned) == (pytest.approx(1, abs=0.011), set())
    assert not spoiled.results.checks[tied].passed
    assert any("thick" in notice.message for notice in spoiled.results.notices)
