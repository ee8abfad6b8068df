"""How far the results move when the inputs that are rarely known move within stated ranges."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from padfilm.case.axes import leaves
from padfilm.case.document import canonical, flattened, key_parts, overridden, plain, same_key
from padfilm.case.reading import Source, naming
from padfilm.case.table import Quantity, shown
from padfilm.case.units.quantities import split
from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import FIGURES, Case
from padfilm.output.checks import CRITICAL_MASS, NO_WHIRL, Side, figure, sides, within_limits
from padfilm.output.text.inputs import inputs_text
from padfilm.output.text.studies import ASSUMPTION, ENDS, sort_of
from padfilm.studies.design.dials import Typed
from padfilm.studies.design.trials import Folder, Trials
from padfilm.version import FORMAT, __version__

_FORM = 'Write lines like "operation.carry_over" = [0.4, 0.8].'
_MEASURED = ("sensor_temperature", "bath_temperature", "eccentricity")  # besides the main figures
_NOISE = 1e-6  # the iteration's: a smaller effect is none


def sensitivity(
    case: Case | Source,
    uncertainty: Mapping[str, Any] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    out: Folder = None,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, Any]:
    """Solve a case with each uncertain input at its two ends, and then at the worst combinations of those.

    `uncertainty` maps dotted keys to (low, high). It defaults to the case's table, or else to what is rarely known.
    `overrides` are those of `load`.
    Returns what `padfilm sensitivity --json` prints: {"results", "effects", "range", ...}.
    The range holds under those assumptions. It is no confidence interval.
    """
    trials = Trials(case, overrides, jobs, out, progress)
    with naming(trials.source):
        stated = trials.table("uncertainty") if uncertainty is None else uncertainty
        middles = _missing(trials, stated)
        trials.document = overridden(trials.document, middles)
        quantities = trials.case({}).quantities
        ends = dict(_rarely_known(quantities)) if stated is None else _stated(trials, stated)
        if not ends:
            raise CaseError(
                f"uncertainty: nothing in this case is varied by default. Add an [uncertainty] table. {_FORM}"
            )
    base, *singles = trials.solve([{}, *({key: end} for key, pair in ends.items() for end in pair)])
    if "error" in base:
        raise SolveError(base["error"])
    results, arriving = base["results"], iter(singles)
    effects: list[dict[str, Any]] = [
        {"key": key} | {name: {"input": end, **next(arriving)} for name, end in zip(ENDS, pair, strict=True)}
        for key, pair in ends.items()
    ]
    limited = [each.result for each in sides([results])]
    figures = [
        key for key in results["units"] if key in (*_MEASURED, *limited) or (key in FIGURES and FIGURES[key].main)
    ]
    worst = [
        dict(_pushing(effects, results, key, sign)) for key in dict.fromkeys(figures + limited) for sign in (-1, 1)
    ]
    worst = list({repr(each): each for each in worst if len(each) > 1}.values())
    combinations = [
        {"inputs": each, **found} for each, found in zip(worst, trials.solve(worst) if worst else (), strict=True)
    ]
    points = [
        *({"inputs": {each["key"]: each[end]["input"]}} | each[end] for each in effects for end in ENDS),
        *combinations,
    ]
    solved = [results, *(each["results"] for each in points if "results" in each)]
    values = {key: [figure(each, key) or 0.0 for each in solved if key in each["units"]] for key in figures}
    limits = [_worst(each, [{"inputs": {}, "results": results}, *points]) for each in sides(solved)]
    found: dict[str, Any] = {
        "format": FORMAT,
        "version": __version__,
        **({"ignored": results["ignored"]} if "ignored" in results else {}),
        **({"limits": plain(limits)} if limits else {}),
        **within_limits(solved),
        "results": results,
        "effects": plain(effects),
        "combinations": plain(combinations),
        "range": {key: [min(each), max(each)] for key, each in values.items()},
        "complete": all("results" in each for each in points),
        "note": ASSUMPTION,
        "warnings": [
            *(
                f"{key}: the case lacks it, so the middle of its range is taken: {each}."
                for key, each in middles.items()
            ),
            *results["warnings"],
            *(
                f"The range leaves out {inputs_text(each['inputs'])}, which has no solution: {each['error']}"
                for each in points
                if "error" in each
            ),
            *(
                f"The range of {key} leaves out points that have none{f', as {NO_WHIRL}' * (key == CRITICAL_MASS)}."
                for key, each in values.items()
                if len(each) < len(solved)
            ),
            *_further_warnings(results, points),
        ],
    }
    if out is not None:
        from padfilm.output.files.sensitivity import write_sensitivity  # matplotlib is slow to import

        found["warnings"] += write_sensitivity(Path(out), found, FIGURES)
    return found


def _missing(trials: Trials, table: object) -> dict[str, str]:
    """The middle of each stated range without whose key the case is refused."""
    if not isinstance(table, Mapping) or trials.checked([{}])[0]:
        return {}
    middles, present = {}, flattened(trials.document)
    for key, pair in leaves(table):
        with contextlib.suppress(ValueError, TypeError):  # such a range is refused later
            (low, unit), (high, other) = (split(str(end)) for end in pair)
            if unit == other and not any(same_key(key, each) for each in present):
                middles[key] = f"{(low + high) / 2:.12g} {unit}".strip()
    refused = trials.checked([{key: each for key, each in middles.items() if key != left} for left in middles])[1]
    return {key: each for index, (key, each) in enumerate(middles.items()) if index in refused}


def _worst(side: Side, points: list[dict[str, Any]]) -> dict[str, Any]:
    """A limit's check where its margin is least, with the inputs there, and whether the range crosses it."""
    checks = [{**check, "inputs": each["inputs"]} for each in points if (check := side.at(each.get("results", {})))]
    worst = min(checks, key=lambda each: (each["met"], each.get("margin", math.inf)))
    return worst | {"crossed": len({each["met"] for each in checks}) > 1}


