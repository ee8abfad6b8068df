"""A transient's inputs from files: their rows on one clock, and what was done to make curves of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.case.encodings import decoded
from padfilm.case.parts.changing import FILE_KEYS, LOAD, SLOPE, SPEED, heading_word
from padfilm.case.parts.schedule import Curve, parted
from padfilm.case.table import Table, shown
from padfilm.case.tables import channels, samples
from padfilm.case.tables.clocks import Times, on_one_clock, read_stamps
from padfilm.case.tables.logs import Channel, Log, read_log
from padfilm.case.tables.reduction import FEW_ROWS, Reduced, is_table, one_signed, reduced
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import K
from padfilm.errors import CaseError

_MEGABYTES = 100
_TEMPERATURE_SIZE = 50.0  # K: a temperature has no size of its own, and this is a bearing's usual rise
_SPIKE = 5.0  # times the size of an input, up to which its peak does not count toward that size
_DIGITS = 6  # of a second. Dates count from 1970, and their further digits are rounding.
_MOST_SPOILT = 0.1  # share of the rows with a value whose time may be unreadable
_LATE = 0.02  # share of the run for which a log's first or last value may be held without a word
_MOST_NAMED = 3  # gaps or lone rows


@dataclass(frozen=True)
class Rows:
    """One input as its file has it."""

    file: str
    channel: Channel
    unit: str
    values: Array  # in SI; NaN where a row has none
    readings: list[Times]
    stamps: list[str]
    notes: tuple[str, ...]


def names_a_file(raw: Any) -> bool:
    """Or else it is a list, or one value."""
    if not isinstance(raw, str):
        return isinstance(raw, Mapping)
    return not re.match(r"\s*[-+−]?[.,]?\d", raw) or bool(re.search(r"(?i)\.[a-z]{3,4}$|\\", raw))


def read_logged(
    table: Table, given: Mapping[str, Any], measures: Mapping[str, q.Measure], end: float, corners: Array
) -> dict[str, Curve]:
    """The curves up to the run's `end`, which share the `corners` of other inputs where they can."""
    found = {key: rows for key, raw in given.items() if (rows := _rows(table, key, raw, measures[key])) is not None}
    _check_distinct(table, found, given)
    if not given and "start" in table:
        table.warn("start", "no input comes from a file, so it has no effect.")
    if not found or table.findings.errors:
        return {}
    logs = {}
    for key, (times, notes) in _timed(table, found).items():
        try:
            logs[key] = _samples(found[key], times, end, notes)
        except ValueError as reason:
            table.refuse(key, f"{found[key].file}: {reason}")
    end = end if np.isfinite(end) else max((float(times[-1]) for times, _, _ in logs.values()), default=0.0)
    sizes = {key: _size(values, measures[key]) for key, (_, values, _) in logs.items()}
    curves = {}
    # Those whose corners are fixed come first, and then the speed, whose corners matter most.
    for key in sorted(logs, key=lambda key: (not is_table(*logs[key][:2], sizes[key]), key != SPEED)):
        (times, values, notes), measure, rows = logs[key], measures[key], found[key]
        if measure == q.DIRECTION and len(times) > FEW_ROWS:
            values = np.unwrap(values)
        rests = measure.unit != K and (key in (SPEED, LOAD) or not measure.negative)
        line = reduced(times, values, sizes[key], corners, rests)
        signed = one_signed(line, sizes[key], None if measure.negative else 1.0) if rests else line
        if not measure.negative and signed.values.min() < 0:
            at, least = signed.times[signed.values.argmin()], _amount(signed.values.min(), rows, measure)
            table.refuse(
                key,
                f"{rows.file}: it is {least} at {at:g} s, and must not be negative.",
            )
        notes += _on_fit(line, len(times), rows, measure) + _on_cover(times, end, line.fitted)
        if signed is not line:
            notes.append("where it dips just past zero, it is taken as zero")
        if notes:
            table.warn(key, f"{rows.file}, {rows.channel.label}: {'; '.join(notes)}.")
        curves[key] = Curve.through(signed.times, signed.values, measure)
        corners = np.union1d(corners, curves[key].times)
    return curves


