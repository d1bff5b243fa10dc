"""The building, its model and the model's load cases, as the language sees them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from calcpkg.errors import Source
from calcpkg.language.values import Column, ObjectValue, Table, Value, objects
from calcpkg.structure.building import Building
from calcpkg.structure.connections import are_parallel, legs_of, shared
from calcpkg.units.quantity import Quantity, quantity
from calcpkg.units.registry import System, parse_unit

if TYPE_CHECKING:
    from calcpkg.analysis.frame import Frame
    from calcpkg.analysis.modes import Modes
    from calcpkg.analysis.response import Response
    from calcpkg.library.building.piers import Form

GRAVITY = 9.80665

# Sizes of a building that would be unwieldy in inches or millimeters: the US unit and the SI one.
_LARGE = {
    "length": ("ft", "m"),
    "area": ("ft^2", "m^2"),
    "volume": ("ft^3", "m^3"),
    "floor load": ("psf", "kPa"),
    "line load": ("plf", "kN/m"),
}


def plain(values: ArrayLike, unit: str = "") -> Quantity:
    """Values in N and m, to print in the project's default unit."""
    return quantity(values, unit, keep_unit=False)


def large(values: ArrayLike, kind: str, system: System) -> Quantity:
    """Values in N and m, to print in feet or meters."""
    unit = parse_unit(_LARGE[kind][system == "SI"])
    return Quantity(0.0, unit.dimension, unit).with_si(values)


def _sizes(meters: list[float]) -> Quantity:
    """Without the round-off of the coordinates that they come from, so that members that are alike are equal."""
    return plain(np.round(meters, 12), "m")


class ComputedValue(ObjectValue):
    """An object whose fields are worked out when they are asked for."""

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        raise NotImplementedError

    def field_names(self) -> Iterable[str]:
        return self.fields()

    def field(self, name: str) -> Value:
        return self.fields()[name]()


@dataclass(frozen=True, eq=False)
class BuildingValue(ComputedValue):
    """Its tables hold the stories above the base, from the lowest up."""

    kind: ClassVar[str] = "building"
    building: Building
    forms: Mapping[tuple[str, str], "Form"]  # by story and pier
    system: System
    places: Mapping[str, Source]  # for warnings

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        stories = self.building.above_base
        return {
            "stories": lambda: self.stories,
            "piers": lambda: self.piers,
            "beams": lambda: self.beams,
            "h_n": lambda: large(stories[-1].top, "length", self.system),
            "n_s": lambda: plain(len(stories)),
            "has_frames": lambda: bool(self.building.other_lateral),
            "has_floors": lambda: self.building.has_plates,
        }

    def summary(self) -> str:
        return f"building of {len(self.building.stories)} stor{'y' if len(self.building.stories) == 1 else 'ies'}"

    @cached_property
    def stories(self) -> Table:
        from calcpkg.analysis import plan

        stories = self.building.above_base
        floors = [story.floor for story in stories]
        columns: dict[str, Column] = {
            "story": objects([story.name for story in stories]),
            "height": large([story.height for story in stories], "length", self.system),
            "elevation": large([story.top for story in stories], "length", self.system),
            "B_x": large([floor.box[2] - floor.box[0] for floor in floors], "length", self.system),
            "B_y": large([floor.box[3] - floor.box[1] for floor in floors], "length", self.system),
            "A_slab": large([plan.slab_spread(story).amount for story in stories], "area", self.system),
            "t_slab": plain([floor.slab for floor in floors], "m"),
            "l_edge": large([plan.edge_spread(floor).amount for floor in floors], "length", self.system),
            "q_SD": large([floor.superimposed for floor in floors], "floor load", self.system),
            "q_L": large([floor.live for floor in floors], "floor load", self.system),
            "q_facade": large([floor.facade for floor in floors], "line load", self.system),
            "n_col": plain([len(floor.columns) for floor in floors]),
            "b_col": plain([floor.column_size for floor in floors], "m"),
            "A_walls": large([sum(pier.area for pier in story.all_walls) for story in stories], "area", self.system),
            "V_beams": large([plan.beam_spread(story).amount for story in stories], "volume", self.system),
        }
        return Table(columns, "the stories")

    @cached_property
    def piers(self) -> Table:
        rows = [(story, pier) for story in self.building.above_base for pier in story.piers]
        forms = [self.forms[story.name, pier.name] for story, pier in rows]
        sizes = ("length", "width", "thickness", "flange_thickness")
        columns: dict[str, Column] = {
            "story": objects([story.name for story, _ in rows]),
            "pier": objects([pier.name for _, pier in rows]),
            "shape": objects([form.shape for form in forms]),
            **{key: plain([form.sizes.get(key, math.nan) for form in forms], "m") for key in sizes},
            "A_g": plain([pier.area for _, pier in rows], "m^2"),
            "x_c": large([pier.centroid[0] for _, pier in rows], "length", self.system),
            "y_c": large([pier.centroid[1] for _, pier in rows], "length", self.system),
            "z": large([story.bottom for story, _ in rows], "length", self.system),
            "h_u": large([story.height - story.floor.slab for story, _ in rows], "length", self.system),
        }
        return Table(columns | self._tributaries(of_piers=True), "the piers")

    @cached_property
    def beams(self) -> Table:
        rows = [(story, beam) for story in self.building.above_base for beam in story.beams]
        arms = [story.lever_arm(beam) for story, beam in rows]
        columns: dict[str, Column] = {
            "story": objects([story.name for story, _ in rows]),
            "spandrel": objects([beam.name for _, beam in rows]),
            "direction": objects([beam.direction.upper() for _, beam in rows]),
            "l_n": _sizes([beam.span for _, beam in rows]),
            "h": _sizes([beam.depth for _, beam in rows]),
            "b_w": _sizes([beam.width for _, beam in rows]),
            "L_c": large(np.round(arms, 9), "length", self.system),
        }
        return Table(columns | self._tributaries(of_piers=False), "the beams")

    def _tributaries(self, *, of_piers: bool) -> dict[str, Column]:
        from calcpkg.analysis.plan import tributaries

        parts = [np.split(tributaries(story), [len(story.piers)])[not of_piers] for story in self.building.above_base]
        areas, edges = np.concatenate(parts).T
        return {"A_t": large(areas, "area", self.system), "l_t": large(edges, "length", self.system)}


