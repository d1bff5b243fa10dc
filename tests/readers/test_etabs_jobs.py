"""The files of an ETABS job are read into one model."""

import math
import random

import pytest

from calcpkg.errors import InputError
from calcpkg.readers.etabs.e2k import records
from calcpkg.readers.etabs.material_names import bar_by_name, strength_by_name
from calcpkg.readers.etabs.reading import read_job
from calcpkg.readers.tables import TableFile, TableSettings
from tests.readers.files import workbook
from tests.readers.jobs import MODEL, SIZES, forces, properties, summary, table, wall_sections

FT, IN, KSI = 0.3048, 0.0254, 6894757.293


def job(*texts, model=None):
    files = {f"{n}.csv": text.encode() for n, text in enumerate(texts)}
    return read_job(files | ({"m.e2k": model.encode()} if model else {}))


def pier(found, name, story="L1"):
    return next(one for one in found.pier_stories if (one.story, one.pier) == (story, name))


def legs(cut):
    """Each leg's length in feet and thickness in inches."""
    return [(round(leg.length / FT, 2), round(leg.thickness / IN, 2)) for leg in cut.legs]


def kinds(found):
    return {one.name: one.kind for one in found.combinations}


def test_a_text_model():
    found = job(model=MODEL)
    assert [(one.name, one.top / FT) for one in found.stories] == [("L1", pytest.approx(12)), ("L2", pytest.approx(24))]
    core, wall = pier(found, "CORE"), pier(found, "P1")
    assert (legs(core.top), legs(wall.bottom)) == ([(20, 12), (10, 12)], [(20, 12)])
    # (20 × 50 + 10 × 40) / 30 and 10 × 5 / 30.
    assert core.bottom.centroid == pytest.approx((140 / 3 * FT, 5 / 3 * FT))
    assert (core.bottom.thickness, core.angle, found.piers[0].height) == pytest.approx((18 * IN, 0, 24 * FT))
    assert (found.materials[0].f_c, found.preferences.f_y.value) == pytest.approx((5 * KSI, 60 * KSI))
    assert (wall.bars.edge.area, wall.bars.end.area) == pytest.approx((0.31 * IN**2, 0.79 * IN**2), rel=1e-3)
    (beam,) = found.spandrels
    assert ((beam.length, beam.depth), beam.piers) == (pytest.approx((20 * FT, 3 * FT)), ("P1", "CORE"))
    assert list(kinds(found).values()) == ["gravity", "seismic", "seismic", "service", "wind", "envelope"]
    assert found.combinations[1].factors == (("Own", 1.4), ("Push", 1.3))
    assert (found.seismic[0].values["R"], found.seismic[0].direction, wall.source.line) == (5, "x", 31)
    assert "someone" not in repr(found) and not found.notices


def test_a_model_of_version_9():
    text = """PROGRAM "ETABS" VERSION "9.7.4"\nUNITS "TON" "M"\nSTORY "1F" HEIGHT 3\nSTORY "BASE" ELEV -1
    MATERIAL "C28" M 0.24 W 2.4 TYPE "ISOTROPIC" E 2.5E+06\nMATERIAL "C28" DESIGNTYPE "CONCRETE" FY 42000 FC 2800
    SHELLPROP "W30" MATERIAL "C28" PROPTYPE "WALL" TM 0.3 TB 0.3\nPOINT "a" 0 4\nPOINT "b" 0 0
    AREA "W1" PANEL 4 "a" "b" "b" "a" 1 1 0 0\nAREAASSIGN "W1" "1F" SECTION "W30" PIER "P\xe9"
    LOADCASE "DL" TYPE "DEAD" SELFWEIGHT 1\nRSCASE "S1" FUNC2 "F" SF2 1
    COMBO "U" TYPE "ADD" DESIGN "CONCRETE"\nCOMBO "U" LOAD "DL" SF 1.2\nCOMBO "U" SPEC "S1" SF 1\nEND"""
    found = read_job({"old.$ET": text.replace("\n", "\r\n").encode("cp1252")})
    (one,) = found.pier_stories
    assert (one.pier, one.bottom.z, one.angle, one.bottom.thickness) == ("Pé", -1, pytest.approx(math.pi / 2), 0.3)
    assert (found.materials[0].f_c, kinds(found)) == (pytest.approx(2800 * 9806.65), {"U": "seismic"})


def test_a_door_parts_a_wall_and_a_window_is_noted():
    def with_opening(sill):
        points = f'POINT "a" 4 0 {12 - sill}\nPOINT "b" 7 0 {12 - sill}\nPOINT "c" 7 0 4\nPOINT "d" 4 0 4\n'
        area = 'AREA "O" PANEL 4 "a" "b" "c" "d" 0 0 0 0\nAREAASSIGN "O" "L1" OPENING "Yes"\n'
        return pier(job(model=MODEL.replace("  STARTCOMMENTS", f"{points}{area}STARTCOMMENTS")), "P1")

    door, window = with_opening(0), with_opening(3)
    assert (legs(door.bottom), legs(door.top), door.has_openings) == ([(13, 12), (4, 12)], [(20, 12)], False)
    assert (legs(window.bottom), window.has_openings, len(window.legs_at_opening)) == ([(20, 12)], True, 2)


