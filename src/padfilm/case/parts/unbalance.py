"""Reads an unbalance: a mass times its radius, which is often quoted as something else."""

import math
import re
from dataclasses import replace

from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import KG, M
from padfilm.case.units.systems import amount

UNBALANCE = q.Measure("a mass times its radius", KG * M, "50 kg*mm", (1e-9, 1e3), zero=True)
_GRAVITY = 9.80665
_USUAL = 0.05  # kg·m, for an example
_GRADE = re.compile(r"(?i)\s*(?:ISO.*)?G\s*\d.*")
_OF_A_GRADE = "a balance grade G allows the rotor's mass × G ÷ its speed in rad/s"
_SMALL_WEIGHTS = re.compile(r"(?<![A-Za-z])(oz|g)f")  # forces that the list of units lacks
_ALSO_MASSES = {"gm": "grams", "mg": "milligrams"}


def read_unbalance(table: Table, speed: float) -> float:
    """`speed` serves to tell what a force would amount to."""
    if "unbalance" not in table:
        return 0.0
    raw = table.raw("unbalance")
    if isinstance(raw, str) and (why := _mistaken(raw, speed)):
        table.refuse("unbalance", f'{shown(raw)} is refused: {why}. Give {UNBALANCE.name}, such as "{example()}".')
        return math.nan
    # Balancing machines write gm for a gram.
    spelt = re.sub(r"(?i)(?<![a-z])gms?(?![a-z])", "g", raw) if isinstance(raw, str) else raw
    return table.measured("unbalance", spelt, replace(UNBALANCE, example=example()))[0]


def example() -> str:
    return _typed(_USUAL, 2)


def _typed(unbalance: float, digits: int = 5) -> str:
    """In the case's units, and in letters that any keyboard has."""
    return amount(unbalance, "unbalance", digits).replace("·", "*")


def _mistaken(text: str, speed: float) -> str:
    """What it may mean, if it is no plain mass times a length."""
    if _GRADE.fullmatch(text[:100]):
        return _OF_A_GRADE
    try:
        number, unit = q.split(text)
    except ValueError:
        return ""
    if mass := _ALSO_MASSES.get(unit.lower()):
        return f"it may mean {number:g} g*m, or {number:g} {mass} at a radius that is not given"
    if not number or _size(number, unit, UNBALANCE):
        return ""
    weighed = _size(number, _SMALL_WEIGHTS.sub(r"\1", unit), UNBALANCE)
    if moment := weighed * _GRAVITY if weighed else _size(number, unit, q.TORQUE):
        return (
            f'it may be a weight times its radius, which is "{_typed(moment / _GRAVITY)}", '
            "or a moment, which is no unbalance"
        )
    if _size(number, unit, q.MASS):
        return "it is a mass, and its radius is not given"
    if force := _size(number, unit, q.FORCE):
        turning = f', which is "{_typed(force / speed**2)}"' if speed > 0 else ""
        return (
            f"it may be the force that turns with the shaft at this speed{turning}, "
            f"or the weight of {amount(force / _GRAVITY, 'mass', 4)} at a radius that is not given"
        )
    if _size(number, unit, q.LENGTH):
        return "it may be the offset of the rotor's centre of mass, or the radius of a weight, and neither has its mass"
    return _OF_A_GRADE if _size(number, unit, q.SLIDING_SPEED) else ""


def _size(number: float, unit: str, measure: q.Measure) -> float | None:
    try:
        return q.convert(abs(number), unit, measure)[0]
    except ValueError:
        return None
