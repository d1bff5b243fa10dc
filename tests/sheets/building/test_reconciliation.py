"""The analysis of record is held against itself and against the design."""

import pytest

from tests.readers.jobs import MODEL, forces, properties, summary, table
from tests.support import run, value

CODES = '[codes]\naci = "ACI 318-19"\nasce = "ASCE 7-16"'
BUILDING = """length_unit = "ft"
stories = [{ name = "L1..L2", height = 12 }]
[piers]
P1 = { lines = [[0, 30, 20, 30]], thickness = "12 in" }
CORE = { lines = [[40, 0, 60, 0], [40, 0, 40, 10]], thickness = "12 in" }
"""
WALLS = """[[schedule]]
stories = "L1..L2"
pier = "P1, CORE"
web_bar = "#5"
web_spacing = "12 in"
horizontal_bar = "#5"
horizontal_spacing = "12 in"
"""
# The rules know a sheet by its inputs, so this one stands in for the walls' own.
PIER = """# Pier
```calc
input section: section
input P_u: force[]
input M_uy: moment[]
input V_ux: force[]
use aci318/wall_flexure as flexure:
    M_ux = 0 kip-ft
```
"""
CHAPTER = """
```calc
core = structure(read_building(building), materials, piers=walls)
analysis = etabs_results("tables.csv", "model.e2k")
forces = combine(analysis).piers
```
```calc piers use pier for join(forces, select(core.piers, "story", "pier", "section")) by story, pier
P_u = P
M_uy = M_y
V_ux = V_x
```
```calc record use analysis/reconciliation
structure = core
design = piers
```
"""
BY_CASE = "Story,Output Case,Case Type,"


def export(*, shear=240, weight=600, mass=0.95, drift=0.001, torsion=1.1):
    """S_DS = 2/3 × 1.2 × 1.25 = 1.0 and R = 5, so V = 0.2 × 1200 = 240 kip, which the two piers share."""
    stories = (("L2", 1), ("L1", 2))
    shears = [
        (story, name, "LinStatic", "Bottom", P * n, V * n, 0, 0, 0, 0)
        for story, n in stories
        for name, P, V in (("Own", 600, 0), ("Push", 0, -shear / 2))
    ]
    masses = [(story, *[round(weight / 32.174, 4)] * 2, 0) for story, _ in stories]
    modes = [("Modal", 1, 0.22, 0, mass, 0, mass), ("Modal", 2, 0.09, mass, 0, mass, mass)]
    drifts = [(story, "Push", "LinStatic", "X", drift) for story, _ in stories]
    ratios = [
        (story, "Push", "LinStatic", axis, size * ratio, size, ratio)
        for story, _ in stories
        for axis, size, ratio in (("X", 0.1, torsion), ("Y", 0.001, 9))
    ]
    return (
        forces({"Own": (300, 0), "Push": (0, shear / 4)}, "LinStatic")
        + properties(material="Mix A")
        + summary()
        + table("Story Forces", f"{BY_CASE}Location,P,VX,VY,T,MX,MY", ",,,,kip,kip,kip,kip-ft,kip-ft,kip-ft", shears)
        + table("Mass Summary by Story", "Story,UX,UY,UZ", ",kip-s²/ft,kip-s²/ft,kip-s²/ft", masses)
        + table("Modal Participating Mass Ratios", "Case,Mode,Period,UX,UY,SumUX,SumUY", ",,sec,,,,", modes)
        + table("Story Drifts", f"{BY_CASE}Direction,Drift", ",,,,", drifts)
        + table("Story Max Over Avg Drifts", f"{BY_CASE}Direction,Max Drift,Avg Drift,Ratio", ",,,,in,in,", ratios)
    )


def reconciled(tables, model=MODEL, f_c=5):
    materials = f'f_c = "{f_c} ksi"\nf_y = "60 ksi"\ncover = "1.5 in"'
    inputs = {"inputs/building.toml": BUILDING, "inputs/walls.toml": WALLS, "inputs/materials.toml": materials}
    return run(CHAPTER, inputs | {"tables.csv": tables, "model.e2k": model, "sheets/pier.md": PIER}, CODES)


def failed(results):
    return {name for name, one in results.checks.items() if not one.passed}


def test_a_sound_job_reconciles():
    results = reconciled(export())
    assert (failed(results), [str(one) for one in results.notices]) == (set(), [])
    assert value(results, "record.x.V", "kip") == pytest.approx(240, rel=1e-3)
    # The combinations put 1.3 on the earthquake.
    assert results.checks["design_forces.X.base_shear"].ratio == pytest.approx(0.99 / 1.3, rel=1e-3)
    # 5 × 0.001 against 0.02.
    assert results.checks["record.x.drift.drift"].ratio == pytest.approx(0.25)
    assert value(results, "record.TIR") == pytest.approx(1.1)
    job = results.values["record.job"].value
    assert job.field("gravity").field("P_piers").to("kip").tolist() == pytest.approx([1200])
    ratios = job.field("ratios")
    assert (ratios.field("pier").tolist(), ratios.field("ETABS").si.tolist()) == (["CORE"], [0.31])
    assert ratios.field("ratio").si[0] == pytest.approx(
        results.checks["piers[L1/CORE].flexure.strength"].ratio, rel=1e-12
    )
    assert value(results, "record.periods.T_x_ref", "s") == 0.09 and value(results, "record.periods.runs")


def test_each_fault_of_the_analysis_fails_or_warns():
    spectrum = MODEL.replace("  COMBO", '  LOADCASE "RS" TYPE "Response Spectrum"\n  COMBO', 1)
    results = reconciled(export(shear=120, weight=500, mass=0.8, drift=0.005), spectrum, f_c=6)
    assert failed(results) == {"design_forces.X.base_shear", "record.modal_mass", "record.x.drift.drift"}
    assert {one.name for one in results.notices} == {"record.light_masses", "record.concrete"}


def test_each_missing_table_is_named():
    block = '```calc\nanalysis = etabs_results("model.e2k")\n```\n```calc record use analysis/reconciliation\n```'
    results = run(block, {"model.e2k": MODEL}, CODES)
    text = " ".join(one.message for one in results.unchecked)
    wanted = ("Pier Forces", "Story Forces", "Base Reactions", "Mass Summary by Story", "Story Drifts")
    wanted += ("Modal Participating Mass Ratios", "Story Max Over Avg Drifts", "Shear Wall Pier Summary")
    assert ([name for name in wanted if name not in text], results.notices) == ([], ())
