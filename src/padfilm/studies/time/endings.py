"""Why a history ends before its time."""

from padfilm.bearing import faults
from padfilm.bearing.results.result import Result
from padfilm.case.units.systems import amount
from padfilm.errors import SolveError

_HOTTEST = 573.15  # K: babbitt has long melted, and oil cokes
_SEIZING = 0.5  # of the clearance: where heat has taken more, that is why a film gives out


def check_survival(last: Result) -> None:
    """Asperities would carry any load, so on rough faces the equations go on where no bearing does."""
    if last.clearance_left <= 0:
        raise faults.Closed
    if last.figures.get("peak_temperature", 0.0) > _HOTTEST:
        raise faults.Burns(hottest=amount(_HOTTEST, "temperature"))


def explained(error: SolveError, last: Result | None, started_cold: bool) -> str:
    if last is not None and last.clearance_left < 1 - _SEIZING:
        film = amount(last.figures["min_film"], "film")
        return str(faults.SeizesInTime(lost=min(1 - last.clearance_left, 1.0), film=film))
    warming = started_cold if last is None else last.figures.get("heat.to_oil", 0.0) < 0
    return str(error.amid(after=faults.COLD_FACES) if isinstance(error, faults.ForwardPivot) and warming else error)
