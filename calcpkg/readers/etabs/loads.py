"""A job's load cases and combinations, and what kind each is: by its definition, else its name, else its forces."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.etabs import load_names as by_name
from calcpkg.readers.etabs.definitions import CaseDefinition, CombinationDefinition, Definitions
from calcpkg.readers.etabs.job import Basis, CombinationKind, JobCase, JobCombination, LoadKind
from calcpkg.readers.etabs.load_signs import LoadSigns
from calcpkg.readers.names import folded, listed

MAX_NESTING = 30

_STEP = re.compile(r"(.*\S) \d+")
_CARRIES_WEIGHT = 0.3  # of the largest axial force: any strength combination has more
_NO_SWAY, _LITTLE_SWAY, _LITTLE_SHEAR = 0.003, 0.02, 0.1
_ALLOWABLE_EARTHQUAKE = (0.7, 0.525, 0.91, 0.6825)  # the factors of allowable stress design, without and with rho

Lateral = Literal["seismic", "wind"] | None


@dataclass(frozen=True)
class ExportedLoad:
    """A load case or a combination that has forces on members."""

    name: str
    case_type: str  # as in LoadCase, so empty in an export of ETABS 2016 or older
    source: Source
    signs: LoadSigns | None


@dataclass(frozen=True)
class _Expansion:
    factors: Mapping[str, float]  # by folded load case. Under an envelope, the largest
    is_sum: bool
    is_whole: bool  # no combination in it is empty


def case_of_step(name: str) -> str:
    """The case that a step such as "EQX 2" belongs to, or else the name itself."""
    return step[1] if (step := _STEP.fullmatch(name)) else name


def job_loads(
    model: Definitions, exported: Sequence[ExportedLoad], notices: list[Notice]
) -> tuple[tuple[JobCase, ...], tuple[JobCombination, ...]]:
    loads = {folded(one.name): one for one in exported}
    families = {_family(one.name) for one in exported if _is_combination(one, model, set())} - {""}
    sums = {key: one for key, one in loads.items() if _is_combination(one, model, families)}
    expansions: dict[str, _Expansion] = {}
    for key in model.combinations:
        _expand(key, model, expansions, ())
    cases = _cases(model, {key: one for key, one in loads.items() if key not in sums})
    loaded = loads.keys() | {case_of_step(key) for key in loads if key not in model.cases and key not in sums}
    combinations = {}
    for key, definition in model.combinations.items():
        found = _defined_combination(definition, expansions[key], cases, model)
        has_cases = found.factors is not None and expansions[key].factors.keys() <= loaded
        combinations[key] = replace(found, has_forces=key in sums, is_usable=key in sums or has_cases)
    combinations |= _service_envelopes(combinations)
    for key, load in sums.items():
        if key not in combinations:
            whole = combinations.get(case_of_step(key)) if case_of_step(key) not in sums else None
            found = replace(whole, name=load.name, factors=None) if whole else _guessed_combination(load)
            combinations[key] = replace(found, has_forces=True, is_usable=True)
    notices.extend(_undefined(model, sums))
    return tuple(cases.values()), tuple(combinations.values())


def _cases(model: Definitions, exported: Mapping[str, ExportedLoad]) -> dict[str, JobCase]:
    """Those that the model defines, those that have forces, and those that only a combination names."""
    cases = {key: _defined_case(one, model) for key, one in model.cases.items()}
    for key, one in exported.items():
        own = cases.get(key) or cases.get(case_of_step(key)) or _guessed_case(one.name, one.source, model, one)
        cases[key] = replace(own, name=one.name, has_forces=True)
    for definition in model.combinations.values():
        for name, _ in definition.terms:
            if folded(name) not in cases and folded(name) not in model.combinations:
                cases[folded(name)] = _guessed_case(name, definition.source, model, None)
    return cases


def _service_envelopes(combinations: Mapping[str, JobCombination]) -> dict[str, JobCombination]:
    service = {key for key, one in combinations.items() if one.kind == "service"}
    return {
        key: replace(one, kind="service", reason="it is an envelope of service combinations")
        for key, one in combinations.items()
        if one.kind == "envelope" and one.terms and {folded(name) for name, _ in one.terms} <= service
    }


def _undefined(model: Definitions, sums: Mapping[str, ExportedLoad]) -> Iterator[Notice]:
    absent = [one for key, one in sums.items() if not {key, case_of_step(key)} & model.combinations.keys()]
    if model.combinations and absent:
        file = next(iter(model.combinations.values())).source.file
        message = f"the forces have the combinations {listed(one.name for one in absent)}, which {file} does not define"
        yield Notice(message, absent[0].source, "files_differ")


def _family(name: str) -> str:
    """SU of SU05."""
    return match[1] if (match := re.fullmatch(r"(\D+)\d+\w?", folded(name))) else ""


def _is_combination(load: ExportedLoad, model: Definitions, families: set[str]) -> bool:
    """An old export does not say. There a load that is named as no load case, and carries weight, is taken as one."""
    keys = {folded(load.name), case_of_step(folded(load.name))}
    if load.case_type or folded(load.name) in model.combinations:
        return load.case_type == "combination" or (not load.case_type and folded(load.name) in model.combinations)
    if keys & model.cases.keys() or folded(load.name) in model.patterns:
        return False
    if keys & model.combinations.keys() or by_name.is_named_combination(load.name):
        return True
    has_weight = load.signs is None or load.signs.weight > _CARRIES_WEIGHT
    if _family(load.name) in families:
        return True
    if (kind := by_name.load_by_name(load.name)) is None:
        return has_weight
    if load.signs is None or not has_weight:
        return False
    # No lateral load alone presses on all the piers, and no gravity load sways them. So "E3" or "D3" may be a sum.
    if kind in ("seismic", "wind"):
        return load.signs.sway < 1
    return bool(_family(load.name)) and (load.signs.has_range or load.signs.sway > _LITTLE_SWAY)


def _defined_case(case: CaseDefinition, model: Definitions) -> JobCase:
    if case.analysis == "mode":
        return JobCase(case.name, "mode", "stated", False, case.source)
    names = [folded(name) for name in case.patterns or (case.name,)]
    directions = {one.direction for one in model.seismic if folded(one.name) in names}
    direction = case.direction or (directions.pop() if len(directions) == 1 else by_name.direction_by_name(case.name))
    if case.analysis == "spectrum" or case.has_acceleration:
        return JobCase(case.name, "seismic", "stated", case.analysis == "spectrum", case.source, direction)
    if not all(name in model.patterns for name in names):
        return _guessed_case(case.name, case.source, model, None)
    kinds = {model.patterns[name].value for name in names}
    lateral: list[LoadKind] = [kind for kind in ("seismic", "wind") if kind in kinds]
    kind = lateral[0] if lateral else kinds.pop() if len(kinds) == 1 else "other"
    if kind == "other" and (named := by_name.lateral_by_name(case.name)):  # as users type loads of their own
        return JobCase(case.name, named, "name", False, case.source, direction)
    return JobCase(case.name, kind, "stated", False, case.source, direction if lateral else None)


def _guessed_case(name: str, source: Source, model: Definitions, load: ExportedLoad | None) -> JobCase:
    direction, case_type = by_name.direction_by_name(name), load.case_type if load else ""
    if case_type in ("mode", "spectrum"):
        is_spectrum = case_type == "spectrum"
        return JobCase(name, "seismic" if is_spectrum else "mode", "stated", is_spectrum, source, direction)
    if pattern := model.patterns.get(folded(name)) or model.patterns.get(case_of_step(folded(name))):
        return JobCase(name, pattern.value, "stated", False, pattern.source, direction)
    if kind := by_name.load_by_name(name):
        return JobCase(name, kind, "name", False, source, direction)
    if load and load.signs and load.signs.sway > 1 and load.signs.shear > _LITTLE_SHEAR:
        return JobCase(name, "seismic", "forces", False, source)
    return JobCase(name, None, "unknown", False, source)


def _expand(key: str, model: Definitions, found: dict[str, _Expansion], path: tuple[str, ...]) -> _Expansion:
    if key in found:
        return found[key]
    definition = model.combinations[key]
    if key in path or len(path) > MAX_NESTING:
        fault = "is part of itself" if key in path else f"is nested over {MAX_NESTING} deep"
        raise InputError(f"the combination {definition.name} {fault}", definition.source)
    factors: dict[str, float] = {}
    is_sum, is_whole = definition.method == "sum", bool(definition.terms)
    for name, factor in definition.terms:
        term = folded(name)
        # ETABS 9 lets a combination have the name of the load case that it scales.
        if term in model.combinations and not (term == key and term in model.cases):
            part = _expand(term, model, found, (*path, key))
        else:
            part = _Expansion({term: 1.0}, True, True)
        is_sum, is_whole = is_sum and part.is_sum, is_whole and part.is_whole
        for case, own in part.factors.items():
            old, new = factors.get(case, 0.0), max(min(own * factor, 1e30), -1e30)
            # A spectrum has no sign, so opposite factors on it do not cancel.
            if case in model.cases and model.cases[case].analysis == "spectrum":
                new = abs(new)
            factors[case] = max(old, new, key=abs) if definition.method == "envelope" else old + new
    found[key] = _Expansion({case: factor for case, factor in factors.items() if factor}, is_sum, is_whole)
    return found[key]


def _defined_combination(
    definition: CombinationDefinition, expansion: _Expansion, cases: Mapping[str, JobCase], model: Definitions
) -> JobCombination:
    parts = [(cases[key], factor) for key, factor in expansion.factors.items() if key in cases]
    sizes: dict[LoadKind, float] = {}
    for case, factor in parts:
        sizes[case.kind or "other"] = max(abs(factor), sizes.get(case.kind or "other", 0.0))
    if dead := [abs(factor) for case, factor in parts if case.kind == "dead"]:
        sizes["dead"] = dead[0]  # a case that is listed twice must not pass for a factor
    unknown = [case.name for case, _ in parts if case.kind is None]
    guessed = [case.name for case, _ in parts if case.basis != "stated"]
    lateral: Lateral = "seismic" if "seismic" in sizes or unknown else "wind" if "wind" in sizes else None
    is_stated = not guessed or any(case.kind == "seismic" and case.basis == "stated" for case, _ in parts)
    basis: Basis = "stated" if is_stated else "unknown" if unknown and "seismic" not in sizes else "name"
    kind: CombinationKind = lateral or "gravity"
    reason = (
        f"it has the {lateral} load {next(c.name for c, _ in parts if c.kind in (lateral, None))}" if lateral else ""
    )
    if basis == "unknown":
        reason = f"the files do not say what kind of load {unknown[0]} is"
    has_wall_list = any(one.is_for_walls for one in model.combinations.values())
    if definition.method == "envelope":
        kind, reason = "envelope", "the model defines it as an envelope"
    elif definition.is_for_walls:
        reason = reason or "the model lists it for the design of walls, and it has no lateral load"
    elif definition.is_for_service:
        kind, basis, reason = "service", "stated", "the model lists it for deflections or service"
    elif not unknown and (why := _why_not_strength(sizes, is_unlisted=has_wall_list)):
        kind, reason = "service", why
    factors = tuple((case.name, factor) for case, factor in parts) if expansion.is_sum and expansion.is_whole else None
    reason = reason or "it has no lateral load"
    return JobCombination(definition.name, kind, basis, reason, definition.source, lateral, definition.terms, factors)


def _why_not_strength(sizes: Mapping[LoadKind, float], *, is_unlisted: bool = False) -> str:
    """`sizes` has the largest factor of each kind of load. In doubt a combination is kept, which is safe.

    D + L + E is for strength in some codes, so it is left out only if the model lists other combinations for walls.
    """
    dead, earthquake = sizes.get("dead", 0.0), sizes.get("seismic", 0.0)
    is_unfactored = any(abs(dead - factor) < 1e-3 for factor in (1.0, 0.6))
    if not dead and "other" not in sizes:
        return "it has no dead load"
    if dead > 2:
        return "its factor on the dead load is that of a long-term deflection"
    if earthquake:
        is_allowable = any(abs(earthquake - factor) < 1e-3 for factor in _ALLOWABLE_EARTHQUAKE) and dead != 1.2
        is_service = (is_allowable and dead != 0.9) or (is_unfactored and (earthquake < 0.99 or is_unlisted))
    elif "wind" in sizes:
        is_service = is_unfactored and max(sizes.values()) < 1.001
    else:
        is_service = max(sizes.values()) < 1.001 and not (abs(dead - 0.9) < 1e-3 and "other" in sizes)
    return "its factors are those of service loads" if is_service else ""


def _guessed_combination(load: ExportedLoad) -> JobCombination:
    """The safe guess is seismic, since only a seismic combination is amplified and asks for special detailing."""
    name, signs = load.name, load.signs
    sizes, lateral = by_name.factors_by_name(name), by_name.lateral_by_name(name)
    has_range = signs is not None and signs.has_range

    def found(kind: CombinationKind, basis: Basis, reason: str, lateral: Lateral) -> JobCombination:
        return JobCombination(name, kind, basis, reason, load.source, lateral)

    if by_name.is_named_service(name):
        return found("service", "name", "it is named as a service combination", lateral)
    if by_name.is_named_envelope(name):
        return found("envelope", "name", "it is named as an envelope", lateral or "seismic")
    if sizes and _why_not_strength(sizes):
        return found("service", "name", "its name has the factors of service loads", lateral)
    if lateral:
        return found(lateral, "name", f"its name has a {lateral} load", lateral)
    if signs and signs.is_envelope:
        return found("envelope", "forces", "its Max and Min are those of other combinations", "seismic")
    if has_range:
        return found("seismic", "forces", "its Max and Min differ, as with a response spectrum", "seismic")
    if sizes:
        return found("gravity", "name", "its name has only gravity loads", None)
    if signs is None:
        return found("seismic", "unknown", "nothing shows what loads it has", "seismic")
    if signs.sway < _NO_SWAY or (signs.sway < _LITTLE_SWAY and signs.shear < _LITTLE_SHEAR):
        return found("gravity", "forces", "the piers' shears add up to almost nothing", None)
    return found("seismic", "forces", "the piers' shears show a lateral load, which may be wind", "seismic")
