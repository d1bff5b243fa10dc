"""The page for `watch`, which can be shown before its figures are drawn."""

import hashlib
from dataclasses import dataclass, field
from typing import TypeAlias

from calcpkg.document.compose.record import build_record
from calcpkg.document.compose.report import compose
from calcpkg.document.math.reuse import EquationCache
from calcpkg.export.cache import Cache
from calcpkg.export.figures import FigureRenderer, RenderedFigure
from calcpkg.export.html.exporter import page_html
from calcpkg.export.html.screen import ScreenWriter, WrittenEquations
from calcpkg.export.html.templating import Templates
from calcpkg.project.results import Exhibit, ProjectResults

# Of each figure as it was last drawn: its width and height in pt, and a drawing's title.
_Frames: TypeAlias = dict[tuple[str, ...], tuple[float, float, str]]

_USUAL_FRAME = (420.0, 280.0, "")
_WORDS = "Being drawn…"
_BLANK = (
    '<svg class="undrawn" viewBox="0 0 {:.1f} {:.1f}"><rect width="100%" height="100%" fill="#f6f7f9"/>'
    '<text x="50%" y="50%" text-anchor="middle" font-size="10" fill="#555b66">{}</text></svg>'
)


@dataclass(frozen=True)
class PreviewMemory:
    """What one build leaves for the next. The equations last for as long as the earlier Preview is kept."""

    frames: _Frames = field(default_factory=dict)
    cache: Cache = field(default_factory=Cache)
    equations: EquationCache = field(default_factory=EquationCache)
    written: WrittenEquations = field(default_factory=WrittenEquations)


class Preview:
    """A figure that is not drawn yet is a blank of its last size, never the old figure with its old numbers."""

    def __init__(self, results: ProjectResults, script: str, memory: PreviewMemory) -> None:
        """`script` is added to the page, and may connect to the server that the page came from."""
        self._results, self._script, self._memory = results, script, memory
        self._figures = _PlaceholderRenderer(results, memory)
        self._document = compose(results, self._figures, equations=memory.equations)
        self._templates = Templates(results.folder)
        self._undrawn = self._figures.undrawn()
        if not self._undrawn:
            self._figures.finish()

    @property
    def is_whole(self) -> bool:
        return not self._undrawn

    def draw_one(self) -> None:
        self._figures.draw_now(self._undrawn.pop(0))
        if not self._undrawn:
            self._figures.finish()

    def page(self) -> tuple[str, str]:
        """The HTML, and a digest of what it was built from, which drawing changes only by a warning or a title."""
        record = build_record(self._results, None)
        document = self._document if record == self._document.record else self._document.with_record(record)
        writer = ScreenWriter(document, self._figures, self._memory.written)
        html = page_html(writer, self._templates, self._memory.cache, self._script)
        return html, hashlib.sha256(repr((record, self._figures.titles())).encode()).hexdigest()


class _PlaceholderRenderer(FigureRenderer):
    """Draws a figure only when told to, and gives a blank until then."""

    def __init__(self, results: ProjectResults, memory: PreviewMemory) -> None:
        super().__init__(results, memory.cache, with_dxf=False)
        self._frames = memory.frames

    def rendered(self, number: int) -> RenderedFigure | None:
        # Only drawing a schedule tells whether it has a figure, on which the numbers of the others depend.
        if not isinstance(subject := self._subjects[number], Exhibit) or number in self._done:
            return self.draw_now(number)
        width, height, title = self._frames.get(_place(subject), _USUAL_FRAME)
        return RenderedFigure(_BLANK.format(width, height, _WORDS), width, height, _WORDS, title=title)

    def titles(self) -> list[str]:
        """Those of the numbered drawings, which stand in the text."""
        subjects = enumerate(self._subjects)
        return [self[number].title for number, one in subjects if isinstance(one, Exhibit) and "number" in one.options]

    def draw_now(self, number: int) -> RenderedFigure | None:
        figure = super().rendered(number)
        if figure and isinstance(subject := self._subjects[number], Exhibit):
            self._frames[_place(subject)] = figure.width, figure.height, figure.title
        return figure


def _place(exhibit: Exhibit) -> tuple[str, ...]:
    return exhibit.source.file, exhibit.scope, exhibit.kind, exhibit.label, str(exhibit.options.get("number"))
