"""The volume of steel in a member, in cubic meters. Hooks are counted; laps, couplers, dowels and waste are not."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from calcpkg.structure.bars import Bar
from calcpkg.structure.building import Spandrel
from calcpkg.structure.legs import Leg
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars
from calcpkg.structure.spandrels import SpandrelDesign
from calcpkg.structure.stacks import PierDesign
from calcpkg.structure.zones import Zone

STEEL_UNIT_WEIGHT = 76_973.0  # N/m³, which is 490 pcf
HOOK = 10  # what a hook adds to a bar, in diameters
HOOP_OVERLAP = 0.15  # m, of neighboring hoops
LIGHT_BAR_EMBEDMENT = 0.15  # m, of a spandrel's bars that stop just inside the piers

_Size = TypeVar("_Size", float, NDArray[np.float64])


def hooked(length: _Size, diameter: _Size) -> _Size:
    """The cut length of a bar with a hook at each end."""
    return length + 2 * HOOK * diameter


def vertical_area(design: PierDesign) -> float:
    """Of all the vertical bars, in square meters."""
    return sum(one.bar.area for one in design.section.bars)


def pier_steel(design: PierDesign, height: float, above: PierDesign | None = None) -> float:
    """One story of a pier, with the extension of those bars that the story `above` does not have."""
    section, area = design.section, vertical_area(design)
    stopped = max(area - vertical_area(above), 0) if above else 0
    legs = sum(_leg_steel(design, leg) for leg in section.legs)
    cages = sum(_cage_steel(design, zone) for zone in section.zones)
    return (area + legs + cages) * height + stopped * (design.details.extension or 0)


def _volume(bar: Bar, length: float) -> float:
    return bar.area * hooked(length, bar.diameter)


def _leg_steel(design: PierDesign, leg: Leg) -> float:
    """Its horizontal bars and crossties, in a meter of height."""
    section, details, cover = design.section, design.details, design.materials.cover
    bar, spacing = section.horizontal_bar, details.horizontal_spacing
    if not (leg.vertical and bar and spacing):
        return 0.0
    count = details.horizontal_legs or leg.vertical.count
    if leg.role == "flange":
        bar, spacing = details.flange_horizontal_bar or bar, details.flange_horizontal_spacing or spacing
        count = details.flange_horizontal_legs or count
    steel = count * _volume(bar, leg.length - 2 * cover) / spacing
    if details.web_tie_spacing and (tie := details.crosstie or section.hoop):
        steel += len(leg.bars) / leg.vertical.count * _volume(tie, leg.thickness - 2 * cover) / details.web_tie_spacing
    return steel


def _cage_steel(design: PierDesign, zone: Zone) -> float:
    """Its hoops and crossties, in a meter of height."""
    details, hoop = design.details, design.section.hoop
    spacing, hoops = details.hoop_spacing, details.end_hoops
    across, along = details.end_ties_across, details.end_ties_along
    if zone.kind == "corner":
        spacing, hoops = details.corner_hoop_spacing or spacing, details.corner_hoops
        across, along = details.corner_ties_across, details.corner_ties_along
    if not (hoop and spacing):
        return 0.0
    core, tie = zone.core, details.crosstie or hoop
    across = max(zone.along_count - 2 * hoops, 0) if across is None else across
    along = max(zone.across_count - 2, 0) if along is None else along
    around = 2 * (core.length + (hoops - 1) * HOOP_OVERLAP) / hoops + 2 * core.thickness
    ties = across * _volume(tie, core.thickness) + along * _volume(tie, core.length)
    return (hoops * _volume(hoop, around) + ties) / spacing


def spandrel_steel(beam: Spandrel, design: SpandrelDesign, embedment: float) -> float:
    """`embedment` is that of the main bars at each end, along them."""
    bars, cover = design.bars, design.materials.cover
    core = beam.width - 2 * cover, beam.depth - 2 * cover
    if isinstance(bars, DiagonalBars):
        return _diagonal_steel(beam, bars, core, embedment)
    n_b = bars.n_t if bars.n_b is None else bars.n_b
    main = (bars.n_t * bars.bar_t.area + n_b * (bars.bar_b or bars.bar_t).area) * (beam.span + 2 * embedment)
    skin = 2 * bars.n_l * bars.bar_l.area * (beam.span + 2 * LIGHT_BAR_EMBEDMENT) if bars.bar_l else 0
    hinges = min(4 * beam.depth, beam.span)
    return main + skin + _hoop_set(bars, *core) * (hinges / bars.s + (beam.span - hinges) / (bars.s_mid or bars.s))


def _hoop_set(bars: DiagonalBars | FrameBars, width: float, depth: float) -> float:
    tie = bars.tie or bars.hoop
    return _volume(bars.hoop, 2 * (width + depth)) + bars.n_v * _volume(tie, depth) + bars.n_h * _volume(tie, width)


def _diagonal_steel(beam: Spandrel, bars: DiagonalBars, core: tuple[float, float], embedment: float) -> float:
    length = math.hypot(beam.span, 0.8 * core[1])  # the center of a group lies about a tenth of the core from its edge
    group = bars.n_d * bars.bar_d.area + (bars.n_d2 or 0) * (bars.bar_d2.area if bars.bar_d2 else 0)
    if bars.b_cage and bars.h_cage and bars.stirrup and bars.s_t:
        hoops = 2 * _hoop_set(bars, bars.b_cage, bars.h_cage) * length / bars.s
        hoops += _volume(bars.stirrup, 2 * sum(core)) * beam.span / bars.s_t
        light = 2 * ((bars.n_l or 0) + math.ceil(core[0] / 0.3) + 1)
    else:
        hoops, light = _hoop_set(bars, *core) * beam.span / bars.s, 2 * (bars.n_v + bars.n_h + 2)
    return (
        2 * group * (length + 2 * embedment) + hoops + light * bars.bar_l.area * (beam.span + 2 * LIGHT_BAR_EMBEDMENT)
    )
