"""A project reads nothing outside its folder, whichever way it names a file."""

import os

import pytest

from tests.support import calcpkg, write_project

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
def test_a_named_file(project, how, path):
    (project / "link.toml").symlink_to("../secret.toml")
    (project / "up").symlink_to("..")
    (project / "report/main.md").write_text(NAMING[how].format(path.format(top=project.parent)))
    assert refused(project)


@pytest.mark.parametrize(
    "name", ["project.toml", "inputs/a.toml", "report/b.md", "sheets/a.md", "templates/report.html", "inputs"]
)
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


def test_a_pipe_is_not_waited_for(project):
    os.mkfifo(project / "report/pipe.md")
    assert calcpkg("check", project).exit_code == 2


def test_a_link_within_the_project_is_followed(project):
    write_project(project, "```calc\ncheck c: a.x <= 2\n```", {"data/a.toml": "x = 1", "inputs/b.toml": ""})
    (project / "inputs/a.toml").symlink_to("../data/a.toml")
    assert calcpkg("check", project).exit_code == 0
