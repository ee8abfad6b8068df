"""What an orbit's figures and limits are of: which instant, or the cycle's mean."""

from dataclasses import replace

from padfilm.bearing.results.limits import Check, Verdict
from padfilm.bearing.results.result import WITH_THINNEST, Orbit
from padfilm.case.document import canonical, flattened, key_parts
from padfilm.output.view import Solved

_TIMELESS = ("peak_to_peak.", "whirl.", "drift", "carry_over", "heat.extra", "heat.imbalance")
_SHAPES = ("crown", "peak_stress", "hot_clearance", "lining_deflection")
_VANISHING = ("min_film", "film_ratio")  # as the film gives out


def orbit_of(solved: Solved) -> Orbit:
    assert solved.result.orbit is not None
    return solved.result.orbit


def instant_of(orbit: Orbit, key: str) -> int | None:
    """At which a figure is taken. None for a mean, and for a figure of the whole orbit."""
    return orbit.extremes.get("min_film" if key in WITH_THINNEST else key)


def instant_checked(orbit: Orbit, check: Check) -> int | None:
    return instant_of(orbit, check.result) if check.instant is None else check.instant


def is_mean(orbit: Orbit, key: str) -> bool:
    """Temperatures, and the solids' shape, are those of the mean film, and so count as means."""
    return instant_of(orbit, key) is None and not key.startswith(_TIMELESS)


def of_mean_film(solved: Solved, key: str) -> bool:
    """Whether a mean is no average of the figure, but its value in that film: a peak temperature, say."""
    return solved.meanings[key].measure == "temperature" or key in _SHAPES


def has_load_table(solved: Solved) -> bool:
    return any(list(map(canonical, key_parts(key)[:2])) == ["orbit", "load"] for key in flattened(solved.case.document))


def moment(solved: Solved, instant: int) -> Solved:
    """One instant, with its own figures."""
    return replace(solved, result=orbit_of(solved).at(instant), errors={})


def orbit_verdict(solved: Solved) -> Verdict:
    """A film that gives out meets no bound from below, however thick it was in the last whole cycle."""
    if not orbit_of(solved).touched:
        return solved.verdict
    checks = (
        replace(each, value=None, met=False) if each.result in _VANISHING and each.above and each.met else each
        for each in solved.verdict.checks
    )
    return replace(solved.verdict, checks=tuple(checks))
