"""Runs every benchmark, or those named, each in a process of its own. It fails if a target is missed.

python -m benchmarks [NAME ...]
"""

import compileall
import subprocess
import sys
from pathlib import Path

RUNS = (
    ("typesetting",),
    ("check",),
    ("rebuild",),
    ("refusals",),
    ("section",),
    ("section", "--memory"),
    ("section_states",),
    ("building",),
    ("building", "--envelopes", "--xlsx"),
    ("round_trip",),
    ("design_quality",),
    ("design_published",),
    ("design_speed",),
    ("report",),
    ("model_speed",),
    ("model_opensees",),
)


def main(names: list[str]) -> str | None:
    known = dict.fromkeys(name for name, *_ in RUNS)
    if not known.keys() >= set(names):
        return f"The benchmarks are {', '.join(known)}"
    # As pip does for an installed copy; the environment may forbid Python to do it on import.
    compileall.compile_dir(Path(__file__).parent.parent / "calcpkg", quiet=1)
    missed = []
    for name, *options in RUNS:
        if name in (names or known):
            print(f"\n== {name}", *options, flush=True)
            if subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *options]).returncode:
                missed.append(name)
    return f"\nFailed or missed a target: {', '.join(missed)}" if missed else None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
