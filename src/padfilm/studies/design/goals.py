"""What a search asks of the results: a figure, and a value that it must meet or stay beyond."""

import math
from dataclasses import dataclass

from padfilm.bearing.state import KELVINS
from padfilm.case.parts.limits import comparison, either_width, in_stored, listed, other_face, result_key
from padfilm.case.table import shown
from padfilm.case.units.systems import Display
from padfilm.errors import CaseError
from padfilm.kinds.registry import FIGURES
from padfilm.output.checks import CRITICAL_MASS, DECREMENT, Results, Side, bound, figure, limit_words
from padfilm.output.text.studies import display_of

_SAME = 1e-6  # of a bound: a target this near to it was typed for it


@dataclass(frozen=True)
class Goal:
    flag: str
    key: str
    sign: str = ""  # =, < or >
    typed: str = ""

    @classmethod
    def read(cls, flag: str, text: str, signs: str = "") -> "Goal":
        key, sign, typed = comparison(text) if signs else (text, "", "")
        if signs and (not sign or sign not in signs):
            further = ', or as "limits" for all that the case has' * (flag == "--keep")
            raise CaseError(f'{flag} {shown(text)}: write it like "min_film {signs[-1]} 15 um"{further}.')
        try:
            goal = cls(flag, result_key(key, FIGURES), sign, typed)
        except ValueError as reason:
            raise CaseError(f"{flag} {shown(key.strip())}: {reason}") from None
        if signs:
            goal._in(*either_width("SI", "US"))
        return goal

    @property
    def thermal(self) -> bool:
        return FIGURES[self.key].measure == "temperature"

    def value(self, results: Results) -> float:
        if (value := figure(results, self.key)) is None:
            raise self.refusal(results)
        return value

    def lacks(self, results: Results) -> bool:
        return figure(results, self.key) is None

    def refusal(self, results: Results) -> CaseError:
        # It is a result's true name, so one that is like it would be another result.
        hint = other_face(self.key, results["units"]) or listed(results["units"])
        return CaseError(f"{self.flag} {self.key}: this case has no such result. {hint}".strip())

    def limit(self, results: Results) -> float:
        return self._in(display_of(results))

    def scale(self, results: Results) -> float:
        """The size beside which a miss is small. It must be taken from the same results throughout a search."""
        if self.thermal:
            return KELVINS
        if self.key in (DECREMENT, CRITICAL_MASS):  # their values run from nothing to no end
            return 1.0 if self.key == DECREMENT else results["whirl"]["mass"] or 1.0
        return abs(self.limit(results) if self.sign else 0) or abs(self.value(results)) or 1.0

    def size(self, results: Results, first: Results) -> float:
        """The figure, brought to order one."""
        return self._tamed(self.value(results) / self.scale(first))

    def miss(self, results: Results, first: Results) -> float:
        """How far the figure is above its target, as a share."""
        value, target = self.value(results), self.limit(results)
        if self.key == CRITICAL_MASS and target > 0:
            return 4 * self._tamed(value / target) - 2
        if self.key == DECREMENT:
            return self._tamed(value) - self._tamed(target)
        if self.thermal or target <= 0:
            return self._tamed((value - target) / self.scale(first))
        # Most figures go as powers of the inputs, so logarithms make nearly straight lines.
        return math.log(value / target) if value > 1e-3 * target else math.log(1e-3) + value / target - 1e-3

    def room(self, results: Results, first: Results) -> float:
        """How far the figure is on the right side of its limit, as a share."""
        return self.miss(results, first) * (-1 if self.sign == "<" else 1)

    def is_at(self, other: "Goal", results: Results) -> bool:
        """Whether its target is the other's bound, if only in another measure: film_ratio = 3 is min_film = 3σ."""
        target, limit = self.limit(results), other.limit(results)
        if other.key != self.key:
            if not (target and (value := figure(results, other.key))):
                return False
            limit *= self.value(results) / value
        return math.isclose(limit, target, rel_tol=_SAME)

    def words(self, results: Results) -> str:
        return str(self)

    def _tamed(self, share: float) -> float:
        """The decrement soars as a mode ceases to oscillate, and the critical mass as whirl ceases."""
        if self.key == CRITICAL_MASS:
            return 1 - 1 / (1 + abs(share))
        return math.asinh(share) if self.key == DECREMENT else share

    def _in(self, *displays: Display) -> float:
        measure = FIGURES[self.key].measure
        try:
            return 0.0 if self.typed == "0" and not self.thermal else in_stored(self.typed, measure, displays)[0]
        except ValueError as reason:
            raise CaseError(f"{self.flag} {self.key}: {reason}") from None

    def __str__(self) -> str:
        return f"{self.key} {self.sign} {self.typed}".strip()


class CaseLimit(Goal):
    """One of the case's limits. Its bound is read at each point, as a usual one may move with the inputs."""

    @classmethod
    def of(cls, side: Side) -> "CaseLimit":
        return cls("--keep", side.result, ">" if side.above else "<")

    @property
    def side(self) -> Side:
        return Side(self.key, self.sign == ">")

    def lacks(self, results: Results) -> bool:
        return (check := self.side.at(results)) is not None and "value" not in check and not check["met"]

    def refusal(self, results: Results) -> CaseError:
        return CaseError(
            f"limits.{self.key}: this case has no such result, or none in that unit, so it cannot be kept."
        )

    def limit(self, results: Results) -> float:
        return math.nan if (check := self.side.at(results)) is None else bound(check)

    def scale(self, results: Results) -> float:
        return super().scale(results) if self.side.at(results) or self.thermal else 1.0

    def room(self, results: Results, first: Results) -> float:
        """The run's own verdict decides its sign."""
        if (check := self.side.at(results)) is None:
            return 1.0
        room = abs(super().room(results, first))
        return room if check["met"] else -room

    def words(self, results: Results) -> str:
        check = self.side.at(results)
        return self.key if check is None else limit_words([check], display_of(results), FIGURES)
