"""Prints the coefficients that ROSS reads from a ross-bearing.toml."""

import json
import sys

import numpy as np
from ross import BearingElement

bearing = BearingElement.load(sys.argv[1])
keys = [kind + pair for kind in "kc" for pair in ("xx", "xy", "yx", "yy")]
print(json.dumps({key: float(np.ravel(getattr(bearing, key))[0]) for key in keys}))
