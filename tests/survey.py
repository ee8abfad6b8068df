"""The property tests at full length: python tests/survey.py FAMILY COUNT [KEY=VALUE]..."""

import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from helpers import elastic_thrust, fast_thrust, installed_journal, ordinary_slider, ordinary_thrust, solved
from recessed import recessed
from starts import start_or_stop

import padfilm
from padfilm.case.document import setting

# The case of a seed, and its changes.
FAMILIES = {
    "slider": lambda seed: ("slider-tilting", ordinary_slider(seed)),
    "thrust": lambda seed: ("thrust", ordinary_thrust(seed)),
    "elastic": lambda seed: ("thrust-elastic", elastic_thrust(seed)),
    "fast": lambda seed: ("thrust-elastic", fast_thrust(seed)),
    "journal": lambda seed: ("journal-fillon", installed_journal(seed)),
    "recessed": lambda seed: (recessed(seed), {}),
}


def attempt(family, settings, seed):
    """The processor's time, and what was found unless the solve failed."""
    (case, changes), start = FAMILIES[family](seed), time.process_time()
    try:
        found = solved(case, changes | settings)
    except padfilm.SolveError as error:
        print(f"seed {seed}: {error}", flush=True)
        return time.process_time() - start, None
    seconds = time.process_time() - start
    rough = is_rough(found)
    if "heat" not in found:
        return seconds, (0.0, 0.0, rough)
    work = found["power_loss"] + found.get("pumping_power", 0.0)
    return seconds, (found["heat.imbalance"], abs(found["heat.generated"] / work - 1), rough)


def follow(settings, seed):
    """The same for a start or a stop. One that ends early is told, to be judged by its diagnosis."""
    start = time.process_time()
    try:
        found = padfilm.transient(start_or_stop(seed), overrides=settings)
    except padfilm.SolveError as error:
        found = {"ended": {"time": 0.0, "reason": error}}
    seconds = time.process_time() - start
    if "ended" in found:
        print(f"seed {seed}, at {found['ended']['time']:.4g} s: {found['ended']['reason']}", flush=True)
        return seconds, None
    heats = [
        (row["heat"], row["power_loss"] + row.get("pumping_power", 0)) for row in found["history"] if "heat" in row
    ]
    most = max((work for _, work in heats), default=1.0)
    mismatch = max((abs(heat["generated"] - work) / most for heat, work in heats), default=0.0)
    return seconds, (max((heat["imbalance"] for heat, _ in heats), default=0.0), mismatch, is_rough(found))


def is_rough(found):
    return any("above 1 %" in warning and "dynamic stiffness" not in warning for warning in found["warnings"])


if __name__ == "__main__":
    family, count, settings = sys.argv[1], int(sys.argv[2]), dict(map(setting, sys.argv[3:]))
    work = partial(follow, settings) if family == "starts" else partial(attempt, family, settings)
    with ProcessPoolExecutor() as pool:
        times, outcomes = zip(*pool.map(work, range(count)), strict=True)
    imbalance, mismatch, rough = zip(*filter(None, outcomes), strict=True)
    print(f"{len(rough)} of {count} converged; {sum(rough)} with a mesh error above 1 %.")
    print(f"Largest imbalance {max(imbalance):.0e}; dissipation differs from the work done by {max(mismatch):.1e}.")
    usual, slowest = statistics.median(times), sorted(range(count), key=times.__getitem__, reverse=True)[:5]
    print(f"Median time {usual:.1f} s; {sum(each > 5 * usual for each in times)} took over five times that.")
    print("Slowest:", ", ".join(f"seed {seed}, {times[seed]:.1f} s" for seed in slowest))
