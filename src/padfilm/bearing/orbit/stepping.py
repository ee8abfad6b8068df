"""One step in time of the films, the pads and the runner, at frozen temperatures."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.forces import Momentum
from padfilm.bearing.equilibrium.inertia import inertia
from padfilm.bearing.equilibrium.search import Equilibrium, Frozen
from padfilm.bearing.equilibrium.seating import Seat
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import State
from padfilm.flow.columns import Columns
from padfilm.flow.film import flow_under
from padfilm.flow.reynolds import Pressure
from padfilm.flow.squeeze import Squeeze
from padfilm.flow.turbulence import LAMINAR, eddy_factor, reynolds_number
from padfilm.solver.backward import Past

_NARROWEST = 0.7  # what a step's first guess may make of a gap
_EDDY_PASSES = 2  # from the last step's eddies; each leaves about a third of what they lack


@dataclass(frozen=True)
class Drive:
    """What moves the runner."""

    start: float  # of the cycle, as the shaft's angle
    length: float
    speed: float
    force: Callable[[Array], Array]  # (motion, angle): on the runner, with its steady load
    refilled: bool = False  # whether fresh oil fills each void at once, for want of any feed


@dataclass(frozen=True)
class Instant:
    angle: float
    seats: tuple[Seat, ...]
    velocities: Array  # (film, motion): the runner's, and then the pad's own

    @property
    def pressures(self) -> list[Pressure]:
        return [seat.pressure for seat in self.seats if seat.pressure]

    @property
    def place(self) -> complex:
        """The runner's."""
        return complex(*self.seats[0].runner)

    @property
    def least_gap(self) -> float:
        return min(float(each.gap.min()) for each in self.pressures)

    @property
    def positions(self) -> Array:
        return np.array([np.append(seat.runner, seat.position) for seat in self.seats])


@dataclass(frozen=True)
class Motion:
    """All that the next step starts from. Its past runs over the shaft's angle, and has the vectors of `Stepper`."""

    past: Past
    last: Instant

    def shifted(self, angle: float) -> "Motion":
        past = replace(self.past, times=tuple(each + angle for each in self.past.times))
        return Motion(past, replace(self.last, angle=self.last.angle + angle))


