"""Running text: paragraphs, lists and quotations."""

from dataclasses import dataclass, replace
from typing import assert_never

from calcpkg.document import blocks as b
from calcpkg.document.inlines import ImageFile
from calcpkg.export.docx import markup as x
from calcpkg.export.docx.calculations import display
from calcpkg.export.docx.inlines import RunWriter
from calcpkg.export.docx.tables import table

_INDENT = 18  # pt, of a list or a quotation
_LEVELS = 9  # that Word's lists have


@dataclass(frozen=True)
class _Place:
    """Where a block stands."""

    keep: bool
    changed: bool
    style: str = "BodyText"
    depth: int = 0
    numbering: str = ""  # it opens an item of a list


class ProseWriter:
    def __init__(self, writer: RunWriter) -> None:
        self._writer = writer
        self._lists: list[tuple[int, int | None]] = []  # the depth and the first number of each

    def passage(self, passage: b.Passage) -> str:
        return self._block(passage.content, _Place(passage.leads, passage.changed))

    def numbering(self) -> str:
        """The definitions of the lists written so far."""
        kinds = (_list_kind(number, *one) for number, one in enumerate(self._lists, 1))
        numbers = range(1, len(self._lists) + 1)
        return "".join(kinds) + "".join(f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>' for n in numbers)

    def _block(self, block: b.RunningText, place: _Place) -> str:
        writer = self._writer
        if place.numbering and not isinstance(block, b.Paragraph):
            return _paragraph("", replace(place, keep=True)) + self._block(block, replace(place, numbering=""))
        match block:
            case b.Paragraph(content):
                return _paragraph(writer.runs(content), place)
            case b.ItemList():
                return self._list(block, place)
            case b.Quotation(blocks):
                return "".join(self._block(one, replace(place, style="Quote", depth=place.depth + 1)) for one in blocks)
            case b.CodeBlock(text):
                lines = map(x.run, text.expandtabs().rstrip().split("\n"))
                return _paragraph(x.LINE_BREAK.join(lines), replace(place, style="Listing"))
            case b.ThematicBreak():
                return x.paragraph("", "Rule")
            case b.InnerHeading(title):
                return _paragraph(writer.runs(title, x.BOLD), replace(place, keep=True))
            case b.InnerTable(header, rows):
                body = tuple(b.TableRow(tuple(map(b.TableCell, row)), changed=place.changed) for row in rows)
                return table(b.TableBlock(tuple(map(b.TableCell, header)), body), writer, writer.area.text)
            case b.DisplayMath():
                return display(block, writer)
            case ImageFile():
                return x.paragraph(writer.runs((block,)), "Figure", changed=place.changed)
            case _:
                assert_never(block)

    def _list(self, block: b.ItemList, place: _Place) -> str:
        inner = replace(place, style="ListParagraph", depth=place.depth + 1)
        self._lists.append((inner.depth, block.start))
        numbering = f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{len(self._lists)}"/></w:numPr>'
        return "".join(
            self._block(one, replace(inner, numbering=numbering * (not number)))
            for item in block.items
            for number, one in enumerate(item or (b.Paragraph(()),))
        )


def _indent(depth: int) -> float:
    return _INDENT * min(depth, _LEVELS)


def _paragraph(content: str, place: _Place) -> str:
    indent = 0 if place.numbering else _indent(place.depth)
    return x.paragraph(
        content, place.style, keep=place.keep, numbering=place.numbering, changed=place.changed, indent=indent
    )


def _list_kind(number: int, depth: int, start: int | None) -> str:
    kind, mark = ("bullet", "•") if start is None else ("decimal", "%1.")
    return (
        f'<w:abstractNum w:abstractNumId="{number}"><w:multiLevelType w:val="singleLevel"/><w:lvl w:ilvl="0">'
        f'<w:start w:val="{start or 0}"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{mark}"/><w:lvlJc w:val="left"/>'
        f'<w:pPr><w:ind w:left="{x.twips(_indent(depth))}" w:hanging="{x.twips(_INDENT)}"/></w:pPr>'
        "</w:lvl></w:abstractNum>"
    )
