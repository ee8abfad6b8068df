"""One moment of a transient on one mesh: the solids take a step in time, under films that are steady."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import TOLERANCE, Progress
from padfilm.bearing.effects.swirl import centrifugal_change
from padfilm.bearing.faults import Unsettled
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.guesses import first_state
from padfilm.bearing.problem import RingProblem
from padfilm.bearing.results.pad_figures import ring_result
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import Solving
from padfilm.bearing.state import Coupled, State
from padfilm.bearing.storage import Storing
from padfilm.case.records import Resolution
from padfilm.errors import SolveError
from padfilm.mesh.mesh import nodes_of
from padfilm.solver.fixed_point import pack, unpack

_IMBALANCE = 5e-5  # of the heat: a moment that misses more is settled further


@dataclass(frozen=True)
class Task:
    """How to solve one moment. Its vectors are those of `warmth`."""

    tolerance: float
    rate: float = 0.0  # in dT/dt = rate·(T − before); zero if the bearing is steady
    before: Array | float = 0.0
    guess: Array | None = None
    states: Sequence[tuple[float, State]] = ()  # whose weighted sum is a guess. The seats are those of the last.
    persistent: bool = False  # whether to try every way, as no shorter step would follow
    whole: bool = True  # whether its coefficients and its warnings are wanted
    whirl: bool = True  # and its whirl, which takes longer than all the rest


def warmth(result: Result) -> Array:
    """The temperatures at each film's nodes, and then those of the bath and of the housing."""
    assert result.pad is not None
    supply = result.pad.bearing.supply_temperature
    lumps = [result.figures.get(key, supply) for key in ("bath_temperature", "housing_temperature")]
    return np.asarray(np.nan_to_num(np.concatenate([*(each.field.temperature for each in result.films), lumps])))


def _solved(problem: RingProblem, task: Task, guess: State, progress: Progress) -> Coupled:
    ring = problem.ring
    if not task.states:
        return problem.solve(problem.with_eddies(guess), progress)
    try:
        now = problem.solve_near(guess, progress, max(task.tolerance, TOLERANCE), task.persistent)
    except SolveError:
        if not task.persistent:
            raise
        # A pad may leap to another balance, far from its last one.
        return problem.solve_near(problem.with_eddies(first_state(ring)), progress, TOLERANCE, True)
    for tighter in np.geomspace(task.tolerance, TOLERANCE, 4)[1:] if task.whole and ring.pad.bearing.thermal else ():
        if ring.supply.imbalance(now) > _IMBALANCE:
            with suppress(Unsettled):  # the state has settled, and a warning tells of its balance
                now = problem.solve_near(now.state, progress, max(float(tighter), TOLERANCE), False)
    return now


class Meshed:
    """A bearing on one mesh. It keeps the solids' matrices and factors from one moment to the next."""

    def __init__(self, resolution: Resolution, domain: Domain, top_speed: float, housing_lag: float | None) -> None:
        self._resolution, self._domain, self._top_speed, self._housing_lag = resolution, domain, top_speed, housing_lag
        self._problem: RingProblem | None = None
        self._flung: float | None = None

    @cached_property
    def stores_heat(self) -> Array:
        """Which parts of `warmth` belong to something that does. It is known once a moment has been solved."""
        assert self._problem is not None
        ring, problem = self._problem.ring, self._problem.heat_problem
        bearing, solid = ring.pad.bearing, np.zeros(problem.mesh.size, dtype=bool)
        for name in problem.solids:
            solid[nodes_of(problem.mesh.regions[name])] = True
        lumps = bool(bearing.bath and bearing.bath.volume), bearing.thermal and ring.housing is not None
        return np.append(np.tile(solid, ring.films), lumps)

    def solving(self, task: Task, progress: Progress) -> Solving:
        return Solving(self._resolution, partial(self._solve, task, progress), self._domain)

    def _solve(self, task: Task, progress: Progress, ring: Ring, _: Result | None) -> Result:
        before = np.broadcast_to(task.before, ring.films * self._domain.mesh.size + 2)
        ring = ring.in_step(Storing.of(task.rate, before, ring.films), self._housing_lag)
        problem = self._problem = self._problem or RingProblem(ring, self._resolution.pinned_inlet)
        temperatures = None if task.guess is None else task.guess[:-2].reshape(ring.films, -1)
        problem.advance(ring, temperatures)
        ring, bearing, guess = problem.ring, ring.pad.bearing, first_state(ring)
        if task.states:
            packed = sum((weight * pack(state, problem.parts) for weight, state in task.states), np.zeros(()))
            guess = replace(unpack(packed, guess, problem.parts), seating=task.states[-1][1].seating)
        now = _solved(problem, task, guess, progress)
        fastest = task.whole and bearing.speed == self._top_speed
        if fastest and self._flung is None:
            self._flung = centrifugal_change(ring, now, partial(problem.try_effect, progress))
        return ring_result(ring, now, problem.bending, fastest * (self._flung or 0.0), task.whole, task.whirl)