def _rarely_known(quantities: Mapping[str, Quantity]) -> Iterator[tuple[str, list[str]]]:
    for key, each in quantities.items():
        name, value = key.rpartition(".")[2], each.value
        if key == "operation.carry_over" and each.typed is not None:
            pair = max(value - 0.2, 0.0), min(value + 0.2, 1.0)
        elif name == "heat_transfer" and value > 0:
            pair = value / 2, value * 2
        elif each.doubt:
            pair = (1 - each.doubt) * value, (1 + each.doubt) * value
        elif each.edges and not key.startswith("film."):
            pair = value - (shift := 0.01 * (each.edges[1] - each.edges[0])), value + shift
        else:
            continue
        yield key, list(map(Typed.like(each).text, pair))


def _stated(trials: Trials, table: object) -> dict[str, list[Any]]:
    if not isinstance(table, Mapping) or not table:
        raise CaseError(f"uncertainty: it holds no ranges. {_FORM}")
    ends: dict[str, list[Any]] = {}
    for key, pair in leaves(table):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise CaseError(f"uncertainty.{key}: {shown(pair)} is not [low, high]. {_FORM}")
        if any(same_key(key, other) for other in ends):
            raise CaseError(f"uncertainty.{key}: it is given twice. Keep one.")
        cases, refused = trials.checked([{key: end} for end in pair])
        faults = [each["error"] for each in refused.values()]
        if faults := faults or _without_effect(cases[0], key):
            raise CaseError(f"in [uncertainty], {faults[0]}")
        ends[key] = list(pair)
    return ends


def _without_effect(case: Case, key: str) -> list[str]:
    """The warnings that say so of a key, or of a table or list that holds it."""
    parts = list(map(canonical, key_parts(key)))
    return [
        warning
        for warning in case.warnings
        if ((name := warning.partition(": ")[0]) in case.ignored or "no effect" in warning)
        and key_parts(name) == parts[: len(key_parts(name))]
    ]


def _pushing(effects: list[dict[str, Any]], base: Mapping[str, Any], key: str, sign: int) -> Iterator[tuple[str, Any]]:
    """Each input at the end that moves a figure one way, if either does."""
    if (start := figure(base, key)) is None:
        return
    for effect in effects:
        values = {end: figure(effect[end].get("results", {}), key) for end in ENDS}
        moved = {end: sign * each for end, each in values.items() if each is not None}
        end = max(moved, key=moved.__getitem__, default=None)
        if end and moved[end] > sign * start and not math.isclose(moved[end], sign * start, rel_tol=_NOISE):
            yield effect["key"], effect[end]["input"]


def _further_warnings(base: Mapping[str, Any], points: list[dict[str, Any]]) -> Iterator[str]:
    """The first of each sort that the case as written does not draw."""
    seen = set(map(sort_of, base["warnings"]))
    for point in points:
        for warning in point.get("results", {}).get("warnings", ()):
            if (sort := sort_of(warning)) not in seen:
                seen.add(sort)
                yield f"At {inputs_text(point['inputs'])}: {warning}"
