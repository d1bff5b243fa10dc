"""Where each bar of a beam lies in its cross-section, about its center. Refuses a cage that cannot be built."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcpkg.errors import InputError
from calcpkg.graphics.drafting.bends import crosstie, hoop
from calcpkg.graphics.drafting.callouts import label
from calcpkg.graphics.drafting.shapes import Path, Point, around
from calcpkg.graphics.drafting.view import Units
from calcpkg.graphics.drawings.beams.crossing import SLACK, clear_of_ties, uneven_ties
from calcpkg.structure.bars import Bar
from calcpkg.structure.reinforced_beams import Diagonals, ReinforcedBeam, TopAndBottomBars
from calcpkg.structure.zones import lay_out_ties

BarAt = tuple[Point, Bar]
MAX_LENGTH = 1000.0  # meters
MAX_HOOPS, MAX_BARS = 2000, 100


@dataclass(frozen=True)
class HoopSet:
    """A hoop, its crossties, and the bars that they hold."""

    hoop: Path
    vertical: list[Path]
    horizontal: list[Path]
    main: list[BarAt]
    light: list[BarAt]


def check_fit(beam: ReinforcedBeam, name: str, units: Units) -> None:
    """Raises an error that names the beam if any part of its cage does not fit."""
    try:
        _require_drawable(beam, units)
        perimeter(beam, units)
        slope = 0.0
        if isinstance(beam.main, Diagonals):
            slope = math.radians(beam.main.angle)
            rise = beam.span / 2 * math.tan(slope) + beam.group_depth / 2 / math.cos(slope)
            if rise > (beam.depth / 2 - beam.inset) * SLACK:
                raise InputError(f"at {beam.main.angle:.1f}° its diagonal bars pass outside the hoops at the wall")
            group_columns(beam, beam.main)
            if beam.cages:
                group_cage(beam, beam.main, (0, 0), units)
        if beam.pier_length and beam.embedment * math.cos(slope) > (beam.pier_length - beam.cover) * SLACK:
            raise InputError("its embedded bars come out of the far side of the pier", hint="use headed or hooked bars")
    except InputError as error:
        raise InputError(f"the beam {name} cannot be built: {error.message}", hint=error.hint) from None


def _require_drawable(beam: ReinforcedBeam, units: Units) -> None:
    """A project's own sheet may let through values that the shipped ones refuse."""
    main, spacings = beam.main, [beam.spacing]
    spacings += [beam.cages.stirrup_spacing] if beam.cages else []
    spacings += [main.middle_spacing] if isinstance(main, TopAndBottomBars) else []
    lengths = [beam.depth, beam.width, beam.span, beam.cover, beam.gap, beam.embedment, *spacings]
    if not all(1e-4 <= length / units.per_meter <= MAX_LENGTH for length in lengths):
        raise InputError("one of its dimensions is too small or too large", hint="check their units")
    if beam.span > MAX_HOOPS * min(spacings):
        raise InputError(f"it has more than {MAX_HOOPS} hoops", hint="check the unit of their spacing")
    counts = [beam.vertical_ties, beam.horizontal_ties, beam.side_bars, beam.cages.top_bars - 2 if beam.cages else 0]
    counts += [beam.layers - 1, *(count - 1 for count, _ in beam.main_bars)]
    if not all(0 <= count < MAX_BARS for count in counts):
        raise InputError("a count of its bars, layers or crossties is too small or too large")
    if isinstance(main, Diagonals) and not 0 < main.angle < 90:
        raise InputError(f"its diagonal bars are at {main.angle:.1f}°")
    if isinstance(main, Diagonals) and beam.light_bar is None:
        raise InputError("it has no longitudinal bars for its hoops to hold")


