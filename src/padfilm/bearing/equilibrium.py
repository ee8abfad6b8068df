"""The film that carries a load, and the tilt that balances a pad on its pivot."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import SolveError
from padfilm.flow.columns import Columns
from padfilm.flow.reynolds import Pressure, Reynolds

THINNEST_FILM = 1e-6  # below this the roughness of real faces touches

TOO_THIN = (
    "The load would thin the film below 1 µm, where the faces touch. "
    "Lower operation.load, or raise the speed, the viscosity or the pad's size."
)
_NO_WEDGE = (
    "The film carries no load, since its gap does not narrow along the motion. Give the pad a taper, a step or a pivot."
)
FORWARD_PIVOT = (
    "The pad finds no tilt that balances it: its pivot lies ahead of the centre of pressure. "
    "Move pad.pivot toward the trailing edge (a hot, flat pad may need 60 % or more), or give a pad.crown."
)
_REARWARD_PIVOT = (
    "The pad tips until an edge touches: its pivot lies too far behind the centre of pressure. "
    "Move pad.pivot toward the leading edge; 55 to 65 % of the pad is usual."
)
_OFF_CENTRE = (
    "The pad finds no tilt that balances it: its pivot lies too far to one side of the centre of pressure. "
    "Move pad.pivot.radius to between 50 and 55 % of the pad's radial width."
)


@dataclass(frozen=True)
class Support:
    """How a pad may move: its gap is shape + position @ motions."""

    shape: Array
    load: float | None  # if given, the pad lifts until it carries it
    tilts: Array  # (tilt, node): pitch, then roll, as arms about the pivot in shares of the pad
    springs: float = 0.0  # the stiffness per area of a bed that resists the tilts

    @property
    def motions(self) -> Array:
        return self.tilts if self.load is None else np.vstack([np.ones_like(self.shape), self.tilts])

    def gap(self, position: Array) -> Array:
        return np.asarray(self.shape + position @ self.motions)


@dataclass(frozen=True)
class Seat:
    position: Array
    pressure: Pressure | None = None
    fault: str | None = None  # why this is not an equilibrium


@dataclass(frozen=True)
class Seating:
    """The place of every pad, and of the runner where they share its load."""

    seats: tuple[Seat, ...]
    runner: Array
    fault: str | None = None


def settle(reynolds: Reynolds, columns: Columns, support: Support, last: Seat) -> Seat:
    """Newton's method at frozen viscosity. If it fails, the pad stays where it was and the seat says why."""
    motions, lifts = support.motions, support.load is not None
    position = start = _clear(support, last)
    ruptured = None if last.pressure is None else last.pressure.ruptured
    pressure = first = reynolds.solve(support.gap(start), columns, ruptured)
    if len(motions) == 0:
        return Seat(start, first)
    flat = np.ptp(support.shape) == 0  # then only its pitch makes it converge
    arms = support.tilts * reynolds.areas
    springs = np.pad(support.springs * arms @ support.tilts.T, ((0, 0), (int(lifts), 0)))
    fault = likely_fault(support.tilts, reynolds.areas)
    for _ in range(40):
        gap, load = pressure.gap, reynolds.areas @ pressure.values
        if load <= 1e-9 * reynolds.areas.sum():
            break
        # The logarithm of the load and the centre of pressure are nearly linear in the motions.
        centre = (arms @ pressure.values - springs @ position) / load
        changes = np.array([reynolds.widening(pressure, motion) for motion in motions]).T / load
        growth = reynolds.areas @ changes
        residual, jacobian = centre, arms @ changes - springs / load - np.outer(centre, growth)
        if support.load is not None:
            residual, jacobian = (np.append(np.log(load / support.load), residual), np.vstack([growth, jacobian]))
        if np.abs(residual).max() < 1e-9:
            return Seat(position, pressure)

        step = np.linalg.lstsq(jacobian, -residual)[0]
        change = step @ motions / gap
        position = position + step / max(1.0, -change.min() / 0.4, change.max() / 2)
        gap = support.gap(position)
        diverges = flat and len(support.tilts) and position[int(lifts)] < 1e-3 * gap.mean()
        if diverges or (len(support.tilts) and gap.max() > 500 * gap.min()):
            break
        if gap.min() < THINNEST_FILM / 10:
            if np.abs(centre).max(initial=0) < 0.02:
                # Just past the limit of its balance, a pad sinks instead of tipping.
                fault = f"{TOO_THIN} Or: {fault}" if fault == FORWARD_PIVOT else TOO_THIN
            break
        pressure = reynolds.solve(gap, columns, pressure.ruptured)
    return Seat(start, first, fault)


def _clear(support: Support, last: Seat) -> Array:
    """The last position, lifted or levelled if the pad has since bent toward the runner."""
    position, gap = last.position, support.gap(last.position)
    least = 0.5 * (last.pressure.gap.min() if last.pressure else abs(gap).mean() / 10)
    if gap.min() >= least:
        return position
    if support.load is not None:
        return np.append(position[0] + 2 * least - gap.min(), position[1:])
    position = max(
        (share * position for share in (1, 0.5, 0.2, 0)), key=lambda each: min(support.gap(each).min(), least)
    )
    if support.gap(position).min() <= 0:
        raise SolveError(
            "The pad bends by more than the given film, so it would touch. Give a thicker film, or a load."
        )
    return position


def likely_fault(tilts: Array, areas: Array) -> str:
    """Why a pad does not settle, from its pivot's place behind, and outside, its centroid.

    Where a failing iteration happens to wander says little about the cause.
    """
    offsets = tilts @ areas / areas.sum()
    if len(offsets) == 0:
        return _NO_WEDGE
    if len(offsets) == 2 and abs(offsets[1]) > 0.08 and offsets[0] > 0.05:
        return _OFF_CENTRE
    return FORWARD_PIVOT if offsets[0] < 0.15 else _REARWARD_PIVOT
