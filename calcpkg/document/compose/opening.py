"""How a member or a chapter's run of a sheet opens: its section and strength drawn, its loads, and its other inputs."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcpkg.document import blocks as b
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.flexure import Demands, demands_of, strength_exhibit
from calcpkg.document.compose.graphics import Graphics
from calcpkg.document.compose.inputs import input_list
from calcpkg.document.compose.outline import Label
from calcpkg.document.compose.packing import Piece, Vector
from calcpkg.document.compose.pages import paragraph
from calcpkg.document.compose.vectors import (
    ALL_LOADS,
    LoadNumbers,
    is_tabulated,
    length_of,
    load_columns,
    loads_table,
    names_among,
)
from calcpkg.document.math.values import MAX_LISTED
from calcpkg.language.steps import Assigned
from calcpkg.project.results import Exhibit, SheetRun


@dataclass(frozen=True)
class Opening:
    pieces: tuple[Piece, ...]
    loads: LoadNumbers
    demands: Demands | None


def opening_of(
    run: SheetRun, inputs: Sequence[Assigned], name: str, composer: Composer, graphics: Graphics, *, is_member: bool
) -> Opening:
    pieces: list[Piece] = []
    drawn = any(isinstance(part, Exhibit) and part.kind in ("pm_diagram", "section_check") for part in run.parts)
    demands = None if drawn or run.display != "full" else demands_of(run, composer.results)
    if demands:
        caption = composer.outline.caption(
            "fig", composer.say("flexure.caption", member=name), Label("", "", run.source)
        )
        pieces.append(b.Figure(b.Graphic(graphics.number_of(strength_exhibit(demands)), "fit"), caption))
    names, columns = load_columns(run)
    governing = len(names) > (ALL_LOADS if is_member else MAX_LISTED)
    table, loads = loads_table(run, composer, governing=governing) if names else (None, {})
    if table:
        if governing:
            pieces.append(
                paragraph(composer.say("calc.governing_loads", count=composer.style.count(len(names))), leads=True)
            )
        pieces.append(table)
        inputs = [line for line in inputs if line not in columns]
    if others := [line for line in inputs if not is_tabulated(line)]:
        pieces.append(input_list(run, others, composer))
    vectors = sorted(filter(is_tabulated, inputs), key=length_of)
    pieces += (Vector(line, run.scope, None, names_among(run.inputs, length_of(line))) for line in vectors)
    return Opening(tuple(pieces), loads, demands)
