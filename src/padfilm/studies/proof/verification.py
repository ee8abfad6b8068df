"""Every problem with a known answer, solved as a user would and held against that answer."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

from padfilm.errors import SolveError
from padfilm.output.text.plain import columns
from padfilm.output.text.summary import Summary
from padfilm.studies.proof import (
    tables,
    verify_contact,
    verify_dynamics,
    verify_elasticity,
    verify_installed,
    verify_orbits,
    verify_recesses,
    verify_rings,
    verify_solids,
    verify_time,
)
from padfilm.studies.proof.checks import Against, Check, solved
from padfilm.studies.proof.convergence import study
from padfilm.studies.proof.verify_turbulence import ng_and_pan
from padfilm.version import FORMAT, __version__

_ZERO_C, _ZERO_RISE = 273.15, (100 + 459.67) / 1.8
_CLOSED_FORM = "closed form"


def bai_tables() -> Iterator[Check]:
    found, check = tables.rows(study()), Against("Bai's tables", "Bai 1982")
    n = max(found, key=lambda row: abs(row["n"] - row["paper_n"]))
    a = max((row for row in found if not row["misprint"]), key=lambda row: abs(row["A"] / row["paper_A"] - 1))
    yield check.within("n, worst of 36", n["n"], n["paper_n"], tables.N_TOLERANCE)
    yield check.percent("A, worst of 35", a["A"], a["paper_A"], 100 * tables.A_TOLERANCE)
    misprinted = next(row for row in found if row["misprint"])
    yield Against("Bai's tables", "recomputed").percent("A printed as 17.02", misprinted["A"], 17.20, 0.1)


def bai_bearing() -> Iterator[Check]:
    paper = {"mesh": {"order": 1, "along": 20, "film": 4, "solid": 5, "spacing": "uniform"}}

    def rise(summary: Summary, key: str = "peak_temperature") -> float:
        return float(1.8 * (summary[key] - _ZERO_RISE))

    for name, coarse, lost, peak, outlet, share in (
        ("bai-1", 0.26073, 0.28, 0.3369, 0.3234, 0.1630),
        ("bai-2", 4.9992, 0.09, 5.391, 5.296, 0.5339),
        ("bai-3", 2.2929, 0.49, 3.802, 3.603, 0.0182),
        ("bai-4", 56.205, 0.46, 89.43, 85.48, 0.0862),
    ):
        check, found = Against(name, "bicubic cells"), solved(name)
        yield check.percent("peak rise, °F", rise(found), peak, 0.1)
        yield check.percent("outlet rise, °F", rise(found, "outlet_temperature"), outlet, 0.1)
        yield check.within("share in the oil", found["heat.to_oil"] / found["heat.generated"], share, 1e-4)
        check, found = (
            Against(f"{name}, paper's mesh", "Bai's scheme"),
            solved(name, paper | {"model.inlet": "pinned"}),
        )
        yield check.percent("peak rise, °F", rise(found), coarse, 0.01)
        yield check.within("share lost at inlet", found["heat.imbalance"], lost, 0.005)
    yield Against("bai-4, paper's mesh", "NGSolve").percent(
        "flux inlet: peak rise", rise(solved("bai-4", paper)), 89.44, 0.01
    )


def journal() -> Iterator[Check]:
    for fluid, viscosity, heat in (("oil", 217.7, 937.51), ("water", 0.653, 2.8121), ("air", 0.01918, 0.082597)):
        check, found = (
            Against(f"journal, {fluid}", _CLOSED_FORM),
            solved("journal", {"oil.viscosity": f"{viscosity} mPa*s"}),
        )
        yield check.percent("to sleeve, W", found["heat.to_sleeve"], heat, 0.01)
        yield check.percent("to shaft, W", found["heat.to_shaft"], heat, 0.01)
        yield check.percent("power loss, W", found["power_loss"], 2 * heat, 0.01)
        if fluid == "oil":
            yield check.percent("peak rise, K", found["peak_temperature"] - 313.15, 20.666, 0.01)

    mu_u2_k = 0.2177 * (4000 * math.pi / 30 * 0.025) ** 2 / 0.1444
    for brinkman in (1, 2, 4):
        found = solved("journal", {"shaft.face.temperature": f"{313.15 + mu_u2_k / brinkman} K"})
        check = Against(f"Couette, Br = {brinkman}", _CLOSED_FORM)
        yield check.within(
            "share into hot wall", found["heat.to_shaft"] / found["power_loss"], 0.5 - 1 / brinkman, 1e-6
        )
    beta = 0.04
    points = {"40 degC": "0.2177 Pa*s", "100 degC": f"{0.2177 * math.exp(-60 * beta)} Pa*s"}
    peak = solved("journal", {"oil.viscosity": points, "oil.law": "exponential"})["peak_temperature"] - 313.15
    yield Against("Couette, exponential oil", _CLOSED_FORM).percent(
        "peak rise, K", peak, math.log1p(beta * mu_u2_k / 8) / beta, 0.1
    )


def nusselt() -> Iterator[Check]:
    """In these channels ρcūh²/k = 1 m, and the oil enters 100 K below the hot wall."""
    gap, k, hot = 1e-3, 1.0, {"temperature": "400 K"}
    poiseuille = {"film": {"convection": lambda _, y: 6e6 * y / gap * (1 - y / gap), "heating": "0 W/m^3"}}
    couette = {
        "operation.speed": "1 m/s",
        "model.turbulence": False,
        "oil": {"viscosity": "1e-9 Pa*s", "density": "1 kg/L", "specific_heat": "2 kJ/(kg*K)"},
    }

    def channel(flow: Mapping[str, Any], length: float, pad: object, collar: object) -> Summary:
        sizes = {"geometry.length": f"{length} m", "film.thickness": f"{gap} m", "oil.conductivity": f"{k} W/(m*K)"}
        faces = {"pad.face": pad, "collar.face": collar, "operation.supply_temperature": "300 K"}
        return solved({"kind": "slider"}, {**flow, **sizes, **faces})

    check = Against("Nusselt number", "eigenvalue")
    for name, flow, pad, collar, expected in (
        ("Poiseuille, isothermal", poiseuille, hot, hot, 7.5407),
        ("Couette, moving wall", couette, "insulated", hot, 7.8374),
        ("Couette, fixed wall", couette, hot, "insulated", 3.4766),
    ):
        # Once developed, the oil's distance from the wall's temperature decays as exp(−walls·Nu·x/2).
        near, far = (400 - channel(flow, length, pad, collar)["outlet_temperature"] for length in (0.4, 0.6))
        yield check.percent(name, 2 * math.log(near / far) / 0.2 / (pad, collar).count(hot), expected, 0.1)
    flux = {"heat_flux": "10000 W/m^2"}
    found = channel(poiseuille, 1.0, flux, flux)
    excess = found["pad_peak_temperature"] - found["outlet_temperature"]
    yield check.percent("Poiseuille, equal fluxes", 1e4 * 2 * gap / (k * excess), 8.2353, 0.1)


def isoviscous_slider() -> Iterator[Check]:
    plain = {
        "oil.viscosity": "0.03 Pa*s",
        "oil.law": "constant",
        "model.film_temperature": "averaged",
        "pad": None,
        "collar": None,
    }
    finite = {
        2: ((0.029145, 0.601234), (0.069276, 0.581992), (0.110480, 0.573520)),
        3: ((0.029795, 0.655552), (0.067523, 0.627460), (0.104776, 0.614809)),
    }
    for ratio, values in finite.items():
        case, scale = plain | {"film.inlet_thickness": f"{30 * ratio} um"}, 30e-6**2 / (0.03 * 15 * 0.08**2)
        expected = 6 / (ratio - 1) ** 2 * (math.log(ratio) - 2 * (ratio - 1) / (ratio + 1))
        yield Against(f"slider, ratio {ratio}", _CLOSED_FORM).percent(
            "load number", solved("slider", case)["load"] * scale, expected, 0.1
        )
        for width, (load_number, centre) in zip((0.5, 1, 2), values, strict=True):
            found = solved("slider", case | {"geometry.width": f"{0.08 * width} m"})
            check = Against(f"slider, ratio {ratio}, B/L = {width}", "spectral")
            yield check.percent("load number", found["load"] * scale / (0.08 * width), load_number, 0.2)
            yield check.percent("centre of pressure", found["centre_of_pressure"], centre, 0.2)


def hot_sliders() -> Iterator[Check]:
    keys = {
        "load": "load, N/m",
        "peak_pressure": "peak pressure, Pa",
        "power_loss": "power loss, W/m",
        "flow": "flow, m²/s",
    }
    for name, values, face, outlet, to_pad, percent, kelvin in (
        ("slider-insulated", (324.92e3, 6.0912e6, 9878.4, 3.0901e-4), 70.98, 63.59, 0.0, 0.3, 0.15),
        ("slider-fixed-collar", (285.53e3, 5.3497e6, 9350.9, 3.0384e-4), 67.36, 60.92, 433.9, 0.3, 0.15),
        ("slider", (280.49e3, 5.2485e6, 9232.2, 3.0300e-4), 67.65, 61.46, 440.2, 1.5, 0.4),
    ):
        check, found = Against(name, "Chebyshev"), solved(name)
        for (key, label), expected in zip(keys.items(), values, strict=True):
            yield check.percent(label, found[key], expected, percent)
        yield check.within("pad face peak, °C", found["pad_peak_temperature"] - _ZERO_C, face, kelvin)
        yield check.within("outlet, °C", found["outlet_temperature"] - _ZERO_C, outlet, kelvin)
        if to_pad:
            yield check.percent("to pad, W/m", found["heat.to_pad"], to_pad, percent)
    yield check.within("collar face peak, °C", found["collar_peak_temperature"] - _ZERO_C, 55.75, kelvin)
    yield check.percent("to collar, W/m", found["heat.to_collar"], 215.0, percent)
    check, found = Against("slider-tilting", "Chebyshev"), solved("slider-tilting")
    yield check.percent("inlet film, µm", 1e6 * found["max_film"], 54, 2)
    yield check.percent("outlet film, µm", 1e6 * found["min_film"], 30, 2)


def roll_shoe() -> Iterator[Check]:
    check, found = Against("roll-shoe", "direct integration"), solved("roll-shoe")
    for solid, values in (
        ("roll", (8960.4, -2238.1, -2350.3, -2386.5, 1802.6)),
        ("shoe", (9233.1, 3335.4, 3548.8, 3556.5, 11855.4)),
    ):
        for (zone, heat), expected in zip(found["zones"].items(), values, strict=True):
            yield check.percent(f"{zone.replace('_', ' ')} to {solid}, W/m", heat[f"to_{solid}"], expected, 0.3)
    yield check.percent("flow to the left, m²/s", found["left_flow"], 2.9531e-3, 0.01)
    yield check.percent("flow to the right, m²/s", found["right_flow"], 5.4391e-3, 0.01)
    yield check.within("peak, °C", found["peak_temperature"] - _ZERO_C, 230.03, 0.2)


def disc() -> Iterator[Check]:
    check, found = Against("disc", _CLOSED_FORM), solved("disc")
    yield check.within("rim, °C", found["rim_temperature"] - _ZERO_C, 607.5, 0.2)
    yield check.percent("friction coefficient", found["friction_coefficient"], 1 / 3, 0.01)


def thrust() -> Iterator[Check]:
    check, found = Against("thrust-hydro", "finite volumes"), solved("thrust-hydro")
    for key, unit, expected, tolerance in (
        ("pivot_film", "m", 134.8e-6, 0.7),
        ("min_film", "m", 78.2e-6, 0.7),
        ("peak_pressure", "Pa", 6.649e6, 0.7),
        ("power_loss", "W", 258.0e3, 0.5),
        ("stiffness", "N/m", 3.084e11, 2),
        ("damping", "N·s/m", 1.075e10, 2),
    ):
        yield check.percent(f"{key.replace('_', ' ')}, {unit}", found[key], expected, tolerance)
    yield check.within("peak, °C", found["peak_temperature"] - _ZERO_C, 70.45, 0.5)


# The finite-volume solutions: pivot and least film in µm, the face's peak in °C, and the loss in kW.
_PADS = {
    "thrust": (43.75, 22.45, 83.89, 7.341),
    "thrust-elastic": (48.94, 27.64, 80.42, 7.295),
    "thrust-centre": (33.82, 24.30, 89.23, 7.463),
    "thrust-peek": (46.30, 24.24, 90.69, 7.209),
    "thrust-bath": (38.75, 20.36, 89.05, 6.623),
    "thrust-fast": (108.85, 60.77, 92.39, 84.52),
    "thrust-fast, not flung": (134.42, 68.85, 86.03, 82.97),
    "thrust-fast, laminar too": (103.78, 53.58, 121.48, 54.91),
}
_SIMPLER = {
    "not flung": {"model.centrifugal": False},
    "laminar too": {"model.centrifugal": False, "model.turbulence": False},
}


def thrust_pads() -> Iterator[Check]:
    for name, (pivot, least, face, loss) in _PADS.items():
        example, _, simpler = name.partition(", ")
        check, found = Against(name, "finite volumes, 3-D"), solved(example, _SIMPLER.get(simpler))
        yield check.percent("pivot film, µm", 1e6 * found["pivot_film"], pivot, 1.5)
        yield check.percent("least film, µm", 1e6 * found["min_film"], least, 1.5)
        yield check.within("pad face peak, °C", found["pad_peak_temperature"] - _ZERO_C, face, 0.5)
        yield check.percent("power loss, kW", found["power_loss"] / 1e3, loss, 1)
        if "bath_temperature" in found:
            yield check.within("bath, °C", found["bath_temperature"] - _ZERO_C, 52.87, 0.05)
        if name == "thrust":
            check = Against(name, "conservation")
            yield check.within("heat imbalance", found["heat.imbalance"], 0, 1e-4)
            yield check.percent("oil out, m³/s", found["side_flow"] + found["trailing_flow"], found["flow"], 0.01)
            yield check.percent("dissipation, W", found["heat.generated"], found["power_loss"], 0.1)


GROUPS = (
    bai_tables,
    bai_bearing,
    journal,
    nusselt,
    isoviscous_slider,
    hot_sliders,
    roll_shoe,
    disc,
    thrust,
    *verify_elasticity.GROUPS,
    *verify_solids.GROUPS,
    ng_and_pan,
    thrust_pads,
    *verify_rings.GROUPS,
    *verify_recesses.GROUPS,
    *verify_installed.GROUPS,
    *verify_dynamics.GROUPS,
    *verify_contact.GROUPS,
    *verify_time.GROUPS,
    *verify_orbits.GROUPS,
)


def verify(progress: Callable[[str], None]) -> list[Check]:
    checks: list[Check] = []
    for group in GROUPS:
        progress(name := group.__name__.replace("_", " "))
        try:
            checks += group()
        except SolveError as error:
            raise SolveError(f"The check of the {name} found no solution. {error}") from None
    return checks


def document(checks: list[Check]) -> dict[str, Any]:
    rows = [asdict(each) | {"difference": each.difference, "passed": each.passed} for each in checks]
    return {"format": FORMAT, "version": __version__, "passed": all(each.passed for each in checks), "checks": rows}


def text(checks: list[Check]) -> str:
    def row(each: Check) -> list[str]:
        difference = f"{100 * each.difference:+.3f} %" if each.relative else f"{each.difference:+.4f}"
        tolerance = f"{100 * each.tolerance:g} %" if each.relative else f"{each.tolerance:g}"
        values = (f"{value:.6g}" if abs(value) > 1e-9 else "0" for value in (each.computed, each.expected))
        return [
            each.problem,
            each.quantity,
            *values,
            difference,
            tolerance,
            each.source,
            "ok" if each.passed else "FAILED",
        ]

    header = ["Problem", "Quantity", "Computed", "Expected", "Difference", "Allowed", "Source", ""]
    passed = sum(each.passed for each in checks)
    return f"{columns([header, *map(row, checks)], left=(0, 1, 6, 7))}\n\n{passed} of {len(checks)} checks pass."
