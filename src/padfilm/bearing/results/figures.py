"""The figures that bearings share: each one's name in words, what it measures, and how errors in it count."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Figure:
    label: str
    measure: str
    main: bool = False  # its error decides on refinement and on the warning
    estimated: bool = True
    cell: tuple[str, str, str] | None = None  # its table, row and column, if it is shown in one
    shown: bool = True


Figures = Mapping[str, Figure]
BOUNDARIES = "heat.boundaries."  # before the name of a surface of a pad's own mesh


class Catalogue(dict[str, Figure]):
    """One entry, such as `pads[].load`, serves every item of a list. Each item is a row of its table."""

    def __missing__(self, key: str) -> Figure:
        if key.startswith(BOUNDARIES):
            return replace(self[f"{BOUNDARIES}NAME"], label=f'Heat out through "{key.removeprefix(BOUNDARIES)}"')
        if (item := re.search(r"\[([0-9]+)\]", key)) is None:
            raise KeyError(key)
        figure, row = self[key.replace(item[0], "[]")], str(int(item[1]) + 1)
        title, _, column = figure.cell or ("", "", "")
        return replace(figure, label=f"{figure.label} ({title.lower()} {row})", cell=(title, row, column))


def inserted(figures: Mapping[str, float], after: str, further: Mapping[str, float]) -> dict[str, float]:
    """Figures are shown in their order."""
    items, at = list(figures.items()), list(figures).index(after) + 1
    return dict([*items[:at], *further.items(), *items[at:]]) | dict(further)


def film_scale(figures: Mapping[str, float]) -> float:
    """The least film as a measure of what would change it. Between rough faces it is at least their roughness."""
    return abs(figures["min_film"]) / min(abs(figures.get("film_ratio", 1.0)) or 1.0, 1.0)


def of_coefficients(*pairs: str, angular: bool = False) -> Figures:
    measures = {"k": "stiffness", "c": "damping"}
    named = {kind + pair: "angular " * angular + measure for kind, measure in measures.items() for pair in pairs}
    table = "Angular coefficients" if angular else "Coefficients"
    listed = {f"coefficients[].{key}": Figure(key, measure, cell=(table, "", key)) for key, measure in named.items()}
    return listed | {
        f"synchronous.{key}": Figure(f"Synchronous {key}", measure, shown=False) for key, measure in named.items()
    }


def of_solids(*names: str) -> Figures:
    """The peak of each solid's face, and the heat that goes into it."""
    peaks = {f"{name}_peak_temperature": Figure(f"{name.title()} face, peak", "temperature") for name in names}
    return peaks | {f"heat.to_{name}": Figure(f"  net heat into the {name}", "power") for name in names}


SHARED = {
    "peak_temperature": Figure("Peak temperature, anywhere", "temperature", main=True),
    "min_temperature": Figure("Lowest temperature", "temperature"),
    **of_solids("pad", "collar"),
    "pad_peak_temperature": Figure("Pad face, peak", "temperature", main=True),
    "sensor_temperature": Figure("Sensor at 75/75", "temperature"),
    "inlet_temperature": Figure("Oil at the inlet", "temperature"),
    "outlet_temperature": Figure("Oil leaving, mean", "temperature", main=True),
    "carry_over": Figure("Hot-oil carry-over", "share", estimated=False),
    "min_film": Figure("Least film", "film", main=True),
    "film_ratio": Figure("Least film over roughness", "number"),
    "pivot_film": Figure("Film at the pivot", "film"),
    "pivot_deflection": Figure("The pivot yields by", "film"),
    "max_film": Figure("Greatest film", "film"),
    "crown": Figure("Crown from bending", "film"),
    "peak_stress": Figure("Peak stress in the face", "pressure"),
    "load": Figure("Load", "force", main=True),
    "moment": Figure("Moment of the pressure", "moment"),
    "mean_pressure": Figure("Mean pressure", "pressure"),
    "peak_pressure": Figure("Peak pressure", "pressure", main=True),
    "contact_share": Figure("Asperities' share of the load", "share"),
    "peak_contact_pressure": Figure("Peak pressure of the asperities", "pressure"),
    "centre_of_pressure": Figure("Centre of pressure", "share"),
    "power_loss": Figure("Power loss", "power", main=True),
    "torque": Figure("Friction torque", "moment"),
    "friction_coefficient": Figure("Friction coefficient", "number"),
    "pumping_power": Figure("Pumping power", "power"),
    "flow": Figure("Flow through the films", "flow", main=True),
    "side_flow": Figure("  flow out at the sides", "flow"),
    "trailing_flow": Figure("  flow out at the trailing edge", "flow"),
    "leading_flow": Figure("  flow out at the leading edge", "flow"),
    "drawn_flow": Figure("Side inflow, within the net flow", "flow"),
    "reynolds_number": Figure("Reynolds number, greatest", "number"),
    "bath_temperature": Figure("Bath and drain", "temperature"),
    "housing_temperature": Figure("Housing of the pivots", "temperature"),
    "fresh_flow": Figure("Fresh oil needed", "flow"),
    "heat.extra": Figure("Extra loss, given besides", "power", estimated=False),
    "heat.to_drain": Figure("All heat to the drain", "power"),
    "heat.to_housing": Figure("Heat out through the housing", "power"),
    "heat.to_walls": Figure("Heat out through other walls", "power"),
    "heat.stored": Figure("Heat that the solids store", "power"),
    "heat.stored_in_bath": Figure("Heat that the bath stores", "power"),
    f"{BOUNDARIES}NAME": Figure("Heat out through a named surface", "power"),
    "stiffness": Figure("Film stiffness, pads held still", "stiffness"),
    "damping": Figure("Film damping, pads held still", "damping"),
    "heat.generated": Figure("Heat generated", "power"),
    "heat.to_oil": Figure("  heat carried off by the oil", "power"),
    "heat.to_faces": Figure("  asperities' heat, past the film", "power"),
    "heat.backflow": Figure("Heat backflow, within the net heat", "power"),
    "heat.imbalance": Figure("  heat unaccounted for", "number", estimated=False),
    "pads[].load": Figure("Load", "force", cell=("Pad", "", "Load")),
    "pads[].pivot_film": Figure("Film at the pivot", "film", cell=("Pad", "", "Pivot film")),
    "pads[].pivot_deflection": Figure("The pivot yields by", "film", cell=("Pad", "", "Pivot yields")),
    "pads[].min_film": Figure("Least film", "film", cell=("Pad", "", "Least film")),
    "pads[].peak_pressure": Figure("Peak pressure", "pressure", cell=("Pad", "", "Peak pressure")),
    "pads[].peak_temperature": Figure("Face, peak", "temperature", cell=("Pad", "", "Face peak")),
    "pads[].inlet_temperature": Figure("Oil at the inlet", "temperature", cell=("Pad", "", "Inlet")),
    "recesses[].pressure": Figure("Pressure", "pressure", cell=("Recess", "", "Pressure")),
    "recesses[].flow": Figure("Flow", "flow", cell=("Recess", "", "Flow")),
    "coefficients[].frequency": Figure("Frequency", "frequency", estimated=False, cell=("Coefficients", "", "at")),
    "synchronous.speed": Figure("Speed", "rotation", estimated=False, shown=False),
}
