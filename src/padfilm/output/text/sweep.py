"""A sweep as a table for the terminal."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from padfilm.bearing.results.figures import Figures
from padfilm.case.document import same_key
from padfilm.case.units.systems import Display
from padfilm.output.checks import DECREMENT, Results, figure, limit_words, sides, source_words, unmet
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


def display_for(sweep: Mapping[str, Any]) -> Display:
    """The units of the swept case."""
    return next((display_of(each["results"]) for each in sweep["points"] if "results" in each), Display("SI", False))


def sweep_text(sweep: Mapping[str, Any], meanings: Figures) -> str:
    points, display = sweep["points"], display_for(sweep)
    results = [point.get("results", {}) for point in points]
    limited = [each.result for each in sides(results)]
    # Oil that leaves is seldom the reason for a sweep, and the table is wide.
    keys = [*_SHOWN, *(key for key in limited if key != "outlet_temperature" or _troubled(results, key)), DECREMENT]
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
        notes += [f"{number}: {one_line(each)}" for each in remarks]
    table = columns(rows, left=[len(rows[0]) - 1] * len(judged))
    parts = [
        *_ignored(results),
        table,
        "\n".join(_limits(results, display, meanings)),
        "\n".join([*notes, _count(results)]),
    ]
    return "\n\n".join(filter(None, parts))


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
