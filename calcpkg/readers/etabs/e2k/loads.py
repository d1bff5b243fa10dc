"""A text model's load patterns, load cases and combinations."""

from collections.abc import Iterator
from dataclasses import replace

from calcpkg.readers.etabs.definitions import (
    CaseDefinition,
    CombinationDefinition,
    Definitions,
    analysis_type,
    combination_method,
    load_kind,
    one_direction,
)
from calcpkg.readers.etabs.e2k.model import TextModel
from calcpkg.readers.etabs.e2k.records import ModelObject
from calcpkg.readers.etabs.job import Fact, SeismicPattern

KEYWORDS = ("LOADPATTERN", "LOADCASE", "RSCASE", "THCASE", "SEISMIC", "COMBO")

_TERMS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO", "HISTORY", "HIST", "STATICNL")
_SEISMIC_VALUES = {"R": "R", "OMEGA": "Omega_0", "CD": "C_d", "I": "I_e", "SS": "S_s", "S1": "S_1", "TL": "T_L"}
_SEISMIC_VALUES |= {"SDS": "S_DS", "SD1": "S_D1", "USERT": "T", "SHEARCOEFF": "C_s", "HEIGHTEXPONENT": "k"}


def with_loads(found: Definitions, model: TextModel) -> Definitions:
    """ETABS 9 calls a pattern LOADCASE, and each pattern is a case of its own."""
    patterns, cases = model.named("LOADPATTERN"), model.named("LOADCASE")
    if not patterns:
        patterns, cases = {key: one for key, one in cases.items() if one.text("SELFWEIGHT")}, {}
    defined = {key: CaseDefinition(one.names[0], "static", one.names, one.source) for key, one in patterns.items()}
    defined = {key: _case(one) for key, one in cases.items()} or defined
    for key, one in model.named("RSCASE").items():
        along = "".join(axis for axis, name in (("X", "FUNC1"), ("Y", "FUNC2")) if one.text(name))
        direction = None if one.number("ANG") else one_direction(along)
        defined[key] = CaseDefinition(one.names[0], "spectrum", (), one.source, direction, has_acceleration=True)
    for key, one in model.named("THCASE").items():
        defined[key] = CaseDefinition(one.names[0], "history", (), one.source, has_acceleration=True)
    return replace(
        found,
        patterns={key: Fact(load_kind(one.text("TYPE") or ""), one.source) for key, one in patterns.items()},
        cases=defined,
        combinations={key: _combination(one) for key, one in model.named("COMBO").items()},
        seismic=tuple(_seismic_patterns(model)),
    )


def _case(case: ModelObject) -> CaseDefinition:
    analysis, accelerations = analysis_type(case.text("TYPE") or ""), case.texts("ACCEL")
    direction = None if case.number("ANGLE") else one_direction(" ".join(accelerations))
    return CaseDefinition(
        case.names[0], analysis, tuple(case.texts("LOADPAT")), case.source, direction, bool(accelerations)
    )


def _combination(combination: ModelObject) -> CombinationDefinition:
    terms, uses = [], []
    for one in combination.each():
        if name := next(filter(None, map(one.text, _TERMS)), None):
            if (factor := one.number("SF")) is None:
                raise one.records[0].error("the term has no factor SF")
            terms.append((name, factor))
        uses += [f"{design} {one.text('COMBOTYPE') or ''}".casefold() for design in one.texts("DESIGN")]
    for_strength = [use for use in uses if "defl" not in use and "serv" not in use]
    return CombinationDefinition(
        combination.names[0],
        combination_method(combination.text("TYPE") or ""),
        tuple(terms),
        combination.source,
        is_for_walls=any("wall" in use for use in for_strength),
        is_for_service=bool(uses) and not for_strength,
    )


def _seismic_patterns(model: TextModel) -> Iterator[SeismicPattern]:
    """A pattern's second name is its code. Its other records are loads on stories."""
    for pattern in model.named("SEISMIC").values():
        record = pattern.records[0]
        one = ModelObject((record.word(0), record.word(1)), (record,))
        yield SeismicPattern(
            name=record.word(0),
            code=record.word(1),
            direction=one_direction(one.text("DIR") or ""),
            values={ours: value for key, ours in _SEISMIC_VALUES.items() if (value := one.number(key)) is not None},
            source=record.source,
            site_class=one.text("SITECLASS"),
            eccentricity=one.number("ECC"),
            bottom_story=one.text("BOTTOMSTORY"),
            top_story=one.text("TOPSTORY"),
        )
