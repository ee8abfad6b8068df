"""Which columns of a log hold an input and its times."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.case.document import canonical
from padfilm.case.spelling import suggestion
from padfilm.case.tables.clocks import DAY, Times, read_stamps
from padfilm.case.tables.logs import HEADINGS, TIME_NAME, Channel, Log
from padfilm.case.tables.spreadsheet import Column
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import ONE

_EPOCHS = (6e8, 4.2e9)  # s since 1970: from 1989 to 2102, which no test lasts
_SERIALS = (32_000, 74_000)  # a spreadsheet's days over the same years
_SERIAL_OF_1970 = 25_569
_FINE = {"us": 1e-6, "ns": 1e-9, "d": DAY, "millis": 1e-3, "micros": 1e-6}  # units that only a log's times have
_TIME = q.TIME.or_zero.either_way
_AS_DAYS = "its times are read as a spreadsheet's days"
_DATED = re.compile(r"(?i)date|datum|stamp|excel|serial")


def fits(unit: str, *measures: q.Measure) -> bool:
    try:
        return bool(unit and q.convert(1.0, unit, *measures))
    except ValueError:
        return False


def declares_unit(channel: Channel) -> bool:
    """Whether its unit is more than just its name's last word."""
    return bool(channel.unit and (channel.below or re.search(r"[(\[]", channel.name)))


def with_unit(channel: Channel, given: str, measures: Sequence[q.Measure], key: str = "unit") -> Column:
    """Its numbers, with its own unit or the one `given` under a key of the case. Raises ValueError."""
    if not channel.numeric:
        raise ValueError(f"{channel.label} holds no numbers.")
    given, own, example = q.split(f"1 {given}")[1], channel.unit, measures[0].example.partition(" ")[2]
    if given and not fits(given, *measures):
        raise ValueError(f'{key} = "{given}" is not one of {measures[0].name}. Give one such as "{example}".')
    readings = {f"{q.convert(1.0, each, *measures)[0]:.9g}" for each in (own, given) if fits(each, *measures)}
    if len(readings) > 1 or (given and declares_unit(channel) and not fits(own, *measures)):
        raise ValueError(f'{channel.label} is in {own}, but {key} = "{given}". Remove that, or mend the heading.')
    column = replace(channel.column, unit=given or own or "m/m" * (measures[0].unit == ONE))
    word = channel.below or "".join(re.findall(r"[(\[].*", channel.name))
    if word and not column.unit and not column.units:
        raise ValueError(
            f'in {channel.label}, {word[:30]} is not a known unit. Give one as {key}, such as "{example}".'
        )
    return column


def unit_cure(measure: q.Measure, key: str = "unit") -> str:
    return f'Head it with its unit, or write {{ file = ..., {key} = "{measure.example.partition(" ")[2]}" }}.'


def named(log: Log, wanted: str | int, key: str) -> Channel:
    """By its heading, with its unit or without, or by its place. Raises ValueError."""
    found = [each for each in log.channels if each.place == wanted or each.name == wanted]
    for spelt in (canonical, _words, lambda text: _words(re.sub(r"[(\[].*", "", text))):
        if isinstance(wanted, str) and spelt(wanted):
            found = found or [each for each in log.channels if spelt(wanted) in map(spelt, _spellings(each))]
    if len(found) > 1:
        places = " or ".join(f"{each.place} ({each.label})" for each in found)
        raise ValueError(f'"{wanted}" may mean column {places}. Give its number as {key}.')
    if not found:
        hint = suggestion(str(wanted), [each.name for each in log.channels if each.name])
        raise ValueError(f"it has no column {wanted!r}. {hint}It has: {listed(log.channels)}.")
    return found[0]


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _spellings(channel: Channel) -> list[str]:
    return [channel.name, channel.heading, re.sub(rf"[\s_/,°]+{re.escape(channel.unit)}$", "", channel.name)]


def listed(channels: Sequence[Channel]) -> str:
    return ", ".join(each.label for each in channels[:30])


def _tells_time(channel: Channel) -> bool:
    if fits(channel.unit, _TIME):
        return channel.numeric
    return channel.stamped or bool(TIME_NAME.search(channel.name) and channel.numeric and not _is_measured(channel))


def _is_measured(channel: Channel) -> bool:
    """T (°C) is no time."""
    return bool(channel.unit) and channel.name.strip().casefold() != "t"


