"""A pad and its runner as elastic bodies, and what their displacement does to the gap."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.pad_body import PadBody
from padfilm.bearing.effects.revolved import Revolved, elastic_parts
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.yielding import newton_step, settled
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.result import Bent
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled, Effect
from padfilm.case.records import Deformation
from padfilm.elasticity.body import nodal_stress
from padfilm.flow.film import Flow
from padfilm.heat.problem import LOWER_FACE, UPPER_FACE
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import batches
from padfilm.mesh.layered import quadratics
from padfilm.mesh.mesh import nodes_of
from padfilm.solver.feedback import Remembered
from padfilm.solver.fixed_point import Part

SLIGHT_PRESSURE = 1e-3  # of a change of the pressure: so small a ripple on it is taken not to bend a pad
_ROUGH_SCALE = 10.0  # roughnesses: a pad at rest bends by about so many, however thin its film


@dataclass(frozen=True)
class Missed:
    """What the pads' mesh misses of a richer one, for each film."""

    widening: Array
    peak_stress: Array


class Bending:
    """The bodies on one mesh. Each pad is bent by its own film; a runner or a sleeve by the mean of all."""

    def __init__(self, ring: Ring, deformation: Deformation) -> None:
        self.ring, self.pad, self.domain, self.flat_at = ring, ring.pad, ring.pad.domain, deformation.flat_at
        pad = ring.pad
        self.body = PadBody(pad, deformation) if deformation.pad else None
        grows = {LOWER_FACE: deformation.runner and bool(pad.bearing.runner.layers), UPPER_FACE: deformation.sleeve}
        self.revolved = [
            Revolved(pad, ring.meridian, face, self.flat_at) for face in grows if grows[face] and ring.meridian
        ]
        self._missed = Missed(np.zeros((ring.films, 1)), np.zeros(ring.films))

    def on(self, ring: Ring) -> "Bending":
        """The same bodies under other films."""
        other = copy(self)
        other.ring, other.pad = ring, ring.pad
        return other

    def adding(self, missed: Missed) -> "Bending":
        other = copy(self)
        other._missed = missed
        return other

    def effect(self, easing: Easing, steady: bool = True) -> Effect:
        """Unless `steady`, the pressure is a cycle's mean, which no steady film gives."""
        roughness = self.pad.bearing.roughness
        scale = max(float(self.domain.gap.mean()), _ROUGH_SCALE * roughness.sigma if roughness else 0.0)
        return Effect(Part("deflection", scale), partial(self._next, easing, steady))

    def _next(self, easing: Easing, steady: bool, now: Coupled) -> Array:
        ring, state = self.ring, now.state
        found, last = ring.levelled(self._deflection(now, easing.growth)), state.deflection
        if self.pad.bearing.roughness is not None and steady:
            return settled(ring, easing, state, found, self._levelled_yielding)
        if (lining := ring.lining) is None or state.seating is None:
            return found
        return np.asarray(last + newton_step(ring, state.seating, found - last, lambda own, _: lining.yielding(own))[0])

    def _levelled_yielding(self, pressures: Array, slack: float) -> Array:
        return self.ring.levelled(self.yielding(pressures, slack))

    def _deflection(self, now: Coupled, growth: float) -> Array:
        """How much each gap widens, (film, node of the plan)."""
        widening = np.zeros_like(now.state.deflection) + sum(
            solid.widening(solid.displacement(now, growth)) for solid in self.revolved
        )
        if (lining := self.ring.lining) is not None:
            widening += lining.yielding(np.array([flow.total_pressure for flow in now.flows]))
            widening += growth * lining.swelling(now.fields[0].temperature - self.flat_at) if lining.warms else 0.0
        if self.body is not None:
            loads = zip(now.fields, now.flows, strict=True)
            widening += [
                self.body.widening(
                    self.body.displacement(growth * (field.temperature - self.flat_at), flow.total_pressure)
                )
                for field, flow in loads
            ]
            widening += self._missed.widening
            if (housing := self.ring.housing) is not None:
                widening += growth * housing.growth(self.ring.supply.around(now.state)) * self.ring.sinking
        return widening

    def yielding(self, pressures: Array, slack: float) -> Array:
        """How much each gap widens under a change of the pressures, (pad, node), to within a share `slack`."""
        widening = np.zeros_like(pressures) + sum(solid.yielding(pressures) for solid in self.revolved)
        if (lining := self.ring.lining) is not None:
            widening += lining.yielding(pressures)
        if self.body is not None:
            negligible = max(slack, SLIGHT_PRESSURE) * self._pressed.norm(pressures)
            widening += [self._pressed(each, negligible) for each in pressures]
        return widening

    @cached_property
    def _pressed(self) -> Remembered:
        """All pads, motions and frequencies press on one body in much the same few ways."""
        body = self.body
        assert body is not None
        return Remembered(lambda each: body.widening(body.displacement(pressure=each)), self.pad.reynolds.areas)

    def bent(self, now: Coupled) -> list[Bent]:
        domain, body = self.domain, self.body
        rings = [solid.around(solid.displacement(now)) for solid in self.revolved]
        moved, stress = (
            sum((each for each, _ in rings), 0 * domain.mesh.points),
            sum((each for _, each in rings), 0 * domain.eta),
        )
        if (lining := self.ring.lining) is not None:
            pressures, thermal = np.array([flow.total_pressure for flow in now.flows]), 0 * domain.gap
            if lining.warms:
                warming = now.fields[0].temperature - self.flat_at
                own, (thermal,) = lining.displacement(pressures, warming), lining.swelling(warming)
                in_space, parts = domain.frame.vectors(domain.mesh.points, own), elastic_parts(domain, lining.name)
                moved, stress = moved + own, stress + nodal_stress(domain.solid_mesh.points, parts, in_space)
            return [Bent(moved, stress, thermal, each, 0.0) for each in lining.yielding(pressures)]
        if body is None:
            return [Bent(moved, stress, 0 * domain.gap, 0 * domain.gap, 0.0)] * len(now.flows)

        def one(field: Field, flow: Flow, widening: Array, more_stress: float) -> Bent:
            parts = body.displacement(field.temperature - self.flat_at), body.displacement(pressure=flow.total_pressure)
            thermal, pressed = map(body.widening, parts)
            thermal, pressed = off_plane(self.pad, thermal + widening), off_plane(self.pad, pressed)
            displaced, own = body.on_mesh(parts[0] + parts[1])
            # Where a lining's bond meets a free edge the stress is singular, and its peak would measure the mesh.
            peak = own[nodes_of(domain.face)].max()
            return Bent(moved + displaced, stress + own, thermal, pressed, float(peak + more_stress))

        return list(map(one, now.fields, now.flows, self._missed.widening, self._missed.peak_stress))


