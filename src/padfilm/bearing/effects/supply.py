"""The oil that enters a film: what is carried over, and what comes fresh from the supply or the bath."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.bath import BathBalance
from padfilm.bearing.effects.grooves import Groove, Mixture, mixtures
from padfilm.bearing.state import KELVINS, Coupled, Effect, State
from padfilm.bearing.storage import Lumped
from padfilm.case.records import Bath, Feed
from padfilm.case.units.systems import amount
from padfilm.heat.balance import LEAST_WARMING, Stream, unaccounted
from padfilm.heat.problem import FILM, INLET, SIDES
from padfilm.solver.fixed_point import Part


@dataclass(frozen=True)
class Supply:
    temperature: float
    bath: Bath | None
    heat_capacity: float  # the oil's ρc
    copies: int  # of each film
    grooves: tuple[Groove, ...]  # the state holds a temperature for each
    feeds: tuple[tuple[Feed, ...], ...]  # those of each film's recesses
    thermal: bool = True
    # Where a film forms again along a front that runs out to its side, the mesh's ripple draws a little oil in there.
    # That oil has only just left, so it is not fresh.
    sides_return: bool = False
    bath_warming: Lumped = field(default_factory=Lumped)

    @property
    def effects(self) -> list[Effect]:
        found = []
        if self.thermal and any(self.bath or each.carry_over for each in self.grooves):
            found.append(Effect(Part("inlet_temperature", KELVINS), self._mixed, self._share_of_heat))
        if self.thermal and self.bath:
            found.append(Effect(Part("bath_temperature", KELVINS), self._drain, self._share_of_drain))
        if self.thermal and self.bath and not self.bath.evacuated and (any(self.feeds) or not self.grooves):
            found.append(Effect(Part("feed_rise", KELVINS), self._feed_rise, self._share_of_feeds))
        if self.thermal and self.sides_return:
            found.append(Effect(Part("side_temperature", KELVINS), self._at_sides))
        if any(each.poured and each.carry_over for each in self.grooves):
            found.append(Effect(Part("offered_flow"), self._offered))
        return found

    @property
    def first_offer(self) -> Array | None:
        """A guess of the flow at each inlet of a drained housing: about a third of it leaks from a film."""
        offers = [each.poured / (1 - 2 / 3 * each.carry_over) for each in self.grooves if each.poured]
        return np.array(offers) / self.heat_capacity if offers else None

    def entering(self, state: State, film: int) -> dict[str, float]:
        """The temperature of the oil that enters a film by its grooves' openings, or returns at its sides."""
        found = {
            name: float(temperature)
            for groove, temperature in zip(self.grooves, state.inlet_temperature, strict=True)
            for own, name in (groove.inlet, groove.outlet)
            if own == film
        }
        if state.side_temperature is None:
            return found
        coldest = min(self.temperature, state.bath_temperature or self.temperature)
        return found | dict.fromkeys(SIDES, max(float(state.side_temperature[film]), coldest))

    def around(self, state: State) -> float:
        """The temperature of the oil around the pads."""
        return state.bath_temperature or self.temperature

    def figures(self, now: Coupled) -> dict[str, float]:
        fresh = {"fresh_flow": self._needed(now)}
        if self.bath is None or now.state.bath_temperature is None:
            return fresh
        return {"bath_temperature": now.state.bath_temperature, **fresh, **self._bath(now).figures}

    def warnings(self, now: Coupled) -> Iterator[str]:
        if self.bath is None or self.bath.evacuated or (needed := self._needed(now)) <= self.bath.supply_flow:
            return
        need, supply = (
            amount(each, "flow", 3, len(now.fields[0].points) == 2) for each in (needed, self.bath.supply_flow)
        )
        if now.state.feed_rise and any(each.capillary for own in self.feeds for each in own):
            warm = amount(self.temperature + now.state.feed_rise, "temperature")
            yield (
                f"The feeds draw on the bath, and so are at {warm}. "
                "A capillary's flow is still taken at the viscosity of operation.supply_temperature."
            )
        if self.bath.supply_flow == 0:
            yield (
                f"No oil is supplied, so the films are taken to draw all that they need from the bath: {need}. "
                "If a ring or a disc lifts less than that, they starve, and run thinner and hotter."
            )
            return
        yield (
            f"The supply is too small to fill the films: besides the oil carried over they need {need}, "
            f"and operation.supply_flow is {supply}. They are taken to "
            "draw the rest from the bath, which holds only if the housing stays full; if not, they starve. "
            'For that, write operation.lubrication = "evacuated".'
        )

    def warming(self, now: Coupled) -> float:
        """By how much all the oil is about to warm with the bath. It is zero once the heat balances.

        Where little oil is supplied, the same oil goes round and round, and would follow the bath only over many steps.
        """
        if now.state.bath_temperature is None:
            return 0.0
        bath = self._bath(now)
        return bath.following * (bath.next_temperature - now.state.bath_temperature)

    def throttling(self, now: Coupled) -> float:
        """The heat that capillaries and orifices make, in one copy of the films."""
        deep = sum(
            mixture.fresh * self._throttled(now, groove)
            for groove, mixture in zip(self.grooves, self._mixtures(now), strict=True)
        )
        shallow = sum((field.balance.entering[FILM] for field in now.fields), Stream())
        return deep + shallow.enthalpy - shallow.capacity * now.state.feed_rise

    def imbalance(self, now: Coupled) -> float:
        """The heat unaccounted for between the supply and the drain, as a share of all that is supplied.

        It counts only what crosses the bearing's bounds, so it sees heat that a groove or the bath makes or loses.
        """
        heat = sum((field.balance for field in now.fields[1:]), now.fields[0].balance)
        to_bath = heat.leaving[FILM].enthalpy + sum(
            heat.leaving[side].enthalpy - heat.entering[side].enthalpy for side in SIDES
        )
        if all(groove.inlet[1] != INLET for groove in self.grooves):  # a full sleeve has none, but for its tie at rest
            to_bath += heat.leaving[INLET].enthalpy
        for groove, mixture in zip(self.grooves, self._mixtures(now), strict=True):
            overflow = 0.0 if mixture.surplus_stays else (1 - mixture.taken) * self._enthalpy(now, groove, mixture)
            to_bath += mixture.spilled.enthalpy + overflow - self._from_bath(groove, mixture) * self._bath_rise(now)
        to_bath -= self._fed(now) * now.state.feed_rise
        past = sum(each.bypassing for each in now.flows)
        made = heat.generated + self.throttling(now) + past
        least = self._least_heat(now)
        within = unaccounted(made, to_bath, past, heat.stored, *heat.walls.values(), least=least)
        if self.bath is None:
            return within
        bath = self._bath(now)
        return max(within, unaccounted(bath.made, *bath.ways_out, least=self.copies * least))

    def _mixed(self, now: Coupled) -> Array:
        """Each groove's temperature: the enthalpy of the hot oil and of the fresh, over all that is mixed."""
        mixed = self._mixtures(now)
        totals = np.array([each.offered.capacity + each.fresh for each in mixed])
        enthalpies = np.array([self._enthalpy(now, *each) for each in zip(self.grooves, mixed, strict=True)])
        if not totals.any():  # at rest, the grooves stand in the oil around the pads
            return np.full(len(totals), self._drain(now) if self.bath else self.temperature)
        rises = enthalpies / (totals + 1e-12 * totals.sum() + 1e-300)  # an edge may pass nothing but round-off
        return np.asarray(self.temperature + rises + self.warming(now))

    def _at_sides(self, now: Coupled) -> Array:
        leaving = [sum((field.streams[1][side] for side in SIDES), Stream()) for field in now.fields]
        least = 1e-6 * sum(each.capacity for each in leaving) + 1e-300  # an idle pad loses only round-off
        return self.temperature + np.array([each.enthalpy / (each.capacity + least) for each in leaving])

    def _enthalpy(self, now: Coupled, groove: Groove, mixture: Mixture) -> float:
        fresh = self._from_bath(groove, mixture) * self._bath_rise(now) + mixture.fresh * self._throttled(now, groove)
        return mixture.offered.enthalpy + fresh + groove.own_feed * mixture.fresh * now.state.feed_rise

    def _from_bath(self, groove: Groove, mixture: Mixture) -> float:
        """Fresh oil comes from the bath, but for what the supply directs at this groove, or a feed gives it."""
        if self.bath is None or self.bath.evacuated or groove.own_feed:
            return 0.0
        share = self.bath.supply_flow / (self.copies * sum(not each.own_feed for each in self.grooves))
        return max(mixture.fresh - self.bath.directed * self.heat_capacity * share, 0.0)

    def _throttled(self, now: Coupled, groove: Groove) -> float:
        """The rise of a feed's oil as it loses pressure on its way to the recess."""
        if groove.recess is None:
            return 0.0
        film = groove.inlet[0]
        pressure = now.pressures[film].solution.recess_pressures[groove.recess]
        return float(self.feeds[film][groove.recess].pumped(pressure) - pressure) / self.heat_capacity

    def _offered(self, now: Coupled) -> Array:
        pairs = zip(self.grooves, self._mixtures(now), strict=True)
        return np.array([each.poured + own.offered.capacity for each, own in pairs if each.poured]) / self.heat_capacity

    def _bath(self, now: Coupled) -> BathBalance:
        assert self.bath is not None
        of_films = sum(each.balance.generated for each in now.fields) + self.throttling(now)
        of_films += sum(each.bypassing for each in now.flows)
        return BathBalance(
            self.bath,
            self.bath_warming,
            supply_temperature=self.temperature,
            rise=self._bath_rise(now),
            heat_capacity=self.heat_capacity,
            fields=now.fields,
            copies=self.copies,
            of_films=self.copies * of_films,
            fed=self.copies * self._fed(now),
            needed=self._needed(now),
        )

    def _drain(self, now: Coupled) -> float:
        return self._bath(now).next_temperature

    def _fed(self, now: Coupled) -> float:
        """ρc × the flow of the recesses' own feeds, in one copy of the films."""
        deep = sum(own.fresh for each, own in zip(self.grooves, self._mixtures(now), strict=True) if each.own_feed)
        return deep + sum(field.balance.entering[FILM].capacity for field in now.fields)

    def _feed_rise(self, now: Coupled) -> float:
        """What the feeds take beyond the supply is pumped from the bath."""
        bath = self._bath(now)
        if bath.fed <= bath.drained:
            return 0.0
        return (1 - bath.drained / bath.fed) * (bath.next_temperature - self.temperature)

    def _share_of_feeds(self, now: Coupled) -> float:
        return self._fed(now) / self._heat_scale(now)

    def _share_of_heat(self, now: Coupled) -> float:
        """That one kelvin in every groove would carry."""
        return sum(each.intake for each in self._mixtures(now)) / self._heat_scale(now)

    def _share_of_drain(self, now: Coupled) -> float:
        """At rest the films make no heat, while a warm supply may bring much to a cold bath."""
        bath = self._bath(now)
        passing = sum(map(abs, bath.ways_out)) / 2
        own = bath.conductance / max(self.copies * self._heat_scale(now), passing)
        return own + bath.following * self._share_of_heat(now)

    def _heat_scale(self, now: Coupled) -> float:
        heats, past = [each.balance for each in now.fields], sum(each.bypassing for each in now.flows)
        passing = past + sum(abs(each.generated) + abs(each.to_oil) + abs(each.stored) for each in heats) / 2
        return max(passing, self._least_heat(now), 1e-300)

    def _least_heat(self, now: Coupled) -> float:
        """That counts, in one copy of the films and its share of the bath."""
        of_bath = LEAST_WARMING * self._bath(now).holding / self.copies if self.bath else 0.0
        return sum(each.balance.least for each in now.fields) + of_bath

    def _bath_rise(self, now: Coupled) -> float:
        return 0.0 if now.state.bath_temperature is None else now.state.bath_temperature - self.temperature

    def _needed(self, now: Coupled) -> float:
        """The fresh oil that the films take."""
        further = (FILM,) if self.sides_return else (*SIDES, FILM)
        drawn = sum(field.balance.entering[name].capacity for field in now.fields for name in further)
        return self.copies * (sum(each.taken * each.fresh for each in self._mixtures(now)) + drawn) / self.heat_capacity

    def _mixtures(self, now: Coupled) -> list[Mixture]:
        entering, leaving = zip(*(field.streams for field in now.fields), strict=True)
        return mixtures(self.grooves, entering, leaving)
