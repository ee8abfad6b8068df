"""Where a slow shaft bears on a rough bore: the narrow zones that its mesh must resolve."""

import math

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.scales import Zone
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.description import Description

_PLACES = np.linspace(0, 1, 361)  # along each lobe, and around the bore
_FARTHEST = 10.0  # clearances: a shaft that could go farther meets no lobe


def loaded_zones(journal: Description, outline: Bore) -> tuple[Zone, ...]:
    """Each lies where the shaft would rest.

    As it climbs, the zone moves on by about its own width, and widens. So cells that grow with the distance from
    its place at rest serve at every speed.
    """
    film, pivot, width = journal.slow_film, journal.bearing.pivot, journal.zone_angle / outline.arc
    if math.isinf(film):
        return ()
    if pivot is not None:
        return (Zone(pivot.along, width),)
    if journal.feed_follows:  # the one lobe's middle follows the shaft
        return (Zone(0.5, width),)
    turns = outline.sense * (_touching(journal, film)[:, None] - outline.middles)
    shares = 0.5 + ((turns + math.pi) % math.tau - math.pi).ravel() / outline.arc
    return tuple(Zone(float(each), width) for each in shares[np.abs(shares - 0.5) < 0.5 + width])


def _touching(journal: Description, film: float) -> Array:
    """The angles at which the lobes come within `film` of a rigid shaft that has fallen along its load."""
    bore, shape, clearance = journal.bore, journal.shape, journal.clearance
    crown = clearance * journal.preload / (1 - journal.preload) * (1 - np.cos((_PLACES - bore.least) * bore.arc))
    gaps = clearance + np.interp(_PLACES, shape.positions, shape.heights) + crown - np.array(journal.heights)[:, None]
    angles, ways = bore.middles[:, None] + bore.sense * (_PLACES - 0.5) * bore.arc, math.tau * _PLACES
    nearing = np.cos(angles - (journal.duty.direction + ways)[:, None, None])
    reach = 1 / np.maximum((nearing / gaps).max(axis=(1, 2)), 1 / (_FARTHEST * clearance))
    way = (reach * np.cos(ways)).argmax()
    left = gaps - reach[way] * nearing[way]
    return np.asarray(angles[np.arange(len(left)), left.argmin(axis=1)][left.min(axis=1) < film])
