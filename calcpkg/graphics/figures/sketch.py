"""A sketch: the shapes of its block, drawn in order and in proportion."""

import math
from dataclasses import replace

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.dimensions import dimension_along
from calcpkg.graphics.drafting.shapes import BLACK, LIGHT, MEDIUM, Box, Point, around, grown, size_of, step, union
from calcpkg.graphics.drafting.svg import view_picture
from calcpkg.graphics.drafting.symbols import arrow
from calcpkg.graphics.drafting.view import View, figure_view
from calcpkg.graphics.lettering import symbol
from calcpkg.graphics.options import units_of
from calcpkg.graphics.picture import Picture
from calcpkg.language.context import Context
from calcpkg.library.sketches import SketchShape
from calcpkg.units.formats import NumberStyle, format_quantity

MAX_SHAPES = 300
_WIDTH, _HEIGHT = 320, 220  # points, without the lettering
_LONGEST_TEXT = 220  # points
_FILLS = {"none": None, "light": LIGHT, "gray": MEDIUM, "black": BLACK}


def sketch(*, context: Context, **shapes: SketchShape) -> Picture:
    """Every line is a shape. Its name serves only to tell it from the others."""
    if not 1 <= len(shapes) <= MAX_SHAPES:
        raise InputError(f"a sketch has 1 to {MAX_SHAPES} shapes", hint="write wall = rectangle([0, 0], [t, h])")
    units = units_of(context)
    scaled = [_scaled(shape, units.per_meter) for shape in shapes.values()]
    box = union(map(_box, scaled))
    if not any(size_of(box)):
        raise InputError("a sketch needs a shape that has a size")
    view = figure_view(units, box, _WIDTH, _HEIGHT)
    # Dimensions come last, as their figures keep clear of the lettering that is there.
    for shape in sorted(scaled, key=lambda shape: shape.form == "dimension"):
        _draw(view, shape, view.name(_words(shape, context.style), _LONGEST_TEXT))
    return view_picture(view, f"Sketch of {', '.join(name.replace('_', ' ') for name in shapes)}.")


def _scaled(shape: SketchShape, factor: float) -> SketchShape:
    return replace(shape, points=tuple((x * factor, y * factor) for x, y in shape.points), size=shape.size * factor)


def _box(shape: SketchShape) -> Box:
    return grown(around(shape.points), shape.size / 2 if shape.form == "circle" else 0)


def _words(shape: SketchShape, style: NumberStyle) -> str:
    is_prose = shape.form == "label" and shape.value is None
    name = shape.text if is_prose or not shape.text or " " in shape.text else symbol(shape.text)
    return " = ".join(filter(None, (name, format_quantity(shape.value, style) if shape.value else "")))


def _draw(view: View, shape: SketchShape, words: str) -> None:
    first, last = shape.points[0], shape.points[-1]
    match shape.form:
        case "line":
            view.line(shape.points, "CONCRETE-HIDDEN" if shape.dashed else "SLAB")
        case "polygon":
            view.polygon(shape.points, "SLAB", _FILLS[shape.fill])
        case "circle":
            view.circle(first, shape.size / 2, "SLAB", _FILLS[shape.fill])
        case "label":
            view.text(first, words)
        case "arrow":
            arrow(view, first, last)
            away = _direction(last, first)
            sideways = math.cos(math.radians(away))
            view.text(step(first, away, (7 - 4 * abs(sideways)) * view.pt), words, align=(1 - round(sideways)) / 2)
        case "dimension":
            _dimension(view, first, last, shape.size, words)


def _dimension(view: View, start: Point, end: Point, offset: float, name: str) -> None:
    """Its figures read from below or from the right, whichever way it was given."""
    angle, length = _direction(start, end), math.dist(start, end)
    way = 1 if -90 + 1e-6 < angle <= 90 + 1e-6 else -1
    origin, upright = (start, angle) if way > 0 else (end, _direction(end, start))
    wording = {(0.0, length): f"{name} = <>"} if name else {}
    dimension_along(view, origin, upright, [0.0, length], edge=0.0, way=way, start=way * offset, wording=wording)


def _direction(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
