"""Runs a query of the engine over rows that may each have their own section and side."""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.kinds import Kind
from calcpkg.library.sections.values import SectionValue
from calcpkg.section.materials import Array
from calcpkg.section.mirrors import images_of
from calcpkg.section.sides import OPPOSITE, SideName
from calcpkg.units.quantity import KINDS, Quantity, kind_of, quantity

Sections = Annotated[NDArray[Any], Kind("section", True)]


def by_section(
    query: Callable[..., Array | float],
    kind: str,
    sections: NDArray[Any],
    *arguments: Quantity,
    side: SideName | None = None,
    sign: Quantity | None = None,
    mirrors: bool = False,
) -> Quantity:
    """`query(section, *arguments)` in the engine's units, which gives a `kind`. A `side` is its last argument.

    With `mirrors`, one query serves a section and its mirror images. It must then depend on nothing but the concrete
    and bars, and either take a side or have Mx and My as its last arguments.
    """
    for value in (*arguments, sign):
        if value is not None and np.isnan(value.si).any():
            raise InputError(f"row {np.flatnonzero(np.isnan(value.si))[0] + 1} is empty, so the section cannot take it")
    flipped = np.zeros(len(sections), bool) if sign is None else np.asarray(sign.si) < 0
    starts = np.flatnonzero(np.append(True, sections[1:] != sections[:-1]))[: len(sections)]
    numbers: dict[SectionValue, int] = {}
    runs = np.array([numbers.setdefault(one, len(numbers)) for one in sections[starts]], np.intp)
    distinct, owners = list(numbers), np.repeat(runs, np.diff(starts, append=len(sections)))
    if mirrors and distinct:
        owners, x, y = np.array(images_of([one.mirror_keys for one in distinct]))[owners].T
        if side:
            signs = x if side[1] == "x" else y
            flipped = np.where(signs == 0, side[0] == "-", flipped ^ (signs < 0))
        else:
            *others, Mx, My = arguments
            turned = (M.with_si(np.where(signs == 0, np.abs(M.si), M.si * signs)) for M, signs in ((Mx, y), (My, x)))
            arguments = (*others, *turned)
    groups = 2 * owners + flipped
    order = np.argsort(groups, kind="stable")
    results = np.empty(len(sections))
    for rows in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else ():
        one = distinct[owners[rows[0]]]
        plain = [
            one.plain(value.with_si(np.asarray(value.si)[rows]), str(kind_of(value.dimension))) for value in arguments
        ]
        found = query(one, *plain, *([OPPOSITE[side] if flipped[rows[0]] else side] if side else []))
        results[rows] = found if kind == "number" else one.measured(found, kind).si
    return quantity(0.0, KINDS[kind][0], keep_unit=False).with_si(results)
