"""The record of what was computed, from which the report is printed.

Nothing here is changed once it is made. The classes that a run makes by the million are not frozen all the same, since
a frozen one takes four times as long to make.
"""

from dataclasses import dataclass
from typing import Literal

from calcpkg.errors import Source
from calcpkg.language.syntax import NO_REMARK, Display, Expr, Remark
from calcpkg.language.values import Value
from calcpkg.units.quantity import Quantity


@dataclass(slots=True, eq=False)
class Trace:
    """An expression with the value that each of its parts had."""

    node: Expr
    value: Value
    parts: tuple["Trace", ...] = ()  # as `syntax.children`
    origin: str = ""  # for a reference, the full name of the value that it reads
    governs: int | None = None  # the part that min, max or `if` took
    body: "Trace | None" = None  # for a call of a user's function, its formula
    evaluated: bool = True  # a branch that was not taken has no value
    parameters: tuple[str, ...] = ()  # for a call of a user's function, the name that `body` has for each part


@dataclass(slots=True, eq=False, weakref_slot=True)
class Assigned:
    """A named value: a line of a block, an input of a sheet, or a key of an input file."""

    name: str  # in full: north.A_cw
    symbol: str  # A_cw
    value: Value  # a Quantity carries the unit to print
    source: Source
    remark: Remark = NO_REMARK
    trace: Trace | None = None  # None for a key of an input file
    display: Display = "full"
    parameters: tuple[str, ...] | None = None  # a function has them
    via: Source | None = None  # for a line of a sheet, the line of the chapter that ran it
    row: int | None = None  # the element to work through in print, if the vector is too long to list
    row_label: str = ""
    unnamed: bool = False  # its line has no name, so its formula as text is its symbol


@dataclass(frozen=True, slots=True, eq=False, weakref_slot=True)
class Branch:
    """The condition of an `if` statement, and so the reason that the lines after it apply, or that others do not."""

    trace: Trace
    holds: bool
    source: Source
    remark: Remark  # of the arm that was taken, on the last Branch of the statement


@dataclass(slots=True, eq=False, weakref_slot=True)
class CheckResult:
    """A design check. Over a vector, the demand, capacity and ratio are those of the governing row."""

    name: str  # in full: north.shear, or beams[L5/CB1].shear
    passed: bool
    ratio: float | None  # None where the condition is no comparison of sizes
    demand: Quantity | None
    capacity: Quantity | None
    source: Source
    remark: Remark
    trace: Trace | None = None  # None for a member of a schedule that is not printed in full
    row: int | None = None  # from 0
    row_label: str = ""  # such as the load combination
    finding: str | None = None  # the note of the finding that makes it a known failure
    via: Source | None = None  # for a line of a sheet, the line of the chapter that ran it
    detailing: bool = False  # a limit on sizes or counts, which a good design often meets exactly

    @property
    def rule(self) -> str:
        """Its name within a member of a schedule, which every member shares: shear, of beams[L5/CB1].shear."""
        return self.name.partition("].")[2] or self.name

    @property
    def status(self) -> Literal["ok", "fail", "known"]:
        return "ok" if self.passed else "fail" if self.finding is None else "known"

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts checks with the worst last. A detailing limit that is met never governs over a check of strength."""
        # Rounded, so that round-off, which differs between machines, does not choose among symmetrical members.
        ratio = round(self.ratio, 6) if self.ratio is not None else -1.0 if self.passed else float("inf")
        return ("ok", "known", "fail").index(self.status), ratio - 2 * (self.passed and self.detailing)


@dataclass(frozen=True, slots=True, eq=False)
class Compared:
    """A computed value beside a published one."""

    computed: Quantity  # in the published value's unit
    published: Quantity
    published_text: str  # its digits as typed, where it was a literal
    agrees: bool
    reason: str  # for a difference that is meant
    source: Source
    remark: Remark  # the description, and the place in the publication
    trace: Trace
    row_label: str = ""

    @property
    def difference(self) -> float | None:
        """As a fraction of the published value."""
        return float(self.computed.si / self.published.si - 1) if self.published.si else None
