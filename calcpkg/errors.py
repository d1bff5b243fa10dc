"""The one kind of error that bad input gives, and the place in a file that it points at."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

MAX_ERRORS = 100  # past this many, looking for more helps nobody
_LONGEST_HINT = 3000


@dataclass(slots=True, unsafe_hash=True)  # never changed; but each token has one, and a frozen one is slow to make
class Source:
    """A place in a user's file. Lines and columns count from 1, and 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 1
    text: str = field(default="", compare=False, repr=False)  # the whole line, to quote it

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class InputError(Exception):
    """Bad input. `str()` gives the place, the line with a mark under it, and what to do."""

    def __init__(self, message: str, source: Source | None = None, hint: str = "") -> None:
        super().__init__(message, source, hint)
        self.message = message
        self.source = source
        self.hint = hint

    @property
    def errors(self) -> Sequence["InputError"]:
        """Each independent error that this one stands for."""
        return (self,)

    def at(self, source: Source | None) -> "InputError":
        """This error, placed at `source` unless it already has a place."""
        return self if self.source else InputError(self.message, source, self.hint)

    def __str__(self) -> str:
        return describe("error", self.message, self.source, self.hint)


class InputErrors(InputError):
    """Independent errors, reported together."""

    _SHOWN = 30

    def __init__(self, errors: Iterable[InputError]) -> None:
        self._errors = tuple({str(one): one for error in errors for one in error.errors}.values())
        first = self._errors[0]
        super().__init__(first.message, first.source, first.hint)
        self.args = (self._errors,)

    @property
    def errors(self) -> Sequence[InputError]:
        return self._errors

    def at(self, source: Source | None) -> InputError:
        return InputErrors(error.at(source) for error in self._errors)

    def __str__(self) -> str:
        shown = [str(error) for error in self._errors[: self._SHOWN]]
        if len(self._errors) > self._SHOWN:
            shown.append(f"... and {len(self._errors) - self._SHOWN} more errors")
        return "\n\n".join(shown)


@dataclass(frozen=True)
class Notice:
    """Something the user should know that does not stop the work, such as a row left out of a table."""

    message: str
    source: Source | None = None
    kind: str = ""  # such as row_left_out. Projects store it to accept the warning, so it never changes.
    scope: str | None = None  # of the calculation that it is about, if it is about one

    @property
    def name(self) -> str:
        """What project.toml accepts it by: W1.net_tension, or data/piers.csv:row_left_out."""
        owner = f"{self.source.file}:" if self.source else ""
        return (owner if self.scope is None else f"{self.scope}." * bool(self.scope)) + (self.kind or "warning")

    def __str__(self) -> str:
        return describe("warning", self.message + f" [{self.name}]" * bool(self.kind), self.source)


def describe(severity: str, message: str, source: Source | None, hint: str = "") -> str:
    """A message in the form compilers use, which editors turn into a link."""
    lines = [f"{severity}: {message}"]
    if source:
        lines[0] = f"{printable(str(source))}{f':{source.column}' if source.column else ''}: {lines[0]}"
        lines += _quoted(source)
    if hint:
        lines.append(f"  {hint if len(hint) <= _LONGEST_HINT else hint[:_LONGEST_HINT] + '...'}")
    return "\n".join(map(console_line, "\n".join(lines).split("\n")))


def printable(text: str) -> str:
    """Keeps a stranger's control codes from the terminal, and a text on its one line."""
    return "".join(c if c.isprintable() else " " for c in text)


def console_line(text: str) -> str:
    """A printable line that GitHub's runner does not take for a command."""
    return re.sub(r"^( *):(?=:)", r"\1: ", printable(text)).replace("##[", "## [")


def _quoted(source: Source, width: int = 160) -> list[str]:
    if not source.text.strip():
        return []
    start = max(0, source.column - width // 2) if len(source.text) > width else 0
    lines = [f"    {source.text[start : start + width].rstrip()}"]
    if source.column:
        lines.append("    " + " " * (source.column - 1 - start) + "^" * min(max(source.length, 1), width // 2))
    return lines


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint that names the nearest known word, or an empty string."""
    names = sorted(known)

    def bare(name: str) -> str:
        return name.casefold().replace("_", "").replace("'", "")

    near = (
        [name for name in names if bare(name) == bare(word)]
        or [name for name in names if sorted(bare(name)) == sorted(bare(word))]
        or difflib.get_close_matches(word[:80], names[:5000], 1, 0.6)
    )
    return f"did you mean {near[0]}?" if near else ""
