"""The temperature field of a heat problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.heat.assembly import Assembler, System
from padfilm.heat.balance import Balance, Streams, heat_balance, streams
from padfilm.heat.problem import Film, Problem
from padfilm.solver.linear import LinearSolver, Operator
from padfilm.solver.ordering import Dissection, dissection

# By dimension and order: how many of a grid's last halvings are left out, as small dense fronts do not pay.
_UNSPLIT = {(2, 1): 0, (2, 2): 0, (3, 1): 7, (3, 2): 6}


@dataclass(frozen=True)
class Field:
    assembler: Assembler
    film: Film | None
    film_equations: System | None
    rise: Array  # above the problem's datum
    unknowns: int  # of the whole system that it was solved in

    @property
    def problem(self) -> Problem:
        return self.assembler.problem

    @property
    def points(self) -> Array:
        return self.problem.mesh.points if self.film is None else self.film.points

    @cached_property
    def temperature(self) -> Array:
        return self.rise + self.problem.datum

    @cached_property
    def streams(self) -> tuple[Streams, Streams]:
        """The oil that enters and that leaves."""
        return (Streams(), Streams()) if self.film is None else streams(self.assembler, self.film, self.rise)

    @cached_property
    def balance(self) -> Balance:
        return heat_balance(self.assembler, self.film, self.film_equations, self.rise, self.streams)


class HeatSolver:
    """Solves one problem for one set of films after another, each time starting from the last answer."""

    def __init__(self, problem: Problem, count: int = 1, exact: bool = False) -> None:
        """Each of `count` films has its own copy of the solids, but for what the problem shares.

        An `exact` solver takes no rough steps.
        """
        self._exact = exact
        self._assembler = Assembler(problem)
        self._places = _places(self._assembler, count)
        self.unknowns = int(self._places.max(initial=-1)) + 1
        self._linear = LinearSolver(
            None if problem.mesh.grid is None else partial(_dissection, self._assembler, self._places),
            len(problem.mesh.points) == 3,
        )
        self._films: Sequence[Film | None] = ()
        self._equations: list[System | None] = []
        self._system: System | None = None
        self._last: Array | None = None

    def solve(self, film: Film | None = None) -> Field:
        return self.solve_all((film,))[0]

    def solve_all(self, films: Sequence[Film | None], rough: bool = False) -> tuple[Field, ...]:
        assembler = self._assembler
        if self._system is None or films is not self._films:
            self._films, self._equations = films, [assembler.film(film) if film else None for film in films]
            self._system = self._joined(
                [assembler.system(*each) for each in zip(self._equations, map(assembler.bath, films), strict=True)]
            )
        self._last = self._linear.solve(self._system.operator, self._system.load, self._last, rough and not self._exact)
        rises = map(assembler.rise, self._last[self._places])
        return tuple(Field(assembler, *each, self.unknowns) for each in zip(films, self._equations, rises, strict=True))

    def _joined(self, systems: list[System]) -> System:
        if len(systems) == 1:
            return systems[0]
        # The functions below hold no `self`: such a cycle would keep the factors alive after the solve.
        places, size, unknowns = self._places, self._places.size, self.unknowns
        gather = sparse.csr_array((np.ones(size), (places.ravel(), np.arange(size))))

        def times(x: Array) -> Array:
            return np.asarray(
                gather
                @ np.concatenate([each.operator.times(own) for each, own in zip(systems, x[places], strict=True)])
            )

        def matrix() -> Sparse:
            apart = [
                sparse.csr_array((each.data, own[each.indices], each.indptr), (len(own), unknowns))
                for each, own in zip((each.operator.build() for each in systems), places, strict=True)
            ]
            return gather @ sparse.vstack(apart, format="csr")

        return System(Operator(times, matrix), gather @ np.concatenate([each.load for each in systems]))


class Isothermal(HeatSolver):
    """Solves nothing: all stays at the datum. Its fields still tell the flow through each opening."""

    def solve_all(self, films: Sequence[Film | None], rough: bool = False) -> tuple[Field, ...]:
        rise = np.zeros(self._assembler.problem.mesh.size)
        return tuple(Field(self._assembler, film, None, rise, self.unknowns) for film in films)


def _dissection(assembler: Assembler, places: Array) -> Dissection:
    mesh = assembler.problem.mesh
    assert mesh.grid is not None
    return dissection(mesh.grid, mesh.order, assembler.spread, _UNSPLIT[len(mesh.grid), mesh.order]).joined(places)


def _places(assembler: Assembler, count: int) -> Array:
    """The number in the whole system of each film's unknowns, (film, unknown)."""
    problem, size = assembler.problem, assembler.unknowns
    places = np.arange(count * size, dtype=np.int32).reshape(count, size)
    if problem.shared is None or count == 1:
        return places
    shared = assembler.unknowns_at(problem.shared)
    places[:, shared[shared >= 0]] = places[0, shared[shared >= 0]]
    return np.unique(places, return_inverse=True)[1].reshape(count, size).astype(np.int32)
