"""The inputs that may change in time: their dotted keys in all spellings, and their values as a case takes them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from padfilm.case.document import canonical, key_parts, overridden
from padfilm.case.keys import Keys
from padfilm.case.spelling import meant
from padfilm.case.strays import cure
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import ONE

SPEED, LOAD = "operation.speed", "operation.load"
LOAD_PARTS = (f"{LOAD}.x", f"{LOAD}.y")
PLAIN_KEYS = ("duration", "initial_temperature", "times", "tolerance", "housing_lag", "start")
FILE_KEYS = ("file", "column", "unit", "time_column", "time_unit")
SLOPE = replace(q.TILT, name="a slope", unit=ONE, example="0.1 mm/m")

# What each may hold. The kind of bearing tells which.
_MEASURES = {
    SPEED: (q.SHAFT_SPEED, q.SLIDING_SPEED),
    LOAD: (q.FORCE, q.LINE_LOAD),
    **dict.fromkeys(LOAD_PARTS, (q.FORCE,)),
    "operation.load_direction": (q.DIRECTION,),
    "operation.supply_temperature": (q.TEMPERATURE,),
    "operation.supply_flow": (q.FLOW, q.LINE_FLOW),
    "operation.supply_pressure": (q.PRESSURE,),
    "operation.misalignment": (q.TILT,),
    "operation.misalignment_direction": (q.DIRECTION,),
    "operation.carry_over": (q.SHARE,),
    "operation.extra_loss": (q.POWER, q.LINE_POWER),
    "recesses[].feed.flow": (q.FLOW, q.LINE_FLOW),
    "recesses[].feed.pressure": (q.PRESSURE,),
}
_SI = {
    q.parse(f"1 {name}".strip(), measure)[1].unit: name
    for name, measure in {
        "rad/s": q.SHAFT_SPEED,
        "m/s": q.SLIDING_SPEED,
        "N": q.FORCE,
        "N/m": q.LINE_LOAD,
        "rad": q.ANGLE,
        "K": q.TEMPERATURE,
        "m^3/s": q.FLOW,
        "m^2/s": q.LINE_FLOW,
        "Pa": q.PRESSURE,
        "W": q.POWER,
        "W/m": q.LINE_POWER,
        "": q.SHARE,
    }.items()
}
# The words by which a log's heading tells an input from others of its unit.
_HEADED = {
    "speed": "speed|rpm|drehzahl|vitesse|tach",
    "load": r"load|thrust|force|\blast\b|kraft",
    "x": r"\b(f|w|load|force)?x\b",
    "y": r"\b(f|w|load|force)?y\b",
    "load_direction": "load",
    "supply_temperature": r"supply|inlet|\b(oil|t) ?in\b|zulauf|vorlauf",
    "supply_flow": "supply|zulauf",
    "supply_pressure": "supply|zulauf",
    "misalignment": "^(?!.*direction).*(misalign|slope|tilt)",
    "misalignment_direction": "(misalign|slope|tilt).*direction",
    "carry_over": "carry",
    "extra_loss": "extra",
    **dict.fromkeys(("flow", "pressure"), "jack|lift|recess|feed"),
}
_ONLY = "Speed, load, supply, misalignment, carry_over, extra_loss and a feed's flow or pressure can."
_FIXED = {
    "oil": "the bearing keeps its oil, whose viscosity follows the temperature by itself",
    "operation.lubrication": "it is a choice, with no values in between",
    "operation.bath_volume": "the bath keeps its oil, and the heat that is stored in it",
    **dict.fromkeys(("model", "mesh", "limits", "dynamics"), "it steers the whole run"),
    "housing": "the housing and the air around it are the same throughout",
}


def possible_measures(key: str) -> tuple[q.Measure, ...]:
    return _MEASURES.get(re.sub(r"\[\d+\]", "[]", key), ())


def heading_word(key: str) -> str:
    return _HEADED[key.rpartition(".")[2]]


def in_si(value: float, measure: q.Measure) -> str:
    return f"{float(value)!r} {_SI[measure.unit]}".strip()


def _parts(*names: Any) -> list[str]:
    return [canonical(part) for name in names for whole in key_parts(str(name)) for part in key_parts(whole)]


def _dotted(parts: list[str]) -> str:
    key = re.sub(r"\.0*([0-9]+)(?=\.|$)", r"[\1]", ".".join(parts))
    return {f"{LOAD}[0]": LOAD_PARTS[0], f"{LOAD}[1]": LOAD_PARTS[1]}.get(key, key)


def _leaves(value: Any, path: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each value with the keys that lead to it. A table that names a file is one value."""
    if isinstance(value, Mapping) and not (path and (not value or set(map(canonical, value)) & set(FILE_KEYS))):
        for name, each in value.items():
            yield from _leaves(each, (*path, name))
    elif isinstance(value, list) and value and all(isinstance(each, Mapping) for each in value) and _are_recesses(path):
        for index, each in enumerate(value):
            yield from _leaves(each, (*path, index)) if each else ()
    else:
        yield path, value