def test_a_model_that_is_cut_off_or_too_large_names_the_line(monkeypatch):
    with pytest.raises(InputError, match=r"m.e2k:27: error: the model is cut off"):
        job(model=MODEL[: MODEL.index('W1" "L2"')])
    monkeypatch.setattr(records, "MAX_MODEL_BYTES", MODEL.index('STORY "L1"'))
    with pytest.raises(InputError, match=r"m.e2k:6: error: the model passes the limit"):
        job(model=MODEL)
    monkeypatch.undo()
    with pytest.raises(InputError, match=r"m.e2k:\d+: error: the combination A is part of itself"):
        job(model=MODEL.replace('"A" LOADCASE "Own"', '"A" LOADCOMBO "B"'))


def mutated(text, chance):
    """With a few words dropped, exchanged or replaced, or lines moved."""
    lines = [line.split(" ") for line in text.split("\n")]
    odd = ["", '"', '""', "0", "-1", "1e308", "1e-300", "nan", "1,2,3", "9" * 50, "\x00", "é", "3", "PANEL", "END"]
    for _ in range(chance.randint(1, 4)):
        line, other = chance.choice(lines), chance.choice(lines)
        if chance.random() < 0.2:
            lines[chance.randrange(len(lines))] = list(other)
        else:
            line[chance.randrange(len(line))] = chance.choice(odd if chance.random() < 0.6 else other)
    return "\n".join(map(" ".join, lines))


def test_a_damaged_model_is_read_or_refused_with_its_line():
    chance, refused = random.Random(15), 0
    for _ in range(150):
        try:
            found = job(model=mutated(MODEL, chance))
        except InputError as error:
            refused += 1
            assert error.source.line and "secret" not in str(error)
        else:
            assert all(0 < one.bottom.length * one.bottom.thickness < math.inf for one in found.pier_stories)
    assert 20 < refused < 130


def test_forces_and_properties_alone_give_the_stories_and_never_a_false_rectangle():
    sizes = SIZES | {"CORE": (0, 2, 240, 18.6, 0, 0), "ONE": (30, 1, 100, 13.3, 0, 0)}
    found = job(properties(sizes), forces())
    assert [(one.name, round(one.bottom / FT)) for one in found.stories] == [("L1", 0), ("L2", 12)]
    verdicts = {name: (legs((one := pier(found, name)).bottom), bool(one.legs_doubt)) for name in sizes}
    assert verdicts == {"P1": ([(20, 12)], True), "CORE": ([], True), "ONE": ([(8.33, 13.3)], False)}
    assert (found.materials[0].f_c, found.materials[0].f_c_by_name) == (None, pytest.approx(5 * KSI))
    # 18 in is a round thickness, but no wall has it; or the pier bends too much across its length.
    assert not pier(job(properties(), wall_sections(12)), "CORE").bottom.legs
    assert not pier(job(properties(), forces().replace(",0,0,0,2160", ",0,0,3000,2160")), "CORE").bottom.legs


def test_the_summary_gives_legs_bars_and_ratios():
    core = pier(job(properties(), summary()), "CORE")
    assert (legs(core.bottom), core.legs_basis, core.legs_doubt) == ([(20, 12), (10, 12)], "summary", "")
    assert ([one.ratio for one in core.designs], core.bars.spacing) == ([0.31, 0.2], pytest.approx(12 * IN))
    # Legs of 12 and 24 in have 40 ft², at (20 × 50 + 20 × 40) / 40 and 20 × 5 / 40.
    thicker = pier(job(properties({"CORE": (0, 2, 240, 24, 45, 2.5)}), summary()), "CORE")
    assert (legs(thicker.bottom), thicker.legs_doubt) == ([(20, 12), (10, 24)], "")


def test_connectivity_gives_legs_and_a_step_in_thickness():
    points = [(f"{x}-{z}", "L1", x, 0, z) for x in (0, 8, 20) for z in (0, 12)]
    walls = [(n, "L1", f"{a}-0", f"{b}-0", f"{b}-12", f"{a}-12") for n, (a, b) in enumerate(((0, 8), (8, 20)))]
    tables = (
        table("Point Object Connectivity", "UniqueName,Story,X,Y,Z", ",,ft,ft,ft", points),
        table("Wall Object Connectivity", "UniqueName,Story,UniquePt1,UniquePt2,UniquePt3,UniquePt4", "", walls),
        table("Area Assignments - Pier Labels", "Story,UniqueName,Pier Name", "", [("L1", n, "P1") for n in (0, 1)]),
    )
    # 8 ft of 18 in and 12 ft of 12 in: 24 ft², at (12 × 4 + 12 × 14) / 24.
    found = pier(job(*tables, wall_sections(12, 18), properties({"P1": (0, 2, 240, 14.4, 9, 0)})), "P1")
    assert (sorted(legs(found.bottom)), found.legs_doubt) == ([(8, 18), (12, 12)], "")


