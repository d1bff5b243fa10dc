"""The description of a building."""

import numpy as np

from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.values import Record
from calcpkg.project.building.values import BuildingValue
from calcpkg.units.quantity import Quantity


@builtin()
def read_building(description: Record, *, context: Context) -> BuildingValue:
    """The building that a table in inputs/ describes."""
    from calcpkg.project.building.reading import read_description

    read = read_description(description)
    return BuildingValue(read.building, read.forms, context.style.system)


@builtin()
def story_above(values: Quantity) -> Quantity:
    """For each story of a vector that starts at the lowest, the value of the next one up, and zero at the roof."""
    return values.with_si(np.append(np.atleast_1d(values.si)[1:], 0))
