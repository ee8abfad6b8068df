"""Dates and clock times as seconds, and the one origin of several logs."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from padfilm.arrays import Array

DAY = 86400.0
_STAMP = re.compile(
    r"(?im)^(?:([^:\n]*?)[T_ ,-]*?(?<!\d)(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))? ?(?:([AP])\.?M\.?)? ?"
    r"((?:[A-Z]{1,4})? ?(?:[-+]\d\d?(?::?\d\d)?)?)|.*)$"
)
_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_ORDERS = {"ymd": "year, month, day", "dmy": "day, month, year", "mdy": "month, day, year"}
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}  # others stand for several
_EPOCH = date(1970, 1, 1).toordinal()
_LONGEST_NIGHT = 0.25  # of the clock's turn. A log that would pause for longer at midnight runs backward instead.
TWO_PARTS = ("h:min", "min:s")


@dataclass(frozen=True)
class Times:
    """A log's times. Those of a dated log count from 1970, and those of a clock from midnight."""

    seconds: Array  # NaN where a row has none
    kind: str = "elapsed"  # or "clock", or "dated"
    zone: float | None = None  # by how much its first stamp is ahead of UTC, in which the seconds then are
    reading: str = ""  # how it was read, if that was a choice

    @property
    def ends(self) -> tuple[float, float]:
        return float(np.nanmin(self.seconds)), float(np.nanmax(self.seconds))


def read_stamps(cells: Sequence[str], form: str = "") -> list[Times]:
    """Every reading of them: 03/04/2026 has two. `form` tells what 12:30 means. Raises ValueError."""
    found = _STAMP.findall("\n".join(cells))
    rows = [row for row, parts in enumerate(found) if parts[1]]
    if not rows:
        raise ValueError(f"{next(filter(None, cells), '')[:40]!r} holds no time of day, such as 12:03:07.")
    days, hours, minutes, seconds, fractions, halves, zones = zip(*(found[row] for row in rows), strict=True)
    first, second = np.array(hours, dtype=float), np.array(minutes, dtype=float)
    third = np.array([each or "0" for each in seconds], dtype=float)
    # After a third colon come milliseconds, which not every logger pads.
    padding = 3 if re.search(r"(?::\d\d?){2}:\d{1,3}(?!\d)", cells[rows[0]].partition("+")[0]) else 0
    part = np.array([f".{each.zfill(padding)}0" for each in fractions], dtype=float)
    turn = DAY
    if any(seconds) or any(days) or any(halves) or not _counts_minutes(cells[rows[0]], any(fractions), form):
        half = np.char.upper(halves)
        clock = 3600 * np.where(half == "", first, first % 12 + 12 * (half == "P")) + 60 * second + third + part
    else:
        clock, turn = 60 * first + second + part, 3600.0
    clock[(second >= 60) | (third > 60)] = np.nan
    offsets = {each: _offset(each) for each in set(zones)}
    if len(offsets) > 1 and None in offsets.values() and "" not in offsets:
        raise ValueError(f"its time zone changes, between {' and '.join(sorted(offsets))}. Export it in UTC.")
    zone = offsets[zones[0]]
    clock -= np.array([(zone or 0.0) if offsets[each] is None else offsets[each] for each in zones])

    def placed(values: Array) -> Array:
        whole = np.full(len(cells), np.nan)
        whole[rows] = values
        return whole

    if not any(days):
        passed = np.diff(clock, prepend=clock[0]) < -(1 - _LONGEST_NIGHT) * turn
        return [Times(placed(clock + turn * np.cumsum(passed)), "clock", zone)]
    days = tuple(itertools.accumulate(days, lambda last, day: day or last))  # some loggers write only a new date
    readings = _dates(list(dict.fromkeys(days)))
    return [
        Times(placed(clock + DAY * np.array([numbers[each] for each in days])), "dated", zone, told)
        for told, numbers in readings.items()
    ]


def _counts_minutes(cell: str, has_fractions: bool, form: str) -> bool:
    if re.search(r"(?i)m(?:m|in)?:s", form) and not re.search(r"(?i)h:m", form):
        return True
    if re.search(r"(?i)h:m", form) or has_fractions:
        return has_fractions
    raise ValueError(
        f"{cell!r} may mean hours and minutes, or minutes and seconds. "
        f'Give time_unit = "{TWO_PARTS[0]}" or "{TWO_PARTS[1]}" with the file.'
    )


def _offset(zone: str) -> float | None:
    if found := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone):
        return float(f"{found[1]}1") * (3600 * int(found[2]) + 60 * int(found[3] or 0))
    hours = _ZONES.get(zone.strip().upper())
    return None if hours is None else 3600.0 * hours


def _dates(texts: list[str]) -> dict[str, dict[str, float]]:
    """The day of each text, under each order of its parts that makes dates of most of them."""
    days = {order: {text: _day(text, order) for text in texts} for order in _ORDERS}
    counts = {order: int(np.isfinite(list(found.values())).sum()) for order, found in days.items()}
    if not any(counts.values()):
        raise ValueError(f"{texts[0][:40]!r} is not a date. Write dates as 2026-03-24.")
    best = {tuple(map(str, days[order].values())): order for order in days if counts[order] == max(counts.values())}
    return {f"its dates are read as {_ORDERS[order]}" * (len(best) > 1): days[order] for order in best.values()}


def _day(text: str, order: str) -> float:
    if found := re.fullmatch(r"(?i)(\d+) days?", text):
        return float(found[1])
    parts = re.findall(r"\d+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
    month = next((n for n, name in enumerate(_MONTHS, 1) if re.search(rf"(?i)(?<![a-z])(?:{name})", text)), 0)
    if month and len(parts) in (1, 2):
        parts = [*parts, "2000"][:2]  # a leap year, where it names none
        parts.insert(1, str(month))
        order = "ymd" if len(parts[0]) == 4 else "dmy"
    named = dict(zip(order, parts, strict=False))
    unusual = (order == "mdy" and "." in text) or (order == "ymd" and "-" not in text and len(named.get("y", "")) < 4)
    if len(parts) != 3 or unusual or max(len(named["d"]), len(named["m"])) > 2:
        return np.nan
    try:
        year = int(named["y"])
        return date(year + 2000 * (year < 100), int(named["m"]), int(named["d"])).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return np.nan


def on_one_clock(logs: Sequence[Sequence[Times]]) -> list[Times]:
    """Of each log's readings the one by which they all lie closest together, with its seconds on a common clock."""
    ways = [_joined(each) for each in itertools.islice(itertools.product(*logs), 256)]

    def span(way: list[Times]) -> float:
        return max(each.ends[1] for each in way) - min(each.ends[0] for each in way)

    best = min(ways, key=span)
    matters = any(abs(span(each) - span(best)) > 1 for each in ways)
    return (
        best
        if matters
        else [replace(each, reading="") if len(own) > 1 else each for each, own in zip(best, logs, strict=True)]
    )


def _joined(logs: Sequence[Times]) -> list[Times]:
    """A clock without a zone is taken to hang beside the first that has one, and one without a date on its day."""
    zone = next((each.zone for each in logs if each.zone is not None), 0.0)
    logs = [replace(each, seconds=each.seconds - zone) if each.zone is None else each for each in logs]
    anchor = np.mean(next((each for each in logs if each.kind == "dated"), logs[0]).ends)
    return [
        replace(each, seconds=each.seconds + DAY * np.rint((anchor - np.mean(each.ends)) / DAY))
        if each.kind == "clock"
        else each
        for each in logs
    ]
