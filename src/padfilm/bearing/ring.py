"""Several films on one runner: where the pads stand, and how their oil flows for a state."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.effects.grooves import Groove
from padfilm.bearing.effects.housing import Housing
from padfilm.bearing.effects.lining import Lining
from padfilm.bearing.effects.supply import Supply
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.diagnosis import diagnosed
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.equilibrium.search import Equilibrium, Frozen
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.geometry.face import at_pivot
from padfilm.bearing.geometry.lands import rim_names
from padfilm.bearing.geometry.outline import Meridian
from padfilm.bearing.pad import Pad
from padfilm.bearing.state import Flowing, State
from padfilm.bearing.storage import Lumped, Storing
from padfilm.flow.film import Flow, flow_under
from padfilm.heat.problem import INLET, OUTLET

_TYPICAL_LOAD = 0.05  # W·h²/(μUL·area) of a square pad near its best tilt
_FLOODING, _CUT = 30.0, 1.1  # times its oil, which floods a starved film; and by how much that is cut at a time
_TYPICAL_JACKING = 1e6  # the mean pressure on a pad at rest


@dataclass(frozen=True)
class Ring:
    pads: tuple[Pad, ...]  # all have one mesh and one mount, and differ only in their recesses
    runner: Runner
    offsets: Array | None = None  # (pad, node): each gap beside the pad's own. Without them one pad stands for all.
    equalised: bool = False
    closed_grooves: bool = False  # as in a sleeve; between separate pads they are open
    meridian: Meridian | None = None  # where solids go all around an axis
    housing: Housing | None = None  # where it moves the pivots as it grows
    lining: Lining | None = None  # where one bonded solid lies behind all the films
    sinking: Array | float = 1.0  # how each gap widens as its pivot moves away from the runner
    contact_hint: str = ""  # what else closes the gap, to be told if the faces touch
    storing: Storing | None = None  # in a step of time

    @property
    def pad(self) -> Pad:
        return self.pads[0]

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

    @cached_property
    def supply(self) -> Supply:
        bearing, pads = self.pad.bearing, self.pads[: self.films]
        grooves = [
            Groove((film, INLET), ((film - 1) % self.films, OUTLET), bearing.carry_over, self.closed_grooves)
            for film in range(self.films)
            if not self.pad.domain.plan.periodic
        ]
        for film, pad in enumerate(pads):
            for index, recess in enumerate(pad.face.fed):
                if recess.depth is None:  # all the oil that is dragged into a recess mixes there
                    (inlet, outlet), share = rim_names(index), bearing.carry_over if recess.groove else 1.0
                    grooves.append(Groove((film, inlet), (film, outlet), share, True, 0.0, index, not recess.groove))
        if bearing.bath is not None and bearing.evacuated:
            count = self.copies * sum(not each.own_feed for each in grooves)
            poured = bearing.oil.carried_heat * bearing.bath.supply_flow / count
            grooves = [each if each.own_feed else replace(each, poured=poured) for each in grooves]
        return Supply(
            bearing.supply_temperature,
            bearing.bath,
            bearing.oil.carried_heat,
            self.copies,
            tuple(grooves),
            tuple(tuple(each.feed for each in pad.face.feeds) for pad in pads),
            bearing.thermal,
            sides_return=not bearing.centrifugal and (bearing.evacuated or any(pad.has_recesses for pad in pads)),
            bath_warming=self.storing.bath if self.storing else Lumped(),
        )

    def in_step(self, storing: Storing, housing_lag: float | None) -> "Ring":
        housing = self.housing
        if housing is not None:
            housing = replace(housing, warming=storing.housing)
            housing = housing if housing_lag is None else replace(housing, lag=housing_lag, presumed=False)
        return replace(self, storing=storing, housing=housing)

    @cached_property
    def mount(self) -> Mount:
        """The pad's, for when it may carry any load or none."""
        pad, film = self.pad, float(self.pad.domain.gap.mean())
        if pad.bearing.load is None:
            drag = pad.bearing.first_viscosity * pad.sliding_speed.mean() * pad.reynolds.areas.sum() / film
            force = (
                _TYPICAL_LOAD * drag * pad.shape.outline.length / film or _TYPICAL_JACKING * pad.reynolds.areas.sum()
            )
            return pad.mount.steadied(force, film, pad.bearing.speed > 0)
        sharing = pad.shape.outline.pads if self.runner.loads_every_pad else 1
        return pad.mount.steadied(self.runner.force_scale / sharing, film, pad.bearing.speed > 0)

    def seating(self, easing: Easing, state: State) -> Seating:
        """The pads find their places anew for each state."""
        offered, seating = state.offered_flow, state.seating
        plain = self.shared and not len(self.pad.mount.tilts)  # a shaft in fixed lobes falls until they carry it
        if offered is None or plain or (seating is not None and not seating.pressures):
            return self._seating(easing, state)
        # A starved pad may balance in more than one way. The one that it takes is reached as its oil is cut back.
        last = (
            _FLOODING * offered
            if seating is None
            else np.hstack([each.offered for each in seating.pressures if each.offered is not None])
        )
        steps = max(math.ceil(np.log(last / offered).max() / np.log(_CUT)), 1)
        for offer in np.geomspace(last, offered, steps + 1)[1:]:
            before, seating = seating, self._seating(easing, replace(state, offered_flow=offer, seating=seating))
            if seating.fault:
                balanced = before is not None and (before.fault is None or isinstance(before.fault, faults.Starves))
                return replace(seating, fault=faults.Starves()) if balanced else seating
        assert seating is not None
        return seating

    def frozen(self, state: State, crown: float = 0.0) -> list[Frozen]:
        """Each film in a state, with some more crown."""
        shapes = self.pad.gap + state.deflection + crown * self.crown + (0.0 if self.offsets is None else self.offsets)
        offers = [None] * self.films if state.offered_flow is None else state.offered_flow.reshape(self.films, -1)
        return [
            Frozen(own.reynolds, own.columns(state, index), shape, own.face.depth, offered)
            for index, (own, shape, offered) in enumerate(zip(self.pads, shapes, offers, strict=False))
        ]

    def _seating(self, easing: Easing, state: State) -> Seating:
        pad, runner = self.pad, replace(self.runner, load=easing.load * self.runner.load)
        films = self.frozen(state, easing.crown)
        last = state.seating.seats if state.seating else self.first_seats
        if not self.shared:
            alone = [self._alone(runner, *each) for each in zip(films, last, strict=True)]
            return Seating(
                tuple(each.seats[0] for each in alone), next((each.fault for each in alone if each.fault), None)
            )
        found = Equilibrium(films, self.mount, runner, shared=True).settle(last)
        if found.fault and runner.loads_every_pad and len(runner.load):
            # If equal pads find no balance either, the fault is that of the pad and not of the ring.
            first = Seat(runner.start, pad.mount.unyielding().start)
            fault = self._alone(self.runner, replace(films[0], shape=pad.gap + state.deflection[0]), first).fault
            if fault and not isinstance(fault, faults.TooThin):
                return replace(found, fault=fault)
        return found

    def flows(self, easing: Easing, state: State) -> Flowing:
        seating = self.seating(easing, state)
        flows = [flow_under(pad.reynolds, each) for pad, each in zip(self.pads, seating.pressures, strict=False)]
        return self.flowing(state, seating, flows)

    def flowing(self, state: State, seating: Seating, flows: Sequence[Flow]) -> Flowing:
        """Those flows on the heat's mesh."""
        pairs = [
            self.pads[index].film(state, pressure, flows[index], self.supply.entering(state, index))
            for index, pressure in enumerate(seating.pressures)
        ]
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

    def _alone(self, runner: Runner, film: Frozen, last: Seat) -> Seating:
        """One pad under an even share of the load, or under a given film."""
        mount = self.pad.mount.unyielding()
        return diagnosed(Equilibrium([film], mount, runner.over_one_pad(), shared=False).settle([last]), mount, film)

    @property
    def first_seats(self) -> tuple[Seat, ...]:
        mount = self.pad.mount if self.shared else self.pad.mount.unyielding()
        return (Seat(self.runner.start, mount.start),) * self.films