def test_an_old_export_has_its_combinations_guessed_on_the_safe_side():
    loads = {"PP": (100, 0), "EQX": (0, 9), "Odd": (0, 9), "SU01": (140, 0), "SU02": (120, 9), "SU03": (5, 9)}
    loads |= {"SU04 Max": (80, 9), "SU04 Min": (100, -9), "0.9D+W": (90, 3), "D+L": (110, 0), "1.2D+1.6L": (130, 4)}
    found = job(forces(loads | {"ALL Max": (5, 9), "ALL Min": (140, -9)}), properties())
    assert {one.name: one.kind for one in found.cases} == {"PP": "dead", "EQX": "seismic", "Odd": "seismic"}
    assert kinds(found) == {
        **{"SU01": "gravity", "SU02": "seismic", "SU03": "seismic", "SU04": "seismic", "ALL": "envelope"},
        **{"0.9D+W": "wind", "D+L": "service", "1.2D+1.6L": "gravity"},
    }
    assert "stated" not in {one.basis for one in found.combinations}


def test_tables_of_definitions_state_the_kinds_and_strengths():
    terms = [("U1", "Linear Add", "Own", 1.2), ("U1", "", "Push", 1), ("U2", "Linear Add", "Own", 1.4)]
    found = job(
        forces(case_type="LinStatic"),
        properties(),
        table("Load Pattern Definitions", "Name,Type", "", [("Own", "Dead"), ("Push", "Seismic")]),
        table("Load Combination Definitions", "Name,Type,Load Name,SF", "", terms),
        table("Material Properties - Concrete Data", "Material,Fc", ",lb/in²", [("5000Psi", 4000)]),
    )
    assert [(one.kind, one.basis, one.is_usable) for one in found.combinations] == [
        ("seismic", "stated", True),
        ("gravity", "stated", True),
    ]
    assert (found.materials[0].f_c, found.materials[0].f_c_by_name) == (pytest.approx(4 * KSI), None)


def test_files_that_contradict_each_other_are_reported():
    assert job(forces(), properties(), model=MODEL).notices == ()
    found = job(properties(SIZES | {"P1": (0, 1, 216, 12, 9, 0)}), model=MODEL)
    assert ([one.kind for one in found.notices], legs(pier(found, "P1").bottom)) == (["files_differ"], [(18, 12)])
    assert len(job(forces(), forces({"Own": (300, 0), "More": (1, 1)})).results["pier forces"].case) == 24
    with pytest.raises(InputError, match=r"1.csv:4: error: L2, P1, Own has other results here than at 0.csv:4"):
        job(forces(), forces({"Own": (310, 0)}))


def test_tables_are_found_among_an_engineers_own_sheets():
    left, right = forces().strip().split("\n"), properties().strip().split("\n")
    pasted = "\n".join(a + "," * (12 - a.count(",")) + b for a, b in zip(left, right + [""] * 20, strict=False))
    own = "Story,Pier,Load,P,M3\nL1,P1,Own,1,2\nL2,P1,Own,3,4"
    found = read_job(
        {"b.xlsm": workbook({"Notes": "Checked\nby me", "Mine": own, "Pasted": pasted, "Sums": "1,2\n3,x"})}
    )
    assert (len(found.results["pier forces"].case), len(found.pier_stories)) == (16, 4)


@pytest.mark.parametrize(
    ("name", "MPa"),
    [
        ("4000Psi", 27.58),
        ("C30/37", 30),
        ("H210", 20.59),
        ("fc 35", 35),
        ("5ksi_LW", 34.47),
        ("M30", 24),
        ("CONC", None),
    ],
)
def test_a_strength_from_a_name(name, MPa):
    assert strength_by_name(name) == (MPa and pytest.approx(MPa * 1e6, rel=1e-3))


def test_a_bar_from_a_name():
    assert [bar_by_name(name).diameter for name in ("#8", "16", "20d", "big")] == [IN, 0.016, 0.02, None]


def test_a_text_file_of_sap2000_has_plain_tables():
    text = 'File C:\\secret\\a.s2k was saved\n\nTABLE:  "JOINTS"\n Joint=1 X=1,5 Note="a b" _\n  Z=2\n Joint=2 X=3\n\n'
    text += 'TABLE:  "PROGRAM CONTROL"\n Version=22 LicenseNum=1234\n\nEND TABLE DATA\n'
    (joints, control), errors = TableFile(text.encode(), "a.$2k", TableSettings()).tables()
    assert [column.cells() for column in joints.columns[1:]] == [[1.5, 3], ["a b", None], [2, None]]
    assert ([column.name for column in control.columns], errors, joints.notices) == (["Version"], [], ())
    with pytest.raises(InputError, match=r"a.s2k:6: error: .*cut off"):
        TableFile(text[: text.index("X=3")].encode(), "a.s2k", TableSettings())
