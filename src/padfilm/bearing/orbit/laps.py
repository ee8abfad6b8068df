"""One cycle of the load, in steps that are the same from one cycle to the next once the orbit repeats."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.orbit.stepping import Drive, Instant, Motion, Stepper
from padfilm.bearing.ring import Ring
from padfilm.case.units.systems import amount

_LONGEST = math.radians(5)  # a step of the default mesh: a harmonic at the shaft's speed then errs by 0.25 %
_FEWEST = 36  # such stretches in a cycle, however short that is
_STEP_ERROR = 4e-3  # of the gap, on the default mesh
_AMPLE = 1 / 16  # of that: steps that err by less may be twice as long, and then still err by only half of it
ALIKE = 1.5e-4  # of an orbit's size, and of each least film: so slight a change between laps is the steps' own
_SMALLEST = 1e-3  # of the mean gap: the size by which a smaller orbit is measured
_MISSED_LOAD = 0.01  # of its swing: by how much straight lines between the steps may miss the load
_SLIGHTEST_SWING = 0.01  # of the load's peak: a lesser one counts as this
_STRIKING = 0.1  # of the greatest load on a pad: one that bears less has not lost its film to the load
# Halvings of a stretch: for the load, for the error (which a leap across a void never meets), and for a failure.
_FOR_LOAD, _FOR_ERROR, _FOR_FAILURE = 5, 3, 7


@dataclass(frozen=True)
class Lap:
    instants: list[Instant]  # from the cycle's start to its end
    marks: Array  # those that end a stretch, and so are at the same angles in every lap
    end: Motion  # turned back by a cycle, for the next to start from
    # How far it differs from the lap before: in its last half turn, from which the next follows; and at most.
    drift: float = 1.0
    greatest_change: float = 0.0
    flutter: float = 0.0  # likewise in its last half turn, but in any one pad's least gap

    @cached_property
    def path(self) -> Array:
        """The runner's places at the marks."""
        return np.array([self.instants[each].place for each in self.marks])

    @cached_property
    def films(self) -> Array:
        """The least gap at every instant but the first."""
        return np.array([instant.least_gap for instant in self.instants[1:]])

    @property
    def thinnest(self) -> Instant:
        return self.instants[1 + int(self.films.argmin())]


class Pacing:
    """A cycle's equal stretches, each of which is halved as often as it needs. It remembers that for the next cycle."""

    def __init__(self, drive: Drive, fineness: float) -> None:
        """`fineness` is that of the mesh beside the default one. Steps follow it, so one estimate covers both."""
        count = round(fineness * max(drive.length / _LONGEST, _FEWEST))
        self.edges = drive.start + drive.length * np.linspace(0, 1, count + 1)
        self._tolerance = _STEP_ERROR / fineness**3
        self._least = _for_the_load(drive, count, _MISSED_LOAD / fineness**2)
        self._halvings = self._least.copy()

    def lap(self, stepper: Stepper, motion: Motion, before: Lap | None) -> Lap:
        """`before` is the lap that it follows. Once it has rejoined that one, the rest need not be stepped again."""
        instants, marks, halvings, count = [motion.last], [], 0, len(self._least)
        half_turn, changes, flutters = max(round(count * min(math.pi / stepper.drive.length, 1.0)), 1), [], []
        for index in range(count):
            # A step much longer than the last would magnify that one's error.
            halvings = max(int(self._halvings[index]), halvings - 1)
            motion, found, halvings, error = self._stretch(stepper, motion, index, halvings)
            self._halvings[index] = max(halvings - (error < _AMPLE * self._tolerance), self._least[index])
            instants += found
            marks.append(len(instants) - 1)
            if before is None:
                continue
            changes.append(_change(stepper, before, index, motion.last))
            flutters.append(_flutter(stepper, before.instants[before.marks[index]], motion.last))
            if rejoined := len(changes) >= half_turn and max(changes[-half_turn:]) < ALIKE:
                break
        end = motion.shifted(-stepper.drive.length)
        if before is None:
            return Lap(instants, np.array(marks), end)
        if rejoined:
            mark, end = before.marks[index], before.end
            marks += list(before.marks[index + 1 :] + marks[-1] - mark)
            instants += before.instants[mark + 1 :]
        return Lap(instants, np.array(marks), end, max(changes[-half_turn:]), max(changes), max(flutters[-half_turn:]))

    def _stretch(
        self, stepper: Stepper, first: Motion, index: int, halvings: int
    ) -> tuple[Motion, list[Instant], int, float]:
        while True:
            motion, instants, worst = first, [], 0.0
            try:
                for angle in np.linspace(self.edges[index], self.edges[index + 1], 2**halvings + 1)[1:]:
                    motion, error = stepper.step(motion, float(angle))
                    instants.append(motion.last)
                    if (worst := max(worst, error)) > self._tolerance and halvings < _FOR_ERROR:
                        break
                else:
                    return motion, instants, halvings, worst
            except faults.Fault as fault:
                if halvings >= _FOR_FAILURE:
                    raise _told(fault, stepper.ring, motion.last) from None
            halvings += 1


