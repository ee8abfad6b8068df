"""What a kind of bearing provides."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol, Self, runtime_checkable

from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.estimate import Model
from padfilm.bearing.results.figures import Figures
from padfilm.bearing.results.result import Result
from padfilm.bearing.solving import Solving
from padfilm.case.keys import Keys
from padfilm.case.records import Resolution
from padfilm.case.table import Table
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


class Bearing(Model, Protocol):
    """One checked bearing, which can be solved and shown."""

    def view(self, result: Result) -> View: ...

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        """Its choice among the shared plots, and its own."""


@runtime_checkable
class Running(Bearing, Protocol):
    """A bearing with pads, which can also be followed in time."""

    @property
    def bearing(self) -> PadBearing: ...

    def domain(self, resolution: Resolution, others: Sequence[Self] = ()) -> Domain:
        """Its mesh, which must also serve these other moments."""

    def solve_by(self, solving: Solving, start: Result | None) -> Result: ...

    def run_as(self, other: Self) -> Self:
        """The same parts on the same mesh, with the speed, the load, the supply and the feeds of another moment."""


@dataclass(frozen=True)
class Kind:
    keys: Keys
    read: Callable[[Table], Bearing]
    figures: Figures = field(default_factory=dict)  # besides the shared ones
