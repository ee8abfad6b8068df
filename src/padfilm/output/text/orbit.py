"""An orbit in words: a run's verdict and figures, each with the moment that it is of."""

import math
from dataclasses import replace

import numpy as np

from padfilm.bearing.results.limits import TRUMPLER
from padfilm.bearing.results.result import Orbit
from padfilm.output.orbit import (
    has_load_table,
    instant_checked,
    instant_of,
    is_mean,
    of_mean_film,
    orbit_of,
    orbit_verdict,
)
from padfilm.output.text.figures import Line, Listing, listing
from padfilm.output.text.summary import peak_sentence, run_text
from padfilm.output.text.verdict import Judgement, Row, cut_short, judgement
from padfilm.output.view import Solved

_FLAT = 1e-7  # of a figure: less is the iteration's noise
_MEAN_FILM = " The temperatures are those of the mean film, which has the cycle's mean flow and dissipation."
_FOR_STEADY = f"{TRUMPLER}'s least film is meant for a steady load, and engines run far below it."


def orbit_text(solved: Solved) -> str:
    remarks = peak_sentence(solved), moments_sentence(solved)
    return run_text(solved, orbit_judgement(solved), orbit_listing(solved), remarks)


def degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 1) + 0.0:g}°"


def span_words(orbit: Orbit) -> str:
    """What the path covers."""
    if orbit.periodic:
        return f"one cycle of {degrees(orbit.length)}"
    count = round(float(np.ptp(orbit.angles)) / orbit.length)
    return f"{'the last ' * orbit.touched}{count} cycles of {degrees(orbit.length)}"


def moments_sentence(solved: Solved) -> str:
    orbit = orbit_of(solved)
    span = span_words(orbit) + " before the film gives out" * orbit.touched
    counted = "" if orbit.periodic else ", counted on through them"
    told = f"Worst values and means are over {span}. The angle beside a value is the shaft's{counted}."
    return told + _MEAN_FILM * solved.result.thermal


def orbit_listing(solved: Solved) -> Listing:
    orbit, shown = orbit_of(solved), listing(solved)

    def timed(line: Line) -> Line:
        when = _when(solved, line.key, instant_of(orbit, line.key))
        if line.key in orbit.extremes and np.ptp(values := orbit.path[line.key]) <= _FLAT * abs(values[0]):
            when = "at all angles"
        elif instant_of(orbit, line.key) is not None:
            when = f"{'worst, ' * (line.key in orbit.extremes)}at {when}"
        return replace(line, when=when)

    main, further, heat = (list(map(timed, each)) for each in (shown.main, shown.further, shown.heat))
    return Listing(main, further, heat, shown.grids)


def orbit_judgement(solved: Solved) -> Judgement:
    orbit, verdict = orbit_of(solved), orbit_verdict(solved)
    found, rows = judgement(replace(solved, verdict=verdict)), list[Row]()
    for row, check, before in zip(found.rows, verdict.checks, solved.verdict.checks, strict=True):
        if check != before:
            rows.append(replace(row, value="gives out"))
        else:
            when = _when(solved, check.result, instant_checked(orbit, check))
            rows.append(row if check.value is None else replace(row, when=when))
    found = replace(found, rows=rows, notes=_on_engines(solved) + found.notes)
    if orbit.periodic:
        return found
    whirl = f"the shaft whirls {whirl_words(solved)}"
    if orbit.touched:
        return cut_short(found, f"{whirl}, and ever wider until the film gives out")
    headline = f"Verdict: {whirl}; {found.headline.partition(': ')[2]}"
    return replace(found, headline=headline, tone="unmet" if found.tone == "unmet" else "unsure")


def whirl_words(solved: Solved) -> str:
    figures, words = solved.result.figures, solved.words
    frequency, size = words(figures["whirl.frequency"], "frequency", 3), words(figures["whirl.size"], "film", 3)
    return f"at {frequency}, {figures['whirl.ratio']:.2f} of its speed, over {size}"


def _on_engines(solved: Solved) -> list[str]:
    """A case's own limit in its place is warned of, and so needs the reason too."""
    missed, masked = (
        any((each.result, each.source, each.met) == ("min_film", TRUMPLER, False) for each in checks)
        for checks in (solved.verdict.checks, solved.verdict.masked)
    )
    if not (missed or masked) or orbit_of(solved).touched or not has_load_table(solved):
        return []
    return [_FOR_STEADY + " Give your maker's as limits.min_film." * missed]


def _when(solved: Solved, key: str, at: int | None) -> str:
    orbit = orbit_of(solved)
    if at is not None:
        return degrees(orbit.angles[at])
    return ("mean film" if of_mean_film(solved, key) else "mean") * is_mean(orbit, key)
