"""A section and a strain state with their fields, and the units between the language and the engine."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from calcpkg.language.values import ObjectValue, Table, Value, objects
from calcpkg.readers.sections import SectionLoads
from calcpkg.section import Section, StrainState
from calcpkg.section.materials import Array
from calcpkg.section.mirrors import mirror_keys
from calcpkg.section.sides import Profile, SideName
from calcpkg.structure.bars import Bar
from calcpkg.structure.lines import WallLine
from calcpkg.structure.short_form import ShortForm
from calcpkg.structure.stated_legs import polygons_of
from calcpkg.structure.wall_section import WallSection
from calcpkg.structure.zones import Zone
from calcpkg.units.quantity import Quantity, quantity

# The engine's unit for each kind, under an inch-pound and a metric edition.
_UNITS = {
    "length": ("in", "mm"),
    "area": ("in^2", "mm^2"),
    "volume": ("in^3", "mm^3"),
    "inertia": ("in^4", "mm^4"),
    "force": ("kip", "N"),
    "moment": ("kip-in", "N-mm"),
    "stress": ("ksi", "MPa"),
}


@dataclass(frozen=True, eq=False)
class SectionValue(ObjectValue):
    kind: ClassVar[str] = "section"
    section: Section
    form: ShortForm | None = None
    name: str = ""
    loads: SectionLoads | None = None  # those that came in its file
    model: WallSection | None = None  # none for polygons whose legs were not stated
    line: WallLine | None = None  # the one leg that the wall rules are to see
    whole: "SectionValue | None" = None  # the section that it was cut from

    @property
    def meters(self) -> float:
        """The size of the engine's unit of length."""
        return 0.001 if self.section.metric else 0.0254

    @cached_property
    def wall(self) -> WallSection:
        """Its concrete, legs, zones and bars, in the engine's unit."""
        return self.model or polygons_of(self.section)

    def measured(self, magnitudes: ArrayLike, kind: str) -> Quantity:
        """From the engine's units to a quantity that prints in the project's."""
        return quantity(magnitudes, _UNITS[kind][self.section.metric], keep_unit=False)

    def plain(self, value: Quantity, kind: str) -> Array:
        """From a quantity to the engine's units."""
        return value.array(_UNITS[kind][self.section.metric])

    def profile(self, side: SideName) -> Profile:
        if side not in self._profiles:
            self._profiles[side] = Profile(self.section.outline, self.section.bars, side)
        return self._profiles[side]

    def field_names(self) -> Iterable[str]:
        return self._fields

    def field(self, name: str) -> Value:
        return self._fields[name]

    def summary(self) -> str:
        shape = self.form.shape if self.form else "general"
        words = {"rectangle": "rectangular", "circle": "circular", "legs": "wall"}.get(shape, shape)
        return self.name or f"{words} section, {len(self.section.bars)} bars"

    @cached_property
    def derived(self) -> dict[Hashable, "SectionValue"]:
        """The sections that were made from it. A schedule asks for each many times, and it keeps what it has solved."""
        return {}

    @cached_property
    def mirror_keys(self) -> tuple[Hashable, ...]:
        return mirror_keys(self.section)

    @cached_property
    def _profiles(self) -> dict[SideName, Profile]:
        return {}

    @cached_property
    def _fields(self) -> dict[str, Value]:
        section, gross, rules = self.section, self.section.properties, self.section.materials
        x0, y0, x1, y1 = gross.bounds
        by_kind = {
            "area": {"A_g": gross.area, "A_st": section.A_st},
            "inertia": {"I_x": gross.I_x, "I_y": gross.I_y, "I_xy": gross.I_xy},
            "length": {"x_c": gross.centroid[0], "y_c": gross.centroid[1], "l_x": x1 - x0, "l_y": y1 - y0},
            "stress": {"f_c": rules.f_c, "f'_c": rules.f_c, "f_y": rules.f_y, "E_s": rules.E_s},
            "force": {"P_o": section.P_o, "phiP_max": section.phiP_max, "phiP_t": section.phiP_t},
        }
        fields: dict[str, Value] = {
            **{name: self.measured(value, kind) for kind, named in by_kind.items() for name, value in named.items()},
            "rho": Quantity(section.A_st / gross.area),
            "n_bars": Quantity(float(len(section.bars))),
            "beta_1": Quantity(rules.beta_1),
            "eps_ty": Quantity(rules.eps_ty),
            "code": section.code,
            "ties": section.ties,
            "shape": "general",
            "name": self.name,
            "bars": self._bar_table(),
        }
        if self.loads:
            fields["loads"] = load_table(self.loads)
        return fields | self._short_form_fields()

    def _bar_table(self) -> Table:
        x, y, area = self.section.bars.T
        places = {"x": self.measured(x, "length"), "y": self.measured(y, "length")}
        return Table({**places, "size": objects(self.section.bar_sizes), "A_b": self.measured(area, "area")})

    def _short_form_fields(self) -> dict[str, Value]:
        """A key that the short form does not have is `none`."""
        form = self.form
        if not form:
            return dict.fromkeys(("hoop", "horizontal_bar", "curtains"))  # the defaults of aci318/wall read these
        web, flange = form.web, form.flange
        lengths = {
            "length": form.length,
            "thickness": form.thickness,
            "width": form.width or form.thickness,
            "flange_thickness": form.flange_thickness,
            "diameter": form.length if form.shape == "circle" else None,
            "cover": form.cover,
            "web_spacing": web.spacing if web else None,
            "flange_spacing": flange.spacing if flange else None,
            "s_max": self.wall.s_max,
        }
        bars = {"hoop": form.hoop, "horizontal_bar": form.horizontal_bar}
        bars |= {"web_bar": web.bar if web else None, "flange_bar": flange.bar if flange else None}
        counts: dict[str, int | None] = {"rotate": form.rotate, "curtains": form.curtains}
        for prefix, zone in (("end_", form.end), ("corner_", form.corner), ("", form.column)):
            lengths.setdefault(f"{prefix}length", zone.length if zone else None)
            bars[f"{prefix}bar"] = zone.bar if zone else None
            counts |= {f"{prefix}along": zone.along if zone else None, f"{prefix}across": zone.across if zone else None}
        return {
            "shape": form.shape,
            "zones": self._zone_table(self.wall.zones),
            **{name: None if size is None else self.measured(size, "length") for name, size in lengths.items()},
            **{name: None if bar is None else self.bar_in_meters(bar) for name, bar in bars.items()},
            **{name: None if count is None else Quantity(float(count)) for name, count in counts.items()},
        }

    def bar_in_meters(self, bar: Bar) -> Bar:
        return Bar(bar.name, float(self.measured(bar.diameter, "length").si), float(self.measured(bar.area, "area").si))

    def _zone_table(self, zones: tuple[Zone, ...]) -> Table:
        sizes = [(z.length, z.thickness, z.core.length, z.core.thickness, z.s_along, z.s_across) for z in zones]
        length, thickness, b_c1, b_c2, s_along, s_across = (
            self.measured(c, "length") for c in np.reshape(sizes, (-1, 6)).T
        )
        return Table(
            {
                "name": objects([zone.name for zone in zones]),
                "kind": objects([zone.kind for zone in zones]),
                "length": length,
                "thickness": thickness,
                "bar": objects([self.bar_in_meters(zone.bar) for zone in zones]),
                "along": quantity([zone.along_count for zone in zones]),
                "across": quantity([zone.across_count for zone in zones]),
                "count": quantity([zone.count for zone in zones]),
                "A_s": self.measured([zone.count * zone.bar.area for zone in zones], "area"),
                "b_c1": b_c1,
                "b_c2": b_c2,
                "s_along": s_along,
                "s_across": s_across,
            }
        )


def load_table(loads: SectionLoads) -> Table:
    P, Mx, My = (
        quantity(row, unit, keep_unit=False) for row, unit in zip(loads.values, ("N", "N-m", "N-m"), strict=True)
    )
    return Table({"name": objects(loads.names), "P": P, "Mx": Mx, "My": My}, "loads")


@dataclass(frozen=True, eq=False)
class StateValue(ObjectValue):
    """One strain state of a section, worked in full."""

    kind: ClassVar[str] = "strain_state"
    of: SectionValue
    state: StrainState
    fields: Mapping[str, Value]

    def field_names(self) -> Iterable[str]:
        return self.fields

    def field(self, name: str) -> Value:
        return self.fields[name]

    def summary(self) -> str:
        return "strain state"
