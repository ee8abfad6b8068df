"""Makes one closed cycle of a table of forces over the shaft's angle, and says what it took for granted."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units.systems import amount

_TWO_TURNS = 2 * math.tau  # a four-stroke engine's cycle, and the longest that is usual
_JUMP = math.radians(0.01)  # over which a step in the force is spread
_SAME_ANGLE = 1e-9  # rad, by which one angle differs when it is typed in two units
_ROUNDED = math.radians(0.5)  # by which a last angle in radians or seconds may miss, if its steps are longer still
_NEXT_ROW = 1.5  # steps, within which the next row would have come
_SHORT = 0.05  # share of the cycle that may be bridged or cut off without a doubt
_ALIKE = 2e-3  # of the peak force: the rounding of printed numbers
_MUCH = 0.05  # of the peak force: a jump that is worth a word
_STEEP = 3.0  # times the change between neighbouring rows, beyond which a change is a jump
_MANY_STEPS = 10  # in the force, beyond which they are more likely two tables that take turns
_FINE_TABLE, _HOLE = 30, 5.0  # rows; and times the next longest step, beyond which rows are missing
_MOST_TURNS = 1000
_STATE = 'If that is wrong, give its length as orbit.cycle, such as "720 deg"'


@dataclass(frozen=True)
class Rows:
    angles: Array
    forces: Array  # (x and y, row)
    place: Callable[[int], str]  # a row's, as the user would look for it

    @property
    def peak(self) -> float:
        return float(np.hypot(*self.forces).max())

    def at(self, angles: Array) -> Array:
        return np.array([np.interp(angles, self.angles, each) for each in self.forces])


def degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 3) + 0.0:g}°"


def whole_turns(length: float) -> bool:
    return abs(math.remainder(length, math.tau)) < _SAME_ANGLE * max(length, 1.0)


def closed(rows: Rows, length: float | None) -> tuple[Array, Array, list[str]]:
    """Angles that rise strictly, forces whose ends are equal, and notes. `length` is the user's. Raises ValueError."""
    notes: list[str] = []
    if len(rows.angles) < 2 or not np.ptp(rows.angles) > _SAME_ANGLE:
        raise ValueError("it needs at least two angles. A load that does not change is operation.load.")
    rows = _parted(_rising(rows, length, notes))
    if length is None:
        length = _length(rows, notes)
    if length > _MOST_TURNS * math.tau * (1 + _SAME_ANGLE):
        raise ValueError(f"its cycle is {length / math.tau:.4g} turns, and the limit is {_MOST_TURNS}. Check the unit.")
    rows = _one_cycle(rows, length, notes)
    notes += _on_holes(rows, length)
    return *_ended(rows, length, notes), notes


def wraps(angles: Array) -> Array:
    """The rows after which the angle goes against its usual way."""
    steps = np.diff(angles)
    steps[np.abs(steps) <= _SAME_ANGLE] = 0.0
    return np.flatnonzero(steps > 0 if falls(angles) else steps < 0)


def falls(angles: Array) -> bool:
    steps = np.diff(angles)
    return bool((steps < -_SAME_ANGLE).sum() > (steps > _SAME_ANGLE).sum())


def _rising(rows: Rows, length: float | None, notes: list[str]) -> Rows:
    """In rising order, and counted on where the angle starts again."""
    angles, forces, place = rows.angles.copy(), rows.forces, rows.place
    if falls(angles):
        last = len(angles) - 1
        angles, forces, place = angles[::-1], forces[:, ::-1], lambda row: rows.place(last - row)
        notes.append(
            "its angles fall, so its rows are taken from the last to the first. The angle counts along the shaft's "
            "rotation: if the rows are in the order of time, change the angles' sign"
        )
    steps, laps = np.diff(angles), np.zeros(len(angles))
    longest = steps.max()
    for row in np.flatnonzero(steps < -_SAME_ANGLE).tolist():
        drop = -steps[row]
        periods = math.tau * max(math.ceil((drop - _ROUNDED) / math.tau), 1), *([length] if length else [])
        period = next((each for each in periods if -_ROUNDED <= each - drop <= _NEXT_ROW * longest), None)
        if period is None or drop < period / 2:
            raise ValueError(
                f"{place(row + 1)}: its angle goes from {degrees(angles[row])} back to {degrees(angles[row + 1])}, "
                "which is no start of a new turn. Put the rows in order, or give orbit.cycle if they start again there."
            )
        laps[row + 1] = period
    if length is None and laps.any() and np.ptp(angles + laps.cumsum()) > laps.max() + longest:
        notes.append(f"its angle starts again at {place(int(np.flatnonzero(laps)[0]))}, and is counted on from there")
    return Rows(np.maximum.accumulate(angles + laps.cumsum()), forces, place)


