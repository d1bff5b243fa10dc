"""What the names of concretes and bars suggest, where the files define neither."""

import math
import re

from calcpkg.readers.etabs.job import BarSize
from calcpkg.standards.bars import ASTM_SIZES

_INCH = 0.0254
_STRESSES = {"psi": 6894.757293168361, "ksi": 6894757.293168361, "mpa": 1e6, "kg": 98066.5, "ksc": 98066.5}
_LEAST, _GREATEST = 10e6, 140e6  # Pa: a reading outside these is no concrete's strength
# A bare number is in the unit that makes it a usual strength. These ranges do not overlap.
_BARE = {"ksi": (2.5, 12), "mpa": (15, 100), "kg": (140, 1000), "psi": (2000, 20000)}


def strength_by_name(name: str) -> float | None:
    """f'c in Pa, from a name such as 4000Psi, C30/37 or H210. None if the name has no one reading."""
    text = name.casefold().replace(",", ".")
    if stated := re.search(r"(\d+(?:\.\d+)?)[ _-]*(psi|ksi|mpa|kg|ksc)", text):
        strength = float(stated[1]) * _STRESSES[stated[2]]
        return strength if _LEAST <= strength <= _GREATEST else None
    if cylinder := re.search(r"(\d\d)/\d{2,3}", text):
        return float(cylinder[1]) * 1e6
    numbers = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]
    found = {
        number * _STRESSES[unit]
        for number in numbers
        for unit, (least, most) in _BARE.items()
        if least <= number <= most
    }
    if len(found) != 1:
        return None
    # India's M30 and K-300 of Indonesia are strengths of cubes, and a cylinder has about 0.8 of that.
    return found.pop() * (0.8 if re.match(r"[mk][ _-]?\d|.*(fcu|cube)", text) else 1.0)


def bar_by_name(name: str) -> BarSize:
    """#5 is an ASTM size, and 16, 16d, D16 or T16 is a diameter in mm. Any other name has no size."""
    text = name.casefold().replace(" ", "")
    if number := re.fullmatch(r"(?:#|no\.?)(\d+)", text):
        for size, diameter, area, *_ in ((2, 0.25, 0.05), *ASTM_SIZES):
            if str(size) == number[1]:
                return BarSize(name, area * _INCH**2, diameter * _INCH, is_stated=False)
    elif (metric := re.fullmatch(r"(?:db?|[thnyøφ]|phi|fi)?(\d\d?)(?:d|mm)?", text)) and 6 <= int(metric[1]) <= 57:
        diameter = int(metric[1]) / 1000
        return BarSize(name, math.pi * diameter**2 / 4, diameter, is_stated=False)
    return BarSize(name, None, None, is_stated=False)
