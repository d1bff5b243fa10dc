"""Runs a sheet on a base case with some inputs changed."""

from dataclasses import dataclass

import pytest

from calcpkg.project.results import Results
from tests.support import run_sheet, value


@dataclass(frozen=True)
class Run:
    results: Results

    def __call__(self, name, unit=""):
        return value(self.results, f"s.{name}", unit)

    def ratio(self, check):
        return self.results.checks[f"s.{check}"].ratio

    @property
    def checks(self):
        return {name.removeprefix("s.") for name in self.results.checks}

    @property
    def failed(self):
        return {name.removeprefix("s.") for name, check in self.results.checks.items() if not check.passed}

    @property
    def unconfirmed(self):
        return " ".join(text for part in self.results.chapters[0].parts for text in getattr(part, "unconfirmed", ()))


def runner(sheet, base, edition="318-19"):
    """Inputs are written `a = 1; b = 2 in`. Later ones replace earlier ones, and `a =` leaves one out."""

    def run(changes="", aci=edition):
        pairs = (item.split("=", 1) for item in f"{base};{changes}".split(";") if item.strip())
        inputs = {name.strip(): text.strip() for name, text in pairs}
        lines = "\n".join(f"{name} = {text}" for name, text in inputs.items() if text)
        return Run(run_sheet(f"aci318/{sheet}", lines, aci=f"ACI {aci}", units="SI" if "M" in aci else "US"))

    return run


def near(expected):
    """A value worked by hand to four or five figures."""
    return pytest.approx(expected, rel=3e-4)


def assert_limit(run, check, passing, failing, **options):
    """`check` passes with one set of changes and fails with the other."""
    inside = run(passing, **options)
    assert check in inside.checks - inside.failed
    assert check in run(failing, **options).failed
