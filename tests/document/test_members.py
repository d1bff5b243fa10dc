"""What the report prints of a schedule's members, and in front of them."""

import json
import re

import numpy as np
import pytest

from calcpkg.document import blocks as b
from calcpkg.document.compose.loads import readable_load
from calcpkg.document.compose.parts import described_uses
from calcpkg.document.compose.report import compose
from calcpkg.document.math.nodes import characters
from calcpkg.document.text import plain_text
from calcpkg.document.walk import walk
from calcpkg.export.cache import Cache
from calcpkg.export.figures import FigureRenderer
from calcpkg.graphics.stories import lowest_first
from calcpkg.library.sections.worked_point import worked_point
from calcpkg.project.load.project import run_project
from calcpkg.section import Section
from calcpkg.wording import Wording
from tests.export.reports import build, calc, refusal
from tests.support import write_project

SHEETS = {
    "sheets/face.md": "# Face\n\n"
    + calc(
        "input V: force",
        "input t: length",
        "V_n = 10 kip/in * t  # Strength",
        "if V > 50 kip:  # The shear is high",
        "    phi = 0.6  # Factor",
        "else:  # The shear is low",
        "    phi = 0.75  # Factor",
        "check shear: V <= phi * V_n  # Shear strength",
    ),
    "sheets/pier.md": "# Pier\n\n"
    + calc(
        "# Forces",
        "input V_x: force  # Shear along x",
        "input V_y: force  # Shear along y",
        "input M: moment  # Moment",
        "input t: length  # Thickness",
        "input k: number = 2  # Spare factor",
        "check bending: M <= 100 kip-ft  # Flexural strength",
        "use face as x:  # Along x",
        "    V = V_x",
        "use face as y:  # Along y",
        "    V = V_y",
        "limit thin: t >= 8 in  # Minimum thickness",
        'unchecked "The dowels"',
    ),
}


def project(folder, members, toml="", extra=""):
    """`members` has the story, pier, V_x, V_y, M and t of each."""
    rows = "".join(f"{s},{p},{x},{y},{m},{t},{t} in thick,#5 bars\n" for s, p, x, y, m, t in members)
    files = SHEETS | {"data/piers.csv": f"story,pier,V_x [kip],V_y [kip],M [kip-ft],t [in],size,bars\n{rows}"}
    text = "# Piers\n\n" + calc(header='piers use pier for read_table("data/piers.csv") by story, pier') + extra
    return folder, text, files, toml


def composed(*arguments, members=()):
    results = run_project(write_project(*arguments), members=members)
    return compose(results, FigureRenderer(results, Cache()))


def rows_of(root, role):
    tables = (node for node in walk(root) if isinstance(node, b.TableBlock) and node.role == role)
    return [[plain_text(cell.content) for cell in row.cells] for table in tables for row in table.rows]


def printed(document):
    return [plain_text(one.title).partition(":")[0] for one in document.contents.headings if one.pinned]


def lines(document, description):
    found = (node for node in walk(document.chapters) if isinstance(node, b.CalculationLine))
    return [characters(*one.equation.segments) for one in found if plain_text(one.description) == description]


# phi V_n is 0.75 × 100 = 75 kip up to a shear of 50 kip, and 60 kip above that.
SOUND = [(f"L{story}", pier, 30, 15, 10 * story, 10) for story in (1, 2, 3) for pier in ("P1", "P2")]
FAILING = [*SOUND, ("L4", "P1", 66, 90, 10, 10), ("L4", "P2", 72, 15, 120, 10), ("L5", "P1", 63, 15, 10, 10)]


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    return composed(*project(tmp_path_factory.mktemp("failing"), FAILING))


def test_failures_are_grouped_by_cause_with_their_count_and_worst_member(failing):
    assert [row[:5] for row in rows_of(failing.summary_page, "summary")[:2]] == [
        ["F1 Shear strength · Piers: 3. 4 failures.", "L4/P1 · Along y", "90 kip", "60 kip", "1.50 NG"],
        ["F2 Flexural strength · Piers: 1.", "L4/P2", "120 kip-ft", "100 kip-ft", "1.20 NG"],
    ]


