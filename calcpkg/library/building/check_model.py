"""The check model and its load cases."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal, get_args

import numpy as np

from calcpkg.errors import InputError
from calcpkg.language.context import Context
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Forces, Kind, Moments
from calcpkg.language.values import Column, Table, cells, objects
from calcpkg.library.building.values import GRAVITY, BuildingValue, CaseSet, CaseValue, ModelValue, plain
from calcpkg.library.forces.records import AnalysisRecord
from calcpkg.library.forces.results import ResultsValue, table_of, with_seismic
from calcpkg.structure.results import AnalysisResults, ResultsOrigin
from calcpkg.units.quantity import Quantity, quantity
from calcpkg.units.registry import NO_DIMENSION, parse_unit

Direction = Literal["X", "Y"]
Stresses = Annotated[Quantity, Kind("stress", True)]
Periods = Annotated[Quantity, Kind("time", True)]
UnitWeight = Annotated[Quantity, Kind("unit_weight")]
TableName = Literal[
    "pier forces", "leg forces", "spandrel forces", "story forces", "base reactions", "story drifts", "displacements"
]


@builtin()
def check_model(
    building: BuildingValue,
    w_x: Forces,
    E_c: Stresses,
    gamma_c: UnitWeight,
    k_wall: float,
    k_beam: float,
    k_wall_shear: float = 1.0,
    k_beam_shear: float = 1.0,
) -> ModelValue:
    """A linear elastic model with these floor weights, moduli and stiffness modifiers, and all its modes."""
    from calcpkg.analysis.frame import assemble
    from calcpkg.analysis.members import Modifiers
    from calcpkg.analysis.modes import find_modes
    from calcpkg.analysis.plan import weight_spreads

    stories = building.building.above_base
    masses, moduli = _for_each(w_x, "w_x", len(stories)) / GRAVITY, _for_each(E_c, "E_c", len(stories))
    if not all(1e-3 <= k <= 10 for k in (k_wall, k_beam, k_wall_shear, k_beam_shear)):
        raise InputError("a stiffness modifier lies between 0.001 and 10")
    if not np.all((moduli >= 1e9) & (moduli <= 300e9)):
        raise InputError("E_c cannot be right", hint="it lies between 145 and 43,500 ksi, or 1 and 300 GPa")
    if not 0 < gamma_c.si < 1e5:
        raise InputError("gamma_c cannot be right", hint="normalweight concrete has 150 pcf, or 23.6 kN/m^3")
    spreads = weight_spreads(stories, float(gamma_c.si))
    modifiers = Modifiers(k_wall, k_wall_shear, k_beam, k_beam_shear)
    frame = assemble(stories, [spread.center for spread in spreads], moduli.tolist(), modifiers)
    return ModelValue(building, frame, find_modes(frame, masses, masses * [s.radius_squared for s in spreads]))


@builtin()
def gravity_case(model: ModelValue, on_piers: Forces, on_beams: Forces) -> CaseValue:
    """The response to a downward load on each row of the building's `piers` and `beams`."""
    from calcpkg.analysis.response import gravity_response

    if walls := [wall.name for story in model.frame.stories for wall in story.walls]:
        raise InputError(f"wall {walls[0]} would carry no gravity load", hint="move it from [walls] to [piers]")
    piers = _for_each(on_piers, "on_piers", len(model.building.piers), "rows of piers")
    beams = _for_each(on_beams, "on_beams", len(model.building.beams), "rows of beams")
    return CaseValue(model, gravity_response(model.frame, piers, beams), "static")


@builtin()
def static_case(model: ModelValue, direction: Direction, F_x: Forces, M_t: Moments | None = None) -> CaseValue:
    """The response to a force at each floor's center of mass, and perhaps a counterclockwise torque."""
    from calcpkg.analysis.response import lateral_response

    axis, count = "XY".index(direction), len(model.frame.stories)
    loads = np.zeros((count, 3, 1))
    loads[:, axis, 0] = _for_each(F_x, "F_x", count)
    loads[:, 2, 0] = 0 if M_t is None else _for_each(M_t, "M_t", count)
    return CaseValue(model, lateral_response(model.frame, loads), "static", axis)


@builtin()
def spectrum_case(
    model: ModelValue, direction: Direction, spectrum: Table, scale: float = 1.0, M_t: Moments | None = None
) -> CaseValue:
    """The response to a spectrum by CQC, times `scale`, with the size of the static response to torques added."""
    from calcpkg.analysis.modes import spectrum_response

    if not scale > 0:
        raise InputError("the scale of a spectrum must be above zero")
    axis, accelerations = "XY".index(direction), _accelerations(spectrum, model.vibration.periods)
    if (key := (axis, accelerations.tobytes())) not in model.spectra:
        model.spectra[key] = spectrum_response(model.frame, model.vibration, accelerations, axis)
    twisted = static_case(model, direction, Quantity(0.0), M_t)
    response = model.spectra[key].map(lambda modal, static: scale * modal + np.abs(static), twisted.response)
    return replace(twisted, response=response, case_type="spectrum")


