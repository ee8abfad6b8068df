"""`padfilm transient`: follows a bearing in time, and keeps what it has however the run ends."""

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from padfilm.bearing.coupling import Progress
from padfilm.case.reading import Source
from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import Case
from padfilm.output.files.folder import check_writable, uninterrupted
from padfilm.output.history import Ending, History, Moment
from padfilm.output.text.history import ending_sentence, progress_text
from padfilm.output.text.history_json import history_document
from padfilm.output.view import Solved
from padfilm.studies.time.course import open_course
from padfilm.studies.time.recording import history_of, moment_of
from padfilm.studies.time.stepping import Ended, instants

if TYPE_CHECKING:
    from padfilm.output.files.series import Fields
    from padfilm.output.plots.canvas import Plot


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
    run = followed(case, overrides or {}, None if out is None else Path(out), progress or (lambda _: None))
    found = history_document(run.history)
    found["warnings"] += run.write()
    if isinstance(run.stop, KeyboardInterrupt):
        raise run.stop
    return found


@dataclass(frozen=True)
class Run:
    """A history as far as it came."""

    history: History
    stop: BaseException | None  # for a command to end with
    fields: "Fields | None"  # if its files are wanted

    def write(self) -> list[str]:
        """Write its files, if a folder was named. Returns a note for each file of the user's that made way."""
        if self.fields is None:
            return []
        from padfilm.output.files.history import write_history

        with closing(self.fields):
            return write_history(self.history, self.fields, _plots)


def followed(case: Case | Source, overrides: Mapping[str, Any], out: Path | None, progress: Progress) -> Run:
    course, fields = open_course(case, overrides), None
    if out is not None:
        from padfilm.output.files.series import Fields

        check_writable(out)
        fields = Fields(out, course.schedule.times)
    moments: list[Moment] = []
    headline: dict[str, None] = {}
    ending, stop, duration = None, None, course.schedule.duration
    try:
        for instant in instants(course, lambda text: None if moments else progress(f"Starting: {text}")):
            with uninterrupted():  # so that rows and frames agree
                moments.append(moment_of(instant, course))
                headline |= dict.fromkeys(instant.solved.view.headline)
                if fields is not None:
                    fields.add(moments[-1].time, instant.solved)
            progress(progress_text(moments[-1], duration))
    except (SolveError, CaseError, MemoryError, KeyboardInterrupt) as error:
        if not moments:
            if fields is not None:
                fields.close()
            raise
        ending = _ending(error, moments[-1].time)
        stop = error if ending.interrupted else SolveError(ending_sentence(ending, duration))
    return Run(history_of(course, moments, list(headline), ending), stop, fields)


def _plots(solved: Solved) -> "Mapping[str, Plot]":
    from padfilm.output.plots.solution import Plots  # matplotlib is slow to import

    assert isinstance(solved.case, Case)
    return solved.case.bearing.plots(Plots(solved))


def _ending(error: BaseException, reached: float) -> Ending:
    if isinstance(error, KeyboardInterrupt):
        return Ending(reached, "It was interrupted.", interrupted=True)
    if isinstance(error, MemoryError):
        return Ending(reached, "The machine ran out of memory. Give fewer cells under [mesh].")
    return Ending(float(error.time) if isinstance(error, Ended) else reached, str(error))
