"""The one list of what is assumed, warned of, not checked or not confirmed."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias

from calcpkg.document import blocks as b
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.pages import OPEN, heading, paragraph
from calcpkg.document.compose.places import Places
from calcpkg.document.compose.summary import is_cut
from calcpkg.document.inlines import InlineCode, Inlines, PageReference, Styled, words
from calcpkg.document.report import BuildRecord
from calcpkg.document.text import plain_text

Caveats: TypeAlias = dict[str, list[b.TableRow]]  # by the key of each list's title


def caveats_of(composer: Composer, places: Places, record: BuildRecord) -> Caveats:
    """Each stands once, under the first calculation that has it."""
    others = [(InlineCode(place), " ", text) if place else (text,) for place, text in record.unchecked]
    seen: set[str] = set()
    unchecked = list(_of_runs("unchecked", composer, places, seen))
    for number, text in enumerate(one for one in others if _is_new(one[-1:], seen)):
        title = () if number or not unchecked else composer.say("open.elsewhere")
        unchecked.append(b.TableRow((b.TableCell(text),), group=title))
    return {"open.unchecked": unchecked, "open.unconfirmed": list(_of_runs("unconfirmed", composer, places, set()))}


def _of_runs(
    kind: Literal["unchecked", "unconfirmed"], composer: Composer, places: Places, seen: set[str]
) -> Iterator[b.TableRow]:
    for over, run in places.runs:
        texts = (composer.again(text, run.source, run.scope) for text in getattr(run, kind))
        title = (*words(plain_text(over.title)), PageReference(over.anchor, composer.text("calc.page_before")))
        for number, text in enumerate(text for text in texts if _is_new(text, seen)):
            yield b.TableRow((b.TableCell(text),), group=() if number else title)


def _is_new(text: Inlines, seen: set[str]) -> bool:
    """Texts that differ only in a formula that cannot be spelt are not the same."""
    key = plain_text(text).casefold().rstrip(".") if all(isinstance(one, str) for one in text) else repr(text)
    return key not in seen and not seen.add(key)  # type: ignore[func-returns-value]


def open_items_page(composer: Composer, caveats: Caveats, record: BuildRecord) -> b.ChapterBody:
    assumptions = composer.results.settings.assumptions
    lists = {
        "open.assumptions": [_row(one.key, composer.again(one.note, one.source)) for one in assumptions],
        "open.warnings": [_row(place, (text,)) for place, text in record.warnings] * is_cut(record.warnings),
        "open.accepted": [
            _row(place, (f"{text}. ", Styled("emphasis", (note,)))) for place, text, note in record.accepted
        ],
        **caveats,
    }
    blocks = [block for key, rows in lists.items() if rows for block in _list(key, rows, composer)]
    return b.ChapterBody((heading(OPEN, composer), *blocks) if blocks else ())


def _row(name: str, text: Inlines) -> b.TableRow:
    return b.TableRow((b.TableCell((InlineCode(name), " ", *text) if name else text),))


def _list(key: str, rows: Sequence[b.TableRow], composer: Composer) -> Iterator[b.DocumentBlock]:
    yield heading(key, composer, 2)
    if key == "open.assumptions":
        yield paragraph(composer.say("open.draft"), leads=True)
    yield b.TableBlock((), tuple(rows), role="summary", widths=(100.0,))
