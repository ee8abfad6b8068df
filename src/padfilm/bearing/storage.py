"""What stores heat in a step of time: the solids, the bath, and the housing of a journal's pivots."""

from dataclasses import dataclass

from padfilm.arrays import Array
from padfilm.heat.problem import Step


@dataclass(frozen=True)
class Lumped:
    """A body of one temperature, for which dT/dt = rate·(T − before). By default it is steady."""

    rate: float = 0.0
    before: float = 0.0


@dataclass(frozen=True)
class Storing:
    solids: Step
    bath: Lumped
    housing: Lumped

    @classmethod
    def of(cls, rate: float, before: Array, films: int) -> "Storing":
        """`before` holds the temperatures at each film's nodes, and then those of the bath and of the housing."""
        bath, housing = before[-2:].tolist()
        return cls(Step(rate, before[:-2].reshape(films, -1)), Lumped(rate, bath), Lumped(rate, housing))
