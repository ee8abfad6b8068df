"""A case with its schedule, and the case that stands for each moment."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from padfilm.case.document import overridden
from padfilm.case.files import Attachments
from padfilm.case.parts.schedule import Curve, Schedule
from padfilm.case.reading import Source, naming, open_source
from padfilm.case.units import quantities as q
from padfilm.kinds.registry import Case, check


@dataclass(frozen=True)
class Course:
    case: Case  # at the start, with the whole document, and the warnings of the schedule too
    schedule: Schedule
    steady: Mapping[str, Any]  # the document without its schedule
    attachments: Attachments

    def case_with(self, inputs: Mapping[str, float]) -> Case:
        """With these values, in SI, for the keys of the schedule's curves."""
        units = {"operation.speed": "rad/s", "operation.load": "N", "operation.supply_temperature": "K"}
        typed = {key: f"{value!r} {units.get(key, 'm^3/s')}" for key, value in inputs.items()}
        return check(self.case.source, overridden(self.steady, typed), self.attachments, in_time=True)


def open_course(source: Source, overrides: Mapping[str, Any] | None = None) -> Course:
    name, document, attachments = open_source(source)
    with naming(name):
        steady = overridden(document, overrides or {})
        table = steady.pop("transient")

        def seconds(text: str) -> float:
            return float(text.split()[0]) * {"s": 1, "min": 60, "h": 3600}[text.split()[1]]

        measures = (q.SHAFT_SPEED.or_zero, q.FORCE, q.TEMPERATURE, q.FLOW.or_zero)
        curves = {
            key: Curve(
                np.array([seconds(time) for time, _ in rows]),
                np.array([q.parse(value, *measures)[0] for _, value in rows]),
                q.parse(rows[0][1], *measures)[1],
            )
            for key, rows in table.items()
            if "." in key
        }
        cold = table.get("initial_temperature")
        times = tuple(map(seconds, table.get("times", ())))
        schedule = Schedule(seconds(table["duration"]), curves, cold and q.parse(cold, q.TEMPERATURE)[0], times)
        return Course(check(name, steady, attachments, in_time=True), schedule, steady, attachments)
