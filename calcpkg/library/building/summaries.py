"""Rearranges what the sheets of a whole building find, by run of stories and by story."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from calcpkg.language.functions import builtin
from calcpkg.language.values import Column, Table, Value, cells, like, objects, take
from calcpkg.library.building.loaded import kind_of, member_values, with_forces
from calcpkg.library.building.values import plain
from calcpkg.readers.names import encode


@builtin(private=True)
def story_runs(members: Table, *names: str) -> Table:
    """A row for each run of stories in which members are alike, with the columns `stories` and `piers` or `spandrels`.

    They are compared in the columns `names`, or in all. The table's rows run from the lowest story up.
    """
    kind, story = kind_of(members), cells(members.field("story"))
    names = names or tuple(name for name in members.columns if name not in ("story", kind, "level"))
    columns = [[None if one != one else one for one in cells(members.field(name)).tolist()] for name in names]
    values, levels = list(zip(*columns, strict=True)), _levels(members)
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(cells(members.field(kind)).tolist()):
        rows.setdefault(name, []).append(row)
    found: dict[tuple[str, object], tuple[int, list[str]]] = {}
    for name, own in rows.items():
        for run in _runs(own, levels, values):
            found.setdefault((_span(story[run]), values[run[0]]), (run[0], []))[1].append(name)
    first = np.array([row for row, _ in found.values()], dtype=np.intp)
    return Table(
        {
            "stories": objects([span for span, _ in found]),
            f"{kind}s": objects([", ".join(alike) for _, alike in found.values()]),
            **{name: take(members.field(name), first) for name in names},
        }
    )


def story_ranges(members: Table) -> str:
    """The stories of a table's rows, as in "L1..L3, L7"."""
    story, rows = cells(members.field("story")), range(len(members))
    return ", ".join(_span(story[run]) for run in _runs(rows, _levels(members), [None] * len(members)))


def _levels(members: Table) -> list[float]:
    """Each row's place among the stories: its column `level`, or else the order in which the stories appear."""
    if "level" in members.columns:
        return cells(members.field("level")).tolist()
    stories = cells(members.field("story")).tolist()
    order = {story: number for number, story in enumerate(dict.fromkeys(stories))}
    return [order[story] for story in stories]


def _runs(rows: Sequence[int], levels: Sequence[float], values: Sequence[object]) -> Iterator[list[int]]:
    """Cuts the rows wherever a story is skipped or the value changes."""
    run: list[int] = []
    for row in rows:
        if run and (levels[row] != levels[run[-1]] + 1 or values[row] != values[run[-1]]):
            yield run
            run = []
        run.append(row)
    if run:
        yield run


def _span(stories: np.ndarray) -> str:
    return "..".join(dict.fromkeys((stories[0], stories[-1])))


@builtin(private=True)
def story_shears(walls: Table, forces: Table, runs: Value, axis: Literal["x", "y"]) -> Table:
    """For each story, a row for each `shared` wall with legs along an axis, in the case of largest design shear.

    The columns are the inputs of aci318/shared_shear, as the schedules `runs` found them. `k_E` is the amplification of
    an earthquake's shear, and `V_Eh` the part of the shear that it applies to.
    """
    defaults = {"n_w": 0.0, "l_w": 0.0, "b_w": 0.0, "k_v": 1.0, "phi": 0.6, "alpha_sh": 1.0}
    found: dict[str, Column] = {name: walls.field(name) for name in ("story", "pier", "turn")}
    for name, default in defaults.items():
        unit = "m" if name in ("l_w", "b_w") else ""
        found["k_E" if name == "k_v" else name] = member_values(walls, f"{axis}.{name}", runs, plain(default, unit))
    found["f'_c"] = plain([cells(section.field("f_c")) for section in cells(walls.field("section"))], "Pa")
    found["part"] = member_values(walls, f"{axis}.part", runs, False)
    rows = with_forces(Table(found).take(cells(walls.field("shared")) & (cells(found["n_w"]) > 0)), forces)
    shear, is_part = rows.field(f"V_u{axis}"), cells(rows.field("part"))
    part = np.where(is_part, cells(rows.columns.get(f"V_Eh{axis}", shear)), cells(shear))
    names = (*found, "combination", "case", "seismic")
    columns = {name: rows.field(name) for name in names} | {"V_u": shear}
    rows = replace(rows, columns=columns | ({"V_Eh": like(shear, part)} if is_part.any() else {}))
    if not len(rows):
        return rows
    added = (cells(rows.field("k_E")) - 1) * np.abs(part) * cells(rows.field("seismic"))
    stories, cases = (encode(cells(rows.field(name)))[0] for name in ("story", "case"))
    sums = np.zeros((stories.max() + 1, cases.max() + 1))
    np.add.at(sums, (stories, cases), np.abs(cells(shear)) + added)
    return rows.take(cases == sums.argmax(axis=1)[stories])