def is_column(spec: Table, key: str) -> bool:
    """Whether the key names one. If it is given and cannot, it is refused."""
    raw = spec.raw(key)
    if isinstance(raw, bool) or not isinstance(raw, str | int | None):
        spec.refuse(key, f"{shown(raw)} names no column. Give its heading in quotes, or its number from 1.")
        return False
    return raw is not None


def _rows(table: Table, key: str, raw: Any, measure: q.Measure) -> Rows | None:
    spec = table.nested(key, raw if isinstance(raw, Mapping) else {"file": raw}, dict.fromkeys(FILE_KEYS))
    name, unit, time_unit = (spec.text(each).strip() for each in ("file", "unit", "time_unit"))
    wanted = {each: spec.raw(each) for each in ("column", "time_column")}
    faults = len(table.findings.errors)
    spec.finish()
    for part in wanted:
        is_column(spec, part)
    if not name:
        spec.refuse("file", 'it is missing. Name a CSV file, such as "run-up.csv".')
    if len(table.findings.errors) > faults or (content := table.file(key, name, _MEGABYTES)) is None:
        return None
    files = table.findings.files
    log, doubt = files.parsed(("log", name), lambda: _parsed(content))
    try:
        if isinstance(log, str):
            raise ValueError(log)
        column, clock = (None if each is None else channels.named(log, each, part) for part, each in wanted.items())
        measures = (replace(measure, zero=True, negative=True), *[SLOPE] * (measure == q.TILT))
        column = column or channels.holding(log, heading_word(key), measures, clock, bool(unit))
        values, unit, notes = _values(column, unit, measures)
        clocks = channels.clock_of(log, column, clock)
        readings, stamps = files.parsed((*clocks, time_unit), lambda: channels.times_in(clocks, time_unit))
    except ValueError as reason:
        table.refuse(key, f"{name}: {reason}{f' The cause may be that {doubt}' if doubt else ''}")
        return None
    return Rows(name, column, unit, values, readings, stamps, notes)


def _parsed(content: bytes) -> tuple[Log | str, str]:
    """The log or why it is refused, and a doubt about its encoding."""
    try:
        saved = decoded(content)
    except CaseError as error:
        return str(error), ""
    doubt = saved.doubt if saved.guess and not saved.is_western else ""
    try:
        return read_log(saved.text), doubt
    except ValueError as reason:
        return str(reason), doubt


def _values(channel: Channel, given: str, measures: tuple[q.Measure, ...]) -> tuple[Array, str, tuple[str, ...]]:
    """In SI, with the unit that they had and notes on them. Raises ValueError."""
    column = channels.with_unit(channel, given, measures)
    marked = samples.markers(column.numbers)
    rows = np.flatnonzero(np.isfinite(column.numbers) & ~marked)
    if not len(rows):
        raise ValueError(f"{channel.label} holds no numbers.")
    values = np.full(len(marked), np.nan)
    values[rows] = column.converted(rows, *measures, cure=channels.unit_cure(measures[0]))[0]
    if measures[0].unit == K and values[rows].min() <= 0:
        raise column.refusal(int(np.nanargmin(values)), "it is not above absolute zero")
    words = [row for row in np.flatnonzero(np.isnan(values)).tolist() if column.cells[row]]
    if not words:
        return values, column.unit, ()
    first = f"{column.cells[words[0]][:20]!r} at line {column.lines[words[0]]}"
    return values, column.unit, (f"{_counted(len(words), 'row')} without a value left out, as {first}",)


def _check_distinct(table: Table, found: Mapping[str, Rows], given: Mapping[str, Any]) -> None:
    """One column serves two inputs only if that is asked for."""
    for key, rows in found.items():
        others = [other for other, each in found.items() if each.channel is rows.channel and other != key]
        feeds = all(each.startswith("recesses") for each in (key, *others))
        if others and not feeds and not (isinstance(given[key], Mapping) and "column" in table.table(key)):
            table.refuse(
                key,
                f"{rows.file}: {rows.channel.label} may be this, or {others[0]}. "
                "Name the column of each, as in { file = ..., column = ... }.",
            )


