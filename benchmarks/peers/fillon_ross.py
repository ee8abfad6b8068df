"""journal-fillon, rigid, in ROSS's TiltingPad on the coarse mesh of its own test, timed without its imports."""

import json
import math
import time

from ross import Q_
from ross.bearings.tilting_pad import TiltingPad

OIL = {
    "temperature1": 313.15,
    "liquid_viscosity1": 0.0277,
    "temperature2": 373.15,
    "liquid_viscosity2": 0.0277 * math.exp(-0.0341 * 60),
    "liquid_density": 860.0,
    "liquid_specific_heat": 1951.8,
    "liquid_thermal_conductivity": 0.149,
}
PADS = {"pad_arc": math.radians(75), "pad_axial_length": 0.07, "preload": 0.47, "offset": 0.5}
CELLS = {"total_ex_film": 24, "total_ey_film": 10, "total_ez_film": 10, "total_ey_pad": 10}

start = time.perf_counter()
bearing = TiltingPad(
    n=0,
    journal_diameter=0.1,
    radial_clearance=78.44e-6,
    pad_thickness=0.02,
    pivot_angle=Q_([45, 135, 225, 315], "deg"),
    **{key: [value] * 4 for key, value in PADS.items()},
    speed=Q_([4000.0], "RPM"),
    fxs_load=0.0,
    fys_load=-1e4,
    equilibrium_type="match_load",
    lubricant=OIL,
    oil_supply_temperature=313.15,
    oil_flow_v=Q_(10, "gallon/min"),
    hot_oil_lambda=1.0,
    thermal_type="full",
    deform_type=None,
    pad_conductivity=50.0,
    edges_convection=73.59,
    journal_temperature=322.15,
    **CELLS,
)
seconds, found = time.perf_counter() - start, bearing._results.outputs[0]
answer = {"pad_peak_temperature": found["tpad_max"][0], "eccentricity": found["eccentricity"][0]}
print(json.dumps({"seconds": seconds, **{key: float(value) for key, value in answer.items()}}))
