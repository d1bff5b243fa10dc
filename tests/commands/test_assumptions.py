import json
import tomllib
from xml.etree import ElementTree

import calcpkg as api
from calcpkg.project.files.assumptions import with_assumptions, without_assumptions
from calcpkg.project.files.settings import Assumption
from tests.support import calcpkg

OPEN = 'title = "Test"\n\n[[assumptions]]\nkey = "tie.f_y"\nnote = "The grade is `60 ksi`."\n'


def test_an_open_assumption_fails_check_although_every_check_passes(tie):
    (tie / "project.toml").write_text(OPEN)
    result = calcpkg("check", "tie", "--junit", "checks.xml")
    assert result.exit_code == 1
    assert "Assumed  tie.f_y: The grade is" in result.stdout
    assert "1 assumption is open, and FAILS this project" in result.stdout
    (failed,) = ElementTree.parse("checks.xml").findall("*/testcase[failure]")
    assert (failed.get("name"), failed.get("line")) == ("assumption tie.f_y", "4")
    assert (
        "::error file=tie/project.toml,line=4,title=Assumption tie.f_y::" in calcpkg("check", "tie", "--github").stdout
    )
    assert api.load(tie).assumptions == {"tie.f_y": "The grade is `60 ksi`."}

    (tie / "project.toml").write_text(without_assumptions(OPEN, ["tie.f_y"]))
    assert calcpkg("check", "tie").exit_code == 0


def test_build_works_and_lists_the_assumptions(tie):
    (tie / "project.toml").write_text(OPEN)
    result = calcpkg("build", "tie", "--format", "json")
    assert (result.exit_code, "Assumed  tie.f_y" in result.stdout) == (0, True)
    stored = json.loads((tie.parent / "build/tie/results.json").read_text())
    assert stored["assumptions"] == [{"key": "tie.f_y", "note": "The grade is `60 ksi`."}]
    assert calcpkg("build", "tie", "--format", "json", "--strict").exit_code == 1


def test_an_assumption_needs_a_note_and_a_key_of_its_own(tie):
    (tie / "project.toml").write_text(OPEN + '[[assumptions]]\nkey = "tie.f_y"\n')
    result = calcpkg("check", "tie")
    assert result.exit_code == 2
    assert "note is missing" in result.stderr
    assert "tie.f_y is listed twice" in result.stderr


def test_editing_the_assumptions_leaves_every_other_line():
    rest = '\n# Our office\n[firm]\nname = "A"  # short\n'
    text = OPEN + '\n[[assumptions]]\nnote = """Two\n[lines]"""\nkey = "b"\n' + rest
    assert without_assumptions(text, ["b"]) == OPEN + rest
    changed = tomllib.loads(with_assumptions(text, [Assumption("tie.f_y", 'A "new" one')]))
    assert [one["note"] for one in changed["assumptions"]] == ["Two\n[lines]", 'A "new" one']
