"""The oil that enters a film: what is carried over, what is fresh, and the bath."""

from collections.abc import Iterator
from dataclasses import dataclass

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
    pads: int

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
            "fresh_flow": self._needed(now.field),
            "heat.extra": self.bath.extra_loss,
            "heat.to_drain": self.heat_capacity * self.bath.supply_flow * rise,
            "heat.to_walls": self._to_other_walls(now.field),
        }

    def warnings(self, now: Coupled) -> Iterator[str]:
        if self.bath is not None and (needed := self._needed(now.field)) > self.bath.supply_flow:
            unit = "L/min" if len(now.field.points) == 3 else "L/min per metre"
            yield (
                f"The supply is too small to fill the films: besides the oil carried over they need {6e4 * needed:.3g} "
                f"{unit}, and operation.supply_flow is {6e4 * self.bath.supply_flow:.3g}. They are taken to "
                "draw the rest from the bath, which holds only if the housing stays full; if not, they starve."
            )

    def _mixed(self, now: Coupled) -> float:
        """A share of the trailing edge's oil comes in again, and fresh oil makes up the rest."""
        intake, hot, _ = self._intake(now.field)
        fresh = intake - hot.capacity
        rise = (now.state.bath_temperature or self.temperature) - self.temperature
        from_supply = (
            self.heat_capacity * self.bath.supply_flow / self.pads if self.bath and self.bath.directed else 0.0
        )
        return self.temperature + (hot.enthalpy + max(fresh - from_supply, 0.0) * rise) / intake

    def _drain(self, now: Coupled) -> float:
        """All heat that no other wall takes ends in the oil."""
        assert self.bath is not None
        heat = self.pads * now.field.balance.generated + self.bath.extra_loss - self._to_other_walls(now.field)
        return self.temperature + heat / (self.heat_capacity * self.bath.supply_flow)

    def _to_other_walls(self, field: Field) -> float:
        walls = field.problem.walls
        return self.pads * sum(heat for name, heat in field.balance.walls.items() if not walls[name].in_bath)

    def _needed(self, field: Field) -> float:
        intake, hot, drawn = self._intake(field)
        return self.pads * (intake - hot.capacity + drawn) / self.heat_capacity

    def _intake(self, field: Field) -> tuple[float, Stream, float]:
        """ρc × the flow in at the inlet, the part of it that is carried over, and ρc × the flow in at the sides."""
        assert field.film is not None
        entering, leaving = streams(field.assembler, field.film, field.rise)
        intake, trailing = entering[INLET].capacity, leaving[OUTLET]
        share = self.carry_over * intake / max(intake, self.carry_over * trailing.capacity)
        hot = Stream(share * trailing.capacity, share * trailing.enthalpy)
        return intake, hot, sum(entering[name].capacity for name in SIDES if name in entering)
