"""`calcpkg design` on buildings of a member or two. benchmarks/design_*.py have the larger trials."""

import re
import tomllib
from dataclasses import replace

import pytest

from benchmarks.design_cases import Case, Pier, wall
from benchmarks.design_published import seaoc_beams
from benchmarks.design_quality import FEW_CHOICES, SMALL_CASES, broken_claims, excess_over_lightest
from calcpkg.commands.design import files_to_write, summary
from calcpkg.design.bounds import Point, bounds_from
from calcpkg.design.hints import Hint
from calcpkg.design.keys import Member
from calcpkg.design.project import design_project
from calcpkg.errors import InputError
from calcpkg.project.files.folder import open_folder
from calcpkg.resources import TEMPLATES
from tests.support import calcpkg, write_project

BEAM = SMALL_CASES["A slender coupling beam"]
WALL = Case((Pier(wall(14, 12), 80, 190),), stories=4, wall_type="ordinary", design=FEW_CHOICES + "run = 2\n")
DIAGONAL = FEW_CHOICES + 'beams = ["diagonal"]'
S1 = Member("spandrel", "L1", "S1")


def test_an_empty_schedule_is_filled_with_bars_that_step_down_and_pass(tmp_path):
    folder = replace(WALL, walls="# Mine\r\n").write(tmp_path)
    (folder / "inputs/walls.toml").write_bytes(b"# Mine\r\n")
    with (folder / "project.toml").open("a") as file:
        file.write('[[assumptions]]\nkey = "walls.bars"\nnote = "Placeholders"\n')
    done = calcpkg("design", folder)
    assert done.exit_code == 0 and "Every member passes.\nWrote inputs/walls.toml, project.toml." in done.stdout
    written = (folder / "inputs/walls.toml").read_bytes()
    assert written.startswith(b"# Mine\r\n") and written.count(b"\n") == written.count(b"\r\n")
    data = tomllib.loads(written.decode())
    assert [row[:3] for row in data["schedule"]["rows"]] == [["L1..L2", "P1", "W1"], ["L3..L4", "P1", "W2"]]
    # The least vertical steel of these choices is #5 at 12 in, which the upper stories need no more than.
    assert (data["W2"]["web_bar"], data["W2"]["web_spacing"]) == ("#5", "12 in") and "extension" in data["schedule"][
        "columns"
    ]
    assert calcpkg("check", folder).exit_code == 0


def test_a_second_design_changes_nothing_and_none_overwrites_a_newer_file(tmp_path):
    folder = replace(BEAM, design=DIAGONAL).write(tmp_path)
    assert calcpkg("design", folder).exit_code == 0
    again = design_project(open_folder(folder, None))
    assert not again.texts and again.designs[S1]["parapet"] == "6 ft"
    (folder / "inputs/beams.toml").write_text("# saved meanwhile")
    with pytest.raises(InputError, match="changed during the design"):
        files_to_write(replace(again, texts={"inputs/beams.toml": ""}))


def test_a_dry_run_keeps_a_locked_value_that_no_preference_has(tmp_path):
    bars = 'bar_t = "#9"\nn_t = 2\nhoop = "#3"\ns = "9 in"\nl_e = "9 in"\n'
    case = replace(BEAM, spandrels=BEAM.spandrels + bars, design=FEW_CHOICES + 'lock = ["bar_t of S1 at L1"]')
    done = calcpkg("design", case.write(tmp_path), "--dry-run")
    # 291 kip-ft / (0.9 x 60 ksi x 24.4 in) = 2.65 in², which is three #9.
    assert done.exit_code == 0 and "top 3 #9" in done.stdout and "A dry run: did not write" in done.stdout
    assert (tmp_path / "inputs/beams.toml").read_text() == case.spandrels


def test_a_locked_member_is_not_touched_and_fails(tmp_path):
    typed = (
        BEAM.spandrels.replace('parapet = "6 ft"\n', "")
        + 'bar_t = "#9"\nn_t = 2\nhoop = "#5"\ns = "4 in"  # as built\n'
    )
    done = calcpkg("design", replace(BEAM, spandrels=typed, design='lock = ["S1"]').write(tmp_path))
    assert done.exit_code == 1 and "Locked: S1 at L1." in done.stdout and "frame[L1/S1].flexure" in done.stdout
    assert (tmp_path / "inputs/beams.toml").read_text() == typed