def perimeter(beam: ReinforcedBeam, units: Units, turned: Collection[int] = ()) -> HoopSet:
    """The outermost hoop with what it holds.

    The hooks of a horizontal crosstie point up, or down if its number from the bottom is among those `turned`.
    """
    if isinstance(beam.main, TopAndBottomBars):
        return _frame_cage(beam, beam.main, units)
    bar, size = beam.light_bar, beam.outer_hoop
    assert bar is not None
    x, y = (side / 2 - beam.inset - bar.diameter / 2 for side in (beam.width, beam.depth))
    if beam.cages:
        columns, rows = _between(-x, x, beam.cages.top_bars - 2), _between(-y, y, beam.side_bars)
        vertical = horizontal = []
    else:
        # Each leg has its bar beside it.
        leg, beside = (bar.diameter + size.diameter) / 2, (bar.diameter + beam.tie.diameter) / 2
        columns = [at - beside for at in moved_ties(beam) or _between(-x - leg, x + leg, beam.vertical_ties)]
        ways = [-1 if number in turned else 1 for number in range(beam.horizontal_ties)]
        rows = [at + way * beside for at, way in zip(_between(-y - leg, y + leg, len(ways)), ways, strict=True)]
        vertical = [crosstie((at, -y), (at, y), bar.diameter, beam.tie, units) for at in columns]
        horizontal = [
            crosstie((-way * x, at), (way * x, at), bar.diameter, beam.tie, units)
            for at, way in zip(rows, ways, strict=True)
        ]
    for places in ([-x, *columns, x], [-y, *rows, y]):
        _require_apart(places, bar, "longitudinal")
    points = [(at, level) for level in (y, -y) for at in (-x, *columns, x)] + [(at, r) for r in rows for at in (-x, x)]
    outer = hoop((-x, -y, x, y), bar.diameter, size, units)
    return HoopSet(outer, vertical, horizontal, [], [(point, bar) for point in points])


def _frame_cage(beam: ReinforcedBeam, frame: TopAndBottomBars, units: Units) -> HoopSet:
    faces, held, inner = [], [], []
    fullest = max(math.ceil(count / beam.layers) for count, _ in (frame.bottom, frame.top))
    for (count, size), way in ((frame.bottom, -1), (frame.top, 1)):
        counts = _layer_counts(count, beam.layers, range(beam.layers))
        x, y = (side / 2 - beam.inset - size.diameter / 2 for side in (beam.width, beam.depth))
        # For the crossties to stand upright, both faces take their places from the fuller one.
        columns = np.linspace(-x, x, max(fullest if beam.vertical_ties else counts[0], 2)).tolist()
        _require_apart(columns, size, "main")
        tied = _tied(len(columns), beam.vertical_ties)
        outer = sorted(columns[index] for index in _picked(len(columns), counts[0], tied))
        levels = [way * (y - layer * (size.diameter + beam.gap)) for layer in range(beam.layers)]
        for level, number in zip(levels, counts, strict=True):
            faces += [((outer[index], level), size) for index in _picked(len(outer), number, ())]
        held.append([(columns[index], way * y) for index in tied])
        inner.append(levels[-1])
    if inner[1] - inner[0] < beam.main_diameter:
        raise InputError("its top and bottom bars run into each other")
    diameter = min(frame.top[1].diameter, frame.bottom[1].diameter)
    x, y = (side / 2 - beam.inset - diameter / 2 for side in (beam.width, beam.depth))
    vertical = [crosstie(low, high, beam.main_diameter, beam.tie, units) for low, high in zip(*held, strict=True)]
    light, horizontal = [], []
    if bar := beam.light_bar:
        side, rows = beam.width / 2 - beam.inset - bar.diameter / 2, _between(inner[0], inner[1], beam.side_bars)
        _require_apart([inner[0], *rows, inner[1]], bar, "skin")
        light = [((at, level), bar) for level in rows for at in (-side, side)]
        levels = [rows[index - 1] for index in _tied(len(rows) + 2, beam.horizontal_ties)]
        horizontal = [crosstie((-side, at), (side, at), bar.diameter, beam.tie, units) for at in levels]
    return HoopSet(hoop((-x, -y, x, y), diameter, beam.hoop, units), vertical, horizontal, faces, light)


def group_places(beam: ReinforcedBeam, diagonals: Diagonals) -> list[tuple[int, float, Bar]]:
    """For each bar of a group: its column, its distance above the group's axis, and its size."""
    total, middle = sum(count for count, _ in diagonals.bars), (beam.layers - 1) / 2
    counts = _layer_counts(total, beam.layers, sorted(range(beam.layers), key=lambda layer: -abs(layer - middle)))
    across = _across(beam, diagonals)
    tied = _tied(across, beam.vertical_ties) if beam.cages else ()
    places = [
        (column, layer)
        for layer, count in enumerate(counts)
        for column in _picked(across, count, tied if layer in (0, beam.layers - 1) else ())
    ]
    # Outermost first, and in pairs through the center, so that a second size keeps the group balanced.
    places.sort(
        key=lambda p: (-abs(p[1] - middle), -abs(p[0] - (across - 1) / 2), (p[0] - (across - 1) / 2) * (p[1] - middle))
    )
    sizes = [size for count, size in diagonals.bars for _ in range(count)]
    pitch = beam.main_diameter + beam.gap
    return [(column, (layer - middle) * pitch, size) for (column, layer), size in zip(places, sizes, strict=True)]


