"""A straight beam over several supports, by Macaulay's method. Any consistent units serve.

Loads and deflections are positive downward, reactions upward, and a moment where it sags. Each span has four unknowns,
its shear, moment, slope and deflection at the left end, and each support gives the conditions that join them. The
diagrams are then exact polynomials. Shear deformation is left out.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Support = Literal["pin", "fixed", "free"]

_STEPS = 48  # stations along a span, besides those at its loads and peaks
_FINE_STEPS = 400  # between two stations, in the search for a peak
_SAME_PLACE = 1e-9  # of the beam's length
_SHEAR, _MOMENT, _SLOPE, _DEFLECTION = range(4)


@dataclass(frozen=True)
class PointLoad:
    force: float
    at: float  # from the left end of the beam


@dataclass(frozen=True)
class LineLoad:
    """It varies linearly from `first` at `start` to `last` at `end`."""

    first: float
    last: float
    start: float
    end: float


Loads = Sequence[PointLoad | LineLoad]


@dataclass(frozen=True)
class Beam:
    spans: tuple[float, ...]
    rigidities: tuple[float, ...]  # EI of each span
    supports: tuple[Support, ...]  # one more than the spans

    @property
    def nodes(self) -> Array:
        return np.cumsum([0.0, *self.spans])

    @property
    def is_stable(self) -> bool:
        return "fixed" in self.supports or self.supports.count("pin") >= 2


@dataclass(frozen=True, eq=False)
class Envelope:
    """A result with every load on, and its bounds over all the patterns. Each has the shape (places,)."""

    full: Array
    high: Array
    low: Array


@dataclass(frozen=True, eq=False)
class BeamResults:
    x: Array  # the stations. One at a support or a point load comes twice, for the two sides
    shear: Envelope
    moment: Envelope
    deflection: Envelope
    reactions: Envelope  # at the ends of the spans; zero where there is no support


@dataclass(frozen=True)
class _Term:
    """A load of size × <x - at>^power / power!, in one span. A point load has the power -1."""

    size: float
    at: float
    power: int


def analyze_beam(beam: Beam, permanent: Loads, patterned: Loads = ()) -> BeamResults:
    """The `patterned` loads of each span are on or off together, and the envelopes cover every such pattern.

    The beam must be stable, and every load must lie on it.
    """
    cases = [_terms(beam, permanent), *_patterns(_terms(beam, patterned), beam)]
    starts = _solve(beam, cases)
    places, states = [], []
    for span, length in enumerate(beam.spans):
        terms = [case[span] for case in cases]
        x, after = _stations(length, terms, starts[:, span], beam.rigidities[span])
        places.append(beam.nodes[span] + x)
        states.append(_states(x, after, terms, starts[:, span], beam.rigidities[span]))
    state = np.concatenate(states, axis=-1)
    ends = [_end_state(beam, span, [case[span] for case in cases], starts[:, span]) for span in range(len(beam.spans))]
    left, right = np.stack([end[:, _SHEAR] for end in ends], axis=1), starts[:, :, _SHEAR]
    reactions = np.pad(right, ((0, 0), (0, 1))) - np.pad(left, ((0, 0), (1, 0)))
    reactions[:, np.array(beam.supports) == "free"] = 0
    shear, moment, deflection = (_envelope(state[:, part]) for part in (_SHEAR, _MOMENT, _DEFLECTION))
    return BeamResults(np.concatenate(places), shear, moment, deflection, _envelope(reactions))


def _terms(beam: Beam, loads: Loads) -> list[list[_Term]]:
    """By span. A point load over a support belongs to the span on its right."""
    nodes, terms = beam.nodes, [list[_Term]() for _ in beam.spans]
    for load in loads:
        if isinstance(load, PointLoad):
            nearest = nodes[np.abs(nodes - load.at).argmin()]
            at = nearest if abs(nearest - load.at) <= _SAME_PLACE * nodes[-1] else load.at
            span = min(int(np.searchsorted(nodes, at, side="right")) - 1, len(terms) - 1)
            terms[span].append(_Term(load.force, beam.spans[span] if at == nodes[-1] else at - nodes[span], -1))
            continue
        slope = (load.last - load.first) / (load.end - load.start)
        for span, own in enumerate(terms):
            start, end = max(load.start, nodes[span]), min(load.end, nodes[span + 1])
            for sign, at in ((1, start), (-1, end)) if end - start > _SAME_PLACE * nodes[-1] else ():
                size = load.first + slope * (at - load.start)
                own += [_Term(sign * size, at - nodes[span], 0), _Term(sign * slope, at - nodes[span], 1)]
    return terms


def _patterns(terms: list[list[_Term]], beam: Beam) -> list[list[list[_Term]]]:
    """A case for each span's loads, and one for each load over a support, which belongs to neither span."""
    cases = []
    for span, own in enumerate(terms):
        ends = [at for at, node in ((0, span), (beam.spans[span], span + 1)) if beam.supports[node] != "free"]
        over = [term for term in own if term.power < 0 and term.at in ends]
        for group in filter(None, ([term for term in own if term not in over], *([term] for term in over))):
            cases.append([group if other == span else [] for other in range(len(terms))])
    return cases


