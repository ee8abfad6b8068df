"""`padfilm orbit`: follows a journal's shaft through the cycles of its load."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from padfilm.bearing.coupling import Progress
from padfilm.case.reading import Source
from padfilm.kinds.registry import Case, load_orbit, run
from padfilm.output.files.folder import check_writable
from padfilm.output.text.orbit_json import orbit_document
from padfilm.output.view import Solved


def orbit(
    case: Case | Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Follow a journal's shaft under the load of its [orbit] table, until its path repeats or is seen not to.

    Returns what `padfilm orbit --json` prints: a run's keys, for the worst moment or the cycle's mean, with
    "periodic", "worst" and "path". A whirl is an answer; SolveError is raised if there is none. `overrides` are those
    of `load`. Under `out` the files are written. `progress` is called with a line of text at each cycle.
    """
    folder = None if out is None else Path(out)
    solved = orbited(case, overrides or {}, folder, progress or (lambda _: None))
    found = orbit_document(solved)
    if folder is not None:
        found["warnings"] += write(solved, folder)
    return found


def orbited(case: Case | Source, overrides: Mapping[str, Any], out: Path | None, progress: Progress) -> Solved:
    checked = load_orbit(case, overrides)
    if out is not None:
        check_writable(out)
    return run(checked, progress)


def write(solved: Solved, folder: Path) -> list[str]:
    """Returns a note for each file of the user's that made way."""
    from padfilm.output.files.orbit import write_orbit

    assert isinstance(solved.case, Case)
    return write_orbit(solved, solved.case.bearing.plots, folder)
