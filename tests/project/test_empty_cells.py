import math

from tests.support import run_calc, value

TABLE = 'columns = ["f_c", "s [in]", "note"]\nrows = [["5 ksi", "", ""], ["", 4, "6"]]\n'


def test_an_empty_text_is_an_empty_cell_among_quantities_only():
    results = run_calc("f_c = t.f_c\ns = t.s\nremark = t.note", {"inputs/t.toml": TABLE})
    assert [math.isnan(x) or round(x, 9) for x in value(results, "f_c", "ksi")] == [5, True]
    assert [math.isnan(x) or round(x, 9) for x in value(results, "s", "in")] == [True, 4]
    assert value(results, "remark") == ["", "6"]
