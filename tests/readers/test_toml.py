import pytest

from calcpkg.errors import InputError
from calcpkg.readers.toml import parse_toml

TEXT = '''\
f_c = "7 ksi"   # Concrete # strength
bar = "#9"
bars = [  # Bars
  [1, 2, "#9"],  # first
  [3, 4.5, {size = "#5", n.x = 2}],
]
note = """a
# b"""  # Note
when = 2020-01-01 10:00:00
[wall."a.b"]  # A wall
h = 3
[[findings]]
ratio = 1.1
[[findings]]
ratio = 1.2
[[findings.more]]
x = true
'''
FILE = parse_toml(TEXT, "a.toml")


def marked(source):
    return source.line, source.text[source.column - 1 :][: source.length]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        (("f_c",), (1, '"7 ksi"')),
        (("bars", 1, 1), (5, "4.5")),
        (("bars", 1, 2, "n", "x"), (5, "2")),
        (("bars", 0, 7), (4, '[1, 2, "#9"]')),
        (("when",), (9, "2020-01-01 10:00:00")),
        (("wall", "a.b", "h"), (11, "3")),
        (("findings", 1, "ratio"), (15, "1.2")),
        (("findings", 1, "absent"), (14, "[[findings]]")),
        (("findings", 1, "more", 0, "x"), (17, "true")),
    ],
)
def test_a_value_or_its_nearest_holder_is_found(path, expected):
    assert marked(FILE.source(*path)) == expected


def test_keys_and_comments_are_found():
    assert marked(FILE.key_source("bars", 1, 2, "size")) == (5, "size")
    assert [FILE.comment(key) for key in ("f_c", "bar", "bars", "note", "absent")] == [
        *("Concrete # strength", "", "Bars", "Note", "")
    ]
    assert FILE.comment("wall", "a.b") == "A wall"


def test_text_pasted_from_a_word_processor_is_read():
    file = parse_toml('a\u00a0= “7 ksi”\nb = [‘x’, “7’-0””]\nc = "say “hi”"\nd = −2\n', "a.toml")
    assert file.data == {"a": "7 ksi", "b": ["x", "7’-0”"], "c": "say “hi”", "d": -2}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("f = 7 ksi", "needs quotes"),
        ("f = 0,85", "decimal point"),
        ('l = "7\'-0""', "feet and inches"),
        ("f = “7 ksi", "curly quotes"),
        ("a = 2", "twice"),
        ("f = " + "[" * 5000, "nested"),
        ("f." * 5000 + "g = 1", "nested"),
    ],
)
def test_an_error_has_its_line_and_a_hint(line, words):
    with pytest.raises(InputError, match=words) as caught:
        parse_toml(f"a = 1\n{line}\n", "a.toml")
    assert caught.value.source.line == 2
