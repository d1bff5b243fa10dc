"""Has Typst set everything that is stamped on the pages."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from calcpkg.errors import InputError
from calcpkg.export.typesetting import PREAMBLE, confined_compiler, needs_system_fonts, queried
from calcpkg.export.typst_math import literal

_MANY_PAGES = 120  # a shorter report is set in two halves
_FEW_PAGES = 12  # Typst keeps the work of its last several calls, so a long report takes small ones

_PLACE = """#let flat(e) = block(width: 9999pt, {
  set text(top-edge: "baseline", bottom-edge: "baseline"); set par(leading: 9999pt); e })
#let p(x, y, e) = place(dx: x * 1pt, dy: y * 1pt, flat(e))
#let z(x, y, k, e) = p(x, y, scale(k * 100%, origin: top + left, flat(e)))
#let t(x, y, size, fill, words) = place(dx: (x - 200) * 1pt, dy: y * 1pt, box(width: 200pt,
  align(right, text(size: size * 1pt, fill: fill, top-edge: "baseline", bottom-edge: "baseline", words))))
#let g(x, y, w, h, svg) = place(dx: x * 1pt, dy: y * 1pt,
  image(bytes(svg), format: "svg", width: w * 1pt, height: h * 1pt))
"""


def measure_paragraphs(paragraphs: Iterable[str], styles: str) -> dict[str, float]:
    """The height of each, given as a call of one of the Typst functions in `styles`."""
    if not (distinct := list(dict.fromkeys(paragraphs))):
        return {}
    heights = queried(styles, f"({','.join(distinct)},).map(one => measure(one).height.pt())", system_fonts=True)
    return dict(zip(distinct, heights, strict=True))


def place_formula(formula: str, x: float, y: float, scale: float) -> str:
    """With its baseline starting at x, y. A formula that fits within the leading adds no height to its line."""
    if abs(scale - 1) < 1e-3:
        return f"#p({x:.2f},{y:.2f},${formula}$)"
    return f"#z({x:.2f},{y:.2f},{scale:.4f},${formula}$)"


def place_paragraph(paragraph: str, x: float, y: float) -> str:
    return f"#place(dx:{x:.2f}pt,dy:{y:.2f}pt,{paragraph})"


def place_text(text: str, right: float, baseline: float, height: float, *, gray: bool) -> str:
    """`height` is that of a digit, 0.7 em."""
    return f"#t({right:.2f},{baseline:.2f},{height / 0.7:.2f},{'rgb(85,91,102)' if gray else 'black'},{literal(text)})"


def place_svg(svg: str, x: float, y: float, width: float, height: float) -> str:
    return f"#g({x:.3f},{y:.3f},{width:.3f},{height:.3f},{literal(svg)})"


def overlays(pages: Sequence[tuple[float, float, Sequence[str]]], styles: str) -> list[bytes]:
    """PDFs that together have a page for each width, height and list of placed things."""
    size = max(-(-len(pages) // 2), _FEW_PAGES) if len(pages) <= _MANY_PAGES else _FEW_PAGES
    batches = [pages[start : start + size] for start in range(0, len(pages), size)]
    with ThreadPoolExecutor(2) as threads:  # Typst works without Python's lock
        return list(threads.map(partial(_overlay, styles), batches))


def _overlay(styles: str, pages: Sequence[tuple[float, float, Sequence[str]]]) -> bytes:
    body = "".join(
        f"#page(width:{width:.3f}pt,height:{height:.3f}pt,margin:0pt,fill:none)[{''.join(placed)}]\n"
        for width, height, placed in pages
    )
    source = PREAMBLE + _PLACE + styles + body
    try:
        with confined_compiler({"main.typ": source.encode()}, system_fonts=needs_system_fonts(source)) as compiler:
            pdf = compiler.compile(format="pdf", pdf_tags=False, timestamp=0)
    except RuntimeError as error:
        raise InputError(f"a figure or formula cannot be typeset: {str(error).splitlines()[0]}") from None
    assert isinstance(pdf, bytes)
    return pdf
