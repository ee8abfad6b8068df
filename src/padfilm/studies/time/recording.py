"""Reduces each instant to its figures as it comes, and all of them to a history."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from padfilm.bearing.results.figures import Figures
from padfilm.bearing.results.limits import Verdict
from padfilm.case.units.systems import speaking
from padfilm.output.history import Ending, History, Moment
from padfilm.output.text.summary import places
from padfilm.output.text.words import Words
from padfilm.studies.time.course import Course
from padfilm.studies.time.judging import trials_of, worst_moments
from padfilm.studies.time.remarks import merged
from padfilm.studies.time.stepping import Instant

_OF_TIME = (
    "The film is steady at each moment: it has no squeeze, and the rotor has no inertia.",
    "Inputs are linear between their times, and are held after the last.",
    "Worst values are those of the steps. The time at which a limit is passed is interpolated between two.",
)


def moment_of(instant: Instant, course: Course) -> Moment:
    solved, case = instant.solved, course.case
    # Whether a result is missing, or near its limit, is asked of the whole history instead.
    with speaking(case.units):
        told = {*case.warnings, *_doubts(solved.verdict, solved.result.figures, solved.meanings)}
    return Moment(
        float(instant.time),
        {key: float(value) for key, value in instant.inputs.items()},
        replace(solved.readout, words=Words(case, solved.display)),  # a moment's own case may hold a mesh
        dict(instant.step_errors),
        places(solved),
        solved.verdict,
        tuple(each for each in solved.warnings if each not in told),
        solved.view.assumptions,
        solved.view.effects,
    )


def history_of(course: Course, moments: Sequence[Moment], headline: Sequence[str], ending: Ending | None) -> History:
    case, times, trials = course.case, [each.time for each in moments], trials_of(moments)
    figures = {key: value for each in moments for key, value in each.figures.items()}
    with speaking(case.units):
        doubts = _doubts(Verdict(tuple(each.check for each in trials), (), ()), figures, moments[0].readout.meanings)
    return History(
        case,
        course.schedule,
        moments,
        tuple(key for key in headline if key in figures),
        worst_moments(moments, trials),
        trials,
        tuple(merged(times, [each.verdict.unchecked for each in moments])),
        (*case.warnings, *merged(times, [each.warnings for each in moments]), *doubts),
        (*_OF_TIME, *merged(times, [each.assumptions for each in moments])),
        ending,
    )


def _doubts(verdict: Verdict, figures: Mapping[str, float], meanings: Figures) -> list[str]:
    """The warnings on limits whose results are missing or lie within their errors."""
    # Only the names of the figures bear on these; a value would raise the warning on the exact decrement too.
    return list(replace(verdict, masked=()).warnings(dict.fromkeys(figures, math.inf), meanings))
