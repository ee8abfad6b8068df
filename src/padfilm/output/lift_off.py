"""Where a sweep over speed lifts a rough bearing off its asperities."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.limits import FULL_FILM


def lift_off(speeds: Array, ratios: Array) -> float | None:
    """The speed at which the film last rises through its usual limit. `speeds` rise, and a failed point has no ratio.

    A film grows as a power of the speed, so the two points around it are joined by one, if both are above zero.
    """
    speeds, ratios = speeds[np.isfinite(ratios)], ratios[np.isfinite(ratios)]
    (rising,) = np.nonzero((ratios[:-1] < FULL_FILM) & (ratios[1:] >= FULL_FILM))
    if not len(rising):
        return None
    speeds, ratios = speeds[rising[-1] :][:2], ratios[rising[-1] :][:2]
    if min(speeds[0], ratios[0]) <= 0:
        return float(np.interp(FULL_FILM, ratios, speeds))
    return float(np.exp(np.interp(np.log(FULL_FILM), np.log(ratios), np.log(speeds))))
