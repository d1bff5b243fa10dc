"""Writing designs into a schedule's file."""

import re
import tomllib

import pytest

from calcpkg.design.keys import Member
from calcpkg.design.schedule_file import Location, read_schedule
from calcpkg.design.schedule_text import with_designs
from calcpkg.errors import InputError
from calcpkg.readers.toml import parse_toml

STORIES = ["L1", "L2", "L3"]
MEMBERS = [Member("pier", story, name) for story in STORIES for name in ("P1", "P2")]
BESIDE_MARKS = Location("inputs/walls.toml", ("schedule",), True)
ROWS = """\
# The core
title = "Walls # 1"   # not a part of the schedule
[schedule]
columns = ["stories", "pier", "bars", "hoop_spacing [in]", "f_c"]   # the columns
rows = [
  # the hinge
  ["L1", "P1, P2", "heavy", 4, "8 ksi"],   # agreed with the architect
  ["L2..L3", "P1, P2", "light", 6, ""],
]

# large bars
[heavy]
web_bar = "#9"   # in stock

[light]
web_bar = '#5'   # as typed

[other]
text = '''
[schedule] # in a string
'''
"""


def schedule(text, location=BESIDE_MARKS):
    return read_schedule(parse_toml(text, location.file), location, "pier", STORIES, MEMBERS)


def written(text, designs, location=BESIDE_MARKS):
    new = with_designs(parse_toml(text, location.file), schedule(text, location), designs, STORIES)
    assert schedule(new, location).designs() == designs
    return new


def test_comments_and_other_tables_stay_and_an_unchanged_mark_is_not_retyped():
    designs = schedule(ROWS).designs()
    assert designs[MEMBERS[0]] == {"hoop_spacing": "4 in", "f_c": "8 ksi", "web_bar": "#9"}
    designs |= {member: {"web_bar": "#7", "f_c": "8 ksi", "splice": "none"} for member in MEMBERS[:2]}
    text = written(ROWS, designs)
    assert text.startswith('# The core\ntitle = "Walls # 1"   # not a part of the schedule\n# the columns\n[schedule]')
    assert '  # the hinge\n  ["L1",     "P1, P2", "W1",    "8 ksi", "none", ""],  # agreed with the architect\n' in text
    assert '# large bars\n# in stock\n[W1]\nweb_bar = "#7"\n' in text
    assert text.endswith(ROWS[ROWS.index("\n[light]") :]) and "[heavy]" not in text
    assert written(text, designs) == text


@pytest.mark.parametrize(
    "text", ["", "# soon", "[schedule]\n", "schedule = []\nkept = 1", '[schedule]\ncolumns = ["stories"]\nrows = []']
)
def test_an_empty_schedule_gets_a_row_for_each_run_and_one_mark_for_like_bars(text):
    designs = {member: {"web_bar": "#6" if member[1:] == ("L3", "P2") else "#8"} for member in MEMBERS}
    data = tomllib.loads(written(text, designs))
    assert data["schedule"]["rows"] == [["L1..L3", "P1", "W1"], ["L1..L2", "P2", "W1"], ["L3", "P2", "W2"]]
    assert ("kept" in data) == ("kept" in text)


def test_entries_stay_entries_and_a_schedule_given_alone_has_no_marks():
    text = '[[bars.walls]]\nstories = "all"  # for now\npier = "P1, P2"\n\n[[bars.beams]]\nspandrel = "S1"\n'
    new = written(text, {member: {"web_bar": "#6"} for member in MEMBERS}, Location("a", ("bars", "walls"), False))
    assert new.startswith(
        '[[bars.walls]]  # for now\nstories = "L1..L3"\npier = "P1, P2"\nweb_bar = "#6"\n\n[[bars.beams]]'
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"light", 6', '"lite", 6', r"walls.toml:8: error: there is no table \[lite\]"),
        ('"L2..L3"', '"L2..L9"', 'walls.toml:8: error: there is no story "L9"'),
        (', 6, ""]', "]", "walls.toml:8.*each row needs 5 values"),
    ],
)
def test_a_fault_in_the_schedule_is_named_with_its_line(old, new, message):
    with pytest.raises(InputError) as error:
        schedule(ROWS.replace(old, new))
    assert re.search(message, str(error.value))
