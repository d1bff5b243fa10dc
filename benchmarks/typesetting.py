"""Time 300 equations to PDF from a cold start: beside efficalc with MathJax and Chromium, and at ten times the size.

python -m benchmarks.typesetting

It needs Chromium, efficalc and playwright, and MathJax under the environment's folder. `make bench` installs them.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.costs import Cost, calcpkg, measure, verdict

EQUATIONS, ROUNDS = 300, 3
INPUTS = "f_c = 5 ksi\nf_y = 60 ksi\nb_w = 28 in\nd = 39 in\ns = 6 in\nA_v = 1.24 in^2\nA_s = 12.7 in^2"
FORMULAS = ("(A_v * f_y * d / s + 2 * sqrt(f_c * f_y) * b_w * d)", "A_s * f_y * (d - A_s * f_y / (1.7 * f_c * b_w))")


def ours(folder: Path, count: int) -> Cost:
    """Each equation takes two rows, and no two are the same."""
    text = f"```calc\n{INPUTS}\n```\n"
    for first in range(0, count, 20):
        lines = (
            f"R_{n} = {0.5 + n / 10_000:.4f} * {FORMULAS[n % 2]}  # Strength of beam {n} [ACI 318-19 22.5.1.1]\n"
            for n in range(first, min(first + 20, count))
        )
        text += f"\n# Beams from {first}\n\n```calc\n{''.join(lines)}```\n"
    (folder / "report").mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text('title = "Equations"\n')
    (folder / "report" / "main.md").write_text(text)
    return measure(*calcpkg("build", folder, "--out", folder / "out", "--format", "pdf"))


def peer(folder: Path) -> Cost:
    script, modules = Path(__file__).with_name("typesetting_peer.py"), Path(sys.prefix, "node_modules")
    return measure(sys.executable, script, EQUATIONS, modules, folder / "peer.pdf")


def median(costs: tuple[Cost, ...]) -> Cost:
    return sorted(costs, key=lambda cost: cost.wall)[len(costs) // 2]


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        rounds = [(ours(Path(name), EQUATIONS), peer(Path(name))) for _ in range(ROUNDS)]
        small, theirs = map(median, zip(*rounds, strict=True))
        large = ours(Path(name), 10 * EQUATIONS)
    print(f"{EQUATIONS} equations, calcpkg   {small}\n{EQUATIONS} equations, efficalc  {theirs}")
    print(f"{10 * EQUATIONS} equations, calcpkg  {large}")
    verdicts = [
        verdict("Times faster than efficalc", theirs.wall / small.wall, at_least=7),
        verdict("Time for ten times the equations", large.wall / small.wall, at_most=10),
        verdict("Memory for ten times the equations", large.memory / small.memory, at_most=10),
    ]
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
