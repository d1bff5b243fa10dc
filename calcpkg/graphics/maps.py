"""Maps of a building's members, shaded by ratio. Darker is always worse, so they read in grayscale too."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from calcpkg.graphics.lettering import plain, shorten, svg_number, svg_text, text_width
from calcpkg.graphics.picture import Picture, svg_document
from calcpkg.units.formats import NumberStyle

# All in pt.
WIDTH = 480.0
_TYPE = 7.0
_LEAST_CELL, _WIDEST_CELL = 19.0, 44.0
_LONGEST_NAME = 64.0
_TALLEST = 540.0
_GAP = 8.0
_LEGEND = 20.0

_SHADES = ((0.5, "#ffffff"), (0.7, "#e1e9f3"), (0.85, "#bccde3"), (float("inf"), "#8eaad0"))
_FAILING = "#7d0f0a"
_RULE = "#7d8490"

Box = tuple[float, float, float, float]  # left, bottom, right, top


@dataclass(frozen=True)
class MapCell:
    """One member in one story."""

    kind: str  # Piers
    story: str
    name: str
    ratio: float
    text: str  # the ratio as printed
    fails: bool
    anchor: str  # of its row in the schedule
    member: str  # as `InternalLink.member`
    box: tuple[Box, Box] | None = None  # in meters, seen along Y and along X


@dataclass(frozen=True)
class MemberGrid:
    """Members against stories."""

    stories: tuple[str, ...]  # from the lowest up
    cells: tuple[MapCell, ...]


@dataclass(frozen=True)
class MemberElevations:
    levels: tuple[tuple[str, float, float], ...]  # each story's name, bottom and top, in meters
    cells: tuple[MapCell, ...]  # each with its `box`


def grids_of(stories: Sequence[str], cells: Sequence[MapCell]) -> list[MemberGrid]:
    """As many as it takes for each to fit a page."""
    grids: list[list[MapCell]] = [[]]
    height = 0.0
    for band in _bands(cells):
        own = _band_height(band)
        if grids[-1] and height + own > _TALLEST:
            grids.append([])
            height = 0.0
        grids[-1] += band
        height += own
    return [MemberGrid(tuple(stories), tuple(grid)) for grid in grids]


def draw_map(subject: MemberGrid | MemberElevations, style: NumberStyle) -> Picture:
    elements, height = _grid(subject) if isinstance(subject, MemberGrid) else _elevations(subject, style)
    elements += _legend(height, style)
    worst = max(subject.cells, key=lambda cell: (cell.fails, cell.ratio))
    alt = style.say("maps.alt", member=f"{worst.story}/{worst.name}", ratio=worst.text)
    return Picture(svg_document(elements, WIDTH, height + _LEGEND, "STIXGeneral, serif"), WIDTH, height + _LEGEND, alt)


def _columns(cells: Sequence[MapCell]) -> list[tuple[str, str]]:
    return list(dict.fromkeys((cell.kind, cell.name) for cell in cells))


def _bands(cells: Sequence[MapCell]) -> list[list[MapCell]]:
    """The cells of as many columns as stand side by side."""
    most = int((WIDTH - _story_width(cells) - 2 * _GAP) // _LEAST_CELL)
    places = {column: number // most for number, column in enumerate(_columns(cells))}
    bands: dict[int, list[MapCell]] = {}
    for cell in cells:
        bands.setdefault(places[cell.kind, cell.name], []).append(cell)
    return list(bands.values())


def _story_width(cells: Sequence[MapCell]) -> float:
    return min(max(text_width(story, _TYPE) for story in {cell.story for cell in cells}), _LONGEST_NAME) + 4


def _cell_width(band: Sequence[MapCell]) -> float:
    gaps = _GAP * len({cell.kind for cell in band})
    return min(_WIDEST_CELL, (WIDTH - _story_width(band) - gaps) / len(_columns(band)))


def _name_height(band: Sequence[MapCell]) -> float:
    """Names that are wider than a column stand on end."""
    widest = max(text_width(name, _TYPE) for _, name in _columns(band))
    return _TYPE if widest < _cell_width(band) - 1 else min(widest, _LONGEST_NAME) + 0.1


def _row_height(band: Sequence[MapCell]) -> float:
    return max(7.4, min(9.4, 480 / len({cell.story for cell in band})))


def _band_height(band: Sequence[MapCell]) -> float:
    return 14 + _name_height(band) + _row_height(band) * len({cell.story for cell in band}) + _GAP


def _grid(grid: MemberGrid) -> tuple[list[str], float]:
    elements: list[str] = []
    top = 0.0
    for band in _bands(grid.cells):
        elements += _band(band, grid.stories, top)
        top += _band_height(band)
    return elements, top


def _band(band: Sequence[MapCell], stories: Sequence[str], top: float) -> Iterator[str]:
    columns, wide, high, names = _columns(band), _cell_width(band), _row_height(band), _name_height(band)
    kinds, present = list(dict.fromkeys(kind for kind, _ in columns)), {cell.story for cell in band}
    left = (WIDTH + _story_width(band) - wide * len(columns) - _GAP * (len(kinds) - 1)) / 2
    lefts = {column: left + wide * n + _GAP * kinds.index(column[0]) for n, column in enumerate(columns)}
    body = top + 14 + names
    tops = {story: body + high * n for n, story in enumerate(story for story in stories[::-1] if story in present)}
    for kind in kinds:
        yield svg_text(kind, min(x for column, x in lefts.items() if column[0] == kind), top + 8, 8, "bold")
    for (_, name), x in lefts.items():
        if names == _TYPE:
            yield _centered(name, x + wide / 2, body - 2.5)
        else:
            yield svg_text(shorten(name, _LONGEST_NAME, _TYPE), x + wide / 2 + 2, body - 2, _TYPE, "regular", 90)
    for story, y in tops.items():
        yield _story_name(story, left - 3, y + high / 2)
    for cell in band:
        x, y = lefts[cell.kind, cell.name], tops[cell.story]
        text = _centered(cell.text, x + wide / 2, y + high / 2 + 2.3, failing=cell.fails, room=wide - 1)
        yield _linked(cell, _rectangle(x, y, wide, high, _shade(cell)) + text)


def _elevations(subject: MemberElevations, style: NumberStyle) -> tuple[list[str], float]:
    """Both at one scale. A worse member is drawn over a better one, so that none hides behind a sound wall."""
    cells = sorted(subject.cells, key=lambda cell: (cell.fails, cell.ratio))
    views = [[(cell, cell.box[axis]) for cell in cells if cell.box and _shows(cell.box, axis)] for axis in (0, 1)]
    titles = [key for key, view in zip(("maps.along_y", "maps.along_x"), views, strict=True) if view]
    views = [view for view in views if view]
    spans = [(min(box[0] for _, box in view), max(box[2] for _, box in view)) for view in views]
    low, high = subject.levels[0][1], subject.levels[-1][2]
    margin, length = _story_width(cells), sum(right - left for left, right in spans)
    up = min(430.0, max(120.0, 13.0 * len(subject.levels))) / (high - low)
    across = min(3 * up, (WIDTH - margin - 8 * _GAP) / length)
    left, foot = (WIDTH + margin - across * length - 6 * _GAP) / 2, 4 + up * (high - low)
    elements, last = [], float("inf")
    for name, bottom, top in subject.levels:
        if last - (middle := foot - up * ((bottom + top) / 2 - low)) >= _TYPE:
            elements.append(_story_name(name, left - _GAP, last := middle))
    for view, (start, end), key in zip(views, spans, titles, strict=True):
        for cell, (x0, z0, x1, z1) in view:
            x, y, wide, tall = left + across * (x0 - start), foot - up * (z1 - low), across * (x1 - x0), up * (z1 - z0)
            fits = tall >= _TYPE and wide > text_width(cell.text, _TYPE, "bold") + 1
            text = _centered(cell.text, x + wide / 2, y + tall / 2 + 2.3, failing=cell.fails) if fits else ""
            elements.append(_linked(cell, _rectangle(x, y, wide, tall, _shade(cell)) + text))
        elements.append(_centered(style.say(key), left + across * (end - start) / 2, foot + 10))
        left += across * (end - start) + 6 * _GAP
    return elements, foot + 18


def _shows(boxes: tuple[Box, Box], axis: int) -> bool:
    """A member that is seen end on is left to the other view."""
    return boxes[axis][2] - boxes[axis][0] > 0.4 * (boxes[1 - axis][2] - boxes[1 - axis][0])


def _legend(top: float, style: NumberStyle) -> Iterator[str]:
    limits = [style.grouped(f"{min(limit, 1):.2f}") for limit, _ in _SHADES]
    entries = [*((f"≤ {limit}", shade) for limit, (_, shade) in zip(limits, _SHADES, strict=True))]
    entries.append((style.say("maps.fails"), _FAILING))
    x = WIDTH / 2 - 28 * len(entries)
    for text, shade in entries:
        yield _rectangle(x, top + 3, 14, 9, shade) + svg_text(text, x + 17, top + 10.3, 8, "regular")
        x += 56


def _shade(cell: MapCell) -> str:
    return _FAILING if cell.fails else next(shade for limit, shade in _SHADES if round(cell.ratio, 2) <= limit)


def _rectangle(x: float, y: float, width: float, height: float, fill: str) -> str:
    w, h = svg_number(width), svg_number(height)
    path = f"M{svg_number(x)} {svg_number(y)}h{w}v{h}h-{w}z"
    return f'<path d="{path}" fill="{fill}" stroke="{_RULE}" stroke-width="0.3"/>'


def _centered(text: str, x: float, y: float, *, failing: bool = False, room: float = WIDTH) -> str:
    face = "bold" if failing else "regular"
    size = _TYPE * min(1, room / max(text_width(text, _TYPE, face), 1))
    return svg_text(text, x - text_width(text, size, face) / 2, y, size, face, color="#ffffff" * failing)


def _story_name(story: str, right: float, middle: float) -> str:
    name = shorten(story, _LONGEST_NAME, _TYPE)
    return svg_text(name, right - text_width(name, _TYPE), middle + 2.3, _TYPE, "regular")


def _linked(cell: MapCell, shapes: str) -> str:
    title = escape(plain(f"{cell.story}/{cell.name}: {cell.text}"))
    return f'<a href="#{cell.anchor}" data-member="{cell.member}"><title>{title}</title>{shapes}</a>'
