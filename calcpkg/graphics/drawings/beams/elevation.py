"""A beam in elevation, between stubs of its piers, about its center."""

import math

import numpy as np

from calcpkg.graphics.drafting.bends import bent_bar
from calcpkg.graphics.drafting.callouts import label
from calcpkg.graphics.drafting.dimensions import dimension, dimension_along, dimension_angle
from calcpkg.graphics.drafting.notes import note
from calcpkg.graphics.drafting.shapes import BLACK, Box, Path, Point, step
from calcpkg.graphics.drafting.symbols import break_line, cut_mark
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.beams.cage import group_places
from calcpkg.graphics.drawings.beams.sections import cut_cage, cut_station
from calcpkg.structure.bars import Bar
from calcpkg.structure.reinforced_beams import Diagonals, ReinforcedBeam, TopAndBottomBars

_HOOK = 16  # bar diameters, out to out of a 90° hook


def extent(beam: ReinforcedBeam) -> Point:
    slope = math.radians(beam.main.angle) if isinstance(beam.main, Diagonals) else 0
    return beam.span + 2 * beam.embedment * math.cos(slope), beam.depth


def light_extension(units: Units) -> float:
    """How far the light bars run into each wall."""
    return units.pick(6, 150)


def hoop_stations(beam: ReinforcedBeam, units: Units) -> list[float]:
    """Of the outermost hoops: the first close to each wall, and none farther apart than was checked."""
    end = max(beam.span / 2 - units.pick(2, 50), 0)
    spacing = beam.cages.stirrup_spacing if beam.cages else beam.spacing
    if (middle := middle_length(beam) / 2) and isinstance(beam.main, TopAndBottomBars):
        hinge = _evenly(middle, end, spacing)
        return [*(-at for at in hinge[::-1]), *_evenly(-middle, middle, beam.main.middle_spacing)[1:-1], *hinge]
    return _evenly(-end, end, spacing)


def middle_length(beam: ReinforcedBeam) -> float:
    """Between the hinge zones of a frame beam, if its hoops differ there."""
    if isinstance(beam.main, TopAndBottomBars) and beam.main.middle_spacing != beam.spacing:
        return max(beam.span - 2 * beam.main.hinge_length, 0)
    return 0


def _evenly(first: float, last: float, most: float) -> list[float]:
    return np.linspace(first, last, math.ceil((last - first) / most - 1e-9) + 1).tolist()


def draw_elevation(view: View, beam: ReinforcedBeam, section_number: int) -> None:
    half, top = beam.span / 2, beam.depth / 2
    clear = (-half, -top, half, top)
    outer = cut_cage(beam, view.units)
    levels = sorted({round(y, 9) for (_, y), _ in outer.light})
    reach = half + light_extension(view.units)
    for level in levels:
        view.shapes.append(Path(((-reach, level), (reach, level)), "LONGITUDINAL-BARS", weight=0.45))
    stations = hoop_stations(beam, view.units)
    for at in stations:
        view.line([(at, beam.cover - top), (at, top - beam.cover)], "HOOPS", 0.3)
    if isinstance(beam.main, Diagonals):
        _draw_diagonals(view, beam, beam.main)
    else:
        for level, size in dict.fromkeys((round(y, 9), size) for (_, y), size in outer.main):
            _draw_bar(view, beam, size, (0, level), 0, half + beam.embedment, "LONGITUDINAL-BARS")
    piers = _draw_concrete(view, beam)
    view.solids.append((-reach, -top, reach, top))
    station = cut_station(beam, view.units)
    cut_mark(view, str(section_number), (station, piers[3] + 2 * view.pt), 90, 180)
    view.line([(station, -top - 3 * view.pt), (station, piers[3])], "GRID")
    _dimension(view, beam, clear, piers)
    _note_main_bars(view, beam)
    _note_hoops(view, beam, stations)
    if beam.light_bar and levels:
        tips = [(side * reach, level) for side in (-1, 1) for level in (levels[0], levels[-1])]
        note(
            view, f"{beam.light_bar.name} LONG. BARS,\n{view.units.small(light_extension(view.units))} INTO WALL", tips
        )


def _draw_bar(
    view: View, beam: ReinforcedBeam, size: Bar, middle: Point, angle: float, reach: float, layer: str
) -> None:
    """A bar that runs `reach` each way from its middle. A hook turns toward mid-depth."""
    hooked = beam.anchorage == "hooked"
    points = [step(middle, angle, way * (reach - hooked * size.diameter / 2)) for way in (-1, 1)]
    if hooked:
        first, last = (step(end, angle, 0, -math.copysign((_HOOK - 0.5) * size.diameter, end[1])) for end in points)
        points = [first, *points, last]
    view.shapes.append(bent_bar(points, size, layer))
    for way in (-1, 1) if beam.anchorage == "headed" else ():
        head = ((0, -1), (0.8, -1), (0.8, 1), (0, 1))
        corners = [step(middle, angle, way * (reach + a * size.diameter), 1.15 * b * size.diameter) for a, b in head]
        view.polygon(corners, layer, BLACK)


