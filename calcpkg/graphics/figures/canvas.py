"""A matplotlib backend that writes lean SVG.

matplotlib's own SVG has ids and a style sheet that clash within one page, and a <use> for each marker and letter,
which WeasyPrint draws slowly. This one has only <path> and <text>, and does its clipping itself.
"""

from typing import Any

import numpy as np
from matplotlib.backend_bases import FigureCanvasBase, GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from calcpkg.graphics.lettering import svg_number, svg_text, text_width
from calcpkg.graphics.picture import svg_document

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


class Canvas(FigureCanvasBase):
    """The figure must be at 72 dpi, so that a pixel is a point."""

    def __init__(self, figure: Figure) -> None:
        super().__init__(figure)
        self._renderer = _Renderer(figure)

    def get_renderer(self) -> RendererBase:
        return self._renderer

    def svg(self) -> str:
        self._renderer.elements.clear()
        self.figure.draw(self._renderer)
        width, height = self._renderer.get_canvas_width_height()
        return svg_document(self._renderer.elements, width, height, "STIXGeneral, serif")


class _Renderer(RendererBase):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure
        self.elements: list[str] = []

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._figure.bbox.width, self._figure.bbox.height

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return text_width(s, size, _face(prop)), 0.94 * size, 0.22 * size

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        self.elements.append(svg_text(s, x, y, prop.get_size_in_points(), _face(prop), angle, to_hex(gc.get_rgb())))

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        path = transform.transform_path(path)
        window = gc.get_clip_rectangle()
        filled = rgbFace is not None and to_hex(rgbFace, keep_alpha=True)[7:] != "00"
        if window is not None and filled and window.padded(1).count_contains(path.vertices) < len(path):
            path = path.clip_to_bbox(window.padded(0.2))
        clip = None if window is None or filled else tuple(window.extents)
        self._add(self._data(path, clip, simplify=path.should_simplify and not filled), gc, rgbFace if filled else None)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        points = trans.transform(path.vertices)
        if len(points) == 1 and not points.any():  # matplotlib sends a collection of one polygon as a marker at (0, 0)
            return self.draw_path(gc, marker_path, marker_trans, rgbFace)
        points = points[np.isfinite(points).all(axis=1)]
        if (window := gc.get_clip_rectangle()) is not None:
            window = window.padded(0.5)
            points = points[((points >= window.min) & (points <= window.max)).all(axis=1)]
        # Markers within half a point of each other look like one, and an export has thousands of them.
        _, first = np.unique(np.round(points * 2), axis=0, return_index=True)
        shape = _relative(marker_trans.transform_path(marker_path))
        height = self._figure.bbox.height
        data = "".join(f"M{svg_number(x)} {svg_number(height - y)}{shape}" for x, y in points[np.sort(first)].tolist())
        return self._add(data, gc, rgbFace)

    def _data(self, path: Path, clip: Any, *, simplify: bool) -> str:
        height = self._figure.bbox.height
        pieces = []
        for vertices, code in path.iter_segments(Affine2D(), clip=clip, simplify=simplify):
            pairs = " ".join(f"{svg_number(x)} {svg_number(height - y)}" for x, y in vertices.reshape(-1, 2).tolist())
            pieces.append("Z" if code == Path.CLOSEPOLY else _COMMANDS[code] + pairs)
        return "".join(pieces)

    def _add(self, data: str, gc: GraphicsContextBase, fill: Any) -> None:
        stroke = _paint("stroke", gc.get_rgb(), gc) if gc.get_linewidth() else ""
        paint = "" if fill is None else _paint("fill", fill, gc)
        if not data or not (stroke or paint):
            return
        if stroke:
            stroke += f' stroke-width="{svg_number(gc.get_linewidth())}"'
            if (dashes := gc.get_dashes()[1]) is not None:
                stroke += f' stroke-dasharray="{" ".join(svg_number(dash) for dash in np.ravel(dashes).tolist())}"'
            if gc.get_capstyle() != "butt":
                stroke += f' stroke-linecap="{"round" if gc.get_capstyle() == "round" else "square"}"'
        paint = paint or ' fill="none"'
        self.elements.append(f'<path d="{data}"{paint}{stroke}/>')


def _relative(marker: Path) -> str:
    """A marker's outline as moves from its center."""
    pieces = []
    here = start = np.zeros(2)
    for vertices, code in marker.iter_segments(simplify=False):
        if code == Path.CLOSEPOLY:
            pieces.append("z")
            here = start
            continue
        points = np.round(vertices.reshape(-1, 2), 2)
        pieces.append(_COMMANDS[code].lower() + " ".join(f"{svg_number(x)} {svg_number(-y)}" for x, y in points - here))
        here = points[-1]
        start = here if code == Path.MOVETO else start
    return "".join(pieces)


def _paint(attribute: str, color: Any, gc: GraphicsContextBase) -> str:
    opacity = gc.get_alpha() if gc.get_forced_alpha() else color[3] if len(color) > 3 else 1.0
    if not opacity:
        return ""
    return f' {attribute}="{to_hex(color[:3])}"' + (
        f' {attribute}-opacity="{svg_number(opacity)}"' if opacity < 1 else ""
    )


def _face(font: FontProperties) -> str:
    bold = font.get_weight() in ("bold", "semibold", 600, 700)
    return " ".join(["bold"] * bold + ["italic"] * (font.get_style() != "normal")) or "regular"
