"""Known answers for unequal thrust pads, their coefficients, and loaded journals."""

import math
from collections.abc import Iterator

import numpy as np

from padfilm.arrays import Array
from padfilm.studies.proof.checks import Against, Check, solved

_CLOSED_FORM = "closed form"
# Lund and Thomsen (1978), by Sommerfeld number: eccentricity, attitude in degrees, then K·c/W and C·c·ω/W.
_COEFFICIENTS = ("kxx", "kxy", "kyx", "kyy", "cxx", "cxy", "cyx", "cyy")
_TWO_GROOVES = {
    0.991: (0.150, 70.58, 1.52, 2.16, -7.29, 1.56, 4.49, -1.58, -1.58, 14.66),
    0.635: (0.224, 63.54, 1.56, 1.57, -5.33, 1.62, 3.41, -1.70, -1.70, 10.80),
    0.235: (0.460, 49.27, 1.55, 0.80, -3.57, 2.19, 2.19, -1.89, -1.89, 7.36),
    0.159: (0.559, 44.33, 1.48, 0.48, -3.36, 2.73, 1.74, -1.78, -1.78, 6.94),
    0.108: (0.650, 39.72, 1.44, 0.23, -3.34, 3.45, 1.43, -1.72, -1.72, 6.89),
}


def unequal_pads() -> Iterator[Check]:
    """With constant viscosity, a flat pad that is free to tilt carries a load in proportion to 1/h² at its pivot."""
    name, heights = "thrust-misaligned", np.array([4, -3, 0, 6, 1, -2]) * 1e-6
    aligned = solved(name, {"operation.misalignment": None})["pivot_film"]
    nearer = 0.087 * 1e-4 * np.cos(np.arange(6) * np.pi / 3)
    for label, changes, offsets, stiffness in (
        ("rigid pivots", {}, nearer, np.inf),
        ("flexible pivots", {"pad.pivot.stiffness": "500 N/um"}, nearer, 5e8),
        ("unequal heights", {"pad.heights": [f"{each} m" for each in heights]}, nearer + heights, np.inf),
    ):
        found, expected = (
            np.array([each["load"] for each in solved(name, changes)["pads"]]),
            _loads(aligned, offsets, stiffness),
        )
        worst, check = np.abs(found / expected - 1).argmax(), Against(f"misaligned, {label}", _CLOSED_FORM)
        yield check.percent("worst pad's load, N", found[worst], expected[worst], 0.3)
        yield check.percent("sum of loads, N", found.sum(), 50e3, 1e-4)

    first = solved(name)
    turned = solved(name, {"operation.misalignment_direction": "60 deg"})
    yield Against("misaligned, turned a pitch", "symmetry").percent(
        "next pad's load, N", turned["pads"][1]["load"], first["pads"][0]["load"], 1e-4
    )
    more, less = (solved(name, {"operation.load": f"{50e3 + step} N"}) for step in (50, -50))
    check, static = Against("misaligned, static", "whole solves"), first["coefficients"][0]
    yield check.percent("kzz, N/m", static["kzz"], 100 / (less["pivot_film"] - more["pivot_film"]), 0.01)
    level = solved(name, {"operation.misalignment": "1 urad"})
    yield check.percent("kbb, N·m/rad", level["coefficients"][0]["kbb"], level["moment"] / 1e-6, 0.05)
    yield Against(name, "conservation").within("heat imbalance", first["heat.imbalance"], 0, 1e-8)


def _loads(aligned: float, nearer: Array, stiffness: float) -> Array:
    from scipy.optimize import fsolve  # it is slow to import

    def misfit(shares: Array) -> Array:
        films = shares[0] + (shares[1:] * 50e3 / 6 / stiffness - nearer) / aligned
        return np.append(shares[1:].mean() - 1, shares[1:] * films**2 - 1)

    return np.asarray(fsolve(misfit, np.ones(7), xtol=1e-12)[1:] * 50e3 / 6)


