"""Known answers for bearings that warm: two closed forms, and a start."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from padfilm.case.reading import Source
from padfilm.studies.proof.checks import Against, Check
from padfilm.studies.time.course import open_course
from padfilm.studies.time.stepping import instants

_CELSIUS = 273.15
# Couette flow in a film so thin that its oil carries off next to nothing. It makes μU²/h = 100 kW/m².
_FLUX, _LENGTH, _RHO_C = 1e5, 0.2, 850 * 2000
_PARALLEL: dict[str, Any] = {
    "kind": "slider",
    "geometry": {"length": "200 mm"},
    "film": {"inlet_thickness": "2 um", "outlet_thickness": "2 um"},
    "oil": {"viscosity": "0.2 Pa*s", "law": "constant", "density": "850 kg/m^3", "specific_heat": "2000 J/(kg*K)"},
    "operation": {"speed": "1 m/s", "supply_temperature": "20 degC"},
}
SLAB = _PARALLEL | {
    "oil": {**_PARALLEL["oil"], "conductivity": "0.14 W/(m*K)"},
    "pad": {
        "thickness": "20 mm",
        "conductivity": "50 W/(m*K)",
        "density": "8000 kg/m^3",
        "specific_heat": "500 J/(kg*K)",
    },
    "collar": {"face": "insulated"},
    "transient": {"duration": "32 s", "initial_temperature": "20 degC", "times": ["2 s", "8 s"]},
}
BATH = _PARALLEL | {
    "model": {"film_temperature": "averaged"},
    "film": {"inlet_thickness": "200 um", "outlet_thickness": "200 um"},  # the same heat, and oil to carry it
    "operation": {
        "speed": "10 m/s",
        "supply_temperature": "20 degC",
        "supply_flow": "12 L/min/m",
        "bath_volume": "30 L/m",
    },
    "housing": {"area": "4 m^2/m", "heat_transfer": "40 W/(m^2*K)", "ambient": "20 degC"},
    "transient": {"duration": "300 s", "initial_temperature": "5 degC", "times": ["30 s", "100 s"]},
}


def slab_face(time: float) -> float:
    """The rise of the heated face of a slab whose other face is insulated."""
    thickness, conductivity, rho_c, n = 0.02, 50.0, 8000 * 500, np.arange(1, 2000)
    fourier = conductivity * time / (rho_c * thickness**2)
    series = (np.exp(-((n * np.pi) ** 2) * fourier) / n**2).sum()
    return float(_FLUX * thickness / conductivity * (fourier + 1 / 3 - 2 / np.pi**2 * series))


def bath_rise(time: float) -> float:
    """Above the supply and the ambient air."""
    conductance = _RHO_C * 12e-3 / 60 + 4 * 40
    steady = _FLUX * _LENGTH / conductance
    return float(steady + (-15 - steady) * np.exp(-time * conductance / (_RHO_C * 30e-3)))


def _history(source: Source, changes: Mapping[str, Any] | None = None) -> dict[float, Mapping[str, float]]:
    return {each.time: each.solved.result.figures for each in instants(open_course(source, changes))}


def slab_under_a_sudden_flux() -> Iterator[Check]:
    found, check = _history(SLAB, {"transient.tolerance": "0.02 K"}), Against("slab, sudden flux", "Carslaw and Jaeger")
    for time in (2, 8, 32):
        rise = found[time]["pad_peak_temperature"] - _CELSIUS - 20
        yield check.percent(f"face's rise at {time} s, K", rise, slab_face(time), 0.5)


def lumped_bath() -> Iterator[Check]:
    found, check = _history(BATH, {"transient.tolerance": "0.005 K"}), Against("lumped bath", "closed form")
    for time in (30, 100, 300):
        rise = found[time]["bath_temperature"] - _CELSIUS - 20
        yield check.within(f"rise at {time} s, K", rise, bath_rise(time), 0.1)


def cold_start() -> Iterator[Check]:
    found, check = _history("thrust-start"), Against("thrust-start", "finite volumes")
    known = {3: (26.18, 45.48), 10: (31.80, 67.53), 30: (29.36, 76.11), 100: (27.79, 80.17), 300: (27.65, 80.42)}
    for time, (film, peak) in known.items():
        yield check.percent(f"least film at {time} s, µm", 1e6 * found[time]["min_film"], film, 2)
        yield check.within(f"face at {time} s, °C", found[time]["pad_peak_temperature"] - _CELSIUS, peak, 0.7)
    imbalance = max(each["heat.imbalance"] for each in found.values())
    yield check.within("heat unaccounted for, at worst", imbalance, 0, 1e-4)


GROUPS = (slab_under_a_sudden_flux, lumped_bath, cold_start)
