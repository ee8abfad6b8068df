"""The room that lobes or pads leave to the shaft's centre, as assembled and cold."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.face import profile
from padfilm.kinds.journal.description import Description

_OPEN = 4.0  # of the widest gap: farther than this, the shaft has left a bore that does not go all around


def clearance_shape(journal: Description) -> Array:
    """As complex numbers. Each place on a lobe bars a half-plane; a pad that tilts bars one only at its pivot."""
    bore, pivot = journal.bore, journal.bearing.pivot
    shares = np.linspace(0, 1, 361) if pivot is None else np.array([bore.least])
    crown = journal.clearance * journal.preload / (1 - journal.preload) * (1 - np.cos((shares - bore.least) * bore.arc))
    gaps = journal.clearance + np.interp(shares, *profile(journal.shape)) + crown - np.array(journal.heights)[:, None]
    angles = bore.middles[:, None] + bore.sense * (shares - 0.5) * bore.arc
    around = np.linspace(0, 2 * np.pi, 721)
    nearness = (np.cos(around[:, None] - angles.ravel()) / np.broadcast_to(gaps, angles.shape).ravel()).max(axis=1)
    return np.asarray(np.exp(1j * around) * (1 / np.where(nearness * _OPEN * gaps.max() > 1, nearness, np.nan)))
