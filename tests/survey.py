"""The property tests at full length: python tests/survey.py slider 200, or thrust 50."""

import sys
from concurrent.futures import ProcessPoolExecutor

from helpers import ordinary_slider, ordinary_thrust, solved

import padfilm

KINDS = {"slider": ("slider-tilting", ordinary_slider), "thrust": ("thrust", ordinary_thrust)}


def attempt(kind, seed):
    name, changes = KINDS[kind]
    try:
        found = solved(name, changes(seed))
    except padfilm.SolveError as error:
        print(f"seed {seed}: {error}")
        return None
    rough = any("estimated error" in warning for warning in found["warnings"])
    return found["heat.imbalance"], abs(found["heat.generated"] / found["power_loss"] - 1), rough


if __name__ == "__main__":
    kind, count = sys.argv[1], int(sys.argv[2])
    with ProcessPoolExecutor() as pool:
        imbalance, mismatch, rough = zip(*filter(None, pool.map(attempt, [kind] * count, range(count))), strict=True)
    print(f"{len(rough)} of {count} converged; {sum(rough)} with an estimated error above 1 %.")
    print(f"Largest imbalance {max(imbalance):.0e}; dissipation differs from friction power by {max(mismatch):.0e}.")
