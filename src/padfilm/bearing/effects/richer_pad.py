"""What a meshed pad's temperatures and shape would be in cells of third order, under the films as they are."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.bending import Bending, Missed
from padfilm.bearing.effects.meshed_body import MortarTies, as_solid, meshed_body
from padfilm.bearing.geometry.meshed import BACK, FACE
from padfilm.bearing.pad import Pad
from padfilm.bearing.state import Coupled
from padfilm.case.records import Elastic
from padfilm.elasticity.body import nodal_stress
from padfilm.elasticity.richer import RicherBody
from padfilm.heat.problem import Problem
from padfilm.heat.richer import Corrected
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.cubic import enriched
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.mortar import projection


class RicherPad:
    """Halved cells would cost eightfold, and first-order ones lock. These need no factors of their own."""

    def __init__(self, pad: Pad, heat: HeatSolver, now: Coupled) -> None:
        domain, attached, whole = pad.domain, pad.domain.attached, now.fields[0].problem
        assert attached is not None
        self._pad, self._now, self._meshed = pad, now, attached.pad
        self._richer = richer = enriched(replace(attached.pad.mesh, points=whole.mesh.points[:, attached.nodes]))
        self._flat = flat = replace(richer.mesh, points=attached.pad.mesh.points @ richer.up.T)
        self._projection = projection(domain.plan, flat.points[:2], flat.boundaries[FACE], attached.pad.rim)
        solids = {name: whole.solids[name] for name in attached.pad.layers}
        alone = Problem(richer.mesh, solids, attached.pad.walls, whole.datum)
        self.heat = Corrected(heat, now.fields, alone, richer, self._projection)

    def missed(self, bending: Bending) -> Missed:
        """What the plain body misses, even at the corrected temperatures."""
        pad, mesh, up, held = self._pad, self._richer.mesh, self._richer.up, self._pad.bearing.deformation
        assert held is not None
        plain, (points, plain_parts, support) = meshed_body(pad, held), as_solid(pad, held)
        parts = [(mesh.regions[name], each.elastic) for name, each in self._meshed.layers.items() if each.elastic]
        offsets = None if support.offsets is None else support.offsets @ up.T
        body = RicherBody(
            plain, up, mesh.points, parts, replace(support, facets=mesh.boundaries[BACK], offsets=offsets)
        )
        ties, richer_ties = MortarTies(pad), MortarTies(pad, (self._flat, self._projection))
        face, widenings, stresses = self._meshed.mesh.boundaries[FACE], [], []
        for field, rise, flow in zip(
            self.heat.shifted(self._now.fields), self.heat.own_rises, self._now.flows, strict=True
        ):
            own = plain.displacement(
                ties.warming(field.temperature - bending.flat_at), None, ties.force(flow.total_pressure)
            )
            richer = body.displacement(
                rise + field.problem.datum - bending.flat_at, richer_ties.force(flow.total_pressure)
            )
            widenings.append(richer_ties.widening(richer) - ties.widening(own))
            stresses.append(
                _peak(mesh.points, parts, mesh.boundaries[FACE], richer) - _peak(points, plain_parts, face, own)
            )
        return Missed(np.array(widenings), np.array(stresses))


def _peak(points: Array, parts: Sequence[tuple[Group, Elastic]], face: Group, displacement: Array) -> float:
    """The stress in the face, from the cells on it alone."""
    nodes = nodes_of(face)
    near = [
        (tuple(Block(each.element, each.nodes[np.isin(each.nodes, nodes).any(axis=1)]) for each in group), solid)
        for group, solid in parts
    ]
    return float(nodal_stress(points, near, displacement)[nodes].max())
