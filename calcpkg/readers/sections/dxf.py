"""Sections drawn in DXF: closed outlines are concrete, outlines inside them are openings, and circles are bars."""

import io
import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from calcpkg.codes.bars import INCH_BARS
from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.sections.description import Description
from calcpkg.readers.sections.outlines import Circle, as_circle, closed_rings, nested, refuse_strays
from calcpkg.section.materials import Array
from calcpkg.section.shapes import circle_outline
from calcpkg.section.validation import MAX_BARS, MAX_VERTICES
from calcpkg.units.registry import parse_unit

MAX_ENTITIES = 200_000  # with blocks exploded
MAX_NESTING = 16

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_CURVES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "ELLIPSE", "SPLINE")
_LETTERING = ("TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "ATTDEF", "POINT", "HATCH", "VIEWPORT")
_FARTHEST = 1e15  # in any unit
_LARGEST_BAR = 0.061  # m. A larger circle is a column's outline or a duct.
_LARGEST_USUAL_BAR = 0.041  # m. A larger circle may well be a sleeve, unless it has the size of a #14 or #18.


def read_dxf(data: bytes, name: str, unit: str | None, layers: tuple[str, ...]) -> Description:
    """`unit` replaces the drawing's own. Without `layers`, all that are turned on are read."""
    try:
        return _read(data, Source(name), unit, layers)
    except InputError as error:
        raise error.at(Source(name)) from None


def _read(data: bytes, source: Source, unit: str | None, layers: tuple[str, ...]) -> Description:
    try:
        drawing = _open(data)
        unit = unit or _UNITS.get(drawing.header.get("$INSUNITS", 0))
        curves, circles, left_out, seen = _collect(drawing, layers)
    except InputError:
        raise
    except Exception as error:  # ezdxf raises many kinds on a broken file
        raise InputError(f"this is not a DXF drawing that can be read: {str(error)[:200]}") from None
    if unit is None:
        raise InputError("the drawing does not state its unit of length", hint='set length_unit="mm" or "in"')
    meters = parse_unit(unit).size
    largest = _LARGEST_BAR / meters / 2
    hint = f'name the layers of the concrete and the bars, as in layers="A, B"; the drawing has {", ".join(seen)}'
    closed, open_ends = closed_rings(curves)
    if open_ends:
        x, y = open_ends[0]
        raise InputError(f"a line ends at ({x:.8g}, {y:.8g}) and closes no outline", hint=f"close it, or {hint}")
    ducts = [circle_outline(2 * r) + np.array([x, y]) for x, y, r in circles if r > largest]
    small, rings = [circle for circle in circles if circle[2] <= largest], []
    for ring in closed:
        if (circle := as_circle(ring)) and circle[2] <= largest:
            small.append(circle)
        else:
            rings.append(ring)
    solids, openings = nested([*rings, *ducts])
    if not solids:
        raise InputError("the drawing has no closed outline", hint=f"it is read in {unit}")
    refuse_strays(solids, openings, small, hint)
    bars = [[x, y, _bar_size(2 * r, meters)] for x, y, r in small]
    notices = [Notice(f"left out: {count} of {what}", source) for what, count in sorted(left_out.items())]
    if ducts and openings:
        notices.append(Notice(f"{len(ducts)} circle(s) too large for a bar are taken as outlines or openings", source))
    if large := [(x, y, 2 * r) for x, y, r in small if _may_be_sleeve(2 * r * meters)]:
        first = "the first at ({:.8g}, {:.8g}) is {:.4g}".format(*large[0])
        notices.append(
            Notice(f"{len(large)} large circle(s) count as bars, not sleeves; {first} {unit} across", source)
        )
    found = f"the drawing has {len(solids)} outline(s) and {len(openings)} opening(s) in {unit}"
    materials = f'{found}, but no materials: give them with --set f_c="5 ksi" --set f_y="60 ksi" --set code=318-19'
    hints = dict.fromkeys(("code", "f_c", "f_y"), f"{materials}, or as keywords of section(...)")
    hints["bars"] = f"{found}; draw each bar as a circle of its diameter"
    values = {"length_unit": unit, "solids": solids, "openings": openings, "bars": bars}
    return Description(values, lambda *path: source, tuple(notices), hints=hints)


def _open(data: bytes) -> Drawing:
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    if data.startswith(b"AC10"):
        raise InputError("this is a DWG drawing", hint="save it as DXF")
    if b"EOF" not in data[-4096:]:  # recovery would quietly give what there is of it
        raise InputError("this is not a whole DXF drawing: it does not end with EOF")
    drawing, audit = recover.read(io.BytesIO(data))
    if audit.has_errors:
        raise InputError(f"the drawing is damaged: {audit.errors[0].message[:200]}")
    return drawing


def _collect(drawing: Drawing, layers: tuple[str, ...]) -> tuple[list[Array], list[Circle], Counter[str], list[str]]:
    """The curves as points, the circles, a count of what is neither, and the layers that have anything."""
    hidden = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    wanted, seen = {layer.casefold() for layer in layers}, dict[str, str]()
    frozen = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_frozen()} - wanted
    curves, circles, left_out, vertices = [], [], Counter[str](), 0
    for entity, layer in _exploded(drawing.modelspace(), "0", 0, [0], frozen):
        kind = entity.dxftype()
        seen.setdefault(layer.casefold(), layer)
        if (wanted and layer.casefold() not in wanted) or kind in _LETTERING:
            continue
        if not wanted and layer.casefold() in hidden:
            left_out[f"layer {layer}, which is turned off"] += 1
        elif kind == "INSERT":
            left_out[f"block {entity.dxf.name}, which is in another file"] += 1
        elif circle := _circle(entity):
            if not all(abs(number) < _FARTHEST for number in circle):
                raise InputError(f"a {kind} has a size or a coordinate that is not a number, or is too large")
            circles.append(circle)
        elif kind in _CURVES:
            curves.append(_points(entity))
            vertices += len(curves[-1]) if as_circle(curves[-1]) is None else 0
        else:
            left_out[f"type {kind}"] += 1
        if vertices > 4 * MAX_VERTICES or max(len(circles), len(curves)) > MAX_BARS:
            raise InputError(f"the drawing has more than the limit of {MAX_VERTICES:,} vertices or {MAX_BARS:,} bars")
    names = sorted(seen.values())
    for layer in layers:
        if layer.casefold() not in seen:
            raise InputError(f"the drawing has nothing on layer {layer}", hint=f"its layers are {', '.join(names)}")
    return curves, circles, left_out, names


