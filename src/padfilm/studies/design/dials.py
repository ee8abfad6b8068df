"""An input that a study turns: its range, and its value as a text that a case takes."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from padfilm.case.document import same_key
from padfilm.case.parts.roughness import bare_unit, number_first
from padfilm.case.table import Quantity
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import ONE, K
from padfilm.errors import CaseError
from padfilm.studies.design.trials import Trials

Vary = str | Sequence[str] | Mapping[str, Sequence[Any] | None]
_FORM = 'Write a range as "operation.load=20 kN..80 kN".'


@dataclass(frozen=True)
class Typed:
    """A unit as the user wrote it."""

    name: str
    size: float
    zero: float

    @classmethod
    def of(cls, text: str, measure: q.Measure) -> "Typed":
        name = q.split(text)[1]
        one, two = (q.convert(number, bare_unit(name), measure)[0] for number in (1.0, 2.0))
        name = re.sub(r"(?:^|(?<=[*/(]) )([CFR])\b", r"deg\1", name)  # reading it has dropped the degree
        return cls(name, two - one, 2 * one - two if measure.unit == K else 0.0)

    @classmethod
    def like(cls, quantity: Quantity) -> "Typed":
        usual = "1" if quantity.measure.unit == ONE else quantity.measure.example
        return cls.of(quantity.typed or usual, quantity.measure)

    def value(self, number: float) -> float:
        return number * self.size + self.zero

    def text(self, value: float) -> str:
        return f"{(value - self.zero) / self.size:.7g} {self.name}".strip()


@dataclass(frozen=True)
class Dial:
    """Searches turn its setting u: the logarithm of a size, or else the value over `span`. 0.2 is a fair step."""

    key: str
    unit: Typed
    span: float | None
    low: float = 0.0
    high: float = 1.0
    start: float = 0.0
    given: bool = True  # whether the range is the user's

    def text(self, u: float) -> str:
        return self.unit.text(math.exp(u) if self.span is None else u * self.span)

    @property
    def scan(self) -> list[float]:
        """The settings to try where the slope leads nowhere."""
        if self.given:
            return [self.low + (self.high - self.low) * quarter / 4 for quarter in range(4)] + [self.high]
        return [min(max(self.start + step, self.low), self.high) for step in (-6, -2, -1, 1, 2, 6)]

    def over(self, low: float, high: float, start: float) -> "Dial":
        low, high, start = (
            math.log(each) if self.span is None else each / self.span
            for each in (low, high, min(max(start, low), high))
        )
        return replace(self, low=low, high=high, start=start)


def read_dials(trials: Trials, vary: Vary) -> list[Dial]:
    ranges = dict(vary) if isinstance(vary, Mapping) else {}
    for text in () if isinstance(vary, Mapping) else [vary] if isinstance(vary, str) else vary:
        key, equals, ends = (part.strip() for part in text.partition("="))
        if any(same_key(key, other) for other in ranges):
            raise CaseError(f"--vary {key}: it is given twice. Keep one.")
        ranges[key] = re.split(r"\.{2,3}|…", ends) if equals else None
    ends_of = {key: _ends(key, ends) for key, ends in ranges.items() if ends is not None}

    # The case says what each key holds. It may lack a key, and may refuse the very ends of a range.
    inside = [
        {
            key: f"{low + share * (high - low):.12g} {a}".strip() if a == b else f"{low:.12g} {a}".strip()
            for key, ((low, a), (high, b)) in ends_of.items()
        }
        for share in (0.5, 0.1, 0.9, 0.0, 1.0)
    ]
    cases, refused = trials.checked([*inside, {}])
    if not cases.keys() - {len(inside)}:
        raise CaseError(refused[0]["error"])
    read, own = cases[min(cases)].quantities, cases[len(inside)].quantities if len(inside) in cases else {}
    return [
        _dial(key, _named(read, key) or _unread(trials, key, key in ends_of), _named(own, key), ends_of.get(key))
        for key in ranges
    ]


def _ends(key: str, ends: Sequence[Any]) -> list[tuple[float, str]]:
    if isinstance(ends, str) or len(ends) != 2:
        raise CaseError(f"--vary {key}: a range has two ends. {_FORM}")
    try:
        (low, unit), (high, other) = (q.split(number_first(str(each).strip("\"' "))) for each in ends)
    except ValueError as reason:
        raise CaseError(f"--vary {key}: an end of its range is refused: {reason}. {_FORM}") from None
    # One unit may serve both ends, as in 20..80 kN. But 0.2..60 % would be read two ways.
    return [(low, unit or (other if low > 1 or other != "%" else "")), (high, other)]


def _named(quantities: Mapping[str, Quantity], key: str) -> Quantity | None:
    return next((each for name, each in quantities.items() if same_key(name, key)), None)


def _unread(trials: Trials, key: str, ranged: bool) -> Quantity:
    refused = trials.checked([{key: "1"}])[1].get(0, {}).get("error", "")
    if "unknown key" in refused:
        raise CaseError(refused)
    if "it has no unit" in refused and not ranged:
        raise CaseError(f"--vary {key}: the case has no value of it to start from. {_FORM}")
    raise CaseError(
        f"--vary {key}: it is no number that this case uses and that can change smoothly. Sweep a count or a choice."
    )


def _dial(key: str, read: Quantity, own: Quantity | None, ends: Sequence[tuple[float, str]] | None) -> Dial:
    measure = read.measure
    sized = measure.unit != K and measure is not q.SHARE and read.edges is None
    if ends is None:
        unit, value = Typed.like(read), read.value
        if sized and value > 0:
            low, high = measure.usual
            low, high = min(low or value / 1e3, value / 2), max(min(high, value * 1e6), 2 * value)
            return Dial(key, unit, None, given=False).over(low, high, value)
        low, high = read.edges or ((0.0, 1.0) if measure is q.SHARE else measure.usual)
        span = high - low
        if measure.unit == K:
            span = 50.0
        elif sized:
            span = abs(value) or min(q.parse(measure.example, measure)[0], high)
            low, high = -100 * span * measure.negative, 100 * span
        return Dial(key, unit, span, given=False).over(min(low, value), max(high, value), value)
    try:
        units = [Typed.of(f"1 {name}", measure) for _, name in ends]
    except ValueError as reason:
        raise CaseError(f"--vary {key}: {reason}. Write both ends of its range in one unit.") from None
    low, high = sorted(each.value(number) for each, (number, _) in zip(units, ends, strict=True))
    if not 0 < high - low < math.inf:
        raise CaseError(f"--vary {key}: its range needs two different, finite ends. {_FORM}")
    start = (low + high) / 2
    if own is not None and own.edges and read.edges:
        start = read.edges[0] + (own.value - own.edges[0]) * (read.edges[1] - read.edges[0]) / (
            own.edges[1] - own.edges[0]
        )
    elif own is not None and own.measure.unit == measure.unit:
        start = own.value
    return Dial(key, units[0], None if sized and 0 < 3 * low < high else high - low).over(low, high, start)
