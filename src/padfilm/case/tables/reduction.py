"""A logged input as a line with few corners, since each corner costs a solve. A clean table stays as it is."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import uniform_filter1d

from padfilm.arrays import Array
from padfilm.case.tables import noise
from padfilm.case.tables.corners import Signal

FEW_ROWS = 100  # up to which a table is followed row by row: too few to tell its noise, and cheap enough
_SHARE = 0.005  # of its size, by which a line may depart from a log. It moves a film by half of that.
_NEAR_ZERO, _FINEST = 0.02, 2e-4  # and of the value itself, since asperities rub at low speed; down to this of its size
_SMOOTHED = 15  # rows, over which that value is taken
_ROUNDED = 0.6  # of a rounding step: a line through its stairs departs by half a step
_WANDER, _MOST_WANDER = 5.0, 0.03  # standard deviations of smooth noise that are allowed, up to this share of the size
_DUTY_ROWS, _DUTY_SCATTER = 400, 0.1  # a table of fewer rows that scatters by this share is a duty cycle, not noise
_MOST_CORNERS = 2500  # before thinning, which leaves a third or so
_MOST_STRAYS, _OUTSTANDING = 10, 3.0  # more lone rows are a sensor's faults, but for those so many times their median
_FEW_BENDS = 0.25  # share of its rows at which a clean table bends. More come from rounding.
_STRAIGHT = 1e-9  # share of the size, within which a row lies on a line
_AT_REST = 0.25  # share of rows that read exactly zero, where a sensor clips its noise
_ZERO_ERRORS = 4.0  # standard errors, within which a fitted value is zero
_PARTS = 8  # of a stretch
_OFFSET = 0.01  # share of the size, by which a sensor's zero may be off


@dataclass(frozen=True)
class Reduced:
    times: Array
    values: Array
    fitted: bool = False  # or else it passes through every row
    noise: float = 0.0  # the rows' usual standard deviation
    departure: tuple[float, float] = (0.0, 0.0)  # the largest of a row, and its time
    strays: tuple[float, ...] = ()  # the times of lone rows that are followed
    dropped: int = 0  # lone rows that are not
    averaged: bool = False  # whether it swings too often to be followed


def is_table(times: Array, values: Array, size: float) -> bool:
    """Whether all its corners are meant."""
    if len(times) <= FEW_ROWS or size == 0:
        return True
    if len(times) <= _DUTY_ROWS and np.median(noise.scatter(times, values)) > _DUTY_SCATTER * size:
        return True
    return len(_bends(times, values, size)) <= min(FEW_ROWS, len(times) * _FEW_BENDS) and not noise.rounding(
        values, size
    )


def reduced(times: Array, values: Array, size: float, shared: Array, rests: bool) -> Reduced:
    """`size` is the scale of its values, and `shared` are times at which others bend. It `rests` if zero is a state."""
    if is_table(times, values, size):
        rows = _bends(times, values, size)
        # In a short table, the corners themselves look like scatter.
        scatter = min(float(np.median(noise.scatter(times, values))), _OFFSET * size)
        return Reduced(times[rows], values[rows], noise=scatter * (len(times) >= _SMOOTHED))
    signal = _signal(times, values, size)
    leaps = noise.strays(values, signal.noise, 2 * signal.allowed)
    faults = np.zeros(len(times), dtype=bool)
    if np.count_nonzero(leaps) > _MOST_STRAYS:
        least = max(_OUTSTANDING * np.median(leaps[leaps > 0]), np.sort(leaps)[-_MOST_STRAYS - 1])
        faults = noise.outliers(values, signal.noise, signal.allowed, least)
        signal = _signal(times[~faults], values[~faults], size)
    corners = signal.grown(_MOST_CORNERS)
    if averaged := corners is None:
        signal = replace(signal, noise=noise.swing(signal.times, signal.values))
    while corners is None and (corners := signal.grown(_MOST_CORNERS)) is None:
        signal = replace(signal, noise=2 * signal.noise, allowed=2 * signal.allowed)
    corners = signal.thinned(corners)
    corners = signal.shared(corners, np.unique(_nearest(signal.times, shared)))
    heights = signal.fitted(corners)[0].clip(signal.values.min(), signal.values.max())
    at = _onto(shared, signal, corners, heights) if len(shared) else signal.times[corners]
    if rests:
        heights = _at_rest(signal, corners, heights, size)
    off = np.abs(signal.values - np.interp(signal.times, at, heights))
    departure = float(off.max()), float(signal.times[off.argmax()])
    kept = tuple(times[(leaps > 0) & ~faults].tolist())
    return Reduced(at, heights, True, float(np.median(signal.noise)), departure, kept, int(faults.sum()), averaged)


def one_signed(line: Reduced, size: float, sign: float | None) -> Reduced:
    """With zero for the values of the wrong sign, if a sensor's noise or offset explains them all."""
    sign = sign or float(np.sign(line.values[np.abs(line.values).argmax()]))
    wrong = line.values * sign < 0
    if not wrong.any() or np.abs(line.values[wrong]).max() > max(_OFFSET * size, _ZERO_ERRORS * line.noise):
        return line
    return replace(line, values=np.where(wrong, 0.0, line.values))


