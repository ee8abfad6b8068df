"""The angles and forces in an engine program's file, and what in that file casts a doubt on them."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from padfilm.arrays import Array
from padfilm.case.tables import channels, cycles
from padfilm.case.tables.load_columns import ROTATING, UPRIGHT, chosen, clock_beside, plain, plain_angle_unit, words
from padfilm.case.tables.logs import Channel, Log
from padfilm.case.units import quantities as q
from padfilm.case.units.systems import amount

_ANGLE, _FORCE = replace(q.DIRECTION, example="90 deg"), replace(q.FORCE.either_way.or_zero, example="5 N")
UNIT_KEYS = {"angle": "angle_unit", "time": "time_unit", "direction": "direction_unit"}  # forces take `unit`
_OTHER_SPEED = 0.02  # share by which the file's speed may differ from the case's without a word
_NEARLY = 0.06  # share of one or two turns by which a table's span may miss them, and still tell its unit
_MOST_TRANSPOSED = 4  # rows of a file that has a quantity in each, and then more than twice as many columns
_SPEED = re.compile(r"(?i)(\d{2,6}(?:\.\d+)?)\W{0,3}(?:rpm|[1ru]/min)|(?:rpm|[1ru]/min)\W{1,4}(\d{2,6}(?:\.\d+)?)")
_SCALED = re.compile(r"(?i)[x×*/] ?(?:10+\b|1e[-+]?\d)|\b10 ?(?:\^|\*\*|[²³])")
_OF_THE_BEARING = re.compile(
    r"(?i)\b(?:on|onto|to|auf)[ _](?:the |das |die )?(?:main )?(?:bearing|shell|housing|bush|sleeve|block|lager)[a-z]*"
    r"|(?<![a-z])(?:rea[ck]tion|(?:bearing|film|support)[ _]?force|lagerkraft)"
)
_TOO_NARROW = re.compile(r"#{3,}[,;\t][-+]?\d")  # which would pass for a comment
_COUNTS_CYCLES = re.compile(r"(?i)cycle|zyklus|arbeitsspiel|rev|turn")


@dataclass(frozen=True)
class Request:
    """What the case says of the file."""

    columns: Mapping[str, str | int]  # by their roles. A minus sign before one reverses it.
    units: Mapping[str, str]  # by their keys
    speed: float  # its size
    knows_sign: bool  # whether the case says which way the forces act


def load_rows(log: Log, text: str, request: Request) -> tuple[cycles.Rows, list[str]]:
    """In SI, with notes. `text` is the whole file's. Raises ValueError."""
    if len(log.rows) <= _MOST_TRANSPOSED < len(log.channels) / 2 and not any(log.names[1:]):
        raise ValueError("its angles seem to run along a row. Transpose it, so that each row holds one angle.")
    named = {role: _named(log, wanted, f"{role}_column") for role, wanted in request.columns.items()}
    found = chosen(log, {role: channel for role, (channel, _) in named.items()})
    for one, other in combinations(found, 2):
        if found[one] is found[other] and {one, other} != {"angle", "direction"}:  # as of a load that turns
            raise ValueError(f"{found[one].label} is both {one}_column and {other}_column. Name two columns.")
    notes: list[str] = []
    values = {role: _values(role, each, request, notes) * named.get(role, (0, 1.0))[1] for role, each in found.items()}
    angles = values["angle"] if "angle" in values else values["time"] * request.speed
    if "x" in values:
        forces = np.array([values["x"], values["y"]])
    else:
        forces = values["magnitude"] * np.array([np.cos(values["direction"]), np.sin(values["direction"])])
    lines = text.split("\n")
    _check_one_table(log, lines, angles, found)
    for number in (each for each in range(log.lines[0], log.lines[-1]) if _TOO_NARROW.match(lines[each - 1])):
        raise ValueError(f"line {number} begins with ###, as a spreadsheet shows a number that does not fit. Mend it.")
    rows = _whole_rows(log, found, values, notes)
    angles, forces, speed = angles[rows], forces[:, rows], _speed_in(log, found, angles, rows)
    if speed < 0 and "angle" in found and cycles.falls(angles):
        angles = -angles
        notes.append("its angle falls as its time rises, so the angle's sign is changed: it counts along the rotation")
    preamble = "\n".join(lines[: log.lines[0] - 1])[-20_000:]
    notes += _on_columns(found, request, preamble)
    notes += _on_speed(abs(speed), preamble, request.speed)
    return cycles.Rows(angles, forces, lambda row: f"line {log.lines[rows[row]]}"), notes


