"""The `limits` of a study's points, as they stand in JSON: one limit followed through all points, and its words."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from padfilm.bearing.results.figures import Figures
from padfilm.case.document import flattened
from padfilm.case.parts.limits import OWN
from padfilm.case.units.systems import Display
from padfilm.output.text.display import digits

Results = Mapping[str, Any]  # of one run; empty for a point that failed
Check = Mapping[str, Any]  # one item of their `limits`

DECREMENT, CRITICAL_MASS = "whirl.log_decrement", "whirl.critical_mass"
NO_WHIRL = "no mass whirls"
# These are left out where no mass whirls. They tend to such values as a bearing nears that state.
_STABLE = {CRITICAL_MASS: math.inf, "whirl.ratio": 0.0}


@dataclass(frozen=True)
class Side:
    """One limit, whatever its bound, since that may move with the inputs."""

    result: str
    above: bool

    @classmethod
    def of(cls, check: Check) -> "Side":
        return cls(check["result"], "above" in check)

    def at(self, results: Results) -> Check | None:
        return next((each for each in results.get("limits", ()) if Side.of(each) == self), None)

    def along(self, points: Iterable[Results]) -> list[Check]:
        return [check for each in points if (check := self.at(each))]


def sides(points: Iterable[Results]) -> list[Side]:
    return list(dict.fromkeys(Side.of(each) for results in points for each in results.get("limits", ())))


def bound(check: Check) -> float:
    return float(check["above" if "above" in check else "below"])


def unmet(results: Results) -> list[Check]:
    return [each for each in results.get("limits", ()) if not each["met"]]


def within_limits(points: Iterable[Results]) -> dict[str, bool]:
    """The key of a whole study's verdict, if any limit applies."""
    verdicts = [each["within_limits"] for each in points if "within_limits" in each]
    return {"within_limits": all(verdicts)} if verdicts else {}


def figure(results: Results, key: str) -> float | None:
    """None if these results have no such figure."""
    units = results.get("units", ())
    if key not in units:
        return _STABLE.get(key) if "whirl.mass" in units else None
    head = key.partition(".")[0].partition("[")[0]
    return float(flattened({head: results[head]})[key])


def value_words(key: str, value: float, display: Display, meanings: Figures, count: int = 4) -> str:
    unit = display[meanings[key].measure]
    return f"{digits(unit(value), count)} {unit.name}".strip()


def limit_words(checks: Sequence[Check], display: Display, meanings: Figures, named: bool = True) -> str:
    """Of one limit at one or more points, as in "min_film > 9 to 13 µm"."""
    key, sign = checks[0]["result"], ">" if "above" in checks[0] else "<"
    unit, bounds = display[meanings[key].measure], list(map(bound, checks))
    ends = dict.fromkeys(f"{float(f'{unit(end(bounds)):.4g}'):.10g}" for end in (min, max))
    return f"{key * named} {sign} {' to '.join(ends)} {unit.name}".strip()


def source_words(check: Check) -> str:
    return "the case's limit" if check["source"] == OWN else f"usual limit: {check['source']}"


def state_words(check: Check, display: Display, meanings: Figures) -> str:
    """As in "not met: 4.812 µm"."""
    found = NO_WHIRL if check["met"] else "there is no such result"
    if "value" in check:
        found = value_words(check["result"], check["value"], display, meanings)
    close = ", within the mesh's error" if check["within_error"] else ""
    return f"{'met' if check['met'] else 'not met'}: {found}{close}"
