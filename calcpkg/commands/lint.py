"""Finds what makes a report drift from its calculations."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from calcpkg.errors import InputError, Notice, Source
from calcpkg.language import syntax
from calcpkg.language.shown import is_literal
from calcpkg.language.steps import Assigned
from calcpkg.language.symbols import Symbol, symbol_of
from calcpkg.project.files.blocks import ExhibitBlock, ProseBlock, split_blocks
from calcpkg.project.results import Exhibit, Part, ProjectResults, Prose
from calcpkg.units.formats import format_quantity
from calcpkg.units.literals import PASTED, ParsedLiteral, read_literal
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import Dimension

NEAR = 0.015  # a typed number of three or more figures this close to a computed one has probably drifted from it

_NOT_PROSE = re.compile(
    r"\{\{.*?\}\}|\{%.*?%\}|<!--.*?-->|`[^`\n]*`|\]\([^)\n]*\)|\{[#.][^}\n]*\}|\[?@[\w:.-]+", re.DOTALL
)
_START = re.compile(r"(?<![\w.,#/^_{-])(?:[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9])")
_CITES = re.compile(
    r"(?i)(?:section|table|figure|eq\.?|equation|clause|chapter|example|§|aci|asce|[0-9]-[0-9]+),?\s*\(?$"
)
_PREPOSITION = re.compile(r" (?:the|an?|each|all|this|that|its|both|which|every)\b")
_IMAGE = re.compile(r"^\s*!\[[^\]\n]+\]\([^)\n]*\)\s*(?:\{#(?P<label>[\w:.-]+)[^}]*\})?\s*$")


def lint(results: ProjectResults) -> list[Notice]:
    """What is untidy in a project that runs, in the order of its files."""
    found = [*_typed_quantities(results), *_unused_inputs(results), *_uncited_figures(results), *_twins(results)]
    return sorted(found, key=lambda notice: (notice.source.file, notice.source.line) if notice.source else ("", 0))


def _prose_rows(results: ProjectResults) -> Iterator[tuple[Source, str]]:
    """Each line of the chapters' prose and captions, with all that is not plain text blanked out."""
    for chapter in results.chapters:
        for piece in split_blocks(
            results.folder.read_text(chapter.file), chapter.file, results.settings.style.own_units
        )[0]:
            if isinstance(piece, ProseBlock) and not piece.literal:
                for number, (row, plain) in enumerate(
                    zip(piece.text.split("\n"), _blanked(piece.text).split("\n"), strict=True)
                ):
                    yield Source(chapter.file, piece.source.line + number, text=row), plain
            for line in piece.lines if isinstance(piece, ExhibitBlock) else ():
                if line.name == "caption" and isinstance(line.expr, syntax.Constant):
                    place = line.expr.source
                    yield place, " " * place.column + _blanked(place.text[place.column :][: place.length - 2])


def _blanked(text: str) -> str:
    return _NOT_PROSE.sub(lambda match: re.sub(r"[^\n]", "_", match[0]), text).translate(PASTED)


def _typed_quantities(results: ProjectResults) -> Iterator[Notice]:
    computed: defaultdict[Dimension, list[tuple[float, str]]] = defaultdict(list)
    for name, line in results.values.items():
        if isinstance(line.value, Quantity) and not line.value.is_vector and line.value.si != 0 and "[" not in name:
            computed[line.value.dimension].append((abs(float(line.value.si)), name))
    for values in computed.values():
        values.sort(key=lambda pair: pair[0])
    for place, row in _prose_rows(results):
        for start, end, reading in _quantities_in(row):
            values, size = computed[reading.value.dimension], float(reading.value.si)
            figures = len(re.sub(r"\D", "", reading.number).strip("0"))
            slack = size * (NEAR if figures >= 3 and any(reading.value.dimension) else 1e-9)
            last_digit = 10.0 ** -len(reading.number.partition(".")[2]) * getattr(reading.value.unit, "size", 1)
            rounding = max(last_digit / 2 * (figures >= 3 or "." in reading.number), 1e-9 * size)
            low, high = (bisect_left(values, (size + side * max(slack, rounding), "")) for side in (-1, 1))
            if low < high:
                nearest, name = min(
                    values[low:high], key=lambda pair: (round(abs(pair[0] / size - 1), 9), pair[1].count("."))
                )
                shown = format_quantity(replace(reading.value, si=nearest), results.settings.style)
                verb = (
                    "is the value of" if abs(nearest - size) <= rounding else f"is near, but not, {shown}, the value of"
                )
                message = f"{place.text[start:end]} is typed, and {verb} {name}; write {{{{ {name} }}}}"
                yield Notice(message, replace(place, column=start + 1, length=end - start))


