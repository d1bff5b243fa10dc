"""Time a cold build of the two towers, and `watch` from the save of one edited line to the new page.

python -m benchmarks.rebuild

An edit that every calculation and figure depends on, such as the concrete's strength, is timed but has no target.
"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.costs import NO_CACHE, calcpkg, measure, verdict

PROJECTS = Path(__file__).parent.parent / "projects"
ROUNDS = 3
# The file, a text in it, and what replaces that in each round.
EDITS = {
    "la_tower": {
        "a sentence": ("report/10-project.md", "This package", "Issue {} of this package"),
        "a beam's shear": ("inputs/beams.toml", "649 kip", "65{} kip"),
        "f'c": ("inputs/materials.toml", '"7 ksi"', '"7.{} ksi"'),
    },
    "coupled_tower": {
        "a sentence": ("report/30-piers.md", "Every pier", "In issue {} every pier"),
        "the beams' hoop spacing": ("report/40-beams.md", "s = 5 in", "s = 4.{} in"),
    },
}
WITHOUT_TARGET = {"f'c"}


def get(address: str, path: str) -> bytes:
    connection = HTTPConnection(address, timeout=300)
    connection.request("GET", path)
    return connection.getresponse().read()


def next_page(address: str, seen: dict[str, object]) -> dict[str, object]:
    """Waits as the page's script does, and then fetches the page."""
    while (news := json.loads(get(address, f"/news?{seen['build']}")))["page"] == seen["page"]:
        if news["error"]:
            raise SystemExit(news["error"])
        seen = news
    get(address, "/")
    return dict(news)


def edit_times(project: Path, edits: dict[str, tuple[str, str, str]]) -> dict[str, float]:
    with subprocess.Popen(calcpkg("watch", project), stdout=subprocess.PIPE, text=True, env=NO_CACHE) as watcher:
        try:
            assert watcher.stdout
            address = urlsplit(watcher.stdout.readline().split()[1]).netloc
            seen, medians = next_page(address, {"build": 0, "page": ""}), {}
            for label, (file, old, new) in edits.items():
                text, times = (project / file).read_text(encoding="utf-8"), []
                assert old in text
                for number in range(1, ROUNDS + 1):
                    time.sleep(1)  # as between a person's saves
                    start = time.perf_counter()
                    (project / file).write_text(text.replace(old, new.format(number), 1), encoding="utf-8")
                    seen = next_page(address, seen)
                    times.append(time.perf_counter() - start)
                medians[label] = statistics.median(times)
            return medians
        finally:
            watcher.kill()


def main() -> bool:
    verdicts = []
    for name, edits in EDITS.items():
        with tempfile.TemporaryDirectory() as scratch:
            project = shutil.copytree(PROJECTS / name, Path(scratch, name))
            cold = measure(*calcpkg("build", project, "--out", Path(scratch, "out")))
            print(f"{name}, a cold build {cold}")
            if name == "la_tower":
                verdicts.append(verdict("  Memory, MB", cold.memory, at_most=700))
            for label, seconds in edit_times(project, edits).items():
                said = f"  After editing {label}, {seconds:.2f} s; times faster"
                if label in WITHOUT_TARGET:
                    print(f"{said}: {cold.wall / seconds:.1f}")
                else:
                    verdicts.append(verdict(said, cold.wall / seconds, at_least=10))
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
