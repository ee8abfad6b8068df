"""Bounds on results: a case's [limits], and the same forms as a search's goals."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from padfilm.case.document import canonical, flattened
from padfilm.case.spelling import suggestion
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.case.units import symbols
from padfilm.case.units.systems import Display

OWN = "the case"  # the source of a user's limit
_SIGN = r"([<>]=?|=[<>=]?|[≤≥])"
_WORDS = {"above": ">", "over": ">", "at least": ">", "below": "<", "under": "<", "at most": "<"}
_NOUNS = {"film": "length", "rise": "temperature difference", "rotation": "shaft speed", "flux": "heat flux"}
_FACES = {"pad_peak_temperature": "sleeve_peak_temperature", "sleeve_peak_temperature": "pad_peak_temperature"}
_FORM = 'Write a bound like "> 20 um" or "< 110 degC", a list of one of each, or "none".'


@dataclass(frozen=True)
class Limit:
    result: str
    above: bool  # whether the result must stay above the bound, or else below it
    bound: float
    source: str
    unit: str | None = None  # of a user's bound, as stored. It tells a force from one per width.
    typed: float | None = None  # the number in a user's bound


def read_limits(root: Table, measures: Mapping[str, str], system: str) -> dict[str, tuple[Limit, ...]]:
    """By result, of which `measures` holds all. One without limits has had its usual one dropped."""
    found: dict[str, tuple[Limit, ...]] = {}
    for name, raw in flattened(dict(root.entries("limits"))).items():
        try:
            key = result_key(name, measures)
            if key in found:
                raise ValueError("it is given twice. Keep one, or put both bounds in a list.")
            found[key] = _bounds(key, raw, measures[_generic(key)], system)
        except ValueError as reason:
            root.refuse(f"limits.{name}", str(reason))
    return found


def result_key(typed: str, known: Iterable[str]) -> str:
    """Raises ValueError with the reason. Among the `known` keys, `[]` stands for any item, and NAME any name."""
    key, known = re.sub(r"\.([0-9]+)\.", r"[\1].", canonical(typed)), list(known)
    if _generic(key) in known and "[]" not in key:
        return key
    names = [each.replace("[]", "[0]") for each in known]
    within = [each for each in names if each.partition(".")[2] == key and "[" not in each]
    hint = (
        other_face(key, names) or suggestion(key, names) or (f"Did you mean {within[0]}?" if within else listed(names))
    )
    raise ValueError(f"there is no such result. {hint}".strip())


def other_face(key: str, known: Iterable[str]) -> str:
    """'Did you mean …? ' if a pad's face is named where the bearing has a sleeve's, or the reverse."""
    return f"Did you mean {_FACES[key]}? " if key in _FACES and _FACES[key] in known else ""


def listed(keys: Iterable[str]) -> str:
    plain = ", ".join(key for key in keys if "." not in key)
    return f"Choose from: {plain}; or one within a table, as `padfilm run --json` shows them."


def comparison(text: str) -> tuple[str, str, str]:
    """What stands before a sign, the sign as =, < or >, and what follows. The sign is empty unless there is one."""
    parts = re.split(_SIGN, text)
    if len(parts) != 3:
        return text, "", ""
    sign = {"≤": "<", "≥": ">"}.get(parts[1]) or parts[1].strip("=") or "="
    return parts[0].strip(), sign, parts[2].strip("\"' ")


def either_width(*systems: str) -> list[Display]:
    """For a whole bearing and per width, before it is known which the result is."""
    return [Display(system, per_width) for system in systems for per_width in (False, True)]


def in_stored(typed: str, measure: str, displays: Sequence[Display]) -> tuple[float, str]:
    """An amount in the stored unit of whichever display fits it. Raises ValueError with the reason."""
    units = list(dict.fromkeys(each.stored(measure) for each in displays))
    known = [symbols.ONE if each == "1" else symbols.readings(each)[0] for each in units]
    try:
        value, fit = q.parse(typed, *(q.Measure("", each, "", zero=True, negative=True) for each in known))
    except ValueError as reason:
        names = " or ".join(dict.fromkeys(each[measure].name for each in displays))
        wanted = "as a plain number" if units == ["1"] else f"in a unit like {names}"
        noun = _NOUNS.get(measure, measure) + " per width" * (units[0] != Display("SI", False).stored(measure))
        needed = f"{'an' if noun[0] == 'a' else 'a'} {noun} is needed"
        why = needed if isinstance(reason, q.WrongDimension) else reason
        raise ValueError(f"{shown(typed)} is refused: {why}. Give it {wanted}.") from None
    return value / fit.unit.factor, units[known.index(fit.unit)]


def _generic(key: str) -> str:
    return re.sub(r"(?<=^heat\.boundaries\.).+", "NAME", re.sub(r"\[[0-9]{1,6}\]", "[]", key))


def _bounds(key: str, raw: object, measure: str, system: str) -> tuple[Limit, ...]:
    if canonical(raw) == "none" and raw is not None:
        return ()
    limits = tuple(_bound(key, each, measure, system) for each in (raw if isinstance(raw, list) else [raw]))
    ends = {each.above: each.bound for each in limits}
    if not limits or len(ends) < len(limits):
        raise ValueError(f"{shown(raw)} is refused. {_FORM}")
    if ends.get(True, -math.inf) >= ends.get(False, math.inf):
        raise ValueError(f"no value can meet both of {shown(raw)}. Check the signs.")
    return limits


def _bound(key: str, raw: object, measure: str, system: str) -> Limit:
    text = re.sub(rf"(?i)^\s*({'|'.join(_WORDS)})\b", lambda word: _WORDS[word[1].lower()], str(raw)[:200])
    before, sign, typed = comparison(text)
    if not sign and re.match(r"\s*[-+.0-9]", text):
        raise ValueError(f'{shown(raw)} may be the least or the most. Write "> {text}" or "< {text}".')
    if before or sign not in ("<", ">"):
        raise ValueError(f"{shown(raw)} is refused. {_FORM}")
    displays = either_width(system)
    bound, unit = (0.0, None) if typed == "0" and measure != "temperature" else in_stored(typed, measure, displays)
    return Limit(key, sign == ">", bound, OWN, unit, q.split(typed)[0])
