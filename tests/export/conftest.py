import pytest

from tests.export.reports import build
from tests.export.samples import LONG_LINES, OVERRIDE, PACKAGE, SETTINGS


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    """A report with one of everything."""
    return build(tmp_path_factory.mktemp("package"), "", PACKAGE, SETTINGS, *OVERRIDE)


@pytest.fixture(scope="session")
def typst_package(tmp_path_factory):
    return build(tmp_path_factory.mktemp("package"), "", PACKAGE, SETTINGS, *OVERRIDE, "--pdf-engine", "typst")


@pytest.fixture(scope="session", params=["weasyprint", "typst"])
def engine(request):
    """A test that uses this, or a fixture that does, runs on both PDF engines."""
    return request.param


@pytest.fixture(scope="session")
def printed(engine, request):
    """The package, by each engine."""
    return request.getfixturevalue("typst_package" if engine == "typst" else "package")


@pytest.fixture(scope="session")
def long_lines(engine, tmp_path_factory):
    return build(tmp_path_factory.mktemp("long"), LONG_LINES, None, f'pdf_engine = "{engine}"')
