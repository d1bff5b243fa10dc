"""A schedule may name a sheet to run for each member that its own sheet refuses."""

import pytest

from calcpkg.errors import InputError
from tests.support import run, value

SHEET = """# Span
```calc
input l: length
check short: l <= 3 m
require l < 5 m   # The span is too long for this sheet
a = 2 * l
```
"""
CHAPTER = """```calc
spans = table(name=["A", "B", "C"], l=[1 m, 9 m, 2 m])
use span as s for spans by name ELSE:
    l = l
```
"""


def test_a_refused_member_fails_with_the_reason_and_the_others_go_on():
    results = run(CHAPTER.replace("ELSE", 'else "building/unfit"'), {"sheets/span.md": SHEET})
    assert {name: check.passed for name, check in results.checks.items()} == {
        "s[A].short": True,
        "s[B].fits": False,
        "s[C].short": True,
    }
    assert "The span is too long" in results.checks["s[B].fits"].row_label
    assert value(results, "s.a", "m") == pytest.approx([2, float("nan"), 4], nan_ok=True)


def test_without_a_fallback_a_refusal_is_an_error():
    with pytest.raises(InputError, match="too long for this sheet, for B"):
        run(CHAPTER.replace("ELSE", ""), {"sheets/span.md": SHEET})
