"""The eddy viscosity against the fits that Ng and Pan (1965) gave of their own results."""

from collections.abc import Iterator

import numpy as np

from padfilm.flow.columns import Columns, Profiles
from padfilm.flow.turbulence import eddy_factor, wall_levels
from padfilm.studies.proof.checks import Against, Check


def ng_and_pan() -> Iterator[Check]:
    """Three columns of unit gap, speed and viscosity: in Couette flow, and slightly pushed along and across it."""
    push = 0.01
    for reynolds in (2e3, 5e3, 1e4):
        flow, check = _settled(reynolds, push), Against(f"turbulence, Re = {reynolds:.0f}", "Ng and Pan 1965")
        passing = flow.stream[..., -1]
        yield check.percent("1/Gx", push / (passing[0, 0] - passing[0, 1]), 12 + 0.0136 * reynolds**0.9, 6)
        yield check.percent("1/Gz", -push / passing[1, 2], 12 + 0.0043 * reynolds**0.96, 6)
        yield check.percent("Couette shear", flow.friction[0], 1 + 0.0012 * reynolds**0.94, 6)


def _settled(reynolds: float, push: float) -> Profiles:
    levels, gap = wall_levels(), np.ones(3)
    viscosity = eddy = np.ones((3, len(levels.eta)))
    for _ in range(80):  # each pass about halves the error
        columns = Columns(levels, viscosity, eddy)
        flow = columns.profiles(gap, np.array([gap, 0 * gap]), push * np.eye(3)[1:])
        eddy = eddy_factor(columns, reynolds, reynolds * gap, gap, flow.stress)
    return flow
