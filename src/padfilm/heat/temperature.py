"""The temperature field of a heat problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.heat.assembly import Assembler, System
from padfilm.heat.balance import Balance, Streams, heat_balance, streams
from padfilm.heat.joining import Joined, Lopsided
from padfilm.heat.problem import Film, Problem, Step

# Factors serve steps up to this many times as long or short. Beyond, their corrections would understate an error.
_STALE_RATE = 4.0


@dataclass(frozen=True)
class Field:
    assembler: Assembler
    film: Film | None
    film_equations: System | None
    rise: Array  # above the problem's datum
    unknowns: int  # of the whole system that it was solved in
    storing: System | None = None  # in a step of time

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
        if self.film is None:
            return Streams(), Streams()
        passages = self.film_equations.passages if self.film_equations else self.assembler.passages(self.film)
        return streams(self.assembler, self.film, passages, self.rise)

    @cached_property
    def balance(self) -> Balance:
        return heat_balance(self.assembler, self.film, self.film_equations, self.rise, self.streams, self.storing)


class HeatSolver:
    """Solves one problem for one set of films after another, each time starting from the last answer."""

    def __init__(self, problem: Problem, count: int = 1, exact: bool = False) -> None:
        """Each of `count` films has its own copy of the solids, but for what the problem shares.

        An `exact` solver takes no rough steps.
        """
        self._exact = exact
        self.accuracy = 0.0  # as a share of the rise, where a solve that is not rough may stop short of round-off
        self._assembler = assembler = Assembler(problem)
        self._count, shared = count, () if problem.shared is None else assembler.unknowns_at(problem.shared)
        self.unknowns = count * assembler.unknowns - (count - 1) * len(set(shared) - {-1})
        self._joined = Joined(assembler, count, assembler.mirror)
        self._films: Sequence[Film | None] = ()
        self._equations: list[System | None] = []
        self._systems: list[System] = []
        self._rate = self._factored_rate = 0.0
        self._factorings = 0
        self._storing: Sequence[System | None] = [None] * count

    def advance(self, problem: Problem, step: Step, guess: Array | None) -> None:
        """From now on, solve this problem on the same mesh, in this step. The factors stay for as long as they serve.

        `guess` holds the temperatures to start from, (film, node).
        """
        last = self._assembler.problem
        if problem.datum != last.datum or problem.solids is not last.solids:
            self._assembler = Assembler(problem)
        assembler, linear, self._films = self._assembler, self._joined.linear, ()
        if linear.factorings != self._factorings:
            self._factored_rate = self._rate
        if max(step.rate, self._factored_rate) > _STALE_RATE * min(step.rate, self._factored_rate):
            linear.forget()
        self._rate, self._factorings = step.rate, linear.factorings
        self._storing = assembler.storing(step)
        if guess is not None:
            self._joined.start_from((guess - problem.datum)[:, assembler.free])

    def solve(self, film: Film | None = None) -> Field:
        return self.solve_all([film])[0]

    def solve_all(self, films: Sequence[Film | None], rough: bool = False) -> tuple[Field, ...]:
        assembler = self._assembler
        if films is not self._films:
            self._films, self._equations = films, [assembler.film(film) if film else None for film in films]
            self._systems = list(map(assembler.system, self._equations, map(assembler.bath, films), self._storing))
        try:
            found = self._joined.solve(self._systems, rough and not self._exact, self.accuracy)
        except Lopsided:
            self._joined = Joined(assembler, self._count, None)
            found = self._joined.solve(self._systems, rough and not self._exact, self.accuracy)
        return tuple(
            Field(assembler, film, equations, assembler.rise(own), self.unknowns, storing)
            for film, equations, own, storing in zip(films, self._equations, found, self._storing, strict=True)
        )

    def response(self, heat: Array) -> Array:
        """Roughly, how the last answer rises under more heat at the nodes, (film, node)."""
        return self._joined.response(heat)


class Isothermal(HeatSolver):
    """Solves nothing: all stays at the datum. Its fields still tell the flow through each opening."""

    def solve_all(self, films: Sequence[Film | None], rough: bool = False) -> tuple[Field, ...]:
        assembler, rise = self._assembler, np.zeros(self._assembler.problem.mesh.size)
        return tuple(Field(assembler, film, None, rise, self.unknowns) for film in films)
