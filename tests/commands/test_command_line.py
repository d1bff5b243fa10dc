"""The program as a shell sees it: exit codes, paths and code pages."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, calcpkg, commit_all, git, write_project


def start(*arguments, prelude="", encoding="utf-8", stdout=subprocess.PIPE):
    command = [sys.executable, "-c", f"{prelude}\nfrom calcpkg.cli.main import main\nmain()", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": encoding}
    return subprocess.run(command, env=environment, stdout=stdout, stderr=subprocess.PIPE)


def test_an_interrupt_is_no_failed_check(tie):
    prelude = "import signal, calcpkg.project.load.project as m\n"
    prelude += "m.run_project = lambda *_, **__: signal.default_int_handler(2, None)"
    done = start("check", "tie", prelude=prelude)
    assert (done.returncode, done.stderr.strip()) == (130, b"Interrupted")


@pytest.mark.skipif(sys.platform == "win32", reason="a closed pipe is another error there")
def test_a_closed_pipe_is_no_failed_check(tie):
    reader, writer = os.pipe()
    os.close(reader)
    done = start("check", "tie", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("spec", [r"C:\job", "C:/no/job", r"HEAD:C:\job", r"\\?\C:\job"])
def test_a_drive_is_no_revision(tie, spec):
    commit_all(tie.parent)
    result = calcpkg("diff", spec, "tie")
    assert result.exit_code == 2
    assert result.stderr.startswith(f"error: {spec.removeprefix('HEAD:')} does not exist\n")


def test_a_branch_may_have_one_letter(tie):
    commit_all(tie.parent)
    git(tie, "branch", "b")
    assert [calcpkg("diff", spec, "tie").exit_code for spec in ("b:tie", f"b:{tie}")] == [0, 0]


def test_a_code_page_gets_the_signs_that_it_lacks_spelled_out(tmp_path):
    write_project(tmp_path, "```calc\nx = -2 in^4 # φΔ ≤ f′c, 5 in², 壁\n```")
    printed = start("explain", tmp_path, "x", encoding="cp1252").stdout.decode("cp1252")
    assert "-2 in^4" in printed
    assert r"phiDelta <= f'c, 5 in², \u58c1" in printed


def test_a_sections_report_without_pango_is_made_by_typst(tmp_path):
    (tmp_path / "weasyprint.py").write_text('raise OSError("cannot load library libpango-1.0-0")')
    section = ROOT / "tests/formats/format_1/project/data/column.toml"
    command = [sys.executable, "-m", "calcpkg", "section", section, "--report", "out.pdf"]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)}
    )
    assert done.returncode == 0, done.stderr
    assert "Pango is missing, so Typst made the PDF" in done.stderr
    assert b"/Creator(Typst" in (tmp_path / "out.pdf").read_bytes()
