"""Turns what one check said of several designs into bounds on the measures of the next.

If a ratio is inversely proportional to a measure, then ratio times measure is the least that passes. A second design
corrects that for the part of a strength that the concrete gives. Where the ratio is the largest of several such terms,
every design gives each term a bound that is safe, and exact once that term has governed.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calcpkg.design.choices.space import Bound
from calcpkg.design.hints import Hint

_JUST = 1.001  # how far a bound lies above a measure that failed
_LEAST = 1e-9  # a bound that only asks for the thing to be there
_DOUBT = 0.94  # of an estimated bound: no design is tried below this share of it


@dataclass(frozen=True, eq=False)
class Point:
    """What a check said of one design."""

    measures: Mapping[str, float]
    passed: bool
    ratio: float | None


def bounds_from(hint: Hint, points: Sequence[Point]) -> list[Bound]:
    """`points` are in the order in which they were found."""
    applies = hint.condition and all(point.measures[hint.condition] >= 1 for point in points)
    if len(hint.measures) == 1 and not hint.reserves and not hint.is_step:
        levels = {hint.measures[0]: _one_term(hint.measures[0], points)}
    elif hint.is_step:
        levels = {name: _steps(name, points) for name in hint.measures}
    else:
        levels = _several_terms(hint, points)
    if hint.guess and all(
        not point.ratio and point.passed == (point.measures[hint.measures[0]] >= hint.guess / _JUST) for point in points
    ):
        levels = {hint.measures[0]: (hint.guess, hint.guess)}
    return [Bound(name, hard, soft, hint.condition if applies else "") for name, (hard, soft) in levels.items() if soft]


def is_unresponsive(hint: Hint, points: Sequence[Point]) -> bool:
    """Whether the check goes on failing, however its hint is followed."""
    failed = [point for point in points if not point.passed]
    names = (*hint.measures, *hint.reserves)
    if not failed or not names or any(point.passed for point in points):
        return False
    first, last = failed[-2:][0], failed[-1]
    if all(math.isinf(last.measures[name]) for name in names):
        return True
    if first.ratio is None or last.ratio is None:
        return len(failed) >= 5
    has_grown = all(last.measures[name] > 1.12 * first.measures[name] for name in names[:1])
    return last.ratio > 0.995 * first.ratio and ((has_grown and not hint.reserves) or len(failed) >= 5)


def _rated(name: str, points: Sequence[Point]) -> list[tuple[float, float]]:
    return [
        (point.measures[name], point.ratio) for point in points if point.ratio and 0 < point.measures[name] < math.inf
    ]


def _failed(name: str, points: Sequence[Point]) -> list[float]:
    return [point.measures[name] for point in points if not point.passed and point.measures[name] < math.inf]


def _steps(name: str, points: Sequence[Point]) -> tuple[float, float]:
    """Past the best that failed, by steps that grow, and by halves once a design has passed."""
    if not (failed := _failed(name, points)):
        return 0, 0
    low = max(*failed, _LEAST)
    high = min(
        (point.measures[name] for point in points if point.passed and point.measures[name] > low), default=math.inf
    )
    if low > _LEAST and 1.3 * low < high < math.inf:
        return math.sqrt(low * high), high
    return low * _JUST, min(low * (1 + 0.04 * 2 ** min(len(failed), 6)), high)


def _one_term(name: str, points: Sequence[Point]) -> tuple[float, float]:
    rated = sorted(_rated(name, points), key=lambda pair: -abs(math.log(pair[1])))[::-1]  # the nearest 1, latest first
    if not rated:
        return _steps(name, points)
    (measure, ratio), others = rated[0], (pair for pair in rated if abs(math.log(pair[0] / rated[0][0])) > 0.12)
    other, other_ratio = next(others, (0.0, math.inf))
    elasticity = (1 / ratio - 1 / other_ratio) / (measure - other) * measure * ratio
    need = max(measure * (1 + (ratio - 1) / min(max(elasticity, 0.2), 3)), 0)
    failed = _failed(name, points)
    low = max(failed, default=0.0)
    soft = max(need, low * (1 + 0.002 * 2 ** min(len(failed), 7)), _LEAST * bool(failed))
    passing = (point.measures[name] for point in points if point.passed and point.measures[name] > low)
    soft = min(soft, *passing, math.inf)
    products = [one * own for one, own in rated[:4]]
    trust = max(min(products) / max(products), _DOUBT) if other else (1 + _DOUBT) / 2
    short = max((one * math.sqrt(own) for one, own in rated if own > 1), default=0.0)
    return min(max(low * _JUST, short, need * trust, _LEAST * bool(failed)), soft), soft


def _several_terms(hint: Hint, points: Sequence[Point]) -> dict[str, tuple[float, float]]:
    def safe(name: str) -> float:
        return min((measure * ratio for measure, ratio in _rated(name, points)), default=0.0)

    soft, hard = {name: safe(name) for name in hint.measures}, dict.fromkeys(hint.measures, 0.0)
    reserves, trust = list(hint.reserves), _DOUBT if len(hint.measures) == 1 else 0.7
    for point in (one for one in points if not one.passed):
        while (
            not (short := [name for name, need in soft.items() if point.measures[name] * (1 + 1e-6) < need])
            and reserves
        ):
            soft[reserves[0]] = safe(reserves[0])
            hard[reserves.pop(0)] = 0.0
        if not short:  # no term explains this failure, so all must grow
            short = [name for name in soft if point.measures[name] < math.inf]
            soft |= {name: max(point.measures[name] * max(point.ratio or 1.1, 1.02), _LEAST) for name in short}
        for name in short:
            governs = point.ratio and point.measures[name] * point.ratio < 1.02 * soft[name]
            hard[name] = max(
                hard[name], soft[name] if governs else point.measures[name] * _JUST * (len(short) == 1), _LEAST
            )
    return {name: (min(max(hard[name], trust * need), need), need) for name, need in soft.items()}
