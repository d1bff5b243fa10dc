"""Writing Typst code. Text enters it only through `literal`, so none of it can be code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from calcpkg.errors import InputError

NONE = "none"

# Control characters mark anchors and links until all are known. `literal` writes none.
_MARK = re.compile("([\x01\x02])([0-9]+)\x03")


def call(function: str, *arguments: str | float | bool, **named: str | float | bool) -> str:
    """Each text is Typst code. A named argument that is false or empty is left out."""
    options = (f"{name}:{_code(value)}" for name, value in named.items() if value)
    return f"{function}({','.join([*map(_code, arguments), *options])})"


def _code(value: str | float | bool) -> str:
    if isinstance(value, str):
        return value
    return str(value).lower() if isinstance(value, bool) else f"{round(value, 3):.10g}"


def array(items: Iterable[str | float]) -> str:
    return f"({''.join(f'{_code(item)},' for item in items)})"


def sequence(parts: Iterable[str]) -> str:
    """Content, one part after another."""
    present = [part for part in parts if part != NONE]
    return NONE if not present else present[0] if len(present) == 1 else f"{{{';'.join(present)}}}"


class Anchors:
    """Typst refuses a link to a label that is missing or repeated, and spends time on each label.

    So only an anchor that is linked to gets one, where it first stands, and a link to no anchor is only its text.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._placed: set[str] = set()
        self._linked: set[str] = set()

    def here(self, anchor: str) -> str:
        """Content that marks this place."""
        if not anchor:
            return NONE
        self._placed.add(number := self._number(anchor))
        return f"\x01{number}\x03"

    def label(self, anchor: str) -> str:
        self._linked.add(number := self._number(anchor))
        return f"\x02{number}\x03"

    def resolved(self, source: str) -> str:
        waiting = self._placed & self._linked

        def resolve(found: re.Match[str]) -> str:
            kind, number = found.groups()
            if kind == "\x02":
                return f"<a{number}>" if number in self._placed else NONE
            if number not in waiting:
                return NONE
            waiting.remove(number)
            return f"[#metadata(none)<a{number}>]"

        return _MARK.sub(resolve, source)

    def _number(self, anchor: str) -> str:
        return str(self._numbers.setdefault(anchor, len(self._numbers)))


@dataclass
class Files:
    """All that Typst may read. No project chooses their names."""

    data: dict[str, bytes] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)  # the project's name for each that is its own
    _names: dict[bytes, str] = field(default_factory=dict)

    def add(self, data: bytes, suffix: str, origin: str = "") -> str:
        """Its name, as Typst code."""
        name = self._names.setdefault(data, f"file-{len(self._names)}.{suffix}")
        self.data[name] = data
        if origin:
            self.origins[name] = origin
        return f'"/{name}"'

    def explained(self, message: str, diagnostic: str) -> InputError:
        """Typst's error, with the project's file if it concerns one."""
        reason = message.partition("\n")[0]
        for name, origin in self.origins.items():
            if name in diagnostic:
                return InputError(f"{origin} cannot be drawn in the PDF: {reason}", hint="save it as a PNG")
        return InputError(f"Typst cannot make the PDF: {reason}")
