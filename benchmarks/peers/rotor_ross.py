"""What ROSS 2 or 3 makes of padfilm's files. Argument: a JSON file of questions, each with a name.

One with a `mass` asks for the threshold speed of a stiff rotor on two bearings, between two `speeds`, if any.
Any other asks for the coefficients at its `speeds`.
"""

import json
import sys
from pathlib import Path

import numpy as np
import ross
from scipy.optimize import brentq

KEYS = [kind + pair for kind in "kc" for pair in ("xx", "xy", "yx", "yy", "zz")]


def coefficients(file, speeds):
    bearing = ross.BearingElement.load(file)
    return [{key: float(getattr(bearing, f"{key}_interpolated")(speed)) for key in KEYS} for speed in speeds]


def threshold(files, mass, speeds, matched=False):
    """All the mass is in a disc at the middle of a short shaft, which is 1000 times as stiff as steel."""
    material = ross.Material(name="stiff", rho=1.0, E=2e14, G_s=8e13)
    shaft = [ross.ShaftElement(L=0.2, idl=0.0, odl=0.1, material=material) for _ in range(2)]
    bearings = [ross.BearingElement.load(each) for each in files]
    bearings[1].n = 2
    rotor = ross.Rotor(shaft, [ross.DiskElement(n=1, m=2 * mass, Id=1e-3, Ip=1e-3)], bearings)

    def decrement(speed):
        modes = rotor.run_modal(speed, num_modes=24, sparse=False, **({"matched_whirl": True} if matched else {}))
        whirling = (modes.wd > 0.1 * abs(speed)) & (modes.wd < abs(speed))
        return np.nanmin(modes.log_dec[whirling], initial=100.0)

    crosses = decrement(speeds[0]) * decrement(speeds[1]) < 0
    return brentq(decrement, *speeds, rtol=1e-6) if crosses else None


questions = json.loads(Path(sys.argv[1]).read_text("utf-8"))
answers = {name: (threshold if "mass" in each else coefficients)(**each) for name, each in questions.items()}
print("\n" + json.dumps({"version": ross.__version__, **answers}))
