"""Oils: the laws of viscosity, their fit to datasheet points, and the ISO grades."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case import quantities as q
from padfilm.case.document import canonical
from padfilm.case.records import Oil, Viscosity
from padfilm.case.table import Table

_CST = 1e-6
_POINTS_NEEDED = {"constant": 1, "exponential": 2, "walther": 2, "vogel": 3}
_THICKEST, _THINNEST = 20.0, -30.0  # bounds on ln μ that keep a wild iterate finite


@dataclass(frozen=True)
class Grade:
    viscosity: tuple[float, float]  # at 40 and at 100 °C
    density: float
    specific_heat: float
    conductivity: float


# Typical mineral oils, as listed in ROSS 3.1.0.
GRADES = {
    "ISO VG 32": Grade((27.97e-3, 4.667e-3), 874.0, 1949.0, 0.131),
    "ISO VG 46": Grade((39.69e-3, 6.075e-3), 863.0, 1950.0, 0.15),
    "ISO VG 68": Grade((57.07e-3, 7.665e-3), 867.0, 1951.0, 0.15),
}


@dataclass(frozen=True)
class Exponential:
    """ln μ = a + b·T"""

    a: float
    b: float = 0.0

    def __call__(self, temperature: Array) -> Array:
        return _bounded_exp(self.a + self.b * temperature)


@dataclass(frozen=True)
class Walther:
    """ln ln(ν/cSt + 0.7) = a + b·ln T, the law of ASTM D341."""

    a: float
    b: float
    density: float

    def __call__(self, temperature: Array) -> Array:
        inner = _bounded_exp(self.a + self.b * np.log(np.maximum(temperature, 1.0)))
        return (_bounded_exp(inner) - 0.7) * _CST * self.density


@dataclass(frozen=True)
class Vogel:
    """ln μ = a + b/(T − c)"""

    a: float
    b: float
    c: float

    def __call__(self, temperature: Array) -> Array:
        return _bounded_exp(self.a + self.b / np.maximum(temperature - self.c, 1.0))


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
        if (mu / density <= 0.3 * _CST).any():
            raise ValueError('Walther\'s law holds only above 0.3 cSt. Choose oil.law = "exponential" or "vogel"')
        b, a = np.polyfit(np.log(temperature), np.log(np.log(mu / density / _CST + 0.7)), 1)
        return Walther(a, b, density)
    # T·ln μ = a·T + (b − a·c) + c·ln μ is linear in its three constants.
    terms = np.column_stack([temperature, np.ones_like(mu), log_mu])
    a, rest, c = np.linalg.lstsq(terms, temperature * log_mu)[0]
    if c > temperature[0] - 5 or rest + a * c <= 0:
        raise ValueError('no Vogel curve runs through these points. Check them, or choose oil.law = "walther"')
    return Vogel(a, rest + a * c, c)


def read_oil(table: Table, convects: bool, conducts: bool = True) -> Oil:
    """The oil. Properties that the model can do without still serve its warnings, if they are given."""
    grade = None
    if "grade" in table:
        # VG46, ISO 46 and 46 all name ISO VG 46.
        number = canonical(table.raw("grade")).replace("_", "").removeprefix("iso").removeprefix("vg")
        grade = GRADES.get(f"ISO VG {number}") or GRADES.get(table.choice("grade", list(GRADES)))
        grade = grade or GRADES["ISO VG 46"]  # stands in for a refused one, to spare further errors

    if grade is not None and "viscosity" in table:
        table.warn("grade", "oil.viscosity overrides its viscosity, so it gives only the properties that are left out.")

    def wanted(key: str, needed: bool) -> bool:
        return needed or grade is not None or key in table

    density = specific_heat = conductivity = None
    if wanted("density", convects):
        density = table.quantity("density", q.DENSITY, grade.density if grade else None)
    if wanted("specific_heat", convects):
        specific_heat = table.quantity("specific_heat", q.SPECIFIC_HEAT, grade.specific_heat if grade else None)
    if wanted("conductivity", conducts):
        conductivity = table.coefficient("conductivity", q.CONDUCTIVITY, grade.conductivity if grade else None)
    return Oil(_viscosity(table, grade, density), conductivity, density, specific_heat)


def _viscosity(table: Table, grade: Grade | None, density: float | None) -> Viscosity:
    def known_density(reason: str) -> float:
        if density is None:
            table.refuse("density", f'it is missing, and {reason} needs it. Give one, such as "860 kg/m^3".')
        return math.nan if density is None else density

    def dynamic(key: str, raw: object) -> float:
        value, measure = table.measured(key, raw, q.DYNAMIC, q.KINEMATIC)
        return value * known_density("a kinematic viscosity") if measure is q.KINEMATIC else value

    raw = table.raw("viscosity")
    if raw is None and grade is not None:
        points = list(zip((313.15, 373.15), grade.viscosity, strict=True))
    elif isinstance(raw, Mapping) and raw:
        keys = [(f'viscosity."{key}"', key, value) for key, value in raw.items()]
        points = sorted(
            (table.measured(name, key, q.TEMPERATURE)[0], dynamic(name, value)) for name, key, value in keys
        )
    else:
        points = [(300.0, dynamic("viscosity", raw))]
    temperature, mu = np.array(points).T

    law = table.choice("law", list(_POINTS_NEEDED), "constant" if len(points) == 1 else "walther")
    if law == "walther":
        density = known_density("Walther's law")
    refused = Viscosity(law, Exponential(math.nan))
    if not law or np.isnan(points).any() or (density is not None and math.isnan(density)):
        return refused
    if law == "constant" and len(points) == 1:
        if isinstance(raw, Mapping):
            table.warn("viscosity", "with one point it is the same at every temperature. Add a second to let it vary.")
        return Viscosity(law, Exponential(math.log(mu[0])))
    try:
        if law == "constant":
            raise ValueError('a constant viscosity is one value. Give one, such as "40 mPa*s", or change oil.law')
        if len(points) < _POINTS_NEEDED[law] or np.diff(temperature).min() < 0.01:
            raise ValueError(
                f"the {law} law needs it at {_POINTS_NEEDED[law]} or more different temperatures. "
                'Write { "40 degC" = "46 cSt", "100 degC" = "6.8 cSt" }'
            )
        curve = fit(law, temperature, mu, density or math.nan)
    except ValueError as reason:
        table.refuse("viscosity", f"{reason}.")
        return refused
    if mu[-1] > mu[0]:
        table.warn("viscosity", "it rises with temperature, as that of a gas does. For an oil, check the points.")
    if (miss := np.abs(curve(temperature) / mu - 1).max()) > 0.02:
        table.warn("viscosity", f"the {law} law misses a point by {miss:.0%}. Check the points, or try another law.")
    return Viscosity(law, curve, (float(temperature[0]), float(temperature[-1])))
