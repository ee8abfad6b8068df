"""The figures that bearings share: each one's name in words, what it measures, and how errors in it count."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    label: str
    measure: str
    main: bool = False  # its error decides on refinement and on the warning
    estimated: bool = True
    cell: tuple[str, str, str] | None = None  # its table, row and column, if it is shown in one


Figures = Mapping[str, Figure]


def of_solids(*names: str) -> Figures:
    """The peak of each solid's face, and the heat that goes into it."""
    peaks = {f"{name}_peak_temperature": Figure(f"{name.title()} face, peak", "temperature") for name in names}
    return peaks | {f"heat.to_{name}": Figure(f"  into the {name}", "power") for name in names}


SHARED = {
    "peak_temperature": Figure("Peak temperature", "temperature", main=True),
    "min_temperature": Figure("Lowest temperature", "temperature"),
    **of_solids("pad", "collar"),
    "pad_peak_temperature": Figure("Pad face, peak", "temperature", main=True),
    "sensor_temperature": Figure("Sensor at 75/75", "temperature"),
    "inlet_temperature": Figure("Oil at the inlet", "temperature"),
    "outlet_temperature": Figure("Oil leaving", "temperature", main=True),
    "carry_over": Figure("Hot-oil carry-over", "share", estimated=False),
    "min_film": Figure("Least film", "film", main=True),
    "pivot_film": Figure("Film at the pivot", "film"),
    "max_film": Figure("Greatest film", "film"),
    "crown": Figure("Crown from bending", "film"),
    "peak_stress": Figure("Peak stress in the face", "pressure"),
    "load": Figure("Load", "force", main=True),
    "mean_pressure": Figure("Mean pressure", "pressure"),
    "peak_pressure": Figure("Peak pressure", "pressure", main=True),
    "centre_of_pressure": Figure("Centre of pressure", "share"),
    "power_loss": Figure("Power loss", "power", main=True),
    "flow": Figure("Oil flow", "flow", main=True),
    "side_flow": Figure("  out at the sides", "flow"),
    "trailing_flow": Figure("  out at the trailing edge", "flow"),
    "drawn_flow": Figure("  drawn in at the sides", "flow"),
    "reynolds_number": Figure("Reynolds number, greatest", "number"),
    "bath_temperature": Figure("Bath and drain", "temperature"),
    "fresh_flow": Figure("Fresh oil that the films need", "flow"),
    "heat.extra": Figure("Extra loss", "power", estimated=False),
    "heat.to_drain": Figure("All heat to the drain", "power"),
    "heat.to_walls": Figure("Heat out through other walls", "power"),
    "stiffness": Figure("Stiffness", "stiffness"),
    "damping": Figure("Damping", "damping"),
    "heat.generated": Figure("Heat generated", "power"),
    "heat.to_oil": Figure("  carried off by the oil", "power"),
    "heat.backflow": Figure("  backflow from the solids", "power"),
    "heat.imbalance": Figure("  unaccounted for", "number", estimated=False),
}
