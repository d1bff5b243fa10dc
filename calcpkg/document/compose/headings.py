"""Gives each heading its level: the author's, those of the calculations, and those within a sheet."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from calcpkg.document.blocks import OutlineHeading
from calcpkg.document.compose.outline import DocumentOutline, Label
from calcpkg.document.inlines import Inlines, words
from calcpkg.project.results import Part, Schedule, SheetRun


def title_of(run: SheetRun | Schedule) -> str:
    return run.remark.description or run.title


class Headings:
    """`under` is the level of the title of the sheet that a heading stands in, or 0 in a chapter itself."""

    def __init__(self, outline: DocumentOutline) -> None:
        self._outline = outline
        self.level = 0  # of the author's last heading
        self.title: Inlines = ()  # of that heading, or of the calculation under it
        self._untitled = False  # an appendix is open and has no heading yet
        self._twins: set[str] = set()  # the titles that the open chapter gives to several calculations

    def open_appendix(self, letter: str) -> None:
        self._outline.open_appendix(letter)
        self._untitled = True

    def open_chapter(self, parts: Iterable[Part]) -> None:
        titles = Counter(title_of(part) for part in parts if isinstance(part, SheetRun | Schedule))
        self._twins = {title for title, count in titles.items() if count > 1}

    def typed(self, under: int, level: int, title: Inlines, label: Label, numbered: bool) -> OutlineHeading:
        """One in the Markdown of a chapter or a sheet."""
        if under:
            return replace(self._outline.heading(under + max(level - 1, 1), title, label, numbered=False), listed=False)
        if self._outline.letter:  # an appendix has one title, and all else lies under it
            level, numbered = (1, True) if self._untitled else (max(level, 2), numbered)
        heading = self._outline.heading(level, title, label, numbered=numbered)
        self.level, self.title, self._untitled = heading.level, title, False
        return heading

    def added(self, under: int, title: Inlines, label: Label) -> OutlineHeading:
        """One that the report adds under the open heading."""
        level, numbered = (under or self.level) + 1, not under and bool(self.level)
        return replace(self._outline.heading(max(level, 2), title, label, numbered=numbered), listed=not under)

    def of_calculation(self, run: SheetRun | Schedule, title: Inlines) -> OutlineHeading:
        """Of a chapter's calculations with one title, each is told from the others by the author's name for it."""
        name = run.scope.rpartition(".")[2].replace("_", " ")
        title += words(f" ({name})" * bool(name and title_of(run) in self._twins))
        return replace(self.added(0, title, Label("", "", run.source)), tag=run.scope, sheet=run.sheet)
