"""The Shear Wall Pier Summary, which has a row for each leg at each end of a pier."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from calcpkg.errors import Source
from calcpkg.readers.etabs.cuts import NEAR, UNKNOWN
from calcpkg.readers.etabs.definitions import Place, place_of
from calcpkg.readers.etabs.job import BarSize, PierBars, PierDesign, WallLeg
from calcpkg.readers.etabs.material_names import bar_by_name
from calcpkg.readers.etabs.model_layouts import Row
from calcpkg.readers.etabs.model_tables import ModelTables
from calcpkg.readers.names import folded

_STATIONS: tuple[Literal["Bottom", "Top"], ...] = ("Bottom", "Top")


@dataclass(frozen=True)
class SummarizedPier:
    story: str
    pier: str
    legs: tuple[tuple[WallLeg, ...], ...]  # at the bottom and the top
    bars: PierBars | None
    designs: tuple[PierDesign, ...]
    least_shear_steel: float | None
    source: Source


def pier_summaries(tables: ModelTables) -> dict[Place, SummarizedPier]:
    sizes = {
        folded(name): BarSize(name, row.number("area", "m^2"), row.number("diameter", "m"), is_stated=True)
        for row in tables.rows("bar sizes")
        if (name := row.text("name"))
    }
    groups: dict[Place, list[Row]] = {}
    for table in tables.tables.get("pier summary", ()):
        if not (table.find("Story") and (table.find("Pier Label") or table.find("Pier"))):
            raise table.origin.error("the table needs the columns Story and Pier Label", table.header_line)
    for row in tables.rows("pier summary"):
        if row.text("story") and row.text("pierlabel pier"):
            groups.setdefault(place_of(row.text("story"), row.text("pierlabel pier")), []).append(row)
    return {place: _summary(rows, sizes) for place, rows in groups.items()}


def _summary(rows: Sequence[Row], sizes: Mapping[str, BarSize]) -> SummarizedPier:
    ends = {
        end: [row for row in rows if folded(row.text("station location"))[:1] == end[0].lower()] for end in _STATIONS
    }
    bottom, top = (tuple(dict.fromkeys(filter(None, map(_leg, own or rows)))) for own in ends.values())
    return SummarizedPier(
        story=rows[0].text("story"),
        pier=rows[0].text("pierlabel pier"),
        legs=(bottom, top),
        bars=_bars((ends["Bottom"] or rows)[0], sizes),
        designs=tuple(_design(end, own) for end, own in ends.items() if own),
        least_shear_steel=min(filter(None, map(_shear_steel, rows)), default=None),
        source=rows[0].source,
    )


def _leg(row: Row) -> WallLeg | None:
    x1, y1, x2, y2 = (row.number(f"leg{name}", "m") for name in ("x1", "y1", "x2", "y2"))
    if x1 is None or y1 is None or x2 is None or y2 is None or math.dist((x1, y1), (x2, y2)) <= NEAR:
        return None
    return WallLeg((x1, y1), (x2, y2), max(row.number("thickness", "m") or UNKNOWN, UNKNOWN))


def _shear_steel(row: Row) -> float | None:
    return row.number("shearrebar shearav", "m^2/m")


def _bars(row: Row, sizes: Mapping[str, BarSize]) -> PierBars | None:
    edge, spacing = row.text("edgerebar edgebar"), row.number("rebarspacing barspacing", "m")
    if not (edge and spacing and spacing > 0):
        return None
    edge_bar, end_bar = (
        sizes.get(folded(name)) or bar_by_name(name) for name in (edge, row.text("endrebar endbar") or edge)
    )
    return PierBars(edge_bar, end_bar, spacing, None, row.number("dcratio", None) is not None, row.source)


def _design(station: Literal["Bottom", "Top"], rows: Sequence[Row]) -> PierDesign:
    def largest(keys: str, like: str | None) -> float | None:
        values = (row.number(keys, like) for row in rows)
        return max((value for value in values if value is not None), default=None)

    percent = largest("requiredreinf requiredreinfpercentage reinfpcent", None)
    messages = (row.text(keys) for row in rows for keys in ("warnings warnmsg", "errors errmsg"))
    return PierDesign(
        station=station,
        ratio=largest("dcratio", None),
        required_ratio=None if percent is None else percent / 100,
        shear_steel=max(filter(None, map(_shear_steel, rows)), default=None),
        boundary_length=max(
            filter(None, (largest(f"boundaryzone{end}", "m") for end in ("left", "right"))), default=None
        ),
        message="; ".join(dict.fromkeys(text for text in messages if folded(text) not in ("", "no message"))),
        source=rows[0].source,
    )
