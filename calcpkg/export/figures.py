"""Draws the figures and drawings on the other cores while the text is prepared."""

import base64
import json
import multiprocessing
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Self, TypeAlias

from calcpkg.document.compose.graphics import Drawable, drawables
from calcpkg.errors import InputError, InputErrors, Notice
from calcpkg.export.cache import Cache
from calcpkg.export.workers import cores, end_with_parent
from calcpkg.graphics.maps import draw_map
from calcpkg.graphics.stories import story_key, story_order
from calcpkg.project.results import Exhibit, ProjectResults, Schedule
from calcpkg.resources import ignore_local_settings

MAX_WORKERS = 2  # each holds its own matplotlib
_WORTH_HELPING = 5  # figures still to draw, for which it pays to import matplotlib here too


@dataclass(frozen=True)
class RenderedFigure:
    svg: str
    width: float  # pt
    height: float
    alt: str
    number: str = ""  # of a drawing sheet
    title: str = ""
    dxf: bytes | None = None


_Drawn: TypeAlias = tuple[RenderedFigure | None, list[Notice]]


class FigureRenderer:
    """Starts on every figure of a report when it is entered, and gives each when asked."""

    def __init__(self, results: ProjectResults, cache: Cache, *, with_dxf: bool = True) -> None:
        self._results, self._cache, self._with_dxf = results, cache, with_dxf
        found = [subject for chapter in results.chapters for subject in drawables(chapter.parts)]
        self._subjects = sorted(found, key=lambda subject: not isinstance(subject, Schedule))  # those are needed first
        self._numbers = {id(subject): number for number, subject in enumerate(self._subjects)}
        self._keys = [cache.key(*self._content(subject)) for subject in self._subjects]
        self._done: dict[int, RenderedFigure | None] = {}
        self._futures: dict[int, Future[_Drawn]] = {}
        self._notices: dict[int, list[Notice]] = {}
        self._pool: ProcessPoolExecutor | None = None
        if found:
            ignore_local_settings("matplotlib", "ezdxf")
        if drawings := [s for s in self._subjects if isinstance(s, Exhibit) and s.word == "drawing"]:
            from calcpkg.graphics.drawings.registry import check_numbers

            check_numbers(drawings)
        for number, key in enumerate(self._keys):
            if stored := cache.recall(key):
                self._done[number] = _decode(stored)

    def __enter__(self) -> Self:
        waiting = self.undrawn()
        if workers := _workers(len(waiting)):
            with suppress(OSError, NotImplementedError):  # where no process can start, they are drawn here
                self._pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start_worker, (self,))
                self._futures = {number: self._pool.submit(_draw_in_worker, number) for number in waiting}
        return self

    def __exit__(self, *error: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def number_of(self, subject: Drawable) -> int:
        """One that is new is drawn in this process, when it is asked for."""
        if id(subject) not in self._numbers:
            number = self._numbers[id(subject)] = len(self._subjects)
            ignore_local_settings("matplotlib")
            self._subjects.append(subject)
            self._keys.append(self._cache.key(*self._content(subject)))
            if stored := self._cache.recall(self._keys[number]):
                self._done[number] = _decode(stored)
        return self._numbers[id(subject)]

    def has_figure(self, schedule: Schedule) -> bool:
        return self.rendered(self.number_of(schedule)) is not None

    def __getitem__(self, number: int) -> RenderedFigure:
        """The picture of the document's Graphic of that number. Waits for it."""
        figure = self.rendered(number)
        assert figure is not None
        return figure

    def rendered(self, number: int) -> RenderedFigure | None:
        """Waits for it. A schedule without stories has none."""
        if (future := self._futures.get(number)) and not future.done():
            self._help(future.done)
        if number not in self._done:
            drawn = None
            if future and not future.cancelled():
                with suppress(BrokenProcessPool):
                    drawn = future.result()
            self._done[number], notices = drawn or self.draw(number)
            self._notices[number] = notices
            if not notices:
                self._cache.remember(self._keys[number], _encode(self._done[number]))
        return self._done[number]

    def finish(self) -> list[RenderedFigure]:
        """Waits for all, lets the workers go, and reports the errors together."""
        errors, figures = [], []
        self._help(lambda: False)
        for number in range(len(self._subjects)):
            try:
                figures.append(self.rendered(number))
            except InputError as error:
                errors.append(error)
        self.__exit__()
        self._results.context.notices.extend(one for number in sorted(self._notices) for one in self._notices[number])
        if errors:
            raise InputErrors(errors)
        return [figure for figure in figures if figure]

    def undrawn(self) -> list[int]:
        """The numbers of those that neither the cache nor an earlier request has given."""
        return [number for number in range(len(self._subjects)) if number not in self._done]

    def is_done(self) -> bool:
        return all(number in self._futures and self._futures[number].done() for number in self.undrawn())

    def _help(self, enough: Callable[[], bool]) -> None:
        """Rather than wait for many, draws from the end of the queue."""
        if sum(not future.done() for future in self._futures.values()) < _WORTH_HELPING:
            return
        for number in reversed(self._futures):
            if not enough() and number not in self._done and self._futures[number].cancel():
                with suppress(InputError):  # met again in its turn
                    self.rendered(number)

    def draw(self, number: int) -> _Drawn:
        notices = self._results.context.notices
        before = len(notices)
        try:
            figure = _draw(self._subjects[number], self._results, self._with_dxf)
        except InputError as error:
            raise error.at(getattr(self._subjects[number], "source", None)) from None
        new, notices[before:] = notices[before:], []  # added at the finish, in an order that timing cannot change
        return figure, new

    def _content(self, subject: Drawable) -> tuple[object, ...]:
        settings = replace(self._results.settings, sources={})
        if isinstance(subject, Exhibit):
            lines = [(line.symbol, line.value, line.remark, line.display) for line in subject.lines]
            sheet = None
            if subject.word == "drawing" and "number" in subject.options:
                from calcpkg.graphics.drawings.titles import title_data

                sheet = title_data(self._results), self._with_dxf
            return settings, subject.word, subject.kind, subject.caption, lines, sheet
        if not isinstance(subject, Schedule):
            return settings, repr(subject)
        checks = self._results.checks
        members = [
            (
                member.keys,
                [
                    (one.name, one.remark, one.ratio, one.status, one.detailing)
                    for one in map(checks.__getitem__, member.checks)
                ],
            )
            for member in subject.members
        ]
        key = story_key(subject.key_names)
        stories = [] if key is None else story_order((member.keys[key] for member in subject.members), self._results)
        return settings, subject.title, subject.scope, subject.key_names, stories, repr(members)


def _draw(subject: Drawable, results: ProjectResults, with_dxf: bool) -> RenderedFigure | None:
    if isinstance(subject, Schedule):
        from calcpkg.graphics.figures.ratios import schedule_ratios

        ratios = schedule_ratios(subject, results)
        return RenderedFigure(ratios.svg, ratios.width, ratios.height, ratios.alt) if ratios else None
    if not isinstance(subject, Exhibit):
        drawn = draw_map(subject, results.settings.style)
        return RenderedFigure(drawn.svg, drawn.width, drawn.height, drawn.alt)
    if subject.word == "drawing":
        from calcpkg.graphics.drawings.registry import render_drawing

        drawing = render_drawing(subject, results, with_dxf=with_dxf)
        sheet = drawing.picture
        return RenderedFigure(
            sheet.svg, sheet.width, sheet.height, sheet.alt, drawing.number, drawing.title, drawing.dxf
        )
    from calcpkg.graphics.figures.registry import render_figure

    picture = render_figure(subject, results.context)
    return RenderedFigure(picture.svg, picture.width, picture.height, picture.alt)


def _start_worker(renderer: FigureRenderer) -> None:
    """The results cannot be pickled. A worker has them from its fork, and its own process object holds on to them."""
    end_with_parent()
    vars(multiprocessing.current_process())["renderer"] = renderer


def _draw_in_worker(number: int) -> _Drawn:
    return vars(multiprocessing.current_process())["renderer"].draw(number)


def _workers(jobs: int) -> int:
    return min(cores() - 1, MAX_WORKERS, (jobs + 1) // 2) if jobs > 1 else 0


def _encode(figure: RenderedFigure | None) -> bytes:
    if figure is None:
        return b"null"
    return json.dumps(asdict(figure) | {"dxf": figure.dxf and base64.b64encode(figure.dxf).decode()}).encode()


def _decode(data: bytes) -> RenderedFigure | None:
    stored = json.loads(data)
    return stored and RenderedFigure(**stored | {"dxf": stored["dxf"] and base64.b64decode(stored["dxf"])})