def tilting_coefficients() -> Iterator[Check]:
    expected = {0: (1.975e11, 1.384e10), 1.5: (2.045e11, 1.366e10), 15: (3.003e11, 1.112e10), 75: (3.157e11, 1.071e10)}
    found = solved("thrust-hydro", {"dynamics.frequencies": [f"{each} Hz" for each in expected]})["coefficients"]
    for (hertz, (stiffness, damping)), each in zip(expected.items(), found, strict=True):
        check = Against(f"thrust-hydro, {hertz} Hz", "finite volumes")
        yield check.percent("kzz, N/m", each["kzz"], stiffness, 1)
        yield check.percent("czz, N·s/m", each["czz"], damping, 1)
    yield Against("thrust-hydro, 0 Hz", _CLOSED_FORM).percent(
        "kaa, N·m/rad", found[0]["kaa"], found[0]["kzz"] * 1.4425**2 / 2, 0.01
    )


def two_grooves() -> Iterator[Check]:
    for sommerfeld, (eccentricity, attitude, *expected) in _TWO_GROOVES.items():
        load = 2500 / sommerfeld
        found, check = (
            solved("journal-two-groove", {"operation.load": f"{load} N"}),
            Against(f"two grooves, S = {sommerfeld}", "Lund, Thomsen 1978"),
        )
        yield check.within("eccentricity", found["eccentricity"], eccentricity, 0.005)
        yield check.within("attitude, °", math.degrees(found["attitude_angle"]), attitude, 0.5)
        each = [
            check.within(
                key,
                found["coefficients"][0][key] * 1e-4 / load * (100 * math.pi if key[0] == "c" else 1),
                value,
                round(max(0.03, 0.03 * abs(value)), 3),
            )
            for key, value in zip(_COEFFICIENTS, expected, strict=True)
        ]
        worst = max(each, key=lambda one: abs(one.difference) / one.tolerance)
        yield check.within("worst of 8 coefficients", worst.computed, worst.expected, worst.tolerance)


def journal_limits() -> Iterator[Check]:
    mu_u, radius, clearance, e = 0.02 * 100 * math.pi * 0.05, 0.05, 1e-4, 0.6

    def lobe(length: float, load: float, arc: float, middle: float) -> dict[str, float]:
        geometry = {"pads": 1, "length": f"{length} m", "arc": f"{arc} deg", "first_pad": f"{middle} rad"}
        return solved(
            "journal-two-groove",
            {f"geometry.{key}": each for key, each in geometry.items()} | {"operation.load": f"{load} N"},
        )

    # Ocvirk's half film, fed where the gap is widest.
    length, attitude = 0.002, math.atan(math.pi * math.sqrt(1 - e**2) / (4 * e))
    load = mu_u * length**3 * e * math.sqrt(math.pi**2 * (1 - e**2) + 16 * e**2) / (4 * clearance**2 * (1 - e**2) ** 2)
    found, check = lobe(length, load, 180, math.pi + attitude), Against("short journal", "Ocvirk")
    yield check.within("eccentricity", found["eccentricity"], e, 0.002)
    yield check.within("attitude, °", math.degrees(found["attitude_angle"]), math.degrees(attitude), 0.2)

    # Sommerfeld's pressure vanishes at the widest and the narrowest gap, so it is exact on the lobe between them.
    length, attitude = 20.0, math.atan(math.pi * math.sqrt(1 - e**2) / (2 * e))
    load = (
        6
        * mu_u
        * length
        * (radius / clearance) ** 2
        * e
        * math.sqrt(math.pi**2 * (1 - e**2) + 4 * e**2)
        / ((2 + e**2) * (1 - e**2))
    )
    found, check = lobe(length, load, 180, math.pi + attitude), Against("long journal", "Sommerfeld")
    yield check.within("eccentricity", found["eccentricity"], e, 0.005)
    yield check.within("attitude, °", math.degrees(found["attitude_angle"]), math.degrees(attitude), 0.5)

    torque = lobe(0.1, 1.0, 360, 1.5 * math.pi)["power_loss"] / (100 * math.pi)
    yield Against("journal, nearly unloaded", "Petroff").percent(
        "torque, N·m", torque, 2 * math.pi * mu_u * radius**2 * 0.1 / clearance, 0.05
    )


GROUPS = (unequal_pads, tilting_coefficients, two_grooves, journal_limits)
