"""The state of a run that stands for several members of a table, and how a step on which they differ is run."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from calcpkg.errors import InputError, Notice, Source
from calcpkg.language.batch import SplitBatch, rows_by_group
from calcpkg.language.divided import Rows
from calcpkg.language.references import LimitExceededError
from calcpkg.language.scope import Scope
from calcpkg.language.steps import CheckResult

_T = TypeVar("_T")
_MAX_SOUGHT = 200  # members with an error; the first of them usually ends the run


class ReachedLine(NamedTuple):
    """A `warn`, `unchecked` or `unconfirmed` line that a run reached."""

    scope: str
    source: Source
    warning: str = ""  # its name


class Caveats(NamedTuple):
    """The warnings of a run, and the texts of its `unchecked` and `unconfirmed` lines."""

    notices: Sequence[Notice] = ()
    unchecked: Sequence[str] = ()
    unconfirmed: Sequence[str] = ()

    @staticmethod
    def of_all(parts: Iterable["Caveats"]) -> "Caveats":
        return Caveats(*([item for items in lists for item in items] for lists in zip(*parts, strict=True)))


class Said(NamedTuple):
    """A caveat of some members. Few members are listed, so it is put into words only when asked for."""

    line: ReachedLine | None  # None where the member need not be listed for its sake
    words: Callable[[int], Caveats] | None  # takes the member's number


class RunAloneError(Exception):
    """These members of the schedule met an error. Alone, each either gives it in its own terms or goes through."""

    def __init__(self, numbers: list[int]) -> None:
        self.numbers = numbers


@dataclass(frozen=True)
class Batch:
    """The members that the running statement stands for."""

    numbers: Rows  # in their schedule
    tag: str  # the name of the scope that they share
    scopes: Sequence[str]  # by number: the name of the scope that each would have alone
    outside: Scope  # where the schedule is run from, which is the same for all members
    # By number, and shared by all the groups of a run: a check for each of some members, or a caveat that they have.
    log: list[tuple[Rows, Sequence[CheckResult] | Said]] = field(default_factory=list)

    @property
    def members(self) -> int:
        return len(self.numbers)

    def part(self, rows: Rows) -> "Batch":
        return Batch(self.numbers[rows], self.tag, self.scopes, self.outside, self.log)

    def own_name(self, name: str, number: int) -> str:
        """A full name within the batch, as one member has it."""
        return self.scopes[number] + name.removeprefix(self.tag)

    def own_names(self, name: str) -> list[str]:
        rest = name.removeprefix(self.tag)
        return [self.scopes[number] + rest for number in self.numbers.tolist()]


def in_groups(batch: Batch, cause: SplitBatch | InputError, work: Callable[[Rows], _T]) -> list[tuple[Rows, _T]]:
    """Does `work` for groups of the members, after `cause` has stopped it for all. Gives each group's rows and result.

    An error does not say whose it is, so a group that meets one is halved until the members are found.
    """
    done: list[tuple[Rows, _T]] = []
    failed: list[int] = []
    waiting: list[Rows] = []

    def divide(rows: Rows, cause: SplitBatch | InputError) -> None:
        if isinstance(cause, LimitExceededError):
            raise cause
        if isinstance(cause, SplitBatch):
            waiting.extend(rows[own] for own in reversed(rows_by_group(cause.groups)))
        elif len(rows) > 1:
            waiting.extend(reversed(np.array_split(rows, 2)))
        else:
            failed.append(int(batch.numbers[rows[0]]))

    divide(np.arange(batch.members), cause)
    while waiting and len(failed) < _MAX_SOUGHT:
        rows, logged = waiting.pop(), len(batch.log)
        try:
            done.append((rows, work(rows)))
        except (SplitBatch, InputError) as stopped:
            del batch.log[logged:]
            divide(rows, stopped)
        except RunAloneError as error:
            failed += error.numbers
    if failed:
        raise RunAloneError(failed)
    return done
