"""A sheet's border, title block and revision table, and the title under each detail. All in points."""

from dataclasses import dataclass

from calcpkg.graphics.drafting.shapes import Box, Point
from calcpkg.graphics.drafting.view import LEADING, View
from calcpkg.graphics.drawings.layout import TITLE_INDENT, TITLE_SIZE
from calcpkg.graphics.lettering import shorten, text_width, wrap
from calcpkg.project.files.settings import Firm, Revision
from calcpkg.project.results import ProjectResults

PAPERS = {"Letter": (792.0, 612.0), "A4": (841.89, 595.28)}
_MARGIN, _STRIP, _PADDING = 20.0, 116.0, 5.0
_LABEL, _SMALL = 4.8, 5.5
_REVISIONS_SHOWN, _LEAST_ROWS = 6, 4


@dataclass(frozen=True)
class TitleData:
    """All that a drawing takes from the project, besides its own block."""

    paper: str
    firm: Firm
    title: str
    subtitle: str
    location: str
    client: str
    job: str
    date: str
    prepared_by: str
    checked_by: str
    revisions: tuple[Revision, ...]
    warnings: tuple[str, ...]


def title_data(results: ProjectResults) -> TitleData:
    """A DXF file travels without the report, so the title block repeats the report's warnings."""
    settings = results.settings
    failed = sum(not check.passed for check in results.checks.values())
    warnings = (
        *["DRAFT: NOT FOR CONSTRUCTION"] * settings.is_draft,
        *[f"{failed} DESIGN CHECK{' FAILS' if failed == 1 else 'S FAIL'}: SEE THE CALCULATIONS"] * bool(failed),
        *["DRAWN WITH OVERRIDDEN INPUTS"] * bool(results.overrides),
    )
    names = ("paper", "firm", "title", "subtitle", "location", "client", "job", "date", "prepared_by", "checked_by")
    return TitleData(
        **{name: getattr(settings, name) for name in names}, revisions=settings.revisions, warnings=warnings
    )


def drawing_area(paper: str) -> Box:
    width, height = PAPERS[paper]
    inset = _MARGIN + 7
    return inset, inset, width - inset - _STRIP, height - inset


def draw_detail_title(view: View, corner: Point, number: int, sheet: str, title: str, scale: str) -> None:
    """A bubble with the detail's number over the sheet's, then the title over the scale."""
    x, y, radius = corner[0] + 11.5, corner[1] + 11.5, 11.5 if sheet else 8.0
    view.circle((x, y), radius, "TITLES")
    if sheet:
        view.line([(x - radius, y), (x + radius, y)], "TITLES")
        size = min(5.5, 18 / text_width(sheet, 1, view.face))
        view.text((x, y - 3.9), sheet, size=size, layer="TITLES")
    view.text((x, y + 5.2 * bool(sheet)), str(number), size=TITLE_SIZE, bold=True, layer="TITLES")
    left = corner[0] + TITLE_INDENT
    view.line([(x + radius, y), (left + text_width(title, TITLE_SIZE, "sans bold"), y)], "TITLES", 0.9)
    view.text((left, y + 5.6), title, align=0, size=TITLE_SIZE, bold=True, layer="TITLES")
    view.text((left, y - 5.4), f"SCALE {scale}", align=0, layer="TITLES")


def draw_frame(view: View, data: TitleData, number: str, title: str, scale: str) -> None:
    """The border, and the title block down its right side."""
    width, height = PAPERS[data.paper]
    left, right, top = width - _MARGIN - _STRIP, width - _MARGIN, height - _MARGIN
    view.rectangle((_MARGIN, _MARGIN, right, top), "BORDER")
    view.line([(left, _MARGIN), (left, top)], "BORDER")

    strip = _TitleStrip(view, left, right, top)
    if data.firm.name or data.firm.address:
        strip.field("", (data.firm.name, 8, True, 2), (data.firm.address, _SMALL, False, 3))
    texts = (data.title, 7.5, True, 4), (data.subtitle, 6, False, 2), (data.location, 6, False, 2)
    strip.field("PROJECT", *texts)
    if data.client:
        strip.field("CLIENT", (data.client, 6.5, False, 2))
    strip.revisions(data.revisions)
    if data.warnings:
        strip.field("STATUS", *((warning, 6, True, 2) for warning in data.warnings))

    strip = _TitleStrip(view, left, right, _MARGIN + 164)
    strip.rule()
    strip.field("SHEET TITLE", (title, 7.5, True, 4), height=54)
    strip.pair(("PREPARED BY", data.prepared_by), ("CHECKED BY", data.checked_by))
    strip.pair(("JOB", data.job), ("DATE", data.date or next((r.date for r in reversed(data.revisions)), "")))
    strip.field(f"SCALE, ON {data.paper.upper()} PAPER", (scale, 6.5, False, 1), height=22)
    strip.field(
        "SHEET", (number, min(22, (_STRIP - 2 * _PADDING) / text_width(number, 1.01, "sans bold")), True, 1), height=44
    )