def _named(log: Log, wanted: str | int, key: str) -> tuple[Channel, float]:
    if isinstance(wanted, int):
        return channels.named(log, abs(wanted), key), math.copysign(1.0, wanted)
    reverses = wanted.strip()[:1] in ("-", "−") and wanted not in log.names
    return channels.named(log, wanted.strip()[1:] if reverses else wanted, key), -1.0 if reverses else 1.0


def _values(role: str, channel: Channel, request: Request, notes: list[str]) -> Array:
    """In SI; NaN where a row has none."""
    key, angular = UNIT_KEYS.get(role, "unit"), role in ("angle", "direction")
    given, spelt = request.units.get(key, ""), plain(channel, angular)
    given = plain_angle_unit(given) if angular else given
    if role == "time":
        times = channels.times_in([spelt], given)[0][0]
        return times.seconds - (0.0 if times.kind == "elapsed" else times.ends[0])
    if (factor := _SCALED.search(channel.heading)) and not given:
        raise ValueError(f'{channel.label} has a factor, "{factor[0]}", that may multiply or divide. Give its {key}.')
    if factor:  # the case's unit is that of the numbers as they stand
        spelt = replace(spelt, name="", below="")
    if role == "angle" and not given and (given := _unit_by_span(spelt)):
        notes.append(f"{channel.label} has no unit, and is taken to be in {given}, as it then spans whole turns")
    measure = _ANGLE if angular else _FORCE
    column = channels.with_unit(spelt, given, (measure,), key)
    rows, values = np.flatnonzero(np.isfinite(column.numbers)), np.full(len(column.numbers), np.nan)
    values[rows] = column.converted(rows, measure, cure=channels.unit_cure(measure, key))[0]
    if role == "angle":
        _check_angle_unit(channel, column.numbers[rows], values[rows])
    return values


def _spans_turns(span: float) -> bool:
    return any(abs(span / turns - 1) < _NEARLY for turns in (1, 2))


def _unit_by_span(channel: Channel) -> str:
    """For a column that is called an angle, and has no unit: 720 is no number of radians."""
    bare = channel.name and not (channel.unit or channel.below or re.search(r"[(\[]", channel.name))
    numbers = channel.column.numbers[np.isfinite(channel.column.numbers) & bool(bare)]
    span = float(np.ptp(numbers)) if len(numbers) else 0.0
    counts = span < 20 and not np.any(np.mod(numbers, 1))  # as an index would
    return "deg" if _spans_turns(span / 360) else "rad" if _spans_turns(span / math.tau) and not counts else ""


def _check_angle_unit(channel: Channel, numbers: Array, angles: Array) -> None:
    """A heading that was kept when its column was converted."""
    span = float(np.ptp(numbers)) if len(numbers) else 0.0
    if span and np.allclose(numbers, angles) and _spans_turns(span / 360):
        raise ValueError(f"{channel.label} spans {span:g} rad, which looks like degrees. Mend its unit.")
    if span and np.allclose(np.radians(numbers), angles) and _spans_turns(span / math.tau):
        raise ValueError(f"{channel.label} spans {span:g}°, which looks like radians. Mend its unit.")


def _check_one_table(log: Log, lines: list[str], angles: Array, found: Mapping[str, Channel]) -> None:
    """Bearings or speeds that are listed below each other look like cycles that follow each other."""
    rows = np.flatnonzero(np.isfinite(angles))
    ends = cycles.wraps(angles[rows])
    if not 0 < len(ends) < len(rows) / 2:
        return
    cure = "Save one bearing at one speed in a file."
    for before, after in zip(log.lines[rows[ends]], log.lines[rows[ends + 1]], strict=True):
        if any(map(str.isalpha, "".join(lines[before : after - 1]))):
            raise ValueError(f"it holds a second table, from line {after} on. {cure}")
    for tags in (each for each in log.channels if each not in found.values() and not _COUNTS_CYCLES.search(each.name)):
        cells = np.array(tags.cells)[rows]
        changes = np.flatnonzero(cells[1:] != cells[:-1])
        if len(changes) and np.isin(changes, ends).all():
            one, other = (str(each)[:30] for each in cells[changes[0] : changes[0] + 2])
            raise ValueError(
                f"it holds a second table, from line {log.lines[rows[changes[0] + 1]]} on, where {tags.label} goes "
                f"from {one!r} to {other!r}. {cure}"
            )


