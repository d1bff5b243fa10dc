"""Cuts the text of a block into lines of tokens."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from calcpkg.errors import InputError, Source
from calcpkg.language.greek import spell_greek
from calcpkg.units.literals import PASTED, ParsedLiteral, read_literal
from calcpkg.units.registry import FROM_SUPERSCRIPT, OwnUnits

MAX_LINE_LENGTH = 20_000
KEYWORDS = frozenset({"if", "elif", "else", "and", "or", "not", "in", "true", "false", "none", "True", "False", "None"})
_JOINING_WORDS = frozenset({"if", "elif", "else", "and", "or", "not", "in", "where", "with"})

NAME = r"[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹¼½¾⅛⅜⅝⅞](?:[^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|['\u0302\u0304\u0305\u0307\u0308])*"
SHEET_NAME = r"[\w-]+(?:/[\w-]+)*"
_USE = re.compile(r"(?:(?:brief|hide) +)?use +(?![=(])([^ :#]+)")
_OPERATOR = r"<=|>=|==|!=|<>|\*\*|-(?!>)|\.(?![0-9])|[+*/^<>=()\[\],:·≤≥≠]"
_NAME_OR_OPERATOR = re.compile(rf"\s*+(?:({NAME})|({_OPERATOR}))")  # most tokens
_SAME_AS = {"**": "^", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "<>": "!="}
_ARROW = re.compile(r"(?:->|→)([^#]*)")
_POWER = re.compile(r"⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
# The star of N* is part of the name where no factor follows it.
_STAR = re.compile(r"\*(?=[,)\]^/<>=:≤≥≠]|!=|\s+(?:[*,)\]^/<>=:·≤≥≠→]|!=|->|#(?![0-9])|(?:if|else|and|or|in)\b))")
# N* - 2 is N times -2, unless the file assigns a name with a star.
STAR_BEFORE_SIGN = re.compile(r"\*\s+[-+]\s")
ASSIGNS_STAR = re.compile(rf"^[ \t]*+(?:\w++ ++)?{NAME}\*[ \t]*+[=:]", re.MULTILINE)
_SPACE = re.compile(r"\s*")
_STARTS_NUMBER = "0123456789.¼½¾⅛⅜⅝⅞"
_SLASH = re.compile(r"\S/")
_BAR = re.compile(r"#[0-9]+")
_STRING = {quote: re.compile(rf"{quote}((?:\\{quote}|[^{quote}])*+){quote}") for quote in "\"'"}
_NAME_AFTER_UNIT = re.compile(rf"([-*/·])({NAME})")
_HINTS = {
    "%": "% follows a number, as in 85 %",
    "&": "write and",
    "|": "write or, or abs(x)",
    "!": "write not",
    "√": "write sqrt(x)",
    ";": "put each statement on a line of its own",
    "{": "use round brackets; {{ }} belongs in prose",
}


class Token(NamedTuple):
    kind: str  # number, name, text, bar, sheet, shown (all after ->), op or end
    text: str
    source: Source
    reading: ParsedLiteral | None = None


@dataclass
class LogicalLine:
    """One statement, which may run over several lines of the file."""

    indent: int
    source: Source
    tokens: list[Token] = field(default_factory=list)
    comment: str = ""
    error: InputError | None = None
    open: list[Token] = field(default_factory=list)  # brackets
    own_units: OwnUnits = ()
    has_stars: bool = False  # its file assigns a name with a star


def read_lines(rows: Sequence[Source], own_units: OwnUnits = (), *, has_stars: bool = False) -> Iterator[LogicalLine]:
    """The statements in some rows of a file. Each row's text is read from its column on."""
    line: LogicalLine | None = None
    for row in rows:
        start = max(row.column - 1, 0)
        text = _plain(row.text[start:])
        if line is None:
            blank = row.text[start : start + len(text) - len(text.lstrip())]
            line = LogicalLine(
                len(blank.expandtabs(4)), Source(row.file, row.line, start + len(blank) + 1, row.length, row.text)
            )
            line.own_units, line.has_stars = own_units, has_stars
        try:
            _scan(row, start, line)
        except InputError as error:
            line.error = error
        if line.error or not line.open:
            if line.tokens or line.error:
                yield _ended(line)
            line = None
    if line is not None:
        line.error = InputError("this bracket is never closed", line.open[-1].source)
        yield line


def _plain(text: str) -> str:
    return text if text.isascii() and "\t" not in text else text.translate(PASTED)


def _ended(line: LogicalLine) -> LogicalLine:
    last = line.tokens[-1].source if line.tokens else line.source
    line.tokens.append(Token("end", "", Source(last.file, last.line, last.column + last.length, 1, last.text)))
    return line


