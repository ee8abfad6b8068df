"""Oils as datasheets give them: a grade, or points of viscosity, a viscosity index and a gravity."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from padfilm.case.oils.grades import ISO, WATER, WATER_AT_60_F, Grade, named
from padfilm.case.oils.viscosity import (
    AT_40,
    AT_100,
    CST,
    WATER_LAW,
    Constant,
    Exponential,
    Scaled,
    by_index,
    fit,
    from_saybolt,
    water,
)
from padfilm.case.records import Oil, Viscosity
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import ONE, normalise

_POINTS_NEEDED = {"constant": 1, "exponential": 2, "walther": 2, "vogel": 3}
_INDEX = q.Measure("a number", ONE, "100", (0, 350), zero=True, negative=True)
_FACTOR = q.Measure("a number", ONE, "1.1", (0.05, 20))
_LIQUID_WATER = (273.15, 373.15)  # at one atmosphere
_AT = re.compile(r"@|\bat\b", re.IGNORECASE)
_SAYBOLT = re.compile(r"(?i)S\.?U\.?S\.?|S\.?S\.?U\.?|saybolt( universal)?( sec(ond)?s?)?")
_GRAVITY = re.compile(r"(?i)(?:deg(?:rees?)? ?)?(?P<api>API)(?: gravity)?|S\.?G\.?|sp\.? ?gr\.?|specific gravity")


def at_one_temperature(oil: Oil, temperature: float) -> Oil:
    """With the viscosity that it has there."""
    viscosity = oil.viscosity.at(np.array(AT_40 if math.isnan(temperature) else temperature))
    return replace(oil, viscosity=Viscosity("constant", Constant(float(viscosity)), liquid=oil.viscosity.liquid))


def read_oil(table: Table, convects: bool, conducts: bool = True) -> Oil:
    """The oil. Properties that the model can do without still serve its warnings, if they are given."""
    grade = _grade(table) if "grade" in table else None
    if grade is not None and "viscosity" in table:
        needed = ["density", *["specific_heat"] * convects, *["conductivity"] * conducts]
        if grade is not WATER and all(key in table for key in needed):
            table.ignore(
                "grade", "oil.viscosity overrides its viscosity, and other keys the rest, so it has no effect."
            )
        else:
            table.warn(
                "grade", "oil.viscosity overrides its viscosity, so it gives only the properties that are left out."
            )
    elif grade is not None and grade.caveat:
        table.warn("grade", grade.caveat)
    if not (convects or conducts):
        table.ignore("conductivity")

    def wanted(key: str, needed: bool) -> bool:
        return needed or grade is not None or key in table

    density = specific_heat = conductivity = None
    if wanted("density", convects):
        density = _density(table, grade)
    if wanted("specific_heat", convects):
        specific_heat = table.quantity("specific_heat", q.SPECIFIC_HEAT, grade.specific_heat if grade else None)
    if wanted("conductivity", conducts):
        conductivity = table.coefficient("conductivity", q.OIL_CONDUCTIVITY, grade.conductivity if grade else None)
    viscosity, factor = _viscosity(table, grade, density), table.quantity("viscosity_factor", _FACTOR, 1.0)
    # An oil with a datasheet is still known only to the width of an ISO grade.
    table.doubt("viscosity_factor", 0.1 if grade is None or "viscosity" in table else grade.spread)
    if grade is WATER:
        viscosity = replace(viscosity, liquid=_LIQUID_WATER)
    if factor != 1:
        viscosity = replace(viscosity, at=Scaled(viscosity.at, factor))
    return Oil(viscosity, conductivity, density, specific_heat)


def _grade(table: Table) -> Grade:
    raw = table.raw("grade")
    try:
        return named(raw)
    except ValueError as reason:
        table.refuse("grade", f"{shown(raw)} is not known. {reason}")
        return ISO["46"]  # stands in for it, to spare further errors


def _density(table: Table, grade: Grade | None) -> float:
    """Also as a specific gravity, or in degrees API. The temperature at which it was taken is passed over."""
    raw = table.raw("density")
    if raw is None:
        return table.quantity("density", q.DENSITY, grade.density if grade else None)
    if isinstance(raw, str):
        raw = _AT.split(raw, 1)[0].strip() or raw
        if len(raw) < 100 and (scale := _GRAVITY.search(text := normalise(raw))):
            number = table.measured("density", _GRAVITY.sub("", text).strip(" =:"), _INDEX)[0]
            if math.isnan(number):
                return number
            raw = f"{WATER_AT_60_F * (141.5 / max(number + 131.5, 1) if scale['api'] else number):.8g} kg/m^3"
    return table.measured("density", raw, replace(q.DENSITY, example='860 kg/m^3", "0.86 SG" or "33 °API'))[0]


def _stated(table: Table) -> list[tuple[str, object, object]]:
    """Each point of oil.viscosity as typed: its key, its temperature if it has one, and its value."""
    raw = table.raw("viscosity")
    if isinstance(raw, Mapping) and raw:
        return [(f'viscosity."{key}"', key, value) for key, value in raw.items()]
    listed = isinstance(raw, list) and 0 < len(raw) <= 100 and all(_AT.search(str(each)) for each in raw)
    found: list[tuple[str, object, object]] = []
    for index, each in enumerate(raw if listed else [raw]):
        value, *when = [part.strip() for part in _AT.split(each, 1)] if isinstance(each, str) else [each]
        found.append((f"viscosity[{index}]" if listed else "viscosity", when[0] if when else None, value))
    return found


def _viscosity(table: Table, grade: Grade | None, density: float | None) -> Viscosity:
    def known_density(reason: str) -> float:
        if density is None:
            table.refuse("density", f'it is missing, and {reason} needs it. Give one, such as "860 kg/m^3".')
        return math.nan if density is None else density

    def point(key: str, when: object, raw: object) -> tuple[float, float]:
        temperature = AT_40 if when is None else table.measured(key, when, q.TEMPERATURE)[0]
        try:
            number, unit = q.split(str(raw))
        except ValueError:
            number, unit = math.nan, ""
        if _SAYBOLT.fullmatch(unit):
            try:
                raw = f"{from_saybolt(number, temperature)} m^2/s"
            except ValueError as reason:
                table.refuse(key, f"{shown(raw)} is refused: {reason}.")
        value, measure = table.measured(key, raw, q.DYNAMIC, q.KINEMATIC)
        return temperature, value * known_density("a kinematic viscosity") if measure is q.KINEMATIC else value

    graded = grade is not None and "viscosity" not in table
    if graded and grade is WATER:
        for key in (key for key in ("law", "viscosity_index") if key in table):
            table.refuse(key, "water has a law of its own. Remove this key, or give oil.viscosity too.")
        return Viscosity(WATER_LAW, water)

    index, dated = table.optional("viscosity_index", _INDEX), True
    if grade is None or "viscosity" in table:
        stated = _stated(table)
        points, dated = sorted(point(*each) for each in stated), stated[0][1] is not None
    elif grade.viscosity is not None and index is None:
        points = list(zip((AT_40, AT_100), grade.viscosity, strict=True))
    else:
        points = [(grade.rated_at, grade.nominal * known_density("a grade"))]
        index = grade.index if index is None else index
    if index is not None and len(points) > 1:
        table.ignore("viscosity_index", "oil.viscosity has more than one point, so the index has no effect.")
    elif index is not None and not math.isnan(index + sum(points[0]) + (rho := known_density("a viscosity index"))):
        if not dated:
            table.warn("viscosity", 'it is taken to be at 40 °C, as a grade\'s is. To say so, write "46 cSt @ 40 °C".')
        try:
            cold, hot = by_index(points[0][0], points[0][1] / rho, index)
            points = [(AT_40, rho * cold), (AT_100, rho * hot)]
            if hot < 2 * CST:
                table.warn(
                    "viscosity_index" if "viscosity_index" in table else "grade",
                    f"ASTM D2270 defines no viscosity index below 2 cSt at 100 °C, so this oil's {hot / CST:.2g} cSt "
                    "there is extrapolated. Give oil.viscosity at two temperatures.",
                )
        except ValueError as reason:
            table.refuse("viscosity_index", f"with this viscosity, {reason}. Give two points in oil.viscosity.")
    temperature, mu = np.array(points).T

    law = table.choice("law", list(_POINTS_NEEDED), "constant" if len(points) == 1 else "walther")
    if law == "walther":
        density = known_density("Walther's law")
    refused = Viscosity(law, Exponential(math.nan))
    if not law or np.isnan(points).any() or (density is not None and math.isnan(density)):
        return refused
    if graded and law in ("constant", "vogel"):
        needs = "one value" if law == "constant" else "three points"
        table.refuse(
            "law", f"a grade gives two points, but this law takes {needs}. Give oil.viscosity, or remove this key."
        )
        return refused
    if law == "constant" and len(points) == 1:
        if dated and "law" not in table:
            table.warn(
                "viscosity",
                "with one point it is the same at every temperature. Add a second, or oil.viscosity_index.",
            )
        return Viscosity(law, Exponential(math.log(mu[0])), presumed="law" not in table)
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
