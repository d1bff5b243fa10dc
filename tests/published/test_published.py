"""Each folder here is a small project that reworks published examples. The manual's verification page lists them."""

from pathlib import Path

import pytest

from calcpkg.project.load.project import run_project

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/project.toml"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_published_value_agrees_or_has_its_reason(folder):
    results = run_project(folder)
    assert results.settings.references and any(one.agrees for one in results.comparisons)
    assert [str(one.source) for one in results.comparisons if not (one.agrees or one.reason)] == []
