"""A building whose floors' masses come from an analysis, and whether the check model can be made of a building."""

from dataclasses import replace

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.values import Table
from calcpkg.library.building.values import GRAVITY, BuildingValue, plain
from calcpkg.library.tables.keys import as_names
from calcpkg.readers.names import folded, listed
from calcpkg.structure.building import FloorMass
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import parse_unit


@builtin()
def with_masses(building: BuildingValue, masses: Table, *, context: Context) -> BuildingValue:
    """The building with the masses of its floors, from a table with `story` and `mass` or `weight`.

    The columns `x_m` and `y_m` may give the centers of mass, and `I_m` the mass moments of inertia about them. Rows of
    one story are added up, and rows of other levels are left out.
    """

    def column(name: str, kind: str) -> np.ndarray:
        return np.broadcast_to(conform(masses.field(name), Kind(kind, True), name, context).si, len(masses))

    mass = column("mass", "mass") if "mass" in masses.columns else column("weight", "force") / GRAVITY
    unknown = np.full(len(masses), np.nan)
    x, y = (column(name, "length") if name in masses.columns else unknown for name in ("x_m", "y_m"))
    inertia = _inertias(masses) if "I_m" in masses.columns else unknown
    names = np.array([folded(name) for name in as_names(masses.field("story"))])
    rows = np.column_stack([mass, x, y, inertia])
    stories = [replace(one, mass=_floor_mass(rows[names == folded(one.name)])) for one in building.building.stories]
    return replace(building, building=replace(building.building, stories=tuple(stories)))


def _inertias(masses: Table) -> np.ndarray:
    column = masses.field("I_m")
    if not isinstance(column, Quantity) or column.dimension != parse_unit("kg-m^2").dimension:
        raise InputError("I_m must be a mass moment of inertia", hint="its unit is such as kg-m^2 or kip-ft-s^2")
    return np.asarray(column.si)


def _floor_mass(rows: np.ndarray) -> FloorMass:
    """Rows of mass, x, y and inertia as one, by the parallel-axis theorem."""
    rows = rows[rows[:, 0] > 0]
    mass, points = rows[:, 0], rows[:, 1:3]
    if not len(rows):
        return FloorMass(0.0)
    x, y = mass @ points / mass.sum()
    is_placed = not np.isnan(x + y)
    inertia = rows[:, 3].sum() + (mass @ ((points - (x, y)) ** 2).sum(axis=1) if len(rows) > 1 else 0)
    return FloorMass(float(mass.sum()), (x, y) if is_placed else None, float(inertia) if inertia > 0 else None)


@builtin(private=True)
def floor_weights(building: BuildingValue) -> Table:
    """For each story above the base: the `weight` that `with_masses` gave it, and whether it gave how that lies."""
    masses = [story.mass or FloorMass(0.0) for story in building.building.above_base]
    spread = np.array([one.center is not None and one.inertia is not None for one in masses])
    return Table({"weight": plain([one.mass * GRAVITY for one in masses], "N"), "spread": spread})


@builtin()
def model_obstacle(building: BuildingValue) -> str:
    """Why the check model cannot stand for this building, as a clause. It is empty if the model can."""
    from calcpkg.analysis.frame import standing_on
    from calcpkg.structure.beam_ends import beam_leg

    whole = building.building
    if whole.other_lateral:
        return f"it has only walls and spandrels, and the structure also has {whole.other_lateral}"
    try:
        standing_on(whole.above_base)
        for story in whole.above_base:
            for beam in story.beams:
                beam_leg(beam, beam.start, story), beam_leg(beam, beam.end, story)
    except InputError as error:
        return error.message
    if not whole.has_plates and not any(story.mass for story in whole.stories):
        return "neither the floor plates nor the masses of the stories are given"
    if massless := [story.name for story in whole.above_base if story.mass and not story.mass.mass]:
        return f"no mass is given for {listed(massless)}"
    return ""
