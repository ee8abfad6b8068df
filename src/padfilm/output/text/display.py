"""The units in which figures are stored and shown."""

import math
from dataclasses import dataclass
from typing import TypeVar

from padfilm.arrays import Array
from padfilm.case.units import symbols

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
        if scale := symbols.scale(plain):
            return Shown(name, *scale)
        size = symbols.readings(plain)[0].factor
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


def supported(value: float, error: float, finest: int | None = None) -> tuple[str, str]:
    """A value and its ± error, both ending at the error's first digit.

    The value has at most four digits, or else ends at the decimal place `finest`.
    """
    if value == 0 and finest is None:
        return "0", f"± {digits(error, 1)}" if error else ""
    place = math.floor(math.log10(abs(value))) - 3 if finest is None else finest
    # An error below a tenth of the last digit tells nothing more.
    visible = error > 10.0 ** (place - 1)
    if visible:
        place = max(place, math.floor(math.log10(error / 0.9)))

    def written(number: float) -> str:
        rounded = round(number, -place) + 0.0
        if -9 < place < 6 or rounded == 0:
            return f"{rounded:.{max(-place, 0)}f}"
        return f"{rounded:.{max(math.floor(math.log10(abs(rounded))) - place, 0)}e}"

    return written(value), f"± {written(math.ceil(error / 10.0**place) * 10.0**place)}" if visible else ""
