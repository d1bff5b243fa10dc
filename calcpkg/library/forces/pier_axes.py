"""Where each pier's local axis 2 points in the axes of its section. No export can know how a section was drawn."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.errors import InputError
from calcpkg.language.values import Record, Table, Value, cells, like
from calcpkg.library.tables.keys import as_names, filled, find_column, groups_of
from calcpkg.readers.etabs.cases import names_in
from calcpkg.readers.etabs.definitions import place_of
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.etabs.results import AXES, AXIS_CONVENTIONS
from calcpkg.readers.names import decode, encode, folded, group_codes, listed
from calcpkg.readers.tables import DataTable
from calcpkg.structure.results import ResultRows

PLAN = "plan"
_SQUARE_DEGREES = 0.05  # an angle within this of a right angle is one
_HINT = (
    'say where axis 2 points in the section: axis_2="+y" for walls drawn with their length along y, '
    f'"{PLAN}" for sections drawn in the model\'s X and Y, or a table with the columns pier and axis_2'
)


def axis_directions(forces: DataTable, stated: Value, properties: DataTable | None) -> NDArray[Any]:
    """One of AXES for each row of the forces."""
    angles = _angles(properties)
    return _directions(names_in(forces, "pier"), names_in(forces, "story"), stated, partial(_in_plan, angles=angles))


def job_directions(forces: ResultRows, stated: Value, job: Job) -> tuple[NDArray[Any], dict[tuple[str, str], float]]:
    """One of AXES for each row, and by story and pier the angle from the plan's axes to those, where there is one.

    A pier at any angle is given the axes nearest to the plan's that have its axis 2 as one of them.
    """
    angles = {place_of(one.story, one.pier): one.angle for one in job.pier_stories}
    turns = {}

    def nearest(pier: str, story: str) -> str:
        # A pier that has no section at all gets a warning of its own.
        if (angle := angles.get(place_of(story, pier), 0.0 if angles else None)) is None:
            hint = 'add the table Pier Section Properties or the .e2k file, or state a direction such as axis_2="+x"'
            raise InputError(f"the files have no axis angle for {pier} at {story}", hint=hint)
        quarters = math.ceil(math.degrees(angle) / 90 - 0.5 - 1e-9)
        if abs(math.degrees(angle) - 90 * quarters) > _SQUARE_DEGREES:
            turns[story, pier] = angle - quarters * math.pi / 2
        return list(AXES)[quarters % 4]

    return _directions(forces.members["pier"], forces.members["story"], stated, nearest), turns


def in_plan_axes(forces: Table, turns: Mapping[tuple[str, str], float] | None) -> Table:
    """Combined forces, with those of each pier that stands at an angle turned to the plan's axes.

    The corners of a spectrum or an envelope are taken before this, in the pier's own axes. So each row holds signed
    vectors, which a check can turn back, and no moment in the wall's plane leaks into the direction across it.
    """
    if not turns:
        return forces
    groups, first = groups_of(forces, ("story", "pier"))
    stories, piers = (cells(forces.columns[key])[first] for key in ("story", "pier"))
    angles = np.array([turns.get(place, 0.0) for place in zip(stories, piers, strict=True)])[groups]
    cos, sin, columns = np.cos(angles), np.sin(angles), dict(forces.columns)
    # M_y compresses the +x side, so it turns as an x component. The earthquake's part takes the sign of the whole.
    for pair, signs in ((("V_x", "V_y"), None), (("M_y", "M_x"), None), (("V_Ehx", "V_Ehy"), ("V_x", "V_y"))):
        if not all(name in columns for name in pair):
            raise InputError(
                "a pier at an angle needs both of its shears and moments", forces.source, "export them all"
            )
        x, y = (cells(forces.columns[name]) for name in pair)
        if signs:
            x, y = (np.copysign(part, cells(forces.columns[name])) for part, name in zip((x, y), signs, strict=True))
        for name, values in zip(pair, (x * cos - y * sin, x * sin + y * cos), strict=True):
            columns[name] = like(columns[name], np.where(angles == 0, cells(columns[name]), values))
    return replace(forces, columns=columns)


def _directions(
    piers: NDArray[Any], stories: NDArray[Any], stated: Value, in_plan: Callable[[str, str], str]
) -> NDArray[Any]:
    if stated is None:
        raise InputError("the axes of the piers cannot be known from the file", hint=_HINT)
    groups, first = group_codes([encode(piers)[0], encode(stories)[0]], len(piers))
    by_pier = _by_pier(stated)
    if unstated := [] if "*" in by_pier else list(dict.fromkeys(p for p in piers[first] if folded(p) not in by_pier)):
        raise InputError(
            f"axis_2 is not stated for {listed(unstated)}", hint='add them, or the pier "*" for all others'
        )
    directions = [by_pier.get(folded(pier)) or by_pier["*"] for pier in piers[first]]
    for index, row in enumerate(first):
        if directions[index] == PLAN:
            directions[index] = in_plan(piers[row], stories[row])
    return decode(groups, directions)


def describe_axes(piers: NDArray[Any], directions: NDArray[Any]) -> str:
    sentences = []
    for direction, meaning in AXIS_CONVENTIONS.items():
        if len(names := piers[directions == direction]):
            which = "every pier" if len(names) == len(piers) else listed(dict.fromkeys(names), None)
            sentences.append(f"For {which}, axis 2 is the section's {direction.replace('-', '−')}: {meaning}.")
    return " ".join(sentences)


def _by_pier(stated: Value) -> dict[str, str]:
    entries: list[tuple[Any, Any]]
    if isinstance(stated, Table):
        piers, axes = (as_names(filled(stated, find_column(stated, name) or name)) for name in ("pier", "axis_2"))
        entries = [(name, axis) for cell, axis in zip(piers, axes, strict=True) for name in {cell, *cell.split(",")}]
    else:
        entries = list(stated.fields.items()) if isinstance(stated, Record) else [("*", stated)]
    by_pier: dict[str, str] = {}
    for pier, axis in entries:
        direction = folded(axis).replace("−", "-") if isinstance(axis, str) else ""
        if direction not in (*AXES, PLAN):
            raise InputError(f'axis_2 must be one of {", ".join(AXES)} or "{PLAN}"', hint=_HINT)
        if by_pier.setdefault(folded(pier), direction) != direction:
            raise InputError(f"{pier} has two directions of axis_2", hint="draw its sections in the same axes")
    return by_pier


def _angles(properties: DataTable | None) -> dict[tuple[str, str], float]:
    if properties is None or not properties.find("Axis Angle"):
        return {}
    places = zip(map(folded, properties.texts("pier")), map(folded, properties.texts("story")), strict=True)
    return dict(zip(places, properties.numbers("Axis Angle", "deg").tolist(), strict=True))


def wants_plan(stated: Value) -> bool:
    return stated is not None and PLAN in _by_pier(stated).values()


def _in_plan(pier: str, story: str, angles: dict[tuple[str, str], float]) -> str:
    if (angle := angles.get((folded(pier), folded(story)))) is None:
        hint = 'export the table Pier Section Properties into the same file, or state a direction such as "+y"'
        raise InputError(f"the file has no axis angle for {pier} at {story}", hint=hint)
    quarters = round(angle / 90)
    if not np.isclose(angle, 90 * quarters, rtol=0, atol=_SQUARE_DEGREES):
        hint = 'draw its section along its own axes, and state a direction such as "+y"'
        raise InputError(f"{pier} at {story} stands at {angle:g}° to X", hint=hint)
    return list(AXES)[quarters % 4]
