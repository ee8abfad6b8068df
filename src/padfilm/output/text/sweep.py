"""A sweep as a table for the terminal."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from padfilm.bearing.results.contact_figures import TOUCHING
from padfilm.bearing.results.figures import Figures
from padfilm.bearing.results.limits import FULL_FILM
from padfilm.case.document import same_key
from padfilm.case.units import quantities as q
from padfilm.case.units.systems import Display
from padfilm.output.checks import DECREMENT, Results, figure, limit_words, sides, source_words, unmet
from padfilm.output.lift_off import lift_off
from padfilm.output.text.display import digits
from padfilm.output.text.inputs import values_text
from padfilm.output.text.plain import columns, one_line
from padfilm.output.text.studies import display_of, heads
from padfilm.output.text.summary import ignoring

_SHOWN = (
    "peak_temperature",
    "pad_peak_temperature",
    "rim_temperature",
    "bath_temperature",
    "min_film",
    "load",
    "power_loss",
)
_OF_ROUGH = ("film_ratio", "contact_share", "friction_coefficient")
_SPEEDS = q.SHAFT_SPEED.either_way, q.SLIDING_SPEED.either_way


def display_for(sweep: Mapping[str, Any]) -> Display:
    """The units of the swept case."""
    return next((display_of(each["results"]) for each in sweep["points"] if "results" in each), Display("SI", False))


def sweep_text(sweep: Mapping[str, Any], meanings: Figures) -> str:
    points, display = sweep["points"], display_for(sweep)
    results = [point.get("results", {}) for point in points]
    limited = [each.result for each in sides(results)]
    # Oil that leaves is seldom the reason for a sweep, and the table is wide.
    rough = any("film_ratio" in each for each in results)
    keys = [
        *_SHOWN,
        *_OF_ROUGH * rough,
        *(key for key in limited if key != "outlet_temperature" or _troubled(results, key)),
        DECREMENT,
    ]
    units = {
        key: display[meanings[key].measure] for key in keys if any(key in each.get("units", ()) for each in results)
    }
    if any(same_key(key, "operation.load") for key in points[0]["inputs"]):
        units.pop("load", None)
    inputs = {one_line(key): values_text([point["inputs"][key] for point in points]) for key in points[0]["inputs"]}
    judged = ["Limits"] * bool(limited)
    first, *further = [*heads(units, meanings), [unit.name for unit in units.values()]]
    rows = [["", *inputs, *first, "", *judged]]
    rows += [["", *[""] * len(inputs), *line, "", *[""] * len(judged)] for line in further]
    notes = []
    for number, (point, found, *given) in enumerate(zip(points, results, *inputs.values(), strict=True), 1):
        values = (
            digits(unit(figure(found, key) or 0.0)) if key in found.get("units", ()) else "none" * bool(found)
            for key, unit in units.items()
        )
        remarks = [point["error"]] if "error" in point else found["warnings"]
        mark = "failed" if "error" in point else "warned" if remarks else ""
        rows.append([str(number), *given, *values, mark, *(_verdict(found) for _ in judged)])
        notes += [f"{number}: {one_line(each)}" for each in remarks if each != TOUCHING]
    if touching := [str(number) for number, each in enumerate(results, 1) if TOUCHING in each.get("warnings", ())]:
        notes.insert(0, f"{', '.join(touching)}: {TOUCHING}")
    table = columns(rows, left=[len(rows[0]) - 1] * len(judged))
    parts = [
        *_ignored(results),
        table,
        "\n".join(_lift_offs(points, inputs, display)),
        "\n".join(_limits(results, display, meanings)),
        "\n".join([*notes, _count(results)]),
    ]
    return "\n\n".join(filter(None, parts))


def _lift_offs(
    points: Sequence[Mapping[str, Any]], inputs: Mapping[str, Sequence[str]], display: Display
) -> Iterator[str]:
    """One for each combination of the other keys, in a sweep of a rough bearing over its speed."""
    key = next((key for key in points[0]["inputs"] if same_key(key, "operation.speed")), None)
    curves: dict[str, list[tuple[float, float]]] = {}
    for index, point in enumerate(points):
        if key is not None and "film_ratio" in point.get("results", {}):
            typed = str(point["inputs"][key])
            speed = q.split(typed)[0] and q.parse(typed, *_SPEEDS)[0]  # a zero needs no unit
            others = "".join(f"{name} = {texts[index]}: " for name, texts in inputs.items() if name != one_line(key))
            curves.setdefault(others, []).append((abs(speed), point["results"]["film_ratio"]))
    unit = display["rotation" if any("torque" in each.get("results", {}) for each in points) else "speed"]
    for others, curve in curves.items():
        if (lifting := lift_off(*np.transpose(sorted(curve)))) is not None:
            near = f"{digits(unit(lifting), 2)} {unit.name}"
            yield f"{others}Lift-off, at film_ratio = {FULL_FILM:g}, is near {near}. `padfilm find` gives it closely."


def _troubled(results: Sequence[Results], key: str) -> bool:
    checks = (check for each in results for check in each.get("limits", ()) if check["result"] == key)
    return any(check["within_error"] or not check["met"] for check in checks)


def _verdict(results: Results) -> str:
    if "limits" not in results:
        return ""
    names = ", ".join(each["result"] for each in unmet(results))
    close = ", ".join(each["result"] for each in results["limits"] if each["within_error"])
    return (f"not met: {names}" if names else "met") + f"; within the mesh's error: {close}" * bool(close)


def _limits(results: Sequence[Results], display: Display, meanings: Figures) -> Iterator[str]:
    """Each limit with its source, and what was not checked."""
    rows = []
    for side in sides(results):
        words = limit_words(checks := side.along(results), display, meanings)
        state = f"met at {sum(each['met'] for each in checks)} of {len(checks)}"
        rows.append([words, state, "; ".join(dict.fromkeys(map(source_words, checks)))])
    if rows:
        yield columns(rows, left=(0, 1, 2))
    lists = [each.get("unchecked", ()) for each in results if each]
    for sentence in dict.fromkeys(sentence for each in lists for sentence in each):
        yield "At some points: " * any(sentence not in each for each in lists) + one_line(sentence)


def _count(results: Sequence[Results]) -> str:
    verdicts = [each["within_limits"] for each in results if "within_limits" in each]
    within = f" Every limit is met at {sum(verdicts)} of them." * bool(verdicts)
    return f"{sum(map(bool, results))} of {len(results)} points solved.{within}"


def _ignored(results: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """A sweep over a choice may use a key at some of its points only."""
    lists = [each.get("ignored", ()) for each in results if each]
    keys = list(dict.fromkeys(key for each in lists for key in each))
    always = [key for key in keys if all(key in each for each in lists)]
    if always:
        yield ignoring(always)
    if some := [key for key in keys if key not in always]:
        yield ignoring(some, "This result ignores, at some of its points,")
