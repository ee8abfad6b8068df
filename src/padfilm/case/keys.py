"""Every key that a case may hold. One that is listed here but not read is reported as unused."""

from collections.abc import Mapping
from typing import TypeAlias

Keys: TypeAlias = Mapping[str, "Keys | None"]  # None: a value, or a table that is checked where it is read


def _keys(values: str = "", **tables: Keys) -> Keys:
    return {**dict.fromkeys(values.split()), **tables}


WALL = _keys("temperature heat_flux heat_transfer ambient")
_MATERIAL = "material conductivity density specific_heat"
REGION = _keys(_MATERIAL, walls=WALL)


def _solid(values: str, walls: str, **tables: Keys) -> Keys:
    conditions = dict.fromkeys(f"face walls back {walls}".split(), WALL)
    layers = _keys(f"thickness {_MATERIAL}")
    return _keys(f"thickness {_MATERIAL} {values}", layers=layers, **conditions, **tables)


CASE = _keys(
    "format title kind units sweep regions boundaries",
    geometry=_keys("length width pads inner_radius outer_radius arc diameter recess_from recess_to"),
    operation=_keys(
        "speed load supply_temperature carry_over torque friction_coefficient "
        "left_recess_pressure right_recess_pressure supply_pressure"
    ),
    film=_keys(
        "thickness inlet_thickness outlet_thickness shape depth land profile "
        "convection heating left_thickness right_thickness"
    ),
    oil=_keys("grade viscosity law density specific_heat conductivity"),
    pad=_solid("crown sensor_depth", "leading trailing inner outer", pivot=_keys("position radius angle")),
    collar=_solid("motion", "leading trailing inner outer groove"),
    shoe=_solid("", "leading trailing"),
    roll=_solid("motion", "leading trailing"),
    capillaries=_keys("diameter length spacing"),
    sleeve=_solid("", "ends"),
    shaft=_solid("", "ends"),
    disc=_solid("", "bore inner outer"),
    model=_keys("inlet film_temperature convection error_estimate"),
    mesh=_keys("order along width film solid spacing file unit names"),
)
