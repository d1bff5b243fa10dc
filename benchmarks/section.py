"""Time `calcpkg section` beside structuralcodes on the elevator core, and state the error of both.

structuralcodes is no dependency of calcpkg. In an environment that has both, run from the repository's root:

    python -m benchmarks.section [--memory]

Times are CPU times, the least of three rounds. Ours is the whole command, from start to JSON, which finds two ratios
for each load. The peer's is one capacity at a given axial load and angle of the neutral axis, with its mesh built.
The run fails if a load costs more than 1/100 of a capacity, or if `--memory` finds a peak above 1 GB.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcpkg.section import Section

Array = NDArray[np.float64]

CORE = Path(__file__).parent.parent / "projects/elevator_core/inputs/core.toml"
LOADS, CAPACITIES, ROUNDS = 20_000, 20, 3
BAR_AREA = 0.31
# φPn in kip, φMn in kip-ft and φ, from the spColumn output in StructurePoint's example.
PUBLISHED = np.array(
    [
        (22037.2, 45554.40, 0.65),
        (19649.0, 58973.67, 0.65),
        (16070.9, 69161.98, 0.65),
        (10830.7, 70187.57, 0.65),
        (10582.1, 87591.84, 0.90),
        (0.0, 13323.82, 0.90),
    ]
)
# 1,300 bars.
LARGE = """\
code = "ACI 318-19"
f_c = "8 ksi"
f_y = "60 ksi"
length_unit = "in"
shape = "box"
length = 1200
width = 762
thickness = 30
cover = 1.5
hoop = "#5"
web_bar = "#9"
web_spacing = 5.75
"""


def peer_section(core: dict[str, Any]) -> Any:
    """The same stress block, and steel that loses the concrete it displaces. The peer's compression is negative."""
    from shapely import Polygon
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined
    from structuralcodes.sections import BeamSection

    block, edge, yielded = 0.85 * 6, -0.003 * (1 - 0.75), 60 / 29_000
    concrete = UserDefined([-0.003, edge - 1e-9, edge, 0, 10], [-block, -block, 0, 0, 0], eps_u=(-0.003, 10), flag=1)
    strains = np.array([-10, -yielded, edge - 1e-9, edge, 0, yielded, 10])
    steel = UserDefined(strains, np.clip(29_000 * strains, -60, 60) + block * (strains < edge), flag=1)
    geometry = SurfaceGeometry(Polygon(core["solids"][0], core["openings"]), GenericMaterial(1, concrete))
    for x, y, _ in core["bars"]:
        geometry = add_reinforcement(geometry, (x, y), np.sqrt(4 * BAR_AREA / np.pi), GenericMaterial(1, steel))
    return BeamSection(geometry, integrator="fiber", mesh_size=1e-4).section_calculator


def peer_moments(peer: Any, axial: Array, angles: Array) -> Array:
    """The resultant moment in kip-in; the section is symmetrical, so signs do not matter."""
    found = [peer.calculate_bending_strength(theta=angle, n=-P) for P, angle in zip(axial, angles, strict=True)]
    return np.array([np.hypot(one.m_y, one.m_z) for one in found])


def our_moments(section: Section, axial: Array, angles: Array) -> Array:
    found = [
        section.capacity(P, 90 + np.degrees(angle), strength="nominal", axis="level")
        for P, angle in zip(axial, angles, strict=True)
    ]
    return np.array([np.hypot(one.Mx[0], one.My[0]) for one in found])


def write_loads(path: Path, count: int, P: tuple[float, float], Mx: float, My: float) -> None:
    loads = np.random.default_rng(0).uniform((P[0], -Mx, -My), (P[1], Mx, My), (count, 3))
    rows = (f"L{number},{load[0]:.1f},{load[1]:.1f},{load[2]:.1f}\n" for number, load in enumerate(loads.tolist()))
    path.write_text("name,P [kip],Mx [kip-ft],My [kip-ft]\n" + "".join(rows))


def run_command(section: Path, loads: Path) -> tuple[float, float, dict[str, Any]]:
    """CPU seconds, the peak of memory in MB, and the output."""
    command = [sys.executable, "-m", "calcpkg", "section", str(section), "--loads", str(loads), "--json"]
    with tempfile.TemporaryFile() as output:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
        if status:
            sys.exit("calcpkg section failed")
        output.seek(0)
        peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return usage.ru_utime + usage.ru_stime, peak, json.load(output)


def memory(folder: Path) -> bool:
    (folder / "large.toml").write_text(LARGE)
    write_loads(folder / "large.csv", 200_000, (-50_000, 400_000), 1.2e7, 8e6)
    seconds, peak, output = run_command(folder / "large.toml", folder / "large.csv")
    print(f"{len(output['loads']):,} loads on {output['properties']['n_bars']:,} bars: {seconds:.1f} s, {peak:.0f} MB")
    return peak < 1000


def speed(folder: Path) -> bool:
    core = tomllib.loads(CORE.read_text())
    bars = [(x, y, BAR_AREA) for x, y, _ in core["bars"]]
    ours = Section(core["solids"], bars, f_c=6, f_y=60, openings=core["openings"], code=core["code"])
    peer = peer_section(core)
    P_n, M_n = PUBLISHED[:, 0] / PUBLISHED[:, 2], 12 * PUBLISHED[:, 1] / PUBLISHED[:, 2]
    for name, moments in (("calcpkg", our_moments(ours, P_n, 0 * P_n)), ("peer", peer_moments(peer, P_n, 0 * P_n))):
        print(f"{name}: at most {abs(moments / M_n - 1).max():.4%} from the published moments")

    axial, angles = np.random.default_rng(1).uniform((0, 0), (30_000, 2 * np.pi), (CAPACITIES, 2)).T
    write_loads(folder / "loads.csv", LOADS, (-1000, 22_000), 70_000, 40_000)
    per_capacity = per_load = np.inf
    for _ in range(ROUNDS):
        start = time.process_time()
        theirs = peer_moments(peer, axial, angles)
        per_capacity = min(per_capacity, (time.process_time() - start) / CAPACITIES)
        seconds, _, output = run_command(CORE, folder / "loads.csv")
        per_load = min(per_load, seconds / len(output["loads"]))
    print(f"At random angles the two differ by at most {abs(theirs / our_moments(ours, axial, angles) - 1).max():.3%}")
    print(f"peer: {1e3 * per_capacity:.1f} ms a capacity; calcpkg: {1e6 * per_load:.1f} µs a load, of {LOADS:,}")
    print(f"A load costs 1/{per_capacity / per_load:.0f} of a capacity")
    return per_load <= per_capacity / 100


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(0 if (memory if "--memory" in sys.argv else speed)(Path(temporary)) else 1)
