"""Fills in the `{{ }}` and `{% %}` of prose.

Jinja runs the loops, conditions and filters, in its sandbox. Every expression is handed to our own language: Jinja's
would read `a / b | percent` as a / (b | percent), knows no units, and could reach into Python objects.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from calcpkg.errors import MAX_ERRORS, InputError, InputErrors, Source, did_you_mean
from calcpkg.language.evaluator import evaluate
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.parser import parse_formula
from calcpkg.language.references import LimitExceededError, NameResolver, names_in
from calcpkg.language.scope import Scope, unlisted
from calcpkg.language.shown import result_of
from calcpkg.language.syntax import Expr, ResultFormat
from calcpkg.language.values import Record, Value
from calcpkg.language.vectors import items_of, length
from calcpkg.project.prose.filters import FILTERS, prose_text
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import OwnUnits

if TYPE_CHECKING:  # it is imported only for prose that has tags
    import jinja2

MAX_STEPS = 20_000  # turns of loops and expressions, in one stretch of prose
MAX_OUTPUT = 5_000_000  # characters, likewise
MAX_TAGS = 5000
MAX_NESTING = 10

_TAG = re.compile(
    r"\{%-?\s*raw\s*-?%\}(?s:.*?)\{%-?\s*endraw\s*-?%\}|<!--(?s:.*?)-->"
    r"|\{\{(?P<value>(?s:.*?))\}\}|\{%(?P<left>-?)\s*(?P<word>\w*)(?P<rest>(?s:.*?))(?P<right>-?)%\}|(?P<open>\{[{%]|<!--)"
)
_FILTER = re.compile(r"\|\s*(?P<name>[A-Za-z_]\w*)\s*(?:\(\s*(?P<number>[0-9]{0,2})\s*\))?\s*$")
_HEADS = {"if": r"()", "elif": r"()", "for": r"\s+([A-Za-z]\w*)\s+in\b", "set": r"\s+([A-Za-z]\w*)\s*="}
_MARKDOWN = re.compile(r"[\\`*_\[\]<>$|@#{}&~^]")
# What stands before the mark of a list item, a rule or a heading's underline.
_LINE_MARK = re.compile(r"^(\s*+\d{1,9}(?=[.)](?:\s|$))|\s*+(?=[-+](?:\s|$)|[-=][-=\s]*+$))")


@dataclass(frozen=True)
class _Formula:
    expr: Expr
    shown: ResultFormat


def fill_prose(text: str, source: Source, scope: Scope, names: NameResolver) -> str:
    """`text` begins at `source`. Values are escaped, so that a user's text is never read as Markdown."""
    if not re.search(r"\{[{%]|<!--", text):
        return text
    import jinja2

    template, formulas = _compile(text, source, source.text, names.context.style.own_units)
    errors: list[InputError] = []
    steps = 0

    def spend(amount: int, place: Source) -> None:
        nonlocal steps
        if (steps := steps + amount) > MAX_STEPS:
            raise LimitExceededError(
                f"this prose takes more than {MAX_STEPS:,} steps", place, "print long data with a table block"
            )

    def value(number: int, local: dict[str, Any], use: Callable[[Value], Any] = lambda found: found) -> Any:
        formula = formulas[number]
        spend(1, formula.expr.source)
        own = {name: _from_jinja(item) for name, item in local.items() if not isinstance(item, jinja2.Undefined)}
        trace = evaluate(formula.expr, unlisted(own, scope), names)
        try:
            return use(result_of(trace, formula.shown, names.context.style))
        except InputError as error:
            raise error.at(formula.expr.source) from None

    def as_text(found: Value, filters: list[tuple[str, int | None]], place: Source) -> str:
        spend(length(found) - 1, place)
        return prose_text(found, filters, names.context.style)

    def show(number: int, local: dict[str, Any], filters: list[tuple[str, int | None]]) -> str:
        try:
            shown = value(number, local, lambda found: as_text(found, filters, formulas[number].expr.source))
        except LimitExceededError:
            raise
        except InputError as error:
            errors.append(error)
            if len(errors) >= MAX_ERRORS:
                raise InputErrors(errors) from None
            return ""
        return escaped(shown)

    def holds(number: int, local: dict[str, Any]) -> bool:
        return value(number, local, lambda found: conform(found, Kind("boolean"), "the condition", names.context))

    def each(number: int, local: dict[str, Any]) -> list[Value]:
        found = value(number, local)
        spend(length(found), formulas[number].expr.source)
        return items_of(found)

    output = list(_bounded(template.generate(_show=show, _if=holds, _elif=holds, _for=each, _set=value), source))
    if errors:
        raise InputErrors(errors)
    return "".join(output)


def escaped(text: str) -> str:
    """As Markdown that prints just this text, at the start of a line too."""
    return _LINE_MARK.sub(r"\1\\", _MARKDOWN.sub(r"\\\g<0>", " ".join(text.splitlines())))


def plain_text(markdown: str) -> str:
    """Inline Markdown for a terminal: without its escapes, and without the marks of its mathematics."""
    return re.sub(r"\\(\W)|\$|\\(?=[A-Za-z])", r"\1", markdown).replace("\u00a0", " ")


