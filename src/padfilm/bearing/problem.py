"""A ring's equations on one mesh: built once, and solved from any state."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import TOLERANCE, Progress, couple, new_accelerator
from padfilm.bearing.effects.bending import Bending
from padfilm.bearing.effects.contact import check_depth
from padfilm.bearing.effects.eddies import turbulence
from padfilm.bearing.effects.richer_pad import RicherPad
from padfilm.bearing.effects.swirl import swirl
from padfilm.bearing.effects.viscosity import thinning
from padfilm.bearing.equilibrium.continuation import Easing, with_continuation
from padfilm.bearing.equilibrium.jacking import fault_at_rest
from padfilm.bearing.faults import THINNEST_FILM, Fault
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled, Effect, Flowing, State
from padfilm.case.parts.supports import support_key
from padfilm.errors import SolveError
from padfilm.heat.problem import Problem
from padfilm.heat.temperature import HeatSolver, Isothermal
from padfilm.solver.fixed_point import Anderson, Part, Relaxation

_ROUGHLY = 3e-3  # the tolerance of a state that is no result
_NEARLY = 3e-5  # and of one that serves an error estimate
_EDDY_PASSES = 4  # each leaves about a third of what the eddies lack
_SECANTS = 20  # that one moment of a transient hands on to the next
_LINEAR = 0.1  # of a moment's tolerance: that of its last linear solve
_BRIEFLY = 0.25  # of the usual iterations, for a step in the growth or in time: one that is short enough takes a dozen
_OF_CYCLES = 0.25  # and where each iteration runs through whole cycles of a load
_RELAXED = 0.25  # of each residual, where secants stall: it damps a step that would overshoot up to sevenfold


class RingProblem:
    """It keeps what is costly to make: the solids' matrices and their factors."""

    def __init__(self, ring: Ring, pinned_inlet: bool = False) -> None:
        bearing, self._pinned_inlet = ring.pad.bearing, pinned_inlet
        self._take(ring)
        self._accelerator = new_accelerator(_SECANTS)
        self.bending = Bending(ring, bearing.deformation) if bearing.deformation and bearing.bends else None
        # Around recesses an averaged film's oil may circle many times, and old factors then misjudge a rough step.
        exact = any(each.may_stagnate for each in ring.pads)
        self._heat = (HeatSolver if bearing.thermal else Isothermal)(self.heat_problem, ring.films, exact)

    def advance(self, ring: Ring, temperatures: Array | None) -> None:
        """From now on, solve this ring: the same bearing on the same mesh at another moment, at about these."""
        self._take(replace(ring, lining=self.ring.lining))
        self.bending = self.bending and self.bending.on(self.ring)
        if ring.pad.bearing.thermal and ring.storing is not None:
            self._heat.advance(self.heat_problem, ring.storing.solids, temperatures)

    def _take(self, ring: Ring) -> None:
        self.ring, pad, bearing = ring, ring.pad, ring.pad.bearing
        thins = thinning(bearing.oil, pad.domain, ring.supply.warming)
        self._of_the_oil, speeds = [thins, *ring.supply.effects], [each.oil_speed for each in ring.pads]
        self._eddies = turbulence(bearing.oil, speeds, thins) if bearing.turbulent else None
        if self._eddies is not None:
            self._of_the_oil.append(self._eddies)
        if bearing.centrifugal:
            self._of_the_oil.append(swirl(pad))

    @property
    def heat_problem(self) -> Problem:
        supply = self.ring.pad.bearing.supply_temperature
        return self.ring.pad.domain.problem(supply, supply if self._pinned_inlet else None)

    @property
    def parts(self) -> list[Part]:
        return [effect.part for effect in self._effects(Easing())]

    def with_eddies(self, state: State) -> State:
        """They follow from the flow alone, and heat that was factored without them would soon be of no use."""
        if self._eddies is None or not self.ring.pad.bearing.thermal or self.ring.pad.bearing.averaged:
            return state
        with suppress(Fault, np.linalg.LinAlgError):  # the solve will meet it again, and explain it
            for _ in range(_EDDY_PASSES):
                flowing = self.ring.flows(Easing(), state)
                eddy = np.asarray(self._eddies.step(Coupled(state, flowing.flows, ())))
                if eddy.max() == 1 or flowing.seating is None or flowing.seating.fault:
                    break
                state = replace(state, eddy=eddy, seating=flowing.seating)
        return state

    def solve(self, first: State, progress: Progress) -> Coupled:
        pad, attempt = self.ring.pad, partial(self._attempt, progress)
        try:
            if self.bending is None:
                return attempt(Easing(), first, True)
            may_seize = not pad.bearing.averaged and self.ring.runner.taken_up(1.0) == 0
            return with_continuation(attempt, first, pad.likely_film, bool(pad.bearing.load), may_seize)
        except Fault as fault:
            raise self._explained(fault) from None
        except np.linalg.LinAlgError:
            if pad.bearing.speed:
                raise
            raise fault_at_rest(self.ring, faults.Lost()) from None

    def solve_near(self, guess: State, progress: Progress, tolerance: float, patient: bool) -> Coupled:
        """One moment of a transient, from a guess. Its last linear solve need not reach round-off."""
        self._accelerator.turn_to_next()
        self._heat.accuracy = _LINEAR * tolerance * (tolerance > TOLERANCE)
        effort = 1.0 if patient else _BRIEFLY
        try:
            return self._attempt(progress, Easing(), guess, patient, tolerance, effort, self._accelerator)
        except (SolveError, np.linalg.LinAlgError) as error:
            self._accelerator = new_accelerator(_SECANTS)
            if patient and isinstance(error, faults.Disagreeing):
                with suppress(SolveError, np.linalg.LinAlgError):
                    return self._attempt(progress, Easing(), guess, False, tolerance, effort, Relaxation(_RELAXED))
            raise (self._explained(error) if isinstance(error, Fault) else error) from None

    def solve_under(
        self, flows: Callable[[State], Flowing], state: State, progress: Progress, tolerance: float
    ) -> Coupled:
        """Under the mean flows of a cycle, whose eddies are found along with them."""
        effects = [each for each in self._of_the_oil if each is not self._eddies]
        effects += [self.bending.effect(Easing(), steady=False)] if self.bending else []
        try:
            return couple(self._heat, state, flows, effects, progress, tolerance, _OF_CYCLES)
        except Fault as fault:
            raise self._explained(fault) from None

    def with_oil_settled(self, flows: Callable[[State], Flowing], state: State) -> Coupled:
        """Under flows that no longer change, the grooves and the bath settle cheaply, and the heat then balances."""
        effects = [each for each in self.ring.supply.effects if each.part.name != "offered_flow"]
        return couple(self._heat, state, flows, effects, lambda _: None)

    def try_effect(self, progress: Progress, effect: Effect, state: State) -> Coupled:
        """Roughly, what one more effect would do."""
        return couple(
            self._heat,
            state,
            partial(self.ring.flows, Easing()),
            [*self._effects(Easing()), effect],
            progress,
            _ROUGHLY,
        )

    def with_richer_pad(self, progress: Progress, now: Coupled) -> tuple[Coupled, Bending | None]:
        """The solution that it has just found, with what a meshed pad would change in richer cells."""
        richer, bending = RicherPad(self.ring.pad, self._heat, now), self.bending
        if bending is not None and bending.body is not None:
            bending = bending.adding(richer.missed(bending))
        effects = [*self._of_the_oil, *([bending.effect(Easing())] if bending else [])]
        return couple(richer.heat, now.state, partial(self.ring.flows, Easing()), effects, progress, _NEARLY), bending

    def _effects(self, easing: Easing) -> list[Effect]:
        return [*self._of_the_oil, *([self.bending.effect(easing)] if self.bending else [])]

    def _attempt(
        self,
        progress: Progress,
        easing: Easing,
        state: State,
        patient: bool,
        tolerance: float = TOLERANCE,
        effort: float = 1.0,
        accelerator: Anderson | None = None,
    ) -> Coupled:
        tolerance = tolerance if easing == Easing() else _ROUGHLY
        flows, effort = partial(self.ring.flows, easing), _BRIEFLY if easing.growth < 1 else effort
        now = couple(self._heat, state, flows, self._effects(easing), progress, tolerance, effort, patient, accelerator)
        if (roughness := self.ring.pad.bearing.roughness) is not None:
            if easing == Easing():
                check_depth(roughness, now.flows)
        elif self.ring.moves and min(flow.gap.min() for flow in now.flows) < THINNEST_FILM:
            raise faults.TooThin() if self.ring.pad.bearing.load else faults.Closed()
        return now

    def _explained(self, fault: Fault) -> Fault:
        """With what this bearing adds to it."""
        pad, bearing, pivot = self.ring.pad, self.ring.pad.bearing, self.ring.pad.bearing.pivot
        if not bearing.speed:
            return fault_at_rest(self.ring, fault)
        if isinstance(fault, faults.TooThin) and bearing.evacuated:
            fault = fault.amid(after=faults.STARVED)
        elif isinstance(fault, faults.TooThin) and any(
            not each.groove for own in self.ring.pads for each in own.face.fed
        ):
            fault = fault.amid(after=faults.FEEDS_MATTER)
        if pad.shape.outline.backward:
            fault = fault.amid(before=faults.running_backward(pivot.along if pivot else None))
        if isinstance(fault, faults.Contact):
            fault = fault.amid(after=self.ring.contact_hint)
        if bearing.thermal and bearing.bath and (bearing.bath.cooling or not bearing.bath.supply_flow):
            fault = fault.amid(after=faults.BATH_OVERHEATS)
        if isinstance(fault, faults.ForwardPivot) and bearing.pad.layers and not bearing.bends:
            fault = fault.amid(after=faults.would_crown(support_key(pivot)))
        return fault
