"""The files of a build: the same each time, and whole or not at all."""

import csv
import errno
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from calcpkg.errors import InputError
from calcpkg.export.outputs import write_files
from tests.export.reports import build, calc
from tests.export.samples import OVERRIDE
from tests.graphics.drawings.cases import BEAMS
from tests.support import calcpkg, commit_all, git, needs_posix, write_project


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_another_folder_and_process_give_the_same_bytes_whatever_the_cache_holds(package, tmp_path):
    project = shutil.copytree(package.out.parent / "job", tmp_path / "élan vital")
    cache = tmp_path / "cache"

    def rebuilt(seed):
        command = [sys.executable, "-m", "calcpkg", "build", ".", "--out", tmp_path / seed, *OVERRIDE]
        environment = os.environ | {"CALCPKG_CACHE": str(cache), "PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}
        subprocess.run(command, cwd=project, env=environment, check=True, capture_output=True)
        expected = contents(package.out)
        return [name for name, data in contents(tmp_path / seed).items() if data != expected[name]]

    assert rebuilt("1") == []
    entries = contents(cache / "report")
    plot = next(name for name, data in entries.items() if b"Area of a square" in data)
    font = next(name for name in entries if name != plot)
    (cache / "report" / plot).write_bytes(entries[plot].replace(b"Area of a square", b"Area of a circle"))
    (cache / "report" / font).write_bytes(entries[font][:10])
    assert rebuilt("2") == []  # with the other entries taken from the cache
    assert contents(cache / "report") == entries


def test_a_cached_figure_follows_its_values(tmp_path):
    for top in ("4000", "8000"):
        report = build(
            tmp_path, calc(f"a = {top}", header="hide") + "```plot\nx = [1, 2]\ny = [0, a]\n```", formats="html"
        )
        assert (">8000</text>" in report.html.replace(",", "")) == (top == "8000")


def test_a_cached_drawing_follows_the_checks_and_overrides_of_its_title_block(tmp_path):
    toml, sheet, lines = BEAMS["thin"]
    text = calc(lines, header=f"b use {sheet} hide") + calc("check other: a.x <= 2")
    text += '```drawing coupling_beam\nnumber = "S-1"\nbeam = b\n```'

    def drawing(x, *flags):
        files = {"inputs/a.toml": f"x = {x}"}
        return (build(tmp_path, text, files, toml, *flags, formats="html").out / "S-1.dxf").read_text()

    failing = [re.search(r"(\d+) DESIGN CHECK|$", drawing(x))[1] or 0 for x in (1, 3)]
    assert int(failing[1]) == int(failing[0]) + 1
    assert ["OVERRIDDEN" in drawing(3, *flags) for flags in ((), ("--set", "a.x=4"))] == [False, True]


@pytest.mark.parametrize("text", [calc("x = y"), "See @fig:none.", "```plot\nx = [1, 2]\ny = [1, 2, 3]\n```"])
def test_an_error_leaves_the_last_good_report(package, tmp_path, text):
    out = shutil.copytree(package.out, tmp_path / "out")
    assert calcpkg("build", write_project(tmp_path / "job", text), "--out", out).exit_code == 2
    assert contents(out) == contents(package.out)


def test_a_full_disk_leaves_every_file_as_it_was(tmp_path, monkeypatch):
    before = contents(build(tmp_path, calc("x = 1"), formats="html,json").out)
    synced = []

    def fsync(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    project = write_project(tmp_path / "job", calc("x = 2"))
    result = calcpkg("build", project, "--out", tmp_path / "out", "--format", "html,json")
    assert (result.exit_code, "No space left" in result.stderr) == (2, True)
    assert contents(tmp_path / "out") == before


@needs_posix
def test_a_file_is_replaced_and_never_written_into(tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "notes.txt").write_text("Mine.")
    (out / "results.json").symlink_to("notes.txt")
    build(tmp_path, calc("x = 1"), formats="json")
    assert sorted(contents(out)) == ["notes.txt", "results.json"]
    assert (out / "notes.txt").read_text() == "Mine."


def test_without_pango_a_project_with_its_own_stylesheet_gets_all_but_the_pdf(tmp_path):
    # As WeasyPrint fails on such a machine.
    stand_in = 'print("A page of advice.")\nraise OSError("cannot load library libpango-1.0-0")'
    write_project(tmp_path, calc("x = 1"), {"weasyprint.py": stand_in, "templates/custom.css": "p { color: gray }"})
    done = subprocess.run(
        [sys.executable, "-m", "calcpkg", "build", ".", "--out", "out"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, sorted(contents(tmp_path / "out"))) == (0, ["report.html", "results.json"])
    (line,) = done.stderr.splitlines()
    assert "no PDF was made, as Pango is missing or cannot be loaded (cannot load library libpango-1.0-0)" in line
    assert "pango" in line.rpartition(":")[2]
    assert "advice" not in done.stdout


def test_a_schedule_is_a_csv_in_which_no_text_is_a_formula(tmp_path):
    names = ["=1+1", "+A1", "-A1", "@SUM(A1)", "a;=1", "B-1"]
    files = {
        "beams.csv": "name,V [kip]\n" + "".join(f'"{name}",{-40 * n}\n' for n, name in enumerate(names)),
        "sheets/shear.md": "# Shear\n" + calc("input V: force", "check shear: V >= -160 kip # Shear [=A1]"),
    }
    text = calc('t = read_table("beams.csv")') + calc(header="beams use shear for t by name")
    with (build(tmp_path, text, files, formats="json").out / "schedule-beams.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "a;'=1", "B-1"]
    assert [row["status"] for row in rows] == ["ok"] * 5 + ["fail"]
    assert {row["clause"] for row in rows} == {"'=A1"}
    assert {abs(float(rows[-1][side])) for side in ("demand", "capacity")} == {200, 160}


def test_a_report_that_is_left_from_an_earlier_build_is_named(tmp_path):
    out = build(tmp_path, "Text.", formats="html,json").out
    result = calcpkg("build", tmp_path / "job", "--out", out, "--format", "json")
    assert result.stderr == "warning: the report.html in the folder is from an earlier build [stale_output]\n"


def test_a_schedule_or_drawing_that_is_left_over_is_named(tmp_path):
    write_files(tmp_path / "out", dict.fromkeys(("schedule-old.csv", "S-9.dxf", "notes.txt"), b""))
    result = calcpkg("build", write_project(tmp_path / "job"), "--out", tmp_path / "out", "--format", "json")
    assert re.findall(r"the (\S+) in the folder", result.stderr) == ["schedule-old.csv", "S-9.dxf"]


NAMES = ("report.html", "new.dxf", "report.pdf", "results.json")


def refuse(monkeypatch, is_locked, error=None):
    """As Windows does while a viewer has a file open."""

    def replace(source, target, real=Path.replace):
        if is_locked(target.name) or is_locked(source.name):
            raise error or PermissionError(errno.EACCES, "Access is denied")
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("locked", NAMES)
def test_a_locked_file_leaves_every_file_as_it_was(tmp_path, monkeypatch, locked, has_links):
    def no_link(*arguments, **options):
        raise OSError(errno.EPERM, "Operation not permitted")

    before = {name: b"old " + name.encode() for name in NAMES if name != "new.dxf"}
    write_files(tmp_path, before)
    os.utime(tmp_path / "report.html", (1e9, 1e9))
    refuse(monkeypatch, locked.__eq__)
    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    with pytest.raises(InputError, match=f"{locked} cannot be written"):
        write_files(tmp_path, dict.fromkeys(NAMES, b"new"))
    assert (contents(tmp_path), (tmp_path / "report.html").stat().st_mtime) == (before, 1e9)


def test_an_interrupt_leaves_every_file_as_it_was(tmp_path, monkeypatch):
    write_files(tmp_path, dict.fromkeys(NAMES, b"old"))
    refuse(monkeypatch, "report.pdf".__eq__, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, dict.fromkeys(NAMES, b"new"))
    assert contents(tmp_path) == dict.fromkeys(NAMES, b"old")


def test_a_file_that_cannot_be_put_back_is_named(tmp_path, monkeypatch):
    write_files(tmp_path, dict.fromkeys(NAMES, b"old"))
    refuse(monkeypatch, lambda _: (tmp_path / "report.html").read_bytes() == b"new")
    with pytest.raises(InputError, match=r"from two builds: only \S+report.html could"):
        write_files(tmp_path, dict.fromkeys(NAMES, b"new"))


def test_a_clone_with_the_line_ends_of_windows_gives_the_same_bytes(package, tmp_path):
    origin = shutil.copytree(package.out.parent / "job", tmp_path / "origin")
    (origin / ".gitattributes").write_text("*.pdf binary\n")
    commit_all(origin)
    built = []
    for autocrlf in ("false", "true"):
        git(tmp_path, "clone", "-q", "-c", f"core.autocrlf={autocrlf}", origin, autocrlf)
        assert (b"\r\n" in (tmp_path / autocrlf / "project.toml").read_bytes()) == (autocrlf == "true")
        assert calcpkg("build", tmp_path / autocrlf, "--out", tmp_path / f"out-{autocrlf}").exit_code == 0
        built.append(contents(tmp_path / f"out-{autocrlf}"))
    assert [name for name, data in built[0].items() if built[1][name] != data] == []