def group_columns(beam: ReinforcedBeam, diagonals: Diagonals) -> tuple[list[float], list[float]]:
    """Across the beam, for each group. They are a bar apart, and move aside for vertical crossties of the section."""
    across, diameter = _across(beam, diagonals), beam.main_diameter
    assert beam.light_bar is not None
    room = beam.width / 2 - beam.inset - beam.light_bar.diameter
    wanted = [
        (index - (across - 1) / 2) * diagonals.spacing + way * diameter / 2
        for index in range(across)
        for way in (-1, 1)
    ]
    reach = beam.cages.width / 2 + diameter / 2 if beam.cages else wanted[-1] + diameter / 2
    if reach > room * SLACK:
        raise InputError(f"two groups of {label(*diagonals.bars)} are wider than the room between its side bars")
    if diagonals.spacing * SLACK < 2 * diameter:
        raise InputError("the bars of one group cannot pass between those of the other", hint="use more layers")
    if not beam.cages:
        wanted = clear_of_ties(wanted, diameter, moved_ties(beam) or _even_ties(beam), beam.tie.diameter, room)
    return wanted[::2], wanted[1::2]


def moved_ties(beam: ReinforcedBeam) -> list[float] | None:
    """The places of the vertical crossties, if the diagonal bars can only pass when they are unevenly spaced."""
    if not isinstance(beam.main, Diagonals) or beam.cages or beam.light_bar is None:
        return None
    room = beam.width / 2 - beam.inset - beam.light_bar.diameter
    return uneven_ties(2 * _across(beam, beam.main), beam.main_diameter, _even_ties(beam), beam.tie.diameter, room)


def _even_ties(beam: ReinforcedBeam) -> list[float]:
    leg = beam.width / 2 - beam.cover - beam.hoop.diameter / 2
    return _between(-leg, leg, beam.vertical_ties)


def group_cage(
    beam: ReinforcedBeam, diagonals: Diagonals, center: Point, units: Units, stretch: float = 1.0
) -> HoopSet:
    """One confined group. A vertical cut through it is deeper by `stretch` than one square to its bars."""
    across, diameter = _across(beam, diagonals), beam.main_diameter
    columns = [center[0] + (index - (across - 1) / 2) * diagonals.spacing for index in range(across)]
    bars = [((columns[column], center[1] + stretch * up), size) for column, up, size in group_places(beam, diagonals)]
    x0, y0, x1, y1 = box = around(point for point, _ in bars)
    rows = np.linspace(y0, y1, beam.layers).tolist()
    vertical = [
        crosstie((columns[i], y0), (columns[i], y1), diameter, beam.tie, units)
        for i in _tied(across, beam.vertical_ties)
    ]
    horizontal = [
        crosstie((x0, rows[i]), (x1, rows[i]), diameter, beam.tie, units)
        for i in _tied(beam.layers, beam.horizontal_ties)
    ]
    return HoopSet(hoop(box, diameter, beam.hoop, units), vertical, horizontal, bars, [])


def _across(beam: ReinforcedBeam, diagonals: Diagonals) -> int:
    return max(math.ceil(sum(count for count, _ in diagonals.bars) / beam.layers), 2)


def _layer_counts(total: int, layers: int, order: Sequence[int]) -> list[int]:
    """Every layer has its two edge bars, and then the layers fill in `order`."""
    full, counts = max(math.ceil(total / layers), 2), [0] * layers
    for most in (2, full):
        for layer in order:
            counts[layer] += min(most - counts[layer], total - sum(counts))
    return counts


def _picked(columns: int, count: int, needed: Sequence[int]) -> list[int]:
    """The columns that a layer of `count` bars fills: the edges, those with a crosstie, and then evenly."""
    if needed and count < len(needed) + 2:
        raise InputError("a crosstie has no bar to hold in one of its outer layers", hint="use layers of equal numbers")
    even = [round(place) for place in np.linspace(0, columns - 1, count)]
    return list(dict.fromkeys([0, columns - 1, *needed, *even, *range(columns)]))[:count]


def _tied(bars: int, ties: int) -> tuple[int, ...]:
    """Which of the bars along a face the crossties hold."""
    if ties > max(bars - 2, 0):
        raise InputError(f"{ties} crossties have only {max(bars - 2, 0)} bars to hold between the corners")
    return lay_out_ties(bars, 2, ties_across=ties).across if ties else ()


def _between(first: float, last: float, count: int) -> list[float]:
    return np.linspace(first, last, count + 2)[1:-1].tolist()


def _require_apart(places: Sequence[float], size: Bar, kind: str) -> None:
    if min(b - a for a, b in pairwise(places)) * SLACK < size.diameter:
        raise InputError(f"{len(places)} {kind} {size.name} bars do not fit side by side")