def _whole_rows(log: Log, found: Mapping[str, Channel], values: Mapping[str, Array], notes: list[str]) -> Array:
    """A row that lacks a value may be the one with the peak. Only a summary or empty rows may follow the table."""
    held = np.isfinite(list(values.values()))
    whole = np.flatnonzero(held.all(axis=0))
    end = whole[-1] + 1 if len(whole) else len(log.rows)
    for row in np.flatnonzero(~held[:, :end].all(axis=0))[:1]:
        channel = next(found[role] for role, each in values.items() if not np.isfinite(each[row]))
        cell = f"{channel.cells[row][:40]!r}, which is no number" if channel.cells[row] else "an empty cell"
        raise ValueError(f"line {log.lines[row]}: {channel.label} has {cell}. Mend that row, or remove it.")
    if held[:, end:].any():
        notes.append(f"its rows from line {log.lines[end]} on lack an angle or a force, and are left out")
    return whole


def _speed_in(log: Log, found: Mapping[str, Channel], angles: Array, rows: Array) -> float:
    """As its times tell it, or a column of speeds; NaN if none does."""
    if "angle" in found and (clock := clock_beside(log)) is not None and len(rows) > 2:
        steps = np.diff(clock.column.numbers[rows]) * channels.seconds_in(clock.unit)
        if (steps > 0).all() or (steps < 0).all():
            return float(np.median(np.diff(angles[rows]) / steps))
    for each in log.channels:
        if each.numeric and channels.fits(each.unit, q.SHAFT_SPEED) and np.isfinite(each.column.numbers[rows]).any():
            return abs(float(np.nanmean(each.column.numbers[rows]))) * q.convert(1.0, each.unit, q.SHAFT_SPEED)[0]
    return math.nan


def _on_speed(own: float, preamble: str, speed: float) -> Iterator[str]:
    told = [float(one or other) * math.tau / 60 for one, other in _SPEED.findall(preamble)]
    speeds = told if math.isnan(own) else [own]
    if speeds and all(abs(each - speed) > _OTHER_SPEED * speed for each in speeds):
        yield (
            f"it seems to be for {amount(speeds[0], 'rotation')}, and operation.speed is {amount(speed, 'rotation')}. "
            "Its forces are taken as they are, though those of inertia go with the square of the speed"
        )


def _on_columns(found: Mapping[str, Channel], request: Request, preamble: str) -> Iterator[str]:
    """What was taken for granted of their meaning."""
    unnamed = [role for role in found if role not in request.columns]
    if unnamed and not any(each.name for each in found.values()):
        yield "it has no headings, so " + ", ".join(f"{found[each].label} is taken as {each}" for each in unnamed)
    for role, key in UNIT_KEYS.items():
        if key in request.units and role not in found:
            yield f"no column is read as the {role}, so {key} has no effect"
    if "time" in found:
        yield f"its times are taken as the shaft's angles at {amount(request.speed, 'rotation')}, from 0° at time zero"
    if "direction" in found:
        yield (
            f"{found['direction'].label} is taken as the angle from x toward y to which the force points, so that "
            "270° is down. If it counts from the cylinder's axis, place the feeds and pads in axes with x along that"
        )
    if "y" in found and "y" not in request.columns and UPRIGHT.search(words(found["y"])):
        yield (
            f"{found['x'].label} is taken as x, and {found['y'].label} as y, which points up. "
            f'If it counts downward, write {{ file = ..., y_column = "-{found["y"].name}" }}'
        )
    # Other columns' headings say nothing of these.
    above = [line for line in preamble.split("\n") if not all(each.name in line for each in found.values())]
    said = "\n".join([*above, *(each.name for each in found.values())])
    if turning := ROTATING.search(re.sub(r"(?i)radial (?:clear|bearing|force|load)|rotating (?:mass|speed)", "", said)):
        yield f'it says "{turning[0]}", but its forces are taken in the bearing\'s own axes, which do not turn'
    if not request.knows_sign and (phrase := _OF_THE_BEARING.search(said)):
        yield (
            f'it says "{phrase[0]}", and its forces are taken to push the shaft against the bearing. That is right '
            "for what the shaft exerts on it: orbit.flip_load = false says so. For the bearing's reaction on the "
            "shaft, or a load on the bearing from outside, as through a connecting rod, write orbit.flip_load = true"
        )
