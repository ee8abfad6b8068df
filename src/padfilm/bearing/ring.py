"""Several films on one runner: where the pads stand, and how their oil flows for a state."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.continuation import Easing
from padfilm.bearing.coupling import Flowing, State
from padfilm.bearing.equilibrium import TOO_THIN, Seat, Seating, likely_fault, settle
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.pad import Pad
from padfilm.bearing.sharing import Mount, Sharing, mounted
from padfilm.bearing.supply import Supply


@dataclass(frozen=True)
class Runner:
    """How a collar or a shaft can move."""

    names: str  # a letter for each motion
    motions: Array  # (pad, motion, node): how each widens each gap
    frequencies: tuple[float, ...]  # at which its coefficients are wanted, in rad/s
    load: Array = field(default_factory=lambda: np.zeros(0))  # along the first motions, which it then sets
    start: Array = field(default_factory=lambda: np.zeros(0))

    @property
    def lifts(self) -> bool:
        """Whether it can draw back from all the pads at once, as a collar can and a shaft cannot."""
        return bool((self.motions[:, 0] == 1).all())


@dataclass(frozen=True)
class Ring:
    pad: Pad  # all are made alike
    runner: Runner | None = None
    offsets: Array | None = (
        None  # (pad, node): what each gap has beside the pad's shape. Without them one pad stands for all.
    )
    equalised: bool = False
    lift: Array | float = 1.0  # how the gap widens as a pivot yields
    edges: Array | float = 0.0  # the pressure at each film's edges
    pockets: bool = False  # whether the films are fed from closed grooves
    closed: str = ""  # what may close the gap, for messages

    @property
    def films(self) -> int:
        return 1 if self.offsets is None else len(self.offsets)

    @property
    def copies(self) -> int:
        """How many pads each film stands for."""
        return self.pad.shape.outline.pads // self.films

    @property
    def shared(self) -> bool:
        """Whether each pad's load is yet to be found."""
        return self.offsets is not None and not self.equalised

    @property
    def supply(self) -> Supply:
        bearing = self.pad.bearing
        return Supply(
            bearing.supply_temperature,
            bearing.carry_over,
            bearing.bath,
            bearing.oil.heat_capacity,
            self.copies,
            self.pockets,
        )

    @cached_property
    def mount(self) -> Mount:
        pad, pivot, film = self.pad, self.pad.bearing.pivot, float(self.pad.domain.gap.mean())
        outline, bearing = pad.shape.outline, pad.bearing
        force = (
            pad.support.load
            or 0.05
            * bearing.first_viscosity
            * pad.sliding_speed.mean()
            * outline.length
            * pad.reynolds.areas.sum()
            / film**2
        )
        lift, areas = np.broadcast_to(self.lift, pad.domain.gap.shape), pad.reynolds.areas
        return mounted(
            lift, pivot.stiffness if pivot else None, pad.support.tilts, pad.support.springs, areas, force, film
        )

    def seating(self, easing: Easing, state: State) -> Seating:
        """The pads find their places anew for each state."""
        pad, support, columns = (
            self.pad,
            self.pad.support,
            [self.pad.columns(state, each) for each in range(self.films)],
        )
        shapes = (
            support.shape
            + state.deflection
            + easing.crown * self.crown
            + (0.0 if self.offsets is None else self.offsets)
        )
        if not self.shared:
            load, lasts = (
                support.load and easing.load * support.load,
                state.seating.seats if state.seating else [pad.start] * self.films,
            )
            supports = (replace(support, shape=shape, load=load) for shape in shapes)
            seats = tuple(settle(pad.reynolds, *each) for each in zip(columns, supports, lasts, strict=True))
            return Seating(seats, np.zeros(0), next((seat.fault for seat in seats if seat.fault), None))
        assert self.runner is not None
        free = self.runner.motions[:, : len(self.runner.load)]
        sharing = Sharing(pad.reynolds, self.mount, free, easing.load * self.runner.load, self.edges)
        found = sharing.settle(columns, shapes, state.seating or self._first)
        if found.fault and self.runner.lifts and support.load is not None:
            # If equal pads find no balance either, the fault is that of the pad and not of the ring.
            alone = settle(
                pad.reynolds, columns[0], replace(support, shape=support.shape + state.deflection[0]), pad.start
            )
            if alone.fault not in (None, TOO_THIN):
                return replace(found, fault=likely_fault(support.tilts, pad.reynolds.areas))
        return found

    def flows(self, easing: Easing, state: State) -> Flowing:
        seating = self.seating(easing, state)
        pairs = [
            self.pad.film(state, index, seat.pressure) for index, seat in enumerate(seating.seats) if seat.pressure
        ]
        return Flowing([flow for flow, _ in pairs], [film for _, film in pairs], seating)

    @cached_property
    def crown(self) -> Array:
        """A crown of unit height that leaves the pad's place alone."""
        pad = self.pad
        return np.asarray(self.levelled(pad.shape.outline.crown(pad.domain.plan)[None])[0])

    def levelled(self, deflections: Array) -> Array:
        """Without the tilts that a pivot takes up, nor the height that the load or a given film sets.

        A pad that grows more than the others still stands out, unless links level them.
        """
        pad, pivot, areas = self.pad, self.pad.bearing.pivot, self.pad.reynolds.areas
        heights = deflections @ areas / areas.sum()
        if pivot is not None:
            shapes, root = np.vstack([np.ones_like(areas), pad.support.tilts]), np.sqrt(areas)
            deflections = deflections - np.linalg.lstsq((shapes * root).T, (deflections * root).T)[0][1:].T @ shapes[1:]
            heights = np.array([at_pivot(pad.domain.plan, pivot, each) for each in deflections])
        if self.runner is not None and not self.runner.lifts:
            return deflections
        return np.asarray(deflections - (heights.mean() if self.shared else heights[:, None]))

    @property
    def _first(self) -> Seating:
        assert self.runner is not None
        tilts = self.pad.start.position[len(self.pad.start.position) - len(self.pad.support.tilts) :]
        position = np.append(np.zeros(len(self.mount.motions) - len(tilts)), tilts)
        return Seating((Seat(position),) * self.films, self.runner.start)
