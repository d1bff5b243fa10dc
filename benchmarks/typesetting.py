"""Time 300 equations to PDF from a cold start, by each engine and by efficalc; then reports ten times as long.

python -m benchmarks.typesetting

It needs Chromium, efficalc and playwright, and MathJax under the environment's folder. `make bench` installs them.
"""

import sys
import tempfile
from pathlib import Path

import pikepdf

from benchmarks.costs import Cost, calcpkg, measure, verdict

EQUATIONS, ROUNDS = 300, 3
LONG_REPORT = 3720  # equations, which fill 300 pages
INPUTS = "f_c = 5 ksi\nf_y = 60 ksi\nb_w = 28 in\nd = 39 in\ns = 6 in\nA_v = 1.24 in^2\nA_s = 12.7 in^2"
FORMULAS = ("(A_v * f_y * d / s + 2 * sqrt(f_c * f_y) * b_w * d)", "A_s * f_y * (d - A_s * f_y / (1.7 * f_c * b_w))")


def ours(folder: Path, count: int, engine: str) -> Cost:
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
    return measure(*calcpkg("build", folder, "--out", folder / "out", "--format", "pdf", "--pdf-engine", engine))


def peer(folder: Path) -> Cost:
    script, modules = Path(__file__).with_name("typesetting_peer.py"), Path(sys.prefix, "node_modules")
    return measure(sys.executable, script, EQUATIONS, modules, folder / "peer.pdf")


def median(costs: tuple[Cost, ...]) -> Cost:
    return sorted(costs, key=lambda cost: cost.wall)[len(costs) // 2]


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rounds = [
            (ours(folder, EQUATIONS, "typst"), ours(folder, EQUATIONS, "weasyprint"), peer(folder))
            for _ in range(ROUNDS)
        ]
        typst, weasyprint, theirs = map(median, zip(*rounds, strict=True))
        large = ours(folder, 10 * EQUATIONS, "weasyprint")
        long = ours(folder, LONG_REPORT, "typst")
        with pikepdf.open(folder / "out" / "report.pdf") as pdf:
            pages = len(pdf.pages)
    for label, cost in (
        (f"{EQUATIONS} equations, Typst", typst),
        (f"{EQUATIONS} equations, WeasyPrint", weasyprint),
        (f"{EQUATIONS} equations, efficalc", theirs),
        (f"{10 * EQUATIONS} equations, WeasyPrint", large),
        (f"{LONG_REPORT} equations, Typst", long),
    ):
        print(f"{label:28}{cost}")
    verdicts = [
        verdict("Typst, times faster than efficalc", theirs.wall / typst.wall, at_least=12),
        verdict("Typst, pages of the long report", pages, at_least=300),
        verdict("Typst, its memory in MB", long.memory, at_most=1000),
        verdict("WeasyPrint, times faster than efficalc", theirs.wall / weasyprint.wall, at_least=7),
        verdict("WeasyPrint, time for ten times the equations", large.wall / weasyprint.wall, at_most=10),
        verdict("WeasyPrint, memory for ten times the equations", large.memory / weasyprint.memory, at_most=10),
    ]
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
