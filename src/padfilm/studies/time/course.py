"""A case with its schedule, and the case that stands for each moment."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from padfilm.bearing.pad_bearing import PadBearing
from padfilm.case.document import key_parts, overridden, same_key
from padfilm.case.files import Attachments
from padfilm.case.parts import changing
from padfilm.case.parts.changing import LOAD, LOAD_PARTS, SPEED
from padfilm.case.parts.schedule import Schedule
from padfilm.case.parts.transient import read_schedule
from padfilm.case.reading import Source, naming, open_source
from padfilm.case.table import Findings, Table
from padfilm.case.units.quantities import Measure
from padfilm.case.units.systems import speaking
from padfilm.errors import CaseError
from padfilm.kinds.protocol import Running
from padfilm.kinds.registry import KEYS, KINDS, Case, check

_NO_TABLE = (
    'transient: it is missing. Add a [transient] table with a duration, such as "5 min", and an initial_temperature '
    'or inputs that change, such as "operation.speed" = [["0 s", "500 rpm"], ["10 s", "3000 rpm"]].'
)
_NO_PADS = (
    "kind: only a bearing with pads, or a journal under a load, can be followed in time. "
    "`padfilm run` solves this case steadily."
)
_NO_SOLIDS = (
    "transient: the case has no solids to store heat, so its film is at once as warm as it will get. "
    'For a real warming, give the solids, and model.film_temperature = "resolved".'
)
_BREAKAWAY = (
    "it starts under a shaft at rest. To break the faces apart takes more pressure than to keep them so, up to the "
    "load over the recesses' own area. That is not computed: size the pump for it."
)
_NO_VOLUME = "operation.bath_volume: it is not given, so the bath stores no heat, and warms at once."
_NOTHING_LIFTS = (
    "it is zero while no feed gives oil, so nothing makes a film. Start the feed before the shaft rests, "
    "or give the faces their roughness."
)


@dataclass(frozen=True)
class Course:
    case: Case  # at the start, with the whole document, and the warnings of the schedule too
    schedule: Schedule
    steady: Mapping[str, Any]  # the document without its schedule
    attachments: Attachments

    @property
    def extremes(self) -> list[float]:
        return _extremes(self.schedule)

    def case_with(self, inputs: Mapping[str, float]) -> Case:
        """With these values, in SI, for the keys of the schedule's curves."""
        return _case_with(self.case.source, self.steady, self.attachments, self.schedule, inputs)


def open_course(source: Source, overrides: Mapping[str, Any] | None = None) -> Course:
    """Raises CaseError, also for what would be refused only at some later time."""
    name, document, attachments = open_source(source)
    with naming(name):
        document = changing.with_overrides(document, overrides or {})
        if changing.transient_of(document) is None:
            raise CaseError(_NO_TABLE)
        findings = Findings(attachments.afresh(), KEYS)
        root = Table(document, KEYS, findings)
        kind, units = root.choice("kind", list(KINDS)), root.choice("units", ("SI", "US"), "SI")
        findings.raise_errors()
        table, given = changing.sorted_keys(root, {**KEYS, **KINDS[kind].keys})
        steady = _steady(table, kind, document, given)
        findings.raise_errors()
        with speaking(units):
            schedule = read_schedule(table, given, _measures(table, name, kind, steady, given))
        for key in given:
            if any(same_key(key, each) and value not in (None, "") for each, value in (overrides or {}).items()):
                table.warn(key, f"it takes the place of the {key} that was set. Set transient.{key} instead.")
        first = _checked(name, steady, attachments, schedule)
        if schedule.housing_lag is not None and getattr(first.bearing, "housing", None) is None:
            table.warn("housing_lag", "only the housing of a journal's bending tilting pads lags, so it has no effect.")
        _on_storage(table, schedule, cast(Running, first.bearing).bearing)
        for key in _breaking_away(schedule):
            table.warn(key, _BREAKAWAY)
        warnings, files = (*first.warnings, *findings.warnings), {**first.files, **findings.files.used}
        return Course(replace(first, document=document, files=files, warnings=warnings), schedule, steady, attachments)


def _breaking_away(schedule: Schedule) -> Iterator[str]:
    """The feeds that start under a shaft at rest."""
    speed = schedule.curves.get(SPEED)
    for key, feed in schedule.curves.items():
        starts = feed.times[:-1][(feed.values[:-1] == 0) & (feed.values[1:] > 0)]
        if key != SPEED and _lifts(key) and speed and any(speed.at(time) == 0 for time in starts):
            yield key


def _on_storage(table: Table, schedule: Schedule, bearing: PadBearing) -> None:
    """Say what follows its inputs at once, though a user may think that it warms."""
    cold, bath = schedule.initial_temperature is not None, bearing.bath
    solids, stored = bool(bearing.thermal and (bearing.pad.layers or bearing.runner.layers)), bool(bath and bath.volume)
    if bearing.thermal and not solids:
        table.findings.warnings.append(_NO_SOLIDS)
    if cold and not (solids or stored):
        table.warn("initial_temperature", "nothing in this case stores heat, so it has no effect.")
    elif bearing.thermal and bath and not stored:
        table.findings.warnings.append(_NO_VOLUME)


