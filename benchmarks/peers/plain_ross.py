"""journal-two-groove in ROSS's isoviscous PlainJournal, once it is compiled. Arguments: cells along and across."""

import json
import math
import sys
import time

from ross import Q_
from ross.bearings.plain_journal import PlainJournal

OIL = {
    "temperature1": 313.15,
    "liquid_viscosity1": 0.02,
    "temperature2": 373.15,
    "liquid_viscosity2": 0.02,
    "liquid_density": 860.0,
    "liquid_specific_heat": 2000.0,
    "liquid_thermal_conductivity": 0.13,
}
CELLS = dict(zip(("total_ex_film", "total_ez_film"), map(int, sys.argv[1:]), strict=False))

for _ in range(2):
    start = time.perf_counter()
    bearing = PlainJournal(
        n=0,
        pad_axial_length=0.1,
        journal_diameter=0.1,
        radial_clearance=100e-6,
        n_pads=2,
        pad_arc=math.radians(160),
        oil_supply_temperature=313.15,
        speed=Q_([3000.0], "RPM"),
        fys_load=-10638.0,
        lubricant=OIL,
        oil_flow_v=1e-2,
        thermal_type=None,
        **CELLS,
    )
    seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "eccentricity": float(bearing._results.outputs[0]["eccentricity"][0])}))
