import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support import calcpkg

FINDING = 'title = "Test"\n[[findings]]\ncheck = "tension"\nratio = 1.11\nnote = "Add a bar."'


def test_checks_print_worst_first_and_nothing_is_written(tie):
    result = calcpkg("check", "tie")
    assert result.exit_code == 0
    assert [line.split()[:3] for line in result.stdout.splitlines()[:2]] == [
        ["OK", "0.83", "tension"],
        ["OK", "0.50", "slender"],
    ]
    assert [path.name for path in tie.parent.iterdir()] == ["tie"]


@pytest.mark.parametrize(("bars", "code"), [(3, 0), (2, 1), (4, 1)])
def test_a_known_failure_passes_only_while_it_stands_as_listed(tie, bars, code):
    (tie / "project.toml").write_text(FINDING)
    assert calcpkg("check", "tie", "--set", f"tie.n={bars}").exit_code == code


def test_exit_codes_of_build(tie):
    arguments = ("build", "tie", "--format", "json", "--set", "tie.n=3")
    assert calcpkg(*arguments).exit_code == 0
    assert calcpkg(*arguments, "--strict").exit_code == 1
    assert calcpkg("build", "tie", "--format", "odt").exit_code == 2
    assert calcpkg("build", "nowhere").exit_code == 2
    assert calcpkg("build", "tie", "--set", "tie.n").exit_code == 2


def test_bad_input_leaves_the_last_good_results(tie, edit):
    calcpkg("build", "tie", "--format", "json")
    good = (tie.parent / "build/tie/results.json").read_bytes()
    edit("report/main.md", "tie.f_y", "tie.fy")
    result = calcpkg("build", "tie", "--format", "json")
    assert result.exit_code == 2
    assert "report/main.md:7:22: error: tie has no fy" in result.stderr
    assert (tie.parent / "build/tie/results.json").read_bytes() == good


def test_junit(tie, edit):
    edit("report/main.md", "# Tension", "# <Tension> & \ufffe")
    assert calcpkg("check", "tie", "--set", "tie.n=3", "--junit", "out/checks.xml").exit_code == 1
    suite = ElementTree.parse("out/checks.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    failed = suite.find("testcase[failure]")
    assert (failed.get("name"), failed.get("file"), failed.get("line")) == ("tension", "tie/report/main.md", "9")
    assert "<Tension> &" in failed[0].get("message")


def commands_in(log):
    """The lines that GitHub's runner would obey."""
    token, commands = None, []
    for line in map(str.strip, log.replace("\r", "\n").split("\n")):
        if token:
            token = None if line == f"::{token}::" else token
        elif line.startswith("::stop-commands::"):
            token = line.rpartition(":")[2]
        elif line.startswith("::") or "##[" in line:
            commands.append(line)
    return commands


def test_annotations_point_at_the_line_and_users_text_stays_text(tie, edit):
    edit("report/main.md", "# Tension", "# 100%0A::error::forged")
    (command,) = commands_in(calcpkg("check", "tie", "--set", "tie.n=3", "--github").stdout)
    assert command.startswith(
        "::error file=tie/report/main.md,line=9,title=tension::100%250A::error::forged; ratio 1.11"
    )
    edit("report/main.md", "A_s = tie.n", "::warning::forged\nA_s = tie.n")
    result = calcpkg("check", "tie", "--github")
    assert result.exit_code == 2
    assert [line.split("::")[1] for line in commands_in(result.stdout)] == [
        "error file=tie/report/main.md,line=6,title=Bad input"
    ]


@pytest.mark.parametrize("arguments", [["--help"], ["check", "tie"], ["build", "tie", "--format", "json"]])
def test_commands_without_pages_import_nothing_that_draws(tie, arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "calcpkg", *arguments], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "click" in imported
    assert not imported & {"matplotlib", "weasyprint", "typst", "pikepdf"}


def test_passing_checks_do_not_push_a_failure_off_the_screen(tie, edit):
    edit("report/main.md", "check slender", "".join(f"check c{n}: {n} <= 40\n" for n in range(1, 31)) + "check slender")
    assert calcpkg("check", "tie").stdout.count("OK ") == 32
    failing = calcpkg("check", "tie", "--set", "tie.n=3").stdout
    assert (failing.count("OK "), "--all lists the other checks that pass." in failing) == (10, True)
    assert calcpkg("check", "tie", "--set", "tie.n=3", "--all").stdout.count("OK ") == 31
