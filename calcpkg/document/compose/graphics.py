"""Which parts of the results calcpkg draws, and what composing must know of them meanwhile."""

from collections.abc import Iterable, Iterator
from typing import Protocol, TypeAlias

from calcpkg.graphics.maps import MemberElevations, MemberGrid
from calcpkg.language.steps import CheckResult
from calcpkg.project.results import Exhibit, Part, Schedule, SheetRun

Drawable: TypeAlias = Exhibit | Schedule | MemberGrid | MemberElevations


class Graphics(Protocol):
    """Draws each of `drawables`."""

    def number_of(self, subject: Drawable) -> int:
        """The number by which an exporter asks for it. One that is not among `drawables` is added."""

    def has_figure(self, schedule: Schedule) -> bool:
        """A schedule without stories has none."""

    def finish(self) -> object:
        """Waits for all, and raises their errors together."""


def is_drawn(exhibit: Exhibit) -> bool:
    """Whether calcpkg draws it; a `figure` without a kind is an image file."""
    return exhibit.word in ("plot", "drawing") or (exhibit.word == "figure" and bool(exhibit.kind))


def drawables(parts: Iterable[Part], *, in_sheet: bool = False) -> Iterator[Drawable]:
    """Those that can be started before composing, which decides what is printed of a schedule's members."""
    for part in parts:
        if isinstance(part, Exhibit) and is_drawn(part):
            yield part
        elif isinstance(part, SheetRun):
            yield from drawables(printed_parts(part), in_sheet=True)
        elif isinstance(part, Schedule):
            yield from [] if in_sheet else [part]
            inner = drawables((member.run for member in part.members if member.run), in_sheet=True)
            yield from (one for one in inner if isinstance(one, Exhibit) and "number" in one.options)


def printed_parts(run: SheetRun) -> list[Part]:
    """What a sheet prints after its inputs: all of it, or if it is brief, only its checks and schedules."""
    return list(run.parts if run.display == "full" else _verdicts(run.parts))


def _verdicts(parts: Iterable[Part]) -> Iterator[Part]:
    for part in parts:
        if isinstance(part, CheckResult | Schedule):
            yield part
        elif isinstance(part, SheetRun):
            yield from _verdicts(part.parts)
