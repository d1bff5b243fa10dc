"""The project format: settings, inputs, scopes, prose and results.json."""

import json

import pytest

from calcpkg.errors import InputError
from calcpkg.project.results import Exhibit, Prose
from calcpkg.project.results_json import results_json
from tests.support import run, run_calc, value

MATERIALS = {"inputs/materials.toml": 'f_c = "7 ksi"  # Concrete strength\nbar = "#9"\n[steel]\nf_y = "60 ksi"\n'}


def error_of(*args, **kwargs):
    with pytest.raises(InputError) as raised:
        run(*args, **kwargs)
    return str(raised.value)


def prose(text, calc="", files=None):
    parts = run(f"{text}\n\n```calc\n{calc}\n```\n", files).chapters[0].parts
    return "".join(part.text for part in parts if isinstance(part, Prose)).strip().replace("\u00a0", " ")


def test_results_json_has_the_public_layout():
    text = "# Beams\n\n```calc north\nA_cw = 42 in * 28 in\ncheck shear: 416 kip <= 500 kip  # Shear [ACI 9.5.1]\n```"
    data = json.loads(results_json(run(text, MATERIALS, '[codes]\naci = "318-19"')))
    assert data["format"] == 1
    assert data["values"]["north.A_cw"].items() >= {"value": 1176, "unit": "in^2", "source": "report/main.md:4"}.items()
    assert data["values"]["materials.steel.f_y"] == {"value": 60, "unit": "ksi", "source": "inputs/materials.toml:4"}
    expected = {"status": "ok", "ratio": 0.832, "clause": "ACI 318-19 9.5.1", "source": "report/main.md:5"}
    assert data["checks"]["north.shear"].items() >= expected.items()


def test_a_tagged_block_sees_and_shadows_the_top_scope_and_is_continued():
    results = run(
        "```calc\nh = 1\nb = 2\n```\n```calc n\nh = 10 * h\n```\n```calc n\nA = b * h\n```\n```calc\nx = h + n.A\n```"
    )
    assert value(results, "x") == 21


def test_one_tag_does_not_see_another():
    assert "did you mean a.h?" in error_of("```calc a\nh = 1\n```\n```calc b\nx = h\n```")


def test_chapters_run_in_the_order_of_their_names_and_prose_may_look_ahead():
    results = run(
        "",
        {
            "report/1-summary.md": "It is {{ x }}.",
            "report/2.md": "```calc\na = 2\n```",
            "report/a-z.md": "```calc\nx = 3 * a\n```",
        },
    )
    assert results.chapters[0].parts[0].text == "It is 6."


def test_tables_in_toml():
    toml = '[f]\ncolumns = ["case", "P [kip]"]\nrows = [["D", 10], ["L", -30]]\n'
    toml += '[[piers]]\nname = "1N"\nt = "2 ft"\n[[piers]]\nname = "2S"\nt = "18 in"'
    results = run_calc(
        "x = sum(abs(t.f.P))\ny = t.piers.t -> in\nz = t.piers[2].name\ncheck c: t.f.P >= -20 kip",
        {"inputs/t.toml": toml},
    )
    assert [value(results, "x", "kip"), value(results, "y", "in"), value(results, "z")] == [
        pytest.approx(40),
        pytest.approx([24, 18]),
        "2S",
    ]
    assert results.checks["c"].row_label == "L"


def test_a_misspelt_unit_in_an_input_is_named_with_its_line():
    message = error_of("```calc\nx = 2 * m.f_c\n```", {"inputs/m.toml": '\nf_c = "7 kis"'})
    assert "inputs/m.toml:2" in message
    assert "did you mean ksi?" in message


@pytest.mark.parametrize("number", ["nan", "inf", "[1, nan]"])
def test_toml_numbers_must_be_finite(number):
    assert "inputs/m.toml:1" in error_of("", {"inputs/m.toml": f"a = {number}"})