def test_like_members_share_a_row_and_each_failure_has_its_own(failing):
    assert [row[:8] for row in rows_of(failing.chapters, "schedule")] == [
        ["L1–L3", "P1, P2", "10 in thick", "#5 bars", "0.30", "0.40", "OK", ""],
        ["L4", "P1", "10 in thick", "#5 bars", "0.10", "1.50", "NG F1", ""],
        ["L4", "P2", "10 in thick", "#5 bars", "1.20", "1.20", "NG F1 F2", ""],
        ["L5", "P1", "10 in thick", "#5 bars", "0.10", "1.05", "NG F1", ""],
    ]


def test_stories_that_are_not_neighbors_share_no_row(tmp_path):
    members = [(story, "P1", 30, 15, 10, t) for story, t in (("L1", 10), ("L2", 12), ("L3", 10))]
    assert [row[0] for row in rows_of(composed(*project(tmp_path, members)).chapters, "schedule")] == ["L1", "L2", "L3"]


@pytest.mark.parametrize(
    ("toml", "asked", "expected"),
    [
        ("", (), ["L4/P1", "L4/P2"]),
        ("", ("L2/P2",), ["L2/P2", "L4/P1", "L4/P2"]),
        ('members = ["piers[L1/P1]"]', (), ["L1/P1", "L4/P1", "L4/P2"]),
        ("every_failure = true", (), ["L4/P1", "L4/P2", "L5/P1"]),
    ],
)
def test_the_worst_of_each_cause_and_those_asked_for_are_printed(tmp_path, toml, asked, expected):
    assert printed(composed(*project(tmp_path, FAILING, toml), members=asked)) == expected


def test_a_known_failure_does_not_stand_in_for_another(tmp_path):
    toml = "".join(
        f'[[findings]]\ncheck = "piers[L4/P1].{axis}.shear"\nratio = {ratio}\nnote = "Known."\n'
        for axis, ratio in (("x", 1.1), ("y", 1.5))
    )
    members = [one for one in FAILING if one[:2] != ("L4", "P2")]
    assert printed(composed(*project(tmp_path, members, toml))) == ["L4/P1", "L5/P1"]


def test_a_member_that_no_schedule_has_is_refused(tmp_path):
    message = refusal(*project(tmp_path, SOUND), "--member", "L2/P3")
    assert "no schedule has a member L2/P3" in message


def test_a_calculation_is_worked_once_and_then_gives_what_differs(tmp_path):
    document = composed(*project(tmp_path, SOUND))
    assert lines(document, "Strength") == ["Vn=10kip/in⋅t=10kip/in×10in=100kip"]
    assert len(lines(document, "Shear strength")) == 1
    assert ["Shear strength", "15 kip", "75 kip", "0.20 OK", ""] in rows_of(document.chapters, "summary")
    assert not [one for one in walk(document) if isinstance(one, b.InputValue) and one.default]  # nothing reads k


@pytest.mark.parametrize(("V_y", "factors"), [(45, 1), (54, 2)])
def test_a_later_run_is_worked_where_it_governs_or_decides_otherwise(tmp_path, V_y, factors):
    document = composed(*project(tmp_path, [("L1", "P1", 30, V_y, 10, 10)]))
    assert len(lines(document, "Shear strength")) == 2
    assert len(lines(document, "Factor")) == factors
    assert len(lines(document, "The shear is high")) == factors - 1


def test_every_line_prints_the_repeats(tmp_path):
    assert len(lines(composed(*project(tmp_path, SOUND, "every_line = true")), "Strength")) == 2


def test_every_failure_of_a_printed_member_is_worked(failing):
    assert [text.partition("=")[2][:5] for text in lines(failing, "Shear strength")] == ["66kip", "90kip", "72kip"]


def test_what_is_not_checked_is_listed_once(tmp_path):
    again = calc("V_x = 1 kip", "V_y = 1 kip", "M = 1 kip-ft", "t = 9 in", header="one use pier")
    document = composed(*project(tmp_path, SOUND, extra=again))
    assert rows_of(document.chapters, "summary").count(["The dowels"]) == 1


