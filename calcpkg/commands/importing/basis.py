"""The basis of design: the editions in project.toml, and the seismic system in inputs/seismic.toml."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from calcpkg.commands.importing import toml_text
from calcpkg.commands.importing.guesses import Guess, literal
from calcpkg.commands.importing.measures import KSI, MPA, Measures, tidy
from calcpkg.commands.importing.toml_text import Plain
from calcpkg.errors import InputError
from calcpkg.readers.etabs.job import Job
from calcpkg.standards.editions import ACI_318, ASCE_7, Edition, find_edition

_OMEGA_0 = 2.5  # of every system with concrete walls, in ASCE 7 Table 12.2-1
_EDITION = re.compile(r"(?i)(?:ACI|ASCE) ?(?:318M?|7) ?-\d\d")


@dataclass(frozen=True)
class BasisDraft:
    job: Job
    measures: Measures

    def settings_text(self, title: str) -> str:
        heading: list[tuple[str, Plain, str]] = [
            ("format", 1, ""),
            ("title", title, ""),
            ("subtitle", "Design of the concrete walls", ""),
            ("units", self.measures.system, ""),
            ("paper", "A4" if self.measures.is_metric else "Letter", ""),
            ("warnings", "fail", ""),
            ("pdf_engine", "typst", ""),
            ("usual_units", True, ""),
        ]
        codes = toml_text.assignments([("aci", self.aci.name, ""), ("asce", self._asce, "")])
        return toml_text.document(toml_text.assignments(heading), ["[codes]", *codes])

    def seismic_text(self) -> str:
        unknown = self.measures.size(0)
        entries: list[tuple[str, Plain, str]] = [
            ("wall_type", self.wall_type, 'Kind of wall: "special", "ductile coupled" or "ordinary"'),
            ("Omega_0", tidy(self._omega_0 or _OMEGA_0, 3), "Overstrength factor"),
            ("delta_ux", unknown, "Design displacement of the roof along X; 0 if it is not known"),
            ("delta_uy", unknown, "Design displacement of the roof along Y; 0 if it is not known"),
        ]
        return toml_text.document(toml_text.assignments(entries))

    def reconciliation_text(self) -> str:
        force = "kN" if self.measures.is_metric else "kip"
        examples: list[tuple[str, Plain, str]] = [
            ("V_x_req", f"1000 {force}", "Required base shear along X"),
            ("V_y_req", f"1000 {force}", "Required base shear along Y"),
            ("C_d", 5, "Deflection amplification factor"),
            ("rho", 1.3, "Redundancy factor"),
            ("risk_category", "II", "Risk category"),
            ("SDC", "D", "Seismic design category"),
        ]
        heading = [
            "# The analysis is checked against the model's own seismic loads. Where it has none, the report lists the",
            "# comparison as not checked. To give a value, take away the # before it and replace the example.",
        ]
        return toml_text.document(heading, [f"# {line}" for line in toml_text.assignments(examples)])

    def guesses(self) -> Iterator[Guess]:
        if not self._stated_aci:
            yield Guess("codes.aci", _edition_note("concrete", self._concrete_code, self.aci.name))
        if not self._stated_asce and self.has_earthquake:
            yield Guess("codes.asce", _edition_note("loads", ", ".join(self._load_codes), self._asce))
        yield Guess("seismic.wall_type", self._system_note())
        if self.wall_type == "special":
            note = "No design displacement is given, so stress decides where special boundary elements are required."
            yield Guess("seismic.delta_u", f"{note} To design by displacement, give it in inputs/seismic.toml.")

    @cached_property
    def aci(self) -> Edition:
        """ETABS has one name for an edition and its metric form, so the units decide between them."""
        name = self._stated_aci or "ACI 318-19"
        is_metric = self.measures.is_metric and (self._has_metric_bars or not self._has_3_ksi_concrete)
        return ACI_318[name.replace("318-", "318M-") if is_metric else name]

    @cached_property
    def has_earthquake(self) -> bool:
        """Whether any of the forces may be seismic. With no forces, whether any of the model's loads may be."""
        kinds: list[str | None] = [one.kind for one in self.job.cases if one.has_forces and one.kind != "mode"]
        kinds += [one.lateral or one.kind for one in self.job.combinations if one.is_usable]
        return any(kind in ("seismic", None) for kind in kinds) if kinds else self._model_has_earthquake

    @property
    def _model_has_earthquake(self) -> bool:
        return bool(self.job.seismic) or not self.job.cases or any(one.kind == "seismic" for one in self.job.cases)

    @property
    def wall_type(self) -> str:
        return "special" if self.has_earthquake else "ordinary"

    def stated(self, name: str) -> list[float]:
        """The values that the model's seismic loads give a coefficient."""
        return sorted({one.values[name] for one in self.job.seismic if name in one.values})

    def _system_note(self) -> str:
        if not self.has_earthquake:
            note = "No force is from an earthquake, so the walls are taken to be ordinary."
            if self.job.seismic or any(one.kind == "seismic" for one in self.job.cases):
                return f"{note} THE MODEL HAS EARTHQUAKE LOADS: export their combinations too."
            return f"{note} If the building is designed for earthquakes, export those combinations too."
        note = "The walls are taken to be special structural walls"
        note += "." if self._omega_0 else f", with an overstrength factor of {_OMEGA_0}."
        if factors := self.stated("R"):
            note += f" The model has R = {' and '.join(f'{one:g}' for one in factors)}."
        if ductility := self.job.preferences.ductility:
            note += f" Its design preferences say {literal(ductility.value)}."
        return note

    @property
    def _omega_0(self) -> float | None:
        return max((one for one in self.stated("Omega_0") if 2 <= one <= 3), default=None)

    @property
    def _concrete_code(self) -> str:
        return self.job.preferences.code.value if self.job.preferences.code else ""

    @property
    def _load_codes(self) -> list[str]:
        return sorted({one.code for one in self.job.seismic if one.code and not one.code.casefold().startswith("user")})

    @property
    def _stated_aci(self) -> str | None:
        return _edition(self._concrete_code, ACI_318)

    @property
    def _stated_asce(self) -> str | None:
        return _edition(self._load_codes[0], ASCE_7) if len(self._load_codes) == 1 else None

    @property
    def _has_metric_bars(self) -> bool:
        """Whether the model states a grade that is just over a limit in ksi, as 420 MPa is."""
        grades = [one.f_y for one in self.job.materials if one.f_y]
        return any(0 < grade / limit / KSI - 1 - 1e-4 < 0.02 for grade in grades for limit in (60, 80, 100))

    @property
    def _has_3_ksi_concrete(self) -> bool:
        """That is the least for a special wall, and just under the metric editions' 21 MPa."""
        return any(0.9999 * 3 * KSI <= (one.f_c or one.f_c_by_name or 0) < 20.9 * MPA for one in self.job.materials)

    @property
    def _asce(self) -> str:
        return self._stated_asce or ("ASCE 7-16" if self.aci.year == 2014 else "ASCE 7-22")


def _edition(text: str, editions: Mapping[str, Edition]) -> str | None:
    with suppress(InputError):
        return find_edition(found[0], editions).name if (found := _EDITION.search(text)) else None
    return None


def _edition_note(subject: str, stated: str, chosen: str) -> str:
    if stated:
        return f"The model's code for {subject} is {literal(stated)}, which calcpkg does not have. {chosen} is used."
    return f"No file names the code for {subject}. {chosen} is assumed."
