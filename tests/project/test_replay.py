"""After any edit, a run that replays blocks gives what a fresh run gives."""

import pytest

from calcpkg.document.math.nodes import characters
from calcpkg.document.math.reuse import EquationCache
from calcpkg.errors import InputError
from calcpkg.export.html.preview import Preview, PreviewMemory
from calcpkg.project.load import blocks
from calcpkg.project.load.project import run_project
from calcpkg.project.load.replay import Recordings
from calcpkg.project.results_json import results_data
from calcpkg.project.run import schedules
from tests.support import write_project

MAIN = """# Ties

```calc
k = 2
scaled(x) = k * x
if k > 1:
    extra = 1 kip
```
```calc a
P = scaled(loads.P)
```
```calc
alias = a
```
```calc b use tie
P_u = a.P
```
```calc rows use tie for read_table("data/ties.csv") by name
```
```calc again
total = sum(read_table("data/ties.csv").P_u)
```
```calc c
Q = 3 kip/s
R = k if k > 0 else extra
```
```calc a
late = 1 kip
```
```calc loads
half = P / 2
```
```calc d
seen = alias.late + loads.half
check small: seen <= 40 kip
```

It is {{ d.seen }}.
"""
TIE = """# Tie

```calc
input P_u: force
input phi: number = 0.9
check strength: P_u <= phi * 100 kip
```
"""
FILES = {
    "inputs/loads.toml": 'P = "10 kip"',
    "sheets/tie.md": TIE,
    "data/ties.csv": "name,P_u [kip]\nT1,20\nT2,30\n",
}
EDITS = {
    "prose": ("report/main.md", "It is", "That is"),
    "an input": ("inputs/loads.toml", "10", "70"),
    "a value that a function holds": ("report/main.md", "k = 2", "k = 5"),
    "a sheet": ("sheets/tie.md", "100 kip", "25 kip"),
    "data that two blocks read": ("data/ties.csv", "30", "95"),
    "the settings": ("project.toml", "\n", '\nunits = "SI"\n'),
    "a line that moves the rest": ("report/main.md", "# Ties\n", "# Ties\n\nText.\n"),
    "a value seen through an alias": ("report/main.md", "late = 1", "late = 90"),
    "a name that now is inherited": ("report/main.md", "    extra = 1 kip", "    phi = 0.1"),
    "a name that shadows a unit": ("report/main.md", "    extra = 1 kip", "    s = 1"),
    "a name that is now taken": ("inputs/loads.toml", "P =", 'half = "1 kip"\nP ='),
    "a top name that is now taken": ("report/main.md", "    extra = 1 kip", "    alias = 1"),
    "a tag that is now taken": ("report/main.md", "    extra = 1 kip", "    c = 1"),
    "an error": ("report/main.md", "scaled(loads.P)", "scaled(loads.Q)"),
    "data that is no longer read": ("report/main.md", 'read_table("data/ties.csv")', "table(name=[1], P_u=[1 kip])"),
    "a broken data file": ("data/ties.csv", "20", ""),
}


def outcome(folder, recordings=None):
    try:
        results = run_project(folder, recordings=recordings)
    except InputError as error:
        return str(error)
    preview = Preview(results, "", PreviewMemory())
    while not preview.is_whole:
        preview.draw_one()
    return results_data(results), preview.page(), results.folder.digests, results.used, results.notices


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path, MAIN, FILES)


@pytest.fixture
def ran(monkeypatch):
    """The tags of the blocks that really run."""
    tags, run = [], blocks._run_statements
    monkeypatch.setattr(blocks, "_run_statements", lambda block, frame: tags.append(block.tag) or run(block, frame))
    return tags


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_and_its_undoing(project, edit):
    file, old, new = EDITS[edit]
    recordings, path = Recordings(), project / file
    first, text = outcome(project, recordings), path.read_text()
    assert first == outcome(project)
    path.write_text(text.replace(old, new))
    assert outcome(project, recordings) == outcome(project) != first
    path.write_text(text)
    assert outcome(project, recordings) == first


def test_a_sheet_that_now_overrides_a_shipped_one(tmp_path):
    write_project(tmp_path, '```calc s use asce7/redundancy\nSDC = "D"\n```', toml='[codes]\nasce = "ASCE 7-22"')
    recordings = Recordings()
    assert outcome(tmp_path, recordings)[0]["values"]["s.rho"]["value"] == 1.3
    (tmp_path / "sheets/asce7").mkdir(parents=True)
    (tmp_path / "sheets/asce7/redundancy.md").write_text("```calc\ninput SDC: text\nrho = 2\n```")
    assert outcome(tmp_path, recordings)[0]["values"]["s.rho"]["value"] == 2


