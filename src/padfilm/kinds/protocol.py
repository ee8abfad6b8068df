"""What a kind of bearing provides."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from padfilm.bearing.estimate import Model
from padfilm.bearing.figures import Figures
from padfilm.bearing.result import Result
from padfilm.case.keys import Keys
from padfilm.case.table import Table
from padfilm.output.view import View


class Bearing(Model, Protocol):
    """One checked bearing, which can be solved and shown."""

    def view(self, result: Result) -> View: ...


@dataclass(frozen=True)
class Kind:
    keys: Keys
    read: Callable[[Table], Bearing]
    figures: Figures = field(default_factory=dict)  # besides the shared ones
