"""Follows a bearing through its schedule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from padfilm.bearing.coupling import Progress
from padfilm.errors import SolveError
from padfilm.kinds.registry import run
from padfilm.output.view import Solved
from padfilm.studies.time.course import Course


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
    schedule = course.schedule
    for time in sorted({0.0, *schedule.corners.tolist(), *schedule.times, schedule.duration}):
        inputs = schedule.inputs(time)
        try:
            yield Instant(time, inputs, run(course.case_with(inputs), progress), {})
        except SolveError as error:
            raise Ended(time, str(error)) from None
