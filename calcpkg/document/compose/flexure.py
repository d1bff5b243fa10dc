"""The opening of a member that is checked in flexure: its section and strength drawn, and its worst point by hand.

Any check that rests on `pm_ratio` gets them. The section and the loads are the very arguments of that call.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calcpkg.document import blocks as b
from calcpkg.document.compose.composer import Composer
from calcpkg.document.compose.dependencies import checks_of, rests_on, within
from calcpkg.document.inlines import Inlines, InlineSymbol, LineBreak, Styled, words
from calcpkg.language import syntax
from calcpkg.language.steps import Assigned, CheckResult, Trace
from calcpkg.language.values import Value, cells
from calcpkg.library.sections.values import SectionValue
from calcpkg.library.sections.worked_point import WorkedPoint, worked_point
from calcpkg.project.results import Exhibit, ProjectResults, SheetRun
from calcpkg.section.materials import EPS_CU, Array
from calcpkg.section.section import Axis
from calcpkg.units.formats import NumberStyle, format_decimals, format_quantity, format_ratio
from calcpkg.units.quantity import Quantity, quantity

_PARAMETERS = ("section", "P", "Mx", "My", "axis")


@dataclass(frozen=True, eq=False)
class Demands:
    check: CheckResult
    section: SectionValue
    axis: Axis
    loads: Array  # rows of P, Mx and My in the engine's units
    worst: int


def demands_of(run: SheetRun, results: ProjectResults) -> Demands | None:
    """Of the run's checks that rest on `pm_ratio`: those of the first that fails, or else of the first."""
    found: dict[CheckResult, list[Trace]] = {}
    for check in checks_of(run.parts, results.checks):
        if not check.detailing and check.trace and (not found or not check.passed):
            names = sorted(rests_on([check.trace], results.values, run.scope))
            lines = (results.values[name] for name in names if name in results.values and name.startswith(run.scope))
            traces = filter(None, (check.trace, *(line.trace for line in lines)))
            if calls := [part for trace in traces for part in within(trace) if _is_ratio(part)]:
                found[check] = calls
    ranked = sorted(found, key=lambda check: check.passed)
    return next(filter(None, (_demands(check, found[check]) for check in ranked)), None)


def _is_ratio(trace: Trace) -> bool:
    is_call = isinstance(trace.node, syntax.Call) and trace.node.function.name == "pm_ratio"
    return is_call and trace.evaluated and trace.body is None and isinstance(_arguments(trace)["section"], SectionValue)


def _arguments(call: Trace) -> dict[str, Value]:
    assert isinstance(call.node, syntax.Call)
    names = [*_PARAMETERS[: len(call.node.args)], *(name for name, _ in call.node.named)]
    return dict.fromkeys(_PARAMETERS) | {name: part.value for name, part in zip(names, call.parts, strict=True)}


def _demands(check: CheckResult, calls: Sequence[Trace]) -> Demands | None:
    top = _arguments(max(calls, key=lambda call: float(np.max(cells(call.value)))))
    section = top["section"]
    assert isinstance(section, SectionValue)
    rows = []
    for call in calls:
        if (given := _arguments(call))["section"] is section and given["axis"] == top["axis"]:
            kinds = zip(map(given.get, ("P", "Mx", "My")), ("force", "moment", "moment"), strict=True)
            loads = [section.plain(one, kind) if _is_load(one) else 0.0 for one, kind in kinds]  # type: ignore[arg-type]
            rows.append(np.column_stack(np.broadcast_arrays(*loads, np.atleast_1d(cells(call.value)))))
    table = np.concatenate(rows).astype(float)
    worst = int(table[:, 3].argmax())
    # A check may do more with the ratio than hold it to 1, and then this point is not the one that it prints.
    if not table[worst, 3] or not math.isclose(table[worst, 3], check.ratio or 0, rel_tol=1e-6):
        return None
    return Demands(check, section, "level" if top["axis"] == "level" else "free", table[:, :3], worst)


def _is_load(value: Value) -> bool:
    return isinstance(value, Quantity) and any(value.dimension)


def strength_exhibit(demands: Demands) -> Exhibit:
    """As if a chapter had asked for the figure `section_check`."""
    section, (P, Mx, My), source = demands.section, demands.loads.T, demands.check.source
    options: dict[str, Value] = {"section": section, "axis": demands.axis, "P": section.measured(P, "force")}
    options |= {"Mx": section.measured(Mx, "moment"), "My": section.measured(My, "moment")}
    lines = tuple(Assigned(name, name, value, source) for name, value in options.items())
    return Exhibit("figure", "section_check", "", "", lines, source, demands.check.name)


