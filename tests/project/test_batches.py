"""Members that run together get what each would get alone, wherever they part and meet again."""

import numpy as np
import pytest

from calcpkg.errors import InputError
from calcpkg.project.load.project import run_project
from calcpkg.project.run import schedules, statements
from tests.support import write_project

POST = """# Post

```calc
input P: force
input h: length
input brace: length = none
input parts: table

hide if P > 50 kip:
    k = 2
    heavy = P / 2
    unchecked "The splice for {{ heavy }}."
elif h > 10 ft:
    k = 1.5
else:
    k = 1
if not given(brace):
    brace = h / 2 if P > 20 kip else h
extra = none if k == 1 else k * 1 kip
use limits
use piece as pieces for filter(parts, parts.up_to >= h) by part
warn slender if brace > 5.5 ft                       # It is braced at {{ brace }}
if k == 2:
    check splice: heavy <= 40 kip
check strength: k * P + (extra if given(extra) else 0) <= P_max + sum(pieces.gain)
```
"""
LIMITS = """```calc
input h: length
output P_max, tall
if h > 11 ft:
    tall = true
P_max = 100 kip * 10 ft / h
```
"""
PIECE = """```calc
input P: force
input size: length
require size * P < 1000 kip-in                       # The piece is overloaded
gain = size * 1 kip/in
if size > 2 in:
    check fit: size * P <= 200 kip-in
    warn large if P > 25 kip                         # It takes {{ P }}
```
"""
PARTS = 'parts = table(part=["a", "b", "c"], up_to=[20 ft, 11 ft, 9 ft], size=[1 in, 3 in, 4 in])'
POSTS = {"A": (10, 8), "B": (60, 12), "C": (30, 12), "D": (90, 8), "E": (30, 10), "F": (10, 14), "G": (70, 11)}
SHEETS = {"sheets/post.md": POST, "sheets/limits.md": LIMITS, "sheets/piece.md": PIECE}


def posts(folder, rows=POSTS, display="", toml="", **options):
    table = "name,P [kip],h [ft]\n" + "".join(f"{name},{P},{h}\n" for name, (P, h) in rows.items())
    text = f'```calc\n{PARTS}\n```\n```calc s use post for read_table("data/posts.csv") by name {display}\n```\n'
    return run_project(write_project(folder, text, SHEETS | {"data/posts.csv": table}, toml=toml), **options)


def ratios(results):
    return [(name, check.passed, round(check.ratio, 12)) for name, check in results.checks.items()]


def test_each_member_gets_the_checks_that_it_gets_alone(tmp_path):
    together = posts(tmp_path, display="hide")
    alone = posts(tmp_path, wanted=[f"s[{name}].k" for name in POSTS])
    assert not any(check.trace for check in together.checks.values())
    assert all(check.trace for name, check in alone.checks.items() if name.endswith("strength"))
    assert ratios(together) == ratios(alone)
    # D: (2 x 90 + 2) / (100 x 10 / 8 + 1 + 3 + 4). C: (1.5 x 30 + 1.5) / (100 x 10 / 12 + 1).
    assert together.checks["s[D].strength"].ratio == pytest.approx(182 / 133)
    assert together.checks["s[C].strength"].ratio == pytest.approx(46.5 / (1000 / 12 + 1))
    assert together.checks["s[G].pieces[b].fit"].ratio == pytest.approx(210 / 200)


def test_values_of_the_groups_join_into_vectors(tmp_path):
    values = posts(tmp_path, display="hide").values
    assert values["s.k"].value.array().tolist() == [1, 2, 1.5, 2, 1, 1.5, 2]
    assert values["s.brace"].value.array("ft") == pytest.approx([8, 6, 6, 4, 5, 14, 5.5])
    assert values["s.heavy"].value.array("kip") == pytest.approx(
        [np.nan, 30, np.nan, 45, np.nan, np.nan, 35], nan_ok=True
    )


def test_a_disagreement_does_not_run_the_rest_of_the_sheet_twice(tmp_path, monkeypatch):
    sheets, run = [], statements._run_body
    monkeypatch.setattr(statements, "_run_body", lambda sheet, frame: sheets.append(sheet.name) or run(sheet, frame))
    posts(tmp_path, display="hide")
    assert sheets == ["post", "limits", "piece"]


def test_without_printing_the_checks_and_caveats_are_the_same(tmp_path, monkeypatch):
    printed, alone, run = posts(tmp_path, toml="every_failure = true"), [], schedules._run_alone
    monkeypatch.setattr(
        schedules, "_run_alone", lambda job, n, *a, **k: alone.append(job.scopes[n]) or run(job, n, *a, **k)
    )
    quiet = posts(tmp_path, toml="every_failure = true", printing=False)
    assert [name for name in alone if "pieces" not in name] == ["s[D]"]
    assert (ratios(quiet), quiet.notices, quiet.unchecked) == (ratios(printed), printed.notices, printed.unchecked)
    # D governs and is run alone. The words of the others come from their batch.
    assert "The splice for 35 kip." in [one.message.replace("\u00a0", " ") for one in quiet.unchecked]
    assert {one.name: one.message.replace("\u00a0", " ") for one in quiet.notices} == {
        "s[*].slender": "B: It is braced at 6 ft; likewise in A, C, F",
        "s[*].pieces[*].large": "D: b: It takes 90 kip; likewise in c; likewise in E, G",
    }


def test_an_error_within_a_group_names_its_member(tmp_path):
    with pytest.raises(InputError, match=r"(?s)The piece is overloaded.*for c.*for H"):
        posts(tmp_path, POSTS | {"H": (300, 8)})
