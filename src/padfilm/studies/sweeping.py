"""Sweeps: one case over the product of lists of values, saved point by point."""

import itertools
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from padfilm.case.axes import read_axes
from padfilm.case.document import canonical, copied, overridden, plain
from padfilm.case.files import Attachments
from padfilm.case.reading import Source, naming, open_source
from padfilm.errors import CaseError
from padfilm.kinds.registry import FIGURES, Case, check
from padfilm.studies.cluster import ClusterError
from padfilm.studies.saved import Store, solve_saved
from padfilm.studies.workers import Outcome
from padfilm.version import FORMAT, __version__


def sweep(
    case: Case | Source,
    values: Mapping[str, Any] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, Any]:
    """Solve a case at every combination of `values`, which default to its [sweep] table.

    Returns what `padfilm sweep --json` prints: {"points": [{"inputs", "results" or "error"}, ...]}, in order.
    Under `out`, points are saved as they arrive, and a later call solves only those that are missing.
    `progress` is called with the number of points done and their total.
    """
    found, stop = swept(case, values, jobs, scheduler, out, progress or (lambda *_: None))
    if stop is not None:
        raise stop
    return found


def swept(
    case: Case | Source,
    values: Mapping[str, Any] | None,
    jobs: int | None,
    scheduler: str | None,
    out: str | os.PathLike[str] | None,
    report: Callable[[int, int], None],
) -> tuple[dict[str, Any], ClusterError | None]:
    """The sweep as far as it came, and what stopped it."""
    if jobs is not None and jobs < 1:
        raise CaseError("jobs: it must be at least 1. Leave it out to use all cores.")
    source, document, files = opened(case)
    with naming(source):
        document = copied(document)
        base = {key: value for key, value in document.items() if canonical(key) != "sweep"}
        axes = read_axes(values or next((document[key] for key in document if key not in base), None))
        inputs = [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]
        cases, done = _checked(source, base, files, inputs)
    done, stop = solve_saved(cases, done, Store(None if out is None else Path(out)), jobs, scheduler, report)
    points = [{"inputs": plain(each), **done[index]} for index, each in enumerate(inputs)]
    result = {"format": FORMAT, "version": __version__, "case": plain(document), "warnings": [], "points": points}
    if out is not None:
        from padfilm.output.sweep_files import write_sweep  # matplotlib is slow to import

        result["warnings"] = write_sweep(Path(out), result, plain(axes), next(iter(cases.values())).title, FIGURES)
    return result, stop


def opened(case: Case | Source) -> tuple[str, Mapping[str, Any], Attachments]:
    if isinstance(case, Case):
        return case.source, case.document, Attachments(Path(case.source).parent, case.files)
    return open_source(case)


def _checked(
    source: str, base: Mapping[str, Any], files: Attachments, inputs: list[dict[str, Any]]
) -> tuple[dict[int, Case], dict[int, Outcome]]:
    """The points that are sound, and the refusals of the others. If none is sound, the sweep is refused."""
    cases, refused = {}, {}
    for index, changes in enumerate(inputs):
        try:
            cases[index] = check(source, overridden(base, changes), files)
        except CaseError as error:
            refused[index] = {"error": str(error)}
    if not cases:
        raise CaseError(refused[0]["error"])
    return cases, refused
