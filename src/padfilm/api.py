"""The public face: load, solve and Solution."""

import os
from collections.abc import Callable
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from padfilm.arrays import Array
from padfilm.kinds.registry import Case, load, run
from padfilm.output.files.folder import publish
from padfilm.output.files.ross import RossBearing
from padfilm.output.files.run import run_files
from padfilm.output.text.plain import one_line
from padfilm.output.text.summary import Summary, summarise
from padfilm.output.view import Solved

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from padfilm.output.plots.canvas import Plot

__all__ = ["Case", "Solution", "load", "solve"]


class Solution:
    """A solved case. `padfilm.solve` makes it."""

    def __init__(self, case: Case, solved: Solved) -> None:
        self.case, self._solved = case, solved

    @cached_property
    def summary(self) -> Summary:
        """The keys of results.json, in SI. Printed, it is the short text in the case's units."""
        return summarise(self._solved)

    @property
    def points(self) -> Array:
        """The nodes' coordinates in metres, one row a node. The last column runs across the film."""
        return self._solved.result.field.points.T.copy()

    @property
    def temperature(self) -> Array:
        """The temperature at each node, in kelvin; NaN if the case leaves heat out and names no temperature."""
        return self._solved.result.field.temperature.copy()

    @property
    def plots(self) -> tuple[str, ...]:
        """The names that `plot` takes for this case."""
        return tuple(self._plots)

    def plot(self, name: str = "field") -> "Figure":
        """A new matplotlib figure. No backend is chosen, and nothing is shown."""
        if name not in self._plots:
            raise ValueError(f"This case has no plot {name!r}. Choose from: {', '.join(self._plots)}.")
        from padfilm.output.plots.canvas import plain_text  # matplotlib is slow to import

        with plain_text():
            return self._plots[name].draw()

    def write(self, folder: str | os.PathLike[str]) -> list[str]:
        """Write the results, field, faces, plots and report, whole or not at all.

        Returns a note for each trap in the file for ROSS, and for each file of the user's that was renamed to make way.
        """
        files = run_files(self._solved, self.case.bearing.plots)
        return [*RossBearing.of([self.summary]).warnings(), *publish(Path(folder), "run", files)]

    @cached_property
    def _plots(self) -> "dict[str, Plot]":
        from padfilm.output.plots.solution import Plots

        return self.case.bearing.plots(Plots(self._solved))

    def __repr__(self) -> str:
        return "\n".join([str(self.summary), *(f"Warning: {one_line(each)}" for each in self._solved.warnings)])

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{escape(repr(self))}</pre>'


def solve(case: Case, *, progress: Callable[[str], None] | None = None) -> Solution:
    """Solve a case from `padfilm.load`. `progress` is called with a line of text at each iteration.

    Raises SolveError if there is no solution, and CaseError if the case's mesh is refused.
    """
    if not isinstance(case, Case):
        raise TypeError("solve takes a case. Call padfilm.solve(padfilm.load(...)).")
    return Solution(case, run(case, progress or (lambda _: None)))
