"""Follows a bearing through its schedule, in steps that adapt to their error.

Each step is first tried on a coarser mesh, the *pilot*, on which a rejected one costs little. The pilot's distance from
the result estimates the error of the mesh. A *corrected* history, on the pilot's mesh, has each step's own error put
back, and its distance from the pilot estimates what the steps' errors have added up to.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import cast

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import Progress
from padfilm.bearing.moments import Meshed, Task, warmth
from padfilm.bearing.results.estimate import changes, checked, compared_meshes, more_cells, numerics
from padfilm.bearing.results.limits import touches
from padfilm.bearing.results.result import Result
from padfilm.bearing.state import KELVINS
from padfilm.case.parts.schedule import INSTANT, USUAL_TOLERANCE
from padfilm.case.reading import naming
from padfilm.case.records import Resolution
from padfilm.case.units.systems import speaking
from padfilm.errors import SolveError
from padfilm.kinds.protocol import Running
from padfilm.kinds.registry import FIGURES, Case, judged
from padfilm.output.view import Solved
from padfilm.studies.time.course import Course
from padfilm.studies.time.endings import Autopsy
from padfilm.studies.time.pace import Pace
from padfilm.studies.time.tracks import Track
from padfilm.studies.time.watch import WhirlWatch, without_whirl

SETTLED, NEARLY_SETTLED = 1e-4, 3e-4  # the coupling loop's tolerances: for a result, and for what it is compared with
FILM_SURPRISE = 0.08  # a line through the history then misses the least film by about an eighth of this
_SAFETY = 1.5  # on the distance to the corrected history, which has an error of its own
_FADING = 0.6  # of the last step's estimate, which the next keeps: that distance may be zero where the error is not
_UNJUDGED = "pad.mesh.file: in a history, the error estimates leave out the mesh of {file}. `padfilm run` judges it."
_UNCOMPARED = (
    "There is no error estimate, as the bearing found no balance on the mesh that this one is compared with. "
    "It may be near its limit. Give more cells under [mesh], and compare."
)


@dataclass(frozen=True)
class Instant:
    """The bearing at the end of one step."""

    time: float
    inputs: Mapping[str, float]  # the schedule's
    solved: Solved  # its errors are those of the mesh and of the steps together
    step_errors: Mapping[str, float]  # the part of them that the steps have made, since the start


class Ended(SolveError):
    """The bearing has no solution beyond a time. The message says why."""

    def __init__(self, time: float, reason: str) -> None:
        super().__init__(reason)
        self.time = time


def instants(course: Course, progress: Progress = lambda _: None) -> Iterator[Instant]:
    """In order, from time zero. Raises Ended if the bearing does not last."""
    case, pace, march = course.case, Pace(course.schedule), None
    supply = cast(Running, case.bearing).bearing.supply_temperature
    autopsy = Autopsy((course.schedule.initial_temperature or supply) < supply)
    while not pace.done:
        # Not around the yield: the caller's own work must not run under these.
        with naming(case.source), speaking(case.units):
            try:
                autopsy.check_survival()
                found = march.step(pace) if march else (march := _March(course, progress)).start()
            except SolveError as error:
                raise Ended(pace.time, autopsy.explained(error)) from None
        autopsy.note(found.solved.result)
        yield found


class _March:
    def __init__(self, course: Course, progress: Progress) -> None:
        self._course, self._schedule, self._progress = course, course.schedule, progress
        # One mesh serves all moments: that of every input at its greatest, and fine wherever the faces may touch.
        greatest = {key: float(max(each.values, key=abs)) for key, each in course.schedule.curves.items()}
        self._bearing = cast(Running, course.case_with(greatest).bearing)
        self._case_of = lru_cache(1)(self._new_case)
        others = [self._running(time) for time in course.extremes]

        def meshed(resolution: Resolution) -> Meshed:
            domain = self._bearing.domain(resolution, others)
            return Meshed(resolution, domain, self._bearing.bearing.speed, course.schedule.housing_lag)

        self._meshes = compared_meshes(self._bearing.meshing, course.case.resolution)
        with numerics():
            self._main = meshed(self._meshes.own)
            self._pilot = meshed(self._meshes.other) if course.case.error_estimate else self._main
        self._tried = self._pilot  # the mesh of the last solve
        self._step_errors: dict[str, float] = {}
        self._watch = WhirlWatch(self._bearing.bearing.speed)
        self._tracks: list[Track] = []  # the pilot's, the corrected one and the result's; or the last alone

    def start(self) -> Instant:
        cold = self._schedule.initial_temperature
        task = Task(SETTLED) if cold is None else Task(SETTLED, 1 / INSTANT, cold)
        try:
            with numerics():
                results = [] if self._alone else [self._solve(self._pilot, 0.0, replace(task, whole=False))] * 2
        except SolveError:
            results = []
            self._drop_pilot()
        with numerics():
            results.append(self._solve(self._main, 0.0, task))
            self._watch.note(results[0], results[-1])
            self._tracks = [Track.of(0.0, each) for each in results]
            return self._instant(0.0, results)

    def step(self, pace: Pace) -> Instant:
        resting = touches(self._tracks[0].result.figures) and not self._running(pace.time).bearing.speed
        if resting and self._running(pace.next).bearing.speed:
            pace.creep()
        while True:
            try:
                with numerics():
                    if found := self._try(pace):
                        return found
            except SolveError:
                if not pace.last_try:
                    pace.retreat()
                elif self._tried is self._main:
                    raise
                else:
                    self._drop_pilot()

    @property
    def _alone(self) -> bool:
        return self._pilot is self._main

    def _drop_pilot(self) -> None:
        """Only the result's own mesh may end a history."""
        self._pilot, self._tracks = self._main, self._tracks[-1:]
        self._watch = WhirlWatch(self._bearing.bearing.speed)

    def _try(self, pace: Pace) -> Instant | None:
        time, track = pace.next, self._tracks[0]
        if self._schedule.inputs(time) == self._schedule.inputs(pace.time) and not self._pilot.stores_heat.any():
            return self._take(pace, [each.result for each in self._tracks], 0.0)
        care = min(self._schedule.tolerance / USUAL_TOLERANCE, 1.0)
        task = track.task(time, care * (SETTLED if self._alone else NEARLY_SETTLED))
        whirl = pace.meets_stop or self._watch.is_fast(self._running(time).bearing.speed)
        task = replace(task, persistent=pace.last_try, whole=self._alone, whirl=whirl)
        pilot = self._solve(self._pilot, time, task)
        error = track.error(time, pilot) * self._pilot.stores_heat
        surprise = (track.surprise(time, pilot) / FILM_SURPRISE) ** (1 / min(len(track.films.times), 2))
        excess = pace.excess(
            (float(np.abs(error).max()) / self._schedule.tolerance) ** (1 / len(track.temperatures.times)),
            max(surprise, self._watch.excess(track.result, pilot)),
        )
        if excess > 1 and not pace.at_its_shortest:
            pace.shorten(excess)
            return None
        results = [pilot]
        if not self._alone:
            whirl = pace.meets_stop or self._watch.is_due(pilot)
            own = replace(self._tracks[2].task(time, care * SETTLED), persistent=task.persistent, whirl=whirl)
            results += [self._corrected(time, pilot, error, task), self._solve(self._main, time, own)]
        if whirl:
            self._watch.note(pilot, results[-1])
        else:
            results[-1] = without_whirl(results[-1])
        return self._take(pace, results, excess)

    def _take(self, pace: Pace, results: list[Result], excess: float) -> Instant:
        """After a jump, of an input or of the film itself, the past says nothing of what follows."""
        time, anew, corner = pace.next, pace.jumps or excess > 1, pace.meets_corner
        found = self._instant(time, results)
        self._tracks = [
            Track.of(time, result) if anew else each.then(time, result, corner)
            for each, result in zip(self._tracks, results, strict=True)
        ]
        pace.advance(excess)
        return found

    def _corrected(self, time: float, pilot: Result, error: Array, pilots: Task) -> Result:
        """It lies so near to the pilot that their last difference makes the best guess."""
        own, others = self._tracks[1], self._tracks[0]
        if not self._pilot.stores_heat.any():
            return pilot
        assert pilot.state is not None
        apart = own.temperatures.values[-1] - others.temperatures.values[-1]
        task = replace(
            pilots,
            before=own.temperatures.formula(time)[1] - error,
            guess=warmth(pilot) + apart - error,
            states=[(1.0, own.states[-1][1]), (-1.0, others.states[-1][1]), (1.0, pilot.state)],
        )
        return self._solve(self._pilot, time, task)

    def _instant(self, time: float, results: list[Result]) -> Instant:
        result, case, of_steps, errors = results[-1], self._case(time), {}, {}
        if not self._alone:
            pilot, corrected, _ = results
            errors = self._meshes.errors(result, pilot, FIGURES)
            found_now, before = changes(pilot, corrected, _SAFETY, FIGURES), self._step_errors
            of_steps = {key: max(found_now.get(key, 0.0), _FADING * before.get(key, 0.0)) for key in errors}
            self._step_errors = of_steps
            if (meshed := self._bearing.bearing.meshed) is not None:
                result = replace(result, warnings=(*result.warnings, _UNJUDGED.format(file=meshed.file)))
        elif case.error_estimate:
            result = replace(result, warnings=(*result.warnings, _UNCOMPARED))
        # While a bearing has yet to warm, errors count against the rise that would thin its oil e-fold.
        found = checked(result, errors, case, FIGURES, lambda _: more_cells(self._bearing.meshing), KELVINS)
        found = replace(found, errors={key: each + of_steps.get(key, 0.0) for key, each in errors.items()})
        return Instant(time, self._schedule.inputs(time), judged(case, found), of_steps)

    def _solve(self, meshed: Meshed, time: float, task: Task) -> Result:
        self._tried, last = meshed, self._tracks[0].result if self._tracks else None
        return self._running(time).solve_by(meshed.solving(task, self._progress), last)

    def _running(self, time: float) -> Running:
        return cast(Running, self._case(time).bearing)

    def _case(self, time: float) -> Case:
        return self._case_of(*self._schedule.inputs(time).items())

    def _new_case(self, *inputs: tuple[str, float]) -> Case:
        case = self._course.case_with(dict(inputs))
        bearing = self._bearing.run_as(cast(Running, case.bearing))
        return replace(case, bearing=bearing, warnings=self._course.case.warnings)