def _timed(table: Table, found: Mapping[str, Rows]) -> dict[str, tuple[Array, list[str]]]:
    """Each row's time since the start. Clock times share one: `start`, or else the earliest of them."""
    clocked = {key: rows for key, rows in found.items() if rows.readings[0].kind != "elapsed"}
    start, mark = _start(table, bool(clocked))
    timed = {key: (rows.readings[0].seconds - start, list(rows.notes)) for key, rows in found.items()}
    if not clocked:
        return timed
    joined = on_one_clock([*(rows.readings for rows in clocked.values()), *([mark] if mark else [])])
    logs = dict(zip(clocked, joined, strict=False))
    earliest = min(logs, key=lambda key: logs[key].ends[0])
    origin = joined[-1].ends[0] if mark else logs[earliest].ends[0] + start
    stamp = found[earliest].stamps[int(np.nanargmin(logs[earliest].seconds))]
    for key, times in logs.items():
        notes = [*found[key].notes, *filter(None, [times.reading])]
        if "start" not in table and (key == earliest or found[key].file != found[earliest].file):
            notes.append(f"time zero is {stamp}" + f" in {found[earliest].file}" * (key != earliest))
        if times.zone is None and any(each.zone is not None for each in logs.values()):
            notes.append("its times have no zone, and are taken to be in that of the other log")
        if times.ends[0] > logs[earliest].ends[1]:
            table.refuse(
                key,
                f"{found[key].file} begins {times.ends[0] - logs[earliest].ends[1]:g} s after "
                f"{found[earliest].file} has ended. Are they of one run, and their clocks in one time zone?",
            )
        timed[key] = times.seconds - origin, notes
    return timed


def _start(table: Table, clocked: bool) -> tuple[float, list[Times]]:
    """Where in the logs the run begins: so long after their own zero, or at a time on their clock."""
    text = str(table.raw("start"))
    if "start" not in table or ":" not in text:
        return table.quantity("start", q.TIME.or_zero.either_way, 0.0), []
    try:
        if not clocked:
            raise ValueError('no log has clock times. Give a time since their start, such as "90 s".')
        mark = read_stamps([text.strip()], "h:min")
        if np.isnan(mark[0].seconds).any():
            raise ValueError("it is no time of day.")
    except ValueError as reason:
        table.refuse("start", f"{shown(text)} is refused: {reason}")
        return 0.0, []
    return 0.0, mark


def _samples(rows: Rows, times: Array, end: float, notes: list[str]) -> tuple[Array, Array, list[str]]:
    """The times, which rise strictly, and the values that bear on the run. Raises ValueError."""
    lines, valued = rows.channel.log.lines, np.isfinite(rows.values)
    if len(spoilt := np.flatnonzero(valued & np.isnan(times))):
        first = f"{rows.stamps[spoilt[0]][:40]!r} at line {lines[spoilt[0]]}"
        within = np.count_nonzero(spoilt < np.flatnonzero(np.isfinite(times))[-1])  # or else they are a summary
        if within > max(_MOST_SPOILT * valued.sum(), 1) or len(spoilt) == valued.sum():
            raise ValueError(f"{first} is not a time. Give each row one.")
        notes.append(f"{_counted(len(spoilt), 'row')} without a time left out, as {first}")
    timed = np.flatnonzero(np.isfinite(times))
    times, values = np.round(times[timed], _DIGITS), rows.values[timed]
    if len(back := np.flatnonzero(np.diff(times) < 0)):
        before, after = timed[back[0] : back[0] + 2]
        drop = times[back[0]] - times[back[0] + 1]
        cure = "Did summer time end? Export it in UTC" if 3000 < drop <= 3600 else "Sort the rows, or cut the log there"
        raise ValueError(
            f"line {lines[after]}: its time runs backward, from {rows.stamps[before]!r} to {rows.stamps[after]!r}. "
            f"{cure}."
        )
    _check_one_channel(rows.channel.log, timed, times, values)
    times, spread = samples.spread(times, values)
    notes += ["rows that share a stamp are spread evenly up to the next"] * spread
    times, values = times[np.isfinite(values)], values[np.isfinite(values)]
    fresh = np.append(True, (np.diff(times) > 0) | (np.diff(values) != 0))
    times, values = times[fresh], values[fresh]
    if (times[2:] == times[:-2]).any():
        raise ValueError(f"all its rows have the time {rows.stamps[timed[0]]!r}. Export it with finer times.")
    times = parted(times)
    if len(times) > FEW_ROWS and len(new := samples.updates(times, values)) < len(times):
        notes.append("it repeats each value until the next sample, and only the samples are taken")
        times, values = times[new], values[new]
    if len(times) > 1 and (times[-1] < 0 or (times[0] > end and len(times) > FEW_ROWS)):
        raise ValueError(f"its rows, from {times[0]:g} s to {times[-1]:g} s, lie outside the run. Set transient.start.")
    run = slice(max(int(np.searchsorted(times, 0.0, "right")) - 1, 0), int(np.searchsorted(times, end)) + 1)
    return times[run], values[run], notes


