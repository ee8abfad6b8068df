"""What a loaded journal says of its result: assumptions and warnings."""

from collections.abc import Iterator

import numpy as np

from padfilm.bearing.results import advice
from padfilm.bearing.results.pad_warnings import on_yielding
from padfilm.bearing.results.result import Result
from padfilm.case.units.systems import amount
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.description import Description
from padfilm.kinds.journal.figures import film_loads
from padfilm.kinds.journal.growth import on_growth

_UNBALANCED = 1e-3  # of the load
_NO_PRESSURE = 0.02  # of the pressure at a Sommerfeld number of 1


def assumptions(journal: Description, result: Result) -> Iterator[str]:
    bearing, held = journal.bearing, journal.bearing.deformation
    if journal.duty.slope:
        yield "The shaft is straight, and keeps its slope."
        if result.orbit is None:
            yield "The slope couples forces to turns, and moments to shifts. Those coefficients are not reported."
    else:
        yield "The shaft is aligned with the bore."
    if journal.feed_follows:
        yield "The line along which the film is fed follows the widest gap, in a vibration too."
    if bearing.pivot is not None:
        yield "The pads pitch and roll, but do not yaw." if journal.rolls else "The pads pitch, but do not roll."
    if held and held.lining:
        yield "The sleeve is linearly elastic, bonded at its back and free at its ends. No groove is cut from it."
        shape = f"It has its given shape at {amount(held.flat_at, 'temperature')}, and swells into the gap as it warms."
        yield shape if bearing.pad.layers else "Its swelling with heat is left out."
    if bearing.thermal:
        yield "The oil in a groove has one temperature."
    if held and held.pad:
        follows = "as warm as" if "housing_temperature" not in result.figures else "lags behind"
        yield f"The housing is of the pads' backing, and {follows} the oil around them."


def warnings(journal: Description, outline: Bore, result: Result) -> Iterator[str]:
    bearing = journal.bearing
    if "reynolds_number" in result.figures:
        reynolds = np.array(result.figures["reynolds_number"])
        yield from advice.on_vortices(reynolds, journal.clearance / journal.bore.arm, bearing.turbulent)
    if result.orbit is None:
        yield from _on_balance(journal, outline, result)
    if bearing.bends and not bearing.averaged and not journal.shaft_grows:
        yield "shaft.face leaves no shaft to grow, so the hot clearance is too large. Give the shaft a material."
    if bearing.lining and bearing.thermal and not bearing.pad.layers:
        yield (
            "The lining's temperature is not found, so its swelling is left out, and the clearance must be the "
            'hot one. To find it, write model.film_temperature = "resolved", and give no sleeve.face.'
        )
    if bearing.pivot and journal.bore.pads == 1:
        yield "One tilting pad does not hold the shaft sideways, so only the film's figures mean anything."
    yield from on_yielding("sleeve", journal.unbonded, result.figures, 'sleeve.support = "bonded"')
    yield from on_growth(bearing, journal.bore.arm, journal.housing, result)


def _on_balance(journal: Description, outline: Bore, result: Result) -> Iterator[str]:
    duty = journal.duty
    left = np.linalg.norm(film_loads(outline, result)[0].sum(axis=0) + duty.force) / max(duty.load, journal.slight_load)
    if left > _UNBALANCED:
        yield f"The film's force misses the load by {left:.1%} of it. This is a fault of padfilm's."
    if not duty.load and (journal.round or result.figures["peak_pressure"] <= _NO_PRESSURE * journal.usual_pressure):
        yield (
            "With no load the film has little pressure, so next to nothing holds the shaft in its place, and it is "
            "likely to whirl. The slightest motion changes where the film ruptures, so the coefficients may be "
            "out by a factor of two or more. Lobes or pads with preload hold an unloaded shaft."
        )
