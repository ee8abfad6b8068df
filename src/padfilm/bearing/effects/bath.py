"""The heat balance of the oil in the housing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from padfilm.bearing.state import KELVINS
from padfilm.bearing.storage import Lumped
from padfilm.case.records import Bath
from padfilm.heat.problem import INLET
from padfilm.heat.temperature import Field


@dataclass(frozen=True)
class BathBalance:
    """At one state of the iteration. Heats and flows are those of the whole bearing."""

    bath: Bath
    warming: Lumped
    supply_temperature: float
    rise: float  # of the bath above the supply
    heat_capacity: float  # the oil's ρc
    fields: Sequence[Field]
    copies: int  # of each field
    of_films: float  # the heat that the films and their feeds make
    fed: float  # ρc × the flow of the recesses' own feeds
    needed: float  # the flow of fresh oil that the films take

    @property
    def made(self) -> float:
        return self.of_films + self.bath.extra_loss

    @property
    def drained(self) -> float:
        """ρc × the flow through the housing. The supply includes the feeds, unless the housing is drained."""
        supply = self.heat_capacity * self.bath.supply_flow
        return supply + self.fed if self.bath.evacuated else supply

    @cached_property
    def ways_out(self) -> tuple[float, ...]:
        """The heat that leaves by the drain, the housing and walls that are not in the bath, and that which stays."""
        in_solids = self.copies * sum(each.balance.stored for each in self.fields)
        return self._to_drain, self._to_housing, self._to_other_walls, self._stored, in_solids

    @property
    def figures(self) -> dict[str, float]:
        return {
            "heat.extra": self.bath.extra_loss,
            "heat.to_drain": self._to_drain,
            **({"heat.to_housing": self._to_housing} if self.bath.cooling else {}),
            "heat.to_walls": self._to_other_walls,
            **({"heat.stored_in_bath": self._stored} if self._storage else {}),
        }

    @property
    def next_temperature(self) -> float:
        """The bath warms by the heat that finds no way out."""
        left, first = self.made - sum(self.ways_out), self.fields[0]
        if (first.storing is not None or not self.made) and first.problem.pinned_inlet is None:
            # In a short step or at rest, the least error of the solve outweighs the heat. So count only what reaches
            # the bath, unless a pinned inlet loses some.
            left += self.copies * sum(each.balance.stored - each.balance.kept for each in self.fields)
        return self._temperature + left / self.conductance

    @property
    def conductance(self) -> float:
        """About how much less heat is left for each kelvin that the bath warms. It steers the iteration only.

        Where little oil flows, that is mostly because the oil thins, and less heat is made.
        At rest with no supply, only the solids hold it.
        """
        return max(self.holding, abs(self.made) / KELVINS) or self._reaching

    @cached_property
    def holding(self) -> float:
        """The heat that the supply, the housing and all that stores heat take for each kelvin that the bath warms."""
        held, first = self.drained + self.bath.cooling + self._storage, self.fields[0]
        if first.storing is None:
            return held
        # The solids take it through their walls and from the films, or as much as they can store if that is less.
        reaching, stores = self._reaching, self.copies * len(self.fields) * first.balance.storage
        return held + reaching * stores / (reaching + stores + 1e-300)

    @property
    def following(self) -> float:
        """The share of the bath's step that the films take with it: none where the supply or the housing holds it."""
        return 0.0 if self.bath.evacuated else 1 - self.holding / self.conductance

    @property
    def _reaching(self) -> float:
        """The conductance from the bath to the solids and the films, which may stand still."""
        first = self.fields[0]
        pools = first.assembler.pools(first.film) if first.film else ()
        standing = sum(each.conductance * len(each.nodes) for each in pools if each.opening == INLET)
        of_one = float(first.assembler.bath_load.sum()) + standing
        return self.copies * len(self.fields) * of_one + self.heat_capacity * self.needed

    @property
    def _temperature(self) -> float:
        return self.supply_temperature + self.rise

    @property
    def _to_drain(self) -> float:
        return self.drained * self.rise

    @property
    def _to_housing(self) -> float:
        return self.bath.cooling * (self._temperature - self.bath.ambient)

    @property
    def _to_other_walls(self) -> float:
        others = [name for name, wall in self.fields[0].problem.walls.items() if not wall.in_bath]
        return self.copies * sum(field.balance.walls[name] for field in self.fields for name in others)

    @property
    def _storage(self) -> float:
        """The heat that the bath stores for each kelvin that it warms within a step."""
        return self.heat_capacity * self.bath.volume * self.warming.rate

    @property
    def _stored(self) -> float:
        return self._storage * (self._temperature - self.warming.before)
