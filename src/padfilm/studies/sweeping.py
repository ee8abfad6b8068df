"""Sweeps: one case over the product of lists of values, saved point by point."""

import hashlib
import itertools
import json
import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from padfilm.case.axes import read_axes
from padfilm.case.document import canonical, flattened, overridden, plain
from padfilm.case.files import Attachments
from padfilm.case.reading import Source, naming, open_source
from padfilm.errors import CaseError
from padfilm.kinds.registry import FIGURES, Case, check
from padfilm.output.folder import check_writable
from padfilm.studies.workers import Outcome, outcomes
from padfilm.version import FORMAT, __version__

_SAVED = "sweep-points.jsonl"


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
    if jobs is not None and jobs < 1:
        raise CaseError("jobs: it must be at least 1. Leave it out to use all cores.")
    source, document, files = _opened(case)
    base = {key: value for key, value in document.items() if canonical(key) != "sweep"}
    with naming(source):
        axes = read_axes(values or next((document[key] for key in document if key not in base), None))
        inputs = [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]
        cases, done = _checked(source, base, files, inputs)
    store = Store(None if out is None else Path(out))
    digests = {name: _digest(content) for name, content in files.known.items()}
    keys = {index: _fingerprint(each, digests) for index, each in cases.items()}
    done |= {index: store.saved[key] for index, key in keys.items() if key in store.saved}

    report = progress or (lambda *_: None)
    report(len(done), len(inputs))
    if missing := {index: each for index, each in cases.items() if index not in done}:
        with closing(outcomes(missing, jobs, scheduler)) as arriving:
            for index, found in arriving:
                if not found.pop("passing", False):
                    store.add(keys[index], found)
                done[index] = found
                report(len(done), len(inputs))

    points = [{"inputs": plain(each), **done[index]} for index, each in enumerate(inputs)]
    result = {"format": FORMAT, "version": __version__, "case": plain(document), "warnings": [], "points": points}
    if out is not None:
        from padfilm.output.sweep_files import write_sweep  # matplotlib is slow to import

        result["warnings"] = write_sweep(Path(out), result, plain(axes), next(iter(cases.values())).title, FIGURES)
    return result


def _opened(case: Case | Source) -> tuple[str, Mapping[str, Any], Attachments]:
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


def _fingerprint(case: Case, digests: Mapping[str, str]) -> str | None:
    """The same only for the same inputs, files and version. A function cannot be compared, so it has none."""
    if any(callable(value) for value in flattened(case.document).values()):
        return None
    files = {name: digests[name] for name in case.files}
    return _digest(json.dumps([__version__, case.title, plain(case.document), files], sort_keys=True).encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Store:
    """Finished points, one line each. The file only grows, so a crash can tear no more than its last line."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.saved: dict[str | None, Outcome] = {}
        if folder is None:
            return
        check_writable(folder)
        for line in (folder / _SAVED).read_bytes().splitlines() if (folder / _SAVED).is_file() else ():
            try:
                entry = json.loads(line)
                if entry["format"] == FORMAT and entry["key"] and entry["point"].keys() in ({"results"}, {"error"}):
                    self.saved[entry["key"]] = entry["point"]
            except (ValueError, KeyError, TypeError, AttributeError):
                continue

    def add(self, key: str | None, point: Outcome) -> None:
        if self.folder is not None:
            self.folder.mkdir(parents=True, exist_ok=True)
            with (self.folder / _SAVED).open("ab+") as stream:
                stream.seek(max(stream.tell() - 1, 0))
                torn = stream.read(1) not in (b"", b"\n")
                stream.write(b"\n" * torn + json.dumps({"format": FORMAT, "key": key, "point": point}).encode() + b"\n")
                stream.flush()
                os.fsync(stream.fileno())