def _exploded(
    entities: Iterable[Any], outer_layer: str, depth: int, count: list[int], frozen: set[str]
) -> Iterator[tuple[Any, str]]:
    """Each entity with its layer. In a block, layer 0 stands for that of the reference.

    A reference stays whole if its block is in another file, or if its layer is frozen, which hides all of the block.
    """
    for entity in entities:
        count[0] += getattr(entity, "mcount", 1)
        if count[0] > MAX_ENTITIES or depth > MAX_NESTING:
            raise InputError(f"the drawing has more than {MAX_ENTITIES:,} entities, or blocks over {MAX_NESTING} deep")
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:  # the other states of a dynamic block
            continue
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        layer = outer_layer if layer == "0" else layer
        if entity.dxftype() == "INSERT" and not entity.is_xref() and layer.casefold() not in frozen:
            for single in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _exploded(single.virtual_entities(), layer, depth + 1, count, frozen)
        else:
            yield entity, layer


def _circle(entity: Any) -> Circle | None:
    """A circle, or the two half circles that AutoCAD's DONUT draws."""
    kind = entity.dxftype()
    if kind == "CIRCLE":
        center = entity.ocs().to_wcs(entity.dxf.center)
        return center.x, center.y, abs(entity.dxf.radius)
    if kind not in ("LWPOLYLINE", "POLYLINE") or not entity.is_closed or len(entity) != 2:
        return None
    if kind == "LWPOLYLINE":
        halves, width = entity.get_points("xysb"), entity.dxf.const_width
    else:
        halves, width = [vertex.format("xysb") for vertex in entity.vertices], entity.dxf.default_start_width
    if abs(abs(halves[0][3] + halves[1][3]) - 2) > 1e-6:
        return None
    start, end = (entity.ocs().to_wcs((x, y, 0)) for x, y, *_ in halves)
    return (start.x + end.x) / 2, (start.y + end.y) / 2, (start.distance(end) + (width or halves[0][2])) / 2


def _points(entity: Any) -> Array:
    path = paths.make_path(entity)
    size = float(np.ptp([(v.x, v.y) for v in path.control_vertices()] or [(0, 0)], axis=0).max())
    if not math.isfinite(size):
        raise InputError(f"a {entity.dxftype()} has a coordinate that is not a number")
    return np.array([(v.x, v.y) for v in path.flattening(max(size, 1e-9) * 1e-4)]).reshape(-1, 2)


def _may_be_sleeve(diameter: float) -> bool:
    return diameter > _LARGEST_USUAL_BAR and all(abs(diameter / bar.diameter - 1) > 0.01 for bar in INCH_BARS.values())


def _bar_size(diameter: float, meters: float) -> Any:
    """A circle of a standard inch bar's diameter is that bar. Any other has its own area."""
    for bar in INCH_BARS.values():
        if meters in (0.0254, 0.3048) and abs(diameter * meters / bar.diameter - 1) < 0.003:
            return bar
    return math.pi * diameter**2 / 4
