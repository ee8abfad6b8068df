"""Points that are saved as they arrive, so that a study which is stopped can go on."""

import hashlib
import json
import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path

from padfilm.case.document import flattened, plain
from padfilm.kinds.registry import Case
from padfilm.output.files.folder import check_writable
from padfilm.studies.workers.cluster import ClusterError
from padfilm.studies.workers.pool import Outcome, outcomes
from padfilm.version import FORMAT, __version__

_SAVED = "sweep-points.jsonl"


def solve_saved(
    cases: Mapping[int, Case],
    refused: Mapping[int, Outcome],
    store: "Store",
    jobs: int | None,
    scheduler: str | None = None,
    report: Callable[[int, int], None] = lambda *_: None,
) -> tuple[dict[int, Outcome], ClusterError | None]:
    """Each case's outcome, from the store or else solved; and what stopped the solving, if anything did."""
    contents = {name: content for case in cases.values() for name, content in case.files.items()}
    digests, total = {name: _digest(content) for name, content in contents.items()}, len(cases) + len(refused)
    keys = {index: _fingerprint(each, digests) for index, each in cases.items()}
    done = {**refused} | {index: store.saved[key] for index, key in keys.items() if key in store.saved}
    report(len(done), total)
    if missing := {index: each for index, each in cases.items() if index not in done}:
        try:
            with closing(outcomes(missing, jobs, scheduler)) as arriving:
                for index, found in arriving:
                    if not found.pop("passing", False):
                        store.add(keys[index], found)
                    done[index] = found
                    report(len(done), total)
        except ClusterError as error:
            kept = "are saved, and the same command goes on from them" if store.folder else "were finished"
            unsolved = {index: {"error": "The sweep stopped before this point."} for index in missing}
            return unsolved | done, ClusterError(f"{error} {len(done)} of {total} points {kept}.")
    return done, None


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
        self.folder, self.added = folder, 0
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
        self.added += 1
        if key is not None:
            self.saved[key] = point
        if self.folder is not None:
            self.folder.mkdir(parents=True, exist_ok=True)
            with (self.folder / _SAVED).open("ab+") as stream:
                stream.seek(max(stream.tell() - 1, 0))
                torn = stream.read(1) not in (b"", b"\n")
                stream.write(b"\n" * torn + json.dumps({"format": FORMAT, "key": key, "point": point}).encode() + b"\n")
                stream.flush()
                os.fsync(stream.fileno())
