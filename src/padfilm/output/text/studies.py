"""A search's answer and a table of sensitivities, as text."""

import itertools
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from padfilm.bearing.results.figures import Figures
from padfilm.case.document import canonical, flattened
from padfilm.case.units.systems import Display
from padfilm.output.checks import NO_WHIRL, Check, figure, limit_words, source_words, state_words, value_words
from padfilm.output.text.display import digits
from padfilm.output.text.inputs import inputs_text, value_text
from padfilm.output.text.plain import columns, one_line
from padfilm.output.text.summary import ignoring

ENDS = ("low", "high")
ASSUMPTION = (
    "This is a range under the stated assumptions about the inputs, and no confidence interval. "
    "It leaves out the error of the model."
)


def display_of(results: Mapping[str, Any]) -> Display:
    customary = any((canonical(key), canonical(value)) == ("units", "us") for key, value in results["case"].items())
    return Display("US" if customary else "SI", "W/m" in results["units"].values())


def sort_of(warning: str) -> str:
    """What warnings share that differ only in their numbers."""
    return "".join(filter(str.isalpha, warning))


def figure_text(results: Mapping[str, Any], key: str, meanings: Figures) -> str:
    if key not in results["units"]:
        return f"{key} = none ({NO_WHIRL})"
    return f"{key} = {value_words(key, figure(results, key) or 0.0, display_of(results), meanings)}"


def search_text(found: Mapping[str, Any], meanings: Figures) -> str:
    results, goals = found["results"], [found["goal"].partition(" ")[2], *found["keep"]]
    asked = (key for each in goals if (key := each.split()[0]) != "limits" and key not in found["inputs"])
    keys = [*asked, *(key for key in results if key in meanings and meanings[key].main)]
    kept = ("within the limits" if each == "limits" else each for each in found["keep"])
    parts = [
        [results["title"], ", keeping ".join([found["goal"][0].upper() + found["goal"][1:], *kept])],
        [f"  {key} = {value_text(value)}" for key, value in found["inputs"].items()],
        [f"  {figure_text(results, key, meanings)}" for key in dict.fromkeys(keys)],
        [*found["notes"], f"Solves: {found['solves']}."],
    ]
    texts = ["\n".join("  " * line.startswith(" ") + one_line(line) for line in lines) for lines in parts]
    hint = "Not every limit is met here. Add --keep limits to stay within them."
    head = "Every limit is met here." if results.get("within_limits") else hint
    verdict = _verdict(head, results.get("limits", ()), results, meanings)
    return "\n\n".join(filter(None, [ignoring(results.get("ignored", ())), *texts[:2], verdict, *texts[2:]]))


def origin_sentence(found: Mapping[str, Any]) -> str:
    """For the report on a found point, which often lies on the very edge of a limit."""
    aim, _, goal = found["goal"].partition(" ")
    aimed = f"until {goal}" if aim == "until" else f"for the {aim} {goal}"
    kept = " and ".join("within the limits" if each == "limits" else each for each in found["keep"])
    return one_line(
        f"A search found this point. It varied {' and '.join(found['inputs'])} {aimed}"
        f"{f', keeping {kept}' * bool(kept)}, and ended at {inputs_text(found['inputs'])}."
    )


def _verdict(head: str, checks: Sequence[Check], results: Mapping[str, Any], meanings: Figures) -> str:
    display = display_of(results)
    rows = [
        [
            f"  {limit_words([each], display, meanings)}",
            state_words(each, display, meanings) + ", the range crosses it" * each.get("crossed", False),
            source_words(each),
        ]
        for each in checks
    ]
    lines = [head, columns(rows, left=(0, 1, 2))] if rows else ["No limit applies to this case."]
    return "\n".join([*lines, *map(one_line, results.get("unchecked", ()))])


def range_verdict(found: Mapping[str, Any]) -> str:
    """Of a sensitivity study to which limits apply."""
    if found["within_limits"]:
        return f"Every limit is met over the whole range{'' if found['complete'] else ', where it was solved'}."
    if any(not each["met"] and not each["crossed"] for each in found["limits"]):
        return "A limit is not met anywhere in the range."
    return "The range crosses a limit."


def heads(keys: Iterable[str], meanings: Figures) -> list[tuple[str, ...]]:
    """The lines over the figures' columns, which are kept narrow."""
    labels = (meanings[key].label.strip() for key in keys)
    wrapped = (textwrap.wrap(each, max(10, len(each) * 2 // 3), break_long_words=False) for each in labels)
    return list(itertools.zip_longest(*wrapped, fillvalue=""))


def moved(found: Mapping[str, Any]) -> list[str]:
    """The figures that the inputs move: a given load, for one, is not among them."""
    return [key for key, (low, high) in found["range"].items() if high - low > 1e-6 * abs(high)] or list(found["range"])


def sensitivity_text(found: Mapping[str, Any], meanings: Figures) -> str:
    base = flattened(found["results"])
    units = {key: display_of(found["results"])[meanings[key].measure] for key in moved(found)}
    places = {
        key: max(len(digits(unit(base[key]), 3).partition(".")[2]), int(unit.zero != 0)) for key, unit in units.items()
    }
    rows = [["", "", *line] for line in heads(units, meanings)]
    rows.append(["", "", *(unit.name for unit in units.values())])
    rows.append(["As written", "", *(f"{unit(base[key]):.{places[key]}f}" for key, unit in units.items())])
    for effect in found["effects"]:
        for end, name in zip(ENDS, (effect["key"], ""), strict=True):
            results = flattened(effect[end].get("results", {}))
            changes = (
                f"{round(unit(results[key]) - unit(base[key]), places[key]) + 0.0:+.{places[key]}f}"
                if key in results
                else "none"
                if results
                else "failed"
                for key, unit in units.items()
            )
            rows.append([one_line(name), value_text(effect[end]["input"]), *changes])
    for side, name in enumerate(("Range, from", "to")):
        rows.append([name, "", *(f"{unit(found['range'][key][side]):.{places[key]}f}" for key, unit in units.items())])
    lack = "" if found["complete"] else " Some points have no solution and are left out, so the true range is wider."
    note = f"The range comes from solving the worst combinations. {found['note']}{lack}"
    checks = found.get("limits", ())
    verdict = _verdict(f"{range_verdict(found)} At the worst:" if checks else "", checks, found["results"], meanings)
    places_unmet = (
        textwrap.fill(
            f"{each['result']} is at its worst at {inputs_text(each['inputs'])}.", 100, subsequent_indent="  "
        )
        for each in checks
        if each["inputs"] and not each["met"]
    )
    parts = [
        one_line(base["title"]),
        "\n".join([verdict, *places_unmet]),
        columns(rows, left=(0, 1)),
        textwrap.fill(note, 100),
    ]
    return "\n\n".join(filter(None, [ignoring(base.get("ignored", ())), *parts]))
