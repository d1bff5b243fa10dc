"""Sheets: their inputs, their editions, and running one for every member of a table."""

import random

import pytest

from calcpkg.errors import InputError
from calcpkg.project.load.project import run_project
from tests.support import run, value, write_project

BEAM = """# Beam

Its strength is {{ V_n }}.

```calc
input h: length where 0 < h <= 60 in    # Depth
input V_u: force[]                      # Shear
input k: number = 2 where k >= 1
input h_2: length = none
input case: text[] = none
if not given(h_2):
    h_2 = h / 2
if h > 30 in:                           # A deep beam
    use part as skin:
        a = h_2
    bonus = skin.b
else:
    bonus = 0
V_n = k * h * 1 kip/in + bonus
V_max = V_u[argmax(abs(V_u))]
V_sum = sum(V_u)
r = V_n / V_u if V_u != 0 else 0
q = 1 if h > 20 in else interp(h, [0 in, 20 in], [0, 1])
require V_n < 500 kip                   # Too strong
check shear: abs(V_u) <= V_n            # Shear [ACI 9.5 | 2014: 9.4]
unchecked "Torsion."
```
"""
PART = """# Part
```calc
input a: length
input k: number
b = k * a * 1 kip/in
check thin: a <= 25 in
unchecked "Fire."
```
"""
SHEETS = {"sheets/beam.md": BEAM, "sheets/part.md": PART}


def use(lines, before="", toml="", files=None):
    return run(f"```calc\n{before}\n```\n```calc s use beam\n{lines}\n```\n", SHEETS | (files or {}), toml)


def test_values_and_checks_join_the_scope_of_the_block():
    results = use("h = 40 in\nV_u = -150 kip")  # 2 × 40 + 2 × 20 = 120 kip
    assert value(results, "s.V_n", "kip") == pytest.approx(120)
    assert {name: check.ratio for name, check in results.checks.items()} == pytest.approx(
        {"s.skin.thin": 0.8, "s.shear": 1.25}
    )
    sheet_run = results.chapters[0].parts[0]
    assert (sheet_run.unchecked, sheet_run.defaults & {"k"}) == (("Fire.", "Torsion."), {"k"})
    assert sheet_run.parts[0].text.strip() == "Its strength is 120\u00a0kip."


def test_an_input_that_is_not_given_comes_from_the_top_scope_and_nothing_else_does():
    assert value(use("V_u = 1 kip", before="h = 10 in\nk = 3\nbonus = 99 kip"), "s.V_n", "kip") == pytest.approx(30)
    with pytest.raises(InputError, match="secret is not defined"):
        run("```calc\nsecret = 1\n```\n```calc s use a\n```", {"sheets/a.md": "```calc\nx = secret\n```"})


@pytest.mark.parametrize(
    ("lines", "line", "named"),
    [
        ("h = 10 in\nVu = 1 kip", 2, "did you mean V_u?"),
        ("h = 10 in", 0, "needs V_u"),
        ("h = 61 in\nV_u = 1 kip", 1, "needs 0 < h <= 60 in, where h = 61 in"),
        ("h = 10\nV_u = 1 kip", 1, "add its unit"),
        ("h = [1 in, 2 in]\nV_u = 1 kip", 1, "single value"),
        ("h = 10 in\nh = 11 in\nV_u = 1 kip", 2, "already given"),
        ("h = 10 in\nV_u = 1 kip\nk = 60", 0, "Too strong"),
        ("h = 10 in\nV_u = 1 kip\ncheck mine: 1 < 2", 3, "name = value"),
    ],
)
def test_a_wrong_input_is_an_error_at_the_line_of_the_user(lines, line, named):
    with pytest.raises(InputError) as raised:
        use(lines)
    (error,) = raised.value.errors
    assert (error.source.file, error.source.line - 4) == ("report/main.md", line)
    assert named in str(error)


def test_a_sheet_cannot_overwrite_a_value_or_use_itself():
    with pytest.raises(InputError, match="already has a value"):
        run("```calc s\nV_n = 1\n```\n```calc s use beam\nh = 1 in\nV_u = 0\n```", SHEETS)
    with pytest.raises(InputError, match="uses itself"):
        run("```calc s use a\n```", {"sheets/a.md": "```calc\nuse a as again\n```"})


@pytest.mark.parametrize(
    ("edition", "constant", "clause"), [("318-19", 10, "ACI 318-19 9.5"), ("318M-14", 0.83, "ACI 318M-14 9.4")]
)
def test_the_edition_picks_the_constant_and_the_clause(edition, constant, clause):
    results = use("h = 1 in\nV_u = 0", before="c = aci(10, 0.83)", toml=f'[codes]\naci = "{edition}"')
    assert (value(results, "c"), results.checks["s.shear"].remark.clause) == (constant, clause)


def test_a_rule_of_an_edition_needs_the_project_to_name_one():
    with pytest.raises(InputError, match="names no edition of ACI"):
        run("```calc\nc = aci(10, 0.83)\n```")


def test_a_sheet_of_the_project_comes_before_one_of_the_library(tmp_path):
    library = write_project(tmp_path / "firm", files={f"sheets/{name}.md": "```calc\nx = 1\n```" for name in "ab"})
    project = write_project(
        tmp_path / "job", "```calc a use a\n```\n```calc b use b\n```", {"sheets/b.md": "```calc\nx = 2\n```"}
    )
    results = run_project(project, library=library)
    assert (value(results, "a.x"), value(results, "b.x")) == (1, 2)


