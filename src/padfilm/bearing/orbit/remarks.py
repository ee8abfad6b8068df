"""What an orbit warns of: a whirl, and what its model leaves out where that would matter."""

import math
from collections.abc import Iterator

import numpy as np

from padfilm.bearing.orbit.repeating import STEADY, Cycles
from padfilm.bearing.results.figures import film_scale
from padfilm.bearing.results.result import Result
from padfilm.case.oils.viscosity import WATER_LAW
from padfilm.case.units.systems import amount

_THICKENING = 2e-8  # 1/Pa: Barus's coefficient of a usual mineral oil
_FELT_THICKENING = 1.3  # times the viscosity, at the peak of the pressure: the least film then grows by some 5 %
_STEEL = 210e9  # Pa: its modulus
_YIELDING = 0.1  # of the least film


def whirl_in_words(cycles: Cycles, speed: float) -> str:
    frequency = amount(cycles.whirl_ratio * speed / math.tau, "frequency", 3)
    return f"at {frequency}, {cycles.whirl_ratio:.2f} of its speed, and over {amount(cycles.whirl_size, 'film', 3)}"


def orbit_warnings(cycles: Cycles, speed: float, result: Result, mean: Result) -> Iterator[str]:
    """`mean` is the result of the cycle's mean film."""
    if not cycles.periodic:
        yield _on_whirl(cycles, speed)
    yield from _on_thickening(result)
    yield from _on_yielding(result, mean)


def _on_whirl(cycles: Cycles, speed: float) -> str:
    told = f"The orbit does not repeat: the shaft whirls {whirl_in_words(cycles, speed)}."
    if cycles.touched:
        return f"{told} That grows until the film gives out, and the figures are those of the last whole cycles."
    if abs(cycles.trend) < STEADY:
        return f"{told} The figures are those of its last {len(cycles.laps)} cycles."
    way = "grows, so the bearing may fare worse" if cycles.trend > 0 else "fades, but too slowly to be followed further"
    return f"{told} After {cycles.count} cycles that still {way}. The figures are those of the last {len(cycles.laps)}."


def _on_thickening(result: Result) -> Iterator[str]:
    assert result.pad is not None
    peak = result.figures["peak_pressure"]
    if (
        factor := math.exp(min(_THICKENING * peak, 50))
    ) > _FELT_THICKENING and result.pad.bearing.oil.viscosity.law != WATER_LAW:
        yield (
            f"The viscosity is taken not to rise with pressure. At the peak of {amount(peak, 'pressure', 3)} a mineral "
            f"oil's would be about {factor:.2g} times as great, so the real film is likely thicker, and hotter."
        )


def _on_yielding(result: Result, mean: Result) -> Iterator[str]:
    assert result.pad is not None
    figures, bearing, least = result.figures, result.pad.bearing, film_scale(result.figures)
    beside = f"beside a least film of {amount(figures['min_film'], 'film', 3)}"
    # A body that is about as deep as it is long yields by its load per length over its modulus.
    if (
        bearing.pivot is None
        and (depth := figures["load"] / (_STEEL * (result.pad.shape.outline.width or 1.0))) > _YIELDING * least
    ):
        yield (
            f"The housing is taken as rigid, but under {amount(figures['load'], 'force', 3)} even solid steel would "
            f"yield by about {amount(depth, 'film', 2)}, {beside}. "
            "A real one wraps around the shaft, which as a rule lowers the peak pressure and moves the least film."
        )
    pressed = max((float(np.ptp(each.bent.pressed)) for each in mean.films if each.bent), default=0.0)
    swing = pressed * (figures["peak_pressure"] / (mean.figures["peak_pressure"] or math.inf) - 1)
    if swing > _YIELDING * least:
        yield (
            f"The {'lining' if bearing.lining else 'pad'} yields only to the cycle's mean pressure. Under its peak it "
            f"would yield by about {amount(swing, 'film', 2)} more, {beside}, "
            "so that film and the peak pressure are in doubt."
        )