def _clocks(log: Log) -> list[Channel]:
    found = [each for each in log.channels if _tells_time(each)]
    first = next((each for each in log.channels if each.numeric), None)
    return found or ([first] if first is not None and not first.name and not first.unit else [])


def holding(log: Log, word: str, measures: Sequence[q.Measure], clock: Channel | None, has_unit: bool) -> Channel:
    """The column of an input: by its unit, and then by a `word` of its heading. Raises ValueError."""
    clocks = {each.place for each in ([clock] if clock else []) + _clocks(log)}
    others = [each for each in log.channels if each.place not in clocks and each.numeric]
    others = [each for each in others if each.name or each.unit] or others  # an index has no heading
    fitting = [each for each in others if fits(each.unit, *measures)]
    plain = [each for each in others if not each.unit or (has_unit and not re.search(r"[(\[]", each.name))]
    called = [each for each in others if (each in fitting or each in plain) and re.search(word, _words(each.name))]
    found = [each for each in called if each in fitting] or called or fitting or (plain if len(others) == 1 else [])
    if len(found) == 1:
        return found[0]
    if not others:
        raise ValueError(f"it has no column of numbers besides its times. {HEADINGS}")
    if found:
        raise ValueError(
            f"it may be {' or '.join(each.label for each in found)}. "
            f"Say which, as in {{ file = ..., column = {found[0].label if found[0].name else found[0].place} }}."
        )
    raise ValueError(
        f"none of its columns has the unit of {measures[0].name}. It has: {listed(others)}. "
        f'Write {{ file = ..., column = ..., unit = "{measures[0].example.partition(" ")[2]}" }}.'
    )


def clock_of(log: Log, values: Channel, chosen: Channel | None) -> list[Channel]:
    """The adjacent columns that tell an input's times. Where each channel has its own, they stand before it."""
    runs: list[list[Channel]] = []
    for each in (each for each in _clocks(log) if each.place != values.place):
        if runs and runs[-1][-1].place == each.place - 1:
            runs[-1].append(each)
        else:
            runs.append([each])
    if chosen is not None:
        run = next((run for run in runs if any(each.place == chosen.place for each in run)), [])
        return [each for each in run if each.stamped] if chosen.stamped and run else [chosen]
    # A column in seconds may also be a delay, or the hours run.
    runs = [run for run in runs if any(each.stamped or TIME_NAME.search(each.name) for each in run)] or runs
    if not runs:
        raise ValueError(
            f"none of its columns is headed as a time. Name it as time_column. It has: {listed(log.channels)}."
        )
    return next((run for run in runs[::-1] if run[0].place < values.place), runs[0])


def times_in(clock: Sequence[Channel], unit: str) -> tuple[list[Times], list[str]]:
    """Every reading of the times, and each row's as it is written. `unit` is the user's. Raises ValueError."""
    stamped, counted = [each for each in clock if each.stamped], [each for each in clock if not each.stamped]
    hours = next((each for each in stamped if any(":" in cell for cell in each.sample)), None)
    if hours is None:
        if not counted:
            raise ValueError(f"{clock[0].label} holds dates, but no column beside it holds the time of day.")
        chosen = max(counted, key=lambda each: (bool(TIME_NAME.search(each.name)), fits(each.unit, _TIME)))
        if len(counted) == 2 and (days := _days(counted)) is not None:  # a spreadsheet's date, and its time of day
            shares = min(counted, key=lambda each: _days([each]) is not None)
            if not shares.unit and np.nanmax(shares.column.numbers) <= 1:
                return [Times(np.round((days + shares.column.numbers) * DAY, 3), "dated", None, _AS_DAYS)], shares.cells
        return [_counted(chosen, unit)], chosen.cells
    cells = hours.cells
    dates = next((each for each in stamped if ":" not in each.sample[0] or _at_midnight(each)), None)
    if dates is not None and dates is hours and len(stamped) > 1:
        hours = next(each for each in stamped if each is not dates)
    if dates is not None and dates is not hours and not re.search(r"\d[-./]\w+[-./]\d", hours.sample[0]):
        written = [re.sub(r"[ T]00:00.*", "", each) for each in dates.cells] if ":" in dates.sample[0] else dates.cells
        cells = [f"{day} {time}".strip() for day, time in zip(written, hours.cells, strict=True)]
    elif (days := _days(counted)) is not None and not re.search(r"\d[-./]\w+[-./]\d", hours.sample[0]):
        cells = [f"{day:.0f} days {time}" for day, time in zip(days, hours.cells, strict=True)]
    readings = read_stamps(cells, unit or hours.heading)
    finer = next((each for each in counted if fits(each.unit, _TIME)), None)
    return [_refined(each, finer) for each in readings] if finer else readings, cells


