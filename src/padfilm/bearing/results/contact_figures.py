"""What rough faces report: the asperities' share of the load, the friction, and warnings."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from padfilm.bearing.pad import Pad
from padfilm.bearing.results.figures import inserted
from padfilm.bearing.results.limits import FULL_FILM, touches
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled
from padfilm.case.units.systems import amount
from padfilm.flow.faces import LEAST_FITTED
from padfilm.flow.film import Flow
from padfilm.mesh.cells import summit

_NONE = 1e-9  # of the load: what the search leaves of a zero
_USUAL_DEPTH = 0.35  # of its length: the thickness of a pad, for a warning
_SHIFTED = 1e-3  # of its length: no pivot is placed more closely
_GROUNDED = 0.9  # of the load: asperities that carry so much have next to no help
_HOT_SPOT = 2.0  # K
_FELT = 0.05  # of the heat

UNPROVEN = (
    "The asperities' constants, contact.friction and contact.factor, are the user's to justify. Nothing wears in, "
    "and none of this has been compared with a measurement."
)
TOUCHING = f"The faces touch, and asperities carry a part of the load. {UNPROVEN}"


def as_share(share: float) -> float:
    return min(float(share), 1.0) if share > _NONE else 0.0


def with_contact_figures(figures: Mapping[str, float], ring: Ring, now: Coupled) -> dict[str, float]:
    """At rest, the friction is that which a start must overcome."""
    pad, roughness = ring.pad, ring.pad.bearing.roughness
    if roughness is None:
        return dict(figures)
    contact, areas, outline = np.array([flow.contact for flow in now.flows]), pad.reynolds.areas, pad.shape.outline
    load, speed = figures["load"] or np.inf, pad.bearing.speed
    share = as_share(ring.copies * (contact @ areas).sum() / load)
    peak = max(summit([pad.domain.plan.block], each) for each in contact) * bool(share)
    paths = np.linalg.norm(outline.velocity(pad.domain.plan), axis=0)
    breakaway = ring.copies * roughness.friction * (contact @ (areas * paths)).sum() * bool(share)
    friction = (figures["power_loss"] / speed if speed else breakaway) / outline.arm
    figures = inserted(figures, "min_film", {"film_ratio": figures["min_film"] / roughness.sigma})
    figures = inserted(figures, "peak_pressure", {"contact_share": share, "peak_contact_pressure": peak})
    return inserted(figures, "power_loss", {"friction_coefficient": float(friction / load)})


def with_torque(figures: Mapping[str, float], result: Result) -> dict[str, float]:
    """For a bearing that turns. `result` is still that of its ring."""
    assert result.pad is not None
    own, speed = result.figures, result.pad.bearing.speed
    breakaway = own.get("friction_coefficient", 0.0) * own["load"] * result.pad.shape.outline.arm
    return inserted(figures, "power_loss", {"torque": own["power_loss"] / speed if speed else breakaway})


def may_whirl(ring: Ring, figures: Mapping[str, float]) -> bool:
    """Friction holds a shaft that rests on asperities. On a lining that they touch, the search would take minutes."""
    return not touches(figures) or bool(ring.pad.bearing.speed and ring.lining is None)


def on_hot_spot(pad: Pad, flows: Sequence[Flow]) -> Iterator[str]:
    """A runner that has one temperature along the motion spreads the asperities' heat, which a slow one cannot.

    The spot is a band on a half-space (Jaeger, 1942). It is no hotter than if it stood still.
    """
    layer, plan = pad.bearing.runner.layers[0], pad.domain.plan
    rubbing = np.array([each.touch.rubbing for each in flows if each.touch])
    if not (rubbing.any() and layer.heat_capacity and isinstance(layer.conductivity, float)):
        return
    k, flux, outline = layer.conductivity, float(rubbing.max()), pad.shape.outline
    lines = (rubbing * pad.reynolds.areas).reshape(len(flows), plan.shape[0], -1).sum(axis=1) / pad.reynolds.line_widths
    length = lines.max() / flux
    moving = 2 * flux * np.sqrt(length / (np.pi * pad.bearing.speed * outline.arm * k * layer.heat_capacity))
    if (rise := min(moving, flux * length / (np.pi * k) * (1 + np.log(outline.length / length)))) > _HOT_SPOT:
        yield (
            f"The {pad.bearing.runner.name}'s temperature is taken as constant along the motion. Where the asperities "
            f"rub, both faces may so be up to about {amount(rise, 'rise', 2)} hotter than is shown, or checked."
        )


def contact_warnings(ring: Ring, figures: Mapping[str, float]) -> Iterator[str]:
    bearing, outline = ring.pad.bearing, ring.pad.shape.outline
    if bearing.roughness is None or not touches(figures):
        return
    yield TOUCHING
    wedge = bearing.wedge_film(outline)
    if (
        ring.runner.loads_every_pad
        and figures["contact_share"] > _GROUNDED
        and wedge > FULL_FILM * bearing.roughness.sigma
    ):
        yield (
            f"A good wedge would run clear at this speed, on a film of about {amount(wedge, 'film', 2)}, but this pad "
            "forms next to none. Check the sense of the motion. Give it a taper or a crown, let it bend, or move its "
            "pivot toward the trailing edge."
        )
    if not (bearing.pad_bends or bearing.lining) and not ring.runner.loads_every_pad:
        yield "The bore is taken as rigid where the shaft bears on it, so peak_contact_pressure is likely too high."
    if figures["film_ratio"] < 0:
        yield (
            "The faces' mean planes cross, so the least film is below zero: over half of the asperities there touch. "
            "That is beyond the range of their law and of the flow factors. Real faces would yield or wear, so the "
            "least film and the peak pressures are only a guide."
        )
    elif figures["film_ratio"] < LEAST_FITTED and (bearing.speed or ring.pad.face.fed):
        yield (
            f"The least film is under {LEAST_FITTED:g} of the roughness, where the flow factors end. They are "
            "continued with the mean gap, so the oil's share of the load is in doubt."
        )
    shift = _USUAL_DEPTH * bearing.sliding_friction * figures["contact_share"]
    if shift > _SHIFTED and len(ring.pad.mount.tilts) and not bearing.lever:
        yield (
            "The pad's thickness is not known, so the moment of the friction about its pivot is left out. On a usual "
            f"pad it would act as a pivot {shift:.1%} of the length farther upstream, and delay the lift-off. "
            "Give pad.thickness, or solve the heat of a meshed pad."
        )
    if figures.get("heat.to_faces", 0.0) > _FELT * figures.get("heat.generated", np.inf):
        heat = amount(figures["heat.to_faces"], "power", 3, outline.width is None)
        yield (
            f"The asperities' friction puts {heat} into the faces, which the averaged model lacks. It is kept out of "
            'the film, so no temperature is to be trusted. Use model.film_temperature = "resolved".'
        )
