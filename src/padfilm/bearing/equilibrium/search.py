"""The one search for an equilibrium: Newton's method on the runner and its pads, at frozen viscosity.

It has two ways to step, and changes between them only when one stops gaining.

Pads that share a load may idle, or balance at more than one tilt. So *pads first*: each follows its own moment to a
tilt that it can hold, as a real pad would, and only then does the runner move. But a flat pad may leap from no load
to too much, past a balance that it cannot hold alone. The runner then stalls at that leap, and from there all move
*together*, which finds any balance that is near. A pad whose load is known has no such choice, and always moves so.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.equilibrium.forces import Forces, Momentum, forces
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.faults import THINNEST_FILM, Fault
from padfilm.flow.asperities import DEEPEST
from padfilm.flow.columns import Columns
from padfilm.flow.reynolds import Reynolds
from padfilm.flow.squeeze import Squeeze

IDLE = 0.01  # of the load, below which a pad carries next to nothing
_TOLERANCE = 1e-9  # as a share of the load, and of each gap
_ROUND_OFF = 1e-6  # a search that stalls below this has met it, as beside a deep recess whose conductance is vast
_SLACK = 0.03  # of its gap: how far a pad may be from its balance while the runner is still far from its own
_PATIENCE = 12  # steps of the runner without halving its misfit; as many strides close a gap five hundredfold
_MOST_STEPS = 400  # a backstop: patience runs out long before
_NARROWEST, _WIDEST = 0.6, 3.0  # what one step may make of a gap: pressure goes as 1/h², and is not linear beyond
_RETREATS = 8  # halvings of a step
_STEEPEST = 500.0  # the ratio of a pad's films at which it has tipped over
_BALANCED = 0.02  # of the pad: a centre of pressure this near to the pivot is not why a film gives out
# Of its gap. At a crawl an idle pad's moment is so slight that it jumps past zero as its film's front passes a node.
# So near to its balance, such a pad's misfit counts for only this share.
_KINK = 1e-3
_FALLING = 0.5  # of the load: a runner that lacks more has yet to meet what will carry it
_ESCAPED = 1e3  # gaps: a runner that has moved so far has met no film


@dataclass(frozen=True)
class _Pad:
    """One pad at a trial position, and what it would do to the runner once it has balanced."""

    seat: Seat
    gap: Array  # as a measure of steps: between rough faces, one that never closes
    widest: float  # of its gap, without the recesses
    forces: Forces
    step: Array  # to its balance, with the runner held
    follows: Array  # its further motions for each of the runner's
    force: Array
    stiffness: Array
    misfit: float  # the largest share by which that step changes its gap


def _following_its_force(stiffness: Array) -> Array:
    """Where a body would move away from its balance, it is lent a stiffness."""
    return np.asarray(stiffness - 2 * np.linalg.eigvals(stiffness).real.min(initial=0.0) * np.eye(len(stiffness)))


class _Stride:
    """Limits the steps of one body."""

    def __init__(self, damped: bool) -> None:
        self._damped, self._reach = damped, np.inf
        self._last: Array | None = None
        self.has_turned = False

    def share(self, step: Array, widening: Array) -> float:
        """How much to take of a step that widens the gaps by these shares."""
        share = 1 / max(1.0, widening.min() / (_NARROWEST - 1), widening.max() / (_WIDEST - 1))
        if self._damped and self._last is not None and step.any():
            # Forces have kinks, across which whole steps would go back and forth. Halving at each turn closes in.
            turns = bool(step @ self._last < 0)
            self._reach = float(np.linalg.norm(self._last)) / 2 if turns else 1.2 * self._reach
            share, self.has_turned = min(share, self._reach / float(np.linalg.norm(step))), self.has_turned or turns
        self._last = share * step
        return float(share)


@dataclass(frozen=True)
class Frozen:
    """A pad's film, with all that the search does not change."""

    reynolds: Reynolds
    columns: Columns
    shape: Array  # the gap on its lands before anything moves
    depth: Array  # what its recesses add
    offered: Array | None = None  # the flow to each inlet, in a drained housing
    squeeze: Squeeze | None = None  # in a step of time
    momentum: Momentum | None = None  # likewise: the pad's, and its share of the runner's


