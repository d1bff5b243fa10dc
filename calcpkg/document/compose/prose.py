"""A stretch of Markdown as blocks: headings, text, tables, images and equations."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, TypeAlias
from urllib.parse import unquote

from markdown_it.token import Token

from calcpkg.document.blocks import (
    Caption,
    CodeBlock,
    DisplayMath,
    DocumentBlock,
    Figure,
    InnerHeading,
    InnerTable,
    ItemList,
    OutlineHeading,
    Paragraph,
    Passage,
    Quotation,
    RunningText,
    TableBlock,
    TableCell,
    TableRow,
    ThematicBreak,
)
from calcpkg.document.compose.cells import check_size
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.images import image_file
from calcpkg.document.compose.markdown import MAX_NESTING, parser
from calcpkg.document.compose.outline import Label
from calcpkg.document.inlines import (
    Inlines,
)
from calcpkg.document.math.latex import parse_latex
from calcpkg.document.math.nodes import Alignment
from calcpkg.errors import InputError, Source
from calcpkg.project.results import Prose

_ATTRIBUTES = re.compile(r"\{((?:#|-|\.unnumbered|width=)[^{}]*)\}\s*$")
_CAPTION = re.compile(r"(?:Table)?:\s+")
_NUMBER = re.compile(r"[−+±-]?[\d.,\u202f]*\d\s?(%|°|[^\W\d][\w/·-]{0,8})?|[–—-]?")

Group: TypeAlias = Sequence[Token]  # a block, from its opening token to its closing one
NewHeading: TypeAlias = Callable[[int, Inlines, Label, bool], OutlineHeading]  # level, title, label, numbered


@dataclass
class _Attributes:
    label: str = ""
    numbered: bool = True
    width: str = ""


@dataclass
class ProseReader:
    composer: Composer
    prose: Prose
    new_heading: NewHeading
    _captions: dict[int, Group] = field(default_factory=dict)  # by the position of their table

    def blocks(self) -> Iterator[DocumentBlock]:
        groups = self._without_captions(_groups(self.prose.text))
        for position, group in groups.items():
            with self.composer.gathering(self._source(group)):
                if any(token.level >= MAX_NESTING - 1 for token in group):
                    raise InputError(f"lists and quotations are nested more than {MAX_NESTING // 2} deep here")
                yield from self._block(position, group, groups[position + 1][0].type if position + 1 in groups else "")

    def _block(self, position: int, group: Group, following: str) -> Iterator[DocumentBlock]:
        match group[0].type:
            case "heading_open":
                text, attributes = _split_attributes(group[1].content)
                label = self._label(attributes.label, group)
                yield self.new_heading(int(group[0].tag[1]), self._inline(text, group), label, attributes.numbered)
            case "table_open":
                yield self._table(group, self._captions.get(position))
            case "math_block":
                yield self._equation(group)
            case "footnote_reference_open":
                self._footnote(group)
            case "paragraph_open" if _is_figure(group[1].children or ()):
                yield self._figure(group)
            case _:
                leads = len(group) == 3 and (group[1].content.endswith(":") or following == "math_block")
                yield Passage(self._running_text(group), leads, self._is_new(group))

    def _is_new(self, group: Group) -> bool:
        first, last = group[0].map or (0, 0)
        new = self.composer.new_prose
        return bool(new) and any(line.strip() in new for line in _lines(self.prose.text)[first:last] if line.strip())

    def _without_captions(self, groups: Sequence[Group]) -> dict[int, Group]:
        rest = dict(enumerate(groups))
        for position, group in enumerate(groups):
            if group[0].type == "paragraph_open" and _CAPTION.match(group[1].content):
                for beside in (position - 1, position + 1):
                    if beside in rest and rest[beside][0].type == "table_open" and beside not in self._captions:
                        self._captions[beside] = rest.pop(position)
                        break
        return rest

    def _running_text(self, group: Group) -> RunningText:
        first = group[0]
        match first.type:
            case "paragraph_open":
                return Paragraph(self._children(group[1]), tight=first.hidden)
            case "bullet_list_open" | "ordered_list_open":
                start = int(first.attrs.get("start", 1)) if first.tag == "ol" else None
                return ItemList(tuple(map(self._contents, _split(group[1:-1]))), start)
            case "blockquote_open":
                return Quotation(self._contents(group))
            case "heading_open":
                return InnerHeading(self._children(group[1]))
            case "table_open":
                rows = [row for part in _split(group[1:-1]) for row in _split(part[1:-1])]
                header, *body = (tuple(self._children(one) for one in row if one.type == "inline") for row in rows)
                return InnerTable(header, tuple(body))
            case "math_block":
                return DisplayMath(parse_latex(first.content))
            case "footnote_reference_open":
                raise InputError("a footnote's text must start at the left margin", self._source(group))
            case "hr":
                return ThematicBreak()
        return CodeBlock(first.content.rstrip("\n"))

    def _contents(self, group: Group) -> tuple[RunningText, ...]:
        """Of a quotation, or an item of a list."""
        return tuple(map(self._running_text, _split(group[1:-1])))

    def _table(self, group: Group, caption: Group | None) -> TableBlock:
        rows: list[list[Token]] = []
        for token in group:
            if token.type == "tr_open":
                rows.append([])
                self._check_cells(token, len(rows[0]))
            elif token.type == "inline":
                rows[-1].append(token)
        typed = [str(token.attrs.get("style", "")).removeprefix("text-align:") for token in group if token.tag == "th"]
        columns = list(zip(*rows, strict=True))
        styles = [_column_style(align, column[1:]) for align, column in zip(typed[::2], columns, strict=True)]
        header, *body = [
            tuple(TableCell(self._children(cell), *style) for cell, style in zip(row, styles, strict=True))
            for row in rows
        ]
        starts = [token for token in group if token.type == "tr_open"][1:]
        marked = [TableRow(cells, changed=self._is_new([start])) for cells, start in zip(body, starts, strict=True)]
        check_size(len(body), len(header))
        return TableBlock(header, tuple(marked), self._table_caption(caption) if caption else None)

    def _check_cells(self, row: Token, columns: int) -> None:
        """Markdown drops the cells that a row has beyond its header."""
        if columns and row.map:
            cells = re.split(r"(?<!\\)\|", _lines(self.prose.text)[row.map[0]].strip().removeprefix("|"))
            if any(cell.strip() for cell in cells[columns:]):
                hint = r"add a heading for it, or write \| for a bar within a cell"
                raise InputError("this row has more cells than the table has columns", self._source([row]), hint)

    def _table_caption(self, group: Group) -> Caption:
        text, attributes = _split_attributes(_CAPTION.sub("", group[1].content, count=1))
        return self.composer.outline.caption("tbl", self._inline(text, group), self._label(attributes.label, group))

    def _figure(self, group: Group) -> DocumentBlock:
        image, *rest = group[1].children or []
        attributes = _split_attributes(rest[0].content)[1] if rest else _Attributes()
        alt = str(image.attrs.get("title") or image.content)
        file = image_file(self.composer.results.folder, unquote(str(image.attrs["src"])), alt, attributes.width)
        if not image.content and not attributes.label:
            return Passage(file)
        label = self._label(attributes.label, group)
        return Figure(file, self.composer.outline.caption("fig", self._inline(image.content, group), label))

    def _equation(self, group: Group) -> DisplayMath:
        if not group[0].info:
            return DisplayMath(parse_latex(group[0].content))
        caption = self.composer.outline.caption("eq", (), self._label(group[0].info, group))
        return DisplayMath(parse_latex(group[0].content), caption.name.split()[-1], caption.anchor)

    def _footnote(self, group: Group) -> None:
        if any(token.type not in ("inline", "paragraph_open", "paragraph_close") for token in group[1:-1]):
            raise InputError("a footnote can only hold paragraphs")
        paragraphs = [token.children or () for token in group if token.type == "inline"]
        self.composer.define_note(self._label(group[0].meta["label"], group), paragraphs)

    def _children(self, token: Token) -> Inlines:
        if self.composer.text.phrases and (text := " ".join(token.content.split())) in self.composer.text.phrases:
            return self._inline(text, [token])
        return self.composer.tokens(token.children or (), self._source([token]), self.prose.scope)

    def _inline(self, text: str, group: Group) -> Inlines:
        return self.composer.inline(text, self._source(group), self.prose.scope)

    def _label(self, name: str, group: Group) -> Label:
        return Label(name, self.prose.scope, self._source(group))

    def _source(self, group: Group) -> Source:
        line = next((token.map[0] for token in group if token.map), 0)
        return Source(self.prose.source.file, self.prose.source.line + line)


@lru_cache(maxsize=2048)
def _groups(text: str) -> Sequence[Group]:
    return _split(parser().parse(text))


def _split(tokens: Sequence[Token]) -> Sequence[Group]:
    """The outermost blocks among the tokens."""
    groups: list[list[Token]] = []
    depth = 0
    for token in tokens:
        if depth == 0:
            groups.append([])
        groups[-1].append(token)
        depth += token.nesting
    return groups


@lru_cache(maxsize=1)
def _lines(text: str) -> list[str]:
    return re.split(r"\r\n?|\n", text)


def _is_figure(tokens: Sequence[Token]) -> bool:
    """An image in a paragraph of its own, perhaps with `{#fig:label width=60%}` after it."""
    kinds = [token.type for token in tokens]
    return kinds == ["image"] or (kinds == ["image", "text"] and bool(_ATTRIBUTES.match(tokens[1].content.strip())))


def _split_attributes(text: str) -> tuple[str, _Attributes]:
    attributes = _Attributes()
    if not (found := _ATTRIBUTES.search(text)):
        return text, attributes
    for word in found[1].split():
        if word.startswith("#"):
            attributes.label = word[1:]
        elif word in ("-", ".unnumbered"):
            attributes.numbered = False
        elif word.startswith("width="):
            attributes.width = word.removeprefix("width=").strip('"')
        else:
            raise InputError(f'"{word}" has no meaning in braces', hint="they hold #label, width=60% or - (no number)")
    return text[: found.start()].rstrip(), attributes


def _column_style(typed: str, cells: Sequence[Token]) -> tuple[Literal["text", "number"], Alignment]:
    numbers = all(_NUMBER.fullmatch(cell.content.replace("\\", "").strip("*")) for cell in cells)
    if numbers and typed in ("", "right"):
        return "number", "right"
    return "text", "right" if typed == "right" else "center" if typed == "center" else "left"
