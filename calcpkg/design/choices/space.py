"""All the designs that a member may have, and the search among them for the lightest that meets some bounds.

A design is one row from each of a few parts, such as a wall's horizontal bars, web bars and end zones. A measure is a
number of a design that is safer when it is larger, such as bar area over spacing. It is zero where the design lacks
what is measured, and infinite where that does not matter. Most measures belong to one part. So each part is first cut
down to its best row in each bucket of similar rows, and only those are combined.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcpkg.design.keys import Keys

Array: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = Mapping[str, Array]
Formulas: TypeAlias = Mapping[str, Callable[[], Any]]  # each gives a measure, for rows or for a grid of them
Choice: TypeAlias = tuple[int, ...]  # the number of a layout, then a row of each of its parts

_HARD = 1e4  # the price of missing a hard bound, beside that of a soft one
_MOST_CELLS = 250_000  # designs that are weighed at once
_SLACK = 1e-7  # in the logarithm of a measure
_SMALLEST = 1e-12  # stands for a measure of zero


@dataclass(frozen=True)
class Bound:
    """A measure must reach `hard`, and should reach `soft`. With a `condition`, only where that measure is true."""

    measure: str
    hard: float
    soft: float
    condition: str = ""


@dataclass(frozen=True, eq=False)
class Measures:
    """Works out each measure when it is first asked for."""

    formulas: Formulas
    _logs: dict[str, Array] = field(default_factory=dict)

    def log(self, name: str) -> Array:
        if name not in self._logs:
            with np.errstate(divide="ignore", invalid="ignore"):
                self._logs[name] = np.log(np.fmax(self.formulas[name](), _SMALLEST))
        return self._logs[name]


@dataclass(frozen=True, eq=False)
class Part:
    """The choices for one part of a design. `columns` has "weight" and "bucket", and whatever describes a row."""

    columns: Columns
    measures: Measures
    keys: Callable[[Mapping[str, float]], Keys]  # of one row
    prefix: str = ""  # of its measures' names, so that two parts can share their rows
    size: int | None = None  # only this many of the rows may be used
    share: float = 1.0  # a design weighs at least this many times the weight of its row
    most: int | None = None  # of its best rows, how many are worth combining

    def own(self, name: str) -> str | None:
        """The name by which this part knows a measure, if it has it."""
        short = name.removeprefix(self.prefix)
        return short if name.startswith(self.prefix) and short in self.measures.formulas else None

    def best_rows(self, bounds: Sequence[Bound], price: float, ceiling: float) -> tuple[NDArray[np.intp], Array, Array]:
        """The best row of each bucket, with how far each misses the hard bounds and the soft ones.

        Rows that would alone make a design weigh more than `ceiling` are left out.
        """
        own = [
            Bound(name, one.hard, one.soft, one.condition.removeprefix(self.prefix))
            for one in bounds
            if (name := self.own(one.measure))
        ]
        rows = np.flatnonzero(self.columns["weight"][: self.size] * self.share < ceiling)
        for bound in (one for one in own if one.hard):
            kept = rows[_miss(self.measures, bound, bound.hard, rows) == 0]
            rows = kept if len(kept) else rows
        hard, soft = np.zeros(len(rows)), np.zeros(len(rows))
        for bound in own:
            hard += _miss(self.measures, bound, bound.hard, rows)
            soft += _miss(self.measures, bound, bound.soft, rows)
        buckets = self.columns["bucket"][rows]
        scores = self.columns["weight"][rows] + price * (soft + _HARD * hard)
        order = np.lexsort((scores, buckets))
        first = order[np.diff(buckets[order], prepend=np.nan) != 0]
        first = first[np.argsort(scores[first], kind="stable")][: self.most]
        return rows[first], hard[first], soft[first]


def _miss(measures: Measures, bound: Bound, least: float, rows: Any = ...) -> Array:
    """The logarithm of the factor by which a measure falls short."""
    short = np.maximum(np.log(max(least, _SMALLEST)) - _SLACK - measures.log(bound.measure)[rows], 0)
    return np.where(measures.log(bound.condition)[rows] >= 0, short, 0) if bound.condition else short


@dataclass(frozen=True, eq=False)
class Layout:
    """Parts that go together. `combine` takes a grid of their rows, and gives its weight and its joint measures."""

    parts: tuple[Part, ...]
    combine: Callable[[Sequence[Columns]], tuple[Array, Formulas]]

    def grid(self, rows: Sequence[NDArray[np.intp]]) -> tuple[Array, Measures]:
        axes = np.ix_(*rows)
        weight, formulas = self.combine(
            [{name: one[at] for name, one in part.columns.items()} for part, at in zip(self.parts, axes, strict=True)]
        )
        return weight, Measures(formulas)


@dataclass(frozen=True)
class Pick:
    choice: Choice
    weight: float  # an estimate, which ranks the designs of one member
    miss: float  # of the hard bounds
    score: float


@dataclass(frozen=True, eq=False)
class Space:
    """`tiers` makes the layouts. A later tier is used only if no layout of an earlier one can meet the bounds."""

    family: str  # "wall", "column", "diagonal" or "frame"
    tiers: tuple[Callable[[], Sequence[Layout]], ...]
    seed: tuple[Bound, ...]  # what a first trial should have, to show the most checks
    locked: Keys
    _layouts: list[Sequence[Layout]] = field(default_factory=list)

    def layouts(self) -> Iterator[list[tuple[int, Layout]]]:
        """Those of each tier, with their numbers."""
        start = 0
        for number, make in enumerate(self.tiers):
            if number == len(self._layouts):
                self._layouts.append([one for one in make() if all(len(p.columns["weight"]) for p in one.parts)])
            yield list(enumerate(self._layouts[number], start))
            start += len(self._layouts[number])

    def pick(
        self,
        bounds: Sequence[Bound],
        price: float,
        below: float = np.inf,
        tried: Collection[Choice] = (),
        deepest: int | None = None,
    ) -> Pick | None:
        """The design with the least weight plus `price` times its miss of the soft bounds.

        It is lighter than `below`, is none of `tried`, and misses the hard bounds as little as any does. It is
        of no later tier than `deepest`.
        """
        best = None
        for depth, tier in enumerate(self.layouts()):
            found = best
            for number, layout in tier:
                found = _better(found, number, layout, bounds, price, below, tried)
            best = found if not best or (found and found.miss < best.miss - _SLACK) else best
            if (best and not best.miss) or depth == deepest:
                break
        return best

    def tier_of(self, choice: Choice) -> int:
        return next(depth for depth, tier in enumerate(self.layouts()) if choice[0] in dict(tier))

    def keys(self, choice: Choice) -> dict[str, object]:
        """The keys of the schedule that describe a design."""
        keys: dict[str, object] = {}
        for part, row in zip(self._layout(choice).parts, choice[1:], strict=True):
            keys |= part.keys({name: float(column[row]) for name, column in part.columns.items()})
        return {key: value for key, value in (keys | dict(self.locked)).items() if value is not None}

    def measure(self, choice: Choice) -> tuple[float, dict[str, float]]:
        """The weight of a design, and all its measures."""
        layout = self._layout(choice)
        weight, joint = layout.grid([np.array([row]) for row in choice[1:]])
        logs: dict[str, float] = {}
        for part, row in zip(layout.parts, choice[1:], strict=True):
            logs |= {part.prefix + name: part.measures.log(name)[row] for name in part.measures.formulas}
        logs |= {name: joint.log(name).item() for name in joint.formulas}  # a part may only have an upper limit of one
        return weight.item(), {
            name: math.exp(log) if log > math.log(2 * _SMALLEST) else 0.0 for name, log in logs.items()
        }

    def _layout(self, choice: Choice) -> Layout:
        return next(layout for tier in self.layouts() for number, layout in tier if number == choice[0])


def _better(
    best: Pick | None,
    number: int,
    layout: Layout,
    bounds: Sequence[Bound],
    price: float,
    below: float,
    tried: Collection[Choice],
) -> Pick | None:
    """The better of `best` and the best design of one layout."""
    ceiling = min(below, best.score if best else np.inf)
    found = [part.best_rows(bounds, price, ceiling) for part in layout.parts]
    rows, hards, softs = [one[0] for one in found], [one[1] for one in found], [one[2] for one in found]
    if not all(map(len, rows)) or (best and price * _HARD * sum(one.min() for one in hards) > best.score):
        return best
    kept = _thinned([len(one) for one in rows])
    rows = [one[own] for one, own in zip(rows, kept, strict=True)]
    hards, softs = ([one[own] for one, own in zip(misses, kept, strict=True)] for misses in (hards, softs))
    weight, joint = layout.grid(rows)
    shared = [one for one in bounds if one.measure in joint.formulas]
    hard = [*np.ix_(*hards), *(_miss(joint, one, one.hard) for one in shared)]
    soft = [*np.ix_(*softs), *(_miss(joint, one, one.soft) for one in shared)]
    score = _total([weight, *(price * (a + _HARD * b) for a, b in zip(soft, hard, strict=True))])
    score[weight >= below] = np.inf
    for _ in range(len(tried) + 1):
        at = np.unravel_index(np.argmin(score), score.shape)
        if score[at] >= (best.score if best else np.inf):
            break
        choice = number, *(int(own[index]) for own, index in zip(rows, at, strict=True))
        if choice not in tried:
            own_weight, *misses = (float(np.broadcast_to(one, score.shape)[at]) for one in (weight, *hard))
            return Pick(choice, own_weight, sum(misses), float(score[at]))
        score[at] = np.inf
    return best


def _thinned(sizes: Sequence[int]) -> list[NDArray[np.intp]]:
    """Which rows of each part to keep, evenly from the lightest to the heaviest, so that their grid stays small."""
    counts = list(sizes)
    while math.prod(counts) > _MOST_CELLS:
        counts[counts.index(max(counts))] = max(counts) * 4 // 5
    return [np.linspace(0, size - 1, count).round().astype(np.intp) for size, count in zip(sizes, counts, strict=True)]


def _total(terms: Sequence[Array]) -> Array:
    """Their sum, with the small arrays first, so that few additions are of the whole grid."""
    by_shape: dict[tuple[int, ...], Array] = {}
    for term in terms:
        by_shape[term.shape] = by_shape[term.shape] + term if term.shape in by_shape else term
    return reduce(np.add, sorted(by_shape.values(), key=np.size), np.zeros(()))


def table_of(names: str, rows: Sequence[Sequence[float]]) -> dict[str, Array]:
    """Columns from rows. `names` are separated by spaces."""
    return dict(zip(names.split(), np.array(rows, float).reshape(len(rows), len(names.split())).T, strict=True))


def both_ways(columns: Columns, **names: str) -> Formulas:
    """Each column as a measure, and its inverse too, since a firm's own check may limit it from either side."""
    return {
        f"{way}_{name}": lambda column=column, power=power: columns[column] ** power
        for name, column in names.items()
        for way, power in (("more", 1.0), ("less", -1.0))
    }
