"""A footing in plan, with what stands on it."""

from calcpkg.graphics.drafting.shapes import DARK, Box
from calcpkg.graphics.drafting.view import View
from calcpkg.graphics.plans.core import outlines
from calcpkg.structure.footings import Footprint
from calcpkg.structure.legs import Point


def draw_footprint(view: View, footprint: Footprint, origin: Point = (0, 0)) -> Box:
    """Returns the box around it. `origin` is the footing's center, in meters."""

    def placed(point: Point) -> Point:
        return (point[0] + origin[0]) * view.units.per_meter, (point[1] + origin[1]) * view.units.per_meter

    for part in footprint.parts:
        view.polygon(map(placed, part), "SHADING", DARK)
        xs, ys = zip(*map(placed, part), strict=True)
        view.solids.append((min(xs), min(ys), max(xs), max(ys)))
    for ring in (ring for polygon in outlines(footprint.shape) for ring in polygon):
        view.polygon(map(placed, ring), "COLUMNS")
    return *placed(footprint.box[:2]), *placed(footprint.box[2:])
