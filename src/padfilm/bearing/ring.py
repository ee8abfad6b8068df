"""Several films on one runner: where the pads stand, and how their oil flows for a state."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.effects.housing import Housing
from padfilm.bearing.effects.supply import Supply
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.diagnosis import diagnosed
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.equilibrium.search import Equilibrium
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.geometry.face import at_pivot
from padfilm.bearing.geometry.outline import Meridian
from padfilm.bearing.pad import Pad
from padfilm.bearing.state import Flowing, State
from padfilm.flow.columns import Columns

_TYPICAL_LOAD = 0.05  # W·h²/(μUL·area) of a square pad near its best tilt


@dataclass(frozen=True)
class Ring:
    pad: Pad  # all are made alike
    runner: Runner
    offsets: Array | None = None  # (pad, node): each gap beside the pad's own. Without them one pad stands for all.
    equalised: bool = False
    edge_pressure: Array | float = 0.0
    closed_grooves: bool = False  # as in a sleeve; between separate pads they are open
    meridian: Meridian | None = None  # where solids go all around an axis
    housing: Housing | None = None  # where it moves the pivots as it grows
    sinking: Array | float = 1.0  # how each gap widens as its pivot moves away from the runner
    contact_hint: str = ""  # what else closes the gap, to be told if the faces touch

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
    def moves(self) -> bool:
        """Whether the film is found, or else given."""
        return bool(self.shared or len(self.runner.load) or len(self.pad.mount.tilts))

    @property
    def supply(self) -> Supply:
        bearing = self.pad.bearing
        return Supply(
            bearing.supply_temperature,
            bearing.carry_over,
            bearing.bath,
            bearing.oil.heat_capacity,
            self.copies,
            self.closed_grooves,
        )

    @cached_property
    def mount(self) -> Mount:
        """The pad's, for when it may carry any load or none."""
        pad, film = self.pad, float(self.pad.domain.gap.mean())
        if pad.bearing.load is None:
            drag = pad.bearing.first_viscosity * pad.sliding_speed.mean() * pad.reynolds.areas.sum() / film
            return pad.mount.steadied(_TYPICAL_LOAD * drag * pad.shape.outline.length / film, film)
        sharing = pad.shape.outline.pads if self.runner.loads_every_pad else 1
        return pad.mount.steadied(pad.bearing.load / sharing, film)

    def seating(self, easing: Easing, state: State) -> Seating:
        """The pads find their places anew for each state."""
        pad, runner = self.pad, replace(self.runner, load=easing.load * self.runner.load)
        columns = [pad.columns(state, film) for film in range(self.films)]
        shapes = (
            pad.gap + state.deflection + easing.crown * self.crown + (0.0 if self.offsets is None else self.offsets)
        )
        last = state.seating.seats if state.seating else self._first_seats
        if not self.shared:
            alone = [self._alone(runner, *each) for each in zip(columns, shapes, last, strict=True)]
            return Seating(
                tuple(each.seats[0] for each in alone), next((each.fault for each in alone if each.fault), None)
            )
        found = Equilibrium(pad.reynolds, self.mount, runner, columns, shapes, True, self.edge_pressure).settle(last)
        if found.fault and runner.loads_every_pad and len(runner.load):
            # If equal pads find no balance either, the fault is that of the pad and not of the ring.
            first = Seat(runner.start, pad.mount.unyielding().start)
            fault = self._alone(self.runner, columns[0], pad.gap + state.deflection[0], first).fault
            if fault and not isinstance(fault, faults.TooThin):
                return replace(found, fault=fault)
        return found

    def flows(self, easing: Easing, state: State) -> Flowing:
        seating = self.seating(easing, state)
        pairs = [self.pad.film(state, index, pressure) for index, pressure in enumerate(seating.pressures)]
        return Flowing([flow for flow, _ in pairs], [film for _, film in pairs], seating)

    @cached_property
    def crown(self) -> Array:
        """A crown of unit height that leaves the pad's place alone."""
        pad = self.pad
        return np.asarray(self.levelled(pad.shape.outline.crown(pad.domain.plan)[None])[0])

    def levelled(self, deflections: Array) -> Array:
        """Without the tilts that a pivot takes up, nor the height that the runner does.

        A pad that grows more than the others still stands out, unless links level them.
        """
        pad, pivot, areas = self.pad, self.pad.bearing.pivot, self.pad.reynolds.areas
        heights = deflections @ areas / areas.sum()
        if pivot is not None:
            shapes, root = np.vstack([np.ones_like(areas), pad.mount.tilts]), np.sqrt(areas)
            deflections = deflections - np.linalg.lstsq((shapes * root).T, (deflections * root).T)[0][1:].T @ shapes[1:]
            heights = np.array([at_pivot(pad.domain.plan, pivot, each) for each in deflections])
        return np.asarray(deflections - self.runner.taken_up(heights.mean() if self.shared else heights[:, None]))

    def _alone(self, runner: Runner, columns: Columns, shape: Array, last: Seat) -> Seating:
        """One pad under an even share of the load, or under a given film."""
        reynolds, mount = self.pad.reynolds, self.pad.mount.unyielding()
        search = Equilibrium(reynolds, mount, runner.over_one_pad(), [columns], shape[None], False, self.edge_pressure)
        return diagnosed(search.settle([last]), mount, shape, reynolds.areas)

    @property
    def _first_seats(self) -> tuple[Seat, ...]:
        mount = self.pad.mount if self.shared else self.pad.mount.unyielding()
        return (Seat(self.runner.start, mount.start),) * self.films
