"""The contact area and the soil's pressures under a footing."""

import numpy as np

from calcpkg.analysis.soil_pressure import Array, clipped, contact_shares, heights, pressure_planes, rectangle
from calcpkg.errors import InputError
from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.shapes import BLACK, Box, Point
from calcpkg.graphics.drafting.svg import view_picture
from calcpkg.graphics.drafting.view import View, figure_view
from calcpkg.graphics.options import units_of
from calcpkg.graphics.picture import Picture
from calcpkg.graphics.plans.footing import draw_footprint
from calcpkg.language.context import Context
from calcpkg.language.functions import common_shape
from calcpkg.language.kinds import Forces, Length, Moments, Numbers, Texts
from calcpkg.language.values import Value, cells
from calcpkg.library.foundations.concrete import LoadingValue
from calcpkg.units.registry import parse_unit

_BANDS = 4  # of pressure, each darker than the last
_KSF = parse_unit("ksf").size  # Pa


def soil_pressure(
    L_x: Length,
    L_y: Length,
    N: Forces,
    M_x: Moments,
    M_y: Moments,
    ratio: Numbers | None = None,
    case: Texts | None = None,
    loading: Value = None,
    *,
    context: Context,
) -> Picture:
    """Of several loads, the one with the greatest `ratio`, or else with the greatest pressure."""
    size, units = np.array([L_x.si, L_y.si]), units_of(context)
    if size.min() <= 0:
        raise InputError("L_x and L_y must be more than zero")
    shape = common_shape([N, M_x, M_y, ratio, case])
    loads = np.column_stack([np.broadcast_to(cells(one), shape).ravel() for one in (N, M_y, M_x)])
    planes, corners = pressure_planes(loads, size), rectangle(size)
    pressures = heights(planes, corners).clip(0)
    row = int((pressures.max(axis=1) if ratio is None else np.broadcast_to(cells(ratio), shape).ravel()).argmax())
    plane, peak = planes[row], pressures[row].max()
    x, y = (size * units.per_meter / 2).tolist()
    view = figure_view(units, box := (-x, -y, x, y), 300, 190)
    for band in range(_BANDS):
        part = clipped(corners, plane - [peak * band / _BANDS, 0, 0])
        part = part[(np.abs(part) <= size / 2 * (1 + 1e-9)).all(axis=1)]  # the others would show as hairlines
        view.polygon(_points(view, part), "SHADING", 0.95 - 0.06 * band)
    view.rectangle(box, "CONCRETE")
    for footprint in loading.footing.footprints if isinstance(loading, LoadingValue) else ():
        draw_footprint(view, footprint)
    if loads[row, 0] > 0:
        at = (loads[row, 1:] / loads[row, 0]).clip(-size / 2, size / 2)
        view.circle(_points(view, at[None])[0], 2.5 * view.pt, "NOTES", BLACK)
    labels = [f"{one / 1e3:.0f} kPa" if units.metric else f"{one / _KSF:.2f} ksf" for one in pressures[row]]
    for (a, b), label in zip(_points(view, corners), labels, strict=True):
        view.text((a - (3 if a > 0 else -3) * view.pt, b - (8 if b > 0 else -8) * view.pt), label, align=float(a > 0))
    summary = (
        f"{contact_shares(plane, size):.0%} of the base bears. Darker is a higher pressure; the dot is the resultant."
    )
    name = "" if case is None else str(np.broadcast_to(cells(case), shape).ravel()[row])
    _annotate(view, box, [view.name(name, 400), summary])
    return view_picture(view, f"Plan of a footing, with corner pressures of {', '.join(labels)}. {summary}")


def _points(view: View, polygon: Array) -> list[Point]:
    return [(x, y) for x, y in (polygon * view.units.per_meter).tolist()]


def _annotate(view: View, box: Box, lines: list[str]) -> None:
    """+x is to the right and +y is up."""
    dimension(view, "top", [box], box[::2])
    dimension(view, "left", [box], box[1::2])
    for index, line in enumerate(filter(None, lines)):
        view.text((0, box[1] - (16 + 11 * index) * view.pt), line)
