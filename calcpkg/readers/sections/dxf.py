"""Sections drawn in DXF: closed outlines are concrete, outlines inside them are openings, and circles are bars."""

import io
import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from calcpkg.codes.bars import INCH_BARS
from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.sections.description import Description
from calcpkg.section.materials import Array
from calcpkg.section.shapes import circle_outline
from calcpkg.section.validation import MAX_BARS, MAX_OUTLINES, MAX_VERTICES
from calcpkg.units.registry import parse_unit

MAX_ENTITIES = 200_000  # with blocks exploded
MAX_NESTING = 16

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_CURVES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "ELLIPSE", "SPLINE")
_LETTERING = ("TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "ATTDEF", "POINT", "HATCH", "VIEWPORT")
_LARGEST_BAR = 0.061  # m. A larger circle is a column's outline or a duct.


def read_dxf(data: bytes, name: str, unit: str | None, layers: tuple[str, ...]) -> Description:
    """`unit` replaces the drawing's own. Without `layers`, all that are turned on are read."""
    source = Source(name)
    try:
        drawing = _open(data)
        unit = unit or _UNITS.get(drawing.header.get("$INSUNITS", 0))
        curves, circles, left_out = _collect(drawing, layers)
    except InputError as error:
        raise error.at(source) from None
    except Exception as error:  # ezdxf raises many kinds on a broken file
        raise InputError(f"this is not a DXF drawing that can be read: {str(error)[:200]}", source) from None
    if unit is None:
        raise InputError("the drawing does not state its unit of length", source, 'set length_unit="mm" or "in"')
    meters = parse_unit(unit).size
    rings = [circle_outline(2 * r) + np.array([x, y]) for x, y, r in circles if 2 * r * meters > _LARGEST_BAR]
    bars = [[x, y, _bar_size(2 * r, meters)] for x, y, r in circles if 2 * r * meters <= _LARGEST_BAR]
    ducts = len(rings)
    closed, open_ends = _closed(curves)
    solids, openings = _nested([*closed, *rings], source)
    notices = [Notice(f"left out: {count} of {what}", source) for what, count in sorted(left_out.items())]
    if open_ends:
        x, y = open_ends[0]
        message = f"a line ends at ({x:.8g}, {y:.8g}) and closes no outline"
        raise InputError(message, source, 'close it, or name the layers of the concrete and the bars: layers="A, B"')
    if not solids:
        raise InputError("the drawing has no closed outline", source)
    if ducts and openings:
        notices.append(Notice(f"{ducts} circle(s) too large for a bar are taken as outlines or openings", source))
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


def _collect(drawing: Drawing, layers: tuple[str, ...]) -> tuple[list[Array], list[Any], Counter[str]]:
    """The curves as points, the circles as x, y and radius, and a count of what is neither."""
    hidden = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    wanted, seen = {layer.casefold() for layer in layers}, set[str]()
    curves, circles, left_out, vertices = [], [], Counter[str](), 0
    for entity, layer in _exploded(drawing.modelspace(), "0", 0, [0]):
        kind = entity.dxftype()
        seen.add(layer.casefold())
        if (wanted and layer.casefold() not in wanted) or kind in _LETTERING:
            continue
        if not wanted and layer.casefold() in hidden:
            left_out[f"layer {layer}, which is turned off"] += 1
        elif circle := _circle(entity):
            circles.append(circle)
        elif kind in _CURVES:
            curves.append(_points(entity))
            vertices += len(curves[-1])
        else:
            left_out[f"type {kind}"] += 1
        if vertices > 4 * MAX_VERTICES or len(circles) > MAX_BARS:
            raise InputError(f"the drawing has more than the limit of {MAX_VERTICES:,} vertices or {MAX_BARS:,} bars")
    for layer in layers:
        if layer.casefold() not in seen:
            raise InputError(
                f"the drawing has nothing on layer {layer}", hint=f"its layers are {', '.join(sorted(seen))}"
            )
    return curves, circles, left_out


def _exploded(entities: Iterable[Any], outer_layer: str, depth: int, count: list[int]) -> Iterator[tuple[Any, str]]:
    """Each entity with its layer. In a block, layer 0 stands for that of the reference."""
    for entity in entities:
        count[0] += getattr(entity, "mcount", 1)
        if count[0] > MAX_ENTITIES or depth > MAX_NESTING:
            raise InputError(f"the drawing has more than {MAX_ENTITIES:,} entities, or blocks over {MAX_NESTING} deep")
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        layer = outer_layer if layer == "0" else layer
        if entity.dxftype() == "INSERT":
            for single in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _exploded(single.virtual_entities(), layer, depth + 1, count)
        else:
            yield entity, layer


def _circle(entity: Any) -> tuple[float, float, float] | None:
    """A circle, or the two half circles that AutoCAD's DONUT draws."""
    if entity.dxftype() == "CIRCLE":
        center = entity.ocs().to_wcs(entity.dxf.center)
        return center.x, center.y, abs(entity.dxf.radius)
    if entity.dxftype() == "LWPOLYLINE" and entity.closed and len(entity) == 2:
        (_, _, width, _, first), (*_, second) = entity.get_points()
        if abs(abs(first + second) - 2) < 1e-6:
            start, end = entity.vertices_in_wcs()
            outside = start.distance(end) + (entity.dxf.const_width or width)
            return (start.x + end.x) / 2, (start.y + end.y) / 2, outside / 2
    return None


def _points(entity: Any) -> Array:
    path = paths.make_path(entity)
    size = float(np.ptp([(v.x, v.y) for v in path.control_vertices()] or [(0, 0)], axis=0).max())
    if not math.isfinite(size):
        raise InputError(f"a {entity.dxftype()} has a coordinate that is not a number")
    return np.array([(v.x, v.y) for v in path.flattening(max(size, 1e-9) * 1e-4)]).reshape(-1, 2)


def _closed(curves: list[Array]) -> tuple[list[Array], list[Array]]:
    """Rings, with loose lines and arcs joined end to end; and an end of each chain that does not close."""
    curves = [curve for curve in curves if len(curve) > 1 and np.ptp(curve, axis=0).any()]
    if not curves:
        return [], []
    snap = 1e-6 * float(np.ptp(np.concatenate(curves), axis=0).max())
    rings = [curve[:-1] for curve in curves if math.dist(curve[0], curve[-1]) <= snap]
    loose = [curve for curve in curves if math.dist(curve[0], curve[-1]) > snap]
    if not loose:
        return rings, []
    ends = np.array([curve[index] for curve in loose for index in (0, -1)])
    near, other = shapely.STRtree(shapely.points(ends)).query(shapely.points(ends), "dwithin", snap)
    first = np.arange(len(ends))
    np.minimum.at(first, near, other)
    for index, curve in enumerate(loose):
        curve[[0, -1]] = ends[first[2 * index : 2 * index + 2]]
    chains = shapely.get_parts(shapely.line_merge(shapely.MultiLineString([curve.tolist() for curve in loose])))
    rings += [shapely.get_coordinates(chain)[:-1] for chain in chains if chain.is_closed]
    return rings, [shapely.get_coordinates(chain)[0] for chain in chains if not chain.is_closed]


def _nested(rings: list[Array], source: Source) -> tuple[list[Any], list[Any]]:
    """An outline that lies inside another is an opening. The engine refuses any that overlap otherwise."""
    if len(rings) > MAX_OUTLINES:
        raise InputError(f"the drawing has {len(rings):,} outlines, and the limit is {MAX_OUTLINES}", source)
    polygons = [shapely.make_valid(shapely.Polygon(ring if len(ring) > 2 else None)) for ring in rings]
    inside = [any(other.area > own.area and other.covers(own) for other in polygons) for own in polygons]
    return (
        [ring.tolist() for ring, hole in zip(rings, inside, strict=True) if not hole],
        [ring.tolist() for ring, hole in zip(rings, inside, strict=True) if hole],
    )


def _bar_size(diameter: float, meters: float) -> Any:
    """A circle of a standard inch bar's diameter is that bar. Any other has its own area."""
    for bar in INCH_BARS.values():
        if meters in (0.0254, 0.3048) and abs(diameter * meters / bar.diameter - 1) < 0.003:
            return bar
    return math.pi * diameter**2 / 4
