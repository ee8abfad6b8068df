"""Sweeps: one case over the product of lists of values, saved point by point."""

import itertools
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from padfilm.case.axes import read_axes
from padfilm.case.document import plain
from padfilm.case.reading import Source, naming
from padfilm.errors import CaseError
from padfilm.kinds.registry import FIGURES, Case
from padfilm.studies.design.trials import Trials
from padfilm.studies.workers.cluster import ClusterError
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
    trials = Trials(case, jobs, out, report)
    with naming(trials.source):
        axes = read_axes(values or trials.table("sweep"))
        inputs = [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]
        cases, refused = trials.checked(inputs)
        if not cases:
            raise CaseError(refused[0]["error"])
    done, stop = trials.solve_checked(cases, refused, scheduler)
    points = [{"inputs": plain(each), **found} for each, found in zip(inputs, done, strict=True)]
    result = {
        "format": FORMAT,
        "version": __version__,
        "case": plain(trials.document),
        "warnings": [],
        "points": points,
    }
    if out is not None:
        from padfilm.output.files.sweep import write_sweep  # matplotlib is slow to import

        result["warnings"] = write_sweep(Path(out), result, plain(axes), next(iter(cases.values())).title, FIGURES)
    return result, stop
