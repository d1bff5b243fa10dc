"""The first reinforcement of each member: ETABS's bars where the files have them, and else about the code's minimum.

They are a start for the engineer or for `calcpkg design`. No rule is decided here: the sheets check them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calcpkg.commands.importing.building import checked_cut
from calcpkg.commands.importing.measures import Measures
from calcpkg.commands.importing.toml_text import Plain
from calcpkg.readers.etabs.job import BarSize, PierBars, PierStory, SpandrelStory
from calcpkg.structure.bars import INCH_BARS, Bar, plain_bar

Keys = dict[str, Plain]

_WEB_RATIO = 0.0025
_COLUMN_RATIO = 0.01
_BEAM_RATIO = 0.004
_METRIC_DIAMETERS = (10, 12, 16, 20, 25, 28, 32, 36)


@dataclass(frozen=True)
class BarChooser:
    measures: Measures
    cover: float
    is_special: bool

    def pier(self, pier: PierStory) -> tuple[Keys, bool]:
        """The keys of a pier's row, and whether its vertical bars are ETABS's."""
        cut = checked_cut(pier)
        legs = [leg.thickness for leg in cut.legs] or [cut.thickness]
        long, short = max(cut.length, cut.thickness), min(cut.length, cut.thickness)
        if len(cut.legs) == 1 and long <= (2.5 if self.is_special else 3) * short * (1 + 1e-9):
            return self._column(long, short), False
        curtains = 2 if min(legs) >= 2 * self.cover + self.measures.either(2.5, 65) else 1
        required = max((one.required_ratio or 0 for one in pier.designs), default=0)
        shear = max((one.shear_steel or 0 for one in pier.designs), default=0)
        widest = min(self.measures.either(18, 450), 3 * min(legs), long / 3)
        web_bar, web_spacing = self._spaced(max(_WEB_RATIO, required) * max(legs) / curtains, widest)
        closest = self.measures.either(6, 150) if self.is_special and long <= 6 * short else long / 5  # a wall pier
        bar, spacing = self._spaced(max(_WEB_RATIO * max(legs), shear) / curtains, min(widest, closest))
        keys: Keys = {"web_bar": _name(web_bar), "web_spacing": self.measures.size(web_spacing)}
        own = self._uniform(pier.bars, long) if pier.bars and curtains == 2 and not required else None
        keys = (own or keys) | {"horizontal_bar": _name(bar), "horizontal_spacing": self.measures.size(spacing)}
        return keys | ({"curtains": 1} if curtains == 1 else {}), own is not None

    def spandrel(self, beam: SpandrelStory) -> Keys:
        """Top and bottom bars, with hoops and side bars."""
        hoop, side = self._sizes[0], self._sizes[1]
        room = beam.thickness - 2 * (self.cover + hoop.diameter)
        count = max(2, int(room / self.measures.either(6, 150)) + 1)
        bar = self._at_least(_BEAM_RATIO * beam.thickness * beam.depth / count, self._sizes[1:])
        spacing = self._rounded(min(self.measures.either(6, 150), 6 * bar.diameter, beam.depth / 5))
        keys: Keys = {"bar_t": _name(bar), "n_t": count, "hoop": _name(hoop), "s": self.measures.size(spacing)}
        sides = math.ceil((beam.depth - 2 * self.cover) / self.measures.either(10, 250)) - 1
        if count > 2:
            keys["n_v"] = count - 2
        if sides > 0:
            keys |= {"bar_l": _name(side), "n_l": sides}
        return keys

    def _column(self, long: float, short: float) -> Keys:
        step = self.measures.either(8, 200)
        along, across = (max(2, math.ceil((side - 2 * self.cover) / step) + 1) for side in (long, short))
        bar = self._at_least(_COLUMN_RATIO * long * short / (2 * (along + across) - 4), self._sizes[1:])
        spacing = self._rounded(
            min(self.measures.either(4, 100), short / 4) if self.is_special else min(16 * bar.diameter, short)
        )
        hoops: Keys = {"hoop": _name(self._sizes[1]), "hoop_spacing": self.measures.size(spacing)}
        return {"bar": _name(bar), "along": along, "across": across, **hoops}

    def _uniform(self, bars: PierBars, length: float) -> Keys | None:
        """ETABS has one larger bar in each corner. A zone has four at least, so two web bars give way to two more."""
        edge, end = _known(bars.edge), _known(bars.end)
        if not edge or not end:
            return None
        keys: Keys = {"web_bar": _name(edge), "web_spacing": self.measures.size(bars.spacing)}
        zone = bars.spacing + 2 * self.cover + end.diameter
        if end.area <= edge.area or length < 4 * zone:
            return keys
        keys |= {"end_length": self.measures.size(self._rounded(zone)), "end_bar": _name(end), "end_along": 2}
        keys |= {"hoop": _name(self._sizes[0]), "hoop_spacing": self.measures.size(self._rounded(6 * end.diameter))}
        return keys

    @property
    def _sizes(self) -> list[Bar]:
        if self.measures.is_metric:
            return [plain_bar(diameter) for diameter in _METRIC_DIAMETERS]
        return [INCH_BARS[size] for size in range(3, 12)]

    def _spaced(self, area_per_length: float, widest: float) -> tuple[Bar, float]:
        """The smallest bar that gives this area at a spacing that is easy to place."""
        sizes = self._sizes if self.measures.is_metric else self._sizes[1:]
        bar = self._at_least(area_per_length * min(widest, self.measures.either(8, 200)), sizes)
        # A leg's bars are centered in it, and so may stand farther than one spacing from its end.
        return bar, self._rounded(min(bar.area / area_per_length, widest, self.measures.either(12, 300)))

    def _rounded(self, spacing: float) -> float:
        step = self.measures.either(1, 25)
        return max(2, math.floor(spacing / step + 1e-6)) * step

    @staticmethod
    def _at_least(area: float, sizes: Sequence[Bar]) -> Bar:
        return next((bar for bar in sizes if bar.area >= area), sizes[-1])


def _known(size: BarSize) -> Bar | None:
    """A size that a schedule can name, with the area of the model's bar."""
    if not size.area:
        return None
    if inch := next((bar for bar in INCH_BARS.values() if math.isclose(bar.area, size.area, rel_tol=0.004)), None):
        return inch
    diameter = 2000 * math.sqrt(size.area / math.pi)
    diameter = (
        round(diameter) if math.isclose(diameter, round(diameter), rel_tol=0.005) else math.floor(10 * diameter) / 10
    )
    return plain_bar(diameter) if 4 <= diameter <= 60 else None


def _name(bar: Bar) -> str:
    return bar.name.replace("Ø", "D")
