"""The report's language, separators and decimal mark."""

import re

import pytest

from calcpkg.resources import PACKAGE, TEMPLATES
from calcpkg.wording import english, languages, shipped
from tests.export.reports import build, calc, refusal

TEXT = "# Cargas\n\nEs {{ P }}.\n\n" + calc(
    "P = 12345.5 kN  # Axial load",
    "Q = max(1.5 * P, P) if P > 0 else P",
    "check c: Q <= 15000 kN  # Shear strength",
)


def names(text):
    return set(re.findall(r"\{(\w+)\}", text))


@pytest.mark.parametrize("language", languages())
def test_a_shipped_language_has_every_text_with_the_same_names(language):
    texts = shipped(language).texts
    assert {key: names(forms[-1]) for key, forms in texts.items()} == {k: names(f[-1]) for k, f in english().items()}


def test_every_key_that_the_report_asks_for_exists():
    files = [*PACKAGE.rglob("*.py"), *(TEMPLATES / "report").glob("*.html")]
    pattern = re.compile(r"""\b(?:say|composer\.text)\(\s*["'](\w+\.\w+)["']""")
    assert {key for file in files for key in pattern.findall(file.read_text(encoding="utf-8"))} <= english().keys()


def test_spanish_with_a_decimal_comma(tmp_path):
    toml = 'units = "SI"\nlanguage = "es"\ndecimal_mark = ","\nthousands_separator = "."'
    report = build(tmp_path, TEXT, {}, toml, formats="html")
    assert '<html lang="es">' in report.html
    assert "1 de 1 no cumple" in report.text
    assert "Resistencia a cortanteCargas18.518 kN15.000 kN1,23 NC" in report.text
    assert "Es 12.345,5 kN." in report.text
    assert re.search(r"max.?\(1,5.?P;P\)si.*en otro caso", report.text)
    assert not re.search(r"Summary|Contents|Ratio|Record of|Prepared", report.text)


def test_an_si_report_has_no_thousands_comma(tmp_path):
    assert not re.search(r"\d,\d{3}", build(tmp_path, TEXT, {}, 'units = "SI"', formats="html").text)


def test_a_project_has_its_own_words(tmp_path):
    words = '[summary]\ntitle = "Nachweise"\n[phrases]\n"Axial load" = "Normalkraft"\n'
    report = build(tmp_path, TEXT, {"templates/words.toml": words}, 'language = "de"', formats="html")
    assert ("Nachweise" in report.text, "Normalkraft" in report.text, "Axial load" in report.text) == (
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("toml", "words", "message"),
    [
        ('language = "de"', None, 'the report has no language "de"'),
        ('decimal_mark = ","\nthousands_separator = ","', None, "cannot be the decimal mark"),
        ("", '[summary]\ntitel = "x"', "words.toml:2:1: error: the report has no words summary.titel"),
        ("", '[summary]\nfail = "Some fail"', "summary.fail must have {count}, {total}"),
        ("", '[footer]\njob = "{job.upper}"', "footer.job must have {job}"),
        ("", "[summary]\ntitle = 3", "this must be a text"),
    ],
)
def test_a_fault_is_refused_at_its_line(tmp_path, toml, words, message):
    assert message in refusal(tmp_path, TEXT, {"templates/words.toml": words} if words else {}, toml)