def _days(channels: Sequence[Channel]) -> Array | None:
    """Since 1970, from the first column that holds a spreadsheet's whole days."""
    for each in channels:
        if not each.unit and all(cell.isdecimal() and _SERIALS[0] < int(cell) < _SERIALS[1] for cell in each.sample):
            return each.column.numbers - _SERIAL_OF_1970 if _DATED.search(each.name) else None
    return None


def _at_midnight(channel: Channel) -> bool:
    """As a spreadsheet exports a date."""
    return all(re.search(r"\d[ T]00:00(?::00)?$", each) for each in channel.sample)


def _refined(times: Times, counted: Channel) -> Times:
    """A coarse clock may have its milliseconds beside it, or the time since the start."""
    seconds = counted.column.numbers * q.convert(1.0, counted.unit, _TIME)[0]
    if not np.isfinite(seconds + times.seconds).all() or (times.seconds % 1).any():
        return times
    since = times.seconds[0] + seconds - seconds[0]
    for finer in (times.seconds + seconds if seconds.max() < 1 else None, since):
        tick = np.diff(np.unique(times.seconds)).min(initial=60.0)
        if finer is not None and (np.diff(finer) >= 0).all() and np.abs(finer - times.seconds).max() <= 2 * tick:
            return Times(finer, times.kind, times.zone, times.reading)
    return times


def _counted(channel: Channel, given: str) -> Times:
    """Times that are plain numbers: since the start, since 1970, or a spreadsheet's days."""
    column = channel.column
    numbers, rows = column.numbers, np.flatnonzero(np.isfinite(column.numbers))
    if not len(rows):
        raise ValueError(f"{channel.label} holds no times that can be read, as in {channel.sample[0][:40]!r}.")
    ending = re.sub("[µμ]", "u", _words(channel.heading)).rpartition(" ")[2]
    own = ending if ending in _FINE else channel.unit if fits(channel.unit, _TIME) else ""
    size = seconds_in(given or own) if given or own else None
    if given and own and seconds_in(own) != size:
        raise ValueError(f"{channel.label} is in {own}, but time_unit is {given!r}. Remove that, or mend the heading.")
    if column.units:  # which may differ from row to row
        numbers, size = numbers.copy(), 1.0
        numbers[rows] = column.converted(rows, _TIME, cure=HEADINGS)[0]
    middle = float(np.median(numbers[rows]))
    for each in [size] if size else (1.0, 1e-3, 1e-6, 1e-9):
        if _EPOCHS[0] < middle * each < _EPOCHS[1] and each != DAY and (size != 1e-3 or middle > 1e11):
            return Times(numbers * each, "dated", 0.0, "its times are read as Unix times, in UTC")
    serial = _SERIALS[0] < middle < _SERIALS[1]
    if serial and (size == DAY or (not size and _step_as_days(numbers[rows], channel.name))):
        seconds = np.round((numbers - _SERIAL_OF_1970) * DAY, 3)
        return Times(seconds, "dated", None, _AS_DAYS)
    if size is None:
        others, days = ("a spreadsheet's days", ', or "day"') if serial else ("minutes or milliseconds", "")
        raise ValueError(
            f"the times in {channel.label} have no unit, and may be seconds or {others}. Head them as time (s), "
            f'or write {{ file = ..., time_unit = "s" }}{days}.'
        )
    return Times(numbers * size)


def _step_as_days(numbers: Array, name: str) -> bool:
    """Seconds are logged in whole milliseconds, which a second in days is not."""
    odd = np.abs(numbers * 1e3 - np.rint(numbers * 1e3)).max() > 1e-3
    return bool(np.ptp(numbers) < 30 and (_DATED.search(name) or (odd and np.ptp(numbers) < 2)))


def seconds_in(unit: str) -> float:
    """Raises ValueError."""
    plain = q.split(f"1 {unit}")[1]
    try:
        return _FINE.get(plain) or q.convert(1.0, plain, _TIME)[0]
    except ValueError:
        raise ValueError(f'time_unit {unit!r} is not a unit of time. Give one such as "s", "ms" or "min".') from None
