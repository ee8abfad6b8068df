"""Warnings: where a solution leaves the range in which its model holds."""

from collections.abc import Iterator, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.results.limits import BABBITT_LIMIT
from padfilm.bearing.results.result import Face
from padfilm.case.records import Ball, Oil, Solid
from padfilm.case.units.systems import amount
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import LAMINAR, TURBULENT
from padfilm.heat.problem import Problem
from padfilm.heat.temperature import Field
from padfilm.mesh.mesh import nodes_of

_TAYLOR = 41.2  # Re·√(c/R) at which vortices appear around a turning shaft
_FEW = 3.0  # kelvins, over which an oil thins by about a tenth
_FAR = 30.0  # kelvins outside an oil's data
# Of a pad's area. The pressure beside a rupture is nearly ambient, so the load moves by far less than this share.
_SLIGHT_RUPTURE = 0.01
_SMALL_CONTACT = 0.5  # of a ball's width: its face then slopes by 30° at the rim, where Hertz takes it as flat
_DENTING = 4.2e9  # the contact stress at a ball bearing's static rating


def degrees(kelvin: float) -> str:
    return amount(kelvin, "temperature")


def on_turbulence(reynolds: Array, turbulent: bool) -> Iterator[str]:
    if reynolds.max() > LAMINAR and not turbulent:
        yield (
            f"The film Reynolds number reaches {reynolds.max():.0f}, beyond the laminar range "
            f"(to about {LAMINAR:.0f}). Expect more power loss than is shown, or write model.turbulence = true."
        )


def on_unknown_density(reynolds: float) -> Iterator[str]:
    if reynolds > LAMINAR:
        yield (
            f"The film is taken as laminar, but at an oil's usual density its Reynolds number reaches {reynolds:.0f}, "
            f"beyond the laminar range (to about {LAMINAR:.0f}). Give oil.density, so that turbulence is modelled."
        )


def on_rupture(flows: Sequence[Flow], areas: Array) -> Iterator[str]:
    shares = np.array([areas[flow.fill < 1].sum() for flow in flows]) / areas.sum()
    if shares.max() > _SLIGHT_RUPTURE:  # whole pads must not hide one that is ruptured
        yield (
            f"The film ruptures (cavitates) over {max(shares.mean(), 0.001):.1%} of its area, where the pressure "
            "would fall below ambient. That part carries no load."
        )


def on_vortices(reynolds: Array, clearance_ratio: float, turbulent: bool) -> Iterator[str]:
    taylor = reynolds.max() * np.sqrt(clearance_ratio)
    if taylor > _TAYLOR and not (turbulent and reynolds.max() > TURBULENT):
        yield (
            f"The film's Reynolds number times √(c/R) is {taylor:.0f}, above {_TAYLOR}: Taylor vortices end "
            "the plain laminar flow. Expect more power loss than is shown."
        )


def on_oil(oil: Oil, domain: Domain, field: Field) -> Iterator[str]:
    film = domain.sample(field.temperature)
    if oil.viscosity.presumed and (rise := np.ptp(np.append(film, field.problem.datum))) > _FEW:
        yield (
            f"The viscosity is taken as constant, but the film warms by {amount(rise, 'rise')}, over which a real oil "
            'thins. Give oil.viscosity at two temperatures, or oil.viscosity_index; or write oil.law = "constant".'
        )
    if oil.viscosity.liquid is not None:
        freezes, boils = oil.viscosity.liquid
        if film.max() > boils:
            yield (
                f"The water reaches {degrees(film.max())}, and boils at {degrees(boils)} where it is at the air's "
                "pressure. It is taken to stay liquid, so the film may fail. Supply it cooler, or supply more."
            )
        if film.min() < freezes - 0.5:  # the mesh may undershoot a supply at freezing point
            yield (
                f"The water is as cold as {degrees(film.min())}, and freezes at {degrees(freezes)}. "
                "It is taken to stay liquid. For a mixture, give its properties in place of oil.grade."
            )
    if oil.viscosity.data_range is not None:
        low, high = oil.viscosity.data_range
        if film.min() < low - _FAR or film.max() > high + _FAR:
            yield (
                f"The oil's viscosity law is used from {degrees(film.min())} to {degrees(film.max())}, far outside "
                f"its data ({degrees(low)} to {degrees(high)}). Add a point to oil.viscosity nearer that range."
            )


def on_babbitt(domain: Domain, field: Field) -> Iterator[str]:
    names = [name for solid in domain.layers.values() for name, layer in solid.items() if layer.material == "babbitt"]
    lining = nodes_of(block for name in names for block in domain.mesh.regions[name])
    if (peak := field.temperature[lining].max(initial=0)) > BABBITT_LIMIT:
        yield f"The babbitt face reaches {degrees(peak)}. Above {degrees(BABBITT_LIMIT)} it may creep and wipe."


def on_ball(ball: Ball, force: float) -> Iterator[str]:
    """`force` is the greatest on any."""
    radius = ball.contact_radius(force)
    if (share := 2 * radius / ball.diameter) > _SMALL_CONTACT:
        yield (
            f"The ball fits its socket so closely that Hertz's law gives a contact {share:.0%} as wide as the ball. "
            "The law holds only for a small one, so the pivot's stiffness is in doubt."
        )
    if force > 0 and (stress := 1.5 * force / (np.pi * radius**2)) > _DENTING:
        yield (
            f"The ball presses on its seat with up to {amount(stress, 'pressure')}, which dents even hardened steel. "
            "Give a larger ball, or a closer socket."
        )


def on_balance(problem: Problem, imbalance: float, given_flow: bool = False) -> Iterator[str]:
    """`given_flow` tells that the case says how the oil moves."""
    if problem.pinned_inlet is not None:
        yield (
            f"The pinned inlet drains {imbalance:.0%} of the heat generated, which no oil could carry, "
            'so the temperatures are too low. Use model.inlet = "flux" unless you are reproducing Bai (1982).'
        )
    elif imbalance > 1e-4:
        yield f"The heat balance is off by {imbalance:.2%}. " + (
            "If film.convection is a function, it must not change along the film, or oil is made or lost."
            if given_flow
            else "The temperature rises may err by as much. Compare with another mesh."
        )


def on_fast_runner(runner: Solid, face: Face, speed: float, length: float) -> Iterator[str]:
    """Where the runner's temperature is taken as constant along the motion, say if it would not be."""
    if runner.moving and runner.layers:
        layer = runner.layers[0]
        if layer.heat_capacity is not None and isinstance(layer.conductivity, float):
            flux = np.abs(face.heat - face.area * face.heat.sum() / face.area.sum()).sum() / face.area.sum()
            # A half-space under a flux for a time t warms by 2q√(t/πkρc); the flux keeps its sign for half a pass.
            swing = 2 * flux * np.sqrt(length / (2 * speed) / (np.pi * layer.conductivity * layer.heat_capacity))
            if swing > 2:
                yield (
                    f"The {runner.name}'s temperature is taken as constant along the motion, but its face may swing by "
                    f"about {amount(swing, 'rise')} in each pass. The error estimates do not include this."
                )
