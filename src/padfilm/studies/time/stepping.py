"""Follows a bearing through its schedule, in steps that adapt to their error.

Each step is first tried on a coarser mesh, the *pilot*, on which a rejected one costs little. The pilot's distance from
the result estimates the error of the mesh. A *corrected* history, on the pilot's mesh, has each step's own error put
back, and its distance from the pilot estimates what the steps' errors have added up to.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.moments import Meshed, Moment, warmth
from padfilm.bearing.results.estimate import changes, checked, compared_meshes, more_cells, numerics
from padfilm.bearing.results.result import Result
from padfilm.bearing.state import KELVINS
from padfilm.case.parts.schedule import INSTANT
from padfilm.case.reading import naming
from padfilm.case.records import Resolution
from padfilm.case.units.systems import speaking
from padfilm.errors import CaseError, SolveError
from padfilm.kinds.protocol import Running
from padfilm.kinds.registry import FIGURES, Case, judged
from padfilm.output.view import Solved
from padfilm.studies.time.course import Course
from padfilm.studies.time.endings import check_survival, explained
from padfilm.studies.time.pace import Pace
from padfilm.studies.time.tracks import Track

SETTLED, NEARLY_SETTLED = 1e-4, 3e-4  # the coupling loop's tolerances: for a result, and for what it is compared with
FILM_SURPRISE = 0.08  # a line through the history then misses the least film by about an eighth of this
_SAFETY = 1.5  # on the distance to the corrected history, which has an error of its own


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
    case, pace, last = course.case, Pace(course.schedule), None
    while not pace.done:
        # Not around the yield: the caller's own work must not run under these.
        with naming(case.source), speaking(case.units), _ending(pace, last):
            if last is None:
                march = _March(course, progress)
                found = march.start()
            else:
                check_survival(last)
                found = march.step(pace)
        last = found.solved.result
        yield found


@contextmanager
def _ending(pace: Pace, last: Result | None) -> Iterator[None]:
    try:
        yield
    except SolveError as error:
        raise Ended(pace.time, explained(error, last)) from None


class _March:
    def __init__(self, course: Course, progress: Progress) -> None:
        self._course, self._schedule, self._progress = course, course.schedule, progress
        self._last_case: tuple[Mapping[str, float], Case] | None = None
        curves = course.schedule.curves
        fullest = course.case_with({key: float(max(each.values, key=abs)) for key, each in curves.items()}).bearing
        if not isinstance(fullest, Running):
            raise CaseError("kind: only a bearing with pads, or a journal under a load, can be followed in time.")
        self._bearing = fullest
        self._meshes = compared_meshes(fullest.meshing, course.case.resolution)
        with numerics():
            self._main = self._meshed(self._meshes.own)
            self._pilot = self._meshed(self._meshes.other) if course.case.error_estimate else self._main
        self._tracks: list[Track] = []  # the pilot's, the corrected one and the result's; or the last alone

    def start(self) -> Instant:
        cold = self._schedule.initial_temperature
        moment = Moment(SETTLED) if cold is None else Moment(SETTLED, 1 / INSTANT, cold)
        with numerics():
            results = [self._solve(self._pilot, 0.0, replace(moment, whole=self._pilot is self._main))]
            if self._pilot is not self._main:
                results += [results[0], self._solve(self._main, 0.0, moment)]
            self._tracks = [Track.of(0.0, each) for each in results]
            return self._instant(0.0, results)

    def step(self, pace: Pace) -> Instant:
        while True:
            try:
                with numerics():
                    if found := self._try(pace):
                        return found
            except SolveError:
                if pace.last_try:
                    raise
                pace.retreat()

    def _try(self, pace: Pace) -> Instant | None:
        time, track, alone = pace.next, self._tracks[0], self._pilot is self._main
        moment = replace(track.moment(time, SETTLED if alone else NEARLY_SETTLED), persistent=pace.last_try)
        pilot = self._solve(self._pilot, time, replace(moment, whole=alone))
        error = track.error(time, pilot)
        excess = pace.excess(
            (float(np.abs(error).max()) / self._schedule.tolerance) ** (1 / len(track.temperatures.times)),
            (track.surprise(time, pilot) / FILM_SURPRISE) ** (1 / min(len(track.films.times), 2)),
        )
        if excess > 1 and not pace.at_its_shortest:
            pace.shorten(excess)
            return None
        results = [pilot]
        if not alone:
            own = replace(self._tracks[2].moment(time, SETTLED), persistent=moment.persistent)
            results += [self._corrected(time, pilot, error, moment), self._solve(self._main, time, own)]
        found, jumped, corner = self._instant(time, results), pace.jumps or excess > 1, pace.meets_corner
        self._tracks = [
            Track.of(time, result) if jumped else each.then(time, result, corner)
            for each, result in zip(self._tracks, results, strict=True)
        ]
        pace.advance(excess)
        return found

    def _corrected(self, time: float, pilot: Result, error: Array, pilots: Moment) -> Result:
        """It lies so near to the pilot that their last difference makes the best guess."""
        own, others = self._tracks[1], self._tracks[0]
        if not error.any():  # nothing stores heat
            return pilot
        assert pilot.state is not None
        apart = own.temperatures.values[-1] - others.temperatures.values[-1]
        moment = replace(
            pilots,
            before=own.temperatures.formula(time)[1] - error,
            guess=warmth(pilot) + apart - error,
            states=[(1.0, own.states[-1][1]), (-1.0, others.states[-1][1]), (1.0, pilot.state)],
            whole=False,
        )
        return self._solve(self._pilot, time, moment)

    def _instant(self, time: float, results: list[Result]) -> Instant:
        result, of_steps, errors = results[-1], {}, {}
        if len(results) > 1:
            pilot, corrected, _ = results
            of_steps = changes(pilot, corrected, _SAFETY, FIGURES)
            errors = self._meshes.errors(result, pilot, FIGURES)
        case = self._case(time)
        # While a bearing has yet to warm, errors count against the rise that would thin its oil e-fold.
        found = checked(result, errors, case, FIGURES, lambda _: more_cells(self._bearing.meshing), KELVINS)
        of_steps = {key: each for key, each in of_steps.items() if key in errors}
        found = replace(found, errors={key: each + of_steps.get(key, 0.0) for key, each in errors.items()})
        return Instant(time, self._schedule.inputs(time), judged(case, found), of_steps)

    def _solve(self, meshed: Meshed, time: float, moment: Moment) -> Result:
        bearing = self._case(time).bearing
        assert isinstance(bearing, Running)
        try:
            return bearing.solve_by(
                meshed.solving(moment, self._progress), self._tracks[0].result if self._tracks else None
            )
        except np.linalg.LinAlgError:
            raise faults.Lost from None

    def _case(self, time: float) -> Case:
        inputs = self._schedule.inputs(time)
        if self._last_case is None or self._last_case[0] != inputs:
            case = self._course.case_with(inputs)
            assert isinstance(case.bearing, Running)
            bearing = self._bearing.run_as(case.bearing)
            self._last_case = inputs, replace(case, bearing=bearing, warnings=self._course.case.warnings)
        return self._last_case[1]

    def _meshed(self, resolution: Resolution) -> Meshed:
        speed, lag = self._bearing.bearing.speed, self._schedule.housing_lag
        return Meshed(resolution, self._bearing.domain(resolution), speed, lag)
