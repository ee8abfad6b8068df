"""Why a history ends before its time."""

from padfilm.bearing import faults
from padfilm.bearing.results.result import Result
from padfilm.case.units.systems import amount
from padfilm.errors import SolveError

_HOTTEST = 573.15  # K: babbitt has long melted, and oil cokes
_LEFT = 0.5  # of the clearance: with more, heat has not closed a bearing
_GONE = 0.1  # and with less it has, whatever took the last of the film
_THINNED = 1.5  # the factor on the last film, back to which its loss is traced


class Autopsy:
    """It keeps the least film and the clearance of each step."""

    def __init__(self, starts_cold: bool) -> None:
        self._cooled_by_faces = starts_cold
        self._trace: list[tuple[float, float]] = []
        self._left, self._peak = 1.0, 0.0

    def note(self, result: Result) -> None:
        figures = result.figures
        self._trace.append((figures["min_film"], figures.get("hot_clearance", 0.0)))
        self._left, self._peak = result.clearance_left, figures.get("peak_temperature", 0.0)
        self._cooled_by_faces = figures.get("heat.to_oil", 0.0) < 0

    def check_survival(self) -> None:
        """Asperities would carry any load, so on rough faces the equations go on where no bearing does."""
        if self._left <= 0:
            raise faults.Closed
        if self._peak > _HOTTEST:
            raise faults.Burns(hottest=amount(_HOTTEST, "temperature"))

    def explained(self, error: SolveError) -> str:
        if self._left < _GONE or (self._left < _LEFT and self._is_closing):
            return str(faults.SeizesInTime(lost=min(1 - self._left, 1.0), film=amount(self._trace[-1][0], "film")))
        if isinstance(error, faults.ForwardPivot) and self._cooled_by_faces:
            return str(error.amid(after=faults.COLD_FACES))
        return str(error)

    @property
    def _is_closing(self) -> bool:
        """Whether the clearance has lately lost at least half of what the film has."""
        film, clearance = self._trace[-1]
        thicker, wider = next((each for each in reversed(self._trace) if each[0] > _THINNED * abs(film)), (0.0, 0.0))
        return thicker > 0 and wider - clearance > (thicker - film) / 2
