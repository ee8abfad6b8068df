"""A computed value held against a known one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from padfilm.case.reading import Source
from padfilm.kinds.registry import load, run
from padfilm.output.text.summary import Summary, summarise


@dataclass(frozen=True)
class Check:
    problem: str
    quantity: str
    computed: float
    expected: float
    tolerance: float
    relative: bool  # whether the tolerance and the difference are shares of the expected value
    source: str

    @property
    def difference(self) -> float:
        return self.computed / self.expected - 1 if self.relative else self.computed - self.expected

    @property
    def passed(self) -> bool:
        return abs(self.difference) <= self.tolerance


@dataclass(frozen=True)
class Against:
    """Makes the checks of one problem."""

    problem: str
    source: str

    def percent(self, quantity: str, computed: float, expected: float, tolerance: float) -> Check:
        return Check(self.problem, quantity, float(computed), float(expected), tolerance / 100, True, self.source)

    def within(self, quantity: str, computed: float, expected: float, tolerance: float) -> Check:
        return Check(self.problem, quantity, float(computed), float(expected), tolerance, False, self.source)


def solved(source: Source, changes: Mapping[str, Any] | None = None) -> Summary:
    return summarise(run(load(source, changes)))