def by_hand(demands: Demands, composer: Composer) -> Iterator[b.DocumentBlock]:
    """The strength at the worst load's eccentricity, from the strains of the bars and the stress block."""
    section, load = demands.section, demands.loads[demands.worst]
    point = worked_point(section.section, load, demands.axis)

    def shown(size: float, kind: str = "") -> str:
        return format_quantity(section.measured(size, kind) if kind else Quantity(size), composer.style)

    rules = section.section.materials
    found = {"ratio": composer.style.grouped(format_ratio(demands.check.ratio, demands.check.passed))}
    if point is None:
        axial = section.section.phiP_max if load[0] > 0 else -section.section.phiP_t
        found |= {"P": shown(load[0], "force"), "phiP": shown(axial, "force")}
        areas = {"A_g": section.section.properties.area, "A_st": section.section.A_st}
        found |= {name: shown(area, "area") for name, area in areas.items()}
        if load[0] > 0:
            found |= {"f_c": shown(rules.block_stress, "stress"), "f_y": shown(rules.f_y_axial, "stress")}
            found |= {"phi": shown(rules.phi_compression), "cap": shown(rules.axial_cap)}
        else:
            found |= {"f_y": shown(rules.f_y, "stress"), "phi": shown(-axial / rules.f_y / section.section.A_st)}
        yield _passage(composer, "flexure.capped" if load[0] > 0 else "flexure.pulled", found)
        return
    angle = format_quantity(quantity(point.angle, "deg"), composer.style)
    sizes = {"c": shown(point.c, "length"), "a": shown(point.a, "length"), "beta": shown(rules.beta_1)}
    stresses = {"f_c": rules.block_stress, "f_y": rules.f_y, "E_s": rules.E_s}
    sizes |= {name: shown(size, "stress") for name, size in stresses.items()}
    yield _passage(composer, "flexure.state", sizes | {"angle": angle, "strain": shown(EPS_CU)}, leads=True)
    yield _layers_table(point, section, composer)
    kinds = ("force", "moment", "moment")
    for names, sizes_of in ((("phiP", "phiMx", "phiMy"), point.phi * point.nominal), (("P", "Mx", "My"), load)):
        found |= {name: shown(size, kind) for name, size, kind in zip(names, sizes_of, kinds, strict=True)}
    found |= {"d_t": shown(point.d_t, "length"), "strain": shown(point.eps_t), "phi": shown(point.phi)}
    yield _passage(composer, "flexure.strength", found)


def _passage(composer: Composer, key: str, values: dict[str, str], *, leads: bool = False) -> b.Passage:
    """These texts are Markdown, for their symbols."""
    return b.Passage(b.Paragraph(composer.inline(composer.text(key, **values), None)), leads)


def _layers_table(point: WorkedPoint, section: SectionValue, composer: Composer) -> b.TableBlock:
    nothing, forces = [np.nan], np.vstack([point.forces, point.block, point.nominal])
    columns = {
        "A": section.measured([*point.areas, point.A_c, np.nan], "area"),
        "d": section.measured([*point.depths, point.d_c, np.nan], "length"),
        "epsilon_s": Quantity(np.array([*point.strains, *nothing * 2])),
        "f": section.measured([*point.stresses, section.section.materials.block_stress, np.nan], "stress"),
        "F": section.measured(forces[:, 0], "force"),
        "x": section.measured([*point.arms[:, 0], np.nan], "length"),
        "y": section.measured([*point.arms[:, 1], np.nan], "length"),
        "M_x": section.measured(forces[:, 1], "moment"),
        "M_y": section.measured(forces[:, 2], "moment"),
    }
    names = [composer.say("flexure.layer", number=n, count=count) for n, count in enumerate(point.counts, 1)]
    names += [composer.say("flexure.concrete"), composer.say("flexure.nominal")]
    header = [b.TableCell(composer.say("flexure.part"))]
    for name, column in columns.items():
        unit = composer.style.printed_unit(column).pretty
        below: Inlines = (LineBreak(), Styled("aside", (f"({unit})",))) if unit else ()
        header.append(b.TableCell((InlineSymbol(name), *below), align="right"))
    # The two lever arms have the same decimals, and so have the two moments.
    alike = {"x": ("x", "y"), "y": ("x", "y"), "M_x": ("M_x", "M_y"), "M_y": ("M_x", "M_y")}
    sizes = {name: column.array(composer.style.printed_unit(column)) for name, column in columns.items()}
    largest = {name: max(np.nanmax(abs(sizes[one])) for one in alike.get(name, (name,))) for name in columns}
    printed = zip(*(_rounded(sizes[name], largest[name], composer.style) for name in columns), strict=True)
    rows = (
        b.TableRow((b.TableCell(name), *row), total=name is names[-1]) for name, row in zip(names, printed, strict=True)
    )
    return b.TableBlock(tuple(header), tuple(rows), role="summary")


def _rounded(sizes: Array, largest: float, style: NumberStyle) -> list[b.TableCell]:
    """To the last figure of the largest, so that the column can be summed."""
    decimals = max(0, style.digits - 1 - math.floor(math.log10(largest or 1)))
    texts = ("" if math.isnan(size) else style.grouped(format_decimals(size, decimals)) for size in sizes.tolist())
    return [b.TableCell(words(text), "number") for text in texts]
