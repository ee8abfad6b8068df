"""The laws of viscosity, their fit to points, and the scales that datasheets use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array

CST = 1e-6
AT_40, AT_100 = 313.15, 373.15
WATER_LAW = "Pátek"
_THICKEST, _THINNEST = 20.0, -30.0  # bounds on ln μ that keep a wild iterate finite
# ASTM D2270, Table X2.1. From each viscosity at 100 °C on: the quadratics in it that give the viscosity
# at 40 °C of an oil of index 0, and of one of index 100. All are in cSt.
_INDEX_OILS = (
    (0.0, (1.14673, 1.7576, -0.109), (0.84155, 1.5521, -0.077)),
    (3.8, (3.38095, -15.4952, 33.196), (0.78571, 1.7929, -0.183)),
    (4.4, (2.5, -7.2143, 13.812), (0.82143, 1.5679, 0.119)),
    (5.0, (0.101, 16.635, -45.469), (0.04985, 9.1613, -18.557)),
    (6.4, (3.35714, -23.5643, 78.466), (0.22619, 7.7369, -16.656)),
    (7.0, (0.01191, 21.475, -72.87), (0.79762, -0.7321, 14.61)),
    (7.7, (0.41858, 16.1558, -56.04), (0.05794, 10.5156, -28.24)),
    (9.0, (0.88779, 7.5527, -16.6), (0.26665, 6.7015, -10.81)),
    (12.0, (0.7672, 10.7972, -38.18), (0.20073, 8.4658, -22.49)),
    (15.0, (0.97305, 5.3135, -2.2), (0.28889, 5.9741, -4.93)),
    (18.0, (0.97256, 5.25, -0.98), (0.24504, 7.416, -16.73)),
    (22.0, (0.91413, 7.4759, -21.82), (0.20323, 9.1267, -34.23)),
    (28.0, (0.87031, 9.7157, -50.77), (0.18411, 10.1015, -46.75)),
    (40.0, (0.84703, 12.6752, -133.31), (0.17029, 11.4866, -80.62)),
    (55.0, (0.85921, 11.1009, -83.19), (0.1713, 11.368, -76.94)),
    (70.0, (0.83531, 14.6731, -216.246), (0.16841, 11.8493, -96.947)),
)


@dataclass(frozen=True)
class Exponential:
    """ln μ = a + b·T"""

    a: float
    b: float = 0.0

    def __call__(self, temperature: Array) -> Array:
        return _bounded_exp(self.a + self.b * temperature)


@dataclass(frozen=True)
class Walther:
    """ln ln Z = a + b·ln T, the law of ASTM D341. Above 2 cSt, Z is ν/cSt + 0.7."""

    a: float
    b: float
    density: float

    def __call__(self, temperature: Array) -> Array:
        inner = _bounded_exp(self.a + self.b * np.log(np.maximum(temperature, 1.0)))
        z = _bounded_exp(inner) - 0.7
        return np.asarray((z - _bounded_exp(-0.7487 + z * (-3.295 + z * (0.6119 - 0.3193 * z)))) * CST * self.density)


@dataclass(frozen=True)
class Vogel:
    """ln μ = a + b/(T − c)"""

    a: float
    b: float
    c: float

    def __call__(self, temperature: Array) -> Array:
        return _bounded_exp(self.a + self.b / np.maximum(temperature - self.c, 1.0))


@dataclass(frozen=True)
class Scaled:
    law: Callable[[Array], Array]
    factor: float

    def __call__(self, temperature: Array) -> Array:
        return self.factor * self.law(temperature)


def water(temperature: Array) -> Array:
    """At one atmosphere, from −20 to 110 °C: the fit of Pátek and others (2009), which IAPWS gives in SR6-08.

    The constants are second-hand. From 0 to 100 °C they meet IAPWS's full formulation within 0.01 %.
    """
    t = np.maximum(temperature, 240.0) / 300
    return np.asarray(1e-6 * (280.68 * t**-1.9 + 511.45 * t**-7.7 + 61.131 * t**-19.6 + 0.45903 * t**-40.0))


def _bounded_exp(exponent: Array) -> Array:
    return np.asarray(np.exp(np.clip(exponent, _THINNEST, _THICKEST)))


def fit(law: str, temperature: Array, mu: Array, density: float) -> Callable[[Array], Array]:
    """The law through the points, by least squares if there are more than it needs."""
    log_mu = np.log(mu)
    if law == "exponential":
        b, a = np.polyfit(temperature, log_mu, 1)
        return Exponential(a, b)
    if (np.diff(mu) >= 0).any():
        raise ValueError('it must fall as the temperature rises. Check the points, or choose oil.law = "exponential"')
    if law == "walther":
        if (mu / density <= 0.21 * CST).any():
            raise ValueError('Walther\'s law holds only above 0.21 cSt. Choose oil.law = "exponential" or "vogel"')
        b, a = np.polyfit(np.log(temperature), np.log(np.log(_walther_z(mu / density / CST))), 1)
        return Walther(a, b, density)
    # T·ln μ = a·T + (b − a·c) + c·ln μ is linear in its three constants.
    terms = np.column_stack([temperature, np.ones_like(mu), log_mu])
    a, rest, c = np.linalg.lstsq(terms, temperature * log_mu)[0]
    if c > temperature[0] - 5 or rest + a * c <= 0:
        raise ValueError('no Vogel curve runs through these points. Check them, or choose oil.law = "walther"')
    return Vogel(a, rest + a * c, c)


def by_index(temperature: float, nu: float, index: float) -> tuple[float, float]:
    """The kinematic viscosities at 40 and 100 °C of an oil with one known point and a viscosity index."""

    def at_40(hot: float) -> float:
        zero, hundred = next((np.polyval(a, hot), np.polyval(b, hot)) for low, a, b in _INDEX_OILS[::-1] if hot >= low)
        return float(
            zero - index / 100 * (zero - hundred)
            if index <= 100
            else hundred / hot ** np.log10(1 + 0.00715 * (index - 100))
        )

    def known(hot: float) -> float:
        ends = np.log(np.log(_walther_z(np.array([at_40(hot), hot]))))
        return float(ends[0] + (ends[1] - ends[0]) * np.log(temperature / AT_40) / np.log(AT_100 / AT_40))

    hot = _inverse(known, float(np.log(np.log(_walther_z(np.array(nu / CST))))), 0.6, 2000.0)
    return at_40(hot) * CST, hot * CST


def from_saybolt(seconds: float, temperature: float) -> float:
    """The kinematic viscosity of a time in Saybolt universal seconds, by ASTM D2161."""
    if not 32 <= seconds <= 1e6:
        raise ValueError("Saybolt's scale starts at 32 seconds, and is read up to a million")

    def at_100_fahrenheit(nu: float) -> float:
        return 4.6324 * nu + 1e5 * (1 + 0.03264 * nu) / (3930.2 + 262.7 * nu + 23.97 * nu**2 + 1.646 * nu**3)

    return CST * _inverse(at_100_fahrenheit, seconds / (1 + 0.000061 * (1.8 * temperature - 559.67)), 1.0, 1e6)


def _walther_z(nu: Array) -> Array:
    return np.asarray(nu + 0.7 + np.exp(-1.47 - 1.84 * nu - 0.51 * nu**2))


def _inverse(rising: Callable[[float], float], value: float, low: float, high: float) -> float:
    from scipy.optimize import brentq  # it is slow to import

    if not rising(low) <= value <= rising(high):
        raise ValueError("it lies outside the range of the standard's scale")
    return float(brentq(lambda x: rising(x) - value, low, high, rtol=1e-14))


@dataclass(frozen=True)
class Constant:
    """Of an oil whose temperature need not be known."""

    viscosity: float

    def __call__(self, temperature: Array) -> Array:
        return np.full(np.shape(temperature), self.viscosity)
