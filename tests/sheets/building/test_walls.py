"""building/walls finds what each pier needs to know from the structure."""

import pytest

from calcpkg.errors import InputError
from tests.sheet_support import near
from tests.sheets.building.pair import BUILDING, FRAME, STORIES, check, export, kinds

DISPLACED = "delta_uy = 6 in"
FIRST_STORY = f'{DISPLACED}\nexclude = ["P1 at L2..L6", "P2 at L2..L6"]'
LOW = {"forces": export(stories=STORIES[:2]), "beams": {"all": FRAME}, "lines": ""}


def walls(**changes):
    return check("walls", **{"lines": DISPLACED} | changes)


@pytest.fixture(scope="module")
def sound():
    return walls()


def test_a_sound_wall_passes_without_a_warning(sound):
    assert (sound.failed, sound.warned) == (set(), set())
    assert sum(name.endswith("].flexure.strength") for name in sound.checks) == 12


def test_the_heights_come_from_the_building(sound):
    assert sound("upper.z", "ft") == near([12, 12, 24, 24, 36, 36, 48, 48, 60, 60])
    found = [sound(f"base.{name}", "in")[0] for name in ("h_w", "h_wcs", "h_u", "h_o")]
    assert found == near([864, 864, 144 - 8, 144 - 36])
    assert sound("base.n_s") == [6, 6]


def test_the_critical_section_hands_its_values_up(sound):
    assert sound("upper.h_p", "ft") == near([20] * 10)  # l_w, above M / 4V = 18 ft
    assert sound("upper.Omega_vy") == sound("base.Omega_vy") * 5
    assert sound("upper.special_below") == sound("base.special_at") * 5


def test_all_piers_of_a_story_share_one_limit_on_shear(sound):
    # The overstrength is above 2 and omega_v is 1.5, so V_e = 3 V_u. The limit is 0.75 × 8 × 80 psi × 7680 in².
    assert sound.ratio("along_y[L1].wall_limit") == near(3 * 320 / 3686.4)
    assert "along_x.wall_limit" not in kinds(sound.checks)
    heavy = {"all": {"horizontal_bar": "#7", "horizontal_spacing": "6 in", "web_bar": "#8", "web_spacing": "7 in"}}
    both = walls(walls=heavy, forces=export((640, 640), arm=0.25), lines=FIRST_STORY)
    assert both.ratio("along_y[L1].wall_limit") == near(3 * 1280 / 3686.4)
    assert "base.y.shear.segment_limit" not in kinds(both.failed)  # 1920 kip of 0.75 × 800 psi × 3840 in² = 2304
    one = walls(walls=heavy, forces=export((700, 300), arm=0.25), lines=FIRST_STORY)
    assert not {name for name in kinds(one.failed) if name.endswith("_limit")}


def test_a_weaker_story_above_makes_every_story_a_hinge():
    # At L1, M_u = 11,520 kip-ft of about 21,000. At L4 it is 5,760, of about 7,500 in a pier 13 ft long.
    setback = [
        ("length = 20", 'length = { "L1..L3" = 20, "L4..L6" = 13 }'),
        ("[0, 0]", '{ "L1..L3" = [0, 0], "L4..L6" = [0, 7] }'),
    ]
    upper = {"end_bar": "#7", "end_along": 5, "end_hoops": 1, "hoop_spacing": "7 in"}
    light = {"L1..L3": {}, "L4..L6": upper | {"end_along": 4, "end_across": 2, "splice": "lap"}}
    weak = walls(walls=light, edits=setback, lines=f'{DISPLACED}\nexclude = ["P2"]')
    assert weak("stacks").field("weaker")[0].startswith("L4")
    assert weak("upper.continuous") == [False] * 5
    assert {"height[L4/P1].lap_zone", "upper[L4/P1].ends.spacing"} <= weak.failed
    assert "height[L6/P1].lap_zone" not in weak.checks
    strong = walls(walls={"L1..L3": {}, "L4..L6": {"end_bar": "#9", "splice": "lap"}}, edits=setback)
    assert strong("upper.continuous") == [True] * 10
    assert strong.failed == set()


@pytest.mark.parametrize(
    ("old", "new", "inches"),
    [
        ('thickness = "16 in"', 'thickness = { "L1..L3" = "16 in", "L4..L6" = "20 in" }', 4),
        ("at = [0, 28]", 'at = { "L1..L3" = [0, 28], "L4..L6" = [0, 29] }', 12),
    ],
)
def test_a_pier_that_thickens_or_shifts_upward_fails(old, new, inches):
    done = walls(edits=[(old, new)])
    assert done.check("height[L4/P2].supported").demand.to("in") == pytest.approx(inches, abs=0.01)
    assert {name for name in done.failed if name.endswith("P2].supported")} == {"height[L4/P2].supported"}


def test_a_transfer_is_left_to_its_own_design_and_ends_the_continuity():
    shifted = [("at = [0, 28]", 'at = { "L1..L3" = [0, 28], "L4..L6" = [0, 29] }')]
    done = walls(walls={"L1..L3": {}, "L4": {"transfer": True}, "L5..L6": {}}, edits=shifted)
    assert "height.supported" not in kinds(done.failed)
    assert "discontinuous wall" in done.unchecked
    assert done("base.continuous") == [False, False]


BASEMENT = ("stories = [{", 'stories = [{ name = "B1", height = 10, floor = "typical", basement = true }, {')


