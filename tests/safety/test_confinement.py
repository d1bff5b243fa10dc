"""A project reads nothing outside its folder, whichever way it names a file."""

import os
import subprocess
import sys

import pytest

from tests.graphics.drawings.cases import WALLS, block
from tests.support import calcpkg, commit_all, needs_posix, write_project

SECRET = "a [in]\n31415\n"
NAMING = {
    "table": '```calc\nt = read_table("{}")\n```',
    "export": '```calc\nt = etabs("{}", "pier forces")\n```',
    "hazard": '```calc\nt = usgs("{}")\n```',
    "section": '```calc\ns = section("{}")\n```',
    "image": "![A picture]({})",
    "attachment": '```attach\nfile = "{}"\n```',
}


@pytest.fixture
def project(tmp_path):
    (tmp_path / "secret.toml").write_text(SECRET)
    return write_project(tmp_path / "job")


def refused(project):
    result = calcpkg("build", project, "--format", "html", "--out", project.parent / "out")
    assert not (project.parent / "out").exists()
    assert "31415" not in result.output
    return result.exit_code == 2 and "outside the project's folder" in result.stderr


@pytest.mark.parametrize("how", NAMING)
@pytest.mark.parametrize(
    "path", ["../secret.toml", "data/../../secret.toml", "{top}/secret.toml", "link.toml", "up/secret.toml"]
)
@needs_posix
def test_a_named_file(project, how, path):
    (project / "link.toml").symlink_to("../secret.toml")
    (project / "up").symlink_to("..")
    (project / "report/main.md").write_text(NAMING[how].format(path.format(top=project.parent)))
    assert refused(project)


@pytest.mark.parametrize(
    "name", ["project.toml", "inputs/a.toml", "report/b.md", "sheets/a.md", "templates/report.html", "inputs"]
)
@needs_posix
def test_a_link_in_place_of_a_file_of_the_project(project, name):
    (project / "report/main.md").write_text("```calc a use a\n```" * (name == "sheets/a.md"))
    (project / name).parent.mkdir(exist_ok=True)
    (project / name).unlink(missing_ok=True)
    (project / name).symlink_to(project.parent if name == "inputs" else project.parent / "secret.toml")
    assert refused(project)


@pytest.mark.parametrize("sheet", ["../secret", "/secret", "../../README"])
def test_a_sheet_is_named_and_never_a_path(project, sheet):
    (project / "report/main.md").write_text(f"```calc a use {sheet}\n```")
    assert "is not the name of a sheet" in calcpkg("check", project).stderr


def test_the_files_of_git_are_not_the_project(project):
    write_project(project, NAMING["table"].format(".git/config"), {".git/config": SECRET})
    assert "belongs to git" in calcpkg("check", project).stderr


@needs_posix
def test_a_pipe_is_not_waited_for(project):
    os.mkfifo(project / "report/pipe.md")
    assert calcpkg("check", project).exit_code == 2


@needs_posix
def test_a_link_within_the_project_is_followed(project):
    write_project(project, "```calc\ncheck c: a.x <= 2\n```", {"data/a.toml": "x = 1", "inputs/b.toml": ""})
    (project / "inputs/a.toml").symlink_to("../data/a.toml")
    assert calcpkg("check", project).exit_code == 0


def program(folder, *arguments, **environment):
    command = [sys.executable, "-P", "-m", "calcpkg", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, errors="replace", env=os.environ | environment)


@needs_posix
def test_the_drawing_libraries_take_no_settings_from_the_current_folder(project):
    text = block("plot", "x = [1, 2]\ny = [3, 4]") + block("calc w use aci318/wall hide", WALLS["L"][1])
    write_project(project, text + block("drawing wall_plan", 'wall = w\nnumber = "S-1"'), toml=WALLS["L"][0])
    for name in ("matplotlibrc", "ezdxf.ini"):
        (project / name).symlink_to("../secret.toml")
    done = program(project, "build", ".", "--format", "html", CALCPKG_CACHE=str(project.parent / "cache"))
    assert (done.returncode, "31415" in done.stderr) == (0, False), done.stderr
    assert (project / "build/job/S-1.dxf").exists()


@pytest.mark.parametrize("link", ["build", "build/job"])
@needs_posix
def test_the_default_output_folder_is_never_a_link(project, link, monkeypatch):
    monkeypatch.chdir(project)
    (project / link).parent.mkdir(exist_ok=True)
    (project / link).symlink_to(project.parent)
    assert "is a link" in calcpkg("build", ".", "--format", "json").stderr
    assert list(project.parent.rglob("results.json")) == []


def test_accented_names_are_read_in_any_locale(tmp_path):
    files = {"report/poutré.md": '```calc\nt = read_table("é.csv")\n```', "é.csv": "a\n1\n"}
    project = write_project(tmp_path / "côté", "", files)
    commit_all(project)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = program(tmp_path, "build", project, "--format", "html,json", "--since", "HEAD", **ascii_only)
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "build/côté/report.html").read_text(encoding="utf-8")
    assert ("report/poutré.md" in html, "uncommitted" in html) == (True, False)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not allow such names")
@pytest.mark.parametrize("name", [b"poutre\xe9.md", b"a\n::error::forged.md"])
def test_a_name_that_cannot_be_printed_is_refused(project, name):
    (project / "report" / os.fsdecode(name)).write_text("Text")
    result = calcpkg("check", project)
    assert (result.exit_code, len(result.stderr.splitlines()), "rename the file" in result.stderr) == (2, 2, True)


@pytest.mark.parametrize("line", ["::error::forged", 'case = ["##[error]forged", "b"]\ncheck c: [9, 1] <= 2'])
def test_a_build_prints_no_command_for_a_ci_runner(project, line):
    write_project(project, block("calc", line))
    printed = calcpkg("build", project, "--format", "json", "--out", project.parent / "out").output
    assert "forged" in printed
    assert [row for row in printed.splitlines() if row.lstrip().startswith("::") or "##[" in row] == []
