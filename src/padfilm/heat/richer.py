"""What a solid with a mesh of its own would change, were that richer. The films' equations stay as they are."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.heat.assembly import Assembler
from padfilm.heat.balance import Balance, wall_heat
from padfilm.heat.problem import UPPER_FACE, Film, Problem
from padfilm.heat.temperature import Field, HeatSolver
from padfilm.mesh.cubic import Enriched
from padfilm.mesh.mesh import nodes_of
from padfilm.solver.fixed_point import Anderson

_MOST_STEPS = 40
_SETTLED = 0.02  # of the whole correction: the last step's
_DAMPING = 0.5  # of Jacobi's step, which would overshoot on the shortest waves


@dataclass(frozen=True)
class _ShiftedField(Field):
    more_heat: dict[str, float] = field(default_factory=dict)  # through some walls

    @cached_property
    def balance(self) -> Balance:
        own = super().balance
        return replace(own, walls={name: each + self.more_heat.get(name, 0.0) for name, each in own.walls.items()})


class Corrected(HeatSolver):
    """Adds to each answer of a solver what the richer solid changed in one of them."""

    def __init__(
        self, plain: HeatSolver, fields: Sequence[Field], solid: Problem, enriched: Enriched, projection: Sparse
    ) -> None:
        """`solid` is on the richer mesh alone, from which `projection` gives the film's upper face.

        The solid's plain nodes are the last of the `fields`, which the solver has just found.
        """
        self._plain, self.unknowns, richer = plain, plain.unknowns, _Richer(plain, fields, solid, enriched, projection)
        rises = richer.solved()
        gridded, self.own_rises = np.split(rises, [richer.first], axis=1)
        self._shifts = np.hstack([gridded, self.own_rises @ enriched.down.T]) - [each.rise for each in fields]
        self._more_heat: list[dict[str, float]] = [{} for _ in fields]
        self._more_heat = [
            {name: heat - each.balance.walls[name] for name, heat in walls.items()}
            for each, walls in zip(self.shifted(fields), richer.wall_heat(rises), strict=True)
        ]

    def solve_all(self, films: Sequence[Film | None], rough: bool = False) -> tuple[Field, ...]:
        return self.shifted(self._plain.solve_all(films, rough))

    def shifted(self, fields: Sequence[Field]) -> tuple[Field, ...]:
        return tuple(
            _ShiftedField(each.assembler, each.film, each.film_equations, each.rise + shift, each.unknowns, None, more)
            for each, shift, more in zip(fields, self._shifts, self._more_heat, strict=True)
        )


class _Richer:
    """Its fields are (film, node): first the grid's nodes, and then the richer solid's."""

    def __init__(
        self, plain: HeatSolver, fields: Sequence[Field], solid: Problem, enriched: Enriched, projection: Sparse
    ) -> None:
        self._plain, self._fields, self._up, self._projection = plain, fields, enriched.up, projection
        self._solid, whole = Assembler(solid), fields[0].assembler
        self.first, self._face = whole.problem.mesh.gridded, nodes_of(whole.problem.mesh.boundaries[UPPER_FACE])
        self._baths = [whole.bath(each.film) for each in fields]
        self._systems = [(whole.solids, each.film_equations) for each in fields]

    def solved(self) -> Array:
        """Jacobi's steps on the richer nodes take the short waves, and the plain system's factors all others."""
        rises = start = self._raised(np.array([each.rise for each in self._fields]))
        gains, accelerator = self._gains(), Anderson()
        for _ in range(_MOST_STEPS):
            own = gains * self._into_solid(self._surplus(rises))
            step = np.hstack([np.zeros((len(own), self.first)), own])
            step[:, self._face] = own @ self._projection.T
            gridded, own = np.split(self._surplus(rises + step), [self.first], axis=1)
            step += self._raised(self._plain.response(np.hstack([gridded, own @ self._up])))
            rises = accelerator.step(rises.ravel(), step.ravel()).reshape(rises.shape)
            if np.linalg.norm(step) <= _SETTLED * np.linalg.norm(rises - start):
                break
        return rises

    def wall_heat(self, rises: Array) -> list[dict[str, float]]:
        found = zip(self._into_solid(self._surplus(rises)), rises[:, self.first :], self._baths, strict=True)
        return [wall_heat(self._solid, *each) for each in found]

    def _gains(self) -> Array:
        """The film counts as a wall, which takes the heat that it would from a face raised by one kelvin."""
        raised = np.bincount(self._face, minlength=len(self._fields[0].rise)).astype(float)
        walls = np.abs([film.operator.times(raised)[self._face] for _, film in self._systems if film])
        diagonal = self._solid.solids.operator.build().diagonal() + walls @ abs(self._projection)
        return np.asarray(_DAMPING * (self._solid.unknowns_at(np.arange(diagonal.shape[1])) >= 0) / diagonal)

    def _raised(self, plain: Array) -> Array:
        return np.hstack([plain[:, : self.first], plain[:, self.first :] @ self._up.T])

    def _surplus(self, rises: Array) -> Array:
        """The heat left over at each node."""
        found, solid, whole = [], self._solid, self._fields[0].assembler
        for rise, systems, bath in zip(rises, self._systems, self._baths, strict=True):
            plain = np.pad(rise[: self.first], (0, self._up.shape[1]))
            gridded = sum((each.surplus(plain) for each in systems if each), bath * whole.bath_load)
            own = solid.solids.surplus(rise[self.first :]) + bath * solid.bath_load
            found.append(np.append(gridded[: self.first], own))
        return np.array(found)

    def _into_solid(self, surplus: Array) -> Array:
        return np.asarray(surplus[:, self.first :] + surplus[:, self._face] @ self._projection)
