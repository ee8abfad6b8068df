"""Reads [orbit] into a cycle."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from padfilm.case.keys import keys
from padfilm.case.parts.cycle import Cycle
from padfilm.case.parts.load_files import read_load_file
from padfilm.case.parts.logged import names_a_file
from padfilm.case.parts.unbalance import example, read_unbalance
from padfilm.case.table import Table, shown
from padfilm.case.tables.cycles import Rows, closed, degrees, whole_turns
from padfilm.case.units import quantities as q

KEYS = keys("unbalance load cycle flip_load")
_ANY = (0.0, math.inf)  # a cycle passes through small forces, and may last many turns
_ANGLE, _FORCE = replace(q.DIRECTION, example="90 deg", usual=_ANY), replace(q.FORCE.either_way.or_zero, usual=_ANY)
_CYCLE = replace(q.ANGLE, example="720 deg", usual=_ANY)
_ROUNDED = 2e-3  # share by which whole turns are missed when they are typed in radians
_MOST_ROWS = 20_000
_ROW = '["90 deg", "2 kN", "-5 kN"]'
_EMPTY = (
    'it gives no load. Give orbit.unbalance, such as "{}", or orbit.load: '
    "a list of the shaft's angle and the x and y force, or a file's name."
)


def read_cycle(root: Table, speed: float) -> Cycle:
    """`speed` is the size of the shaft's."""
    raw = root.raw("orbit")
    table = root.nested("orbit", raw, KEYS)
    known = isinstance(raw, Mapping) and len(raw) == sum(key in table for key in KEYS)  # or else that is told
    if known and "load" not in table and "unbalance" not in table:
        root.refuse("orbit", _EMPTY.format(example()))
    cycle = Cycle(unbalance=read_unbalance(table, speed))
    if "load" not in table:
        for key in ("cycle", "flip_load"):
            table.ignore(key, "it describes orbit.load, which is not given, so it has no effect.")
        return cycle
    cycle = _with_load(table, cycle, speed)
    if cycle.unbalance > 0 and not whole_turns(cycle.length):
        table.refuse(
            "unbalance",
            f"it repeats with every turn, and orbit.load after {degrees(cycle.length)}, so together they have no cycle "
            "of that length. Give the load over a whole number of turns.",
        )
    return cycle


def _with_load(table: Table, cycle: Cycle, speed: float) -> Cycle:
    raw, length = table.raw("load"), _length(table)
    sign = -1.0 if table.flag("flip_load", False) else 1.0
    found = read_load_file(table, speed) if raw != "" and names_a_file(raw) else _typed(table, raw)
    if found is None or (length is not None and math.isnan(length)):
        return cycle
    rows, source, notes = found
    try:
        angles, forces, taken = closed(rows, length)
    except ValueError as reason:
        table.refuse("load", f"{source}{reason}")
        return cycle
    if not rows.peak:
        taken.append("all its forces are zero")
    elif not q.FORCE.usual[0] <= rows.peak <= q.FORCE.usual[1]:
        taken.append(f"its forces are unusually {'small' if rows.peak < 1 else 'large'}. Check them and their unit")
    for note in (*notes, *taken):
        table.warn("load", f"{source}{note}.")
    return replace(cycle, angles=angles, forces=sign * forces)


def _length(table: Table) -> float | None:
    length = table.optional("cycle", _CYCLE)
    if length is None or math.isnan(length):
        return length
    turns = math.tau * round(length / math.tau)
    return turns if "rad" in str(table.raw("cycle")) and abs(length - turns) < _ROUNDED * turns else length


def _typed(table: Table, raw: Any) -> tuple[Rows, str, list[str]] | None:
    """None if it is refused."""
    if not isinstance(raw, list) or not any(isinstance(row, list) for row in raw):
        steady = " A load that does not change is operation.load." * bool(raw)
        table.refuse(
            "load",
            f"{shown(raw)} is refused. Give rows of the shaft's angle and the x and y force, as in "
            f'[["0 deg", "0 kN", "-9 kN"], {_ROW}, ...], or a file\'s name.{steady}',
        )
        return None
    if len(raw) > _MOST_ROWS:
        table.refuse("load", f"it has {len(raw):,} rows, and the limit is {_MOST_ROWS:,}. Put them in a file.")
        return None
    values = np.empty((len(raw), 3))
    for index, row in enumerate(raw):
        key = f"load[{index}]"
        if not isinstance(row, list) or len(row) != 3:
            table.refuse(key, f"{shown(row)} is refused. Give the shaft's angle and the x and y force, as in {_ROW}.")
            return None
        values[index] = [table.measured(key, *each)[0] for each in zip(row, (_ANGLE, _FORCE, _FORCE), strict=True)]
        table.findings.quantities.pop(table.name(key), None)  # a row is not one quantity that a study could vary
        if np.isnan(values[index]).any():  # the other rows most likely have the same fault
            return None
    return Rows(values[:, 0], values[:, 1:].T, lambda row: f"row {row + 1}"), "", []
