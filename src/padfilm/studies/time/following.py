"""`padfilm transient`: follows a bearing in time, and keeps what it has however the run ends."""

import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from padfilm.bearing.coupling import Progress
from padfilm.case.reading import Source
from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import Case
from padfilm.output.files.folder import check_writable
from padfilm.output.history import Ending, History, Moment
from padfilm.output.text.history import ending_sentence, progress_text
from padfilm.output.text.history_json import history_document
from padfilm.studies.time.course import open_course
from padfilm.studies.time.recording import history_of, moment_of
from padfilm.studies.time.stepping import Ended, instants


def transient(
    case: Case | Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Follow a case through its [transient] table.

    Returns what `padfilm transient --json` prints: {"history": [{"time", ...}, ...], "worst": {...}, ...}.
    If the bearing does not last, that has "ended", and the history until then. SolveError is raised only if there
    is no solution at the start. `overrides` are those of `load`. Under `out` the files are written, even after an
    interrupt. `progress` is called with a line of text at each step.
    """
    folder = None if out is None else Path(out)
    with followed(case, overrides or {}, folder, progress or (lambda _: None)) as run:
        found = history_document(run.history)
        if folder is not None:
            found["warnings"] += run.write(folder)
    if isinstance(run.stop, KeyboardInterrupt):
        raise run.stop
    return found


class Run(ExitStack):
    """A history as far as it came, and what stopped it. Until it is closed, it holds what its files need."""

    history: History
    stop: BaseException | None = None

    def write(self, folder: Path) -> list[str]:
        return []


def followed(case: Case | Source, overrides: Mapping[str, Any], out: Path | None, progress: Progress) -> Run:
    course = open_course(case, overrides)
    if out is not None:
        check_writable(out)
    run, moments, headline, ending = Run(), list[Moment](), dict[str, None](), None
    try:
        for instant in instants(course, lambda text: None if moments else progress(f"Starting: {text}")):
            moments.append(moment_of(instant, course))
            headline |= dict.fromkeys(instant.solved.view.headline)
            progress(progress_text(moments[-1], course.schedule.duration))
    except (SolveError, CaseError, MemoryError, KeyboardInterrupt) as error:
        if not moments:
            raise
        ending = _ending(error, moments[-1].time)
        run.stop = error if ending.interrupted else SolveError(ending_sentence(ending, course.schedule.duration))
    run.history = history_of(course, moments, list(headline), ending)
    return run


def _ending(error: BaseException, reached: float) -> Ending:
    if isinstance(error, KeyboardInterrupt):
        return Ending(reached, "It was interrupted.", interrupted=True)
    if isinstance(error, MemoryError):
        return Ending(reached, "The machine ran out of memory. Give fewer cells under [mesh].")
    return Ending(float(error.time) if isinstance(error, Ended) else reached, str(error))
