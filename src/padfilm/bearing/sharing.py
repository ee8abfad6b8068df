"""Several pads that share one runner's load: each follows its own moment, and the runner their sum."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium import THINNEST_FILM, TOO_THIN, Seat, Seating
from padfilm.errors import SolveError
from padfilm.flow.columns import Columns
from padfilm.flow.reynolds import Pressure, Reynolds

# A pad that can build no pressure has no tilt of its own. A spring, far too weak to matter to one that can,
# turns it to where its film just begins to converge. This is its moment, as a share of a loaded pad's.
_FEEBLE = 1e-6
IDLE = 0.01  # of the load, below which a pad carries next to nothing
_TOLERANCE = 1e-9
_STEPS = 60
_CAREFUL, _JOINT = 8, 24  # the steps from which on the search changes its way
CLOSED = "The gap closes: the faces would touch before any load is on them."
_UNCARRIED = (
    "The shaft falls away from the pads: no film carries a load in this direction. "
    "Check operation.load_direction against geometry.first_pad and geometry.arc."
)
LOST = (
    "padfilm's iteration found no place for the runner and the pads that balances the load. "
    "This does not show that there is none. Try another mesh, or a slightly different load."
)
_FLAT = " A nearly flat pad on a central pivot may have no steady tilt; preload or crown gives it one."


@dataclass(frozen=True)
class Mount:
    """How each pad moves by itself: its gap widens by position @ motions, against springs @ (position − rest)."""

    motions: Array  # (motion, node): a lift if its pivot yields, then its tilts
    springs: Array
    rest: Array
    force: float  # a loaded pad's, for scale

    def holds(self, reynolds: Reynolds, pressure: Pressure) -> bool:
        """Whether the pad would return to its balance, with the runner held still."""
        stiffness = film_stiffness(reynolds, pressure, self.motions) + self.springs
        return bool((np.linalg.eigvals(stiffness).real > 0).all())


def mounted(
    lift: Array, stiffness: float | None, tilts: Array, bed: float, areas: Array, force: float, film: float
) -> Mount:
    """A pad on a pivot of some stiffness, on a bed of springs, or fixed. `film` is a typical one."""
    if bed:
        motions = np.vstack([lift, tilts])
        return Mount(motions, bed * (motions * areas) @ motions.T, np.zeros(len(motions)), force)
    springs, rest = np.full(len(tilts), _FEEBLE * force / film), np.eye(1, len(tilts))[0] * 2 * film
    if stiffness is None:
        return Mount(tilts, np.diag(springs), rest, force)
    return Mount(np.vstack([lift, tilts]), np.diag(np.append(stiffness, springs)), np.append(0.0, rest), force)


def film_stiffness(reynolds: Reynolds, pressure: Pressure, motions: Array) -> Array:
    """How much the force along each motion falls with each motion, at frozen viscosity."""
    changes = np.array([reynolds.widening(pressure, motion) for motion in motions]).reshape(motions.shape)
    return np.asarray(-(motions * reynolds.areas) @ changes.T)


@dataclass(frozen=True)
class Sharing:
    reynolds: Reynolds
    mount: Mount
    motions: Array  # (pad, motion, node): the runner's that its load sets
    load: Array  # along each of them
    edges: Array | float = 0.0  # the pressure at the films' edges

    def settle(self, columns: Sequence[Columns], shapes: Array, last: Seating) -> Seating:
        """Newton's method at frozen viscosity. If it fails, all stay where they began and the seating says why."""
        runner, seats = self._clear(shapes, last)
        first, scale, missed = None, float(np.linalg.norm(self.load)), 1.0
        reach, taken = np.inf, np.zeros_like(runner)
        for count in range(_STEPS):
            bases, slack = shapes + runner @ self.motions, _slack(count, missed if scale else 0.0)
            pads = [self._balanced(*each, slack) for each in zip(columns, bases, self.motions, seats, strict=True)]
            seats, force, stiffness = (
                [each.seat for each in pads],
                sum(each.force for each in pads),
                sum(each.stiffness for each in pads),
            )
            first = first or Seating(tuple(seats), runner)
            missed = max(float(np.linalg.norm(force - self.load)) / (scale or 1.0), *(each.missed for each in pads))
            if missed <= _TOLERANCE:
                return Seating(tuple(seats), runner)
            if min(each.gap.min() for each in pads) < THINNEST_FILM / 10:
                return Seating(first.seats, first.runner, TOO_THIN)

            if len(runner) and np.abs(runner).max() > 1e3 * np.abs(shapes).max() + 1e3 * np.abs(last.runner).max():
                return Seating(first.seats, first.runner, _UNCARRIED)
            # Where no film is loaded yet, a slight stiffness lets the runner fall along its load.
            slight = 1e-6 * scale / np.mean(bases) * np.eye(len(runner))
            step = np.linalg.solve(stiffness + slight, force - self.load)
            moves = [each.step + each.follows @ step for each in pads]
            changes = (step @ self.motions + np.array(moves) @ self.mount.motions) / [each.gap for each in pads]
            # The pads' loads have kinks, between which whole steps could go back and forth. Then each turn halves them.
            share = _within_reach(changes)
            if _CAREFUL <= count < _JOINT and step.any():
                reach = float(np.linalg.norm(taken)) / 2 if step @ taken < 0 else 1.2 * reach
                share = min(share, reach / float(np.linalg.norm(step)))
            taken = share * step
            runner = runner + taken
            seats = [Seat(seat.position + share * move, seat.pressure) for seat, move in zip(seats, moves, strict=True)]
        assert first is not None
        return Seating(first.seats, first.runner, LOST + _FLAT * bool(len(self.mount.motions)))

    def _balanced(self, columns: Columns, base: Array, runner: Array, seat: Seat, slack: float) -> "_Balanced":
        mount, count, position, pressure = self.mount, len(runner), seat.position, seat.pressure
        motions, reach, last = np.vstack([runner, mount.motions]), np.inf, np.zeros_like(base)
        for left in reversed(range(_STEPS)):
            gap = base + position @ mount.motions
            pressure = self.reynolds.solve(gap, columns, pressure.ruptured if pressure else None, self.edges)
            forces, matrix = (
                motions @ (self.reynolds.areas * pressure.values),
                film_stiffness(self.reynolds, pressure, motions),
            )
            surplus, own = (
                forces[count:] - mount.springs @ (position - mount.rest),
                matrix[count:, count:] + mount.springs,
            )
            # Where a pad would tip away from its balance, it is given a stiffness, so that it follows its moment.
            least = np.linalg.eigvals(own).real.min(initial=1.0)
            if np.isfinite(slack) or np.linalg.norm(forces[:count]) < IDLE * np.linalg.norm(self.load):
                own = own + max(-2 * least, 0.0) * np.eye(len(own))
            step, follows = np.linalg.solve(own, surplus), -np.linalg.solve(own, matrix[count:, :count])
            change = step @ mount.motions / gap
            missed = float(np.abs(change).max())
            if missed <= slack or not left or gap.min() < THINNEST_FILM / 10:
                break
            # After an overshoot it goes back at most half the way, or it might circle a hump in its moment.
            reach = np.abs(last).max() / 2 if change @ last < 0 else reach
            share = min(_within_reach(change), reach / missed)
            position, last = position + share * step, share * change
        force, stiffness = (
            forces[:count] - matrix[:count, count:] @ step,
            matrix[:count, :count] + matrix[:count, count:] @ follows,
        )
        return _Balanced(Seat(position, pressure), gap, step, follows, force, stiffness, missed)

    def _clear(self, shapes: Array, last: Seating) -> tuple[Array, list[Seat]]:
        """The last places, drawn back as far as is needed if the solids have since grown toward each other."""
        positions = np.array([seat.position for seat in last.seats])
        before = min(seat.pressure.gap.min() if seat.pressure else np.inf for seat in last.seats)
        # A runner that has only a lift draws back along it. A shaft goes toward its centre.
        away = last.runner + 4 * np.abs(shapes).max() if len(last.runner) == 1 else 0 * last.runner

        def tried(share: float) -> tuple[float, Array, Array]:
            runner, own = last.runner + share * (away - last.runner), positions * (1 - share * (len(away) != 1))
            return float((shapes + runner @ self.motions + own @ self.mount.motions).min()), runner, own

        trials = [tried(share) for share in (0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 0.9, 1)]
        enough = min(0.5 * before, 0.3 * trials[-1][0], 0.3 * np.abs(shapes + last.runner @ self.motions).mean())
        least, runner, own = next(
            (each for each in trials if each[0] >= max(enough, 1e-12)), max(trials, key=lambda each: each[0])
        )
        if least <= 0:
            raise SolveError(CLOSED)
        return runner, [Seat(position, seat.pressure) for position, seat in zip(own, last.seats, strict=True)]


@dataclass(frozen=True)
class _Balanced:
    """One pad near its balance, and how it acts on the runner once it is there."""

    seat: Seat
    gap: Array
    step: Array  # that is left to its balance
    follows: Array  # its motions for each of the runner's
    force: Array
    stiffness: Array
    missed: float


def _slack(count: int, missed: float) -> float:
    """How well each pad balances before the runner's next step.

    At first only as well as the runner soon will; then exactly, in case that has misled it. A pad without preload
    may leap from no load to too much, past a balance that it cannot hold alone. So at last all move together.
    """
    if count >= _JOINT:
        return np.inf
    return min(max(missed, _TOLERANCE), 0.03) if count < _CAREFUL else _TOLERANCE


def _within_reach(changes: Array) -> float:
    """The share of a step that leaves each gap between 0.6 and 3 times what it was."""
    return float(1 / max(1.0, -changes.min() / 0.4, changes.max() / 2))
