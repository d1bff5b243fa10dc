"""Runs WeasyPrint in processes of its own, where there are cores for them. The pages are the same either way.

One process imports WeasyPrint while the project is still being computed, and then forks a worker for each core.
It forks before it lays anything out: newer versions of Pango then start a thread, which a fork would wait for forever.
This module imports little, so that it can start first.
"""

import gc
import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from functools import cache, partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Self

from calcpkg.export.page_area import TextArea
from calcpkg.export.weasyprint.layout import LaidOutPart, LayoutJob, NoPangoError
from calcpkg.export.weasyprint.pages import PageRenderer, import_weasyprint
from calcpkg.export.workers import cores, end_with_parent, leave_interrupts_to_parent

MAX_WORKERS = 3  # each holds the layout of a part


class PdfWorkerPool:
    """Each request gives a function that waits for its answer. Call that once, before the next request."""

    def __init__(self) -> None:
        self._worker = LayoutWorker()
        self._server: tuple[BaseProcess, Connection] | None = None

    def __enter__(self) -> Self:
        if cores() > 1:
            with suppress(OSError):  # where no process can start, the work is done here
                context = multiprocessing.get_context("fork")
                ours, theirs = context.Pipe()
                with theirs:
                    process = context.Process(target=_serve, args=(theirs, ours))
                    process.start()
                self._server = process, ours
        return self

    def __exit__(self, *error: object) -> None:
        if self._server:
            process, connection = self._server
            process.kill()
            process.join()
            connection.close()

    def open(self, stylesheet: str) -> Callable[[], TextArea]:
        return self._request("open", stylesheet)

    def lay_out(self, jobs: Sequence[LayoutJob]) -> Callable[[], list[LaidOutPart]]:
        return self._request("lay_out", jobs)

    def _request(self, method: str, argument: object) -> Callable[[], Any]:
        if not self._server:
            return partial(getattr(self._worker, method), argument)
        connection = self._server[1]
        with suppress(OSError):  # met again on waiting
            connection.send((method, argument))
        return partial(_answer, connection)


class LayoutWorker:
    """Does the work, in whichever process holds it."""

    def __init__(self, pool: ProcessPoolExecutor | None = None) -> None:
        self._pool = pool

    def open(self, stylesheet: str) -> TextArea:
        self._stylesheet, self._renderer = stylesheet, PageRenderer(stylesheet)
        return self._renderer.area()

    def lay_out(self, jobs: Sequence[LayoutJob]) -> list[LaidOutPart]:
        if not self._pool or len(jobs) < 2:
            return [_laid_out(self._renderer, job) for job in jobs]
        longest_first = sorted(range(len(jobs)), key=lambda number: -jobs[number].html.count("<"))
        parts = {number: self._pool.submit(_worker_part, self._stylesheet, jobs[number]) for number in longest_first}
        return [parts[number].result() for number in range(len(jobs))]


def _laid_out(renderer: PageRenderer, job: LayoutJob) -> LaidOutPart:
    # Layout makes millions of objects and frees few, so looking for garbage meanwhile only costs time.
    was_on = gc.isenabled()
    gc.collect(0)  # what the last part left
    gc.disable()
    try:
        return renderer.lay_out(job)
    finally:
        if was_on:
            gc.enable()


_worker_renderer = cache(PageRenderer)


def _worker_part(stylesheet: str, job: LayoutJob) -> LaidOutPart:
    return _laid_out(_worker_renderer(stylesheet), job)


def _forked_workers() -> ProcessPoolExecutor | None:
    if (workers := min(cores(), MAX_WORKERS)) > 1:
        with suppress(OSError, NotImplementedError):  # where no process can start, the work is done here
            pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), end_with_parent)
            pool.submit(int)  # the first job forks them all
            return pool
    return None


def _serve(connection: Connection, other_end: Connection) -> None:
    other_end.close()  # so that the pipe ends when the build does
    leave_interrupts_to_parent()
    gc.disable()
    with suppress(NoPangoError):  # raised again by the first request
        import_weasyprint()
    gc.freeze()
    worker = LayoutWorker(_forked_workers())
    with suppress(EOFError, OSError):
        while True:
            method, argument = connection.recv()
            try:
                answer = getattr(worker, method)(argument)
            except Exception as error:
                answer = error
            connection.send(answer)
    os._exit(0)  # an ordinary exit would wait for the workers, which wait for this process to end


def _answer(connection: Connection) -> Any:
    try:
        answer = connection.recv()
    except (EOFError, OSError):
        answer = BrokenExecutor()
    if isinstance(answer, BrokenExecutor):
        raise OSError(0, "the process that laid out its pages was stopped, perhaps for want of memory", "report.pdf")
    if isinstance(answer, Exception):
        raise answer
    return answer
