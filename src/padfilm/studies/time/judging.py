"""The worst of a history: each result's, and each limit's with the time for which it is not met."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from padfilm.bearing.results.limits import Check
from padfilm.output.history import Moment, Trial
from padfilm.output.text.times import Span

# By the last part of their keys, so that they hold for each pad too.
_LEAST = re.compile(r"(min|edge|pivot)_film|film_ratio|hot_clearance|(log|exact)_decrement|critical_mass")
_GREATEST = re.compile(
    r"(?!min_).*_temperature|.*pressure(?<!centre_of_pressure)|peak_stress|power_loss|pumping_power|torque"
    r"|contact_share|eccentricity|lining_deflection|fresh_flow"
)


def worst_moments(moments: Sequence[Moment], trials: Sequence[Trial]) -> dict[str, Moment]:
    """For each result that has a bad direction or a limit. Of equal moments, the first."""
    found = {}
    for key in dict.fromkeys(key for each in moments for key in each.figures):
        name, values = key.rpartition(".")[2], [(each.figures[key], each) for each in moments if key in each.figures]
        limited = [each for each in trials if each.check.result == key and each.check.value is not None]
        if _LEAST.fullmatch(name):
            found[key] = min(values, key=lambda each: each[0])[1]
        elif _GREATEST.fullmatch(name):
            found[key] = max(values, key=lambda each: abs(each[0]))[1]
        elif limited:
            found[key] = min(limited, key=lambda each: _margin(each.check)).moment
    return found


def trials_of(moments: Sequence[Moment]) -> tuple[Trial, ...]:
    checks = [{(check.result, check.above): check for check in each.verdict.checks} for each in moments]
    sides = dict.fromkeys(side for each in checks for side in each)
    return tuple(_trial(moments, [each.get(side) for each in checks]) for side in sides)


def spans(times: Sequence[float], holds: Sequence[bool]) -> tuple[Span, ...]:
    """From the first to the last time of each stretch in which something holds."""
    stretches = (list(each) for held, each in groupby(zip(times, holds, strict=True), lambda each: each[1]) if held)
    return tuple((each[0][0], each[-1][0]) for each in stretches)


def _trial(moments: Sequence[Moment], checks: Sequence[Check | None]) -> Trial:
    """A moment that lacks the result is not judged, unless that is infinite."""
    judged = [each if each and (each.value is not None or each.met) else None for each in checks]
    pairs = [(check, moment) for check, moment in zip(judged, moments, strict=True) if check]
    if not pairs:
        return next(Trial(check, moment, (), ()) for check, moment in zip(checks, moments, strict=True) if check)
    check, moment = min(pairs, key=lambda each: (each[0].met, _margin(each[0])))
    if check.met:  # the doubt may lie at another moment, which has more margin but a greater error
        check = replace(check, error=max([check.error, *(each.error for each, _ in pairs if each.close)]))
    times = [each.time for each in moments]
    return Trial(check, moment, tuple(_unmet(times, judged)), spans(times, [each is not None for each in judged]))


def _margin(check: Check) -> float:
    return math.inf if check.margin is None else check.margin


def _unmet(times: Sequence[float], checks: Sequence[Check | None]) -> Iterator[Span]:
    """A margin is taken as linear between two moments. Beside one that has none, a spell ends at its own."""
    edges = []
    for (early, before), (late, after) in pairwise([(0.0, None), *zip(times, checks, strict=True), (0.0, None)]):
        was, now = (each is not None and not each.met for each in (before, after))
        if was == now:
            continue
        if before and after and before.margin is not None and after.margin is not None:
            share = min(max(before.margin / (before.margin - after.margin), 0.0), 1.0)
            edges.append(early + share * (late - early))
        else:
            edges.append(late if now else early)
    return zip(edges[::2], edges[1::2], strict=True)
