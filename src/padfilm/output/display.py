"""The units in which figures are stored and shown."""

import math
from dataclasses import dataclass
from typing import TypeVar

from padfilm.arrays import Array
from padfilm.case import units

Value = TypeVar("Value", float, Array)

# For each measure: as stored, as shown under units = "SI", and as shown under units = "US".
_UNITS = {
    "temperature": ("K", "°C", "°F"),
    "length": ("m", "mm", "in"),
    "film": ("m", "µm", "mil"),
    "speed": ("m/s", "m/s", "in/s"),
    "pressure": ("Pa", "MPa", "psi"),
    "viscosity": ("Pa*s", "mPa·s", "µreyn"),
    "flux": ("W/m^2", "kW/m²", "Btu/(s·in²)"),
    "force": ("N", "kN", "lbf"),
    "power": ("W", "W", "Btu/s"),
    "flow": ("m^3/s", "L/min", "gal/min"),
    "stiffness": ("N/m", "kN/µm", "lbf/µin"),
    "damping": ("N*s/m", "kN·s/mm", "lbf·s/mil"),
    "share": ("1", "%", "%"),
    "number": ("1", "", ""),
}
_PER_WIDTH = {"force": "N/m", "power": "W/m", "flow": "m^2/s", "stiffness": "N/m^2", "damping": "N*s/m^2"}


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
        if not name:
            return Shown(name)
        plain = units.normalise(name)
        if scale := units.scale(plain):
            return Shown(name, *scale)
        size = units.readings(plain)[0].factor
        if self.per_width and measure in _PER_WIDTH:
            width, metres = ("m", 1.0) if self.system == "SI" else ("in", 0.0254)
            return Shown(f"{name} per {width}" if "/" in name else f"{name}/{width}", size / metres)
        return Shown(name, size)


def digits(value: float, count: int = 4) -> str:
    """A number to so many significant digits, without an exponent where it is of an everyday size."""
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    return f"{value:.{max(count - 1 - magnitude, 0)}f}" if -5 < magnitude < 7 else f"{value:.{count - 1}e}"