@builtin(private=True)
def worse_side(plus: CaseValue, minus: CaseValue) -> Table:
    """For each story, the results of the case whose maximum over its average is greater, and that case's name.

    Displacements (`delta_max`, `delta_avg`, `delta_side`) and drifts (`Delta_...`) are chosen separately.
    """
    columns: dict[str, Column] = {}
    for symbol in ("delta", "Delta"):
        names = f"{symbol}_max", f"{symbol}_avg"
        first, second = (np.array([cells(case.field(name)) for name in names]) for case in (plus, minus))
        is_plus = first[0] * second[1] >= (1 - 1e-12) * second[0] * first[1]
        columns |= {name: plain(row, "m") for name, row in zip(names, np.where(is_plus, first, second), strict=True)}
        columns[f"{symbol}_side"] = objects(["plus" if one else "minus" for one in is_plus])
    return Table(columns, "the side that governs")


@builtin()
def spectrum_at(spectrum: Table, T: Periods) -> Quantity:
    """A spectrum's accelerations at these periods, as fractions of gravity. Its end values are held."""
    return quantity(np.interp(T.si, *_points(spectrum)) / GRAVITY)


@builtin()
def model_table(name: TableName, *, context: Context, **cases: CaseValue) -> Table:
    """Load cases, named by keyword, in the table that `etabs` gives under the same name."""
    if not cases:
        raise InputError("model_table needs load cases", hint=f'write model_table("{name}", Dead=gravity.D, RSX=x.E)')
    results = _results((name, "story forces"), cases)
    table, stories = (table_of(results.rows[what], results.origin) for what in (name, "story forces"))
    context.records.append(AnalysisRecord(name, table, stories))
    return table


@builtin()
def model_results(*sets: CaseSet, seismic: Sequence[str] = (), context: Context, **cases: CaseValue) -> ResultsValue:
    """The results of the check model's load cases, which are named by keyword or come in sets, as the wind's do.

    A spectrum case is seismic. `seismic` names the other cases that are.
    """
    for name, case in (pair for one in sets for pair in one.cases.items()):
        if cases.setdefault(name, case) is not case:
            raise InputError(f"two load cases are named {name}")
    if not cases:
        raise InputError("model_results needs load cases", hint="write model_results(Dead=gravity.D, RSX=x.E)")
    results = with_seismic(
        _results(get_args(TableName), {name: _in_own_axes(case) for name, case in cases.items()}), seismic
    )
    tables = {what: table_of(rows, results.origin) for what, rows in results.rows.items() if len(rows.case)}
    for what in ("pier forces", "spandrel forces"):
        if what in tables:
            context.records.append(AnalysisRecord(what, tables[what], tables["story forces"], turns=_turns(cases)))
    return ResultsValue(results, tables, turns=_turns(cases))


def _in_own_axes(case: CaseValue) -> CaseValue:
    """With the forces of skew piers in their own axes, where `combine` takes the corners of a spectrum."""
    from calcpkg.analysis.response import pier_turns

    forces = case.response.pier_forces.copy()
    forces[pier_turns(case.model.frame.stories) != 0] = case.response.skew_forces
    return replace(case, response=replace(case.response, pier_forces=forces))


def _turns(cases: Mapping[str, CaseValue]) -> dict[tuple[str, str], float]:
    """By story and pier, the angle in radians from the plan's axes to those of a skew pier's forces."""
    from calcpkg.structure.stacks import turn_of

    stories = next(iter(cases.values())).model.frame.stories
    return {(one.name, pier.name): np.radians(turn) for one in stories for pier in one.piers if (turn := turn_of(pier))}


def _results(tables: Sequence[str], cases: Mapping[str, CaseValue]) -> AnalysisResults:
    from calcpkg.library.building.results import result_rows

    if len({id(case.model) for case in cases.values()}) > 1:
        raise InputError("these load cases belong to different models")
    return AnalysisResults(ResultsOrigin("check model"), {what: result_rows(what, cases) for what in tables})


def _for_each(values: Quantity, name: str, count: int, what: str = "stories above the base") -> np.ndarray:
    if values.is_vector and np.size(values.si) != count:
        raise InputError(f"{name} has {np.size(values.si)} values for {count} {what}")
    if not np.all(np.abs(values.si) < 1e15):
        raise InputError(f"{name} has an empty cell, or a value too large to be right")
    return np.broadcast_to(values.si, count)


def _points(spectrum: Table) -> tuple[np.ndarray, np.ndarray]:
    """Periods in s and accelerations in m/s^2."""
    T, S_a = spectrum.field("T"), spectrum.field("S_a")
    if not (isinstance(T, Quantity) and T.dimension == parse_unit("s").dimension):
        raise InputError("the spectrum's T must be in seconds")
    if not (isinstance(S_a, Quantity) and S_a.dimension in (NO_DIMENSION, parse_unit("g").dimension)):
        raise InputError("the spectrum's S_a must be in g")
    times, ordinates = T.array("s"), S_a.array() * GRAVITY if S_a.dimension == NO_DIMENSION else S_a.array("m/s^2")
    if not (len(times) > 1 and np.all(np.diff(times) >= 0) and np.all((ordinates >= 0) & (ordinates < 1e3))):
        raise InputError("a spectrum has periods that rise, and accelerations from 0 to 100 g")
    return times, ordinates


def _accelerations(spectrum: Table, periods: np.ndarray) -> np.ndarray:
    times, ordinates = _points(spectrum)
    if not times[0] <= periods[-1] <= periods[0] <= times[-1]:
        raise InputError(
            f"the spectrum runs from {times[0]:g} s to {times[-1]:g} s, "
            f"but the model's periods from {periods[-1]:.3g} s to {periods[0]:.3g} s"
        )
    return np.interp(periods, times, ordinates)
