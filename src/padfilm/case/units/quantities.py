"""A number with its unit, read into SI. What could mean two things is refused."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from padfilm.case.units import symbols
from padfilm.case.units.symbols import KG, ONE, PA, RAD, J, K, M, N, S, Unit, W

_LONGEST = 100  # characters
_EXTREME = 1e30  # beyond this, or below its inverse, products leave the range of a float


class WrongDimension(ValueError):
    """A known unit, but of another quantity."""


@dataclass(frozen=True)
class Measure:
    """What a key holds."""

    name: str
    unit: Unit
    example: str
    usual: tuple[float, float] = (0.0, math.inf)  # sizes outside draw a warning
    zero: bool = False  # may it be zero?
    negative: bool = False

    @property
    def or_zero(self) -> "Measure":
        return replace(self, zero=True)

    @property
    def either_way(self) -> "Measure":
        return replace(self, negative=True)


LENGTH = Measure("a length", M, "80 mm", (1e-5, 20))
FILM = Measure("a length", M, "30 um", (5e-7, 5e-3))
ANGLE = Measure("an angle", RAD, "50 deg", (0.005, math.tau))
SHARE = Measure("a share", ONE, "60 %", zero=True)
TEMPERATURE = Measure("a temperature", K, "45 degC", (210, 900))
TIME = Measure("a time", S, "90 s", (0, 1e7))
SLIDING_SPEED = Measure("a sliding speed", M / S, "15 m/s", (0.01, 250))
SHAFT_SPEED = Measure("a shaft speed", RAD / S, "3000 rpm", (0.5, 5e4))
MASS = Measure("a mass", KG, "500 kg", (0.01, 2e7))
FORCE = Measure("a force", N, "50 kN", (0.5, 2e8))
LINE_LOAD = Measure("a force per width", N / M, "280 kN/m", (10, 1e8))
TORQUE = Measure("a torque", N * M, "8 N*m", (1e-4, 1e7))
PRESSURE = Measure("a pressure", PA, "3.5 MPa", (1e3, 2e8), zero=True)
DYNAMIC = Measure("a dynamic viscosity", PA * S, "40 mPa*s", (5e-6, 100))
KINEMATIC = Measure("a kinematic viscosity", M**2 / S, "46 cSt", (1e-7, 0.1))
DENSITY = Measure("a density", KG / M**3, "860 kg/m^3", (1, 25e3))
SPECIFIC_HEAT = Measure("a specific heat", J / KG / K, "2000 J/(kg*K)", (100, 15e3))
CONDUCTIVITY = Measure("a conductivity", W / M / K, "50 W/(m*K)", (0.01, 2500))
OIL_CONDUCTIVITY = replace(CONDUCTIVITY, example="0.13 W/(m*K)")
FLOW = Measure("a flow", M**3 / S, "30 L/min", (1e-7, 1))
LINE_FLOW = Measure("a flow per width", M**2 / S, "30 L/min/m", (1e-6, 1))
POWER = Measure("a power", W, "2 kW", (0.1, 1e8), zero=True)
LINE_POWER = Measure("a power per width", W / M, "2 kW/m", (0.1, 1e8), zero=True)
AREA = Measure("an area", M**2, "0.2 m^2", (1e-4, 1e3))
HEAT_TRANSFER = Measure("a heat-transfer coefficient", W / M**2 / K, "500 W/(m^2*K)", (0.5, 1e6), zero=True)
STIFFNESS = Measure("a stiffness", N / M, "2 kN/um", (1e5, 1e12))
FREQUENCY = Measure("a frequency", RAD / S, "50 Hz", (0.01, 1e6), zero=True)
DIRECTION = Measure("an angle", RAD, "270 deg", (0, math.tau), zero=True, negative=True)
TILT = Measure("an angle", RAD, "0.1 mrad", (0, 0.01), zero=True, negative=True)
MODULUS = Measure("a modulus", PA, "210 GPa", (1e6, 1.3e12))
POISSON = Measure("a number", ONE, "0.3", zero=True)
EXPANSION = Measure("a thermal expansion", ONE / K, "12e-6 1/K", (1e-7, 5e-4), zero=True, negative=True)
BED = Measure("a stiffness per area", N / M**3, "20 N/mm^3", (1e8, 1e14))
HEAT_FLUX = Measure("a heat flux", W / M**2, "10 kW/m^2", (0, 1e8), zero=True, negative=True)
CONVECTION = Measure("a convection coefficient ρcu", W / M**2 / K, "1.2e6 W/(m^2*K)", zero=True)
HEATING = Measure("a power per volume", W / M**3, "1e10 W/m^3", zero=True, negative=True)

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?: (?:(?P<whole>\d+)[ -])? (?P<over>\d+)/(?P<under>\d+)
      | (?P<digits>\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)? | [\d.,]*\d\.?)
        (?: [eE](?P<exponent>[-+]?\d{1,3}) | \ ?[x*]\ ?10\ ?(?:\^|\*\*)(?P<power>[-+]?\d{1,3}) )? )
    (?![\d.,])\ ?(?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)


def split(text: str, decimal_comma: bool = False) -> tuple[float, str]:
    """The number that a text begins with, and the unit after it. Raises ValueError with the reason."""
    if len(text) > _LONGEST:
        raise ValueError(f"it is longer than {_LONGEST} characters")
    found = _NUMBER.fullmatch(symbols.normalise(text))
    if found is None:
        raise ValueError("it does not begin with a finite number")
    if found["digits"]:
        value = float(f"{_plain(found['digits'], decimal_comma)}e{found['exponent'] or found['power'] or 0}")
    elif not 0 < int(found["over"]) < int(found["under"]):
        raise ValueError("its fraction is not a proper one")
    else:
        value = int(found["whole"] or 0) + int(found["over"]) / int(found["under"])
    return (-value if found["sign"] == "-" else value), found["unit"]


def _plain(digits: str, decimal_comma: bool) -> str:
    """Digits without separators of thousands, and with a decimal point."""
    spaced = re.sub("[ '’]", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not decimal_comma:
        raise ValueError(f"{digits} may mean {digits.replace(',', '')} or {digits.replace(',', '.')}")
    if re.fullmatch(r"\d*[.,]?\d*", spaced):
        return spaced.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{point}]\d+)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise ValueError(f"{digits} is not a number")


def convert(number: float, unit: str, *measures: Measure) -> tuple[float, Measure]:
    """The SI value, and which of the measures the unit fits. Raises ValueError with the reason."""
    if not unit and all(measure.unit != ONE for measure in measures):
        raise ValueError("it has no unit")
    if measures[0].unit == K:
        scale = symbols.scale(unit)
        if scale is None:
            raise ValueError(f"{unit!r} is not a temperature scale")
        return _checked(number * scale[0] + scale[1], measures[0]), measures[0]
    readings = symbols.readings(unit) if unit else (ONE,)
    fits = [
        (each.factor, measure) for each in readings for measure in measures if each.dimension == measure.unit.dimension
    ]
    if not fits:
        raise WrongDimension(f"{unit!r} is not a unit of that")
    factor, measure = fits[0]
    if not all(math.isclose(other, factor, rel_tol=1e-12) for other, _ in fits):
        raise ValueError(f"{unit!r} may mean more than one unit: mind the capitals and the brackets")
    return _checked(number * factor, measure), measure


@lru_cache(4096)
def parse(text: str, *measures: Measure) -> tuple[float, Measure]:
    return convert(*split(text), *measures)


def _checked(value: float, measure: Measure) -> float:
    if measure.unit == K and value <= 0:
        raise ValueError("it is not above absolute zero")
    if value == 0 and measure.negative and not measure.zero:
        raise ValueError("it must not be zero")
    if (value < 0 and not measure.negative) or (value == 0 and not measure.zero):
        raise ValueError("it must not be negative" if measure.zero else "it must be above zero")
    if value != 0 and not 1 / _EXTREME < abs(value) < _EXTREME:
        raise ValueError("its size is out of all range")
    return value
