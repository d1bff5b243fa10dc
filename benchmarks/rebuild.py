"""Time a cold build of the two towers, and `watch` from the save of one edited line to the new page.

python -m benchmarks.rebuild

The page comes with every number, and the figures that the edit changed follow it. Both are timed.
"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from benchmarks.costs import NO_CACHE, calcpkg, measure, verdict

PROJECTS = Path(__file__).parent.parent / "projects"
ROUNDS = 7
# Every check must be made again after this one, so its target is a fifth of a cold build, and not a tenth.
EVERY_PIER = "f'c, which every pier uses"
News = dict[str, Any]
# The file, a text in it, and what replaces that: with the round's number, and as many more lines.
EDITS = {
    "la_tower": {
        "a sentence": ("report/10-project.md", "This package", "Issue {} of this package"),
        "a paragraph over the wall": ("report/c1-wall.md", "\n\n", "\n\nNote {}.{}\n\n"),
        "a beam's shear": ("inputs/beams.toml", "649 kip", "65{} kip"),
        "f'c": ("inputs/materials.toml", '"7 ksi"', '"7.{} ksi"'),
    },
    "coupled_tower": {
        "a sentence": ("report/30-piers.md", "Every pier", "In issue {} every pier"),
        "a paragraph over the piers": ("report/30-piers.md", "\n\n", "\n\nNote {}.{}\n\n"),
        "the beams' hoop spacing": ("inputs/beams.toml", 's = "5 in"', 's = "4.{} in"'),
        EVERY_PIER: ("inputs/materials.toml", '"7 ksi"', '"7.{} ksi"'),
    },
}


def get(address: str, path: str) -> bytes:
    connection = HTTPConnection(address, timeout=300)
    connection.request("GET", path)
    return connection.getresponse().read()


def wait_for(address: str, seen: News, awaited: Callable[[News], bool]) -> News:
    """Waits as the page's script does, and then fetches the page."""
    while not awaited(seen):
        seen = json.loads(get(address, f"/news?{seen['build']}"))
        if seen["error"]:
            raise SystemExit(seen["error"])
    get(address, "/")
    return seen


def time_save(address: str, seen: News, file: Path, text: str) -> tuple[News, tuple[float, float]]:
    """The seconds until the page is fetched, and until it is fetched with all its figures."""
    start = time.perf_counter()
    file.write_text(text, encoding="utf-8")
    news = wait_for(address, seen, lambda news: news["page"] != seen["page"])
    page = time.perf_counter() - start
    return wait_for(address, news, lambda news: news["drawn"]), (page, time.perf_counter() - start)


def edit_times(project: Path, edits: dict[str, tuple[str, str, str]]) -> dict[str, list[float]]:
    with subprocess.Popen(calcpkg("watch", project), stdout=subprocess.PIPE, text=True, env=NO_CACHE) as watcher:
        try:
            assert watcher.stdout
            address = urlsplit(watcher.stdout.readline().split()[1]).netloc
            seen, medians = wait_for(address, {"build": 0, "page": ""}, lambda news: bool(news["page"])), {}
            for label, (file, old, new) in edits.items():
                text, rounds = (project / file).read_text(encoding="utf-8"), []
                assert old in text
                for number in range(1, 1 + (3 if label == EVERY_PIER else ROUNDS)):
                    time.sleep(1)  # as between a person's saves
                    edited = text.replace(old, new.format(number, "\nMore." * number), 1)
                    seen, times = time_save(address, seen, project / file, edited)
                    rounds.append(times)
                medians[label] = list(map(statistics.median, zip(*rounds, strict=True)))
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
            for label, (page, figures) in edit_times(project, edits).items():
                said = f"  After editing {label}, the page in {page:.2f} s (its figures {figures:.2f} s); times faster"
                verdicts.append(verdict(said, cold.wall / page, at_least=5 if label == EVERY_PIER else 10))
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
