"""The function continuous_beam, and its value."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, cast, get_args

import numpy as np

from calcpkg.analysis.continuous_beam import Array, Beam, BeamResults, LineLoad, Loads, PointLoad, Support, analyze_beam
from calcpkg.errors import InputError
from calcpkg.language.functions import builtin
from calcpkg.language.kinds import Forces, Kind, Lengths, Texts
from calcpkg.language.values import ObjectValue, Value, cells
from calcpkg.units.quantity import Quantity, quantity

LineLoads = Annotated[Quantity, Kind("line_load", True)]
Rigidities = Annotated[Quantity, Kind("rigidity", True)]

MAX_SPANS, MAX_LOADS = 20, 100
_ROUND_OFF = 1e-9  # of the beam's length


@dataclass(frozen=True, eq=False)
class ContinuousBeamValue(ObjectValue):
    kind: ClassVar[str] = "continuous beam"
    beam: Beam
    permanent: Loads
    patterned: Loads
    results: BeamResults
    fields: Mapping[str, Quantity]

    def field_names(self) -> Iterable[str]:
        return self.fields

    def field(self, name: str) -> Value:
        return self.fields[name]

    def summary(self) -> str:
        count = len(self.beam.spans)
        return f"beam of {count} span{'s' * (count > 1)}"


@builtin()
def continuous_beam(
    spans: Lengths,
    *,
    supports: Texts = "pin",
    EI: Rigidities | None = None,
    w: LineLoads | None = None,
    P: Forces | None = None,
    a: Lengths | None = None,
    q: LineLoads | None = None,
    q_2: LineLoads | None = None,
    x_1: Lengths | None = None,
    x_2: Lengths | None = None,
    w_L: LineLoads | None = None,
    P_L: Forces | None = None,
    a_L: Lengths | None = None,
) -> ContinuousBeamValue:
    """The reactions, shear, moment and deflection of a beam, and their envelopes under patterns of live load."""
    beam = _beam(spans, supports, EI)
    permanent: Loads = (*_uniform("w", w, beam), *_points("P", P, "a", a, beam), *_partial(q, q_2, x_1, x_2, beam))
    patterned: Loads = (*_uniform("w_L", w_L, beam), *_points("P_L", P_L, "a_L", a_L, beam))
    if len(permanent) + len(patterned) > MAX_LOADS:
        raise InputError(f"a beam may have {MAX_LOADS} loads")
    results = analyze_beam(beam, permanent, patterned)
    fields = {"x": Quantity(results.x, spans.dimension, spans.unit)}
    diagrams = [("R", results.reactions, "N"), ("V", results.shear, "N"), ("M", results.moment, "N-m")]
    for name, envelope, unit in diagrams + [("delta", results.deflection, "m")] * (EI is not None):
        for suffix, values in (("", envelope.full), ("_max", envelope.high), ("_min", envelope.low)):
            fields[name + suffix] = quantity(values, unit, keep_unit=False)
    return ContinuousBeamValue(beam, permanent, patterned, results, fields)


def _beam(spans: Quantity, supports: Value, EI: Quantity | None) -> Beam:
    lengths = np.atleast_1d(spans.si)
    if not 1 <= len(lengths) <= MAX_SPANS or not np.all(lengths > 1e-6 * lengths.max(initial=0)):
        raise InputError(f"a beam has 1 to {MAX_SPANS} spans, each longer than zero")
    rigidities = np.ones(len(lengths)) if EI is None else _each("EI", EI, len(lengths), "span")
    if not np.all(rigidities > 1e-9 * np.abs(rigidities).max()):
        raise InputError("EI must be more than zero")
    kinds = [supports] * (len(lengths) + 1) if isinstance(supports, str) else cells(supports).tolist()
    if len(kinds) != len(lengths) + 1:
        raise InputError(f"supports needs {len(lengths) + 1} texts, one for each end of a span, and has {len(kinds)}")
    if unknown := [kind for kind in kinds if kind not in get_args(Support)]:
        raise InputError(f'there is no support "{unknown[0]}"', hint='a support is "pin", "fixed" or "free"')
    beam = Beam(tuple(lengths.tolist()), tuple(rigidities.tolist()), cast(tuple[Support, ...], tuple(kinds)))
    if not beam.is_stable:
        raise InputError("the beam is unstable", hint="it needs two pins, or a fixed support")
    return beam


def _each(name: str, value: Quantity, count: int, what: str) -> Array:
    if value.is_vector and cells(value).shape != (count,):
        raise InputError(f"{name} needs one value, or one for each {what}: {count}, not {cells(value).size}")
    return np.broadcast_to(value.si, count)


def _uniform(name: str, w: Quantity | None, beam: Beam) -> Iterator[LineLoad]:
    sizes = () if w is None else _each(name, w, len(beam.spans), "span")
    return (LineLoad(size, size, *beam.nodes[span : span + 2]) for span, size in enumerate(sizes) if size)


def _points(name: str, P: Quantity | None, at: str, a: Quantity | None, beam: Beam) -> Iterator[PointLoad]:
    if P is None or a is None:
        if P is not a:
            raise InputError(f"{name} and {at} go together: the point loads, and their distances from the left end")
        return
    places = _on_beam(at, np.atleast_1d(a.si), beam)
    yield from map(PointLoad, _each(name, P, len(places), f"of {at}"), places)


def _partial(
    q: Quantity | None, q_2: Quantity | None, x_1: Quantity | None, x_2: Quantity | None, beam: Beam
) -> Iterator[LineLoad]:
    if q is None or x_1 is None or x_2 is None:
        if any(one is not None for one in (q, q_2, x_1, x_2)):
            raise InputError("q, x_1 and x_2 go together: a load, and where it starts and ends")
        return
    starts = _on_beam("x_1", np.atleast_1d(x_1.si), beam)
    ends = _on_beam("x_2", _each("x_2", x_2, len(starts), "of x_1"), beam)
    if not np.all(ends - starts > _ROUND_OFF * beam.nodes[-1]):
        raise InputError("x_2 must be more than x_1")
    sizes = (_each(name, one, len(starts), "of x_1") for name, one in (("q", q), ("q_2", q if q_2 is None else q_2)))
    yield from map(LineLoad, *sizes, starts, ends)


def _on_beam(name: str, places: Array, beam: Beam) -> Array:
    length = beam.nodes[-1]
    if not np.all((places >= -_ROUND_OFF * length) & (places <= (1 + _ROUND_OFF) * length)):
        raise InputError(f"{name} puts a load beyond the beam", hint="measure it from the left end of the first span")
    return np.clip(places, 0, length)
