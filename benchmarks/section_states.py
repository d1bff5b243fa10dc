"""Count the loads for which the section engine misses the weakest strain state.

    python -m benchmarks.section_states [WALLS]

Each load is a known state of a random L, T, C or Z wall, so its ratio is 1, or more if a weaker state shares its ray.
The depths crowd where φ changes and such states arise. The run fails if over one ratio in 10,000 is 0.5% too low.
"""

import sys

import numpy as np

from calcpkg.section import Section
from tests.section.samples import random_wall

STATES = 2000
SEED = 9  # the solver was tuned on the walls of other seeds


def main(walls: int) -> bool:
    rng, ratios, moment_ratios = np.random.default_rng(SEED), [], []
    for number in range(walls):
        outline, bars, f_c, f_y = random_wall(rng, "LTCZ"[number % 4])
        section = Section([outline], bars, f_c=f_c, f_y=f_y)
        integrator = section._nominal  # one state at a time through the public interface would take ten times as long
        angles = rng.uniform(0, 2 * np.pi, STATES)
        slopes = integrator.from_image @ np.array([np.cos(angles), np.sin(angles)])
        slopes /= np.ptp(integrator.hull @ slopes, axis=0) * rng.uniform(0.1, 0.8, STATES)
        P, Mx, My = integrator.to_loads(integrator.forces(slopes) * integrator.phi(slopes))
        ratios.append(section.ratio(P, Mx, My))
        # Well inside the surface, where the ratio along the ray does not correct the search.
        moment_ratios.append(2 * section.moment_ratio(P, Mx / 2, My / 2))
    for name, found in (("ratios", np.concatenate(ratios)), ("moment ratios", np.concatenate(moment_ratios))):
        print(f"{(found < 0.995).sum()} of {len(found):,} {name} are 0.5% too low; the least is {np.nanmin(found):.4f}")
    return bool((np.concatenate(ratios) < 0.995).mean() <= 1e-4)


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if len(sys.argv) > 1 else 100) else 1)