def _change(stepper: Stepper, before: Lap, index: int, now: Instant) -> float:
    """At the end of a stretch: the larger of the shares by which the path and the least film differ."""
    pad, then = stepper.ring.pad, before.instants[before.marks[index]]
    size = max(np.ptp(before.path.real), np.ptp(before.path.imag), _SMALLEST * pad.domain.gap.mean())
    room = pad.reynolds.faces.room(np.array(now.least_gap))
    return float(max(abs(now.place - then.place) / size, abs(now.least_gap - then.least_gap) / room))


def _flutter(stepper: Stepper, then: Instant, now: Instant) -> float:
    old, new = (np.array([each.gap.min() for each in instant.pressures]) for instant in (then, now))
    return float((np.abs(new - old) / stepper.ring.pad.reynolds.faces.room(new)).max())


def giving_out(ring: Ring, instant: Instant) -> faults.Fault:
    """Why the film gives out at that instant."""
    where, pressures = amount(instant.angle, "angle", 3), instant.pressures
    loads = np.array([ring.pad.reynolds.areas @ each.total for each in pressures])
    thinnest = int(np.argmin([each.gap.min() for each in pressures]))
    if len(ring.mount.tilts) and loads[thinnest] < _STRIKING * loads.max():
        return faults.Strikes(pad=thinnest + 1, angle=where)
    return faults.GivesOut(angle=where)


def _told(fault: faults.Fault, ring: Ring, last: Instant) -> faults.Fault:
    """In place of one whose words speak of a steady load."""
    if isinstance(fault, faults.Contact):
        return giving_out(ring, last) if last.pressures else faults.GivesOut(angle=amount(last.angle, "angle", 3))
    where = amount(last.angle, "angle", 3)
    return faults.Escapes(angle=where) if isinstance(fault, faults.Uncarried) else faults.LostInTime(angle=where)


def _for_the_load(drive: Drive, count: int, share: float) -> Array:
    """The halvings that each stretch needs to follow the load."""
    finest = 2 ** (_FOR_LOAD + 1)
    places = np.arange(count * finest + 1)
    forces = drive.force(drive.start + drive.length * places / places[-1])
    swing, peak = (np.linalg.norm(each, axis=0).max() for each in (forces - forces.mean(axis=1)[:, None], forces))
    allowed, halvings = share * max(swing, _SLIGHTEST_SWING * peak), np.full(count, _FOR_LOAD)
    for tried in reversed(range(_FOR_LOAD)):
        every = finest >> tried
        straight = [np.interp(places, places[::every], each[::every]) for each in forces]
        halvings[np.linalg.norm(forces - straight, axis=0)[1:].reshape(count, -1).max(axis=1) <= allowed] = tried
    return halvings
