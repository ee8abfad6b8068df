"""Histories that are made up: one small slider's field, under any figures."""

from dataclasses import replace
from functools import cache

import padfilm
from padfilm.bearing.results.estimate import Estimated
from padfilm.kinds import registry
from padfilm.studies.time import following
from padfilm.studies.time.stepping import Instant

SMALL = {"mesh": {"along": 6, "film": 3, "solid": 2}, "pad.density": "7850 kg/m^3", "pad.specific_heat": "470 J/(kg*K)"}
WARMING = {"duration": "100 s", "operation.supply_temperature": [["0 s", "40 degC"], ["10 s", "60 degC"]]}
SLIDER = SMALL | {"transient": WARMING}


@cache
def steady():
    return registry.run(padfilm.load("slider", SMALL | {"model.error_estimate": False})).result


def made_up(monkeypatch, rows, then=None):
    """Let the steps give these rows, by their times, and then raise `then`.

    A row changes figures, or drops them by None. It may also have "errors", "warnings" and parts of the "result".
    """

    def instants(course, progress):
        for time, row in rows.items():
            changes = dict(row)
            errors, warnings, parts = changes.pop("errors", {}), changes.pop("warnings", ()), changes.pop("result", {})
            figures = {key: value for key, value in {**steady().figures, **changes}.items() if value is not None}
            found = Estimated(replace(steady(), figures=figures, **parts), errors, (*course.case.warnings, *warnings))
            halves = {key: each / 2 for key, each in errors.items()}
            yield Instant(time, course.schedule.inputs(time), registry.judged(course.case, found), halves)
        if then is not None:
            raise then

    monkeypatch.setattr(following, "instants", instants)


def films(microns):
    return {time: {"min_film": each * 1e-6} for time, each in microns.items()}


def followed(changes=None, out=None):
    return padfilm.transient("slider", overrides=SLIDER | (changes or {}), out=out)
