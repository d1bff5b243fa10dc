"""Judges a check: whether it passes, its ratio, and the comparison and row that govern."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language import syntax
from calcpkg.language.arithmetic import compare
from calcpkg.language.batch import is_vector
from calcpkg.language.shown import with_unit
from calcpkg.language.steps import Trace
from calcpkg.language.values import cells, describe_value
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import LEVEL


class CheckOutcome(NamedTuple):
    passed: bool
    ratio: float | None
    demand: Quantity | None
    capacity: Quantity | None
    row: int | None
    by_sign: bool  # it passes, but the size of its negative demand would not


class _Rated(NamedTuple):
    """For each element: whether it holds, its ratio (NaN for none), and which pair of `sides` gave that."""

    holds: NDArray[np.bool_]
    ratio: NDArray[np.float64]
    pair: NDArray[np.intp]


def judge(trace: Trace, style: NumberStyle) -> tuple[list[CheckOutcome], int]:
    """A verdict for each member of a batch, or just one; and the number of rows."""
    if cells(trace.value).dtype != bool:
        message = f"a check needs a condition, but this is {describe_value(trace.value)}"
        raise InputError(message, trace.node.source, "write a comparison: V_u <= phiV_n")
    while isinstance(trace.node, syntax.Call) and trace.node.function.name == "all" and trace.body is None:
        trace = trace.parts[0]
    if not cells(trace.value).size:
        raise InputError("this check has no rows to check", trace.node.source)
    sides: list[tuple[Quantity, Quantity]] = []
    with np.errstate(all="ignore"):
        rated = _rate(trace, sides)
    holds, ratio, pair = np.atleast_2d(*np.broadcast_arrays(cells(trace.value), rated.ratio, rated.pair))
    rows = np.argmax(_badness(holds, ratio), axis=1)
    by_sign = np.zeros(holds.shape, bool)
    for number, (demand, capacity) in enumerate(sides):
        by_sign |= (pair == number) & (capacity.si > 0) & (-demand.si > capacity.si)
    governing = np.arange(len(rows)), rows
    pairs = [list(zip(*(_at(side, holds.shape, governing, style) for side in both), strict=True)) for both in sides]
    columns: list[Any] = [holds.all(axis=1), ratio[governing], pair[governing], rows, by_sign.any(axis=1)]
    verdicts, has_rows = [], is_vector(trace.value)
    for member, (passed, value, number, row, signed) in enumerate(zip(*(one.tolist() for one in columns), strict=True)):
        compared = pairs[number][member] if number >= 0 else (None, None)
        shown = (min(value, 1.0) if passed else value) if math.isfinite(value) else None
        verdicts.append(
            CheckOutcome(passed, shown, compared[0], compared[1], row if has_rows else None, passed and signed)
        )
    return verdicts, holds.shape[1]


def _at(side: Quantity, shape: tuple[int, ...], governing: tuple[Any, Any], style: NumberStyle) -> list[Quantity]:
    """A side of a comparison in each member's governing row."""
    shown: Any = with_unit(side, style)
    return [
        Quantity(si, shown.dimension, shown.unit, shown.digits)
        for si in np.broadcast_to(side.si, shape)[governing].tolist()
    ]


def _badness(holds: NDArray[np.bool_], ratio: NDArray[np.float64]) -> NDArray[np.float64]:
    """Orders elements: passing without a ratio, passing, failing, failing without a ratio."""
    return np.where(holds, np.fmax(ratio, -1.0), 2 + np.fmin(ratio, 1e300))


def _rate(trace: Trace, sides: list[tuple[Quantity, Quantity]]) -> _Rated:
    node, parts = trace.node, trace.parts
    if trace.body:
        return _rate(trace.body, sides)
    if isinstance(node, syntax.Binary) and parts[1].evaluated:
        return _either(_rate(parts[0], sides), _rate(parts[1], sides), both=node.op == "and")
    if isinstance(node, syntax.Binary) or (isinstance(node, syntax.Choice) and trace.governs is not None):
        return _rate(parts[trace.governs or 0], sides)
    if isinstance(node, syntax.Choice):
        return _pick(cells(parts[1].value), _rate(parts[0], sides), _rate(parts[2], sides))
    if isinstance(node, syntax.Comparison) and all(op[0] in "<>" for op in node.ops):
        rated, *others = (_rate_link(*link, sides) for link in zip(parts, node.ops, parts[1:], strict=False))
        for other in others:
            rated = _either(rated, other, both=True)
        return rated
    return _Rated(cells(trace.value), np.asarray(np.nan), np.asarray(-1))


def _rate_link(left: Trace, op: str, right: Trace, sides: list[tuple[Quantity, Quantity]]) -> _Rated:
    assert isinstance(left.value, Quantity) and isinstance(right.value, Quantity)
    holds = np.asarray(compare(left.value, op, right.value))
    demand, capacity = (left.value, right.value) if op[0] == "<" else (right.value, left.value)
    sides.append(_in_one_unit(demand, capacity))
    d, c = np.asarray(demand.si), np.asarray(capacity.si)
    # Against a limit of zero, or of the other sign, a quotient means nothing.
    ratio = np.where((c > 0) & (d >= 0), d / c, np.where((c < 0) & (d < 0), c / d, np.nan))
    if demand.dimension == LEVEL:  # nor does one of temperatures, whose zero is arbitrary
        ratio = np.full_like(ratio, np.nan)
    return _Rated(holds, ratio, np.asarray(len(sides) - 1))


def _in_one_unit(demand: Quantity, capacity: Quantity) -> tuple[Quantity, Quantity]:
    model = demand if demand.unit or not (capacity.unit or any(capacity.dimension)) else capacity
    dimension = demand.dimension if any(demand.dimension) else model.dimension
    first, second = (Quantity(side.si, dimension, model.unit, side.digits) for side in (demand, capacity))
    return first, second


def _either(a: _Rated, b: _Rated, *, both: bool) -> _Rated:
    first, second = _badness(a.holds, a.ratio), _badness(b.holds, b.ratio)
    if not both:  # of two ways to pass, one with a ratio says more
        first, second = np.where(first < 0, 1.5, first), np.where(second < 0, 1.5, second)
    return _pick(first >= second if both else first <= second, a, b)


def _pick(mask: NDArray[np.bool_], a: _Rated, b: _Rated) -> _Rated:
    return _Rated(np.where(mask, a.holds, b.holds), np.where(mask, a.ratio, b.ratio), np.where(mask, a.pair, b.pair))