def _states(x: Array, after: NDArray[np.bool_], terms: Sequence[list[_Term]], starts: Array, rigidity: float) -> Array:
    """Shear, moment, slope and deflection: (cases, 4, stations). Where `after`, a point load at x is included."""
    integrals = np.zeros((len(terms), 4, len(x)))
    for case, own in enumerate(terms):
        for term in own:
            past = np.maximum(x - term.at, 0)
            for count in range(4):
                power = term.power + count + 1
                shape = past**power / math.factorial(power) if power else (x > term.at) | (after & (x == term.at))
                integrals[case, count] += term.size * shape
    V, M, slope, deflection = (starts[:, part, None] for part in range(4))
    return np.stack(
        [
            V - integrals[:, 0],
            M + V * x - integrals[:, 1],
            slope - (M * x + V * x**2 / 2 - integrals[:, 2]) / rigidity,
            deflection + slope * x - (M * x**2 / 2 + V * x**3 / 6 - integrals[:, 3]) / rigidity,
        ],
        axis=1,
    )


def _end_state(beam: Beam, span: int, terms: Sequence[list[_Term]], starts: Array) -> Array:
    """At the right end of a span, past all its loads: (cases, 4)."""
    return _states(np.array([beam.spans[span]]), np.array([True]), terms, starts, beam.rigidities[span])[..., 0]


def _solve(beam: Beam, cases: Sequence[list[list[_Term]]]) -> Array:
    """The state at the left end of each span: (cases, spans, 4)."""
    count, loaded = len(beam.spans), len(cases)
    # Each state is linear in the unknowns and the cases: a row of coefficients for the first, then for the second.
    right, left = np.zeros((2, count + 1, 4, 4 * count + loaded))
    for span in range(count):
        own = slice(4 * span, 4 * span + 4)
        right[span, :, own] = np.eye(4)
        left[span + 1, :, own] = _end_state(beam, span, [[]] * 4, np.eye(4)).T
        left[span + 1, :, 4 * count :] = _end_state(beam, span, [case[span] for case in cases], np.zeros((loaded, 4))).T
    rows = []
    for node, support in enumerate(beam.supports):
        sides = [side[node] for side, exists in ((left, node > 0), (right, node < count)) if exists]
        jump = right[node] - left[node]
        for force, motion, is_held in ((_SHEAR, _DEFLECTION, support != "free"), (_MOMENT, _SLOPE, support == "fixed")):
            rows += [side[motion] for side in sides] if is_held else [jump[force], jump[motion]][: len(sides)]
    # In units of the longest span and the largest EI, so that the pivots are not chosen by the units.
    length, rigidity = max(beam.spans), max(beam.rigidities)
    scale = np.tile([1, length, length**2 / rigidity, length**3 / rigidity], count)
    matrix, loads = np.array(rows)[:, : 4 * count] * scale, np.array(rows)[:, 4 * count :]
    size = np.abs(matrix).max(axis=1, keepdims=True)
    return (np.linalg.solve(matrix / size, -loads / size).T * scale).reshape(loaded, count, 4)


def _stations(
    length: float, terms: Sequence[list[_Term]], starts: Array, rigidity: float
) -> tuple[Array, NDArray[np.bool_]]:
    """Even steps, the places of the loads, and the peak of each diagram, so that the largest value is not missed."""
    inner = [term for own in terms for term in own if 0 < term.at < length]
    x = np.unique([*np.linspace(0, length, _STEPS + 1), *(term.at for term in inner)])

    def diagrams(places: Array) -> Array:
        state = _states(places, places < length, terms, starts, rigidity)
        found = (_envelope(state[:, part]) for part in (_MOMENT, _DEFLECTION))
        return np.array([row for one in found for row in (one.full, -one.full, one.high, -one.low)])

    peaks = []
    for number, index in enumerate(diagrams(x).argmax(axis=1)):
        near = np.linspace(x[max(index - 1, 0)], x[min(index + 1, len(x) - 1)], 2 * _FINE_STEPS + 1)
        peaks.append(near[diagrams(near)[number].argmax()])
    x = np.unique([*x, *(peak for peak in peaks if np.abs(x - peak).min() > _SAME_PLACE * length)])
    steps = np.unique([term.at for term in inner if term.power < 0])
    places, after = np.concatenate([steps, x]), np.concatenate([np.zeros(len(steps), bool), x < length])
    order = np.argsort(places, kind="stable")
    return places[order], after[order]


def _envelope(by_case: Array) -> Envelope:
    """The first case is always on. Round-off is cleared, so that the moment at a pin is zero."""
    by_case = np.where(np.abs(by_case) < 1e-11 * np.abs(by_case).max(), 0, by_case)
    always, others = by_case[0], by_case[1:]
    return Envelope(by_case.sum(0), always + np.maximum(others, 0).sum(0), always + np.minimum(others, 0).sum(0))
