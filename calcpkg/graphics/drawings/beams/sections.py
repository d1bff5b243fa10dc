"""Cross-sections of a beam, and of one of its confined groups."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.callouts import label
from calcpkg.graphics.drafting.dimensions import dimension
from calcpkg.graphics.drafting.notes import clear_points, distances, note
from calcpkg.graphics.drafting.shapes import BLACK, LIGHT, Circle, Shape
from calcpkg.graphics.drafting.view import Units, View
from calcpkg.graphics.drawings.beams.cage import (
    BarAt,
    HoopSet,
    group_cage,
    group_columns,
    group_places,
    moved_ties,
    perimeter,
)
from calcpkg.structure.reinforced_beams import Diagonals, ReinforcedBeam, TopAndBottomBars


def cut_station(beam: ReinforcedBeam, units: Units) -> float:
    """From midspan to the section."""
    return _clearest_cut(beam, units)[0]


def cut_cage(beam: ReinforcedBeam, units: Units) -> HoopSet:
    """The outermost hoop at the section, with the hooks of its crossties turned away from the diagonal bars."""
    return _clearest_cut(beam, units)[1]


@lru_cache(maxsize=8)
def _clearest_cut(beam: ReinforcedBeam, units: Units) -> tuple[float, HoopSet]:
    """Where the diagonal bars are clearest of each other and of the crossties, each of which may be turned over."""
    outer = perimeter(beam, units)
    if not isinstance(beam.main, Diagonals):
        return beam.span / 2 - min(beam.depth, beam.span / 4), outer
    slope, columns, places = (
        math.radians(beam.main.angle),
        group_columns(beam, beam.main),
        group_places(beam, beam.main),
    )
    bars = np.array([(side[column], up / math.cos(slope)) for side in columns for column, up, _ in places])
    ways = np.repeat([(0, 1), (0, -1)], len(places), axis=0)
    fixed: list[Shape] = [outer.hoop, *outer.vertical]
    fixed += [Circle(point, size.diameter / 2, "LONGITUDINAL-BARS") for point, size in outer.light]
    touching = (beam.main_diameter + beam.tie.diameter) / 2
    wanted = touching + beam.hoop.diameter * (1.5 if beam.cages else 0.2)
    pairs = list(
        zip(outer.horizontal, _turned_or_same(beam, units, range(len(outer.horizontal))).horizontal, strict=True)
    )

    def crowding(station: float) -> tuple[float, float, list[int]]:
        points = bars + ways * station * math.tan(slope)

        def clash(shapes: Sequence[Shape]) -> float:
            """Touching a bar counts for far more than coming near it."""
            near = distances(points, shapes)
            return float((np.maximum(wanted - near, 0) + 10 * np.maximum(touching - near, 0)).sum())

        ties = [(clash([up]), clash([down])) for up, down in pairs]
        apart = points[: len(places), 1].min()
        total = clash(fixed) + sum(map(min, ties)) + len(bars) * max(2 * wanted - apart, 0)
        return round(total, 6), -station, [number for number, (up, down) in enumerate(ties) if down < up - 1e-9]

    _, rough, _ = min(map(crowding, (np.linspace(0.48, 0.1, 39) * beam.span).tolist()))
    near = np.minimum(np.linspace(-0.008, 0.008, 9) * beam.span - rough, 0.48 * beam.span)
    _, station, turned = min(map(crowding, near.tolist()))
    return -station, _turned_or_same(beam, units, turned)


def _turned_or_same(beam: ReinforcedBeam, units: Units, turned: Collection[int]) -> HoopSet:
    """Turning a crosstie moves the bars that it holds, for which crowded ones may have no room."""
    try:
        return perimeter(beam, units, turned)
    except InputError:
        return perimeter(beam, units)


def draw_section(view: View, beam: ReinforcedBeam) -> None:
    box = (-beam.width / 2, -beam.depth / 2, beam.width / 2, beam.depth / 2)
    view.rectangle(box, "CONCRETE", LIGHT)
    view.solids.append(box)
    outer = cut_cage(beam, view.units)
    groups = _groups(beam, beam.main, view.units) if isinstance(beam.main, Diagonals) else []
    cages = [group for group in groups if isinstance(group, HoopSet)]
    diagonal = [bar for group in groups for bar in (group.main if isinstance(group, HoopSet) else group)]
    for cage in (outer, *cages):
        view.shapes += [cage.hoop, *cage.horizontal, *cage.vertical]
    _draw_bars(view, outer.main + outer.light, "LONGITUDINAL-BARS")
    _draw_bars(view, diagonal, "DIAGONAL-BARS")
    dimension(view, "bottom", [box], [*box[::2], *(moved_ties(beam) or ())], box[::2])
    dimension(view, "left", [box], box[1::2])

    if isinstance(beam.main, TopAndBottomBars):
        _note_bars(view, f"{label(beam.main.top)}\nTOP", [bar for bar in outer.main if bar[0][1] > 0])
        _note_bars(view, f"{label(beam.main.bottom)}\nBOTTOM", [bar for bar in outer.main if bar[0][1] < 0])
    else:
        _note_bars(view, label(*beam.main.bars) + "\nEACH GROUP", diagonal)
    cover = f"\n{view.units.small(beam.cover)} CLR."
    if beam.cages:
        spacing = view.units.small(beam.cages.stirrup_spacing)
        note(view, f"{beam.cages.stirrup.name} STIRRUP\n@ {spacing}{cover}", clear_points([outer.hoop], view.shapes))
        note(
            view,
            f"{beam.hoop.name} HOOP\n@ {view.units.small(beam.spacing)}",
            clear_points([c.hoop for c in cages], view.shapes),
        )
    else:
        _note_ties(view, beam, outer, cover)
    if outer.light:
        kind = "SKIN" if outer.main else "LONG."
        _note_bars(view, f"{len(outer.light)}-{outer.light[0][1].name}\n{kind}", outer.light)


def draw_group(view: View, beam: ReinforcedBeam) -> None:
    """Square to the bars."""
    assert isinstance(beam.main, Diagonals) and beam.cages
    cage = group_cage(beam, beam.main, (0, 0), view.units)
    box = (-beam.cages.width / 2, -beam.cages.depth / 2, beam.cages.width / 2, beam.cages.depth / 2)
    view.solids.append(box)
    view.shapes += [cage.hoop, *cage.horizontal, *cage.vertical]
    _draw_bars(view, cage.main, "DIAGONAL-BARS")
    dimension(view, "bottom", [box], box[::2])
    dimension(view, "left", [box], box[1::2])
    for size, count in Counter(size for _, size in cage.main).items():
        _note_bars(view, label((count, size)), [bar for bar in cage.main if bar[1] == size])
    _note_ties(view, beam, cage)


def _groups(beam: ReinforcedBeam, diagonals: Diagonals, units: Units) -> list[HoopSet | list[BarAt]]:
    slope = math.radians(diagonals.angle)
    rise, stretch = cut_station(beam, units) * math.tan(slope), 1 / math.cos(slope)
    groups: list[HoopSet | list[BarAt]] = []
    for way, columns in zip((1, -1), group_columns(beam, diagonals), strict=True):
        if beam.cages:
            groups.append(group_cage(beam, diagonals, ((columns[0] + columns[-1]) / 2, way * rise), units, stretch))
        else:
            places = group_places(beam, diagonals)
            groups.append([((columns[column], way * rise + stretch * up), size) for column, up, size in places])
    return groups


def _draw_bars(view: View, bars: Sequence[BarAt], layer: str) -> None:
    for point, size in bars:
        view.circle(point, size.diameter / 2, layer, BLACK)


def _note_bars(view: View, text: str, bars: Sequence[BarAt]) -> None:
    size = bars[0][1]
    outermost = sorted((point for point, other in bars if other == size), key=lambda point: -round(point[0], 6))
    note(view, text, outermost[:8], size.diameter / 2)


def _note_ties(view: View, beam: ReinforcedBeam, cage: HoopSet, cover: str = "") -> None:
    spacing = view.units.small(beam.spacing)
    note(
        view,
        f"{beam.hoop.name} HOOP @ {spacing}{cover}",
        clear_points([cage.hoop], view.shapes),
        beam.hoop.diameter / 2,
    )
    for ties, direction in ((cage.vertical, "VERT."), (cage.horizontal, "HORIZ.")):
        if ties:
            text = f"{label((len(ties), beam.tie))} {direction}\nTIE{'S' * (len(ties) > 1)} @ {spacing}"
            note(view, text, clear_points(ties, view.shapes))