def _quantities_in(row: str) -> Iterator[tuple[int, int, ParsedLiteral]]:
    position = 0
    while match := _START.search(row, position):
        position = match.end()
        commas = match[0].count(",")
        with suppress(InputError):
            reading = read_literal(match[0].replace(",", "") + row[match.end() : match.end() + 60])
            if reading is None:
                continue
            position = match.start() + reading.end + commas
            before, after = row[: match.start()][-20:], row[position:][:10]
            if reading.value.unit is None:  # a plain number counts if it is too exact to be a count or a clause
                is_quantity = len(reading.number.partition(".")[2]) >= 2 and not re.match(r"[.-][0-9]|\w", after)
                is_quantity = is_quantity and not _CITES.search(before)
            else:
                is_quantity = not (row[:position].endswith(" in") and _PREPOSITION.match(after))
            if is_quantity and reading.value.si:
                yield match.start(), position, reading


def _unused_inputs(results: ProjectResults) -> Iterator[Notice]:
    for name, line in results.values.items():
        parts = name.split(".")
        if _is_input(line) and not any(".".join(parts[:end]) in results.used for end in range(1, len(parts) + 1)):
            yield Notice(f"nothing uses the input {name}", line.source)


def _twins(results: ProjectResults) -> Iterator[Notice]:
    """Two names of one scope that print alike, as f'_c and f_c' do."""
    first: dict[tuple[str, Symbol], str] = {}
    for name, line in results.values.items():
        if line.via is None and line.display != "hide" and not line.unnamed:
            other = first.setdefault((name.removesuffix(line.symbol), symbol_of(line.symbol)), name)
            if other != name:
                yield Notice(f"{name} prints as {other} does; rename one of them", line.source)


def _is_input(line: Assigned) -> bool:
    """A key of an input file, or a plain value in a chapter."""
    if line.trace is None:
        return line.source.file.startswith("inputs/")
    return is_literal(line.trace.node) and line.via is None and not line.unnamed


def _parts(results: ProjectResults) -> Iterator[Part]:
    return (part for chapter in results.chapters for part in chapter.parts)


def _uncited_figures(results: ProjectResults) -> Iterator[Notice]:
    texts = [
        part.text if isinstance(part, Prose) else part.caption
        for part in _parts(results)
        if isinstance(part, Prose | Exhibit)
    ]
    texts += [line.remark.description for line in results.values.values()] + [
        one.note for one in results.settings.findings
    ]
    cited = {label.rstrip(".:-") for text in texts for label in re.findall(r"(?<!\\)@([\w:.-]+)", text)}
    figures = [
        (part.label, part.source)
        for part in _parts(results)
        if isinstance(part, Exhibit) and (part.word in ("figure", "plot") or part.label.startswith("fig:"))
    ]
    figures += [
        (image["label"] or "", place) for place, _ in _prose_rows(results) if (image := _IMAGE.match(place.text))
    ]
    for label, place in figures:
        if label not in cited:
            advice = (
                f"write @{label} in the text"
                if label
                else "give it a label, #fig:name, and write @fig:name in the text"
            )
            yield Notice(f"nothing cites this figure; {advice}", place)