@dataclass(frozen=True, eq=False)
class ModelValue(ComputedValue):
    kind: ClassVar[str] = "model"
    building: BuildingValue
    frame: "Frame"
    vibration: "Modes"
    # Responses to spectra, by direction and accelerations: each is asked for again once its scale is known.
    spectra: dict[tuple[int, bytes], "Response"] = field(default_factory=dict, compare=False)

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        periods, ratios = self.vibration.periods, self.vibration.mass_ratios
        return {
            "building": lambda: self.building,
            "modes": lambda: self.modes,
            "masses": lambda: self.masses,
            "floors": lambda: self.floors,
            "W": lambda: plain(self.vibration.masses[:, 0].sum() * GRAVITY, "N"),
            "T_x": lambda: plain(periods[ratios[0].argmax()], "s"),
            "T_y": lambda: plain(periods[ratios[1].argmax()], "s"),
            "T_z": lambda: plain(periods[ratios[2].argmax()], "s"),
        }

    def summary(self) -> str:
        return f"check model with {len(self.vibration.periods)} modes"

    @property
    def modes(self) -> Table:
        periods, ratios = self.vibration.periods, self.vibration.mass_ratios
        columns: dict[str, Column] = {"mode": plain(np.arange(len(periods)) + 1), "T": plain(periods, "s")}
        for prefix, values in (("mass", ratios), ("sum", ratios.cumsum(axis=1))):
            # Rounded, so that the modes of a symmetric building do not print their round-off.
            columns |= {
                f"{prefix}_{name}": plain(row.round(9)) for name, row in zip(("x", "y", "rz"), values, strict=True)
            }
        return Table(columns, "the modes")

    @property
    def masses(self) -> Table:
        mass = self.vibration.masses[:, 0]
        story = self.building.stories.columns["story"]
        return Table({"story": story, "mass": plain(mass, "kg"), "weight": plain(mass * GRAVITY, "N")}, "the masses")

    @property
    def floors(self) -> Table:
        (x, y), masses, system = self.frame.centers.T, self.vibration.masses, self.building.system
        places = {"x_m": x, "y_m": y, "r_m": np.sqrt(masses[:, 2] / masses[:, 0])}
        columns = {name: large(values.round(9), "length", system) for name, values in places.items()}
        return Table({"story": self.building.stories.columns["story"], **columns}, "the floors")


@dataclass(frozen=True, eq=False)
class CaseValue(ComputedValue):
    """One load case. The fields of a lateral one are vectors by story, in the direction of its load."""

    kind: ClassVar[str] = "load case"
    model: ModelValue
    response: "Response"
    case_type: str  # "static" or "spectrum"
    axis: int | None = None  # of a lateral load

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        forces, axis = self.response.story_forces[..., 0], self.axis
        if axis is None:
            return {"P": lambda: plain(forces[:, 0], "N")}
        fields: dict[str, Callable[[], Value]] = {
            "V": lambda: plain(forces[:, 1 + axis], "N"),
            "M": lambda: plain(forces[:, 5 - axis], "N-m"),
        }
        if self.case_type == "static":
            fields["V_plane"] = lambda: plain(self._largest_in_a_plane(axis), "N")
        return (
            fields
            | _motions("delta", self.response.displacements[:, axis, :, 0])
            | _motions("Delta", self.response.drifts[:, axis, :, 0])
        )

    def summary(self) -> str:
        return f"{self.case_type} load case"

    def _largest_in_a_plane(self, axis: int) -> list[float]:
        """For each story, the largest shear that the walls of one line carry together."""
        shears, largest = iter(self.response.leg_shears[:, 0]), []
        for story, total in zip(self.model.frame.stories, self.response.story_forces[:, 1 + axis, 0], strict=True):
            along = [(leg, shear * leg.along[axis]) for leg, shear in zip(legs_of(story), shears, strict=False)]
            in_line = [[v for b, v in along if are_parallel(a, b) and shared(a, b)[1] > 1e-9] for a, _ in along]
            carried = sum(shear for _, shear in along)
            # What walls carry across their thickness is shared out, so that the planes add up to the story's shear.
            largest.append(max(abs(sum(line)) for line in in_line) * max(abs(total / carried) if carried else 1, 1))
        return largest


@dataclass(frozen=True, eq=False)
class CaseSet(ComputedValue):
    """Load cases that belong together, such as those of the wind."""

    kind: ClassVar[str] = "set of load cases"
    cases: Mapping[str, CaseValue]

    def fields(self) -> Mapping[str, Callable[[], Value]]:
        return {"names": lambda: objects(list(self.cases))}

    def summary(self) -> str:
        return f"{len(self.cases)} load cases"


def _motions(symbol: str, motions: np.ndarray) -> dict[str, Callable[[], Value]]:
    """At the center of mass, at the edge that moves more, and the mean of the two edges."""
    return {
        symbol: lambda: plain(motions[:, 0], "m"),
        f"{symbol}_max": lambda: plain(np.abs(motions[:, 1:]).max(axis=1), "m"),
        f"{symbol}_avg": lambda: plain(np.abs(motions[:, 1:].mean(axis=1)), "m"),
    }
