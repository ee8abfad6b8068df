"""Each recess's pressure and flow, the power that feeds them, and their warnings."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from padfilm.bearing.geometry.lands import rim_names
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled
from padfilm.case.parts.recesses import DEEP
from padfilm.case.records import USUAL_DENSITY, Feed, Recess
from padfilm.flow.turbulence import couette_factor
from padfilm.mesh.cells import node_areas

_DRAG = 0.1  # of the power loss
_STARVED = 0.99  # the fill below which an inlet is told to be starved


@dataclass(frozen=True)
class _Found:
    recess: Recess
    pressure: float  # its mean
    flow: float
    starved: bool = False

    @property
    def name(self) -> str:
        return self.recess.name


def recess_figures(ring: Ring, now: Coupled) -> dict[str, float]:
    """One item for each recess on each pad that has it."""
    found, figures = list(_recesses(ring, now)), {}
    if fed := [(each.recess.feed, each) for each in found if each.recess.feed is not None]:
        figures["pumping_power"] = sum(
            each.flow * (feed.pressure if feed.flow is None else each.pressure) for feed, each in fed
        )
    for index, each in enumerate(found):
        figures |= {f"recesses[{index}].pressure": each.pressure, f"recesses[{index}].flow": each.flow}
    return figures


def listed(recess: Recess) -> bool:
    """A groove at ambient pressure and as long as the bearing is only the gap between two lobes."""
    return not recess.groove or recess.across != (0.0, 1.0) or recess.feed != Feed()


def recess_warnings(ring: Ring, now: Coupled) -> Iterator[str]:
    found = list(_recesses(ring, now))
    fed = [each for each in found if each.recess.feed is not None and not each.recess.groove]
    yield from dict.fromkeys(warning for each in fed for warning in _of_feed(each))
    idle = [each.name for each in found if each.recess.feed is None and each.pressure == 0]
    acting = {each.name for each in found if each.pressure > 0}
    for name in dict.fromkeys(each for each in idle if each not in acting and ring.pad.bearing.speed):
        yield f"{name}: the film is ruptured all over it, so it builds no pressure. Check its place and its oil."
    yield from _on_drag(ring, now)
    if ring.pad.bearing.evacuated:
        fills = [
            np.average(flow.fill[nodes], weights=pad.reynolds.areas[nodes])
            for pad, flow in zip(ring.pads, now.flows, strict=False)
            for nodes in pad.reynolds.network.inlets[:, pad.reynolds.network.place]
        ]
        if min(fills) < _STARVED:
            yield (
                f"The film is starved: its oil fills as little as {min(fills):.0%} of an inlet, and begins as streaks. "
                "More operation.supply_flow would thicken it."
            )


def _on_drag(ring: Ring, now: Coupled) -> Iterator[str]:
    """What deep recesses would lose as Couette flow, at the least depth that counts as deep. Eddies keep that high."""
    friction, drag, density = 0.0, 0.0, ring.pad.bearing.oil.density or USUAL_DENSITY
    for pad, flow in zip(ring.pads, now.flows, strict=False):
        reynolds, speed, viscosity = pad.reynolds, pad.sliding_speed, flow.columns.viscosity.mean(axis=1)
        depth = DEEP * pad.domain.gap
        shear = viscosity * speed / depth * couette_factor(density * speed * depth / viscosity)
        friction += float(reynolds.film_areas @ flow.profiles.friction)
        drag += float((reynolds.areas - reynolds.film_areas) @ (shear * speed))
    if drag > _DRAG * friction and any(not each.groove for each in ring.pad.shape.recesses):
        yield (
            f"The drag of the oil in deep recesses is left out, but may add {drag / friction:.0%} or more to the power "
            "loss and the heat. To include it, give them a depth of under 20 films."
        )


def _of_feed(found: _Found) -> Iterator[str]:
    assert found.recess.feed is not None
    if found.starved and found.recess.feed.flow != 0:
        yield f"{found.name}: its feed is too small to fill it, so oil leaves it as streaks, with little pressure."
    if found.flow < 0 and found.recess.feed.flow is None:  # else it is the round-off of a pump that has stopped
        yield (
            f"{found.name}: the film's pressure exceeds its feed's, so it drains oil instead of supplying it. "
            "No check valve is modelled: with one, remove the feed and give the recess a depth."
        )
    if abs(found.flow) > found.recess.feed.laminar_below:
        yield f"{found.name}: its capillary's Reynolds number is above 2000, so it passes less oil than is shown."


def _recesses(ring: Ring, now: Coupled) -> Iterator[_Found]:
    for recess in filter(listed, ring.pad.shape.recesses):
        for number in recess.pads:
            film = number % ring.films
            pad, pressure = ring.pads[film], now.pressures[film]
            if recess.feed is None:
                plan, cells = pad.domain.plan, pad.face.cells[pad.face.recesses.index(recess)]
                areas = node_areas(plan.flat, [plan.part(cells)])
                yield _Found(recess, float(areas @ pressure.values / areas.sum()), 0.0)
                continue
            index, (entering, leaving) = pad.face.fed.index(recess), now.fields[film].streams
            flow = pressure.solution.recess_flows[index]
            if recess.depth is None:  # over its rim alone, though it may be open to the pad's edge
                rim = sum(entering[name].capacity - leaving[name].capacity for name in rim_names(index))
                flow = rim / pad.bearing.oil.carried_heat
            own = float(pressure.solution.recess_pressures[index])
            floor = pad.face.feeds[index].floor
            starved = pressure.starved[index] if floor is None else pressure.ruptured[floor == 1].mean() > 0.5
            yield _Found(recess, own, float(flow), bool(starved))