def _steady(table: Table, kind: str, document: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """The document without its schedule, and with a place for each input."""
    steady = overridden(document, {"transient": None})
    root = Table(steady, KEYS, Findings(table.findings.files))
    load, recesses = root.table("operation").raw("load"), root.raw("recesses")
    if isinstance(recesses, Mapping):
        steady = overridden(steady, {"recesses": (recesses := [recesses])})
    count = len(recesses) if isinstance(recesses, list) else 0
    for key in keys:
        if key.startswith("recesses") and int(key_parts(key)[1]) >= count:
            have = f"only {count}, counted from 0" if count else "none"
            table.refuse(key, f"there is no such recess: the case has {have}.")
    parts = [each for each in LOAD_PARTS if each in keys]
    if parts and kind != "journal":
        table.refuse(parts[0], f"only a journal's load has parts. Give {LOAD} pairs of a time and one value.")
    if parts and isinstance(load, list) and len(load) == 2:
        return overridden(steady, {LOAD: dict(zip("xy", load, strict=True))})
    if len(parts) == 1 and load is not None and not isinstance(load, Mapping):
        table.refuse(
            parts[0],
            f"{LOAD} gives no parts, so the other part may be zero or that load. Give both parts a table, "
            f'or write {LOAD} as its x and y parts, such as ["0 kN", "-5 kN"].',
        )
    return overridden(steady, {LOAD: {}}) if parts and not isinstance(load, Mapping) else steady


def _measures(table: Table, name: str, kind: str, steady: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Measure]:
    """What the kind reads at each key, found by offering it a sample of each measure that the key may hold."""
    samples = {key: changing.possible_measures(key)[0].example for key in keys}
    findings = _offered(table, kind, overridden(steady, samples))
    if others := {key: changing.possible_measures(key)[-1].example for key in keys if key not in findings.quantities}:
        samples |= others
        findings = _offered(table, kind, overridden(steady, samples))
    if unread := [key for key in keys if key not in findings.quantities or key in findings.ignored]:
        # The case's own faults come first, as one of them may be why a key was not reached.
        check(name, overridden(steady, samples), table.findings.files, in_time=True)
        for key in unread:
            table.refuse(key, f"{findings.ignored.get(key, 'this case does not use it.')} Remove its table.")
    return {key: findings.quantities[key].measure for key in keys if key not in unread}


def _offered(table: Table, kind: str, document: Mapping[str, Any]) -> Findings:
    findings = Findings(table.findings.files.afresh(), KEYS, in_time=True)
    if not isinstance(KINDS[kind].read(Table(document, KEYS, findings)), Running):
        raise CaseError(_NO_PADS)
    return findings


def _checked(name: str, steady: Mapping[str, Any], files: Attachments, schedule: Schedule) -> Case:
    """The case at time zero, once it has passed at every time at which it might be refused."""
    cases: list[Case] = []
    for time in _extremes(schedule):
        inputs = schedule.inputs(time)
        with _at(time, schedule.curves):
            cases.append(_case_with(name, steady, files, schedule, inputs))
            if _rests_unfed(cases[-1]):
                try:  # whether it could rest without its feeds
                    bare = {key: each for key, each in inputs.items() if not key.startswith("recesses")}
                    _case_with(name, overridden(steady, {"recesses": None}), files, schedule, bare)
                except CaseError as error:
                    if f"{SPEED}:" in str(error):
                        raise CaseError(f"{SPEED}: {_NOTHING_LIFTS}") from None
        cast(Running, cases[0].bearing).run_as(cast(Running, cases[-1].bearing))  # which refuses what it cannot do
    bath = cast(Running, cases[0].bearing).bearing.bath
    if schedule.initial_temperature is None and bath and not bath.supply_flow:  # a steady start must lose its heat
        _case_with(name, steady, files, schedule, schedule.inputs(0.0), in_time=False)
    return cases[0]


def _extremes(schedule: Schedule) -> list[float]:
    """Time zero, and the first times at which each input is least, greatest and nearest to zero, also at rest."""
    times, found = np.array([0.0, *schedule.corners, schedule.duration]), {0.0}
    values = {key: np.interp(times, each.times, each.values) for key, each in schedule.curves.items()}
    for each in values.values():
        found |= set(times[[each.argmin(), each.argmax(), np.abs(each).argmin()]].tolist())
    idle = np.all([times >= 0, *(each == 0 for key, each in values.items() if _lifts(key))], axis=0)
    return sorted(found | set(times[idle][:1].tolist()))


def _lifts(key: str) -> bool:
    return key == SPEED or bool(re.fullmatch(r"recesses\[\d+\]\.feed\.(flow|pressure)", key))


def _rests_unfed(case: Case) -> bool:
    lifting = [each.value for key, each in case.quantities.items() if _lifts(key)]
    return len(lifting) > 1 and not any(lifting)


@contextmanager
def _at(time: float, keys: Iterable[str]) -> Iterator[None]:
    """Let a refusal name the key of [transient], and the time."""
    try:
        yield
    except CaseError as error:
        faults = str(error).split("\n  ")
        timed = [
            f"transient.{key}, at {time:g} s:{reason}" if key in keys else key + colon + reason
            for key, colon, reason in (each.partition(":") for each in faults)
        ]
        message = "\n  ".join(timed)
        raise CaseError(f"transient, at {time:g} s: {message}" if time and timed == faults else message) from None


def _case_with(
    name: str,
    steady: Mapping[str, Any],
    files: Attachments,
    schedule: Schedule,
    inputs: Mapping[str, float],
    in_time: bool = True,
) -> Case:
    curves, values = schedule.curves, dict(inputs)
    if values.get(SPEED) == 0:  # the sign of the zero tells which edge leads
        values[SPEED] = math.copysign(0.0, schedule.direction)
    typed = {key: changing.in_si(value, curves[key].measure) for key, value in values.items()}
    case = check(name, overridden(steady, typed), files, in_time)
    # The sizes of a table were judged as a whole.
    unusual = tuple(f'{key}: "{text}" is unusually' for key, text in typed.items())
    return replace(case, warnings=tuple(each for each in case.warnings if not each.startswith(unusual)))