def off_plane(pad: Pad, heights: Array) -> Array:
    """Heights of the face, less the best fit by a rigid motion: on a flat pad, its best plane."""
    shapes, root = pad.shape.outline.rigid_shapes(pad.domain.plan), np.sqrt(pad.reynolds.areas)
    return np.asarray(heights - np.linalg.lstsq((shapes * root).T, heights * root)[0] @ shapes)


def likely_crown(pad: Pad, warming: Array) -> float:
    """That of a free plate, from a smooth fit of its thermal strain.

    The strain's slope through the thickness curves the plate, and where it is warmer its half nearer the face swells.
    """
    domain, name, areas = pad.domain, pad.bearing.pad.name, pad.reynolds.areas
    plan, products, moments, volume = domain.plan, 0.0, 0.0, 0.0
    for group, solid in elastic_parts(domain, name):
        expansion = solid.expansion * (1 + solid.poisson_ratio * (len(plan.shape) == 1))  # more in plane strain
        for cells in batches(domain.mesh.points, group):
            shapes = np.array([cells.x[-1], *quadratics(plan, cells.x)])
            weighted = solid.youngs_modulus * cells.dx * shapes
            products += np.einsum("iqc,jqc->ij", weighted, shapes)
            moments += np.einsum("iqc,qc->i", weighted, expansion * cells.at(warming))
            volume += cells.dx.sum()
    slope, *strain = np.linalg.solve(products, moments)
    heights = slope / 2 * (plan.flat**2).sum(axis=0) + volume / areas.sum() / 2 * np.dot(
        strain, quadratics(plan, plan.flat)
    )
    return float(np.ptp(off_plane(pad, heights)))