def _draw_diagonals(view: View, beam: ReinforcedBeam, diagonals: Diagonals) -> None:
    angle, slope = diagonals.angle, math.radians(diagonals.angle)
    face = beam.span / 2 / math.cos(slope)
    layers: dict[float, Bar] = {}
    for _, up, size in group_places(beam, diagonals):
        layers.setdefault(up, size)
    for turn in (-angle, angle):
        if beam.cages:
            for at in _cage_stations(beam, face):
                view.line([step((0, 0), turn, at, way * beam.cages.depth / 2) for way in (-1, 1)], "HOOPS", 0.3)
        for up, size in layers.items():
            _draw_bar(view, beam, size, (0, up / math.cos(slope)), turn, face + beam.embedment, "DIAGONAL-BARS")
    outermost = (0, max(layers) / math.cos(slope))
    opening = (-beam.span / 2, 0, beam.span / 2, beam.depth + beam.embedment + 100 * view.pt)
    dimension_along(view, outermost, angle, (face, face + beam.embedment), edge=beam.main_diameter / 2, avoid=[opening])
    radius = max(
        face + light_extension(view.units) + 8 * view.pt, (beam.group_depth / 2 + 5 * view.pt) / math.sin(slope)
    )
    view.line([(-beam.span / 2, 0), (-radius - 3 * view.pt, 0)], "DIMENSIONS")
    dimension_angle(view, (0, 0), 180, 180 + angle, radius)


def _cage_stations(beam: ReinforcedBeam, face: float) -> list[float]:
    count = math.ceil(face / beam.spacing - 0.5)
    return [index * beam.spacing for index in range(-count, count + 1)]


def _draw_concrete(view: View, beam: ReinforcedBeam) -> Box:
    """The piers take in all that is drawn so far. Returns the box around them."""
    half, top, margin = beam.span / 2, beam.depth / 2, 7 * view.pt
    x0, y0, x1, y1 = view.box
    far, low, high = max(-x0, x1) + margin, min(y0, -top - margin) - margin, max(y1, top + margin) + margin
    whole = beam.pier_length is not None and half + beam.pier_length <= far
    far = half + beam.pier_length if beam.pier_length and whole else far
    for end, way in ((low, -1), (high, 1)):
        view.line([(-half, end), (-half, way * top), (half, way * top), (half, end)], "CONCRETE")
        view.line([(way * half, -top), (way * half, top)], "CONCRETE-HIDDEN")
        for side in (-1, 1):
            break_line(view, (side * half, end), (side * far, end))
        if whole:
            view.line([(way * far, low), (way * far, high)], "CONCRETE")
        else:
            break_line(view, (way * far, low), (way * far, high))
    return min(x0, -far), low, max(x1, far), high


def _dimension(view: View, beam: ReinforcedBeam, clear: Box, piers: Box) -> None:
    half, middle = beam.span / 2, middle_length(beam) / 2
    dimension(view, "left", [clear], clear[1::2], start=piers[0])
    zones = [-half, -middle, middle, half] if middle else []
    ends = [-half - beam.embedment, half + beam.embedment] if isinstance(beam.main, TopAndBottomBars) else []
    dimension(view, "bottom", [clear], zones, [-half, half, *ends], start=piers[1])


def _note_main_bars(view: View, beam: ReinforcedBeam) -> None:
    half, main = beam.span / 2, beam.main
    ends = "" if beam.anchorage == "straight" else f", {beam.anchorage.upper()}"
    if isinstance(main, Diagonals):
        slope = math.radians(main.angle)
        rise, edge = half * math.tan(slope), beam.group_depth / 2 / math.cos(slope)
        targets = [(x * half, way * (abs(x) * rise + edge)) for x in (-0.75, -0.4, 0.4, 0.75) for way in (1, -1)]
        note(view, f"{label(*main.bars)} EACH GROUP,\nIN {beam.layers} LAYER{'S' * (beam.layers > 1)}{ends}", targets)
    else:
        for bars, way, face in ((main.top, 1, "TOP"), (main.bottom, -1, "BOTTOM")):
            targets = [(x * half, way * (beam.depth / 2 - beam.inset)) for x in (-0.85, -0.5, 0, 0.5, 0.85)]
            note(view, f"{label(bars)} {face}{ends}", targets)


def _note_hoops(view: View, beam: ReinforcedBeam, stations: list[float]) -> None:
    small, main, middle = view.units.small, beam.main, middle_length(beam) / 2
    sets = f"{beam.hoop.name} HOOPS"
    if beam.vertical_ties + beam.horizontal_ties:
        sets += " AND TIES" if beam.tie == beam.hoop else f", {beam.tie.name} TIES"

    def on_hoops(chosen: list[float]) -> list[Point]:
        return [(at, way * (beam.depth / 2 - beam.cover)) for at in chosen[:: 1 + len(chosen) // 4] for way in (1, -1)]

    if beam.cages and isinstance(main, Diagonals):
        note(view, f"{beam.cages.stirrup.name} STIRRUPS\n@ {small(beam.cages.stirrup_spacing)}", on_hoops(stations))
        far, edge = _cage_stations(beam, 0.35 * beam.span)[-1], beam.cages.depth / 2
        tips = [step((0, 0), up * main.angle, way * far, way * up * edge) for way in (1, -1) for up in (1, -1)]
        note(view, f"{sets} @ {small(beam.spacing)}\nALONG EACH GROUP", tips)
    else:
        note(view, f"{sets}\n@ {small(beam.spacing)}", on_hoops([at for at in stations if abs(at) >= middle]))
    if middle and isinstance(main, TopAndBottomBars):
        inner = [at for at in stations if abs(at) < middle] or [middle]
        note(view, f"{sets}\n@ {small(main.middle_spacing)}", on_hoops(inner))
