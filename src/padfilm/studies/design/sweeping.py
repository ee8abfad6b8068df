"""Sweeps: one case over the product of lists of values, saved point by point."""

import itertools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from padfilm.case.axes import leaves, read_axes
from padfilm.case.document import canonical, flattened, key_parts, overridden, plain
from padfilm.case.reading import Source, naming
from padfilm.errors import CaseError
from padfilm.kinds.registry import FIGURES, Case
from padfilm.output.checks import within_limits
from padfilm.studies.design.trials import Trials
from padfilm.studies.workers.cluster import ClusterError
from padfilm.version import FORMAT, __version__

_OF_A_RANGE = ("from", "to", "count", "step", "spacing")


def sweep(
    case: Case | Source,
    values: Mapping[str, Any] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, Any]:
    """Solve a case at every combination of `values`, which default to its [sweep] table.

    Returns what `padfilm sweep --json` prints: {"points": [{"inputs", "results" or "error"}, ...]}, in order.
    `overrides` are those of `load`, and act as `--set` does; a key under "sweep." changes what is swept.
    Under `out`, points are saved as they arrive, and a later call solves only those that are missing.
    `progress` is called with the number of points done and their total.
    """
    found, stop = swept(case, values, overrides or {}, jobs, scheduler, out, progress or (lambda *_: None))
    if stop is not None:
        raise stop
    return found


def swept(
    case: Case | Source,
    values: Mapping[str, Any] | None,
    overrides: Mapping[str, Any],
    jobs: int | None,
    scheduler: str | None,
    out: str | os.PathLike[str] | None,
    report: Callable[[int, int], None],
) -> tuple[dict[str, Any], ClusterError | None]:
    """The sweep as far as it came, and what stopped it."""
    trials = Trials(case, None, jobs, out, report)
    with naming(trials.source):
        fixed = {key: value for key, value in overrides.items() if _path(key)[0] != "sweep"}
        document, table = overridden(trials.document, fixed), values or trials.table("sweep")
        if edits := {key: value for key, value in overrides.items() if key not in fixed}:
            table = _edited(table, edits)
            document = overridden(document, {"sweep": table})
        axes = read_axes(table)
        _refuse_clashes(fixed, axes)
        inputs = [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]
        cases, refused = trials.checked([fixed | each for each in inputs])
        if not cases:
            raise CaseError(refused[0]["error"])
    done, stop = trials.solve_checked(cases, refused, scheduler)
    points = [{"inputs": plain(each), **found} for each, found in zip(inputs, done, strict=True)]
    result = {
        "format": FORMAT,
        "version": __version__,
        "case": plain(document),
        "warnings": [],
        **within_limits(each.get("results", {}) for each in done),
        "points": points,
    }
    if out is not None:
        result["warnings"] = _write(Path(out), result, plain(axes), cases)
    return result, stop


def _write(folder: Path, found: Mapping[str, Any], axes: Mapping[str, Any], cases: Mapping[int, Case]) -> list[str]:
    from padfilm.output.files.sweep import write_sweep  # matplotlib is slow to import
    from padfilm.output.plots.grid import Grid, Varied
    from padfilm.output.plots.locus import Bored

    given = [
        {key: each.value for key, each in cases[index].quantities.items()} if index in cases else {}
        for index in range(len(found["points"]))
    ]
    varied = [Varied.of(key, values) for key, values in axes.items()]
    grid = Grid(next(iter(cases.values())).title, varied, found["points"], given, FIGURES)
    bores = {index: each.bearing for index, each in cases.items() if isinstance(each.bearing, Bored)}
    return write_sweep(folder, found, grid, bores)


def _path(key: str) -> list[str]:
    return [canonical(part) for part in key_parts(key)]


def _within(key: str, outer: str) -> bool:
    """Whether a key is the other, or a part of it."""
    return _path(key)[: len(_path(outer))] == _path(outer)


def _dotted(parts: Sequence[str]) -> str:
    return "".join(f"[{part}]" if part.isdigit() else f".{part}" for part in parts).removeprefix(".")


def _refuse_clashes(fixed: Mapping[str, Any], axes: Iterable[str]) -> None:
    """Every point would overwrite such a setting."""
    for (key, value), axis in itertools.product(fixed.items(), axes):
        if any(_within(each, axis) for each in (key, *flattened(value, key))):
            raise CaseError(
                f'{axis}: it is both set and swept. To hold it fixed, add --set "sweep.{axis}=", which takes it out '
                f'of the sweep. To sweep other values, set "sweep.{axis}" to their list instead.'
            )


def _edited(table: Any, edits: Mapping[str, Any]) -> Any:
    """A [sweep] table after settings of keys under "sweep"."""
    for key, value in edits.items():
        if parts := key_parts(key)[1:]:
            entries = dict(leaves(table)) if isinstance(table, Mapping) else {}
            # TOML tells "operation.speed" from operation.speed, but to a sweep they are one key.
            table = _with_entry(entries, [*key_parts(parts[0]), *parts[1:]], value)
        else:
            table = value
    if not table:
        raise CaseError("sweep: the settings leave nothing to sweep. `padfilm run` solves a single case.")
    return table


def _with_entry(entries: dict[str, Any], parts: list[str], value: Any) -> dict[str, Any]:
    """With one entry set or removed, or one part of it: an item of its list, or a key of its range."""
    key, removing = _dotted(parts), value is None or (isinstance(value, str) and not value)
    for name, entry in entries.items():
        if not _within(key, name):
            continue
        rest = parts[len(_path(name)) :]
        if not rest and not removing:
            return entries | {name: value}
        if rest and rest[0].isdigit() and isinstance(entry, Mapping):
            raise CaseError(
                f"sweep.{key}: a range has no items. Set its from, to, count or step, or give a whole list."
            )
        if rest and (rest[0].isdigit() or not isinstance(value, list | tuple | Mapping)):
            # Keys of a range start one in place of a list.
            start = entry if rest[0].isdigit() or isinstance(entry, Mapping) else {}
            changed = overridden(_nested(name, start), {f"sweep.{key}": value})
            return entries | {name: reduce(getitem, ["sweep", *key_parts(name)], changed)}
    others = {name: entry for name, entry in entries.items() if not _within(name, key)}
    if removing:
        if len(others) == len(entries):
            raise CaseError(
                f"sweep.{key}: it is not swept, so it cannot be removed. Swept are: {', '.join(entries) or 'none'}."
            )
        return others
    # The case has keys named spacing too, but those take a list or a range.
    if len(parts) > 1 and canonical(parts[-1]) in _OF_A_RANGE and isinstance(value, str | int | float):
        return entries | {_dotted(parts[:-1]): {parts[-1]: value}}
    return others | {key: value}


def _nested(name: str, entry: Any) -> dict[str, Any]:
    """One entry under all parts of its key, so that a refusal names it in full."""
    for part in reversed(key_parts(name)):
        entry = {part: entry}
    return {"sweep": entry}
