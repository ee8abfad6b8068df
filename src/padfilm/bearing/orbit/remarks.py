"""What an orbit warns of: a whirl, and what its model leaves out where that would matter."""

import math
from collections.abc import Iterator

import numpy as np

from padfilm.bearing.orbit.repeating import STEADY, Cycles
from padfilm.bearing.results.figures import film_scale
from padfilm.bearing.results.result import Result
from padfilm.case.oils.viscosity import WATER_LAW
from padfilm.case.records import USUAL_DENSITY
from padfilm.case.units.systems import amount

_THICKENING = 2e-8  # 1/Pa: Barus's coefficient of a usual mineral oil
_FELT_THICKENING = 1.3  # times the viscosity, at the peak of the pressure: the least film then grows by some 5 %
_MOST_THICKENING = 50  # times: the law is not worth quoting beyond
_STEEL = 210e9  # Pa: its modulus
_FELT_INERTIA = 0.25  # of the squeeze's viscous force
_UNLOADED = 1e-3  # of the greatest load on a tilting pad
_SWINGING = 2.0  # the ratio of the gaps at one place, beyond which the mean flow hides how hot the thinner is
_YIELDING = 0.1  # of the least film
EASED = (
    "This orbit was reached only with a load that comes on slowly. If it comes at once, as from a lost blade, "
    "the film may give out in the first turns."
)


def whirl_in_words(cycles: Cycles, speed: float) -> str:
    frequency = amount(cycles.whirl_ratio * speed / math.tau, "frequency", 3)
    return f"at {frequency}, {cycles.whirl_ratio:.2f} of its speed, and over {amount(cycles.whirl_size, 'film', 3)}"


def orbit_warnings(cycles: Cycles, speed: float, result: Result, mean: Result) -> Iterator[str]:
    """`mean` is the result of the cycle's mean film."""
    if not cycles.periodic:
        yield _on_whirl(cycles, speed)
    yield from _on_thickening(result)
    yield from _on_yielding(result, mean)
    yield from _on_inertia(result, speed)
    yield from _on_idling(cycles, result)
    yield from _on_mean_heat(cycles, result)


def _on_whirl(cycles: Cycles, speed: float) -> str:
    told = f"The orbit does not repeat: the shaft whirls {whirl_in_words(cycles, speed)}."
    if cycles.touched:
        return f"{told} That grows until the film gives out, and the figures are those of the last whole cycles."
    shown = f"The figures are those of {len(cycles.laps)} cycles around its thinnest film."
    if abs(cycles.trend) < STEADY:
        return f"{told} {shown}"
    way = "grows, so the bearing may fare worse" if cycles.trend > 0 else "fades, but too slowly to be followed further"
    return f"{told} After {cycles.count} cycles that still {way}. {shown}"


def _on_thickening(result: Result) -> Iterator[str]:
    assert result.pad is not None
    peak = result.figures["peak_pressure"]
    factor = math.exp(min(_THICKENING * peak, math.log(_MOST_THICKENING)))
    if factor > _FELT_THICKENING and result.pad.bearing.oil.viscosity.law != WATER_LAW:
        times = f"about {factor:.2g}" if factor < 0.99 * _MOST_THICKENING else f"over {_MOST_THICKENING}"
        yield (
            f"The viscosity is taken not to rise with pressure. At the peak of {amount(peak, 'pressure', 3)} a mineral "
            f"oil's would be {times} times as great, so the real film is likely thicker, and hotter."
        )


def _on_inertia(result: Result, speed: float) -> Iterator[str]:
    """In a film that is squeezed at ω, inertia adds ρωh²/10μ of the viscous force, and 1/12μ is its mobility."""
    assert result.pad is not None and result.flow is not None
    flow, density = result.flow, result.pad.bearing.oil.density or USUAL_DENSITY
    shares, weights = 1.2 * density * speed * flow.gap**2 * flow.columns.mobility, result.pad.reynolds.film_areas
    if flow.pressure.any() and (share := np.average(shares, weights=weights * flow.pressure)) > _FELT_INERTIA:
        yield (
            f"The oil's inertia is left out, but at the shaft's frequency it would add about {share:.0%} of the "
            "squeeze's force, as a mass on the shaft. The orbit's size is in doubt."
        )


def _on_yielding(result: Result, mean: Result) -> Iterator[str]:
    assert result.pad is not None
    figures, bearing, least = result.figures, result.pad.bearing, film_scale(result.figures)
    beside, pivot = f"beside a least film of {amount(figures['min_film'], 'film', 3)}", bearing.pivot
    # A body that is about as deep as it is long yields by its load per length over its modulus.
    load = max(figures[f"pads[{index}].load"] for index in range(len(result.films))) if pivot else figures["load"]
    if (depth := load / (_STEEL * (result.pad.shape.outline.width or 1.0))) > _YIELDING * least:
        steel = f"under {amount(load, 'force', 3)} even solid steel would yield by about {amount(depth, 'film', 2)}"
        if pivot is None:
            yield (
                f"The housing is taken as rigid, but {steel}, {beside}. "
                "A real one wraps around the shaft, which as a rule lowers the peak pressure and moves the least film."
            )
        elif not pivot.yields:
            yield (
                f"The pivots and the housing are taken as rigid, but {steel}, {beside}. A real pivot yields more, "
                "which widens the orbit and may thin the film. Give pad.pivot.stiffness, or pad.pivot.ball."
            )
    pressed = max((float(np.ptp(each.bent.pressed)) for each in mean.films if each.bent), default=0.0)
    swing = pressed * (figures["peak_pressure"] / (mean.figures["peak_pressure"] or math.inf) - 1)
    if swing > _YIELDING * least:
        yield (
            f"The {'lining' if bearing.lining else 'pad'} yields only to the cycle's mean pressure. Under its peak it "
            f"would yield by about {amount(swing, 'film', 2)} more, {beside}, "
            "so that film and the peak pressure are in doubt."
        )


def _on_idling(cycles: Cycles, result: Result) -> Iterator[str]:
    assert result.pad is not None and result.orbit is not None
    if result.pad.bearing.pivot is None:
        return
    loads = np.array([result.orbit.path[f"pads[{index}].load"] for index in range(len(result.films))])
    if idle := [str(index + 1) for index in np.flatnonzero(loads.min(axis=1) < _UNLOADED * loads.max())]:
        which = f"Pad {idle[0]} loses its" if len(idle) == 1 else f"Pads {', '.join(idle)} lose their"
        fate = "here it flutters without repeating, and may yet strike the shaft" if cycles.flutters else "may flutter"
        yield (
            f"{which} load within the cycle. Such a pad swings freely, and {fate}. The oil around it, which would "
            "damp that, is left out. More geometry.preload keeps each pad loaded."
        )


def _on_mean_heat(cycles: Cycles, result: Result) -> Iterator[str]:
    assert result.orbit is not None
    thinnest = cycles.instants[result.orbit.extremes["min_film"]].pressures[result.worst]
    gaps = np.array([each.pressures[result.worst].gap[thinnest.gap.argmin()] for each in cycles.instants])
    if result.thermal and gaps.max() > _SWINGING * gaps.min():
        yield (
            f"Where the film is thinnest, it opens to {amount(gaps.max(), 'film', 2)} at other moments. The "
            "temperatures are those of the mean flow, in which the thin, hot moments count for little. So the peak "
            "temperature is likely too low: between faces that take no heat, its rise may be twice as great."
        )
