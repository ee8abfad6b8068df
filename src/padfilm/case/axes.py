"""A [sweep] table: the keys that it varies, and the values of each."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from padfilm.case.document import canonical
from padfilm.case.files import Attachments
from padfilm.case.parts.roughness import number_first
from padfilm.case.table import Findings, Table, shown
from padfilm.case.units.quantities import split
from padfilm.errors import CaseError

MOST_POINTS = 100_000
_RANGE = dict.fromkeys(("from", "to", "count", "step", "spacing"))
_FORMS = 'Give a list of values, or a range such as { from = "1000 rpm", to = "3000 rpm", count = 5 }.'


def read_axes(raw: object) -> dict[str, list[Any]]:
    if not isinstance(raw, Mapping) or not raw:
        raise CaseError(
            'sweep: it is missing. Add a [sweep] table, with lines like "operation.speed" = ["1 m/s", "2 m/s"].'
        )
    findings = Findings(Attachments(None))
    table = Table({}, {}, findings, "sweep")
    axes: dict[str, list[Any]] = {}
    for key, value in leaves(raw):
        if any(canonical(key) == canonical(other) for other in axes):
            table.refuse(key, "it is given twice. Keep one.")
        elif isinstance(value, Mapping):
            axes[key] = _range(table.nested(key, value, _RANGE))
        elif isinstance(value, list | tuple | range | np.ndarray) and len(value):
            axes[key] = value.tolist() if isinstance(value, np.ndarray) else list(value)
        else:
            table.refuse(key, f"{shown(value)} holds nothing to sweep. {_FORMS}")
    table.finish()
    findings.raise_errors()
    if (points := math.prod(map(len, axes.values()))) > MOST_POINTS:
        raise CaseError(f"sweep: it has {points:,} points, and the limit is {MOST_POINTS:,}. Give fewer values.")
    return axes


def leaves(raw: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Dotted keys without quotes come from TOML as nested tables."""
    for key, value in raw.items():
        tables = (
            isinstance(value, Mapping) and value and all(isinstance(each, Mapping | list) for each in value.values())
        )
        if tables:
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _range(table: Table) -> list[Any]:
    keys = ("from", "to", "step") if "step" in table else ("from", "to")
    numbers, units = [], []
    for key in keys:
        try:
            number, unit = split(number_first(str(table.raw(key))))
        except ValueError as reason:
            table.refuse(key, f"{reason if key in table else 'it is missing'}. {_FORMS}")
            number, unit = math.nan, ""
        numbers.append(number)
        units.append(unit)
    start, stop, *step = numbers
    logarithmic = table.choice("spacing", ("linear", "log"), "linear") == "log"
    count = 0 if step else table.count("count", MOST_POINTS)
    if not np.isfinite(numbers).all():
        table.refuse("", f"its ends must be finite numbers. {_FORMS}")
    elif len(set(units)) > 1:
        table.refuse("to", "it has another unit than the rest of the range. Write them all in one unit.")
    elif step and (logarithmic or "count" in table or step[0] == 0 or not 0 <= (stop - start) / step[0] < MOST_POINTS):
        table.refuse(
            "step", f"it must lead from one end to the other in under {MOST_POINTS:,} equal steps, with no count."
        )
    elif logarithmic and min(start, stop) <= 0:
        table.refuse("spacing", "a log range must lie above zero. Change its ends, or its spacing.")
    else:
        if step:
            count = int((stop - start) / step[0] + 1e-9) + 1
            stop = start + (count - 1) * step[0]
        values = (np.geomspace if logarithmic else np.linspace)(start, stop, count)
        return [f"{value:.12g} {units[0]}" if units[0] else _bare(float(f"{value:.12g}")) for value in values]
    return []


def _bare(value: float) -> float | int:
    return int(value) if value.is_integer() else value
