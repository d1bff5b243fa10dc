"""Time the refusal of each hostile project of tests/safety, beside the build of an empty project.

python -m benchmarks.refusals
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.costs import Cost, calcpkg, measure, verdict
from tests.safety.test_limits import CASES, building

MAX_SECONDS = 5


def build(text: str, files: dict[str, str | bytes], exit_code: int) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        return measure(*calcpkg(*building(Path(scratch), text, files)), exit_code=exit_code)


def main() -> bool:
    print(f"{'An empty project':24}{build('', {}, 0)}")
    costs = {name: build(text, files, 2) for name, (text, files, _) in CASES.items()}
    for name, cost in costs.items():
        print(f"{name:24}{cost}")
    return verdict("The slowest refusal, s", max(cost.wall for cost in costs.values()), at_most=MAX_SECONDS)


if __name__ == "__main__":
    sys.exit(not main())
