"""The way from a ring on one mesh to its orbit: the cycles and the temperatures, iterated until they agree."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.effects.contact import check_depth, with_rubbing
from padfilm.bearing.equilibrium.search import Equilibrium
from padfilm.bearing.equilibrium.seating import Seating
from padfilm.bearing.guesses import first_state, transferred
from padfilm.bearing.orbit.averaging import means
from padfilm.bearing.orbit.figures import orbit_result
from padfilm.bearing.orbit.laps import Pacing
from padfilm.bearing.orbit.remarks import EASED, orbit_warnings, whirl_in_words
from padfilm.bearing.orbit.repeating import Cycles, repeated
from padfilm.bearing.orbit.stepping import Drive, Instant, Stepper
from padfilm.bearing.problem import RingProblem
from padfilm.bearing.results.pad_figures import result_of, ring_result
from padfilm.bearing.results.pad_warnings import ring_warnings
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled, Flowing, State
from padfilm.errors import SolveError
from padfilm.flow.film import flow_under
from padfilm.flow.squeeze import Squeeze
from padfilm.mesh.spacing import resample

# The coupling loop's tolerances, as shares of the viscosity: under a whirl or a flutter, whose mean wavers; and under
# an orbit that repeats, which is itself known no better.
_UNDER_WHIRL, _UNDER_ORBIT = 1e-2, 1e-3
_BALANCE = 1e-3  # of the load's swing: how well each step's forces balance
_BALANCES = (1e-8, 3e-4)  # and of the load or its mean size, at least and at most
_STEADY_LOAD = 1e-4  # of a load: a smaller swing would hardly stir a shaft that could whirl
_KICK = 0.01  # of the least film: the swing that such a shaft is given
_RAMP = 8  # turns, over which a load is brought on slowly
_MOST_FLUTTERING = 12  # iterations under a flutter; a steady mean takes half as many
_SAMPLES = 2000  # of the load over a cycle, for its scales


@dataclass(frozen=True)
class Orbiting:
    drive: Drive
    fineness: float  # of the mesh, beside the default one
    finished: Callable[[Result], Result]  # with the figures that its kind gives to one moment
    progress: Progress

    def solve(self, ring: Ring, start: Result | None) -> Result:
        """`start` is the result on another mesh, if there is one."""
        problem, circling = RingProblem(ring), _Circling(self, ring)
        state = circling.begin(start)
        now = problem.solve_under(circling.flows, state, self.progress, _UNDER_WHIRL)
        if circling.cycles.periodic and circling.coupled and not circling.cycles.flutters:
            now = problem.solve_under(circling.flows, now.state, self.progress, _UNDER_ORBIT)
        cycles, bearing = circling.cycles, ring.pad.bearing
        now = problem.with_oil_settled(lambda state: ring.flowing(state, *circling.means), now.state)
        mean = ring_result(ring, now, problem.bending, 0.0, in_full=False)

        def result_at(instant: Instant) -> Result:
            pairs = zip(ring.pads, instant.pressures, strict=False)
            flows = [
                with_rubbing(pad.reynolds, flow_under(pad.reynolds, own), not bearing.averaged) for pad, own in pairs
            ]
            if bearing.roughness is not None:
                check_depth(bearing.roughness, flows)
            then = Coupled(replace(now.state, seating=Seating(instant.seats)), flows, now.fields)
            return self.finished(result_of(ring, then, [each.bent for each in mean.films], now, {}))

        result = orbit_result(circling.stepper, cycles, result_at)
        warnings = *orbit_warnings(cycles, self.drive.speed, result, mean), *ring_warnings(ring, now, result)
        if circling.eased or (start is not None and EASED in start.warnings):
            warnings = EASED, *warnings
        return replace(
            result, warnings=warnings, state=replace(now.state, seating=Seating(cycles.laps[-1].end.last.seats))
        )


class _Circling:
    """The flows that follow from a state. Each orbit starts where the last one ended."""

    stepper: Stepper
    cycles: Cycles
    eased = False  # whether its load had to be brought on slowly

    def __init__(self, orbiting: Orbiting, ring: Ring) -> None:
        self._ring, self._drive, self._progress = ring, orbiting.drive, orbiting.progress
        self._pacing, drive = Pacing(orbiting.drive, orbiting.fineness), orbiting.drive
        forces = drive.force(drive.start + drive.length * np.arange(_SAMPLES) / _SAMPLES)
        sizes, mean = np.linalg.norm(forces, axis=0), forces.mean(axis=1)
        self._scale = max(float(sizes.mean()), ring.runner.slight_load)
        self._swing = float(np.linalg.norm(forces - mean[:, None], axis=0).max()) / self._scale
        # A steady load that warms it about as much. One that only turns has no direction but that of its round-off.
        steady = np.linalg.norm(mean)
        self._like = sizes.mean() * mean / steady if steady > _STEADY_LOAD * self._scale else 0 * mean
        self._fineness, self._count, self._fluttering, self._from_rest = orbiting.fineness, 0, 0, False

    @property
    def coupled(self) -> bool:
        """Whether the orbit acts back on anything that it was found for."""
        bearing = self._ring.pad.bearing
        return bool(bearing.thermal or bearing.bends or (bearing.evacuated and bearing.carry_over))

    def begin(self, start: Result | None) -> State:
        ring = self._ring
        if start is None or start.orbit is None or start.orbit.touched:
            (state, voids), self._from_rest = self._at_rest(), True
            assert state.seating is not None
            positions = Instant(0.0, state.seating.seats, np.zeros(0)).positions
            velocities = 0 * positions
            if self._swing < _STEADY_LOAD:
                least = min((each.gap.min() for each in state.seating.pressures), default=ring.pad.likely_film)
                velocities[:, 0] = _KICK * abs(least) * self._drive.speed
        else:
            state, (positions, velocities, voids) = transferred(ring, start), self._from(start)
        self._motion = self._stepper(state).begin(self._drive.start, positions, velocities, voids)
        return state

    def flows(self, state: State) -> Flowing:
        self.stepper = self._stepper(state)
        cycles = self._repeated(state)
        self._fluttering = self._fluttering + 1 if cycles.flutters else 0
        if self._fluttering > _MOST_FLUTTERING:
            raise faults.Flutters
        self._count += cycles.count
        self.cycles, self._motion = replace(cycles, count=self._count), cycles.laps[-1].end
        if cycles.touched and self.coupled:
            raise faults.WhirlsUntilContact(whirl=whirl_in_words(cycles, self._drive.speed))
        self.means = means(self._ring, cycles, self._drive.refilled)
        return self._ring.flowing(state, *self.means)

    def _repeated(self, state: State) -> Cycles:
        """A mass that meets its load at once overshoots. If the film gives out then, the load is brought on slowly."""
        try:
            return repeated(self.stepper, self._pacing, self._motion, self._progress)
        except (faults.GivesOut, faults.Strikes):
            if not (self._from_rest and self._ring.runner.mass):
                raise
        finally:
            self._from_rest = False
        drive, motion = self._drive, self._motion
        self._pacing, count = Pacing(drive, self._fineness), math.ceil(_RAMP * math.tau / drive.length)
        for lap in range(count):
            stepper = self._stepper(state, replace(drive, force=partial(self._eased, lap, count)))
            motion = self._pacing.lap(stepper, motion, None).end
        self.eased = True
        return repeated(self.stepper, self._pacing, motion, self._progress)

    def _eased(self, lap: int, count: int, angles: Array) -> Array:
        share = (lap + (angles - self._drive.start) / self._drive.length) / count
        return np.asarray((1 - share) * self._like[:, None] + share * self._drive.force(angles))

    def _stepper(self, state: State, drive: Drive | None = None) -> Stepper:
        tolerance = float(np.clip(_BALANCE * self._swing, *_BALANCES))
        return Stepper(self._ring, state, drive or self._drive, self._scale, tolerance)

    def _at_rest(self) -> tuple[State, Array]:
        """Under a steady load of about the same size, or else with whole films at the first guess; and the voids."""
        ring = replace(self._ring, runner=replace(self._ring.runner, load=-self._like))
        state, whole = first_state(ring), np.zeros((ring.films, ring.pad.reynolds.size))
        with suppress(SolveError, np.linalg.LinAlgError):
            if self._drive.refilled:
                films = [
                    replace(each, squeeze=Squeeze.refilled(each.reynolds.network, 0.0, each.shape))
                    for each in ring.frozen(state)
                ]
                seating = Equilibrium(films, ring.mount, ring.runner, shared=True).settle(ring.first_seats)
                return replace(state, seating=seating), whole
            steady = RingProblem(ring)
            now = steady.solve(steady.with_eddies(state), self._progress)
            return now.state, np.array(
                [pad.reynolds.void(each) for pad, each in zip(ring.pads, now.pressures, strict=False)]
            )
        return replace(state, seating=Seating(ring.first_seats)), whole

    def _from(self, start: Result) -> tuple[Array, Array, Array]:
        assert start.orbit is not None and start.state is not None and start.state.seating is not None
        seating, new = start.state.seating, self._ring.pad.domain.plan
        voids = []
        for film, pressure in zip(start.films, seating.pressures, strict=True):
            assert film.pad is not None
            old = film.pad.domain.plan
            voids.append(resample(film.pad.reynolds.void(pressure).reshape(old.shape), old.axes, 1, new.axes).ravel())
        return Instant(0.0, seating.seats, np.zeros(0)).positions, start.orbit.last_velocities, np.array(voids)
