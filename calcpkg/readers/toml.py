"""TOML that remembers where each key and value stands, so that messages and reports can point at it."""

import re
import tomllib
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from calcpkg.errors import InputError, Source

MAX_DEPTH = 32

KeyPath = tuple[str | int, ...]
Span = tuple[int, int]

# A string that is never closed is passed over whole, or the search would start again at each of its quotes.
_LONG_STRING = r'"""(?:[^"\\]|\\[\s\S]?|"(?!""))*+"{0,5}' + r"|'{3}[\s\S]*?(?:'{3,5}|\Z)"
_STRING = _LONG_STRING + r'|"(?:[^"\\\n]|\\.)*+"' + r"|'[^'\n]*+'"
_UNCLOSED = "[\"'“”„‘’].*"
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|#.*")
_KEY_PART = re.compile(rf"[ \t]*({_STRING}|[\w-]+)[ \t]*")
_SCALAR = re.compile(rf"{_STRING}|[^,\]}}#\n]*[^,\]}}#\s]")
_GAP = re.compile(r"(?:[\s,]|#.*)*+")
_ODD_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u200b\u3000\ufeff"
_ENDS_VALUE = rf"(?=[ \t{_ODD_SPACES}]*(?:[,\]}}#=\n]|$))"
_PASTED = re.compile(
    rf'{_STRING}|#.*|(?P<double>[“”„"][^"\n]*?[“”"]{_ENDS_VALUE})'
    rf"|(?P<single>[‘’'][^'\n]*?[‘’']{_ENDS_VALUE})|(?P<space>[{_ODD_SPACES}])|(?P<minus>[−–])|{_UNCLOSED}"
)
_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_HINTS = (
    (r"""=\s*["']?[-\d.]+['’′][- \d/]*["”″]""", 'write feet and inches as "7 ft 6 in", or as "7\'-6\\""'),
    (r'\d""\s*(#.*)?$', 'write inches as "6 in", or as "6\\""'),
    ("^[^#]*[“”„‘’]", "this line has curly quotes, as a word processor types them: use straight ones"),
    (f"[{_ODD_SPACES}]", "this line has a no-break space, as a word processor types it: retype the spaces"),
    (r"^\s*\w*'\w*\s*=", "a key cannot have a prime in it: write f_c"),
    (r"=\s*[-+]?\d+,\d", "write numbers with a decimal point and no separators"),
    (r"=\s*[-+]?(\.\d|\d+\.(?!\d))", "a number needs a digit on each side of its point: 0.5, 5.0"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true and false in lower case"),
    (r"=\s*#\d", 'a bar size needs quotes, because # starts a comment: "#9"'),
    (r"=[\s\[]*[-+]?[\d.][\d./ ]*(?![eE][-+\d])[A-Za-z%°]", 'a quantity needs quotes: "7 ksi"'),
    (r"=\s*[A-Za-z]", "text needs quotes around it"),
    (r'"[^"]*\\', "a backslash in double quotes starts an escape: use / in paths, or single quotes"),
    (r"^\s*[\w-]+ +[\w-][\w -]*=", "a key cannot have spaces in it: use underscores"),
)


@dataclass(frozen=True)
class TomlFile:
    """A parsed file. A path is the keys and array indices that lead to a value in `data`."""

    name: str
    data: dict[str, Any]
    text: str = field(repr=False)

    def source(self, *path: str | int) -> Source:
        """Where the value stands, or else the nearest table or array that holds it."""
        return self._nearest(path, self._places.values)

    def key_source(self, *path: str | int) -> Source:
        """Where the key stands."""
        return self._nearest(path, self._places.keys if path in self._places.keys else self._places.values)

    def comment(self, *path: str | int) -> str:
        """The comment that ends the key's line, or else the last line of its value."""
        key, value = self._places.keys.get(path), self._places.values.get(path)
        lines = [self._line_number(offset) for offset in (*(key or value or ())[:1], *(value or ())[1:])]
        return next((self._comments[line] for line in lines if line in self._comments), "")

    def _nearest(self, path: KeyPath, spans: dict[KeyPath, Span]) -> Source:
        while path and path not in spans:
            path = path[:-1]
        if not path:
            return Source(self.name)
        start, end = spans[path]
        number = self._line_number(start)
        column, line = start - self._line_starts[number - 1], self._lines[number - 1]
        return Source(self.name, number, column + 1, min(end - start, len(line) - column), line)

    def _line_number(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    @cached_property
    def _comments(self) -> dict[int, str]:
        found = (match for match in _STRING_OR_COMMENT.finditer(self.text) if match[0][0] == "#")
        return {self._line_number(match.start()): match[0][1:].strip() for match in found}

    @cached_property
    def _places(self) -> "_Places":
        return _Places(self.text)


def parse_toml(text: str, name: str) -> TomlFile:
    """Parse decoded text. Quotes, spaces and minus signs from a word processor count as plain ones outside strings."""
    plain = text if text.isascii() else _PASTED.sub(_straightened, text)
    _refuse_deep_nesting(plain, name)
    try:
        return TomlFile(name, tomllib.loads(plain), plain)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, name) from None
    except ValueError:
        raise InputError("a number in the file has thousands of digits", Source(name)) from None


def _straightened(match: re.Match[str]) -> str:
    """One character for one, so that columns stay right."""
    if quote := {"double": '"', "single": "'"}.get(match.lastgroup or ""):
        return quote + match[0][1:-1] + quote
    return {"space": " ", "minus": "-"}.get(match.lastgroup or "", match[0])


def _refuse_deep_nesting(text: str, name: str) -> None:
    depth = dots = 0
    for match in re.finditer(rf"{_STRING}|#.*|{_UNCLOSED}|[][{{}}.,=\n]", text):
        token = match[0]
        depth += (token in "[{") - (token in "]}")
        dots = dots + 1 if token == "." else dots if token[0] in "\"'" else 0
        if depth + dots > MAX_DEPTH:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"tables and arrays are nested more than {MAX_DEPTH} deep", Source(name, line))