def _parted(rows: Rows) -> Rows:
    """Without rows that come twice. An angle with two forces is a step, which ends just after it."""
    again = np.diff(rows.angles) <= _SAME_ANGLE
    kept = np.flatnonzero(np.append(True, ~again | np.diff(rows.forces).any(axis=0)))
    angles, forces = rows.angles[kept], rows.forces[:, kept]
    again = np.diff(angles) <= _SAME_ANGLE
    if len(thrice := np.flatnonzero(again[1:] & again[:-1])):
        raise ValueError(
            f"{rows.place(kept[thrice[0] + 2])}: it is the third force at {degrees(angles[thrice[0]])}, and a step has "
            "two. Give one bearing at one speed, with enough digits in its angles."
        )
    if again.sum() > _MANY_STEPS and again.mean() > 0.45 and np.diff(forces)[:, ~again].any():
        raise ValueError(
            "it has two forces at each angle, and they are no stairs. Give one bearing at one speed, with enough "
            "digits in its angles."
        )
    gaps = np.diff(angles)
    spread = min(_JUMP, gaps[~again].min() / 4)
    for row in np.flatnonzero(again):
        last = row == len(again) - 1  # which must stay the table's end
        angles[row : row + 2] = angles[row] + spread * (np.arange(2) - last)
    return Rows(angles, forces, lambda row: rows.place(kept[row]))


def _end_step(rows: Rows) -> float:
    """The longer of those at the two ends, but for a jump's."""
    steps = np.diff(rows.angles)
    steps = steps[steps > 1.01 * _JUMP] if steps.max() > 1.01 * _JUMP else steps
    return float(max(steps[0], steps[-1]))


def _slack(rows: Rows) -> float:
    """Within which the last row is the closing one."""
    return min(_ROUNDED, 0.4 * float(rows.angles[-1] - rows.angles[-2]))


def _variation(rows: Rows, period: float) -> float:
    """By how much the force differs a period later, as a share of its peak."""
    later = rows.angles[rows.angles > rows.angles[0] + period + 2 * _JUMP]
    later = later[:-1] if len(later) > 1 else later  # the table may end before a jump
    if not len(later) or not rows.peak:
        return 0.0
    return float(np.hypot(*(rows.at(later) - rows.at(later - period))).max() / rows.peak)


def _length(rows: Rows, notes: list[str]) -> float:
    """Whole turns, if the table ends at them or a step before them."""
    span, step = float(np.ptp(rows.angles)), _end_step(rows)
    turns = math.tau * max(math.ceil((span - _slack(rows)) / math.tau), 1)
    missing, meets = turns - span, np.hypot(*(rows.forces[:, -1] - rows.forces[:, 0])) <= _ALIKE * rows.peak
    # Uneven steps may be longest where the table ends.
    reach = max(_NEXT_ROW * step, min(np.diff(rows.angles).max() + _ROUNDED, _SHORT * turns))
    whole = missing <= reach and missing <= turns / 2 + _ROUNDED
    for period in (_TWO_TURNS, math.tau)[: 1 if whole else 2]:
        longer = span > period + _slack(rows) and (period == _TWO_TURNS or span < _TWO_TURNS)
        if longer and _variation(rows, period) <= _ALIKE:
            notes.append(f"its rows repeat after {degrees(period)}, which is taken as its cycle")
            return period
    if not whole and 0 < (over := span - (turns - math.tau)) <= min(step, _SHORT * (turns - math.tau)):
        notes.append(
            f"its cycle is taken as {degrees(span - over)}, though its rows go on for {degrees(over)}. {_STATE}"
        )
        return turns - math.tau
    if whole and turns > _TWO_TURNS * (1 + _SAME_ANGLE):
        notes.append(
            f"all its {turns / math.tau:.0f} turns are taken as one cycle, since they do not repeat. If they are "
            'several cycles, give the length of one as orbit.cycle, such as "720 deg", and the last is taken'
        )
    elif whole and missing > _SHORT * turns:
        notes.append(f"its rows span {degrees(span)}, and its cycle is taken as {degrees(turns)}. {_STATE}")
    if whole:
        return turns
    length = span if _is_round(span) or (meets and not _is_round(span + step)) else span + step
    notes.append(f"its cycle is taken as {degrees(length)}, which is no whole number of turns. {_STATE}")
    return length


