"""The property tests at full length: python tests/survey.py FAMILY COUNT [KEY=VALUE]..."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from helpers import elastic_thrust, fast_thrust, ordinary_journal, ordinary_slider, ordinary_thrust, solved

import padfilm
from padfilm.case.document import setting

FAMILIES = {
    "slider": ("slider-tilting", ordinary_slider),
    "thrust": ("thrust", ordinary_thrust),
    "elastic": ("thrust-elastic", elastic_thrust),
    "fast": ("thrust-elastic", fast_thrust),
    "journal": ("journal-fillon", ordinary_journal),
}


def attempt(family, settings, seed):
    name, changes = FAMILIES[family]
    try:
        found = solved(name, changes(seed) | settings)
    except padfilm.SolveError as error:
        print(f"seed {seed}: {error}", flush=True)
        return None
    rough = any("above 1 %" in warning for warning in found["warnings"])
    return found["heat.imbalance"], abs(found["heat.generated"] / found["power_loss"] - 1), rough


if __name__ == "__main__":
    family, count, settings = sys.argv[1], int(sys.argv[2]), dict(map(setting, sys.argv[3:]))
    with ProcessPoolExecutor() as pool:
        outcomes = pool.map(partial(attempt, family, settings), range(count))
        imbalance, mismatch, rough = zip(*filter(None, outcomes), strict=True)
    print(f"{len(rough)} of {count} converged; {sum(rough)} with a mesh error above 1 %.")
    print(f"Largest imbalance {max(imbalance):.0e}; dissipation differs from friction power by {max(mismatch):.0e}.")
