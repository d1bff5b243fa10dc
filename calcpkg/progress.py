"""One line on a terminal that shows how far long work has come."""

import sys
import time
from typing import Self

from calcpkg.errors import printable

QUIET_SECONDS = 0.5  # work that ends sooner shows nothing
_REDRAW_SECONDS = 0.1
_LABEL_WIDTH = 60  # a line that wraps cannot be redrawn


class Progress:
    """Use it in a `with` block, which clears the line again. Logs and pipes get nothing."""

    def __init__(self, label: str, total: float, *, at_once: bool = False) -> None:
        self._label = printable(label[:_LABEL_WIDTH])
        self._total = total
        self._done = 0.0
        self._due = time.monotonic() + (0 if at_once else QUIET_SECONDS)
        self._on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._shown = ""

    def __enter__(self) -> Self:
        self.advance(0)
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)

    def advance(self, amount: float = 1) -> None:
        self._done += amount
        if self._on_terminal and (now := time.monotonic()) >= self._due:
            self._due = now + _REDRAW_SECONDS
            self._shown = f"{self._label} {min(self._done / (self._total or 1), 1):4.0%}"
            print(f"\r{self._shown}", end="", file=sys.stderr, flush=True)
