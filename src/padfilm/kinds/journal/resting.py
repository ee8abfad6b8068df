"""Where a slow shaft bears on a rough bore: the narrow zones that its mesh must resolve."""

import math
from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from padfilm.arrays import Array
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.description import Description

_PLACES = np.linspace(0, 1, 361)  # along each lobe, and around the bore
_FARTHEST = 10.0  # clearances: a shaft that could go farther meets no lobe


def zones_of_all(moments: Sequence[Description], outline: Bore) -> tuple[tuple[float, float], ...]:
    """Of one bearing at several moments. A narrow zone serves for a wider one about the same place."""
    kept: list[tuple[float, float]] = []
    for place, width in sorted((zone for each in moments for zone in loaded_zones(each, outline)), key=itemgetter(1)):
        if all(abs(place - other) > width / 2 for other, _ in kept):
            kept.append((place, width))
    return tuple(kept)


def loaded_zones(journal: Description, outline: Bore) -> tuple[tuple[float, float], ...]:
    """The middle and the half-width of each, in shares of the outline.

    The gap grows as cθ²/2 from where it is least. As the shaft climbs, that place moves on by about the zone's own
    width, and the zone widens; so cells that grow with the distance from its place at rest serve at every speed.
    """
    film, pivot = journal.slow_film, journal.bearing.pivot
    if math.isinf(film):
        return ()
    width = math.sqrt(2 * film * (1 - journal.preload) / journal.clearance) / outline.arc
    if pivot is not None:
        return ((pivot.along, width),)
    if journal.feed_follows:  # the one lobe's middle follows the shaft
        return ((0.5, width),)
    turns = outline.sense * (_touching(journal, film)[:, None] - outline.middles)
    shares = 0.5 + ((turns + math.pi) % math.tau - math.pi).ravel() / outline.arc
    shares = np.sort(shares[np.abs(shares - 0.5) < 0.5 + width])
    return tuple((float(each), width) for each in shares[np.diff(shares, prepend=-1) > width / 2])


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
