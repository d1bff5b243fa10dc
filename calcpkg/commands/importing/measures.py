"""Numbers in the units of the export, with no more digits than they need."""

from dataclasses import dataclass
from typing import Literal

from calcpkg.readers.etabs.job import Job

INCH = 0.0254
KSI = 6894757.293168361
MPA = 1e6

# The metres in each, and the decimals that keep a tenth of a millimetre.
LENGTH_UNITS = {"ft": (12 * INCH, 4), "in": (INCH, 3), "m": (1.0, 4), "cm": (0.01, 2), "mm": (0.001, 1)}
_STRESS_UNITS = {"MPa": (MPA, 0.1), "ksi": (KSI, 0.05), "kgf/cm^2": (98066.5, 5)}  # and the step of a round strength


@dataclass(frozen=True)
class Measures:
    system: Literal["US", "SI"]
    length_unit: str  # of the plain numbers in building.toml

    @property
    def is_metric(self) -> bool:
        return self.system == "SI"

    def length(self, metres: float) -> float:
        """A plain number in `length_unit`."""
        size, decimals = LENGTH_UNITS[self.length_unit]
        return tidy(metres / size, decimals)

    def size(self, metres: float) -> str:
        """A thickness or a spacing, with its unit."""
        unit = "mm" if self.is_metric else "in"
        size, decimals = LENGTH_UNITS[unit]
        return f"{tidy(metres / size, decimals)} {unit}"

    def stress(self, pascals: float) -> str:
        """In a unit in which it is round, if there is one. 3 ksi written as 20.68 MPa would fail a limit of 3 ksi."""
        own = "MPa" if self.is_metric else "ksi"
        for unit in (own, *_STRESS_UNITS):
            size, step = _STRESS_UNITS[unit]
            if abs((nearest := round(pascals / size / step) * step) * size - pascals) < 2e-5 * pascals:
                return f"{tidy(nearest, 2)} {unit}"
        return f"{tidy(pascals / _STRESS_UNITS[own][0], 3)} {own}"

    def either(self, inches: float, millimetres: float) -> float:
        """Whichever of two round lengths suits the units, in metres."""
        return millimetres / 1000 if self.is_metric else inches * INCH


def measures_of(job: Job) -> Measures:
    """A US model is written in feet, unless its dimensions are round only in inches."""
    if job.units != "US":
        return Measures("SI", "m")
    lengths = [x for one in job.pier_stories for leg in one.bottom.legs for x in (*leg.start, *leg.end)]
    lengths += [story.top - story.bottom for story in job.stories if story.top is not None and story.bottom is not None]
    in_feet, in_inches = (sum(tidy(x / size, 3) == tidy(x / size, 2) for x in lengths) for size in (12 * INCH, INCH))
    return Measures("US", "ft" if in_feet >= in_inches else "in")


def tidy(number: float, decimals: int) -> float:
    """Rounded, and an int if it is whole, so that it prints without a point."""
    rounded = round(float(number), decimals)
    return int(rounded) if rounded.is_integer() else rounded