def schedule(rows, header="for t.f by beam", lines="", after=""):
    toml = f'[f]\ncolumns = ["beam", "case", "h [in]", "V_u [kip]"]\nrows = {rows}'
    return run(f"```calc m use beam {header}\n{lines}\n```\n```calc\n{after}\n```", SHEETS | {"inputs/t.toml": toml})


def test_members_have_their_own_checks_and_the_worst_of_each_cause_is_printed():
    rows = [["A", "c1", 10, 5], ["B", "c1", 20, 50], ["A", "c2", 10, -30], ["B", "c2", 20, 7], ["C", "c1", 40, 60]]
    results = schedule(rows, after="total = sum(m.V_n)")
    shears = {name: (check.ratio, check.row_label) for name, check in results.checks.items() if "shear" in name}
    assert shears == {
        "m[A].shear": (pytest.approx(1.5), "c2"),
        "m[B].shear": (pytest.approx(1.25), "c1"),
        "m[C].shear": (pytest.approx(0.5), ""),
    }
    assert [member.run is not None for member in results.schedules[0].members] == [True, False, False]
    assert value(results, "total", "kip") == pytest.approx(20 + 40 + 120)


def test_a_column_whose_rows_agree_is_still_summed_over_its_rows():
    results = schedule([["A", "c1", 10, 5], ["A", "c2", 10, 5]], lines="k = sum(V_u) / 1 kip")
    assert (value(results, "m.V_sum", "kip"), value(results, "m.k")) == (pytest.approx([10]), pytest.approx([10]))


def test_an_error_names_the_member_and_its_row():
    with pytest.raises(InputError, match=r"h is out of range, for B \(inputs/t.toml:3\)"):
        schedule([["A", "c", 10, 5], ["B", "c", 99, 5], ["C", "c", 10, 5]])
    with pytest.raises(InputError, match="single value"):
        schedule([["A", "c1", 10, 5], ["A", "c2", 11, 5]])


def test_whole_columns_give_what_each_member_gives_alone():
    rng = random.Random(6)
    members = {
        f"B{n}": (
            rng.choice([10, 18, 25, 40, 55]),
            [rng.choice([0, rng.randint(-150, 150)]) for _ in range(rng.randint(1, 3))],
        )
        for n in range(40)
    }
    together = schedule([[name, f"c{n}", h, V] for name, (h, shears) in members.items() for n, V in enumerate(shears)])
    for number, (name, (h, shears)) in enumerate(members.items()):
        alone = use(f"h = {h} in\nV_u = {shears} * 1 kip")
        theirs = {
            key.replace(f"m[{name}]", "s"): check.ratio
            for key, check in together.checks.items()
            if key.startswith(f"m[{name}]")
        }
        assert theirs == pytest.approx({key: check.ratio for key, check in alone.checks.items()})
        for symbol, unit in (("V_max", "kip"), ("V_sum", "kip"), ("q", "")):
            assert value(together, f"m.{symbol}", unit)[number] == pytest.approx(value(alone, f"s.{symbol}", unit))


def test_a_column_that_is_nearly_an_input_is_refused():
    toml = '[[f]]\nh = "10 in"\nV_u = "1 kip"\nH_2 = "3 in"'
    with pytest.raises(InputError, match="H_2 is not quite the input h_2"):
        run("```calc m use beam for t.f\n```", SHEETS | {"inputs/t.toml": toml})


def test_a_block_tagged_for_an_input_file_takes_its_keys_and_refuses_a_misspelt_one():
    files = SHEETS | {"inputs/b1.toml": 'h = "10 in"\nV_u = "1 kip"\nk = 3'}
    assert value(run("```calc b1 use beam\n```", files), "b1.V_n", "kip") == pytest.approx(30)
    with pytest.raises(InputError, match=r"inputs/b1.toml:4.*h2 is not quite the input h_2"):
        run("```calc b1 use beam\n```", files | {"inputs/b1.toml": files["inputs/b1.toml"] + '\nh2 = "1 in"'})


def test_round_off_does_not_choose_the_member_that_is_printed():
    files = {"sheets/tie.md": "```calc\ninput P: force\ncheck strength: P <= 100 kip\n```"}
    rows = 'table(name=["A", "B", "C"], P=[50 kip, 50.0000000001 kip, 49 kip])'
    (schedule,) = run(f"```calc ties use tie for {rows} by name\n```", files).schedules
    assert [member.name for member in schedule.members if member.run] == ["A"]


@pytest.mark.parametrize(("toml", "printed"), [("", [150]), ("every_failure = true", range(11, 151))])
def test_the_failing_members_that_are_printed(toml, printed):
    files = {"sheets/tie.md": "```calc\ninput P: force\ncheck strength: P <= 10 kip\n```"}
    (schedule,) = run("```calc ties use tie for table(P=range(1, 150) * 1 kip)\n```", files, toml).schedules
    assert [number for number, member in enumerate(schedule.members, 1) if member.run] == list(printed)


def test_a_member_with_one_row_can_be_masked():
    sheet = "# S\n```calc\ninput V: number[]\ncheck c: sum(V[V > 0]) <= 10\n```"
    text = '```calc s use s for table(name=["A", "B", "C"], V=[4, 12, -3]) by name\n```'
    checks = run(text, {"sheets/s.md": sheet}).checks
    assert [check.ratio for check in checks.values()] == pytest.approx([0.4, 1.2, 0])


def test_a_schedule_that_was_pasted_twice():
    block = '```calc s use s for table(name=["A", "B"], V=[4, 12]) by name\n```\n'
    with pytest.raises(InputError, match=r"main.md:3:.* s is already a schedule, at report/main.md:1"):
        run(block * 2, {"sheets/s.md": "# S\n```calc\ninput V: number\n```"})
