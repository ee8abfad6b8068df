"""thrust-hydro in ROSS's ThrustPad, timed without its imports. Argument: cells along each side."""

import json
import sys
import time

from ross import Q_
from ross.bearings.thrust_pad import ThrustPad


def solve(cells):
    return ThrustPad(
        n=1,
        n_pads=12,
        pad_inner_radius=1.150,
        pad_outer_radius=1.725,
        pad_arc=Q_(26, "deg"),
        pad_pivot_radius=1.4425,
        pivot_angle=Q_(15, "deg"),
        speed=Q_([90], "RPM"),
        axial_load=13.32e6,
        oil_supply_temperature=Q_(40, "degC"),
        lubricant="ISOVG68",
        n_theta=cells,
        n_radial=cells,
        equilibrium_position_mode="calculate",
        # The first guess of ROSS's own example of this bearing.
        radial_inclination_angle=-2.75e-4,
        circumferential_inclination_angle=-1.70e-5,
        initial_film_thickness=0.2e-3,
    )


start = time.perf_counter()
pad = solve(int(sys.argv[1]))
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "min_film": float(pad.min_thicknesses[0])}))