def _scan(row: Source, position: int, line: LogicalLine) -> None:
    if len(row.text) + len(line.tokens) > MAX_LINE_LENGTH:
        raise InputError(f"a statement may have {MAX_LINE_LENGTH:,} characters", row, "put long data in a file")
    text, tokens = _plain(row.text), line.tokens

    def add(kind: str, word: str, end: int, reading: ParsedLiteral | None = None) -> int:
        tokens.append(Token(kind, word, Source(row.file, row.line, position + 1, end - position, row.text), reading))
        return end

    use = None if tokens else _USE.match(text, len(text) - len(text[position:].lstrip()))
    sheet_at = use.start(1) if use else -1
    while position < len(text):
        character = text[position]
        if (match := _NAME_OR_OPERATOR.match(text, position)) and not position <= sheet_at < match.end():
            (name, operator), position = match.groups(), match.end()
            if name and text[position : position + 1] == "*" and _is_star(text, position, name, line):
                name, position = name + "*", position + 1
            length = len(name or operator)
            source = Source(row.file, row.line, position - length + 1, length, row.text)
            if name:
                tokens.append(Token("name", name if name.isascii() else _normal(name), source))
                continue
            tokens.append(Token("op", _SAME_AS.get(operator, operator), source))
            if operator in "([":
                line.open.append(tokens[-1])
            elif operator in ")]":
                del line.open[-1:]
        elif character.isspace():
            position = _SPACE.match(text, position + 1).end()  # type: ignore[union-attr]
        elif use and position == sheet_at:
            position = add("sheet", use[1], use.end())
        elif character == "#":
            if not (_expects_operand(tokens) and (bar := _BAR.match(text, position))):
                line.comment = f"{line.comment} {row.text[position + 1 :]}".strip()
                return
            position = add("bar", bar[0], bar.end())
        elif character in "-→" and (match := _ARROW.match(text, position)):
            position = add("shown", match[1].strip(), position + len(match[0].rstrip()))
        elif match := _POWER.match(text, position):
            power = match[0].translate(FROM_SUPERSCRIPT)
            for sign in "^-"[: 1 + power.startswith("-")]:
                add("op", sign, match.end())
            position = add("number", power, match.end(), read_literal(power.lstrip("-")[:9]))
        elif character in _STARTS_NUMBER and (reading := _literal(text, position, row, line.own_units)):
            position = add("number", text[position : reading.end], reading.end, reading)
        elif character in _STRING:
            # Curly quotes inside a text are part of it, unless curly quotes enclose it.
            match = _STRING[character].match(row.text if row.text[position] == character else text, position)
            match = match or _STRING[character].match(text, position)
            if not match:
                raise InputError("this text has no closing quote", replace(row, column=position + 1))
            content = row.text[match.start(1) : match.end(1)]
            position = add("text", content.replace("\\" + character, character), match.end())
        else:
            source = replace(row, column=position + 1)
            raise InputError(f"{character!r} has no meaning here", source, _HINTS.get(character, ""))


def _is_star(text: str, position: int, name: str, line: LogicalLine) -> bool:
    ends_statement = not line.open and not text[position + 1 :].strip()
    is_continued = bool(line.open) and text[position + 1 :].lstrip().startswith("#")  # its factor is on the next line
    has_no_factor = _STAR.match(text, position) or (line.has_stars and STAR_BEFORE_SIGN.match(text, position))
    return name not in KEYWORDS and (ends_statement or (bool(has_no_factor) and not is_continued))


def _normal(name: str) -> str:
    """One spelling for ȳ, whether it was typed as one character or as a letter and a mark."""
    spelt = spell_greek(name).replace("\u0305", "\u0304")
    return re.sub(".[\u0302\u0304\u0307\u0308]", lambda found: unicodedata.normalize("NFC", found[0]), spelt)


def _expects_operand(tokens: list[Token]) -> bool:
    """Tells the bar size #9 from a comment."""
    if not tokens:
        return False
    last = tokens[-1]
    return last.text in _JOINING_WORDS if last.kind == "name" else last.kind == "op" and last.text not in ")]:"


def _literal(text: str, position: int, row: Source, own: OwnUnits) -> ParsedLiteral | None:
    # In a^2/12 in and h/2/12 in the first number belongs to the operator before it.
    fractions = not (
        text[:position].rstrip().endswith(("^", "**")) or _SLASH.match(text, max(position - 2, 0), position)
    )
    try:
        reading = read_literal(text, position, fractions=fractions, own=own)
    except InputError as error:
        raise error.at(replace(row, column=position + 1)) from None
    if reading and reading.value.unit and not reading.marks and (joined := _NAME_AFTER_UNIT.match(text, reading.end)):
        raise InputError(
            f"{joined[2]} is not a unit, but it is written as part of one",
            replace(row, column=joined.start(2) + 1, length=len(joined[2])),
            f"if it is a name, write {text[position : reading.end]} {joined[1]} {joined[2]}",
        )
    return reading