def test_set_overrides_an_input_and_all_that_follows():
    results = run(
        "```calc\nx = materials.f_c / 2\n```", MATERIALS, overrides={"materials.f_c": "8 ksi", "materials.bar": "#11"}
    )
    assert value(results, "x", "ksi") == pytest.approx(4)
    assert value(results, "materials.bar") == "#11"


@pytest.mark.parametrize(
    ("key", "text", "named"),
    [
        ("materials.fc", "8 ksi", "did you mean f_c?"),
        ("material.f_c", "8 ksi", "did you mean materials?"),
        ("materials.f_c", "8", "add its unit"),
        ("materials.f_c", "8 kip", "a force"),
        ("materials.f_c", "8 kis", "ksi"),
    ],
)
def test_a_wrong_override_is_refused(key, text, named):
    assert named in error_of("", MATERIALS, overrides={key: text})


@pytest.mark.parametrize(
    ("toml", "named"),
    [
        ('unit = "SI"', "project.toml:2:1: error: unknown key unit"),
        ('units = "metric"', 'must be "SI" or "US"'),
        ("format = 2\nnew_key = 1", "has format 2"),
        ('[codes]\naci = "ACI 318-11"', "does not have the edition"),
        ('[firm]\nnmae = "x"', "did you mean name?"),
        ('[firm]\nunits = "SI"', "above the first"),
        ('[[findings]]\ncheck = "a"', "note is missing"),
        ('[default_units]\nforce = "ft"', "not the unit of a force"),
        ("revisions = 3", "[[revisions]]"),
    ],
)
def test_a_wrong_setting_is_refused(toml, named):
    assert named in error_of("", toml=toml)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{{ V / C | percent }}", "83%"),
        ("{{ V / C | percent(1) }} {{ 1.004 | percent }} {{ 1.004 | decimals(2) }}", "83.2% 100.4% 1.004"),
        ("{{ f'_c }} {{ f'_c -> psi }} {{ f'_c | number }}", "7 ksi 7000 psi 7"),
        ("{{ 90 in | feet_inches }} {{ V / 3 | figures(2) }} {{ 3048 mm -> ft | m }}", "7′-6″ 139 kip 10 ft"),
        ("{{ [1, 2, 3] * 1 in }}", "1 in, 2 in and 3 in"),
        ("{% if V > 500 kip %}no{% elif V < C %}yes{% endif %}", "yes"),
        ("{% for n in [4, 5] %}{% set m = 2 * n %}{{ loop.index }}:{{ m }} {% endfor %}", "1:8 2:10"),
        ('{{ "*a* <b> $x$" }}', r"\*a\* \<b\> \$x\$"),
        ("# Loads {#sec:loads}<!-- {{ gone }} -->", "# Loads {#sec:loads}"),
        ("{% raw %}{{ V }}{% endraw %}", "{{ V }}"),
        ("```text\n{{ V }}\n```", "```text\n{{ V }}\n```"),
    ],
)
def test_prose(text, expected):
    assert prose(text, "V = 416 kip\nC = 500 kip\nf'_c = 7 ksi") == expected


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("a\nb {{ nothing }}", "report/main.md:2:6: error: nothing is not defined"),
        ("{{ 1 | precent }}", "did you mean percent?"),
        ("{{ 1 ft | percent }}", "cannot be converted"),
        ("{{ 1", "not closed"),
        ("{% if 1 < 2 %}", "report/main.md:1"),
        ("{% include 'project.toml' %}", "cannot be used here"),
        ("{{ ''.__class__ }}", "has no __class__"),
        ("```calc\nx = 1\n", "never closed"),
        ("```calc\nx = 1\n\n```calc\ny = 1\n```", "never closed"),
        ("```clac\ncheck a: 2 < 1\n```", "did you mean calc?"),
        ("text\n\n    ```calc\n    check a: 2 < 1\n    ```", "would be read as prose"),
        ("```calc two words\n```", "header cannot be read"),
    ],
)
def test_a_fault_in_the_markdown_is_an_error(text, named):
    assert named in error_of(text)


