"""Applies every rule of consistency, and puts the sheets that they call for into the chapters."""

from collections.abc import Mapping

from calcpkg.errors import Notice
from calcpkg.language import syntax
from calcpkg.language.scope import Scope, unlisted
from calcpkg.project.consistency.forces import design_forces, exports, schedules, statics
from calcpkg.project.consistency.gathering import gather
from calcpkg.project.consistency.loads import (
    coupling,
    drifts,
    exported_weights,
    ground_motion,
    heights,
    irregularities,
    load_cases,
    plans,
    shears,
    systems,
    weights,
)
from calcpkg.project.consistency.members import (
    beams,
    combinations,
    critical_sections,
    displacements,
    foundations,
    laps,
    materials,
    ordinary,
    shared_shear,
    sizes,
)
from calcpkg.project.consistency.members import heights as wall_heights
from calcpkg.project.consistency.outcomes import Rule, SheetCall, Unchecked
from calcpkg.project.consistency.repeats import is_explained, without_repeats
from calcpkg.project.files.blocks import ExhibitBlock, ProseBlock
from calcpkg.project.results import Part, Schedule, SheetRun
from calcpkg.project.run.binding import InputScopes
from calcpkg.project.run.state import CallFrame, RunState
from calcpkg.project.run.statements import run_sheet
from calcpkg.project.run.warnings import list_unchecked

_SUBJECTS = (
    *(ground_motion, systems, heights, weights, exported_weights, shears, coupling, irregularities, drifts, plans),
    *(load_cases, exports, statics, schedules, design_forces),
    *(sizes, wall_heights, materials, critical_sections, displacements, combinations, beams, shared_shear, laps),
    *(ordinary, foundations),
)
RULES: tuple[Rule, ...] = tuple(rule for subject in _SUBJECTS for rule in subject.RULES)


def check_consistency(state: RunState, chapters: Mapping[str, list[Part | ProseBlock | ExhibitBlock]]) -> None:
    """Adds the rules' warnings and unchecked items to `state`, and the sheets that they call for to `chapters`."""
    project = gather(state.context, state.values, state.checks)
    outcomes = without_repeats(found for rule in RULES for found in rule(project))
    state.context.notices[:] = [notice for notice in state.context.notices if not is_explained(notice, outcomes)]
    for found in outcomes:
        if isinstance(found, Notice):
            state.context.notices.append(found)
        elif isinstance(found, Unchecked):
            state.context.unchecked.append(Notice(found.text, found.source))
        else:
            with state.collect_errors():
                _insert(_run(found, state), chapters[found.source.file])


def _run(call: SheetCall, state: RunState) -> SheetRun:
    use = syntax.Use(call.source, syntax.NO_REMARK, call.sheet, call.scope, (), "full")
    given = unlisted(call.inputs, None)
    run = run_sheet(use, CallFrame(state, given), InputScopes(given, given), Scope(call.scope))
    list_unchecked(run, state.context)
    return run


def _insert(run: SheetRun, parts: list[Part | ProseBlock | ExhibitBlock]) -> None:
    """After its block and any sheet already put there. A hidden block has no place, so then it ends the chapter."""
    ends = [
        n + 1 for n, part in enumerate(parts) if isinstance(part, SheetRun | Schedule) and part.source == run.source
    ]
    parts.insert(max(ends, default=len(parts)), run)
