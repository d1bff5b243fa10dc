"""Cuts a chapter or a sheet into prose and parsed blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TypeAlias

from markdown_it import MarkdownIt
from markdown_it.token import Token

from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.greek import spell_greek
from calcpkg.language.lexer import ASSIGNS_STAR, KEYWORDS, NAME
from calcpkg.language.parser import assignments, parse_block, parse_formula
from calcpkg.language.syntax import Display, Statement
from calcpkg.units.literals import PASTED
from calcpkg.units.registry import OwnUnits

MAX_LINES = 50_000
EXHIBIT_WORDS = ("table", "plot", "figure", "drawing", "sketch", "attach")

_CALC_HEADER = re.compile(
    rf"calc(?: +(?!(?:use|brief|hide)\b)(?P<tag>{NAME}))?"
    rf"(?: +use +(?P<sheet>\S+)(?: +for +(?P<table>.+?)(?: +by +(?P<keys>{NAME}(?: *, *{NAME})*))?)?)?"
    r"(?: +(?P<display>brief|hide))?",
    re.IGNORECASE,
)
_EXHIBIT_HEADER = re.compile(r"(?P<word>\w+)(?: +(?P<kind>[\w-]+))?(?: +\{?#(?P<label>[\w:.-]+)\}?)?")
_FENCE = re.compile(r"[\s>]*(?:[-*+] +|[0-9]+[.)] +)?(?P<fence>`{3,}|~{3,})\s*(?P<info>.*?)\s*")
_RUNNABLE = re.compile(r"^[ \t]*+(?:(?:check|limit) +[^\s:]++ *+:|calc +(?:\S++ +)?use )", re.MULTILINE)
_LISTINGS = ("text", "txt", "plain", "plaintext", "console", "output", "markdown", "md")
_LOOKS_LIKE_OURS = re.compile(r"[\s>]*+[`~´'‘’]{2,}+\s*+calc\b[^`]*+", re.IGNORECASE)


@dataclass(frozen=True)
class ProseBlock:
    text: str
    source: Source
    literal: bool = False  # a code listing, which Jinja leaves alone


@dataclass(frozen=True)
class CalcBlock:
    tag: str
    statements: tuple[Statement, ...]  # for a header with `use`, that one statement
    display: Display
    source: Source
    broken: bool = False  # some of it did not parse
    uses_sheet: bool = False
    text: str = ""


@dataclass(frozen=True)
class ExhibitBlock:
    word: str
    kind: str
    label: str
    lines: tuple[syntax.Assign, ...]
    source: Source


Piece: TypeAlias = ProseBlock | CalcBlock | ExhibitBlock


@cache
def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).disable("inline")


@lru_cache(maxsize=256)
def split_blocks(text: str, file: str, own_units: OwnUnits = ()) -> tuple[tuple[Piece, ...], tuple[InputError, ...]]:
    """The prose and blocks of a Markdown text, in order, and an error for each part that does not parse."""
    if text.count("\n") > MAX_LINES:
        return (), (InputError(f"a chapter or sheet may have {MAX_LINES:,} lines", Source(file), "split it"),)
    rows = [Source(file, number, 1, 1, line) for number, line in enumerate(text.split("\n"), 1)]
    pieces: list[Piece] = []
    errors: list[InputError] = []
    position, has_stars = 0, bool(ASSIGNS_STAR.search(text))
    for token in _markdown().parse(text):
        if token.type != "fence" or token.map is None:
            continue
        start, end = token.map
        word = _first_word(token)
        if word not in ("calc", *EXHIBIT_WORDS) and token.level and not _is_mistyped(word, token):
            continue  # a listing within a list stays in its place
        pieces += _prose(rows[position:start], errors)
        position = end
        try:
            pieces.append(_block(word, token, rows[start:end], errors, own_units, has_stars))
        except InputError as error:
            errors.append(error)
            tag = re.match(rf"(?i)\s*calc +(?!use\b)({NAME})", token.info)
            pieces += [CalcBlock(tag[1] if tag else "", (), "hide", rows[start], broken=True)] * (word == "calc")
    return (*pieces, *_prose(rows[position:], errors)), tuple(errors)


def _first_word(token: Token) -> str:
    return (token.info.translate(PASTED).split() or [""])[0].casefold()


def _is_mistyped(word: str, token: Token) -> bool:
    """Whether a listing was meant to run."""
    if word in _LISTINGS:
        return False
    near = word.lstrip("{[(.").startswith("calc") or sorted(word) == sorted("calc") or word == "cal"
    return near or "use" in token.info.casefold().split()[:3] or bool(_RUNNABLE.search(token.content))


def _prose(rows: Sequence[Source], errors: list[InputError]) -> list[Piece]:
    """A block that Markdown takes for prose would never run, and its checks would vanish."""
    for row in rows:
        if _LOOKS_LIKE_OURS.fullmatch(row.text):
            hint = "open it with three backticks at the start of a line, and close the block before it"
            errors.append(InputError("this looks like a calc block, but would be read as prose", row, hint))
    text = "\n".join(row.text for row in rows)
    return [ProseBlock(text, rows[0])] if text.strip() else []


def _block(
    word: str, token: Token, rows: Sequence[Source], errors: list[InputError], own_units: OwnUnits, has_stars: bool
) -> Piece:
    first = rows[0]
    if len(first.text) > 1000:
        raise InputError("a block's header may have 1,000 characters", first)
    header = _FENCE.fullmatch(first.text.translate(PASTED))
    ours = word in ("calc", *EXHIBIT_WORDS)
    closed = len(rows) > 1 and re.fullmatch(rf"[\s>]*{token.markup}+\s*", rows[-1].text)
    inner = next((row for row in rows[1:] if row.text.lstrip().startswith(f"{token.markup}calc")), None)
    if header is None or not closed or inner:
        raise InputError("this block is never closed", first, f"end it with a line of {token.markup}")
    place = replace(first, column=header.start("info") + 1, length=len(header["info"]))
    if not ours:
        if _is_mistyped(word, token):
            message = "this looks like a calculation, but would be printed as a listing and never run"
            raise InputError(message, place, "did you mean calc? For a listing, head it text")
        return ProseBlock("\n".join(row.text for row in rows), first, literal=True)
    if first.text.lstrip().startswith(">"):
        raise InputError("a block cannot stand inside a quotation", place)
    statements, faults = parse_block(rows[1:-1], own_units, has_stars=has_stars)
    errors += faults
    if word == "calc":
        block = _calc_block(header["info"], place, statements, broken=bool(faults))
        return replace(block, text="\n".join(row.text for row in rows))
    if not (parts := _EXHIBIT_HEADER.fullmatch(header["info"])):
        raise InputError("this header cannot be read", place, f"write {word}, then perhaps a kind, then a #label")
    if faults:
        raise faults[0]
    if word == "sketch" and parts["kind"]:
        raise InputError("this header cannot be read", place, "write sketch, then perhaps a #label")
    word, kind = ("figure", word) if word == "sketch" else (word, parts["kind"] or "")
    return ExhibitBlock(word, kind, parts["label"] or "", assignments(statements, "an option"), place)


def _calc_block(info: str, place: Source, statements: tuple[Statement, ...], *, broken: bool) -> CalcBlock:
    header = _CALC_HEADER.fullmatch(info)
    if not header or header["tag"] in KEYWORDS:
        hint = "write calc [TAG] [use SHEET [for TABLE [by COLUMN, ...]]]; a tag is a name, such as beam_2"
        raise InputError("this header cannot be read", place, hint)
    tag = spell_greek(header["tag"] or "")
    word = (header["display"] or "").lower()
    display: Display = "brief" if word == "brief" else "hide" if word else "full"
    if header["sheet"]:
        table = None
        if header["table"]:
            start = place.column + header.start("table")
            table = parse_formula(replace(place, column=start, text=place.text[: start - 1 + len(header["table"])]))[0]
            if not tag:
                raise InputError("a block that runs for a table needs a tag", place, "write calc beams use ...")
        source = replace(place, column=place.column + header.start("sheet"), length=len(header["sheet"]))
        keys = tuple(re.findall(NAME, header["keys"] or ""))
        given = assignments(statements, "an input of the sheet")
        use = syntax.Use(source, syntax.NO_REMARK, header["sheet"], tag, given, display, table, keys)
        statements = () if broken else (use,)
    return CalcBlock(tag, statements, display, place, broken, uses_sheet=bool(header["sheet"]))
