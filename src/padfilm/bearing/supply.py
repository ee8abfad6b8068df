"""The oil that enters a film: what is carried over, what is fresh, and the bath."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import KELVINS, Coupled, Effect
from padfilm.case.records import Bath
from padfilm.heat.balance import Stream, streams
from padfilm.heat.problem import INLET, OUTLET, SIDES
from padfilm.heat.temperature import Field
from padfilm.solver.fixed_point import Part


@dataclass(frozen=True)
class Supply:
    temperature: float
    carry_over: float
    bath: Bath | None
    heat_capacity: float  # the oil's ρc
    copies: int  # of each film
    pockets: bool = False  # whether the grooves are closed, and so keep the oil that turns back at an inlet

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

    def _mixed(self, now: Coupled) -> Array:
        """A share of the last pad's oil comes in again, and fresh oil makes up the rest."""
        intake, hot, enthalpy, _ = self._intake(now.fields)
        from_bath, rise = intake - hot, (now.state.bath_temperature or self.temperature) - self.temperature
        if self.bath is not None and self.bath.directed:
            from_bath -= self.heat_capacity * self.bath.supply_flow / (self.copies * len(intake))
        return np.asarray(self.temperature + (enthalpy + np.maximum(from_bath, 0) * rise) / intake)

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
        intake, hot, _, drawn = self._intake(fields)
        return self.copies * float((intake - hot + drawn).sum()) / self.heat_capacity

    def _intake(self, fields: Sequence[Field]) -> tuple[Array, Array, Array, Array]:
        """ρc × what each groove gives; the part that is carried over, and its enthalpy; ρc × what the sides draw in."""
        passing = [streams(field.assembler, field.film, field.rise) for field in fields if field.film]
        # A groove under pressure also feeds the end of the film before it, and gets most of that oil back.
        ends = [(leaving[OUTLET], entering[OUTLET]) for entering, leaving in passing]
        flow, enthalpy = np.roll([astuple(out.beyond(back)) for out, back in ends], 1, axis=0).T
        if self.pockets:
            flow, enthalpy = np.add([flow, enthalpy], np.transpose([astuple(leaving[INLET]) for _, leaving in passing]))
        intake = np.array([entering[INLET].capacity for entering, _ in passing])
        intake += np.roll([back.beyond(out).capacity for out, back in ends], 1)
        drawn = np.array([sum(entering.get(name, Stream()).capacity for name in SIDES) for entering, _ in passing])
        taken, passed = np.zeros((len(intake), 2)), np.zeros(2)
        # What a narrow film cannot take goes on with the runner to the next groove. Two laps close the ring.
        for index in 2 * list(range(len(intake))):
            offered = self.carry_over * (np.array([flow[index], enthalpy[index]]) + passed)
            taken[index] = offered * intake[index] / max(intake[index], offered[0])
            passed = offered - taken[index]
        return intake, taken[:, 0], taken[:, 1], drawn
