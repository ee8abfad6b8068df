"""Asperities in contact: the heat of their friction, its lever on a pad that can tilt, and where their law ends."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.case.records import Roughness
from padfilm.case.units.systems import amount
from padfilm.flow.asperities import DEEPEST
from padfilm.flow.film import Flow
from padfilm.flow.reynolds import Reynolds
from padfilm.mesh.layered import Plan


def with_rubbing(reynolds: Reynolds, flow: Flow, solids: bool) -> Flow:
    """With the asperities' heat. It is made evenly over the gap, so conduction shares it out between the faces.

    Without `solids` to take it, it is kept out of the oil: so thin a film would warm by thousands of kelvins.
    """
    if flow.touch is None or not (made := float(reynolds.areas @ flow.touch.rubbing)):
        return flow
    if not solids:
        return replace(flow, bypassing=made)
    cells, heating = reynolds.cells, flow.touch.rubbing / flow.gap
    # The mesh interpolates the gap and the heating each for itself, and their product must still be all the heat.
    heating = heating * made / cells.integral(reynolds.wet * cells.at(heating) * cells.at(flow.gap))
    return replace(flow, profiles=replace(flow.profiles, heating=flow.profiles.heating + heating[:, None]))


def check_depth(roughness: Roughness, flows: Sequence[Flow]) -> None:
    if (least := min(float(flow.nominal_gap.min()) for flow in flows)) < DEEPEST * roughness.sigma:
        pressure = amount(max(flow.contact.max() for flow in flows), "pressure")
        raise faults.Crushed(
            depth=amount(-least, "film"), ratio=-least / roughness.sigma, pressure=pressure, deepest=-DEEPEST
        )


def flat_slips(plan: Plan, velocity: Array, motions: Array, depth: float) -> Array:
    """How far the runner gains on a flat pad's face, as the pad moves about a pivot that lies `depth` behind that."""
    slopes = np.linalg.lstsq(np.vstack([plan.flat, np.ones_like(plan.flat[0])]).T, motions.T)[0][:-1]
    return np.asarray(-depth * slopes.T @ (velocity / np.linalg.norm(velocity, axis=0)))