def _check_one_channel(log: Log, rows: Array, times: Array, values: Array) -> None:
    """A historian may list its channels below each other, with a column that names them."""
    pairs = np.flatnonzero((np.diff(times) == 0) & np.isfinite(np.diff(values)))
    if len(pairs) < len(times) / 3:
        return
    for tags in (each for each in log.channels if not each.numeric and not each.stamped):
        names = [(tags.cells[rows[each]], tags.cells[rows[each + 1]]) for each in pairs[:FEW_ROWS]]
        if names and all(one and other and one != other for one, other in names):
            one, other = names[0]
            raise ValueError(f"its rows take turns between {one!r} and {other!r}. Export each in a column of its own.")


def _size(values: Array, measure: q.Measure) -> float:
    if measure.unit == K:
        return _TEMPERATURE_SIZE
    if measure == q.DIRECTION:
        return np.pi / 2
    # A spike must not coarsen all the rest.
    return float(max(np.quantile(np.abs(values), 0.99), np.abs(values).max() / _SPIKE))


def _amount(value: float, rows: Rows, measure: q.Measure) -> str:
    """A difference, in the log's own unit."""
    unit = rows.unit if channels.fits(rows.unit, measure) else measure.example.partition(" ")[2]
    one, two = (q.convert(each, unit, measure)[0] for each in (1.0, 2.0))
    number = np.format_float_positional(value / (two - one), 2, False, False, "-")
    return f"{number} {unit}".removesuffix(" m/m")


def _on_fit(line: Reduced, count: int, rows: Rows, measure: q.Measure) -> list[str]:
    if not line.fitted:
        return []
    departure, at = line.departure
    notes = [
        f"{count:,} rows are fitted by a line with {len(line.times):,} corners, from which they depart by at most "
        f"{_amount(departure, rows, measure)}, at {at:g} s"
    ]
    if line.noise > departure / 100:
        notes.append(f"their noise is about {_amount(line.noise, rows, measure)}")
    if line.averaged:
        notes.append("it swings too often to be followed, so the line keeps to its mean and misses its peaks")
    if line.dropped:
        notes.append(f"{_counted(line.dropped, 'lone row')} far from both neighbours left out, as faults of the sensor")
    if line.strays:
        times = ", ".join(f"{each:g} s" for each in line.strays[:_MOST_NAMED])
        notes.append(f"it follows {_counted(len(line.strays), 'lone row')} far from both neighbours, as at {times}")
    return notes


def _on_cover(times: Array, end: float, logged: bool) -> list[str]:
    """Where the run has no rows. A table's ends are meant to be held."""
    notes = []
    if gaps := samples.long_gaps(times) if logged or len(times) > FEW_ROWS else []:
        named = ", ".join(f"from {low:g} s to {high:g} s" for low, high in sorted(gaps[:_MOST_NAMED]))
        more = f", and {len(gaps) - _MOST_NAMED} shorter gaps" * (len(gaps) > _MOST_NAMED)
        notes.append(f"a straight line bridges where it has no rows: {named}{more}")
    if times[0] > _LATE * end and len(times) > 1:
        notes.append(f"its first value is held until its rows begin, at {times[0]:g} s (transient.start skips that)")
    if logged and times[-1] < (1 - _LATE) * end:
        notes.append(f"its last value is held from {times[-1]:g} s on")
    return notes


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
