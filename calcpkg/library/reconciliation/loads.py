"""The piers' forces beside those of the whole model, its drifts, and its weight."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from calcpkg.language.values import Column, Table, cells, objects
from calcpkg.library.forces.results import ResultsValue
from calcpkg.readers.etabs.job import Job
from calcpkg.readers.etabs.loads import case_of_step
from calcpkg.readers.etabs.model_layouts import rows_of
from calcpkg.readers.names import folded
from calcpkg.structure.results import ResultRows
from calcpkg.units.quantity import quantity

Axis = Literal["x", "y"]
ByStory = dict[str, float]  # by the folded name of a story


def _loads(analysis: ResultsValue, job: Job, kind: str) -> tuple[list[str], list[str]]:
    """The folded names of the load cases of a kind, and of the combinations."""
    cases = [folded(one.name) for one in job.cases if one.kind == ("dead" if kind == "gravity" else kind)]
    return cases, [folded(one.name) for one in analysis.combinations if one.kind == kind]


def _rows_by_load(rows: ResultRows | None) -> dict[str, np.ndarray]:
    found: dict[str, list[int]] = {}
    for row, name in enumerate(rows.case.tolist() if rows else ()):
        found.setdefault(name, []).append(row)
    return {folded(name): np.array(own) for name, own in found.items()}


def _largest(rows: ResultRows, own: np.ndarray, column: str) -> ByStory:
    """The largest size in each story. Base reactions have the one story ""."""
    found: ByStory = {}
    stories = rows.members["story"][own] if "story" in rows.members else [""] * len(own)
    for story, size in zip(map(folded, stories), np.abs(rows.values[column][own]).tolist(), strict=True):
        found[story] = max(size, found.get(story, 0.0))
    return found


def _totals(analysis: ResultsValue, column: str) -> dict[str, tuple[str, ByStory]]:
    """For each load, its name and the whole model's force: in each story, or else at the base."""
    found: dict[str, tuple[str, ByStory]] = {}
    for what in ("base reactions", "story forces"):
        if (rows := analysis.results.rows.get(what)) and column in rows.values:
            found |= {key: (rows.case[own[0]], _largest(rows, own, column)) for key, own in _rows_by_load(rows).items()}
    return found


def _pier_sums(analysis: ResultsValue, own: np.ndarray, axis: Axis | None) -> ByStory:
    """The sum of the piers' shears along an axis, or of their axial forces, at the end of each story that has more.

    Forces that are not concurrent are added by their sizes, which errs upward.
    """
    rows = analysis.results.rows["pier forces"]
    stories, piers, steps = rows.members["story"][own], rows.members["pier"][own], rows.step[own]
    if axis is None:
        values = rows.values["P"][own]
    else:
        turns = np.array([(analysis.turns or {}).get(place, 0.0) for place in zip(stories, piers, strict=True)])
        weights = (np.cos(turns), -np.sin(turns)) if axis == "x" else (np.sin(turns), np.cos(turns))
        parts = [
            weight * rows.values.get(name, np.zeros(len(rows.case)))[own]
            for weight, name in zip(weights, ("V_x", "V_y"), strict=True)
        ]
        values = np.where(steps == "spectrum", np.abs(parts).sum(axis=0), np.sum(parts, axis=0))
    ends = rows.places["location"][own] if "location" in rows.places else [""] * len(own)
    sums: dict[tuple[str, str, str], float] = {}
    for key, value in zip(zip(map(folded, stories), ends, steps, strict=True), values.tolist(), strict=True):
        sums[key] = sums.get(key, 0.0) + value
    found: ByStory = {}
    for (story, _, _), total in sums.items():
        found[story] = max(abs(total), found.get(story, 0.0))
    return found


def _forces(values: Sequence[float]) -> Column:
    return quantity(np.array(values, dtype=float), "N", keep_unit=False)


def story_shears(analysis: ResultsValue, job: Job, axis: Axis) -> Table | None:
    """For the lateral load with the largest shear along the axis: the model's shear and the piers', lowest first.

    An earthquake stands before a wind, and a load case before a combination.
    """
    totals, piers = _totals(analysis, f"V_{axis}"), _rows_by_load(analysis.results.rows.get("pier forces"))
    across = _totals(analysis, "V_y" if axis == "x" else "V_x")

    def peak(found: Mapping[str, tuple[str, ByStory]], key: str) -> float:
        return max(found[key][1].values()) if key in found else 0.0

    for names in (*_loads(analysis, job, "seismic"), *_loads(analysis, job, "wind")):
        if own := [key for key in names if key in piers and peak(totals, key) > 0.5 * peak(across, key)]:
            key = max(own, key=lambda one: peak(totals, one))
            (name, total), sums = totals[key], _pier_sums(analysis, piers[key], axis)
            stories = [story.name for story in job.stories if folded(story.name) in sums]
            if "" in total:
                stories, total = stories[:1], {folded(stories[0]): total[""]}
            stories = [story for story in stories if total.get(folded(story))]
            columns = {
                "story": objects(stories),
                "load": objects([name] * len(stories)),
                "V": _forces([total[folded(story)] for story in stories]),
                "V_piers": _forces([sums[folded(story)] for story in stories]),
            }
            return Table(columns) if stories else None
    return None


