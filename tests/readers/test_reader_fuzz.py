"""Whatever a file holds, a reader gives a result or an InputError, and a well-formed table loses nothing."""

import csv
import io
import os
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from calcpkg.errors import InputError
from calcpkg.readers.tables import TableFile, TableSettings, read_table
from calcpkg.readers.text import decode_text
from calcpkg.readers.toml import parse_toml
from calcpkg.readers.usgs import read_usgs
from tests.readers.files import workbook

QUICK = settings(max_examples=int(os.environ.get("FUZZ", "120")), derandomize=True, deadline=None, database=None)
CELLS = [
    *("", "", "", "1", "2.5", "1,234", "-", "(3)", "'", "(", '"', "1e400", "5 in", "12%", "None", "Total", "Max", "é"),
    *("Story", "Pier", "Load", "P", "M3", "P [kip]", "[", "kip", "Ton", "Top", "TABLE:  Pier Forces", "Note: a b c"),
]
TOML = [*"[]{}=,.#\"'\n\n \\“”\u00a0", "a", "b", "1", " = ", '"""', "[[a]]\n", "[a.b]\n", "a = ", "b = [1, {c = 2}]\n"]
WORKBOOK = workbook({"A": "name,P [kip]\na,1"})


@QUICK
@given(st.binary(max_size=40))
def test_any_bytes_give_plain_lines_or_an_input_error(data):
    with suppress(InputError):
        assert "\r" not in decode_text(data, "a").encode().decode()
    with suppress(InputError):
        read_usgs(data, "a")


@QUICK
@given(st.lists(st.sampled_from(TOML), max_size=12))
def test_any_toml_is_located_or_refused(parts):
    with suppress(InputError):
        file = parse_toml("".join(parts), "a.toml")
        assert all(file.source(key).line for key in file.data)


@QUICK
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=7), st.sampled_from(",;\t"))
def test_any_cells_give_even_columns_or_an_input_error(rows, delimiter):
    with suppress(InputError):
        tables, _ = TableFile("\n".join(map(delimiter.join, rows)).encode(), "a", TableSettings()).tables()
        assert all(len(column.cells()) == len(table) for table in tables for column in table.columns)


@QUICK
@given(st.integers(0, len(WORKBOOK) - 1), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_is_read_right_or_refused(at, damage):
    with suppress(InputError):
        assert read_table(WORKBOOK[:at] + damage + WORKBOOK[at + len(damage) :], "a").columns[1].cells() == [1]


@QUICK
@given(
    st.lists(st.lists(st.integers(-(10**9), 10**9), min_size=2, max_size=2), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([",.", ".,", " ,", "'."]),
)
def test_numbers_come_back_from_any_locale(cents, delimiter, marks):
    local = str.maketrans(",.", marks)
    rows = [[f"LC{i}", *(f"{x / 100:,.2f}".translate(local) for x in row)] for i, row in enumerate(cents)]
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([["name", "P [kN]", "M [kN-m]"], *rows])
    table = read_table(text.getvalue().encode(), "a")
    assert [table.columns[1].cells(), table.columns[2].cells()] == [[row[i] / 100 for row in cents] for i in (0, 1)]