def _bends(times: Array, values: Array, size: float) -> Array:
    """The rows that do not lie on a straight line."""
    if len(times) < 3:
        return np.arange(len(times))
    steps, slopes = np.diff(times), np.diff(values) / np.diff(times)
    off = np.abs(np.diff(slopes)) * np.maximum(steps[:-1], steps[1:])
    rows = np.flatnonzero(np.concatenate([[True], off > _STRAIGHT * size, [True]]))
    # A fine log of a gentle curve bends by next to nothing at each row.
    straight = np.abs(np.interp(times, times[rows], values[rows]) - values).max() <= _FINEST * size
    return rows if straight else np.arange(len(times))


def _signal(times: Array, values: Array, size: float) -> Signal:
    scatter = noise.scatter(times, values)
    allowed = np.clip(_NEAR_ZERO * np.abs(uniform_filter1d(values, _SMOOTHED)), _FINEST * size, _SHARE * size)
    # White noise shows at every lag alike, to within the estimates' own error.
    wander = np.sqrt(np.maximum(noise.swing(times, values) ** 2 - 2 * scatter**2, 0))
    allowed = np.maximum(allowed, np.minimum(_WANDER * wander, _MOST_WANDER * size))
    step = noise.rounding(values, size)
    return Signal(times, values, np.maximum(scatter, step / np.sqrt(12)), np.maximum(allowed, _ROUNDED * step))


def _nearest(times: Array, wanted: Array) -> Array:
    return np.asarray(np.searchsorted((times[1:] + times[:-1]) / 2, wanted))


def _onto(shared: Array, signal: Signal, corners: Array, heights: Array) -> Array:
    """Another log's rows lie between this one's. A corner goes that last bit, if the line moves by next to nothing."""
    at = signal.times[corners]
    near = shared[_nearest(shared, at)]
    slopes, steps = np.pad(np.abs(np.diff(heights) / np.diff(at)), 1), np.pad(np.diff(at), 1, mode="edge")
    shift = np.abs(near - at)
    slight = shift * np.maximum(slopes[:-1], slopes[1:]) <= np.hypot(signal.allowed, signal.noise)[corners]
    beside = (_nearest(signal.times, near) == corners) & (2 * shift < np.minimum(steps[:-1], steps[1:]))
    beside[[0, -1]] = False
    return np.where(slight & beside, near, at)


def _at_rest(signal: Signal, corners: Array, heights: Array, size: float) -> Array:
    """With exactly zero where the rows cannot be told from it, or else a shaft at rest would creep."""
    heights = heights.copy()
    for at in range(len(corners) - 1):
        rows = slice(corners[at], corners[at + 1] + 1)
        values, scatter = signal.values[rows], float(np.sqrt(np.mean(signal.noise[rows] ** 2)))
        near = np.abs(heights[at : at + 2]).max() <= np.hypot(_ZERO_ERRORS * scatter, signal.allowed[rows].max())
        # Smooth noise makes a mean less certain than its count of rows says. The means of its parts show that.
        parts = [each.mean() for each in np.array_split(values, min(_PARTS, len(values)))]
        error = max(scatter / np.sqrt(len(values)), np.std(np.diff(parts)) / np.sqrt(2 * len(parts)))
        unseen = abs(values.mean()) <= max(_ZERO_ERRORS * error, _FINEST * size)
        if near and (unseen or np.mean(values == 0) >= _AT_REST):
            heights[at : at + 2] = 0.0
    return heights