def gravity_loads(analysis: ResultsValue, job: Job) -> Table | None:
    """Each dead load, or else each gravity combination: the model's vertical force and the largest on the piers."""
    totals, piers = _totals(analysis, "P"), _rows_by_load(analysis.results.rows.get("pier forces"))
    cases, combinations = _loads(analysis, job, "gravity")
    has_axial = "pier forces" in analysis.results.rows and "P" in analysis.results.rows["pier forces"].values
    for names in (cases, combinations) if has_axial else ():
        if own := [key for key in names if key in piers and key in totals and max(totals[key][1].values())]:
            return Table(
                {
                    "load": objects([totals[key][0] for key in own]),
                    "P": _forces([max(totals[key][1].values()) for key in own]),
                    "P_piers": _forces([max(_pier_sums(analysis, piers[key], None).values()) for key in own]),
                }
            )
    return None


def dead_load(analysis: ResultsValue, job: Job) -> float | None:
    totals = _totals(analysis, "P")
    return sum(max(totals[key][1].values()) for key in _loads(analysis, job, "gravity")[0] if key in totals) or None


def weight_of(analysis: ResultsValue, stories: Sequence[str] | None = None) -> float | None:
    """Of the masses of these stories, or of all levels."""
    if (masses := analysis.tables.get("masses")) is None:
        return None
    wanted = None if stories is None else set(map(folded, stories))
    rows = zip(cells(masses.columns["story"]), cells(masses.columns["weight"]).tolist(), strict=True)
    return sum(weight for story, weight in rows if wanted is None or folded(story) in wanted) or None


def story_drifts(analysis: ResultsValue, job: Job, axis: Axis, heights: Mapping[str, float]) -> Table | None:
    """The elastic drifts of the earthquake that has the largest along the axis, for the stories of `heights`."""
    rows = analysis.results.rows.get("story drifts")
    if rows is None:
        return None
    along = rows.places["direction"] == axis.upper()
    drifts = {key: _largest(rows, own[along[own]], "drift") for key, own in _rows_by_load(rows).items()}
    names = dict(zip(map(folded, rows.case.tolist()), rows.case.tolist(), strict=True))
    for is_combination, loads in enumerate(_earthquakes(analysis, job, list(drifts))):
        own = {key: found for key in loads if (found := [one for one in heights if folded(one) in drifts[key]])}
        if own:
            key = max(own, key=lambda one: max(drifts[one][folded(story)] for story in own[one]))
            stories, shears = own[key], _totals(analysis, f"V_{axis}").get(key, ("", {}))[1]
            columns: dict[str, Column] = {
                "story": objects(stories),
                "load": objects([names[key]] * len(stories)),
                "is_combination": np.full(len(stories), bool(is_combination)),
                "h": quantity(np.array([heights[story] for story in stories]), "m", keep_unit=False),
                "drift": quantity(np.array([drifts[key][folded(story)] for story in stories])),
                "V": _forces([shears.get(folded(story), 0.0) for story in stories]),
            }
            return Table(columns)
    return None


def _earthquakes(analysis: ResultsValue, job: Job, names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Those of these loads that are seismic cases, and those that are seismic combinations."""
    cases, combinations = map(set, _loads(analysis, job, "seismic"))
    return [one for one in names if {one, case_of_step(one)} & cases], [one for one in names if one in combinations]


def torsion_ratio(analysis: ResultsValue, job: Job, axis: Axis, stories: Sequence[str]) -> float | None:
    """The largest of a story's maximum over its average drift, in an earthquake that acts along the axis."""
    wanted, found = set(map(folded, stories)), []
    for row in rows_of(job.tables.get("drift ratios", ())):
        load = folded(row.text("outputcase loadcasecombo")).removesuffix(" max").removesuffix(" min")
        ratio, drift = row.number("ratio", None), row.number("avgdrift", None)
        if ratio and drift and folded(row.text("story")) in wanted:
            found.append((load, folded(row.text("direction item"))[-1:], abs(drift), ratio))
    cases = set(_earthquakes(analysis, job, [load for load, *_ in found])[0])
    peaks: dict[tuple[str, str], float] = {}
    for load, direction, drift, _ in found:
        peaks[load, direction] = max(drift, peaks.get((load, direction), 0.0))
    other = "y" if axis == "x" else "x"
    # Across an earthquake the average drift is near zero, and so the ratio there means nothing.
    ratios = [
        ratio
        for load, direction, _, ratio in found
        if load in cases and direction == axis and peaks[load, axis] >= peaks.get((load, other), 0.0)
    ]
    return max(1.0, *ratios) if ratios else None