@dataclass(frozen=True)
class Equilibrium:
    """Pads under one runner."""

    films: Sequence[Frozen]
    mount: Mount
    runner: Runner
    shared: bool  # whether each pad's load is yet to be found
    tolerance: float = 0.0  # where a step in time needs less than the usual one

    @property
    def _rough(self) -> bool:
        return self.films[0].reynolds.roughness is not None

    def settle(self, last: Sequence[Seat]) -> Seating:
        """From the last seats. If it fails, all stay where they began and the seating says why."""
        start = self._tried(self._cleared(last), pads_first=self.shared)
        pads, fault = self._search(start, pads_first=self.shared)
        if self.shared and isinstance(fault, faults.Lost):
            pads, fault = self._search(self._tried([pad.seat for pad in pads], pads_first=False), pads_first=False)
        if fault and self._rough and self.runner.loads_every_pad and len(self.runner.load):
            # The balance may lie on the asperities while the search began on the oil, or the other way round.
            for seats in (self._landed(last), self._cleared([Seat(self.runner.start, self.mount.start)] * len(last))):
                pads, still = self._search(self._tried(seats, pads_first=self.shared), pads_first=self.shared)
                if still is None:
                    return Seating(tuple(pad.seat for pad in pads))
        return Seating(tuple(pad.seat for pad in (start if fault else pads)), fault)

    def _search(self, pads: list[_Pad], pads_first: bool) -> tuple[list[_Pad], Fault | None]:
        farthest = _ESCAPED * max(pad.widest for pad in pads)
        stride, own_strides = _Stride(pads_first), [_Stride(True) for _ in pads]
        best, waited, slack = np.inf, 0, _SLACK
        for _ in range(_MOST_STEPS):
            misfit = self._misfit(pads)
            if fault := self._hopeless(pads, farthest, misfit):
                return pads, fault
            if misfit <= max(self.tolerance, _TOLERANCE):
                return pads, None
            if pads_first and any(pad.misfit > slack for pad in pads):
                pads = [
                    self._step_alone(index, pad, own_strides[index]) if pad.misfit > slack else pad
                    for index, pad in enumerate(pads)
                ]
                continue
            best, waited = (misfit, 0) if misfit < best / 2 else (best, waited + 1)
            if waited > 1 and misfit <= _ROUND_OFF:
                return pads, None
            if waited > _PATIENCE * (1 if pads_first else 3):  # the last way has none to hand on to
                break
            pads = self._reached(pads, self._step_together(pads, stride), pads_first)
            # Pads need balance only as well as the runner soon will, unless that has already misled it.
            slack = max(0.0 if stride.has_turned else min(misfit, _SLACK), _ROUND_OFF, self.tolerance)
            own_strides = [_Stride(True) for _ in pads]
        return pads, faults.LostTilt() if len(self.mount.motions) else faults.Lost()

    def _step_alone(self, index: int, pad: _Pad, stride: _Stride) -> _Pad:
        share = stride.share(pad.step, pad.step @ self.mount.motions / pad.gap)
        return self._try(index, replace(pad.seat, position=pad.seat.position + share * pad.step), pads_first=True)

    def _step_together(self, pads: list[_Pad], stride: _Stride) -> list[Seat]:
        load, gaps = self.runner.load, np.array([pad.gap for pad in pads])
        # Where no film is loaded yet, a slight stiffness lets the runner fall along its load.
        slight = 1e-6 * self.runner.force_scale / gaps.mean() * np.eye(len(load))
        stiffness, unbalanced = slight + sum(pad.stiffness for pad in pads), sum(pad.force for pad in pads) - load
        crawls = self._rough or not self.films[0].reynolds.speed.any()
        if self.shared and crawls and np.linalg.norm(unbalanced) > _FALLING * self.runner.force_scale:
            # A groove's pressure alone may give it a negative stiffness, and draw it away against its load.
            stiffness = _following_its_force(stiffness)
        step = np.linalg.solve(stiffness, unbalanced)
        moves = np.array([pad.step + pad.follows @ step for pad in pads])
        if not self.shared and self._floats(pads[0]):
            # A film without pressure has no moment either. To keep away from that false balance, solve for the forces
            # over the film's load, which only scales Newton's step (Farrell, Birkisson and Funke, 2015).
            film = pads[0].forces
            scale = 1 / (1 + film.carried_slopes @ np.append(step, moves[0]) / film.carried)
            step, moves = scale * step, scale * moves
        share = stride.share(step, (step @ self.runner.loaded_motions + moves @ self.mount.motions) / gaps)
        return [
            Seat(pad.seat.runner + share * step, pad.seat.position + share * move, pad.seat.pressure)
            for pad, move in zip(pads, moves, strict=True)
        ]

    def _floats(self, pad: _Pad) -> bool:
        """Whether oil carries most of what it does. Asperities give no false balance, and fade too fast for that."""
        assert pad.seat.pressure is not None
        touching = float(self.films[0].reynolds.areas @ pad.seat.pressure.contact)
        return not self._rough or 2 * touching < pad.forces.carried

    def _reached(self, pads: list[_Pad], seats: list[Seat], pads_first: bool) -> list[_Pad]:
        """The pads at their new seats.

        A starved film loses its load within a few per cent of its gap, and a whole step may leap to another balance.
        So a starved pad whose load is known goes only as far as brings it nearer to one.
        """
        found = self._tried(seats, pads_first)
        if self.shared or self.films[0].offered is None:
            return found
        for _ in range(_RETREATS):
            if self._distance(found[0]) < self._distance(pads[0]):
                break
            last, seat = pads[0].seat, found[0].seat
            halfway = Seat((last.runner + seat.runner) / 2, (last.position + seat.position) / 2, last.pressure)
            found = self._tried([halfway], pads_first)
        return found

    def _distance(self, pad: _Pad) -> float:
        """Of one pad from its balance: the misfit of its forces over its film's load, which is what its step solves."""
        misfit = pad.forces.values - np.append(self.runner.load, 0 * pad.step)
        return float(np.linalg.norm(misfit)) / pad.forces.carried if pad.forces.carried > 0 else np.inf

    def _misfit(self, pads: list[_Pad]) -> float:
        load = self.runner.load
        unbalanced = np.linalg.norm(sum(pad.force for pad in pads) - load) / (self.runner.force_scale or 1.0)
        return max(float(unbalanced), *(pad.misfit for pad in pads))

    def _hopeless(self, pads: list[_Pad], farthest: float, misfit: float) -> Fault | None:
        thinnest, tilts = min(pads, key=lambda pad: pad.gap.min()), len(self.mount.tilts)
        escaped = np.abs(thinnest.seat.runner).max(initial=0) > farthest
        if self._rough:  # what the oil does not carry, the asperities will
            return faults.Uncarried() if escaped else None
        if not self.shared and len(thinnest.forces.values) and thinnest.forces.carried <= 0:
            return faults.Uncarried()
        if misfit <= _TOLERANCE:
            return None
        if tilts and thinnest.widest > _STEEPEST * thinnest.gap.min():
            return faults.Tipped()
        if thinnest.gap.min() < THINNEST_FILM / 10:  # a search may pass below the limit on its way
            moments = thinnest.forces.values[len(thinnest.forces.values) - tilts :]
            return (
                faults.Tipped() if (np.abs(moments) > _BALANCED * thinnest.forces.carried).any() else faults.TooThin()
            )
        return faults.Uncarried() if escaped else None

    def _tried(self, seats: Sequence[Seat], pads_first: bool) -> list[_Pad]:
        return [self._try(index, seat, pads_first) for index, seat in enumerate(seats)]

    def _try(self, index: int, seat: Seat, pads_first: bool) -> _Pad:
        film, gap, load = self.films[index], self._gap(index, seat), self.runner.load
        pressure = film.reynolds.solve(gap, film.columns, seat.pressure, film.offered, film.squeeze)
        found = forces(film.reynolds, pressure, self.runner.moving(index), self.mount, seat.position)
        if film.momentum is not None:
            found = found.against(film.momentum, np.append(seat.runner, seat.position))
        room = film.reynolds.faces.room

        runner, own = slice(len(load)), slice(len(load), None)
        stiffness, idle = (
            found.stiffness[own, own],
            np.linalg.norm(found.values[runner]) < IDLE * self.runner.force_scale,
        )
        if pads_first or (self.shared and idle):
            stiffness = _following_its_force(stiffness)
        # A film that presses at one node alone holds only one of the tilts.
        compliance = np.linalg.pinv(stiffness) if found.carried > 0 or self.shared else 0 * stiffness
        step, follows = compliance @ found.values[own], -compliance @ found.stiffness[own, runner]
        misfit = float(np.abs(step @ self.mount.motions / room(gap)).max())
        if self._rough and self.shared and idle and misfit < _KINK:
            misfit *= _KINK
        return _Pad(
            replace(seat, pressure=pressure),
            room(gap),
            float(room(gap - film.depth).max()),
            found,
            step,
            follows,
            force=found.values[runner] - found.stiffness[runner, own] @ step,
            stiffness=found.stiffness[runner, runner] + found.stiffness[runner, own] @ follows,
            misfit=misfit,
        )

    def _gap(self, index: int, seat: Seat) -> Array:
        moved = seat.runner @ self.runner.loaded_motions[index] + seat.position @ self.mount.motions
        return np.asarray(self.films[index].shape + self.films[index].depth + moved)

    def _landed(self, last: Sequence[Seat]) -> list[Seat]:
        """The pads level, and the runner down on the highest of them."""
        level = Seat(0 * last[0].runner, 0 * last[0].position)
        least = min(float(self._gap(index, level).min()) for index in range(len(last)))
        return [replace(level, runner=level.runner - least)] * len(last)

    def _cleared(self, last: Sequence[Seat]) -> list[Seat]:
        """The last seats, opened no more than is needed if the solids have since grown toward each other.

        The runner draws back. Where that makes too little room, the pads are levelled as well.
        """
        roughness = self.films[0].reynolds.roughness
        shut = 0.0 if roughness is None else DEEPEST * roughness.sigma  # the gap that counts as none
        lands = [self._gap(index, seat) - self.films[index].depth for index, seat in enumerate(last)]
        size = float(np.mean(np.abs(lands))) - shut
        away = self.runner.withdrawn(last[0].runner, 4 * size)

        def opened(share: float, levelling: bool) -> list[Seat]:
            runner = last[0].runner + share * (away - last[0].runner)
            return [Seat(runner, (1 - share * levelling) * seat.position, seat.pressure) for seat in last]

        def least_gap(seats: list[Seat]) -> float:
            return min(float(self._gap(*each).min()) for each in enumerate(seats)) - shut

        before = min((seat.pressure.gap.min() - shut for seat in last if seat.pressure), default=size / 5)
        if least_gap(list(last)) >= min(before / 2, before):  # rough faces may have been below it before
            return list(last)
        trials = [opened(share, levelling) for levelling in (False, True) for share in np.geomspace(0.01, 1, 14)]
        widest = max(map(least_gap, trials))
        if widest <= 0 and roughness is not None:  # how deep the faces sink into each other is judged in the end
            return max(trials, key=least_gap)
        if widest <= 0:
            raise faults.Closed() if self.shared else faults.BentShut()
        return next(seats for seats in trials if least_gap(seats) >= min(before, widest) / 2)
