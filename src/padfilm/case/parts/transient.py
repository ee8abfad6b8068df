"""Reads [transient] into a schedule."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from padfilm.case.parts.changing import SLOPE, SPEED
from padfilm.case.parts.logged import names_a_file, read_logged
from padfilm.case.parts.schedule import USUAL_TOLERANCE, Curve, Schedule, parted
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.case.units import symbols

_MOST_PAIRS, _MOST_TIMES = 2000, 2000  # each is a step
_TOLERANCES = (1e-3, 5.0)  # K. Below lies the error of the iteration, and above that of any use.
_ROUNDING = 1e-9  # share by which one time differs when it is typed in two units


def read_schedule(table: Table, given: Mapping[str, Any], measures: Mapping[str, q.Measure]) -> Schedule:
    """`given` is what the table says of each input, and `measures` what the bearing reads there. Raises CaseError."""
    files = {key: given[key] for key in measures if names_a_file(given[key])}
    found = {key: _typed(table, key, given[key], measure) for key, measure in measures.items() if key not in files}
    curves = {key: each for key, each in found.items() if each is not None}
    end = table.quantity("duration", q.TIME, math.inf)
    curves |= read_logged(table, files, measures, end, np.unique([t for each in curves.values() for t in each.times]))
    curves = {key: curves[key] for key in measures if key in curves}
    for key, curve in curves.items():
        _check_size(table, key, curve)
    duration = _last_time(table, curves) if end == math.inf else end
    if duration > 0:
        curves = {key: each.until(duration) for key, each in curves.items()}
    if SPEED in curves:
        _check_direction(table, curves[SPEED])
    schedule = Schedule(
        duration,
        curves,
        table.optional("initial_temperature", q.TEMPERATURE),
        _times(table, duration),
        _tolerance(table),
        table.optional("housing_lag", q.TIME),
    )
    table.findings.raise_errors()
    return schedule


def _typed(table: Table, key: str, raw: Any, measure: q.Measure) -> Curve | None:
    """From pairs, or from one value that is held. None if it is refused."""
    rows = raw if isinstance(raw, list) else [["0 s", raw]]
    if not 0 < len(rows) <= _MOST_PAIRS or not all(isinstance(row, list) and len(row) == 2 for row in rows):
        form = f'[["0 s", "{measure.example}"], ["10 s", "{measure.example}"]]'
        table.refuse(key, f"give up to {_MOST_PAIRS:,} pairs of a time and a value, as in {form}, or a file's name.")
        return None
    free = replace(measure, usual=(0, math.inf))  # a run-up passes through small values
    slope = [replace(SLOPE, usual=free.usual)] * (measure == q.TILT)
    times = np.array([table.measured(f"{key}[{n}]", row[0], q.TIME.or_zero)[0] for n, row in enumerate(rows)])
    values = np.array(
        [table.measured(f"{key}[{n}]", v, free, *slope * ("/" in str(v)))[0] for n, (_, v) in enumerate(rows)]
    )
    if not np.isfinite(times + values).all():
        return None
    for row in np.flatnonzero(np.abs(np.diff(times)) <= _ROUNDING * times[1:]):
        times[row + 1] = times[row]
    if len(back := np.flatnonzero(np.diff(times) < 0)):
        before, after = (shown(rows[back[0] + each][0]) for each in (0, 1))
        table.refuse(f"{key}[{back[0] + 1}]", f"its time runs backward: {after} follows {before}. Put them in order.")
        return None
    fresh = np.append(True, (np.diff(times) > 0) | (np.diff(values) != 0))
    times, values = times[fresh], values[fresh]
    if len(thrice := np.flatnonzero(times[2:] == times[:-2])):
        table.refuse(key, f"it has three values at {times[thrice[0]]:g} s. A jump has two: before it, and after.")
        return None
    return Curve.through(parted(times), values, measure)


def _check_size(table: Table, key: str, curve: Curve) -> None:
    """Only its largest value tells of a wrong unit, unless it is a temperature."""
    (low, high), sizes = curve.measure.usual, np.abs(curve.values)
    if curve.measure == q.DIRECTION:  # which may go round and round
        sizes = sizes[:1]
    least = sizes.min() if curve.measure.unit == symbols.K else sizes.max()
    if sizes.max() > high or 0 < least < low:
        table.warn(key, f"its values are unusually {'large' if least >= low else 'small'}. Check them and their unit.")


def _check_direction(table: Table, speed: Curve) -> None:
    times, signs = speed.times, np.sign(speed.values)
    if (signs > 0).any() and (signs < 0).any():
        turn = max(np.argmax(signs > 0), np.argmax(signs < 0))
        table.refuse(
            SPEED,
            f"it changes its sign between {times[turn - 1]:g} s and {times[turn]:g} s, and the pads' leading edges "
            "would change ends. Run the two directions apart.",
        )


def _last_time(table: Table, curves: Mapping[str, Curve]) -> float:
    end = max((float(each.times[-1]) for each in curves.values()), default=0.0)
    if end > 0:
        return end
    if not table.findings.errors:
        table.refuse("duration", 'it is missing, and no table of an input gives an end. Give a time, such as "5 min".')
    return math.nan


def _times(table: Table, duration: float) -> tuple[float, ...]:
    if "times" not in table or table.raw("times") == []:
        return ()
    times = sorted(set(table.quantities("times", q.TIME.or_zero, _MOST_TIMES)))
    if late := [each for each in times if each > duration * (1 + _ROUNDING)]:
        more = f" and {len(late) - 1} more lie" if len(late) > 1 else " lies"
        table.warn("times", f"{late[0]:g} s{more} beyond the run's end at {duration:g} s. Raise transient.duration.")
    return tuple(dict.fromkeys(min(each, duration) for each in times if each not in late))


def _tolerance(table: Table) -> float:
    """A difference, so that "0.1 degC" is 0.1 K."""
    if "tolerance" not in table:
        return USUAL_TOLERANCE
    raw = table.raw("tolerance")
    try:
        number, unit = q.split(str(raw))
        scale = (1e-3, 0.0) if unit == "mK" else symbols.scale(unit)
        if scale is None:
            raise ValueError(f"{unit!r} is not a unit of that" if unit else "it has no unit")
        if not 0 < number < math.inf:
            raise ValueError("it must be above zero")
    except ValueError as reason:
        table.refuse("tolerance", f'{shown(raw)} is refused: {reason}. Give a temperature difference, such as "0.1 K".')
        return math.nan
    tolerance = number * scale[0]
    if tolerance < _TOLERANCES[0]:
        table.warn("tolerance", f"{shown(raw)} is unusually small, and takes very many steps.")
    elif tolerance > _TOLERANCES[1]:
        table.warn("tolerance", f"{shown(raw)} is unusually large. It is the error that one step may add.")
    return tolerance