def test_a_basement_lies_below_the_critical_section():
    with_forces = walls(edits=[BASEMENT], forces=export(stories=("B1", *STORIES)))
    assert with_forces("below.z", "ft")[0] == near(-10)
    assert with_forces("base.story") == ["L1", "L1"]
    assert with_forces("height.h_2", "in")[0] == near(1.25 * 37.5)
    assert "P1 at B1, P2 at B1" in walls(edits=[BASEMENT]).unchecked


def test_the_laps_of_a_basement_without_forces_are_checked():
    def basement(height, length):
        lap = {"splice": "lap", "splice_height": height, "splice_length": length}
        rows = {"B1": lap, "L1..L2": {}}
        return walls(
            **LOW | {"lines": 'exclude = ["P2"]'}, walls=rows, edits=[BASEMENT, ('name = "L1..L6"', 'name = "L1..L2"')]
        )

    # The lap needs 1.3 × 1.25 × 37.5 = 60.9 in, and must end 1.25 × 37.5 = 46.9 in under the floor at 120 in.
    sound, wrong = basement("12 in", "61 in"), basement("14 in", "60 in")
    assert sound.ratio("basement[B1/P1].lap_zone_below") == near((12 + 61 + 46.875) / 120)
    assert (sound.failed, sound.warned) == (set(), {"forces.csv:missing_stories"})  # the export has no B1
    assert wrong.failed == {"basement[B1/P1].lap_length", "basement[B1/P1].lap_zone_below"}


NONE = {"splice": "none"}
COUPLED = {"splice": "mechanical"}


@pytest.mark.parametrize(
    ("rows", "warned", "is_listed"),
    [
        ({"all": NONE}, {"bar_too_long"}, False),  # 72 ft
        ({"L1": NONE, "L2..L5": NONE | {"end_bar": "#9"}, "L6": COUPLED}, {"splice_missing"}, False),  # 60 ft
        ({"L1": COUPLED, "L2..L6": NONE | {"end_bar": "#9"}}, set(), True),
    ],
)
def test_stories_with_no_splice_need_bars_that_can_run_through_them(rows, warned, is_listed):
    done = walls(walls=rows, lines=f'{DISPLACED}\nexclude = ["P2"]')
    assert {name.rpartition(".")[2] for name in done.warned} == warned
    assert ("bars that change size" in done.unchecked) == is_listed


def test_a_pier_that_stops_takes_the_displacement_of_its_own_top():
    short = BUILDING.replace("at = [0, 28]", 'at = [0, 28], stories = "L1..L4"').replace(
        "depth =", 'stories = "L1..L4", depth ='
    )
    forces = "".join(row for row in export().splitlines(True) if not row.startswith(("L5,P2", "L6,P2")))
    beams = {"all": {"bar_t": "#8", "n_t": 3, "hoop": "#5", "s": "4 in"}}
    done = walls(
        files={"inputs/building.toml": short},
        forces=forces,
        beams=beams,
        lines="delta_uy = [0.3, 1, 2, 3, 4.5, 6] * 1 in",
    )
    assert done("base.delta_uy", "in") == near([6, 3])
    assert done("base.h_w", "ft") == near([72, 48])


def test_a_pier_that_is_given_by_its_legs_is_checked_leg_by_leg():
    legs = 'P2 = { legs = [[[0, 28], ["16 in", 48]], [["16 in", 47], [8, 48]], [["16 in", 28], [6, "356 in"]]] }'
    done = walls(edits=[('P2 = { like = "P1", at = [0, 28] }', legs), ("L1..L6", "L1..L2")], **LOW)
    assert done("height.A_e", "in^2")[1] == near(2 * 16 * 0.79)  # its two free ends
    assert "base[L1/P2].legs[1].plane.shear.wall_limit" in done.checks
    assert any(name.startswith("base[L1/P2].legs[3].") for name in done.checks)
    assert done("along_y.A_cv", "in^2") == near([3840, 3840])  # P1 alone, in each story


def test_a_member_can_be_left_out_by_name():
    done = walls(lines=f'{DISPLACED}\nexclude = ["P2"]')
    assert "excluded by name: P2" in done.unchecked
    assert not any("P2" in name for name in done.checks)


@pytest.mark.parametrize("aci", ["ACI 318-14", "ACI 318M-19"])
def test_other_editions(aci):
    assert walls(aci=aci).failed == set()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"walls": {"L1..L5": {}}}, "no reinforcement for P1 at L6, P2 at L6"),
        ({"walls": {"L1..L3": {}, "L3..L6": {}}}, "P1 has two designs at L3"),
        ({"walls": {"all": {"hoop_spacng": "4 in"}}}, "a pier has no key hoop_spacng"),
        ({"walls": {"all": {"horizontal_spacing": None}}}, "a pier needs horizontal_spacing"),
        ({"walls": {"all": {"hoop_spacing": 4}}}, "hoop_spacing must be a length"),
        ({"walls": {"all": {"thickness": "18 in"}}}, "not the outline of pier P1"),
        ({"walls": {"all": {"bars": "heavy"}}}, r"no table \[heavy\]"),
        ({"edits": [('"P1, P2"', '"P1, P2, P3"')]}, 'no pier "P3"'),
        ({"edits": [("f_y =", 'F_yt = "80 ksi"\nf_y =')]}, "F_yt of the materials would be passed over"),
        ({"walls": {"all": {"ties_across": 2}}}, "is for a wall, and takes no ties_across"),
        ({"lines": "delta_uy = [1 in, 2 in]"}, "2 design displacements for 6 stories"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        walls(**changes)
