"""Known answers for recesses, feeds, full sleeves and starved films, all at constant viscosity."""

import math
from collections.abc import Iterator, Mapping

from padfilm.output.text.summary import Summary
from padfilm.studies.proof.checks import Against, Check, solved

_VOLUMES, _CLOSED_FORM = "finite volumes", "closed form"
_LITRES = 6e4  # a minute, in m³/s


def _one_groove(length: int) -> dict[str, object]:
    geometry = {"geometry.pads": 1, "geometry.arc": "340 deg", "geometry.groove_length": f"{length} mm"}
    return {**geometry, "model.film_temperature": "constant"}


# The case and its changes; then eccentricity, attitude in degrees, least film in µm, torque in N·m, side flow in L/min.
_JOURNALS: dict[str, tuple[str, Mapping[str, object], tuple[float, ...]]] = {
    "groove of 100 mm": ("journal-two-groove", _one_groove(100), (0.4267, 61.4, 57.33, 5.069, 3.10)),
    "groove of 50 mm": ("journal-two-groove", _one_groove(50), (0.4436, 54.4, 55.64, 4.865, 1.68)),
    "groove of 20 mm": ("journal-two-groove", _one_groove(20), (0.5024, 41.5, 49.76, 4.665, 0.833)),
    "journal-hole": ("journal-hole", {}, (0.4689, 48.3, 53.11, 4.802, 1.22)),
    "journal-ring-groove": ("journal-ring-groove", {}, (0.6996, 40.4, 30.04, 5.33, 1.21)),
    "journal-starved": ("journal-starved", {}, (0.4839, 43.9, 51.61, 4.492, 1.39)),
    "journal-dam": ("journal-dam", {}, (0.2817, 128.0, 40.14, 0.1945, 0.217)),
}


def fed_journals() -> Iterator[Check]:
    found, check = solved("journal-textbook"), Against("journal-textbook", "Butenschön 1976")
    yield check.within("eccentricity", found["eccentricity"], 0.5, 0.005)
    yield check.within("attitude, °", math.degrees(found["attitude_angle"]), 56.7, 1)
    yield check.percent("side flow, L/min", _LITRES * found["side_flow"], 3.70, 5)
    for name, (case, changes, (eccentricity, attitude, film, torque, flow)) in _JOURNALS.items():
        found, check = solved(case, changes), Against(name, _VOLUMES)
        yield check.within("eccentricity", found["eccentricity"], eccentricity, 0.005)
        yield check.within("attitude, °", math.degrees(found["attitude_angle"]), attitude, 1)
        yield check.percent("least film, µm", 1e6 * found["min_film"], film, 2)
        yield check.percent("torque, N·m", found["power_loss"] / found["synchronous.speed"], torque, 2)
        yield check.percent("side flow, L/min", _LITRES * found["side_flow"], flow, 5)


def pockets_and_jacking() -> Iterator[Check]:
    found, check = solved("journal-lifted"), Against("journal-lifted", _VOLUMES)
    yield check.percent("least film, µm", 1e6 * found["min_film"], 43.27, 2)
    yield check.percent("recess, MPa", 1e-6 * found["recesses"][0]["pressure"], 3.53, 2)
    found, check = solved("thrust-pocket"), Against("thrust-pocket", _VOLUMES)
    yield check.percent("least film, µm", 1e6 * found["min_film"], 47.69, 2)
    yield check.percent("peak pressure, MPa", 1e-6 * found["peak_pressure"], 3.645, 2)
    yield check.percent("power loss, kW", 1e-3 * found["power_loss"], 7.221, 2)
    for rpm, least, pivot, pressure in ((0, 12.3, 38.7, 6.00), (500, 19.2, 43.05, 5.42)):
        found = solved("thrust-jacked", {"operation.speed": f"{rpm} rpm"})
        check = Against(f"thrust-jacked, {rpm} rpm", _VOLUMES)
        yield check.percent("least film, µm", 1e6 * found["min_film"], least, 5)
        yield check.percent("pivot film, µm", 1e6 * found["pivot_film"], pivot, 2)
        yield check.percent("recess, MPa", 1e-6 * found["recesses"][0]["pressure"], pressure, 2)


def _long_pad(speed: float, film: float, recess: Mapping[str, object]) -> Summary:
    """100 mm along the motion, in an oil of 20 mPa·s."""
    return solved(
        {
            "kind": "slider",
            "geometry": {"length": "100 mm"},
            "operation": {"speed": f"{speed} m/s"},
            "film": {"thickness": f"{film} m"},
            "oil": {"viscosity": "20 mPa*s", "density": "860 kg/m^3"},
            "model": {"film_temperature": "constant"},
            "recesses": [recess],
        }
    )


def hydrostatic_pad() -> Iterator[Check]:
    """A recess between two lands passes p·h³/6μ·land, and lifts p·(recess + land)."""
    mu, film, land, recess, supply, spacing = 0.02, 40e-6, 0.02, 0.06, 5e6, 0.1
    lands = film**3 / (6 * mu * land)
    capillary = math.pi * 0.6e-3**4 / (128 * mu * 0.02 * spacing)
    orifice = 0.6 * math.pi * 0.4e-3**2 / 4 * math.sqrt(2 / 860) / spacing
    through_orifice = (math.sqrt(orifice**4 + 4 * (lands * orifice) ** 2 * supply) - orifice**2) / (2 * lands**2)
    # The last is the exponent with which the restrictor's flow follows its drop in pressure.
    for name, sizes, pressure, exponent in (
        ("capillary", {"diameter": "0.6 mm", "length": "20 mm"}, supply * capillary / (capillary + lands), 1.0),
        ("orifice", {"diameter": "0.4 mm"}, through_orifice, 0.5),
    ):
        feed = {"pressure": "5 MPa", name: {**sizes, "spacing": "100 mm"}}
        found, check = (
            _long_pad(0, film, {"along": ["20 mm", "80 mm"], "feed": feed}),
            Against(f"long pad, {name}", _CLOSED_FORM),
        )
        load = pressure * (recess + land)
        yield check.percent("recess, MPa", 1e-6 * found["recesses"][0]["pressure"], 1e-6 * pressure, 0.01)
        yield check.percent("load, N/m", found["load"], load, 0.01)
        yield check.percent("pumping power, W/m", found["pumping_power"], supply * lands * pressure, 0.01)
        stiffness = 3 * load / film / (1 + exponent * pressure / (supply - pressure))
        yield check.percent("stiffness, N/m²", found["stiffness"], stiffness, 0.01)


def rayleigh_step() -> Iterator[Check]:
    """The pressure rises straight to the step and falls straight from it."""
    mu, speed, length, film, ratio, share = 0.02, 10.0, 0.1, 30e-6, 1.866, 0.718
    peak = 6 * mu * speed * length * (ratio - 1) / (film**2 * (ratio**3 / share + 1 / (1 - share)))
    found = _long_pad(speed, film, {"along": ["0 %", f"{100 * share} %"], "depth": f"{(ratio - 1) * film} m"})
    check = Against("Rayleigh's step, as a recess", _CLOSED_FORM)
    yield check.percent("peak pressure, MPa", 1e-6 * found["peak_pressure"], 1e-6 * peak, 0.01)
    yield check.percent("load, N/m", found["load"], peak * length / 2, 0.01)


GROUPS = (fed_journals, pockets_and_jacking, hydrostatic_pad, rayleigh_step)