class _TitleStrip:
    """Fills the title block downward."""

    def __init__(self, view: View, left: float, right: float, top: float) -> None:
        self.view, self.left, self.right, self.y = view, left, right, top

    def rule(self) -> None:
        self.view.line([(self.left, self.y), (self.right, self.y)], "TITLES")

    def field(self, label: str, *texts: tuple[str, float, bool, int], height: float = 0) -> None:
        """Each text has its size, whether it is bold, and the most lines that it may take."""
        top, x = self.y, self.left + _PADDING
        self._write(x, top - 5.5, label, _LABEL)
        self.y -= 10 if label else _PADDING
        for text, size, bold, most in texts:
            for line in _lines(text, self.right - x - _PADDING, size, bold, most):
                self._write(x, self.y - LEADING * size / 2, line, size, bold)
                self.y -= LEADING * size
        self.y = top - height if height else self.y - 4
        self.rule()

    def pair(self, *fields: tuple[str, str]) -> None:
        half = (self.right - self.left) / 2
        for x, (label, text) in zip((self.left, self.left + half), fields, strict=True):
            self._write(x + _PADDING, self.y - 5.5, label, _LABEL)
            size = 6.5 if text_width(text, 6.5, "sans") <= half - 7 else _LABEL
            for index, line in enumerate(lines := _lines(text, half - 7, size, False, 2)):
                self._write(x + _PADDING, self.y - 14.6 + 5.6 * ((len(lines) - 1) / 2 - index), line, size)
        self.view.line([(self.left + half, self.y), (self.left + half, self.y - 22)], "TITLES")
        self.y -= 22
        self.rule()

    def revisions(self, revisions: tuple[Revision, ...]) -> None:
        """The latest ones, with empty rows for those to come."""
        shown = revisions[-_REVISIONS_SHOWN:]
        self.field("REVISIONS" + (f", THE LAST {len(shown)}" if len(shown) < len(revisions) else ""), height=11)
        edges = (self.left, self.left + 16, self.right - 22, self.right)
        rows = [("NO.", "DATE AND ISSUE", "", "BY"), *((r.id, r.date, r.description, r.by) for r in shown)]
        for mark, date, description, by in rows + [("", "", "", "")] * (_LEAST_ROWS - len(shown)):
            room = edges[2] - edges[1] - 4
            lines = _lines(date, room, _LABEL, False, 1) + _lines(description, room, _LABEL, False, 2)
            for index, line in enumerate(lines):
                self._write(edges[1] + 2, self.y - 5 - 5.6 * index, line, _LABEL)
            self._write(edges[0] + 3, self.y - 5, shorten(mark, 12, _LABEL, "sans"), _LABEL)
            self._write(edges[2] + 2, self.y - 5, shorten(by, 19, _LABEL, "sans"), _LABEL)
            bottom = self.y - 4.4 - 5.6 * max(len(lines), 1)
            for x in edges[1:3]:
                self.view.line([(x, self.y), (x, bottom)], "TITLES", 0.25)
            self.y = bottom
            self.rule()

    def _write(self, x: float, y: float, text: str, size: float, bold: bool = False) -> None:
        self.view.text((x, y), text, align=0, size=size, bold=bold, layer="TITLES")


def _lines(text: str, width: float, size: float, bold: bool, most: int) -> list[str]:
    face = "sans bold" if bold else "sans"
    lines = wrap(text, width, size, face)
    return (
        lines if len(lines) <= most else [*lines[: most - 1], shorten(" ".join(lines[most - 1 :]), width, size, face)]
    )