def test_detailing_with_room_to_spare_is_listed_with_its_decisions(tmp_path):
    rules = [f"limit r{n}: t >= {n} in / 4  # Rule {n}" for n in range(1, 11)]
    sheet = calc(
        "input t: length",
        "if t > 6 in:  # Two curtains are needed",
        "    c = t / 4  # Cover to spare",
        "limit cover: c >= 1 in  # Cover",
        "s = 2 * t  # Spacing allowed",
        "limit spacing: 18 in <= s  # Spacing",
        *rules,
    )
    text = calc(header='walls use wall for table(name=["A"], t=[10 in]) by name')
    document = composed(tmp_path, text, {"sheets/wall.md": f"# Wall\n\n{sheet}"})
    assert (len(lines(document, "Spacing")), lines(document, "Cover"), lines(document, "Cover to spare")) == (1, [], [])
    assert ["Cover", "1 in", "2.5 in", "0.40 OK", ""] in rows_of(document.chapters, "summary")
    assert "Two curtains are needed." in [plain_text(row.note) for row in walk(document) if isinstance(row, b.TableRow)]


def test_the_summary_stays_short_and_every_cause_is_listed(tmp_path):
    document = composed(tmp_path, calc(*(f"check c{n}: {n + 2} <= 1  # Cause {n}" for n in range(60))))
    assert len(rows_of(document.summary_page, "summary")) < 45  # rows of one line, of which a page holds about 50
    assert len(rows_of(document.chapters[0], "summary")) == 60


def test_open_assumptions_lead_and_make_a_draft(tmp_path):
    document = composed(tmp_path, calc("check c: 1 <= 2"), {}, '[[assumptions]]\nkey = "f_y"\nnote = "Grade 60."\n')
    assert document.cover.draft
    assert plain_text(document.cover.facts[-1][1]) == "The one check passes, with 1 open assumption"
    assert rows_of(document.summary_page, "summary")[0] == ["f_y Grade 60."]


def test_a_vector_is_a_table_under_the_names_of_its_rows(tmp_path):
    text = calc('hide t = table(story=["L1", "L2"], w=[5 kip, 7 kip])', "F = 2 * t.w  # Force", "G = reverse(F)")
    document = composed(tmp_path, text)
    tables = [node for node in walk(document.chapters) if isinstance(node, b.TableBlock)]
    assert [[plain_text(cell.content) for cell in one.header[1:]] for one in tables] == [["L1", "L2"], ["1", "2"]]
    assert rows_of(document.chapters, "summary") == [["F (kip)", "10", "14"], ["G (kip)", "14", "10"]]
    assert lines(document, "Force") == ["F=2w"]


def test_the_html_has_the_checks_of_a_member_that_is_not_printed(tmp_path):
    html = build(*project(tmp_path, FAILING), formats="html").html
    data = json.loads(re.search(r'id="members">(.*?)</script>', html)[1])
    key = re.search(r'data-member="([^"]*)"><title>L5/P1: 1.05<', html)[1]
    rows = [[data["texts"][text] for text in data["rows"][row]] for row in data["members"][key][3]]
    assert rows[1] == ["Shear strength (Along x)", "", "63\u00a0kip", "60\u00a0kip", "1.05", "fail", ""]
    assert set(re.findall(r'href="#([^"]*)"', html)) <= set(re.findall(r' id="([^"]*)"', html))


@pytest.mark.parametrize(
    ("label", "read"),
    [
        ("0.7D + 1.3Ey (−P +Mx +My), Bottom", "0.7D + 1.3Ey, min. P, bottom"),
        ("DCon3 (+M), Left", "DCon3, left end"),
        ("Wind (north)", "Wind (north)"),
    ],
)
def test_a_load_has_a_name_that_can_be_read(label, read):
    assert readable_load(label, Wording()) == read


@pytest.mark.parametrize("names", [["L2", "L1", "B1", "B2"], ["L1", "L2", "B1", "B2"], ["B2", "B1", "L1", "L2"]])
def test_basements_are_at_the_bottom(names):
    assert lowest_first(names) == ["B2", "B1", "L1", "L2"]


BEAM = Section([[[0, 0], [12, 0], [12, 24], [0, 24]]], [[3, 3, 1], [9, 3, 1]], f_c=4, f_y=60)


