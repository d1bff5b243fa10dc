"""All that running a part of a project adds to its results."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any

from calcpkg.errors import Notice
from calcpkg.language.steps import Assigned, CheckResult, Compared
from calcpkg.project.results import Schedule


@dataclass(frozen=True)
class Effects:
    """Each field is a list, a dict or a set. A new one is gathered by block, and replayed by `watch`, like the rest."""

    values: dict[str, Assigned] = field(default_factory=dict)  # by full name
    checks: dict[str, CheckResult] = field(default_factory=dict)
    comparisons: list[Compared] = field(default_factory=list)
    schedules: list[Schedule] = field(default_factory=list)
    used: set[str] = field(default_factory=set)  # the full names that were read
    digests: dict[str, str] = field(default_factory=dict)  # of the files that were read
    # As in `Context`.
    notices: list[Notice] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
    unchecked: list[Notice] = field(default_factory=list)
    records: list[object] = field(default_factory=list)

    def take(self) -> "Effects":
        """Moves everything into a new value. The containers stay, empty, since the context and folder share them."""
        taken = Effects(**{one.name: copy(getattr(self, one.name)) for one in fields(self)})
        for one in fields(self):
            getattr(self, one.name).clear()
        return taken

    def sizes(self) -> dict[str, int]:
        return {one.name: len(getattr(self, one.name)) for one in fields(self)}

    def since(self, sizes: Mapping[str, int]) -> "Effects":
        """What was added since it had these `sizes`. A set has no order, so all of it is given."""
        added: dict[str, Any] = {}
        for name, size in sizes.items():
            own = getattr(self, name)
            added[name] = (
                dict(islice(own.items(), size, None))
                if isinstance(own, dict)
                else own[size:]
                if isinstance(own, list)
                else copy(own)
            )
        return Effects(**added)

    def add(self, later: "Effects") -> None:
        for one in fields(self):
            own = getattr(self, one.name)
            (own.extend if isinstance(own, list) else own.update)(getattr(later, one.name))
