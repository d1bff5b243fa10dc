"""`calcpkg sheets`."""

import re

import pytest
from click.testing import CliRunner

from calcpkg.cli.main import cli
from calcpkg.commands.sheet_catalog import input_entries
from calcpkg.errors import InputError
from calcpkg.project.files.sheets import load_sheet, shipped_sheets
from calcpkg.project.load.project import run_project
from tests.support import needs_posix, run, value, write_project

CODES = '[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-22"'
OWN = "# Our own\n\nDoubles \u202ea length.\n\n```calc\ninput a: length where a > 0  # Side\nb = 2 * a\n```\n"


def sheets(*arguments):
    return CliRunner().invoke(cli, ["sheets", *map(str, arguments)])


def block_of(name):
    return re.search(r"^```calc .*?^```", sheets(name).output, re.DOTALL | re.MULTILINE)[0]


def test_lists_every_sheet_with_its_title():
    output = sheets().output
    assert re.findall(r"^(\S+/\S+) ", output, re.MULTILINE) == shipped_sheets()
    assert "Story drift and stability" in output


def test_shows_inputs_checks_and_limits():
    output = sheets("asce7/drift").output
    for expected in (
        "number; required; 1 <= C_d <= 8",
        "default false",
        "[ASCE 12.12.1]",
        "Not checked",
        "Not confirmed",
    ):
        assert expected in output


def test_shows_the_limits_of_the_sheets_within_even_if_they_use_each_other(tmp_path):
    files = {
        "sheets/a.md": "```calc\nuse b as b\n```",
        "sheets/b.md": '```calc\nuse a as a\nunconfirmed "A guess."\n```',
    }
    assert "A guess." in sheets("a", "--project", write_project(tmp_path, files=files)).output


@pytest.mark.parametrize("name", shipped_sheets())
def test_a_pasted_block_asks_for_exactly_the_required_inputs(name):
    required = [entry.name for entry in input_entries(load_sheet(name)) if not entry.default]
    if name == "aci318/column_sway":  # it needs one of three sets of inputs
        with pytest.raises(InputError, match="needs the stability index Q, or"):
            run(block_of(name), toml=CODES)
        return
    if not required:
        assert run(block_of(name), toml=CODES).chapters[0].parts
        return
    served = [edition.name for edition in load_sheet(name).editions if edition.name.startswith("ACI")]
    with pytest.raises(InputError) as raised:
        run(block_of(name), toml=CODES.replace("ACI 318-19", served[-1]) if served else CODES)
    assert [error.message for error in raised.value.errors] == [f"{name} needs {', '.join(required)}"]


def test_a_pasted_block_runs_once_it_is_filled_in():
    block = block_of("asce7/redundancy").replace("SDC = none", 'SDC = "D"')
    assert value(run(block, toml=CODES), "redundancy.rho") == 1.3


def test_a_copy_is_the_sheet_that_the_project_runs_and_is_never_overwritten(tmp_path):
    write_project(tmp_path, '```calc use asce7/redundancy\nSDC = "D"\n```\n', toml=CODES)
    assert sheets("asce7/redundancy", "--copy", tmp_path).exit_code == 0
    copy = tmp_path / "sheets/asce7/redundancy.md"
    copy.write_text(copy.read_text(encoding="utf-8").replace("rho = 1.3", "rho = 1.5"), encoding="utf-8")
    again = sheets("asce7/redundancy", "--copy", tmp_path)
    assert (again.exit_code, "already has" in again.output) == (2, True)
    assert value(run_project(tmp_path), "rho") == 1.5


@needs_posix
def test_a_copy_stays_within_a_project(tmp_path):
    project, outside = write_project(tmp_path / "project"), tmp_path / "outside"
    outside.mkdir()
    (project / "sheets").symlink_to(outside)
    assert "outside the project" in sheets("asce7/drift", "--copy", project).output
    assert "not a project" in sheets("asce7/drift", "--copy", outside).output
    assert not list(outside.iterdir())


@pytest.mark.parametrize("option", ["--project", "--library"])
def test_own_sheets_are_listed_as_plain_text_and_a_broken_one_is_reported(tmp_path, option):
    write_project(tmp_path, files={"sheets/firm/double.md": OWN, "sheets/broken.md": "```calc\ninput a: lenght\n```\n"})
    listed = sheets(option, tmp_path)
    assert "Our own (from sheets/firm/double.md)" in listed.output
    assert (listed.exit_code, "sheets/broken.md:2" in listed.output) == (2, True)
    assert "Doubles  a length." in sheets("firm/double", option, tmp_path).output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["asce7/drfit"], "did you mean asce7/drift?"),
        (["../README"], "not the name"),
        (["--copy", "."], "needs the name"),
    ],
)
def test_bad_arguments_exit_2(arguments, message):
    result = sheets(*arguments)
    assert (result.exit_code, message in result.output) == (2, True)