class Stepper:
    """By backward differences of second order. A film's row of a vector holds positions, velocities, oil and pressure.

    The oil is stepped, and not the gap: a shaft without mass leaps across a void, but the oil stays where it is.
    """

    def __init__(self, ring: Ring, state: State, drive: Drive, scale: float, tolerance: float) -> None:
        """Forces balance to within `tolerance` of the load, or of the force `scale` if that is greater."""
        self.ring, self.drive, self._tolerance, self._films = ring, drive, tolerance, ring.frozen(state)
        self._runner, own = replace(ring.runner, slight_load=scale), ring.mount.motions
        self._motions = np.array([np.vstack([each, own]) for each in ring.runner.loaded_motions])
        shaft = (ring.runner.mass or 0.0) / ring.films * np.eye(len(ring.runner.load))
        self._mass = block_diag(shaft, inertia(ring.pad, own)) if len(own) else shaft
        self._cuts = np.cumsum([len(self._mass), len(self._mass), ring.pad.reynolds.size])

    def begin(self, angle: float, positions: Array, velocities: Array, voids: Array) -> Motion:
        """From positions and velocities (film, motion), and each film's void."""
        count, reynolds = len(self._runner.load), self.ring.pad.reynolds
        seats = tuple(Seat(each[:count], each[count:]) for each in positions)
        oil = np.maximum(reynolds.faces.mean(self._gaps(positions)) - voids, 0)
        past = Past((angle,), (np.hstack([positions, velocities, oil, 0 * oil]).ravel(),))
        return Motion(past, Instant(angle, seats, velocities))

    def step(self, motion: Motion, angle: float) -> tuple[Motion, float]:
        """To that angle; and the step's error, as a share of the gap where the pressure acts. Raises a Fault."""
        ring, speed, count = self.ring, self.drive.speed, len(self._runner.load)
        per_angle, before = motion.past.formula(angle)
        rate, (places, velocities, oil, _) = per_angle * speed, self._parts(before)
        guess, _, _, likely_pressures = self._parts(motion.past.predicted(angle))
        guess = self._held_back(motion.last.positions, guess)
        gaps = self._gaps(guess)

        films = []
        for index, (film, last) in enumerate(zip(self._films, motion.last.seats, strict=True)):
            columns = self._eddying(index, last.pressure, gaps[index], likely_pressures[index])
            momentum = Momentum(rate**2 * self._mass, places[index] + velocities[index] / rate)
            squeeze = self._squeeze(film, columns, rate, oil[index], last.pressure)
            films.append(replace(film, columns=columns, squeeze=squeeze, momentum=momentum))
        runner = replace(self._runner, load=-self.drive.force(np.array([angle]))[:, 0])
        first = [
            Seat(own[:count], own[count:], last.pressure) for own, last in zip(guess, motion.last.seats, strict=True)
        ]
        seating = Equilibrium(films, ring.mount, runner, True, self._tolerance).settle(first)
        if seating.fault:
            raise seating.fault

        now = Instant(angle, tuple(map(_without_factors, seating.seats)), velocities)
        now = replace(now, velocities=rate * (now.positions - places))
        pairs = list(zip(self._films, now.pressures, strict=True))
        oil = np.array([film.reynolds.faces.mean(own.gap) - film.reynolds.void(own) for film, own in pairs])
        vector = np.hstack([now.positions, now.velocities, oil, [each.values for each in now.pressures]]).ravel()
        return Motion(motion.past.then(angle, vector), now), self._error(motion.past.error(angle, vector), now)

    def squeeze_power(self, instant: Instant) -> float:
        """The work that the films take as their gaps close, beside that of the shaft's turning."""
        opening = np.einsum("fm,fmn->fn", instant.velocities, self._motions)
        return -float(((opening * [each.total for each in instant.pressures]) @ self.ring.pad.reynolds.areas).sum())

    def _parts(self, vector: Array) -> list[Array]:
        return np.split(vector.reshape(self.ring.films, -1), self._cuts, axis=1)

    def _gaps(self, positions: Array) -> Array:
        shapes = np.array([film.shape + film.depth for film in self._films])
        return np.asarray(shapes + np.einsum("fm,fmn->fn", positions, self._motions))

    def _held_back(self, last: Array, guess: Array) -> Array:
        gaps = self._gaps(last)
        closing = ((gaps - self._gaps(guess)) / self.ring.pad.reynolds.faces.room(gaps)).max()
        return np.asarray(last + (guess - last) / max(1.0, closing / (1 - _NARROWEST)))

    def _squeeze(self, film: Frozen, columns: Columns, rate: float, before: Array, last: Pressure | None) -> Squeeze:
        reynolds = film.reynolds
        if self.drive.refilled:
            return Squeeze.refilled(reynolds.network, rate, before)
        void = 0 * before if last is None else reynolds.void(last)
        return Squeeze.with_streaks(reynolds.network, rate, before, reynolds.areas, reynolds.pace(columns), void)

    def _eddying(self, index: int, last: Pressure | None, gap: Array, pressure: Array) -> Columns:
        """The film's columns, with the eddies of the gap and the pressure that are expected."""
        pad, columns = self.ring.pads[index], self._films[index].columns
        density = pad.bearing.oil.density
        if last is None or not (pad.bearing.turbulent and density):
            return columns
        laminar = np.ones_like(columns.viscosity)
        driven = (
            last.columns.mobility * gap**2 * np.linalg.norm(pad.reynolds.conserving.plain_gradient(pressure), axis=0)
        )
        if reynolds_number(columns, density, pad.sliding_speed + 2 * driven, gap).max() <= LAMINAR:
            return columns if np.max(columns.eddy) == 1 else columns.refilled(columns.viscosity, laminar)
        eddy = laminar * last.columns.eddy
        for _ in range(_EDDY_PASSES):
            columns = columns.refilled(columns.viscosity, eddy)
            flow = flow_under(pad.reynolds, replace(last, gap=gap, values=np.maximum(pressure, 0), columns=columns))
            number = reynolds_number(columns, density, pad.oil_speed(flow), flow.gap)
            eddy = eddy_factor(columns, density, number, flow.gap, flow.profiles.stress)
        return columns.refilled(columns.viscosity, eddy)

    def _error(self, overshoot: Array, now: Instant) -> float:
        reynolds, widening = self.ring.pad.reynolds, np.einsum("fm,fmn->fn", self._parts(overshoot)[0], self._motions)
        shares = widening / [reynolds.faces.room(each.gap) for each in now.pressures]
        weights = reynolds.areas * [each.total for each in now.pressures]
        return float(np.sqrt((weights * shares**2).sum() / max(weights.sum(), self._runner.slight_load)))


def _without_factors(seat: Seat) -> Seat:
    """A cycle keeps hundreds of films, and their matrices would take most of the memory."""
    assert seat.pressure is not None
    return replace(seat, pressure=replace(seat.pressure, respond=_spent))


def _spent(_: Array) -> Array:
    raise NotImplementedError("The film of a past step has no response.")
