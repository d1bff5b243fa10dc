"""The cases of a sweep as a table, as CSV, or as a plot."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress

from calcpkg.errors import InputError
from calcpkg.report.schedule_files import as_cell
from calcpkg.review.summary import STATUS_WORDS, aligned
from calcpkg.review.sweep import Case
from calcpkg.units.formats import NumberStyle, format_quantity, format_ratio, without_round_off
from calcpkg.units.literals import parse_quantity

MAX_CURVES = 12


def as_table(cases: Sequence[Case], shown: Sequence[str], style: NumberStyle) -> str:
    rows = [[*cases[0].inputs, *shown, "ratio", "status", "governing check"]]
    for case in cases:
        values = [format_quantity(value, style) if value else "" for value in case.values] or [""] * len(shown)
        if check := case.governing:
            outcome = [format_ratio(check.ratio, check.passed), STATUS_WORDS[check.status], check.name]
        else:
            outcome = ["", "error", case.error.message] if case.error else ["", "no checks", ""]
        rows.append([*case.inputs.values(), *values, *outcome])
    return "\n".join(aligned(rows))


def as_csv(cases: Sequence[Case], shown: Sequence[str], style: NumberStyle) -> str:
    found = [next(value for case in cases if case.values and (value := case.values[n])) for n in range(len(shown))]
    units = [style.unit_for(value) for value in found]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    headings = [f"{name} [{unit}]" if str(unit) else name for name, unit in zip(shown, units, strict=True)]
    writer.writerow([*map(as_cell, [*cases[0].inputs, *headings]), "ratio", "status", "check"])
    for case in cases:
        values = [
            value and without_round_off(value.scalar(unit)) for value, unit in zip(case.values, units, strict=False)
        ]
        if check := case.governing:
            outcome = [check.ratio and without_round_off(check.ratio), check.status, as_cell(check.name)]
        else:
            outcome = [None, "error" if case.error else "", as_cell(case.error.message if case.error else "")]
        writer.writerow([*map(as_cell, case.inputs.values()), *(values or [None] * len(shown)), *outcome])
    return text.getvalue()


def as_plot(cases: Sequence[Case], style: NumberStyle, suffix: str) -> bytes:
    """The governing ratio against the first input, with a curve for each combination of the others."""
    from calcpkg.figures.style import LIMIT, LINES, MARKERS, add_legend, figure_of, new_axes, set_axis, styled

    first = next(iter(cases[0].inputs))
    curves: dict[str, list[Case]] = {}
    for case in cases:
        curves.setdefault(", ".join(f"{k} = {v}" for k, v in case.inputs.items() if k != first), []).append(case)
    if len(curves) > MAX_CURVES:
        raise InputError(f"a plot of {len(curves)} curves could not be read", hint="vary fewer values, or use --csv")
    labels = [case.inputs[first] for case in next(iter(curves.values()))]
    with styled():
        axes = new_axes()
        xs: list[float] = list(range(len(labels)))
        with suppress(InputError):
            unit = set_axis(axes.xaxis, first, parse_quantity(labels[0]), style)
            xs = [parse_quantity(label).scalar(unit) for label in labels]
        if xs == list(range(len(labels))):  # texts, such as bar sizes
            axes.set_xticks(xs, labels)
            axes.set_xlabel(first)
        for number, (label, own) in enumerate(curves.items()):
            ratios = [
                case.governing.ratio if case.governing and case.governing.ratio is not None else float("nan")
                for case in own
            ]
            marker = MARKERS[number // 2 % len(MARKERS)]["marker"]
            axes.plot(xs, ratios, **LINES[number % len(LINES)], marker=marker, markersize=4, label=label or None)
        axes.axhline(1, **LIMIT, label="Limit")
        axes.set_ylabel("Governing ratio")
        add_legend(axes)
        image = io.BytesIO()
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[suffix]
        backend = "agg" if suffix == "png" else suffix
        figure_of(axes).savefig(image, format=suffix, dpi=200, facecolor="white", metadata=undated, backend=backend)
    return image.getvalue()
