"""What a command costs, in all of its processes together. Linux only."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

NO_CACHE = os.environ | {"CALCPKG_CACHE": ""}


@dataclass(frozen=True)
class Cost:
    wall: float  # s
    cpu: float
    memory: float  # MB, at the peak

    def __str__(self) -> str:
        return f"{self.wall:6.1f} s {self.cpu:6.1f} s CPU {self.memory:5.0f} MB"


def calcpkg(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "calcpkg", *map(str, arguments)]


def measure(*command: object, exit_code: int = 0) -> Cost:
    """Samples the processes, since a browser's are not all counted for their parent. Shared pages count once."""
    start, peak, ticks, due = time.perf_counter(), 0.0, {}, 0.0
    errors = subprocess.DEVNULL if exit_code else None
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors, env=NO_CACHE)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        time.sleep(0.01)
        if (sampled := time.perf_counter()) < due:
            continue
        memory = 0
        for pid in _family(process.pid):
            with suppress(OSError, IndexError):
                ticks[pid] = sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]))
                memory += int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
        peak = max(peak, memory / 1024)
        # A sample holds up what it measures, so samples take a fiftieth of the time at most.
        due = sampled + max(0.1, 50 * (time.perf_counter() - sampled))
    process.returncode, usage = os.waitstatus_to_exitcode(ended[1]), ended[2]
    if process.returncode != exit_code:
        raise SystemExit(f"exit code {process.returncode}: {command}")
    cpu = max(usage.ru_utime + usage.ru_stime, sum(ticks.values()) / os.sysconf("SC_CLK_TCK"))
    return Cost(time.perf_counter() - start, cpu, max(peak, usage.ru_maxrss / 1024))


def verdict(label: str, figure: float, *, at_least: float | None = None, at_most: float | None = None) -> bool:
    met = (at_least is None or figure >= at_least) and (at_most is None or figure <= at_most)
    target = f"at least {at_least:g}" if at_least is not None else f"at most {at_most:g}"
    print(f"{label}: {figure:.1f}, {target}: {'met' if met else 'MISSED'}")
    return met


def _family(pid: int) -> list[int]:
    children: list[int] = []
    with suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            children += map(int, (task / "children").read_text().split())
    return [pid, *(member for child in children for member in _family(child))]
