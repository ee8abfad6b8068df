"""Where the heat goes. Wall heat comes from the weak form's residual, not from differentiating T."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.heat.assembly import Assembler, Passage, System
from padfilm.heat.problem import Film

UNRESOLVED = 1e-9  # K: temperatures are solved to about this
LEAST_WARMING = UNRESOLVED / 1e-4  # so heat that moves them by less cannot be balanced to 10⁻⁴


@dataclass(frozen=True)
class Stream:
    """Oil that passes one way through a boundary."""

    capacity: float = 0.0  # ρc × flow
    enthalpy: float = 0.0  # above the datum

    def __add__(self, other: "Stream") -> "Stream":
        return Stream(self.capacity + other.capacity, self.enthalpy + other.enthalpy)

    def __rmul__(self, share: float) -> "Stream":
        return Stream(share * self.capacity, share * self.enthalpy)

    def beyond(self, opposite: "Stream") -> "Stream":
        """Without the oil that only came the other way and turned round. The heat that it picked up stays."""
        share = min(self.capacity / opposite.capacity, 1.0) if opposite.capacity > 0 else 0.0
        return Stream(max(self.capacity - opposite.capacity, 0.0), self.enthalpy - share * opposite.enthalpy)


class Streams(dict[str, Stream]):
    """By opening. Nothing passes one that a film does not have."""

    def __missing__(self, opening: str) -> Stream:
        return Stream()

    def __add__(self, other: "Streams") -> "Streams":
        return Streams({name: self[name] + other[name] for name in self | other})


@dataclass(frozen=True)
class Balance:
    generated: float
    entering: Streams
    leaving: Streams
    walls: Mapping[str, float]  # what each wall's own condition takes out
    from_film: Array  # at each node
    stored: float = 0.0  # what the solids take up as they warm
    storage: float = 0.0  # and what they would for each kelvin, within the step
    cooling: float = 0.0  # what the walls would take for each kelvin

    def __add__(self, other: "Balance") -> "Balance":
        """Films on one runner pass heat to each other, so only their sum balances."""
        return Balance(
            self.generated + other.generated,
            self.entering + other.entering,
            self.leaving + other.leaving,
            {name: each + other.walls[name] for name, each in self.walls.items()},
            self.from_film + other.from_film,
            self.stored + other.stored,
            self.storage + other.storage,
            self.cooling + other.cooling,
        )

    @property
    def to_oil(self) -> float:
        return sum(self.leaving.values(), Stream()).enthalpy - sum(self.entering.values(), Stream()).enthalpy

    @property
    def kept(self) -> float:
        """What neither the oil nor the walls take. Once the equations hold, it is what is stored."""
        return self.generated - self.to_oil - sum(self.walls.values())

    @property
    def imbalance(self) -> float:
        """That of the films and the solids alone."""
        return unaccounted(self.generated, self.to_oil, self.stored, *self.walls.values(), least=self.least)

    @property
    def least(self) -> float:
        """The least heat that counts. A bearing at rest may have none at all."""
        return LEAST_WARMING * (self.storage + self.cooling)


def unaccounted(generated: float, *sinks: float, least: float) -> float:
    """The heat that no sink takes, as a share of all that is supplied, or of the `least` that counts."""
    supplied = max(abs(generated), -sum(min(sink, 0.0) for sink in sinks), least)
    return float(abs(generated - sum(sinks)) / supplied) if supplied > 0 else 0.0


def streams(assembler: Assembler, film: Film, passages: Iterable[Passage], rise: Array) -> tuple[Streams, Streams]:
    """The oil that enters and that leaves by each opening."""
    entering, leaving = Streams(), Streams()
    for name, cells, outflow in passages:
        supply = cells.at(film.entering(name)) - assembler.problem.datum
        for found, rate, carried in ((entering, -outflow, supply), (leaving, outflow, cells.at(rise))):
            rate = np.maximum(rate, 0)
            found[name] += Stream(cells.integral(rate), cells.integral(rate * carried))
    for pool in assembler.pools(film):
        above = rise[pool.nodes] - assembler.pool_rise(film, pool)
        leaving[pool.opening] += Stream(0.0, pool.conductance * float(above.sum()))
    return entering, leaving


def heat_balance(
    assembler: Assembler,
    film: Film | None,
    equations: System | None,
    rise: Array,
    oil: tuple[Streams, Streams],
    storing: System | None,
) -> Balance:
    problem, bath = assembler.problem, assembler.bath(film)
    from_film = np.zeros_like(rise) if equations is None else equations.surplus(rise)
    stored = np.zeros_like(rise) if storing is None else -storing.surplus(rise)
    surplus = assembler.solids.surplus(rise) + from_film + bath * assembler.bath_load - stored
    if problem.ties is not None:
        surplus = problem.ties.T @ surplus
    generated = assembler.solids.generated + (0.0 if equations is None else equations.generated)
    storage = 0.0 if storing is None else float(storing.operator.times(np.ones_like(rise)).sum())
    walls = wall_heat(assembler, surplus, rise, bath)
    return Balance(generated, *oil, walls, from_film, float(stored.sum()), storage, assembler.cooling)


def wall_heat(assembler: Assembler, surplus: Array, rise: Array, bath: float) -> dict[str, float]:
    """What leaves by each. One that holds its temperature takes the `surplus` of its nodes."""
    walls = {}
    for name in assembler.problem.walls:
        walls[name] = float(surplus[assembler.held.get(name, [])].sum()) + sum(
            cells.integral(h * (cells.at(rise) - ambient) - flux)
            for cells, h, ambient, flux in assembler.wall(name, bath)
        )
    return walls
