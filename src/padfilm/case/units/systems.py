"""The units in which figures are stored and shown, and amounts are told in messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units import symbols

Value = TypeVar("Value", float, Array)

# For each measure: as stored, as shown under units = "SI", and as shown under units = "US".
_UNITS = {
    "temperature": ("K", "°C", "°F"),
    "rise": ("K", "K", "°F"),
    "length": ("m", "mm", "in"),
    "film": ("m", "µm", "mil"),
    "speed": ("m/s", "m/s", "in/s"),
    "pressure": ("Pa", "MPa", "psi"),
    "viscosity": ("Pa*s", "mPa·s", "µreyn"),
    "density": ("kg/m^3", "kg/m³", "lb/ft³"),
    "specific heat": ("J/(kg*K)", "J/(kg·K)", "Btu/(lb·°F)"),
    "conductivity": ("W/(m*K)", "W/(m·K)", "Btu/(h·ft·°F)"),
    "flux": ("W/m^2", "kW/m²", "Btu/(s·in²)"),
    "mass": ("kg", "kg", "lbm"),
    "unbalance": ("kg*m", "kg·mm", "oz·in"),
    "force": ("N", "kN", "lbf"),
    "power": ("W", "W", "hp"),
    "flow": ("m^3/s", "L/min", "gal/min"),
    "stiffness": ("N/m", "kN/µm", "lbf/µin"),
    "damping": ("N*s/m", "kN·s/mm", "lbf·s/mil"),
    "moment": ("N*m", "N·m", "lbf·in"),
    "angle": ("rad", "deg", "deg"),
    "frequency": ("Hz", "Hz", "Hz"),
    "rotation": ("rad/s", "rpm", "rpm"),
    "angular stiffness": ("N*m/rad", "kN·m/mrad", "lbf·in/µrad"),
    "angular damping": ("N*m*s/rad", "N·m·s/mrad", "lbf·in·s/mrad"),
    "share": ("1", "%", "%"),
    "number": ("1", "", ""),
}
_PER_WIDTH = {"force": "N/m", "power": "W/m", "flow": "m^2/s", "stiffness": "N/m^2", "damping": "N*s/m^2"}
_OF_INPUTS = ("temperature", "rotation", "speed", "force", "flow", "pressure", "power", "angle", "film", "moment")


@dataclass(frozen=True)
class Shown:
    """A unit for display."""

    name: str
    size: float = 1.0
    zero: float = 0.0

    def __call__(self, value: Value) -> Value:
        return (value - self.zero) / self.size

    def label(self, quantity: str) -> str:
        return f"{quantity} ({self.name})" if self.name else quantity


@dataclass(frozen=True)
class Display:
    system: str
    per_width: bool

    def stored(self, measure: str) -> str:
        return _PER_WIDTH[measure] if self.per_width and measure in _PER_WIDTH else _UNITS[measure][0]

    def __getitem__(self, measure: str) -> Shown:
        name = _UNITS[measure][1 if self.system == "SI" else 2]
        if name in ("", "Hz"):
            return Shown(name)
        plain = symbols.normalise(name)
        if measure == "temperature" and (scale := symbols.scale(plain)):
            return Shown(name, *scale)
        readings, stored = symbols.readings(plain), symbols.readings(_UNITS[measure][0].replace("1", "%"))
        size = next(each.factor for each in readings if any(each.dimension == own.dimension for own in stored))
        if self.per_width and measure in _PER_WIDTH:
            width, metres = ("m", 1.0) if self.system == "SI" else ("in", 0.0254)
            return Shown(f"{name} per {width}" if "/" in name else f"{name}/{width}", size / metres)
        return Shown(name, size)


def display_of_unit(system: str, unit: symbols.Unit) -> tuple[Display, str]:
    """How an input in such a unit is shown, and as which measure."""
    for display in (Display(system, False), Display(system, True)):
        for measure in _OF_INPUTS:
            if any(each.dimension == unit.dimension for each in symbols.readings(display.stored(measure))):
                return display, measure
    return Display(system, False), "number"


_system: ContextVar[str] = ContextVar("system", default="SI")


@contextmanager
def speaking(system: str) -> Iterator[None]:
    """Let messages tell their amounts in a case's units. They arise at every depth, and no equation needs them."""
    token = _system.set(system)
    try:
        yield
    finally:
        _system.reset(token)


def amount(value: float, measure: str, digits: int = 2, per_width: bool = False) -> str:
    """An SI value with its unit, for a message. Whole units are never rounded away, and temperatures end at them."""
    unit = Display(_system.get(), per_width)[measure]
    shown = unit(float(value))
    whole = measure == "temperature" or abs(shown) >= 10**digits
    number = f"{shown:.0f}" if whole else np.format_float_positional(shown, digits, False, False, "-")
    return f"{number} {unit.name}"
