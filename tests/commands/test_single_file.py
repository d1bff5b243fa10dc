"""One Markdown file as a whole project."""

import json
import re

import pytest
from click.testing import CliRunner

from calcpkg.cli.main import cli
from calcpkg.errors import InputError
from calcpkg.project.load.project import run_project
from calcpkg.project.load.replay import Recordings
from tests.support import ROOT, value, write_project

LINTEL = re.search(r"````markdown\n(.*?)````", (ROOT / "docs/guides/one-file.md").read_text("utf-8"), re.DOTALL)[1]
CALC = "```calc\nM = 2 kip * 3 ft\n```\n"


def written(folder, text, name="lintel.md"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / name


def test_it_builds_with_a_title_block_and_no_cover(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, LINTEL, "a-lintel.md")
    assert CliRunner().invoke(cli, ["build", "a-lintel.md", "--format", "html,json"]).exit_code == 0
    html = (tmp_path / "build/a-lintel/report.html").read_text("utf-8")
    assert 'class="title-block"' in html and "2417" in html
    assert not re.search(r'class="(cover|contents)"|Appendix A|prepared_by', html)
    # 2.4 x 10² / 8 = 30 kip-ft, against 45
    checks = json.loads((tmp_path / "build/a-lintel/results.json").read_text("utf-8"))["checks"]
    assert checks["flexure"]["ratio"] == pytest.approx(30 / 45)


def test_a_failure_is_named_at_its_line_in_the_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, LINTEL.replace("45 kip-ft", "20 kip-ft"))
    done = CliRunner().invoke(cli, ["check", "lintel.md", "--github"])
    assert done.exit_code == 1 and "file=lintel.md,line=13" in done.output


@pytest.mark.parametrize(
    ("text", "title", "unit"),
    [
        (CALC, "lintel", "kip-ft"),
        (f"```calc\n# A comment\n```\n# The *roof* {{#sec:a}}\n{CALC}", "The roof", "kip-ft"),
        (f'\n---\nunits = "SI"\n---\n{CALC}', "lintel", "kN-m"),
        (f'+++\ntitle = "Büro"\nunits = "SI"\n+++\n{CALC}'.replace("\n", "\r\n").encode("utf-16"), "Büro", "kN-m"),
        (f"Text\n\n---\nunits\n---\n{CALC}", "lintel", "kip-ft"),
    ],
)
def test_the_front_matter_is_optional(tmp_path, text, title, unit):
    results = run_project(written(tmp_path, text))
    assert (results.settings.title, results.settings.style.system) == (title, "SI" if unit == "kN-m" else "US")
    assert value(results, "M", "kip-ft") == pytest.approx(6)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f'+++\ntitle = "A"\n{CALC}', "lintel.md:1: error: the front matter is never closed"),
        (f"---\ntitle: A\n---\n{CALC}", "lintel.md:2: error: the front matter is TOML"),
        (f'+++\ntitle = "A"\nunit = "SI"\n+++\n{CALC}', "lintel.md:3:1: error: unknown key unit"),
        (f"---\n{CALC}---\n", "lintel.md:2"),  # a rule at the top must not swallow a calculation
    ],
)
def test_bad_front_matter(tmp_path, text, said):
    with pytest.raises(InputError) as caught:
        run_project(written(tmp_path, text))
    assert str(caught.value).startswith(said)


def test_it_reads_data_beside_it_and_nothing_else_there(tmp_path):
    files = {"inputs/a.toml": "x = ", "sheets/aci318/materials.md": "```calc\nx = (\n```", "t.csv": "P [kip]\n4\n5\n"}
    write_project(tmp_path, "```calc\ncheck other: 2 <= 1\n```", files)
    text = '+++\ncodes.aci = "ACI 318-19"\n+++\n```calc\nP = sum(read_table("t.csv").P)\n```\n'
    results = run_project(written(tmp_path, f"{text}```calc m use aci318/materials\nf'_c = 4 ksi\nf_y = 60 ksi\n```"))
    assert value(results, "P", "kip") == pytest.approx(9) and results.passed and not results.notices
    assert sorted(results.folder.digests) == ["lintel.md", "t.csv"]


def test_a_chapter_is_not_run_without_its_project(tmp_path):
    with pytest.raises(InputError, match="is a chapter of a project"):
        run_project(write_project(tmp_path, CALC) / "report/main.md")


def test_watch_sees_a_change_of_the_settings(tmp_path):
    recordings = Recordings()
    for units, expected in (("US", "kip-ft"), ("SI", "kN-m")):
        results = run_project(
            written(tmp_path, f'+++\nunits = "{units}"\n+++\n```calc\nM = 2 kip * 3 m\n```'), recordings=recordings
        )
        assert str(results.values["M"].value.unit) == expected
