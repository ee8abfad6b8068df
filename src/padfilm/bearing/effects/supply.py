"""The oil that enters a film: what is carried over, what is fresh, and the bath."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.grooves import Groove, grooves
from padfilm.bearing.state import KELVINS, Coupled, Effect
from padfilm.case.records import Bath
from padfilm.heat.balance import Stream, streams, unaccounted
from padfilm.heat.problem import SIDES
from padfilm.heat.temperature import Field
from padfilm.solver.fixed_point import Part


@dataclass(frozen=True)
class Supply:
    temperature: float
    carry_over: float
    bath: Bath | None
    heat_capacity: float  # the oil's ρc
    copies: int  # of each film
    closed_grooves: bool = False  # as in a sleeve; between separate pads they are open

    @property
    def effects(self) -> list[Effect]:
        mixing = [Effect(Part("inlet_temperature", KELVINS), self._mixed)] if self.carry_over or self.bath else []
        return mixing + ([Effect(Part("bath_temperature", KELVINS), self._drain)] if self.bath else [])

    def figures(self, now: Coupled) -> dict[str, float]:
        if self.bath is None or now.state.bath_temperature is None:
            return {}
        rise = now.state.bath_temperature - self.temperature
        return {
            "bath_temperature": now.state.bath_temperature,
            "fresh_flow": self._needed(now.fields),
            "heat.extra": self.bath.extra_loss,
            "heat.to_drain": self.heat_capacity * self.bath.supply_flow * rise,
            "heat.to_walls": self._to_other_walls(now.fields),
        }

    def warnings(self, now: Coupled) -> Iterator[str]:
        if self.bath is not None and (needed := self._needed(now.fields)) > self.bath.supply_flow:
            unit = "L/min" if len(now.fields[0].points) == 3 else "L/min per metre"
            yield (
                f"The supply is too small to fill the films: besides the oil carried over they need {6e4 * needed:.3g} "
                f"{unit}, and operation.supply_flow is {6e4 * self.bath.supply_flow:.3g}. They are taken to "
                "draw the rest from the bath, which holds only if the housing stays full; if not, they starve."
            )

    def imbalance(self, now: Coupled) -> float:
        """The heat unaccounted for between the supply and the drain, as a share of all that is supplied.

        It counts only what crosses the bearing's bounds, so it sees heat that a groove or the bath makes or loses.
        """
        heat = sum((field.balance for field in now.fields[1:]), now.fields[0].balance)
        to_housing = sum(
            heat.leaving[side].enthalpy - heat.entering[side].enthalpy for side in SIDES if side in heat.leaving
        )
        to_housing += sum(each.spilled.enthalpy - self._fresh_enthalpy(each, now) for each in self._grooves(now.fields))
        within = unaccounted(heat.generated, to_housing, *heat.walls.values())
        if self.bath is None:
            return within
        generated = self.copies * heat.generated + self.bath.extra_loss
        drained = self.heat_capacity * self.bath.supply_flow * self._bath_rise(now)
        return max(within, unaccounted(generated, drained, self._to_other_walls(now.fields)))

    def _mixed(self, now: Coupled) -> Array:
        """Each inlet's temperature: the enthalpy of the hot oil and of the fresh, over all that is taken in."""
        return self.temperature + np.array(
            [
                (each.carried.enthalpy + self._fresh_enthalpy(each, now)) / each.intake
                for each in self._grooves(now.fields)
            ]
        )

    def _fresh_enthalpy(self, groove: Groove, now: Coupled) -> float:
        """Fresh oil comes from the bath, but for what the supply directs at this groove."""
        directed = 0.0
        if self.bath is not None and self.bath.directed:
            directed = self.heat_capacity * self.bath.supply_flow / (self.copies * len(now.fields))
        return max(groove.fresh - directed, 0.0) * self._bath_rise(now)

    def _bath_rise(self, now: Coupled) -> float:
        return (now.state.bath_temperature or self.temperature) - self.temperature

    def _drain(self, now: Coupled) -> float:
        """All heat that no other wall takes ends in the oil."""
        assert self.bath is not None
        heat = (
            self.copies * sum(each.balance.generated for each in now.fields)
            + self.bath.extra_loss
            - self._to_other_walls(now.fields)
        )
        return self.temperature + heat / (self.heat_capacity * self.bath.supply_flow)

    def _to_other_walls(self, fields: Sequence[Field]) -> float:
        others = [name for name, wall in fields[0].problem.walls.items() if not wall.in_bath]
        return self.copies * sum(field.balance.walls[name] for field in fields for name in others)

    def _needed(self, fields: Sequence[Field]) -> float:
        drawn = sum(field.balance.entering.get(side, Stream()).capacity for field in fields for side in SIDES)
        return self.copies * (sum(each.fresh for each in self._grooves(fields)) + drawn) / self.heat_capacity

    def _grooves(self, fields: Sequence[Field]) -> list[Groove]:
        entering, leaving = zip(
            *(streams(each.assembler, each.film, each.rise) for each in fields if each.film), strict=True
        )
        return grooves(entering, leaving, self.carry_over, self.closed_grooves)
