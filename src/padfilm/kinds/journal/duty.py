"""What the machine asks of a journal: its load, the slope of its shaft, and the mass of its rotor."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.keys import keys
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.kinds import pads

_DOWN = 1.5 * math.pi
_GRAVITY = 9.80665
_SIGNED = q.FORCE.either_way.or_zero
_PARTS = 'its x and y parts, such as ["884 N", "-2670 N"]'


@dataclass(frozen=True)
class Duty:
    load: float  # its size
    direction: float  # toward which it pushes the shaft
    tilt: tuple[float, float]  # the shaft's, about x and y
    aimed_by: str | None  # the key that gives the direction, if one does
    mass: float = 0.0  # of the rigid rotor that it carries

    @property
    def force(self) -> Array:
        return self.load * np.array([math.cos(self.direction), math.sin(self.direction)])

    @property
    def slope(self) -> float:
        return math.hypot(*self.tilt)


def read_duty(operation: Table, dynamics: Table) -> Duty:
    if isinstance(operation.raw("load"), list | Mapping):
        load, direction = _from_parts(operation)
        aimed_by = "load" if load else None
    else:
        load, direction = _from_size(operation)
        aimed_by = "load_direction" if "load_direction" in operation else None
    mass = dynamics.quantity("mass", q.MASS.or_zero, load / _GRAVITY)
    return Duty(load, direction, pads.read_tilt(operation, direction), aimed_by, mass)


def _from_size(operation: Table) -> tuple[float, float]:
    load = operation.quantity("load", _SIGNED, 0.0 if operation.findings.in_orbit else None)
    direction = operation.quantity("load_direction", q.DIRECTION, _DOWN)
    if load < 0 and "load_direction" not in operation:
        operation.refuse(
            "load",
            f"{shown(operation.raw('load'))} may mean down, along −y, or up, against the usual direction. "
            f'Give its size with operation.load_direction: "270 deg" is down and the default, and "90 deg" is up. '
            f"Or give {_PARTS}.",
        )
    return abs(load), direction + math.pi * (load < 0)


def _from_parts(operation: Table) -> tuple[float, float]:
    raw = operation.raw("load")
    if "load_direction" in operation:
        operation.refuse("load_direction", "the parts of operation.load already give it. Keep one of the two.")
    if isinstance(raw, Mapping) and raw:
        parts = operation.nested("load", raw, keys("x y"))
        x, y = (parts.quantity(axis, _SIGNED, 0.0) for axis in "xy")
    elif len(raw) == 2:
        x, y = operation.quantities("load", _SIGNED, 2)
    else:
        operation.refuse(
            "load", f"{shown(raw)} is refused. Give one force, or {_PARTS}. Several loads go under [sweep]."
        )
        return math.nan, math.nan
    return math.hypot(x, y), math.atan2(y, x) % math.tau if x or y else _DOWN
