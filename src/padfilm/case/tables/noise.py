"""How much of a logged signal is noise: its scatter, its wander, its rounding, and its stray rows."""

import numpy as np
from scipy.ndimage import median_filter

from padfilm.arrays import Array

_BLOCK = 128  # rows of one estimate, which is then good to a tenth
_LAGS = (4, 16, 64, 256)  # rows, over which a filter or a ripple may make the noise smooth
_LAGS_IN_A_BLOCK = 32  # so that a true corner spoils few of a block's rows
_FEWEST_BLOCKS = 8  # with fewer, the signal itself would pass for wander
_QUANTILE, _OF_A_NORMAL = 0.75, 1.1503  # a median would be zero where a rounded signal only flickers
_COARSEST = 0.05  # share of the signal's size. A larger step is no rounding, but a true one.
_STRAY, _OUTLYING = 6.0, 3.5  # standard deviations: that prove a row to be no normal noise, and that suggest it


def scatter(times: Array, values: Array, lag: int = 1) -> Array:
    """The noise's standard deviation at each row, from how far rows lie off the chord between their neighbours."""
    if len(values) <= 2 * lag:
        return np.zeros(len(values))
    before, here, after = slice(None, -2 * lag), slice(lag, -lag), slice(2 * lag, None)
    share = (times[here] - times[before]) / (times[after] - times[before])
    off = np.abs(values[here] - values[before] * (1 - share) - values[after] * share)
    off /= np.sqrt(1 + share**2 + (1 - share) ** 2)
    blocks = max(len(off) // max(_BLOCK, _LAGS_IN_A_BLOCK * lag), 1)
    size = len(off) // blocks
    found = np.quantile(off[: blocks * size].reshape(blocks, size), _QUANTILE, axis=1) / _OF_A_NORMAL
    # Noise may begin within a block, as when the shaft starts.
    padded = np.pad(found, 1, mode="edge")
    found = np.max([padded[:-2], found, padded[2:]], axis=0)
    return np.asarray(found[np.minimum(np.arange(len(values)) // size, blocks - 1)])


def swing(times: Array, values: Array) -> Array:
    """As `scatter`, but with all that is too quick to be seen as the signal's course."""
    lags = [each for each in _LAGS if each * _LAGS_IN_A_BLOCK * _FEWEST_BLOCKS <= len(values)]
    return np.asarray(np.max([scatter(times, values, lag) for lag in (1, *lags)], axis=0))


def rounding(values: Array, size: float) -> float:
    """The step to which the values were rounded; zero if they show none."""
    steps = np.diff(np.unique(values))
    step = float(np.median(steps)) if len(steps) else 0.0
    if step > _COARSEST * size or not step:
        return 0.0
    # A few levels that are each met once are true steps.
    moves = np.abs(np.diff(values))
    return step if np.count_nonzero(np.abs(moves - step) < step / 2) >= _FEWEST_BLOCKS else 0.0


def strays(values: Array, noise: Array, least: Array) -> Array:
    """By how much each row leaps away from both its neighbours, where these agree; else zero."""
    back, on = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    leap = np.minimum(np.abs(back), np.abs(on))
    lone = (back * on > 0) & (leap > np.hypot(_STRAY * noise, least)[1:-1]) & (leap > np.abs(back - on))
    return np.pad(leap * lone, 1)


def outliers(values: Array, noise: Array, least: Array, most: float) -> Array:
    """Which rows lie off the median of five, by no more than `most`. It follows a step or a ramp exactly."""
    off = np.abs(values - median_filter(values, 5, mode="nearest"))
    return np.asarray((off > np.hypot(_OUTLYING * noise, least)) & (off <= most + _OUTLYING * noise))