def test_a_firms_own_check_changes_the_design(tmp_path):
    case = replace(BEAM, design=FEW_CHOICES + 'beams = ["frame"]')
    sheet = (TEMPLATES / "sheets/aci318/frame_coupling_beam.md").read_text(encoding="utf-8")
    own = sheet + "\n```calc\nlimit house_rule: n_t >= 5\n```\n"
    write_project(tmp_path / "firm", files={"sheets/aci318/frame_coupling_beam.md": own})
    design = design_project(open_folder(case.write(tmp_path / "job"), tmp_path / "firm"))
    assert design.designs[S1]["n_t"] in (5, 6) and not design.failures  # strength needs four #8


def test_concrete_that_is_too_thin_gets_the_thickness_and_strength_that_would_do(tmp_path):
    # 0.85 x 10 sqrt(5000) x 30 x 16 = 288.5 kip, against 352.8. That needs 19.6 in, or 7,477 psi.
    case = SMALL_CASES["A deep coupling beam"]
    beams = (replace(case.beams[0], concrete=case.beams[0].concrete.replace("40 in", "30 in"), V=350),)
    design, broken = broken_claims(replace(case, beams=beams, design=DIAGONAL).write(tmp_path))
    text = summary(design, written=True)
    assert not broken and "No bars that are allowed can cure S1 at L1:\n  coupling.diagonal[L1/S1].shear" in text
    assert "a width of 20 in (it is 16 in), or with f'c = 8 ksi" in text


def test_it_is_within_three_percent_of_the_lightest_of_every_choice(tmp_path):
    excess, choices = excess_over_lightest(SMALL_CASES["An ordinary beam"], tmp_path)
    assert choices > 100 and abs(excess) <= 3


def test_the_first_seaoc_beam_needs_less_than_its_published_bars(tmp_path):
    # 151 kip / (0.85 x 2 x 60 ksi x sin 40°) = 2.3 in²: four #7 would do, where four #8 are published.
    ((_, keys),) = seaoc_beams(tmp_path, 1, 'beam_bars = ["#6", "#7", "#8"]\nhoops = ["#5"]\n')
    assert (keys["n_d"], keys["bar_d"]) in ((4, "#7"), (6, "#6"))


def test_bounds_follow_from_ratios():
    # A strength of 100 + 50 x against 400 needs x = 6, which two ratios show.
    (line,) = bounds_from(Hint(("x",)), [Point({"x": x}, False, 400 / (100 + 50 * x)) for x in (2, 4)])
    assert line.soft == pytest.approx(6)
    # A spacing of at most 6 and at most 6 diameters: each term has governed once.
    points = [Point({"a": 1 / s, "b": d / s}, False, s / min(6, 6 * d)) for s, d in ((8, 0.75), (8, 1.25))]
    assert [one.soft for one in bounds_from(Hint(("a", "b")), points)] == pytest.approx([1 / 6, 1 / 6])


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ("hoop = ['#4']", r"project.toml:6.*unknown key hoop(?s:.*)did you mean hoops"),
        ("spacings = [6]", "project.toml:6.*6 is not a length"),
        ("web_bars = []", "web_bars must be a list of 1 to 16"),
        ("run = 0", "run must be a whole number"),
        ("lock = ['P7']", 'no member or key "P7"'),
        ("lock = ['P1']", "project.toml:6.*the schedule has no bars for this lock"),
    ],
)
def test_a_fault_in_the_preferences_is_named_with_its_line(tmp_path, design, message):
    done = calcpkg("design", replace(WALL, design=design).write(tmp_path))
    assert done.exit_code == 2 and re.search(message, done.stderr)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a = 1", "nothing to design: no chapter calls structure(?s:.*)inputs/building.toml"),
        (
            'core = structure(b, m, piers=read_table("w.csv"))',
            "main.md:2.*only to a schedule that is a file of inputs/",
        ),
    ],
)
def test_a_project_with_nothing_to_design_is_told_how_to_describe_it(tmp_path, line, message):
    done = calcpkg("design", write_project(tmp_path, f"```calc\n{line}\n```\n"))
    assert done.exit_code == 2 and re.search(message, done.stderr)
