"""The XML of a table whose columns have fixed widths, in pt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calcpkg.export.docx import markup as x


@dataclass(frozen=True)
class GridCell:
    paragraphs: str
    span: int = 1
    ground: str = ""
    level: str = ""  # center or bottom


@dataclass(frozen=True)
class GridRow:
    cells: Sequence[GridCell]
    header: bool = False  # it is repeated on each page
    changed: bool = False
    divisible: bool = False  # between pages. Word cuts off any other row that is taller than a page


def grid(rows: Iterable[GridRow], widths: Sequence[float], style: str) -> str:
    """With a small paragraph after it, since Word joins tables that touch."""
    columns = [x.twips(width) for width in widths]
    properties = (
        f'<w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(columns)}" w:type="dxa"/>'
        '<w:jc w:val="center"/><w:tblLayout w:type="fixed"/>'
    )
    listed = "".join(f'<w:gridCol w:w="{width}"/>' for width in columns)
    body = "".join(_row(row, columns) for row in rows)
    table = f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{listed}</w:tblGrid>{body}</w:tbl>"
    return table + x.paragraph("", "AfterTable") if body else ""


def _row(row: GridRow, columns: Sequence[int]) -> str:
    cells, place = [], 0
    for cell in row.cells:
        properties = (
            f'<w:tcW w:w="{sum(columns[place : place + cell.span])}" w:type="dxa"/>',
            x.setting("gridSpan", cell.span) * (cell.span > 1),
            f"<w:tcBorders>{x.CHANGE_BAR}</w:tcBorders>" * (row.changed and not place),
            x.shading(cell.ground),
            x.setting("vAlign", cell.level),
        )
        cells.append(f"<w:tc><w:tcPr>{''.join(properties)}</w:tcPr>{cell.paragraphs}</w:tc>")
        place += cell.span
    options = "<w:cantSplit/>" * (not row.divisible) + "<w:tblHeader/>" * row.header
    return f"<w:tr><w:trPr>{options}</w:trPr>{''.join(cells)}</w:tr>"