def _syntax_error(report: str, text: str, name: str) -> InputError:
    lines = text.split("\n")
    place = _PLACE.search(report)
    number, column = (int(place[1]), int(place[2])) if place and place[1] else (text.rstrip().count("\n") + 1, 0)
    line, cause = lines[number - 1], _PLACE.sub("", report)
    if re.match("Cannot (overwrite|declare|redefine|mutate)|Duplicate", cause):
        return InputError("this name is given twice", Source(name, number, text=line), "keep one of the two")
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line[:500])), "")
    if not hint and "Unclosed" in cause:
        hint = "look for a missing comma or closing bracket here or on the line above"
    return InputError(
        f"this is not valid TOML: {cause[0].lower()}{cause[1:]}",
        Source(name, number, column, text=line),
        hint or 'each line is name = value, with quotes around text and quantities: f_c = "7 ksi"',
    )


class _Places:
    """The span of every key and value in text that is known to be valid TOML; tomllib keeps no positions."""

    def __init__(self, text: str) -> None:
        self.keys: dict[KeyPath, Span] = {}
        self.values: dict[KeyPath, Span] = {}
        self._text = text
        self._at = 0
        self._last_index: dict[KeyPath, int] = {}  # of each array of tables
        table: KeyPath = ()
        while character := self._next():
            if character == "[":
                table = self._header()
            else:
                self._pair(table)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        match = pattern.match(self._text, self._at)
        assert match, "tomllib has accepted the text"
        self._at = match.end()
        return match

    def _next(self) -> str:
        self._take(_GAP)
        return self._text[self._at : self._at + 1]

    def _key(self, path: KeyPath) -> KeyPath:
        """Read a dotted key and the = or ] after it."""
        while True:
            part = self._take(_KEY_PART)
            path = (*path, tomllib.loads(f"k={part[1]}")["k"] if part[1][0] in "\"'" else part[1])
            self.keys.setdefault(path, part.span(1))
            self.values.setdefault(path, part.span(1))
            self._at += 1
            if self._text[self._at - 1] != ".":
                return path
            if path in self._last_index:
                path = (*path, self._last_index[path])

    def _header(self) -> KeyPath:
        start, is_array = self._at, self._text.startswith("[[", self._at)
        self._at += 1 + is_array
        path = self._key(())
        if is_array:
            self._at += 1
            self._last_index[path] = self._last_index.get(path, -1) + 1
            path = (*path, self._last_index[path])
        self.values[path] = (start, self._at)
        return path

    def _pair(self, table: KeyPath) -> None:
        self._value(self._key(table))

    def _value(self, path: KeyPath) -> None:
        opening, start = self._next(), self._at
        if opening in "[{":
            self._at += 1
            index = 0
            while self._next() not in "]}":
                if opening == "[":
                    self._value((*path, index))
                else:
                    self._pair(path)
                index += 1
            self._at += 1
        else:
            self._take(_SCALAR)
        self.values[path] = (start, self._at)