def test_the_worked_point_is_the_hand_calculation():
    # a = 2 × 60 / (0.85 × 4 × 12) = 2.941 in, and Mn = 120 × (21 − a / 2) = 2343.5 kip-in
    point = worked_point(BEAM, np.array([0, 1000, 0]), "free")
    assert (point.a, point.phi) == pytest.approx((2.941, 0.9), rel=1e-3)
    assert point.forces.tolist() == [pytest.approx([-120, 120 * 9, 0])]
    assert point.block == pytest.approx([120, 120 * (12 - 2.941 / 2), 0], rel=1e-3)
    assert point.nominal[1] == pytest.approx(2343.5, rel=1e-4)


def test_with_a_skew_axis_few_layers_add_up_to_the_strength():
    bars = [[x, y, 0.6] for x in (2, 10) for y in range(2, 60, 4)]
    section, load = Section([[[0, 0], [12, 0], [12, 60], [0, 60]]], bars, f_c=5, f_y=60), np.array([300, 9000, 900])
    point = worked_point(section, load, "free")
    assert len(point.counts) <= 10
    assert sum(point.counts) == len(bars)
    steel = np.clip(29000 * point.strains, -60, 60) - 0.85 * 5 * (point.depths < point.a)
    assert point.stresses == pytest.approx(steel)
    total = point.phi * (point.forces.sum(axis=0) + point.block)
    assert total * section.ratio(*load)[0] == pytest.approx(load, rel=1e-6)
    assert worked_point(section, np.array([2000, 10, 0]), "free") is None  # the axial limit governs


def test_a_member_in_flexure_opens_with_its_figure_and_loads_and_is_worked_by_hand(tmp_path):
    bars = 'cover=2 in, bar="#8", along=3, across=2, f_c=4 ksi, f_y=60 ksi'
    column = f'section(shape="rectangle", length=24 in, thickness=12 in, {bars})'
    given = (
        f"section = {column}",
        "P_u = [100 kip, 0 kip]",
        "M_ux = [50 kip-ft, -150 kip-ft]",
        'case = ["Dead", "Wind"]',
    )
    document = composed(tmp_path, calc(*given, header="w use aci318/wall_flexure"), {}, '[codes]\naci = "ACI 318-19"')
    blocks = document.chapters[-1].blocks
    assert [type(one) for one in blocks if not isinstance(one, b.Passage)][:3] == [
        b.OutlineHeading,
        b.Figure,
        b.TableBlock,
    ]
    rows = rows_of(blocks, "summary")
    assert rows[1][:4] == ["2", "Wind", "0", "−150"]
    *layers, concrete, total = rows[2:]
    forces = [float(row[5].replace("−", "-")) for row in (*layers, concrete)]
    assert (len(layers), total[0]) == (3, "Nominal strength")
    assert sum(forces) == pytest.approx(0, abs=0.2)


def test_the_table_of_governing_loads_has_the_right_one_of_two_with_the_same_name(tmp_path):
    sheet = "# Tie\n\n" + calc("input T: force[]", "input case: text[]", "check tension: T <= 200 kip  # Tension")
    forces = ", ".join(f"{number} kip" for number in (*range(1, 40), 100))
    names = ", ".join(f'"C{number % 39}"' for number in range(40))  # the first and the last are C0
    text = calc(f"T = [{forces}]", f"case = [{names}]", header="t use tie")
    blocks = composed(tmp_path, text, {"sheets/tie.md": sheet}).chapters[-1].blocks
    assert [row[:3] for row in rows_of(blocks, "summary")] == [["1", "C0", "100"]]


def test_a_part_that_no_member_prints_is_named_from_its_sheet(tmp_path):
    folder = run_project(write_project(*project(tmp_path, SOUND))).folder
    assert [use.remark.description for use in described_uses("pier", "y.shear", folder)] == ["Along y"]
    assert [use.remark.description for use in described_uses("aci318/wall", "y.positive.length", folder)] == [
        "Forces along y",
        "The positive edge in compression",
    ]
    assert described_uses("pier", "bending", folder) == []


def test_an_si_project_lists_a_limit_in_inches_in_its_own_units(tmp_path):
    text = calc("t = 300 mm", "limit thin: t >= 10 in  # Minimum thickness")
    rows = rows_of(composed(tmp_path, text, {}, 'units = "SI"').chapters, "summary")
    assert [row[2:4] for row in rows if row[0] == "Minimum thickness"] == [["254 mm", "300 mm"]]
