"""Every figure that a bearing reports: its name in words, what it measures, and how errors in it count."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    label: str
    measure: str
    main: bool = False  # its error decides on refinement and on the warning
    estimated: bool = True


_SOLIDS = ("pad", "collar", "shoe", "roll", "sleeve", "shaft")
FIGURES = {
    "peak_temperature": Figure("Peak temperature", "temperature", main=True),
    "min_temperature": Figure("Lowest temperature", "temperature"),
    **{
        f"{name}_peak_temperature": Figure(f"{name.title()} face, peak", "temperature", name == "pad")
        for name in _SOLIDS
    },
    "sensor_temperature": Figure("Sensor at 75/75", "temperature"),
    "rim_temperature": Figure("Rim, mean", "temperature", main=True),
    "inlet_temperature": Figure("Oil at the inlet", "temperature"),
    "outlet_temperature": Figure("Oil leaving", "temperature", main=True),
    "carry_over": Figure("Hot-oil carry-over", "share", estimated=False),
    "min_film": Figure("Least film", "film", main=True),
    "pivot_film": Figure("Film at the pivot", "film"),
    "max_film": Figure("Greatest film", "film"),
    "load": Figure("Load", "force", main=True),
    "mean_pressure": Figure("Mean pressure", "pressure"),
    "peak_pressure": Figure("Peak pressure", "pressure", main=True),
    "centre_of_pressure": Figure("Centre of pressure", "share"),
    "left_recess_pressure": Figure("Left recess", "pressure"),
    "right_recess_pressure": Figure("Right recess", "pressure"),
    "power_loss": Figure("Power loss", "power", main=True),
    "pumping_power": Figure("  of which pumping", "power"),
    "flow": Figure("Oil flow", "flow", main=True),
    "side_flow": Figure("  out at the sides", "flow"),
    "trailing_flow": Figure("  out at the trailing edge", "flow"),
    "left_flow": Figure("  out to the left", "flow"),
    "right_flow": Figure("  out to the right", "flow"),
    "stiffness": Figure("Stiffness", "stiffness"),
    "damping": Figure("Damping", "damping"),
    "brinkman_number": Figure("Brinkman number", "number"),
    "friction_coefficient": Figure("Friction coefficient", "number", estimated=False),
    "heat.generated": Figure("Heat generated", "power"),
    "heat.to_oil": Figure("  carried off by the oil", "power"),
    **{f"heat.to_{name}": Figure(f"  into the {name}", "power") for name in _SOLIDS},
    "heat.to_bore": Figure("  out through the bore", "power"),
    "heat.to_walls": Figure("  out through the walls", "power"),
    "heat.backflow": Figure("  backflow from the solids", "power"),
    "heat.imbalance": Figure("  unaccounted for", "number", estimated=False),
}


def figure(key: str) -> Figure:
    if key.startswith("zones."):
        _, zone, solid = key.replace("_", " ").split(".")
        return Figure(f"{zone.capitalize()}, {solid}", "power")
    return FIGURES[key]
