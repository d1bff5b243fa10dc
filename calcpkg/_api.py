"""The Python interface, for notebooks and tests. Import its names from `calcpkg`."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from calcpkg.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from calcpkg.project.results import ProjectResults as _Run
    from calcpkg.project.results_json import ResultsData


@dataclass(frozen=True, kw_only=True)
class Value:
    """A value as results.json has it: a number, a text, a condition or a list, in the unit printed."""

    value: Any
    unit: str
    source: str

    def to(self, unit: str) -> Any:
        """The number, or list of numbers, in another unit."""
        from calcpkg.units.formats import without_round_off
        from calcpkg.units.quantity import quantity

        def converted(number: Any) -> float | None:
            if isinstance(number, bool) or not isinstance(number, int | float | None):
                raise InputError(f"{self.value!r} is not a number")
            return None if number is None else without_round_off(quantity(number, self.unit).scalar(unit))

        return list(map(converted, self.value)) if isinstance(self.value, list) else converted(self.value)


@dataclass(frozen=True, kw_only=True)
class Check:
    status: Literal["ok", "fail", "known"]
    ratio: float | None
    clause: str
    source: str


class Results:
    """What `load` gives."""

    def __init__(self, run: "_Run") -> None:
        self._run = run

    def __repr__(self) -> str:
        return repr(self._run)

    @cached_property
    def _data(self) -> "ResultsData":
        from calcpkg.project.results_json import results_data

        return results_data(self._run)

    @cached_property
    def values(self) -> Mapping[str, Value]:
        entries = self._data["values"].items()
        return _Named({name: Value(value=e["value"], unit=e["unit"], source=e["source"]) for name, e in entries})

    @cached_property
    def checks(self) -> Mapping[str, Check]:
        entries = self._data["checks"].items()
        return _Named(
            {n: Check(status=e["status"], ratio=e["ratio"], clause=e["clause"], source=e["source"]) for n, e in entries}
        )

    @property
    def passed(self) -> bool:
        """Whether `calcpkg check` would exit 0."""
        return self._run.passed

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, (*self._run.stale_findings, *self._run.notices)))

    @property
    def assumptions(self) -> Mapping[str, str]:
        """The note of each assumption that is not yet confirmed, by its key."""
        return {one.key: one.note for one in self._run.settings.assumptions}

    def snapshot(self) -> str:
        """Every value and check as text, rounded so that it is the same on any platform."""
        from calcpkg.commands.diff.snapshot import snapshot_text

        return snapshot_text(self._data)

    def build(self, out: str | os.PathLike[str], formats: Iterable[str] = ("html", "pdf", "json")) -> tuple[Path, ...]:
        """Writes the report into the folder `out`, and gives the paths of the files."""
        from calcpkg.commands.build import publish

        built = publish(self._run, Path(out), formats.split(",") if isinstance(formats, str) else list(formats))
        for notice in built.notices:
            warnings.warn(str(notice), stacklevel=2)
        return built.files


class _Named(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise KeyError(f"{name}; {did_you_mean(str(name), self)}".removesuffix("; "))


def load(
    folder: str | os.PathLike[str],
    overrides: Mapping[str, str | float | bool] | None = None,
    *,
    library: str | os.PathLike[str] | None = None,
) -> Results:
    """Runs a project. `overrides` replaces inputs, as `--set` does. Bad input raises InputError."""
    from calcpkg.project.load.project import run_project

    texts = {
        name: str(item).lower() if isinstance(item, bool) else str(item) for name, item in (overrides or {}).items()
    }
    return Results(run_project(Path(folder), texts, Path(library) if library else None))