def _is_round(length: float) -> bool:
    """A multiple of half a turn, or the firing interval of an engine with up to 24 cylinders."""
    counts = length / math.pi, _TWO_TURNS / length
    return any(0.5 < each < 24.5 and abs(each - round(each)) < 1e-4 for each in counts)


def _one_cycle(rows: Rows, length: float, notes: list[str]) -> Rows:
    """Of several, the last whole one, in which a simulation has settled best. It begins at the table's first angle."""
    first, span = rows.angles[0], float(np.ptp(rows.angles))
    if span <= length + _slack(rows):
        return rows
    count = max(int((span + min(_NEXT_ROW * _end_step(rows), length / 4)) / length), 1)
    if (variation := _variation(rows, length)) <= _ALIKE:
        count = 1
    elif count > 1:
        notes.append(f"it holds {count} cycles that differ by up to {variation:.1%} of the peak, and the last is taken")
    elif span > length + _end_step(rows):
        notes.append(f"its rows beyond {degrees(first + length)} are left out, as its cycle ends there")
    start = first + (count - 1) * length
    inner = rows.angles[(rows.angles > start + _JUMP * (1 + 1e-3)) & (rows.angles < start + length - _JUMP / 4)]
    angles = np.array([start, *inner, *[start + length] * bool(start + length <= rows.angles[-1] + _SAME_ANGLE)])
    forces = rows.at(angles)
    after = rows.angles[(rows.angles > start + _SAME_ANGLE) & (rows.angles <= start + _JUMP * (1 + 1e-3))]
    if len(after):  # a jump, of which the first half belongs to the cycle before
        forces[:, :1] = rows.at(after[:1])
    return replace(rows, angles=angles - start + first, forces=forces)


def _on_holes(rows: Rows, length: float) -> list[str]:
    """Rows that were lost from a fine table, unlike those left out where the force is constant."""
    steps, changes = np.diff(rows.angles), np.hypot(*np.diff(rows.forces))
    at = int(steps.argmax())
    others = np.delete(steps, at)
    if len(others) < _FINE_TABLE or steps[at] < max(_HOLE * others.max(), _SHORT * length) or not changes[at]:
        return []
    return [f"it has no rows from {degrees(rows.angles[at])} to {degrees(rows.angles[at + 1])}, where a line is taken"]


def _ended(rows: Rows, length: float, notes: list[str]) -> tuple[Array, Array]:
    """With a last row that is the first one, a cycle later."""
    angles, forces, end = rows.angles.copy(), rows.forces, rows.angles[0] + length
    changes, missing = np.hypot(*np.diff(forces)), end - angles[-1]
    jump, closes = float(np.hypot(*(forces[:, -1] - forces[:, 0]))), missing <= _slack(rows)
    differs = f"its last force differs from its first by {amount(jump, 'force')}"
    if closes and jump <= _ALIKE * rows.peak:
        angles, forces = angles[:-1], forces[:, :-1]
    elif closes:
        angles[-1] = end - min(_JUMP, (end - angles[-2]) / 4)
        if jump > _MUCH * rows.peak:
            notes.append(f"{differs}, which is taken as a step at {degrees(end)}")
    elif missing > max(_NEXT_ROW * _end_step(rows), np.diff(angles).max()) and (jump or missing > _SHORT * length):
        notes.append(f"it has no rows from {degrees(angles[-1])} to {degrees(end)}, where a line joins it to its start")
    elif jump > max(_MUCH * rows.peak, _STEEP * changes[[0, -1]].max()):
        notes.append(f"{differs}, and a line joins them from {degrees(angles[-1])} to {degrees(end)}")
    return np.append(angles, end), np.column_stack([forces, forces[:, 0]])