def test_a_block_within_a_list_runs():
    assert not run("1. First\n\n   ```calc\n   check a: 2 < 1\n   ```\n").passed


def test_an_exhibit_is_evaluated_after_the_blocks_and_can_be_left_out():
    text = '```plot #fig:a\ncaption = "Up to {{ n }}"\nx = range(1, n)\ny = x^2\n```\n'
    text += "```plot\nwhen = n > 5\nx = 1 / 0\n```\n```calc\nn = 3\n```"
    (exhibit,) = [part for part in run(text).chapters[0].parts if isinstance(part, Exhibit)]
    assert (exhibit.label, exhibit.caption, exhibit.options["y"].si.tolist()) == ("fig:a", "Up to 3", [1, 4, 9])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(encoding):
    files = {"report/main.md": "```calc\r\nx = 2 × m.A\r\n```\r\n", "inputs/m.toml": 'A = "3 in²"\r\n'}
    assert value(run("", {name: text.encode(encoding) for name, text in files.items()}), "x", "in^2") == pytest.approx(
        6
    )


def test_a_chapter_that_is_not_read_gets_a_warning():
    assert [
        str(notice.source) for notice in run("Text.", {"report/old/b.md": "", "report/c.markdown": ""}).notices
    ] == [
        "report/c.markdown",
        "report/old/b.md",
    ]


def test_a_code_page_that_may_be_misread_gets_a_warning():
    assert not run("Text.", {"inputs/m.toml": 'town = "Zürich"'.encode("cp1252")}).notices
    assert "code page" in run("Text.", {"inputs/m.toml": 'town = "储"'.encode("gbk")}).notices[0].message


@pytest.mark.parametrize("header", ["cacl", "{calc}", "calk", ""])
@pytest.mark.parametrize(("lead", "indent"), [("", ""), ("- Item\n\n", "  ")])
def test_a_check_is_not_lost_to_a_mistyped_header(header, lead, indent):
    with pytest.raises(InputError, match="did you mean calc"):
        run(f"{lead}{indent}```{header}\n{indent}check c: 5 <= 1\n{indent}```\n")
    assert not run(f"{lead}{indent}```text\n{indent}check c: 5 <= 1\n{indent}```\n").checks


@pytest.mark.parametrize(
    "toml", ['alpha = 900\n"α" = 1', '[[t]]\nalpha = 900\n[[t]]\n"α" = 1', 'v = [1, {alpha = 9, "α" = 1}]']
)
def test_two_spellings_of_a_key_do_not_overwrite_each_other(toml):
    with pytest.raises(InputError, match=rf"inputs/a.toml:{len(toml.splitlines())}\b.* alpha and α are one name"):
        run("", {"inputs/a.toml": toml})


@pytest.mark.parametrize(
    "block",
    [
        "floor use joist for joists by mark\nw = 1",
        "clc floor use joist\nw = 1",
        "use aci318/coupling_beam\nw = 1",
        "\ncalc floor use joist\nw = 1",
        "\nlimit nails: n >= 4",
        "\ncheck ok: all(passes)",
    ],
)
def test_a_sheet_is_not_lost_to_a_forgotten_word(block):
    with pytest.raises(InputError, match="never run"):
        run(f"```{block}\n```\n")


@pytest.mark.parametrize("block", ["console\ncheck drift: 0.011 < 0.020", "enercalc\nM = 5", "python\nx = 1"])
def test_other_programs_output_is_a_listing(block):
    assert block in run(f"```{block}\n```\n").chapters[0].parts[0].text


def test_an_empty_key_is_named_as_empty():
    files = {"data/t.csv": "mark,size\nB1,a\nB2,\n"}
    with pytest.raises(InputError, match="an empty cell is not in the table"):
        run('```calc\nt = read_table("data/t.csv")\nx = lookup(t.size, ["a", "b"], [1, 2])\n```', files)
