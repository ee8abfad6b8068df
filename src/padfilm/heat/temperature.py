"""The temperature field of a heat problem."""

from dataclasses import dataclass
from functools import cached_property, partial

from padfilm.arrays import Array
from padfilm.heat.assembly import Assembler, System
from padfilm.heat.balance import Balance, heat_balance
from padfilm.heat.problem import Film, Problem
from padfilm.solver.linear import LinearSolver
from padfilm.solver.ordering import dissection


@dataclass(frozen=True)
class Field:
    assembler: Assembler
    film: Film | None
    film_equations: System | None
    rise: Array  # above the problem's datum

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
    def balance(self) -> Balance:
        return heat_balance(self.assembler, self.film, self.film_equations, self.rise)


class HeatSolver:
    """Solves one problem for one film after another, each time starting from the last answer."""

    def __init__(self, problem: Problem) -> None:
        mesh = problem.mesh
        self._assembler = assembler = Assembler(problem)
        self._linear = LinearSolver(
            None if mesh.grid is None else partial(dissection, mesh.grid, mesh.order, assembler.spread)
        )
        self._film: Film | None = None
        self._equations: System | None = None
        self._system: System | None = None
        self._last: Array | None = None

    def solve(self, film: Film | None = None, rough: bool = False) -> Field:
        assembler = self._assembler
        if self._system is None or film is not self._film:
            self._film, self._equations = film, None if film is None else assembler.film(film)
            self._system = assembler.system(self._equations, assembler.bath(film))
        self._last = self._linear.solve(self._system.matrix, self._system.load, self._last, rough)
        return Field(assembler, film, self._equations, assembler.rise(self._last))
