"""Writes coupled_tower out as ETABS files, imports them, and compares the ratio of every check with the original's.

    python -m benchmarks.round_trip [DIR]

The imported project gets the original's schedules and seismic inputs, which no export holds. With DIR it is kept there.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.etabs_export import INCH, model_text, tables_text
from calcpkg.commands.importing.run import import_job
from calcpkg.project.load.project import run_project
from calcpkg.project.results import ProjectResults
from calcpkg.readers.tables import TableSettings

TOWER = Path(__file__).resolve().parent.parent / "projects" / "coupled_tower"
TOLERANCE = 0.001


def import_again(project: Path, original: ProjectResults, folder: Path) -> ProjectResults:
    """The results of the project that is imported from the original's export."""
    files = {folder / "tables.csv": tables_text(original), folder / "model.e2k": model_text(original)}
    for path, text in files.items():
        path.write_bytes(text.encode())
    import_job(list(files), folder / "job", TableSettings())
    for name in ("walls.toml", "beams.toml"):
        shutil.copyfile(project / "inputs" / name, folder / "job" / "inputs" / name)
    given = {f"seismic.{name}": f"{original.values[name].value.si / INCH} in" for name in ("delta_ux", "delta_uy")}
    return run_project(folder / "job", given)


def differences(original: ProjectResults, imported: ProjectResults) -> dict[str, float]:
    """For each check of a member, the difference of the ratios. It is infinite if one project lacks the check.

    A short form counts the gap between the bars of a corner in both legs, and a wall given by its legs counts it in
    one. So the spacing of the vertical bars is compared for the whole pier.
    """

    def ratios(results: ProjectResults) -> dict[str, float]:
        found: dict[str, float] = {}
        for name, check in results.checks.items():
            if re.match(r"(piers|coupling)\.(?!rotation)", name):
                key = re.sub(r"\.[xy](?=\.bars\.vertical_spacing)", "", name)
                found[key] = max(found.get(key, 0), float(not check.passed) if check.ratio is None else check.ratio)
        return found

    before, after = ratios(original), ratios(imported)
    return {
        name: abs(before[name] - after[name]) if name in before and name in after else float("inf")
        for name in before | after
    }


def main(arguments: list[str]) -> str | None:
    original = run_project(TOWER)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(arguments[0] if arguments else scratch)
        folder.mkdir(exist_ok=True)
        found = differences(original, import_again(TOWER, original, folder))
    worst = sorted(found, key=found.__getitem__, reverse=True)
    print(f"{len(found):,} checks; {sum(found[name] > TOLERANCE for name in found):,} differ by over {TOLERANCE}")
    print("\n".join(f"  {found[name]:.2g}  {name}" for name in worst[:5]))
    return "The imported tower has other ratios" if found[worst[0]] > TOLERANCE else None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