def _bounded(pieces: Iterator[str], source: Source) -> Iterator[str]:
    size = 0
    for piece in pieces:
        if (size := size + len(piece)) > MAX_OUTPUT:
            raise LimitExceededError(f"this prose grows past {MAX_OUTPUT:,} characters", source)
        yield piece


def _from_jinja(item: Any) -> Value:
    from jinja2.runtime import LoopContext

    if isinstance(item, LoopContext):
        return Record({"index": Quantity(float(item.index)), "first": item.first, "last": item.last})
    return item


@cache
def _environment() -> "jinja2.Environment":
    from jinja2.sandbox import SandboxedEnvironment

    # Jinja's own comment mark would swallow labels such as {#sec:loads}.
    return SandboxedEnvironment(
        comment_start_string="<!--", comment_end_string="-->", keep_trailing_newline=True, trim_blocks=False
    )


@lru_cache(maxsize=1024)
def _compile(
    text: str, source: Source, first_line: str, own_units: OwnUnits
) -> "tuple[jinja2.Template, list[_Formula]]":
    import jinja2

    if text.count("{{") + text.count("{%") > MAX_TAGS:
        raise InputError(f"a stretch of prose may have {MAX_TAGS:,} tags", source)
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    formulas: list[_Formula] = []
    errors: list[InputError] = []
    variables = {"loop"}
    depth = 0

    def place(start: int, end: int) -> Source:
        number = bisect_right(starts, start) - 1
        begin = max(starts[number], start - 1000)
        line = text[begin:end].replace("\n", " ")
        if not begin and source.column > 1:  # within a quoted text, such as a caption
            return replace(source, column=source.column + start + 1, text=first_line[: source.column] + line)
        return Source(source.file, source.line + number, start - begin + 1, 1, line)

    def call(function: str, start: int, end: int, *more: object) -> str:
        formulas.append(_Formula(*parse_formula(place(start, end), own_units)))
        local = ", ".join(f"{name!r}: v_{name}" for name in set(names_in(formulas[-1].expr)) & variables)
        local = local.replace("'loop': v_loop", "'loop': loop")
        return f"_{function}({', '.join([str(len(formulas) - 1), f'{{{local}}}', *map(repr, more)])})"

    def translate(tag: re.Match[str]) -> str:
        nonlocal depth
        here, lines = place(tag.start(), tag.end()), "\n" * tag[0].count("\n")
        if tag["open"]:
            raise InputError(f"this {tag['open']} is not closed within its stretch of prose", here)
        if tag["value"] is not None:
            end, filters = _filters(text, tag.start("value"), tag.end("value"), here)
            return f"{{{{ {call('show', tag.start('value'), end, filters)}{lines} }}}}"
        word = tag["word"]
        if word is None:
            return tag[0]
        depth += (word in ("if", "for")) - (word in ("endif", "endfor"))
        if depth > MAX_NESTING:
            raise InputError(f"conditions and loops are nested more than {MAX_NESTING} deep", here)
        body = word
        if word in _HEADS and (head := re.match(_HEADS[word], tag["rest"])):
            target = {"for": f"v_{head[1]} in", "set": f"v_{head[1]} ="}.get(word, "")
            body = f"{word} {target} {call(word, tag.start('rest') + head.end(), tag.end('rest'))}"
            variables.add(head[1])
        elif word not in ("else", "endif", "endfor") or tag["rest"].strip():
            hint = "prose takes if, elif, else, endif, for NAME in, endfor, set NAME =, and raw"
            raise InputError(f"{' '.join(tag[0].split())[:60]} cannot be used here", here, hint)
        return f"{{%{tag['left']} {body}{lines} {tag['right']}%}}"

    translated, position = [], 0
    for tag in _TAG.finditer(text):
        try:
            translated += [text[position : tag.start()], translate(tag)]
        except InputError as error:
            errors.append(error)
            if tag["open"] or len(errors) >= 10:
                break
        position = tag.end()
    if errors:
        raise InputErrors(errors)
    try:
        return _environment().from_string("".join(translated) + text[position:]), formulas
    except jinja2.TemplateSyntaxError as error:
        line = (text.split("\n")[error.lineno - 1 :] or [""])[0]
        hint = "an if or a for must end before the next block"
        raise InputError(
            str(error.message), Source(source.file, source.line + error.lineno - 1, text=line), hint
        ) from None


def _filters(text: str, start: int, end: int, place: Source) -> tuple[int, list[tuple[str, int | None]]]:
    """Where the expression ends, and the filters after it."""
    filters: list[tuple[str, int | None]] = []
    while len(filters) < 10 and (match := _FILTER.match(text, max(text.rfind("|", start, end), start), end)):
        if match["name"] not in FILTERS:
            if "->" in text[start : match.start()] and not did_you_mean(match["name"], FILTERS):
                break  # the SI unit of `-> ft | m`
            hint = did_you_mean(match["name"], FILTERS) or f"the filters are {', '.join(FILTERS)}"
            raise InputError(f"there is no filter {match['name']}", place, hint)
        filters.insert(0, (match["name"], int(match["number"]) if match["number"] else None))
        end = match.start()
    return end, filters
