"""A channel's rows as samples of a signal: stamps that repeat, values that are held, and gaps."""

import numpy as np

from padfilm.arrays import Array

_MANY = 10  # stamps that repeat, or values that are held, before that is taken as the logger's habit
_COARSE = 0.05  # share of stamps that repeat, above which the clock is coarser than the sampling
_MOSTLY = 0.8
_LONGEST_HOLD = 2.0  # s. A value that is held for longer may be a true step of a test programme.
_GAP_ROWS, _GAP_SHARE = 10, 0.005  # a gap is long if it would hold so many rows, and is such a share of the log
_MARKERS = (-9999.0, -999.0, -999.25, -99999.0, -32768.0, 32767.0, 65535.0)  # that loggers write for no value
_OVERFLOW = 1e30  # instruments write 9.9e37


def markers(numbers: Array) -> Array:
    """Which numbers stand for none: the usual ones, where no true value comes near them."""
    with np.errstate(invalid="ignore"):
        found = np.abs(numbers) > _OVERFLOW
        for marker in _MARKERS:
            if (marked := numbers == marker).any():
                others = numbers[~marked & np.isfinite(numbers)]
                found |= marked & bool(len(others) and np.abs(others - marker).min() > abs(marker) / 2)
    return np.asarray(found)


def spread(times: Array, values: Array) -> tuple[Array, bool]:
    """Times at which only a jump or a copy of a row repeats a stamp, and whether any rows were spread within theirs.

    Rows without a value count, since they tell where in a coarse stamp the others lie.
    """
    stamps, first, group, counts = np.unique(times, return_index=True, return_inverse=True, return_counts=True)
    rows = np.flatnonzero(np.isfinite(values))
    changed = rows[1:][(np.diff(values[rows]) != 0) & (np.diff(times[rows]) == 0)]
    changes = np.bincount(group[changed], minlength=len(stamps))
    if not len(changed) or len(stamps) < 2:
        return times, False
    between = np.diff(values[rows])[np.diff(times[rows]) > 0]
    stairs = counts.max() <= 2 and len(between) and np.mean(between == 0) > _MOSTLY
    coarse = np.median(counts) > 2 or (counts > 1).sum() >= max(_MANY, _COARSE * len(stamps))
    chosen = (changes > 1) | bool(coarse and not stairs)
    tick = float(np.median(np.diff(stamps)))
    room, places = np.minimum(np.append(np.diff(stamps), tick), tick), counts.astype(float)
    # A log begins and ends within a tick of its clock.
    places[[0, -1]] = np.maximum(counts[[0, -1]], np.median(counts))
    place = np.arange(len(times)) - first[group] + (group == 0) * (places[0] - counts[0])
    return times + chosen[group] * place * (room / places)[group], bool(chosen.any())


def updates(times: Array, values: Array) -> Array:
    """The rows that are samples. A slow channel in a fast log repeats each value until it has a new one."""
    starts = np.append(0, np.flatnonzero(np.diff(values)) + 1)
    lengths, steps = np.diff(starts), np.abs(np.diff(values[starts]))
    every = np.arange(len(values))
    if len(lengths) < 2 * _MANY or (usual := int(np.median(lengths))) < 2:
        return every
    regular = np.mean(np.abs(lengths - usual) <= usual // 5) > _MOSTLY
    # Equal steps come from rounding, and a value then belongs to the middle of its rows.
    rounded = np.median(steps) < 1.5 * steps.min()
    if not regular or rounded or np.median(np.diff(times[starts])) > _LONGEST_HOLD:
        return every
    ends = np.append(starts[1:], len(values))
    return np.unique([*starts, *(ends - usual)[ends - starts >= 2 * usual], len(values) - 1])


def long_gaps(times: Array) -> list[tuple[float, float]]:
    """Between evenly logged rows; the longest first."""
    steps = np.diff(times)
    if len(steps) < _MANY:
        return []
    usual = float(np.median(steps))
    if np.mean(np.abs(steps - usual) <= usual / 2) < _MOSTLY:
        return []
    found = np.flatnonzero(steps > max(_GAP_ROWS * usual, _GAP_SHARE * (times[-1] - times[0])))
    return [(float(times[each]), float(times[each + 1])) for each in found[np.argsort(-steps[found], kind="stable")]]