def test_only_what_depends_on_the_edit_runs(project, ran):
    # Without the alias, which could see ahead and so always runs.
    text = MAIN.replace("alias = a", "z = 0").replace("alias.late", "b.P_u").replace("```calc a\nlate", "```calc e\nz")
    write_project(project, text.replace("```calc loads\nhalf = P", "```calc f\nhalf = a.P").replace("loads.h", "f.h"))
    recordings = Recordings()
    run_project(project, recordings=recordings)
    ran.clear()
    run_project(project, recordings=recordings)
    assert ran == []
    (project / "inputs/loads.toml").write_text('P = "11 kip"')
    run_project(project, recordings=recordings)
    assert ran == ["a", "b", "f", "d"]


def test_a_schedule_that_only_moved_does_not_run_again(tmp_path, ran):
    text = """```calc
ties = table(name=["A", "B"], P=[20 kip, 95 kip])
```
```calc rows use tie for ties by name
P_u = P + 1 kip/s * 0 s
```
"""
    project, recordings = write_project(tmp_path, "```calc\ns = 1\n```\n" + text, FILES), Recordings()
    run_project(project, recordings=recordings)
    write_project(project, "# Ties\n\n```calc\ns = 1\n```\nText.\n" + text)
    ran.clear()
    moved = outcome(project, recordings)
    assert "rows" not in ran
    assert moved == outcome(project)
    assert [notice.source.line for notice in moved[-1]] == [11]


def test_lines_are_typeset_anew_only_where_a_value_changed(project):
    cache = EquationCache()

    def segments(results):
        return {name: cache.equation(line, results.settings.style) for name, line in results.values.items()}

    old = run_project(project)
    before = segments(old)
    (project / "inputs/loads.toml").write_text('P = "11 kip"')
    after = segments(run_project(project))
    assert after["k"] is before["k"]
    assert "22" in characters(after["a.P"].segments[-1])
    assert "11" in characters(after["loads.P"].segments[-1])


FRAME = """# Frame

```calc
input parts: record
input limit_: force = 100 kip
use tie as ties for parts.ties by name:
    phi = limit_ / 100 kip
use tie as struts for parts.struts by name
```
"""
FRAMED = """```calc
loads_ = table(name=["A", "B"], P_u=[20 kip, 30 kip])
more = read_table("data/ties.csv")
```
```calc parts
ties = loads_
struts = more
```
```calc frame use frame
limit_ = 90 kip
```
"""


@pytest.mark.parametrize(
    ("file", "old", "new", "again"),
    [
        ("data/ties.csv", "30", "95", ["frame.struts"]),
        ("report/main.md", "30 kip", "95 kip", ["frame.ties"]),
        ("report/main.md", "90 kip", "25 kip", ["frame.ties"]),
        ("sheets/tie.md", "100 kip", "25 kip", ["frame.ties", "frame.struts"]),
    ],
)
def test_a_schedule_in_a_sheet_runs_again_only_if_what_it_read_changed(tmp_path, monkeypatch, file, old, new, again):
    project, recordings = write_project(tmp_path, FRAMED, FILES | {"sheets/frame.md": FRAME}), Recordings()
    first, tags, run = outcome(project, recordings), [], schedules._run_members
    monkeypatch.setattr(schedules, "_run_members", lambda job: tags.append(job.use.tag) or run(job))
    (project / file).write_text((project / file).read_text().replace(old, new))
    edited = outcome(project, recordings)
    assert tags == again
    assert edited == outcome(project) != first


def test_a_line_does_not_run_again_for_an_edit_to_what_its_neighbor_reads(tmp_path, ran):
    text = "```calc\nk = 2\nP = loads.P\n```\n```calc a\nx = k\n```\n```calc b\nx = P\n```\n"
    project, recordings = write_project(tmp_path, text, FILES), Recordings()
    run_project(project, recordings=recordings)
    (project / "inputs/loads.toml").write_text('P = "11 kip"')
    ran.clear()
    assert run_project(project, recordings=recordings).values["b.x"].value.scalar("kip") == pytest.approx(11)
    assert ran == ["", "b"]
