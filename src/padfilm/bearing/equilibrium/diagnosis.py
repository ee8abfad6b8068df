"""Why a pad whose load is known finds no balance. Where a failing search happens to wander says little."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.equilibrium.search import Frozen
from padfilm.bearing.equilibrium.seating import Seating
from padfilm.bearing.faults import Fault

# A pivot's distance from the pad's centroid, in shares of the pad.
_FAR_BEHIND = 0.15  # flat pads balance from about 0.05 on, so beyond this the pivot is not too far forward
_CLEARLY_BEHIND, _FAR_ASIDE = 0.05, 0.08
_PARALLEL = 1e-3  # of the film: a flat pad with less pitch has no wedge


def diagnosed(seating: Seating, mount: Mount, film: Frozen) -> Seating:
    """The seating of one pad, with the likely cause in place of what the search ran into."""
    fault, cause = seating.fault, _by_pivot(mount.tilts, film.reynolds.areas)
    if film.reynolds.roughness is not None and (len(seating.seats[0].runner) or not film.reynolds.speed.any()):
        return seating  # under a load, asperities balance any pad that its oil does not
    if fault is None:
        flat = len(mount.tilts) and np.ptp(film.shape + film.depth) == 0 and not film.reynolds.network.recesses
        diverges = flat and seating.seats[0].position[0] < _PARALLEL * seating.pressures[0].gap.mean()
        return replace(seating, fault=cause) if diverges else seating
    if isinstance(fault, faults.Lost) and not len(mount.tilts):  # its film does carry load
        return seating
    if isinstance(fault, faults.TooThin) and not isinstance(fault, faults.Tipped):
        cause = faults.Sinks() if isinstance(cause, faults.ForwardPivot) else fault
    return replace(seating, fault=cause)


def _by_pivot(tilts: Array, areas: Array) -> Fault:
    if len(tilts) == 0:
        return faults.NoWedge()
    behind, *aside = tilts @ areas / areas.sum()
    if aside and abs(aside[0]) > _FAR_ASIDE and behind > _CLEARLY_BEHIND:
        return faults.SidewaysPivot()
    return faults.ForwardPivot() if behind < _FAR_BEHIND else faults.RearwardPivot()
