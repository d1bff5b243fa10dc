import shutil

import pytest

from calcpkg.errors import InputError
from calcpkg.project.history.provenance import provenance_of
from calcpkg.project.load.project import run_project
from tests.support import commit_all, git, needs_posix


def provenance(folder, **overrides):
    return provenance_of(run_project(folder, overrides))


def test_the_commit_is_marked_when_the_project_differs_from_it(tie, edit):
    assert provenance(tie).commit == ""
    commit_all(tie.parent)
    (tie.parent / "elsewhere.txt").write_text("not of the project")
    assert (provenance(tie).commit, provenance(tie).dirty) == (git(tie, "rev-parse", "HEAD"), False)
    (tie / "report/new.md").write_text("Not added yet.")
    assert provenance(tie).dirty
    (tie / "report/new.md").unlink()
    edit("inputs/tie.toml", "n = 4", "n = 5")
    assert provenance(tie).dirty


def test_the_digest_follows_the_sources_and_not_the_folder(tie, edit):
    copy = shutil.copytree(tie, tie.parent / "copy")
    assert provenance(tie).digest == provenance(copy).digest != provenance(tie, **{"tie.n": "5"}).digest
    edit("report/main.md", "It carries", "It holds")
    assert provenance(tie).digest != provenance(copy).digest


def test_the_date_is_never_the_day_of_the_build(tie, edit, monkeypatch):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    assert provenance(tie).date == ""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert provenance(tie).date == "1970-01-02"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "soon")
    with pytest.raises(InputError, match="SOURCE_DATE_EPOCH"):
        provenance(tie)
    edit("project.toml", "\n", "\ndate = 2024-03-01\n")
    assert provenance(tie).date == "2024-03-01"


@needs_posix
def test_a_file_outside_the_project_is_not_compared(tie):
    (tie / "notes").mkdir()
    (tie / "notes/a.txt").write_text("The same")
    commit_all(tie)
    (tie / "notes").rename(tie.parent / "elsewhere")
    (tie / "notes").symlink_to(tie.parent / "elsewhere")
    assert provenance(tie).dirty
