"""A member's size and bars as short texts, for schedules."""

from calcpkg.structure.building import Floor, Pier, Spandrel
from calcpkg.structure.columns import ColumnDesign, ConnectionDesign
from calcpkg.structure.reinforcement import DiagonalBars, FrameBars
from calcpkg.structure.slabs import SlabDesign
from calcpkg.structure.stacks import PierDesign, as_rectangle
from calcpkg.units.registry import System


def _sizes(system: System, *meters: float) -> str:
    """Such as "240 × 16 in"."""
    unit, scale, decimals = ("mm", 0.001, 0) if system == "SI" else ("in", 0.0254, 2)
    return f"{' × '.join(f'{round(one / scale, decimals):g}' for one in meters)}\u00a0{unit}"


def pier_size(pier: Pier, system: System) -> str:
    """The length and thickness of a straight pier, and the overall sides and the thicknesses of any other."""
    if not pier.legs_known:
        return "not known"
    if whole := as_rectangle(pier):
        return _sizes(system, whole.length, whole.thickness)
    x0, y0, x1, y1 = pier.box
    thicknesses = dict.fromkeys(_sizes(system, size) for size in sorted(leg.thickness for leg in pier.legs))
    return f"{_sizes(system, x1 - x0, y1 - y0)}, legs {', '.join(thicknesses)}"


def pier_bars(design: PierDesign, system: System) -> str:
    """The web's bars, then those of each kind of zone. V is vertical, H horizontal, and EF on each face."""
    section, details = design.section, design.details
    parts = []
    if web := next((leg.vertical for leg in section.legs if leg.vertical), None):
        across = f"{section.horizontal_bar} @ {_sizes(system, details.horizontal_spacing or 0)}"
        parts.append(f"V {web.bar} @ {_sizes(system, web.spacing)}, H {across}{' EF' * (web.count > 1)}")
    for kind, zone in {zone.kind: zone for zone in section.zones}.items():
        parts.append(f"{'' if kind == 'column' else f'{kind}s '}{zone.count} {zone.bar}")
    if section.zones and section.hoop and (spacing := details.hoop_spacing or details.corner_hoop_spacing):
        parts.append(f"hoops {section.hoop} @ {_sizes(system, spacing)}")
    return "; ".join(parts)


def spandrel_size(beam: Spandrel, system: System) -> str:
    return f"{_sizes(system, beam.width, beam.depth)}, span {_sizes(system, beam.span)}"


def spandrel_bars(bars: DiagonalBars | FrameBars, system: System) -> str:
    if isinstance(bars, DiagonalBars):
        main = f"diagonals {bars.n_d} {bars.bar_d}{f' + {bars.n_d2} {bars.bar_d2}' if bars.bar_d2 else ''}"
    else:
        main = f"top {bars.n_t} {bars.bar_t}, bottom {bars.n_b or bars.n_t} {bars.bar_b or bars.bar_t}"
    return f"{main}; hoops {bars.hoop} @ {_sizes(system, bars.s)}"


def slab_size(floor: Floor, system: System) -> str:
    return _sizes(system, floor.slab)


def slab_bars(design: SlabDesign, system: System) -> str:
    chords, collectors = f"{design.chord_bars} {design.chord_bar}", f"{design.collector_bars} {design.collector_bar}"
    return (
        f"chords {chords}; collectors {collectors}; dowels {design.dowel_bar} @ {_sizes(system, design.dowel_spacing)}"
    )


def column_size(design: ColumnDesign, system: System) -> str:
    return f"Ø {_sizes(system, design.diameter)}" if design.diameter else _sizes(system, *design.sides)


def column_bars(design: ColumnDesign, system: System) -> str:
    hoops = f"{'spiral' if design.ties == 'spiral' else 'hoops'} {design.hoop} @ {_sizes(system, design.hoop_spacing)}"
    middle = f", {_sizes(system, design.mid_spacing)} between the ends" if design.mid_spacing else ""
    return f"{design.bar_count} {design.bar}; {hoops}{middle}"


def connection_bars(design: ConnectionDesign, system: System) -> str:
    top = f"top {design.top_bar} @ {_sizes(system, design.top_spacing)}"
    if not (bar := design.stud or design.stirrup):
        return top
    lines = f"@ {_sizes(system, design.s_v or 0)} for {_sizes(system, design.l_v or 0)}"
    return f"{top}; {design.n_v} {bar} {'studs' if design.stud else 'legs'} {lines}"