def _are_recesses(path: tuple[Any, ...]) -> bool:
    return _parts(*path) == ["recesses"]


def transient_of(document: Mapping[str, Any]) -> Any:
    return next((each for name, each in document.items() if canonical(name) == "transient"), None)


def with_overrides(document: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """As `overridden`, but a key of [transient] meets its namesake, whether either is quoted or nested."""
    result = overridden(document, {})
    for key, value in overrides.items():
        first, *parts = _parts(key)
        if first == "transient" and parts:
            key = f'transient."{_dotted(parts)}"' if possible_measures(_dotted(parts)) else key
            for path, old in _leaves(transient_of(result) or {}):
                own = _parts(*path)
                if path and _dotted(own) == _dotted(parts[: len(own)]):
                    whole, rest = ".".join(["transient", *(f'"{each}"' for each in path)]), parts[len(own) :]
                    if rest and rest[0] in FILE_KEYS and isinstance(old, str):
                        result = overridden(result, {whole: {"file": old}})
                    key = ".".join([whole, *rest])
        result = overridden(result, {key: value})
    return result


def sorted_keys(root: Table, known: Keys) -> tuple[Table, dict[str, Any]]:
    """[transient] with its plain keys, and what it gives for each input. `known` are the keys of the case's kind."""
    raw = root.raw("transient")
    given: dict[str, Any] = {}
    table = root.nested("transient", {} if isinstance(raw, Mapping) else raw, dict.fromkeys(PLAIN_KEYS))
    for path, value in _leaves(raw) if isinstance(raw, Mapping) else ():
        key = _dotted(_parts(*path))
        for name, each in _by_parts(value) if key == LOAD else [(key, value)]:
            if name in given:
                table.refuse(name, "it is given twice, in two spellings. Keep one.")
            elif name in PLAIN_KEYS or possible_measures(name):
                given[name] = each
            elif value != {}:
                table.refuse(name, _why_not(name, known))
    if LOAD in given and (part := next((each for each in LOAD_PARTS if each in given), None)):
        table.refuse(part, f"transient.{LOAD} gives the load already. Keep its size, or its parts.")
    plain = {key: given.pop(key) for key in PLAIN_KEYS if key in given}
    return Table(plain, table.keys, root.findings, table.path), given


def _by_parts(rows: Any) -> list[tuple[str, Any]]:
    """A journal's load may come as rows of a time and both its parts."""
    if isinstance(rows, list) and rows and all(isinstance(row, list) and len(row) > 1 for row in rows):
        flat = [[row[0], *row[1]] if len(row) == 2 and isinstance(row[1], list) else row for row in rows]
        if all(len(row) == 3 for row in flat):
            return [(part, [[row[0], row[place]] for row in flat]) for place, part in enumerate(LOAD_PARTS, 1)]
    return [(LOAD, rows)]


def _why_not(key: str, known: Keys) -> str:
    first, *rest = key_parts(key)
    operation = known.get("operation") or {}
    inputs = [name for name in operation if f"operation.{name}" in _MEASURES]
    if first == "operation" and rest and rest[0] not in operation:
        hint = cure("operation", rest[0], False, dict.fromkeys(inputs), {"operation": dict.fromkeys(inputs)})
        return f"unknown key. {hint}"
    if first == "operation" and (not rest or rest[0] in inputs):
        return f"unknown key. Give an input a list of pairs, or a table with {', '.join(FILE_KEYS)}."
    if first == "recesses" and (not rest or not rest[0].isdigit()):
        return 'it names no recess. Count them from 0, as in "recesses[0].feed.flow".'
    if first == "recesses" and rest[-1] in ("flow", "pressure", "feed"):
        return f'unknown key. Write "recesses[{rest[0]}].feed.flow" or "recesses[{rest[0]}].feed.pressure".'
    if first in known and rest:
        why = _FIXED.get(key) or _FIXED.get(first, "the bearing is built once, and keeps its heat from step to step")
        return f"it cannot change in time, as {why}. {_ONLY}"
    if name := meant(key, PLAIN_KEYS):
        return f"unknown key. Did you mean {name}?"
    if name := meant(key_parts(key)[-1], inputs):
        return f'unknown key. Did you mean "operation.{name}"?'
    return f'unknown key. Choose from: {", ".join(PLAIN_KEYS)}, and dotted keys such as "{SPEED}".'
